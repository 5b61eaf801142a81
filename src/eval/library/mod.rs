//! The part of the standard library that is written in OCaml. A module is inferred when a program
//! first needs it, and runs like the program, so every semantics and the traces get it for nothing.
//! It is written without labels, and an optional parameter is a plain option.

use std::sync::OnceLock;

use tycert_schema::{Assumption, Binder, Certificate, Origin, TermAtom};

use super::outcome::Declined;
use super::primitives;
use crate::eval::runtime::value::Value;

pub(super) struct Module {
    pub name: &'static str,
    pub certificate: Certificate,
}

macro_rules! sources {
    ($($name:literal $($file:literal)+,)*) => { [$(($name, concat!($(include_str!($file)),+))),*] };
}

pub(super) const SOURCES: [(&str, &str); 23] = sources! {
    "Stdlib" "stdlib.ml",
    "Array" "array.ml",
    "Bool" "bool.ml",
    "Buffer" "buffer.ml",
    "Bytes" "bytes.ml",
    "Char" "char.ml",
    "Either" "either.ml",
    "Float" "float.ml",
    "Fun" "fun.ml",
    "Hashtbl" "hashtbl.ml",
    "Int" "int.ml",
    "Lazy" "lazy.ml",
    "List" "list.ml",
    "Map" "tree.ml" "map.ml",
    "Option" "option.ml",
    "Printf" "printf.ml",
    "Queue" "queue.ml",
    "Result" "result.ml",
    "Seq" "seq.ml",
    "Set" "tree.ml" "set.ml",
    "Stack" "stack.ml",
    "String" "string.ml",
    "Sys" "sys.ml",
};

/// What the evaluator needs from the inferencer, which is above it.
pub(crate) trait Front: Sync {
    /// The certificate of a module of the library.
    fn certify(&self, name: &str, text: &str) -> Certificate;

    /// Whether a certificate says of the library only what is so.
    fn confirm(&self, certificate: &Certificate) -> Result<(), Declined>;

    /// The line directives of a source text, in order.
    fn directives(&self, text: &str) -> Vec<Directive>;

    /// Whether the calculus `pure` offers nothing of this module.
    fn is_imperative(&self, module: &str) -> bool;
}

/// `# 40 "other.ml"`: the line that starts at `offset` has this number, in this file.
pub(crate) struct Directive {
    pub offset: usize,
    pub line: i64,
    pub file: String,
}

/// The modules, each certified when it is first needed.
pub(crate) struct Library {
    pub(super) front: &'static dyn Front,
    modules: [OnceLock<Module>; SOURCES.len()],
}

/// What an assumption stands for when the program runs.
pub(super) enum Implementation {
    Value(Value),
    Defined(&'static Module, TermAtom),
}

impl Library {
    pub const fn new(front: &'static dyn Front) -> Self {
        Self { front, modules: [const { OnceLock::new() }; SOURCES.len()] }
    }

    pub(super) fn module(&self, name: &str) -> Option<&Module> {
        let index = SOURCES.iter().position(|&(known, _)| known == name)?;
        let (name, text) = SOURCES[index];
        Some(
            self.modules[index]
                .get_or_init(|| Module { name, certificate: self.front.certify(name, text) }),
        )
    }

    pub(super) fn implementation(&'static self, assumption: &Assumption) -> Option<Implementation> {
        match &assumption.origin {
            Origin::Format(text) => Some(Implementation::Value(Value::from(&*text.0))),
            Origin::Prelude => self.named(&unlabelled(&assumption.name)),
            _ => None,
        }
    }

    pub(super) fn named(&'static self, path: &str) -> Option<Implementation> {
        if let Some(primitive) = primitives::find(path) {
            return Some(Implementation::Value(primitive));
        }
        let (module, own) = split(path);
        let module = self.module(module)?;
        let defined =
            (module.certificate.assumptions.len() as u32..).zip(definitions(&module.certificate));
        let (atom, _) = defined.filter(|&(_, (.., name))| name == own).last()?;
        Some(Implementation::Defined(module, TermAtom(atom)))
    }
}

/// Labels are erased, and the modules that add them keep the order of the parameters. So
/// `ListLabels.map` and `StdLabels.List.map` are `List.map`.
pub(super) fn unlabelled(path: &str) -> String {
    let path =
        ["StdLabels.", "MoreLabels."].iter().find_map(|it| path.strip_prefix(it)).unwrap_or(path);
    path.replacen("Labels.", ".", 1)
}

/// Whether a function starts with an optional parameter, which an assumption may leave out.
pub(super) fn starts_with_option(path: &str) -> bool {
    unlabelled(path) == "Hashtbl.create"
}

/// The module and the name of a value of the prelude.
pub(crate) fn split(path: &str) -> (&str, &str) {
    path.split_once('.')
        .filter(|_| path.starts_with(char::is_uppercase))
        .unwrap_or(("Stdlib", path))
}

/// For each variable of an item: that item, its place in it, and its name.
pub(super) fn definitions(certificate: &Certificate) -> impl Iterator<Item = (usize, usize, &str)> {
    certificate.items.iter().enumerate().flat_map(|(index, item)| {
        let names = match &item.binder {
            Binder::Name(name) => std::slice::from_ref(name),
            Binder::Pattern(pattern) => &pattern.names,
            Binder::Module(module) => std::slice::from_ref(&module.binder.name),
            _ => &[],
        };
        names.iter().enumerate().map(move |(n, name)| (index, n, &**name))
    })
}
