//! From abstract syntax to the terms of the calculus. Whatever else is declined by name.
//!
//! `a; b` is `let _ = a in b`. A parameter or a `let` binds a variable, `_` or `()`, perhaps with
//! a type. A value of the prelude is assumed if its type can be written in the calculus.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use tycert_schema::{Base, Bytes, Float, Literal, Name, Origin, Term, TermAtom, TermId};

use super::order::{BaseId, Order};
use super::program::{PRIMITIVES, Program};
use super::written::{Reader, Typing, Written, WrittenId};
use super::{Result, outside};
use crate::diagnostic::{Diagnostic, Error};
use crate::options::Options;
use crate::prelude;
use crate::source::{Source, Span};
use crate::stack::deep;
use crate::syntax::ast::{
    self, Ast, Binding, Expr, ExprId, Item, ItemKind, Label, Parameter, Path, Pattern, Spec,
    SpecKind,
};
use crate::syntax::{self, Interner, Parsed, Symbol};

#[derive(Clone, Copy)]
enum Meaning {
    Assumption(u32),
    /// The variable of an item, counted from 0.
    Defined(u32),
    /// A local variable, by the number of those around it.
    Local(u32),
}

/// What a pattern of the calculus says.
struct Binder {
    variable: Option<Symbol>,
    name: Name,
    ty: Option<WrittenId>,
}

struct Lowering<'l> {
    order: &'l Order,
    names: Interner,
    program: Program,
    /// What each name has meant, the present meaning last.
    scope: FxHashMap<Symbol, Vec<Meaning>>,
    depth: u32,
    defined: u32,
    /// The uses of the items' variables, whose atoms come after those of all the assumptions.
    uses: Vec<TermId>,
    modules: FxHashMap<String, Parsed<Box<[Spec]>>>,
    from_prelude: FxHashMap<Name, u32>,
}

pub(super) fn program(
    source: &Source,
    options: &Options,
    order: &Order,
) -> std::result::Result<Program, Error> {
    if let Some(interface) = options.interfaces.first() {
        let declined = outside(Span::default(), "interfaces").help("give each value with --assume");
        return Err(declined.in_source(interface));
    }
    let mut this = Lowering {
        order,
        names: Interner::default(),
        program: Program::default(),
        scope: FxHashMap::default(),
        depth: 0,
        defined: 0,
        uses: Vec::new(),
        modules: FxHashMap::default(),
        from_prelude: FxHashMap::default(),
    };
    for text in &options.typings {
        let Parsed { ast, root: (name, ty) } = syntax::parse_assumption(text, &mut this.names)?;
        let typing = this.typing(&ast, ty, true).map_err(|fault| fault.in_source(text))?;
        let atom = this.assume(this.names[name.symbol].into(), Origin::Given, typing);
        this.scope.insert(name.symbol, vec![Meaning::Assumption(atom)]);
    }
    let lowered = if options.expression {
        let Parsed { ast, root } = syntax::parse_expression(source, &mut this.names)?;
        this.expr(&ast, root).map(|term| this.program.items.push((None, term)))
    } else {
        let Parsed { ast, root } = syntax::parse_implementation(source, &mut this.names)?;
        root.iter().try_for_each(|item| this.item(&ast, item))
    };
    lowered.map_err(|fault| fault.in_source(source))?;
    for term in this.uses {
        if let Term::Free(atom) = &mut this.program.terms[term] {
            atom.0 += this.program.assumptions.len() as u32;
        }
    }
    Ok(this.program)
}

