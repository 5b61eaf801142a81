//! Names and paths: of values, operators, constructors, fields, types and modules.

use super::{Parse, Parser};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{ModulePath, ModulePathId, Name, NodeId, Path, PathStep};
use crate::syntax::token::Token::{self, *};

/// Whether `( token )` names a value.
fn is_operator(token: Token) -> bool {
    matches!(token, Bang | Prefix | HashOperator | LetOperator | AndOperator)
        || (token != Cons && token != Comma && super::expr::infix_level(token).is_some())
}

/// The token that closes an index, and how the pair is spelt.
pub(super) fn index_brackets(opening: Token) -> Option<(Token, char, char)> {
    match opening {
        LeftParen => Some((RightParen, '(', ')')),
        LeftBracket => Some((RightBracket, '[', ']')),
        LeftBrace => Some((RightBrace, '{', '}')),
        _ => None,
    }
}

pub(super) fn unqualified(name: Name) -> Path {
    Path { module: None, symbol: name.symbol, span: name.span }
}

impl Parser<'_> {
    /// Takes the next token as a name.
    pub(super) fn token_name(&mut self) -> Name {
        let span = self.advance();
        Name { symbol: self.names.intern(self.text(span)), span }
    }

    pub(super) fn name(&mut self, token: Token, expected: &str) -> Parse<Name> {
        if self.at(token) { Ok(self.token_name()) } else { Err(self.unexpected(expected)) }
    }

    pub(super) fn name_of_either_case(&mut self, expected: &str) -> Parse<Name> {
        self.name(if self.at(Uppercase) { Uppercase } else { Lowercase }, expected)
    }

    /// Takes the next token, `~x:` or `?x:`, and gives the name in it.
    pub(super) fn label(&mut self) -> Symbol {
        let Span { start, end } = self.advance();
        self.names.intern(self.text(Span { start: start + 1, end: end - 1 }))
    }

    /// `'a` or `` `A ``, as `mark` says. Either may start with a letter of either case.
    fn marked_name(&mut self, mark: Token, expected: &str) -> Parse<Name> {
        let start = self.expect(mark, expected)?;
        let symbol = self.name_of_either_case("a name")?.symbol;
        Ok(Name { symbol, span: self.since(start) })
    }

    pub(super) fn type_variable(&mut self) -> Parse<Name> {
        self.marked_name(Quote, "a type variable")
    }

    pub(super) fn tag(&mut self) -> Parse<Name> {
        self.marked_name(Backquote, "a tag")
    }

    /// Whether `x`, `( + )` or `( .%() )` comes next.
    pub(super) fn at_value_name(&self) -> bool {
        match self.peek() {
            Lowercase => true,
            LeftParen if self.peek_ahead(1) == DotOperator => true,
            LeftParen => self.peek_ahead(2) == RightParen && is_operator(self.peek_ahead(1)),
            _ => false,
        }
    }

    pub(super) fn value_name(&mut self) -> Parse<Name> {
        if !self.at(LeftParen) || !self.at_value_name() {
            return self.name(Lowercase, "a name");
        }
        let opening = self.advance();
        let symbol =
            if self.at(DotOperator) { self.index_operator()? } else { self.token_name().symbol };
        self.close(opening, RightParen, "`)`")?;
        Ok(Name { symbol, span: self.since(opening) })
    }

    /// `.%()`, `.%[;..]<-` and the like.
    fn index_operator(&mut self) -> Parse<Symbol> {
        let operator = self.advance();
        let (closing, left, right) =
            index_brackets(self.peek()).ok_or_else(|| self.unexpected("`(`, `[` or `{`"))?;
        let opening = self.advance();
        let many = self.eat(Semi);
        if many {
            self.expect(DotDot, "`..`")?;
        }
        self.close(opening, closing, &format!("`{right}`"))?;
        let assigns = self.eat(LeftArrow);
        Ok(self.index_operator_symbol(operator, (left, right), many, assigns))
    }

    pub(super) fn index_operator_symbol(
        &mut self,
        operator: Span,
        (left, right): (char, char),
        many: bool,
        assigns: bool,
    ) -> Symbol {
        let indices = if many { ";.." } else { "" };
        let arrow = if assigns { "<-" } else { "" };
        self.names.intern(&format!("{}{left}{indices}{right}{arrow}", self.text(operator)))
    }

    /// The constructor that comes next if it is not a capitalised word, and its count of tokens.
    pub(super) fn special_constructor(&self) -> Option<(Symbol, usize)> {
        match (self.peek(), self.peek_ahead(1)) {
            (True, _) => Some((Symbol::TRUE, 1)),
            (False, _) => Some((Symbol::FALSE, 1)),
            (LeftParen, RightParen) => Some((Symbol::UNIT, 2)),
            (LeftBracket, RightBracket) => Some((Symbol::NIL, 2)),
            (LeftParen, Cons) if self.peek_ahead(2) == RightParen => Some((Symbol::CONS, 3)),
            _ => None,
        }
    }

    /// Whether a constructor that may follow `M.` comes next. `M.()` and `M.[]` are local opens.
    pub(super) fn at_qualifiable_constructor(&self) -> bool {
        self.at(Uppercase) || matches!(self.special_constructor(), Some((Symbol::CONS, _)))
    }

    pub(super) fn constructor_name(&mut self) -> Parse<Name> {
        let Some((symbol, tokens)) = self.special_constructor() else {
            return self.name(Uppercase, "a constructor");
        };
        let start = self.here();
        self.next += tokens;
        Ok(Name { symbol, span: self.since(start) })
    }

    /// The constructor after a qualifier that has been taken.
    pub(super) fn constructor_path(&mut self, module: Option<ModulePathId>) -> Parse<Path> {
        if module.is_some() && !self.at_qualifiable_constructor() {
            return Err(self.unexpected("a constructor"));
        }
        let name = self.constructor_name()?;
        Ok(self.qualified(module, name))
    }

    /// The `M.N.` in front of a name, if any.
    pub(super) fn qualifier(&mut self) -> Option<ModulePathId> {
        let at_module = |parser: &Self| parser.at(Uppercase) && parser.peek_ahead(1) == Dot;
        let root = at_module(self).then(|| self.token_name())?;
        let (mut steps, mut span) = (Vec::new(), root.span);
        while self.eat(Dot) && at_module(self) {
            let name = self.token_name();
            steps.push(PathStep::Dot(name));
            span = span.to(name.span);
        }
        Some(ModulePathId::push(&mut self.ast, ModulePath { root, steps: steps.into() }, span))
    }

    /// How many tokens the qualifier that comes next has.
    pub(super) fn qualifier_length(&self) -> usize {
        let mut length = 0;
        while self.peek_ahead(length) == Uppercase && self.peek_ahead(length + 1) == Dot {
            length += 2;
        }
        length
    }

    pub(super) fn qualified(&self, module: Option<ModulePathId>, name: Name) -> Path {
        let start = module.map_or(name.span, |module| self.ast.span(module));
        Path { module, symbol: name.symbol, span: start.to(name.span) }
    }

    pub(super) fn field_path(&mut self) -> Parse<Path> {
        let module = self.qualifier();
        let name = self.name(Lowercase, "a field")?;
        Ok(self.qualified(module, name))
    }

    pub(super) fn type_path(&mut self) -> Parse<Path> {
        let module = self.extended_qualifier()?;
        let name = self.name(Lowercase, "the name of a type")?;
        Ok(self.qualified(module, name))
    }

    pub(super) fn module_type_path(&mut self) -> Parse<Path> {
        let module = self.extended_qualifier()?;
        let name = self.name_of_either_case("a module type")?;
        Ok(self.qualified(module, name))
    }

    /// The `F(X).N.` in front of a name, if any.
    fn extended_qualifier(&mut self) -> Parse<Option<ModulePathId>> {
        if !(self.at(Uppercase) && matches!(self.peek_ahead(1), Dot | LeftParen)) {
            return Ok(None);
        }
        let goes_on = |parser: &Self| {
            parser.peek_ahead(1) == Uppercase && matches!(parser.peek_ahead(2), Dot | LeftParen)
        };
        let module = self.path_while(true, goes_on)?;
        self.expect(Dot, "`.`")?;
        Ok(Some(module))
    }

    /// `M.N`
    pub(super) fn module_path(&mut self) -> Parse<ModulePathId> {
        self.path_while(false, |_| true)
    }

    /// `F(X).N`
    pub(super) fn extended_module_path(&mut self) -> Parse<ModulePathId> {
        self.path_while(true, |_| true)
    }

    /// A module's path, which takes a dot only if it `goes_on` there.
    fn path_while(&mut self, applies: bool, goes_on: fn(&Self) -> bool) -> Parse<ModulePathId> {
        let root = self.name(Uppercase, "a module")?;
        let mut steps = Vec::new();
        loop {
            if self.at(Dot) && goes_on(self) {
                self.advance();
                steps.push(PathStep::Dot(self.name(Uppercase, "a module")?));
            } else if applies && self.at(LeftParen) {
                let opening = self.advance();
                steps.push(PathStep::Apply(self.nested(Self::extended_module_path)?));
                self.close(opening, RightParen, "`)`")?;
            } else {
                return Ok(self.node(root.span, ModulePath { root, steps: steps.into() }));
            }
        }
    }
}
