//! The rules for patterns.
//!
//! `K ⊢ p : τ ⇒ Δ` says that `p` matches values of type `τ`, and that its variables, left to
//! right, then have the schemes `Δ`.
//!
//! `K ⊢ p : τ ⇝ τ'` says that a value of type `τ` that matches `p` also has the type `τ'`,
//! because `p`, read as an expression, builds it again at that type.

use tycert_schema::*;

use super::{Kernel, earlier};
use crate::kernel::context::Context;
use crate::kernel::forms::{self, Role};
use crate::kernel::rejection::{Place, Result, Violation, count, distinct, ensure, exactly, row};
use crate::kernel::schemes::{Scheme, same_kind};
use crate::kernel::syntax::fields;
use crate::kernel::types::{Ty, same};

/// The K of some patterns, and the atoms of it over which their variables may be generalised.
#[derive(Clone, Copy)]
pub struct Scope<'c> {
    pub context: Context,
    pub generalisable: &'c [TypeAtom],
}

/// A step that has been relied on, and the type that it states.
#[derive(Clone, Copy)]
struct Relied<'c> {
    id: PatternStepId,
    step: &'c PatternStep,
    ty: Ty,
}

/// The judgements of one pattern's derivation that are still to be checked.
struct Agenda<'c> {
    /// `Δ`, followed by the reordered parts of it that or-patterns need.
    variables: Vec<Scheme<'c>>,
    /// Steps for `p : τ ⇒ Δ`, with the position in `variables` at which their `Δ` starts.
    matching: Vec<(Relied<'c>, usize)>,
    /// Steps for `p : τ ⇝ τ'`, with the step for `p : τ ⇒ Δ`.
    rebuilding: Vec<(Relied<'c>, &'c PatternStep)>,
}

