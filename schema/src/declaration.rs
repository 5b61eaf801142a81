//! What a program declares and assumes.
//!
//! A declaration's types have no atoms, unless its [`Detail`](crate::Detail) says so.
//! `Bound(0)` to `Bound(p − 1)` are its `p`
//! parameters. The variants and objects written in it follow as `Bound(p)`, `Bound(p + 1)`,
//! …, one for each of its `kinds`, which must be exact.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::literal::as_text;
use crate::{Bytes, ExceptionId, FunctorType, KindId, List, Name, Polytype, Quantifiers};
use crate::{Signature, TypeId};

/// Where a declaration or an assumption comes from. It is a hint to the kernel, and tells
/// an evaluator which implementation is meant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Origin {
    /// The program itself.
    #[default]
    Program,
    /// The standard library, under its qualified name: `List.map`, but `print_int`.
    Prelude,
    /// An interface or a typing that the user gave.
    Given,
    /// An `external` declaration of this primitive.
    External(Name),
    /// This format string, at its type.
    Format(
        #[serde(with = "as_text")]
        #[cfg_attr(
            feature = "json-schema",
            schemars(with = "String", pattern(crate::literal::patterns::BYTES))
        )]
        Bytes,
    ),
    /// A location of the store, at its type.
    Store,
    /// This other compilation unit, under a name that starts with the unit's.
    Unit(Name),
}

impl Origin {
    fn is_program(&self) -> bool {
        *self == Self::Program
    }
}

/// A variable that the program uses and does not define.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Assumption {
    /// Its name.
    pub name: Name,
    /// Where it comes from.
    #[serde(default, skip_serializing_if = "Origin::is_program")]
    pub origin: Origin,
    /// What is assumed of it.
    #[serde(rename = "type")]
    pub scheme: Polytype,
}

/// A type constructor. Declarations may refer to each other in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Declaration {
    /// Its name, qualified by its module.
    pub name: Name,
    /// Where it comes from.
    #[serde(default, skip_serializing_if = "Origin::is_program")]
    pub origin: Origin,
    /// A name for each parameter, without the quote.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<Name>,
    /// Its values.
    pub definition: Definition,
}

/// The right-hand side of a declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Definition {
    /// None. The variance of each parameter is an assumption.
    Abstract(Vec<Variance>),
    /// `A of … | B of …`
    Variant(Vec<Constructor>),
    /// `{ a : …; b : … }`
    Record {
        /// The kinds of the variants and objects in its fields.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        kinds: Vec<KindId>,
        /// At least one.
        fields: Vec<Field>,
    },
    /// `private τ`
    Private {
        /// The declared variance of each parameter. The kernel adds what `τ` demands.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        variance: Vec<Variance>,
        /// The kinds of the variants and objects in `τ`.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        kinds: Vec<KindId>,
        /// `τ`
        representation: TypeId,
    },
    /// A GADT: `A : … -> … t | B : … -> … t`
    Indexed(Vec<IndexedConstructor>),
    /// `..`. Its constructors are exceptions that have an [`Extension`].
    Extensible,
    /// `private [> … ]` or `private < … ; .. >`: an unknown type that has this kind.
    Row(KindId),
    /// The type of structures.
    Signature(Signature),
    /// The type of functors.
    Functor(FunctorType),
}

/// `name : ∀ kinds. arguments -> result`. Its variables are its own, and not the parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct IndexedConstructor {
    /// Its name.
    pub name: Name,
    /// A kind for each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kinds: Quantifiers,
    /// The type of each argument.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub arguments: List<TypeId>,
    /// The declared type, at the constructor's indices.
    pub result: TypeId,
}

/// Makes a row of `exceptions` an [`IndexedConstructor`] of `exn` or of an extensible type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Extension {
    /// The row, which has no kinds of its own. Extensions are listed by strictly increasing row.
    pub exception: ExceptionId,
    /// A kind for each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kinds: Quantifiers,
    /// The type that it builds.
    pub result: TypeId,
}

/// A declared variance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Variance {
    /// `+'a`
    Covariant,
    /// `-'a`
    Contravariant,
    /// `'a`
    Invariant,
}

/// A constructor of a variant type or of `exn`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Constructor {
    /// Its name.
    pub name: Name,
    /// The kinds of the variants and objects in its arguments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kinds: Vec<KindId>,
    /// The type of each argument.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub arguments: List<TypeId>,
}

/// An exception: a constructor of `exn`, which has no parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Exception {
    /// Where it comes from.
    #[serde(default, skip_serializing_if = "Origin::is_program")]
    pub origin: Origin,
    /// Its name and arguments.
    pub constructor: Constructor,
}

/// A field of a declared record.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Field {
    /// Its name.
    pub name: Name,
    /// Whether it can be assigned.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mutable: bool,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: TypeId,
}