impl Lowering<'_> {
    fn item(&mut self, ast: &Ast, item: &Item) -> Result {
        let construct = match &item.kind {
            ItemKind::Expr(expr) => {
                return self.expr(ast, *expr).map(|term| self.program.items.push((None, term)));
            }
            ItemKind::Let { recursive, bindings } => {
                let (x, term) = self.binding(ast, item.span, *recursive, bindings)?;
                self.program.items.push((x.variable.map(|_| x.name), term));
                if let Some(variable) = x.variable {
                    self.scope.insert(variable, vec![Meaning::Defined(self.defined)]);
                    self.defined += 1;
                }
                return Ok(());
            }
            ItemKind::External(_) => "external declarations",
            ItemKind::Types { .. } | ItemKind::Extension(_) => "type declarations",
            ItemKind::Exception(_) => "exceptions",
            ItemKind::Module(..)
            | ItemKind::RecursiveModules(_)
            | ItemKind::ModuleType(..)
            | ItemKind::Open(_)
            | ItemKind::Include(_) => "modules",
            ItemKind::Declined(why) => return Err(why.clone()),
        };
        Err(outside(item.span, construct))
    }

    fn expr(&mut self, ast: &Ast, id: ExprId) -> Result<TermId> {
        let span = ast.span(id);
        deep(|| match &ast[id] {
            Expr::Var(path) => self.variable(ast, *path),
            Expr::Literal(literal) => Ok(self.literal(constant(literal), span)),
            other @ Expr::Construct(path, None) => match constructor(*path) {
                Some(constant) => Ok(self.literal(constant, span)),
                None => Err(outside(span, construct(other))),
            },
            Expr::Fun(Parameter { label: Label::None, pattern, .. }, body) => {
                let x = self.binder(ast, *pattern)?;
                let body = self.under(ast, x.variable, *body)?;
                let term = self.push(Term::Abs { name: x.name, body }, span);
                self.program.parameters.extend(x.ty.map(|ty| (term, ty)));
                Ok(term)
            }
            Expr::Apply(function, arguments)
                if arguments.iter().all(|it| it.label == Label::None) =>
            {
                let mut term = self.expr(ast, *function)?;
                for (n, argument) in arguments.iter().map(|it| it.expr).enumerate() {
                    let (so_far, next) = (self.program.span(term), ast.span(argument));
                    let both = Span { start: span.start, end: so_far.end.max(next.end) };
                    let application = Term::App(term, self.expr(ast, argument)?);
                    term =
                        self.push(application, if n + 1 < arguments.len() { both } else { span });
                }
                Ok(term)
            }
            Expr::Let { recursive, bindings, body } => {
                let (x, bound) = self.binding(ast, span, *recursive, bindings)?;
                let body = self.under(ast, x.variable, *body)?;
                Ok(self.push(Term::Let { name: x.name, bound, body }, span))
            }
            Expr::Sequence(first, second) => {
                let (bound, body) = (self.expr(ast, *first)?, self.under(ast, None, *second)?);
                Ok(self.push(Term::Let { name: "_".into(), bound, body }, span))
            }
            &Expr::Annotated(expr, to) => self.annotated(ast, expr, [to]),
            &Expr::Coerce { expr, from, to } => {
                self.annotated(ast, expr, from.into_iter().chain([to]))
            }
            other => Err(outside(span, construct(other))),
        })
    }

    fn annotated(
        &mut self,
        ast: &Ast,
        expr: ExprId,
        types: impl IntoIterator<Item = ast::TypeExprId>,
    ) -> Result<TermId> {
        let term = self.expr(ast, expr)?;
        for ty in types {
            let ty = self.typing(ast, ty, false)?.body;
            self.program.annotations.entry(term).or_default().push(ty);
        }
        Ok(term)
    }

    fn binding(
        &mut self,
        ast: &Ast,
        span: Span,
        recursive: bool,
        bindings: &[Binding],
    ) -> Result<(Binder, TermId)> {
        let (false, &[Binding { pattern, expr }]) = (recursive, bindings) else {
            return Err(outside(span, if recursive { "`let rec`" } else { "`let … and …`" }));
        };
        let (x, term) = (self.binder(ast, pattern)?, self.expr(ast, expr)?);
        if let Some(ty) = x.ty {
            self.program.annotations.entry(term).or_default().push(ty);
        }
        Ok((x, term))
    }

    fn binder(&mut self, ast: &Ast, id: ast::PatternId) -> Result<Binder> {
        let (pattern, ty) = match ast[id] {
            Pattern::Annotated(inner, ty) => (inner, Some(self.typing(ast, ty, false)?.body)),
            _ => (id, None),
        };
        match ast[pattern] {
            Pattern::Var(x) => Ok(Binder { variable: Some(x), name: self.names[x].into(), ty }),
            Pattern::Any => Ok(Binder { variable: None, name: "_".into(), ty }),
            Pattern::Construct(path, None) if path.symbol == Symbol::UNIT && ty.is_none() => {
                let unit = self.program.written.push(Written::Base(BaseId::UNIT));
                Ok(Binder { variable: None, name: "()".into(), ty: Some(unit) })
            }
            Pattern::Tuple(_) => Err(outside(ast.span(id), "tuples")),
            _ => Err(outside(ast.span(id), "pattern matching")),
        }
    }

    /// A term under one more binder.
    fn under(&mut self, ast: &Ast, variable: Option<Symbol>, body: ExprId) -> Result<TermId> {
        if let Some(x) = variable {
            self.scope.entry(x).or_default().push(Meaning::Local(self.depth));
        }
        self.depth += 1;
        let body = self.expr(ast, body);
        self.depth -= 1;
        variable.and_then(|x| self.scope.get_mut(&x)?.pop());
        body
    }

    fn variable(&mut self, ast: &Ast, path: Path) -> Result<TermId> {
        let meanings = self.scope.get(&path.symbol).filter(|_| path.module.is_none());
        let meaning = meanings.and_then(|meanings| meanings.last().copied());
        let term = match meaning {
            Some(Meaning::Local(depth)) => Term::Bound(self.depth - 1 - depth),
            Some(Meaning::Assumption(n) | Meaning::Defined(n)) => Term::Free(TermAtom(n)),
            None => self.prelude(ast, path)?,
        };
        let term = self.push(term, path.span);
        self.uses.extend(matches!(meaning, Some(Meaning::Defined(_))).then_some(term));
        Ok(term)
    }

    /// A primitive, or a value of `Stdlib` or of one of its modules.
    fn prelude(&mut self, ast: &Ast, path: Path) -> Result<Term> {
        let value = self.names[path.symbol].to_owned();
        let modules = path.module.into_iter().flat_map(|module| ast[module].names());
        let modules = modules.map(|module| &self.names[module.symbol]);
        let module = modules.skip_while(|&name| name == "Stdlib").collect::<Vec<_>>().join(".");
        let (name, module): (Name, _) = match PRIMITIVES.iter().find(|(name, _)| *name == value) {
            _ if !module.is_empty() => (format!("{module}.{value}").into(), module),
            Some(&(_, primitive)) => return Ok(Term::Primitive(primitive)),
            None => (value.as_str().into(), "Stdlib".into()),
        };
        if let Some(&atom) = self.from_prelude.get(&name) {
            return Ok(Term::Free(TermAtom(atom)));
        }
        let declined = || outside(path.span, &format!("the library's value `{name}`"));
        let Parsed { ast, root } = match self.modules.entry(module) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let text =
                    prelude::module(new.key()).ok_or_else(|| outside(path.span, "modules"))?;
                let parsed =
                    syntax::parse_interface(&Source::new(new.key(), text), &mut self.names);
                new.insert(parsed.expect("the prelude parses"))
            }
        };
        let ty = root.iter().find_map(|item| match item.kind {
            SpecKind::Val(name, ty) => (name.symbol == path.symbol).then_some(ty),
            SpecKind::External(ref it) => (it.name.symbol == path.symbol).then_some(it.ty),
            _ => None,
        });
        let unbound = || Diagnostic::type_error(path.span, format!("unbound value `{name}`"));
        let ty = ty.ok_or_else(unbound)?;
        let (names, order, types) = (&self.names, self.order, &mut self.program.written);
        let reader = Reader { ast, names, order, types, variables: Some(FxHashMap::default()) };
        let typing = reader.typing(ty).map_err(|_| {
            declined().label("its type has more than base types, functions and references")
        })?;
        let atom = self.assume(name.clone(), Origin::Prelude, typing);
        self.from_prelude.insert(name, atom);
        Ok(Term::Free(TermAtom(atom)))
    }

    fn assume(&mut self, name: Name, origin: Origin, typing: Typing) -> u32 {
        self.program.assumptions.push((name, origin, typing));
        self.program.assumptions.len() as u32 - 1
    }

    fn typing(&mut self, ast: &Ast, ty: ast::TypeExprId, quantifies: bool) -> Result<Typing> {
        let (types, variables) = (&mut self.program.written, quantifies.then(FxHashMap::default));
        Reader { ast, names: &self.names, order: self.order, types, variables }.typing(ty)
    }

    fn literal(&mut self, (literal, base): (Literal, Base), span: Span) -> TermId {
        let term = self.push(Term::Literal(literal), span);
        self.program.literals.insert(term, BaseId::of(base));
        term
    }

    fn push(&mut self, term: Term, span: Span) -> TermId {
        self.program.spans.push(span);
        self.program.terms.push(term)
    }
}

