//! Rows of a valid certificate, and all that they mention, renumbered as rows of another.
//!
//! A label keeps its text. Each name, scope and atom becomes a new one, so two certificates share
//! none. A sealing is left behind: to the others, a sealed name is a type of its own.

use std::collections::VecDeque;

use tycert_schema::*;

use crate::kernel::core::hash::Map;

/// Something that a certificate declares or assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// A type.
    Declaration(DeclarationId),
    /// An exception.
    Exception(ExceptionId),
    /// A value, or a format string.
    Assumption(TermAtom),
}

impl Row {
    /// Its name and its origin, in a certificate that has it.
    pub fn source(self, c: &Certificate) -> (&str, &Origin) {
        match self {
            Self::Declaration(id) => (&c.declarations[id].name, &c.declarations[id].origin),
            Self::Exception(id) => (&c.exceptions[id].constructor.name, &c.exceptions[id].origin),
            Self::Assumption(id) => (&c.assumptions[id].name, &c.assumptions[id].origin),
        }
    }
}

/// A certificate that only receives copies.
pub struct Destination {
    pub certificate: Certificate,
    labels: Map<Name, Label>,
    atoms: u32,
}

impl Default for Destination {
    fn default() -> Self {
        let certificate = Certificate::new(System::DmPrime, Calculus::Ocaml);
        Self { certificate, labels: Map::default(), atoms: 0 }
    }
}

/// Names and scopes that are copied as others. Linking has none: it is for printing.
#[derive(Default)]
pub struct Aliases {
    pub names: Map<DeclarationId, DeclarationId>,
    pub scopes: Map<ScopeId, ScopeId>,
}

/// Each map has the copy of each row that has one.
pub struct Copier<'c> {
    from: &'c Certificate,
    to: &'c mut Destination,
    aliases: &'c Aliases,
    labels: Map<Label, Label>,
    atoms: Map<TypeAtom, TypeAtom>,
    types: Map<TypeId, TypeId>,
    kinds: Map<KindId, KindId>,
    scopes: Map<ScopeId, ScopeId>,
    realisations: Map<RealisationId, RealisationId>,
    exceptions: Map<ExceptionId, ExceptionId>,
    names: Map<DeclarationId, DeclarationId>,
    /// Names and atoms may be mentioned in a cycle, so they get a number first and a row later.
    unwritten: VecDeque<DeclarationId>,
    unkinded: VecDeque<TypeAtom>,
    first_name: usize,
}

/// What version 2 adds to a declaration.
pub fn detail(c: &Certificate, id: DeclarationId) -> Option<&Detail> {
    c.details.binary_search_by_key(&id, |it| it.declaration).ok().map(|n| &c.details[n])
}

impl<'c> Copier<'c> {
    pub fn new(from: &'c Certificate, to: &'c mut Destination, aliases: &'c Aliases) -> Self {
        let (labels, atoms, types, kinds, scopes, realisations, exceptions, names) =
            Default::default();
        Self {
            first_name: to.certificate.declarations.len(),
            from,
            to,
            aliases,
            labels,
            atoms,
            types,
            kinds,
            scopes,
            realisations,
            exceptions,
            names,
            unwritten: VecDeque::new(),
            unkinded: VecDeque::new(),
        }
    }

    /// Writes the rows that have only a number so far. Returns the copy of each name.
    pub fn finish(mut self) -> Map<DeclarationId, DeclarationId> {
        let from = self.from;
        loop {
            if let Some(id) = self.unwritten.pop_front() {
                self.declaration(id);
            } else if let Some(atom) = self.unkinded.pop_front() {
                if let Ok(n) = from.kinding.binary_search_by_key(&atom, |it| it.0) {
                    let kinded = (self.atoms[&atom], self.kind(from.kinding[n].1));
                    self.to.certificate.kinding.push(kinded);
                }
            } else {
                return self.names;
            }
        }
    }

    pub fn row(&mut self, row: Row) -> Row {
        match row {
            Row::Declaration(id) => Row::Declaration(self.name(id)),
            Row::Exception(id) => Row::Exception(self.exception(id)),
            Row::Assumption(x) => Row::Assumption(self.assumption(x)),
        }
    }

