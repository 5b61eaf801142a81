//! Expressions and patterns.

use super::{
    ExprId, ExtensionDecl, Label, ModuleExprId, ModulePathId, Name, Path, PatternId, TypeExprId,
};
use crate::syntax::Symbol;

/// A constant. Integers are within their type's range; `Int` has 63 bits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Int(i64),
    Int32(i32),
    Int64(i64),
    Nativeint(i64),
    Float(f64),
    Char(u8),
    String(Box<[u8]>),
}

#[derive(Debug)]
pub(crate) enum Expr {
    Var(Path),
    Literal(Literal),
    /// `fun p -> e`
    Fun(Parameter, ExprId),
    /// `fun (type a) -> e`
    NewType(Name, ExprId),
    Function(Box<[Case]>),
    /// `rec f x. e`: the name `f`, and the [`Expr::Fun`] in which it is bound.
    Rec(Name, ExprId),
    /// A function and one or more arguments.
    Apply(ExprId, Box<[Argument]>),
    Let {
        recursive: bool,
        bindings: Box<[Binding]>,
        body: ExprId,
    },
    /// `let* p = a and* q = b in e`: the `let*`, then each `and*`, and the body.
    LetOperator(Box<[OperatorBinding]>, ExprId),
    Match(ExprId, Box<[Case]>),
    Try(ExprId, Box<[Case]>),
    Tuple(Box<[ExprId]>),
    /// `C`, `C e`, and also `()`, `true`, `false`, `[]` and `::`. Several arguments are a tuple.
    Construct(Path, Option<ExprId>),
    /// `[a; b]`, never empty. It stands for the `::` and `[]` that are in scope.
    List(Box<[ExprId]>),
    Array(Box<[ExprId]>),
    /// `` `A `` or `` `A e ``
    Tag(Name, Option<ExprId>),
    /// `{ a = e }` or `{ base with a = e }`
    Record {
        base: Option<ExprId>,
        fields: Box<[(Path, ExprId)]>,
    },
    Field(ExprId, Path),
    /// `record.field <- value`
    SetField(ExprId, Path, ExprId),
    If(ExprId, ExprId, Option<ExprId>),
    /// `a; b`, nested to the right.
    Sequence(ExprId, ExprId),
    While(ExprId, ExprId),
    For {
        /// Any pattern parses here; only a variable or `_` is well typed.
        index: PatternId,
        from: ExprId,
        to: ExprId,
        upward: bool,
        body: ExprId,
    },
    Assert(ExprId),
    Lazy(ExprId),
    /// `(e : t)`
    Annotated(ExprId, TypeExprId),
    /// `(e : from :> to)` or `(e :> to)`
    Coerce {
        expr: ExprId,
        from: Option<TypeExprId>,
        to: TypeExprId,
    },
    /// `let open M in e` or `M.(e)`
    Open(ModuleExprId, ExprId),
    /// `let module M = m in e`; no name for `_`.
    LetModule(Option<Name>, ModuleExprId, ExprId),
    /// Never an [`ExtensionDecl::Rebind`].
    LetException(Box<ExtensionDecl>, ExprId),
    /// `(module m)`
    Pack(ModuleExprId),
    /// The `.` of a refutation case, `p -> .`. It is only ever the body of a case with no guard.
    Unreachable,
    /// `object (self) method m = e end`
    Object {
        this: Option<PatternId>,
        methods: Box<[Method]>,
    },
    /// `o#m`
    Send(ExprId, Name),
}

/// `p`, `~l:p`, `?l:p` or `?l:(p = default)`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub label: Label,
    /// Only with an optional label.
    pub default: Option<ExprId>,
    pub pattern: PatternId,
}

/// `e`, `~l:e` or `?l:e`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument {
    pub label: Label,
    pub expr: ExprId,
}

/// `let* p = e` or `and* p = e`
#[derive(Clone, Copy, Debug)]
pub(crate) struct OperatorBinding {
    /// An [`Expr::Var`].
    pub operator: ExprId,
    pub pattern: PatternId,
    /// The patterns up to this one, as pairs that nest to the left.
    pub gathered: PatternId,
    pub expr: ExprId,
}

/// `p = e` in a `let`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub pattern: PatternId,
    pub expr: ExprId,
}

/// `p when guard -> body`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

/// `method name : ty = body`, with its parameters moved into the body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Method {
    pub name: Name,
    /// May be a [`TypeExpr::Poly`].
    pub ty: Option<TypeExprId>,
    pub body: ExprId,
}

#[derive(Debug)]
pub(crate) enum Pattern {
    Any,
    Var(Symbol),
    Literal(Literal),
    /// `'a' .. 'z'`, with the bounds as written.
    Range(u8, u8),
    Tuple(Box<[PatternId]>),
    /// As [`Expr::Construct`].
    Construct(Path, Option<PatternId>),
    /// `C (type a b) p`, which names the constructor's existential types. Any simple pattern
    /// parses as `p`; only `(p : t)` is well typed.
    ConstructNaming(Path, Box<[Name]>, PatternId),
    /// As [`Expr::List`].
    List(Box<[PatternId]>),
    Array(Box<[PatternId]>),
    Tag(Name, Option<PatternId>),
    /// `#t`
    TagsOf(Path),
    /// `{ a = p }`; a final `; _` makes no difference to types.
    Record(Box<[(Path, PatternId)]>),
    /// `p | q`, nested to the left.
    Or(PatternId, PatternId),
    Alias(PatternId, Name),
    /// `(p : t)`. The type is a [`TypeExpr::Poly`] only around the variable of a `let`.
    Annotated(PatternId, TypeExprId),
    Lazy(PatternId),
    /// `exception p`. It parses anywhere; where it may stand is a matter of typing.
    Exception(PatternId),
    /// `M.(p)`
    Open(ModulePathId, PatternId),
    /// `(module M)`; no name for `_`.
    Unpack(Option<Name>),
}
