//! Declarations of types, of their extensions and of exceptions.

use super::{Parse, Parser, attribute};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{
    self, Arguments, ConstructorDecl, Definition, ExtensionDecl, FieldDecl, Name, Path,
    TypeConstraint, TypeDecl, TypeExtension, TypeParam, VarianceMark,
};
use crate::syntax::token::Token::{self, *};

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Structure,
    Signature,
    Expression,
}

/// An item that starts with `type`.
pub(super) enum TypeItem {
    Declarations { recursive: bool, decls: Box<[TypeDecl]> },
    Substitutions(Box<[TypeDecl]>),
    Extension(Box<TypeExtension>),
}

/// The declaration of an abstract type.
fn declaration(name: Name, params: Box<[TypeParam]>, start: Span) -> TypeDecl {
    TypeDecl {
        name,
        params,
        manifest: None,
        private: false,
        definition: Definition::Abstract,
        constraints: Box::default(),
        attributes: Box::default(),
        span: start,
    }
}

impl Parser<'_> {
    pub(super) fn type_item(&mut self, place: Place) -> Parse<TypeItem> {
        let attributes = self.attributed_keyword(attribute::OF_TYPE_DECLARATIONS)?;
        let recursive = !self.eat(Nonrec);
        let (start, params) = (self.here(), self.type_params()?);
        if recursive && (self.at(Uppercase) || self.peek_ahead(1) == PlusEqual) {
            return self.type_extension(params, place).map(TypeItem::Extension);
        }
        let substitutes = recursive && place == Place::Signature && self.peek_ahead(1) == Assign;
        let sign = if substitutes { Assign } else { Equal };
        let first = self.type_declaration(start, attributes, params, sign)?;
        let decls = self.separated_after(first, And, |parser| {
            let attributes = parser.attributes(Attribute, attribute::OF_TYPE_DECLARATIONS);
            let (start, params) = (parser.here(), parser.type_params()?);
            parser.type_declaration(start, attributes, params, sign)
        })?;
        Ok(if substitutes {
            TypeItem::Substitutions(decls)
        } else {
            TypeItem::Declarations { recursive, decls }
        })
    }

    /// What follows the parameters of a declaration, whose `sign` is `=` or `:=`.
    fn type_declaration(
        &mut self,
        start: Span,
        mut attributes: Vec<ast::Attribute>,
        params: Box<[TypeParam]>,
        sign: Token,
    ) -> Parse<TypeDecl> {
        let mut decl = declaration(self.name(Lowercase, "the name of a type")?, params, start);
        if self.eat(sign) {
            decl.private = self.eat(Private);
            decl.manifest = (!self.at_definition()).then(|| self.type_expr()).transpose()?;
            if decl.manifest.is_none() || (!decl.private && self.eat(Equal)) {
                decl.private = decl.private || self.eat(Private);
                decl.definition = self.definition()?;
            }
        } else if sign == Assign {
            return Err(self.unexpected("`:=`"));
        }
        decl.constraints = self.type_constraints()?;
        decl.span = self.since(start);
        attributes.extend(self.attributes(ItemAttribute, attribute::OF_TYPE_DECLARATIONS));
        Ok(TypeDecl { attributes: attributes.into(), ..decl })
    }

    /// What follows `with type`: the type's path, whether it is removed, and its new declaration.
    pub(super) fn type_equation(&mut self) -> Parse<(Path, bool, TypeDecl)> {
        let (start, params, module) = (self.here(), self.type_params()?, self.qualifier());
        let mut decl = declaration(self.name(Lowercase, "the name of a type")?, params, start);
        let destructive = self.equation_sign()?;
        decl.private = !destructive && self.eat(Private);
        decl.manifest = Some(self.aliased_type()?);
        if !destructive {
            decl.constraints = self.type_constraints()?;
        }
        decl.span = self.since(start);
        Ok((self.qualified(module, decl.name), destructive, decl))
    }

    fn type_constraints(&mut self) -> Parse<Box<[TypeConstraint]>> {
        let mut constraints = Vec::new();
        while self.at(Constraint) {
            let (start, left) = (self.advance(), self.type_expr()?);
            self.expect(Equal, "`=`")?;
            let right = self.type_expr()?;
            constraints.push(TypeConstraint { left, right, span: self.since(start) });
        }
        Ok(constraints.into())
    }

    /// `M.t += private A | B`
    fn type_extension(
        &mut self,
        params: Box<[TypeParam]>,
        place: Place,
    ) -> Parse<Box<TypeExtension>> {
        if self.at(Uppercase) && !matches!(self.peek_ahead(1), Dot | LeftParen) {
            return Err(self.unexpected("the name of a type").help("it starts in lower case"));
        }
        let path = self.type_path()?;
        self.expect(PlusEqual, "`+=`")?;
        let private = self.eat(Private);
        self.eat(Bar);
        let constructors = self.separated(Bar, |parser| parser.extension_constructor(place))?;
        Ok(Box::new(TypeExtension { path, params, private, constructors }))
    }

    fn type_params(&mut self) -> Parse<Box<[TypeParam]>> {
        match self.peek() {
            LeftParen => {
                let opening = self.advance();
                let params = self.separated(Comma, Self::type_param)?;
                self.close(opening, RightParen, "`)`")?;
                Ok(params)
            }
            Quote | Underscore | Plus | Minus | Bang | Additive | Prefix => {
                Ok([self.type_param()?].into())
            }
            _ => Ok(Box::default()),
        }
    }

    fn type_param(&mut self) -> Parse<TypeParam> {
        let start = self.here();
        // `+!` is one token and `+ !` two.
        let mut marks = std::string::String::new();
        while matches!(self.peek(), Plus | Minus | Bang | Additive | Prefix) {
            let mark = self.advance();
            marks.push_str(self.text(mark));
        }
        let variance = match marks.as_str() {
            "" | "!" => None,
            "+" | "+!" | "!+" => Some(VarianceMark::Covariant),
            "-" | "-!" | "!-" => Some(VarianceMark::Contravariant),
            _ => return Err(Diagnostic::syntax(self.since(start), "invalid variance mark")),
        };
        let name = if self.eat(Underscore) { None } else { Some(self.type_variable()?.symbol) };
        Ok(TypeParam { name, variance, injective: marks.contains('!'), span: self.since(start) })
    }

    /// Whether constructors or fields come next, and not a type.
    fn at_definition(&self) -> bool {
        match self.peek() {
            Bar | LeftBrace | DotDot => true,
            Uppercase => !matches!(self.peek_ahead(1), Dot | LeftParen),
            _ => self.special_constructor().is_some(),
        }
    }

    fn definition(&mut self) -> Parse<Definition> {
        if self.eat(DotDot) {
            return Ok(Definition::Extensible);
        }
        if self.at(LeftBrace) {
            return Ok(Definition::Record(self.field_declarations()?));
        }
        if self.eat(Bar) && !self.at(Uppercase) && self.special_constructor().is_none() {
            return Ok(Definition::Variant(Box::default()));
        }
        let constructors = self.separated(Bar, |parser| {
            let name = parser.constructor_name()?;
            parser.constructor_declaration(name)
        })?;
        Ok(Definition::Variant(constructors))
    }

    fn constructor_declaration(&mut self, name: Name) -> Parse<ConstructorDecl> {
        let none = || Arguments::Tuple(Box::default());
        let (arguments, result) = if self.eat(Of) {
            (self.constructor_arguments()?, None)
        } else if self.eat(Colon) {
            let (bound, first) = (self.skip_quantifier()?, self.next);
            let signature = match self.constructor_arguments()? {
                Arguments::Tuple(only) if only.len() == 1 && !self.at(Arrow) => {
                    (none(), Some(only[0]))
                }
                arguments => {
                    self.expect(Arrow, "`->`")?;
                    (arguments, Some(self.applied_type()?))
                }
            };
            self.check_quantified(&bound, first)?;
            signature
        } else {
            (none(), None)
        };
        let span = self.since(name.span);
        self.skip_all(Attribute);
        Ok(ConstructorDecl { name, arguments, result, span })
    }

    fn constructor_arguments(&mut self) -> Parse<Arguments> {
        if self.at(LeftBrace) {
            return self.field_declarations().map(Arguments::Record);
        }
        self.separated(Star, Self::applied_type).map(Arguments::Tuple)
    }

    fn field_declarations(&mut self) -> Parse<Box<[FieldDecl]>> {
        let opening = self.advance();
        let mut fields = vec![self.field_declaration()?];
        while self.eat(Semi) {
            self.skip_all(Attribute);
            if self.at(RightBrace) {
                break;
            }
            fields.push(self.field_declaration()?);
        }
        self.close(opening, RightBrace, "`}`")?;
        Ok(fields.into())
    }

    fn field_declaration(&mut self) -> Parse<FieldDecl> {
        let mutable = self.eat(Mutable);
        let name = self.name(Lowercase, "a field")?;
        self.expect(Colon, "`:`")?;
        let ty = self.poly_type()?;
        self.skip_all(Attribute);
        Ok(FieldDecl { name, mutable, ty })
    }

    pub(super) fn exception(&mut self, place: Place) -> Parse<Box<ExtensionDecl>> {
        self.keyword()?;
        self.extension_constructor(place).map(Box::new)
    }

    /// `E of t`, or in a structure `E = M.F`
    fn extension_constructor(&mut self, place: Place) -> Parse<ExtensionDecl> {
        let name = self.constructor_name()?;
        if !(place == Place::Structure && self.eat(Equal)) {
            return self.constructor_declaration(name).map(ExtensionDecl::New);
        }
        let module = self.qualifier();
        let original = self.constructor_path(module)?;
        self.skip_all(Attribute);
        Ok(ExtensionDecl::Rebind(name, original))
    }
}
