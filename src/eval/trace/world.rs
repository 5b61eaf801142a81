//! What the derivations of a trace refer to: types, kinds, declarations, assumptions and the store.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tycert_checker::constants;
use tycert_schema::*;

use super::derivation::{self, Tree, node};
use crate::eval::library::Library;
use crate::eval::runtime::{Abort, Halt, Result};
use crate::stack::deep;

/// The most nodes that one step may make, and so the most that one certificate has.
const MAX_NODES: usize = 500_000;

/// An assumption, or a location with its type in the store typing.
#[derive(Clone)]
pub(super) struct Global {
    pub name: Name,
    pub origin: Origin,
    pub variables: Vec<TypeAtom>,
    pub ty: TypeId,
}

pub(super) struct World {
    pub library: &'static Library,
    /// Its labels, declarations, exceptions and kinds, with rows of `types` in them.
    pub tables: Certificate,
    pub types: IndexSet<Type, FxBuildHasher>,
    /// The kind of each atom.
    pub kinds: Table<TypeAtom, Option<Kind>>,
    pub globals: Vec<Global>,
    /// The record or array that each location holds.
    pub store: FxHashMap<usize, Tree>,
    /// The atoms that the store mentions, which no Kind GC binds any more.
    pub stored: FxHashSet<TypeAtom>,
    /// Atoms that have lost their binder. The innermost claim takes them as garbage.
    pub loose: Vec<TypeAtom>,
    /// How many nodes the present step has made.
    pub made: usize,
}

/// The atoms of some derivations, and those that they bind.
#[derive(Default)]
pub(super) struct Atoms {
    pub all: IndexSet<TypeAtom, FxBuildHasher>,
    pub bound: FxHashSet<TypeAtom>,
    pub globals: IndexSet<usize, FxBuildHasher>,
    seen: FxHashSet<TypeId>,
}

impl World {
    pub fn new(calculus: Calculus, library: &'static Library) -> Self {
        let (types, kinds, globals, store, stored, loose) = Default::default();
        Self {
            library,
            tables: Certificate::new(System::DmPrime, calculus),
            types,
            kinds,
            globals,
            store,
            stored,
            loose,
            made: 0,
        }
    }

    pub fn intern(&mut self, ty: Type) -> TypeId {
        TypeId(self.types.insert_full(ty).0 as u32)
    }

    pub fn shape(&self, ty: TypeId) -> &Type {
        &self.types[ty.index()]
    }

    pub fn base(&mut self, base: Base) -> TypeId {
        self.intern(Type::Base(base))
    }

    pub fn as_arrow(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        if let Type::Arrow(from, to) = *self.shape(ty) { Some((from, to)) } else { None }
    }

    /// Counts a node against the limit.
    pub fn count(&mut self) -> Result<()> {
        self.made += 1;
        if self.made <= MAX_NODES {
            return Ok(());
        }
        Err(Abort::Halt(Halt::Declined(format!(
            "a step of the trace is past the limit of {MAX_NODES} nodes"
        ))))
    }

    pub fn literal(&mut self, literal: Literal) -> Tree {
        let base = constants::of_literal(&literal).expect("the kernel knows each literal");
        node(derivation::Term::Literal(literal), self.base(base))
    }

    /// A built-in form at the instance of its scheme that its operands fix. A variable that they
    /// leave open, as in `raise`, is `otherwise`.
    pub fn form(&mut self, form: Form, operands: Vec<Tree>, otherwise: TypeId) -> Tree {
        let scheme = constants::of_form(&form, operands.len()).expect("a built-in form");
        let mut at = vec![otherwise; scheme.variables];
        let types = operands.iter().map(|operand| operand.ty);
        let mut pending: Vec<_> = scheme.operands.iter().copied().zip(types).collect();
        while let Some((general, special)) = pending.pop() {
            match &scheme.types[general.index()] {
                Type::Bound(n) => at[*n as usize] = special,
                shape => pending.extend(
                    shape.parts().to_vec().into_iter().zip(self.shape(special).parts().to_vec()),
                ),
            }
        }
        let ty = self.instance(&scheme.types, scheme.result, &at);
        node(derivation::Term::Form(form, at, operands), ty)
    }

    fn instance(&mut self, types: &[Type], ty: TypeId, at: &[TypeId]) -> TypeId {
        match types[ty.index()].map(|part| self.instance(types, part, at)) {
            Type::Bound(n) => at[n as usize],
            shape => self.intern(shape),
        }
    }

    pub fn tuple(&mut self, parts: Vec<Tree>) -> Tree {
        let unit = self.base(Base::Unit);
        self.form(Form::Tuple(parts.len() as u32), parts, unit)
    }

    pub fn sequence(&mut self, first: Tree, second: Tree) -> Tree {
        let ty = second.ty;
        self.form(Form::Sequence, vec![first, second], ty)
    }

    pub fn raise(&mut self, exception: Tree, ty: TypeId) -> Tree {
        self.form(Form::Raise, vec![exception], ty)
    }

    /// `raise` of an exception of the standard library.
    pub fn raise_standard(&mut self, name: &str, arguments: Vec<Tree>, ty: TypeId) -> Tree {
        let exception = self.standard(name, arguments);
        self.raise(exception, ty)
    }

