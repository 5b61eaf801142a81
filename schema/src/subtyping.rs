//! The evidence for a coercion.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{EquationStepId, Fresh, Label, List, SubtypingStepId, TypeAtom, TypeId};

/// `K; S ⊢ sub ≤ sup`. Each is used exactly once.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SubtypingStep {
    /// The rule.
    pub rule: SubtypingRule,
    /// The subtype.
    pub sub: TypeId,
    /// The supertype.
    pub sup: TypeId,
    /// Earlier rows.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<SubtypingStepId>,
}

/// A subtyping rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum SubtypingRule {
    /// The types are equal.
    Equal,
    /// Both have one head. There is a premise for each part that is covariant, and a
    /// reversed one for each that is contravariant; invariant parts are equal, and a
    /// parameter that its declaration never uses is free.
    Tconstr,
    /// `sub` is a private type, and the premise starts from its representation. The list
    /// has the variants and objects in the representation, one for each of its `kinds`.
    Private(List<TypeId>),
    /// `sub` is a closed variant. There is a premise for each of these strictly increasing
    /// tags, which include all that `sub` allows, and which `sup` requires.
    Variant(List<Label>),
    /// `sup` is a closed object. There is a premise for each of these strictly increasing
    /// methods, which are those of `sup`, and which `sub` requires.
    Object(List<Label>),
    /// The same pair concludes an enclosing `Variant` or `Object` step.
    Recursion,
    /// Both are `Poly` types. The premise has `sub` at `arguments` and `sup` at `fresh`.
    Poly {
        /// An atom for each variable of `sup`.
        fresh: Fresh<TypeAtom>,
        /// A type for each variable of `sub`.
        arguments: List<TypeId>,
    },
    /// `sub` is a `Poly` type and `sup` is not. The premise has `sub` at these arguments.
    InstPoly(List<TypeId>),
    /// These steps prove `sub` and `sup` equal to those of the premise.
    Rewrite(EquationStepId, EquationStepId),
}
