//! The module language. A module's name is an `Option<Name>` wherever `_` may stand for it.

use super::{
    Attribute, Binding, ExprId, ExtensionDecl, ModuleExprId, ModulePathId, ModuleTypeId, Name,
    Path, TypeDecl, TypeExprId, TypeExtension,
};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Debug)]
pub(crate) enum ModuleExpr {
    Path(ModulePathId),
    /// `struct … end`
    Structure(Box<[Item]>),
    Functor(FunctorParameter, ModuleExprId),
    /// `F (m)`. `F ()` has an empty structure as its argument, and OCaml does not tell them apart.
    Apply(ModuleExprId, ModuleExprId),
    /// `(m : S)`
    Constraint(ModuleExprId, ModuleTypeId),
    /// `(val e)`
    Unpack(ExprId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum FunctorParameter {
    /// `()`, which makes the functor generative.
    Unit,
    /// `(X : S)`
    Named(Option<Name>, ModuleTypeId),
}

#[derive(Debug)]
pub(crate) enum ModuleType {
    Path(Path),
    /// `sig … end`
    Signature(Box<[Spec]>),
    Functor(FunctorParameter, ModuleTypeId),
    /// `S with c and d`
    With(ModuleTypeId, Box<[With]>),
    /// `module type of m`
    TypeOf(ModuleExprId),
    /// The right of `module M = N` in a signature.
    Alias(ModulePathId),
}

/// One constraint of a `with`.
#[derive(Debug)]
pub(crate) struct With {
    /// The component of the signature: a type, a module or a module type, as `kind` says.
    pub target: Path,
    /// Written with `:=`, which removes the component.
    pub destructive: bool,
    pub kind: WithKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum WithKind {
    /// It is abstract, has a manifest, and bears the last name of the target.
    Type(Box<TypeDecl>),
    Module(ModulePathId),
    ModuleType(ModuleTypeId),
}

/// An item of a structure.
#[derive(Debug)]
pub(crate) struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    Let {
        recursive: bool,
        bindings: Box<[Binding]>,
    },
    /// An expression at top level.
    Expr(ExprId),
    External(Box<External>),
    /// Recursive unless marked `nonrec`.
    Types {
        recursive: bool,
        decls: Box<[TypeDecl]>,
    },
    /// `type t += …`, also where `t` is `exn`.
    Extension(Box<TypeExtension>),
    Exception(Box<ExtensionDecl>),
    /// `module M = m`
    Module(Option<Name>, ModuleExprId),
    /// `module rec M : S = m and …`. Any module parses; only a [`ModuleExpr::Constraint`] is
    /// well typed.
    RecursiveModules(Box<[Recursive<ModuleExprId>]>),
    /// `module type S = T`, or the abstract `module type S`.
    ModuleType(Name, Option<ModuleTypeId>),
    Open(ModuleExprId),
    Include(ModuleExprId),
    /// In a unit that is only imported, an item that is declined for this reason.
    Declined(Diagnostic),
}

/// An item of a signature.
#[derive(Debug)]
pub(crate) struct Spec {
    pub kind: SpecKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum SpecKind {
    Val(Name, TypeExprId),
    External(Box<External>),
    /// Recursive unless marked `nonrec`.
    Types {
        recursive: bool,
        decls: Box<[TypeDecl]>,
    },
    /// `type t := a and u := b`, which is not recursive. Any declaration parses; only an
    /// abbreviation is well typed.
    TypeSubstitutions(Box<[TypeDecl]>),
    Extension(Box<TypeExtension>),
    Exception(Box<ExtensionDecl>),
    /// `module M : S`, or `module M = N` with a [`ModuleType::Alias`].
    Module(Option<Name>, ModuleTypeId),
    /// `module M := N`
    ModuleSubstitution(Name, ModulePathId),
    /// `module rec M : S and …`
    RecursiveModules(Box<[Recursive<ModuleTypeId>]>),
    /// `module type S = T`, or the abstract `module type S`.
    ModuleType(Name, Option<ModuleTypeId>),
    /// `module type S := T`
    ModuleTypeSubstitution(Name, ModuleTypeId),
    Open(ModulePathId),
    Include(ModuleTypeId),
    /// What is not supported, in an interface that is only imported.
    Declined(Diagnostic),
}

/// One member of a `module rec`: a module in a structure, its type in a signature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recursive<Body> {
    pub name: Option<Name>,
    pub body: Body,
    pub span: Span,
}

/// `external name : ty = "primitive" …`
#[derive(Debug)]
pub(crate) struct External {
    pub name: Name,
    pub ty: TypeExprId,
    /// One string or more.
    pub primitives: Box<[Box<str>]>,
    /// Those among `unboxed`, `untagged` and `noalloc`.
    pub attributes: Box<[Attribute]>,
    /// Each part of `ty` that is marked `[@unboxed]` or `[@untagged]`. Only an argument or the
    /// result may be, and only once.
    pub marked: Box<[(TypeExprId, Attribute)]>,
}
