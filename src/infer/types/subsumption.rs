//! Whether a type is as general as a scheme, and what copying a scheme needs of the graph.

use super::declarations::DeclId;
use super::{Head, Kind, Level, Presence, Scheme, Shape, Ty, Types, Tys};

impl Types {
    /// The scheme at variables of the level, if `found` can be made that without refining them.
    pub fn subsume(&mut self, level: Level, found: Ty, wanted: Scheme) -> Option<Ty> {
        let (ty, arguments) = self.instantiate(wanted);
        self.keep_names(wanted.quantifiers, arguments);
        // An exact kind stands for one type, so only the other quantifiers must stay apart.
        let pairs = self[wanted.quantifiers].iter().zip(&self[arguments]);
        let (quantifiers, arguments): (Vec<Ty>, Vec<Ty>) =
            pairs.filter(|it| self.is_variable(*it.0)).unzip();
        // A tag that may be present has the type that is specified, and not one more.
        let mut pinned = Vec::new();
        for &variable in &arguments {
            let Shape::Kinded(id) = self.shape(variable) else { continue };
            let kind = &mut self.kinds[id.0 as usize];
            for entries in kind.entries.chunk_by_mut(|a, b| a.label == b.label) {
                if let [only] = entries
                    && only.presence == Presence::Possible
                {
                    only.presence = Presence::Matched;
                    pinned.push((variable, only.label));
                }
            }
        }
        let unified = self.unify(found, ty);
        pinned.into_iter().for_each(|(variant, tag)| self.settle_tag(variant, tag));
        let (quantifiers, arguments) = (self.list(&quantifiers), self.list(&arguments));
        unified.ok().and(self.still_general(level, quantifiers, arguments)).map(|_| ty)
    }

    /// A new variable with the name of this one. What is not a variable is its own copy.
    pub fn fresh_like(&mut self, ty: Ty) -> Ty {
        let Shape::Var(name) = self.shape(ty) else { return ty };
        let rank = self.tick();
        self.variable(name, rank)
    }

    pub fn forget_variable_names(&mut self, variables: Tys) {
        for n in 0..variables.len() {
            let variable = self.resolve(self[variables][n]);
            if let Shape::Var(name) = &mut self.nodes[variable.index()].shape {
                *name = None;
            }
        }
    }

    /// Completes a kinded variable that was made before the types in its kind.
    pub fn set_kind(&mut self, variable: Ty, kind: Kind) {
        if let Shape::Kinded(id) = self.shape(variable) {
            self.kinds[id.0 as usize] = kind;
        }
    }

    /// The nodes that a declaration heads, among those made since the graph had `first`.
    pub fn uses_since(&self, first: usize, decl: DeclId) -> impl Iterator<Item = Ty> {
        (first as u32..self.len() as u32).map(Ty).filter(move |ty| {
            matches!(self.nodes[ty.index()].shape, Shape::Compound(Head::Declared(it), _) if it == decl)
        })
    }

    /// Puts a type wherever a node stands.
    pub fn replace(&mut self, node: Ty, ty: Ty) {
        self.nodes[node.index()].shape = Shape::Link(ty);
    }

    /// Gives up the name of an abbreviation, wherever this node stands.
    pub fn forget_name(&mut self, named: Ty) -> Ty {
        let Shape::Compound(_, parts) = self.shape(named) else { return named };
        let expansion = self[parts][parts.len() - 1];
        self.nodes[named.index()].shape = Shape::Link(expansion);
        expansion
    }
}
