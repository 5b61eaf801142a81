//! Expressions, from sequences down to applications, by precedence climbing.
//!
//! `let`, `match`, `fun` and `if` may stand wherever an operand may, and then reach as far
//! to the right as they can.

use super::atom::starts_atom;
use super::name::unqualified;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{self, Argument, Case, Expr, ExprId, Literal, Name, NodeId};
use crate::syntax::literal;
use crate::syntax::token::Token::{self, *};

/// Precedences, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Assignment,
    Tuple,
    Disjunction,
    Conjunction,
    Comparison,
    Concatenation,
    Attribute,
    Cons,
    Sum,
    Product,
    Power,
    Unary,
}

impl Level {
    /// The loosest level allowed in the right operand: the same one if it associates to the right.
    fn right_operand(self) -> Self {
        match self {
            Self::Comparison => Self::Concatenation,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            level => level,
        }
    }
}

pub(super) fn infix_level(token: Token) -> Option<Level> {
    Some(match token {
        Assign => Level::Assignment,
        Comma => Level::Tuple,
        Disjunction => Level::Disjunction,
        Conjunction | Ampersand => Level::Conjunction,
        Comparison | Equal | Less | Greater => Level::Comparison,
        Concatenation => Level::Concatenation,
        Cons => Level::Cons,
        Additive | Plus | Minus | PlusDot | MinusDot | PlusEqual => Level::Sum,
        Multiplicative | Star | Percent => Level::Product,
        Power => Level::Power,
        _ => return None,
    })
}

pub(super) fn starts_expr(token: Token) -> bool {
    starts_atom(token)
        || matches!(token, Let | LetOperator | Fun | Function | Lambda | Rec | Match | Try)
        || matches!(token, If | While | For | Assert | Lazy)
        || matches!(token, Minus | MinusDot | Plus | PlusDot)
}

pub(super) fn positional(expr: ExprId) -> Argument {
    Argument { label: ast::Label::None, expr }
}

