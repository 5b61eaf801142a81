//! The rules for patterns.

use tycert_schema::*;

use self::Judgement::{Binds, Rebuilds};
use super::Kernel;
use super::forms::{Role, literal};
use crate::kernel::core::context::{Context, covers};
use crate::kernel::core::rejection::{Place, Result, Violation, count, distinct, ensure};
use crate::kernel::core::schemes::{Scheme, same_kind};
use crate::kernel::core::syntax::mutable;
use crate::kernel::core::types::{Ty, same};

/// The K of some patterns, the atoms of it over which their variables may be generalised,
/// and the type that they match.
#[derive(Clone, Copy)]
pub struct Scope<'c> {
    pub context: Context,
    pub generalisable: Option<&'c Fresh<TypeAtom>>,
    pub ty: Ty,
}

/// What a step for `p` at the type `τ` is relied on for.
#[derive(Clone, Copy)]
pub enum Judgement<'c> {
    /// `p : τ ⇒ Δ`: it matches values of type `τ`, and its variables, left to right, then have
    /// the schemes `Δ`. They start at this position in the list of the whole pattern's.
    Binds(usize),
    /// `p : τ₀ ⇝ τ`: a value that matches `p` by this step, which is for `p : τ₀ ⇒ Δ` and has
    /// been checked, also has the type `τ`. For `p`, read as an expression, builds it again.
    Rebuilds(&'c PatternStep),
}

