//! The items of structures.

use super::declaration::{Place, TypeItem};
use super::expr::{Level, starts_expr};
use super::{Parse, Parser, attribute};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Expr, External, Item, ItemKind, Literal, Recursive};
use crate::syntax::token::Token;

impl Parser<'_> {
    /// The items of a structure, up to `end` or the end of the input.
    pub fn implementation(&mut self) -> Parse<Box<[Item]>> {
        let mut items = Vec::new();
        // An expression may stand first, or after `;;`.
        let mut expression_allowed = true;
        loop {
            let start = self.here();
            match self.peek() {
                Token::End | Token::EndOfInput => return Ok(items.into()),
                Token::SemiSemi | Token::FloatingAttribute => {
                    expression_allowed = self.at(Token::SemiSemi);
                    self.advance();
                    continue;
                }
                _ => {
                    let item = |parser: &mut Self| parser.structure_item(expression_allowed);
                    let kind = self.tolerating(item, ItemKind::Declined)?;
                    items.push(Item { kind, span: self.since(start) });
                }
            }
            self.skip_all(Token::ItemAttribute);
            expression_allowed = false;
        }
    }

    fn structure_item(&mut self, expression_allowed: bool) -> Parse<ItemKind> {
        let local = matches!(self.peek_ahead(1), Token::Open | Token::Module | Token::Exception);
        Ok(match self.peek() {
            Token::Let if !local => return self.let_item(expression_allowed),
            Token::Type => match self.type_item(Place::Structure)? {
                TypeItem::Declarations { recursive, decls } => ItemKind::Types { recursive, decls },
                TypeItem::Extension(extension) => ItemKind::Extension(extension),
                TypeItem::Substitutions(_) => unreachable!("only a signature takes `:=`"),
            },
            Token::External => ItemKind::External(self.external()?),
            Token::Exception => ItemKind::Exception(self.exception(Place::Structure)?),
            Token::Module => self.module_item()?,
            Token::Open => {
                self.open_keyword()?;
                ItemKind::Open(self.module_expr()?)
            }
            Token::Class => return self.decline(1, "classes"),
            Token::Include => {
                self.keyword()?;
                ItemKind::Include(self.module_expr()?)
            }
            Token::Val => {
                let error = self.unexpected("a definition");
                self.late(error.help("`val` belongs in an interface, an `.mli` file"), ())?;
                let start = self.keyword()?;
                self.typed_name()?;
                ItemKind::Expr(self.node(start, Expr::Unreachable))
            }
            Token::Hash | Token::HashOperator => {
                let error = self.unexpected("a definition");
                return Err(error.help("prompts, `#use` and `#!` belong to the toplevel"));
            }
            token if starts_expr(token) && expression_allowed => ItemKind::Expr(self.sequence()?),
            token
                if starts_expr(token)
                    && !matches!(token, Token::Extension | Token::QuotedExtension) =>
            {
                return Err(self.misplaced_expression());
            }
            _ => return Err(self.unexpected("a definition")),
        })
    }

    fn let_item(&mut self, expression_allowed: bool) -> Parse<ItemKind> {
        let start = self.here();
        let bindings = self.bindings()?;
        if !self.at(Token::In) {
            return Ok(ItemKind::Let {
                recursive: bindings.recursive,
                bindings: bindings.bindings,
            });
        }
        if !expression_allowed {
            return Err(self.misplaced_expression().secondary(start, "this `let` is at top level"));
        }
        // A last `;` ends the body of the `let`, and the expression may go on after that.
        let first = self.let_in(start, bindings)?;
        let first = self.operators_after(start, first, Level::Assignment)?;
        Ok(ItemKind::Expr(self.sequence_after(start, first)?))
    }

    fn misplaced_expression(&self) -> Diagnostic {
        self.unexpected("a definition").help("an expression at top level needs `;;` before it")
    }

    pub(super) fn external(&mut self) -> Parse<Box<External>> {
        let mut attributes = self.attributed_keyword(attribute::OF_PRIMITIVES)?;
        self.marked.clear();
        let (name, ty) = self.typed_name()?;
        let marked = self.marked.drain(..).collect();
        self.expect(Token::Equal, "`=`")?;
        let mut primitives = Vec::new();
        while matches!(self.peek(), Token::String | Token::QuotedString) {
            if let Literal::String(bytes) = self.literal()? {
                primitives.push(String::from_utf8_lossy(&bytes).into());
            }
        }
        if primitives.is_empty() {
            return Err(self.unexpected("the name of a primitive"));
        }
        attributes.extend(self.attributes(Token::ItemAttribute, attribute::OF_PRIMITIVES));
        let (primitives, attributes) = (primitives.into(), attributes.into());
        Ok(Box::new(External { name, ty, primitives, attributes, marked }))
    }

    /// `open` or `open!`
    pub(super) fn open_keyword(&mut self) -> Parse<()> {
        self.advance();
        self.eat(Token::Bang);
        self.after_keyword()
    }

    fn module_item(&mut self) -> Parse<ItemKind> {
        if self.peek_ahead(1) == Token::Type {
            let (name, definition) = self.module_type_declaration()?;
            return Ok(ItemKind::ModuleType(name, definition));
        }
        self.keyword()?;
        if self.eat(Token::Rec) {
            return self.recursive_modules(Self::module_definition).map(ItemKind::RecursiveModules);
        }
        Ok(ItemKind::Module(self.module_name()?, self.module_definition()?))
    }

    /// What follows `module rec`.
    pub(super) fn recursive_modules<Body>(
        &mut self,
        body: fn(&mut Self) -> Parse<Body>,
    ) -> Parse<Box<[Recursive<Body>]>> {
        let member = |parser: &mut Self| {
            let (start, name, body) = (parser.here(), parser.module_name()?, body(parser)?);
            let span = parser.since(start);
            parser.skip_all(Token::ItemAttribute);
            Ok(Recursive { name, body, span })
        };
        let first = member(self)?;
        self.separated_after(first, Token::And, |parser| {
            parser.skip_all(Token::Attribute);
            member(parser)
        })
    }
}
