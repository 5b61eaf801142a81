//! Expressions, but for calls and labelled functions.

use rustc_hash::FxHashMap;
use tycert_schema::{self as schema, Form, Term, TermId};

use super::structures::Cursor;
use super::{Result, Walk, is_constant, is_literal, require};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{Case, Expr, ExprId, ExtensionDecl, Literal, Path, PatternId};

impl<'a> Walk<'a> {
    pub(super) fn expr(&mut self, id: ExprId, term: TermId) -> Result {
        let (span, outer) = (self.ast.span(id), self.scope.mark());
        self.fuel = self.fuel.checked_sub(1).ok_or(span)?;
        let result = deep(|| self.head(id, term, span));
        self.scope.restore(outer);
        result
    }

    fn head(&mut self, id: ExprId, term: TermId, span: Span) -> Result {
        let (ast, c) = (self.ast, self.c);
        match (&ast[id], &c.terms[term]) {
            (Expr::Annotated(inner, _) | Expr::NewType(_, inner), _) => self.expr(*inner, term),
            (Expr::Open(module, body), _) => self.with_module(*module, true, Some(*body), term),
            (Expr::LetModule(_, module, body), _) => {
                self.with_module(*module, false, Some(*body), term)
            }
            (Expr::Pack(module), _) => self.with_module(*module, false, None, term),
            // A pattern `(module M)` is a variable, which the body then opens.
            (_, Term::LetModule(it)) if matches!(c.terms[it.bound], Term::Bound(_)) => {
                self.under([], [&it.binder.name], |walk| walk.expr(id, it.body))
            }
            (Expr::Let { recursive, bindings, body }, _) => {
                let mut cursor = Cursor::at(term, self.scope.mark());
                self.bindings(*recursive, bindings, &mut cursor)?;
                self.rest(*body, cursor)
            }
            (_, Term::Let { bound, body, .. }) if self.drops_options(*body) => {
                self.expr(id, *bound)
            }

            (Expr::Var(path), _) => require(self.is_variable(*path, term), span),
            (Expr::Literal(a), Term::Literal(b)) => require(is_literal(a, b), span),
            (Expr::Literal(Literal::String(text)), other) => {
                require(self.is_format(other, text), span)
            }
            (Expr::Construct(path, None), Term::Literal(literal)) => {
                require(is_constant(path.symbol, literal), span)
            }
            (Expr::Fun(parameter, body), _) => self.abstraction(*parameter, *body, term, span),
            (Expr::Function(written), Term::Function(cases)) => self.cases(written, cases, span),
            (Expr::Match(first, written), Term::Match { scrutinee: part, cases })
            | (Expr::Try(first, written), Term::Try { body: part, cases }) => {
                self.expr(*first, *part)?;
                self.cases(written, cases, span)
            }
            (Expr::Rec(name, body), Term::Rec(group)) if group.len() == 1 => {
                self.under([name.symbol], [&group[0].name], |walk| walk.expr(*body, group[0].body))
            }
            (Expr::Apply(function, arguments), _) => self.apply(*function, arguments, term, span),
            (Expr::LetOperator(bindings, body), _) => {
                self.let_operator(bindings, *body, term, span)
            }
            (Expr::List(elements), _) => self.list(elements, term, span),
            (Expr::Coerce { expr, .. }, Term::Coerce(inner)) => self.expr(*expr, *inner),
            (Expr::Send(object, name), Term::Send(inner, label))
                if self.is_label(*label, name.symbol) =>
            {
                self.expr(*object, *inner)
            }
            (Expr::Object { this, methods }, Term::Object(object))
                if methods.len() == object.methods.len() =>
            {
                let this = this.map_or(Some(None), |it| self.lone(it)).ok_or(span)?;
                self.under(this, [&object.name], |walk| {
                    methods.iter().zip(&object.methods).try_for_each(|(method, &(label, body))| {
                        require(walk.is_label(label, method.name.symbol), span)?;
                        walk.expr(method.body, body)
                    })
                })
            }
            (written, Term::Form(form, operands)) => {
                self.primitive_form(written, &c.forms[*form], operands, span)
            }

            // The calculus `hmx` has no term for these.
            (Expr::Coerce { expr, .. }, _) if c.hmx.is_some() => self.expr(*expr, term),
            (Expr::Sequence(first, second), Term::Let { name, bound, body }) => {
                self.expr(*first, *bound)?;
                self.under([], [name], |walk| walk.expr(*second, *body))
            }
            _ => Err(span),
        }
    }

