//! The rules of HM(X) that are about schemes and constraints (Pottier, Fig. 2).

use tycert_schema::hmx::Rule;
use tycert_schema::{ConstraintId, EntailmentId, Fresh, List, Term, TypeAtom, TypeId};

use super::Kernel;
use super::constraints::{Constraint, Scheme, same_constraint, same_scheme};
use super::entailment::nth;
use super::rules::Goal;
use crate::kernel::core::context::fresh;
use crate::kernel::core::rejection::{Result, Violation, ensure};
use crate::kernel::core::types::{Ty, same};

impl Kernel<'_> {
    pub(super) fn constrained_step(&mut self, goal: &Goal, rule: &Rule, term: &Term) -> Result {
        match (rule, term) {
            (Rule::Const, &Term::Primitive(primitive)) => goal.axiom(self.primitive(primitive)?),
            (Rule::Const, _) => Err(Violation::WrongRule),
            (Rule::Var(proof), variable) => self.var(goal, variable, *proof),
            (Rule::Weaken(proof), _) => self.weaken(goal, *proof),
            (Rule::ForallIntro { outer, fresh }, _) => self.forall_intro(goal, *outer, fresh),
            (Rule::ForallElim(arguments), _) => self.forall_elim(goal, arguments),
            (Rule::ExistsIntro(fresh), _) => self.exists_intro(goal, fresh),
            _ => Err(Violation::WrongSystem),
        }
    }

    /// ```text
    ///  Γ(x) = ∀ᾱ[D].τ    C ⊩ ∃ᾱ.D
    /// ──────────────────────────── VAR
    ///      C, Γ ⊢ x : ∀ᾱ[D].τ
    /// ```
    fn var(&mut self, goal: &Goal, x: &Term, proof: Option<EntailmentId>) -> Result {
        let scheme = nth("schemes", self.lookup(x)?, 0)?;
        goal.axiom(scheme)?;
        let consistent = self.constraints.exists(scheme.variables, scheme.constraint);
        self.entails(proof, goal.constraint, consistent)
    }

    /// ```text
    ///  C', Γ ⊢ e : σ    C ⊩ C'
    /// ───────────────────────── WEAKEN
    ///       C, Γ ⊢ e : σ
    /// ```
    fn weaken(&mut self, goal: &Goal, proof: EntailmentId) -> Result {
        let (weaker, scheme) = self.about_same_term(goal)?;
        same_scheme(scheme, goal.scheme)?;
        self.entails(Some(proof), goal.constraint, weaker)
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  C ∧ D^ᾱ, Γ ⊢ v : τ^ᾱ
    /// ──────────────────────────────── ∀INTRO
    ///    C ∧ ∃ᾱ.D, Γ ⊢ v : ∀ᾱ[D].τ
    /// ```
    fn forall_intro(
        &mut self,
        goal: &Goal,
        c: Option<ConstraintId>,
        atoms: &Fresh<TypeAtom>,
    ) -> Result {
        ensure(self.is_value(goal.term)?, Violation::NotAValue)?;
        let (c, scheme) = (self.constraints.closed(c)?, goal.scheme);
        let consistent = self.constraints.exists(scheme.variables, scheme.constraint);
        same_constraint(self.constraints.and(c, consistent), goal.constraint)?;
        let atoms = self.fresh_atoms(goal, atoms, scheme.variables)?;
        let premise = self.about_same_term(goal)?;
        self.opens_to((c, scheme), &atoms, premise)
    }

    /// ```text
    ///   C, Γ ⊢ v : ∀ᾱ[D].τ
    /// ─────────────────────── ∀ELIM
    ///  C ∧ D^τ̄, Γ ⊢ v : τ^τ̄
    /// ```
    /// The paper opens a scheme at variables. Opening it at types is derivable from that,
    /// by WEAKEN to the equations `ᾱ = τ̄`, SUB and ∃INTRO.
    fn forall_elim(&mut self, goal: &Goal, arguments: &[TypeId]) -> Result {
        let (premise, arguments) = (self.about_same_term(goal)?, self.types.arguments(arguments)?);
        self.opens_to(premise, &arguments, (goal.constraint, goal.scheme))
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  D^ᾱ, Γ ⊢ e : σ
    /// ────────────────────────── ∃INTRO
    ///      ∃ᾱ.D, Γ ⊢ e : σ
    /// ```
    fn exists_intro(&mut self, goal: &Goal, atoms: &Fresh<TypeAtom>) -> Result {
        let (variables, d) = self.constraints.as_exists(goal.constraint)?;
        let atoms = self.fresh_atoms(goal, atoms, variables)?;
        let (opened, scheme) = self.about_same_term(goal)?;
        same_scheme(scheme, goal.scheme)?;
        same_constraint(self.constraints.open(self.types, (variables, d), &atoms)?, opened)
    }

    /// From `C` and `∀ᾱ[D].τ`, these arguments give `C ∧ D^τ̄` and `τ^τ̄`.
    fn opens_to(
        &mut self,
        (c, scheme): (Constraint, Scheme),
        arguments: &[Ty],
        (constraint, ty): (Constraint, Scheme),
    ) -> Result {
        let d = (scheme.variables, scheme.constraint);
        let d = self.constraints.open(self.types, d, arguments)?;
        same_constraint(self.constraints.and(c, d), constraint)?;
        same(self.types.open(scheme.body, arguments)?, ty.as_type()?)
    }

    /// `∀ ᾱ ∉ L`, where L has every atom of the conclusion: its constraint, Γ and its scheme.
    fn fresh_atoms(&mut self, goal: &Goal, atoms: &Fresh<TypeAtom>, n: usize) -> Result<List<Ty>> {
        let in_use = goal.context.mentioning([&goal.scheme]).atoms;
        fresh(atoms, n, in_use.max(self.constraints.ceilings(goal.constraint).atoms))?;
        self.types.atoms(&atoms.atoms)
    }

    /// The constraint and the scheme of the one premise, which has the goal's Γ and term.
    fn about_same_term(&mut self, goal: &Goal) -> Result<(Constraint, Scheme)> {
        self.premise(goal.context, None, goal.term)
    }
}
