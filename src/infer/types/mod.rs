//! The graph of types: union-find in one arena.
//!
//! Variants, objects and undeclared records are variables with a [`Kind`], and the graph has no
//! cycle but through a kind. An abbreviation is a name on top of its expansion: it is printed,
//! and everything else looks through it.
//!
//! Levels are kept as times. A variable's [`Rank`] is the age of the oldest thing that can reach
//! it, so a `let` generalises just what is younger than itself. The rank of any other node is at
//! least that of each variable in it, which lets a walk skip the parts that are too old to matter.

mod ambivalence;
mod arena;
mod arrows;
pub(crate) mod declarations;
mod equations;
mod kinds;
pub(crate) mod layout;
mod methods;
mod naming;
mod rows;
mod schemes;
mod subsumption;
mod unify;
mod variance;

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Symbol;
pub(crate) use ambivalence::Following;
pub(crate) use arena::{Arena, Column};
pub(crate) use arrows::Arrow;
use declarations::DeclId;
pub(crate) use equations::Equation;
pub(crate) use kinds::{Entry, Kind, Presence};
pub(crate) use rows::Excess;
pub(crate) use schemes::{Claim, Level, Scheme};
pub(crate) use unify::Clash;
pub(crate) use variance::{Polarity, Reading, UNUSED_AND_INVARIANT};

/// The most nodes. It keeps the graph, and the certificate made from it, within a gigabyte.
const MAX_NODES: usize = 1 << 23;

/// The most nodes and labels that inference visits. It stands for a few seconds.
const MAX_WORK: usize = 1 << 29;

/// A node of the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(u32);

impl Ty {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of types, stored in the graph.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tys {
    start: u32,
    len: u32,
}

impl Tys {
    pub fn len(self) -> usize {
        self.len as usize
    }

    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The list without its last member.
    pub fn init(self) -> Self {
        Self { len: self.len - 1, ..self }
    }
}

/// A time, or for what a `let` has generalised, a mark above all times and the time of that `let`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u32);

impl Rank {
    const GENERIC: u32 = 1 << 31;

    /// Older than any `let`: the rank of a variable that an assumption leaves free.
    pub const FREE: Self = Self(1);

    pub fn is_generic(self) -> bool {
        self.0 >= Self::GENERIC
    }
}

/// What a compound type is made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Arrow,
    /// An arrow with a label. The parameter of an optional one is the whole option type.
    Labelled {
        label: Symbol,
        optional: bool,
    },
    /// With no part, the argument of a tag that has none.
    Tuple,
    Declared(DeclId),
    /// An abbreviation. The parts are its arguments, then its expansion.
    Named(DeclId),
    /// The type of a method with this many [`Shape::Universal`] variables.
    Poly(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A variable, with the name that an annotation gave it.
    Var(Option<Symbol>),
    /// A variable with a kind.
    Kinded(KindId),
    Compound(Head, Tys),
    /// The n-th variable of the enclosing [`Head::Poly`], and its name.
    Universal(u32, Symbol),
    Link(Ty),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct KindId(u32);

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    rank: Rank,
    /// When it was made, or the rank of the oldest variable that has reached it. See [`naming`].
    since: Rank,
    /// The last walk that met this node, and what that walk made of it.
    walk: u32,
    image: Ty,
    /// Whether it is written in an annotation or shared by the uses of a `let`. Unification
    /// then never renames it after an abbreviation.
    frozen: bool,
    /// Whether it is the one node that serves for every `int`, or the like.
    common: bool,
    /// Whether it is an arrow that only calls have shown, so that its label does not commute.
    guessed: bool,
    /// Whether [`ambivalence`] has a class for it.
    classed: bool,
}

#[derive(Default)]
pub(crate) struct Types {
    nodes: Arena<Node>,
    lists: Arena<Ty>,
    kinds: Arena<Kind>,
    /// The kinded variables that no quantifier binds yet, oldest first.
    unbound: Vec<Ty>,
    /// When each declaration was made. No older variable may stand for its type.
    births: Arena<Rank>,
    latest_birth: Rank,
    /// For each abbreviation that hides some arguments, those that it drops.
    dropped: FxHashMap<DeclId, Vec<usize>>,
    /// The variables that the value restriction has weakened, oldest first.
    weakened: Vec<Ty>,
    /// When each open [`Level`] began, oldest first.
    levels: Vec<Rank>,
    copying: naming::Copying,
    /// Pairs that are unified and could not be linked.
    unified: FxHashSet<(Ty, Ty)>,
    /// Whether some abbreviation has an argument that its expansion hides, by dropping it or by
    /// putting it in a kind. A type may then be equal to one that is written with it.
    hidden_arguments: bool,
    /// The manifest of each private row.
    rows: FxHashMap<DeclId, declarations::Contents>,
    /// The pairs of tags that have one hash, and so cannot be in one type.
    pub collisions: Vec<(Symbol, Symbol)>,
    /// Whether something was generalised on the strength of a variance that must be promised.
    pub promised: bool,
    /// Whether a variance that only version 1 has was relied on, since this was last taken.
    pub needs_version_1: bool,
    equations: equations::Equations,
    ambivalence: ambivalence::Classes,
    /// The parts of the types under construction.
    scratch: Vec<Ty>,
    clock: u32,
    walk: u32,
    work: usize,
}

impl Index<Tys> for Types {
    type Output = [Ty];

