//! Module expressions.
//!
//! A path needs no term, and a structure is only a namespace: its definitions join those around it.
//! Anything else is a term of its own, which a variable stands for.

use super::copy::Names;
use super::terms::Computed;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::modules::{Functor, Shape};
use crate::infer::environment::scope::{Member, ModuleId, Place};
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{FunctorParameter, ModuleExpr, ModuleExprId};

/// A module whose values have variables.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub module: ModuleId,
    /// The path that it is, if it is written as one.
    pub path: Option<ModuleId>,
}

impl Elaborator<'_, '_> {
    pub(super) fn bound(
        &mut self,
        id: ModuleExprId,
        site: Site,
        clauses: &mut Vec<Clause>,
    ) -> Result<Bound> {
        let (ast, span) = (self.ast, self.ast.span(id));
        self.within_limits(span)?;
        match &ast[id] {
            ModuleExpr::Path(path) => {
                self.find_module(*path).map(|module| Bound { module, path: Some(module) })
            }
            ModuleExpr::Structure(items) => Ok(Bound {
                module: deep(|| self.structure(items, site, clauses, span))?,
                path: None,
            }),
            _ => {
                let mut path = None;
                let computed = self.closed(site, span, |this, clauses| {
                    let computed;
                    (computed, path) = deep(|| this.computed(id, site, clauses))?;
                    Ok(computed)
                })?;
                Ok(Bound { module: self.bind(computed, site, clauses, span)?, path })
            }
        }
    }

    /// A module with a signature of its own, even if it is a path.
    pub(super) fn renamed(
        &mut self,
        id: ModuleExprId,
        site: Site,
        clauses: &mut Vec<Clause>,
    ) -> Result<ModuleId> {
        let module = self.bound(id, site, clauses)?.module;
        match self.ast[id] {
            ModuleExpr::Path(_) => {
                self.copy(self.env.resolve(module), site, Names::Same, self.ast.span(id))
            }
            _ => Ok(module),
        }
    }

    /// One term for a module and for all that `compute` defines on the way to it.
    pub(super) fn closed(
        &mut self,
        site: Site,
        span: Span,
        compute: impl FnOnce(&mut Self, &mut Vec<Clause>) -> Result<Computed>,
    ) -> Result<Computed> {
        let (mark, scope, mut clauses) = (self.mark(), self.env.scope(), Vec::new());
        let is_global = std::mem::replace(&mut self.is_global, false);
        let mut computed = compute(self, &mut clauses)?;
        if self.env.scope() != scope {
            let module = self.bind(computed, site, &mut clauses, span)?;
            computed = self.hide(module, scope, site, span)?.0;
        }
        computed.term = self.wrap(clauses, computed.term, span);
        self.restore(mark);
        self.is_global = is_global;
        Ok(computed)
    }

    fn computed(
        &mut self,
        id: ModuleExprId,
        site: Site,
        clauses: &mut Vec<Clause>,
    ) -> Result<(Computed, Option<ModuleId>)> {
        let (ast, span) = (self.ast, self.ast.span(id));
        let computed = match ast[id] {
            ModuleExpr::Path(_) | ModuleExpr::Structure(_) => {
                let module = self.renamed(id, site, clauses)?;
                Computed { term: self.export(module, span), module, packed: None }
            }
            ModuleExpr::Functor(parameter, body) => {
                self.abstraction(parameter, body, site, span)?
            }
            ModuleExpr::Constraint(inner, written) => {
                let actual = self.bound(inner, site, clauses)?.module;
                if self.clashed {
                    // An attempt is drawn as it stands, though it may no longer match.
                    return Ok((
                        Computed { term: self.export(actual, span), module: actual, packed: None },
                        None,
                    ));
                }
                let wanted = self.signature(written, site)?;
                self.note_sealing(inner, actual, wanted);
                self.seal(actual, wanted, ast.span(inner))?
            }
            ModuleExpr::Unpack(expr) => {
                let (term, ty) = self.infer(expr)?;
                self.unpacked(term, ty, span)?
            }
            ModuleExpr::Apply(functor, argument) => {
                self.anchor = None;
                // OCaml evaluates the argument first. That shows only if both do something.
                let is_inert = |id| match &ast[id] {
                    ModuleExpr::Structure(items) => items.is_empty(),
                    other => matches!(other, ModuleExpr::Path(_)),
                };
                let early = (!is_inert(functor) && !is_inert(argument))
                    .then(|| self.argument(argument, clauses))
                    .transpose()?;
                let (at, functor) =
                    (ast.span(functor), self.bound(functor, Site::ANONYMOUS, clauses)?);
                let is_generative = self.functor(functor.module, at)?.1.parameter.is_none();
                match &ast[argument] {
                    ModuleExpr::Structure(items) if is_generative && items.is_empty() => {
                        let generated = self.generate(functor.module, span)?;
                        if !self.env.names_of(generated.module).is_empty() {
                            self.check_generative(span)?;
                        }
                        generated
                    }
                    _ => {
                        let at = ast.span(argument);
                        let bound = early.map_or_else(|| self.argument(argument, clauses), Ok)?;
                        return self.apply((functor, bound), site, clauses, (at, span));
                    }
                }
            }
        };
        Ok((computed, None))
    }

