//! The rules for terms with cases.
//!
//! `K; Γ ⊢ cases : σ ⇒ τ` says that the cases take apart a value of scheme `σ` and give a `τ`:
//!
//! ```text
//!  ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ ⊢ σ ≻ τ'  and  pᵢ : τ' ⇒ Δᵢ
//!  ∀ x̄ ∉ Lᵢ.  K; Γ, x̄ : Δᵢ ⊢ gᵢ^x̄ : bool  and  eᵢ^x̄ : τ
//! ─────────────────────────────────────────────────────── CASES
//!       K; Γ ⊢ p₁ when g₁ → e₁ | … : σ ⇒ τ
//! ```
//!
//! The schemes `Δᵢ` of the variables are generalised over `ᾱ`. That needs no value
//! restriction, since the matched value is already computed and has all instances of `σ`.

use tycert_schema::*;

use super::patterns::Scope;
use super::{Goal, Kernel};
use crate::kernel::context::Context;
use crate::kernel::domain::subset;
use crate::kernel::rejection::{Result, Violation, count, ensure};
use crate::kernel::schemes::Scheme;
use crate::kernel::types::{Ty, same};

/// A pattern, its derivation, and the schemes of its variables.
#[derive(Clone, Copy)]
pub struct Typed<'c> {
    pub pattern: PatternId,
    pub root: PatternStepId,
    pub types: &'c [Polytype],
}

impl<'c> Kernel<'c> {
    /// ```text
    ///  Γ ⊢ e : σ    Γ ⊢ cases : σ ⇒ τ
    /// ──────────────────────────────── MATCH
    ///    Γ ⊢ match e with cases : τ
    /// ```
    pub(super) fn match_with(
        &mut self,
        goal: &Goal<'c>,
        rule: &'c Match,
        e: TermId,
        cases: &'c [Case],
    ) -> Result {
        let ([first], rest) = split(goal, cases)?;
        let scheme = self.claim(goal.context.avoiding(goal.scheme.atoms), &rule.claim, first, e)?;
        let variables = self.left_sides(goal, &rule.cases, cases, scheme, &rule.arguments)?;
        self.right_sides(goal.context, &rule.cases, cases, &variables, rest, goal.scheme.as_type()?)
    }

    /// ```text
    ///     Γ ⊢ cases : a ⇒ b
    /// ──────────────────────────── FUNCTION
    ///  Γ ⊢ function cases : a → b
    /// ```
    pub(super) fn function(
        &mut self,
        goal: &Goal<'c>,
        rule: &'c Cases,
        cases: &'c [Case],
    ) -> Result {
        let ([], rest) = split(goal, cases)?;
        let (from, to) = self.types.as_arrow(goal.scheme.as_type()?)?;
        let variables = self.left_sides(goal, rule, cases, Scheme::of(&self.types, from), &[])?;
        self.right_sides(goal.context, rule, cases, &variables, rest, to)
    }

    /// ```text
    ///  Γ ⊢ e : τ    Γ ⊢ cases : exn ⇒ τ
    /// ────────────────────────────────── TRY
    ///      Γ ⊢ try e with cases : τ
    /// ```
    pub(super) fn try_with(
        &mut self,
        goal: &Goal<'c>,
        rule: &'c Cases,
        e: TermId,
        cases: &'c [Case],
    ) -> Result {
        let ([first], rest) = split(goal, cases)?;
        let (ty, exn) = (goal.scheme.as_type()?, self.base(Base::Exn)?);
        same(ty, self.type_of(goal.context, first, e)?)?;
        let variables = self.left_sides(goal, rule, cases, Scheme::of(&self.types, exn), &[])?;
        self.right_sides(goal.context, rule, cases, &variables, rest, ty)
    }

