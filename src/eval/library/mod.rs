//! The part of the standard library that is written in OCaml. A module is inferred when a program
//! first needs it, and runs like the program, so every semantics and the traces get it for nothing.

use std::sync::OnceLock;

use tycert_schema::{Assumption, Binder, Certificate, Origin, TermAtom};

use super::primitives;
use super::value::Value;
use crate::{Options, Source};

pub(super) struct Module {
    pub name: &'static str,
    pub certificate: Certificate,
}

macro_rules! sources {
    ($($name:literal $file:literal,)*) => { [$(($name, include_str!($file))),*] };
}

pub(super) const SOURCES: [(&str, &str); 18] = sources! {
    "Stdlib" "stdlib.ml",
    "Array" "array.ml",
    "Bool" "bool.ml",
    "Buffer" "buffer.ml",
    "Bytes" "bytes.ml",
    "Char" "char.ml",
    "Float" "float.ml",
    "Fun" "fun.ml",
    "Int" "int.ml",
    "Lazy" "lazy.ml",
    "List" "list.ml",
    "Option" "option.ml",
    "Queue" "queue.ml",
    "Result" "result.ml",
    "Seq" "seq.ml",
    "Stack" "stack.ml",
    "String" "string.ml",
    "Sys" "sys.ml",
};

pub(super) fn module(name: &str) -> Option<&'static Module> {
    static MODULES: [OnceLock<Module>; SOURCES.len()] = [const { OnceLock::new() }; SOURCES.len()];
    let index = SOURCES.iter().position(|&(known, _)| known == name)?;
    let (name, text) = SOURCES[index];
    Some(MODULES[index].get_or_init(|| {
        let inferred = crate::infer(&Source::new(name, text), &Options::default());
        Module {
            name,
            certificate: inferred.expect("a test infers each module").into_certificate(),
        }
    }))
}

/// What an assumption stands for when the program runs.
pub(super) enum Implementation {
    Value(Value),
    Defined(&'static Module, TermAtom),
}

impl Implementation {
    pub fn of(assumption: &Assumption) -> Option<Self> {
        match &assumption.origin {
            Origin::Format(text) => Some(Self::Value(Value::from(&*text.0))),
            Origin::Prelude => Self::named(&assumption.name),
            _ => None,
        }
    }

    fn named(path: &str) -> Option<Self> {
        if let Some(primitive) = primitives::find(path) {
            return Some(Self::Value(primitive));
        }
        let (module, own) = split(path);
        let module = self::module(module)?;
        let defined =
            (module.certificate.assumptions.len() as u32..).zip(definitions(&module.certificate));
        let (atom, _) = defined.filter(|&(_, (.., name))| name == own).last()?;
        Some(Self::Defined(module, TermAtom(atom)))
    }
}

/// The module and the name of a value of the prelude.
pub(super) fn split(path: &str) -> (&str, &str) {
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
            _ => &[],
        };
        names.iter().enumerate().map(move |(n, name)| (index, n, &**name))
    })
}
