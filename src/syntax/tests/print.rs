//! Writes a tree back as OCaml, with parentheses around every compound phrase.

mod items;

use crate::stack;
use crate::syntax::ast::*;
use crate::syntax::{Interner, Symbol};

pub(super) struct Printer<'a> {
    pub ast: &'a Ast,
    pub names: &'a Interner,
}

fn join<T>(parts: &[T], separator: &str, show: impl FnMut(&T) -> String) -> String {
    parts.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn after<T>(prefix: &str, part: Option<T>, show: impl FnOnce(T) -> String) -> String {
    part.map_or(String::new(), |part| format!("{prefix}{}", show(part)))
}

fn flag(set: bool, word: &str) -> &str {
    if set { word } else { "" }
}

fn bytes(bytes: &[u8]) -> String {
    let escaped = |&byte: &u8| match byte {
        b' '..=b'~' if !b"\\\"'".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    };
    join(bytes, "", escaped)
}

fn literal(literal: &Literal) -> String {
    let number = match literal {
        Literal::Char(byte) => return format!("'{}'", bytes(&[*byte])),
        Literal::String(text) => return format!("\"{}\"", bytes(text)),
        Literal::Int(n) => format!("{n}"),
        Literal::Int32(n) => format!("{n}l"),
        Literal::Int64(n) => format!("{n}L"),
        Literal::Nativeint(n) => format!("{n}n"),
        Literal::Float(x) => format!("{x:?}").replace("inf", "1e999"),
    };
    if number.starts_with('-') { format!("({number})") } else { number }
}

impl Printer<'_> {
    fn name(&self, symbol: Symbol) -> String {
        let text = &self.names[symbol];
        let word = text.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        match text {
            "()" | "[]" => text.into(),
            "or" | "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" => format!("({text})"),
            _ if word => text.into(),
            _ if text.contains('*') => format!("( {text} )"),
            _ => format!("({text})"),
        }
    }

    fn modules(&self, path: ModulePathId) -> String {
        let steps = join(&self.ast[path].steps, "", |step| match *step {
            PathStep::Dot(name) => format!(".{}", self.name(name.symbol)),
            PathStep::Apply(argument) => format!("({})", self.modules(argument)),
        });
        self.name(self.ast[path].root.symbol) + &steps
    }

    fn path(&self, path: Path) -> String {
        let qualifier = path.module.map_or(String::new(), |module| self.modules(module) + ".");
        qualifier + &self.name(path.symbol)
    }

    fn applied(&self, head: String, argument: Option<String>) -> String {
        argument.map_or(head.clone(), |argument| format!("({head} {argument})"))
    }

    fn tag(&self, name: Name) -> String {
        format!("`{}", self.name(name.symbol))
    }

    fn label(&self, tilde: &str, label: Label) -> String {
        match label {
            Label::None => String::new(),
            Label::Named(name) => format!("{tilde}{}:", self.name(name)),
            Label::Optional(name) => format!("?{}:", self.name(name)),
        }
    }

    pub fn expr(&self, expr: ExprId) -> String {
        let e = |expr: &ExprId| stack::deep(|| self.expr(*expr));
        let compound = match &self.ast[expr] {
            Expr::Var(path) => return self.path(*path),
            Expr::Literal(constant) => return literal(constant),
            Expr::Construct(path, x) => return self.applied(self.path(*path), x.as_ref().map(e)),
            Expr::Tag(name, x) => return self.applied(self.tag(*name), x.as_ref().map(e)),
            Expr::List(parts) => return format!("[{}]", join(parts, "; ", e)),
            Expr::Array(parts) => return format!("[|{}|]", join(parts, "; ", e)),
            Expr::Record { base, fields } => {
                let base = base.map_or(String::new(), |base| e(&base) + " with ");
                let fields = join(fields, "; ", |(f, x)| format!("{} = {}", self.path(*f), e(x)));
                return format!("{{{base}{fields}}}");
            }
            Expr::Unreachable => return ".".into(),
            Expr::Fun(Parameter { label, default, pattern }, body) => {
                let (mark, mut pattern) = (self.label("~", *label), self.pattern(*pattern));
                if let Label::Optional(_) = label {
                    pattern = format!("({pattern}{})", after(" = ", default.as_ref(), e));
                }
                format!("fun {mark}{pattern} -> {}", e(body))
            }
            Expr::NewType(name, body) => {
                format!("fun (type {}) -> {}", self.name(name.symbol), e(body))
            }
            Expr::Pack(module) => format!("module {}", self.module(*module)),
            Expr::LetOperator(bindings, body) => {
                let bindings =
                    join(bindings, " ", |OperatorBinding { operator, pattern, expr, .. }| {
                        let operator = e(operator);
                        let operator = operator.trim_matches(['(', ' ', ')']);
                        format!("{operator} {} = {}", self.pattern(*pattern), e(expr))
                    });
                format!("{bindings} in {}", e(body))
            }
            Expr::Function(cases) => format!("function {}", self.cases(cases)),
            Expr::Rec(name, f) => format!("rec {}. {}", self.name(name.symbol), e(f)),
            // A constructor alone would take the arguments for its own.
            Expr::Apply(f, xs) => {
                let xs = join(xs, " ", |x| self.label("~", x.label) + &e(&x.expr));
                match self.ast[*f] {
                    Expr::Construct(_, None) | Expr::Tag(_, None) => format!("({}) {xs}", e(f)),
                    _ => format!("{} {xs}", e(f)),
                }
            }
            Expr::Let { recursive, bindings, body } => {
                format!("{} in {}", self.bindings(*recursive, bindings), e(body))
            }
            Expr::Match(x, cases) => format!("match {} with {}", e(x), self.cases(cases)),
            Expr::Try(x, cases) => format!("try {} with {}", e(x), self.cases(cases)),
            Expr::Tuple(parts) => join(parts, ", ", e),
            Expr::Field(x, f) => format!("({}).{}", e(x), self.path(*f)),
            Expr::SetField(x, f, v) => format!("({}).{} <- {}", e(x), self.path(*f), e(v)),
            Expr::If(c, a, b) => {
                format!("if {} then {}{}", e(c), e(a), after(" else ", b.as_ref(), e))
            }
            Expr::Sequence(a, b) => format!("{}; {}", e(a), e(b)),
            Expr::While(c, body) => format!("while {} do {} done", e(c), e(body)),
            Expr::For { index, from, to, upward, body } => {
                let (index, way) = (self.pattern(*index), if *upward { "to" } else { "downto" });
                format!("for {index} = {} {way} {} do {} done", e(from), e(to), e(body))
            }
            Expr::Assert(x) => format!("assert {}", e(x)),
            Expr::Lazy(x) => format!("lazy {}", e(x)),
            Expr::Annotated(x, ty) => format!("{} : {}", e(x), self.ty(*ty)),
            Expr::Coerce { expr, from, to } => {
                format!("{}{} :> {}", e(expr), after(" : ", *from, |ty| self.ty(ty)), self.ty(*to))
            }
            Expr::Open(m, body) => format!("let open {} in {}", self.module(*m), e(body)),
            Expr::LetModule(name, m, body) => {
                format!(
                    "let module {} = {} in {}",
                    self.module_name(*name),
                    self.module(*m),
                    e(body)
                )
            }
            Expr::LetException(decl, body) => {
                format!("let exception {} in {}", self.extension_constructor(decl), e(body))
            }
            Expr::Object { this, methods } => {
                let this = after(" ", *this, |this| format!("({})", self.pattern(this)));
                let methods = join(methods, "", |Method { name, ty, body }| {
                    let ty = after(" : ", *ty, |ty| self.ty(ty));
                    format!(" method {}{ty} = {}", self.name(name.symbol), e(body))
                });
                format!("object{this}{methods} end")
            }
            Expr::Send(x, name) => format!("{}#{}", e(x), self.name(name.symbol)),
        };
        format!("({compound})")
    }

    fn bindings(&self, recursive: bool, bindings: &[Binding]) -> String {
        let bindings = join(bindings, " and ", |binding| {
            let pattern = match self.ast[binding.pattern] {
                Pattern::Annotated(name, ty) if matches!(self.ast[ty], TypeExpr::Poly(..)) => {
                    format!("{} : {}", self.pattern(name), self.ty(ty))
                }
                _ => self.pattern(binding.pattern),
            };
            format!("{pattern} = {}", self.expr(binding.expr))
        });
        format!("let {}{bindings}", flag(recursive, "rec "))
    }

    fn cases(&self, cases: &[Case]) -> String {
        join(cases, " | ", |case| {
            let guard = after(" when ", case.guard, |guard| self.expr(guard));
            format!("{}{guard} -> {}", self.pattern(case.pattern), self.expr(case.body))
        })
    }

    fn pattern(&self, pattern: PatternId) -> String {
        let p = |pattern: &PatternId| self.pattern(*pattern);
        match &self.ast[pattern] {
            Pattern::Any => "_".into(),
            Pattern::Var(name) => self.name(*name),
            Pattern::Literal(constant) => literal(constant),
            Pattern::Range(a, b) => format!("('{}' .. '{}')", bytes(&[*a]), bytes(&[*b])),
            Pattern::Tuple(parts) => format!("({})", join(parts, ", ", p)),
            Pattern::Construct(path, x) => self.applied(self.path(*path), x.as_ref().map(p)),
            Pattern::ConstructNaming(path, names, x) => {
                let names = join(names, " ", |name| self.name(name.symbol));
                format!("({} (type {names}) {})", self.path(*path), p(x))
            }
            Pattern::Unpack(name) => format!("(module {})", self.module_name(*name)),
            Pattern::Tag(name, x) => self.applied(self.tag(*name), x.as_ref().map(p)),
            Pattern::List(parts) => format!("[{}]", join(parts, "; ", p)),
            Pattern::Array(parts) => format!("[|{}|]", join(parts, "; ", p)),
            Pattern::TagsOf(path) => format!("#{}", self.path(*path)),
            Pattern::Record(fields) => {
                format!(
                    "{{{}}}",
                    join(fields, "; ", |(f, x)| format!("{} = {}", self.path(*f), p(x)))
                )
            }
            Pattern::Or(a, b) => format!("({} | {})", p(a), p(b)),
            Pattern::Alias(x, name) => format!("({} as {})", p(x), self.name(name.symbol)),
            Pattern::Annotated(x, ty) => format!("({} : {})", p(x), self.ty(*ty)),
            Pattern::Lazy(x) => format!("(lazy {})", p(x)),
            Pattern::Exception(x) => format!("(exception {})", p(x)),
            Pattern::Open(module, x) => format!("{}.({})", self.modules(*module), p(x)),
        }
    }

    /// A space keeps `'a'` from being a character.
    fn variable(&self, name: Symbol) -> String {
        format!("'{}{}", flag(self.names[name].contains('\''), " "), self.name(name))
    }

    fn ty(&self, ty: TypeExprId) -> String {
        let t = |ty: &TypeExprId| self.ty(*ty);
        match &self.ast[ty] {
            TypeExpr::Any => "_".into(),
            TypeExpr::Var(name) => self.variable(*name),
            TypeExpr::Arrow(label, a, b) => {
                format!("({}{} -> {})", self.label("", *label), t(a), t(b))
            }
            TypeExpr::Package(path, equations) => {
                let equations =
                    join(equations, " and ", |(p, x)| format!("type {} = {}", self.path(*p), t(x)));
                format!(
                    "(module {}{}{equations})",
                    self.path(*path),
                    flag(!equations.is_empty(), " with ")
                )
            }
            TypeExpr::Tuple(parts) => format!("({})", join(parts, " * ", t)),
            TypeExpr::Apply(path, xs) if xs.is_empty() => self.path(*path),
            TypeExpr::Apply(path, xs) => format!("({}) {}", join(xs, ", ", t), self.path(*path)),
            TypeExpr::Alias(x, name) => format!("({} as {})", t(x), self.variable(name.symbol)),
            TypeExpr::Poly(names, x) => {
                format!("{}. {}", join(names, " ", |name| self.variable(name.symbol)), t(x))
            }
            TypeExpr::Variant(fields, bound) => {
                let fields = join(fields, " | ", |field| match field {
                    RowField::Inherit(x) => t(x),
                    RowField::Tag { name, arguments, .. } if arguments.is_empty() => {
                        self.tag(*name)
                    }
                    RowField::Tag { name, constant, arguments } => {
                        let arguments = join(arguments, " & ", t);
                        format!("{} of {}{arguments}", self.tag(*name), flag(*constant, "& "))
                    }
                });
                match bound {
                    RowBound::Exact => format!("[ | {fields} ]"),
                    RowBound::AtLeast => format!("[> {fields} ]"),
                    RowBound::AtMost { present } => {
                        let tags = join(present, " ", |tag| self.tag(*tag));
                        format!("[< {fields} {}{tags} ]", flag(!present.is_empty(), "> "))
                    }
                }
            }
            TypeExpr::Object { fields, open } => {
                let fields = join(fields, "", |field| match field {
                    ObjectField::Inherit(x) => format!("{}; ", t(x)),
                    ObjectField::Method(name, x) => {
                        format!("{} : {}; ", self.name(name.symbol), t(x))
                    }
                });
                format!("< {fields}{}>", flag(*open, ".. "))
            }
        }
    }
}
