//! `module rec`.
//!
//! The signatures are read against outlines of each other, which only name their types, and are
//! then tied to themselves. As in OCaml, a functor that needs values cannot be applied to an outline.
//! The group is one recursive structure, sealed with them.

use std::mem::discriminant;

use rustc_hash::FxHashSet;
use tycert_schema::{self as schema, Term};

use super::copy::Names;
use super::substitution::Substitution;
use super::terms::Computed;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::derivation::{self, Evidence};
use crate::infer::environment::modules::{Definition, Recursion, Specification};
use crate::infer::environment::scope::{Member, ModuleId};
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::infer::types::declarations::{Decl, DeclId};
use crate::infer::types::{Head, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl<'a> Elaborator<'_, 'a> {
    /// A signature with a submodule for each of a group.
    pub(super) fn recursive_signatures(
        &mut self,
        group: &[Recursive<ModuleTypeId>],
        span: Span,
    ) -> Result<ModuleId> {
        let (names, home, birth) = (self.scope.len(), self.home, self.birth());
        let name = |it: &Recursive<_>| it.name.map_or(Symbol::WILDCARD, |name| name.symbol);
        let mut earlier = Vec::new();
        for member in group {
            self.check_reference(member.body, group)?;
            earlier.push(self.outline(member.body, Site::parameter(Some(name(member))))?);
        }
        // The second reading knows the abbreviations and definitions that the first has found.
        let mut tied = home;
        for _ in 0..2 {
            group
                .iter()
                .zip(&earlier)
                .for_each(|(it, &id)| self.scope.bind(name(it), Member::Module(id)));
            let (whole, mut items) = (self.new_module(Site::within(home), birth), Vec::new());
            let (mut forward, mut substitution) =
                (Substitution::default(), Substitution::default());
            for (n, (member, &old)) in group.iter().zip(&earlier).enumerate() {
                let module = self.signature(member.body, Site::named(name(member), whole))?;
                self.env.module_mut(module).recursion =
                    if n == 0 { Recursion::First } else { Recursion::Next };
                forward.pair(self.env, old, module);
                items.push(Specification::Module(name(member), module));
            }
            self.env.specify(whole, items);
            self.scope.truncate(names);
            let first = self.env.declarations.types.len();
            let mut copier = self.copier(&mut substitution, span);
            (copier.forward, copier.birth) = (forward, birth);
            tied = copier.module(whole, Site::within(home), Names::Fresh)?;
            self.recheck(tied, first, span)?;
            earlier = self.submodules(tied);
        }
        self.check_reexports(tied, span).map(|()| tied)
    }

    /// A signature of a group may take types from the others, but not whole signatures.
    fn check_reference(&self, mut id: ModuleTypeId, group: &[Recursive<ModuleTypeId>]) -> Result {
        let (ast, mut paths) = (self.ast, Vec::new());
        while let ModuleType::With(base, constraints) = &ast[id] {
            let module =
                |it: &With| if let WithKind::Module(path) = it.kind { Some(path) } else { None };
            paths.extend(constraints.iter().filter_map(module));
            id = *base;
        }
        if let ModuleType::Path(Path { module: Some(path), .. }) | ModuleType::Alias(path) = ast[id]
        {
            paths.push(path);
        }
        let is_own = |&path: &ModulePathId| {
            group.iter().filter_map(|it| it.name).any(|it| it.symbol == ast[path].root.symbol)
        };
        let message = "the signature of a recursive module cannot come from its own group";
        paths
            .into_iter()
            .find(is_own)
            .map_or(Ok(()), |path| Err(Diagnostic::type_error(ast.span(path), message)))
    }

    /// A constraint may have parted `type t = u = …` from `u`, and no body need bear that out.
    fn check_reexports(&mut self, module: ModuleId, span: Span) -> Result {
        for item in self.env.module(module).signature.clone() {
            match item {
                Specification::Module(_, inner) => deep(|| self.check_reexports(inner, span))?,
                Specification::Types { decls, .. } => {
                    for id in decls {
                        let (nominal, name) =
                            (self.env.declarations[id].nominal, self.env.declarations[id].name);
                        if nominal != id
                            && !self.env.declarations[id].is_indexed()
                            && let Err(why) = Declarer::new(self).implements(nominal, id)
                        {
                            let message = format!(
                                "the type `{}` does not match the one that it re-exports",
                                self.text(name)
                            );
                            return Err(why.explaining(Diagnostic::type_error(span, message), span));
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn submodules(&self, group: ModuleId) -> Vec<ModuleId> {
        let module = |item: &Specification| {
            if let Specification::Module(_, id) = *item { Some(id) } else { None }
        };
        self.env.module(group).signature.iter().filter_map(module).collect()
    }

    /// A signature with only the names and arities of a module type's types.
    fn outline(&mut self, id: ModuleTypeId, site: Site) -> Result<ModuleId> {
        let (ast, birth) = (self.ast, self.birth());
        let specs: &[Spec] = match &ast[id] {
            ModuleType::With(base, _) => return deep(|| self.outline(*base, site)),
            ModuleType::Signature(specs) => specs,
            ModuleType::Functor(..) => &[],
            _ => return self.signature(id, site),
        };
        let (module, names, mut items) =
            (self.new_module(site, birth), self.scope.len(), Vec::new());
        for spec in specs {
            let first = items.len();
            let mut inner = |this: &mut Self, name: Option<Name>, written| {
                let Some(Name { symbol, .. }) = name else { return Ok(()) };
                let outline = deep(|| this.outline(written, Site::named(symbol, module)));
                outline.map(|it| items.push(Specification::Module(symbol, it)))
            };
            match &spec.kind {
                SpecKind::Module(name, written) => inner(self, *name, *written)?,
                SpecKind::RecursiveModules(group) => {
                    group.iter().try_for_each(|it| inner(self, it.name, it.body))?
                }
                SpecKind::Types { decls, .. } => {
                    let outline = |it: &TypeDecl| {
                        self.env.add_abstract(it.name.symbol, module, it.params.len(), birth)
                    };
                    items.push(Specification::Types {
                        recursive: true,
                        decls: decls.iter().map(outline).collect(),
                    });
                }
                SpecKind::ModuleType(name, written) => {
                    let definition = match *written {
                        Some(written) => {
                            Definition::Is(deep(|| self.outline(written, Site::within(module)))?)
                        }
                        None => Definition::Abstract(self.env.add_abstract(
                            name.symbol,
                            module,
                            0,
                            birth,
                        )),
                    };
                    let id = self.new_module_type(name.symbol, module, definition, birth);
                    items.push(Specification::ModuleType(name.symbol, id));
                }
                SpecKind::Include(written) => {
                    let included = deep(|| self.outline(*written, Site::within(module)))?;
                    items.extend(self.env.module(included).signature.clone());
                }
                SpecKind::Open(path) => self.find_module(*path).map(|it| self.open(it))?,
                _ => {}
            }
            let reader = &mut self.typer.reader;
            for item in &items[first..] {
                item.members(&reader.env.declarations, |name, member| {
                    reader.scope.bind(name, member)
                });
            }
        }
        self.scope.truncate(names);
        self.env.specify(module, items);
        Ok(module)
    }

    /// A module with a submodule for each of a group.
    pub(super) fn recursive_modules(
        &mut self,
        group: &'a [Recursive<ModuleExprId>],
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<ModuleId> {
        let parts = group.iter().map(|&Recursive { name, body, span }| match self.ast[body] {
            ModuleExpr::Constraint(inner, written) => {
                Ok((inner, Recursive { name, body: written, span }))
            }
            _ => Err(Diagnostic::type_error(span, "a recursive module needs a signature")),
        });
        let (bodies, signatures): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
        let (inner, site) =
            (self.recursive_signatures(&signatures, span)?, Site::within(self.home));
        // Within the group, an abstract type may get the definition that its body has for it.
        let outer = self.copy(inner, site, Names::Fresh, span)?;
        let computed = self.closed(site, span, |this, clauses| {
            let recursion = this.recursion(inner, &bodies, span)?;
            let inner = this.bind(recursion, site, clauses, span)?;
            this.seal(inner, outer, span)
        })?;
        self.bind(computed, site, clauses, span)
    }

    /// `rec R. (struct module A = … module B = … end : group)`, where each refers to `R`.
    fn recursion(
        &mut self,
        group: ModuleId,
        bodies: &[ModuleExprId],
        span: Span,
    ) -> Result<Computed> {
        let (mark, scope, mut clauses, mut items) =
            (self.mark(), self.env.scope(), Vec::new(), Vec::new());
        let (ty, modules) = (self.env.type_of(group, false), self.submodules(group));
        let (_, binder) = self.binder(group, ty, true);
        for &module in &modules {
            self.env.module_mut(module).is_parameter = true;
            let name = self.env.value_name(module).0;
            self.scope.bind(name, Member::Module(module));
        }
        let birth = self.birth();
        let actual = self.new_module(Site::within(self.home), birth);
        for (&module, &body) in modules.iter().zip(bodies) {
            let name = self.env.value_name(module).0;
            self.anchor = Some(module);
            items.push(Specification::Module(
                name,
                self.bound(body, Site::named(name, actual), &mut clauses)?.module,
            ));
            self.anchor = None;
        }
        if self.env.scope() != scope {
            return Err(Diagnostic::declined(
                span,
                "opening a packed module in a recursive module",
            ));
        }
        self.env.specify(actual, items);
        let mut matching = self.matching(span);
        matching.rounds = modules.len() + 1;
        let (term, substitution, realised) =
            (matching.module(actual, group), matching.substitution, matching.realised);
        let term = term.map_err(|error| match self.hides_cycle(group, &substitution) {
            true => {
                error.declining("recursive modules whose abstract types hide a cyclic abbreviation")
            }
            false => error,
        })?;
        let sealed = self.seal_term(term, realised, ty, span);
        let body = self.wrap(clauses, sealed, span);
        self.restore(mark);
        let recursion =
            derivation::Recursion { claims: vec![ty.into()], arguments: Tys::default() };
        let term =
            Term::Rec(vec![schema::Recursive { name: binder.name, polymorphic: false, body }]);
        let term = self.conclude(term, ty, Evidence::Rec(Box::new(recursion)), span);
        Ok(Computed { term, module: group, packed: None })
    }

    /// Whether an abstract type of a group contains itself, so that unfolding it has no end.
    fn hides_cycle(&self, group: ModuleId, realisation: &Substitution) -> bool {
        let (types, declarations) = (&self.env.types, &self.env.declarations);
        let mentioned = |name: DeclId| {
            let by = realisation
                .types
                .get(&name)
                .map(|&it| &declarations[it])
                .filter(|it| it.is_abstract());
            let parts = by
                .and_then(|it| it.manifest)
                .map(|it| types.parts_where(types[it.types][0], true, |_, _| true));
            Vec::from_iter(parts.into_iter().flatten().filter_map(|it| types.as_declared(it)))
        };
        self.env.names_of(group).into_iter().any(|name| {
            let (mut pending, mut seen) = (mentioned(name), FxHashSet::default());
            while let Some(next) = pending.pop().filter(|_| !seen.contains(&name)) {
                pending.extend(seen.insert(next).then(|| mentioned(next)).into_iter().flatten());
            }
            seen.contains(&name)
        })
    }

    /// Holds a type of a body to the one that its signature has, whose place it takes. If that is
    /// abstract, it gets the body's definition.
    pub(super) fn reveal(&mut self, specified: DeclId, own: DeclId, span: Span) -> Result {
        let declarations = &self.env.declarations;
        let (known, decl) = (&declarations[specified], &declarations[own]);
        let shape = |it: &Decl| (discriminant(&it.definition), it.members.clone());
        if !known.is_abstract() && shape(known) != shape(decl) {
            let message =
                format!("the type `{}` does not match its specification", self.text(known.name));
            let mut show = self.excerpts();
            return Err(Diagnostic::type_error(decl.span, message)
                .note(format!("expected: {}", show.declaration(specified))));
        }
        if declarations[specified].is_abstract() && !declarations[own].is_abstract() {
            let (own, name) = (declarations[own].clone(), declarations[specified].name);
            let mut substitution = Substitution::default();
            let was = self.copier(&mut substitution, span).declaration(specified)?;
            let env = &mut *self.env;
            let decl = &mut env.declarations[specified];
            (decl.definition, decl.members, decl.parameters) =
                (own.definition, own.members, own.parameters);
            for contents in decl.contents_mut() {
                let arguments = env.types.arguments(contents.result).to_vec();
                let result = env.types.make(Head::Declared(specified), &arguments);
                contents.result = env.types.freeze(result);
            }
            Declarer::new(self).implements(specified, was).map_err(|why| {
                let message =
                    format!("the type `{}` does not match its specification", self.text(name));
                why.explaining(Diagnostic::type_error(span, message), span)
            })?;
        }
        Ok(())
    }
}
