//! Links a certificate with the implementations of its assumptions.
//!
//! The definitions of the library that a program reaches become items ahead of its own.

pub(super) mod layout;
mod lower;
pub(super) mod order;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_checker::show::names;
use tycert_schema::{
    Binder, Calculus, Certificate, ExceptionId, Id, Name, Origin, Polytype, TermAtom, Type,
};

use super::library::{Implementation, Library, definitions, starts_with_option};
use super::outcome::Declined;
use super::primitives;
use super::runtime::head::{Head, Sort};
use super::runtime::term::{Expr, Term};
use super::runtime::value::Value;
use layout::{Heads, Places};
use lower::Lowering;

#[derive(Default)]
pub(super) struct Program {
    pub items: Vec<Item>,
    /// The binders that sites refer to.
    pub scopes: Vec<Scope>,
    /// Whether a default is bound later than it is written, so that they are out of order.
    pub defers: bool,
}

pub(super) struct Item {
    pub term: Term,
    pub defines: Defines,
    /// Its place among the certificate's items, unless it comes from the library.
    pub index: Option<usize>,
}

/// The globals that the value of an item gives.
#[derive(Clone, Copy)]
pub(super) enum Defines {
    Nothing,
    Itself,
    Components,
}

/// A binder. Those that only a derived form has are nameless.
pub(super) struct Scope {
    pub name: Option<Name>,
    pub outer: Option<u32>,
}

/// The program's certificate, or that of a module of the library.
pub(super) struct Unit<'c> {
    module: Option<&'static str>,
    pub certificate: &'c Certificate,
    pub heads: Heads,
    pub places: Places<'c>,
    /// For each variable of an item, that item and its place in it.
    definitions: Vec<(usize, usize)>,
}

impl<'c> Unit<'c> {
    fn new(
        module: Option<&'static str>,
        certificate: &'c Certificate,
        library: &Library,
    ) -> Rc<Self> {
        let (heads, places) =
            (Heads::new(certificate, module.is_some()), Places::new(certificate, library.front));
        let definitions = definitions(certificate).map(|(item, n, _)| (item, n)).collect();
        Rc::new(Self { module, certificate, heads, places, definitions })
    }

    /// The head of a scheme's body.
    fn shape(&self, scheme: Polytype) -> &Type {
        &self.certificate.types[match scheme {
            Polytype::Type(ty) => ty,
            Polytype::Scheme { scheme } => self.certificate.schemes[scheme].body,
        }]
    }

    pub fn is_program(&self) -> bool {
        self.module.is_none()
    }
}

