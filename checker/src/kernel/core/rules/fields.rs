//! The rules that make and use the `Poly` type of a record's field.

use tycert_schema::*;

use super::{Goal, Kernel, Position};
use crate::kernel::core::rejection::{Result, Violation};
use crate::kernel::core::schemes::Scheme;
use crate::kernel::core::types::{Ty, same};

impl Kernel<'_> {
    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ; Γ ⊢ e : τ^ᾱ
    /// ───────────────────────────── POLY
    ///       K; Γ ⊢ e : ∀ū. τ
    /// ```
    /// The value restriction holds as for a scheme.
    pub(super) fn poly(&mut self, goal: &Goal, fresh: &Fresh<TypeAtom>) -> Result {
        let poly = self.as_poly(goal.ty()?)?;
        let (context, opened) = self.open_method(goal.avoided(), poly, Some(fresh))?;
        let derived = self.premise(context, goal.term, Position::UnderBinder)?.as_type()?;
        let variables = self.types.variables(fresh.atoms.len())?;
        let body = self.types.open_method(poly, &variables)?;
        let kinds = &vec![None; variables.len()];
        self.value_restriction(goal.term, Scheme { kinds, body, ..goal.scheme })?;
        same(opened, derived)
    }

    /// ```text
    ///  Γ ⊢ e : ∀ū. τ
    /// ─────────────── MONO
    ///   Γ ⊢ e : τ^τ̄
    /// ```
    pub(super) fn mono(&mut self, goal: &Goal, at: &[TypeId]) -> Result {
        let poly = self.type_of(goal.context, goal.term)?;
        same(self.field_at(poly, at)?, goal.ty()?)
    }

    /// `τ^τ̄`, from `∀ū. τ`.
    pub(super) fn field_at(&mut self, poly: Ty, at: &[TypeId]) -> Result<Ty> {
        let arguments = self.types.arguments(at)?;
        self.types.open_method(self.as_poly(poly)?, &arguments)
    }

    fn as_poly(&self, ty: Ty) -> Result<Ty> {
        match self.types.node(ty) {
            Type::Poly(..) => Ok(ty),
            _ => Err(Violation::Shape { expected: "a polymorphic type", found: ty.0 }),
        }
    }
}
