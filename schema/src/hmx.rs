//! The section of a certificate for the calculus `hmx`: Pottier's HM(X), where X is
//! structural subtyping, and its ground system B(T).
//!
//! Types, terms and assumptions stay in the certificate's own tables. Row 0 of its
//! `declarations` is `ref`, any other row is a base type, and its `items` are empty.
//!
//! Wherever a constraint is optional, none is `true`.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{ConstraintId, DeclarationId, EntailmentId, Fresh, List, Name};
use crate::{StepId, Table, TermId, TypeAtom, TypeId};

/// The declaration of `ref`: abstract, with one invariant parameter.
pub const REF: DeclarationId = DeclarationId(0);

/// A program's derivations in HM(X) or in B(T).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema), schemars(rename = "HmxSection"))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Section {
    /// What is assumed of the base types. Their order is the reflexive and transitive
    /// closure of these pairs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub order: Vec<Inequality>,
    /// ρ: a type with no variable for each of the atoms 0, 1, …. As a constraint, it is the
    /// list `α₀ ≤ ρ(α₀), ρ(α₀) ≤ α₀, α₁ ≤ ρ(α₁), …`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub solution: Vec<TypeId>,
    /// Constraints.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub constraints: Table<ConstraintId, Constraint>,
    /// The proofs of entailments.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub entailments: Table<EntailmentId, Entailment>,
    /// The steps of the terms' derivations.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub steps: Table<StepId, Step>,
    /// The program.
    pub items: Vec<Item>,
}

/// `τ ≤ τ'`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
pub struct Inequality(pub TypeId, pub TypeId);

/// A constraint. Its parts are earlier rows. Constraints are compared up to the laws
/// `C ∧ true = true ∧ C = C`, `∃ᾱ.true = true` and `∃∅.C = C`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "json-schema", schemars(rename = "HmxConstraint"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Constraint {
    /// A list of inequalities, all of which hold. The empty list is `true`.
    All(Vec<Inequality>),
    /// `C ∧ D`
    And(ConstraintId, ConstraintId),
    /// `∃ᾱ.D` for this many variables. `D` is a list, in which they are `Bound(0)`, ….
    Exists(u32, ConstraintId),
}

/// `∀ᾱ[D].τ`. With no variable and no constraint, it is the type `τ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema), schemars(rename = "HmxScheme"))]
#[serde(deny_unknown_fields)]
pub struct Scheme {
    /// How many variables it binds. In `D` and `τ` they are `Bound(0)`, `Bound(1)`, ….
    #[serde(default, skip_serializing_if = "is_zero")]
    pub variables: u32,
    /// `D`, which is a list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constraint: Option<ConstraintId>,
    /// `τ`
    pub body: TypeId,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}

impl From<TypeId> for Scheme {
    fn from(body: TypeId) -> Self {
        Self { variables: 0, constraint: None, body }
    }
}

/// The constants that work on references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Primitive {
    /// `ref : ∀α. α → α ref`
    Ref,
    /// `(:=) : ∀α. α ref → α → α`
    Assign,
    /// `(!) : ∀α. α ref → α`
    Deref,
}

/// `given ⊩ goal`, by a rule from earlier rows. It depends on no context, so it may be used
/// any number of times, but at least once.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Entailment {
    /// The rule.
    pub rule: Law,
    /// The hypothesis.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub given: Option<ConstraintId>,
    /// What follows from it.
    pub goal: Goal,
    /// Entailments from the same hypothesis, unless the rule says otherwise.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<EntailmentId>,
}

/// The right-hand side of an entailment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Goal {
    /// `τ ≤ τ'`
    Subtype(TypeId, TypeId),
    /// A constraint.
    Holds(Option<ConstraintId>),
}

/// A rule of entailment.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Law {
    /// `C ⊩ C`
    Same,
    /// `C ∧ D` entails what `C` does, or what `D` does. The premise has that hypothesis.
    Conjunct,
    /// `C ∧ D`, from `C` and `D`.
    Both,
    /// A list, from each of its inequalities.
    Each,
    /// `∃ᾱ.D`, from `D` at these types.
    Witness(List<TypeId>),
    /// A list entails its n-th inequality, from 0.
    Hypothesis(u32),
    /// The n-th pair of `order`, from 0.
    Order(u32),
    /// `τ ≤ τ`
    Reflexivity,
    /// `a ≤ c`, from `a ≤ b` and `b ≤ c`.
    Transitivity,
    /// `a → b ≤ a' → b'`, from `a' ≤ a` and `b ≤ b'`.
    Arrow,
    /// `a ref ≤ a' ref`, from `a ≤ a'` and `a' ≤ a`.
    Ref,
    /// The n-th premise of `Arrow` or `Ref`, from its conclusion.
    Inversion(u32),
}

/// `constraint, Γ ⊢ term : scheme`, by a rule from premises. Each step is used exactly once,
/// by a later step or by an item. In B(T) there is no constraint, and the scheme is a type
/// with no variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema), schemars(rename = "HmxStep"))]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The rule, with all that it needs beyond the premises.
    pub rule: Rule,
    /// `C`
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constraint: Option<ConstraintId>,
    /// The term.
    pub term: TermId,
    /// Its scheme.
    #[serde(rename = "type")]
    pub scheme: Scheme,
    /// In source order.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<StepId>,
}

/// A typing rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema), schemars(rename = "HmxRule"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// A literal has its type. In HM(X), a primitive has its scheme.
    Const,
    /// Abstraction.
    Abs,
    /// Application.
    App,
    /// `let`. The premises are the bound term, in B(T) once for each instance, then the body.
    Let,
    /// Subsumption, with the proof that the premise's type is below the conclusion's.
    Sub(EntailmentId),
    /// HM(X) only: a variable has its scheme `∀ᾱ[D].τ`, with the proof of `C ⊩ ∃ᾱ.D`. It
    /// needs none if `D` is `true`.
    Var(Option<EntailmentId>),
    /// HM(X) only: with the proof that the conclusion's constraint entails the premise's.
    Weaken(EntailmentId),
    /// HM(X) only: from `C ∧ D` and `τ`, opened at fresh atoms, to `C ∧ ∃ᾱ.D` and `∀ᾱ[D].τ`.
    ForallIntro {
        /// `C`
        #[serde(default, skip_serializing_if = "Option::is_none")]
        outer: Option<ConstraintId>,
        /// `ᾱ`
        fresh: Fresh<TypeAtom>,
    },
    /// HM(X) only: from `C` and `∀ᾱ[D].τ` to `C ∧ D` and `τ`, opened at these types.
    ForallElim(List<TypeId>),
    /// HM(X) only: from `D`, opened at fresh atoms, to `∃ᾱ.D`.
    ExistsIntro(Fresh<TypeAtom>),
    /// B(T) only: a variable that the program binds has the n-th of its types, from 0.
    Member(u32),
    /// B(T) only: an assumption or a primitive has its scheme's instance at these types.
    Instance(List<TypeId>),
}

/// A top-level definition or expression.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema), schemars(rename = "HmxItem"))]
#[serde(deny_unknown_fields)]
pub struct Item {
    /// The variable that it defines for the later items, if it defines one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<Name>,
    /// Its term.
    pub term: TermId,
    /// Its derivation; in B(T), one for each instance. What they conclude is the claim.
    pub roots: List<StepId>,
    /// The proof that `solution` entails the root's constraint. `true` needs none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub satisfied: Option<EntailmentId>,
}
