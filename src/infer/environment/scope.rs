//! What names mean: scopes, modules, and the values that they hold.
//!
//! A module is only a namespace. Whatever it defines has a place of its own in the certificate.

use rustc_hash::FxHashMap;
use tycert_schema::Origin;

use crate::infer::types::Scheme;
pub(crate) use crate::infer::types::declarations::ModuleId;
use crate::infer::types::declarations::{ConstructorId, DeclId, Declarations};
use crate::infer::types::layout::Passing;
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Value,
    Type,
    Constructor,
    Field,
    Module,
}

impl Namespace {
    /// What a message calls its names.
    pub fn word(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Type => "type",
            Self::Constructor => "constructor",
            Self::Field => "field",
            Self::Module => "module",
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Value(ValueId),
    Type(DeclId),
    Constructor(ConstructorId),
    /// A field of this record.
    Field(DeclId),
    Module(ModuleId),
}

impl Member {
    pub fn as_value(self) -> Option<ValueId> {
        if let Self::Value(id) = self { Some(id) } else { None }
    }

    pub fn as_constructor(self) -> Option<ConstructorId> {
        if let Self::Constructor(id) = self { Some(id) } else { None }
    }

    pub fn as_field(self) -> Option<DeclId> {
        if let Self::Field(record) = self { Some(record) } else { None }
    }

    pub fn as_module(self) -> Option<ModuleId> {
        if let Self::Module(id) = self { Some(id) } else { None }
    }

    pub fn namespace(self) -> Namespace {
        match self {
            Self::Value(_) => Namespace::Value,
            Self::Type(_) => Namespace::Type,
            Self::Constructor(_) => Namespace::Constructor,
            Self::Field(_) => Namespace::Field,
            Self::Module(_) => Namespace::Module,
        }
    }
}

/// A stack of bindings. Shadowed ones stay within reach, since a known type may choose them.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// Each with the position of the one that it shadows.
    bindings: Vec<(Symbol, Member, Option<u32>)>,
    latest: FxHashMap<(Namespace, Symbol), u32>,
}

impl Scope {
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    pub fn bind(&mut self, name: Symbol, member: Member) {
        let shadowed = self.latest.insert((member.namespace(), name), self.len() as u32);
        self.bindings.push((name, member, shadowed));
    }

    /// Undoes all but the first `len` bindings.
    pub fn truncate(&mut self, len: usize) {
        for (name, member, shadowed) in self.bindings.drain(len..).rev() {
            match shadowed {
                Some(position) => self.latest.insert((member.namespace(), name), position),
                None => self.latest.remove(&(member.namespace(), name)),
            };
        }
    }

    /// The meanings of a name, latest first.
    pub fn get(&self, namespace: Namespace, name: Symbol) -> impl Iterator<Item = Member> + Clone {
        let binding = |position: u32| &self.bindings[position as usize];
        let latest = self.latest.get(&(namespace, name)).copied().map(binding);
        std::iter::successors(latest, move |later| later.2.map(binding)).map(|binding| binding.1)
    }

    /// All but the first `len` bindings, oldest first.
    pub fn since(&self, len: usize) -> impl Iterator<Item = (Symbol, Member)> {
        self.bindings[len..].iter().map(|&(name, member, _)| (name, member))
    }
}

#[derive(Default)]
pub(crate) struct Module {
    /// None for a file whose names are written without a qualifier.
    pub name: Option<Symbol>,
    pub parent: Option<ModuleId>,
    /// Whether it stands in an expression, or in a module that does.
    pub local: bool,
    /// Whether it is part of the standard library.
    pub library: bool,
    pub members: Scope,
    pub signature: Vec<Specification>,
}

/// An item of a signature.
#[derive(Clone, Debug)]
pub(crate) enum Specification {
    Value(Symbol, ValueId),
    /// A group of declarations. Those of an included module are re-exported.
    Types {
        recursive: bool,
        decls: Vec<DeclId>,
        included: bool,
    },
    Exception(Symbol, u32),
    Module(Symbol, ModuleId),
    Alias(Symbol, ModuleId),
}

impl Specification {
    /// The names that it specifies.
    pub fn names(&self, declarations: &Declarations) -> Vec<(Namespace, Symbol)> {
        match *self {
            Self::Value(name, _) => vec![(Namespace::Value, name)],
            Self::Types { ref decls, .. } => {
                decls.iter().map(|&id| (Namespace::Type, declarations[id].name)).collect()
            }
            Self::Exception(name, _) => vec![(Namespace::Constructor, name)],
            Self::Module(name, _) | Self::Alias(name, _) => vec![(Namespace::Module, name)],
        }
    }

    /// What it is in a structure that includes its own.
    pub fn included(self) -> Self {
        match self {
            Self::Types { recursive, decls, .. } => {
                Self::Types { recursive, decls, included: true }
            }
            Self::Module(name, module) => Self::Alias(name, module),
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(pub u32);

pub(crate) struct Value {
    pub name: Symbol,
    pub home: ModuleId,
    pub scheme: Scheme,
    pub place: Place,
    /// Its term, if the value restriction kept a variable out of its scheme.
    pub weakened: Option<Span>,
}

/// Where a certificate binds a variable.
pub(crate) enum Place {
    /// Under this many other binders of its item.
    Local(u32),
    /// In an item.
    Global,
    Assumed(Box<Assumed>),
}

#[derive(Clone)]
pub(crate) struct Assumed {
    pub origin: Origin,
    /// The strings of an `external`.
    pub primitives: Box<[Box<str>]>,
    pub representation: Passing,
}
