//! Generalisation and instantiation.
//!
//! A generalised variable stays in the graph, and is never unified again: the derivation of the
//! bound term is read off the same nodes once the whole program is typed.

use tycert_schema::Sort;

use super::{Head, Kind, KindId, Presence, Rank, Shape, Ty, Types, Tys};
use crate::stack::deep;

/// `κ̄ ▷ τ`. The kinds are those of the variables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme {
    pub quantifiers: Tys,
    pub body: Ty,
}

impl From<Ty> for Scheme {
    fn from(body: Ty) -> Self {
        Self { quantifiers: Tys::default(), body }
    }
}

/// The scheme of a bound term, and the variables that its derivation uses besides.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub scheme: Scheme,
    /// Those that have a kind need Kind GC.
    pub garbage: Tys,
}

/// The typing of something that may be generalised, from [`Types::enter`] on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// The rank of the oldest variable that it may generalise.
    pub start: Rank,
    unbound: usize,
    /// How many levels are open around it.
    depth: usize,
}

impl Level {
    /// The rank of a variable that it leaves to the enclosing level.
    pub fn outside(self) -> Rank {
        Rank(self.start.0 - 1)
    }

    fn generic(self) -> Rank {
        Rank(Rank::GENERIC | self.start.0)
    }
}

impl Types {
    pub fn enter(&mut self) -> Level {
        self.tick();
        let start = self.tick();
        self.levels.push(start);
        Level { start, unbound: self.unbound.len(), depth: self.levels.len() - 1 }
    }

    /// Ends a level, once all that it binds is generalised.
    pub fn leave(&mut self, level: Level) {
        self.levels.truncate(level.depth);
        let mut index = level.unbound;
        self.work += self.unbound.len() - index;
        while let Some(&ty) = self.unbound.get(index) {
            if self.is_unbound(ty, Rank::default()) {
                index += 1;
            } else {
                self.unbound.swap_remove(index);
            }
        }
    }

    /// Generalises the variables of a type that are younger than the level. It may be called for
    /// several types that share variables.
    pub fn generalise(&mut self, level: Level, body: Ty) -> Scheme {
        self.walk += 1;
        Scheme { quantifiers: self.quantify(level, [body]), body }
    }

    /// The same for the variables of several types together, in order.
    pub fn generalise_all(&mut self, level: Level, types: impl IntoIterator<Item = Ty>) -> Tys {
        self.walk += 1;
        self.quantify(level, types)
    }

    /// Generalises the type of a bound term. The level's other kinded variables, and the
    /// variables of `others`, are its garbage.
    pub fn claim(&mut self, level: Level, body: Ty, others: impl IntoIterator<Item = Ty>) -> Claim {
        let scheme = self.generalise(level, body);
        Claim { scheme, garbage: self.garbage(level, others) }
    }

    /// The same, with these variables as the first quantifiers.
    pub fn claim_as(
        &mut self,
        level: Level,
        first: Tys,
        body: Ty,
        others: impl IntoIterator<Item = Ty>,
    ) -> Claim {
        let quantifiers = self.generalise_all(level, [&self[first], &[body]].concat());
        Claim { scheme: Scheme { quantifiers, body }, garbage: self.garbage(level, others) }
    }

    /// Generalises the variables of some types, and all the level's kinded variables.
    pub fn kinding(&mut self, level: Level, types: impl IntoIterator<Item = Ty>) -> Tys {
        self.walk += 1;
        self.garbage(level, types)
    }

    fn garbage(&mut self, level: Level, others: impl IntoIterator<Item = Ty>) -> Tys {
        let kinded = self.kinded_of(level);
        self.quantify(level, others.into_iter().chain(kinded))
    }

    /// The kinded variables that a level may generalise.
    #[inline]
    pub fn kinded_of(&mut self, level: Level) -> Vec<Ty> {
        self.work += self.unbound.len() - level.unbound;
        let is_left = |ty: &Ty| {
            matches!(self.nodes[ty.index()].shape, Shape::Kinded(_))
                && self.rank(*ty) >= level.start
        };
        self.unbound[level.unbound..].iter().copied().filter(is_left).collect()
    }

    /// Generalises the variables that the present walk has not yet met.
    fn quantify(&mut self, level: Level, types: impl IntoIterator<Item = Ty>) -> Tys {
        let start = self.lists.len();
        for ty in types {
            self.quantify_node(level, ty);
        }
        // Kinds wait for their turn, so that the walk of a compound type never meets itself.
        let mut next = start;
        while let Some(&variable) = self.lists.get(next) {
            if let Shape::Kinded(kind) = self.nodes[variable.index()].shape {
                for n in 0..self[kind].entries.len() {
                    self.quantify_node(level, self[kind].entries[n].ty);
                }
                self[kind].name.inspect(|&name| self.quantify_node(level, name));
            }
            next += 1;
        }
        Tys { start: start as u32, len: (next - start) as u32 }
    }

    fn quantify_node(&mut self, level: Level, ty: Ty) {
        let ty = self.find(ty);
        let node = &mut self.nodes[ty.index()];
        let young = node.rank >= level.start;
        match node.shape {
            Shape::Compound(head, parts) if young || node.since >= level.start => {
                self.freeze(ty);
                if self.first_visit(ty) {
                    for n in 0..parts.len() {
                        deep(|| self.quantify_node(level, self[parts][n]));
                    }
                    self.nodes[ty.index()].rank = self.rank_of(head, parts);
                    if self.nodes[ty.index()].classed {
                        self.generalise_class(ty, level.start);
                    }
                }
            }
            Shape::Var(_) | Shape::Kinded(_) if young && node.walk != self.walk => {
                (node.rank, node.walk) = (level.generic(), self.walk);
                self.lists.push(ty);
            }
            _ => {}
        }
    }

