//! Structures, signatures and the modules in them.

use super::expr::starts_expr;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Item, ItemKind, Literal, ModuleExpr, ModuleExprId, Name, TypeExprId};
use crate::syntax::token::Token;

impl Parser<'_> {
    /// The items of a structure, up to `end` or the end of the input.
    pub(in crate::syntax) fn implementation(&mut self) -> Parse<Box<[Item]>> {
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
                Token::Type => self.type_items(&mut items)?,
                _ => {
                    let kind = self.structure_item(expression_allowed)?;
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
            Token::Module => {
                let (name, module) = self.module_binding()?;
                ItemKind::Module(name, module)
            }
            Token::Include => {
                self.keyword()?;
                ItemKind::Include(self.module_expr()?)
            }
            Token::Val => {
                let error = self.unexpected("a definition");
                return Err(error.help("`val` belongs in an interface, which `--env` takes"));
            }
            Token::Hash | Token::HashOperator => {
                let error = self.unexpected("a definition");
                return Err(error.help("prompts, `#use` and `#!` belong to the toplevel"));
            }
            token if starts_expr(token) && expression_allowed => ItemKind::Expr(self.sequence()?),
            token if starts_expr(token) && token != Token::Extension => {
                return Err(self.misplaced_expression());
            }
            _ => return self.common_item("a definition"),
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
        Ok(ItemKind::Expr(self.let_in(start, bindings)?))
    }

    fn misplaced_expression(&self) -> Diagnostic {
        self.unexpected("a definition").help("an expression at top level needs `;;` before it")
    }

    /// The items of a signature, up to `end` or the end of the input.
    pub(in crate::syntax) fn interface(&mut self) -> Parse<Box<[Item]>> {
        let mut items = Vec::new();
        loop {
            let start = self.here();
            match self.peek() {
                Token::End | Token::EndOfInput => return Ok(items.into()),
                Token::SemiSemi | Token::FloatingAttribute => _ = self.advance(),
                Token::Type => self.type_items(&mut items)?,
                _ => {
                    let kind = self.signature_item()?;
                    items.push(Item { kind, span: self.since(start) });
                }
            }
            self.skip_all(Token::ItemAttribute);
        }
    }

    fn signature_item(&mut self) -> Parse<ItemKind> {
        match self.peek() {
            Token::Val => {
                self.keyword()?;
                let (name, ty) = self.typed_name()?;
                Ok(ItemKind::Val(name, ty))
            }
            Token::Module => self.module_specification(),
            Token::Include => self.decline(2, "module types"),
            _ => self.common_item("`val`, `type`, `exception` or `module`"),
        }
    }

    /// The items that structures and signatures share, types aside.
    fn common_item(&mut self, expected: &str) -> Parse<ItemKind> {
        match self.peek() {
            Token::External => self.external(),
            Token::Exception => {
                self.keyword()?;
                Ok(ItemKind::Exception(self.exception()?))
            }
            Token::Open => Ok(ItemKind::Open(self.opened_module()?)),
            Token::Class => self.decline(1, "classes"),
            _ => Err(self.unexpected(expected)),
        }
    }

    /// `x : t`, with or without `val`.
    pub(in crate::syntax) fn assumption(&mut self) -> Parse<(Name, TypeExprId)> {
        self.eat(Token::Val);
        self.typed_name()
    }

    fn typed_name(&mut self) -> Parse<(Name, TypeExprId)> {
        let name = self.value_name()?;
        self.expect(Token::Colon, "`:`")?;
        Ok((name, self.type_expr()?))
    }

    fn external(&mut self) -> Parse<ItemKind> {
        self.keyword()?;
        let first = self.next;
        let (name, ty) = self.typed_name()?;
        self.decline_unboxed_arguments(first)?;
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
        let representation = self.representation(&["unboxed", "untagged", "noalloc"]);
        Ok(ItemKind::External { name, ty, primitives: primitives.into(), representation })
    }

    /// `open M` or `open! M`
    pub(super) fn opened_module(&mut self) -> Parse<ModuleExprId> {
        self.advance();
        self.eat(Token::Bang);
        self.after_keyword()?;
        self.module_expr()
    }

    /// `module M` or `module _`
    fn module_header(&mut self) -> Parse<Option<Name>> {
        self.keyword()?;
        self.decline_at(Token::Type, "module types")?;
        self.decline_at(Token::Rec, "recursive modules")?;
        let named = !self.eat(Token::Underscore);
        let name =
            named.then(|| self.name(Token::Uppercase, "the name of a module")).transpose()?;
        self.decline_at(Token::LeftParen, "functors")?;
        Ok(name)
    }

    /// `module M = m`
    pub(super) fn module_binding(&mut self) -> Parse<(Option<Name>, ModuleExprId)> {
        let name = self.module_header()?;
        self.decline_signature_constraint()?;
        self.expect(Token::Equal, "`=`")?;
        Ok((name, self.module_expr()?))
    }

    fn decline_signature_constraint(&self) -> Parse<()> {
        if self.at(Token::Colon) { self.decline(2, "signature constraints") } else { Ok(()) }
    }

    fn module_expr(&mut self) -> Parse<ModuleExprId> {
        let start = self.here();
        let module = match self.peek() {
            Token::Struct => {
                self.keyword()?;
                let items = self.nested(Self::implementation)?;
                self.close(start, Token::End, "`end`")?;
                self.node(start, ModuleExpr::Items(items))
            }
            Token::LeftParen => {
                self.advance();
                self.decline_at(Token::Val, "first-class modules")?;
                let module = self.nested(Self::module_expr)?;
                self.decline_signature_constraint()?;
                self.close(start, Token::RightParen, "`)`")?;
                module
            }
            Token::Functor => return self.decline(1, "functors"),
            _ => {
                let path = self.module_path()?;
                self.node(start, ModuleExpr::Path(path))
            }
        };
        self.skip_all(Token::Attribute);
        if self.at(Token::LeftParen) {
            return Err(Diagnostic::declined(self.since(start), "functors"));
        }
        Ok(module)
    }

    /// `module M : sig … end` or `module M = N`
    fn module_specification(&mut self) -> Parse<ItemKind> {
        let name = self.module_header()?;
        self.decline_at(Token::Assign, "module substitutions")?;
        if self.eat(Token::Equal) {
            let (start, path) = (self.here(), self.module_path()?);
            return Ok(ItemKind::Module(name, self.node(start, ModuleExpr::Path(path))));
        }
        self.expect(Token::Colon, "`:` or `=`")?;
        let start = match self.peek() {
            Token::Sig => self.keyword()?,
            Token::Functor => return self.decline(1, "functors"),
            Token::Uppercase | Token::Lowercase | Token::Module | Token::LeftParen => {
                return self.decline(1, "module types");
            }
            _ => return Err(self.unexpected("`sig`")),
        };
        let items = self.nested(Self::interface)?;
        self.close(start, Token::End, "`end`")?;
        let module = self.node(start, ModuleExpr::Items(items));
        self.skip_all(Token::Attribute);
        self.decline_at(Token::With, "signature constraints")?;
        self.decline_at(Token::Arrow, "functors")?;
        Ok(ItemKind::Module(name, module))
    }
}
