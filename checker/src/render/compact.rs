//! The compact view: a derivation as a textbook would draw it.
//!
//! It is made from the full tree by joining steps and leaving some out. It writes no judgement
//! of its own, and a step that fails stays in sight with all that it was joined to.

use super::tree::{Mark, Node, NodeId, Shape, Style, Text, Tree};
use crate::stack::deep;

const NOTE: &str = "Compact view: this abbreviates the full derivation. A call, an operator, a list \
    or a pattern is one step, and the steps for constants and library names are left out.";

/// The tree, abbreviated. A node that has been joined to another is no longer reached.
pub fn abbreviated(mut tree: Tree) -> Tree {
    let mut is_sound = vec![true; tree.nodes.len()];
    // The view pushes a premise before its conclusion.
    for (n, node) in tree.nodes.iter().enumerate() {
        is_sound[n] = !node.mark.is_doubtful() && node.premises.iter().all(|p| is_sound[p.0]);
    }
    let mut abridger = Abridger { nodes: &mut tree.nodes, is_sound };
    tree.proofs.iter().for_each(|proof| abridger.step(proof.root));
    let note = tree.note.take().map(|note| note.with(Style::Prose, " ")).unwrap_or_default();
    Tree { note: Some(note.with(Style::Prose, NOTE)), is_compact: true, ..tree }
}

struct Abridger<'t> {
    nodes: &'t mut [Node],
    /// Whether each step stands, with all that is above it.
    is_sound: Vec<bool>,
}

