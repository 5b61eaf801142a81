//! The proof of each cast, from the equations that the enclosing patterns have brought.
//!
//! The hypotheses, and all that decomposition gives of them, are the edges of a forest over the
//! certificate's types. Two types are equal if a path joins them, or if paths lead from them to two
//! types with one head and equal parts. This works on the types as they finally are, so it does not
//! matter what a locally abstract type has since become.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::Emitter;
use super::types::TypeTables;
use crate::infer::derivation::label;
use crate::infer::types::{Entry, Presence};
use crate::stack::deep;

/// The most pairs that the search for one proof compares.
const MAX_SEARCH: usize = 1 << 20;

/// The most steps that the proofs of one certificate have together.
const MAX_STEPS: usize = 1 << 24;

/// A row of [`Hypotheses::proofs`]. Unlike a step of the certificate, it may be used twice.
type Proof = EquationStepId;

/// A type, and unless it is the one that was started from, the proof that it equals that one.
type Reached = (TypeId, Option<Proof>);

#[derive(Default)]
pub(super) struct Hypotheses {
    count: u32,
    proofs: Vec<EquationStep>,
    /// Oldest first.
    edges: Vec<Proof>,
    edges_at: FxHashMap<TypeId, Vec<Proof>>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    count: u32,
    proofs: usize,
    edges: usize,
}

/// The search for one proof.
struct Search {
    /// The goals that are being proved.
    open: Vec<(TypeId, TypeId)>,
    /// The variants and objects that `Recursion` may come back to.
    enclosing: Vec<(TypeId, TypeId)>,
    fuel: usize,
}

impl Hypotheses {
    #[inline]
    pub fn any(&self) -> bool {
        self.count > 0
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { count: self.count, proofs: self.proofs.len(), edges: self.edges.len() }
    }

    #[inline]
    pub fn restore(&mut self, mark: Mark) {
        for edge in self.edges.drain(mark.edges..) {
            let EquationStep { left, right, .. } = self.proofs[edge.index()];
            for end in [left, right] {
                self.edges_at.entry(end).and_modify(|edges| _ = edges.pop());
            }
        }
        self.proofs.truncate(mark.proofs);
        self.count = mark.count;
    }

    /// Adds the next equation of the kernel's context.
    pub fn assume(&mut self, types: &mut TypeTables, left: TypeId, right: TypeId) {
        let mut pending = vec![self.step(EquationRule::Hypothesis(self.count), (left, right), &[])];
        self.count += 1;
        while let Some(edge) = pending.pop() {
            let (left, right) = self.sides(edge);
            let lefts = self.class(left);
            if lefts.iter().any(|&(ty, _)| ty == right) {
                continue;
            }
            let rights = self.class(right);
            self.edges.push(edge);
            [left, right]
                .into_iter()
                .for_each(|end| self.edges_at.entry(end).or_default().push(edge));
            for (&(a, to_a), &(b, to_b)) in
                lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b)))
            {
                let parts = consequences(types, a, b);
                if !parts.is_empty() {
                    let from_a = to_a.map(|it| self.reversed(it));
                    let whole = self.chain(from_a, edge, to_b);
                    pending.extend(
                        parts.into_iter().map(|(rule, pair)| self.step(rule, pair, &[whole])),
                    );
                }
            }
        }
    }

    fn step(
        &mut self,
        rule: EquationRule,
        (left, right): (TypeId, TypeId),
        premises: &[Proof],
    ) -> Proof {
        self.proofs.push(EquationStep { rule, left, right, premises: premises.into() });
        EquationStepId(self.proofs.len() as u32 - 1)
    }

    fn sides(&self, proof: Proof) -> (TypeId, TypeId) {
        (self.proofs[proof.index()].left, self.proofs[proof.index()].right)
    }

    fn reversed(&mut self, proof: Proof) -> Proof {
        match self.proofs[proof.index()] {
            EquationStep { rule: EquationRule::Symmetry, ref premises, .. } => premises[0],
            EquationStep { left, right, .. } => {
                self.step(EquationRule::Symmetry, (right, left), &[proof])
            }
        }
    }

    fn chain(&mut self, before: Option<Proof>, middle: Proof, after: Option<Proof>) -> Proof {
        let mut join = |first: Proof, second: Proof| {
            let ends = (self.sides(first).0, self.sides(second).1);
            self.step(EquationRule::Transitivity, ends, &[first, second])
        };
        let start = before.map_or(middle, |before| join(before, middle));
        after.map_or(start, |after| join(start, after))
    }

    /// The types that paths lead to from one, nearest first.
    fn class(&mut self, start: TypeId) -> Vec<Reached> {
        let (mut found, mut came_by, mut next) = (vec![(start, None)], vec![None], 0);
        while let Some(&(ty, path)) = found.get(next) {
            for n in 0..self.edges_at.get(&ty).map_or(0, Vec::len) {
                let edge = self.edges_at[&ty][n];
                if came_by[next] != Some(edge) {
                    let onward = if self.sides(edge).0 == ty { edge } else { self.reversed(edge) };
                    found.push((self.sides(onward).1, Some(self.chain(path, onward, None))));
                    came_by.push(Some(edge));
                }
            }
            next += 1;
        }
        found
    }

    fn prove(
        &mut self,
        types: &mut TypeTables,
        search: &mut Search,
        goal: (TypeId, TypeId),
    ) -> Option<Proof> {
        if goal.0 == goal.1 {
            return Some(self.step(EquationRule::Reflexivity, goal, &[]));
        }
        if search.enclosing.contains(&goal) {
            return Some(self.step(EquationRule::Recursion, goal, &[]));
        }
        let lefts = self.class(goal.0);
        if let Some(&(_, path)) = lefts.iter().find(|&&(ty, _)| ty == goal.1) {
            return path;
        }
        if search.open.contains(&goal) {
            return None;
        }
        search.open.push(goal);
        let rights = self.class(goal.1);
        let mut pairs = lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b)));
        let proof = pairs.find_map(|(&(a, to_a), &(b, to_b))| {
            search.fuel = search.fuel.checked_sub(1 + search.open.len() / 64)?;
            if (a, b) == goal {
                return self.by_parts(types, search, goal);
            }
            let enclosing = std::mem::take(&mut search.enclosing);
            let middle = self.by_parts(types, search, (a, b));
            search.enclosing = enclosing;
            let (middle, from_b) = (middle?, to_b.map(|it| self.reversed(it)));
            Some(self.chain(to_a, middle, from_b))
        });
        search.open.pop();
        proof
    }

    fn by_parts(
        &mut self,
        types: &mut TypeTables,
        search: &mut Search,
        goal: (TypeId, TypeId),
    ) -> Option<Proof> {
        let (rule, pairs, depth) = match (types.kind_of(goal.0), types.kind_of(goal.1)) {
            (Some(a), Some(b)) if a.is_exact() && a.has_bounds_of(b) => {
                let pairs = shared_labels(types, goal.0, goal.1).into_iter().map(|(_, pair)| pair);
                search.enclosing.push(goal);
                (EquationRule::Labels, pairs.collect(), search.enclosing.len() - 1)
            }
            _ => (
                EquationRule::Congruence,
                paired_parts(types, goal.0, goal.1)?,
                search.enclosing.len(),
            ),
        };
        let premises = pairs.into_iter().map(|pair| deep(|| self.prove(types, search, pair)));
        let premises: Option<Vec<Proof>> = premises.collect();
        search.enclosing.truncate(depth);
        Some(self.step(rule, goal, &premises?))
    }

    /// Writes a proof as a tree.
    fn write(
        &self,
        proof: Proof,
        steps: &mut Table<EquationStepId, EquationStep>,
    ) -> Option<EquationStepId> {
        let step = &self.proofs[proof.index()];
        let premises = step.premises.iter().map(|&premise| deep(|| self.write(premise, steps)));
        let premises = premises.collect::<Option<_>>()?;
        (steps.len() < MAX_STEPS).then(|| steps.push(EquationStep { premises, ..step.clone() }))
    }
}

