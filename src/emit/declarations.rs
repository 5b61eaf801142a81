//! The declarations and exceptions that have a row, and those that they mention in turn.

use tycert_schema::*;

use super::types::TypeTables;
use crate::infer::types::declarations::{
    self as known, Contents, Decl, DeclId, ModuleId, Parameter,
};
use crate::infer::types::{Head, Shape};

/// The most constructors or fields of a library's type that are written out though none is used.
const MOST_UNUSED: usize = 16;

impl TypeTables<'_> {
    pub(super) fn declare(&mut self, certificate: &mut Certificate) {
        let (env, mut placements) = (self.env, Vec::new());
        loop {
            if let Some(&n) = self.rows.exceptions.get_index(certificate.exceptions.len()) {
                self.exception(&env.declarations.exceptions[n as usize], certificate);
                continue;
            }
            let Some(&id) = self.rows.declarations.get_index(certificate.declarations.len()) else {
                if self.next_abstraction(certificate) {
                    continue;
                }
                break;
            };
            placements.push(self.placement(id));
            let decl = &env.declarations[id];
            let name = |it: &Parameter| it.written.name.map_or("_", |name| &env.names[name]).into();
            // Version 1 knows the type of formats by the name that `Stdlib` has for it.
            let home = if id == env.format6() { ModuleId::STDLIB } else { decl.home };
            certificate.declarations.push(Declaration {
                name: env.qualified(home, decl.name).into(),
                origin: decl.origin.clone(),
                parameters: decl.parameters.iter().map(name).collect(),
                definition: self.definition(id),
            });
        }
        self.add_details(certificate, placements);
    }

    fn exception(&mut self, exception: &known::Exception, certificate: &mut Certificate) {
        let known::Exception { constructor, home, origin, .. } = exception;
        let (contents, row) = (constructor.contents, certificate.exceptions.len() as u32);
        let name = self.env.qualified(*home, constructor.name).into();
        let is_exn = self.env.types.as_declared(contents.result) == Some(DeclId::EXN);
        let constructor = if is_exn && !contents.indexed {
            Constructor { name, ..self.constructor(constructor, 0) }
        } else {
            let IndexedConstructor { kinds, arguments, result, .. } = self.indexed(constructor);
            certificate.extensions.push(Extension { exception: ExceptionId(row), kinds, result });
            Constructor { name, kinds: Vec::new(), arguments }
        };
        certificate.exceptions.push(Exception { origin: origin.clone(), constructor });
    }

    fn definition(&mut self, id: DeclId) -> Definition {
        let decl = &self.env.declarations[id];
        if let Some(interface) = self.env.abstraction.interfaces.get(&id) {
            return self.interface(interface);
        }
        let parameters = decl.parameters.len();
        match (&decl.definition, decl.manifest) {
            _ if self.is_left_abstract(id) => Definition::Abstract(variances(decl)),
            (known::Definition::Abstract, None) => Definition::Abstract(variances(decl)),
            (known::Definition::Abstract, Some(manifest)) if decl.open => {
                Definition::Row(self.contents(manifest, parameters).0[0])
            }
            (known::Definition::Abstract, Some(manifest)) => {
                let (kinds, held) = self.contents(manifest, parameters);
                Definition::Private { variance: variances(decl), kinds, representation: held[0] }
            }
            (known::Definition::Extensible, _) => Definition::Extensible,
            (known::Definition::Variant(constructors), _) if decl.is_indexed() => {
                Definition::Indexed(constructors.iter().map(|it| self.indexed(it)).collect())
            }
            (known::Definition::Variant(constructors), _) => Definition::Variant(
                constructors.iter().map(|it| self.constructor(it, parameters)).collect(),
            ),
            (known::Definition::Record(fields, contents), _) => {
                let (kinds, held) = self.contents(*contents, parameters);
                let field = |(field, &ty): (&known::Field, _)| Field {
                    name: self.env.names[field.name].into(),
                    mutable: field.mutable,
                    ty,
                };
                Definition::Record { kinds, fields: fields.iter().zip(&held).map(field).collect() }
            }
        }
    }

    /// Whether a data type from elsewhere is stated without its definition, which the program does
    /// not use, and which would make the certificate large or of version 2.
    fn is_left_abstract(&self, id: DeclId) -> bool {
        let (env, decl) = (self.env, &self.env.declarations[id]);
        let is_foreign = matches!(decl.origin, Origin::Prelude | Origin::Unit(_));
        let is_phantom = |it: &Parameter| !it.certified.occurs();
        if !is_foreign
            || decl.is_abstract()
            || decl.inline
            || self.rows.opened.contains(&id)
            || decl.parameters.iter().any(is_phantom)
        {
            return false;
        }
        if let known::Definition::Extensible = decl.definition {
            let extends = |(n, it): (u32, &known::Exception)| {
                env.owner(known::ConstructorId::Exception(n)) == id
                    && (it.origin != Origin::Prelude || self.rows.exceptions.contains(&n))
            };
            return !(0..).zip(env.declarations.exceptions.iter()).any(extends);
        }
        let is_new = |ty| match env.types.shape(ty) {
            Shape::Compound(Head::Declared(inner), _) => env.declarations[inner].is_indexed(),
            Shape::Compound(head, _) => !matches!(head, Head::Arrow | Head::Tuple),
            _ => false,
        };
        let held = decl.held(&env.types).into_iter();
        decl.origin != Origin::Prelude
            || decl.members.len() > MOST_UNUSED
            || decl.is_indexed()
            || held.flat_map(|(ty, _)| env.types.parts_where(ty, true, |_, _| true)).any(is_new)
    }

    /// States where each declaration stands, and the variances and injectivities that the kernel
    /// needs and would not find.
    fn add_details(
        &self,
        certificate: &mut Certificate,
        placements: Vec<(Option<ScopeId>, Option<Instance>)>,
    ) {
        let is_indexed = |it: &Declaration| matches!(it.definition, Definition::Indexed(_));
        let compares = certificate.declarations.rows().iter().any(is_indexed)
            || !certificate.extensions.is_empty()
            || !certificate.realisations.is_empty()
            || certificate.unit.is_some();
        for ((&id, (declaration, row)), (scope, instance)) in
            self.rows.declarations.iter().zip(certificate.declarations.iter()).zip(placements)
        {
            let (decl, definition) = (&self.env.declarations[id], &row.definition);
            let variance = variances(decl);
            let is_promised = match definition {
                Definition::Indexed(_) | Definition::Extensible | Definition::Row(_) => {
                    variance.iter().any(|&it| it != Variance::Invariant)
                }
                Definition::Variant(_) | Definition::Record { .. } | Definition::Private { .. } => {
                    decl.needs_promise() && self.env.types.promised
                        || decl.parameters.iter().any(Parameter::is_overstated)
                }
                _ => false,
            };
            let is_opaque = matches!(
                definition,
                Definition::Abstract(_) | Definition::Private { .. } | Definition::Row(_)
            );
            let parameters = (0..).zip(&decl.parameters).filter(|_| compares && is_opaque);
            let injective: Vec<u32> =
                parameters.filter(|(_, it)| it.variance.injective).map(|(n, _)| n).collect();
            if is_promised || !injective.is_empty() || scope.is_some() || instance.is_some() {
                let variance = if is_promised { variance } else { Vec::new() };
                let detail = Detail { declaration, scope, atoms: 0, instance, variance, injective };
                certificate.details.push(detail);
            }
        }
    }

    fn constructor(&mut self, constructor: &known::Constructor, parameters: usize) -> Constructor {
        let (kinds, arguments) = self.contents(constructor.contents, parameters);
        Constructor { name: self.env.names[constructor.name].into(), kinds, arguments }
    }

    fn indexed(&mut self, constructor: &known::Constructor) -> IndexedConstructor {
        let (outer, contents) = (self.scope(), constructor.contents);
        let kinds = self.kinding(&[contents.quantifiers]).kinds;
        let arguments = self.env.types[contents.types].iter().map(|&ty| self.closed(ty)).collect();
        let result = self.closed(contents.result);
        self.restore(outer);
        IndexedConstructor {
            name: self.env.names[constructor.name].into(),
            kinds,
            arguments,
            result,
        }
    }

    /// The kinds of the hidden variables, and the types that are held.
    pub(super) fn contents(
        &mut self,
        contents: Contents,
        parameters: usize,
    ) -> (Vec<KindId>, List<TypeId>) {
        let outer = self.scope();
        let kinds = self.kinding(&[contents.quantifiers]).kinds;
        let held = self.env.types[contents.types].iter().map(|&ty| self.closed(ty)).collect();
        self.restore(outer);
        (kinds.into_iter().skip(parameters).flatten().collect(), held)
    }
}

fn variances(decl: &Decl) -> Vec<Variance> {
    let variance = |it: &Parameter| match (it.certified.covariant, it.certified.contravariant) {
        (_, false) => Variance::Covariant,
        (false, true) => Variance::Contravariant,
        (true, true) => Variance::Invariant,
    };
    decl.parameters.iter().map(variance).collect()
}
