//! Type expressions.

use super::{Parse, Parser, attribute};
use crate::syntax::ast::{self, ObjectField, RowBound, RowField, TypeExpr, TypeExprId};
use crate::syntax::token::Token::*;

impl Parser<'_> {
    /// A type, and the attributes after it.
    pub(super) fn type_expr(&mut self) -> Parse<TypeExprId> {
        let ty = self.aliased_type()?;
        if self.at(Attribute) {
            let marks = self.attributes(Attribute, attribute::OF_TYPES);
            self.marked.extend(marks.into_iter().map(|mark| (ty, mark)));
        }
        Ok(ty)
    }

    /// Whether `'a 'b.` starts `distance` tokens ahead.
    pub(super) fn at_quantifier(&self, distance: usize) -> bool {
        let mut end = distance;
        while self.peek_ahead(end) == Quote {
            end += 2;
        }
        end > distance && self.peek_ahead(end) == Dot
    }

    /// A type that may start with `'a 'b.`
    pub(super) fn poly_type(&mut self) -> Parse<TypeExprId> {
        if !self.at_quantifier(0) {
            return self.aliased_type();
        }
        let start = self.here();
        let mut variables = Vec::new();
        while !self.eat(Dot) {
            variables.push(self.type_variable()?);
        }
        let body = self.aliased_type()?;
        Ok(self.node(start, TypeExpr::Poly(variables.into(), body)))
    }

    pub(super) fn aliased_type(&mut self) -> Parse<TypeExprId> {
        let start = self.here();
        let mut ty = self.arrow_type()?;
        while self.eat(As) {
            let variable = self.type_variable()?;
            ty = self.node(start, TypeExpr::Alias(ty, variable));
        }
        Ok(ty)
    }

    fn arrow_type(&mut self) -> Parse<TypeExprId> {
        let (start, label) = (self.here(), self.arrow_label()?);
        let (first, mut domain) = (self.here(), self.applied_type()?);
        if self.at(Star) {
            let components = self.separated_after(domain, Star, Self::applied_type)?;
            domain = self.node(first, TypeExpr::Tuple(components));
        }
        if label == ast::Label::None && !self.at(Arrow) {
            return Ok(domain);
        }
        self.expect(Arrow, "`->` after a labelled parameter")?;
        let codomain = self.nested(Self::arrow_type)?;
        Ok(self.node(start, TypeExpr::Arrow(label, domain, codomain)))
    }

    /// `l:`, `?l:` or nothing.
    fn arrow_label(&mut self) -> Parse<ast::Label> {
        let label = match self.peek() {
            OptionalLabel => return Ok(ast::Label::Optional(self.label())),
            Question => {
                self.advance();
                ast::Label::Optional(self.name(Lowercase, "a label")?.symbol)
            }
            Lowercase if self.peek_ahead(1) == Colon => ast::Label::Named(self.token_name().symbol),
            Label => return Err(self.unexpected("a type").help("in a type, a label has no `~`")),
            _ => return Ok(ast::Label::None),
        };
        self.expect(Colon, "`:`").map(|_| label)
    }

    /// An atom and the constructors applied to it: `int list option`.
    pub(super) fn applied_type(&mut self) -> Parse<TypeExprId> {
        let start = self.here();
        let mut ty = self.nested(Self::type_atom)?;
        while matches!(self.peek(), Lowercase | Uppercase) {
            let constructor = self.type_path()?;
            ty = self.node(start, TypeExpr::Apply(constructor, [ty].into()));
        }
        self.decline_at(Hash, "class types")?;
        Ok(ty)
    }

    fn type_atom(&mut self) -> Parse<TypeExprId> {
        let start = self.here();
        let ty = match self.peek() {
            Quote => TypeExpr::Var(self.type_variable()?.symbol),
            Underscore => {
                self.advance();
                TypeExpr::Any
            }
            Uppercase if self.at_type_open() => {
                return self.decline(self.qualifier_length() + 1, "OCaml 5's local opens in types");
            }
            Lowercase | Uppercase => TypeExpr::Apply(self.type_path()?, Box::default()),
            LeftParen => {
                self.advance();
                if self.at(Module) {
                    self.keyword()?;
                    let package = self.package_type()?;
                    return self.close(start, RightParen, "`)`").map(|_| package);
                }
                let arguments = self.separated(Comma, Self::type_expr)?;
                self.close(start, RightParen, "`)`")?;
                if let [only] = *arguments {
                    return Ok(only);
                }
                self.decline_at(Hash, "class types")?;
                TypeExpr::Apply(self.type_path()?, arguments)
            }
            LeftBracket | BracketGreater | BracketLess => self.variant_type()?,
            Less => self.object_type()?,
            Hash => return self.decline(2, "class types"),
            _ => return Err(self.unexpected("a type")),
        };
        Ok(self.node(start, ty))
    }

    fn variant_type(&mut self) -> Parse<TypeExpr> {
        let bracket = self.peek();
        let opening = self.advance();
        if bracket == BracketGreater && self.eat(RightBracket) {
            return Ok(TypeExpr::Variant(Box::default(), RowBound::AtLeast));
        }
        let leading_bar = self.eat(Bar);
        let fields = self.separated(Bar, Self::row_field)?;
        let bound = match bracket {
            BracketGreater => RowBound::AtLeast,
            BracketLess => {
                let mut present = Vec::new();
                if self.eat(Greater) {
                    while present.is_empty() || self.at(Backquote) {
                        present.push(self.tag()?);
                    }
                }
                RowBound::AtMost { present: present.into() }
            }
            _ if !leading_bar && matches!(*fields, [RowField::Inherit(_)]) => {
                return Err(self.unexpected("`|`"));
            }
            _ => RowBound::Exact,
        };
        self.close(opening, RightBracket, "`]`")?;
        Ok(TypeExpr::Variant(fields, bound))
    }

    fn row_field(&mut self) -> Parse<RowField> {
        if !self.at(Backquote) {
            return Ok(RowField::Inherit(self.type_expr()?));
        }
        let name = self.tag()?;
        let (constant, arguments) = if self.eat(Of) {
            (self.eat(Ampersand), self.separated(Ampersand, Self::aliased_type)?)
        } else {
            (true, Box::default())
        };
        self.skip_all(Attribute);
        Ok(RowField::Tag { name, constant, arguments })
    }

    fn object_type(&mut self) -> Parse<TypeExpr> {
        let opening = self.advance();
        let mut fields = Vec::new();
        let mut open = self.eat(DotDot);
        while !open && !self.at(Greater) {
            fields.push(self.object_field()?);
            if !self.eat(Semi) {
                break;
            }
            if matches!(fields.last(), Some(ObjectField::Method(..))) {
                self.skip_all(Attribute);
            }
            open = self.eat(DotDot);
        }
        self.close(opening, Greater, "`>`")?;
        Ok(TypeExpr::Object { fields: fields.into(), open })
    }

    fn object_field(&mut self) -> Parse<ObjectField> {
        if !(self.at(Lowercase) && self.peek_ahead(1) == Colon) {
            return Ok(ObjectField::Inherit(self.applied_type()?));
        }
        let name = self.token_name();
        self.advance();
        let ty = self.poly_type()?;
        self.skip_all(Attribute);
        Ok(ObjectField::Method(name, ty))
    }
}
