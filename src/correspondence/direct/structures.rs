//! Definitions and modules.
//!
//! A structure's definitions are items of the certificate, or `let`s in a module's term. They come
//! in the source's order, and a [`Cursor`] finds the next. Where the source has modules, it passes
//! over *plumbing*: terms that only bind, pack, project and apply what is already there.

use std::slice;

use tycert_schema::{self as schema, Binder, Certificate, Form, Name, Term, TermId};

use super::patterns::Variables;
use super::scope::{Mark, Slot};
use super::{Result, Walk, require};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

/// What a definition of the certificate binds.
#[derive(Clone, Copy, Default)]
pub(super) struct Left<'a> {
    pub names: &'a [Name],
    pattern: Option<schema::PatternId>,
    is_module: bool,
}

impl<'a> Left<'a> {
    fn named(name: &'a Name, is_module: bool) -> Self {
        Self { names: slice::from_ref(name), pattern: None, is_module }
    }

    pub fn of_items(c: &'a Certificate) -> impl Iterator<Item = (Self, TermId)> {
        let left = |binder: &'a Binder| match binder {
            Binder::Name(name) => Self::named(name, false),
            Binder::Module(it) => Self::named(&it.binder.name, true),
            Binder::Pattern(it) => {
                Self { names: &it.names, pattern: Some(it.pattern), is_module: false }
            }
            _ => Self::default(),
        };
        let constrained = c.hmx.iter().flat_map(|section| &section.items);
        (c.items.iter().map(move |item| (left(&item.binder), item.term))).chain(
            constrained
                .map(|item| (Self { names: item.name.as_slice(), ..Self::default() }, item.term)),
        )
    }
}

/// What is left of a sequence of definitions, the nearest last.
pub(super) struct Cursor<'a>(Vec<Frame<'a>>);

struct Frame<'a> {
    at: At,
    /// How many of the term's binders are around it, and those that follow them.
    depth: usize,
    binds: Vec<&'a Name>,
}

#[derive(Clone, Copy)]
enum At {
    Item(usize),
    Term(TermId),
}

impl Cursor<'_> {
    pub fn items() -> Self {
        Self(vec![Frame { at: At::Item(0), depth: 0, binds: Vec::new() }])
    }

    pub fn at(term: TermId, mark: Mark) -> Self {
        Self(vec![Frame { at: At::Term(term), depth: mark.term, binds: Vec::new() }])
    }
}

impl<'a> Walk<'a> {
    pub(super) fn items(&mut self, items: &'a [Item], cursor: &mut Cursor<'a>) -> Result {
        for item in items {
            match &item.kind {
                ItemKind::Let { recursive, bindings } => {
                    self.bindings(*recursive, bindings, cursor)?
                }
                ItemKind::Expr(expr) => self.effect(*expr, cursor)?,
                ItemKind::External(it) => {
                    self.scope.bind([(it.name.symbol, Slot::External(&it.primitives[0]))])
                }
                ItemKind::Exception(it) => self.note_aliases(slice::from_ref(it)),
                ItemKind::Extension(it) => self.note_aliases(&it.constructors),
                ItemKind::Module(_, module) => self.module(*module, cursor)?,
                ItemKind::RecursiveModules(all) => {
                    all.iter().try_for_each(|it| self.module(it.body, cursor))?
                }
                ItemKind::Open(module) | ItemKind::Include(module) => {
                    self.module(*module, cursor)?;
                    self.scope.open();
                }
                ItemKind::Types { .. } | ItemKind::ModuleType(..) | ItemKind::Declined(_) => {}
            }
        }
        Ok(())
    }

    fn note_aliases(&mut self, constructors: &[ExtensionDecl]) {
        self.aliases.extend(constructors.iter().filter_map(|it| match it {
            ExtensionDecl::Rebind(name, _) => Some(name.symbol),
            ExtensionDecl::New(_) => None,
        }));
    }

    fn module(&mut self, id: ModuleExprId, cursor: &mut Cursor<'a>) -> Result {
        self.has_modules = true;
        let (ast, outer) = (self.ast, self.scope.mark());
        deep(|| match &ast[id] {
            ModuleExpr::Path(_) => Ok(()),
            ModuleExpr::Structure(items) => self.items(items, cursor),
            ModuleExpr::Functor(_, inner) | ModuleExpr::Constraint(inner, _) => {
                self.module(*inner, cursor)
            }
            ModuleExpr::Apply(functor, argument) => {
                self.module(*functor, cursor).and_then(|()| self.module(*argument, cursor))
            }
            ModuleExpr::Unpack(expr) => self.find(*expr, cursor, false),
        })?;
        self.scope.restore(Mark { source: outer.source, ..self.scope.mark() });
        Ok(())
    }