    /// The first line of CASES, for the cases of a term.
    fn left_sides(
        &mut self,
        goal: &Goal<'c>,
        rule: &'c Cases,
        cases: &'c [Case],
        matched: Scheme<'c>,
        arguments: &[TypeId],
    ) -> Result<Vec<Scheme<'c>>> {
        count("cases", cases.len(), rule.patterns.len())?;
        let typed = cases.iter().zip(&rule.patterns).map(|(case, Bindings { root, types, .. })| {
            Typed { pattern: case.pattern, root: *root, types }
        });
        let context = goal.context.avoiding(goal.scheme.atoms);
        self.patterns(context, matched, rule.kinding.as_ref(), arguments, typed)
    }

    /// The first line of CASES. Returns `Δ₁, …, Δₙ`, one after another.
    pub(super) fn patterns(
        &mut self,
        context: Context,
        matched: Scheme<'c>,
        kinding: Option<&'c Kinding>,
        arguments: &[TypeId],
        patterns: impl Iterator<Item = Typed<'c>> + Clone,
    ) -> Result<Vec<Scheme<'c>>> {
        let mut variables = Vec::new();
        for Typed { pattern, types, .. } in patterns.clone() {
            count("variables", self.syntax.pattern(pattern)?.variables, types.len())?;
            for &polytype in types {
                variables.push(self.scheme(polytype)?);
            }
        }
        let in_use = variables.iter().fold(matched.atoms, |atoms, x| atoms.max(x.atoms));
        let scope = match kinding {
            None => Scope { context, generalisable: &[] },
            Some(Kinding { fresh, kinds }) => {
                let (context, _) = self.introduce(context.avoiding(in_use), fresh, kinds)?;
                Scope { context, generalisable: &fresh.atoms }
            }
        };
        let ty = self.instance(scope.context, matched, arguments)?;
        let mut rest = &variables[..];
        for Typed { pattern, root, types } in patterns.clone() {
            let own = rest.split_off(..types.len()).unwrap_or_default();
            self.pattern(scope, root, pattern, ty, own)?;
        }
        self.flat_match(scope.context, ty, patterns.map(|typed| typed.pattern))?;
        Ok(variables)
    }

    /// The second line of CASES.
    fn right_sides(
        &mut self,
        context: Context,
        rule: &Cases,
        cases: &[Case],
        mut variables: &[Scheme<'c>],
        premises: &[StepId],
        result: Ty,
    ) -> Result {
        let mut premises = premises.iter();
        for (case, bindings) in cases.iter().zip(&rule.patterns) {
            count("names", bindings.types.len(), case.names.len())?;
            let own = variables.split_off(..bindings.types.len()).unwrap_or_default();
            let context = self.environments.bind(context, &bindings.fresh, own)?;
            let guard = case.guard.map(|guard| Ok((guard, self.base(Base::Bool)?))).transpose()?;
            for ((term, ty), &premise) in
                guard.into_iter().chain([(case.body, result)]).zip(&mut premises)
            {
                same(ty, self.type_of(context, premise, term)?)?;
            }
        }
        Ok(())
    }

    /// In `pure`, cases that all start with a tag are Fig. 7's `match`, which allows no other.
    /// The patterns have derivations, so they are trees no larger than the certificate.
    fn flat_match(
        &self,
        context: Context,
        ty: Ty,
        patterns: impl Iterator<Item = PatternId> + Clone,
    ) -> Result {
        let only_tags = |pattern| self.syntax.pattern(pattern).is_ok_and(|facts| facts.only_tags);
        if self.certificate.calculus != Calculus::Pure || !patterns.clone().all(only_tags) {
            return Ok(());
        }
        let (mut pending, mut tags) = (Vec::from_iter(patterns), Vec::new());
        while let Some(pattern) = pending.pop() {
            match self.certificate.patterns[pattern] {
                Pattern::Or { left, right, .. } => pending.extend([left, right]),
                Pattern::Alias(inner) => pending.push(inner),
                Pattern::Form(form, _) => {
                    if let Form::Tag(label) = self.certificate.forms[form] {
                        tags.push(label);
                    }
                }
                _ => {}
            }
        }
        tags.sort_unstable();
        tags.dedup();
        let allowed = &self.environments.kind_of(&self.types, context, ty)?.constraint.allowed;
        ensure(allowed.as_ref().is_some_and(|high| subset(high, &tags)), Violation::UnhandledTags)
    }
}

/// The first `N` premises, and the rest: one for each guard and body.
fn split<'c, const N: usize>(
    goal: &Goal<'c>,
    cases: &[Case],
) -> Result<([StepId; N], &'c [StepId])> {
    let (premises, guards) =
        (&goal.step.premises, cases.iter().flat_map(|case| case.guard).count());
    let (expected, found) = (N + guards + cases.len(), premises.len());
    let split = premises.split_first_chunk().filter(|_| expected == found);
    split.map(|(first, rest)| (*first, rest)).ok_or(Violation::Count {
        of: "premises",
        expected,
        found,
    })
}
