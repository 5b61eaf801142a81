//! The abstract syntax of one file, in flat arenas: `ast[id]` is a node, `ast.span(id)` its place.
//!
//! Nodes refer to each other by index, so dropping a deep tree does not recurse. Sugar is
//! expanded as OCaml's own parser expands it, since OCaml types the expansion:
//!
//! | source | tree |
//! | --- | --- |
//! | `a + b`, `!r`, `-x` | `(+) a b`, `(!) r`, `(~-) x`; but `-1` is a literal |
//! | `a.(i)`, `s.[i] <- c` | `Array.get a i`, `String.set s i c` |
//! | `a.{i, j}`, `a.%(i; j)` | `Bigarray.Array2.get a i j`, `(.%(;..)) a [|i; j|]` |
//! | `a :: b` | the constructor `::` applied to a pair |
//! | `let f x y : t = e` | `let f = fun x -> fun y -> (e : t)` |
//! | `let x : t = e` | `let (x : t) = (e : t)` |
//! | `let x : 'a. t = e` | `let (x : 'a. t) = e` |
//! | `let x : type a. t = e` | `let (x : 'a. t['a/a]) = fun (type a) -> (e : t)` |
//! | `f ~x ?y`, `fun ~x ?(y = e) -> …` | `f ~x:x ?y:y`, `fun ~x:x ?y:(y = e) -> …` |
//! | `(module M : S)` | `((module M) : (module S))`, as an expression or a pattern |
//! | `module F (X : S) : T = m` | `module F = functor (X : S) -> (m : T)` |
//! | `F ()`, `S -> T` | `F (struct end)`, `functor (_ : S) -> T` |
//! | `(val e : S)` | `(val (e : (module S)))` |
//! | `{ x; y : t = e }` | `{ x = x; y = (e : t) }` |
//! | `λx y. e` | `fun x -> fun y -> e` |
//!
//! Parentheses leave no trace, nor do attributes, but for those that are an [`Attribute`].

mod expressions;
mod modules;
mod types;

use std::ops::Index;

pub(crate) use expressions::*;
pub(crate) use modules::*;
pub(crate) use types::*;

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
            /// The patterns of the bindings that have an attribute.
            pub attributed: std::collections::BTreeSet<PatternId>,
            /// The first phrase that OCaml 4.13 rejects, and the version that brought it.
            pub newer_syntax: Option<(Span, &'static str)>,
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
    module_types: ModuleTypeId => ModuleType,
    module_paths: ModulePathId => ModulePath,
}

impl Ast {
    /// How many expressions and patterns it has.
    pub fn size(&self) -> (usize, usize) {
        (self.exprs.len(), self.patterns.len())
    }

    /// Every expression, each after its parts.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    pub fn patterns(&self) -> impl Iterator<Item = PatternId> + use<> {
        (0..self.patterns.len() as u32).map(PatternId)
    }

    pub fn modules(&self) -> impl Iterator<Item = ModuleExprId> + use<> {
        (0..self.modules.len() as u32).map(ModuleExprId)
    }

    pub fn span(&self, id: impl NodeId) -> Span {
        id.span(self)
    }
}

/// A name where it is written. Type variables and tags come without their `'` or `` ` ``.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// A value, constructor, field, type or module type, perhaps qualified: `x`, `M.N.x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub module: Option<ModulePathId>,
    pub symbol: Symbol,
    /// The whole path.
    pub span: Span,
}

/// `M`, `M.N` or `F(X).N`. Only the paths of types and module types, and those that a signature
/// opens or substitutes, may apply a functor.
#[derive(Debug)]
pub(crate) struct ModulePath {
    pub root: Name,
    pub steps: Box<[PathStep]>,
}

impl ModulePath {
    /// Its names, outermost first, without those of functors' arguments.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let name =
            |step: &PathStep| if let PathStep::Dot(name) = *step { Some(name) } else { None };
        [self.root].into_iter().chain(self.steps.iter().filter_map(name))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PathStep {
    /// `.N`
    Dot(Name),
    /// `(X)`
    Apply(ModulePathId),
}

/// The label of an arrow, a parameter or an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    None,
    /// `~x`
    Named(Symbol),
    /// `?x`
    Optional(Symbol),
}