    /// `let module M = module in body`, `let open module in body`, or `(module module)`.
    pub(super) fn with_module(
        &mut self,
        module: ModuleExprId,
        opens: bool,
        body: Option<ExprId>,
        term: TermId,
    ) -> Result {
        let mut cursor = Cursor::at(term, self.scope.mark());
        if !(opens && matches!(self.ast[module], ModuleExpr::Path(_))) {
            self.module(module, &mut cursor)?;
        }
        if opens {
            self.scope.open();
        }
        match body {
            Some(body) => self.rest(body, cursor),
            None => self.finish(cursor, self.ast.span(module)),
        }
    }

    /// The definitions of one `let`, whose variables are then in scope.
    pub(super) fn bindings(
        &mut self,
        recursive: bool,
        bindings: &[Binding],
        cursor: &mut Cursor<'a>,
    ) -> Result {
        let mut variables = Vec::new();
        if recursive {
            variables = self.recursive(bindings, cursor)?;
        }
        for &Binding { pattern, expr } in bindings.iter().filter(|_| !recursive) {
            let span = self.ast.span(pattern);
            variables.extend(
                self.take(Some(pattern), span, cursor, |walk, term| walk.expr(expr, term))?,
            );
        }
        self.scope.bind(variables);
        Ok(())
    }

    /// An expression that stands as an item.
    pub(super) fn effect(&mut self, expr: ExprId, cursor: &mut Cursor<'a>) -> Result {
        self.take(None, self.ast.span(expr), cursor, |walk, term| walk.expr(expr, term)).map(drop)
    }

    fn recursive(
        &mut self,
        bindings: &[Binding],
        cursor: &mut Cursor<'a>,
    ) -> Result<Vec<(Symbol, Slot<'a>)>> {
        let span = self.ast.span(bindings[0].pattern);
        let variables: Option<Variables> =
            bindings.iter().map(|it| self.lone(it.pattern)?).collect();
        let variables = variables.ok_or(span)?;
        let is_group = |walk: &Self, left: Left| {
            let is_variable = |it: &schema::PatternId| walk.c.patterns[*it] == schema::Pattern::Var;
            let is_tuple = |id| matches!(&walk.c.patterns[id], schema::Pattern::Form(_, parts) if parts.iter().all(is_variable));
            left.pattern.is_none_or(is_tuple).then(|| variables.clone())
        };
        self.definition(span, cursor, is_group, |walk, term| {
            let Term::Rec(group) = &walk.c.terms[term] else { return Err(span) };
            let (bodies, terms): (Vec<_>, Vec<_>) = (
                bindings.iter().map(|it| it.expr).collect(),
                group.iter().map(|it| it.body).collect(),
            );
            walk.under(variables.clone(), group.iter().map(|it| &it.name), |walk| {
                walk.each(&bodies, &terms, span)
            })
        })
    }

    /// The next definition, which must have this pattern, or bind nothing.
    pub(super) fn take(
        &mut self,
        pattern: Option<PatternId>,
        span: Span,
        cursor: &mut Cursor<'a>,
        bound: impl Fn(&mut Self, TermId) -> Result,
    ) -> Result<Vec<(Symbol, Slot<'a>)>> {
        let fits = |walk: &Self, left: Left| match (pattern, left.pattern) {
            (Some(written), Some(id)) => {
                let mut variables = Variables::new();
                walk.pattern(written, id, &mut variables).then_some(variables)
            }
            (Some(written), None) => walk.lone(written).map(Vec::from_iter),
            (None, id) => id.is_none().then(Vec::new),
        };
        self.definition(span, cursor, fits, bound)
    }

    /// Finds the next definition. `fits` gives the source's variables, if it has that left-hand side.
    fn definition(
        &mut self,
        span: Span,
        cursor: &mut Cursor<'a>,
        fits: impl Fn(&Self, Left) -> Option<Variables>,
        bound: impl Fn(&mut Self, TermId) -> Result,
    ) -> Result<Vec<(Symbol, Slot<'a>)>> {
        let mut fault = span;
        loop {
            let at = self.next(cursor).ok_or(fault)?;
            let is_named = |left: Left, variables: &Variables| {
                variables.len() <= left.names.len()
                    && variables
                        .iter()
                        .zip(left.names)
                        .all(|(&it, name)| it == Symbol::WILDCARD || self.is_named(name, it))
            };
            if let Some((left, term, next)) = self.definition_at(at).filter(|it| !it.0.is_module)
                && let Some(variables) = fits(self, left).filter(|it| is_named(left, it))
                && bound(self, term).map_err(|inner| fault = inner).is_ok()
            {
                let slots = match at {
                    At::Item(n) => {
                        (self.items[n].2..).take(left.names.len()).map(Slot::Global).collect()
                    }
                    At::Term(_) => self.scope.enter(left.names),
                };
                cursor.0.push(Frame { at: next, depth: self.scope.mark().term, binds: Vec::new() });
                return Ok(variables.into_iter().zip(slots).collect());
            }
            require(self.pass(at, cursor), fault)?;
        }
    }