    /// An exception of the standard library, which is declared if it is not yet.
    fn standard(&mut self, name: &str, arguments: Vec<Tree>) -> Tree {
        let types = arguments.iter().map(|argument| argument.ty).collect();
        let constructor = Constructor { name: name.into(), kinds: Vec::new(), arguments: types };
        let exception = Exception { origin: Origin::Prelude, constructor };
        let known =
            self.tables.exceptions.iter().find(|(_, it)| **it == exception).map(|(id, _)| id);
        let id = known.unwrap_or_else(|| self.tables.exceptions.push(exception));
        node(
            derivation::Term::Form(Form::Exception(id), Vec::new(), arguments),
            self.base(Base::Exn),
        )
    }

    /// Adds the atoms of a type, and those that their kinds mention.
    pub fn atoms_of_type(&self, ty: TypeId, atoms: &mut Atoms) {
        if !atoms.seen.insert(ty) {
            return;
        }
        let mut parts = self.shape(ty).parts().to_vec();
        if let Type::Free(atom) = *self.shape(ty) {
            atoms.all.insert(atom);
            parts
                .extend(self.kinds[atom].iter().flat_map(|kind| &kind.relation).map(|&(_, ty)| ty));
        }
        parts.into_iter().for_each(|part| deep(|| self.atoms_of_type(part, atoms)));
    }

    /// Adds the atoms that a claim binds. A variable that it generalises counts, used or not.
    pub fn atoms_bound_by(&mut self, claim: &derivation::Claim, atoms: &mut Atoms) {
        atoms.bound.extend(
            claim.variables.iter().chain(&claim.garbage).filter(|it| !self.stored.contains(it)),
        );
        for &atom in &claim.variables {
            let ty = self.intern(Type::Free(atom));
            self.atoms_of_type(ty, atoms);
        }
    }

    /// Adds the atoms of a derivation.
    pub fn atoms_of(&mut self, tree: &Tree, atoms: &mut Atoms) -> Result<()> {
        use derivation::Term::*;
        self.count()?;
        let (mut types, mut variables) = (vec![tree.ty], Vec::new());
        match &tree.term {
            Global(_, at) | Bound(_, at) | Form(_, at, _) | Send(.., at) => types.extend(at),
            Rec(members) => types.extend(members.iter().flat_map(|member| &member.arguments)),
            _ => {}
        }
        if let Global(global, _) = tree.term {
            atoms.globals.insert(global);
        }
        tree.term.claims().into_iter().for_each(|claim| self.atoms_bound_by(claim, atoms));
        if let Some(cases) = tree.term.cases() {
            atoms.bound.extend(&cases.variables);
            types.extend(&cases.arguments);
            let mut pending: Vec<_> = cases.cases.iter().map(|case| &case.pattern).collect();
            while let Some(pattern) = pending.pop() {
                types.push(pattern.ty);
                match &pattern.shape {
                    derivation::Shape::Form(_, at) => types.extend(at),
                    derivation::Shape::Var(own) | derivation::Shape::Alias(own) => {
                        variables.extend(own)
                    }
                    _ => {}
                }
                pending.extend(&pattern.parts);
            }
        }
        atoms.bound.extend(&variables);
        types.extend(variables.into_iter().map(|atom| self.intern(Type::Free(atom))));
        types.into_iter().for_each(|ty| self.atoms_of_type(ty, atoms));
        tree.term.parts().into_iter().try_for_each(|part| deep(|| self.atoms_of(part, atoms)))
    }
}

/// A declaration with its types and kinds replaced, for a move from one table to another.
pub(super) trait Relocate {
    fn ty(&mut self, ty: TypeId) -> TypeId;
    fn kind(&mut self, kind: KindId) -> KindId;

    fn constructor(&mut self, constructor: &Constructor) -> Constructor {
        let kinds = constructor.kinds.iter().map(|&kind| self.kind(kind)).collect();
        let arguments = constructor.arguments.iter().map(|&ty| self.ty(ty)).collect();
        Constructor { name: constructor.name.clone(), kinds, arguments }
    }

    fn exception(&mut self, exception: &Exception) -> Exception {
        Exception {
            origin: exception.origin.clone(),
            constructor: self.constructor(&exception.constructor),
        }
    }

    fn declaration(&mut self, declaration: &Declaration) -> Declaration {
        let mut declaration = declaration.clone();
        let (kinds, types): (&mut [KindId], Vec<&mut TypeId>) = match &mut declaration.definition {
            Definition::Record { kinds, fields } => {
                (kinds, fields.iter_mut().map(|field| &mut field.ty).collect())
            }
            Definition::Private { kinds, representation, .. } => (kinds, vec![representation]),
            Definition::Variant(constructors) => {
                constructors.iter_mut().for_each(|it| *it = self.constructor(it));
                (&mut [], Vec::new())
            }
            _ => (&mut [], Vec::new()),
        };
        kinds.iter_mut().for_each(|kind| *kind = self.kind(*kind));
        types.into_iter().for_each(|ty| *ty = self.ty(*ty));
        declaration
    }
}
