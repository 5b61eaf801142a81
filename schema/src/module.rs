//! Modules, as terms of signature and functor types.
//!
//! A type name is a row of `declarations`. A *formal* is a name that a [`Scope`] binds: a
//! functor's parameter, or what a packed module hides. Every other name is a function of the
//! formals of its scope and of those around that, and an [`Instance`] applies it.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::*;

/// A binder of type names. Scopes form a tree, whose root is not a row.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Scope {
    /// An earlier row, or none for the root.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<ScopeId>,
    /// The names that it binds. Each stands in this scope, or in that of an applicative functor
    /// within it, and is then a function of that functor's formals.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub formals: Vec<DeclarationId>,
}

/// What version 2 may add to a declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Detail {
    /// The declaration. Details are listed by strictly increasing declaration.
    pub declaration: DeclarationId,
    /// Where it may be mentioned, or none for anywhere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scope: Option<ScopeId>,
    /// A number above every type atom that it mentions, directly or not.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub atoms: u32,
    /// The name that it applies, if it comes from applying a functor.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instance: Option<Instance>,
    /// The variance of each parameter, in place of the one that its definition gives.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variance: Vec<Variance>,
    /// The strictly increasing parameters in which a name that is no data type is injective.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub injective: Vec<u32>,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}

/// `F(A).t`: the name `of`, with the formals that `at` realises replaced.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode,
)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Instance {
    /// It may be an instance itself.
    pub of: DeclarationId,
    /// A realisation of formals.
    pub at: RealisationId,
}

/// A type function for each of some names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Realisation {
    /// The scope in which the functions stand.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scope: Option<ScopeId>,
    /// The names are distinct. Either all are formals, or none is and the row seals them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<(DeclarationId, TypeFunction)>,
}

/// `λᾱ. τ`, with as many parameters as the name that it realises.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct TypeFunction {
    /// For a name within applicative functors, a scope for each of those, outermost first. Their
    /// formals stand for those of the functors, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub under: Vec<ScopeId>,
    /// The exact kinds of the variants and objects in `τ`, as in a declaration.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kinds: Vec<KindId>,
    /// `τ`
    pub body: TypeId,
}

/// `∃ formals. { values; exceptions }`. Submodules are flattened, under labels such as `M.x`, and
/// a functor is a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Signature {
    /// The scope whose formals it hides, if any. The first of them stand for the declaration's
    /// parameters, as in `(module S with type t = …)`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hides: Option<ScopeId>,
    /// With distinct labels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<(Label, Polytype)>,
    /// With distinct labels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exceptions: Vec<(Label, ExceptionId)>,
}

/// `∀ formals. parameter → result`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct FunctorType {
    /// The scope of the formals.
    pub binds: ScopeId,
    /// The type of the module that it takes.
    pub parameter: TypeId,
    /// The type of the module that it gives. That of a generative functor hides formals.
    pub result: TypeId,
}

/// `struct … end`, once its items are the `let`s around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Structure {
    /// In the order of its signature.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<(Label, TermId)>,
    /// Likewise.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exceptions: Vec<(Label, ExceptionId)>,
}

/// A variable for a module.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ModuleBinder {
    /// Its name.
    pub name: Name,
    /// Within the variable's scope, each of these rows is the module's exception of that label.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exceptions: Vec<(Label, ExceptionId)>,
}

/// `functor (X) -> body`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Functor {
    /// `X`
    pub parameter: ModuleBinder,
    /// In the scope of `X`.
    pub body: TermId,
}

/// `let module X = bound in body`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct LetModule {
    /// `X`
    pub binder: ModuleBinder,
    /// What `X` stands for.
    pub bound: TermId,
    /// In the scope of `X`.
    pub body: TermId,
}

/// New names for the formals that a module's signature hides.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode,
)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Opening {
    /// The scope of the new names, which is entered.
    pub scope: ScopeId,
    /// The signature at those names. It hides nothing.
    #[serde(rename = "type")]
    pub ty: TypeId,
}

/// What LET MODULE needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Binding {
    /// The atom for the variable.
    pub fresh: Fresh<TermAtom>,
    /// Present just when the module's signature hides formals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub opening: Option<Opening>,
}

/// `module X = …`, as an item.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ModuleItem {
    /// `X`
    pub binder: ModuleBinder,
    /// Present just when the module's signature hides formals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub opening: Option<Opening>,
}

/// What a compilation unit offers to others, by path within it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Unit {
    /// The name of its module.
    pub name: Name,
    /// Each with its number of parameters.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<(Name, u32, TypeFunction)>,
    /// A variable of an item, or an assumption, and for a module the label of its component.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<(Name, TermAtom, Option<Label>)>,
    /// Exceptions, and constructors of extensible types.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exceptions: Vec<(Name, ExceptionId)>,
}
