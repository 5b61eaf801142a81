//! Interned constraints, and constrained schemes.
//!
//! Constraints are built up to the laws `C ∧ true = true ∧ C = C`, `∃ᾱ.true = true` and
//! `∃∅.C = C`, so comparing two takes one step. A quantifier stands over a list of
//! inequalities, never over another quantifier, so opening meets no binder.

use std::collections::HashMap;
use std::rc::Rc;

use tycert_schema::{ConstraintId, hmx};

use crate::kernel::core::rejection::{Result, Violation, count, ensure, row};
use crate::kernel::core::types::{Ceilings, NODE, Ty, Types};

/// An interned constraint.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constraint(usize);

pub const TRUE: Constraint = Constraint(0);

/// `τ₁ ≤ τ₁' ∧ … ∧ τₙ ≤ τₙ'`
type Inequalities = Rc<[(Ty, Ty)]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    List(Inequalities),
    And(Constraint, Constraint),
    Exists(usize, Constraint),
}

/// `∀ᾱ[D].τ`, locally closed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Scheme {
    pub variables: usize,
    pub constraint: Constraint,
    pub body: Ty,
    /// A number above its atoms.
    pub atoms: u64,
}

impl Scheme {
    /// `∀ᾱ[true].τ`
    pub fn plain(types: &Types, variables: usize, body: Ty) -> Self {
        Self { variables, constraint: TRUE, body, atoms: types.ceilings(body).atoms }
    }

    pub fn as_type(self) -> Result<Ty> {
        ensure(self.variables == 0 && self.constraint == TRUE, Violation::NotAType)?;
        Ok(self.body)
    }
}

pub struct Constraints {
    nodes: Vec<(Node, Ceilings)>,
    interned: HashMap<Node, Constraint>,
    /// The interned constraint of each row of the certificate.
    rows: Vec<Constraint>,
}

impl Default for Constraints {
    fn default() -> Self {
        let truth = Node::List(Rc::new([]));
        let interned = HashMap::from([(truth.clone(), TRUE)]);
        Self { nodes: vec![(truth, Ceilings::default())], interned, rows: Vec::new() }
    }
}

impl Constraints {
    /// Interns the next row of the certificate's table.
    pub fn read(&mut self, types: &Types, constraint: &hmx::Constraint) -> Result {
        let interned = match *constraint {
            hmx::Constraint::All(ref list) => {
                let list = list.iter().map(|pair| Ok((types.row(pair.0)?, types.row(pair.1)?)));
                self.list(types, list.collect::<Result<_>>()?)
            }
            hmx::Constraint::And(c, d) => self.and(self.closed(Some(c))?, self.closed(Some(d))?),
            hmx::Constraint::Exists(variables, d) => {
                self.exists(variables as usize, self.list_under(variables as usize, Some(d))?)
            }
            _ => return Err(Violation::WrongCalculus("constraint")),
        };
        self.rows.push(interned);
        Ok(())
    }

    /// A row of the certificate that is a constraint under a binder of this many variables.
    fn under(&self, variables: usize, id: Option<ConstraintId>) -> Result<Constraint> {
        let c = id.map_or(Ok(TRUE), |id| row("hmx.constraints", &self.rows, id).copied())?;
        self.ceilings(c).closed_under(variables).map(|()| c)
    }

    fn list_under(&self, variables: usize, id: Option<ConstraintId>) -> Result<Constraint> {
        let list = self.under(variables, id)?;
        self.as_list(list).map(|_| list)
    }

    pub fn closed(&self, id: Option<ConstraintId>) -> Result<Constraint> {
        self.under(0, id)
    }

    pub fn scheme(&self, types: &Types, scheme: hmx::Scheme) -> Result<Scheme> {
        let variables = scheme.variables as usize;
        let constraint = self.list_under(variables, scheme.constraint)?;
        let body = types.under(variables, scheme.body)?;
        let atoms = self.ceilings(constraint).join(types.ceilings(body)).atoms;
        Ok(Scheme { variables, constraint, body, atoms })
    }

    pub fn list(&mut self, types: &Types, list: Vec<(Ty, Ty)>) -> Constraint {
        let sides = list.iter().flat_map(|&(a, b)| [types.ceilings(a), types.ceilings(b)]);
        let ceilings = sides.fold(Ceilings::default(), Ceilings::join);
        self.intern(Node::List(list.into()), ceilings)
    }

    pub fn and(&mut self, c: Constraint, d: Constraint) -> Constraint {
        match (c, d) {
            (TRUE, other) | (other, TRUE) => other,
            _ => self.intern(Node::And(c, d), self.ceilings(c).join(self.ceilings(d))),
        }
    }

    /// `∃ᾱ.D`, for a list that is locally closed under `ᾱ`.
    pub fn exists(&mut self, variables: usize, d: Constraint) -> Constraint {
        if variables == 0 || d == TRUE {
            return d;
        }
        self.intern(Node::Exists(variables, d), Ceilings { bound: 0, ..self.ceilings(d) })
    }

    fn intern(&mut self, node: Node, ceilings: Ceilings) -> Constraint {
        *self.interned.entry(node.clone()).or_insert_with(|| {
            self.nodes.push((node, ceilings));
            Constraint(self.nodes.len() - 1)
        })
    }

    /// `D^τ̄`, for a list under a binder of this many variables.
    pub fn open(
        &mut self,
        types: &mut Types,
        (variables, d): (usize, Constraint),
        arguments: &[Ty],
    ) -> Result<Constraint> {
        count("arguments", variables, arguments.len())?;
        let mut opened = Vec::new();
        for &(a, b) in self.as_list(d)?.iter() {
            types.spend(2 * NODE)?;
            opened.push((types.open(a, arguments)?, types.open(b, arguments)?));
        }
        Ok(self.list(types, opened))
    }

    pub fn ceilings(&self, c: Constraint) -> Ceilings {
        self.nodes[c.0].1
    }

    pub fn as_list(&self, c: Constraint) -> Result<Inequalities> {
        match &self.nodes[c.0].0 {
            Node::List(list) => Ok(list.clone()),
            _ => Err(Violation::ConstraintShape("a list of inequalities")),
        }
    }

    pub fn as_and(&self, c: Constraint) -> Result<[Constraint; 2]> {
        match self.nodes[c.0].0 {
            Node::And(left, right) => Ok([left, right]),
            _ => Err(Violation::ConstraintShape("a conjunction")),
        }
    }

    pub fn as_exists(&self, c: Constraint) -> Result<(usize, Constraint)> {
        match self.nodes[c.0].0 {
            Node::Exists(variables, d) => Ok((variables, d)),
            _ => Err(Violation::ConstraintShape("an existential constraint")),
        }
    }
}

pub fn same_constraint(expected: Constraint, found: Constraint) -> Result {
    ensure(expected == found, Violation::WrongConstraint)
}

pub fn same_scheme(expected: Scheme, found: Scheme) -> Result {
    ensure(expected == found, Violation::WrongScheme)
}
