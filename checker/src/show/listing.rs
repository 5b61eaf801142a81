//! Which declarations and exceptions a verdict lists.
//!
//! In version 1 it lists them all. With modules, most rows are scaffolding: the signature of each
//! structure, the types behind a sealing, a functor's formals. Such a row is listed only if a line
//! of the verdict mentions it and does not bind it. What is assumed is always listed.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::declarations::{detail, extension};
use super::modules::{ModuleType, module_type};
use super::{Row, claims};

/// The rows that a verdict on a valid certificate shows.
pub struct Listing<'c> {
    certificate: &'c Certificate,
    pub(super) version: u32,
    /// Those that have a line of their own, in order.
    pub rows: Vec<Row>,
    /// Those whose names appear.
    pub(super) mentioned: FxHashSet<DeclarationId>,
    /// The module types that have a line, and are written by name.
    pub(super) defined_apart: FxHashSet<DeclarationId>,
    /// For a name that is a function of a functor's or a package's formals, the nearest of those.
    pub(super) varies_with: FxHashMap<DeclarationId, DeclarationId>,
    /// The formals that a module type shows as its own.
    bound: FxHashSet<DeclarationId>,
    seen: FxHashSet<Mention>,
    pending: Vec<Mention>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention {
    Type(TypeId),
    Kind(KindId),
    Name(DeclarationId),
    Realisation(RealisationId),
}

impl<'c> Listing<'c> {
    /// The listing in which `marked` rows have a line too.
    pub fn of(c: &'c Certificate, marked: impl IntoIterator<Item = Row>) -> Self {
        let mut this = Self {
            certificate: c,
            version: c.version(),
            rows: Vec::new(),
            mentioned: FxHashSet::default(),
            defined_apart: FxHashSet::default(),
            varies_with: varies_with(c),
            bound: FxHashSet::default(),
            seen: FxHashSet::default(),
            pending: Vec::new(),
        };
        let rows = Row::all(c).filter(|(row, ..)| !matches!(row, Row::Assumption(_)));
        if this.version == 1 {
            this.rows = rows.map(|(row, ..)| row).collect();
            this.mentioned = c.declarations.iter().map(|(id, _)| id).collect();
            return this;
        }
        let assumed = c.assumptions.rows().iter().map(|it| it.scheme);
        assumed.chain(claims(c).map(|(_, scheme)| scheme)).for_each(|it| this.scheme(it));
        this.follow();

        let mut listed: FxHashSet<Row> = marked.into_iter().collect();
        listed.extend(this.standing_alone(rows));
        for &row in &listed {
            match row {
                Row::Declaration(id) => this.name(id),
                Row::Exception(id) => this.exception(id),
                Row::Assumption(_) => {}
            }
        }
        this.follow();
        let has_line = |row: &Row| match *row {
            Row::Declaration(id) if ModuleType::of(c, id).is_some() => {
                this.defined_apart.contains(&id)
            }
            Row::Declaration(id) if this.mentioned.contains(&id) && !this.bound.contains(&id) => {
                true
            }
            Row::Assumption(_) => false,
            _ => listed.contains(row),
        };
        this.rows = Row::all(c).map(|(row, ..)| row).filter(has_line).collect();
        this
    }

    /// The lines that define a module type, which others write by name.
    pub fn module_types(&self) -> impl Iterator<Item = Row> {
        let is_one =
            |row: &Row| matches!(row, Row::Declaration(id) if self.defined_apart.contains(id));
        self.rows.iter().copied().filter(is_one)
    }

    /// Whether a row is an assumption: an abstract type, with a variance that nothing justifies.
    /// From version 2, one of the program's own is a declaration, and so is a functor's result.
    pub fn is_assumed(&self, row: Row) -> bool {
        let Row::Declaration(id) = row else { return false };
        let Declaration { definition, origin, .. } = &self.certificate.declarations[id];
        let is_instance = || detail(self.certificate, id).is_some_and(|it| it.instance.is_some());
        matches!(definition, Definition::Abstract(_))
            && (self.version == 1 || !(*origin == Origin::Program || is_instance()))
    }

