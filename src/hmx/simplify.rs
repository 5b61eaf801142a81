//! Makes the constraint of a `let` small, without making its scheme less general.
//!
//! It only replaces variables, and drops edges that the others imply. So the derivation stays
//! one, with the same replacements, and what is left entails all that its steps need.
//!
//! 1. A variable whose bounds meet is that base type.
//! 2. The variables of a cycle are one.
//! 3. A variable that is not negative in the type may as well be as low as it can. If it has
//!    one lower bound, it is that. Dually for one that is not positive.
//! 4. An edge that is also a longer path goes.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::bounds::{bounds, pin};
use super::types::{Edge, Polarity, Ty, Types};
use crate::source::Span;

/// Step 4 takes quadratic time, and serves readers: it is skipped above this many edges.
const READABLE: usize = 100;

/// Simplifies the edges of a term of this type, in the variables made from `first` on.
pub(super) fn simplify(types: &mut Types, edges: &[Edge], first: Ty, ty: Ty) -> Result<Vec<Edge>> {
    if edges.is_empty() && types.order.is_discrete() {
        return Ok(Vec::new());
    }
    types.work.spend(edges.len())?;
    let bounds = bounds(types, edges)?;
    pin(types, &bounds, |types, variable| types.is_owned(variable, first));
    merge_cycles(types, edges, first);
    let mut edges = types.normalise(edges);
    loop {
        edges = Elimination::run(types, &edges, first, ty)?;
        if edges.len() > READABLE || !drop_implied(types, &mut edges)? {
            return Ok(edges);
        }
    }
}

fn merge_cycles(types: &mut Types, edges: &[Edge], first: Ty) {
    let (mut graph, mut nodes) = (DiGraph::<Ty, ()>::new(), FxHashMap::default());
    for edge in types.normalise(edges) {
        let [below, above] = [edge.below, edge.above]
            .map(|leaf| *nodes.entry(leaf).or_insert_with(|| graph.add_node(leaf)));
        graph.add_edge(below, above, ());
    }
    for cycle in kosaraju_scc(&graph) {
        let leaves = || cycle.iter().map(|&node| graph[node]);
        let oldest = leaves().min().unwrap_or_default();
        for leaf in leaves().filter(|&leaf| leaf != oldest) {
            if types.is_owned(leaf, first) {
                types.replace(leaf, oldest);
            }
        }
    }
}

/// Says whether any edge was dropped.
fn drop_implied(types: &mut Types, edges: &mut Vec<Edge>) -> Result<bool> {
    let before = edges.len();
    for n in (0..before).rev() {
        let edge = edges.remove(n);
        let (mut pending, mut reached) = (vec![edge.below], FxHashSet::default());
        while let Some(leaf) = pending.pop() {
            types.work.spend(1 + edges.len() / 16)?;
            let next = edges.iter().filter(|edge| edge.below == leaf).map(|edge| edge.above);
            let given = types.order.given.iter().filter(|&&(below, _)| Ty::from(below) == leaf);
            let next = next.chain(given.map(|&(_, above)| above.into()));
            pending.extend(next.filter(|&next| reached.insert(next)));
        }
        if !reached.contains(&edge.above) {
            edges.insert(n, edge);
        }
    }
    Ok(edges.len() < before)
}

/// What is known of a variable.
#[derive(Default)]
struct Vertex {
    polarity: Polarity,
    /// Its lower and its upper bounds. On each side there is at most one base type, which
    /// comes first.
    sides: [BTreeMap<Ty, Span>; 2],
}

const LOWER: usize = 0;
const UPPER: usize = 1;

/// Step 3.
struct Elimination<'e, 'o> {
    types: &'e mut Types<'o>,
    vertices: BTreeMap<Ty, Vertex>,
    /// The variables to look at again.
    pending: Vec<Ty>,
}

impl<'e, 'o> Elimination<'e, 'o> {
    fn run(types: &'e mut Types<'o>, edges: &[Edge], first: Ty, ty: Ty) -> Result<Vec<Edge>> {
        let mut vertices = BTreeMap::<Ty, Vertex>::new();
        for (variable, polarity) in types.variables(ty, first)? {
            let vertex = vertices.entry(variable).or_default();
            vertex.polarity = vertex.polarity.join(polarity);
        }
        let mut this = Self { types, vertices, pending: Vec::new() };
        edges.iter().for_each(|&edge| this.add(edge));
        this.pending = this.vertices.keys().copied().collect();
        while let Some(variable) = this.pending.pop() {
            if this.types.is_owned(variable, first)
                && let Some(leaf) = this.best_value(variable)
            {
                this.replace(variable, leaf)?;
            }
        }
        let mut edges = Vec::new();
        for (&variable, Vertex { sides: [lower, upper], .. }) in &this.vertices {
            let base =
                lower.iter().take(1).filter(|(leaf, _)| this.types.as_base(**leaf).is_some());
            edges.extend(base.map(|(&below, &origin)| Edge { below, above: variable, origin }));
            edges.extend(upper.iter().map(|(&above, &origin)| Edge {
                below: variable,
                above,
                origin,
            }));
        }
        Ok(edges)
    }

    fn add(&mut self, Edge { below, above, origin }: Edge) {
        for (side, variable, mut bound) in [(LOWER, above, below), (UPPER, below, above)] {
            if variable == bound || self.types.as_base(variable).is_some() {
                continue;
            }
            let bounds = &mut self.vertices.entry(variable).or_default().sides[side];
            let known = bounds.keys().next().and_then(|&leaf| self.types.as_base(leaf));
            if let Some((known, new)) = known.zip(self.types.as_base(bound)) {
                bounds.pop_first();
                bound = self.types.order.bound(known, new, side == LOWER).into();
            }
            bounds.entry(bound).or_insert(origin);
            self.pending.push(variable);
        }
    }

    /// A leaf that serves at least as well as the variable in every solution.
    fn best_value(&self, variable: Ty) -> Option<Ty> {
        let Vertex { polarity, sides } = self.vertices.get(&variable)?;
        let interval = self.types.interval(variable);
        let extreme = |side: usize| match sides[side].len() {
            0 => interval.map(|all| if side == LOWER { all.bottom } else { all.top }.into()),
            1 => sides[side].keys().next().copied(),
            _ => None,
        };
        let lowest = extreme(LOWER).filter(|_| !polarity.negative);
        lowest.or_else(|| extreme(UPPER).filter(|_| !polarity.positive))
    }

    fn replace(&mut self, variable: Ty, leaf: Ty) -> Result {
        let Vertex { polarity, sides } = self.vertices.remove(&variable).unwrap_or_default();
        self.types.replace(variable, leaf);
        self.types.work.spend(1 + sides[LOWER].len() + sides[UPPER].len())?;
        if let Some(heir) = self.vertices.get_mut(&leaf) {
            heir.polarity = heir.polarity.join(polarity);
        }
        for (side, bounds) in sides.into_iter().enumerate() {
            for (bound, origin) in bounds {
                if let Some(neighbour) = self.vertices.get_mut(&bound) {
                    neighbour.sides[UPPER - side].remove(&variable);
                    self.pending.push(bound);
                }
                let (below, above) = if side == LOWER { (bound, leaf) } else { (leaf, bound) };
                self.add(Edge { below, above, origin });
            }
        }
        Ok(())
    }
}
