//! The steps of a typing derivation. A step's context is not stored: the kernel rebuilds
//! it on the way from the root.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{Binding, EquationStepId, RealisationId};
use crate::{Id, List, PatternId, PatternStepId, Polytype, Quantifiers, StepId};
use crate::{SubtypingStepId, TermAtom, TermId, TypeAtom, TypeId};

/// A cofinite quantifier `∀ ā ∉ L`, and the atoms at which its premise is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[cfg_attr(
    feature = "json-schema",
    schemars(rename = "Fresh{A}s", bound = "A: schemars::JsonSchema")
)]
#[serde(deny_unknown_fields, bound(deserialize = "A: Deserialize<'de> + Id"))]
#[bincode(
    decode_bounds = "A: Decode<__Context> + Id",
    borrow_decode_bounds = "A: Decode<__Context> + Id"
)]
pub struct Fresh<A: Id> {
    /// L is the set of atoms below this number.
    pub avoid: u32,
    /// `ā`: strictly increasing, and outside L.
    pub atoms: List<A>,
}

impl<A: Id> Fresh<A> {
    /// The first `count` atoms that are not below `avoid`.
    pub fn above(avoid: u32, count: u32) -> Self {
        Self { avoid, atoms: (avoid..avoid.saturating_add(count)).map(A::new).collect() }
    }
}

/// `K; Γ ⊢ term : type`, by a rule from premises. Each step is used exactly once, by a later
/// step or by an item.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The rule, with all that it needs beyond the premises.
    pub rule: Rule,
    /// The term.
    pub term: TermId,
    /// Its type; in DM, its scheme.
    #[serde(rename = "type")]
    pub ty: Polytype,
    /// A step for each subterm, in source order.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<StepId>,
}

impl Step {
    /// The step that concludes `term : ty` by `rule`.
    pub fn new(
        rule: Rule,
        term: TermId,
        ty: impl Into<Polytype>,
        premises: impl Into<List<StepId>>,
    ) -> Self {
        Self { rule, term, ty: ty.into(), premises: premises.into() }
    }
}

/// A typing rule. A list of types is the arguments of an instantiation.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// DM' only: a variable has an instance of its scheme.
    Var(List<TypeId>),
    /// DM only: a variable has its scheme.
    Taut,
    /// DM only: the premise's scheme, at `arguments`, is the conclusion's opened at `fresh`.
    Inst(Box<Instantiation>),
    /// DM only: the premise has the conclusion's scheme with its first variables opened.
    Gen(Fresh<TypeAtom>),
    /// A literal has its type.
    Const,
    /// Abstraction.
    Abs(Fresh<TermAtom>),
    /// Application.
    App,
    /// `let`
    Let(Box<Let>),
    /// Recursion.
    Rec(Box<Rec>),
    /// `match`. The premises are the scrutinee, then each case's guard, if any, and body.
    Match(Box<Match>),
    /// `function`. The premises are each case's guard, if any, and body.
    Function(Box<Cases>),
    /// `try`. The premises are the body, then each case's guard, if any, and body.
    Try(Box<Cases>),
    /// A primitive form has an instance of its scheme.
    Form(List<TypeId>),
    /// An object. The premises are the methods.
    Object(Box<Methods>),
    /// A call of a method, with the arguments for its `Poly` type if it has one.
    Send(List<TypeId>),
    /// A coercion, with the proof that the premise's type is a subtype of the conclusion's.
    Coerce(SubtypingStepId),
    /// Kind GC: the premise has the same term and type, under more kinds. In DM' it stands
    /// only at a root, or as the premise of an abstraction or of a claim.
    KindGc(Box<Kinding>),
    /// The same term has a `Poly` type, which the premise has opened at these atoms.
    Poly(Fresh<TypeAtom>),
    /// The same term has the premise's `Poly` type, at these arguments.
    Mono(List<TypeId>),
    /// The same term has a type that this step proves equal to the premise's.
    Cast(EquationStepId),
    /// A structure, with a claim for each value.
    Structure(Box<[Claim]>),
    /// The n-th value of the premise's signature has an instance of its scheme.
    Component(u32, List<TypeId>),
    /// The premise's type is the conclusion's, under this realisation.
    Seal(RealisationId),
    /// A functor. The premise is its body.
    Functor(Fresh<TermAtom>),
    /// The application of a functor, whose formals this realises.
    Apply(RealisationId),
    /// `let module`
    LetModule(Box<Binding>),
}

