//! The rules for patterns.

use std::mem::discriminant;
use std::ops::Range;

use tycert_schema::*;

use self::Judgement::{Binds, Rebuilds};
use super::forms::{Role, literal};
use super::{Kernel, Layers};
use crate::kernel::core::context::{Context, covers};
use crate::kernel::core::rejection::{Place, Result, Violation, count, distinct, ensure};
use crate::kernel::core::schemes::{Scheme, same_kind};
use crate::kernel::core::stacks::Path;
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

/// What is known part of the way through a pattern's derivation, which goes from left to right.
pub struct Walk<'c> {
    generalisable: Option<&'c Fresh<TypeAtom>>,
    /// The scope's, with the atoms of every step so far in use, and what those have refined.
    pub context: Context,
    /// Δ, and then the reordered parts of it that or-patterns have needed.
    pub delta: Vec<Scheme<'c>>,
    /// If a step has refined, a number below all the atoms that were introduced so.
    pub refined: Option<u32>,
    /// For each side of an or-pattern that has not ended, the equations to go back to then.
    sides: Vec<Path>,
}

impl Walk<'_> {
    /// The atoms over which the variables may be generalised.
    pub fn generalised(&self) -> Range<u64> {
        let atoms = self.generalisable.map_or(&[][..], |fresh| &fresh.atoms);
        let ends = atoms.first().zip(atoms.last());
        ends.map_or(0..0, |(first, last)| first.0.into()..u64::from(last.0) + 1)
    }

    /// Ends all but this many sides.
    fn leave(&mut self, sides: usize) {
        if let Some(equations) = self.sides.drain(sides..).next() {
            self.context.equations = equations;
        }
    }
}

