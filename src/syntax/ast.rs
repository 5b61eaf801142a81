//! The abstract syntax of one file, in flat arenas: `ast[id]` is a node, `ast.span(id)` its place.
//!
//! Nodes refer to each other by index, so dropping a deep tree does not recurse. Sugar is
//! expanded as OCaml's own parser expands it, since OCaml types the expansion:
//!
//! | source | tree |
//! | --- | --- |
//! | `a + b`, `!r`, `-x` | `(+) a b`, `(!) r`, `(~-) x`; but `-1` is a literal |
//! | `a.(i)`, `s.[i] <- c` | `Array.get a i`, `String.set s i c` |
//! | `a :: b` | the constructor `::` applied to a pair |
//! | `let f x y : t = e` | `let f = fun x -> fun y -> (e : t)` |
//! | `let x : t = e` | `let (x : t) = (e : t)` |
//! | `let x : 'a. t = e` | `let (x : 'a. t) = e` |
//! | `let* p = a and* q = b in e` | `(let*) ((and*) a b) (fun (p, q) -> e)` |
//! | `{ x; y : t = e }` | `{ x = x; y = (e : t) }` |
//! | `λx y. e` | `fun x -> fun y -> e` |
//!
//! Parentheses leave no trace, nor do attributes, but for a [`Representation`].

use std::ops::Index;

use super::Symbol;
use crate::source::Span;

/// The index of a node in one of an [`Ast`]'s arenas.
pub(crate) trait NodeId: Copy {
    type Node;
    fn push(ast: &mut Ast, node: Self::Node, span: Span) -> Self;
    fn span(self, ast: &Ast) -> Span;
}

macro_rules! arenas {
    ($($arena:ident: $id:ident => $node:ty,)*) => {
        /// All the nodes of one file.
        #[derive(Debug, Default)]
        pub(crate) struct Ast {
            $($arena: Vec<($node, Span)>,)*
        }

        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
            pub(crate) struct $id(u32);

            impl NodeId for $id {
                type Node = $node;

                fn push(ast: &mut Ast, node: $node, span: Span) -> Self {
                    ast.$arena.push((node, span));
                    Self(ast.$arena.len() as u32 - 1)
                }

                fn span(self, ast: &Ast) -> Span {
                    ast.$arena[self.0 as usize].1
                }
            }

            impl Index<$id> for Ast {
                type Output = $node;

                fn index(&self, id: $id) -> &$node {
                    &self.$arena[id.0 as usize].0
                }
            }
        )*
    };
}

arenas! {
    exprs: ExprId => Expr,
    patterns: PatternId => Pattern,
    types: TypeExprId => TypeExpr,
    modules: ModuleExprId => ModuleExpr,
    module_paths: ModulePathId => Box<[Name]>,
}

impl Ast {
    /// How many expressions and patterns it has.
    pub fn size(&self) -> (usize, usize) {
        (self.exprs.len(), self.patterns.len())
    }

    pub fn span(&self, id: impl NodeId) -> Span {
        id.span(self)
    }

    /// The modules in front of a path's last name, outermost first.
    pub fn qualifier(&self, path: Path) -> &[Name] {
        path.module.map_or(&[], |module| &self[module])
    }
}

/// A name where it is written. Type variables and tags come without their `'` or `` ` ``.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// A value, constructor, field or type, perhaps qualified: `x`, `M.N.x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub module: Option<ModulePathId>,
    pub symbol: Symbol,
    /// The whole path.
    pub span: Span,
}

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
    Fun(PatternId, ExprId),
    Function(Box<[Case]>),
    /// `rec f x. e`: the name `f`, and the [`Expr::Fun`] in which it is bound.
    Rec(Name, ExprId),
    /// A function and one or more arguments.
    Apply(ExprId, Box<[ExprId]>),
    Let {
        recursive: bool,
        bindings: Box<[Binding]>,
        body: ExprId,
    },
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
    LetException(Box<ExceptionDecl>, ExprId),
    /// `object (self) method m = e end`
    Object {
        this: Option<PatternId>,
        methods: Box<[Method]>,
    },
    /// `o#m`
    Send(ExprId, Name),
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
}

