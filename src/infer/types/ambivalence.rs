//! OCaml's rule against ambiguous types (Garrigue and Rémy, *Ambivalent Types*).
//!
//! A type that is known before a GADT case, or is written, may be used there as anything that it
//! equals. One that the case *infers*, by binding a variable, becomes ambivalent once an equation
//! is applied to it, and nothing older than the case may then reach it.
//!
//! So within a case, a variable is bound to a copy whose nodes are *followed*. Those that are
//! unified make one class, which knows the oldest thing that reaches it and the latest equation that
//! it needed. The rule only decides what is accepted, and leaves no trace in a derivation.

use rustc_hash::FxHashMap;

use super::{Clash, Head, Rank, Shape, Ty, Types};
use crate::stack::deep;

#[derive(Clone, Copy)]
struct Class {
    /// The class that it was merged into, or itself.
    parent: usize,
    /// The rank of the oldest thing that reaches it.
    level: Rank,
    /// When the case of its latest equation began.
    scope: Rank,
}

/// Which variables are bound to nodes that are followed.
#[derive(Clone, Copy, Default)]
pub(crate) enum Following {
    #[default]
    Nothing,
    /// All, in the body of a GADT case that began at this time.
    Body(Rank),
    /// In a pattern, those that are older than it. They count as no younger than `outside`.
    Pattern { began: Rank, outside: Rank },
}

impl Following {
    fn began(self) -> Option<Rank> {
        match self {
            Self::Nothing => None,
            Self::Body(began) | Self::Pattern { began, .. } => Some(began),
        }
    }
}

#[derive(Default)]
pub(super) struct Classes {
    following: Following,
    classes: Vec<Class>,
    /// The class of each node, and the case that inferred it, unless a `let` has generalised it.
    members: FxHashMap<Ty, (usize, Option<Rank>)>,
}

impl Classes {
    fn add(&mut self, ty: Ty, level: Rank, scope: Rank, case: Option<Rank>) {
        self.members.insert(ty, (self.classes.len(), case));
        self.classes.push(Class { parent: self.classes.len(), level, scope });
    }

    fn root(&mut self, ty: Ty) -> Option<usize> {
        let mut class = self.members.get(&ty)?.0;
        while self.classes[class].parent != class {
            self.classes[class].parent = self.classes[self.classes[class].parent].parent;
            class = self.classes[class].parent;
        }
        Some(class)
    }

    fn scope(&mut self, ty: Ty) -> Rank {
        self.root(ty).map(|class| self.classes[class].scope).unwrap_or_default()
    }

    /// The class of a node that the present case has inferred.
    fn followed(&mut self, ty: Ty) -> Option<usize> {
        (self.members.get(&ty)?.1? >= self.following.began()?).then(|| self.root(ty))?
    }
}

impl Types {
    /// Returns what to restore.
    #[inline]
    pub fn follow(&mut self, following: Following) -> Following {
        std::mem::replace(&mut self.ambivalence.following, following)
    }

    pub(super) fn bind_followed(&mut self, variable: Ty, ty: Ty) -> Result<(), Clash> {
        let rank = self.rank(variable);
        let level = match self.ambivalence.following {
            Following::Body(_) => rank,
            Following::Pattern { began, outside } if rank < began => rank.min(outside),
            _ => return self.bind(variable, ty),
        };
        self.walk += 1;
        let copy = self.followed_copy(ty, level);
        self.bind(variable, copy)
    }

    fn followed_copy(&mut self, ty: Ty, level: Rank) -> Ty {
        let ty = self.find(ty);
        let node = &self.nodes[ty.index()];
        let Shape::Compound(head, parts) = node.shape else { return ty };
        // One node serves for every `int`, and those are not one to this rule.
        if node.walk == self.walk && !parts.is_empty() {
            return node.image;
        }
        if matches!(head, Head::Poly(_)) || self.ambivalence.followed(ty).is_some() {
            return ty;
        }
        let part = move |types: &mut Self, part| types.followed_copy(part, level);
        let (image, scope) = (deep(|| self.rebuild(head, parts, part)), self.ambivalence.scope(ty));
        if !matches!(head, Head::Named(_)) {
            self.ambivalence.add(image, level, scope, self.ambivalence.following.began());
            let guessed = self.nodes[ty.index()].guessed;
            let node = &mut self.nodes[image.index()];
            (node.rank, node.classed, node.guessed) =
                (node.rank.max(level).max(scope), true, guessed);
        }
        self.remember(ty, image)
    }

    /// What `ty as variable` is, once they are unified. In a case it counts as inferred, although
    /// it is written, since the variable is seen from outside, unless it has a local type.
    pub fn aliased(&mut self, variable: Ty, ty: Ty) -> Ty {
        let parts = if self.has_equations() { self.reachable(variable) } else { return ty };
        if parts.iter().filter_map(|&it| self.as_declared(it)).any(|it| self.is_local(it)) {
            return ty;
        }
        for part in parts {
            let Some(mut kind) = self.as_kind(part).cloned() else { continue };
            let level = self.rank(part);
            self.walk += 1;
            kind.entries.iter_mut().for_each(|it| it.ty = self.followed_copy(it.ty, level));
            self.set_kind(part, kind);
        }
        variable
    }

    /// A type that nothing older than `scope` may reach.
    pub fn ambivalent(&mut self, ty: Ty, scope: Rank) -> Ty {
        let Shape::Compound(head, parts) = self.view(ty) else { return ty };
        let scope = scope.max(self.ambivalence.scope(self.expand(ty)));
        let copy = self.compound(head, parts);
        self.ambivalence.add(copy, scope, scope, None);
        let node = &mut self.nodes[copy.index()];
        (node.rank, node.classed) = (node.rank.max(scope), true);
        copy
    }

    /// Takes note that two nodes are unified, by equations of which the latest has this scope.
    pub(super) fn join(&mut self, a: Ty, b: Ty, scope: Rank) -> Result<(), Clash> {
        let all = &mut self.ambivalence;
        let (ty, first, second) = match (all.followed(a), all.followed(b)) {
            (None, None) => return Ok(()),
            (None, Some(class)) => (b, class, class),
            (Some(class), other) => (a, class, other.unwrap_or(class)),
        };
        let scope = scope.max(all.scope(a)).max(all.scope(b));
        let level = all.classes[first].level.min(all.classes[second].level);
        all.classes[second].parent = first;
        all.classes[first] = Class { parent: first, level, scope };
        if level < scope { Err(Clash::Ambiguous(ty)) } else { Ok(()) }
    }

    /// Whether something of this rank may reach a node that has a class, as it now does.
    pub(super) fn lower_class(&mut self, ty: Ty, rank: Rank) -> bool {
        let Some(class) = self.ambivalence.root(ty) else { return true };
        let class = &mut self.ambivalence.classes[class];
        (class.level, self.nodes[ty.index()].rank) = (class.level.min(rank), rank);
        class.scope <= rank
    }

    /// A node that a `let` generalises is known from then on, though it may stay ambivalent.
    pub(super) fn generalise_class(&mut self, ty: Ty, start: Rank) {
        let Some(class) = self.ambivalence.root(ty) else { return };
        let (Class { level, scope, .. }, node) =
            (self.ambivalence.classes[class], &mut self.nodes[ty.index()]);
        if level < start && self.ambivalence.members[&ty].1.is_some() {
            (node.rank, node.since, node.frozen) = (node.rank.max(level), level, false);
        } else {
            node.rank = node.rank.max(scope);
            self.ambivalence.add(ty, level, scope, None);
        }
    }
}
