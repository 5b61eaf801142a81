//! Interned types: equal types have one index, so comparing them takes one step.
//!
//! Each type knows its highest atom and its highest index. Freshness and local closure are
//! then comparisons, and opening skips the parts that it cannot change.

use std::ops::Range;

use tycert_schema::*;

use super::hash::Map;
use super::rejection::{Result, Violation, count, ensure, only_in, row};

/// The most distinct types. It keeps the kernel's memory near a gigabyte.
const MAX_TYPES: u64 = 1 << 23;

/// The most work that the size of a certificate does not already bound, in labels and
/// quantifiers compared. It stands for a few seconds.
const MAX_WORK: u64 = 1 << 28;

/// The most openings whose numbers are kept. Past it, the kernel is only slower.
const MAX_NUMBERS: usize = 1 << 16;

/// The work of visiting or storing one part of a type.
pub const NODE: usize = 4;

/// An interned type. The parts of an interned type are interned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub TypeId);

impl From<Base> for Ty {
    /// The base types are interned first, in the order of their declaration.
    fn from(base: Base) -> Self {
        Self(TypeId(base as u32))
    }
}

#[inline]
pub fn same(expected: Ty, found: Ty) -> Result {
    ensure(expected == found, Violation::Mismatch { expected: expected.0, found: found.0 })
}

/// The scopes in which something may be mentioned, by their numbers in preorder: those within
/// the scopes of all its names. Without modules there is one scope, whose number is 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Region {
    pub first: u32,
    pub last: u32,
}

impl Default for Region {
    fn default() -> Self {
        Self { first: 0, last: u32::MAX }
    }
}

impl Region {
    pub fn has(self, scope: u32) -> bool {
        self.first <= scope && scope <= self.last
    }

    fn meet(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
    }
}

/// For each sort of variable, a number above all those that occur; and where the names are known.
#[derive(Clone, Copy, Default)]
pub struct Ceilings {
    pub atoms: u64,
    pub bound: u64,
    pub universal: u64,
    pub region: Region,
}

impl Ceilings {
    pub fn join(self, other: Self) -> Self {
        Self {
            atoms: self.atoms.max(other.atoms),
            bound: self.bound.max(other.bound),
            universal: self.universal.max(other.universal),
            region: self.region.meet(other.region),
        }
    }

    /// Local closure, under a binder of this many variables.
    pub fn closed_under(self, variables: usize) -> Result {
        ensure(self.bound <= variables as u64 && self.universal == 0, Violation::NotLocallyClosed)
    }
}

struct Entry {
    node: Type,
    ceilings: Ceilings,
    /// The number of the last opening that met the type, and what it became there.
    image: (u64, Ty),
}

#[derive(Default)]
pub struct Types {
    entries: Vec<Entry>,
    interned: Map<Type, Ty>,
    /// The interned type of each row of the certificate.
    rows: Vec<Ty>,
    /// Those of each declaration: a name stands for all that its definition mentions.
    pub names: Vec<Ceilings>,
    openings: u64,
    /// The number of each opening of `Bound` variables at a few arguments. It is used again for
    /// the same ones, so that the images that it left still count.
    numbers: Map<List<Ty>, u64>,
    /// The stack of `replace`, kept for its allocation.
    pending: Vec<Ty>,
    pub work: u64,
}

impl Types {
    /// Interns the next row of the certificate's table.
    pub fn read(&mut self, c: &Certificate, ty: &Type) -> Result {
        for &part in &ty.parts() {
            self.not_poly(self.row(part)?)?;
        }
        match *ty {
            Type::Declared(id, ref arguments) => {
                let declaration = row("declarations", c.declarations.rows(), id)?;
                count("type arguments", declaration.parameters.len(), arguments.len())?;
            }
            Type::Tuple(ref parts) => ensure(parts.len() != 1, Violation::TooFew("components"))?,
            Type::Labelled(parameter, ..) => _ = row("labels", c.labels.rows(), parameter.label)?,
            Type::Array(_) => only_in(c, Calculus::Ocaml, "array")?,
            Type::Poly(variables, body) => {
                let used = self.ceilings(self.row(body)?).universal;
                ensure(variables > 0, Violation::TooFew("quantifiers"))?;
                ensure(used <= u64::from(variables), Violation::NotLocallyClosed)?;
            }
            _ => {}
        }
        self.intern(ty.map(|part| self.rows[part.index()].0)).map(|ty| self.rows.push(ty))
    }

