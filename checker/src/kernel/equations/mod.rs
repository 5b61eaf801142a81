//! The layer of type equations, for GADTs.
//!
//! A pattern that refines adds an equation to E, and each use of E is a cast with a proof, as in
//! System FC. Nothing here says that two types differ, so a case is never refuted.

mod proofs;

use tycert_schema::*;

pub use self::proofs::is_injective;
use super::core::context::Context;
use super::core::derivation::Derivation;
use super::core::rejection::{Place, Result, Violation, ensure};
use super::core::rules::{Goal, Judgement, Kernel, Walk};
use super::core::stacks::Tree;
use super::core::types::{Ty, same};

type Equation = (Ty, Ty);

pub struct Equations<'c> {
    /// The E of all the contexts.
    hypotheses: Tree<Equation>,
    steps: Derivation<'c, EquationStepId, EquationStep, proofs::Enclosing>,
}

impl<'c> Equations<'c> {
    pub fn new(c: &'c Certificate) -> Self {
        let steps = Derivation::new("equation_steps", &c.equation_steps, |step| &step.premises);
        Self { hypotheses: Tree::default(), steps }
    }

    /// ```text
    ///  E; Γ ⊢ e : τ    E ⊢ τ = τ'
    /// ──────────────────────────── CAST
    ///        E; Γ ⊢ e : τ'
    /// ```
    pub fn cast(&mut self, k: &mut Kernel<'c>, goal: &Goal, proof: &'c EquationStepId) -> Result {
        let ty = k.type_of(goal.context, goal.term)?;
        same(self.equal_to(k, goal.context, proof, ty)?, goal.ty()?)
    }

    /// ```text
    ///  E ⊢ τ = τ'    E ⊢ p : τ' ⇒ Δ
    /// ────────────────────────────── CAST
    ///         E ⊢ p : τ ⇒ Δ
    /// ```
    /// And likewise for the type that a pattern rebuilds.
    pub fn pattern(
        &mut self,
        k: &mut Kernel<'c>,
        walk: &mut Walk<'c>,
        step: &'c PatternStep,
        judgement: Judgement<'c>,
    ) -> Result {
        let (c, ty) = (k.certificate, k.types.row(step.ty)?);
        match (&step.rule, &c.patterns[step.pattern]) {
            (PatternRule::Cast(proof), _) => {
                let equal = self.equal_to(k, walk.context, proof, ty)?;
                k.subpattern(walk, step.pattern, judgement, Some(equal)).map(drop)
            }
            (PatternRule::Refine(fresh), Pattern::Form(form, ps)) => {
                ensure(matches!(judgement, Judgement::Binds(_)), Violation::WrongRule)?;
                let operands = self.refine(k, walk, &c.forms[*form], fresh, ty)?;
                k.operands(walk, judgement, ps, &operands).map(drop)
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  c : ∀κ̄. τ₁, …, τₙ ⇒ τ'    ∀ ᾱ ∉ L.  K, ᾱ :: κ̄^ᾱ; E, τ'^ᾱ = τ ⊢ pᵢ : τᵢ^ᾱ ⇒ Δᵢ
    /// ─────────────────────────────────────────────────────────────────────────────── REFINE
    ///                      K; E ⊢ c(p₁, …, pₙ) : τ ⇒ Δ₁, …, Δₙ
    /// ```
    /// The atoms and the equation stay for the rest of the case. They hold of one instance of the
    /// matched value, so `τ` has no atom that is to be generalised. Returns the `τᵢ^ᾱ`.
    fn refine(
        &mut self,
        k: &mut Kernel<'c>,
        walk: &mut Walk<'c>,
        c: &Form,
        fresh: &Fresh<TypeAtom>,
        ty: Ty,
    ) -> Result<Vec<Ty>> {
        let constructor = k.constructor(walk.context, c)?;
        k.types.avoid(walk.generalised(), vec![ty])?;
        let (context, atoms) = k.introduce(walk.context, fresh, &constructor.kinds)?;
        let built = k.types.open(constructor.result, &atoms)?;
        let same_head = k.types.zip(built, ty)?.is_some();
        ensure(same_head, Violation::Mismatch { expected: built.0, found: ty.0 })?;

        walk.context = context;
        walk.context.equations = self.hypotheses.append(context.equations, (built, ty));
        walk.refined.get_or_insert(fresh.avoid);
        constructor.types.iter().map(|&(held, _)| k.types.open(held, &atoms)).collect()
    }

    /// Checks a proof of `E ⊢ ty = τ'`, and returns its `τ'`.
    pub fn equal_to(
        &mut self,
        k: &mut Kernel<'c>,
        context: Context,
        proof: &'c EquationStepId,
        ty: Ty,
    ) -> Result<Ty> {
        self.steps.start(proof);
        let (left, right) = proofs::check(self, k, context)?;
        k.types.ceilings(right).closed_under(0)?;
        same(ty, left).map(|()| right)
    }

    pub fn unused(&self) -> Option<Place> {
        self.steps.unused().map(proofs::place)
    }
}
