//! Interned types: equal types have one index, so comparing them takes one step.
//!
//! Each type knows its highest atom and its highest index. Freshness and local closure are
//! then comparisons, and opening skips the parts that it cannot change.

use std::collections::HashMap;

use tycert_schema::{Calculus, Certificate, Id, List, Type, TypeAtom, TypeId};

use super::rejection::{Result, Violation, count, ensure, row};

/// The most distinct types. It keeps the kernel's memory near a gigabyte.
const MAX_TYPES: u64 = 1 << 23;

/// The most work that the size of a certificate does not already bound, in labels and
/// quantifiers visited. It stands for a few seconds.
const MAX_WORK: u64 = 1 << 28;

/// The work of visiting one node of a type.
pub const NODE: usize = 4;

/// An interned type. The parts of an interned type are interned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub TypeId);

pub fn same(expected: Ty, found: Ty) -> Result {
    ensure(expected == found, Violation::Mismatch { expected: expected.0, found: found.0 })
}

/// For each sort of variable, a number above all those that occur.
#[derive(Clone, Copy, Default)]
pub struct Ceilings {
    pub atoms: u64,
    pub bound: u64,
    pub universal: u64,
}

impl Ceilings {
    pub fn join(self, other: Self) -> Self {
        Self {
            atoms: self.atoms.max(other.atoms),
            bound: self.bound.max(other.bound),
            universal: self.universal.max(other.universal),
        }
    }

    /// Local closure, under a binder of this many variables.
    pub fn closed_under(self, variables: usize) -> Result {
        ensure(self.bound <= variables as u64 && self.universal == 0, Violation::NotLocallyClosed)
    }
}

/// What an opening replaces: the variables of a scheme, or those of a `Poly`.
#[derive(Clone, Copy)]
enum Opened {
    Bound,
    Universal,
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Type>,
    ceilings: Vec<Ceilings>,
    interned: HashMap<Type, Ty>,
    /// The interned type of each row of the certificate.
    rows: Vec<Ty>,
    /// For each type, the last opening that met it, and what it became there.
    images: Vec<(u64, Ty)>,
    openings: u64,
    /// The stack of `replace`, kept for its allocation.
    pending: Vec<Ty>,
    work: u64,
}

impl Types {
    /// Interns the next row of the certificate's table.
    pub fn read(&mut self, certificate: &Certificate, ty: &Type) -> Result {
        for &part in &ty.parts() {
            self.not_poly(self.row(part)?)?;
        }
        match ty {
            Type::Declared(id, arguments) => {
                let declaration = row("declarations", certificate.declarations.rows(), *id)?;
                count("type arguments", declaration.parameters.len(), arguments.len())?;
            }
            Type::Tuple(parts) => ensure(parts.len() != 1, Violation::TooFew("components"))?,
            Type::Array(_) => {
                ensure(certificate.calculus == Calculus::Ocaml, Violation::WrongCalculus("array"))?;
            }
            Type::Poly(variables, body) => {
                let used = self.ceilings(self.row(*body)?).universal;
                ensure(*variables > 0, Violation::TooFew("quantifiers"))?;
                ensure(used <= u64::from(*variables), Violation::NotLocallyClosed)?;
            }
            _ => {}
        }
        let interned = self.intern(ty.map(|part| self.rows[part.index()].0))?;
        self.rows.push(interned);
        Ok(())
    }

    /// The type with this node, whose parts are interned.
    pub fn intern(&mut self, node: Type) -> Result<Ty> {
        if let Some(&known) = self.interned.get(&node) {
            return Ok(known);
        }
        ensure((self.nodes.len() as u64) < MAX_TYPES, Violation::Limit("types", MAX_TYPES))?;
        let parts = node.parts();
        let of_parts = parts.iter().map(|&part| self.ceilings(Ty(part)));
        let mut ceilings = of_parts.fold(Ceilings::default(), Ceilings::join);
        match node {
            Type::Free(TypeAtom(atom)) => ceilings.atoms = u64::from(atom) + 1,
            Type::Bound(index) => ceilings.bound = u64::from(index) + 1,
            Type::Universal(index) => ceilings.universal = u64::from(index) + 1,
            Type::Poly(..) => ceilings.universal = 0,
            _ => {}
        }
        let ty = Ty(TypeId(self.nodes.len() as u32));
        self.interned.insert(node.clone(), ty);
        self.nodes.push(node);
        self.ceilings.push(ceilings);
        self.images.push((0, ty));
        Ok(ty)
    }

    pub fn node(&self, ty: Ty) -> &Type {
        &self.nodes[ty.0.index()]
    }

