//! Signatures and types as OCaml prints them, with the user's abbreviations and variable names.

mod items;
mod layout;
mod marks;
mod modules;
mod named;
mod namesakes;
mod paths;
mod rows;
mod types;
mod variables;

use crate::infer::environment::Environment;
use crate::infer::environment::scope::{ModuleId, Scope, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Scheme, Ty};
use crate::syntax::Symbol;
use layout::{Breaks, Layout};
use marks::Marks;
use paths::Paths;
use variables::Variables;

struct Printer<'a> {
    env: &'a Environment,
    layout: Layout,
    paths: Paths<'a>,
    variables: Variables,
    marks: Marks,
    /// The names of the variables of the polymorphic method that is being printed.
    universals: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(env: &'a Environment, paths: Paths<'a>, variables: Variables) -> Self {
        Self {
            env,
            layout: Layout::default(),
            paths,
            variables,
            marks: Marks::default(),
            universals: Vec::new(),
        }
    }
}

/// What `ocamlc -i` prints for a file, in which these names are visible from the start.
pub(crate) fn file(env: &Environment, visible: &Scope, module: ModuleId) -> String {
    let (paths, mut out) = (Paths::new(env, visible.clone(), Some(module)), String::new());
    Printer::new(env, paths, Variables::marking_weak()).file(module, &mut out);
    out
}

/// `- : TYPE`, as the toplevel answers.
pub(crate) fn answer(env: &Environment, visible: &Scope, ty: Ty) -> String {
    let (paths, mut out) = (Paths::new(env, visible.clone(), None), String::new());
    let mut printer = Printer::new(env, paths, Variables::marking_weak());
    printer.start(&[ty]);
    printer.layout.open(Breaks::Structural, 0).text("- :").space();
    printer.ty(ty);
    printer.layout.close().flush(&mut out, false);
    out + "\n"
}

/// The types of one message. They agree on the names of their variables.
pub(crate) struct Excerpts<'a>(Printer<'a>);

impl<'a> Excerpts<'a> {
    /// The most characters of a type that a message shows.
    const LONGEST: usize = 400;

    pub fn new(env: &'a Environment, scope: &Scope, home: ModuleId) -> Self {
        let mut paths = Paths::new(env, scope.clone(), None);
        env.ancestors(home).for_each(|module| paths.enter(module));
        Self(Printer::new(env, paths, Variables::default()))
    }

    /// A type between backquotes, or quotes if it has a tag.
    pub fn ty(&mut self, ty: Ty) -> String {
        quoted(self.plain(ty))
    }

    pub fn scheme(&mut self, scheme: Scheme) -> String {
        let (body, types) = (self.plain(scheme.body), &self.0.env.types);
        let variables = types[scheme.quantifiers].iter().filter(|&&it| types.is_variable(it));
        let names: Vec<String> =
            variables.map(|&it| self.0.variables.name(self.0.env, it)).collect();
        quoted(format!("{}. {body}", names.join(" ")))
    }

    /// `type t = …`, on one line.
    pub fn declaration(&mut self, id: DeclId) -> String {
        self.item(self.0.env.declarations[id].home, |printer| printer.declaration("type", id))
    }

    /// `exception E of …` or `type t += E of …`, likewise.
    pub fn exception(&mut self, name: Symbol, n: u32) -> String {
        self.item(self.0.env.declarations.exceptions[n as usize].home, |printer| {
            printer.exceptions(&[(name, n)])
        })
    }

    /// `val x : …`, likewise.
    pub fn value(&mut self, name: Symbol, id: ValueId) -> String {
        self.item(self.0.env.value(id).home, |printer| printer.value(name, id))
    }

    /// An item as its own signature has it.
    fn item(&mut self, home: ModuleId, print: impl FnOnce(&mut Printer<'a>)) -> String {
        let env = self.0.env;
        env.ancestors(home).for_each(|module| self.0.paths.enter(module));
        let text = self.line(print);
        env.ancestors(home).for_each(|_| self.0.paths.leave());
        text
    }

    pub fn plain(&mut self, ty: Ty) -> String {
        self.line(|printer| {
            printer.mark(&[ty]);
            printer.ty(ty);
        })
    }

    fn line(&mut self, print: impl FnOnce(&mut Printer<'a>)) -> String {
        let (printer, mut out) = (&mut self.0, String::new());
        print(printer);
        printer.layout.flush(&mut out, true);
        match out.char_indices().nth(Self::LONGEST) {
            Some((end, _)) => format!("{} …", &out[..end]),
            None => out,
        }
    }
}

fn quoted(text: String) -> String {
    if text.contains('`') { format!("\"{text}\"") } else { format!("`{text}`") }
}
