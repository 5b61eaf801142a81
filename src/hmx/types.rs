//! Types with a variable at each leaf that subtyping can move.
//!
//! The shape of a variable is settled, so simplification only ever replaces it by another
//! leaf. Types are numbered as they are made: a `let` owns the variables made since it began.

use rustc_hash::{FxHashMap, FxHashSet};

use super::order::{BaseId, Interval, Order};
use super::unify::ShapeId;
use super::{Result, Work};
use crate::source::Span;
use crate::stack::deep;

/// The work of making a node, which stays in memory.
const NEW_NODE: usize = 4;

/// A type. The base types come first, in the order of [`BaseId`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ty(u32);

impl From<BaseId> for Ty {
    fn from(base: BaseId) -> Self {
        Self(base.0 as u32)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Base(BaseId),
    Variable(Range),
    Arrow(Ty, Ty),
    Ref(Ty),
}

/// What a variable ranges over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Range {
    /// The base types in the component of this one.
    Component(BaseId),
    /// The types of the shape that this variable will take.
    Shape(ShapeId),
    /// Any type. It is related to no other, and no `let` owns it.
    Free,
}

/// `below ≤ above`, for two leaves, and the term that demands it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub below: Ty,
    pub above: Ty,
    pub origin: Span,
}

/// How a variable occurs in a type.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Self = Self { positive: true, negative: false };
    const BOTH: Self = Self { positive: true, negative: true };

    fn flipped(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
        }
    }
}

pub(super) struct Types<'o> {
    pub order: &'o Order,
    pub work: Work,
    nodes: Vec<Node>,
    /// The leaf that has replaced each variable, or else the type itself.
    links: Vec<Ty>,
    /// The newest variable in each type, as it was made.
    newest: Vec<Ty>,
    interned: FxHashMap<Node, Ty>,
}

impl<'o> Types<'o> {
    pub fn new(order: &'o Order) -> Self {
        Self {
            order,
            work: Work::default(),
            nodes: order.bases().map(Node::Base).collect(),
            links: order.bases().map(Ty::from).collect(),
            newest: order.bases().map(|_| Ty::default()).collect(),
            interned: FxHashMap::default(),
        }
    }

    /// The number of the next type.
    pub fn next(&self) -> Ty {
        Ty(self.nodes.len() as u32)
    }

    /// A new variable, or the one type with this node.
    pub fn make(&mut self, node: Node) -> Result<Ty> {
        let (ty, newest) = (self.next(), |part: Ty| self.newest[part.0 as usize]);
        let newest = match node {
            Node::Base(base) => return Ok(base.into()),
            Node::Variable(_) => ty,
            Node::Arrow(from, to) => newest(from).max(newest(to)),
            Node::Ref(contents) => newest(contents),
        };
        if newest != ty && *self.interned.entry(node).or_insert(ty) != ty {
            return Ok(self.interned[&node]);
        }
        self.nodes.push(node);
        self.links.push(ty);
        self.newest.push(newest);
        self.work.spend(NEW_NODE).map(|()| ty)
    }

    /// The type after the replacements so far, and its node.
    pub fn find(&mut self, mut ty: Ty) -> (Ty, Node) {
        loop {
            let next = self.links[ty.0 as usize];
            if next == ty {
                return (ty, self.nodes[ty.0 as usize]);
            }
            self.links[ty.0 as usize] = self.links[next.0 as usize];
            ty = next;
        }
    }

    pub fn replace(&mut self, variable: Ty, leaf: Ty) {
        self.links[variable.0 as usize] = leaf;
    }

    pub fn as_base(&self, leaf: Ty) -> Option<BaseId> {
        match self.nodes[leaf.0 as usize] {
            Node::Base(base) => Some(base),
            _ => None,
        }
    }

    /// The two sides of the type of a term that is applied.
    pub fn as_arrow(&self, ty: Ty) -> (Ty, Ty) {
        match self.nodes[ty.0 as usize] {
            Node::Arrow(from, to) => (from, to),
            _ => unreachable!("a term that is applied has the shape of a function"),
        }
    }