pub(super) struct Linker<'c> {
    library: &'static Library,
    program: Program,
    modules: FxHashMap<&'static str, Rc<Unit<'c>>>,
    /// The first global of each item that is linked.
    items: FxHashMap<(Option<&'static str>, usize), usize>,
    globals: usize,
    /// The global for each exception that a module item has bound.
    exceptions: FxHashMap<(Option<&'static str>, ExceptionId), usize>,
    assumptions: FxHashMap<(Option<&'static str>, TermAtom), Expr>,
    /// The program's assumptions that it uses.
    used: Vec<TermAtom>,
    /// The sort of row that this evaluator does not know, if it has met one.
    unknown: Option<&'static str>,
    /// What it has met and does not cover.
    declined: Option<&'static str>,
}

/// The program of a checked certificate, if all that it assumes is implemented.
pub(super) fn link(
    certificate: &Certificate,
    library: &'static Library,
) -> Result<Program, Declined> {
    if certificate.calculus == Calculus::Hmx {
        let reason = "an order on base types does not say how a value of one becomes another";
        return Err(Declined(format!("`run` does not apply to the calculus hmx: {reason}")));
    }
    let (program, modules, items, globals, exceptions, assumptions, used, unknown, declined) =
        Default::default();
    let mut linker = Linker {
        library,
        program,
        modules,
        items,
        globals,
        exceptions,
        assumptions,
        used,
        unknown,
        declined,
    };
    let unit = Unit::new(None, certificate, library);
    for index in 0..certificate.items.len() {
        linker.item(&unit, index);
    }
    if let Some(row) = linker.unknown {
        return Err(Declined(format!("the evaluator does not know a {row} of this certificate")));
    }
    if let Some(what) = linker.declined {
        return Err(Declined(format!("`run` does not cover {what}")));
    }
    linker.used.sort();
    let used = linker.used.iter().map(|&atom| &certificate.assumptions[atom]);
    let lacking = used.filter(|assumption| library.implementation(assumption).is_none());
    let lacking: Vec<String> = lacking.map(|it| format!("`{}`", names::assumption(it))).collect();
    if !lacking.is_empty() {
        return Err(Declined(format!("there is no implementation of {}", lacking.join(", "))));
    }
    library.front.confirm(certificate).map(|()| linker.program)
}

impl<'c> Linker<'c> {
    /// Links an item, after those that it needs, and returns its first global.
    fn item(&mut self, unit: &Rc<Unit<'c>>, index: usize) -> usize {
        if let Some(&first) = self.items.get(&(unit.module, index)) {
            return first;
        }
        let item = &unit.certificate.items[index];
        let mut lowering = Lowering::new(self, unit.clone());
        let (term, defines, count) = match &item.binder {
            Binder::Name(_) => (lowering.term(item.term), Defines::Itself, 1),
            Binder::Pattern(binder) => {
                let count = binder.names.len();
                (
                    lowering.destructure(item.term, binder.pattern, count as u32),
                    Defines::Components,
                    count,
                )
            }
            Binder::Module(module) => {
                let term = lowering.module_item(item.term, &module.binder);
                let bound = module.binder.exceptions.iter().map(|&(_, id)| (unit.module, id));
                self.exceptions.extend(bound.zip(self.globals + 1..));
                (term, Defines::Components, 1 + module.binder.exceptions.len())
            }
            _ => (lowering.term(item.term), Defines::Nothing, 0),
        };
        self.program.items.push(Item { term, defines, index: unit.is_program().then_some(index) });
        self.items.insert((unit.module, index), self.globals);
        self.globals += count;
        self.globals - count
    }

    /// What a free variable of a unit stands for.
    pub fn variable(&mut self, unit: &Rc<Unit<'c>>, atom: TermAtom) -> Expr {
        let assumptions = &unit.certificate.assumptions;
        let Some(assumption) = assumptions.get(atom) else {
            let (item, n) = unit.definitions[atom.index() - assumptions.len()];
            return Expr::Global(self.item(unit, item) + n);
        };
        if let Some(known) = self.assumptions.get(&(unit.module, atom)) {
            return known.clone();
        }
        self.used.extend(unit.is_program().then_some(atom));
        let omits_option = starts_with_option(&assumption.name)
            && !matches!(unit.shape(assumption.scheme), Type::Labelled(..));
        let own = match &assumption.origin {
            Origin::External(name) if !unit.is_program() => primitives::find(name),
            _ => None,
        };
        let expr = match own
            .map(Implementation::Value)
            .or_else(|| self.library.implementation(assumption))
        {
            Some(Implementation::Value(value)) => Expr::Value(value),
            Some(Implementation::Defined(module, atom)) => {
                let new = || Unit::new(Some(module.name), &module.certificate, self.library);
                let unit = self.modules.entry(module.name).or_insert_with(new).clone();
                let value = self.variable(&unit, atom);
                if omits_option { Expr::app(value, none()) } else { value }
            }
            // `link` names it.
            None if unit.is_program() => Expr::Value(Value::Unit),
            None => Expr::Value(self.unknown("primitive")),
        };
        self.assumptions.entry((unit.module, atom)).or_insert(expr).clone()
    }

    pub fn exception(&self, unit: &Unit, id: ExceptionId) -> Option<Expr> {
        self.exceptions.get(&(unit.module, id)).copied().map(Expr::Global)
    }

    pub fn scope(&mut self, scope: Scope) -> u32 {
        self.program.scopes.push(scope);
        self.program.scopes.len() as u32 - 1
    }

    /// Notes that the program cannot run, and gives a stand-in for the row at fault.
    pub fn unknown(&mut self, row: &'static str) -> Value {
        self.unknown = Some(row);
        Value::Unit
    }
}

fn none() -> Value {
    Value::block(Head::new(Sort::Constructor, "None").into(), Vec::new())
}