#[derive(Debug)]
pub(crate) enum TypeExpr {
    /// `_`
    Any,
    /// `'a`. In `'_a` the symbol is `_a`: OCaml refuses such names, and `--assume` keeps them free.
    Var(Symbol),
    Arrow(TypeExprId, TypeExprId),
    Tuple(Box<[TypeExprId]>),
    /// `(a, b) t`
    Apply(Path, Box<[TypeExprId]>),
    /// `t as 'a`
    Alias(TypeExprId, Name),
    /// `'a 'b. t`, with at least one variable: on a `let`, a method or a record's field.
    Poly(Box<[Name]>, TypeExprId),
    Variant(Box<[RowField]>, RowBound),
    /// `< m : t; .. >`
    Object {
        fields: Box<[ObjectField]>,
        open: bool,
    },
}

#[derive(Debug)]
pub(crate) enum RowField {
    /// `` `A `` is constant with no arguments, `` `A of s & t `` has two, `` `A of & t `` is both.
    Tag {
        name: Name,
        constant: bool,
        arguments: Box<[TypeExprId]>,
    },
    Inherit(TypeExprId),
}

#[derive(Debug)]
pub(crate) enum RowBound {
    /// `[ … ]`
    Exact,
    /// `[> … ]`
    AtLeast,
    /// `[< … > present ]`
    AtMost { present: Box<[Name]> },
}

#[derive(Debug)]
pub(crate) enum ObjectField {
    Method(Name, TypeExprId),
    Inherit(TypeExprId),
}

/// An item of a structure or of a signature.
#[derive(Debug)]
pub(crate) struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    /// Structures only.
    Let {
        recursive: bool,
        bindings: Box<[Binding]>,
    },
    /// An expression at top level. Structures only.
    Expr(ExprId),
    /// Signatures only.
    Val(Name, TypeExprId),
    /// `external name : ty = "primitive" …`, with one string or more.
    External {
        name: Name,
        ty: TypeExprId,
        primitives: Box<[Box<str>]>,
        representation: Representation,
    },
    /// Recursive unless marked `nonrec`.
    Types {
        recursive: bool,
        decls: Box<[TypeDecl]>,
    },
    Exception(Box<ExceptionDecl>),
    /// `module M = m`, or `module M : sig … end` in a signature; no name for `_`.
    Module(Option<Name>, ModuleExprId),
    Open(ModuleExprId),
    Include(ModuleExprId),
}

#[derive(Debug)]
pub(crate) enum ModuleExpr {
    Path(ModulePathId),
    /// `struct … end`, or `sig … end` in a signature.
    Items(Box<[Item]>),
}

/// `type params name = manifest = private definition`
#[derive(Debug)]
pub(crate) struct TypeDecl {
    pub name: Name,
    pub params: Box<[TypeParam]>,
    /// The type that this one abbreviates or re-exports.
    pub manifest: Option<TypeExprId>,
    pub private: bool,
    pub definition: Definition,
    pub representation: Representation,
    pub span: Span,
}

/// The names of the attributes that are part of a signature, such as `unboxed` and `noalloc`.
/// They do not affect typing, but a signature that lacks them is a different one.
pub(crate) type Representation = Box<[&'static str]>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeParam {
    /// No name for `_`.
    pub name: Option<Symbol>,
    pub variance: Option<VarianceMark>,
    /// Marked with `!`.
    pub injective: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VarianceMark {
    Covariant,
    Contravariant,
}

#[derive(Debug)]
pub(crate) enum Definition {
    /// An abstract type, or with a manifest an abbreviation.
    Abstract,
    Variant(Box<[ConstructorDecl]>),
    Record(Box<[FieldDecl]>),
}

#[derive(Debug)]
pub(crate) struct ConstructorDecl {
    pub name: Name,
    pub arguments: Arguments,
}

#[derive(Debug)]
pub(crate) enum Arguments {
    /// `of a * b` has two, `of (a * b)` one, and a constant constructor none.
    Tuple(Box<[TypeExprId]>),
    /// An inline record.
    Record(Box<[FieldDecl]>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldDecl {
    pub name: Name,
    pub mutable: bool,
    /// May be a [`TypeExpr::Poly`].
    pub ty: TypeExprId,
}

#[derive(Debug)]
pub(crate) enum ExceptionDecl {
    /// `exception E of t`
    New(ConstructorDecl),
    /// `exception E = M.F`
    Rebind(Name, Path),
}