fn constant(literal: &ast::Literal) -> (Literal, Base) {
    match *literal {
        ast::Literal::Int(n) => (Literal::Int(n), Base::Int),
        ast::Literal::Int32(n) => (Literal::Int32(n), Base::Int32),
        ast::Literal::Int64(n) => (Literal::Int64(n), Base::Int64),
        ast::Literal::Nativeint(n) => (Literal::Nativeint(n), Base::Nativeint),
        ast::Literal::Float(x) => (Literal::Float(Float(x.to_bits())), Base::Float),
        ast::Literal::Char(code) => (Literal::Char(code), Base::Char),
        ast::Literal::String(ref bytes) => (Literal::String(Bytes(bytes.clone())), Base::String),
    }
}

fn constructor(path: Path) -> Option<(Literal, Base)> {
    match path.symbol {
        _ if path.module.is_some() => None,
        Symbol::UNIT => Some((Literal::Unit, Base::Unit)),
        Symbol::TRUE => Some((Literal::Bool(true), Base::Bool)),
        Symbol::FALSE => Some((Literal::Bool(false), Base::Bool)),
        _ => None,
    }
}

/// The name of a construct that the calculus lacks.
fn construct(expr: &Expr) -> &'static str {
    match expr {
        Expr::Function(_) | Expr::Match(..) => "pattern matching",
        Expr::Rec(..) => "recursion",
        Expr::Try(..) | Expr::LetException(..) => "exceptions",
        Expr::Tuple(_) => "tuples",
        Expr::Construct(Path { symbol: Symbol::NIL | Symbol::CONS, .. }, _) | Expr::List(_) => {
            "lists"
        }
        Expr::Array(_) => "arrays",
        Expr::Tag(..) => "polymorphic variants",
        Expr::Record { .. } | Expr::Field(..) | Expr::SetField(..) => "records",
        Expr::If(..) => "`if`",
        Expr::While(..) | Expr::For { .. } => "loops",
        Expr::Assert(_) => "`assert`",
        Expr::Lazy(_) => "`lazy`",
        Expr::Open(..) | Expr::LetModule(..) => "modules",
        Expr::Pack(_) => "first-class modules",
        Expr::Fun(..) | Expr::Apply(..) => "labelled arguments",
        Expr::NewType(..) => "locally abstract types",
        Expr::LetOperator(..) => "binding operators",
        Expr::Object { .. } | Expr::Send(..) => "objects",
        _ => "constructors",
    }
}
