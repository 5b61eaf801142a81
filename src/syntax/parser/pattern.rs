//! Patterns, by precedence climbing.

use super::name::unqualified;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Literal, Path, Pattern, PatternId};
use crate::syntax::literal;
use crate::syntax::token::Token::{self, *};

/// Precedences, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Alias,
    Or,
    Tuple,
    Attribute,
    Cons,
    Application,
}

pub(super) fn starts_simple_pattern(token: Token) -> bool {
    matches!(token, Lowercase | Underscore | Uppercase | Backquote | Hash | True | False)
        || matches!(token, Int | Float | Char | String | QuotedString | Minus | Plus)
        || matches!(token, LeftParen | LeftBracket | LeftArray | LeftBrace)
        || matches!(token, Extension | QuotedExtension)
}

fn starts_pattern(token: Token) -> bool {
    starts_simple_pattern(token) || matches!(token, Lazy | Exception)
}

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Parse<PatternId> {
        self.pattern_at(Level::Alias)
    }

    /// A pattern, and whether it is simple: only then may a `let` go on with more than `=`.
    pub(super) fn binding_pattern(&mut self) -> Parse<(PatternId, bool)> {
        let start = self.here();
        let (first, simple) = self.pattern_operand()?;
        let end_of_first = self.next;
        let pattern = self.pattern_operators(start, first, Level::Alias)?;
        Ok((pattern, simple && self.next == end_of_first))
    }

    fn pattern_at(&mut self, loosest: Level) -> Parse<PatternId> {
        self.nested(|parser| {
            let start = parser.here();
            let (first, _) = parser.pattern_operand()?;
            parser.pattern_operators(start, first, loosest)
        })
    }

    fn pattern_operators(
        &mut self,
        start: Span,
        mut left: PatternId,
        loosest: Level,
    ) -> Parse<PatternId> {
        loop {
            if loosest <= Level::Attribute {
                self.skip_all(Attribute);
            }
            let pattern = match self.peek() {
                As if loosest <= Level::Alias => {
                    self.advance();
                    Pattern::Alias(left, self.value_name()?)
                }
                Bar if loosest <= Level::Or => {
                    self.advance();
                    Pattern::Or(left, self.pattern_at(Level::Tuple)?)
                }
                Comma if loosest <= Level::Tuple => {
                    let component = |parser: &mut Self| parser.pattern_at(Level::Attribute);
                    Pattern::Tuple(self.separated_after(left, Comma, component)?)
                }
                Cons if loosest <= Level::Cons => {
                    let cons = unqualified(self.token_name());
                    let tail = self.pattern_at(Level::Cons)?;
                    let pair = self.node(start, Pattern::Tuple([left, tail].into()));
                    Pattern::Construct(cons, Some(pair))
                }
                _ => return Ok(left),
            };
            left = self.node(start, pattern);
        }
    }

    /// A pattern with no operator outside brackets, and whether it is simple.
    fn pattern_operand(&mut self) -> Parse<(PatternId, bool)> {
        let start = self.here();
        let pattern = match self.peek() {
            Lazy => {
                self.keyword()?;
                Pattern::Lazy(self.simple_pattern()?)
            }
            Exception => {
                self.keyword()?;
                Pattern::Exception(self.pattern_at(Level::Application)?)
            }
            _ => {
                let head = self.simple_pattern()?;
                let applied =
                    starts_pattern(self.peek()) && self.ast.span(head).start == start.start;
                match self.ast[head] {
                    Pattern::Construct(path, None)
                        if applied && self.at(LeftParen) && self.peek_ahead(1) == Type =>
                    {
                        Pattern::ConstructNaming(path, self.new_types()?, self.simple_pattern()?)
                    }
                    Pattern::Construct(path, None) if applied => {
                        Pattern::Construct(path, Some(self.pattern_at(Level::Application)?))
                    }
                    Pattern::Tag(name, None) if applied => {
                        Pattern::Tag(name, Some(self.pattern_at(Level::Application)?))
                    }
                    _ => return Ok((head, true)),
                }
            }
        };
        Ok((self.node(start, pattern), false))
    }

    /// A pattern that can be a parameter.
    pub(super) fn simple_pattern(&mut self) -> Parse<PatternId> {
        let start = self.here();
        let pattern = match self.peek() {
            _ if self.at_value_name() => Pattern::Var(self.value_name()?.symbol),
            Underscore => {
                self.advance();
                Pattern::Any
            }
            Uppercase => self.capitalised_pattern()?,
            Int | Float | Char | String | QuotedString | Minus | Plus => self.constant_pattern()?,
            _ if self.special_constructor().is_some() => {
                Pattern::Construct(unqualified(self.constructor_name()?), None)
            }
            Backquote => Pattern::Tag(self.tag()?, None),
            Hash => {
                self.advance();
                Pattern::TagsOf(self.type_path()?)
            }
            LeftParen if self.peek_ahead(1) == Module => return self.unpacking_pattern(),
            LeftParen => return self.pattern_in_parentheses(),
            LeftBracket => Pattern::List(self.bracketed(Self::pattern)?),
            LeftArray => Pattern::Array(self.bracketed(Self::pattern)?),
            LeftBrace => self.record_pattern()?,
            _ => return Err(self.unexpected("a pattern")),
        };
        Ok(self.node(start, pattern))
    }

    /// `C`, `M.C`, or a local open.
    fn capitalised_pattern(&mut self) -> Parse<Pattern> {
        match (self.qualifier(), self.peek()) {
            (Some(module), LeftParen) if self.special_constructor().is_none() => {
                let opening = self.advance();
                let pattern = self.pattern()?;
                self.close(opening, RightParen, "`)`")?;
                Ok(Pattern::Open(module, pattern))
            }
            (Some(module), LeftParen | LeftBracket | LeftArray | LeftBrace)
                if !self.at_qualifiable_constructor() =>
            {
                Ok(Pattern::Open(module, self.simple_pattern()?))
            }
            (module, _) => Ok(Pattern::Construct(self.constructor_path(module)?, None)),
        }
    }

    fn constant_pattern(&mut self) -> Parse<Pattern> {
        let start = self.here();
        let first = self.signed_literal()?;
        if !self.eat(DotDot) {
            return Ok(Pattern::Literal(first));
        }
        match (first, self.signed_literal()?) {
            (Literal::Char(first), Literal::Char(last)) => Ok(Pattern::Range(first, last)),
            _ => self.late(
                Diagnostic::syntax(self.since(start), "only characters form ranges"),
                Pattern::Any,
            ),
        }
    }

    fn signed_literal(&mut self) -> Parse<Literal> {
        let negative = self.eat(Minus);
        if (negative || self.eat(Plus)) && !matches!(self.peek(), Int | Float) {
            return Err(self.unexpected("a number"));
        }
        let magnitude = self.literal()?;
        Ok(literal::negated(&magnitude).filter(|_| negative).unwrap_or(magnitude))
    }

    pub(super) fn pattern_in_parentheses(&mut self) -> Parse<PatternId> {
        let opening = self.advance();
        let pattern = self.pattern()?;
        let ty = self.eat(Colon).then(|| self.type_expr()).transpose()?;
        self.close(opening, RightParen, "`)`")?;
        Ok(ty.map_or(pattern, |ty| self.node(opening, Pattern::Annotated(pattern, ty))))
    }

    /// The `pattern` that began at `start`, with the `: t` that may come next.
    pub(super) fn annotated_pattern(
        &mut self,
        start: Span,
        pattern: PatternId,
    ) -> Parse<PatternId> {
        let ty = self.eat(Colon).then(|| self.type_expr()).transpose()?;
        Ok(ty.map_or(pattern, |ty| self.node(start, Pattern::Annotated(pattern, ty))))
    }

    /// `(module M)` or `(module M : S)`
    fn unpacking_pattern(&mut self) -> Parse<PatternId> {
        let opening = self.advance();
        self.keyword()?;
        let name = self.module_name()?;
        let ty = self.eat(Colon).then(|| self.package_type()).transpose()?;
        self.close(opening, RightParen, "`)`")?;
        let pattern = self.node(opening, Pattern::Unpack(name));
        Ok(ty.map_or(pattern, |ty| self.node(opening, Pattern::Annotated(pattern, ty))))
    }

    fn record_pattern(&mut self) -> Parse<Pattern> {
        let opening = self.advance();
        let mut fields = vec![self.field_pattern()?];
        while self.eat(Semi) && !self.at(RightBrace) {
            if self.eat(Underscore) {
                self.eat(Semi);
                break;
            }
            fields.push(self.field_pattern()?);
        }
        self.close(opening, RightBrace, "`}`")?;
        Ok(Pattern::Record(fields.into()))
    }

    fn field_pattern(&mut self) -> Parse<(Path, PatternId)> {
        let field = self.field_path()?;
        let ty = self.eat(Colon).then(|| self.type_expr()).transpose()?;
        let pattern = if self.eat(Equal) {
            self.pattern()?
        } else {
            self.node(field.span, Pattern::Var(field.symbol))
        };
        Ok((field, ty.map_or(pattern, |ty| self.node(field.span, Pattern::Annotated(pattern, ty)))))
    }
}
