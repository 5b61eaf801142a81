//! A recursive-descent parser for OCaml 4.13. This file is its cursor over the tokens.
//!
//! It never backtracks and stops at the first fault. Every cycle in the grammar passes through
//! [`Parser::nested`], which guards the stack.

mod atom;
mod attribute;
mod binding;
mod declaration;
mod expr;
mod function;
mod locally_abstract;
mod module;
mod name;
mod object;
mod pattern;
mod postfix;
mod signature;
mod structure;
mod types;

use super::ast::{Ast, Attribute, Literal, NodeId, TypeExprId};
use super::lexer::{self, Lexeme};
use super::token::Token;
use super::{Interner, Parsed, literal};
use crate::diagnostic::{Diagnostic, Error};
use crate::source::{Source, Span};
use crate::stack;

/// The deepest nesting of phrases. It bounds the memory that the stack takes, and is ten times
/// what the longest generated programs need.
const MAX_NESTING: u32 = 1_000_000;

/// The longest token that an error quotes.
const MAX_QUOTED_TOKEN: usize = 30;

type Parse<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    source: &'a Source,
    lexemes: Vec<Lexeme>,
    /// The index of the next token. It never passes the end of input.
    next: usize,
    depth: u32,
    names: &'a mut Interner,
    ast: Ast,
    /// The types marked `[@unboxed]` or `[@untagged]`, for the `external` that they are in.
    marked: Vec<(TypeExprId, Attribute)>,
}

/// Parses the whole of `source` as one `phrase`.
pub(super) fn parse<T>(
    source: &Source,
    names: &mut Interner,
    phrase: impl FnOnce(&mut Parser) -> Parse<T>,
) -> Result<Parsed<T>, Error> {
    let parsed = lexer::tokenize(source).and_then(|lexemes| {
        let (ast, marked) = (Ast::default(), Vec::new());
        let mut parser = Parser { source, lexemes, next: 0, depth: 0, names, ast, marked };
        let root = phrase(&mut parser)?;
        parser.expect(Token::EndOfInput, "the end of the input")?;
        Ok(Parsed { ast: parser.ast, root })
    });
    parsed.map_err(|diagnostic| diagnostic.in_source(source))
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token {
        self.lexemes[self.next].token
    }

    fn peek_ahead(&self, distance: usize) -> Token {
        self.lexemes.get(self.next + distance).map_or(Token::EndOfInput, |lexeme| lexeme.token)
    }

    fn at(&self, token: Token) -> bool {
        self.peek() == token
    }

    /// The span of the next token.
    fn here(&self) -> Span {
        self.lexemes[self.next].span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.next.saturating_sub(1)].span)
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    /// Takes the next token.
    fn advance(&mut self) -> Span {
        let Lexeme { token, span } = self.lexemes[self.next];
        self.next += usize::from(token != Token::EndOfInput);
        span
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    fn skip_all(&mut self, token: Token) {
        while self.eat(token) {}
    }

    fn expect(&mut self, token: Token, expected: &str) -> Parse<Span> {
        if self.at(token) { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    /// Takes the token that ends what `opening` began.
    fn close(&mut self, opening: Span, token: Token, expected: &str) -> Parse<Span> {
        self.expect(token, expected).map_err(|error| error.secondary(opening, "to go with this"))
    }

    /// Takes a keyword, with the attributes that may follow it.
    fn keyword(&mut self) -> Parse<Span> {
        let span = self.advance();
        self.after_keyword()?;
        Ok(span)
    }

    fn after_keyword(&mut self) -> Parse<()> {
        self.decline_at(Token::Percent, "extension nodes")?;
        self.skip_all(Token::Attribute);
        Ok(())
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Diagnostic {
        let text = self.text(self.here());
        let found = match self.peek() {
            // An extension node may stand for a phrase of any sort.
            Token::Extension => return Diagnostic::declined(self.here(), "extension nodes"),
            Token::EndOfInput => "the end of the input".into(),
            Token::String | Token::QuotedString => "a string".into(),
            Token::Char => "a character".into(),
            Token::Attribute | Token::ItemAttribute | Token::FloatingAttribute => {
                "an attribute".into()
            }
            _ if text.len() > MAX_QUOTED_TOKEN => "something else".into(),
            _ => format!("`{text}`"),
        };
        Diagnostic::syntax(self.here(), format!("expected {expected}, found {found}"))
    }

    /// Declines the construct that the next `tokens` tokens announce.
    #[cold]
    fn decline<T>(&self, tokens: usize, construct: &str) -> Parse<T> {
        let last = (self.next + tokens).min(self.lexemes.len()) - 1;
        Err(Diagnostic::declined(self.here().to(self.lexemes[last].span), construct))
    }

    fn decline_at(&self, token: Token, construct: &str) -> Parse<()> {
        if self.at(token) { self.decline(1, construct) } else { Ok(()) }
    }

    /// Parses a phrase one level deeper.
    fn nested<T>(&mut self, phrase: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth == MAX_NESTING {
            let message = format!("the source nests more than {MAX_NESTING} levels deep");
            return Err(Diagnostic::limit(self.here(), message));
        }
        self.depth += 1;
        let parsed = stack::deep(|| phrase(self));
        self.depth -= 1;
        parsed
    }

    /// Adds a node that runs from `start` to the last token taken.
    fn node<Id: NodeId>(&mut self, start: Span, node: Id::Node) -> Id {
        let span = self.since(start);
        Id::push(&mut self.ast, node, span)
    }

    /// `first`, and one more element after each `separator`.
    fn separated_after<T>(
        &mut self,
        first: T,
        separator: Token,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Box<[T]>> {
        let mut elements = Vec::with_capacity(if self.at(separator) { 2 } else { 1 });
        elements.push(first);
        while self.eat(separator) {
            elements.push(element(self)?);
        }
        Ok(elements.into())
    }

    /// One or more elements, with a `separator` between them.
    fn separated<T>(
        &mut self,
        separator: Token,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Box<[T]>> {
        let first = element(self)?;
        self.separated_after(first, separator, element)
    }

    /// `a; b; c` with an optional last `;`, up to the `closing` token, which is left.
    fn semicolon_list<T>(
        &mut self,
        closing: Token,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Box<[T]>> {
        let mut elements = vec![element(self)?];
        while self.eat(Token::Semi) && !self.at(closing) {
            elements.push(element(self)?);
        }
        Ok(elements.into())
    }

    /// The elements of `[a; b]` or `[|a; b|]`, brackets included.
    fn bracketed<T>(&mut self, element: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Box<[T]>> {
        let (closing, expected) = match self.peek() {
            Token::LeftArray => (Token::RightArray, "`|]`"),
            _ => (Token::RightBracket, "`]`"),
        };
        let opening = self.advance();
        let elements =
            if self.at(closing) { Box::default() } else { self.semicolon_list(closing, element)? };
        self.close(opening, closing, expected)?;
        Ok(elements)
    }

    fn literal(&mut self) -> Parse<Literal> {
        let (span, charset) = (self.here(), self.source.charset());
        let text = self.text(span);
        let literal = match self.peek() {
            Token::Int => literal::integer(text, span)?,
            Token::Float => literal::float(text, span)?,
            Token::Char => literal::character(text, span, charset)?,
            Token::String => Literal::String(literal::string(text, span, charset)?),
            Token::QuotedString => Literal::String(literal::quoted_string(text, charset)),
            _ => return Err(self.unexpected("a constant")),
        };
        self.advance();
        Ok(literal)
    }
}
