//! The types of functions, whose parameters may have labels.

use super::declarations::DeclId;
use super::{Head, Shape, Ty, Types};
use crate::syntax::ast::Label;

/// `label:from -> to`
#[derive(Clone, Copy)]
pub(crate) struct Arrow {
    pub label: Label,
    pub from: Ty,
    pub to: Ty,
    /// Whether only calls have shown it. Arguments must then come in the order of those calls.
    pub guessed: bool,
}

impl Head {
    pub fn arrow(label: Label) -> Self {
        match label {
            Label::None => Self::Arrow,
            Label::Named(label) => Self::Labelled { label, optional: false },
            Label::Optional(label) => Self::Labelled { label, optional: true },
        }
    }

    /// Whether types with these heads may be equal. To `ocamlc -nolabels`, only `?` counts.
    pub fn is_like(self, other: Self) -> bool {
        let is_required = |head: Self| matches!(head.label(), Some(Label::None | Label::Named(_)));
        self == other || is_required(self) && is_required(other)
    }

    /// Its label, if it is an arrow of any sort.
    #[inline]
    pub fn label(self) -> Option<Label> {
        match self {
            Self::Arrow => Some(Label::None),
            Self::Labelled { label, optional: false } => Some(Label::Named(label)),
            Self::Labelled { label, optional: true } => Some(Label::Optional(label)),
            _ => None,
        }
    }
}

impl Types {
    #[inline]
    pub fn as_arrow(&self, ty: Ty) -> Option<Arrow> {
        let node = &self.nodes[self.expand(ty).index()];
        let Shape::Compound(head, parts) = node.shape else { return None };
        let (label, parts) = (head.label()?, &self[parts]);
        Some(Arrow { label, from: parts[0], to: parts[1], guessed: node.guessed })
    }

    /// The type that a call gives to a function of which nothing is known.
    pub fn guess_arrow(&mut self, label: Label) -> Ty {
        let parts = self.fresh_list(2);
        let ty = self.compound(Head::arrow(label), parts);
        self.nodes[ty.index()].guessed = true;
        ty
    }

    /// Of two arrows that are unified, neither is a guess unless both are.
    #[inline]
    pub(super) fn share_knowledge(&mut self, a: Ty, b: Ty) {
        let guessed = self.nodes[a.index()].guessed && self.nodes[b.index()].guessed;
        (self.nodes[a.index()].guessed, self.nodes[b.index()].guessed) = (guessed, guessed);
    }

    pub fn option(&mut self, ty: Ty) -> Ty {
        self.make(Head::Declared(DeclId::OPTION), &[ty])
    }

    /// A parameter's type, of which nothing is known but what its label says.
    pub fn fresh_parameter(&mut self, label: Label) -> Ty {
        let ty = self.fresh();
        if let Label::Optional(_) = label { self.option(ty) } else { ty }
    }

    /// What an option holds.
    pub fn as_option(&self, ty: Ty) -> Option<Ty> {
        self.parts_under(Head::Declared(DeclId::OPTION), ty).map(|parts| self[parts][0])
    }
}
