//! Unification, the occurs check, and the lowering of ranks.

use rustc_hash::FxHashSet;
use tycert_schema::Sort;

use super::{Head, Rank, Shape, Ty, Types, Tys};
use crate::infer::types::declarations::DeclId;
use crate::stack::deep;
use crate::syntax::Symbol;

/// Why two types have no unifier. Where there are two sides, the type found comes first.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clash {
    Mismatch(Ty, Ty),
    /// The variable would have to stand for a type that contains it.
    Occurs(Ty, Ty),
    /// A variable that is older than this declaration would stand for its type.
    Escapes(DeclId),
    /// A type that is two types under an equation would be seen from outside its case.
    Ambiguous(Ty),
    /// Two variants or objects that are not exact are the same only under an equation.
    OpenRows,
    /// One side needs the label, and the other does not allow it.
    Lacks {
        sort: Sort,
        label: Symbol,
        in_found: bool,
    },
    /// The sides allow no tag in common.
    Disjoint,
    /// Two tags have one hash.
    Collision(Symbol, Symbol),
    /// The label would have two types.
    Conflict(Sort, Symbol, Ty, Ty),
    /// One method is more polymorphic than the other.
    Polymorphism(Ty, Ty),
}

/// What stops a type from being put where a variable is.
enum Obstacle {
    Occurs,
    Escapes(DeclId),
    Ambiguous(Ty),
}

/// A walk that makes types no younger than `rank`.
struct Lowering {
    rank: Rank,
    /// A node with no younger variable is entered only if nothing reached it before this time.
    boundary: Rank,
    sought: Option<Ty>,
    /// The types that it has met in kinds, and has yet to enter.
    in_kinds: Vec<Ty>,
    /// The abbreviations that it has met as the name of a variant's tags.
    names: Vec<Ty>,
}

impl Types {
    /// Makes the type found equal to the type expected.
    pub fn unify(&mut self, found: Ty, expected: Ty) -> Result<(), Clash> {
        let (a, b) = (self.find(found), self.find(expected));
        let (head_a, head_b) = (self.expand(a), self.expand(b));
        if head_a == head_b {
            return Ok(());
        }
        self.work += 1;
        if self.has_equations()
            && let Some(outcome) = deep(|| self.unify_locally(a, b))
        {
            return outcome;
        }
        // As in OCaml, a side that has no name takes that of the other.
        let (giving_way, staying) = if a != head_a && b == head_b { (b, a) } else { (a, b) };
        match (self.nodes[head_a.index()].shape, self.nodes[head_b.index()].shape) {
            (Shape::Compound(Head::Poly(_), _), _) | (_, Shape::Compound(Head::Poly(_), _)) => {
                deep(|| self.unify_methods(a, b))
            }
            (Shape::Var(_), Shape::Var(_)) if a != head_a && b == head_b => self.bind(b, a),
            // No variable stands for the absence of a tag's argument.
            (Shape::Var(_), _) if !self.is_nothing(head_b) => self.bind(head_a, b),
            (_, Shape::Var(_)) if !self.is_nothing(head_a) => self.bind(head_b, a),
            (Shape::Kinded(_), Shape::Kinded(_)) => {
                deep(|| self.unify_kinds(head_a, head_b, self.expand(staying)))?;
                if giving_way == head_a || giving_way == head_b {
                    self.link(giving_way, staying);
                }
                Ok(())
            }
            (Shape::Compound(f, xs), Shape::Compound(g, ys)) if f == g && xs.len == ys.len => {
                if !xs.is_empty() {
                    if self.unified.contains(&(head_a, head_b)) {
                        return Ok(());
                    }
                    deep(|| (0..xs.len()).try_for_each(|n| self.unify(self[xs][n], self[ys][n])))?;
                }
                self.share_knowledge(head_a, head_b);
                let unnamed = a == head_a && b == head_b;
                let linked = self.link(self.expand(giving_way), staying)
                    || unnamed && !xs.is_empty() && self.link(self.expand(b), a);
                if !linked && !xs.is_empty() {
                    self.unified.insert((head_a, head_b));
                }
                Ok(())
            }
            (Shape::Kinded(_), _) | (_, Shape::Kinded(_)) if self.is_row(a) || self.is_row(b) => {
                self.unify_row(a, b)
            }
            _ => Err(Clash::Mismatch(a, b)),
        }
    }