impl<'c> Kernel<'c> {
    /// Checks the whole derivation of `K ⊢ p : τ ⇒ Δ`, for the `Δ` that `types` states.
    pub(super) fn pattern(
        &mut self,
        Scope { context, generalisable, ty }: Scope<'c>,
        root: &'c PatternStepId,
        (p, names): (PatternId, &[Name]),
        types: &[Polytype],
        layers: &mut dyn Layers<'c>,
    ) -> Result<Walk<'c>> {
        count("variables", self.tables.syntax.pattern(p)?.variables, types.len())?;
        count("names", types.len(), names.len())?;
        let delta = types.iter().map(|&ty| self.scheme(ty)).collect::<Result<_>>()?;
        let mut walk = Walk { generalisable, context, delta, refined: None, sides: Vec::new() };
        let outer = *self.place;
        self.pattern_steps.start(root);
        self.subpattern(&mut walk, p, Binds(0), Some(ty))?;
        while let Some((id, step, (judgement, sides))) = self.pattern_steps.advance()? {
            *self.place = Place::PatternStep(id);
            walk.leave(sides);
            let outcome = self.pattern_step(&mut walk, step, judgement, layers);
            let outcome = outcome.inspect_err(|_| self.pattern_steps.give_up());
            self.report(outcome)?;
        }
        *self.place = outer;
        walk.leave(0);
        walk.delta.truncate(types.len());
        Ok(walk)
    }

    /// ```text
    ///                                                   σ opens to τ
    /// ─────────── ANY    ─────────────────── CONST    ────────────── VAR    ─────────── SAME
    ///  _ : τ ⇒ ∅          c : Tconst(c) ⇒ ∅             x : τ ⇒ σ            p : τ ⇝ τ
    ///
    ///  p : τ ⇒ Δ    q : τ ⇒ Δ reordered        p : τ ⇒ Δ    p : τ ⇝ τ'    σ opens to τ'
    /// ───────────────────────────────── OR    ────────────────────────────────────────── ALIAS
    ///          p | q : τ ⇒ Δ                              p as x : τ ⇒ Δ, σ
    ///
    ///   p : τ^τ̄ ⇒ Δ
    /// ──────────────── MONO
    ///  p : ∀ū. τ ⇒ Δ
    /// ```
    /// A rebuilding looks through the casts of the first derivation.
    /// Without the second premise of ALIAS, `τ'` is `τ`. An alias rebuilds what its pattern does,
    /// and an or-pattern what both its sides do.
    fn pattern_step(
        &mut self,
        walk: &mut Walk<'c>,
        step: &'c PatternStep,
        judgement: Judgement<'c>,
        layers: &mut dyn Layers<'c>,
    ) -> Result {
        let ty = self.types.row(step.ty)?;
        if let Rebuilds(original) = judgement {
            self.types.spend(self.casts(original).count() * (1 + step.premises.len()))?;
        }
        match (&step.rule, &self.certificate.patterns[step.pattern], judgement) {
            (PatternRule::Any, Pattern::Any, Binds(_)) => Ok(()),
            (PatternRule::Const, Pattern::Range(..), Binds(_)) => same(Base::Char.into(), ty),
            (PatternRule::Const, Pattern::Literal(c), Binds(_)) => same(literal(c)?, ty),
            (PatternRule::Var(atoms), Pattern::Var, Binds(x)) => self.variable(walk, x, atoms, ty),
            (PatternRule::Same, _, Rebuilds(original)) => {
                let is_stated = |it: &&PatternStep| self.types.row(it.ty).is_ok_and(|it| it == ty);
                same(
                    self.types.row(self.casts(original).find(is_stated).unwrap_or(original).ty)?,
                    ty,
                )
            }
            (rule, _, Rebuilds(original)) if !follows(rule, &self.uncast(original).rule) => {
                Err(Violation::WrongRule)
            }
            (PatternRule::Mono(at), _, Binds(_)) => {
                let instance = self.field_at(ty, at)?;
                self.subpattern(walk, step.pattern, judgement, Some(instance)).map(drop)
            }
            (PatternRule::Alias(atoms), &Pattern::Alias(p), Binds(start)) => {
                let mut named = self.subpattern(walk, p, judgement, Some(ty))?;
                if step.premises.len() > 1 {
                    named = self.subpattern(walk, p, Rebuilds(named), None)?;
                }
                let x = start + self.tables.syntax.pattern(p)?.variables;
                self.variable(walk, x, atoms, self.types.row(named.ty)?)
            }
            (PatternRule::Alias(atoms), &Pattern::Alias(p), Rebuilds(_)) => {
                count("atoms", 0, atoms.len())?;
                self.subpattern(walk, p, self.part(judgement, 0, 0), Some(ty)).map(drop)
            }
            (PatternRule::Or, Pattern::Or { left, right, order }, _) => {
                let (delta, mut reordered) = (&mut walk.delta, 0);
                if let Binds(start) = judgement {
                    reordered = delta.len() - start;
                    order.iter().for_each(|&n| delta.push(delta[start + n as usize]));
                }
                // The left side is checked within both sides, and the right one within its own.
                let before = walk.context.equations;
                walk.sides.extend([before, before]);
                self.subpattern(walk, *left, self.part(judgement, 0, 0), Some(ty))?;
                walk.sides.pop();
                let taken =
                    self.subpattern(walk, *right, self.part(judgement, 1, reordered), Some(ty));
                walk.sides.push(before);
                taken.map(drop)
            }
            (PatternRule::Form(at), Pattern::Form(c, ps), _) => {
                same(self.form_pattern(walk, judgement, *c, ps, at)?, ty)
            }
            _ => layers.pattern(self, walk, step, judgement),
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
        walk: &mut Walk<'c>,
        judgement: Judgement<'c>,
        c: FormId,
        ps: &[PatternId],
        at: &[TypeId],
    ) -> Result<Ty> {
        let (form, rebuilds) = (&self.certificate.forms[c], matches!(judgement, Rebuilds(_)));
        let fixed = matches!(form, Form::Array(_) | Form::Lazy | Form::Raise);
        ensure(!(rebuilds && fixed), Violation::NotRebuildable)?;
        let role = if rebuilds { Role::Builds } else { Role::Matches };
        let (operands, result) = self.tconst(walk.context, c, role, ps.len(), at)?;
        let parts = self.operands(walk, judgement, ps, &operands)?;
        for (n, _) in (0..).zip(&parts).filter(|&(_, same)| rebuilds && !same) {
            if let Form::Record(id) = *form {
                ensure(!mutable(self.certificate, id, n)?, Violation::NotRebuildable)?;
            }
        }
        Ok(result)
    }

    /// Takes a premise for each part of a form. Says of each whether it is by SAME.
    pub fn operands(
        &mut self,
        walk: &mut Walk<'c>,
        judgement: Judgement<'c>,
        ps: &[PatternId],
        types: &[Ty],
    ) -> Result<List<bool>> {
        count("operands", types.len(), ps.len())?;
        let (mut before, mut by_same) = (0, List::new());
        for (n, (&p, &ty)) in ps.iter().zip(types).enumerate() {
            let part = self.subpattern(walk, p, self.part(judgement, n, before), Some(ty))?;
            before += self.tables.syntax.pattern(p)?.variables;
            by_same.push(part.rule == PatternRule::Same);
        }
        Ok(by_same)
    }

    /// `σ` opens to `τ`: it is `τ`, generalised over distinct atoms of the scope with their kinds.
    fn variable(&mut self, walk: &Walk, x: usize, atoms: &[TypeAtom], ty: Ty) -> Result {
        let (scheme, kinds) = (walk.delta[x], &self.tables.schemes.kinds);
        match (walk.generalisable, walk.refined) {
            (None, _) => {}
            (Some(fresh), None) => covers(fresh.avoid, scheme.atoms)?,
            // It may then have later atoms, so its ceiling does not tell.
            (Some(_), Some(_)) => {
                let entries =
                    scheme.kinds.iter().flatten().flat_map(|id| &*kinds[id.index()].relation);
                self.types.spend(entries.clone().count())?;
                let types = entries.map(|&(_, ty)| ty).chain([scheme.body]);
                self.types.avoid(walk.generalised(), types.collect())?;
            }
        }
        count("atoms", scheme.kinds.len(), atoms.len())?;
        distinct("atoms", atoms.iter())?;
        let arguments = self.types.atoms(atoms)?;
        for (n, (&atom, &kind)) in atoms.iter().zip(scheme.kinds).enumerate() {
            let own = walk.generalisable.is_some_and(|own| own.atoms.binary_search(&atom).is_ok());
            ensure(own, Violation::NotGeneralisable(atom))?;
            let kind = self.tables.schemes.open(self.types, kind, &arguments)?;
            same_kind(n, kind.as_ref(), self.environments.kind(walk.context, atom))?;
        }
        same(self.types.open(scheme.body, &arguments)?, ty)
    }

    /// The judgement for the n-th part of a pattern, whose variables start `offset` further on.
    fn part(&self, whole: Judgement<'c>, n: usize, offset: usize) -> Judgement<'c> {
        match whole {
            Binds(start) => Binds(start + offset),
            Rebuilds(original) => {
                Rebuilds(&self.certificate.pattern_steps[self.uncast(original).premises[n]])
            }
        }
    }

    /// A step that has been checked, and while it is a cast, its premise. A value that matches
    /// by the first has the type of each.
    fn casts(&self, step: &'c PatternStep) -> impl Iterator<Item = &'c PatternStep> + use<'c> {
        let steps = &self.certificate.pattern_steps;
        std::iter::successors(Some(step), move |step| {
            matches!(step.rule, PatternRule::Cast(_)).then(|| &steps[step.premises[0]])
        })
    }

    fn uncast(&self, step: &'c PatternStep) -> &'c PatternStep {
        self.casts(step).last().unwrap_or(step)
    }

    /// Takes the next premise as a step for this pattern, and at this type if one is given.
    pub fn subpattern(
        &mut self,
        walk: &mut Walk<'c>,
        p: PatternId,
        goal: Judgement<'c>,
        at: Option<Ty>,
    ) -> Result<&'c PatternStep> {
        let step = self.pattern_steps.premise((goal, walk.sides.len()))?;
        ensure(step.pattern == p, Violation::WrongPattern { expected: p, found: step.pattern })?;
        let ty = self.types.stated(step.ty)?;
        let ceilings = self.types.ceilings(ty);
        walk.context.sees(ceilings.region)?;
        walk.context = walk.context.avoiding(ceilings.atoms);
        self.agree(at.unwrap_or(ty), ty).map(|()| step)
    }
}

/// Whether a rule may rebuild what was matched by another.
fn follows(rebuilding: &PatternRule, original: &PatternRule) -> bool {
    match (rebuilding, original) {
        (PatternRule::Cast(_), _) | (PatternRule::Form(_), PatternRule::Refine(_)) => true,
        _ => discriminant(rebuilding) == discriminant(original),
    }
}
