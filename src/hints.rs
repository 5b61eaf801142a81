//! The likely cause of a type error, where the shape of the program around it gives one away.
//!
//! This runs only after a failure, on a tree of its own, so the typing rules know nothing of it.

use crate::diagnostic::{Diagnostic, Error, ErrorClass};
use crate::options::Options;
use crate::prelude::{self, newer};
use crate::source::{Source, Span};
use crate::syntax::ast::{Ast, Binding, Expr, ExprId, Item, ItemKind, Label, ModuleExpr, Pattern};
use crate::syntax::{self, Interner, Parsed};

/// The longest phrase that a hint repeats.
const MAX_QUOTED: usize = 60;

/// Adds hints to an error in `source`, which is a file or else an expression.
pub(crate) fn add(error: Error, source: &Source, options: &Options) -> Error {
    if error.class() != ErrorClass::Type || !error.is_in(source) {
        return error;
    }
    let mut names = Interner::default();
    let parsed = if options.expression {
        let parsed = syntax::parse_expression(source, &mut names);
        parsed.map(|Parsed { ast, .. }| Parsed { ast, root: Box::default() })
    } else {
        syntax::parse_implementation(source, &mut names)
    };
    let Ok(Parsed { ast, root }) = parsed else { return error };
    let (message, at) = (error.message().to_owned(), error.span());
    let scene = Scene { text: source.text(), ast: &ast, names: &names, items: &root, at };
    let is_installed = !options.units.prelude.is_built_in();
    error.amend(|report| match message.split('`').collect::<Vec<_>>()[..] {
        ["unbound value ", path, ""] if is_installed => scene.missing_rec(report, path),
        ["unbound value ", path, ""] => newer_library(scene.missing_rec(report, path), path, true),
        ["unbound module ", path, ""] if !is_installed => newer_library(report, path, false),
        _ => match clashing_types(&message) {
            Some([found, expected]) => scene.clash(report, found, expected),
            None => report,
        },
    })
}

/// The type found and the type expected, without their quotation marks.
fn clashing_types(message: &str) -> Option<[&str; 2]> {
    let types = message.strip_prefix("this expression has type ")?.strip_suffix(" was expected")?;
    let (found, expected) = types.split_once(", but ")?;
    Some([found, expected].map(|ty| ty.trim_matches(['`', '"'])))
}

/// Whether the type `found` is a reference whose contents could have the type `expected`.
fn holds(found: &str, expected: &str) -> bool {
    let contents = found.strip_suffix(" ref").filter(|_| !expected.ends_with(" ref"));
    contents.is_some_and(|ty| {
        let is_open = ty.starts_with('\'') && !ty.contains("->");
        is_open
            || ty.strip_prefix('(').and_then(|ty| ty.strip_suffix(')')).unwrap_or(ty) == expected
    })
}

fn newer_library(report: Diagnostic, path: &str, is_value: bool) -> Diagnostic {
    let (module, value) = match path.rsplit_once('.') {
        _ if !is_value => (path, None),
        Some((module, value)) => (module, Some(value)),
        None => return report,
    };
    let of_functor = || newer::version_with("Map", value).or(newer::version_with("Set", value));
    let (what, version) = match (newer::version_with(module, value), value.zip(of_functor())) {
        (Some(version), _) => (format!("`{path}`"), version),
        (None, Some((value, version))) if prelude::module(module).is_none() => {
            (format!("`{value}` in `Map` or `Set`"), version)
        }
        _ => return report,
    };
    report
        .note(format!("OCaml {version} has {what}, but the built-in library is OCaml 4.13's"))
        .help("`--stdlib \"$(ocamlc -where)\"` reads the library of an installed OCaml")
}

/// A program, and the place of its error.
struct Scene<'a> {
    text: &'a str,
    ast: &'a Ast,
    names: &'a Interner,
    items: &'a [Item],
    at: Span,
}