impl<'c> Kernel<'c> {
    /// Checks the whole derivation of `K ⊢ pattern : ty ⇒ variables`, which has a scheme for
    /// each variable of the pattern.
    pub(super) fn pattern(
        &mut self,
        scope: Scope,
        root: PatternStepId,
        pattern: PatternId,
        ty: Ty,
        variables: &[Scheme<'c>],
    ) -> Result {
        let (outer, root) = (self.place, self.subpattern(root, pattern, Some(ty))?);
        let (variables, matching) = (variables.to_vec(), vec![(root, 0)]);
        let mut agenda = Agenda { variables, matching, rebuilding: Vec::new() };
        while let Some((goal, start)) = agenda.matching.pop() {
            self.enter(goal)?;
            self.matches(scope, goal, start, &mut agenda)?;
        }
        while let Some((goal, original)) = agenda.rebuilding.pop() {
            self.enter(goal)?;
            self.rebuilds(scope.context, goal, original, &mut agenda)?;
        }
        self.place = outer;
        Ok(())
    }

    /// ```text
    ///                                                      σ opens to τ
    /// ─────────── ANY    ─────────────────── CONST    ─────────────── VAR
    ///  _ : τ ⇒ ∅          c : Tconst(c) ⇒ ∅              x : τ ⇒ σ
    ///
    ///  p : τ ⇒ Δ    q : τ ⇒ Δ reordered        Tconst(c) ≻ τ₁, …, τₙ ⇒ τ    pᵢ : τᵢ ⇒ Δᵢ
    /// ───────────────────────────────── OR    ─────────────────────────────────────────── FORM
    ///          p | q : τ ⇒ Δ                        c(p₁, …, pₙ) : τ ⇒ Δ₁, …, Δₙ
    /// ```
    fn matches(
        &mut self,
        scope: Scope,
        goal: Relied<'c>,
        start: usize,
        agenda: &mut Agenda<'c>,
    ) -> Result {
        let PatternStep { rule, pattern, premises, .. } = goal.step;
        let leaf = || count("premises", 0, premises.len());
        match (rule, &self.certificate.patterns[*pattern]) {
            (PatternRule::Any, Pattern::Any) => leaf(),
            (PatternRule::Const, Pattern::Range(..)) => {
                leaf().and(same(self.base(Base::Char)?, goal.ty))
            }
            (PatternRule::Const, Pattern::Literal(literal)) => {
                leaf().and(same(self.base(forms::literal(literal)?)?, goal.ty))
            }
            (PatternRule::Var(atoms), Pattern::Var) => {
                leaf().and(self.variable(scope, agenda.variables[start], atoms, goal.ty))
            }
            (PatternRule::Alias(atoms), Pattern::Alias(p)) => {
                self.alias(scope, goal, *p, atoms, start, agenda)
            }
            (PatternRule::Or, Pattern::Or { left, right, order }) => {
                let [first, second] = exactly(premises)?;
                let reordered = agenda.variables.len();
                for &n in order {
                    agenda.variables.push(agenda.variables[start + n as usize]);
                }
                agenda.matching.push((self.subpattern(first, *left, Some(goal.ty))?, start));
                agenda.matching.push((self.subpattern(second, *right, Some(goal.ty))?, reordered));
                Ok(())
            }
            (PatternRule::Form(at), Pattern::Form(form, ps)) => {
                let mut start = start;
                for operand in self.operands(scope.context, goal, Role::Pattern, *form, ps, at)? {
                    agenda.matching.push((operand, start));
                    start += self.syntax.pattern(operand.step.pattern)?.variables;
                }
                Ok(())
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// `σ` opens to `τ`: it is `τ`, generalised over distinct atoms of the scope with their kinds.
    fn variable(&mut self, scope: Scope, scheme: Scheme, atoms: &[TypeAtom], ty: Ty) -> Result {
        count("atoms", scheme.kinds.len(), atoms.len())?;
        distinct("atoms", atoms.iter())?;
        let arguments = self.types.atoms(atoms)?;
        for (n, (&atom, &kind)) in atoms.iter().zip(scheme.kinds).enumerate() {
            let generalisable = scope.generalisable.binary_search(&atom).is_ok();
            ensure(generalisable, Violation::NotGeneralisable(atom))?;
            let kind = self.schemes.open_kind(&mut self.types, kind, &arguments)?;
            let in_scope = self.environments.kind(scope.context, atom);
            ensure(same_kind(kind.as_ref(), in_scope), Violation::KindsDiffer(n))?;
        }
        same(self.types.open(scheme.body, &arguments)?, ty)
    }

    /// ```text
    ///  p : τ ⇒ Δ    p : τ ⇝ τ'    σ opens to τ'
    /// ────────────────────────────────────────── ALIAS
    ///            p as x : τ ⇒ Δ, σ
    /// ```
    /// Without the second premise, `τ'` is `τ`.
    fn alias(
        &mut self,
        scope: Scope,
        goal: Relied<'c>,
        p: PatternId,
        atoms: &[TypeAtom],
        start: usize,
        agenda: &mut Agenda<'c>,
    ) -> Result {
        let (first, second) = match *goal.step.premises {
            [first, second] => (first, Some(second)),
            ref premises => exactly(premises).map(|[first]| (first, None))?,
        };
        let matched = self.subpattern(first, p, Some(goal.ty))?;
        let rebuilt = second.map(|second| self.subpattern(second, p, None)).transpose()?;
        agenda.matching.push((matched, start));
        agenda.rebuilding.extend(rebuilt.map(|rebuilt| (rebuilt, matched.step)));
        let scheme = agenda.variables[start + self.syntax.pattern(p)?.variables];
        self.variable(scope, scheme, atoms, rebuilt.unwrap_or(matched).ty)
    }

    /// ```text
    ///                    pᵢ : τᵢ ⇝ τᵢ'    Tconst(c) ≻ τ₁', …, τₙ' ⇒ τ'
    /// ─────────── SAME  ─────────────────────────────────────────────── FORM
    ///  p : τ ⇝ τ                   c(p₁, …, pₙ) : τ ⇝ τ'
    /// ```
    /// A mutable field keeps its type, and arrays and lazy values are never rebuilt. An alias
    /// rebuilds what its pattern does, and an or-pattern what both its sides do.
    fn rebuilds(
        &mut self,
        context: Context,
        goal: Relied<'c>,
        original: &'c PatternStep,
        agenda: &mut Agenda<'c>,
    ) -> Result {
        let c = self.certificate;
        let parts = match (&goal.step.rule, &c.patterns[goal.step.pattern]) {
            (PatternRule::Same, _) => {
                let [] = exactly(&goal.step.premises)?;
                return same(self.types.row(original.ty)?, goal.ty);
            }
            (PatternRule::Alias(atoms), &Pattern::Alias(p)) => {
                count("atoms", 0, atoms.len())?;
                let [premise] = exactly(&goal.step.premises)?;
                vec![self.subpattern(premise, p, Some(goal.ty))?]
            }
            (PatternRule::Or, &Pattern::Or { left, right, .. }) => {
                let [first, second] = exactly(&goal.step.premises)?;
                let left = self.subpattern(first, left, Some(goal.ty))?;
                vec![left, self.subpattern(second, right, Some(goal.ty))?]
            }
            (PatternRule::Form(at), Pattern::Form(form, ps)) => {
                let parts = self.operands(context, goal, Role::Term, *form, ps, at)?;
                let keeps = |part: &Relied| part.step.rule == PatternRule::Same;
                let rebuildable = match c.forms[*form] {
                    Form::Array(_) | Form::Lazy | Form::Raise => false,
                    Form::Record(id) => fields(c, id)?
                        .iter()
                        .zip(&parts)
                        .all(|(field, part)| !field.mutable || keeps(part)),
                    _ => true,
                };
                ensure(rebuildable, Violation::NotRebuildable).map(|()| parts)?
            }
            _ => return Err(Violation::WrongRule),
        };
        // The original is already checked, so it has a premise for each part.
        for (part, &premise) in parts.into_iter().zip(&original.premises) {
            agenda.rebuilding.push((part, row("pattern_steps", c.pattern_steps.rows(), premise)?));
        }
        Ok(())
    }

    /// The premises of `c(p₁, …, pₙ) : τ`, by an instance of `Tconst(c)`.
    fn operands(
        &mut self,
        context: Context,
        goal: Relied<'c>,
        role: Role,
        c: FormId,
        ps: &[PatternId],
        at: &[TypeId],
    ) -> Result<Vec<Relied<'c>>> {
        count("premises", ps.len(), goal.step.premises.len())?;
        let (operands, result) = self.form_instance(context, c, role, ps.len(), at)?;
        same(result, goal.ty)?;
        let premises = goal.step.premises.iter().zip(ps).zip(&operands);
        premises.map(|((&premise, &p), &ty)| self.subpattern(premise, p, Some(ty))).collect()
    }

    /// Relies on a step for this pattern, and at this type if one is given.
    fn subpattern(
        &mut self,
        id: PatternStepId,
        expected: PatternId,
        at: Option<Ty>,
    ) -> Result<Relied<'c>> {
        let step = self.pattern_steps.take(&self.certificate.pattern_steps, id)?;
        ensure(
            step.pattern == expected,
            Violation::WrongPattern { expected, found: step.pattern },
        )?;
        let ty = self.types.under(0, step.ty)?;
        same(at.unwrap_or(ty), ty).map(|()| Relied { id, step, ty })
    }

    fn enter(&mut self, goal: Relied) -> Result {
        self.place = Place::PatternStep(goal.id);
        earlier("pattern_steps", &goal.step.premises, goal.id)
    }
}