    fn primitive_form(
        &mut self,
        written: &Expr,
        form: &Form,
        operands: &[TermId],
        span: Span,
    ) -> Result {
        let ast = self.ast;
        let is_field =
            |path: &Path| self.fields(form).is_some_and(|it| it == [&self.names[path.symbol]]);
        let parts: &[ExprId] = match (written, form) {
            (Expr::Tuple(parts), Form::Tuple(_)) | (Expr::Array(parts), Form::Array(_)) => parts,
            (Expr::Construct(path, argument), _) if self.is_constructor(form, path.symbol) => {
                match argument.map(|it| &ast[it]) {
                    Some(Expr::Tuple(parts)) if operands.len() > 1 => parts,
                    _ => argument.as_slice(),
                }
            }
            (Expr::Tag(name, argument), Form::Tag(label) | Form::ConstantTag(label))
                if self.is_label(*label, name.symbol) =>
            {
                match (argument, operands) {
                    (None, &[unit]) => {
                        return require(
                            self.c.terms[unit] == Term::Literal(schema::Literal::Unit),
                            span,
                        );
                    }
                    _ => argument.as_slice(),
                }
            }
            (
                Expr::Record { base, fields },
                Form::Record(_) | Form::Update(..) | Form::Structure(_),
            ) => {
                let mut values: FxHashMap<_, _> =
                    fields.iter().map(|&(path, it)| (&self.names[path.symbol], it)).collect();
                let ordered =
                    self.fields(form).ok_or(span)?.into_iter().map(|name| values.remove(name));
                let parts: Option<Vec<_>> = base.map(Some).into_iter().chain(ordered).collect();
                &parts.filter(|_| values.is_empty()).ok_or(span)?
            }
            (Expr::Field(record, path), Form::Field(..) | Form::Get(_)) if is_field(path) => {
                &[*record]
            }
            (Expr::SetField(record, path, value), Form::Assign(..)) if is_field(path) => {
                &[*record, *value]
            }
            (&Expr::If(test, yes, Some(no)), Form::If) => &[test, yes, no],
            (&Expr::If(a, b, None), Form::When)
            | (&Expr::Sequence(a, b), Form::Sequence)
            | (&Expr::While(a, b), Form::While) => &[a, b],
            (&Expr::Assert(inner), Form::Assert) | (&Expr::Lazy(inner), Form::Lazy) => &[inner],
            (&Expr::Assert(test), Form::AssertFalse) if self.is_false(test) => &[],
            (Expr::Unreachable, Form::Unreachable) => &[],
            (Expr::LetException(declared, body), &Form::LetException(id)) => {
                let name = &self.c.exceptions[id].constructor.name;
                require(
                    matches!(&**declared, ExtensionDecl::New(it) if self.is_named(name, it.name.symbol)),
                    span,
                )?;
                &[*body]
            }
            (&Expr::For { index, from, to, upward, body }, Form::ForUp | Form::ForDown) => {
                require(upward == (*form == Form::ForUp) && operands.len() == 3, span)?;
                self.each(&[from, to], &operands[..2], span)?;
                return self.function(index, body, operands[2], span);
            }
            _ => return Err(span),
        };
        self.each(parts, operands, span)
    }

    pub(super) fn each(&mut self, parts: &[ExprId], terms: &[TermId], span: Span) -> Result {
        require(parts.len() == terms.len(), span)?;
        parts.iter().zip(terms).try_for_each(|(&part, &term)| self.expr(part, term))
    }

    /// `fun pattern -> body`
    pub(super) fn function(
        &mut self,
        pattern: PatternId,
        body: ExprId,
        term: TermId,
        span: Span,
    ) -> Result {
        match &self.c.terms[term] {
            Term::Abs { name, body: inner } => {
                self.under(self.lone(pattern).ok_or(span)?, [name], |walk| walk.expr(body, *inner))
            }
            Term::Function(cases) => {
                self.cases(&[Case { pattern, guard: None, body }], cases, span)
            }
            _ => Err(span),
        }
    }

    fn list(&mut self, elements: &[ExprId], mut term: TermId, span: Span) -> Result {
        let cell = |walk: &Self, term, name| {
            walk.form(term).filter(|(form, _)| walk.is_constructor(form, name)).map(|it| it.1)
        };
        for &element in elements {
            let Some(&[head, tail]) = cell(self, term, Symbol::CONS) else { return Err(span) };
            self.expr(element, head)?;
            term = tail;
        }
        require(cell(self, term, Symbol::NIL) == Some(&[]), span)
    }

    fn is_false(&self, mut id: ExprId) -> bool {
        while let Expr::Annotated(inner, _) = self.ast[id] {
            id = inner;
        }
        matches!(self.ast[id], Expr::Construct(Path { symbol: Symbol::FALSE, .. }, None))
    }
}