    fn index(&self, list: Tys) -> &[Ty] {
        &self.lists[list.start as usize..][..list.len()]
    }
}

impl Index<KindId> for Types {
    type Output = Kind;

    fn index(&self, kind: KindId) -> &Kind {
        &self.kinds[kind.0 as usize]
    }
}

impl Types {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Makes it a copy of a graph in which nothing is being typed any more.
    pub fn restore(&mut self, original: &Self) {
        let Self { mut nodes, mut lists, mut kinds, mut births, .. } = std::mem::take(self);
        nodes.restore(&original.nodes);
        lists.restore(&original.lists);
        kinds.restore(&original.kinds);
        births.restore(&original.births);
        *self = Self {
            nodes,
            lists,
            kinds,
            births,
            dropped: original.dropped.clone(),
            hidden_arguments: original.hidden_arguments,
            rows: original.rows.clone(),
            collisions: original.collisions.clone(),
            clock: original.clock,
            walk: original.walk,
            // The rest is about the text that is being typed.
            ..Self::default()
        };
    }

    /// A value for each node.
    pub fn column<V: Copy>(&self, blank: V) -> Column<V> {
        self.nodes.column(blank)
    }

    /// Makes room for this many more nodes.
    pub fn reserve(&mut self, nodes: usize) {
        self.nodes.reserve(nodes);
        self.lists.reserve(2 * nodes);
    }

    /// A time later than all before it.
    pub fn tick(&mut self) -> Rank {
        self.clock += 1;
        Rank(Rank::FREE.0 + self.clock)
    }

    /// Records when the next declaration is made.
    pub fn declare(&mut self, birth: Rank) {
        self.births.push(birth);
        self.latest_birth = self.latest_birth.max(birth);
    }

    pub fn spend(&mut self, work: usize) {
        self.work += work;
    }

    /// The limit that has been passed, if any.
    #[inline]
    pub fn exhausted(&self) -> Option<String> {
        if self.nodes.added() > MAX_NODES || self.lists.added() > 4 * MAX_NODES {
            Some(format!("the graph of types has more than {MAX_NODES} nodes"))
        } else if self.work > MAX_WORK {
            Some(format!("inference takes more than {MAX_WORK} steps"))
        } else {
            None
        }
    }

    /// Whether it has used half of some limit.
    pub fn is_half_full(&self) -> bool {
        2 * self.nodes.len() > MAX_NODES
            || self.lists.len() > 2 * MAX_NODES
            || 2 * self.work > MAX_WORK
    }

