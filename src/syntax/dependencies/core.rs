//! The modules that expressions, patterns, types and declarations mention.

use super::{UNKNOWN, Walk};
use crate::stack::deep;
use crate::syntax::ast::{
    Arguments, Binding, Case, ConstructorDecl, Definition, Expr, ExprId, ExtensionDecl, FieldDecl,
    Name, Pattern, PatternId, TypeDecl, TypeExpr, TypeExprId, TypeExtension,
};

impl Walk<'_> {
    fn exprs(&mut self, exprs: impl IntoIterator<Item = ExprId>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    pub(super) fn expr(&mut self, expr: ExprId) {
        self.scoped(|this| match this.ast[expr] {
            Expr::Var(path) => this.path(path),
            Expr::Literal(_) | Expr::Unreachable => {}
            Expr::Fun(parameter, body) => {
                this.exprs(parameter.default);
                this.pattern(parameter.pattern);
                this.expr(body);
            }
            Expr::Function(ref cases) => this.cases(cases),
            Expr::Match(first, ref cases) | Expr::Try(first, ref cases) => {
                this.expr(first);
                this.cases(cases);
            }
            Expr::Apply(function, ref arguments) => {
                this.expr(function);
                this.exprs(arguments.iter().map(|argument| argument.expr));
            }
            Expr::Let { ref bindings, body, .. } => {
                this.bindings(bindings);
                this.expr(body);
            }
            Expr::LetOperator(ref bindings, body) => {
                this.exprs(bindings.iter().map(|binding| binding.expr));
                bindings.iter().for_each(|binding| this.pattern(binding.pattern));
                this.expr(body);
            }
            Expr::Tuple(ref parts) | Expr::List(ref parts) | Expr::Array(ref parts) => {
                this.exprs(parts.iter().copied());
            }
            Expr::Construct(path, argument) => {
                this.path(path);
                this.exprs(argument);
            }
            Expr::Tag(_, argument) => this.exprs(argument),
            Expr::Record { base, ref fields } => {
                fields.iter().for_each(|&(field, _)| this.path(field));
                this.exprs(base.into_iter().chain(fields.iter().map(|&(_, value)| value)));
            }
            Expr::Field(record, field) => {
                this.expr(record);
                this.path(field);
            }
            Expr::SetField(record, field, value) => {
                this.exprs([record, value]);
                this.path(field);
            }
            Expr::If(condition, consequent, alternative) => {
                this.exprs([condition, consequent].into_iter().chain(alternative));
            }
            Expr::Sequence(first, second) | Expr::While(first, second) => {
                this.exprs([first, second]);
            }
            Expr::For { from, to, body, .. } => this.exprs([from, to, body]),
            Expr::Rec(_, inner)
            | Expr::NewType(_, inner)
            | Expr::Assert(inner)
            | Expr::Lazy(inner)
            | Expr::Send(inner, _) => this.expr(inner),
            Expr::Annotated(inner, ty) => {
                this.expr(inner);
                this.ty(ty);
            }
            Expr::Coerce { expr, from, to } => {
                this.expr(expr);
                from.into_iter().chain([to]).for_each(|ty| this.ty(ty));
            }
            Expr::Open(module, body) => {
                let shape = this.module(module);
                this.open(shape);
                this.expr(body);
            }
            Expr::LetModule(name, module, body) => {
                let shape = this.module(module);
                this.bind(name, shape);
                this.expr(body);
            }
            Expr::LetException(ref exception, body) => {
                this.extension_constructor(exception);
                this.expr(body);
            }
            Expr::Pack(module) => _ = this.module(module),
            Expr::Object { this: itself, ref methods } => {
                itself.into_iter().for_each(|pattern| this.pattern(pattern));
                methods.iter().filter_map(|method| method.ty).for_each(|ty| this.ty(ty));
                this.exprs(methods.iter().map(|method| method.body));
            }
        });
    }

    /// The patterns of a `let rec` are variables, so they bind no module that it could need.
    pub(super) fn bindings(&mut self, bindings: &[Binding]) {
        self.exprs(bindings.iter().map(|binding| binding.expr));
        bindings.iter().for_each(|binding| self.pattern(binding.pattern));
    }

    fn cases(&mut self, cases: &[Case]) {
        for case in cases {
            self.scoped(|this| {
                this.pattern(case.pattern);
                this.exprs(case.guard.into_iter().chain([case.body]));
            });
        }
    }

    /// Walks a pattern, and then binds the modules that it unpacks.
    fn pattern(&mut self, pattern: PatternId) {
        let mut unpacked = Vec::new();
        self.subpattern(pattern, &mut unpacked);
        unpacked.into_iter().for_each(|name| self.bind(Some(name), UNKNOWN));
    }

    fn subpattern(&mut self, pattern: PatternId, unpacked: &mut Vec<Name>) {
        self.scoped(|this| {
            let pattern = &this.ast[pattern];
            match *pattern {
                Pattern::Construct(path, _)
                | Pattern::ConstructNaming(path, ..)
                | Pattern::TagsOf(path) => this.path(path),
                Pattern::Record(ref fields) => fields.iter().for_each(|it| this.path(it.0)),
                Pattern::Annotated(_, ty) => this.ty(ty),
                Pattern::Open(module, _) => {
                    let shape = this.module_path(module);
                    this.open(shape);
                }
                Pattern::Unpack(name) => unpacked.extend(name),
                _ => {}
            }
            pattern.parts().for_each(|part| this.subpattern(part, unpacked));
        });
    }

    pub(super) fn ty(&mut self, ty: TypeExprId) {
        let ty = &self.ast[ty];
        if let TypeExpr::Apply(path, _) | TypeExpr::Package(path, _) = *ty {
            self.path(path);
        }
        deep(|| ty.parts().for_each(|part| self.ty(part)));
    }

    pub(super) fn type_declaration(&mut self, decl: &TypeDecl) {
        let constrained = decl.constraints.iter().flat_map(|it| [it.left, it.right]);
        decl.manifest.into_iter().chain(constrained).for_each(|ty| self.ty(ty));
        match &decl.definition {
            Definition::Abstract | Definition::Extensible => {}
            Definition::Variant(cases) => cases.iter().for_each(|case| self.constructor(case)),
            Definition::Record(fields) => self.fields(fields),
        }
    }

    fn fields(&mut self, fields: &[FieldDecl]) {
        fields.iter().for_each(|field| self.ty(field.ty));
    }

    fn constructor(&mut self, constructor: &ConstructorDecl) {
        match &constructor.arguments {
            Arguments::Tuple(types) => types.iter().for_each(|&ty| self.ty(ty)),
            Arguments::Record(fields) => self.fields(fields),
        }
        constructor.result.into_iter().for_each(|ty| self.ty(ty));
    }

    pub(super) fn extension(&mut self, extension: &TypeExtension) {
        self.path(extension.path);
        extension.constructors.iter().for_each(|it| self.extension_constructor(it));
    }

    pub(super) fn extension_constructor(&mut self, constructor: &ExtensionDecl) {
        match constructor {
            ExtensionDecl::New(constructor) => self.constructor(constructor),
            ExtensionDecl::Rebind(_, original) => self.path(*original),
        }
    }
}
