//! What names mean: scopes, and the values that they hold.

use rustc_hash::FxHashMap;
use tycert_schema::Origin;

use super::modules::ModuleTypeId;
use crate::infer::types::Scheme;
pub(crate) use crate::infer::types::declarations::ModuleId;
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::infer::types::layout::Passing;
use crate::source::Span;
pub(crate) use crate::syntax::Namespace;
use crate::syntax::Symbol;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Value(ValueId),
    Type(DeclId),
    Constructor(ConstructorId),
    /// A field of this record.
    Field(DeclId),
    Module(ModuleId),
    /// Another name for a module.
    Alias(ModuleId),
    ModuleType(ModuleTypeId),
    /// Whatever a declined item defines. It hides the earlier meanings of its name.
    LeftOut(Namespace),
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
        if let Self::Module(id) | Self::Alias(id) = self { Some(id) } else { None }
    }

    pub fn as_type(self) -> Option<DeclId> {
        if let Self::Type(id) = self { Some(id) } else { None }
    }

    pub fn as_module_type(self) -> Option<ModuleTypeId> {
        if let Self::ModuleType(id) = self { Some(id) } else { None }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Self::LeftOut(_))
    }

    pub fn namespace(self) -> Namespace {
        match self {
            Self::Value(_) => Namespace::Value,
            Self::Type(_) => Namespace::Type,
            Self::Constructor(_) => Namespace::Constructor,
            Self::Field(_) => Namespace::Field,
            Self::Module(_) | Self::Alias(_) => Namespace::Module,
            Self::ModuleType(_) => Namespace::ModuleType,
            Self::LeftOut(namespace) => namespace,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(pub u32);

#[derive(Clone)]
pub(crate) struct Value {
    pub name: Symbol,
    pub home: ModuleId,
    pub scheme: Scheme,
    pub place: Place,
    /// Its term, if the value restriction kept a variable out of its scheme.
    pub weakened: Option<Span>,
}

/// Where a certificate binds a variable.
#[derive(Clone)]
pub(crate) enum Place {
    /// Under this many other binders of its item.
    Local(u32),
    /// In an item.
    Global,
    Assumed(Box<Assumed>),
    /// In the module that this variable stands for: the n-th value there, with its label.
    Component(ValueId, u32, Symbol),
    /// Where this other value is.
    Same(ValueId),
    /// Nowhere: it is only in a signature.
    Specified,
}

#[derive(Clone)]
pub(crate) struct Assumed {
    pub origin: Origin,
    /// The strings of an `external`.
    pub primitives: Box<[Box<str>]>,
    pub representation: Passing,
}

impl From<Origin> for Assumed {
    fn from(origin: Origin) -> Self {
        Self { origin, primitives: Box::new([]), representation: Passing::default() }
    }
}

impl Assumed {
    /// The same `external`, as the program's own declaration of it.
    pub fn redeclared(&self) -> Self {
        Self { origin: Origin::External(self.primitives[0].clone()), ..self.clone() }
    }
}