    fn add(&mut self, shape: Shape, rank: Rank) -> Ty {
        self.nodes.push(Node {
            shape,
            rank,
            since: Rank(Rank::FREE.0 + self.clock),
            walk: 0,
            image: Ty(0),
            frozen: false,
            common: false,
            guessed: false,
            classed: false,
        });
        Ty(self.nodes.len() as u32 - 1)
    }

    pub fn fresh(&mut self) -> Ty {
        let rank = self.tick();
        self.add(Shape::Var(None), rank)
    }

    pub fn variable(&mut self, name: Option<Symbol>, rank: Rank) -> Ty {
        self.add(Shape::Var(name), rank)
    }

    pub fn list(&mut self, types: &[Ty]) -> Tys {
        let start = self.lists.len() as u32;
        self.lists.extend(types.iter().copied());
        Tys { start, len: types.len() as u32 }
    }

    pub fn fresh_list(&mut self, count: usize) -> Tys {
        let start = self.lists.len() as u32;
        for _ in 0..count {
            let variable = self.fresh();
            self.lists.push(variable);
        }
        Tys { start, len: count as u32 }
    }

    pub fn compound(&mut self, head: Head, parts: Tys) -> Ty {
        let rank = self.rank_of(head, parts);
        self.add(Shape::Compound(head, parts), rank)
    }

    pub fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let parts = self.list(parts);
        self.compound(head, parts)
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.make(Head::Arrow, &[from, to])
    }

    /// A declared type with no argument.
    pub fn constant(&mut self, decl: DeclId) -> Ty {
        self.compound(Head::Declared(decl), Tys::default())
    }

    /// The argument of a tag that has none.
    pub fn nothing(&mut self) -> Ty {
        self.compound(Head::Tuple, Tys::default())
    }

    pub fn is_nothing(&self, ty: Ty) -> bool {
        matches!(self.view(ty), Shape::Compound(Head::Tuple, parts) if parts.is_empty())
    }

    fn birth(&self, head: Head) -> Rank {
        match head {
            Head::Declared(decl) | Head::Named(decl) => {
                self.births.get(decl.index()).copied().unwrap_or_default()
            }
            _ => Rank::default(),
        }
    }

    fn rank_of(&self, head: Head, parts: Tys) -> Rank {
        self[parts].iter().fold(self.birth(head), |rank, &part| rank.max(self.rank(part)))
    }

    /// The representative of a type, with its name if it has one.
    #[inline]
    pub fn resolve(&self, mut ty: Ty) -> Ty {
        while let Shape::Link(next) = self.nodes[ty.index()].shape {
            ty = next;
        }
        ty
    }

    /// The same, shortening the way for next time.
    #[inline]
    pub fn find(&mut self, mut ty: Ty) -> Ty {
        let root = self.resolve(ty);
        while let Shape::Link(next) = &mut self.nodes[ty.index()].shape {
            ty = std::mem::replace(next, root);
        }
        root
    }

    /// The representative of a type, under all its names.
    #[inline]
    pub fn expand(&self, mut ty: Ty) -> Ty {
        loop {
            ty = match self.nodes[ty.index()].shape {
                Shape::Link(next) => next,
                Shape::Compound(Head::Named(_), parts) => self[parts][parts.len() - 1],
                _ => return ty,
            }
        }
    }

    /// Points every link at its representative, once nothing more will be unified.
    pub fn flatten(&mut self) {
        self.release_all();
        for index in self.nodes.copied()..self.nodes.len() {
            self.find(Ty(index as u32));
        }
    }

    /// A type as it is written. It is never a link.
    #[inline]
    pub fn shape(&self, ty: Ty) -> Shape {
        self.nodes[self.resolve(ty).index()].shape
    }

    /// A type as it is. It is never a link or an abbreviation.
    #[inline]
    pub fn view(&self, ty: Ty) -> Shape {
        self.nodes[self.expand(ty).index()].shape
    }

    #[inline]
    pub fn rank(&self, ty: Ty) -> Rank {
        self.nodes[self.resolve(ty).index()].rank
    }

    pub fn as_declared(&self, ty: Ty) -> Option<DeclId> {
        match self.view(ty) {
            Shape::Compound(Head::Declared(decl), _) => Some(decl),
            _ => None,
        }
    }