    /// To OCaml, a path under a signature is still that path as an argument.
    fn argument(&mut self, id: ModuleExprId, clauses: &mut Vec<Clause>) -> Result<Bound> {
        let mut bare = id;
        while let ModuleExpr::Constraint(inner, _) = self.ast[bare] {
            bare = inner;
        }
        if bare != id && matches!(self.ast[bare], ModuleExpr::Path(_)) {
            self.quietly(|this| this.bound(id, Site::ANONYMOUS, &mut Vec::new()))?;
            return self.bound(bare, Site::ANONYMOUS, clauses);
        }
        self.bound(id, Site::ANONYMOUS, clauses)
    }

    /// Two applications of a functor share its types, so its body may not make new ones.
    pub(super) fn check_generative(&self, span: Span) -> Result {
        if !self.is_applicative {
            return Ok(());
        }
        let message =
            "this makes new types each time, which the body of an applicative functor may not";
        Err(Diagnostic::type_error(span, message).help("give the functor a last parameter `()`"))
    }

    fn abstraction(
        &mut self,
        written: FunctorParameter,
        body: ModuleExprId,
        site: Site,
        span: Span,
    ) -> Result<Computed> {
        let (birth, ast) = (self.birth(), self.ast);
        let id = self.new_module(site, birth);
        let mut abstraction = self.enter_functor();
        let (binds, parameter) = (abstraction.binds, self.read_parameter(written)?);
        self.take(&mut abstraction, parameter, span)?;
        let outer =
            (std::mem::replace(&mut self.is_applicative, parameter.is_some()), self.anchor.take());
        let (site, at, clauses) = (Site::within(id), ast.span(body), &mut abstraction.clauses);
        let applications = self.env.abstraction.applications.len();
        let result = deep(|| self.computed(body, site, clauses))?.0;
        let (mut result, mut hides) = (self.without_weak_kinds(result, site, clauses, at)?, None);
        if parameter.is_none() {
            let module = self.bind(result, site, clauses, at)?;
            let (hidden, scope) = self.hide(module, Some(binds), site, at)?;
            (result, hides) = (hidden, Some(scope));
        } else if result.packed.is_some() || self.has_packed_members(result.module) {
            let module = self.bind(result, site, clauses, at)?;
            result = Computed { term: self.export(module, at), module, packed: None };
        } else if self.env.abstraction.applications.len() > applications {
            result = self.folded(result, site, clauses, at)?;
        }
        if parameter.is_some() && self.env.scope() != Some(binds) {
            return Err(Diagnostic::declined(
                at,
                "opening a packed module in the body of an applicative functor",
            ));
        }
        (self.is_applicative, self.anchor) = outer;
        let term = self.leave_functor(abstraction, result.term, span);
        let scheme = self.out.type_of(term).into();
        let value = self.module_value(id, scheme, Place::Specified);
        let functor =
            Functor { parameter, result: result.module, binds, hides, value, same_as: None };
        self.env.module_mut(id).shape = Shape::Functor(functor);
        Ok(Computed { term, module: id, packed: None })
    }

    /// The parameter of a functor or of a functor's type, which is then in scope.
    pub(super) fn read_parameter(&mut self, written: FunctorParameter) -> Result<Option<ModuleId>> {
        let FunctorParameter::Named(name, signature) = written else { return Ok(None) };
        let module = self.signature(signature, Site::parameter(name.map(|it| it.symbol)))?;
        if let Some(name) = name {
            self.scope.bind(name.symbol, Member::Module(module));
        }
        Ok(Some(module))
    }
}