    pub fn ceilings(&self, ty: Ty) -> Ceilings {
        self.ceilings[ty.0.index()]
    }

    /// A row of the certificate, which may be open or a `Poly`.
    pub fn row(&self, id: TypeId) -> Result<Ty> {
        row("types", &self.rows, id).copied()
    }

    /// A row of the certificate that is a type under a binder of this many variables.
    pub fn under(&self, variables: usize, id: TypeId) -> Result<Ty> {
        let ty = self.not_poly(self.row(id)?)?;
        self.ceilings(ty).closed_under(variables).map(|()| ty)
    }

    /// Rows of the certificate that are locally closed types.
    pub fn arguments(&self, ids: &[TypeId]) -> Result<List<Ty>> {
        ids.iter().map(|&id| self.under(0, id)).collect()
    }

    pub fn atoms(&mut self, atoms: &[TypeAtom]) -> Result<List<Ty>> {
        atoms.iter().map(|&atom| self.intern(Type::Free(atom))).collect()
    }

    /// The first `variables` bound variables.
    pub fn indices(&mut self, variables: usize) -> Result<List<Ty>> {
        self.spend(NODE * variables)?;
        (0..variables).map(|index| self.intern(Type::Bound(index as u32))).collect()
    }

    pub fn not_poly(&self, ty: Ty) -> Result<Ty> {
        ensure(!matches!(self.node(ty), Type::Poly(..)), Violation::MisplacedPoly).map(|()| ty)
    }

    pub fn as_arrow(&self, ty: Ty) -> Result<(Ty, Ty)> {
        match *self.node(ty) {
            Type::Arrow(from, to) => Ok((Ty(from), Ty(to))),
            _ => Err(Violation::Shape { expected: "a function type", found: ty.0 }),
        }
    }

    /// The number of variables and the body of a method's type, which need not be a `Poly`.
    pub fn as_method(&self, ty: Ty) -> (usize, Ty) {
        match *self.node(ty) {
            Type::Poly(variables, body) => (variables as usize, Ty(body)),
            _ => (0, ty),
        }
    }

    /// `τ^τ̄`: the type with `arguments[i]` for each `Bound(i)`.
    pub fn open(&mut self, ty: Ty, arguments: &[Ty]) -> Result<Ty> {
        self.ceilings(ty).closed_under(arguments.len())?;
        self.replace(Opened::Bound, ty, arguments)
    }

    /// A method's type at these arguments.
    pub fn open_method(&mut self, ty: Ty, arguments: &[Ty]) -> Result<Ty> {
        let (variables, body) = self.as_method(ty);
        count("arguments", variables, arguments.len())?;
        self.replace(Opened::Universal, body, arguments)
    }

    /// Rebuilds the type from the leaves up, each shared part once.
    fn replace(&mut self, opened: Opened, root: Ty, arguments: &[Ty]) -> Result<Ty> {
        self.openings += 1;
        let image = |types: &Self, ty: Ty| types.image(opened, ty, arguments);
        loop {
            let ty = self.pending.last().copied().unwrap_or(root);
            if let Some(done) = image(self, ty) {
                if self.pending.pop().is_none() {
                    return Ok(done);
                }
                continue;
            }
            let (parts, before) = (self.node(ty).parts(), self.pending.len());
            self.spend(NODE * parts.len())?;
            for &part in &parts {
                if image(self, Ty(part)).is_none() {
                    self.pending.push(Ty(part));
                }
            }
            if self.pending.len() == before {
                let node = self.node(ty).map(|part| image(self, Ty(part)).unwrap_or(Ty(part)).0);
                self.images[ty.0.index()] = (self.openings, self.intern(node)?);
            }
        }
    }

    /// What the present opening makes of a type, if that is known yet.
    fn image(&self, opened: Opened, ty: Ty, arguments: &[Ty]) -> Option<Ty> {
        let (ceilings, (opening, image)) = (self.ceilings(ty), self.images[ty.0.index()]);
        match (opened, self.node(ty)) {
            (Opened::Bound, _) if ceilings.bound == 0 => Some(ty),
            (Opened::Universal, _) if ceilings.universal == 0 => Some(ty),
            (_, Type::Bound(index) | Type::Universal(index)) => {
                arguments.get(*index as usize).copied()
            }
            _ => (opening == self.openings).then_some(image),
        }
    }

    pub fn spend(&mut self, work: usize) -> Result {
        self.work += work as u64;
        ensure(self.work <= MAX_WORK, Violation::Limit("kernel work", MAX_WORK))
    }

    pub fn into_table(self) -> Vec<Type> {
        self.nodes
    }
}