    fn name(&mut self, id: DeclarationId) -> DeclarationId {
        let id = *self.aliases.names.get(&id).unwrap_or(&id);
        let next = DeclarationId((self.first_name + self.names.len()) as u32);
        *self.names.entry(id).or_insert_with(|| {
            self.unwritten.push_back(id);
            next
        })
    }

    fn atom(&mut self, atom: TypeAtom) -> TypeAtom {
        *self.atoms.entry(atom).or_insert_with(|| {
            self.unkinded.push_back(atom);
            self.to.atoms += 1;
            TypeAtom(self.to.atoms - 1)
        })
    }

    fn label(&mut self, label: Label) -> Label {
        *self.labels.entry(label).or_insert_with(|| {
            let (text, all) = (self.from.labels[label].clone(), &mut self.to.certificate.labels);
            *self.to.labels.entry(text).or_insert_with_key(|text| all.push(text.clone()))
        })
    }

    fn ty(&mut self, root: TypeId) -> TypeId {
        let mut pending = Vec::new();
        loop {
            let id = pending.last().copied().unwrap_or(root);
            if let Some(&copy) = self.types.get(&id) {
                match pending.pop() {
                    Some(_) => continue,
                    None => return copy,
                }
            }
            let waiting = pending.len();
            let mut node = self.from.types[id].map(|part| {
                let known = self.types.get(&part).copied();
                pending.extend(known.is_none().then_some(part));
                known.unwrap_or(part)
            });
            if pending.len() == waiting {
                match &mut node {
                    Type::Declared(name, _) => *name = self.name(*name),
                    Type::Free(atom) => *atom = self.atom(*atom),
                    Type::Labelled(it, ..) => it.label = self.label(it.label),
                    _ => {}
                }
                self.types.insert(id, self.to.certificate.types.push(node));
            }
        }
    }

    fn kind(&mut self, id: KindId) -> KindId {
        if let Some(&copy) = self.kinds.get(&id) {
            return copy;
        }
        let mut kind = self.from.kinds[id].clone();
        let Constraint { required, allowed, .. } = &mut kind.constraint;
        for labels in allowed.iter_mut().chain([required]) {
            labels.iter_mut().for_each(|label| *label = self.label(*label));
            labels.sort_unstable();
        }
        kind.relation.iter_mut().for_each(|it| *it = (self.label(it.0), self.ty(it.1)));
        *self.kinds.entry(id).or_insert(self.to.certificate.kinds.push(kind))
    }

