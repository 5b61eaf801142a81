//! Which abbreviation a type is printed under.
//!
//! In OCaml, a node that is unified with an abbreviation becomes it, for all that share the node.
//! So the names depend on what is shared, and we share as OCaml does. What is written, or is
//! generalised by a `let`, is *frozen*: each use has a copy, even of the parts with no variable.
//! A `let` freezes just the nodes that nothing older reaches, which each node's `since` tells.

use super::declarations::DeclId;
use super::{Head, Node, Rank, Scheme, Shape, Ty, Types, Tys};

/// The most nodes with no quantifier that one use copies. The rest stay shared and keep their
/// names, so that `let b = (a, a) let c = (b, b) …` is still linear.
const MAX_COPIED: u32 = 256;

/// Which nodes with no quantifier the present instantiation copies.
#[derive(Clone, Copy, Default)]
pub(super) struct Copying {
    /// How many more.
    left: u32,
    /// Whether those that are not frozen too.
    unfrozen: bool,
}

impl Types {
    /// One node for every place where this type is written. Each place has a copy of its own.
    pub fn common(&mut self, decl: DeclId) -> Ty {
        let ty = self.constant(decl);
        self.nodes[ty.index()].common = true;
        self.freeze(ty)
    }

    /// Keeps a node as it is written.
    pub fn freeze(&mut self, ty: Ty) -> Ty {
        let node = &mut self.nodes[ty.index()];
        (node.frozen, node.since) = (true, Rank::default());
        ty
    }

    /// The same type, in nodes that unification may rename.
    #[inline]
    pub fn thaw(&mut self, ty: Ty) -> Ty {
        let ty = self.find(ty);
        match &self.nodes[ty.index()] {
            // A variable that is bound to a constant gets a node of its own anyway.
            node if !node.frozen || self.is_constant(ty) || self.has_equations() => ty,
            _ => self.occurrence(ty.into()).0,
        }
    }

    /// [`Self::instantiate`], for one use of a variable.
    #[inline]
    pub fn occurrence(&mut self, scheme: Scheme) -> (Ty, Tys) {
        if scheme.quantifiers.is_empty() && !self.nodes[self.resolve(scheme.body).index()].frozen {
            return (scheme.body, Tys::default());
        }
        self.instantiate_copying(scheme, false)
    }

    /// The same, sharing nothing with the scheme but its free variables. That is how OCaml gives a
    /// type to patterns with a constructor, in case it is of a GADT.
    pub fn duplicate(&mut self, scheme: Scheme) -> (Ty, Tys) {
        self.instantiate_copying(scheme, !self.has_equations())
    }

    fn instantiate_copying(&mut self, scheme: Scheme, unfrozen: bool) -> (Ty, Tys) {
        self.copying = Copying { left: MAX_COPIED, unfrozen };
        let arguments = self.open(scheme.quantifiers, &[]);
        let ty = self.copy(scheme.body);
        self.copying = Copying::default();
        (ty, arguments)
    }

    /// What [`Self::copy`] makes of a node that has no quantifier in it.
    #[inline]
    pub(super) fn copy_unquantified(&mut self, ty: Ty) -> Ty {
        let (node, Copying { left, unfrozen }) = (&self.nodes[ty.index()], self.copying);
        match node.shape {
            _ if left == 0 => ty,
            _ if node.walk == self.walk && !node.common => node.image,
            Shape::Compound(head, parts) if (node.frozen || unfrozen) && !node.classed => {
                self.copying.left -= 1;
                if let (Head::Named(_), 1) | (_, 0) = (head, parts.len()) {
                    let image = self.add(node.shape, node.rank);
                    self.remember(ty, image)
                } else {
                    self.copy_compound(ty, head, parts)
                }
            }
            _ => ty,
        }
    }

    fn is_constant(&self, ty: Ty) -> bool {
        matches!(self.nodes[ty.index()].shape, Shape::Compound(_, parts) if parts.is_empty())
    }

    /// The first time after `rank` at which an open level began, or the latest type was declared.
    /// A node's `since` is only compared with those, so it need only be lowered across one.
    pub(super) fn boundary_after(&self, rank: Rank) -> Rank {
        let level = match self.levels.last() {
            Some(&last) if last > rank => {
                self.levels[self.levels.partition_point(|&start| start <= rank)]
            }
            _ => Rank(u32::MAX),
        };
        if self.latest_birth > rank { level.min(self.latest_birth) } else { level }
    }

    /// Whether an abbreviation drops an argument that is no older than `boundary`. OCaml then
    /// expands it rather than make that argument older.
    pub(super) fn drops_since(&self, decl: DeclId, arguments: Tys, boundary: Rank) -> bool {
        let is_young = |&n: &usize| match self.nodes[self.resolve(self[arguments][n]).index()] {
            Node { shape: Shape::Compound(..), since, rank, .. } => since.max(rank) >= boundary,
            Node { rank, .. } => rank >= boundary,
        };
        self.hidden_arguments && self.dropped.get(&decl).is_some_and(|it| it.iter().any(is_young))
    }

    /// Replaces a node by an equal one, where that does no harm.
    pub(super) fn link(&mut self, node: Ty, equal: Ty) -> bool {
        let (own, other) = (&self.nodes[node.index()], &self.nodes[equal.index()]);
        let (since, is_younger) = (own.since, other.since.max(other.rank) > own.since);
        let harmless = !(own.frozen || other.frozen && self.is_constant(equal))
            && self.expand(equal) != node
            && !(self.hidden_arguments && self.hides(equal, node))
            // What reaches the node may be too old for the names in the other.
            && (!is_younger || self.rank(equal).is_generic() || self.age([equal], since).is_ok());
        if harmless {
            self.nodes[node.index()].shape = Shape::Link(equal);
        }
        harmless
    }

    /// Whether a type is written with this node, or with a variable that is younger.
    fn hides(&mut self, ty: Ty, node: Ty) -> bool {
        self.walk += 1;
        let (rank, mut pending) = (self.rank(node), vec![ty]);
        while let Some(ty) = pending.pop() {
            if !self.first_visit(ty) {
                continue;
            }
            match self.nodes[ty.index()].shape {
                Shape::Link(_) | Shape::Compound(..) if ty == node => return true,
                Shape::Link(next) => pending.push(next),
                Shape::Compound(_, parts) => pending.extend(&self[parts]),
                _ if self.rank(ty) > rank => return true,
                _ => {}
            }
        }
        false
    }
}
