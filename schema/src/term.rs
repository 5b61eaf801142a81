//! Terms and patterns, locally nameless and without type annotations.
//!
//! `Bound(0)` is the innermost variable. Of the variables that one binder introduces
//! together, the last is the innermost.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{DeclarationId, ExceptionId, FormId, Label, List, Literal, Name};
use crate::{Functor, LetModule, Parameter, PatternId, Structure, TermAtom, TermId};

/// A term. Its parts are earlier rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Term {
    /// A variable bound within the item, by its de Bruijn index.
    Bound(u32),
    /// An assumption, or a variable of an earlier item.
    Free(TermAtom),
    /// A constant.
    Literal(Literal),
    /// `λx. body`
    Abs {
        /// `x`
        name: Name,
        /// In the scope of `x`.
        body: TermId,
    },
    /// `function argument`
    App(TermId, TermId),
    /// `let x = bound in body`
    Let {
        /// `x`
        name: Name,
        /// What `x` stands for.
        bound: TermId,
        /// In the scope of `x`.
        body: TermId,
    },
    /// `rec f. e`, or for several bindings the tuple of their values. `let rec f = e in b`
    /// is `let f = rec f. e in b`, and `let rec f = … and g = …` matches the tuple.
    Rec(Vec<Recursive>),
    /// `match scrutinee with cases`, which is also `let pattern = scrutinee in …`.
    Match {
        /// It is generalised like the bound term of a `let`.
        scrutinee: TermId,
        /// At least one.
        cases: Box<[Case]>,
    },
    /// `function cases`, which is also `fun pattern -> …`.
    Function(Box<[Case]>),
    /// `try body with cases`
    Try {
        /// What may raise.
        body: TermId,
        /// At least one.
        cases: Box<[Case]>,
    },
    /// A primitive form, with its operands.
    Form(FormId, List<TermId>),
    /// `object (self) methods end`
    Object(Box<Object>),
    /// `object#label`
    Send(TermId, Label),
    /// `(term :> _)`
    Coerce(TermId),
    /// `ref`, `(:=)` or `(!)`, in the calculus `hmx`.
    Primitive(crate::hmx::Primitive),
    /// `struct … end`
    Structure(Box<Structure>),
    /// `module.label`
    Component(TermId, Label),
    /// `(module : S)`, which hides types. It also packs a first-class module.
    Seal(TermId),
    /// `functor (X) -> body`. It is applied by `App`.
    Functor(Box<Functor>),
    /// `let module X = bound in body`, which also unpacks a first-class module.
    LetModule(Box<LetModule>),
}

/// One binding of a `rec`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Recursive {
    /// Its name.
    pub name: Name,
    /// Whether it may have a scheme within its group, because the source annotates one there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub polymorphic: bool,
    /// In the scope of all the bindings.
    pub body: TermId,
}

/// `pattern when guard -> body`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// A name for each variable of the pattern.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<Name>,
    /// What it matches.
    pub pattern: PatternId,
    /// In the scope of the pattern's variables.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guard: Option<TermId>,
    /// In the scope of the pattern's variables.
    pub body: TermId,
}

/// An immediate object.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Object {
    /// The name of self, which is bound even where the source does not name it.
    pub name: Name,
    /// With distinct labels. A body is in the scope of self, and is evaluated at each call.
    pub methods: Vec<(Label, TermId)>,
}

/// A pattern. Its parts are earlier rows, and its variables are numbered left to right.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Pattern {
    /// `_`
    Any,
    /// `x`
    Var,
    /// A constant.
    Literal(Literal),
    /// `'a' .. 'z'`
    Range(u8, u8),
    /// A primitive form, with its operands.
    Form(FormId, List<PatternId>),
    /// `pattern as x`. The variable `x` comes after those of the pattern.
    Alias(PatternId),
    /// `left | right`, with the variables of `left`.
    Or {
        /// Tried first.
        left: PatternId,
        /// Tried second.
        right: PatternId,
        /// For each variable of `right`, its number in `left`.
        #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
        order: List<u32>,
    },
}

/// A primitive form: a construct that binds nothing, and whose operands and result are
/// typed by one scheme. The arguments of a step instantiate the variables of that scheme,
/// listed here after the semicolon.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Form {
    /// `(e₁, …, eₙ)` with n ≥ 2; the type of each component. Also a pattern.
    Tuple(u32),
    /// The n-th constructor of a variant; its parameters, then the constructor's kinded
    /// variables. Also a pattern.
    Construct(DeclarationId, u32),
    /// An exception constructor; its kinded variables. Also a pattern.
    Exception(ExceptionId),
    /// A record, with every field in declared order; its parameters, then its kinded
    /// variables. Also a pattern.
    Record(DeclarationId),
    /// `{ r with … }`, for these strictly increasing fields, with `r` first; the variables
    /// of `Record` for the result, then, in order, those parameters of `r` that no kept
    /// field reaches.
    Update(DeclarationId, List<u32>),
    /// `r.field`; as for `Record`.
    Field(DeclarationId, u32),
    /// `r.field <- e`; as for `Record`.
    Assign(DeclarationId, u32),
    /// `[| e₁; …; eₙ |]`; the element type. Also a pattern.
    Array(u32),
    /// `lazy e`; the type of `e`. Also a pattern.
    Lazy,
    /// `raise e`; the result. As a pattern, `exception p`.
    Raise,
    /// `if c then a else b`; the result.
    If,
    /// `if c then a`; none.
    When,
    /// `a && b`; none.
    And,
    /// `a || b`; none.
    Or,
    /// `a; b`; the types of `a` and `b`.
    Sequence,
    /// `while c do e done`; the type of `e`.
    While,
    /// `for i = a to b do e done`, with operands `a`, `b` and `λi. e`; the type of `e`.
    ForUp,
    /// The same with `downto`.
    ForDown,
    /// `assert c`; none.
    Assert,
    /// `assert false`, with no operand; the result.
    AssertFalse,
    /// `let exception E in e`; the result.
    LetException(ExceptionId),
    /// `` `A e ``; the variant, then the type of `e`. Also a pattern.
    Tag(Label),
    /// `` `A ``, in the calculus `ocaml`; the variant. Also a pattern.
    ConstantTag(Label),
    /// An undeclared record with these distinct fields, in the calculus `pure`; the
    /// record, then the type of each field.
    Structure(List<Label>),
    /// `e.a` on an undeclared record; the record, then the type of the field.
    Get(Label),
    /// `fun ~label …`, whose operand is the function without the label; its parameter and result.
    Labelled(Parameter),
    /// A call that passes some of a function's first parameters, and leaves the others for later.
    /// The operands are the function and what is given; each parameter's type, then the rest.
    Call(List<Argument>),
    /// The body of a refutation case, which is a match failure; the result.
    Unreachable,
}

/// What a call does with one parameter of its function.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode,
)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Argument {
    /// The parameter's label, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parameter: Option<Parameter>,
    /// Whether it gets no operand, and is still a parameter of the result.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub later: bool,
}
