//! `let`, in an expression or in a structure: what it generalises, and the terms that it becomes.
//!
//! `let p = a and q = b in e` is `let p = a in let q = b in e`, with `p` not yet in scope in `b`.

use tycert_schema::{Case, LetModule, Term, TermId};

use super::cases::polymorphic_index;
use super::patterns::{Site, Typed};
use super::{Mode, Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Definition, Evidence, Left, ModuleClause, Patterns};
use crate::infer::environment::scope::{Member, Place, ValueId};
use crate::infer::reader::observer::{self, Event};
use crate::infer::types::{Claim, Level, Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, Binding, Expr, ExprId, Name, Pattern, PatternId, TypeExpr};

/// What a structure or a `let` puts in front of the rest.
pub(in crate::infer) enum Clause {
    Let(Definition),
    Effect(TermId),
    Exception(u32, Span),
}

impl Clause {
    /// At top level, an exception is only a declaration.
    pub fn into_definition(self) -> Option<Definition> {
        match self {
            Self::Let(definition) => Some(definition),
            _ => None,
        }
    }
}

/// The right of a binding.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    Expr(ExprId),
    /// What an optional parameter holds, or else this expression.
    Default(ValueId, ExprId),
}

impl Bound {
    pub(super) fn expr(self) -> ExprId {
        let (Self::Expr(id) | Self::Default(_, id)) = self;
        id
    }
}

/// The left of a binding, before its term is typed.
enum Binder {
    /// A variable or `_`, and the scheme that it is annotated with, if any.
    Variable(Option<Name>, Option<Scheme>),
    Pattern(Typed),
}

impl Binder {
    fn variables(&self) -> Vec<Name> {
        match self {
            Self::Variable(name, _) => Vec::from_iter(*name),
            Self::Pattern(typed) => typed.variables.iter().map(|&(name, _)| name).collect(),
        }
    }
}

/// An instance of an annotated scheme, which must stay as general as that.
pub(super) struct Promise {
    pub scheme: Scheme,
    pub arguments: Tys,
    pub ty: Ty,
}