/// The parts of two types, if they have one head.
fn paired_parts(types: &TypeTables, a: TypeId, b: TypeId) -> Option<Vec<(TypeId, TypeId)>> {
    let (a, b, head) = (types.row(a), types.row(b), |ty: &Type| ty.map(|_| TypeId(0)));
    (head(a) == head(b)).then(|| a.parts().iter().copied().zip(b.parts().iter().copied()).collect())
}

/// The types of the labels that two variants or objects both require, by increasing label.
fn shared_labels(types: &mut TypeTables, a: TypeId, b: TypeId) -> Vec<(Label, (TypeId, TypeId))> {
    let (Some(a), Some(b)) = (types.kind_of(a), types.kind_of(b)) else { return Vec::new() };
    let shared = a.allowed().filter_map(|x| Some((x, b.get(x.label)?)));
    let required = shared.filter(|(x, y)| x.presence.min(y.presence) == Presence::Required);
    let row = |(x, y): (Entry, Entry)| {
        (types.rows.label(label(x.label)), (types.ty(x.ty), types.ty(y.ty)))
    };
    let mut labels = Vec::from_iter(required.map(row));
    labels.sort_unstable();
    labels
}

/// What follows for the parts of two types that are equal, and by which rule.
fn consequences(
    types: &mut TypeTables,
    a: TypeId,
    b: TypeId,
) -> Vec<(EquationRule, (TypeId, TypeId))> {
    let is_injective = |n: usize| match *types.row(a) {
        Type::Declared(id, _) => {
            let decl = &types.env.declarations[types.rows.declarations[id.index()]];
            !decl.is_abstract() || decl.parameters[n].variance.injective
        }
        Type::Poly(..) => false,
        _ => true,
    };
    let parts = paired_parts(types, a, b).into_iter().flatten().enumerate();
    let parts = parts.filter(|&(n, _)| is_injective(n));
    let mut all =
        Vec::from_iter(parts.map(|(n, pair)| (EquationRule::Decomposition(n as u32), pair)));
    all.extend(
        shared_labels(types, a, b).into_iter().map(|(it, pair)| (EquationRule::Entry(it), pair)),
    );
    all.retain(|(_, (left, right))| left != right);
    all
}

impl Emitter<'_, '_> {
    /// The proof of `left = right` for what stands at `span`. If there is none, the program is
    /// declined there.
    pub(super) fn equation(
        &mut self,
        left: TypeId,
        right: TypeId,
        span: Span,
    ) -> Option<EquationStepId> {
        let (mark, mut search) = (
            self.hypotheses.mark(),
            Search { open: Vec::new(), enclosing: Vec::new(), fuel: MAX_SEARCH },
        );
        let proof = self.hypotheses.prove(&mut self.types, &mut search, (left, right));
        let step =
            proof.and_then(|it| self.hypotheses.write(it, &mut self.certificate.equation_steps));
        self.hypotheses.restore(mark);
        self.unproved = self.unproved.or(step.is_none().then_some(span));
        step
    }
}