    /// The rows that are listed though nothing mentions them: those from elsewhere, and the
    /// program's that are outside its modules.
    fn standing_alone(&self, rows: impl Iterator<Item = (Row, &'c str, &'c Origin)>) -> Vec<Row> {
        let c = self.certificate;
        let mut inner: FxHashSet<Row> = FxHashSet::default();
        inner.extend(
            c.scopes.rows().iter().flat_map(|it| &it.formals).map(|&id| Row::Declaration(id)),
        );
        for (id, declaration) in c.declarations.iter() {
            let is_local = |it: &Detail| it.atoms > 0 || it.instance.is_some();
            if ModuleType::of(c, id).is_some() || detail(c, id).is_some_and(is_local) {
                inner.insert(Row::Declaration(id));
            }
            if let Definition::Signature(signature) = &declaration.definition {
                inner.extend(signature.exceptions.iter().map(|&(_, id)| Row::Exception(id)));
            }
        }
        let local = c.forms.rows().iter().filter_map(|form| match form {
            Form::LetException(id) => Some(Row::Exception(*id)),
            _ => None,
        });
        inner.extend(local);
        let modules = claims(c).filter(|&(_, it)| module_type(c, it).is_some());
        let modules: FxHashSet<&str> = modules.filter_map(|(name, _)| name).collect();
        let is_in_module = |name: &str| {
            name.match_indices(['.', '(']).any(|(end, _)| modules.contains(&name[..end]))
        };
        let shown: FxHashSet<&str> =
            self.mentioned.iter().map(|&id| &*c.declarations[id].name).collect();
        let is_own_and_hidden = |name| is_in_module(name) || shown.contains(name);
        rows.filter(|&(row, name, origin)| {
            !inner.contains(&row) && (*origin != Origin::Program || !is_own_and_hidden(name))
        })
        .map(|(row, ..)| row)
        .collect()
    }

    /// The scheme of a line or of a component. A module type there is spelled out, if only once.
    fn scheme(&mut self, scheme: Polytype) {
        match (scheme, module_type(self.certificate, scheme)) {
            (_, Some(id)) => self.spelled_out(id),
            (Polytype::Type(ty), _) => self.types([ty]),
            (Polytype::Scheme { scheme }, _) => {
                let Scheme { kinds, body } = &self.certificate.schemes[scheme];
                self.kinds(kinds.iter().flatten());
                self.types([*body]);
            }
        }
    }

    fn spelled_out(&mut self, id: DeclarationId) {
        let is_empty = ModuleType::of(self.certificate, id).is_some_and(ModuleType::is_empty);
        if !self.meet(Mention::Name(id)) && !is_empty {
            self.name(id);
        }
    }

    fn name(&mut self, id: DeclarationId) {
        self.meet(Mention::Name(id));
        self.mentioned.insert(id);
        if ModuleType::of(self.certificate, id).is_some() {
            self.defined_apart.insert(id);
        }
    }

    fn exception(&mut self, id: ExceptionId) {
        let c = self.certificate;
        self.constructor(&c.exceptions[id].constructor);
        if let Some(Extension { kinds, result, .. }) = extension(c, id) {
            self.kinds(kinds.iter().flatten());
            self.types([*result]);
        }
    }

    fn constructor(&mut self, Constructor { kinds, arguments, .. }: &Constructor) {
        self.kinds(kinds);
        self.types(arguments.iter().copied());
    }

    fn types(&mut self, types: impl IntoIterator<Item = TypeId>) {
        for ty in types {
            self.meet(Mention::Type(ty));
        }
    }

