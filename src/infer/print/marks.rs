//! Which nodes of a type are printed once, with `as 'a`, and then by that name.

use rustc_hash::FxHashSet;

use super::Printer;
use crate::infer::environment::Environment;
use crate::infer::types::{Head, Kind, Presence, Shape, Ty, Types};
use crate::stack::deep;
use crate::syntax::Symbol;

/// The most nodes of a type that is printed as a tree. A larger one is printed with its sharing.
const LARGEST_TREE: usize = 20_000;

#[derive(Default)]
pub(super) struct Marks {
    pub aliased: FxHashSet<Ty>,
    /// The aliases whose definition has been printed, or is being printed.
    pub defined: FxHashSet<Ty>,
}

struct Walk<'a> {
    env: &'a Environment,
    aliased: FxHashSet<Ty>,
    /// The nodes that get an alias if they are met again.
    watched: FxHashSet<Ty>,
    names: Vec<Symbol>,
    /// How many more nodes the tree may have, or none if all sharing is shown.
    budget: Option<usize>,
}

impl Printer<'_> {
    /// Starts on types whose variables have nothing to do with those printed so far.
    pub(super) fn start(&mut self, roots: &[Ty]) {
        self.variables.reset();
        self.mark(roots);
    }

    pub(super) fn mark(&mut self, roots: &[Ty]) {
        let walk = |budget| {
            let (aliased, watched, names) = Default::default();
            let mut walk = Walk { env: self.env, aliased, watched, names, budget };
            roots.iter().for_each(|&root| walk.visit(root));
            walk
        };
        let tree = walk(Some(LARGEST_TREE));
        let walk = if tree.budget == Some(0) { walk(None) } else { tree };
        walk.names.into_iter().for_each(|name| self.variables.reserve(&self.env.names[name]));
        self.marks = Marks { aliased: walk.aliased, defined: FxHashSet::default() };
    }
}

impl Walk<'_> {
    fn visit(&mut self, ty: Ty) {
        match &mut self.budget {
            Some(0) => return,
            Some(budget) => *budget -= 1,
            None => {}
        }
        let (types, ty) = (&self.env.types, self.env.types.resolve(ty));
        match types.shape(ty) {
            Shape::Var(Some(name)) | Shape::Universal(_, name) => self.names.push(name),
            Shape::Compound(head, parts) => {
                let parts = match head {
                    Head::Declared(id) | Head::Named(id) => {
                        &types[parts][..self.env.declarations[id].arity()]
                    }
                    _ => &types[parts],
                };
                let is_shared =
                    self.budget.is_none() && !parts.is_empty() && !matches!(head, Head::Poly(_));
                if !is_shared || self.is_first_meeting(ty) {
                    parts.iter().for_each(|&part| deep(|| self.visit(part)));
                }
            }
            Shape::Kinded(kind) if self.is_first_meeting(ty) => {
                let kind = &types[kind];
                match shown_name(types, kind) {
                    Some(name) => deep(|| self.visit(name)),
                    None => kind.entries.iter().for_each(|entry| deep(|| self.visit(entry.ty))),
                }
                self.names.extend(kind.alias.filter(|_| !kind.is_exact()));
                // An exact type can be written out again, unless it is inside itself.
                if kind.is_exact() && self.budget.is_some() {
                    self.watched.remove(&ty);
                }
            }
            _ => {}
        }
    }

    fn is_first_meeting(&mut self, ty: Ty) -> bool {
        let is_first = !self.aliased.contains(&ty) && self.watched.insert(ty);
        if !is_first {
            self.aliased.insert(ty);
        }
        is_first
    }
}

/// The abbreviation that stands for the tags of a variant, if it says all there is to say of them.
pub(super) fn shown_name(types: &Types, kind: &Kind) -> Option<Ty> {
    let is_simple = |entries: &[crate::infer::types::Entry]| {
        entries.len() == 1 && entries[0].presence != Presence::Masked
    };
    // The graph gives up a name that is in the way of an occurs check or a scope.
    let is_kept = |name| matches!(types.shape(name), Shape::Compound(Head::Named(_), _));
    kind.name.filter(|&name| is_kept(name) && kind.labels().all(is_simple))
}
