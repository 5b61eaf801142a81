//! The rules for terms with cases.

use tycert_schema::*;

use super::patterns::Scope;
use super::{Goal, Kernel, Layers, Position};
use crate::kernel::core::context::Context;
use crate::kernel::core::domain::subset;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::schemes::Scheme;
use crate::kernel::core::types::Ty;

impl<'c> Kernel<'c> {
    /// ```text
    ///  Γ ⊢ e : σ    Γ ⊢ cases : σ ⇒ τ
    /// ──────────────────────────────── MATCH
    ///    Γ ⊢ match e with cases : τ
    /// ```
    pub(super) fn match_with(
        &mut self,
        goal: &Goal,
        rule: &'c Match,
        e: TermId,
        cases: &[Case],
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        let matched = self.claim(goal.avoided(), &rule.claim, e)?;
        self.cases(goal, &rule.cases, cases, (matched, &rule.arguments), goal.ty()?, layers)
    }

    /// ```text
    ///     Γ ⊢ cases : a ⇒ b
    /// ──────────────────────────── FUNCTION
    ///  Γ ⊢ function cases : a → b
    /// ```
    pub(super) fn function(
        &mut self,
        goal: &Goal,
        rule: &'c Cases,
        cases: &[Case],
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        let (from, to) = self.types.as_arrow(goal.ty()?)?;
        self.cases(goal, rule, cases, (Scheme::of(self.types, from), &[]), to, layers)
    }

    /// ```text
    ///  Γ ⊢ e : τ    Γ ⊢ cases : exn ⇒ τ
    /// ────────────────────────────────── TRY
    ///      Γ ⊢ try e with cases : τ
    /// ```
    pub(super) fn try_with(
        &mut self,
        goal: &Goal,
        rule: &'c Cases,
        e: TermId,
        cases: &[Case],
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        self.has_type(goal.context, e, goal.ty()?)?;
        self.cases(
            goal,
            rule,
            cases,
            (Scheme::of(self.types, Base::Exn.into()), &[]),
            goal.ty()?,
            layers,
        )
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ ⊢ σ ≻ τ'  and  pᵢ : τ' ⇒ Δᵢ
    ///  ∀ x̄ ∉ Lᵢ.  K; Γ, x̄ : Δᵢ ⊢ gᵢ^x̄ : bool  and  eᵢ^x̄ : τ
    /// ─────────────────────────────────────────────────────── CASES
    ///       K; Γ ⊢ p₁ when g₁ → e₁ | … : σ ⇒ τ
    /// ```
    /// The schemes `Δᵢ` of the variables are generalised over `ᾱ`. That needs no value
    /// restriction, since the matched value is already computed and has all instances of `σ`.
    /// What a pattern learns by refining holds in its case. The atoms `ᾱ` then stay too, as by Kind GC.
    fn cases(
        &mut self,
        goal: &Goal,
        rule: &'c Cases,
        cases: &[Case],
        (matched, at): (Scheme, &[TypeId]),
        result: Ty,
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        count("cases", cases.len(), rule.patterns.len())?;
        let scope = self.scope(goal.avoided(), matched, rule.kinding.as_ref(), at)?;
        for (case, Bindings { root, types, fresh }) in cases.iter().zip(&rule.patterns) {
            let walk = self.pattern(scope, root, (case.pattern, &case.names), types, layers)?;
            let context = if walk.refined.is_some() { walk.context } else { goal.context };
            let context = self.environments.bind(context, fresh, &walk.delta)?;
            let guard = case.guard.map(|guard| (guard, Base::Bool.into()));
            for (e, ty) in guard.into_iter().chain([(case.body, result)]) {
                let found = self.premise(context, e, Position::UnderBinder)?.as_type()?;
                self.agree(ty, found)?;
            }
        }
        self.flat_match(scope, cases.iter().map(|case| case.pattern))
    }

    /// `∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ ⊢ σ ≻ τ'`, in the first line of CASES.
    pub(super) fn scope(
        &mut self,
        mut context: Context,
        matched: Scheme,
        kinding: Option<&'c Kinding>,
        at: &[TypeId],
    ) -> Result<Scope<'c>> {
        if let Some(Kinding { fresh, kinds }) = kinding {
            (context, _) = self.introduce(context.avoiding(matched.atoms), fresh, kinds)?;
        }
        let ty = self.instance(context, matched, at)?;
        Ok(Scope { context, generalisable: kinding.map(|kinding| &kinding.fresh), ty })
    }

    /// In `pure`, cases that all start with a tag are Fig. 7's `match`, which allows no other.
    /// The patterns have derivations, so they are trees no larger than the certificate.
    pub(super) fn flat_match(
        &mut self,
        scope: Scope,
        ps: impl IntoIterator<Item = PatternId>,
    ) -> Result {
        if self.certificate.calculus != Calculus::Pure {
            return Ok(());
        }
        let (mut pending, mut tags) = (Vec::from_iter(ps), Vec::new());
        while let Some(pattern) = pending.pop() {
            match self.certificate.patterns[pattern] {
                Pattern::Or { left, right, .. } => pending.extend([left, right]),
                Pattern::Alias(inner) => pending.push(inner),
                Pattern::Form(form, _) => match self.certificate.forms[form] {
                    Form::Tag(label) => tags.push(label),
                    _ => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
        tags.sort_unstable();
        let variant = self.kind_of(scope.context, scope.ty)?.constraint;
        let handled = variant.allowed.as_ref().is_some_and(|allowed| subset(allowed, &tags));
        ensure(handled, Violation::UnhandledTags)
    }
}
