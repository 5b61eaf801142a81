//! The rules of `K; E ⊢ τ = τ'`.
//!
//! Under CONGRUENCE for two `Poly` types, their `Universal`s stand for themselves: E has none.

use std::ops::Range;

use tycert_schema::*;

use super::{Equation, Equations};
use crate::kernel::core::context::Context;
use crate::kernel::core::rejection::{Place, Result, Violation, ensure};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::types::{Ty, same};

/// The part of [`Proof::pairs`] that RECURSION may cite.
pub type Enclosing = Range<usize>;

struct Proof<'p, 'c> {
    k: &'p mut Kernel<'c>,
    equations: &'p mut Equations<'c>,
    context: Context,
    /// The conclusions of the LABELS steps between here and the root.
    pairs: Vec<Equation>,
}

pub fn place(id: EquationStepId) -> Place {
    Place::Row("equation_steps", id.index())
}

/// Checks the proof that has been started, and returns what it proves.
pub fn check<'c>(
    equations: &mut Equations<'c>,
    k: &mut Kernel<'c>,
    context: Context,
) -> Result<Equation> {
    let (outer, mut proof) = (*k.place, Proof { k, equations, context, pairs: Vec::new() });
    let proved = proof.premise()?;
    while let Some((id, step, enclosing)) = proof.equations.steps.advance()? {
        *proof.k.place = place(id);
        proof.pairs.truncate(enclosing.end);
        proof.step(step, enclosing)?;
    }
    *proof.k.place = outer;
    Ok(proved)
}

impl Proof<'_, '_> {
    /// ```text
    ///                         a = b ∈ E                b = a               a = m    m = b
    /// ─────── REFLEXIVITY    ─────────── HYPOTHESIS   ─────── SYMMETRY    ──────────────── TRANSITIVITY
    ///  a = a                    a = b                  a = b                   a = b
    ///
    ///  aᵢ = bᵢ for each i                 ā t = b̄ t    t is injective in i
    /// ──────────────────── CONGRUENCE    ────────────────────────────────── DECOMPOSITION
    ///      ā t = b̄ t                                 aᵢ = bᵢ
    ///
    ///  α = β    both require l    l : a ∈ K(α)    l : b ∈ K(β)
    /// ───────────────────────────────────────────────────────── ENTRY
    ///                          a = b
    /// ```
    fn step(&mut self, step: &EquationStep, enclosing: Enclosing) -> Result {
        let goal @ (a, b) = self.stated(step)?;
        match step.rule {
            EquationRule::Reflexivity => same(a, b),
            EquationRule::Hypothesis(n) => {
                let found =
                    self.equations.hypotheses.find(self.context.equations, n.wrapping_add(1));
                is(*found.ok_or(Violation::Dangling("equations", n))?, goal)
            }
            EquationRule::Symmetry => is((b, a), self.premise()?),
            EquationRule::Transitivity => {
                let (first, second) = (self.premise()?, self.premise()?);
                same(first.1, second.0).and(is((first.0, second.1), goal))
            }
            EquationRule::Congruence => {
                let parts = self.k.types.zip(a, b)?.ok_or(Violation::WrongRule)?;
                parts.into_iter().try_for_each(|part| is(part, self.within(enclosing.clone())?))
            }
            EquationRule::Decomposition(n) => {
                let ((left, right), n) = (self.premise()?, n as usize);
                let parts = self.k.types.zip(left, right)?.ok_or(Violation::WrongRule)?;
                let injective = is_injective(self.k, self.k.types.not_poly(left)?, n);
                let part = parts.get(n).filter(|_| injective);
                is(*part.ok_or(Violation::NotInjective(left.0, n))?, goal)
            }
            EquationRule::Entry(label) => {
                let (left, right) = self.premise()?;
                let mut entry = |ty| self.k.kind_of(self.context, ty)?.required(label);
                is((entry(left)?, entry(right)?), goal)
            }
            EquationRule::Labels => self.labels(goal, enclosing),
            EquationRule::Recursion => {
                self.k.types.spend(enclosing.len())?;
                ensure(self.pairs[enclosing].contains(&goal), Violation::NoEnclosingStep)
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  K(α) and K(β) are exact, with the same labels    S, α = β ⊢ aₗ = bₗ for each l
    /// ──────────────────────────────────────────────────────────────────────────────── LABELS
    ///                                   S ⊢ α = β
    /// ```
    /// RECURSION cites S. Only CONGRUENCE passes S on: any rule that takes types apart could
    /// otherwise get `aₗ = bₗ` from the very equation that rests on it.
    fn labels(&mut self, (a, b): Equation, enclosing: Enclosing) -> Result {
        let (left, right) = (self.k.kind_of(self.context, a)?, self.k.kind_of(self.context, b)?);
        ensure(left.is_exact && right.is_exact, Violation::InexactKind)?;
        let differ = Violation::Mismatch { expected: a.0, found: b.0 };
        ensure(left.constraint == right.constraint, differ)?;
        self.pairs.push((a, b));
        for &label in &left.constraint.required {
            let premise = self.within(enclosing.start..self.pairs.len())?;
            is((left.required(label)?, right.required(label)?), premise)?;
        }
        Ok(())
    }

    /// Takes the next premise with an empty S, and returns what it states.
    fn premise(&mut self) -> Result<Equation> {
        self.within(self.pairs.len()..self.pairs.len())
    }

    fn within(&mut self, enclosing: Enclosing) -> Result<Equation> {
        let step = self.equations.steps.premise(enclosing)?;
        self.stated(step)
    }

    fn stated(&self, step: &EquationStep) -> Result<Equation> {
        let (left, right) = (self.k.types.row(step.left)?, self.k.types.row(step.right)?);
        let bound = self.k.types.ceilings_of([left, right].into_iter()).bound;
        ensure(bound == 0, Violation::NotLocallyClosed).map(|()| (left, right))
    }
}

fn is(expected: Equation, found: Equation) -> Result {
    same(expected.0, found.0).and(same(expected.1, found.1))
}

/// Whether a type's n-th part follows from the whole. A name that is no data type may stand for
/// a function that ignores it, unless it is marked.
pub fn is_injective(k: &Kernel, ty: Ty, n: usize) -> bool {
    let Type::Declared(id, _) = *k.types.node(ty) else { return true };
    match k.certificate.declarations[id].definition {
        Definition::Abstract(_) | Definition::Private { .. } | Definition::Row(_) => {
            k.tables.injective(id).binary_search(&(n as u32)).is_ok()
        }
        _ => true,
    }
}
