//! The rules for objects. A method's type `π` is a type or a `Poly`.

use tycert_schema::*;

use super::{Goal, Kernel, Position};
use crate::kernel::core::context::Context;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::schemes::{Kind, Scheme};
use crate::kernel::core::types::{Ty, same};

impl<'c> Kernel<'c> {
    /// ```text
    ///  K(α) is the exact object {m₁ : π₁, …, mₙ : πₙ}
    ///  ∀ self ∉ L. ∀ ᾱᵢ ∉ Lᵢ.  K, ᾱᵢ; Γ, self : α ⊢ eᵢ^self : πᵢ^ᾱᵢ
    /// ────────────────────────────────────────────────────────────── OBJECT
    ///          K; Γ ⊢ object m₁ = e₁ … mₙ = eₙ end : α
    /// ```
    /// A body is evaluated anew at each call, so it generalises like a function.
    pub(super) fn object(&mut self, goal: &Goal, rule: &Methods, object: &Object) -> Result {
        let (ty, methods) = (goal.ty()?, &object.methods);
        count("methods", methods.len(), rule.opened.len())?;
        let kind = self.kind_of_sort(goal.context, ty, Sort::Object)?;
        count("methods", kind.constraint.required.len(), methods.len())?;
        kind.exact()?;

        let inside =
            self.environments.bind(goal.context, &rule.fresh, &[Scheme::of(self.types, ty)])?;
        for (&(label, body), fresh) in methods.iter().zip(&rule.opened) {
            let method = kind.required(label)?;
            let (context, expected) = self.open_method(inside, method, fresh.as_ref())?;
            same(expected, self.premise(context, body, Position::UnderBinder)?.as_type()?)?;
        }
        Ok(())
    }

    /// ```text
    ///  K; Γ ⊢ e : α    K(α) is an object that requires m : π
    /// ─────────────────────────────────────────────────────── SEND
    ///                   K; Γ ⊢ e#m : π^τ̄
    /// ```
    pub(super) fn send(&mut self, goal: &Goal, e: TermId, m: Label, at: &[TypeId]) -> Result {
        let object = self.type_of(goal.context, e)?;
        let method = self.kind_of_sort(goal.context, object, Sort::Object)?.required(m)?;
        let arguments = self.types.arguments(at)?;
        same(self.types.open_method(method, &arguments)?, goal.ty()?)
    }

    /// A method's type at fresh atoms, if it is a `Poly`, and the context that has them.
    pub fn open_method(
        &mut self,
        context: Context,
        method: Ty,
        fresh: Option<&Fresh<TypeAtom>>,
    ) -> Result<(Context, Ty)> {
        let (context, atoms) = match fresh {
            Some(fresh) => self.introduce(context, fresh, &vec![None; fresh.atoms.len()])?,
            None => (context, List::new()),
        };
        Ok((context, self.types.open_method(method, &atoms)?))
    }

    /// The kind of a type that must be a variant, or must be an object.
    pub fn kind_of_sort(&mut self, context: Context, ty: Ty, sort: Sort) -> Result<Kind<'c>> {
        let kind = self.kind_of(context, ty)?;
        let expected = if sort == Sort::Object { "an object" } else { "a variant" };
        ensure(kind.constraint.sort == sort, Violation::Shape { expected, found: ty.0 })?;
        Ok(kind)
    }
}