    fn kinds<'k>(&mut self, kinds: impl IntoIterator<Item = &'k KindId>) {
        for &kind in kinds {
            self.meet(Mention::Kind(kind));
        }
    }

    /// Whether it is met for the first time.
    fn meet(&mut self, mention: Mention) -> bool {
        let is_new = self.seen.insert(mention);
        self.pending.extend(is_new.then_some(mention));
        is_new
    }

    fn follow(&mut self) {
        let c = self.certificate;
        while let Some(mention) = self.pending.pop() {
            match mention {
                Mention::Type(ty) => {
                    match c.types[ty] {
                        Type::Declared(id, _) => self.name(id),
                        Type::Free(atom) => {
                            let at = c.kinding.binary_search_by_key(&atom, |it| it.0);
                            self.kinds(at.ok().map(|at| &c.kinding[at].1));
                        }
                        _ => {}
                    }
                    self.types(c.types[ty].parts().iter().copied());
                }
                Mention::Kind(kind) => self.types(c.kinds[kind].relation.iter().map(|it| it.1)),
                Mention::Name(id) => self.definition(id),
                Mention::Realisation(id) => {
                    for (formal, function) in &c.realisations[id].types {
                        self.name(*formal);
                        self.kinds(&function.kinds);
                        self.types([function.body]);
                    }
                }
            }
        }
    }

    fn definition(&mut self, id: DeclarationId) {
        let c = self.certificate;
        if let Some(Instance { of, at }) = detail(c, id).and_then(|it| it.instance) {
            self.name(of);
            self.meet(Mention::Realisation(at));
        }
        if let Some(&formal) = self.varies_with.get(&id) {
            self.name(formal);
        }
        for &formal in ModuleType::of(c, id).map_or(&[][..], |it| it.formals(c)) {
            self.bound.insert(formal);
            self.name(formal);
        }
        match &c.declarations[id].definition {
            Definition::Variant(constructors) => {
                constructors.iter().for_each(|it| self.constructor(it))
            }
            Definition::Record { kinds, fields } => {
                self.kinds(kinds);
                self.types(fields.iter().map(|field| field.ty));
            }
            Definition::Private { kinds, representation, .. } => {
                self.kinds(kinds);
                self.types([*representation]);
            }
            Definition::Indexed(constructors) => {
                for IndexedConstructor { kinds, arguments, result, .. } in constructors {
                    self.kinds(kinds.iter().flatten());
                    self.types(arguments.iter().chain([result]).copied());
                }
            }
            Definition::Row(kind) => self.kinds([kind]),
            Definition::Signature(Signature { values, exceptions, .. }) => {
                values.iter().for_each(|&(_, scheme)| self.scheme(scheme));
                exceptions.iter().for_each(|&(_, row)| self.exception(row));
            }
            Definition::Functor(FunctorType { parameter, result, .. }) => {
                for ty in [*parameter, *result] {
                    match &c.types[ty] {
                        Type::Declared(id, arguments)
                            if arguments.is_empty() && ModuleType::of(c, *id).is_some() =>
                        {
                            self.spelled_out(*id);
                        }
                        _ => self.types([ty]),
                    }
                }
            }
            _ => {}
        }
    }
}

fn varies_with(c: &Certificate) -> FxHashMap<DeclarationId, DeclarationId> {
    let modules = c.declarations.iter().filter_map(|(id, _)| ModuleType::of(c, id));
    let bound: FxHashSet<_> = modules.flat_map(|it| it.formals(c)).collect();
    let mut nearest = Vec::<Option<&[DeclarationId]>>::new();
    for Scope { parent, formals } in c.scopes.rows() {
        let own = formals.first().is_some_and(|it| bound.contains(it)).then_some(&formals[..]);
        nearest.push(own.or_else(|| nearest[(*parent)?.index()]));
    }
    let binder: FxHashMap<_, _> = c
        .scopes
        .rows()
        .iter()
        .flat_map(|it| it.formals.iter().map(|&id| (id, it.formals[0])))
        .collect();
    let dependent = |detail: &Detail| {
        let (id, formal) = (detail.declaration, nearest[detail.scope?.index()]?[0]);
        (binder.get(&id) != Some(&formal) && ModuleType::of(c, id).is_none())
            .then_some((id, formal))
    };
    c.details.iter().filter_map(dependent).collect()
}
