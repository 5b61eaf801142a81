//! Expressions: which rule each has, and the rules that bind at most one variable.

use tycert_schema::{self as schema, Form, Term, TermAtom, TermId};

use super::bindings::Bound;
use super::records::Inline;
use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::derivation::{Evidence, label};
use crate::infer::environment::scope::{Member, Place, ValueId};
use crate::infer::reader::observer::Event;
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::infer::types::{Head, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl Typer<'_> {
    /// Types an expression of which a type is expected.
    pub(super) fn expr(&mut self, id: ExprId, expected: Ty) -> Result<TermId> {
        let span = self.ast.span(id);
        self.within_limits(span)?;
        let term = deep(|| self.rule(id, expected, span))?;
        self.within_limits(span).map(|()| self.demand(term, expected))
    }

    /// Types an expression of which nothing is expected.
    pub fn infer(&mut self, id: ExprId) -> Result<(TermId, Ty)> {
        if let Expr::Var(path) = self.ast[id] {
            return self.variable(path, Inline::Refused);
        }
        let ty = self.fresh();
        self.reader.observe(Event::Unknown(ty), self.reader.ast.span(id));
        Ok((self.expr(id, ty)?, ty))
    }

    /// The same for a part of something that is about to have the type `whole`.
    pub(super) fn infer_within(&mut self, id: ExprId, whole: Ty) -> Result<(TermId, Ty)> {
        if let Expr::Var(_) = self.ast[id] {
            return self.infer(id);
        }
        let ty = self.fresh_within(whole);
        Ok((self.expr(id, ty)?, ty))
    }

    fn rule(&mut self, id: ExprId, expected: Ty, span: Span) -> Result<TermId> {
        let ast = self.ast;
        // These rules use the expected type. The others find theirs, and compare it at the end.
        let (term, found) = match &ast[id] {
            Expr::Fun(parameter, body) => {
                return self.abstraction(*parameter, *body, expected, span);
            }
            Expr::NewType(..) => return self.locally_abstract(id, expected, span),
            Expr::Unreachable => {
                let at = self.env.types.list(&[expected]);
                return Ok(self.form(Form::Unreachable, &[], at, expected, span));
            }
            Expr::Pack(module) => {
                let modules = self.modules;
                return modules.pack(self, *module, expected, span);
            }
            Expr::Function(cases) => return self.function(cases, expected, span),
            Expr::Rec(name, body) => return self.rec(*name, *body, expected, span),
            Expr::Let { .. } => return self.let_in(id, expected),
            Expr::Match(scrutinee, cases) => {
                return self.match_with(Bound::Expr(*scrutinee), cases, expected, span);
            }
            Expr::Try(body, cases) => return self.try_with(*body, cases, expected, span),
            Expr::Tuple(parts) => return self.tuple(parts, expected, span),
            Expr::Construct(path, argument) => {
                let term = self.construct(*path, *argument, expected, span)?;
                return Ok(self.noted(id, term));
            }
            Expr::List(elements) => return self.list(elements, expected, span),
            Expr::Array(elements) => return self.array(id, elements, expected, span),
            Expr::Lazy(inner) => return self.lazy(*inner, expected, span),
            Expr::Tag(tag, argument) => return self.tag(tag.symbol, *argument, expected, span),
            Expr::Record { base, fields } => {
                let term = self.record(*base, fields, (expected, Inline::Refused), span)?;
                return Ok(self.noted(id, term));
            }
            Expr::If(test, yes, Some(no)) => {
                return self.conditional([*test, *yes, *no], expected, span);
            }
            Expr::Sequence(first, second) => {
                let (first, second) = (self.infer(*first)?.0, self.expr(*second, expected)?);
                return Ok(self.sequence(first, second, span));
            }
            Expr::Open(module, body) => {
                return self.let_module(None, (*module, true), *body, expected);
            }
            Expr::LetModule(name, module, body) => {
                return self.let_module(
                    name.map(|it| it.symbol),
                    (*module, false),
                    *body,
                    expected,
                );
            }
            Expr::LetException(written, body) => {
                return self.let_exception(written, *body, expected, span);
            }

            Expr::Var(path) => self.variable(*path, Inline::Refused)?,
            Expr::Literal(Literal::String(text)) if self.is_format(expected) => {
                self.format(text, span)?
            }
            Expr::Literal(literal) => {
                let (literal, ty) = self.literal(literal);
                (self.conclude(Term::Literal(literal), ty, Evidence::None, span), ty)
            }
            Expr::Apply(function, arguments) => {
                let (term, ty) = self.apply(*function, arguments, span)?;
                (self.noted(id, term), ty)
            }
            Expr::LetOperator(bindings, body) => self.let_operator(bindings, *body, span)?,
            Expr::Field(record, field) => self.field(*record, *field, span)?,
            Expr::SetField(record, field, value) => self.assign(*record, *field, *value, span)?,
            Expr::If(test, yes, None) => self.statement(
                Form::When,
                &[(*test, DeclId::BOOL), (*yes, DeclId::UNIT)],
                None,
                span,
            )?,
            Expr::While(test, body) => {
                let test = self.expr(*test, self.base(DeclId::BOOL))?;
                let (body, ty) = self.infer(*body)?;
                self.repetition(Form::While, &[test, body], ty, span)
            }
            Expr::For { index, from, to, upward, body } => {
                let form = if *upward { Form::ForUp } else { Form::ForDown };
                self.for_loop(form, *index, [*from, *to, *body], span)?
            }
            Expr::Assert(test) => self.assertion(*test, span)?,
            Expr::Annotated(inner, written) => {
                let ty = self.forced_annotation(*written)?;
                (self.argument(*inner, ty)?, ty)
            }
            Expr::Coerce { expr, from, to } => self.coerce(*expr, *from, *to, span)?,
            Expr::Object { this, methods } => self.object(*this, methods, expected, span)?,
            Expr::Send(object, method) => self.send(*object, *method, span)?,
        };
        self.expect(found, expected, span).map(|()| term)
    }

    pub(super) fn variable(&mut self, path: Path, inline: Inline) -> Result<(TermId, Ty)> {
        let id = self.find_value(path)?;

        let (term, ty) = self.occurrence(id, path.span);
        self.check_inline(ty, inline, path.span).map(|()| (term, ty))
    }

    /// A variable, at a fresh instance of its scheme.
    pub fn occurrence(&mut self, id: ValueId, span: Span) -> (TermId, Ty) {
        let original = self.env.original(id);
        let (term, position) = match self.env.value(original).place {
            // A signature may be checked after the scope of its values, and its terms dropped.
            Place::Local(binder) => (Term::Bound(self.depth.saturating_sub(binder + 1)), None),
            Place::Component(module, n, name) => {
                (Term::Component(self.occurrence(module, span).0, label(name)), Some(n))
            }
            _ => (Term::Free(TermAtom(original.0)), None),
        };
        let value = self.reader.env.value(id);
        self.weak_use = value.weakened.map(|_| id).or(self.weak_use);
        let (name, scheme) = (value.name, value.scheme);
        let (ty, arguments) = self.env.types.occurrence(scheme);
        self.observe(Event::Use { name, scheme, arguments, ty }, span);
        let term = self.conclude(term, ty, Evidence::Instance(arguments), span);
        self.out.positions.extend(position.map(|n| (term, n)));
        if !self.provisional.is_empty() {
            self.provisional.entry(id).and_modify(|uses| uses.push(term));
        }
        (term, ty)
    }

    pub(super) fn literal(&self, literal: &Literal) -> (schema::Literal, Ty) {
        let (literal, decl) = match *literal {
            Literal::Int(n) => (schema::Literal::Int(n), DeclId::INT),
            Literal::Int32(n) => (schema::Literal::Int32(n), DeclId::INT32),
            Literal::Int64(n) => (schema::Literal::Int64(n), DeclId::INT64),
            Literal::Nativeint(n) => (schema::Literal::Nativeint(n), DeclId::NATIVEINT),
            Literal::Float(x) => {
                (schema::Literal::Float(schema::Float(x.to_bits())), DeclId::FLOAT)
            }
            Literal::Char(code) => (schema::Literal::Char(code), DeclId::CHAR),
            Literal::String(ref text) => {
                (schema::Literal::String(schema::Bytes(text.clone())), DeclId::STRING)
            }
        };
        (literal, self.base(decl))
    }

    /// The expected type as a type with this head and this many parts, and those parts.
    pub(super) fn shaped(
        &mut self,
        subject: &str,
        (head, count): (Head, usize),
        expected: Ty,
        span: Span,
    ) -> Result<(Ty, Tys)> {
        let expected = self.revealed(subject, expected, span)?;
        if let Some(parts) =
            self.env.types.parts_under(head, expected).filter(|it| it.len() == count)
        {
            self.observe(Event::Fits(subject, expected), span);
            return Ok((expected, parts));
        }
        let parts = self.env.types.fresh_list(count);
        let ty = self.env.types.compound(head, parts);
        self.agree(subject, ty, expected, span).map(|()| (ty, parts))
    }

    fn conditional(
        &mut self,
        [test, yes, no]: [ExprId; 3],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let test = self.expr(test, self.base(DeclId::BOOL))?;
        let operands = [test, self.expr(yes, expected)?, self.expr(no, expected)?];
        let at = self.env.types.list(&[expected]);
        Ok(self.form(Form::If, &operands, at, expected, span))
    }

    pub(super) fn sequence(&mut self, first: TermId, second: TermId, span: Span) -> TermId {
        let types = [first, second].map(|term| self.out.type_of(term));
        let at = self.env.types.list(&types);
        self.form(Form::Sequence, &[first, second], at, types[1], span)
    }

    /// A form that is not polymorphic, with the type of each operand. Its result is `unit`
    /// unless another is given.
    pub(super) fn statement(
        &mut self,
        form: Form,
        operands: &[(ExprId, DeclId)],
        result: Option<DeclId>,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let operands = operands.iter().map(|&(operand, decl)| self.expr(operand, self.base(decl)));
        let operands: schema::List<TermId> = operands.collect::<Result<_>>()?;
        let ty = self.base(result.unwrap_or(DeclId::UNIT));
        Ok((self.form(form, &operands, Tys::default(), ty, span), ty))
    }

    /// A loop, whose body may have any type.
    fn repetition(
        &mut self,
        form: Form,
        operands: &[TermId],
        body: Ty,
        span: Span,
    ) -> (TermId, Ty) {
        let (at, unit) = (self.env.types.list(&[body]), self.base(DeclId::UNIT));
        (self.form(form, operands, at, unit, span), unit)
    }

    fn for_loop(
        &mut self,
        form: Form,
        index: PatternId,
        [from, to, body]: [ExprId; 3],
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let (Pattern::Var(_) | Pattern::Any, Some(name)) =
            (&self.ast[index], self.lone_variable(index))
        else {
            return Err(Diagnostic::type_error(
                self.ast.span(index),
                "the index of a loop must be a variable",
            ));
        };
        let (int, result) = (self.base(DeclId::INT), self.fresh());
        let (from, to) = (self.expr(from, int)?, self.expr(to, int)?);
        let ty = self.env.types.arrow(int, result);
        let body = self.lambda(name, [ty, int, result], body, self.ast.span(body))?;
        Ok(self.repetition(form, &[from, to, body], result, span))
    }

    fn assertion(&mut self, test: ExprId, span: Span) -> Result<(TermId, Ty)> {
        let mut bare = test;
        while let Expr::Annotated(inner, _) = self.ast[bare] {
            bare = inner;
        }
        if !matches!(self.ast[bare], Expr::Construct(Path { symbol: Symbol::FALSE, .. }, None)) {
            return self.statement(Form::Assert, &[(test, DeclId::BOOL)], None, span);
        }
        // The constant is typed for its annotations, and is not an operand.
        self.expr(test, self.base(DeclId::BOOL))?;
        self.out.retract();
        let at = self.env.types.fresh_list(1);
        let ty = self.env.types[at][0];
        Ok((self.form(Form::AssertFalse, &[], at, ty, span), ty))
    }

    /// `let module M = definition in body`, or with `opened`, `let open definition in body`.
    fn let_module(
        &mut self,
        name: Option<Symbol>,
        (definition, opened): (ModuleExprId, bool),
        body: ExprId,
        expected: Ty,
    ) -> Result<TermId> {
        let (outer, modules) = (self.mark(), self.modules);
        let clauses = modules.bind(self, name, definition, opened)?;
        let term = self.expr(body, expected)?;
        self.restore(outer);
        Ok(self.wrap(clauses, term, self.ast.span(body)))
    }

    fn let_exception(
        &mut self,
        written: &ExtensionDecl,
        body: ExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let (outer, (name, n)) = (self.mark(), Declarer::new(self).exception(written)?);
        self.scope.bind(name.symbol, Member::Constructor(ConstructorId::Exception(n)));
        // OCaml forgets the named type variables here, as it does at any declaration.
        self.annotations.variables = Default::default();
        let body = self.expr(body, expected)?;
        self.restore(outer);
        Ok(match written {
            ExtensionDecl::New(_) => self.exception_scope(n, body, span),
            ExtensionDecl::Rebind(..) => body,
        })
    }

    pub(super) fn exception_scope(&mut self, exception: u32, body: TermId, span: Span) -> TermId {
        let ty = self.out.type_of(body);
        let at = self.env.types.list(&[ty]);
        self.form(Form::LetException(schema::ExceptionId(exception)), &[body], at, ty, span)
    }
}
