//! The type atoms that declarations mention: locally abstract types, and weak variables.

use tycert_schema::*;

/// A number above the atoms of each type and of each declaration.
struct Ceilings<'c> {
    certificate: &'c Certificate,
    types: Vec<u32>,
    declarations: Vec<u32>,
}

/// Gives each declaration the least bound that covers it, and each exception that mentions an atom
/// the extension that it then needs.
pub(super) fn bound(certificate: &mut Certificate) {
    let declarations = vec![0; certificate.declarations.len()];
    let mut ceilings = Ceilings { certificate, types: Vec::new(), declarations };
    while ceilings.raise() {}
    let is_local = |(id, it): (ExceptionId, &Exception)| {
        let is_extension = certificate.extensions.iter().any(|it| it.exception == id);
        (!is_extension && ceilings.constructor(&it.constructor) > 0).then_some(id)
    };
    let (local, bounds) =
        (Vec::from_iter(certificate.exceptions.iter().filter_map(is_local)), ceilings.declarations);
    for (declaration, atoms) in (0..).map(DeclarationId).zip(bounds).filter(|it| it.1 > 0) {
        let details = &mut certificate.details;
        let position = details
            .binary_search_by_key(&declaration, |it| it.declaration)
            .unwrap_or_else(|position| {
                let (scope, instance, variance, injective) = Default::default();
                details.insert(
                    position,
                    Detail { declaration, scope, atoms, instance, variance, injective },
                );
                position
            });
        details[position].atoms = atoms;
    }
    if !local.is_empty() {
        let result = certificate.types.push(Type::Base(Base::Exn));
        for exception in local {
            let kinds =
                certificate.exceptions[exception].constructor.kinds.drain(..).map(Some).collect();
            certificate.extensions.push(Extension { exception, kinds, result });
        }
        certificate.extensions.sort_by_key(|it| it.exception);
    }
}

impl Ceilings<'_> {
    /// One pass over the tables. Says whether a bound rose.
    fn raise(&mut self) -> bool {
        let (c, before) = (self.certificate, self.declarations.clone());
        self.types.clear();
        for ty in c.types.rows() {
            let own = match *ty {
                Type::Free(atom) => atom.0 + 1,
                Type::Declared(id, _) => self.declarations[id.index()],
                _ => 0,
            };
            self.types.push(own.max(self.all(&ty.parts())));
        }
        for (id, declaration) in c.declarations.iter() {
            self.cover(id, self.definition(&declaration.definition));
        }
        let realisations =
            Vec::from_iter(c.realisations.rows().iter().map(|it| self.realisation(it)));
        for detail in &c.details {
            if let Some(Instance { of, at }) = detail.instance {
                self.cover(
                    detail.declaration,
                    self.declarations[of.index()].max(realisations[at.index()]),
                );
            }
        }
        let mut is_formal = vec![false; c.declarations.len()];
        c.scopes
            .rows()
            .iter()
            .flat_map(|it| &it.formals)
            .for_each(|it| is_formal[it.index()] = true);
        for (name, function) in c.realisations.rows().iter().flat_map(|it| &it.types) {
            if !is_formal[name.index()] {
                self.cover(*name, self.function(function));
            }
        }
        before != self.declarations
    }

    fn cover(&mut self, id: DeclarationId, ceiling: u32) {
        self.declarations[id.index()] = self.declarations[id.index()].max(ceiling);
    }

    fn all<'t>(&self, types: impl IntoIterator<Item = &'t TypeId>) -> u32 {
        highest(types, |it| self.types[it.index()])
    }

    fn kinds<'k>(&self, kinds: impl IntoIterator<Item = &'k KindId>) -> u32 {
        highest(kinds, |&id| self.all(self.certificate.kinds[id].relation.iter().map(|it| &it.1)))
    }

    fn function(&self, function: &TypeFunction) -> u32 {
        self.kinds(&function.kinds).max(self.all([&function.body]))
    }

    fn realisation(&self, realisation: &Realisation) -> u32 {
        highest(&realisation.types, |it| self.function(&it.1))
    }

    fn constructor(&self, constructor: &Constructor) -> u32 {
        self.kinds(&constructor.kinds).max(self.all(&constructor.arguments))
    }

    fn exception(&self, id: ExceptionId) -> u32 {
        let (c, extension) = (self.certificate, |it: &Extension| {
            self.kinds(it.kinds.iter().flatten()).max(self.all([&it.result]))
        });
        let position = c.extensions.binary_search_by_key(&id, |it| it.exception);
        self.constructor(&c.exceptions[id].constructor)
            .max(position.map_or(0, |n| extension(&c.extensions[n])))
    }

    fn scheme(&self, scheme: Polytype) -> u32 {
        match scheme {
            Polytype::Type(ty) => self.all([&ty]),
            Polytype::Scheme { scheme } => {
                let Scheme { kinds, body } = &self.certificate.schemes[scheme];
                self.kinds(kinds.iter().flatten()).max(self.all([body]))
            }
        }
    }

    fn formals(&self, scope: Option<ScopeId>) -> u32 {
        highest(scope.iter().flat_map(|&it| &self.certificate.scopes[it].formals), |it| {
            self.declarations[it.index()]
        })
    }

    fn definition(&self, definition: &Definition) -> u32 {
        match definition {
            Definition::Variant(constructors) => highest(constructors, |it| self.constructor(it)),
            Definition::Indexed(constructors) => highest(constructors, |it| {
                self.kinds(it.kinds.iter().flatten())
                    .max(self.all(it.arguments.iter().chain([&it.result])))
            }),
            Definition::Record { kinds, fields } => {
                self.kinds(kinds).max(self.all(fields.iter().map(|it| &it.ty)))
            }
            Definition::Private { kinds, representation, .. } => {
                self.kinds(kinds).max(self.all([representation]))
            }
            Definition::Row(kind) => self.kinds([kind]),
            Definition::Signature(Signature { hides, values, exceptions }) => {
                let components = highest(values, |it| self.scheme(it.1))
                    .max(highest(exceptions, |it| self.exception(it.1)));
                components.max(self.formals(*hides))
            }
            Definition::Functor(FunctorType { binds, parameter, result }) => {
                self.all([parameter, result]).max(self.formals(Some(*binds)))
            }
            _ => 0,
        }
    }
}

fn highest<T>(items: impl IntoIterator<Item = T>, ceiling: impl FnMut(T) -> u32) -> u32 {
    items.into_iter().map(ceiling).max().unwrap_or(0)
}
