//! Type expressions, and the declarations of types and of constructors.

use super::{Label, Name, Path, TypeExprId};
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Debug)]
pub(crate) enum TypeExpr {
    /// `_`
    Any,
    /// `'a`. In `'_a` the symbol is `_a`: OCaml refuses such names, and `--assume` keeps them free.
    Var(Symbol),
    /// In `?l:t -> u` the domain is `t` as written, without its `option`.
    Arrow(Label, TypeExprId, TypeExprId),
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
    /// `(module S with type t = a and type M.u = b)`, with the equations as written.
    Package(Path, Box<[(Path, TypeExprId)]>),
}

#[derive(Clone, Debug)]
pub(crate) enum RowField {
    /// `` `A `` is constant with no arguments, `` `A of s & t `` has two, `` `A of & t `` is both.
    Tag {
        name: Name,
        constant: bool,
        arguments: Box<[TypeExprId]>,
    },
    Inherit(TypeExprId),
}

#[derive(Clone, Debug)]
pub(crate) enum RowBound {
    /// `[ … ]`
    Exact,
    /// `[> … ]`
    AtLeast,
    /// `[< … > present ]`
    AtMost { present: Box<[Name]> },
}

#[derive(Clone, Debug)]
pub(crate) enum ObjectField {
    Method(Name, TypeExprId),
    Inherit(TypeExprId),
}

/// `type params name = manifest = private definition constraint a = b`
#[derive(Debug)]
pub(crate) struct TypeDecl {
    pub name: Name,
    pub params: Box<[TypeParam]>,
    /// The type that this one abbreviates or re-exports.
    pub manifest: Option<TypeExprId>,
    /// With an open variant or object as the manifest, this makes a private row.
    pub private: bool,
    pub definition: Definition,
    pub constraints: Box<[TypeConstraint]>,
    /// Those among `boxed`, `unboxed`, `immediate` and `immediate64`.
    pub attributes: Box<[Attribute]>,
    pub span: Span,
}

/// `constraint left = right`
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeConstraint {
    pub left: TypeExprId,
    pub right: TypeExprId,
    pub span: Span,
}

/// The attributes that are part of a signature. A list of them is as written, repeats included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    Boxed,
    Unboxed,
    Immediate,
    Immediate64,
    Noalloc,
    Untagged,
}

impl Attribute {
    /// How it is written, without `ocaml.`
    pub fn name(self) -> &'static str {
        match self {
            Self::Boxed => "boxed",
            Self::Unboxed => "unboxed",
            Self::Immediate => "immediate",
            Self::Immediate64 => "immediate64",
            Self::Noalloc => "noalloc",
            Self::Untagged => "untagged",
        }
    }
}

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
    /// Empty for `type t = |`.
    Variant(Box<[ConstructorDecl]>),
    Record(Box<[FieldDecl]>),
    /// `..`
    Extensible,
}

#[derive(Debug)]
pub(crate) struct ConstructorDecl {
    pub name: Name,
    pub arguments: Arguments,
    /// The `t` of `C : a -> t`.
    pub result: Option<TypeExprId>,
    pub span: Span,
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

/// `type params path += private A | B`
#[derive(Debug)]
pub(crate) struct TypeExtension {
    pub path: Path,
    pub params: Box<[TypeParam]>,
    pub private: bool,
    pub constructors: Box<[ExtensionDecl]>,
}

/// An exception, or a constructor of a [`TypeExtension`].
#[derive(Debug)]
pub(crate) enum ExtensionDecl {
    /// `E of t`
    New(ConstructorDecl),
    /// `E = M.F`. Structures only.
    Rebind(Name, Path),
}