impl Typer<'_> {
    /// A `let`, and those that are its body in turn.
    pub(super) fn let_in(&mut self, mut id: ExprId, expected: Ty) -> Result<TermId> {
        let (ast, outer, span, mut clauses) =
            (self.ast, self.mark(), self.ast.span(id), Vec::new());
        let body = loop {
            let Expr::Let { recursive, ref bindings, body } = ast[id] else {
                break self.expr(id, expected)?;
            };
            if let Some(Binding { pattern, expr }) = ast.as_match(recursive, bindings) {
                let case = ast::Case { pattern, guard: None, body };
                break self.match_with(Bound::Expr(expr), &[case], expected, ast.span(id))?;
            }
            let first = clauses.len();
            self.define(recursive, bindings, false, &mut clauses)?;
            self.unpack_bound(&mut clauses, first)?;
            if let Clause::Let(definition) = &mut clauses[first] {
                definition.span.start = ast.span(id).start;
            }
            id = body;
        };
        self.restore(outer);
        Ok(self.wrap(clauses, body, span))
    }

    /// The `let` of a structure.
    pub fn definitions(
        &mut self,
        recursive: bool,
        bindings: &[Binding],
        global: bool,
        clauses: &mut Vec<Clause>,
    ) -> Result {
        let first = clauses.len();
        self.define(recursive, bindings, global, clauses)?;
        self.check_not_packed(&clauses[first..])
    }

    /// Types the bindings of one `let`, and brings their variables into scope.
    fn define(
        &mut self,
        recursive: bool,
        bindings: &[Binding],
        global: bool,
        clauses: &mut Vec<Clause>,
    ) -> Result {
        if !recursive {
            let bindings = bindings.iter().map(|it| (it.pattern, Bound::Expr(it.expr)));
            return self.bindings(&Vec::from_iter(bindings), global, clauses);
        }
        let (level, outer) = (self.enter_let(), self.mark());
        clauses.push(Clause::Let(self.recursive_definition(level, bindings)?));
        self.leave(level);
        self.restore(outer);
        self.enter_scope(&clauses[clauses.len() - 1..], global);
        Ok(())
    }

    /// The same for those that are not recursive.
    pub(super) fn bindings(
        &mut self,
        bindings: &[(PatternId, Bound)],
        global: bool,
        clauses: &mut Vec<Clause>,
    ) -> Result {
        let (level, outer, first) = (self.enter_let(), self.mark(), clauses.len());
        self.plain_definitions(level, bindings, global, clauses)?;
        self.leave(level);
        self.restore(outer);
        self.enter_scope(&clauses[first..], global);
        Ok(())
    }

    fn enter_scope(&mut self, clauses: &[Clause], global: bool) {
        for clause in clauses {
            let Clause::Let(definition) = clause else { continue };
            for &id in definition.left.variables() {
                let value = &mut self.reader.env.values[id.0 as usize];
                if !global {
                    value.place = Place::Local(self.depth);
                    self.depth += 1;
                }
                if value.name != Symbol::WILDCARD {
                    self.reader.scope.bind(value.name, Member::Value(id));
                }
            }
        }
    }

    fn plain_definitions(
        &mut self,
        level: Level,
        bindings: &[(PatternId, Bound)],
        global: bool,
        clauses: &mut Vec<Clause>,
    ) -> Result {
        let binders = bindings.iter().map(|&(pattern, bound)| self.binder(pattern, bound.expr()));
        let binders: Vec<(Binder, Ty)> = binders.collect::<Result<_>>()?;
        if binders.len() > 1 {
            self.numbered("variable", binders.iter().flat_map(|(binder, _)| binder.variables()))?;
        }
        let mut typed = Vec::with_capacity(bindings.len());
        for (&(_, bound), (binder, ty)) in bindings.iter().zip(binders) {
            let promise = match binder {
                Binder::Variable(_, Some(scheme)) => Some(self.promise(scheme)),
                _ => None,
            };
            let ty = promise.as_ref().map_or(ty, |promise| promise.ty);
            let (term, _) = self.bound(bound, Some(ty))?;
            self.depth += match &binder {
                _ if global => 0,
                Binder::Variable(..) => 1,
                Binder::Pattern(typed) => typed.variables.len() as u32,
            };
            typed.push((binder, term, ty, promise, None));
        }
        for ((_, bound), (_, term, ty, _, weakened)) in bindings.iter().zip(&mut typed) {
            *weakened = self.restrict(level, *term, *ty).then(|| self.ast.span(bound.expr()));
        }
        for ((_, bound), (.., promise, _)) in bindings.iter().zip(&mut typed) {
            promise.take().map(|promise| self.keep(level, &promise, bound.expr())).transpose()?;
        }
        for (&(pattern, _), (binder, _, ty, ..)) in bindings.iter().zip(&typed) {
            let span = self.ast.span(pattern);
            if let Binder::Pattern(typed) = binder {
                self.check_exhaustive([(typed.root, false)].into_iter(), *ty, span);
            }
            if let Binder::Pattern(Typed { learnt: Some(learnt), variables, .. }) = binder
                && self.pin((level, level.outside()), (learnt, variables), span)?
            {
                return Err(polymorphic_index(span));
            }
        }
        // The bindings share the named type variables, so each must bind all those that it uses.
        let named = self.annotations.variables.named.values().copied();
        let shared: Vec<Ty> = if bindings.len() > 1 { named.collect() } else { Vec::new() };
        for (&(pattern, bound), (binder, term, ty, _, weakened)) in bindings.iter().zip(typed) {
            let span = self.ast.span(pattern).hull(self.ast.span(bound.expr()));
            let (left, claim) = match binder {
                Binder::Variable(name, _) => {
                    let claim = self.env.types.claim(level, ty, shared.iter().copied());
                    if let Some(Name { symbol, span }) = name {
                        self.observe(
                            Event::Bound(observer::Binder::Let, Some(symbol), claim.scheme),
                            span,
                        );
                    }
                    let name = name.map(|it| it.symbol).or((!global).then_some(Symbol::WILDCARD));
                    let value = name.map(|name| self.value(name, claim.scheme, Place::Global));
                    (value.map_or(Left::Nothing, Left::Name), claim)
                }
                Binder::Pattern(pattern) => self.destructuring(level, pattern, ty, &shared),
            };
            for id in left.variables() {
                self.env.values[id.0 as usize].weakened = weakened;
            }
            clauses.push(Clause::Let(Definition { left, term, claim, span }));
        }
        Ok(())
    }

    /// Types the right of a binding, of which a type may be expected.
    fn bound(&mut self, bound: Bound, expected: Option<Ty>) -> Result<(TermId, Ty)> {
        match (bound, expected) {
            (Bound::Expr(expr), None) => self.infer(expr),
            (Bound::Expr(expr), Some(ty)) => Ok((self.expr(expr, ty)?, ty)),
            (Bound::Default(option, default), _) => {
                let ty = expected.unwrap_or_else(|| self.fresh());
                Ok((self.defaulted(option, default, ty)?, ty))
            }
        }
    }

    fn binder(&mut self, pattern: PatternId, expr: ExprId) -> Result<(Binder, Ty)> {
        let (ty, span) = (self.fresh(), self.ast.span(pattern));
        self.observe(Event::Definition { pattern, expr, ty, recursive: false }, span);
        let Some(name) = self.lone_variable(pattern) else {
            let typed =
                self.patterns([pattern].into_iter(), (ty.into(), ty), Site::Binding)?.remove(0);
            return Ok((Binder::Pattern(typed), ty));
        };
        let name = name.map(|symbol| Name { symbol, span });
        Ok(match self.scheme_annotation(pattern)? {
            Some(scheme) => (Binder::Variable(name, Some(scheme)), ty),
            None => (Binder::Variable(name, None), self.annotate_variable(pattern, ty)?),
        })
    }

    /// The scheme in `x : 'a. t`.
    pub(super) fn scheme_annotation(&mut self, pattern: PatternId) -> Result<Option<Scheme>> {
        let ast = self.ast;
        let Pattern::Annotated(_, written) = ast[pattern] else { return Ok(None) };
        let TypeExpr::Poly(names, body) = &ast[written] else { return Ok(None) };
        self.annotated_scheme(names, *body).map(Some)
    }

    pub(super) fn promise(&mut self, scheme: Scheme) -> Promise {
        let (ty, arguments) = self.env.types.instantiate(scheme);
        self.env.types.keep_names(scheme.quantifiers, arguments);
        Promise { scheme, arguments, ty }
    }

    /// The variables that stand for the promised quantifiers, now that the whole `let` is typed.
    /// None may have got into the rest of the annotation.
    pub(super) fn keep(&mut self, level: Level, promise: &Promise, expr: ExprId) -> Result<Tys> {
        let (&Promise { scheme, arguments, ty }, types) = (promise, &mut self.env.types);
        let annotation = types.reachable(scheme.body);
        let quantifiers = types.still_general(level, scheme.quantifiers, arguments);
        let kept = quantifiers.filter(|&it| !types[it].iter().any(|it| annotation.contains(it)));
        kept.ok_or_else(|| {
            self.less_general(ty, self.excerpts().scheme(scheme), self.ast.span(expr))
        })
    }

    pub(super) fn less_general(&self, ty: Ty, promised: String, span: Span) -> Diagnostic {
        let ty = self.excerpts().ty(ty);
        Diagnostic::type_error(span, format!("this definition is less general than {promised}"))
            .label(format!("it has only {ty}"))
    }

    /// The relaxed value restriction. Says whether it kept a variable from being generalised.
    pub(super) fn restrict(&mut self, level: Level, term: TermId, ty: Ty) -> bool {
        let is_value = self.out.is_value(term);
        self.observe(Event::Restriction { level, ty, is_value }, Span::default());
        if is_value || self.is_pure() || self.mode == Mode::Unrestricted {
            return false;
        }
        let weakened = self.reader.env.types.weaken(&self.reader.env.declarations, level, ty);
        if std::mem::take(&mut self.env.types.needs_version_1) {
            self.out.needs_version_1.get_or_insert(term);
        }
        weakened
    }

    /// Generalises a term of type `ty`, and the variables of a pattern that was typed before it.
    pub(super) fn destructuring(
        &mut self,
        level: Level,
        pattern: Typed,
        ty: Ty,
        shared: &[Ty],
    ) -> (Left, Claim) {
        let others = pattern.variables.iter().map(|&(_, ty)| ty).chain(shared.iter().copied());
        let claim = self.env.types.claim(level, ty, others);
        let quantifiers = claim.scheme.quantifiers;
        let cases = vec![(pattern.root, self.generalise_variables(level, &pattern))];
        let patterns =
            Patterns { arguments: quantifiers, kinding: [quantifiers, claim.garbage], cases };
        (Left::Pattern(Box::new(patterns)), claim)
    }

    /// The variables of a pattern, with their schemes. They have no place yet.
    pub(super) fn generalise_variables(&mut self, level: Level, pattern: &Typed) -> Vec<ValueId> {
        let variables = pattern.variables.iter().map(|&(name, ty)| {
            let scheme = self.env.types.generalise(level, ty);
            self.observe(
                Event::Bound(observer::Binder::Pattern, Some(name.symbol), scheme),
                name.span,
            );
            self.value(name.symbol, scheme, Place::Global)
        });
        variables.collect()
    }

    /// An expression at top level.
    pub fn unnamed_definition(&mut self, expr: ExprId) -> Result<Definition> {
        self.as_item(|this| {
            let level = this.enter_let();
            let (term, claim, _) = this.generalised(level, Bound::Expr(expr))?;
            Ok(Definition { left: Left::Nothing, term, claim, span: this.ast.span(expr) })
        })
    }

    /// Types and generalises an expression that is alone in its level. Says too whether the value
    /// restriction weakened it.
    pub(super) fn generalised(
        &mut self,
        level: Level,
        bound: Bound,
    ) -> Result<(TermId, Claim, bool)> {
        let (term, ty) = self.bound(bound, None)?;
        let weakened = self.restrict(level, term, ty);
        let claim = self.env.types.claim(level, ty, []);
        let span = self.ast.span(bound.expr());
        self.observe(Event::Bound(observer::Binder::Let, None, claim.scheme), span);
        self.leave(level);
        Ok((term, claim, weakened))
    }

    /// Puts clauses around a term. The outermost takes the span of the whole.
    pub fn wrap(&mut self, clauses: Vec<Clause>, mut body: TermId, whole: Span) -> TermId {
        let ty = self.out.type_of(body);
        for (n, clause) in clauses.into_iter().enumerate().rev() {
            let extent = |span: Span| {
                if n == 0 { whole.hull(span) } else { Span { end: whole.end, ..span } }
            };
            body = match clause {
                Clause::Effect(term) => self.sequence(term, body, whole),
                Clause::Exception(exception, span) => {
                    self.exception_scope(exception, body, extent(span))
                }
                Clause::Let(Definition { left: Left::Pattern(patterns), term, claim, span }) => {
                    let (root, variables) = &patterns.cases[0];
                    let (names, pattern) =
                        (self.names_of(variables), self.out.matchings[*root].pattern);
                    let cases = Box::new([Case { names, pattern, guard: None, body }]);
                    let evidence = Evidence::Cases(Some(Box::new(claim)), patterns);
                    self.conclude(
                        Term::Match { scrutinee: term, cases },
                        ty,
                        evidence,
                        extent(span),
                    )
                }
                Clause::Let(Definition { left: Left::Module(_, clause), term, span, .. }) => {
                    let ModuleClause { binder, opening, level, outer } = *clause;
                    let garbage =
                        level.map_or(Tys::default(), |level| self.env.types.kinding(level, []));
                    level.inspect(|&level| self.env.types.leave(level));
                    self.env.set_scope(outer);
                    let term = Term::LetModule(Box::new(LetModule { binder, bound: term, body }));
                    self.conclude(
                        term,
                        ty,
                        Evidence::Module(opening.map(Box::new), garbage),
                        extent(span),
                    )
                }
                Clause::Let(Definition { left, term, claim, span }) => {
                    let name = self
                        .binder_name(left.variables().first().map(|&id| self.env.value(id).name));
                    let evidence = Evidence::Let(Box::new(claim));
                    self.conclude(Term::Let { name, bound: term, body }, ty, evidence, extent(span))
                }
            };
        }
        body
    }

    pub(super) fn names_of(&self, variables: &[ValueId]) -> Vec<tycert_schema::Name> {
        variables.iter().map(|&id| self.text(self.env.value(id).name).into()).collect()
    }
}
