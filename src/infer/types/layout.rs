//! What OCaml knows of how the values of a type are laid out.

use crate::syntax::ast::Attribute;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub unboxed: bool,
    /// Whether it is a record that holds its floats side by side.
    pub floats: bool,
    pub immediacy: Immediacy,
    /// What an attribute says of that.
    pub marked: Immediacy,
}

impl Layout {
    /// Those that a signature shows.
    pub fn attributes(self) -> impl Iterator<Item = Attribute> {
        let marked = match self.marked {
            Immediacy::Unknown => None,
            Immediacy::On64Bits => Some(Attribute::Immediate64),
            Immediacy::Always => Some(Attribute::Immediate),
        };
        marked.into_iter().chain(self.unboxed.then_some(Attribute::Unboxed))
    }
}

/// Where no value of a type is a pointer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Immediacy {
    #[default]
    Unknown,
    On64Bits,
    Always,
}

/// How much of an argument must be separable: its values all floats, or none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Separability {
    /// Nothing.
    #[default]
    Any,
    /// The argument itself.
    Head,
    /// Each part of it.
    Deep,
}

/// How an `external` is called.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Passing {
    pub noalloc: bool,
    /// `unboxed`, `untagged` or neither, for each argument and then for the result.
    pub marks: Box<[Option<Attribute>]>,
}

impl Passing {
    /// The mark that all its arguments and its result have.
    pub fn common_mark(&self) -> Option<Attribute> {
        (*self.marks.first()?).filter(|&first| self.marks.iter().all(|&mark| mark == Some(first)))
    }
}