    /// Whether two types are the same as they stand. Exact kinds are compared by what they hold.
    pub fn equal(&self, a: Ty, b: Ty) -> bool {
        let (mut pending, mut assumed) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.expand(a), self.expand(b));
            match (self.shape(a), self.shape(b)) {
                _ if a == b || !assumed.insert((a, b)) => {}
                (Shape::Universal(m, _), Shape::Universal(n, _)) if m == n => {}
                (Shape::Compound(f, xs), Shape::Compound(g, ys)) if f == g && xs.len == ys.len => {
                    pending.extend(self[xs].iter().copied().zip(self[ys].iter().copied()));
                }
                (Shape::Kinded(x), Shape::Kinded(y))
                    if self[x].is_exact() && self[x].has_bounds_of(&self[y]) =>
                {
                    let pairs = self[x].entries.iter().zip(&self[y].entries);
                    pending.extend(pairs.map(|(x, y)| (x.ty, y.ty)));
                }
                _ => return false,
            }
        }
        true
    }

    pub(super) fn bind(&mut self, variable: Ty, ty: Ty) -> Result<(), Clash> {
        let rank = self.nodes[variable.index()].rank;
        if let Shape::Var(_) = self.nodes[ty.index()].shape {
            self.name_after(variable, ty);
        }
        if self.nodes[ty.index()].rank >= rank || self.nodes[ty.index()].since > rank {
            self.lower([ty], rank, Some(variable)).map_err(|obstacle| match obstacle {
                Obstacle::Occurs => Clash::Occurs(variable, ty),
                Obstacle::Escapes(decl) => Clash::Escapes(decl),
                Obstacle::Ambiguous(ty) => Clash::Ambiguous(ty),
            })?;
        }
        let target = &self.nodes[ty.index()];
        // The variable gets a head of its own, which it may later trade for a name.
        let (shape, own) = match target.shape {
            Shape::Compound(Head::Named(_), _) => (Shape::Link(ty), rank),
            Shape::Compound(..) if target.frozen => (target.shape, target.rank),
            _ => (Shape::Link(ty), rank),
        };
        let guessed = target.guessed;
        let node = &mut self.nodes[variable.index()];
        (node.shape, node.rank, node.since, node.guessed) = (shape, own, rank, guessed);
        Ok(())
    }

    /// Gives the arguments of an instantiation the names of the quantifiers.
    pub fn keep_names(&mut self, quantifiers: Tys, arguments: Tys) {
        for n in 0..quantifiers.len() {
            self.name_after(self[quantifiers][n], self[arguments][n]);
        }
    }

    /// Passes on the name of a variable, unless the other has one and is no younger.
    pub fn name_after(&mut self, variable: Ty, ty: Ty) {
        let written = match self.shape(variable) {
            Shape::Var(name) => name,
            Shape::Kinded(kind) => self[kind].alias,
            _ => None,
        };
        let (Some(name), rank) = (written, self.rank(variable)) else { return };
        let node = &mut self.nodes[ty.index()];
        match &mut node.shape {
            Shape::Var(other) if other.is_none() || rank < node.rank => *other = Some(name),
            Shape::Kinded(kind) => _ = self.kinds[kind.0 as usize].alias.get_or_insert(name),
            _ => {}
        }
    }

    /// Makes these types no younger than `rank`, because something that old now reaches them.
    pub fn age(&mut self, types: impl IntoIterator<Item = Ty>, rank: Rank) -> Result<(), Clash> {
        match self.lower(types, rank, None) {
            Err(Obstacle::Escapes(decl)) => Err(Clash::Escapes(decl)),
            Err(Obstacle::Ambiguous(ty)) => Err(Clash::Ambiguous(ty)),
            _ => Ok(()),
        }
    }

    /// The same, while looking for a variable. It may occur in kinds, and nowhere else.
    fn lower(
        &mut self,
        types: impl IntoIterator<Item = Ty>,
        rank: Rank,
        sought: Option<Ty>,
    ) -> Result<(), Obstacle> {
        self.walk += 1;
        let boundary = self.boundary_after(rank);
        let mut lowering =
            Lowering { rank, boundary, sought, in_kinds: Vec::new(), names: Vec::new() };
        for ty in types {
            self.lower_node(ty, &mut lowering)?;
        }
        lowering.sought = None;
        while let Some(ty) = lowering.in_kinds.pop() {
            self.lower_node(ty, &mut lowering)?;
        }
        Ok(())
    }

    fn lower_node(&mut self, ty: Ty, lowering: &mut Lowering) -> Result<(), Obstacle> {
        let (ty, &mut Lowering { rank, boundary, sought, .. }) = (self.find(ty), &mut *lowering);
        let node = &mut self.nodes[ty.index()];
        let is_old =
            node.rank < rank || node.rank == rank && (sought.is_none() || node.walk == self.walk);
        if is_old && (node.since < boundary || !matches!(node.shape, Shape::Compound(..))) {
            return Ok(());
        }
        self.work += 1;
        match node.shape {
            Shape::Var(_) if sought == Some(ty) => return Err(Obstacle::Occurs),
            Shape::Kinded(kind) if node.rank > rank => {
                node.rank = rank;
                lowering.in_kinds.extend(self[kind].parts());
                lowering.names.extend(self[kind].name.map(|name| self.resolve(name)));
            }
            Shape::Compound(head, parts) => {
                node.since = node.since.min(rank);
                let too_young = self.birth(head) > rank;
                let is_lossy = matches!(head, Head::Named(decl)
                    if self.drops_since(decl, parts, boundary) && !lowering.names.contains(&ty));
                let mut lower = |types: &mut Self, n: usize| {
                    deep(|| types.lower_node(types[parts][n], lowering))
                };
                if let Head::Named(_) = head {
                    let last = parts.len() - 1;
                    lower(self, last)?;
                    if too_young || is_lossy || (0..last).any(|n| lower(self, n).is_err()) {
                        // Only the name is in the way, so it is given up.
                        self.nodes[ty.index()].shape = Shape::Link(self[parts][last]);
                        return Ok(());
                    }
                } else if let (Head::Declared(decl), true) = (head, too_young) {
                    return Err(Obstacle::Escapes(decl));
                } else {
                    (0..parts.len()).try_for_each(|n| lower(self, n))?;
                }
                if is_old {
                    return Ok(());
                }
                self.nodes[ty.index()].rank = self.rank_of(head, parts);
                if self.nodes[ty.index()].classed && !self.lower_class(ty, rank) {
                    return Err(Obstacle::Ambiguous(ty));
                }
            }
            _ => node.rank = rank,
        }
        self.nodes[ty.index()].walk = self.walk;
        Ok(())
    }
}
