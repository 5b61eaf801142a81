//! The certificate: a header, flat tables, and the items that the tables justify.

use bincode::de::Decoder;
use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::*;

/// The rules in which a derivation is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum System {
    /// Damas and Milner's declarative system: TAUT, and INST and GEN anywhere.
    Dm,
    /// The syntax-directed system: variables instantiate, and `let` generalises.
    DmPrime,
    /// Pottier's HM(X), with constraints. For the calculus `hmx` alone.
    Hmx,
    /// Pottier's B(T), with no type variable. For the calculus `hmx` alone.
    Ground,
}

/// The language in which a program is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Calculus {
    /// With state, objects and coercions, under the relaxed value restriction.
    Ocaml,
    /// The papers' own: no state, undeclared records, and every `let` generalises.
    Pure,
    /// Functions, `let` and references, with subtyping, under the strict value restriction.
    Hmx,
}

/// A program, its types, and their derivations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "json-schema", schemars(deny_unknown_fields))]
#[cfg_attr(feature = "json-schema", schemars(transform = crate::encoding::with_header))]
#[non_exhaustive]
pub struct Certificate {
    /// The rules.
    pub system: System,
    /// The language.
    pub calculus: Calculus,
    /// The distinct names of tags, methods and undeclared fields.
    pub labels: Table<Label, Name>,
    /// Type constructors.
    pub declarations: Table<DeclarationId, Declaration>,
    /// Exceptions.
    pub exceptions: Table<ExceptionId, Exception>,
    /// The initial Γ.
    pub assumptions: Table<TermAtom, Assumption>,
    /// The initial K, by strictly increasing atom: the kinds of the weak and assumed
    /// variables that have one. These kinds have no bound variables.
    pub kinding: Vec<(TypeAtom, KindId)>,
    /// Types.
    pub types: Table<TypeId, Type>,
    /// Kinds.
    pub kinds: Table<KindId, Kind>,
    /// Schemes.
    pub schemes: Table<SchemeId, Scheme>,
    /// The primitive forms that terms and patterns use.
    pub forms: Table<FormId, Form>,
    /// Patterns.
    pub patterns: Table<PatternId, Pattern>,
    /// Terms.
    pub terms: Table<TermId, Term>,
    /// The steps of the patterns' derivations.
    pub pattern_steps: Table<PatternStepId, PatternStep>,
    /// The steps of the coercions' derivations.
    pub subtyping_steps: Table<SubtypingStepId, SubtypingStep>,
    /// The steps of the terms' derivations.
    pub steps: Table<StepId, Step>,
    /// The program, and what is claimed of it.
    pub items: Vec<Item>,
    /// The derivations and the items, just when the calculus is `hmx`.
    pub hmx: Option<hmx::Section>,
    /// The text that the terms come from, for display.
    pub source: Option<SourceText>,
    /// The binders of type names.
    pub scopes: Table<ScopeId, Scope>,
    /// More about some declarations.
    pub details: Vec<Detail>,
    /// More about some exceptions.
    pub extensions: Vec<Extension>,
    /// What functors are applied to, and what sealings hide.
    pub realisations: Table<RealisationId, Realisation>,
    /// The steps of the casts' derivations.
    pub equation_steps: Table<EquationStepId, EquationStep>,
    /// What other units may link to.
    pub unit: Option<Unit>,
}

impl Certificate {
    /// The newest version of the format. A certificate is written in its own [`version`](Self::version).
    pub const VERSION: u32 = 2;

    /// The certificate of the empty program.
    pub fn new(system: System, calculus: Calculus) -> Self {
        Self {
            system,
            calculus,
            labels: Table::default(),
            declarations: Table::default(),
            exceptions: Table::default(),
            assumptions: Table::default(),
            kinding: Vec::new(),
            types: Table::default(),
            kinds: Table::default(),
            schemes: Table::default(),
            forms: Table::default(),
            patterns: Table::default(),
            terms: Table::default(),
            pattern_steps: Table::default(),
            subtyping_steps: Table::default(),
            steps: Table::default(),
            items: Vec::new(),
            hmx: None,
            source: None,
            scopes: Table::default(),
            details: Vec::new(),
            extensions: Vec::new(),
            realisations: Table::default(),
            equation_steps: Table::default(),
            unit: None,
        }
    }
}

/// A top-level definition or expression.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Item {
    /// The variables that it defines for the later items.
    pub binder: Binder,
    /// Its term.
    pub term: TermId,
    /// The scheme of the term.
    pub claim: Claim,
    /// The derivation.
    pub root: StepId,
}

/// The left-hand side of an item.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Binder {
    /// An expression, or `let _ = …`.
    Nothing,
    /// `let x = …`
    Name(Name),
    /// `let pattern = …`
    Pattern(Box<Destructuring>),
    /// `module X = …`
    Module(Box<ModuleItem>),
}

/// The pattern of an item, typed as the one case of a `match`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Destructuring {
    /// A name for each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<Name>,
    /// The pattern.
    pub pattern: PatternId,
    /// Type variables in the scope of the pattern alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kinding: Option<Kinding>,
    /// The instance of the item's scheme at which the pattern is typed.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub arguments: List<TypeId>,
    /// The derivation for the pattern.
    pub root: PatternStepId,
    /// The scheme of each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Polytype>,
}

/// Source text, and where the terms and patterns stand in it. The kernel never reads it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SourceText {
    /// The file's name, without its folder.
    pub name: Name,
    /// Its text.
    pub text: String,
    /// The span of each row of `terms`.
    pub terms: Vec<Span>,
    /// The span of each row of `patterns`.
    pub patterns: Vec<Span>,
}

/// The offset and the length of a piece of source text, in UTF-8 bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Encode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
pub struct Span(pub u32, pub u32);

impl<C> Decode<C> for Span {
    #[inline(always)]
    fn decode<D: Decoder<Context = C>>(from: &mut D) -> Result<Self, bincode::error::DecodeError> {
        Ok(Self(decode_number(from)?, decode_number(from)?))
    }
}

bincode::impl_borrow_decode!(Span);
