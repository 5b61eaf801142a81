//! Modules as terms of the derivation: structures, binders, functors, and packing.

use tycert_schema::{
    self as schema, ExceptionId, ModuleBinder, RealisationId, ScopeId, Term, TermId,
};

use super::copy::{Change, Names};
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Definition, Evidence, Left, ModuleClause, label};
use crate::infer::environment::abstraction::{Interface, Realisation, Realised};
use crate::infer::environment::scope::{ModuleId, Place, ValueId};
use crate::infer::expressions::{Clause, Mark};
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Claim, Level, Scheme, Ty};
use crate::source::Span;
use crate::syntax::Symbol;

/// The components of a structure that is being built.
#[derive(Default)]
pub(super) struct Exports {
    pub values: Vec<(Symbol, TermId, Claim)>,
    pub exceptions: Vec<(Symbol, u32)>,
}

/// A module that a term computes, and that no variable stands for yet.
pub(super) struct Computed {
    pub term: TermId,
    pub module: ModuleId,
    /// If `module` is only its signature, which each binder copies.
    pub packed: Option<Packed>,
}

pub(super) struct Packed {
    /// Whether the term's type hides names, so that a binder opens it.
    pub hides: bool,
    /// The names of the signature that are known after all.
    pub shared: Vec<(DeclId, Ty)>,
}

/// A functor whose body is being typed.
pub(super) struct Abstraction {
    pub binds: ScopeId,
    /// What comes before the body's result.
    pub clauses: Vec<Clause>,
    parameter: Option<(ModuleBinder, Ty)>,
    level: Level,
    outer: (Mark, Option<ScopeId>, bool),
}

fn rows(exceptions: &[(Symbol, u32)]) -> Vec<(schema::Label, ExceptionId)> {
    exceptions.iter().map(|&(name, n)| (label(name), ExceptionId(n))).collect()
}

impl Elaborator<'_, '_> {
    /// A value that is a module.
    pub(super) fn variable(&mut self, id: ValueId, span: Span) -> TermId {
        self.occurrence(id, span).0
    }

    /// A value with the claim that it has a scheme, if its own is that general. In a recursive
    /// module, it is its `unfolded` scheme that is compared.
    pub(super) fn instance_at(
        &mut self,
        (id, unfolded): (ValueId, Option<Scheme>),
        wanted: Scheme,
        span: Span,
    ) -> Option<(TermId, Claim)> {
        let level = self.env.types.enter();
        let (term, own) = self.occurrence(id, span);
        let found = unfolded.map_or(own, |scheme| {
            let types = &mut self.typer.reader.env.types;
            types.open_at(scheme.quantifiers, self.typer.out.arguments_of(term));
            types.copy(scheme.body)
        });
        let ty = self
            .env
            .types
            .subsume(level, found, wanted)
            .map(|ty| if unfolded.is_some() { own } else { ty });
        let claim = self.env.types.claim(level, ty.unwrap_or(own), []);
        self.env.types.leave(level);
        Some((self.demand(term, ty?), claim))
    }

    /// Takes back a variable that was only checked.
    pub(super) fn discard(&mut self, term: TermId) {
        let is_component = matches!(self.out.terms[term.0 as usize], Term::Component(..));
        (0..=u8::from(is_component)).for_each(|_| self.out.retract());
    }

    pub(super) fn structure_term(&mut self, exports: Exports, span: Span) -> TermId {
        let Exports { values, exceptions } = exports;
        let structure = schema::Structure {
            values: values.iter().map(|&(name, term, _)| (label(name), term)).collect(),
            exceptions: rows(&exceptions),
        };
        let evidence = Evidence::Structure(values.iter().map(|it| it.2).collect());
        let values = values.iter().map(|&(name, _, claim)| (name, claim.scheme)).collect();
        let ty = self.env.add_interface(Interface::Signature { hides: None, values, exceptions });
        self.conclude(Term::Structure(Box::new(structure)), ty, evidence, span)
    }

