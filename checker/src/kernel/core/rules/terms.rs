//! The rules that DM and DM' share, for the terms of the papers and the primitive forms.
//! K is the same throughout, and is left out of the figures.

use tycert_schema::*;

use super::Position::{Elsewhere, UnderBinder};
use super::forms::{Role, literal};
use super::{Goal, Kernel};
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::schemes::Scheme;
use crate::kernel::core::types::{Ty, same};

impl Kernel<'_> {
    /// ```text
    /// ─────────────────── CONST
    ///  Γ ⊢ c : Tconst(c)
    /// ```
    pub(super) fn constant(&mut self, goal: &Goal, c: &Literal) -> Result {
        same(literal(c)?, goal.ty()?)
    }

    /// ```text
    ///  ∀ x ∉ L.  Γ, x : a ⊢ e^x : b
    /// ────────────────────────────── ABS
    ///        Γ ⊢ λ. e : a → b
    /// ```
    pub(super) fn abs(&mut self, goal: &Goal, x: &Fresh<TermAtom>, e: TermId) -> Result {
        let (from, to) = self.types.as_arrow(goal.ty()?)?;
        let context = self.environments.bind(goal.context, x, &[Scheme::of(self.types, from)])?;
        same(to, self.premise(context, e, UnderBinder)?.as_type()?)
    }

    /// ```text
    ///  Γ ⊢ f : a → b    Γ ⊢ x : a
    /// ──────────────────────────── APP
    ///         Γ ⊢ f x : b
    /// ```
    pub(super) fn app(&mut self, goal: &Goal, f: TermId, x: TermId) -> Result {
        let (function, argument) = (self.type_of(goal.context, f)?, self.type_of(goal.context, x)?);
        let (from, to) = self.types.as_arrow(function)?;
        same(from, argument)?;
        same(to, goal.ty()?)
    }

    /// ```text
    ///  Γ ⊢ e₁ : σ    ∀ x ∉ L.  Γ, x : σ ⊢ e₂^x : σ'
    /// ────────────────────────────────────────────── LET
    ///            Γ ⊢ let e₁ in e₂ : σ'
    /// ```
    pub(super) fn let_in(&mut self, goal: &Goal, rule: &Let, e1: TermId, e2: TermId) -> Result {
        let bound = self.claim(goal.avoided(), &rule.claim, e1)?;
        let context = self.environments.bind(goal.context, &rule.fresh, &[bound])?;
        let body = self.premise(context, e2, Elsewhere)?;
        self.same_scheme(body, goal.scheme)
    }

    /// ```text
    ///  ∀ f̄ ∉ L.  Γ, f̄ : σ̄ ⊢ eᵢ^f̄ : σᵢ    σᵢ ≻ τᵢ
    /// ─────────────────────────────────────────── REC
    ///     Γ ⊢ rec e₁, …, eₙ : τ₁ × … × τₙ
    /// ```
    /// Each `σᵢ` is a type, unless its binding is annotated as polymorphic.
    pub(super) fn rec(&mut self, goal: &Goal, rule: &Rec, bindings: &[Recursive]) -> Result {
        count("claims", bindings.len(), rule.claims.len())?;
        let schemes = rule.claims.iter().map(|claim| self.scheme(claim.scheme));
        let schemes: Vec<Scheme> = schemes.collect::<Result<_>>()?;
        let variables = schemes.iter().map(|scheme| scheme.kinds.len()).sum();
        count("arguments", variables, rule.arguments.len())?;

        let context = self.environments.bind(goal.avoided(), &rule.fresh, &schemes)?;
        let (mut arguments, mut instances) = (&rule.arguments[..], List::<Ty>::new());
        for (binding, claim) in bindings.iter().zip(&rule.claims) {
            let scheme = self.claim(context, claim, binding.body)?;
            ensure(
                binding.polymorphic || scheme.kinds.is_empty(),
                Violation::MonomorphicRecursion,
            )?;
            let own = arguments.split_off(..scheme.kinds.len()).unwrap_or_default();
            instances.push(self.instance(goal.context, scheme, own)?);
        }
        match *instances {
            [only] => same(only, goal.ty()?),
            _ => same(self.types.tuple(&instances)?, goal.ty()?),
        }
    }

    /// ```text
    ///  Tconst(c) ≻ τ₁, …, τₙ ⇒ τ    Γ ⊢ eᵢ : τᵢ
    /// ────────────────────────────────────────── FORM
    ///           Γ ⊢ c(e₁, …, eₙ) : τ
    /// ```
    pub(super) fn form(&mut self, goal: &Goal, c: FormId, at: &[TypeId], es: &[TermId]) -> Result {
        let (operands, result) = self.tconst(goal.context, c, Role::Builds, es.len(), at)?;
        let context = match self.certificate.forms[c] {
            Form::LetException(id) => self.bind_exception(goal.context, id)?,
            _ => goal.context,
        };
        for (&e, &operand) in es.iter().zip(&operands) {
            self.has_type(context, e, operand)?;
        }
        same(result, goal.ty()?)
    }
}
