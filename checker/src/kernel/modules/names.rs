//! What sort of name each declaration is, and the functions of each realisation.

use tycert_schema::*;

use super::at_row;
use super::scopes::Scopes;
use crate::kernel::core::hash::Map;
use crate::kernel::core::rejection::{Result, Violation, count, ensure, row};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::types::{Ceilings, NODE, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is distinct from every other name, unless it is a signature or a functor type.
    Own,
    /// The n-th formal of this scope.
    Formal(ScopeId, usize),
    Instance(Instance),
    Sealed(RealisationId),
}

pub struct Name {
    pub role: Role,
    pub home: Option<ScopeId>,
    /// For a formal or a sealed name within applicative functors, the scopes of those. It is then
    /// a *family*: the function for it takes their formals too.
    pub between: Vec<ScopeId>,
}

/// `λ under. λᾱ. body`
pub struct Function<'c> {
    pub under: &'c [ScopeId],
    pub parameters: usize,
    /// `ᾱ`, then the hidden variables.
    pub kinds: Quantifiers,
    pub body: Ty,
    /// Those of the whole, in which the formals of `under` are bound.
    pub ceilings: Ceilings,
}

#[derive(Default)]
pub struct Functions<'c> {
    pub seals: bool,
    pub of: Map<DeclarationId, Function<'c>>,
    /// The scopes of the formals that it realises.
    binders: Vec<ScopeId>,
}

#[derive(Default)]
pub struct Names<'c> {
    pub scopes: Scopes<'c>,
    names: Vec<Name>,
    pub realisations: Vec<Functions<'c>>,
}

impl std::ops::Index<DeclarationId> for Names<'_> {
    type Output = Name;
    fn index(&self, id: DeclarationId) -> &Name {
        &self.names[id.index()]
    }
}

impl<'c> Names<'c> {
    pub fn read(k: &mut Kernel<'c>, scopes: Scopes<'c>) -> Result<Self> {
        let name = |detail: &Option<&Detail>| Name {
            role: detail.and_then(|it| it.instance).map_or(Role::Own, Role::Instance),
            home: detail.and_then(|it| it.scope),
            between: Vec::new(),
        };
        let (c, names) = (k.certificate, k.tables.details.iter().map(name).collect());
        let mut all = Self { scopes, names, realisations: Vec::new() };
        for (id, scope) in c.scopes.iter() {
            at_row(k, "scopes", id);
            for (n, &formal) in scope.formals.iter().enumerate() {
                all.assign(k, formal, Role::Formal(id, n), Some(id))?;
            }
        }
        for (id, realisation) in c.realisations.iter() {
            at_row(k, "realisations", id);
            all.realisation(k, id, realisation).map(|it| all.realisations.push(it))?;
        }
        Ok(all)
    }

    /// Makes a name a formal, or seals it, in the scope `outer`. A name has only one role.
    fn assign(
        &mut self,
        k: &mut Kernel,
        id: DeclarationId,
        role: Role,
        outer: Option<ScopeId>,
    ) -> Result {
        let definition = &row("declarations", k.certificate.declarations.rows(), id)?.definition;
        let name = &mut self.names[id.index()];
        let free = name.role == Role::Own && !is_structural(definition);
        ensure(free, Violation::WrongName(id, "a name that nothing else defines or binds"))?;
        (name.role, name.between) = (role, self.scopes.between(outer, name.home)?);
        k.types.spend(NODE * name.between.len())
    }

