//! What follows an atom and binds tighter than application: `.x`, `.(i)`, `#m`, and then `<- e`.

use super::expr::positional;
use super::name::index_brackets;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprId, ModulePath, Name, Path, PathStep};
use crate::syntax::token::Token::*;

/// Whether a last projection may be the target of `<-`. In an argument it may not.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assignment {
    Allowed,
    Forbidden,
    /// It was allowed, and its right-hand side has ended the expression.
    Made,
}

impl Parser<'_> {
    /// An expression that can be an argument.
    pub(super) fn simple(&mut self) -> Parse<ExprId> {
        self.suffixed(&mut Assignment::Forbidden)
    }

    /// A simple expression or an assignment to a part of one, and whether it is simple.
    pub(super) fn assignable(&mut self) -> Parse<(ExprId, bool)> {
        if self.at(Lowercase) && self.peek_ahead(1) == LeftArrow {
            return Ok((self.assignment_to_variable()?, false));
        }
        let mut assignment = Assignment::Allowed;
        Ok((self.suffixed(&mut assignment)?, assignment != Assignment::Made))
    }

    /// `x <- e` is right only for an instance variable, which may be declared further on.
    fn assignment_to_variable(&mut self) -> Parse<ExprId> {
        let mut pairs = self.lexemes[self.next..].windows(2);
        if !self.in_attribute && pairs.any(|pair| pair[0].token == Val && pair[1].token == Mutable)
        {
            return self.decline(2, "instance variables");
        }
        let message = "`<-` assigns to a field or an element, not to a variable";
        self.late(Diagnostic::syntax(self.here(), message).help("a reference takes `:=`"), ())?;
        self.next += 2;
        self.expr()
    }

    fn suffixed(&mut self, assignment: &mut Assignment) -> Parse<ExprId> {
        let start = self.here();
        let mut expr = self.atom()?;
        while *assignment != Assignment::Made {
            expr = match self.peek() {
                Dot | DotOperator => self.projection(start, expr, assignment)?,
                Hash => {
                    self.advance();
                    let method = self.name(Lowercase, "a method")?;
                    self.node(start, Expr::Send(expr, method))
                }
                HashOperator => self.hash_operation(start, expr)?,
                _ => break,
            };
        }
        Ok(expr)
    }

    fn hash_operation(&mut self, start: Span, left: ExprId) -> Parse<ExprId> {
        let operator = self.token_name();
        let right_start = self.here();
        let mut right = self.atom()?;
        while matches!(self.peek(), Dot | DotOperator) {
            right = self.projection(right_start, right, &mut Assignment::Forbidden)?;
        }
        Ok(self.apply_operator(start, operator, [left, right]))
    }

    fn projection(
        &mut self,
        start: Span,
        base: ExprId,
        assignment: &mut Assignment,
    ) -> Parse<ExprId> {
        if self.at(DotOperator) {
            return self.user_index(start, base, assignment);
        }
        match self.peek_ahead(1) {
            LeftParen | LeftBracket | LeftBrace => {
                return self.builtin_index(start, base, assignment);
            }
            _ => self.advance(),
        };
        if self.peek_ahead(self.qualifier_length()) == Uppercase {
            return self.user_index(start, base, assignment);
        }
        let field = self.field_path()?;
        let expr = match self.assigned_value(assignment)? {
            Some(value) => Expr::SetField(base, field, value),
            None => Expr::Field(base, field),
        };
        Ok(self.node(start, expr))
    }

    fn assigned_value(&mut self, assignment: &mut Assignment) -> Parse<Option<ExprId>> {
        if *assignment != Assignment::Allowed || !self.eat(LeftArrow) {
            return Ok(None);
        }
        *assignment = Assignment::Made;
        self.expr().map(Some)
    }

    /// `.(i)`, `.[i]` or `.{i, j}`, which call `get` or `set` of whatever `Array`, `String` or
    /// `Bigarray` is in scope.
    fn builtin_index(
        &mut self,
        start: Span,
        base: ExprId,
        assignment: &mut Assignment,
    ) -> Parse<ExprId> {
        let dot = self.advance();
        let (root, closing, expected) = match self.peek() {
            LeftParen => ("Array", RightParen, "`)`"),
            LeftBracket => ("String", RightBracket, "`]`"),
            _ => ("Bigarray", RightBrace, "`}`"),
        };
        let opening = self.advance();
        let index = self.sequence()?;
        let span = dot.to(self.close(opening, closing, expected)?);
        let (submodule, indices) = match &self.ast[index] {
            _ if closing != RightBrace => (None, vec![index]),
            Expr::Tuple(indices) if indices.len() == 2 => (Some("Array2"), indices.to_vec()),
            Expr::Tuple(indices) if indices.len() == 3 => (Some("Array3"), indices.to_vec()),
            Expr::Tuple(indices) => {
                (Some("Genarray"), vec![self.node(opening, Expr::Array(indices.clone()))])
            }
            _ => (Some("Array1"), vec![index]),
        };
        let mut name = |text| Name { symbol: self.names.intern(text), span };
        let (root, steps) = (name(root), submodule.map(name).into_iter().map(PathStep::Dot));
        let module = Some(self.node(span, ModulePath { root, steps: steps.collect() }));
        let value = self.assigned_value(assignment)?;
        let symbol = self.names.intern(if value.is_some() { "set" } else { "get" });
        Ok(self.indexing(start, Path { module, symbol, span }, base, &indices, value))
    }

    /// `.%(i)` or `M.%[i; j]`, which call an operator that the program defines.
    fn user_index(
        &mut self,
        start: Span,
        base: ExprId,
        assignment: &mut Assignment,
    ) -> Parse<ExprId> {
        let module = self.at(Uppercase).then(|| self.module_path()).transpose()?;
        let operator = self.expect(DotOperator, "a field")?;
        let (closing, left, right) =
            index_brackets(self.peek()).ok_or_else(|| self.unexpected("`(`, `[` or `{`"))?;
        let opening = self.advance();
        let indices = self.semicolon_list(closing, Self::expr)?;
        let span = operator.to(self.close(opening, closing, &format!("`{right}`"))?);
        let many = indices.len() > 1;
        let index = if many { self.node(opening, Expr::Array(indices)) } else { indices[0] };
        let value = self.assigned_value(assignment)?;
        let symbol = self.index_operator_symbol(operator, (left, right), many, value.is_some());
        Ok(self.indexing(start, Path { module, symbol, span }, base, &[index], value))
    }

    fn indexing(
        &mut self,
        start: Span,
        function: Path,
        base: ExprId,
        indices: &[ExprId],
        value: Option<ExprId>,
    ) -> ExprId {
        let function = self.node(function.span, Expr::Var(function));
        let operands = [base].into_iter().chain(indices.iter().copied()).chain(value);
        self.node(start, Expr::Apply(function, operands.map(positional).collect()))
    }
}
