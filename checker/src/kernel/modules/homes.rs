//! Each name means what it does by the formals around its home, and the atoms below its ceiling,
//! alone. So a type that may not mention a name does not depend on it in any other way.

use tycert_schema::*;

use super::at_row;
use super::names::{Names, Role};
use crate::kernel::core::rejection::{Result, Violation, count, ensure, row};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::syntax::{exceptions, labels};
use crate::kernel::core::types::Ceilings;

pub fn check(k: &mut Kernel, names: &Names) -> Result {
    for (id, declaration) in k.certificate.declarations.iter() {
        at_row(k, "declarations", id);
        let mut home = Home { k, names, id, scope: names[id].home };
        if let Role::Instance(instance) = names[id].role {
            home.instance(instance)?;
        }
        home.definition(declaration)?;
    }
    Ok(())
}

/// Where the parts of a declaration stand.
struct Home<'h, 'c> {
    k: &'h mut Kernel<'c>,
    names: &'h Names<'h>,
    id: DeclarationId,
    scope: Option<ScopeId>,
}

impl Home<'_, '_> {
    fn has(&self, part: Ceilings) -> Result {
        self.names.scopes.sees(self.scope, part.region)?;
        ensure(part.atoms <= self.k.types.names[self.id.index()].atoms, Violation::StrayVariable)
    }

    /// The rest of the declaration stands in a scope that it binds.
    fn enter(&mut self, scope: ScopeId) -> Result {
        let scopes = &self.names.scopes;
        scopes.child(scopes.number(self.scope), scope)?;
        self.scope = Some(scope);
        self.k.types.spend(scopes.formals(scope).len())?;
        let atoms = scopes.formals(scope).iter().map(|id| self.k.types.names[id.index()].atoms);
        self.has(Ceilings { atoms: atoms.max().unwrap_or(0), ..Ceilings::default() })
    }

    fn definition(&mut self, declaration: &Declaration) -> Result {
        match &declaration.definition {
            Definition::Signature(it) => self.signature(it, declaration.parameters.len()),
            Definition::Functor(it) => {
                count("type parameters", 0, declaration.parameters.len())?;
                self.enter(it.binds)?;
                let types = self.k.types.arguments(&[it.parameter, it.result])?;
                self.has(self.k.types.ceilings_of(types.iter().copied()))
            }
            _ => {
                let contents = &self.k.tables.declarations.contents[self.id.index()];
                contents.iter().try_for_each(|it| self.has(it.ceilings))
            }
        }
    }

    /// Each parameter of a package stands for a formal, which may then be any type.
    fn signature(&mut self, it: &Signature, parameters: usize) -> Result {
        let c = self.k.certificate;
        it.hides.map(|scope| self.enter(scope)).transpose()?;
        let formals = it.hides.map_or(&[][..], |scope| self.names.scopes.formals(scope));
        for &formal in formals.get(..parameters).ok_or(Violation::TooFew("formals"))? {
            let any = c.declarations[formal].definition == Definition::Abstract(Vec::new());
            let wrong = Violation::WrongName(formal, "an abstract type with no parameter");
            ensure(any && self.names[formal].between.is_empty(), wrong)?;
        }
        labels(c, &Vec::from_iter(it.values.iter().map(|&(label, _)| label)))?;
        for &(_, scheme) in &it.values {
            let scheme = self.k.scheme(scheme)?;
            self.has(Ceilings {
                atoms: scheme.atoms,
                region: scheme.region,
                ..Ceilings::default()
            })?;
        }
        exceptions(c, &it.exceptions)?;
        let rows = &self.k.tables.declarations.exceptions;
        it.exceptions.iter().try_for_each(|(_, id)| self.has(rows[id.index()].ceilings))
    }

    /// `at` realises the innermost scopes around `of`, and the others are around the instance too.
    fn instance(&mut self, Instance { of, at }: Instance) -> Result {
        let (names, scopes) = (self.names, &self.names.scopes);
        let (functions, mut kept) = (row("realisations", &names.realisations, at)?, names[of].home);
        while let Some(scope) = kept
            && let Some(needed) = functions.ceilings(self.k, scopes.formals(scope))?
        {
            self.has(needed)?;
            kept = scopes.parent(scope);
        }
        names.of_formals(self.k, at, kept)?;
        self.has(Ceilings { region: scopes.region(kept), ..self.k.types.names[of.index()] })?;

        let original = |&id: &DeclarationId| match names[id].role {
            Role::Instance(instance) => Some(instance.of),
            _ => None,
        };
        let all = self.k.certificate.declarations.len();
        let chain = std::iter::successors(Some(of), original).take(all).count();
        self.k.types.spend(chain)?;
        ensure(chain < all, Violation::WrongName(of, "the end of a chain of instances"))
    }
}