    /// The parts of a type that has this head.
    #[inline]
    pub fn parts_under(&self, head: Head, ty: Ty) -> Option<Tys> {
        match self.view(ty) {
            Shape::Compound(found, parts) if found == head => Some(parts),
            _ => None,
        }
    }

    pub fn as_kind(&self, ty: Ty) -> Option<&Kind> {
        match self.view(ty) {
            Shape::Kinded(kind) => Some(&self[kind]),
            _ => None,
        }
    }

    /// Each node that a type reaches, through kinds too, and past the names of abbreviations.
    pub fn reachable(&mut self, root: Ty) -> Vec<Ty> {
        let found = self.parts_where(root, true, |_, _| true);
        self.work += 8 * found.len();
        found
    }

    /// The same, entering only the parts that `enter` accepts, and kinds only if asked to.
    pub fn parts_where(
        &self,
        root: Ty,
        kinds: bool,
        enter: impl Fn(Head, usize) -> bool,
    ) -> Vec<Ty> {
        let (mut pending, mut found, mut seen) = (vec![root], Vec::new(), FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| self.expand(ty)) {
            if seen.insert(ty) {
                found.push(ty);
                match self.nodes[ty.index()].shape {
                    Shape::Compound(head, parts) => {
                        let parts = self[parts].iter().enumerate();
                        pending
                            .extend(parts.filter(|&(n, _)| enter(head, n)).map(|(_, part)| part));
                    }
                    Shape::Kinded(kind) if kinds => {
                        pending.extend(self[kind].entries.iter().map(|e| e.ty))
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// How many variables no quantifier binds. No scheme reaches one of a graph that was copied.
    pub fn count_free(&self) -> usize {
        let is_variable = |node: &&Node| matches!(node.shape, Shape::Var(_) | Shape::Kinded(_));
        self.nodes[self.nodes.copied()..]
            .iter()
            .filter(is_variable)
            .filter(|node| !node.rank.is_generic())
            .count()
    }

    /// Whether a type stands for one type only: it has no variable but of an exact kind.
    pub fn is_ground(&mut self, ty: Ty) -> bool {
        self.reachable(ty).into_iter().all(|ty| !self.is_variable(ty))
    }

    /// Whether unification could still refine this very node.
    pub fn is_variable(&self, ty: Ty) -> bool {
        match self.view(ty) {
            Shape::Var(_) => true,
            Shape::Kinded(kind) => !self[kind].is_exact(),
            _ => false,
        }
    }

    /// Whether it is a variable of an exact kind.
    pub fn is_exact(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Kinded(kind) if self[kind].is_exact())
    }

    /// Whether it may still become any type at all.
    pub fn is_plain_variable(&self, ty: Ty) -> bool {
        matches!(self.view(ty), Shape::Var(_))
    }

    /// Whether the present walk meets this representative for the first time.
    #[inline]
    fn first_visit(&mut self, ty: Ty) -> bool {
        self.work += 1;
        std::mem::replace(&mut self.nodes[ty.index()].walk, self.walk) != self.walk
    }

    /// Records what the present walk makes of a node.
    #[inline]
    fn remember(&mut self, ty: Ty, image: Ty) -> Ty {
        let node = &mut self.nodes[ty.index()];
        (node.walk, node.image) = (self.walk, image);
        image
    }

    /// The list of the images of some types.
    fn map(&mut self, types: Tys, image: impl Fn(&mut Self, Ty) -> Ty) -> Tys {
        let start = self.scratch.len();
        for n in 0..types.len() {
            let part = image(self, self[types][n]);
            self.scratch.push(part);
        }
        let images = Tys { start: self.lists.len() as u32, ..types };
        self.lists.extend(self.scratch.drain(start..));
        images
    }

    /// Builds a compound type from the images of another's parts.
    fn rebuild(&mut self, head: Head, parts: Tys, image: impl Fn(&mut Self, Ty) -> Ty) -> Ty {
        let parts = self.map(parts, image);
        self.compound(head, parts)
    }
}
