//! The items of signatures.

use super::declaration::{Place, TypeItem};
use super::{Parse, Parser};
use crate::syntax::ast::{ModuleType, ModuleTypeId, Name, Spec, SpecKind, TypeExprId};
use crate::syntax::token::Token::{self, *};

pub(super) fn starts_spec(token: Token) -> bool {
    matches!(token, Val | External | Type | Exception | Module | Open | Include | Class)
        || matches!(token, SemiSemi | FloatingAttribute)
}

impl Parser<'_> {
    /// The items of a signature, up to `end` or the end of the input.
    pub fn interface(&mut self) -> Parse<Box<[Spec]>> {
        let mut specs = Vec::new();
        loop {
            match self.peek() {
                End | EndOfInput => return Ok(specs.into()),
                SemiSemi | FloatingAttribute => _ = self.advance(),
                _ => {
                    let start = self.here();
                    let kind = self.tolerating(Self::spec, SpecKind::Declined)?;
                    specs.push(Spec { kind, span: self.since(start) });
                    self.skip_all(ItemAttribute);
                }
            }
        }
    }

    fn spec(&mut self) -> Parse<SpecKind> {
        Ok(match self.peek() {
            Val => {
                self.keyword()?;
                let (name, ty) = self.typed_name()?;
                SpecKind::Val(name, ty)
            }
            External => SpecKind::External(self.external()?),
            Type => match self.type_item(Place::Signature)? {
                TypeItem::Declarations { recursive, decls } => SpecKind::Types { recursive, decls },
                TypeItem::Substitutions(decls) => SpecKind::TypeSubstitutions(decls),
                TypeItem::Extension(extension) => SpecKind::Extension(extension),
            },
            Exception => SpecKind::Exception(self.exception(Place::Signature)?),
            Module if self.peek_ahead(1) == Type => self.module_type_spec()?,
            Module => self.module_spec()?,
            Open => {
                self.open_keyword()?;
                SpecKind::Open(self.extended_module_path()?)
            }
            Include => {
                self.keyword()?;
                SpecKind::Include(self.module_type()?)
            }
            Class => return self.decline(1, "classes"),
            _ => return Err(self.unexpected("`val`, `type`, `exception` or `module`")),
        })
    }

    /// `x : t`, with or without `val`.
    pub fn assumption(&mut self) -> Parse<(Name, TypeExprId)> {
        self.eat(Val);
        self.typed_name()
    }

    pub(super) fn typed_name(&mut self) -> Parse<(Name, TypeExprId)> {
        let name = self.value_name()?;
        self.expect(Colon, "`:`")?;
        self.skip_quantifier()?;
        Ok((name, self.type_expr()?))
    }

    fn module_type_spec(&mut self) -> Parse<SpecKind> {
        let (name, definition) = self.module_type_declaration()?;
        if definition.is_none() && self.eat(Assign) {
            return Ok(SpecKind::ModuleTypeSubstitution(name, self.module_type()?));
        }
        Ok(SpecKind::ModuleType(name, definition))
    }

    /// `module type S` or `module type S = T`
    pub(super) fn module_type_declaration(&mut self) -> Parse<(Name, Option<ModuleTypeId>)> {
        self.advance();
        self.keyword()?;
        let name = self.name_of_either_case("the name of a module type")?;
        Ok((name, self.eat(Equal).then(|| self.module_type()).transpose()?))
    }

    fn module_spec(&mut self) -> Parse<SpecKind> {
        self.keyword()?;
        if self.eat(Rec) {
            return Ok(SpecKind::RecursiveModules(self.recursive_modules(|parser| {
                parser.expect(Colon, "`:`")?;
                parser.module_type()
            })?));
        }
        let name = self.module_name()?;
        if let Some(name) = name
            && self.eat(Assign)
        {
            return Ok(SpecKind::ModuleSubstitution(name, self.extended_module_path()?));
        }
        if !self.eat(Equal) {
            return Ok(SpecKind::Module(name, self.module_declaration()?));
        }
        let (start, path) = (self.here(), self.module_path()?);
        Ok(SpecKind::Module(name, self.node(start, ModuleType::Alias(path))))
    }
}
