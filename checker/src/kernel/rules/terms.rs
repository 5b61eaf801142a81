//! The rules that DM and DM' share, for the terms of the papers and the primitive forms.
//! K is the same throughout, and is left out of the figures.

use std::rc::Rc;

use tycert_schema::*;

use super::{Goal, Kernel};
use crate::kernel::context::Context;
use crate::kernel::forms::{self, Role, Tconst};
use crate::kernel::rejection::{Result, Violation, count, ensure, exactly};
use crate::kernel::schemes::Scheme;
use crate::kernel::types::{Ty, same};

impl<'c> Kernel<'c> {
    /// ```text
    /// ─────────────────── CONST
    ///  Γ ⊢ c : Tconst(c)
    /// ```
    pub(super) fn constant(&mut self, goal: &Goal<'c>, c: &Literal) -> Result {
        let [] = exactly(&goal.step.premises)?;
        same(self.base(forms::literal(c)?)?, goal.scheme.as_type()?)
    }

    /// ```text
    ///  ∀ x ∉ L.  Γ, x : a ⊢ e^x : b
    /// ────────────────────────────── ABS
    ///        Γ ⊢ λ. e : a → b
    /// ```
    pub(super) fn abs(&mut self, goal: &Goal<'c>, x: &Fresh<TermAtom>, e: TermId) -> Result {
        let [premise] = exactly(&goal.step.premises)?;
        let (from, to) = self.types.as_arrow(goal.scheme.as_type()?)?;
        let context = self.environments.bind(goal.context, x, &[Scheme::of(&self.types, from)])?;
        same(to, self.under_binder(context, premise, e)?.as_type()?)
    }

    /// ```text
    ///  Γ ⊢ f : a → b    Γ ⊢ x : a
    /// ──────────────────────────── APP
    ///         Γ ⊢ f x : b
    /// ```
    pub(super) fn app(&mut self, goal: &Goal<'c>, f: TermId, x: TermId) -> Result {
        let [first, second] = exactly(&goal.step.premises)?;
        let function = self.type_of(goal.context, first, f)?;
        let (from, to) = self.types.as_arrow(function)?;
        same(from, self.type_of(goal.context, second, x)?)?;
        same(to, goal.scheme.as_type()?)
    }

    /// ```text
    ///  Γ ⊢ e₁ : σ    ∀ x ∉ L.  Γ, x : σ ⊢ e₂^x : σ'
    /// ────────────────────────────────────────────── LET
    ///            Γ ⊢ let e₁ in e₂ : σ'
    /// ```
    pub(super) fn let_in(&mut self, goal: &Goal<'c>, rule: &Let, e1: TermId, e2: TermId) -> Result {
        let [first, second] = exactly(&goal.step.premises)?;
        let bound = self.claim(goal.context.avoiding(goal.scheme.atoms), &rule.claim, first, e1)?;
        let context = self.environments.bind(goal.context, &rule.fresh, &[bound])?;
        let body = self.scheme_of(context, second, e2)?;
        self.schemes.equal(&mut self.types, body, goal.scheme)
    }

    /// ```text
    ///  ∀ f̄ ∉ L.  Γ, f̄ : σ̄ ⊢ eᵢ^f̄ : σᵢ    σᵢ ≻ τᵢ
    /// ─────────────────────────────────────────── REC
    ///     Γ ⊢ rec e₁, …, eₙ : τ₁ × … × τₙ
    /// ```
    /// Each `σᵢ` is a type, unless its binding is annotated as polymorphic.
    pub(super) fn rec(&mut self, goal: &Goal<'c>, rule: &Rec, bindings: &[Recursive]) -> Result {
        count("premises", bindings.len(), goal.step.premises.len())?;
        count("claims", bindings.len(), rule.claims.len())?;
        let schemes = rule.claims.iter().map(|claim| self.scheme(claim.scheme));
        let schemes: Vec<Scheme> = schemes.collect::<Result<_>>()?;
        let variables = schemes.iter().map(|scheme| scheme.kinds.len()).sum();
        count("arguments", variables, rule.arguments.len())?;

        let context = self.environments.bind(
            goal.context.avoiding(goal.scheme.atoms),
            &rule.fresh,
            &schemes,
        )?;
        let (mut arguments, mut instances) = (rule.arguments.iter().copied(), List::new());
        for ((binding, claim), &premise) in
            bindings.iter().zip(&rule.claims).zip(&goal.step.premises)
        {
            let scheme = self.claim(context, claim, premise, binding.body)?;
            ensure(
                binding.polymorphic || scheme.kinds.is_empty(),
                Violation::MonomorphicRecursion,
            )?;
            let at: List<TypeId> = arguments.by_ref().take(scheme.kinds.len()).collect();
            instances.push(self.instance(goal.context, scheme, &at)?.0);
        }
        let ty = match *instances {
            [only] => Ty(only),
            _ => self.types.intern(Type::Tuple(instances))?,
        };
        same(ty, goal.scheme.as_type()?)
    }

    /// ```text
    ///  Tconst(c) = κ̄ ▷ τ₁, …, τₙ ⇒ τ    K ⊢ τ̄ :: κ̄^τ̄    Γ ⊢ eᵢ : τᵢ^τ̄
    /// ──────────────────────────────────────────────────────────────── FORM
    ///                    Γ ⊢ c(e₁, …, eₙ) : τ^τ̄
    /// ```
    pub(super) fn form(
        &mut self,
        goal: &Goal<'c>,
        c: FormId,
        at: &[TypeId],
        es: &[TermId],
    ) -> Result {
        count("premises", es.len(), goal.step.premises.len())?;
        let (operands, result) = self.form_instance(goal.context, c, Role::Term, es.len(), at)?;
        for ((&e, &premise), &operand) in es.iter().zip(&goal.step.premises).zip(&operands) {
            same(operand, self.type_of(goal.context, premise, e)?)?;
        }
        same(result, goal.scheme.as_type()?)
    }

    /// The types of a form's operands and of its result, at well-kinded arguments.
    pub(super) fn form_instance(
        &mut self,
        context: Context,
        form: FormId,
        role: Role,
        operands: usize,
        at: &[TypeId],
    ) -> Result<(List<Ty>, Ty)> {
        let signature = match &mut self.signatures[form.index()][role as usize] {
            Some(known) => known.clone(),
            unknown => {
                let Self { certificate, types, schemes, declarations, exceptions, .. } = self;
                let mut tconst = Tconst { certificate, types, schemes, declarations, exceptions };
                unknown
                    .insert(Rc::new(tconst.of(&certificate.forms[form], role, operands)?))
                    .clone()
            }
        };
        count("operands", signature.operands.len(), operands)?;
        let arguments = self.types.arguments(at)?;
        self.well_kinded(context, &signature.kinds, &arguments)?;
        let mut open = |ty: &Ty| self.types.open(*ty, &arguments);
        Ok((
            signature.operands.iter().map(&mut open).collect::<Result<_>>()?,
            open(&signature.result)?,
        ))
    }
}
