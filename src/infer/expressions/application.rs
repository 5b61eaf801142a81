//! Applications, the primitives that OCaml treats as syntax, and format strings.

use tycert_schema::{Bytes, Form, Origin, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::Evidence;
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Assumed, Place, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Scheme, Shape, Ty};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprId};
use crate::syntax::format::{Base, Builder, Directive, directives, format_type};

/// An `external` whose full application is not a call.
#[derive(Clone, Copy)]
enum Primitive {
    Raise,
    And,
    Or,
    /// `f @@ x`
    Apply,
    /// `x |> f`
    Pipe,
}

impl Typer<'_> {
    pub(super) fn apply(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let bool = DeclId::BOOL;
        let named = match self.ast[function] {
            Expr::Var(path) => Some(self.find_value(path)?),
            _ => None,
        };
        match (named.and_then(|id| self.primitive(id)), arguments) {
            (Some(Primitive::Raise), &[exception]) => {
                let exception = self.expr(exception, self.base(DeclId::EXN))?;
                let at = self.env.types.fresh_list(1);
                let ty = self.env.types[at][0];
                Ok((self.form(Form::Raise, &[exception], at, ty, span), ty))
            }
            (Some(Primitive::And), &[a, b]) => {
                self.statement(Form::And, &[(a, bool), (b, bool)], Some(bool), span)
            }
            (Some(Primitive::Or), &[a, b]) => {
                self.statement(Form::Or, &[(a, bool), (b, bool)], Some(bool), span)
            }
            (Some(Primitive::Apply), &[f, x]) => crate::stack::deep(|| self.apply(f, &[x], span)),
            (Some(Primitive::Pipe), &[x, f]) if self.finds_its_own_type(f) => {
                crate::stack::deep(|| self.apply(f, &[x], span))
            }
            _ => {
                let at = self.ast.span(function);
                let function = match named {
                    Some(id) => self
                        .check_saturated(id, arguments.len(), at)
                        .map(|()| self.occurrence(id, at))?,
                    None => self.infer(function)?,
                };
                self.call(function, at, arguments, span)
            }
        }
    }

    /// The function's type is unfolded for all the arguments, before any of them is typed.
    fn call(
        &mut self,
        (mut term, whole): (TermId, Ty),
        mut applied: Span,
        arguments: &[ExprId],
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let mut ty = whole;
        for (n, &argument) in arguments.iter().enumerate() {
            ty = self.parameter(ty, |this| this.not_a_function(whole, n, applied, argument))?.1;
        }
        ty = whole;
        for (n, &argument) in arguments.iter().enumerate() {
            let (from, to) =
                self.parameter(ty, |this| this.not_a_function(whole, n, applied, argument))?;
            applied =
                if n + 1 == arguments.len() { span } else { applied.hull(self.ast.span(argument)) };
            let argument = self.expr(argument, from)?;
            (term, ty) =
                (self.conclude(Term::App(term, argument), to, Evidence::None, applied), to);
        }
        Ok((term, ty))
    }

    #[inline]
    fn parameter(&mut self, ty: Ty, error: impl FnOnce(&Self) -> Diagnostic) -> Result<(Ty, Ty)> {
        if let Some(parts) = self.env.types.as_arrow(ty) {
            return Ok(parts);
        }
        let (from, to) = (self.fresh(), self.fresh());
        let arrow = self.env.types.arrow(from, to);
        if self.env.types.unify(ty, arrow).is_err() {
            let error = error(self);
            self.report(|_| error)?;
        }
        Ok((from, to))
    }

    fn not_a_function(&self, ty: Ty, taken: usize, function: Span, extra: ExprId) -> Diagnostic {
        let ty = self.excerpts().ty(ty);
        if taken == 0 {
            let message = format!("this expression has type {ty}, but a function was expected");
            return Diagnostic::type_error(function, message)
                .label(format!("expected a function, found {ty}"));
        }
        Diagnostic::type_error(
            function,
            format!("this function has type {ty}, and is given too many arguments"),
        )
        .secondary(self.ast.span(extra), "one too many")
        .help("is a `;` or a pair of parentheses missing?")
    }

    /// Whether an expression makes no use of an expected type.
    fn finds_its_own_type(&self, id: ExprId) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.ast[id] {
                Expr::Var(_) | Expr::Apply(..) | Expr::Field(..) | Expr::Send(..) => {}
                Expr::Annotated(..) | Expr::Coerce { .. } => {}
                Expr::Sequence(_, last) | Expr::Open(_, last) => pending.push(last),
                Expr::If(_, yes, Some(no)) => pending.extend([yes, no]),
                _ => return false,
            }
        }
        true
    }

    /// The primitive that a variable is, if it is declared at its usual type.
    #[inline]
    fn primitive(&self, id: ValueId) -> Option<Primitive> {
        let value = self.env.value(id);
        let Place::Assumed(assumed) = &value.place else { return None };
        let (primitive, usual) = match assumed.primitives.first().map(|name| &**name) {
            Some("%raise" | "%reraise" | "%raise_notrace") => (Primitive::Raise, "exn -> 'a"),
            Some("%sequand") => (Primitive::And, "bool -> bool -> bool"),
            Some("%sequor") => (Primitive::Or, "bool -> bool -> bool"),
            Some("%apply") => (Primitive::Apply, "('a -> 'b) -> 'a -> 'b"),
            Some("%revapply") => (Primitive::Pipe, "'a -> ('a -> 'b) -> 'b"),
            _ => return None,
        };
        let is_usual =
            assumed.origin == Origin::Prelude || self.excerpts().plain(value.scheme.body) == usual;
        is_usual.then_some(primitive)
    }

    /// Whether a string that is expected to have this type is a format.
    #[inline]
    pub(super) fn is_format(&self, expected: Ty) -> bool {
        matches!(self.env.types.view(expected), Shape::Compound(Head::Declared(decl), parts)
            if parts.len() == 6 && self.env.declarations[decl].origin == Origin::Prelude)
    }

    /// A format string is an assumption, at the type that its directives give it.
    pub(super) fn format(&mut self, text: &[u8], span: Span) -> Result<(TermId, Ty)> {
        let id = match self.env.formats.get(text) {
            Some(&known) => known,
            None => self.assume_format(text, span)?,
        };
        Ok(self.occurrence(id, span))
    }

    fn assume_format(&mut self, text: &[u8], span: Span) -> Result<ValueId> {
        let scheme = self.format_scheme(&directives(text, span)?);
        let name = self.env.names.intern(&format!("\"{}\"", text.escape_ascii()));
        let origin = Origin::Format(Bytes(text.into()));
        let assumed = Assumed { origin, primitives: Box::new([]), representation: Box::new([]) };
        let id = self.value(name, scheme, Place::Assumed(Box::new(assumed)));
        self.env.formats.insert(text.into(), id);
        Ok(id)
    }

    fn format_scheme(&mut self, directives: &[Directive]) -> Scheme {
        let (format6, level) = (self.env.format6(), self.env.types.enter());
        let ty = format_type(directives, &mut FormatTypes { env: self.reader.env, format6 });
        self.env.types.generalise(level, ty)
    }
}

struct FormatTypes<'a> {
    env: &'a mut Environment,
    format6: DeclId,
}

impl Builder for FormatTypes<'_> {
    type Type = Ty;

    fn fresh(&mut self) -> Ty {
        self.env.types.fresh()
    }

    fn base(&mut self, base: Base) -> Ty {
        self.env.base(match base {
            Base::Int => DeclId::INT,
            Base::Int32 => DeclId::INT32,
            Base::Int64 => DeclId::INT64,
            Base::Nativeint => DeclId::NATIVEINT,
            Base::Float => DeclId::FLOAT,
            Base::Char => DeclId::CHAR,
            Base::String => DeclId::STRING,
            Base::Bool => DeclId::BOOL,
        })
    }

    fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.env.types.arrow(from, to)
    }

    fn format6(&mut self, arguments: [Ty; 6]) -> Ty {
        self.env.types.make(Head::Declared(self.format6), &arguments)
    }
}
