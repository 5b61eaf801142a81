//! The graph of a scheme: a node for each constructor and variable, and from a kinded
//! variable an edge for each entry of its kind.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use tycert_schema::*;

use crate::render::tree::{Style, Text};
use crate::show::kinds::{self, Presence};
use crate::show::{Printer, names};

/// The work of a node, against the picture's budget.
const NODE_COST: usize = 100;

pub struct TypeGraph {
    /// The first node is the scheme's body. Each edge has a label, which may be empty.
    pub nodes: DiGraph<TypeNode, Text>,
    /// The strongly connected component of each node.
    components: Vec<usize>,
}

#[derive(Default)]
pub struct TypeNode {
    pub text: Text,
    /// The name of a variable.
    pub name: Option<Text>,
    pub kinded: bool,
}

struct Builder<'b, 'c> {
    certificate: &'c Certificate,
    printer: &'b mut Printer<'c>,
    kinds: &'c [Option<KindId>],
    quantifiers: &'b [Text],
}

type Parts = Vec<(Text, TypeId)>;

impl TypeGraph {
    pub fn of<'c>(
        certificate: &'c Certificate,
        printer: &mut Printer<'c>,
        scheme: Polytype,
        quantifiers: &[Text],
    ) -> Self {
        let (kinds, body) = match scheme {
            Polytype::Type(ty) => (&[][..], ty),
            Polytype::Scheme { scheme } => certificate
                .schemes
                .get(scheme)
                .map_or((&[][..], TypeId(u32::MAX)), |s| (&s.kinds, s.body)),
        };
        let mut builder = Builder { certificate, printer, kinds, quantifiers };
        let (mut nodes, mut known) = (DiGraph::new(), FxHashMap::default());
        let mut pending = vec![(None, body)];
        while let Some((from, id)) = pending.pop().filter(|_| builder.printer.spend(NODE_COST)) {
            // A constant is drawn wherever it is used: sharing it would only tangle the edges.
            let is_variable = |ty: &Type| matches!(ty, Type::Bound(_) | Type::Free(_));
            let shared =
                certificate.types.get(id).filter(|ty| is_variable(ty) || !ty.parts().is_empty());
            builder.printer.spend(shared.map_or(0, |ty| ty.parts().len()));
            let to = shared.and_then(|ty| known.get(ty).copied()).unwrap_or_else(|| {
                let (node, parts) = builder.node(id);
                builder.printer.spend(node.text.width());
                let new = nodes.add_node(node);
                known.extend(shared.map(|ty| (ty, new)));
                pending.extend(
                    parts.into_iter().rev().map(|(label, part)| (Some((new, label)), part)),
                );
                new
            });
            if let Some((from, label)) = from {
                nodes.add_edge(from, to, label);
            }
        }
        let mut components = vec![0; nodes.node_count()];
        for (n, component) in kosaraju_scc(&nodes).into_iter().enumerate() {
            component.into_iter().for_each(|node| components[node.index()] = n);
        }
        Self { nodes, components }
    }

    /// The nodes that may be drawn lowest: those with no part outside a cycle.
    pub fn lowest(&self) -> Vec<NodeIndex> {
        let is_low = |&n: &NodeIndex| self.nodes.neighbors(n).all(|part| self.is_on_cycle(n, part));
        self.nodes.node_indices().filter(is_low).collect()
    }

    /// Whether an edge between these nodes is part of a cycle.
    pub fn is_on_cycle(&self, from: NodeIndex, to: NodeIndex) -> bool {
        self.components[from.index()] == self.components[to.index()]
    }
}

impl Builder<'_, '_> {
    fn node(&mut self, id: TypeId) -> (TypeNode, Parts) {
        let Some(ty) = self.certificate.types.get(id) else {
            return (
                TypeNode { text: names::missing("type", id.0), ..TypeNode::default() },
                Vec::new(),
            );
        };
        let symbol = |symbol: &str| Text::of(Style::Symbol, symbol);
        let text = match *ty {
            Type::Bound(n) => {
                let name = self.quantifiers.get(n as usize).cloned();
                let kind = self.kinds.get(n as usize).copied().flatten();
                return self.variable(name.unwrap_or_else(|| symbol(&format!("#{n}"))), kind);
            }
            Type::Free(atom) => {
                let kinding = &self.certificate.kinding;
                let kind = kinding.binary_search_by_key(&atom, |&(atom, _)| atom).ok();
                let name = self.printer.atom(atom);
                return self.variable(name, kind.map(|n| kinding[n].1));
            }
            Type::Arrow(..) => symbol("→"),
            Type::Tuple(ref parts) => symbol(if parts.is_empty() { "()" } else { "×" }),
            Type::Array(_) => Text::of(Style::Constant, "array"),
            Type::Lazy(_) => Text::of(Style::Constant, "lazy_t"),
            Type::Declared(name, _) => self.printer.type_name(name),
            Type::Poly(count, _) => symbol("∀").with(Style::Prose, &format!(" ({count})")),
            Type::Universal(n) => symbol(&format!("##{n}")),
            _ => self.printer.ty(id),
        };
        let parts = ty.parts().iter().map(|&part| (Text::default(), part)).collect();
        (TypeNode { text, ..TypeNode::default() }, parts)
    }

    /// A variable with its constraint. A tag with no argument needs no edge.
    fn variable(&mut self, name: Text, kind: Option<KindId>) -> (TypeNode, Parts) {
        let certificate = self.certificate;
        let kind = kind.and_then(|kind| certificate.kinds.get(kind));
        let Some(kind) = kind.filter(|kind| self.printer.spend(kinds::size(kind))) else {
            return (TypeNode { text: name.clone(), name: Some(name), kinded: false }, Vec::new());
        };
        let Constraint { sort, allowed, .. } = &kind.constraint;
        let spell = if *sort == Sort::Variant { names::tag } else { names::label };
        let fields = kinds::fields(certificate, kind);
        let with = |presences: &[Presence]| -> Vec<_> {
            let fields = fields.iter().filter(|field| presences.contains(&field.presence));
            fields.map(|field| spell(certificate, field.label)).collect()
        };
        let (low, high) =
            (with(&[Presence::Required]), with(&[Presence::Required, Presence::Allowed]));
        let bounds = match allowed {
            None => vec![(" with at least ", &low)],
            Some(_) if low.len() == high.len() => vec![(" with exactly ", &low)],
            Some(_) if low.is_empty() => vec![(" with at most ", &high)],
            Some(_) => vec![(" with at least ", &low), (" and at most ", &high)],
        };
        let mut text = name.clone().with(Style::Relation, " :: ");
        text.push(Style::Prose, &format!("{sort:?}").to_ascii_lowercase());
        for (words, labels) in bounds {
            text = text
                .with(Style::Prose, words)
                .with(Style::Symbol, "{")
                .then(&Text::join(labels, ", "))
                .with(Style::Symbol, "}");
        }

        let mut parts = Vec::new();
        for field in &fields {
            let no_argument = |ty| certificate.types.get(ty) == Some(&Type::Tuple(List::new()));
            if !matches!(field.types[..], [only] if no_argument(only)) {
                parts.extend(field.types.iter().map(|&ty| (spell(certificate, field.label), ty)));
            }
        }
        (TypeNode { text, name: Some(name), kinded: true }, parts)
    }
}