impl Abridger<'_> {
    fn step(&mut self, id: NodeId) {
        match self.shape(id) {
            Shape::Application { .. } => self.call(id),
            Shape::Cons => self.list(id),
            Shape::Chain => self.chain(id),
            Shape::Pattern if self.is_sound[id.0] => self.leaf(id, "Pat"),
            Shape::Equation if self.is_sound[id.0] => self.leaf(id, "Eq"),
            Shape::Path if self.is_sound[id.0] => self.nodes[id.0].premises.clear(),
            Shape::Structure if self.is_sound[id.0] => self.structure(id),
            _ => {}
        }
        let mut premises = std::mem::take(&mut self.nodes[id.0].premises);
        // The premises of a step that fails are what explains it.
        if !self.nodes[id.0].mark.is_doubtful() {
            premises.retain(|&premise| !self.goes_without_saying(premise));
        }
        for &premise in &premises {
            if self.shape(premise) == Shape::Variable && self.is_sound[premise.0] {
                self.without_bar(premise);
            }
            deep(|| self.step(premise));
        }
        self.nodes[id.0].premises = premises;
    }

    /// A step whose premises are not shown is left as it is.
    fn shape(&self, id: NodeId) -> Shape {
        let node = &self.nodes[id.0];
        if node.mark == Mark::Elided { Shape::Other } else { node.shape }
    }

    fn goes_without_saying(&self, id: NodeId) -> bool {
        let is_known = matches!(self.shape(id), Shape::Constant | Shape::Nil | Shape::Library);
        is_known
            && self.is_sound[id.0]
            && !self.nodes[id.0].leads
            && self.nodes[id.0].title.is_none()
    }

    /// `f e₁ … eₙ`, from the arguments. Γ already says the type of a variable `f`, but the
    /// instance of a polymorphic one is worth its step.
    fn call(&mut self, id: NodeId) {
        let is_operator = self.shape(id) == Shape::Application { is_operator: true };
        let (mut function, mut premises) = (id, Vec::new());
        while let (Shape::Application { .. }, &[inner, argument]) =
            (self.shape(function), &self.nodes[function.0].premises[..])
        {
            self.join(id, function);
            premises.push(argument);
            function = inner;
        }
        if premises.is_empty() {
            return;
        }
        let (is_library, several) = (self.shape(function) == Shape::Library, premises.len() > 1);
        let is_plain = self.shape(function) == Shape::Variable && self.is_sound[function.0];
        if !(is_plain && several) || self.nodes[id.0].mark.is_doubtful() {
            premises.push(function);
        }
        premises.reverse();
        let node = &mut self.nodes[id.0];
        node.premises = premises;
        if is_operator {
            node.rule = "Op";
        } else if several || is_library {
            node.rule = "Call";
        }
    }

    /// `[e₁; …; eₙ]`, from the elements.
    fn list(&mut self, id: NodeId) {
        let (mut rest, mut cells, mut elements) = (id, Vec::new(), Vec::new());
        while let (Shape::Cons, &[head, tail]) =
            (self.shape(rest), &self.nodes[rest.0].premises[..])
        {
            cells.push(rest);
            elements.push(head);
            rest = tail;
        }
        if self.shape(rest) == Shape::Nil {
            cells.into_iter().chain([rest]).for_each(|cell| self.join(id, cell));
            (self.nodes[id.0].rule, self.nodes[id.0].premises) = ("List", elements);
        } else {
            // So that a long `a :: b :: …` is walked once.
            cells.into_iter().for_each(|cell| self.nodes[cell.0].shape = Shape::Other);
        }
    }

    /// `λx. λy. e`, `if … else if …` and their like, from the premises of all the links.
    fn chain(&mut self, id: NodeId) {
        let rule = self.nodes[id.0].rule;
        let (mut link, mut premises) = (id, Vec::new());
        loop {
            let mut own = std::mem::take(&mut self.nodes[link.0].premises);
            let next = own.pop_if(|&mut last| {
                self.shape(last) == Shape::Chain && self.nodes[last.0].rule == rule
            });
            if let Some(&first) = own.iter().find(|&&it| !self.goes_without_saying(it)) {
                self.nodes[first.0].leads |= link != id;
            }
            premises.append(&mut own);
            let Some(next) = next else { break };
            if link == id {
                self.name_conditions(id);
            }
            self.name_conditions(next);
            let mut conditions = std::mem::take(&mut self.nodes[next.0].conditions);
            self.nodes[id.0].conditions.append(&mut conditions);
            self.join(id, next);
            link = next;
        }
        self.nodes[id.0].premises = premises;
    }

    /// `generalise α for f`, since the step will have the conditions of several `let`s.
    fn name_conditions(&mut self, id: NodeId) {
        let Node { binds: Some(name), conditions, .. } = &mut self.nodes[id.0] else { return };
        for condition in conditions {
            condition.push(Style::Prose, " for ");
            condition.append(name);
        }
    }

    /// The step stands for its whole derivation.
    fn leaf(&mut self, id: NodeId, rule: &'static str) {
        let node = &mut self.nodes[id.0];
        (node.rule, node.premises, node.conditions) = (rule, Vec::new(), Vec::new());
    }

    /// A structure's signature repeats what Γ says of the variables that it exports.
    fn structure(&mut self, id: NodeId) {
        let mut premises = std::mem::take(&mut self.nodes[id.0].premises);
        premises.retain(|&it| {
            !matches!(self.shape(it), Shape::Variable | Shape::Instance | Shape::Path)
        });
        if premises.is_empty() {
            self.nodes[id.0].conditions.clear();
        }
        self.nodes[id.0].premises = premises;
    }

    /// `x : τ`, as a textbook writes `x : τ ∈ Γ`.
    fn without_bar(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.0];
        let is_turnstile =
            |&(style, run): &(Style, &str)| style == Style::Relation && run.contains('⊢');
        let runs = node.conclusion.runs().skip_while(|run| !is_turnstile(run)).skip(1);
        node.conclusion = runs.fold(Text::default(), |text, (style, run)| text.with(style, run));
        (node.rule, node.premises) = ("", Vec::new());
    }

    /// The step `into` now stands for `step` too, so it fails if that does.
    fn join(&mut self, into: NodeId, step: NodeId) {
        if into == step || !self.nodes[step.0].mark.is_doubtful() {
            return;
        }
        let mut reasons = std::mem::take(&mut self.nodes[step.0].conditions);
        let mark = self.nodes[step.0].mark;
        let node = &mut self.nodes[into.0];
        reasons.retain(|reason| node.conditions.last() != Some(reason));
        node.conditions.append(&mut reasons);
        if node.mark != Mark::Failed {
            node.mark = mark;
        }
    }
}