    /// The body that follows some definitions.
    pub(super) fn rest(&mut self, body: ExprId, mut cursor: Cursor<'a>) -> Result {
        self.find(body, &mut cursor, true)
    }

    /// Finds the term of an expression. With `is_last`, it must be the result of the whole.
    fn find(&mut self, expr: ExprId, cursor: &mut Cursor<'a>, is_last: bool) -> Result {
        let mut fault = self.ast.span(expr);
        loop {
            let at = self.next(cursor).ok_or(fault)?;
            if let (At::Term(term), true) = (at, !is_last || cursor.0.is_empty()) {
                match self.expr(expr, term) {
                    Ok(()) => return Ok(()),
                    Err(inner) => fault = inner,
                }
                require(
                    !is_last || self.definition_at(at).is_some() || self.binds_exception(term),
                    fault,
                )?;
            }
            require(self.pass(at, cursor), fault)?;
        }
    }

    /// What is left must be plumbing.
    pub(super) fn finish(&mut self, mut cursor: Cursor<'a>, span: Span) -> Result {
        while let Some(at) = self.next(&mut cursor) {
            require(self.pass(at, &mut cursor), span)?;
        }
        Ok(())
    }

    /// Goes to the nearest place, under its binders.
    fn next(&mut self, cursor: &mut Cursor<'a>) -> Option<At> {
        let Frame { at, depth, binds } = cursor.0.pop()?;
        self.scope.restore(Mark { term: depth, ..self.scope.mark() });
        self.scope.enter(binds);
        Some(at).filter(|&it| !matches!(it, At::Item(n) if n == self.items.len()))
    }

    /// The two sides of the definition at a place, and the place after it.
    fn definition_at(&self, at: At) -> Option<(Left<'a>, TermId, At)> {
        let term = match at {
            At::Item(n) => return Some((self.items[n].0, self.items[n].1, At::Item(n + 1))),
            At::Term(term) => term,
        };
        let (left, bound, body) = match (&self.c.terms[term], self.form(term)) {
            (Term::Let { name, bound, body }, _) => (Left::named(name, false), *bound, *body),
            (Term::LetModule(it), _) => (Left::named(&it.binder.name, true), it.bound, it.body),
            (Term::Match { scrutinee, cases }, _) => {
                let (case, body) = Self::only(cases)?;
                (
                    Left { names: &case.names, pattern: Some(case.pattern), is_module: false },
                    *scrutinee,
                    body,
                )
            }
            (_, Some((Form::Sequence, &[first, second]))) => (Left::default(), first, second),
            _ => return None,
        };
        Some((left, bound, At::Term(body)))
    }

    fn binds_exception(&self, term: TermId) -> bool {
        matches!(self.form(term), Some((Form::LetException(_), _)))
    }

    /// Goes into a place, if it may be plumbing.
    fn pass(&mut self, at: At, cursor: &mut Cursor<'a>) -> bool {
        let depth = self.scope.mark().term;
        let mut push = |at, binds: Vec<&'a Name>| cursor.0.push(Frame { at, depth, binds });
        if let Some((left, bound, next)) = self.definition_at(at) {
            push(next, if let At::Term(_) = at { left.names.iter().collect() } else { Vec::new() });
            push(At::Term(bound), Vec::new());
            // An interface seals a file that has no module of its own.
            self.has_modules |= left.is_module;
            return self.has_modules;
        }
        let At::Term(term) = at else { return false };
        let (parts, binds) = match &self.c.terms[term] {
            Term::Bound(_) | Term::Free(_) => (Vec::new(), Vec::new()),
            Term::Seal(inner) | Term::Component(inner, _) => (vec![*inner], Vec::new()),
            Term::App(functor, argument) => (vec![*functor, *argument], Vec::new()),
            Term::Structure(it) => (it.values.iter().map(|it| it.1).collect(), Vec::new()),
            Term::Functor(it) => (vec![it.body], vec![&it.parameter.name]),
            Term::Rec(group) => group.iter().map(|it| (it.body, &it.name)).unzip(),
            Term::Form(_, parts) if self.binds_exception(term) => (parts.to_vec(), Vec::new()),
            _ => return false,
        };
        parts.into_iter().rev().for_each(|part| push(At::Term(part), binds.clone()));
        self.has_modules
    }
}