    /// Renumbers the kinds of some variables, and the types under them.
    fn under<'r>(
        &mut self,
        kinds: impl IntoIterator<Item = &'r mut KindId>,
        types: impl IntoIterator<Item = &'r mut TypeId>,
    ) {
        kinds.into_iter().for_each(|kind| *kind = self.kind(*kind));
        types.into_iter().for_each(|ty| *ty = self.ty(*ty));
    }

    pub fn scheme(&mut self, scheme: Polytype) -> Polytype {
        match scheme {
            Polytype::Type(ty) => self.ty(ty).into(),
            Polytype::Scheme { scheme } => {
                let mut it = self.from.schemes[scheme].clone();
                self.under(it.kinds.iter_mut().flatten(), [&mut it.body]);
                self.to.certificate.schemes.push(it).into()
            }
        }
    }

    fn assumption(&mut self, atom: TermAtom) -> TermAtom {
        let mut it = self.from.assumptions[atom].clone();
        it.scheme = self.scheme(it.scheme);
        self.to.certificate.assumptions.push(it)
    }

    pub fn exception(&mut self, id: ExceptionId) -> ExceptionId {
        if let Some(&copy) = self.exceptions.get(&id) {
            return copy;
        }
        let mut it = self.from.exceptions[id].clone();
        self.under(&mut it.constructor.kinds, &mut *it.constructor.arguments);
        let exception = self.to.certificate.exceptions.push(it);
        if let Ok(n) = self.from.extensions.binary_search_by_key(&id, |it| it.exception) {
            let mut it = Extension { exception, ..self.from.extensions[n].clone() };
            self.under(it.kinds.iter_mut().flatten(), [&mut it.result]);
            self.to.certificate.extensions.push(it);
        }
        *self.exceptions.entry(id).or_insert(exception)
    }

    /// Those around it are copied first.
    fn scope(&mut self, id: ScopeId) -> ScopeId {
        let (from, aliases) = (self.from, self.aliases);
        let meant = |id| *aliases.scopes.get(&id).unwrap_or(&id);
        let parent = |&id: &ScopeId| from.scopes[id].parent.map(meant);
        let branch = std::iter::successors(Some(meant(id)), parent);
        let new = Vec::from_iter(branch.take_while(|id| !self.scopes.contains_key(id)));
        for id in new.into_iter().rev() {
            let formals = from.scopes[id].formals.iter().map(|&name| self.name(name)).collect();
            let copy = Scope { parent: parent(&id).map(|it| self.scopes[&it]), formals };
            self.scopes.insert(id, self.to.certificate.scopes.push(copy));
        }
        self.scopes[&meant(id)]
    }

    pub fn function(&mut self, function: &TypeFunction) -> TypeFunction {
        let mut it = function.clone();
        it.under.iter_mut().for_each(|scope| *scope = self.scope(*scope));
        self.under(&mut it.kinds, [&mut it.body]);
        it
    }

    /// That of an instance, so its names are formals. A formal's scope is on its home's branch,
    /// and is copied with it.
    fn realisation(&mut self, id: RealisationId) -> RealisationId {
        if let Some(&copy) = self.realisations.get(&id) {
            return copy;
        }
        let types = self.from.realisations[id].types.iter();
        let types = types.map(|(name, function)| (self.name(*name), self.function(function)));
        let copy = Realisation { scope: None, types: types.collect() };
        *self.realisations.entry(id).or_insert(self.to.certificate.realisations.push(copy))
    }

    fn declaration(&mut self, id: DeclarationId) {
        let mut it = self.from.declarations[id].clone();
        self.definition(&mut it.definition);
        let declaration = self.to.certificate.declarations.push(it);
        let Some(detail) = detail(self.from, id) else { return };
        let copy = Detail {
            declaration,
            scope: detail.scope.map(|scope| self.scope(scope)),
            // Nothing is generalised here, so it does not matter which atoms a name has.
            atoms: if detail.atoms == 0 { 0 } else { u32::MAX },
            instance: (detail.instance)
                .map(|it| Instance { of: self.name(it.of), at: self.realisation(it.at) }),
            ..detail.clone()
        };
        self.to.certificate.details.push(copy);
    }

    fn definition(&mut self, definition: &mut Definition) {
        match definition {
            Definition::Abstract(_) | Definition::Extensible => {}
            Definition::Variant(all) => {
                all.iter_mut().for_each(|it| self.under(&mut it.kinds, &mut *it.arguments))
            }
            Definition::Record { kinds, fields } => {
                self.under(kinds, fields.iter_mut().map(|it| &mut it.ty))
            }
            Definition::Private { kinds, representation, .. } => {
                self.under(kinds, [representation])
            }
            Definition::Indexed(all) => {
                for IndexedConstructor { kinds, arguments, result, .. } in all {
                    self.under(kinds.iter_mut().flatten(), arguments.iter_mut().chain([result]));
                }
            }
            Definition::Row(kind) => *kind = self.kind(*kind),
            Definition::Signature(Signature { hides, values, exceptions }) => {
                *hides = hides.map(|scope| self.scope(scope));
                values.iter_mut().for_each(|it| *it = (self.label(it.0), self.scheme(it.1)));
                exceptions.iter_mut().for_each(|it| *it = (self.label(it.0), self.exception(it.1)));
            }
            Definition::Functor(FunctorType { binds, parameter, result }) => {
                *binds = self.scope(*binds);
                self.under([], [parameter, result]);
            }
            _ => unreachable!("the kernel accepts no other definition"),
        }
    }
}