    /// The scheme at fresh variables, and those variables.
    #[inline]
    pub fn instantiate(&mut self, scheme: Scheme) -> (Ty, Tys) {
        if scheme.quantifiers.is_empty() {
            return (scheme.body, Tys::default());
        }
        let arguments = self.open(scheme.quantifiers, &[]);
        (self.copy(scheme.body), arguments)
    }

    /// Starts an instantiation, which [`Self::copy`] carries out. The first quantifiers stand for
    /// the types given and the others for fresh variables. Returns them all.
    pub fn open(&mut self, quantifiers: Tys, given: &[Ty]) -> Tys {
        self.open_with(quantifiers, |n| given.get(n).copied())
    }

    /// The same, where any of the quantifiers may be given a type.
    #[inline]
    pub fn open_with(&mut self, quantifiers: Tys, given: impl Fn(usize) -> Option<Ty>) -> Tys {
        self.walk += 1;
        let arguments = Tys { start: self.lists.len() as u32, ..quantifiers };
        let (first_kind, rank) = (self.kinds.len(), self.tick());
        for n in 0..quantifiers.len() {
            let quantifier = self[quantifiers][n];
            let image = match (given(n), self.nodes[quantifier.index()].shape) {
                (Some(argument), _) => argument,
                (None, Shape::Kinded(kind)) => {
                    let kind = Kind { alias: None, ..self[kind].clone() };
                    let variable = self.kinded(kind);
                    self.nodes[variable.index()].rank = rank;
                    variable
                }
                (None, _) => self.variable(None, rank),
            };
            self.remember(quantifier, image);
            self.lists.push(image);
        }
        for kind in first_kind..self.kinds.len() {
            self.map_kind(KindId(kind as u32), Self::copy);
        }
        arguments
    }

    /// The same, for types that are in the graph already.
    #[inline]
    pub fn open_at(&mut self, quantifiers: Tys, given: Tys) -> Tys {
        if given.len() < quantifiers.len() {
            let given = Vec::from(&self[given]);
            return self.open(quantifiers, &given);
        }
        self.walk += 1;
        for n in 0..given.len() {
            self.remember(self[quantifiers][n], self[given][n]);
        }
        given
    }

    fn map_kind(&mut self, kind: KindId, mut image: impl FnMut(&mut Self, Ty) -> Ty) {
        let index = kind.0 as usize;
        let mut entries = std::mem::take(&mut self.kinds[index].entries);
        self.work += 8 * entries.len();
        for entry in &mut entries {
            entry.ty = image(self, entry.ty);
        }
        self.kinds[index].entries = entries;
        self.kinds[index].name = self.kinds[index].name.map(|name| image(self, name));
    }

    /// A type in the scope of the quantifiers that were last opened, at their arguments.
    pub fn copy(&mut self, ty: Ty) -> Ty {
        let ty = self.find(ty);
        let node = &self.nodes[ty.index()];
        match node.shape {
            _ if !node.rank.is_generic() => self.copy_unquantified(ty),
            _ if node.walk == self.walk => node.image,
            Shape::Compound(head, parts) => self.copy_compound(ty, head, parts),
            _ => ty,
        }
    }

    pub(super) fn copy_compound(&mut self, ty: Ty, head: Head, parts: Tys) -> Ty {
        let image = deep(|| self.rebuild(head, parts, Self::copy));
        self.nodes[image.index()].guessed = self.nodes[ty.index()].guessed;
        self.remember(ty, image)
    }

    /// A list of such types.
    pub fn copy_all(&mut self, types: Tys) -> Tys {
        self.map(types, Self::copy)
    }

    /// The outline of a matched type: a copy with fresh variables, in which a variant that only
    /// may have some tags is open and lacks them. Patterns are typed against it, so that what
    /// they close does not depend on the order of earlier matches.
    pub fn outline(&mut self, ty: Ty) -> Ty {
        self.walk += 1;
        let rank = self.tick();
        self.outline_node(ty, rank)
    }

    fn outline_node(&mut self, ty: Ty, rank: Rank) -> Ty {
        let ty = self.expand(ty);
        if self.nodes[ty.index()].walk == self.walk {
            return self.nodes[ty.index()].image;
        }
        let part = move |types: &mut Self, part| types.outline_node(part, rank);
        let image = match self.nodes[ty.index()].shape {
            Shape::Compound(head, parts) => deep(|| self.rebuild(head, parts, part)),
            Shape::Kinded(kind) if self[kind].sort == Sort::Variant && !self[kind].masking => {
                let mut kind = Kind { alias: None, name: None, ..self[kind].clone() };
                kind.closed = kind.is_exact();
                kind.entries.retain(|entry| entry.presence == Presence::Required);
                let (image, id) = (self.kinded(kind), KindId(self.kinds.len() as u32 - 1));
                self.nodes[image.index()].rank = rank;
                self.remember(ty, image);
                deep(|| self.map_kind(id, part));
                image
            }
            _ => self.variable(None, rank),
        };
        self.remember(ty, image)
    }
}
