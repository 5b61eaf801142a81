//! The syntax that came after OCaml 4.13, up to 5.3. None of it is valid in 4.13.

use rustc_hash::FxHashSet;

use super::name::unqualified;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{self, Argument, Expr};
use crate::syntax::token::Token::*;

impl<'a> Parser<'a> {
    /// Records that a phrase needs this `version` of OCaml.
    pub(super) fn newer(&mut self, phrase: Span, version: &'static str) {
        self.ast.newer_syntax.get_or_insert((phrase, version));
    }

    /// `~(x : t)` as an argument.
    pub(super) fn annotated_pun(&mut self) -> Parse<Argument> {
        let (start, opening) = (self.advance(), self.advance());
        let name = self.name(Lowercase, "a label")?;
        let variable = self.node(name.span, Expr::Var(unqualified(name)));
        let constraint = self.constraint()?.ok_or_else(|| self.unexpected("`:`"))?;
        self.close(opening, RightParen, "`)`")?;
        self.newer(self.since(start), "4.14");
        let expr = self.constrained(opening, variable, Some(constraint));
        Ok(Argument { label: ast::Label::Named(name.symbol), expr })
    }

    /// Takes the `'a 'b.` of a `val` or a constructor, whose variables are quantified anyway.
    pub(super) fn skip_quantifier(&mut self) -> Parse<FxHashSet<&'a str>> {
        let (start, mut bound) = (self.here(), FxHashSet::default());
        if self.at_quantifier(0) {
            while !self.at(Dot) {
                self.type_variable()?;
                bound.insert(self.text(self.lexemes[self.next - 1].span));
            }
            self.advance();
            self.newer(self.since(start), "4.14");
        }
        Ok(bound)
    }

    /// A constructor that quantifies some variables may have no other, from token `first` on.
    pub(super) fn check_quantified(&self, bound: &FxHashSet<&str>, first: usize) -> Parse<()> {
        if bound.is_empty() {
            return Ok(());
        }
        let tokens = &self.lexemes[first..self.next];
        let is_free = |name: Span| !bound.contains(self.text(name));
        let Some(free) = tokens.windows(2).find(|it| it[0].token == Quote && is_free(it[1].span))
        else {
            return Ok(());
        };
        let span = free[0].span.to(free[1].span);
        let binds = |at: usize| {
            tokens[at].token == As || tokens[at].token == Dot && tokens[at - 2].token == Quote
        };
        if (2..tokens.len()).any(binds) {
            return Err(Diagnostic::declined(
                span,
                "a binder in an explicitly quantified constructor",
            ));
        }
        self.late(
            Diagnostic::type_error(span, "the constructor does not quantify this variable"),
            (),
        )
    }

    /// Whether `()` or `(X :` comes next, which opens a functor's type with no `functor`.
    pub(super) fn at_functor_parameter(&self) -> bool {
        let named = matches!(self.peek_ahead(1), Uppercase | Underscore);
        self.peek_ahead(1) == RightParen || (named && self.peek_ahead(2) == Colon)
    }

    /// Whether `M.(t)` comes next, or `M.[ … ]`.
    pub(super) fn at_type_open(&self) -> bool {
        let modules = self.qualifier_length();
        let opens = matches!(
            self.peek_ahead(modules),
            LeftParen | LeftBracket | BracketLess | BracketGreater
        );
        modules > 0 && opens
    }

    /// Declines `effect E, k` at the start of a case.
    pub(super) fn decline_effect_pattern(&self) -> Parse<()> {
        let follows = matches!(self.peek_ahead(1), Uppercase | Lowercase | Underscore | LeftParen);
        if follows && self.at(Lowercase) && self.text(self.here()) == "effect" {
            return self.decline(1, "OCaml 5's effect handlers");
        }
        Ok(())
    }
}
