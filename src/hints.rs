//! The likely cause of a type error, where the shape of the program around it gives one away.
//!
//! This runs only after a failure, on a tree of its own, so the typing rules know nothing of it.

use crate::diagnostic::{Diagnostic, Error, ErrorClass};
use crate::prelude::{self, newer};
use crate::source::{Source, Span};
use crate::syntax::ast::{Ast, Binding, Expr, ExprId, Item, ItemKind, Label, ModuleExpr, Pattern};
use crate::syntax::{self, Interner, Parsed};

/// The longest phrase that a hint repeats.
const MAX_QUOTED: usize = 60;

/// Adds hints to an error in `source`, which is a file or else an expression.
pub(crate) fn add(error: Error, source: &Source, is_expression: bool) -> Error {
    if error.class() != ErrorClass::Type || !error.is_in(source) {
        return error;
    }
    let mut names = Interner::default();
    let parsed = if is_expression {
        let parsed = syntax::parse_expression(source, &mut names);
        parsed.map(|Parsed { ast, .. }| Parsed { ast, root: Box::default() })
    } else {
        syntax::parse_implementation(source, &mut names)
    };
    let Ok(Parsed { ast, root }) = parsed else { return error };
    let (message, at) = (error.message().to_owned(), error.span());
    let scene = Scene { text: source.text(), ast: &ast, names: &names, items: &root, at };
    error.amend(|report| match message.split('`').collect::<Vec<_>>()[..] {
        ["unbound value ", path, ""] => newer_library(scene.missing_rec(report, path), path, true),
        ["unbound module ", path, ""] => newer_library(report, path, false),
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
        .help("`--stdlib DIR` reads the library of another OCaml")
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
        let is_reference = |ty: &str| ty.ends_with(" ref") && !ty.contains("->");
        let contents = found.strip_suffix(" ref").map(|ty| ty.trim_matches(['(', ')']));
        let phrase = &self.text[self.at.range()];
        if is_reference(found)
            && !is_reference(expected)
            && contents
                .is_some_and(|ty| ty == expected.trim_matches(['(', ')']) || ty.starts_with('\''))
        {
            let is_name = phrase.len() < MAX_QUOTED
                && phrase.chars().all(|c| c.is_alphanumeric() || "_'.".contains(c));
            let read = if is_name { format!("!{phrase}") } else { "!(…)".into() };
            report.help(format!("this is a reference, and its contents are `{read}`"))
        } else if found == "unit" || expected == "unit" {
            self.missing_else(report)
        } else if found.contains(" * ") {
            self.commas(report)
        } else if expected.contains(" * ") {
            self.missing_tuple(report)
        } else {
            report
        }
    }

    /// The first of several arguments is at fault, where a tuple is expected.
    fn missing_tuple(&self, report: Diagnostic) -> Diagnostic {
        let is_call = |expr| match &self.ast[expr] {
            Expr::Apply(function, arguments) if arguments.len() > 1 => {
                self.ast.span(arguments[0].expr) == self.at
                    && self.ast.span(*function).end <= self.at.start
            }
            _ => false,
        };
        if self.ast.exprs().any(is_call) {
            return report.help("a function of a tuple is called with commas: `f (a, b)`");
        }
        report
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
    fn commas(&self, report: Diagnostic) -> Diagnostic {
        let ast = self.ast;
        let is_comma_list = |&list: &ExprId| match &ast[list] {
            Expr::List(elements) if matches!(ast[elements[0]], Expr::Tuple(_)) => {
                let before = ast.span(list).start as usize..ast.span(elements[0]).start as usize;
                elements.len() == 1 && !self.text[before].contains('(')
            }
            _ => false,
        };
        let before = ast.exprs().filter(is_comma_list).map(|list| ast.span(list));
        let list = before.filter(|list| list.start <= self.at.end).last();
        let help = "the elements of a list are separated by `;`, as in `[1; 2; 3]`";
        match (list, ast.exprs().find_map(|expr| self.curried(expr))) {
            (Some(list), _) if list.contains(self.at) => report.help(help),
            (_, Some(call)) => report
                .help(format!("commas make one tuple: several arguments are written `{call}`")),
            (Some(list), _) => report.secondary(list, "this list has one tuple in it").help(help),
            _ => report,
        }
    }

    /// If `expr` is `f (a, b)` and the error is at the tuple: `f a b`.
    fn curried(&self, expr: ExprId) -> Option<String> {
        let ast = self.ast;
        let Expr::Apply(function, ref arguments) = ast[expr] else { return None };
        let [argument] = **arguments else { return None };
        let Expr::Tuple(ref parts) = ast[argument.expr] else { return None };
        if argument.label != Label::None || ast.span(argument.expr) != self.at {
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
