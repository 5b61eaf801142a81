//! Writes back declarations and modules.

use super::{Printer, after, bytes, flag, join};
use crate::syntax::ast::*;

impl Printer<'_> {
    pub fn items(&self, items: &[Item]) -> String {
        join(items, " ;; ", |item| match &item.kind {
            ItemKind::Let { recursive, bindings } => self.bindings(*recursive, bindings),
            ItemKind::Expr(expr) => self.expr(*expr),
            ItemKind::External(external) => self.external(external),
            ItemKind::Types { recursive, decls } => self.types(*recursive, decls, "="),
            ItemKind::Extension(extension) => self.extension(extension),
            ItemKind::Exception(decl) => format!("exception {}", self.extension_constructor(decl)),
            ItemKind::Module(name, module) => {
                format!("module {} = {}", self.module_name(*name), self.module(*module))
            }
            ItemKind::RecursiveModules(members) => {
                self.recursive(members, "=", |module| self.module(module))
            }
            ItemKind::ModuleType(name, ty) => self.module_type_declaration(*name, " = ", *ty),
            ItemKind::Open(module) => format!("open {}", self.module(*module)),
            ItemKind::Include(module) => format!("include {}", self.module(*module)),
            ItemKind::Declined(_) => unreachable!("only an import has one"),
        })
    }

    pub fn specs(&self, specs: &[Spec]) -> String {
        join(specs, " ", |spec| match &spec.kind {
            SpecKind::Val(name, ty) => format!("val {} : {}", self.name(name.symbol), self.ty(*ty)),
            SpecKind::External(external) => self.external(external),
            SpecKind::Types { recursive, decls } => self.types(*recursive, decls, "="),
            SpecKind::TypeSubstitutions(decls) => self.types(true, decls, ":="),
            SpecKind::Extension(extension) => self.extension(extension),
            SpecKind::Exception(decl) => format!("exception {}", self.extension_constructor(decl)),
            SpecKind::Module(name, ty) => {
                let sign = if matches!(self.ast[*ty], ModuleType::Alias(_)) { "=" } else { ":" };
                format!("module {} {sign} {}", self.module_name(*name), self.module_type(*ty))
            }
            SpecKind::ModuleSubstitution(name, path) => {
                format!("module {} := {}", self.name(name.symbol), self.modules(*path))
            }
            SpecKind::RecursiveModules(members) => {
                self.recursive(members, ":", |ty| self.module_type(ty))
            }
            SpecKind::ModuleType(name, ty) => self.module_type_declaration(*name, " = ", *ty),
            SpecKind::ModuleTypeSubstitution(name, ty) => {
                self.module_type_declaration(*name, " := ", Some(*ty))
            }
            SpecKind::Open(path) => format!("open {}", self.modules(*path)),
            SpecKind::Declined(_) => unreachable!("only an import has one"),
            SpecKind::Include(ty) => format!("include {}", self.module_type(*ty)),
        })
    }

    fn external(&self, External { name, ty, primitives, .. }: &External) -> String {
        let names = join(primitives, " ", |name| format!("\"{}\"", bytes(name.as_bytes())));
        format!("external {} : {} = {names}", self.name(name.symbol), self.ty(*ty))
    }

    fn recursive<Body: Copy>(
        &self,
        members: &[Recursive<Body>],
        sign: &str,
        show: impl Fn(Body) -> String,
    ) -> String {
        let member = |it: &Recursive<Body>| {
            format!("{} {sign} {}", self.module_name(it.name), show(it.body))
        };
        format!("module rec {}", join(members, " and ", member))
    }

    fn module_type_declaration(&self, name: Name, sign: &str, ty: Option<ModuleTypeId>) -> String {
        let definition = after(sign, ty, |ty| self.module_type(ty));
        format!("module type {}{definition}", self.name(name.symbol))
    }

    pub(super) fn module_name(&self, name: Option<Name>) -> String {
        name.map_or("_".into(), |name| self.name(name.symbol))
    }

    pub(super) fn module(&self, module: ModuleExprId) -> String {
        match self.ast[module] {
            ModuleExpr::Path(path) => self.modules(path),
            ModuleExpr::Structure(ref items) => format!("struct {} end", self.items(items)),
            ModuleExpr::Functor(parameter, body) => self.functor(parameter, self.module(body)),
            ModuleExpr::Apply(f, x) => format!("{}({})", self.module(f), self.module(x)),
            ModuleExpr::Constraint(m, ty) => {
                format!("({} : {})", self.module(m), self.module_type(ty))
            }
            ModuleExpr::Unpack(expr) => format!("(val {})", self.expr(expr)),
        }
    }

    fn functor(&self, parameter: FunctorParameter, body: String) -> String {
        let FunctorParameter::Named(name, ty) = parameter else {
            return format!("(functor () -> {body})");
        };
        format!("(functor ({} : {}) -> {body})", self.module_name(name), self.module_type(ty))
    }

    fn module_type(&self, ty: ModuleTypeId) -> String {
        match self.ast[ty] {
            ModuleType::Path(path) => self.path(path),
            ModuleType::Signature(ref specs) => format!("sig {} end", self.specs(specs)),
            ModuleType::Functor(parameter, body) => self.functor(parameter, self.module_type(body)),
            ModuleType::With(base, ref constraints) => {
                let constraints = join(constraints, " and ", |it| self.with(it));
                format!("({} with {constraints})", self.module_type(base))
            }
            ModuleType::TypeOf(module) => format!("(module type of {})", self.module(module)),
            ModuleType::Alias(path) => self.modules(path),
        }
    }

    fn with(&self, With { target, destructive, kind, .. }: &With) -> String {
        let (target, sign) = (self.path(*target), if *destructive { ":=" } else { "=" });
        match kind {
            WithKind::Type(decl) => format!("type {}", self.type_declaration(decl, &target, sign)),
            WithKind::Module(path) => format!("module {target} {sign} {}", self.modules(*path)),
            WithKind::ModuleType(ty) => {
                format!("module type {target} {sign} {}", self.module_type(*ty))
            }
        }
    }

    fn types(&self, recursive: bool, decls: &[TypeDecl], sign: &str) -> String {
        let decl = |it: &TypeDecl| self.type_declaration(it, &self.name(it.name.symbol), sign);
        format!("type {}{}", flag(!recursive, "nonrec "), join(decls, " and ", decl))
    }

    fn params(&self, params: &[TypeParam]) -> String {
        let params = join(params, ", ", |param| {
            let variance = param.variance.map_or("", |mark| match mark {
                VarianceMark::Covariant => "+",
                VarianceMark::Contravariant => "-",
            });
            let name = param.name.map_or("_".into(), |name| self.variable(name));
            format!("{variance}{}{name}", flag(param.injective, "!"))
        });
        if params.is_empty() { params } else { format!("({params}) ") }
    }

    fn type_declaration(&self, decl: &TypeDecl, name: &str, sign: &str) -> String {
        let mut equations: Vec<_> = decl.manifest.iter().map(|ty| self.ty(*ty)).collect();
        match &decl.definition {
            Definition::Abstract => {}
            Definition::Extensible => equations.push("..".into()),
            Definition::Record(fields) => equations.push(self.fields(fields)),
            Definition::Variant(cases) => {
                equations.push(format!("| {}", join(cases, " | ", |it| self.constructor(it))));
            }
        }
        if let Some(last) = equations.last_mut() {
            last.insert_str(0, flag(decl.private, "private "));
        }
        let equations = after(&format!(" {sign} "), equations.first(), |_| equations.join(" = "));
        let constraints = join(&decl.constraints, "", |it| {
            format!(" constraint {} = {}", self.ty(it.left), self.ty(it.right))
        });
        self.params(&decl.params) + name + &equations + &constraints
    }

    fn fields(&self, fields: &[FieldDecl]) -> String {
        let fields = join(fields, "; ", |FieldDecl { name, mutable, ty }| {
            format!("{}{} : {}", flag(*mutable, "mutable "), self.name(name.symbol), self.ty(*ty))
        });
        format!("{{{fields}}}")
    }

    fn constructor(&self, decl: &ConstructorDecl) -> String {
        let arguments = match &decl.arguments {
            Arguments::Tuple(types) => join(types, " * ", |ty| self.ty(*ty)),
            Arguments::Record(fields) => self.fields(fields),
        };
        let (name, any) = (self.name(decl.name.symbol), !arguments.is_empty());
        match decl.result {
            Some(ty) => format!("{name} : {arguments}{}{}", flag(any, " -> "), self.ty(ty)),
            None => name + flag(any, " of ") + &arguments,
        }
    }

    fn extension(&self, extension: &TypeExtension) -> String {
        let TypeExtension { path, params, private, constructors } = extension;
        let constructors = join(constructors, " | ", |it| self.extension_constructor(it));
        let (params, path) = (self.params(params), self.path(*path));
        format!("type {params}{path} += {}{constructors}", flag(*private, "private "))
    }

    pub(super) fn extension_constructor(&self, decl: &ExtensionDecl) -> String {
        match decl {
            ExtensionDecl::New(decl) => self.constructor(decl),
            ExtensionDecl::Rebind(name, path) => {
                format!("{} = {}", self.name(name.symbol), self.path(*path))
            }
        }
    }
}