impl<'c> Kernel<'c> {
    /// Checks the whole derivation of `K ⊢ p : τ ⇒ Δ`, and returns the `Δ` that `types` states.
    pub(super) fn pattern(
        &mut self,
        scope: Scope,
        root: &'c PatternStepId,
        p: PatternId,
        names: &[Name],
        types: &[Polytype],
    ) -> Result<Vec<Scheme<'c>>> {
        count("variables", self.tables.syntax.pattern(p)?.variables, types.len())?;
        count("names", types.len(), names.len())?;
        let mut delta = types.iter().map(|&ty| self.scheme(ty)).collect::<Result<Vec<_>>>()?;
        let outer = *self.place;
        self.pattern_steps.start(root);
        self.subpattern(p, Binds(0), Some(scope.ty))?;
        while let Some((id, step, judgement)) = self.pattern_steps.advance()? {
            *self.place = Place::PatternStep(id);
            let outcome = self.pattern_step(scope, step, judgement, &mut delta);
            (self.judge)(*self.place, outcome.inspect_err(|_| self.pattern_steps.give_up()))?;
        }
        *self.place = outer;
        delta.truncate(types.len());
        Ok(delta)
    }

    /// ```text
    ///                                                   σ opens to τ
    /// ─────────── ANY    ─────────────────── CONST    ────────────── VAR    ─────────── SAME
    ///  _ : τ ⇒ ∅          c : Tconst(c) ⇒ ∅             x : τ ⇒ σ            p : τ ⇝ τ
    ///
    ///  p : τ ⇒ Δ    q : τ ⇒ Δ reordered        p : τ ⇒ Δ    p : τ ⇝ τ'    σ opens to τ'
    /// ───────────────────────────────── OR    ────────────────────────────────────────── ALIAS
    ///          p | q : τ ⇒ Δ                              p as x : τ ⇒ Δ, σ
    /// ```
    /// Without the second premise of ALIAS, `τ'` is `τ`. An alias rebuilds what its pattern does,
    /// and an or-pattern what both its sides do. `delta` grows by the reordered parts of it.
    fn pattern_step(
        &mut self,
        scope: Scope,
        step: &PatternStep,
        judgement: Judgement<'c>,
        delta: &mut Vec<Scheme<'c>>,
    ) -> Result {
        let ty = self.types.row(step.ty)?;
        match (&step.rule, &self.certificate.patterns[step.pattern], judgement) {
            (PatternRule::Any, Pattern::Any, Binds(_)) => Ok(()),
            (PatternRule::Const, Pattern::Range(..), Binds(_)) => same(Base::Char.into(), ty),
            (PatternRule::Const, Pattern::Literal(c), Binds(_)) => same(literal(c)?, ty),
            (PatternRule::Var(atoms), Pattern::Var, Binds(x)) => {
                self.variable(scope, delta[x], atoms, ty)
            }
            (PatternRule::Same, _, Rebuilds(original)) => same(self.types.row(original.ty)?, ty),
            (PatternRule::Alias(atoms), &Pattern::Alias(p), Binds(start)) => {
                let mut named = self.subpattern(p, judgement, Some(ty))?;
                if step.premises.len() > 1 {
                    named = self.subpattern(p, Rebuilds(named), None)?;
                }
                let x = start + self.tables.syntax.pattern(p)?.variables;
                self.variable(scope, delta[x], atoms, self.types.row(named.ty)?)
            }
            (PatternRule::Alias(atoms), &Pattern::Alias(p), Rebuilds(_)) => {
                count("atoms", 0, atoms.len())?;
                self.subpattern(p, self.part(judgement, 0, 0), Some(ty)).map(drop)
            }
            (PatternRule::Or, Pattern::Or { left, right, order }, _) => {
                let mut reordered = 0;
                if let Binds(start) = judgement {
                    reordered = delta.len() - start;
                    order.iter().for_each(|&n| delta.push(delta[start + n as usize]));
                }
                self.subpattern(*left, self.part(judgement, 0, 0), Some(ty))?;
                self.subpattern(*right, self.part(judgement, 1, reordered), Some(ty)).map(drop)
            }
            (PatternRule::Form(at), Pattern::Form(c, ps), _) => {
                same(self.form_pattern(scope.context, judgement, *c, ps, at)?, ty)
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  Tconst(c) ≻ τ₁, …, τₙ ⇒ τ    pᵢ : τᵢ ⇒ Δᵢ       Tconst(c) ≻ τ₁', …, τₙ' ⇒ τ'    pᵢ : τᵢ ⇝ τᵢ'
    /// ──────────────────────────────────────────      ────────────────────────────────────────────── FORM
    ///       c(p₁, …, pₙ) : τ ⇒ Δ₁, …, Δₙ                          c(p₁, …, pₙ) : τ ⇝ τ'
    /// ```
    /// What can be written to or forced keeps its type. Returns the type of the conclusion.
    fn form_pattern(
        &mut self,
        context: Context,
        judgement: Judgement<'c>,
        c: FormId,
        ps: &[PatternId],
        at: &[TypeId],
    ) -> Result<Ty> {
        let (form, rebuilds) = (&self.certificate.forms[c], matches!(judgement, Rebuilds(_)));
        let fixed = matches!(form, Form::Array(_) | Form::Lazy | Form::Raise);
        ensure(!(rebuilds && fixed), Violation::NotRebuildable)?;
        let role = if rebuilds { Role::Builds } else { Role::Matches };
        let (operands, result) = self.tconst(context, c, role, ps.len(), at)?;
        let mut before = 0;
        for (n, (&p, &operand)) in ps.iter().zip(&operands).enumerate() {
            let part = self.subpattern(p, self.part(judgement, n, before), Some(operand))?;
            before += self.tables.syntax.pattern(p)?.variables;
            if let (&Form::Record(id), true) = (form, rebuilds && part.rule != PatternRule::Same) {
                ensure(!mutable(self.certificate, id, n as u32)?, Violation::NotRebuildable)?;
            }
        }
        Ok(result)
    }

    /// `σ` opens to `τ`: it is `τ`, generalised over distinct atoms of the scope with their kinds.
    fn variable(&mut self, scope: Scope, scheme: Scheme, atoms: &[TypeAtom], ty: Ty) -> Result {
        scope.generalisable.map_or(Ok(()), |fresh| covers(fresh.avoid, scheme.atoms))?;
        count("atoms", scheme.kinds.len(), atoms.len())?;
        distinct("atoms", atoms.iter())?;
        let arguments = self.types.atoms(atoms)?;
        for (n, (&atom, &kind)) in atoms.iter().zip(scheme.kinds).enumerate() {
            let own = scope.generalisable.is_some_and(|own| own.atoms.binary_search(&atom).is_ok());
            ensure(own, Violation::NotGeneralisable(atom))?;
            let kind = self.tables.schemes.open(self.types, kind, &arguments)?;
            same_kind(n, kind.as_ref(), self.environments.kind(scope.context, atom))?;
        }
        same(self.types.open(scheme.body, &arguments)?, ty)
    }

    /// The judgement for the n-th part of a pattern, whose variables start `offset` further on.
    fn part(&self, whole: Judgement<'c>, n: usize, offset: usize) -> Judgement<'c> {
        match whole {
            Binds(start) => Binds(start + offset),
            Rebuilds(original) => Rebuilds(&self.certificate.pattern_steps[original.premises[n]]),
        }
    }

    /// Takes the next premise as a step for this pattern, and at this type if one is given.
    fn subpattern(
        &mut self,
        p: PatternId,
        goal: Judgement<'c>,
        at: Option<Ty>,
    ) -> Result<&'c PatternStep> {
        let step = self.pattern_steps.premise(goal)?;
        ensure(step.pattern == p, Violation::WrongPattern { expected: p, found: step.pattern })?;
        let ty = self.types.under(0, step.ty)?;
        self.agree(at.unwrap_or(ty), ty).map(|()| step)
    }
}
