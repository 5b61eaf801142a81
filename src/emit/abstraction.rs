//! Scopes, realisations and the types of modules, and where each declaration stands among them.

use tycert_schema::*;

use super::types::TypeTables;
use crate::infer::derivation::label;
use crate::infer::environment::abstraction::{Interface, Realised};
use crate::infer::types::declarations::DeclId;

impl TypeTables<'_> {
    /// The row of a scope, which comes after that of its parent.
    pub(super) fn scope_row(&mut self, scope: ScopeId) -> ScopeId {
        if !self.rows.scopes.contains(&scope) {
            self.rows.scopes.extend(self.env.abstraction.between(None, Some(scope)));
        }
        ScopeId(self.rows.scopes.insert_full(scope).0 as u32)
    }

    /// Writes one scope or realisation that has a row, and is not written yet, if there is any.
    pub(super) fn next_abstraction(&mut self, certificate: &mut Certificate) -> bool {
        let abstraction = &self.env.abstraction;
        if let Some(&id) = self.rows.scopes.get_index(certificate.scopes.len()) {
            let binder = &abstraction.scopes[id];
            let formals = binder.formals.iter().map(|&name| self.rows.declaration(name)).collect();
            certificate
                .scopes
                .push(Scope { parent: binder.parent.map(|it| self.scope_row(it)), formals });
        } else if let Some(&id) = self.rows.realisations.get_index(certificate.realisations.len()) {
            let realisation = &abstraction.realisations[id];
            let types = realisation.types.iter().map(|Realised { name, by, under }| {
                (self.rows.declaration(*name), self.function(*by, under))
            });
            let (types, scope) = (types.collect(), realisation.scope.map(|it| self.scope_row(it)));
            certificate.realisations.push(Realisation { scope, types });
        } else {
            return false;
        }
        true
    }

    /// A declaration as a function of its parameters.
    pub(super) fn function(&mut self, id: DeclId, under: &[ScopeId]) -> TypeFunction {
        let (decl, under) =
            (&self.env.declarations[id], under.iter().map(|&it| self.scope_row(it)).collect());
        if let Some(manifest) = decl.manifest.filter(|_| decl.is_abbreviation()) {
            let (kinds, held) = self.contents(manifest, decl.parameters.len());
            return TypeFunction { under, kinds, body: held[0] };
        }
        TypeFunction {
            under,
            kinds: Vec::new(),
            body: self.at_parameters(id, decl.parameters.len()),
        }
    }

    pub(super) fn interface(&mut self, interface: &Interface) -> Definition {
        match *interface {
            Interface::Functor { binds, parameter, result } => {
                let (binds, parameter, result) =
                    (self.scope_row(binds), self.ty(parameter), self.ty(result));
                Definition::Functor(FunctorType { binds, parameter, result })
            }
            Interface::Signature { hides, ref values, ref exceptions } => {
                let hides = hides.map(|it| self.scope_row(it));
                let values = values.iter().map(|&(name, scheme)| {
                    (self.rows.label(label(name)), self.closed_scheme(scheme))
                });
                let values = values.collect();
                let exceptions = exceptions
                    .iter()
                    .map(|&(name, n)| (self.rows.label(label(name)), self.rows.exception(n)));
                Definition::Signature(Signature { hides, values, exceptions: exceptions.collect() })
            }
        }
    }

    /// The scope of a declaration, and what it is an instance of.
    pub(super) fn placement(&mut self, id: DeclId) -> (Option<ScopeId>, Option<Instance>) {
        let abstraction = &self.env.abstraction;
        let instance = abstraction.instances.get(&id).map(|&(of, at)| Instance {
            of: self.rows.declaration(of),
            at: self.rows.realisation(at),
        });
        (abstraction.scope_of(id).map(|it| self.scope_row(it)), instance)
    }
}
