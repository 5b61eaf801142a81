//! The part of a tree that is shown: a true forest, down to some depth, with the legend
//! that it needs.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::RenderError;
use super::tree::{Definition, Mark, Node, NodeId, Proof, Style, Text, Tree};

/// The nodes that Graphviz lays out in a few seconds.
pub const GRAPHVIZ_NODES: usize = 1_000;

pub struct Part<'t> {
    pub tree: &'t Tree,
    /// Proof by proof and level by level, so premises follow their conclusion.
    pub steps: Vec<Shown<'t>>,
    /// Each proof with its steps, of which the first is the root.
    pub proofs: Vec<(&'t Proof, Range<usize>)>,
    /// The depth to which it was cut unasked, to spare Graphviz.
    pub shortened: Option<usize>,
}

pub struct Shown<'t> {
    pub node: &'t Node,
    pub mark: Mark,
    pub premises: Range<usize>,
    id: NodeId,
    level: usize,
}

impl<'t> Shown<'t> {
    pub fn is_root(&self) -> bool {
        self.level == 0
    }

    pub fn conditions(&self) -> &'t [Text] {
        if self.mark == Mark::Elided { &[] } else { &self.node.conditions }
    }
}

impl<'t> Part<'t> {
    /// The steps within `depth` levels of a root, and those on the way to one that fails.
    pub fn of(tree: &'t Tree, depth: Option<usize>) -> Self {
        let whole = Self::grow(tree, |_| true);
        let Some(depth) = depth else { return whole };
        let mut fails = vec![false; tree.nodes.len()];
        for step in whole.steps.iter().rev() {
            let premises = &whole.steps[step.premises.clone()];
            fails[step.id.0] = step.mark == Mark::Failed || premises.iter().any(|p| fails[p.id.0]);
        }
        Self::grow(tree, |step| step.level < depth || fails[step.id.0])
    }

    /// The same, but no deeper than Graphviz can draw.
    pub fn for_graphviz(tree: &'t Tree, depth: Option<usize>) -> Result<Self, RenderError> {
        let asked = Self::of(tree, depth);
        let mut levels: Vec<_> = asked.steps.iter().map(|step| step.level).collect();
        levels.sort_unstable();
        let Some(too_deep) = levels.get(GRAPHVIZ_NODES) else { return Ok(asked) };
        let shortened = Some(too_deep.saturating_sub(1));
        let part = Self { shortened, ..Self::of(tree, shortened) };
        if part.steps.len() > 2 * GRAPHVIZ_NODES { Err(too_large_for_graphviz()) } else { Ok(part) }
    }

    fn grow(tree: &'t Tree, unfolds: impl Fn(&Shown) -> bool) -> Self {
        let mut seen = vec![false; tree.nodes.len()];
        let mut reach = |id: NodeId, level| {
            let node = tree.nodes.get(id.0)?;
            let again = std::mem::replace(&mut seen[id.0], true);
            (!again).then_some(Shown { node, mark: node.mark, premises: 0..0, id, level })
        };
        let (mut steps, mut proofs) = (Vec::new(), Vec::new());
        for proof in &tree.proofs {
            let Some(root) = reach(proof.root, 0) else { continue };
            let first = steps.len();
            steps.push(root);
            let mut next = first;
            while let Some(&Shown { node, level, mark, .. }) = steps.get(next) {
                let start = steps.len();
                if mark != Mark::Elided && unfolds(&steps[next]) {
                    steps.extend(node.premises.iter().filter_map(|&id| reach(id, level + 1)));
                } else {
                    steps[next].mark = Mark::Elided;
                }
                steps[next].premises = start..steps.len();
                next += 1;
            }
            proofs.push((proof, first..steps.len()));
        }
        Self { tree, steps, proofs, shortened: None }
    }

    /// The most leaves that one proof has.
    pub fn breadth(&self) -> usize {
        let leaves = |steps: &[Shown]| steps.iter().filter(|step| step.premises.is_empty()).count();
        self.proofs.iter().map(|(_, steps)| leaves(&self.steps[steps.clone()])).max().unwrap_or(0)
    }

    /// The definitions that these steps use, directly or through others. A context is thus
    /// still defined when the step that introduced it is hidden.
    pub fn legend(&self, proof: &'t Proof, steps: Range<usize>) -> Vec<&'t Definition> {
        let mut unused: FxHashMap<_, _> = proof.legend.iter().map(|d| (&*d.name, d)).collect();
        let mut pending = vec![&proof.heading];
        for step in &self.steps[steps] {
            pending.push(&step.node.conclusion);
            pending.extend(step.conditions());
        }
        while let Some(text) = pending.pop() {
            for (_, name) in text.runs().filter(|&(style, _)| style == Style::Defined) {
                pending.extend(unused.remove(name).into_iter().flat_map(|d| &d.entries));
            }
        }
        proof.legend.iter().filter(|definition| !unused.contains_key(&*definition.name)).collect()
    }
}

pub fn too_large_for_graphviz() -> RenderError {
    RenderError::Limit(format!(
        "Graphviz's pictures are limited to about {GRAPHVIZ_NODES} nodes; \
         choose one definition with --def, abbreviate it with --compact, or use --layout tree"
    ))
}
