//! Applying functors.
//!
//! `F(A)` of two paths is a path itself, and is one module wherever it is written. Any other
//! application has types of its own, and nothing in it may mention an argument that has no name.

use tycert_schema::{Term, TermId};

use super::copy::Names;
use super::elimination::Hidden;
use super::expression::Bound;
use super::substitution::Substitution;
use super::terms::{Computed, Exports, Packed};
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::Evidence;
use crate::infer::environment::abstraction::Realised;
use crate::infer::environment::modules::{Functor, Shape};
use crate::infer::environment::scope::ModuleId;
use crate::infer::expressions::Clause;
use crate::infer::reader::Result;
use crate::infer::types::{Rank, Ty};
use crate::source::Span;

impl Elaborator<'_, '_> {
    /// The functor that is applied when this module is, which it may only rename.
    pub(super) fn functor(&self, id: ModuleId, span: Span) -> Result<(ModuleId, Functor)> {
        match self.env.module(id).shape {
            Shape::Functor(Functor { same_as: Some(original), .. }) => self.functor(original, span),
            Shape::Functor(functor) => Ok((id, functor)),
            _ => Err(Diagnostic::type_error(
                span,
                "this module is not a functor, and cannot be applied",
            )),
        }
    }

    fn parameter(&self, functor: Functor, span: Span) -> Result<ModuleId> {
        let message = "this functor is generative, and can only be applied to `()`";
        functor.parameter.ok_or_else(|| Diagnostic::type_error(span, message))
    }

    /// The path `F(A)`, as a type or a signature writes it.
    pub(super) fn written_application(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        span: Span,
    ) -> Result<ModuleId> {
        let (original, found) = self.functor(functor, span)?;
        let parameter = self.parameter(found, span)?;
        if !self.env.abstraction.applications.contains_key(&(original, argument)) {
            self.check_match(argument, parameter, span)?;
        }
        self.application(functor, argument, span)
    }

    /// The same where the argument is known to fit.
    pub(super) fn application(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        span: Span,
    ) -> Result<ModuleId> {
        self.read(functor, span).and_then(|()| self.read(argument, span))?;
        let (written, (id, functor)) = (functor, self.functor(functor, span)?);
        let target = self.env.resolve(argument);
        if self.env.module(written).alias_of.is_some() || target != argument {
            let applied = self.application(id, target, span)?;
            return self.respelled(applied, (written, argument), span);
        }
        if let Some(&known) = self.env.abstraction.applications.get(&(id, argument)) {
            return Ok(known);
        }
        let (f, a) = (self.env.module(id), self.env.module(argument));
        let scope = std::cmp::max_by_key(f.scope, a.scope, |&it| self.env.abstraction.depth(it));
        let (birth, site) =
            (f.birth.max(a.birth), Site { applied: Some((id, argument)), ..Site::ANONYMOUS });
        let outer = self.env.set_scope(scope);
        let result = self.result_at(functor, argument, site, birth, span)?;
        self.env.set_scope(outer);
        self.env.abstraction.applications.insert((id, argument), result);
        Ok(result)
    }

    /// An application under another path, in which the functor or the argument is an alias.
    fn respelled(
        &mut self,
        applied: ModuleId,
        path: (ModuleId, ModuleId),
        span: Span,
    ) -> Result<ModuleId> {
        if let Some(&known) = self.env.abstraction.applications.get(&path) {
            return Ok(known);
        }
        let (f, a, mut substitution) =
            (self.env.module(path.0), self.env.module(path.1), Substitution::default());
        let scope = std::cmp::max_by_key(f.scope, a.scope, |&it| self.env.abstraction.depth(it));
        let (birth, site) = (f.birth.max(a.birth), Site { applied: Some(path), ..Site::ANONYMOUS });
        let target = self.env.resolve(path.1);
        if target != path.1 {
            substitution.pair(self.env, target, path.1);
        }
        let outer = self.env.set_scope(scope);
        let mut copier = self.copier(&mut substitution, span);
        (copier.birth, copier.moves_paths) = (birth, false);
        let result = copier.module(applied, site, Names::Shared)?;
        self.env.set_scope(outer);
        let names = self.env.names_of(applied);
        self.env
            .abstraction
            .respelled
            .extend(names.iter().filter_map(|it| substitution.types.get(it)));
        self.env.abstraction.applications.insert(path, result);
        Ok(result)
    }