    /// A module that has its variables, as one term.
    pub(super) fn export(&mut self, module: ModuleId, span: Span) -> TermId {
        if let Some(value) = self.env.as_value(module) {
            return self.variable(value, span);
        }
        let components = self.env.components(module);
        let values = components.values.into_iter().map(|(name, id)| {
            let level = self.env.types.enter();
            let span = self.env.items.get(&id).copied().unwrap_or(span);
            let (term, ty) = self.occurrence(id, span);
            // The module's other users know the value with its quantifiers in this order.
            let first = self.out.arguments_of(term);
            let claim = self.env.types.claim_as(level, first, ty, []);
            self.env.types.leave(level);
            (name, term, claim)
        });
        let exports = Exports { values: values.collect(), exceptions: components.exceptions };
        self.structure_term(exports, span)
    }

    pub(super) fn realisation(&mut self, types: Vec<Realised>) -> RealisationId {
        let scope = self.env.scope();
        self.env.abstraction.realisations.push(Realisation { scope, types })
    }

    /// `(term : ty)`, where the names of `ty` are realised so.
    pub(super) fn seal_term(
        &mut self,
        term: TermId,
        realised: Vec<Realised>,
        ty: Ty,
        span: Span,
    ) -> TermId {
        let evidence = Evidence::Realised(self.realisation(realised));
        self.conclude(Term::Seal(term), ty, evidence, span)
    }

    /// A module under a signature, whose names are new.
    pub(super) fn seal(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        span: Span,
    ) -> Result<Computed> {
        let mut matching = self.matching(span);
        let (term, realised) = (matching.module(actual, wanted)?, matching.realised);
        let ty = self.env.type_of(wanted, false);
        Ok(Computed {
            term: self.seal_term(term, realised, ty, span),
            module: wanted,
            packed: None,
        })
    }

    /// A module packed at a signature whose names this scope hides.
    pub(super) fn hide_as(
        &mut self,
        actual: ModuleId,
        hidden: ModuleId,
        hides: ScopeId,
        span: Span,
    ) -> Result<TermId> {
        self.env.bind_names(hides, hidden);
        let mut matching = self.matching(span);
        let (term, realised) = (matching.boxed(actual, hidden)?, matching.realised);
        let ty = self.env.packed_type(hidden, hides);
        Ok(self.seal_term(term, realised, ty, span))
    }

    /// A module with all its own names hidden, so that it can leave the scopes below `outer`.
    pub(super) fn hide(
        &mut self,
        module: ModuleId,
        outer: Option<ScopeId>,
        site: Site,
        span: Span,
    ) -> Result<(Computed, ScopeId)> {
        let inner = self.env.set_scope(outer);
        let hides = self.env.enter_scope();
        let hidden = self.copy(module, site, Names::Fresh, span)?;
        self.env.set_scope(inner);
        let term = self.hide_as(module, hidden, hides, span)?;
        let packed = Some(Packed { hides: true, shared: Vec::new() });
        Ok((Computed { term, module: hidden, packed }, hides))
    }

    /// Opens a package that has no type of its own, and leaves its scope at once. The body of an
    /// applicative functor must stay in the scope of the parameter.
    fn unhidden(&mut self, computed: Computed, site: Site, span: Span) -> Result<Computed> {
        let (mut substitution, mut clauses) = (Substitution::default(), Vec::new());
        let shared = computed.packed.iter().flat_map(|it| &it.shared);
        let mut copier = self.copier(&mut substitution, span);
        copier.changes.extend(shared.map(|&(name, ty)| (name, Change::Is(ty))));
        let module = copier.module(computed.module, site, Names::Fresh)?;
        let (ty, mark) = (self.env.type_of(module, false), self.mark());
        self.is_applicative = false;
        let opened = self.bind(computed, Site::ANONYMOUS, &mut clauses, span);
        self.is_applicative = true;
        let term = self.matching(span).module(opened?, module)?;
        let term = self.seal_term(term, Vec::new(), ty, span);
        let term = self.wrap(clauses, term, span);
        self.restore(mark);
        Ok(Computed { term, module, packed: None })
    }

