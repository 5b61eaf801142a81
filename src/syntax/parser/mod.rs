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
mod newer;
mod object;
mod pattern;
mod postfix;
mod signature;
mod structure;
mod types;

use super::ast::{Ast, Attribute, Literal, NodeId, TypeExprId};
use super::lexer::{self, Lexeme, Tokens};
use super::token::Token;
use super::{Interner, Parsed, declined, literal};
use crate::diagnostic::{Diagnostic, Error, ErrorClass};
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
    in_attribute: bool,
    /// Whether an item that is declined is only left out.
    pub is_import: bool,
}

/// Parses the whole of `source` as one `phrase`.
pub(super) fn parse<T>(
    source: &Source,
    names: &mut Interner,
    phrase: impl FnOnce(&mut Parser) -> Parse<T>,
) -> Result<Parsed<T>, Error> {
    let parsed = lexer::tokenize(source).and_then(|Tokens { lexemes, attributes }| {
        let mut parser = Parser::new(source, lexemes, names);
        let root = phrase(&mut parser)?;
        parser.expect(Token::EndOfInput, "the end of the input")?;
        parser.check_reserved_tokens()?;
        let mut ast = parser.ast;
        for lexemes in attributes {
            let mut parser = Parser::new(source, lexemes, names);
            parser.check_attribute()?;
            ast.newer_syntax = ast.newer_syntax.or(parser.ast.newer_syntax);
        }
        Ok(Parsed { ast, root })
    });
    parsed.map_err(|diagnostic| diagnostic.in_source(source))
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, lexemes: Vec<Lexeme>, names: &'a mut Interner) -> Self {
        let (ast, marked) = (Ast::default(), Vec::new());
        Self {
            source,
            lexemes,
            next: 0,
            depth: 0,
            names,
            ast,
            marked,
            in_attribute: false,
            is_import: false,
        }
    }

    /// A fault that OCaml's grammar allows, and that it finds later. Nothing looks into an
    /// attribute later, so there the parse goes on with a `stand_in`.
    fn late<T>(&self, fault: Diagnostic, stand_in: T) -> Parse<T> {
        if self.in_attribute { Ok(stand_in) } else { Err(fault) }
    }

    fn check_reserved_tokens(&self) -> Parse<()> {
        self.lexemes.iter().try_for_each(|&Lexeme { token, span }| match token {
            Token::HashOperator | Token::Prefix if self.text(span)[1..].contains('#') => {
                Err(Diagnostic::syntax(span, "this operator is reserved for preprocessors")
                    .note("only the first character of an operator may be `#`"))
            }
            Token::Attribute if lexer::attribute_name(self.text(span)) == "explicit_arity" => {
                Err(Diagnostic::declined(span, "the attribute `explicit_arity`"))
            }
            _ => Ok(()),
        })
    }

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
            Token::Extension | Token::QuotedExtension => {
                return Diagnostic::declined(self.here(), "extension nodes");
            }
            Token::EndOfInput if text.is_empty() => "the end of the input".into(),
            Token::String | Token::QuotedString => "a string".into(),
            Token::Char => "a character".into(),
            Token::Attribute | Token::ItemAttribute | Token::FloatingAttribute => {
                "an attribute".into()
            }
            _ if text.len() > MAX_QUOTED_TOKEN => "something else".into(),
            _ => format!("`{text}`"),
        };
        let error = Diagnostic::syntax(self.here(), format!("expected {expected}, found {found}"));
        let before = if self.at(Token::Else) { &self.lexemes[..self.next] } else { &[] };
        let last_branch =
            before.iter().rev().find(|it| matches!(it.token, Token::Semi | Token::Then));
        match last_branch {
            Some(&Lexeme { token: Token::Semi, span }) => error
                .secondary(span, "this ends the `if`")
                .help("a sequence after `then` needs `begin … end` around it"),
            _ => error,
        }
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

    /// Parses an item. In a unit that is only imported, one that is declined is passed over.
    fn tolerating<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Parse<T>,
        left_out: fn(Diagnostic) -> T,
    ) -> Parse<T> {
        let first = self.next;
        match item(self) {
            Err(why) if self.is_import && why.class() == ErrorClass::Declined => {
                self.next = first + declined::item_length(&self.lexemes[first..]);
                Ok(left_out(why))
            }
            outcome => outcome,
        }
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
            Token::Int => {
                literal::integer(text, span).or_else(|it| self.late(it, Literal::Int(0)))?
            }
            Token::Float => {
                literal::float(text, span).or_else(|it| self.late(it, Literal::Int(0)))?
            }
            Token::Char => literal::character(text, span, charset)?,
            Token::String => Literal::String(literal::string(text, span, charset)?),
            Token::QuotedString => Literal::String(literal::quoted_string(text, charset)),
            _ => return Err(self.unexpected("a constant")),
        };
        self.advance();
        Ok(literal)
    }
}
