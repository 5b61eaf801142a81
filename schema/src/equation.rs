//! The evidence for a use of the equations that GADT patterns bring.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{EquationStepId, Label, List, TypeId};

/// `K; E ⊢ left = right`. Each is used exactly once.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct EquationStep {
    /// The rule.
    pub rule: EquationRule,
    /// One side.
    pub left: TypeId,
    /// The other.
    pub right: TypeId,
    /// Earlier rows.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<EquationStepId>,
}

/// A rule for equations between types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum EquationRule {
    /// The sides are the same type.
    Reflexivity,
    /// The n-th equation of the context, from 0 for the outermost.
    Hypothesis(u32),
    /// The premise has the sides the other way round.
    Symmetry,
    /// Two premises, which meet in a third type.
    Transitivity,
    /// Both have one head, and there is a premise for each part.
    Congruence,
    /// These are the n-th parts of the premise's sides, whose one head is injective there.
    Decomposition(u32),
    /// Both are exact, with the same labels. There is a premise for each, by increasing label.
    Labels,
    /// These are the types that the premise's sides have for a label that both require.
    Entry(Label),
    /// The same pair concludes an enclosing `Labels` step, with only `Labels` and `Congruence`
    /// steps between.
    Recursion,
}
