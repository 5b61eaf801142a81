//! The rules of `C ⊩ D`: every solution of C satisfies D.
//!
//! They are read in finite types, ordered structurally over the order on base types. An
//! entailment needs no context, so the table is checked once, row by row.

use tycert_schema::hmx::{self, Entailment, Law, REF};
use tycert_schema::{EntailmentId, Id, Type};

use super::Kernel;
use super::constraints::{Constraint, TRUE, same_constraint};
use crate::kernel::core::rejection::{Result, Violation, count, ensure, row};
use crate::kernel::core::types::{Ty, same};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Subtype(Ty, Ty),
    Holds(Constraint),
}

/// `C ⊩ fact`
pub type Sequent = (Constraint, Fact);

impl Kernel<'_> {
    /// Checks the next row.
    pub(super) fn entailment(&mut self, entailment: &Entailment) -> Result {
        let Entailment { rule, given, goal, premises } = entailment;
        let c = self.constraints.closed(*given)?;
        let fact = match *goal {
            hmx::Goal::Holds(d) => Fact::Holds(self.constraints.closed(d)?),
            hmx::Goal::Subtype(a, b) => {
                Fact::Subtype(self.types.under(0, a)?, self.types.under(0, b)?)
            }
        };
        match fact {
            _ if *rule == Law::Conjunct => self.conjunct(c, fact, premises),
            Fact::Holds(d) => self.holds(rule, c, d, premises),
            Fact::Subtype(a, b) => self.subtype(rule, c, (a, b), premises),
        }?;
        self.proved.push(((c, fact), false));
        Ok(())
    }

    /// ```text
    ///     Cᵢ ⊩ D
    /// ───────────── CONJUNCT
    ///  C₁ ∧ C₂ ⊩ D
    /// ```
    fn conjunct(&mut self, c: Constraint, fact: Fact, premises: &[EntailmentId]) -> Result {
        let [premise] = exactly(premises)?;
        let sequents = self.constraints.as_and(c)?.map(|conjunct| (conjunct, fact));
        ensure(sequents.contains(&self.lemma(premise)?), Violation::WrongEntailment(premise))
    }

    /// ```text
    ///                C ⊩ D₁    C ⊩ D₂          C ⊩ aᵢ ≤ bᵢ for each i               C ⊩ D^τ̄
    /// ─────── SAME  ────────────────── BOTH  ─────────────────────────── EACH  ────────── WITNESS
    ///  C ⊩ C           C ⊩ D₁ ∧ D₂            C ⊩ a₁ ≤ b₁, …, aₙ ≤ bₙ           C ⊩ ∃ᾱ.D
    /// ```
    fn holds(&mut self, law: &Law, c: Constraint, d: Constraint, by: &[EntailmentId]) -> Result {
        match law {
            Law::Same => self.follow(by, c, &[]).and(same_constraint(c, d)),
            Law::Both => self.follow(by, c, &self.constraints.as_and(d)?.map(Fact::Holds)),
            Law::Each => {
                let list = self.constraints.as_list(d)?;
                let facts: Vec<_> = list.iter().map(|&(a, b)| Fact::Subtype(a, b)).collect();
                self.follow(by, c, &facts)
            }
            Law::Witness(types) => {
                let (exists, types) =
                    (self.constraints.as_exists(d)?, self.types.arguments(types)?);
                let instance = self.constraints.open(self.types, exists, &types)?;
                self.follow(by, c, &[Fact::Holds(instance)])
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  a ≤ b is in C                a ≤ b is assumed                           C ⊩ a ≤ m    C ⊩ m ≤ b
    /// ─────────────── HYPOTHESIS  ────────────────── ORDER  ─────────── REFL  ──────────────────────── TRANS
    ///    C ⊩ a ≤ b                     C ⊩ a ≤ b             C ⊩ a ≤ a               C ⊩ a ≤ b
    ///
    ///  C ⊩ a' ≤ a    C ⊩ b ≤ b'          C ⊩ a ≤ a'    C ⊩ a' ≤ a
    /// ══════════════════════════ ARROW  ══════════════════════════ REF
    ///     C ⊩ a → b ≤ a' → b'               C ⊩ a ref ≤ a' ref
    /// ```
    /// INVERSION reads a double bar upwards.
    fn subtype(&mut self, law: &Law, c: Constraint, goal: (Ty, Ty), by: &[EntailmentId]) -> Result {
        let (a, b) = goal;
        let is = |(below, above)| same(below, a).and(same(above, b));
        match *law {
            Law::Hypothesis(n) => {
                self.follow(by, c, &[])?;
                is(nth("inequalities", &self.constraints.as_list(c)?, n)?)
            }
            Law::Order(n) => self.follow(by, c, &[]).and(is(nth("hmx.order", &self.order, n)?)),
            Law::Reflexivity => self.follow(by, c, &[]).and(same(a, b)),
            Law::Transitivity => {
                let [first, _] = exactly(by)?;
                let (_, m) = self.inequality(first, c)?;
                self.follow(by, c, &[Fact::Subtype(a, m), Fact::Subtype(m, b)])
            }
            Law::Arrow => self.follow(by, c, &self.arrows(goal)?.map(|(a, b)| Fact::Subtype(a, b))),
            Law::Ref => self.follow(by, c, &self.refs(goal)?.map(|(a, b)| Fact::Subtype(a, b))),
            Law::Inversion(n) => {
                let [premise] = exactly(by)?;
                let whole = self.inequality(premise, c)?;
                is(nth("premises", &self.refs(whole).or_else(|_| self.arrows(whole))?, n)?)
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// What it takes for one function type to be below another.
    fn arrows(&self, (below, above): (Ty, Ty)) -> Result<[(Ty, Ty); 2]> {
        let ((a, b), (a2, b2)) = (self.types.as_arrow(below)?, self.types.as_arrow(above)?);
        Ok([(a2, a), (b, b2)])
    }

    /// What it takes for one reference type to be below another.
    fn refs(&self, (below, above): (Ty, Ty)) -> Result<[(Ty, Ty); 2]> {
        let contents = |ty: Ty| match self.types.node(ty) {
            Type::Declared(REF, contents) => exactly(contents).map(|[contents]| Ty(contents)),
            _ => Err(Violation::Shape { expected: "a reference type", found: ty.0 }),
        };
        let (a, a2) = (contents(below)?, contents(above)?);
        Ok([(a, a2), (a2, a)])
    }

    /// Relies on a row that has been checked, and returns what it proves.
    fn lemma(&mut self, id: EntailmentId) -> Result<Sequent> {
        let (sequent, _) = *row("hmx.entailments", &self.proved, id)?;
        self.proved[id.index()].1 = true;
        Ok(sequent)
    }

    /// The `a ≤ b` of a row that proves `C ⊩ a ≤ b`.
    fn inequality(&mut self, id: EntailmentId, c: Constraint) -> Result<(Ty, Ty)> {
        match self.lemma(id)? {
            (given, Fact::Subtype(a, b)) if given == c => Ok((a, b)),
            _ => Err(Violation::WrongEntailment(id)),
        }
    }

    /// These rows prove that `C` entails these facts, one each.
    pub(super) fn follow(&mut self, by: &[EntailmentId], c: Constraint, facts: &[Fact]) -> Result {
        count("premises", facts.len(), by.len())?;
        by.iter().zip(facts).try_for_each(|(&id, &fact)| {
            ensure(self.lemma(id)? == (c, fact), Violation::WrongEntailment(id))
        })
    }

    /// `C ⊩ D`, by a row if `D` is not `true`.
    pub(super) fn entails(
        &mut self,
        by: Option<EntailmentId>,
        c: Constraint,
        d: Constraint,
    ) -> Result {
        match by {
            Some(proof) => self.follow(&[proof], c, &[Fact::Holds(d)]),
            None => ensure(d == TRUE, Violation::Unproved),
        }
    }
}

/// The n-th element of a list, from 0.
pub fn nth<T: Copy>(of: &'static str, list: &[T], n: u32) -> Result<T> {
    list.get(n as usize).copied().ok_or(Violation::Dangling(of, n))
}

fn exactly<const N: usize, T: Copy>(list: &[T]) -> Result<[T; N]> {
    let found = list.len();
    list.try_into().map_err(|_| Violation::Count { of: "premises", expected: N, found })
}