    /// Must come first: it gives each base type the index that `Ty::from` expects.
    pub fn intern_bases(&mut self) -> Result {
        use Base::*;
        let bases = [Unit, Bool, Int, Int32, Int64, Nativeint, Float, Char, String, Bytes, Exn];
        bases.into_iter().try_for_each(|base| same(base.into(), self.intern(Type::Base(base))?))
    }

    /// The type with this node, whose parts are interned.
    pub fn intern(&mut self, node: Type) -> Result<Ty> {
        if let Some(&known) = self.interned.get(&node) {
            return Ok(known);
        }
        ensure((self.entries.len() as u64) < MAX_TYPES, Violation::Limit("types", MAX_TYPES))?;
        let mut ceilings = self.ceilings_of(node.parts().iter().copied().map(Ty));
        match node {
            Type::Free(TypeAtom(atom)) => ceilings.atoms = u64::from(atom) + 1,
            Type::Bound(index) => ceilings.bound = u64::from(index) + 1,
            Type::Universal(index) => ceilings.universal = u64::from(index) + 1,
            Type::Poly(..) => ceilings.universal = 0,
            Type::Declared(id, _) => {
                ceilings = ceilings.join(self.names.get(id.index()).copied().unwrap_or_default());
            }
            _ => {}
        }
        let ty = Ty(TypeId(self.entries.len() as u32));
        self.interned.insert(node.clone(), ty);
        self.entries.push(Entry { node, ceilings, image: (0, ty) });
        Ok(ty)
    }

    pub fn tuple(&mut self, parts: &[Ty]) -> Result<Ty> {
        self.intern(Type::Tuple(parts.iter().map(|part| part.0).collect()))
    }

    pub fn declared(&mut self, id: DeclarationId, arguments: &[Ty]) -> Result<Ty> {
        self.intern(Type::Declared(id, arguments.iter().map(|argument| argument.0).collect()))
    }

    pub fn atoms(&mut self, atoms: &[TypeAtom]) -> Result<List<Ty>> {
        atoms.iter().map(|&atom| self.intern(Type::Free(atom))).collect()
    }

    /// `Bound(0)`, …, `Bound(n − 1)`
    pub fn variables(&mut self, n: usize) -> Result<List<Ty>> {
        (0..n).map(|index| self.intern(Type::Bound(index as u32))).collect()
    }

    /// `a → b`, with a label if the parameter has one.
    pub fn arrow(&mut self, parameter: Option<Parameter>, a: Ty, b: Ty) -> Result<Ty> {
        self.intern(parameter.map_or(Type::Arrow(a.0, b.0), |it| Type::Labelled(it, a.0, b.0)))
    }

    pub fn node(&self, ty: Ty) -> &Type {
        &self.entries[ty.0.index()].node
    }

    pub fn ceilings(&self, ty: Ty) -> Ceilings {
        self.entries[ty.0.index()].ceilings
    }

    pub fn ceilings_of(&self, types: impl Iterator<Item = Ty>) -> Ceilings {
        types.map(|ty| self.ceilings(ty)).fold(Ceilings::default(), Ceilings::join)
    }

    /// A row of the certificate, which may be open or a `Poly`.
    #[inline(always)]
    pub fn row(&self, id: TypeId) -> Result<Ty> {
        row("types", &self.rows, id).copied()
    }

    /// A row of the certificate that is a type under a binder of this many variables.
    #[inline(always)]
    pub fn under(&self, variables: usize, id: TypeId) -> Result<Ty> {
        let ty = self.not_poly(self.row(id)?)?;
        self.ceilings(ty).closed_under(variables).map(|()| ty)
    }

    /// A row of the certificate that is locally closed, and may be a `Poly`.
    #[inline(always)]
    pub fn stated(&self, id: TypeId) -> Result<Ty> {
        let ty = self.row(id)?;
        self.ceilings(ty).closed_under(0).map(|()| ty)
    }

    /// Rows of the certificate that are locally closed types.
    #[inline(always)]
    pub fn arguments(&self, ids: &[TypeId]) -> Result<List<Ty>> {
        ids.iter().try_for_each(|&id| self.under(0, id).map(drop))?;
        Ok(ids.iter().map(|id| self.rows[id.index()]).collect())
    }

    #[inline(always)]
    pub fn not_poly(&self, ty: Ty) -> Result<Ty> {
        ensure(!matches!(self.node(ty), Type::Poly(..)), Violation::MisplacedPoly).map(|()| ty)
    }

    /// The parts of two types, side by side, if they have the same head.
    pub fn zip(&mut self, a: Ty, b: Ty) -> Result<Option<Vec<(Ty, Ty)>>> {
        let [left, right] = [a, b].map(|ty| self.node(ty).parts());
        self.spend(left.len().max(right.len()))?;
        let [a, b] = [a, b].map(|ty| self.node(ty).map(|_| TypeId::default()));
        Ok((a == b).then(|| left.iter().zip(&right).map(|(&a, &b)| (Ty(a), Ty(b))).collect()))
    }

