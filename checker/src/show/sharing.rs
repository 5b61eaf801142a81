//! Which nodes of a type are written once and then named.
//!
//! A type is walked as a tree, where only OCaml's aliases are needed: a row that occurs
//! twice, or a cycle. If the tree proves too large it is walked again as a graph, and every
//! node that is reached twice is named, so the text is linear in the graph.

use rustc_hash::FxHashSet;
use tycert_schema::{Id, Kind, KindId};

use super::printer::Opening;
use super::writer::{Node, Variable, Writer};
use crate::stack::deep;

/// The largest tree in a message or a signature: a few screens.
const TREE_NODES: usize = 5_000;

/// The largest tree in a picture: about two lines.
const PICTURE_TREE_NODES: usize = 80;

struct Walk {
    as_graph: bool,
    seen: FxHashSet<Node>,
    fuel: usize,
}

impl Writer<'_, '_> {
    /// Fills `shared` for these roots, and names their free variables.
    pub(super) fn share(&mut self, roots: &[Node]) {
        let fuel =
            if self.printer.abbreviations.is_some() { PICTURE_TREE_NODES } else { TREE_NODES };
        for (as_graph, fuel) in [(false, fuel), (true, self.fuel)] {
            let mut walk = Walk { as_graph, seen: FxHashSet::default(), fuel };
            roots.iter().for_each(|&root| self.visit(root, &mut walk));
            if walk.fuel > 0 {
                return self.survey(walk.seen);
            }
        }
    }

    /// Notes the weak variables of one type that an earlier one has had.
    fn survey(&mut self, seen: FxHashSet<Node>) {
        let Some(met) = &mut self.printer.met else { return };
        for node in seen {
            if let Node::Variable(Variable::Free(atom)) = node
                && !met.insert(atom)
            {
                self.printer.always_named.insert(atom);
            }
        }
    }

    fn visit(&mut self, node: Node, walk: &mut Walk) {
        if walk.fuel == 0 {
            return;
        }
        walk.fuel -= 1;
        let (parts, kind) = match node {
            Node::Variable(variable) => match self.inline_kind(variable) {
                Some((kind, opening)) => (self.entries(kind, opening), Some(kind)),
                None => return self.reserve(node),
            },
            _ => (self.parts(node), None),
        };
        self.printer.spend(parts.len());
        // In a claim, one variable with an exact kind is not two.
        let row = kind.is_some_and(|kind| self.is_claim || !self.is_exact(kind));
        let tracked = kind.is_some() || (walk.as_graph && !parts.is_empty());
        let again = tracked && !walk.seen.insert(node);
        let mut named = again || (kind.is_some() && self.naming_kinds);
        if let (Node::Variable(Variable::Free(atom)), true) = (node, self.is_claim) {
            named |= self.printer.always_named.contains(&atom);
        }
        if named {
            self.shared.insert(node);
        }
        if self.shared.contains(&node) || (row && self.is_claim) {
            self.reserve(node);
        }
        if again {
            return;
        }
        deep(|| parts.into_iter().for_each(|part| self.visit(part, walk)));
        // An exact kind can be repeated, unless it is met within itself.
        if tracked && !row && !walk.as_graph && !self.shared.contains(&node) {
            walk.seen.remove(&node);
        }
    }

    /// Names a free variable now, so that no bound one takes its letter.
    fn reserve(&mut self, node: Node) {
        if let Node::Variable(Variable::Free(atom)) = node {
            if self.is_claim {
                self.printer.weaken(atom);
            }
            let name = self.printer.atom_name(atom);
            self.taken.insert(name);
        }
    }

    fn parts(&self, node: Node) -> Vec<Node> {
        let printer = &*self.printer;
        match node {
            Node::Type(ty, _) if printer.abbreviations.as_ref().is_some_and(|a| a.covers(ty)) => {
                Vec::new()
            }
            Node::Type(ty, opening) => {
                let parts = printer.types[ty.index()].parts();
                parts.iter().map(|&part| printer.part(part, ty, opening)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The types that a kind shows.
    pub(super) fn entries(&self, kind: KindId, opening: Opening) -> Vec<Node> {
        let fields = self.printer.certificate.kinds.get(kind).map(|kind| self.fields(kind));
        let types = fields.into_iter().flatten().flat_map(|field| field.types);
        types.map(|ty| self.printer.node(ty, opening)).collect()
    }

    pub(super) fn is_exact(&self, kind: KindId) -> bool {
        let exact =
            |kind: &Kind| kind.constraint.allowed.as_ref() == Some(&kind.constraint.required);
        self.printer.certificate.kinds.get(kind).is_some_and(exact)
    }
}
