//! The rules of B(T) for variables and primitives (Pottier, Fig. 1).
//!
//! A polytype is the upward closure of a finite set of types, or of the instances of an
//! assumed scheme. These rules pick a member of the set, and B-SUB gives the rest. A source
//! program has no locations, so there is no memory environment, and no B-LOC.

use tycert_schema::hmx::Rule;
use tycert_schema::{Id, Term, TypeId};

use super::Kernel;
use super::constraints::{Scheme, TRUE};
use super::entailment::nth;
use super::rules::Goal;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::types::Ty;

impl Kernel<'_> {
    /// `Γ ⊨ e : t` has no constraint, no scheme and no type variable.
    pub(super) fn ground_judgement(&self, goal: &Goal) -> Result {
        ensure(goal.constraint == TRUE, Violation::WrongSystem)?;
        self.ground(goal.scheme.as_type()?).map(drop)
    }

    pub(super) fn ground(&self, ty: Ty) -> Result<Ty> {
        let variable = Violation::Shape { expected: "a type with no variable", found: ty.0 };
        ensure(self.types.ceilings(ty).atoms == 0, variable).map(|()| ty)
    }

    pub(super) fn ground_step(&mut self, goal: &Goal, rule: &Rule, term: &Term) -> Result {
        match (rule, term) {
            (Rule::Member(n), variable) => self.member(goal, variable, *n),
            (Rule::Instance(arguments), &Term::Primitive(primitive)) => {
                let scheme = self.primitive(primitive)?;
                self.instance(goal, scheme, arguments)
            }
            (Rule::Instance(arguments), Term::Free(x))
                if x.index() < self.certificate.assumptions.len() =>
            {
                self.instance(goal, nth("schemes", self.lookup(term)?, 0)?, arguments)
            }
            (Rule::Const | Rule::Instance(_), _) => Err(Violation::WrongRule),
            _ => Err(Violation::WrongSystem),
        }
    }

    /// ```text
    ///  t ∈ Γ(x)
    /// ─────────── B-VAR
    ///  Γ ⊨ x : t
    /// ```
    fn member(&self, goal: &Goal, x: &Term, n: u32) -> Result {
        goal.axiom(nth("instances", self.lookup(x)?, n)?)
    }

    /// ```text
    /// ─────────────────────── B-REF  ────────────────────────── B-ASSIGN  ─────────────────── B-DEREF
    ///  Γ ⊨ ref : t → t ref            Γ ⊨ := : t ref → t → t               Γ ⊨ ! : t ref → t
    /// ```
    /// And B-VAR for an assumption.
    fn instance(&mut self, goal: &Goal, scheme: Scheme, arguments: &[TypeId]) -> Result {
        count("arguments", scheme.variables, arguments.len())?;
        let arguments = self.types.arguments(arguments)?;
        let instance = self.types.open(scheme.body, &arguments)?;
        goal.axiom(Scheme::plain(self.types, 0, instance))
    }
}