/// The scheme of a bound term, which one premise proves.
///
/// In DM that premise concludes the scheme. In DM' it concludes the scheme's body, opened
/// at `generalise`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// The scheme.
    #[serde(rename = "type")]
    pub scheme: Polytype,
    /// Present just when the system is DM' and the scheme has quantifiers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generalise: Option<Fresh<TypeAtom>>,
}

/// `∀ ᾱ ∉ L. K, ᾱ :: κ̄`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Kinding {
    /// `ᾱ` and L.
    pub fresh: Fresh<TypeAtom>,
    /// `κ̄`
    pub kinds: Quantifiers,
}

/// What INST needs to show `σ ≻ σ'`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Instantiation {
    /// An atom for each quantifier of `σ'`, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fresh: Option<Fresh<TypeAtom>>,
    /// A type for each quantifier of `σ`.
    pub arguments: List<TypeId>,
}

/// What LET needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Let {
    /// The scheme of the bound term.
    pub claim: Claim,
    /// The atom for the variable.
    pub fresh: Fresh<TermAtom>,
}

/// What REC needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Rec {
    /// An atom for each binding.
    pub fresh: Fresh<TermAtom>,
    /// The scheme of each binding: a type, unless the binding is polymorphic.
    pub claims: Vec<Claim>,
    /// The arguments that instantiate those schemes in the conclusion, one after another.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub arguments: List<TypeId>,
}

/// What MATCH needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Match {
    /// The scheme of the scrutinee.
    pub claim: Claim,
    /// The instance of it at which all the patterns are typed. It may mention the atoms of
    /// the cases' `kinding`.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub arguments: List<TypeId>,
    /// The cases.
    pub cases: Cases,
}

/// The typing of the patterns of a list of cases.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Cases {
    /// Type variables in the scope of the patterns alone. The patterns' variables are
    /// generalised over them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kinding: Option<Kinding>,
    /// One for each case.
    pub patterns: Vec<Bindings>,
}

/// The variables of one pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Bindings {
    /// The derivation for the pattern.
    pub root: PatternStepId,
    /// The scheme of each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Polytype>,
    /// An atom for each variable.
    pub fresh: Fresh<TermAtom>,
}

/// What OBJECT needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Methods {
    /// The atom for self.
    pub fresh: Fresh<TermAtom>,
    /// For each method, the atoms at which its `Poly` type is opened, if it has one.
    pub opened: Vec<Option<Fresh<TypeAtom>>>,
}

/// `K ⊢ pattern : type`. Each is used exactly once.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PatternStep {
    /// The rule.
    pub rule: PatternRule,
    /// The pattern.
    pub pattern: PatternId,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: TypeId,
    /// A step for each subpattern.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub premises: List<PatternStepId>,
}

/// A rule for patterns.
///
/// An alias may give its variable the type that its pattern *rebuilds*: `None as n` is any
/// option. The proof is a second derivation for the same pattern, read as an expression,
/// which uses only `Same`, `Form`, `Alias` (with no atoms and one premise) and `Or`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum PatternRule {
    /// A wildcard has any type.
    Any,
    /// A variable has its scheme, opened at these distinct atoms of the cases' `kinding`.
    Var(List<TypeAtom>),
    /// A literal or a range has its type.
    Const,
    /// A primitive form has an instance of its scheme.
    Form(List<TypeId>),
    /// As `Var`. If there is a second premise, the variable has the type that it rebuilds.
    Alias(List<TypeAtom>),
    /// Both sides have the type.
    Or,
    /// Only in a rebuilding: the pattern keeps the type at which it matched.
    Same,
    /// An indexed constructor, at fresh atoms. Its result is then equal to the pattern's type.
    Refine(Fresh<TypeAtom>),
    /// The same pattern matches a type that this step proves equal to the conclusion's.
    Cast(EquationStepId),
    /// The same pattern matches the conclusion's `Poly` type, at these arguments.
    Mono(List<TypeId>),
}
