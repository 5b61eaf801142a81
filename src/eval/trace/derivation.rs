//! A derivation in DM' as a tree that can be cut and pasted.
//!
//! Term variables are indices, and what is substituted for one is closed. Type variables are
//! atoms, with their kinds in one table; a binder's atoms are renamed whenever it is copied.

use std::rc::Rc;

use tycert_schema::{self as schema, Form, Label, Literal, Name, TypeAtom, TypeId};

use crate::eval::runtime::release::release;

pub(super) type Tree = Rc<Node>;

/// The arguments of an instantiation.
pub(super) type Arguments = Vec<TypeId>;

/// `term : ty`
pub(super) struct Node {
    pub term: Term,
    pub ty: TypeId,
}

#[derive(Clone)]
pub(super) enum Term {
    Bound(u32, Arguments),
    /// An assumption or a location, by its place in `World::globals`.
    Global(usize, Arguments),
    Literal(Literal),
    Abs(Name, Tree),
    App(Tree, Tree, Order),
    Let(Name, Claim, Tree),
    Rec(Vec<Member>),
    Match(Claim, Cases),
    Function(Cases),
    Try(Tree, Cases),
    Form(Form, Arguments, Vec<Tree>),
    Object(Name, Vec<(Label, Claim)>),
    Send(Tree, Label, Arguments),
}

/// Which operand of an operator, or which component of a scrutinee, is evaluated first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    FromRight,
    FromLeft,
}

/// A term that is generalised over `variables`. Kind GC binds the `garbage`, just under them.
#[derive(Clone)]
pub(super) struct Claim {
    pub variables: Vec<TypeAtom>,
    pub garbage: Vec<TypeAtom>,
    pub body: Tree,
}

/// A binding of a `rec`, and the instance of it that the conclusion has.
#[derive(Clone)]
pub(super) struct Member {
    pub name: Name,
    pub polymorphic: bool,
    pub claim: Claim,
    pub arguments: Arguments,
}

#[derive(Clone)]
pub(super) struct Cases {
    /// In the scope of the arguments and of the patterns.
    pub variables: Vec<TypeAtom>,
    /// The instance of the matched scheme.
    pub arguments: Arguments,
    pub cases: Vec<Case>,
    pub order: Order,
}

#[derive(Clone)]
pub(super) struct Case {
    pub names: Vec<Name>,
    pub pattern: Rc<Pattern>,
    pub guard: Option<Tree>,
    pub body: Tree,
}

/// A step for a pattern.
pub(super) struct Pattern {
    pub shape: Shape,
    pub ty: TypeId,
    pub parts: Vec<Rc<Pattern>>,
}

#[derive(Clone)]
pub(super) enum Shape {
    Any,
    /// With the atoms that the variable is generalised over.
    Var(Vec<TypeAtom>),
    /// A literal or a range.
    Constant(schema::Pattern),
    Form(Form, Arguments),
    /// A second part is how the first is rebuilt.
    Alias(Vec<TypeAtom>),
    Or(Vec<u32>),
    Same,
}

pub(super) fn node(term: Term, ty: TypeId) -> Tree {
    Rc::new(Node { term, ty })
}

impl Drop for Node {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.term, Term::Literal(Literal::Unit)));
    }
}

impl From<Tree> for Claim {
    fn from(body: Tree) -> Self {
        Self { variables: Vec::new(), garbage: Vec::new(), body }
    }
}

impl Term {
    pub fn claims(&self) -> Vec<&Claim> {
        match self {
            Self::Let(_, claim, _) | Self::Match(claim, _) => vec![claim],
            Self::Rec(members) => members.iter().map(|member| &member.claim).collect(),
            Self::Object(_, methods) => methods.iter().map(|(_, claim)| claim).collect(),
            _ => Vec::new(),
        }
    }

    pub fn cases(&self) -> Option<&Cases> {
        match self {
            Self::Match(_, cases) | Self::Function(cases) | Self::Try(_, cases) => Some(cases),
            _ => None,
        }
    }

    /// Its subterms, in source order.
    pub fn parts(&self) -> Vec<&Tree> {
        let mut parts: Vec<&Tree> = self.claims().into_iter().map(|claim| &claim.body).collect();
        match self {
            Self::Abs(_, part)
            | Self::Let(.., part)
            | Self::Try(part, _)
            | Self::Send(part, ..) => parts.push(part),
            Self::App(function, argument, _) => parts.extend([function, argument]),
            Self::Form(.., operands) => parts.extend(operands),
            _ => {}
        }
        let cases = self.cases().into_iter().flat_map(|cases| &cases.cases);
        parts.extend(cases.flat_map(|case| case.guard.iter().chain([&case.body])));
        parts
    }
}
