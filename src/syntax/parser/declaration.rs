//! Declarations of types and of exceptions.

use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{
    Arguments, ConstructorDecl, Definition, ExceptionDecl, FieldDecl, Item, ItemKind, Name,
    RowBound, TypeDecl, TypeExpr, TypeExprId, TypeParam, VarianceMark,
};
use crate::syntax::token::Token::*;

impl Parser<'_> {
    /// `type a = … and b = …`, or `type exn += A | B`, which gives one item an exception.
    pub(super) fn type_items(&mut self, items: &mut Vec<Item>) -> Parse<()> {
        let start = self.keyword()?;
        if self.peek_ahead(1) == PlusEqual && self.text(self.here()) == "exn" {
            self.next += 2;
            self.decline_at(Private, "private exceptions")?;
            self.eat(Bar);
            items.extend(self.separated(Bar, |parser| {
                let start = parser.here();
                let kind = ItemKind::Exception(parser.exception()?);
                Ok(Item { kind, span: parser.since(start) })
            })?);
            return Ok(());
        }
        let recursive = !self.eat(Nonrec);
        let decls = self.separated(And, Self::type_declaration)?;
        items.push(Item { kind: ItemKind::Types { recursive, decls }, span: self.since(start) });
        Ok(())
    }

    fn type_declaration(&mut self) -> Parse<TypeDecl> {
        self.skip_all(Attribute);
        let start = self.here();
        let params = self.type_params()?;
        let modules = self.qualifier_length();
        if self.peek_ahead(modules + 1) == PlusEqual {
            return self.decline(modules + 2, "extensible variants");
        }
        let name = self.name(Lowercase, "the name of a type")?;
        self.decline_at(Assign, "type substitutions")?;
        let (mut manifest, mut private, mut definition) = (None, false, Definition::Abstract);
        if self.eat(Equal) {
            private = self.eat(Private);
            if !self.at_definition() {
                manifest = Some(self.manifest(private)?);
            }
            if manifest.is_none() || (!private && self.eat(Equal)) {
                private = private || self.eat(Private);
                definition = self.definition()?;
            }
        }
        self.decline_at(Constraint, "type constraints")?;
        let span = self.since(start);
        let representation = self.representation(&["immediate", "immediate64", "unboxed"]);
        Ok(TypeDecl { name, params, manifest, private, definition, representation, span })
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

    fn manifest(&mut self, private: bool) -> Parse<TypeExprId> {
        let ty = self.type_expr()?;
        let mut row = ty;
        while let TypeExpr::Alias(inner, _) = self.ast[row] {
            row = inner;
        }
        let open = match &self.ast[row] {
            TypeExpr::Variant(_, bound) => !matches!(bound, RowBound::Exact),
            TypeExpr::Object { open, .. } => *open,
            _ => false,
        };
        if private && open {
            return Err(Diagnostic::declined(self.ast.span(ty), "private row types"));
        }
        Ok(ty)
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
        self.decline_at(DotDot, "extensible variants")?;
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
        if self.at(Colon) {
            return Err(Diagnostic::declined(name.span.to(self.here()), "GADTs"));
        }
        let arguments = if !self.eat(Of) {
            Arguments::Tuple(Box::default())
        } else if self.at(LeftBrace) {
            Arguments::Record(self.field_declarations()?)
        } else {
            Arguments::Tuple(self.separated(Star, Self::applied_type)?)
        };
        self.skip_all(Attribute);
        Ok(ConstructorDecl { name, arguments })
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

    /// `E of t`
    pub(super) fn new_exception(&mut self) -> Parse<Box<ExceptionDecl>> {
        let name = self.constructor_name()?;
        Ok(Box::new(ExceptionDecl::New(self.constructor_declaration(name)?)))
    }

    /// `E of t` or `E = M.F`
    pub(super) fn exception(&mut self) -> Parse<Box<ExceptionDecl>> {
        if self.peek_ahead(1) != Equal {
            return self.new_exception();
        }
        let name = self.constructor_name()?;
        self.expect(Equal, "`=`")?;
        let module = self.qualifier();
        let original = self.constructor_path(module)?;
        self.skip_all(Attribute);
        Ok(Box::new(ExceptionDecl::Rebind(name, original)))
    }
}