    /// Gives a module a variable, in which its values then are.
    pub(super) fn bind(
        &mut self,
        mut computed: Computed,
        site: Site,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<ModuleId> {
        let hides_nothing =
            |it: &Packed| it.hides && self.env.names_of(computed.module).len() == it.shared.len();
        if self.is_applicative && computed.packed.as_ref().is_some_and(hides_nothing) {
            computed = self.unhidden(computed, site, span)?;
        }
        let Computed { term, mut module, packed } = computed;
        let (outer, mut ty) = (self.env.scope(), self.out.type_of(term));
        let (claim, mut opening, mut level) = (Claim::from(ty), None, None);
        if let Some(Packed { hides, shared }) = packed {
            let scope = hides.then(|| self.env.enter_scope());
            level = (hides && !self.is_global).then(|| self.env.types.enter());
            let mut substitution = Substitution::default();
            let mut copier = self.copier(&mut substitution, span);
            copier.changes.extend(shared.into_iter().map(|(name, ty)| (name, Change::Is(ty))));
            copier.moves_paths = hides;
            module = copier.module(module, site, Names::Fresh)?;
            if let Some(scope) = scope {
                self.env.bind_names(scope, module);
                ty = self.env.type_of(module, true);
                opening = Some((scope, ty));
            }
        }
        let is_boxed = self.env.types.as_declared(ty).is_some_and(|decl| {
            let is_opaque = |it| self.env.types.equal(self.env.value(it).scheme.body, ty);
            matches!(self.env.abstraction.interfaces.get(&decl), Some(Interface::Signature { .. }))
                && !self.env.as_value(module).is_some_and(is_opaque)
        });
        let (variable, binder) = self.binder(module, ty, is_boxed);
        let clause = ModuleClause { binder, opening, level, outer };
        let left = Left::Module(variable, Box::new(clause));
        clauses.push(Clause::Let(Definition { left, term, claim, span }));
        self.unpack_members(module, site, clauses, span)
    }

    /// The next variable, which stands for a module of this type.
    pub(super) fn binder(
        &mut self,
        module: ModuleId,
        ty: Ty,
        is_boxed: bool,
    ) -> (ValueId, ModuleBinder) {
        let (name, home) = self.env.value_name(module);
        let variable = match self.is_global {
            true => self.value(name, ty.into(), Place::Global),
            false => self.typer.bind(None, ty.into()),
        };
        let exceptions = self.place(module, variable, is_boxed);
        let name =
            if self.is_global { self.env.qualified(home, name) } else { self.text(name).into() };
        (variable, ModuleBinder { name: name.into(), exceptions: rows(&exceptions) })
    }

    /// Has the values of a module be in a variable. Returns its exceptions.
    pub(super) fn place(
        &mut self,
        module: ModuleId,
        variable: ValueId,
        is_boxed: bool,
    ) -> Vec<(Symbol, u32)> {
        if let (Some(value), false) = (self.env.as_value(module), is_boxed) {
            self.env.value_mut(value).place = Place::Same(variable);
            return Vec::new();
        }
        let components = self.env.components(module);
        for (n, (label, id)) in (0..).zip(components.values) {
            self.env.value_mut(id).place = Place::Component(variable, n, label);
        }
        for &(_, n) in &components.exceptions {
            self.env.declarations.exceptions[n as usize].rebinds = None;
        }
        components.exceptions
    }

    pub(super) fn enter_functor(&mut self) -> Abstraction {
        let outer = (self.mark(), self.env.scope(), std::mem::replace(&mut self.is_global, false));
        let (level, binds) = (self.env.types.enter(), self.env.enter_scope());
        Abstraction { binds, clauses: Vec::new(), parameter: None, level, outer }
    }

    /// Gives a functor its parameter, which was read in its scope.
    pub(super) fn take(
        &mut self,
        functor: &mut Abstraction,
        parameter: Option<ModuleId>,
        span: Span,
    ) -> Result {
        let ty = self.env.parameter_type(parameter);
        let Some(parameter) = parameter else {
            self.typer.bind(None, ty.into());
            functor.parameter =
                Some((ModuleBinder { name: "()".into(), exceptions: Vec::new() }, ty));
            return Ok(());
        };
        self.env.bind_names(functor.binds, parameter);
        let is_boxed = self.env.as_value(parameter).is_none();
        functor.parameter = Some((self.binder(parameter, ty, is_boxed).1, ty));
        if self.unpack_members(parameter, Site::ANONYMOUS, &mut functor.clauses, span)? != parameter
        {
            return Err(Diagnostic::declined(
                span,
                "a functor over an abstract module type that has become known",
            ));
        }
        Ok(())
    }

    pub(super) fn leave_functor(
        &mut self,
        functor: Abstraction,
        body: TermId,
        span: Span,
    ) -> TermId {
        let Abstraction { binds, clauses, parameter, level, outer: (mark, scope, is_global) } =
            functor;
        let (parameter, from) = parameter.expect("a functor takes its parameter before its body");
        let body = self.wrap(clauses, body, span);
        let result = self.out.type_of(body);
        if self.env.types.has_kinds() {
            self.keep_weak_variables(result, level);
        }
        let garbage = self.env.types.kinding(level, []);
        self.env.types.leave(level);
        self.restore(mark);
        self.env.set_scope(scope);
        self.is_global = is_global;
        let ty = self.env.add_interface(Interface::Functor { binds, parameter: from, result });
        let term = Term::Functor(Box::new(schema::Functor { parameter, body }));
        self.conclude(term, ty, Evidence::Module(None, garbage), span)
    }

    /// An exact variant or object is a variable, which the value restriction may have kept out of
    /// its scheme. If it mentions a type of the functor it cannot leave that, so the result is
    /// sealed with a signature that quantifies it.
    pub(super) fn without_weak_kinds(
        &mut self,
        result: Computed,
        site: Site,
        clauses: &mut Vec<Clause>,
        span: Span,
    ) -> Result<Computed> {
        let env = &mut *self.env;
        if !env.types.has_kinds()
            || result.packed.is_some()
            || env.as_value(result.module).is_some()
        {
            return Ok(result);
        }
        let (values, types) = (env.components(result.module).values.into_iter(), &env.types);
        let mut weak =
            types.all_nodes(&Vec::from_iter(values.map(|it| env.value(it.1).scheme.body)));
        weak.retain(|&ty| types.is_exact(ty) && !types.rank(ty).is_generic());
        if env.scoped_type_in(&weak).is_none() {
            return Ok(result);
        }
        let (module, mut substitution) =
            (self.bind(result, site, clauses, span)?, Substitution::default());
        let mut copier = self.copier(&mut substitution, span);
        copier.quantifies_exact = true;
        let wanted = copier.module(module, site, Names::Fresh)?;
        self.seal(module, wanted, span)
    }

    /// A weak variable of a functor's result is one for all its applications.
    fn keep_weak_variables(&mut self, result: Ty, level: Level) {
        let (env, mut pending) = (&mut *self.env, vec![result]);
        while let Some(ty) = pending.pop() {
            match env.types.as_declared(ty).and_then(|decl| env.abstraction.interfaces.get(&decl)) {
                Some(Interface::Signature { values, .. }) => {
                    pending.extend(values.iter().map(|it| it.1.body))
                }
                Some(&Interface::Functor { result, .. }) => pending.push(result),
                None => {
                    for part in env.types.reachable(ty) {
                        if env.types.as_kind(part).is_some() && !env.types.rank(part).is_generic() {
                            env.types.age([part], level.outside()).ok();
                        }
                    }
                }
            }
        }
    }
}