    fn result_at(
        &mut self,
        functor: Functor,
        argument: ModuleId,
        site: Site,
        birth: Rank,
        span: Span,
    ) -> Result<ModuleId> {
        let parameter = self.parameter(functor, span)?;
        let (mut substitution, realised): (Substitution, _) = self.quietly(|this| {
            let mut matching = this.matching(span);
            matching.is_trusted = true;
            matching.module(argument, parameter)?;
            Ok((matching.substitution, matching.realised))
        })?;
        let names = Names::Applied(self.realisation(realised));
        let mut copier = self.copier(&mut substitution, span);
        copier.birth = birth;
        copier.module(functor.result, site, names)
    }

    fn application_term(
        &mut self,
        functor: ModuleId,
        (argument, realised): (TermId, Vec<Realised>),
        ty: Ty,
        span: Span,
    ) -> TermId {
        let value = self.env.as_value(functor).expect("a functor is a value");
        let (term, evidence) = (
            Term::App(self.variable(value, span), argument),
            Evidence::Realised(self.realisation(realised)),
        );
        self.conclude(term, ty, evidence, span)
    }

    /// `F ()`
    pub(super) fn generate(&mut self, id: ModuleId, span: Span) -> Result<Computed> {
        // Even if it only renames another, its own result has the paths to print.
        let Shape::Functor(functor) = self.env.module(id).shape else {
            unreachable!("it was found to be a functor")
        };
        let (outer, hides) = (self.env.scope(), self.env.enter_scope());
        let module = self.copy(functor.result, Site::ANONYMOUS, Names::Fresh, span)?;
        self.env.bind_names(hides, module);
        self.env.set_scope(outer);
        let result = self.env.packed_type(module, hides);
        let unit = self.structure_term(Exports::default(), span);
        let term = self.application_term(id, (unit, Vec::new()), result, span);
        let packed = Some(Packed { hides: true, shared: Vec::new() });
        Ok(Computed { term, module, packed })
    }

    /// A functor at the parameter of its η-expansion.
    pub(super) fn apply_to_parameter(
        &mut self,
        functor: ModuleId,
        parameter: Option<ModuleId>,
        is_trusted: bool,
        span: Span,
    ) -> Result<Computed> {
        let Some(argument) = parameter else { return self.generate(functor, span) };
        let wanted = self.parameter(self.functor(functor, span)?.1, span)?;
        let mut matching = self.matching(span);
        matching.is_trusted = is_trusted;
        let matched = (matching.module(argument, wanted)?, matching.realised);
        // No other path has this argument, so the path's own values can be given a place.
        let module = self.application(self.env.resolve(functor), argument, span)?;
        let ty = self.env.type_of(module, false);
        Ok(Computed {
            term: self.application_term(functor, matched, ty, span),
            module,
            packed: None,
        })
    }

    /// `F (A)`, and the path that it is if both are paths.
    pub(super) fn apply(
        &mut self,
        (functor, argument): (Bound, Bound),
        site: Site,
        clauses: &mut Vec<Clause>,
        (at, span): (Span, Span),
    ) -> Result<(Computed, Option<ModuleId>)> {
        let (_, found) = self.functor(functor.module, span)?;
        let parameter = self.parameter(found, span)?;
        let mut matching = self.matching(at);
        let matched = (matching.module(argument.module, parameter)?, matching.realised);
        let path = functor
            .path
            .zip(argument.path)
            .map(|(f, a)| self.application(f, a, span))
            .transpose()?;
        let module = match path {
            Some(path) => self.copy(path, site, Names::Shared, span)?,
            None => {
                let birth = self.birth();
                self.result_at(found, argument.path.unwrap_or(argument.module), site, birth, span)?
            }
        };
        if functor.path.is_some() && self.env.as_value(module).is_none() {
            self.env.module_mut(module).written = None;
        }
        let ty = self.env.type_of(module, false);
        let computed = Computed {
            term: self.application_term(functor.module, matched, ty, span),
            module,
            packed: None,
        };
        let mut hidden = Hidden::default();
        hidden
            .modules
            .extend([functor, argument].iter().filter(|it| it.path.is_none()).map(|it| it.module));
        let why = "the functor's result needs a type of its argument, which has no name";
        let erased = self
            .eliminate(module, &hidden, site, span)
            .map_err(|error| error.because(why).help("bind the argument to a module name first"))?;
        let Some(erased) = erased else { return Ok((computed, path)) };
        let module = self.bind(computed, site, clauses, span)?;
        Ok((self.seal(module, erased, span)?, None))
    }
}