    /// None of these types may mention an atom of the range, even through a name.
    pub fn avoid(&mut self, atoms: Range<u64>, mut pending: Vec<Ty>) -> Result {
        let mut seen = Map::default();
        while let Some(ty) = pending.pop().filter(|_| !atoms.is_empty()) {
            if self.ceilings(ty).atoms <= atoms.start || seen.insert(ty, ()).is_some() {
                continue;
            }
            let apart = match *self.node(ty) {
                Type::Free(TypeAtom(atom)) => !atoms.contains(&atom.into()),
                Type::Declared(id, _) => self.names[id.index()].atoms <= atoms.start,
                _ => true,
            };
            ensure(apart, Violation::Generalised(ty.0))?;
            let parts = self.node(ty).parts();
            self.spend(NODE * parts.len())?;
            pending.extend(parts.iter().copied().map(Ty));
        }
        Ok(())
    }

    pub fn as_arrow(&self, ty: Ty) -> Result<(Ty, Ty)> {
        match *self.node(ty) {
            Type::Arrow(from, to) => Ok((Ty(from), Ty(to))),
            _ => Err(Violation::Shape { expected: "a function type", found: ty.0 }),
        }
    }

    /// `τ^τ̄`: the type with `arguments[i]` for each `Bound(i)`.
    #[inline]
    pub fn open(&mut self, ty: Ty, arguments: &[Ty]) -> Result<Ty> {
        match (self.ceilings(ty).bound, self.node(ty)) {
            // An optimisation: these are the most common by far.
            (0, _) => Ok(ty),
            (_, &Type::Bound(n)) if (n as usize) < arguments.len() => Ok(arguments[n as usize]),
            _ => {
                let mut opening = self.next_opening();
                if arguments.len() <= 3 && self.numbers.len() < MAX_NUMBERS {
                    opening = *self.numbers.entry(arguments.into()).or_insert(opening);
                }
                self.replace(|ceilings| ceilings.bound, opening, ty, arguments)
            }
        }
    }

    /// A method's type at these arguments: one for each `Universal` if it is a `Poly`.
    pub fn open_method(&mut self, ty: Ty, arguments: &[Ty]) -> Result<Ty> {
        let (variables, body) = match *self.node(ty) {
            Type::Poly(variables, body) => (variables as usize, Ty(body)),
            _ => (0, ty),
        };
        count("arguments", variables, arguments.len())?;
        let opening = self.next_opening();
        self.replace(|ceilings| ceilings.universal, opening, body, arguments)
    }

    fn next_opening(&mut self) -> u64 {
        self.openings += 1;
        self.openings
    }

    /// Replaces the variables of one sort, from the leaves up and each shared part once.
    fn replace(
        &mut self,
        sort: impl Fn(Ceilings) -> u64,
        opening: u64,
        root: Ty,
        arguments: &[Ty],
    ) -> Result<Ty> {
        ensure(sort(self.ceilings(root)) <= arguments.len() as u64, Violation::NotLocallyClosed)?;
        let image = |entries: &[Entry], ty: TypeId| match &entries[ty.index()] {
            entry if sort(entry.ceilings) == 0 => Some(Ty(ty)),
            Entry { node: Type::Bound(n) | Type::Universal(n), .. } => Some(arguments[*n as usize]),
            entry => (entry.image.0 == opening).then_some(entry.image.1),
        };
        loop {
            let Ty(ty) = self.pending.last().copied().unwrap_or(root);
            if let Some(done) = image(&self.entries, ty) {
                match self.pending.pop() {
                    Some(_) => continue,
                    None => return Ok(done),
                }
            }
            let (waiting, mut parts) = (self.pending.len(), 0);
            let node = self.entries[ty.index()].node.map(|part| {
                let known = image(&self.entries, part);
                self.pending.extend(known.is_none().then_some(Ty(part)));
                parts += 1;
                known.map_or(part, |known| known.0)
            });
            self.spend(NODE * parts)?;
            if self.pending.len() == waiting {
                self.entries[ty.index()].image = (opening, self.intern(node)?);
            }
        }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result {
        self.work += work as u64;
        ensure(self.work <= MAX_WORK, Violation::Limit("kernel work", MAX_WORK))
    }

    pub fn into_table(self) -> Vec<Type> {
        self.entries.into_iter().map(|entry| entry.node).collect()
    }
}
