//! The types, kinds and schemes of the result, each stored once, with opening and closing.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tycert_schema::*;

use super::{ConvertError, Result};
use crate::stack::deep;

/// As many as the kernel would read.
const MAX_TYPES: u64 = 1 << 23;

/// The most parts of types, labels and quantifiers that are visited. It stands for a few
/// seconds, and bounds the memory of the kinds.
const MAX_WORK: u64 = 1 << 27;

#[derive(Default)]
pub(super) struct Store {
    types: IndexSet<Type, FxBuildHasher>,
    variables: Vec<Variables>,
    kinds: IndexSet<Kind, FxBuildHasher>,
    schemes: IndexSet<Scheme, FxBuildHasher>,
    work: u64,
}

/// Enough about the variables of a type to skip it when opening or closing.
#[derive(Clone, Copy, Default)]
struct Variables {
    bound: bool,
    highest: Option<TypeAtom>,
}

#[derive(Clone, Copy)]
enum Change<'a> {
    /// Each `Bound(i)` becomes the i-th of these.
    Open(&'a [TypeId]),
    /// This atom and those after it become `Bound(0)`, `Bound(1)`, ….
    Close(u32),
}

/// What a change has made of the types that it has met.
type Changed = FxHashMap<TypeId, TypeId>;

impl Store {
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work as u64;
        if self.work > MAX_WORK {
            Err(ConvertError::Limit("conversion work", MAX_WORK))
        } else {
            Ok(())
        }
    }

    pub fn has_atoms(&self) -> bool {
        self.variables.iter().any(|it| it.highest.is_some())
    }

    pub fn node(&self, ty: TypeId) -> &Type {
        &self.types[ty.index()]
    }

    /// The quantifiers and the body.
    pub fn scheme(&self, scheme: Polytype) -> (&[Option<KindId>], TypeId) {
        match scheme {
            Polytype::Type(ty) => (&[], ty),
            Polytype::Scheme { scheme } => {
                let Scheme { kinds, body } = &self.schemes[scheme.index()];
                (kinds, *body)
            }
        }
    }

    pub fn intern(&mut self, node: Type) -> Result<TypeId> {
        let (index, new) = self.types.insert_full(node);
        if new {
            if index as u64 >= MAX_TYPES {
                return Err(ConvertError::Limit("types", MAX_TYPES));
            }
            let mut own = Variables::default();
            match &self.types[index] {
                Type::Bound(_) => own.bound = true,
                Type::Free(atom) => own.highest = Some(*atom),
                node => {
                    for part in &node.parts() {
                        let Variables { bound, highest } = self.variables[part.index()];
                        own = Variables {
                            bound: own.bound || bound,
                            highest: own.highest.max(highest),
                        };
                    }
                }
            }
            self.variables.push(own);
        }
        Ok(TypeId(index as u32))
    }

    /// The type that is `node` with other parts.
    pub fn rebuild(&mut self, node: &Type, parts: &[TypeId]) -> Result<TypeId> {
        self.spend(1 + parts.len())?;
        let mut parts = parts.iter().copied();
        self.intern(node.map(|old| parts.next().unwrap_or(old)))
    }

    pub fn atoms(&mut self, atoms: &[TypeAtom]) -> Result<List<TypeId>> {
        atoms.iter().map(|&atom| self.intern(Type::Free(atom))).collect()
    }

    pub fn intern_kind(&mut self, kind: Kind) -> Result<KindId> {
        let Constraint { required, allowed, .. } = &kind.constraint;
        self.spend(required.len() + allowed.as_ref().map_or(0, Vec::len) + kind.relation.len())?;
        Ok(KindId(self.kinds.insert_full(kind).0 as u32))
    }

    pub fn intern_scheme(&mut self, scheme: Scheme) -> SchemeId {
        SchemeId(self.schemes.insert_full(scheme).0 as u32)
    }

    /// `τ^τ̄`
    pub fn open(&mut self, ty: TypeId, arguments: &[TypeId]) -> Result<TypeId> {
        self.change(ty, Change::Open(arguments), &mut Changed::default())
    }

    /// `κ̄^τ̄`
    pub fn open_kinds(
        &mut self,
        kinds: &[Option<KindId>],
        arguments: &[TypeId],
    ) -> Result<Quantifiers> {
        self.change_kinds(kinds, Change::Open(arguments))
    }

    /// The kinds of the atoms from `first` on, which are the highest in them, as quantifiers.
    pub fn close_kinds(&mut self, kinds: &[Option<KindId>], first: u32) -> Result<Quantifiers> {
        self.change_kinds(kinds, Change::Close(first))
    }

    fn change_kinds(&mut self, kinds: &[Option<KindId>], change: Change) -> Result<Quantifiers> {
        let mut changed = Changed::default();
        let mut change_kind = |id: KindId| {
            let mut kind = self.kinds[id.index()].clone();
            for (_, ty) in &mut kind.relation {
                *ty = self.change(*ty, change, &mut changed)?;
            }
            self.intern_kind(kind)
        };
        kinds.iter().map(|kind| kind.map(&mut change_kind).transpose()).collect()
    }

    fn change(&mut self, ty: TypeId, change: Change, changed: &mut Changed) -> Result<TypeId> {
        let Variables { bound, highest } = self.variables[ty.index()];
        match (change, self.node(ty).clone()) {
            (Change::Open(_), _) if !bound => Ok(ty),
            (Change::Open(arguments), Type::Bound(index)) => Ok(arguments[index as usize]),
            (Change::Close(first), _) if highest < Some(TypeAtom(first)) => Ok(ty),
            (Change::Close(first), Type::Free(atom)) => self.intern(Type::Bound(atom.0 - first)),
            (_, node) => {
                if let Some(&known) = changed.get(&ty) {
                    return Ok(known);
                }
                let mut parts = node.parts();
                for part in parts.iter_mut() {
                    *part = deep(|| self.change(*part, change, changed))?;
                }
                let image = self.rebuild(&node, &parts)?;
                changed.insert(ty, image);
                Ok(image)
            }
        }
    }

    pub fn finish(self, result: &mut Certificate) {
        result.types = self.types.into_iter().collect();
        result.kinds = self.kinds.into_iter().collect();
        result.schemes = self.schemes.into_iter().collect();
    }
}
