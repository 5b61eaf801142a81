//! The declarations and exceptions that have a row, and those that they mention in turn.

use tycert_schema::*;

use super::types::TypeTables;
use crate::infer::types::declarations::{self as known, Contents, Decl, Parameter};
use crate::syntax::ast::VarianceMark;

impl TypeTables<'_> {
    pub(super) fn declare(&mut self, certificate: &mut Certificate) {
        let env = self.env;
        for n in self.rows.exceptions.clone() {
            let known::Exception { constructor, home, origin } =
                &env.declarations.exceptions[n as usize];
            let name = env.qualified(*home, constructor.name).into();
            let constructor = Constructor { name, ..self.constructor(constructor, 0) };
            certificate.exceptions.push(Exception { origin: origin.clone(), constructor });
        }
        while let Some(&id) = self.rows.declarations.get_index(certificate.declarations.len()) {
            let decl = &env.declarations[id];
            let name = |it: &Parameter| it.written.name.map_or("_", |name| &env.names[name]).into();
            certificate.declarations.push(Declaration {
                name: env.qualified(decl.home, decl.name).into(),
                origin: decl.origin.clone(),
                parameters: decl.parameters.iter().map(name).collect(),
                definition: self.definition(decl),
            });
        }
    }

    fn definition(&mut self, decl: &Decl) -> Definition {
        let (parameters, variance) =
            (decl.parameters.len(), decl.parameters.iter().map(mark).collect());
        match (&decl.definition, decl.manifest) {
            (known::Definition::Abstract, None) => Definition::Abstract(variance),
            (known::Definition::Abstract, Some(manifest)) => {
                let (kinds, held) = self.contents(manifest, parameters);
                Definition::Private { variance, kinds, representation: held[0] }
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

    fn constructor(&mut self, constructor: &known::Constructor, parameters: usize) -> Constructor {
        let (kinds, arguments) = self.contents(constructor.contents, parameters);
        Constructor { name: self.env.names[constructor.name].into(), kinds, arguments }
    }

    /// The kinds of the hidden variables, and the types that are held.
    fn contents(&mut self, contents: Contents, parameters: usize) -> (Vec<KindId>, List<TypeId>) {
        let outer = self.scope();
        let kinds = self.kinding(&[contents.quantifiers]).kinds;
        let held = self.env.types[contents.types].iter().map(|&ty| self.closed(ty)).collect();
        self.restore(outer);
        (kinds.into_iter().skip(parameters).flatten().collect(), held)
    }
}

fn mark(parameter: &Parameter) -> Variance {
    match parameter.written.variance {
        Some(VarianceMark::Covariant) => Variance::Covariant,
        Some(VarianceMark::Contravariant) => Variance::Contravariant,
        None => Variance::Invariant,
    }
}
