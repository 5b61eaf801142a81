//! Module expressions and module types.

use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{
    Expr, FunctorParameter, ModuleExpr, ModuleExprId, ModuleType, ModuleTypeId, Name, TypeExpr,
    TypeExprId, With as Constraint, WithKind,
};
use crate::syntax::token::Token::{self, *};

/// A functor's parameters, each with the span of its first token.
type Parameters = Vec<(Span, FunctorParameter)>;

impl Parser<'_> {
    /// `M` or `_`
    pub(super) fn module_name(&mut self) -> Parse<Option<Name>> {
        (!self.eat(Underscore)).then(|| self.name(Uppercase, "the name of a module")).transpose()
    }

    /// `(X : S) () : T = m`, after the name of a module.
    pub(super) fn module_definition(&mut self) -> Parse<ModuleExprId> {
        let parameters = self.functor_parameters()?;
        let start = self.here();
        let signature = self.eat(Colon).then(|| self.module_type()).transpose()?;
        self.expect(Equal, "`=`")?;
        let mut body = self.module_expr()?;
        if let Some(signature) = signature {
            body = self.node(start, ModuleExpr::Constraint(body, signature));
        }
        Ok(self.functor(parameters, body))
    }

    /// `(X : S) () : T`, after the name of a module.
    pub(super) fn module_declaration(&mut self) -> Parse<ModuleTypeId> {
        let parameters = self.functor_parameters()?;
        self.expect(Colon, if parameters.is_empty() { "`:` or `=`" } else { "`:`" })?;
        let body = self.module_type()?;
        Ok(self.functor_type(parameters, body))
    }

    fn functor_parameters(&mut self) -> Parse<Parameters> {
        let mut parameters = Vec::new();
        while self.at(LeftParen) {
            let opening = self.advance();
            let mut parameter = FunctorParameter::Unit;
            if !self.at(RightParen) {
                let name = self.module_name()?;
                self.expect(Colon, "`:` and the parameter's module type")?;
                parameter = FunctorParameter::Named(name, self.module_type()?);
            }
            self.close(opening, RightParen, "`)`")?;
            parameters.push((opening, parameter));
        }
        Ok(parameters)
    }

    /// `functor (X : S) (Y : T) ->`
    fn functor_header(&mut self) -> Parse<Parameters> {
        let keyword = self.advance();
        self.skip_all(Attribute);
        let mut parameters = self.functor_parameters()?;
        parameters.first_mut().ok_or_else(|| self.unexpected("a parameter, `(X : S)`"))?.0 =
            keyword;
        self.expect(Arrow, "`->`")?;
        Ok(parameters)
    }

    fn functor(&mut self, parameters: Parameters, body: ModuleExprId) -> ModuleExprId {
        let wrap = |body, (start, it)| self.node(start, ModuleExpr::Functor(it, body));
        parameters.into_iter().rev().fold(body, wrap)
    }

    fn functor_type(&mut self, parameters: Parameters, body: ModuleTypeId) -> ModuleTypeId {
        let wrap = |body, (start, it)| self.node(start, ModuleType::Functor(it, body));
        parameters.into_iter().rev().fold(body, wrap)
    }

    pub(super) fn module_expr(&mut self) -> Parse<ModuleExprId> {
        self.nested(|parser| {
            let start = parser.here();
            let mut module = parser.module_operand()?;
            loop {
                parser.skip_all(Attribute);
                if !parser.at(LeftParen) {
                    return Ok(module);
                }
                let argument = parser.functor_argument()?;
                module = parser.node(start, ModuleExpr::Apply(module, argument));
            }
        })
    }

    fn module_operand(&mut self) -> Parse<ModuleExprId> {
        let start = self.here();
        let module = match self.peek() {
            Struct => {
                self.advance();
                self.skip_all(Attribute);
                let items = self.implementation()?;
                self.close(start, End, "`end`")?;
                ModuleExpr::Structure(items)
            }
            Functor => {
                let (parameters, body) = (self.functor_header()?, self.module_expr()?);
                return Ok(self.functor(parameters, body));
            }
            LeftParen => return self.parenthesised_module(),
            _ => ModuleExpr::Path(self.module_path()?),
        };
        Ok(self.node(start, module))
    }

    fn functor_argument(&mut self) -> Parse<ModuleExprId> {
        if self.peek_ahead(1) != RightParen {
            return self.parenthesised_module();
        }
        let opening = self.advance();
        self.advance();
        Ok(self.node(opening, ModuleExpr::Structure(Box::default())))
    }

    fn parenthesised_module(&mut self) -> Parse<ModuleExprId> {
        let opening = self.advance();
        let module = if self.at(Val) {
            self.unpacked()?
        } else {
            let module = self.module_expr()?;
            if !self.eat(Colon) {
                return self.close(opening, RightParen, "`)`").map(|_| module);
            }
            ModuleExpr::Constraint(module, self.module_type()?)
        };
        self.close(opening, RightParen, "`)`")?;
        Ok(self.node(opening, module))
    }

    /// `val e : S :> T`
    fn unpacked(&mut self) -> Parse<ModuleExpr> {
        self.advance();
        self.skip_all(Attribute);
        let (start, mut expr) = (self.here(), self.expr()?);
        let from = self.eat(Colon).then(|| self.package_type()).transpose()?;
        if self.eat(Coerce) {
            let to = self.package_type()?;
            expr = self.node(start, Expr::Coerce { expr, from, to });
        } else if let Some(ty) = from {
            expr = self.node(start, Expr::Annotated(expr, ty));
        }
        Ok(ModuleExpr::Unpack(expr))
    }

    pub(super) fn module_type(&mut self) -> Parse<ModuleTypeId> {
        self.module_type_with(&[With, Arrow])
    }

    /// A module type that goes on over those of `with` and `->` that are among the `operators`.
    fn module_type_with(&mut self, operators: &[Token]) -> Parse<ModuleTypeId> {
        self.nested(|parser| {
            let start = parser.here();
            let mut left = parser.module_type_operand()?;
            loop {
                parser.skip_all(Attribute);
                if !operators.contains(&parser.peek()) {
                    return Ok(left);
                }
                let ty = if parser.eat(With) {
                    ModuleType::With(left, parser.separated(And, Self::with_constraint)?)
                } else {
                    parser.advance();
                    ModuleType::Functor(FunctorParameter::Named(None, left), parser.module_type()?)
                };
                left = parser.node(start, ty);
            }
        })
    }

    fn module_type_operand(&mut self) -> Parse<ModuleTypeId> {
        let start = self.here();
        let ty = match self.peek() {
            Sig => {
                self.advance();
                self.skip_all(Attribute);
                let specs = self.interface()?;
                self.close(start, End, "`end`")?;
                ModuleType::Signature(specs)
            }
            Functor => {
                let (parameters, body) = (self.functor_header()?, self.module_type()?);
                return Ok(self.functor_type(parameters, body));
            }
            LeftParen if self.at_functor_parameter() => {
                let parameters = self.functor_parameters()?;
                self.newer(self.since(start), "5");
                self.expect(Arrow, "`->`")?;
                let body = self.module_type()?;
                return Ok(self.functor_type(parameters, body));
            }
            Module => {
                self.advance();
                self.expect(Type, "`type of`")?;
                self.expect(Of, "`of`")?;
                self.skip_all(Attribute);
                ModuleType::TypeOf(self.module_expr()?)
            }
            LeftParen => {
                self.advance();
                let ty = self.module_type()?;
                return self.close(start, RightParen, "`)`").map(|_| ty);
            }
            _ => ModuleType::Path(self.module_type_path()?),
        };
        Ok(self.node(start, ty))
    }

    fn with_constraint(&mut self) -> Parse<Constraint> {
        let start = self.here();
        let (target, destructive, kind) = if self.eat(Type) {
            let (target, destructive, decl) = self.type_equation()?;
            (target, destructive, WithKind::Type(Box::new(decl)))
        } else {
            self.expect(Module, "`type` or `module`")?;
            if self.eat(Type) {
                let (target, destructive) = (self.module_type_path()?, self.equation_sign()?);
                // An accident of OCaml's precedences: only `:=` reaches over an arrow.
                let ty = self.module_type_with(if destructive { &[Arrow] } else { &[] })?;
                (target, destructive, WithKind::ModuleType(ty))
            } else {
                let module = self.qualifier();
                let name = self.name(Uppercase, "a module")?;
                let (target, destructive) = (self.qualified(module, name), self.equation_sign()?);
                (target, destructive, WithKind::Module(self.extended_module_path()?))
            }
        };
        Ok(Constraint { target, destructive, kind, span: self.since(start) })
    }

    /// Takes `=` or `:=`, and says whether it was `:=`.
    pub(super) fn equation_sign(&mut self) -> Parse<bool> {
        Ok(self.eat(Assign) || self.expect(Equal, "`=` or `:=`").map(|_| false)?)
    }

    /// `S with type t = a and type u = b`, the type of a first-class module.
    pub(super) fn package_type(&mut self) -> Parse<TypeExprId> {
        let (start, ty) = (self.here(), self.module_type()?);
        let (base, constraints) = match &self.ast[ty] {
            ModuleType::With(base, constraints) => (*base, &constraints[..]),
            _ => (ty, &[][..]),
        };
        let invalid = |span, why: &str| {
            Diagnostic::syntax(span, "invalid type for a first-class module").label(why)
        };
        let ModuleType::Path(path) = self.ast[base] else {
            return Err(invalid(self.ast.span(base), "this must be the name of a module type"));
        };
        let equations = constraints.iter().map(|constraint| {
            let manifest = match &constraint.kind {
                WithKind::Type(decl) if decl.params.is_empty() && decl.constraints.is_empty() => {
                    decl.manifest.filter(|_| !decl.private && !constraint.destructive)
                }
                _ => None,
            };
            let only = || invalid(constraint.span, "this must have the form `type t = …`");
            Ok((constraint.target, manifest.ok_or_else(only)?))
        });
        let package = TypeExpr::Package(path, equations.collect::<Parse<_>>()?);
        Ok(self.node(start, package))
    }
}