impl Parser<'_> {
    pub fn lone_expression(&mut self) -> Parse<ExprId> {
        let expr = self.sequence()?;
        self.skip_all(SemiSemi);
        Ok(expr)
    }

    /// `a; b; c`, with an optional last `;`.
    pub(super) fn sequence(&mut self) -> Parse<ExprId> {
        let (start, first) = (self.here(), self.expr()?);
        self.sequence_after(start, first)
    }

    pub(super) fn sequence_after(&mut self, mut start: Span, mut last: ExprId) -> Parse<ExprId> {
        let mut earlier = Vec::new();
        while self.eat(Semi) {
            self.decline_at(Percent, "extension nodes")?;
            if !starts_expr(self.peek()) {
                break;
            }
            earlier.push((start, last));
            (start, last) = (self.here(), self.expr()?);
        }
        let chain = |rest, (start, first)| self.node(start, Expr::Sequence(first, rest));
        Ok(earlier.into_iter().rev().fold(last, chain))
    }

    /// An expression that stops at `;`.
    pub(super) fn expr(&mut self) -> Parse<ExprId> {
        self.operators(Level::Assignment)
    }

    /// An expression whose operators are at least as tight as `loosest`.
    fn operators(&mut self, loosest: Level) -> Parse<ExprId> {
        self.nested(|parser| {
            let (start, first) = (parser.here(), parser.operand()?);
            parser.operators_after(start, first, loosest)
        })
    }

    pub(super) fn operators_after(
        &mut self,
        start: Span,
        mut left: ExprId,
        loosest: Level,
    ) -> Parse<ExprId> {
        loop {
            if loosest <= Level::Attribute {
                self.skip_all(Attribute);
            }
            match infix_level(self.peek()) {
                Some(level) if level >= loosest => left = self.infix(start, left, level)?,
                _ => return Ok(left),
            }
        }
    }

    fn infix(&mut self, start: Span, left: ExprId, level: Level) -> Parse<ExprId> {
        if level == Level::Tuple {
            let component = |parser: &mut Self| parser.operators(Level::Disjunction);
            let components = self.separated_after(left, Comma, component)?;
            return Ok(self.node(start, Expr::Tuple(components)));
        }
        let operator = self.token_name();
        let right = self.operators(level.right_operand())?;
        if level == Level::Cons {
            let pair = self.node(start, Expr::Tuple([left, right].into()));
            return Ok(self.node(start, Expr::Construct(unqualified(operator), Some(pair))));
        }
        Ok(self.apply_operator(start, operator, [left, right]))
    }

    pub(super) fn apply_operator(
        &mut self,
        start: Span,
        operator: Name,
        operands: impl IntoIterator<Item = ExprId>,
    ) -> ExprId {
        let function = ExprId::push(&mut self.ast, Expr::Var(unqualified(operator)), operator.span);
        self.node(start, Expr::Apply(function, operands.into_iter().map(positional).collect()))
    }

    fn operand(&mut self) -> Parse<ExprId> {
        match self.peek() {
            Let => self.let_expression(),
            LetOperator => self.let_operator(),
            Fun => self.fun(),
            Lambda => self.lambda(),
            Rec => self.recursive_lambda(),
            Function | Match | Try => self.matching(),
            If => self.conditional(),
            While => self.while_loop(),
            For => self.for_loop(),
            Assert => self.keyword_application(Expr::Assert),
            Lazy => self.keyword_application(Expr::Lazy),
            Object => self.object(),
            Minus | MinusDot | Plus | PlusDot => self.signed(),
            _ => self.application(),
        }
    }

    /// A sign joins a numeric constant, which keeps `-1` a value; otherwise it is `~-`.
    fn signed(&mut self) -> Parse<ExprId> {
        let sign = self.peek();
        let start = self.advance();
        let operand = self.operators(Level::Unary)?;
        if let Expr::Literal(number) = &self.ast[operand]
            && (matches!(sign, Minus | Plus) || matches!(number, Literal::Float(_)))
            && let Some(opposite) = literal::negated(number)
        {
            let signed = if matches!(sign, Minus | MinusDot) { opposite } else { number.clone() };
            return Ok(self.node(start, Expr::Literal(signed)));
        }
        let symbol = self.names.intern(&format!("~{}", self.text(start)));
        Ok(self.apply_operator(start, Name { symbol, span: start }, [operand]))
    }

    fn application(&mut self) -> Parse<ExprId> {
        let (start, first) = (self.here(), self.peek());
        let (head, simple) = self.assignable()?;
        if !simple || !self.at_argument() {
            return Ok(head);
        }
        // A constructor in parentheses is a constant, and its node starts after `start`.
        let bare = first != Begin && self.ast.span(head).start == start.start && !self.at_label();
        let applied = match self.ast[head] {
            Expr::Construct(path, None) if bare => Expr::Construct(path, Some(self.argument()?)),
            Expr::Tag(name, None) if bare => Expr::Tag(name, Some(self.argument()?)),
            _ => {
                let mut arguments = Vec::new();
                while self.at_argument() {
                    arguments.push(self.labelled_argument()?);
                }
                return Ok(self.node(start, Expr::Apply(head, arguments.into())));
            }
        };
        if starts_atom(self.peek()) && !matches!(self.peek(), Extension | QuotedExtension) {
            return Err(Diagnostic::syntax(self.here(), "a constructor takes only one argument")
                .help("write several arguments as a tuple, `C (x, y)`"));
        }
        Ok(self.node(start, applied))
    }

    fn at_argument(&self) -> bool {
        starts_atom(self.peek()) || self.at(Lambda) || self.at_label()
    }

    fn at_label(&self) -> bool {
        matches!(self.peek(), Tilde | Label | Question | OptionalLabel)
    }

    /// As in textbooks, a last argument `λx. e` needs no parentheses.
    fn argument(&mut self) -> Parse<ExprId> {
        if self.at(Lambda) { self.lambda() } else { self.simple() }
    }

    /// `e`, `~l:e`, `?l:e`, `~x` or `?x`
    fn labelled_argument(&mut self) -> Parse<Argument> {
        let label = match self.peek() {
            Tilde | Label => ast::Label::Named,
            Question | OptionalLabel => ast::Label::Optional,
            _ => return self.argument().map(positional),
        };
        if matches!(self.peek(), Label | OptionalLabel) {
            return Ok(Argument { label: label(self.label()), expr: self.simple()? });
        }
        if self.at(Tilde) && self.peek_ahead(1) == LeftParen {
            return self.annotated_pun();
        }
        self.advance();
        let name = self.name(Lowercase, "a label")?;
        let expr = self.node(name.span, Expr::Var(unqualified(name)));
        Ok(Argument { label: label(name.symbol), expr })
    }

    /// `assert e` or `lazy e`
    fn keyword_application(&mut self, node: fn(ExprId) -> Expr) -> Parse<ExprId> {
        let start = self.keyword()?;
        let argument = self.simple()?;
        Ok(self.node(start, node(argument)))
    }

    fn matching(&mut self) -> Parse<ExprId> {
        let keyword = self.peek();
        let start = self.keyword()?;
        let expr = if keyword == Function {
            Expr::Function(self.cases()?)
        } else {
            let scrutinee = self.sequence()?;
            self.close(start, With, "`with`")?;
            let node = if keyword == Match { Expr::Match } else { Expr::Try };
            node(scrutinee, self.cases()?)
        };
        Ok(self.node(start, expr))
    }

    fn cases(&mut self) -> Parse<Box<[Case]>> {
        self.eat(Bar);
        self.separated(Bar, |parser| {
            parser.decline_effect_pattern()?;
            let pattern = parser.pattern()?;
            let guard = if parser.eat(When) { Some(parser.sequence()?) } else { None };
            parser.expect(Arrow, "`->`")?;
            let body = if guard.is_none() && parser.at(Dot) {
                let dot = parser.advance();
                parser.node(dot, Expr::Unreachable)
            } else {
                parser.sequence()?
            };
            Ok(Case { pattern, guard, body })
        })
    }

    fn conditional(&mut self) -> Parse<ExprId> {
        let start = self.keyword()?;
        let condition = self.sequence()?;
        self.close(start, Then, "`then`")?;
        let consequent = self.expr()?;
        let alternative = if self.eat(Else) { Some(self.expr()?) } else { None };
        Ok(self.node(start, Expr::If(condition, consequent, alternative)))
    }

    fn while_loop(&mut self) -> Parse<ExprId> {
        let start = self.keyword()?;
        let condition = self.sequence()?;
        let body = self.loop_body(start)?;
        Ok(self.node(start, Expr::While(condition, body)))
    }

    fn for_loop(&mut self) -> Parse<ExprId> {
        let start = self.keyword()?;
        let index = self.pattern()?;
        self.expect(Equal, "`=`")?;
        let from = self.sequence()?;
        let upward = !self.eat(Downto);
        if upward {
            self.close(start, To, "`to` or `downto`")?;
        }
        let to = self.sequence()?;
        let body = self.loop_body(start)?;
        Ok(self.node(start, Expr::For { index, from, to, upward, body }))
    }

    fn loop_body(&mut self, keyword: Span) -> Parse<ExprId> {
        let opening = self.close(keyword, Do, "`do`")?;
        let body = self.sequence()?;
        self.close(opening, Done, "`done`")?;
        Ok(body)
    }
}
