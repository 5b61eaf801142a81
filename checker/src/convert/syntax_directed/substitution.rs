//! The substitution `S`, from the types of the original to those of the result.
//!
//! It is a stack of bindings, whose atoms increase since each binder avoids those around
//! it. The image of a type depends only on the bindings up to its highest atom, so it is
//! remembered for as long as they stand. A detour thus costs only the types that mention it.

use tycert_schema::*;

use super::Result;
use super::store::Store;
use crate::stack::deep;

/// Names one binding among all that are ever made, and so the stack up to it.
type Stamp = u64;

/// The stamp of the empty stack. No image has a lower one.
const EMPTY: Stamp = 1;

struct Binding {
    atom: TypeAtom,
    image: TypeId,
    stamp: Stamp,
}

/// What is known of a row of the original.
#[derive(Clone, Copy, Default)]
struct Row<I> {
    highest: Option<TypeAtom>,
    stamp: Stamp,
    image: I,
}

impl<I: Default> Row<I> {
    fn with_atoms(atoms: impl Iterator<Item = Option<TypeAtom>>) -> Self {
        Self { highest: atoms.max().flatten(), ..Self::default() }
    }
}

pub(super) struct Substitution<'c> {
    original: &'c Certificate,
    pub store: Store,
    /// Every atom of the original, in order. Where nothing binds one, it becomes its
    /// position here, which leaves the numbers above these to the result's binders.
    atoms: Vec<TypeAtom>,
    bindings: Vec<Binding>,
    last_stamp: Stamp,
    types: Vec<Row<TypeId>>,
    kinds: Vec<Row<KindId>>,
    schemes: Vec<Row<SchemeId>>,
}

impl<'c> Substitution<'c> {
    pub fn new(original: &'c Certificate) -> Self {
        let mut atoms: Vec<TypeAtom> = original.kinding.iter().map(|&(atom, _)| atom).collect();
        let mut types: Vec<Row<TypeId>> = Vec::with_capacity(original.types.len());
        for ty in original.types.rows() {
            let own = if let Type::Free(atom) = *ty { Some(atom) } else { None };
            atoms.extend(own);
            let parts = ty.parts();
            let of_parts = parts.iter().map(|part| types[part.index()].highest);
            types.push(Row::with_atoms(of_parts.chain([own])));
        }
        atoms.sort_unstable();
        atoms.dedup();

        let of_type = |ty: TypeId| types[ty.index()].highest;
        let kind = |kind: &Kind| Row::with_atoms(kind.relation.iter().map(|&(_, ty)| of_type(ty)));
        let kinds: Vec<Row<KindId>> = original.kinds.rows().iter().map(kind).collect();
        let scheme = |scheme: &Scheme| {
            let of_kinds = scheme.kinds.iter().flatten().map(|kind| kinds[kind.index()].highest);
            Row::with_atoms(of_kinds.chain([of_type(scheme.body)]))
        };
        let schemes = original.schemes.rows().iter().map(scheme).collect();
        let (store, bindings) = (Store::default(), Vec::new());
        Self { original, store, atoms, bindings, last_stamp: EMPTY, types, kinds, schemes }
    }

    /// A number above the image of every atom that nothing binds.
    pub fn free_atoms(&self) -> u32 {
        self.atoms.len() as u32
    }

    pub fn bind(&mut self, atoms: &[TypeAtom], images: &[TypeId]) {
        for (&atom, &image) in atoms.iter().zip(images) {
            self.last_stamp += 1;
            self.bindings.push(Binding { atom, image, stamp: self.last_stamp });
        }
    }

    /// How many atoms are bound.
    pub fn depth(&self) -> usize {
        self.bindings.len()
    }

    pub fn unbind(&mut self, atoms: usize) {
        self.bindings.truncate(self.bindings.len() - atoms);
    }

    /// The last binding whose atom is not above this one.
    fn up_to(&self, atom: TypeAtom) -> Option<&Binding> {
        self.bindings[..self.bindings.partition_point(|binding| binding.atom <= atom)].last()
    }

    /// The stamp under which a row's image must have been made to be right now.
    fn stamp<I>(&self, row: &Row<I>) -> Stamp {
        row.highest.and_then(|atom| self.up_to(atom)).map_or(EMPTY, |binding| binding.stamp)
    }

    fn atom(&mut self, atom: TypeAtom) -> Result<TypeId> {
        if let Some(binding) = self.up_to(atom).filter(|binding| binding.atom == atom) {
            return Ok(binding.image);
        }
        let position = self.atoms.partition_point(|&other| other < atom);
        self.store.intern(Type::Free(TypeAtom(position as u32)))
    }

    /// The image of an atom that is only renamed.
    pub fn renamed(&mut self, atom: TypeAtom) -> Result<TypeAtom> {
        let image = self.atom(atom)?;
        match *self.store.node(image) {
            Type::Free(atom) => Ok(atom),
            _ => unreachable!("only the atoms of GEN and INST stand for other types"),
        }
    }

    pub fn ty(&mut self, id: TypeId) -> Result<TypeId> {
        let row = self.types[id.index()];
        let stamp = self.stamp(&row);
        if row.stamp == stamp {
            return Ok(row.image);
        }
        let image = match &self.original.types[id] {
            Type::Free(atom) => self.atom(*atom)?,
            node => {
                let parts = deep(|| self.types(&node.parts()))?;
                self.store.rebuild(node, &parts)?
            }
        };
        self.types[id.index()] = Row { stamp, image, ..row };
        Ok(image)
    }

    pub fn types(&mut self, ids: &[TypeId]) -> Result<List<TypeId>> {
        ids.iter().map(|&id| self.ty(id)).collect()
    }

    pub fn kind(&mut self, id: KindId) -> Result<KindId> {
        let row = self.kinds[id.index()];
        let stamp = self.stamp(&row);
        if row.stamp == stamp {
            return Ok(row.image);
        }
        let mut kind = self.original.kinds[id].clone();
        for (_, ty) in &mut kind.relation {
            *ty = self.ty(*ty)?;
        }
        let image = self.store.intern_kind(kind)?;
        self.kinds[id.index()] = Row { stamp, image, ..row };
        Ok(image)
    }

    pub fn quantifiers(&mut self, kinds: &[Option<KindId>]) -> Result<Quantifiers> {
        self.store.spend(kinds.len())?;
        kinds.iter().map(|kind| kind.map(|id| self.kind(id)).transpose()).collect()
    }

    pub fn polytype(&mut self, polytype: Polytype) -> Result<Polytype> {
        let id = match polytype {
            Polytype::Type(ty) => return self.ty(ty).map(Polytype::from),
            Polytype::Scheme { scheme } => scheme,
        };
        let row = self.schemes[id.index()];
        let stamp = self.stamp(&row);
        if row.stamp != stamp {
            let Scheme { kinds, body } = &self.original.schemes[id];
            let scheme = Scheme { kinds: self.quantifiers(kinds)?, body: self.ty(*body)? };
            self.schemes[id.index()] =
                Row { stamp, image: self.store.intern_scheme(scheme), ..row };
        }
        Ok(self.schemes[id.index()].image.into())
    }

    /// `S(τ)^τ̄`, for the scheme `κ̄ ▷ τ` of the original and arguments of the result.
    pub fn instance(&mut self, scheme: Polytype, arguments: &[TypeId]) -> Result<TypeId> {
        let scheme = self.polytype(scheme)?;
        self.store.open(self.store.scheme(scheme).1, arguments)
    }
}