    /// The base types that a leaf can be, if it can be no other type.
    pub fn interval(&self, leaf: Ty) -> Option<Interval> {
        match self.nodes[leaf.0 as usize] {
            Node::Base(base) => Some(Interval { bottom: base, top: base }),
            Node::Variable(Range::Component(base)) => Some(self.order.component(base)),
            _ => None,
        }
    }

    /// Whether a leaf is a variable of the `let` that began at `first`.
    pub fn is_owned(&self, leaf: Ty, first: Ty) -> bool {
        leaf >= first && self.nodes[leaf.0 as usize] != Node::Variable(Range::Free)
    }

    /// The edges after the replacements so far, without repeats or those that say nothing.
    /// Each that relates two base types must hold.
    pub fn normalise(&mut self, edges: &[Edge]) -> Vec<Edge> {
        let mut seen = FxHashSet::default();
        let mut normal = Vec::new();
        for edge in edges {
            let (below, above) = (self.find(edge.below).0, self.find(edge.above).0);
            let ground = self.as_base(below).and(self.as_base(above)).is_some();
            if below != above && !ground && seen.insert((below, above)) {
                normal.push(Edge { below, above, ..*edge });
            }
        }
        normal
    }

    /// Breaks `below ≤ above`, for two types of one shape, into edges.
    pub fn constrain(&mut self, edge: Edge, edges: &mut Vec<Edge>) -> Result {
        let mut pending = vec![(edge.below, edge.above, Polarity::POSITIVE)];
        let mut seen = FxHashSet::default();
        while let Some((a, b, polarity)) = pending.pop() {
            let ((a, left), (b, right)) = (self.find(a), self.find(b));
            self.work.spend(1)?;
            match (left, right) {
                _ if a == b || !seen.insert((a, b, polarity)) => {}
                (Node::Arrow(from, to), Node::Arrow(from2, to2)) => {
                    pending.extend([(to, to2, polarity), (from, from2, polarity.flipped())]);
                }
                (Node::Ref(a), Node::Ref(b)) => pending.push((a, b, Polarity::BOTH)),
                _ => {
                    edges.extend(polarity.positive.then_some(Edge { below: a, above: b, ..edge }));
                    edges.extend(polarity.negative.then_some(Edge { below: b, above: a, ..edge }));
                }
            }
        }
        Ok(())
    }

    /// The occurrences in a type, left to right, of the variables made from `first` on.
    pub fn variables(&mut self, ty: Ty, first: Ty) -> Result<Vec<(Ty, Polarity)>> {
        let (mut pending, mut found) = (vec![(ty, Polarity::POSITIVE)], Vec::new());
        let mut seen = FxHashSet::default();
        while let Some((ty, polarity)) = pending.pop() {
            self.work.spend(1)?;
            match self.find(ty) {
                (ty, _) if self.newest[ty.0 as usize] < first || !seen.insert((ty, polarity)) => {}
                (_, Node::Base(_)) => {}
                (variable, Node::Variable(_)) => found.push((variable, polarity)),
                (_, Node::Arrow(from, to)) => {
                    pending.extend([(to, polarity), (from, polarity.flipped())])
                }
                (_, Node::Ref(contents)) => pending.push((contents, Polarity::BOTH)),
            }
        }
        Ok(found)
    }

    /// A type with its variables replaced as `images` says. They were made from `first` on.
    pub fn substitute(&mut self, ty: Ty, first: Ty, images: &mut FxHashMap<Ty, Ty>) -> Result<Ty> {
        self.work.spend(1)?;
        let (ty, node) = self.find(ty);
        if let Some(&image) = images.get(&ty) {
            return Ok(image);
        }
        let affected = self.newest[ty.0 as usize] >= first;
        let mut part = |part| deep(|| self.substitute(part, first, images));
        let node = match node {
            Node::Arrow(from, to) if affected => Node::Arrow(part(from)?, part(to)?),
            Node::Ref(contents) if affected => Node::Ref(part(contents)?),
            _ => return Ok(ty),
        };
        let image = self.make(node)?;
        images.insert(ty, image);
        Ok(image)
    }
}
