//! Types, kinds and schemes, locally nameless.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{DeclarationId, KindId, Label, List, SchemeId, TypeAtom, TypeId};

/// A type. Its parts are earlier rows, so recursive types go through kinds alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Type {
    /// The n-th variable, from 0, of the enclosing scheme or declaration.
    Bound(u32),
    /// A free variable. If K gives it a kind, it stands for a variant, record or object.
    Free(TypeAtom),
    /// `a -> b`
    Arrow(TypeId, TypeId),
    /// `a * b * …`. The empty tuple is the argument of a tag that has none.
    Tuple(List<TypeId>),
    /// A built-in type with no argument.
    Base(Base),
    /// `a array`
    Array(TypeId),
    /// `a lazy_t`
    Lazy(TypeId),
    /// A declared type, with its arguments.
    Declared(DeclarationId, List<TypeId>),
    /// `'u₀ … 'uₙ₋₁. body`: the type of a polymorphic method or field, and never part of a type.
    Poly(u32, TypeId),
    /// The n-th variable, from 0, of the enclosing `Poly`.
    Universal(u32),
    /// `label:a -> b`, or `?label:a -> b`, where `a` is the whole option type.
    Labelled(Parameter, TypeId, TypeId),
}

/// The label of a function's parameter.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode,
)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// Without its `~` or `?`.
    pub label: Label,
    /// Whether it is written with `?`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub optional: bool,
}

impl Type {
    /// The types of which this one is made, left to right.
    #[inline]
    pub fn parts(&self) -> List<TypeId> {
        match self {
            Self::Bound(_) | Self::Free(_) | Self::Base(_) | Self::Universal(_) => List::new(),
            Self::Arrow(from, to) | Self::Labelled(_, from, to) => [*from, *to].into(),
            Self::Array(part) | Self::Lazy(part) | Self::Poly(_, part) => [*part].into(),
            Self::Tuple(parts) | Self::Declared(_, parts) => parts.clone(),
        }
    }

    /// This type with each part replaced, left to right.
    #[inline]
    pub fn map(&self, mut replace: impl FnMut(TypeId) -> TypeId) -> Self {
        let mut ty = self.clone();
        let mut update = |part: &mut TypeId| *part = replace(*part);
        match &mut ty {
            Self::Bound(_) | Self::Free(_) | Self::Base(_) | Self::Universal(_) => {}
            Self::Arrow(from, to) | Self::Labelled(_, from, to) => {
                [from, to].into_iter().for_each(update)
            }
            Self::Array(part) | Self::Lazy(part) | Self::Poly(_, part) => update(part),
            Self::Tuple(parts) | Self::Declared(_, parts) => parts.iter_mut().for_each(update),
        }
        ty
    }
}

/// The built-in types that take no argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is OCaml's type of that name")]
pub enum Base {
    Unit,
    Bool,
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bytes,
    Exn,
}

/// What a kinded variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sort {
    /// A polymorphic variant.
    Variant,
    /// A record with maskable fields, in the calculus `pure`.
    Record,
    /// A record à la Ohori, in the calculus `ocaml`.
    Object,
}

/// Which labels a kinded variable has. Both lists are strictly increasing.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Constraint {
    /// The domain that gives the lists their meaning.
    pub sort: Sort,
    /// The lower bound: tags that may occur, or fields that can be read.
    pub required: Vec<Label>,
    /// The upper bound, or none for all labels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub allowed: Option<Vec<Label>>,
}

/// A kind `(C, R)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Kind {
    /// C.
    pub constraint: Constraint,
    /// R, in any order. Several types for one label are a conjunction.
    pub relation: Vec<(Label, TypeId)>,
}

/// The kinds `κ̄` of a row of bound variables; none is `•`, the kind of any type.
/// In these kinds, the row's variables are `Bound(0)`, `Bound(1)`, ….
pub type Quantifiers = Vec<Option<KindId>>;

/// A scheme `κ̄ ▷ τ` with at least one quantifier.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Scheme {
    /// `κ̄`
    pub kinds: Quantifiers,
    /// `τ`
    pub body: TypeId,
}

/// A scheme, or a type as the scheme that quantifies nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a type's number, or {{\"scheme\": number}}"
)]
pub enum Polytype {
    /// A type.
    Type(TypeId),
    /// A scheme.
    Scheme {
        /// Its row.
        scheme: SchemeId,
    },
}

impl From<TypeId> for Polytype {
    fn from(ty: TypeId) -> Self {
        Self::Type(ty)
    }
}

impl From<SchemeId> for Polytype {
    fn from(scheme: SchemeId) -> Self {
        Self::Scheme { scheme }
    }
}