impl Scene<'_> {
    fn clash(&self, report: Diagnostic, found: &str, expected: &str) -> Diagnostic {
        if holds(found, expected) {
            let phrase = &self.text[self.at.range()];
            let is_name = phrase.chars().all(|c| c.is_alphanumeric() || "_'.".contains(c));
            let read = if is_name && phrase.len() < MAX_QUOTED { phrase } else { "(…)" };
            report.help(format!("this is a reference, and its contents are `!{read}`"))
        } else if expected.strip_suffix(" ref") == Some(found) {
            report.help("if the contents of a reference were meant, a `!` is missing before it")
        } else if found == "unit" || expected == "unit" {
            self.missing_else(report)
        } else if found.contains(" * ") || expected.contains(" * ") {
            self.commas(report, found)
        } else {
            report
        }
    }

    /// Whether the error is at the first of a function's several arguments.
    fn is_first_argument(&self) -> bool {
        self.ast.exprs().any(|expr| match &self.ast[expr] {
            Expr::Apply(function, arguments) if arguments.len() > 1 => {
                self.ast.span(arguments[0].expr) == self.at
                    && self.ast.span(*function).end <= self.at.start
            }
            _ => false,
        })
    }

    /// The name is used in the `let` that defines it.
    fn missing_rec(&self, report: Diagnostic, name: &str) -> Diagnostic {
        let ast = self.ast;
        let structures = ast.modules().filter_map(|module| match &ast[module] {
            ModuleExpr::Structure(items) => Some(&items[..]),
            _ => None,
        });
        let top = structures.chain([self.items]).flatten().filter_map(|item| match &item.kind {
            ItemKind::Let { recursive: false, bindings } => Some(bindings),
            _ => None,
        });
        let local = ast.exprs().filter_map(|expr| match &ast[expr] {
            Expr::Let { recursive: false, bindings, .. } => Some(bindings),
            _ => None,
        });
        let defines = |binding: &&Binding| {
            let variable = match ast[binding.pattern] {
                Pattern::Annotated(variable, _) => variable,
                _ => binding.pattern,
            };
            matches!(ast[variable], Pattern::Var(variable) if self.names[variable] == *name)
        };
        let uses = |binding: &Binding| ast.span(binding.expr).contains(self.at);
        let mut groups = local.chain(top).filter(|group| group.iter().any(uses));
        match groups.find_map(|group| group.iter().find(defines)) {
            Some(binding) => report
                .secondary(ast.span(binding.pattern), "this definition is not recursive")
                .help("a definition that refers to itself starts with `let rec`"),
            None => report,
        }
    }

    /// The error is in what an `if` with no `else` gives.
    fn missing_else(&self, report: Diagnostic) -> Diagnostic {
        let ast = self.ast;
        let at_fault = ast.exprs().find(|&expr| match ast[expr] {
            Expr::If(_, consequent, None) => {
                ast.span(expr) == self.at || ast.span(self.result(consequent)) == self.at
            }
            _ => false,
        });
        match at_fault {
            Some(_) => report.help("an `if` with no `else` gives `()`: add the `else` branch"),
            None => report,
        }
    }

    /// The part of an expression that gives its value.
    fn result(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Sequence(_, last) | Expr::Let { body: last, .. } = self.ast[expr] {
            expr = last;
        }
        expr
    }

    /// A tuple is at fault, and its commas may have been meant to part arguments or elements.
    fn commas(&self, report: Diagnostic, found: &str) -> Diagnostic {
        let list =
            self.comma_lists().filter(|list| list.start <= self.at.end).max_by_key(|it| it.start);
        let call = self.ast.exprs().find_map(|expr| self.curried(expr, found.contains("->")));
        let help = "the elements of a list or an array are separated by `;`, as in `[1; 2; 3]`";
        match (list, call) {
            (Some(list), _) if list.contains(self.at) => report.help(help),
            (_, Some(call)) => report
                .help(format!("commas make one tuple: several arguments are written `{call}`")),
            _ if !found.contains(" * ") && self.is_first_argument() => {
                report.help("a function of a tuple is called with commas: `f (a, b)`")
            }
            (Some(list), _) => report.secondary(list, "this has one tuple in it").help(help),
            _ => report,
        }
    }

    /// Each `[a, b]` and `[|a, b|]`, as an expression or a pattern.
    fn comma_lists(&self) -> impl Iterator<Item = Span> {
        let ast = self.ast;
        let exprs = ast.exprs().filter_map(|list| match ast[list] {
            Expr::List(ref parts) | Expr::Array(ref parts) if parts.len() == 1 => {
                matches!(ast[parts[0]], Expr::Tuple(_))
                    .then(|| (ast.span(list), ast.span(parts[0])))
            }
            _ => None,
        });
        let patterns = ast.patterns().filter_map(|list| match ast[list] {
            Pattern::List(ref parts) | Pattern::Array(ref parts) if parts.len() == 1 => {
                matches!(ast[parts[0]], Pattern::Tuple(_))
                    .then(|| (ast.span(list), ast.span(parts[0])))
            }
            _ => None,
        });
        let is_bare = |(list, tuple): &(Span, Span)| {
            !self.text[list.start as usize..tuple.start as usize].contains('(')
        };
        exprs.chain(patterns).filter(is_bare).map(|(list, _)| list)
    }

    /// If `expr` is `f (a, b)` and the error is at the tuple, or at the whole if that
    /// `is_function`: `f a b`.
    fn curried(&self, expr: ExprId, is_function: bool) -> Option<String> {
        let ast = self.ast;
        let Expr::Apply(function, ref arguments) = ast[expr] else { return None };
        let [argument] = **arguments else { return None };
        let Expr::Tuple(ref parts) = ast[argument.expr] else { return None };
        let at_fault = ast.span(if is_function { expr } else { argument.expr });
        if argument.label != Label::None || at_fault != self.at {
            return None;
        }
        let word = |part: ExprId| {
            let text = &self.text[ast.span(part).range()];
            let simple =
                matches!(ast[part], Expr::Var(_) | Expr::List(_) | Expr::Construct(_, None))
                    || matches!(ast[part], Expr::Literal(_) if !text.starts_with('-'));
            if simple { text.to_owned() } else { format!("({text})") }
        };
        let call =
            [function].iter().chain(parts).map(|&part| word(part)).collect::<Vec<_>>().join(" ");
        Some(if call.len() > MAX_QUOTED || call.contains('\n') { "f a b".into() } else { call })
    }
}