    fn realisation(
        &mut self,
        k: &mut Kernel,
        id: RealisationId,
        it: &'c Realisation,
    ) -> Result<Functions<'c>> {
        it.scope.map(|scope| self.scopes.exists(scope)).transpose()?;
        let mut functions = Functions::default();
        for (name, written) in &it.types {
            let declaration = row("declarations", k.certificate.declarations.rows(), *name)?;
            let function = self.function(k, declaration.parameters.len(), written)?;
            if let Role::Formal(binder, _) = self[*name].role {
                functions.binders.push(binder);
            } else {
                let own = declaration.origin == Origin::Program;
                ensure(own, Violation::WrongName(*name, "a name of the program"))?;
                self.assign(k, *name, Role::Sealed(id), it.scope)?;
                self.scopes.sees(it.scope, function.ceilings.region)?;
                let covered = function.ceilings.atoms <= k.types.names[name.index()].atoms;
                ensure(covered, Violation::StrayVariable)?;
                functions.seals = true;
            }
            count("scopes of a family", self[*name].between.len(), function.under.len())?;
            ensure(functions.of.insert(*name, function).is_none(), Violation::Repeated("names"))?;
        }
        functions.binders.dedup();
        let mixed = functions.seals && !functions.binders.is_empty();
        ensure(!mixed, Violation::WrongRealisation(id, "one of formals only, or of none"))?;
        Ok(functions)
    }

    /// Seals a name by what another unit offers. The formals that are free in that function are
    /// what its unit has unpacked, once and for all: no valuation may give them another meaning.
    pub fn import(
        &mut self,
        k: &mut Kernel,
        sealing: RealisationId,
        id: DeclarationId,
        mut function: Function<'c>,
    ) -> Result {
        self.assign(k, id, Role::Sealed(sealing), None)?;
        function.ceilings.region = self.scopes.region(None);
        self.realisations[sealing.index()].of.insert(id, function);
        Ok(())
    }

    pub fn function(
        &self,
        k: &mut Kernel,
        parameters: usize,
        it: &'c TypeFunction,
    ) -> Result<Function<'c>> {
        let (schemes, scopes) = (&k.tables.schemes, &self.scopes);
        let kinds = schemes.hidden(k.types, parameters, &it.kinds)?;
        let body = k.types.under(kinds.len(), it.body)?;
        let mut ceilings = schemes.ceilings_of(&kinds, kinds.len())?.join(k.types.ceilings(body));
        if let (Some(&first), Some(&last)) = (it.under.first(), it.under.last()) {
            let outer = scopes.exists(first).map(|_| scopes.parent(first))?;
            it.under.iter().try_fold(outer, |parent, &scope| {
                scopes.child(scopes.number(parent), scope).map(|()| Some(scope))
            })?;
            scopes.sees(Some(last), ceilings.region)?;
            ceilings.region = scopes.region(outer);
        }
        Ok(Function { under: &it.under, parameters, kinds, body, ceilings })
    }

    /// A realisation of formals, if it has none of the scope `kept` or of those around it. What
    /// the formals of a scope promise may depend on the outer ones, so those go only with them.
    pub fn of_formals(
        &self,
        k: &mut Kernel,
        id: RealisationId,
        kept: Option<ScopeId>,
    ) -> Result<&Functions<'c>> {
        let functions = row("realisations", &self.realisations, id)?;
        ensure(!functions.seals, Violation::WrongRealisation(id, "one of formals"))?;
        k.types.spend(functions.binders.len())?;
        let around = |&binder| self.scopes.sees(kept, self.scopes.region(Some(binder))).is_ok();
        let wrong = Violation::WrongRealisation(id, "one of whole scopes, from the innermost");
        ensure(!functions.binders.iter().any(around), wrong).map(|()| functions)
    }
}

impl Functions<'_> {
    /// Those of the functions for these names, if it has them all.
    pub fn ceilings(&self, k: &mut Kernel, names: &[DeclarationId]) -> Result<Option<Ceilings>> {
        k.types.spend(1 + names.len())?;
        let join = |so_far: Ceilings, name| Some(so_far.join(self.of.get(name)?.ceilings));
        Ok(names.iter().try_fold(Ceilings::default(), join))
    }
}

/// Whether two names with such definitions are compared by those.
pub fn is_structural(definition: &Definition) -> bool {
    matches!(definition, Definition::Signature(_) | Definition::Functor(_))
}

/// Whether the definition gives all the values, and so justifies the variance by itself.
pub fn is_data(definition: &Definition) -> bool {
    matches!(
        definition,
        Definition::Variant(_) | Definition::Record { .. } | Definition::Indexed(_)
    )
}
