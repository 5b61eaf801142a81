//! What the section of a certificate says, in OCaml's notation.

use rustc_hash::FxHashSet;
use tycert_schema::hmx::{Constraint, Section};
use tycert_schema::{Certificate, Id, Type, TypeAtom};

use crate::show::{self, Notation, Printer};

/// The claims of a certificate, and the constraint under which they hold.
#[derive(Default)]
pub struct HmxStatement {
    /// The order on base types: `int <= float`.
    pub order: Vec<String>,
    /// The name of each item, if it has one, and its scheme; in B(T), each of its types.
    pub claims: Vec<(Option<String>, String)>,
    /// The conjuncts of the roots' constraints that restrict a free variable.
    pub constraint: Vec<String>,
    /// Their solution: `'_weak1 = int`.
    pub solution: Vec<String>,
}

impl HmxStatement {
    /// The statement of a certificate whose rows all exist. Other calculi have an empty one.
    pub fn of(certificate: &Certificate) -> Self {
        Self::with(certificate, &mut Printer::new(certificate, Notation::Ocaml))
    }

    /// The same, with the names that `printer` has for free variables.
    pub(crate) fn with(certificate: &Certificate, printer: &mut Printer) -> Self {
        let Some(section) = &certificate.hmx else { return Self::default() };
        let mut statement = Self::default();
        statement.order.extend(section.order.iter().map(|&p| printer.inequality(p).to_string()));
        for (atom, &value) in (0..).map(TypeAtom).zip(&section.solution) {
            printer.weaken(atom);
            statement.solution.push(format!("{} = {}", printer.atom(atom), printer.ty(value)));
        }
        // An atom that the solution leaves out is weak too, if a claim has it.
        for ty in certificate.types.rows() {
            if let Type::Free(atom) = *ty {
                printer.weaken(atom);
            }
        }

        let (open, mut seen) = (has_atoms(certificate, section), FxHashSet::default());
        for item in &section.items {
            for root in item.roots.iter().map(|&root| &section.steps[root]) {
                let scheme = printer.constrained(root.scheme, None).to_string();
                statement.claims.push((item.name.as_deref().map(show::name), scheme));
                if root.constraint.is_some_and(|c| open[c.index()] && seen.insert(c)) {
                    let conjuncts = printer.conjuncts(root.constraint);
                    statement.constraint.extend(conjuncts.iter().map(ToString::to_string));
                }
            }
        }
        let mut listed = FxHashSet::default();
        statement.constraint.retain(|conjunct| listed.insert(conjunct.clone()));
        statement
    }
}

/// Whether each constraint has a free variable. One that has none and is satisfied says nothing.
fn has_atoms(certificate: &Certificate, section: &Section) -> Vec<bool> {
    let (mut types, mut constraints) = (Vec::<bool>::new(), Vec::<bool>::new());
    for ty in certificate.types.rows() {
        types.push(matches!(ty, Type::Free(_)) || ty.parts().iter().any(|p| types[p.index()]));
    }
    for constraint in section.constraints.rows() {
        constraints.push(match constraint {
            Constraint::All(list) => list.iter().any(|p| types[p.0.index()] || types[p.1.index()]),
            Constraint::And(c, d) => constraints[c.index()] || constraints[d.index()],
            Constraint::Exists(_, d) => constraints[d.index()],
            _ => true,
        });
    }
    constraints
}
