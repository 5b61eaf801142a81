//! The certificate: a header, flat tables, and the items that the tables justify.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::encoding::{Magic, Version};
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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    format: Magic,
    version: Version,
    /// The rules.
    pub system: System,
    /// The language.
    pub calculus: Calculus,
    /// The distinct names of tags, methods and undeclared fields.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub labels: Table<Label, Name>,
    /// Type constructors.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub declarations: Table<DeclarationId, Declaration>,
    /// Exceptions.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub exceptions: Table<ExceptionId, Exception>,
    /// The initial Γ.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub assumptions: Table<TermAtom, Assumption>,
    /// The initial K, by strictly increasing atom: the kinds of the weak and assumed
    /// variables that have one. These kinds have no bound variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kinding: Vec<(TypeAtom, KindId)>,
    /// Types.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub types: Table<TypeId, Type>,
    /// Kinds.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub kinds: Table<KindId, Kind>,
    /// Schemes.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub schemes: Table<SchemeId, Scheme>,
    /// The primitive forms that terms and patterns use.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub forms: Table<FormId, Form>,
    /// Patterns.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub patterns: Table<PatternId, Pattern>,
    /// Terms.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub terms: Table<TermId, Term>,
    /// The steps of the patterns' derivations.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub pattern_steps: Table<PatternStepId, PatternStep>,
    /// The steps of the coercions' derivations.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub subtyping_steps: Table<SubtypingStepId, SubtypingStep>,
    /// The steps of the terms' derivations.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub steps: Table<StepId, Step>,
    /// The program, and what is claimed of it.
    pub items: Vec<Item>,
    /// The derivations and the items, just when the calculus is `hmx`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hmx: Option<hmx::Section>,
    /// The text that the terms come from, for display.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<SourceText>,
    /// The binders of type names.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub scopes: Table<ScopeId, Scope>,
    /// More about some declarations.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub details: Vec<Detail>,
    /// More about some exceptions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub extensions: Vec<Extension>,
    /// What functors are applied to, and what sealings hide.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub realisations: Table<RealisationId, Realisation>,
    /// The steps of the casts' derivations.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    pub equation_steps: Table<EquationStepId, EquationStep>,
    /// What other units may link to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
}

impl Certificate {
    /// The version of the format that this crate writes.
    pub const VERSION: u32 = 1;

    /// The certificate of the empty program.
    pub fn new(system: System, calculus: Calculus) -> Self {
        Self {
            format: Magic::Tycert,
            version: Version,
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

/// The binary encoding has the fields of version 1 in order.
macro_rules! binary {
    ($($field:ident)*) => {
        impl Encode for Certificate {
            fn encode<E: bincode::enc::Encoder>(
                &self,
                encoder: &mut E,
            ) -> Result<(), bincode::error::EncodeError> {
                $(Encode::encode(&self.$field, encoder)?;)*
                Ok(())
            }
        }

        impl<C> Decode<C> for Certificate {
            fn decode<D: bincode::de::Decoder<Context = C>>(
                decoder: &mut D,
            ) -> Result<Self, bincode::error::DecodeError> {
                Ok(Self { $($field: Decode::decode(decoder)?,)* ..Self::new(System::Dm, Calculus::Pure) })
            }
        }
    };
}

binary! {
    format version system calculus labels declarations exceptions assumptions kinding types kinds
    schemes forms patterns terms pattern_steps subtyping_steps steps items hmx source
}

bincode::impl_borrow_decode!(Certificate);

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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
pub struct Span(pub u32, pub u32);
