//! Finds the proofs of entailments that are known to hold.
//!
//! The hypothesis is a list of inequalities between variables and base types. Two types are
//! then compared part by part, and two leaves by a path through the list and the order.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use tycert_schema::hmx::{Constraint, Entailment, Goal, Inequality, Law, REF, Scheme};
use tycert_schema::{EntailmentId, Type, TypeId};

use super::builder::{Builder, Given, Result};
use crate::stack::deep;

#[derive(Default)]
pub(super) struct Proofs {
    known: FxHashMap<(Given, Goal), EntailmentId>,
    /// The graph of each hypothesis. That of `true` is the order.
    graphs: FxHashMap<Given, Graph>,
}

#[derive(Default)]
struct Graph {
    above: FxHashMap<TypeId, Vec<TypeId>>,
    position: FxHashMap<Inequality, u32>,
}

impl Graph {
    fn of(list: &[Inequality]) -> Self {
        let mut graph = Self::default();
        for (n, &pair) in (0..).zip(list) {
            graph.above.entry(pair.0).or_default().push(pair.1);
            graph.position.entry(pair).or_insert(n);
        }
        graph
    }
}

impl Builder {
    /// Proves `C ⊩ D`, where `D` has no quantifier.
    pub fn holds(&mut self, c: Given, d: Given) -> Result<EntailmentId> {
        self.lemma(c, Goal::Holds(d), |this| {
            if c == d {
                return Ok((Law::Same, Vec::new()));
            }
            if let Some(&Constraint::And(left, right)) = d.map(|d| &this.section.constraints[d]) {
                let premises = vec![this.holds(c, Some(left))?, this.holds(c, Some(right))?];
                return Ok((Law::Both, premises));
            }
            let list = this.inequalities(d).to_vec();
            let each = list.into_iter().map(|Inequality(a, b)| this.subtype(c, a, b));
            Ok((Law::Each, each.collect::<Result<_>>()?))
        })
    }

    /// Proves `C ⊩ ∃ᾱ.D` for the scheme `∀ᾱ[D].τ`, unless `D` is `true`.
    pub fn consistent(
        &mut self,
        c: Given,
        scheme: Scheme,
        witnesses: &[TypeId],
    ) -> Result<Option<EntailmentId>> {
        let Some(exists) = self.exists(scheme) else { return Ok(None) };
        if witnesses.is_empty() {
            return self.holds(c, scheme.constraint).map(Some);
        }
        let proof = self.lemma(c, Goal::Holds(Some(exists)), |this| {
            let instance = this.open_list(scheme.constraint, witnesses)?;
            Ok((Law::Witness(witnesses.iter().copied().collect()), vec![this.holds(c, instance)?]))
        });
        proof.map(Some)
    }

    /// Proves `C ⊩ a ≤ b`.
    pub(crate) fn subtype(&mut self, c: Given, a: TypeId, b: TypeId) -> Result<EntailmentId> {
        self.lemma(c, Goal::Subtype(a, b), |this| {
            let (law, parts) = match (&this.types[a], &this.types[b]) {
                _ if a == b => (Law::Reflexivity, Vec::new()),
                (&Type::Arrow(from, to), &Type::Arrow(from2, to2)) => {
                    (Law::Arrow, vec![(from2, from), (to, to2)])
                }
                (Type::Declared(REF, x), Type::Declared(REF, y)) => {
                    (Law::Ref, vec![(x[0], y[0]), (y[0], x[0])])
                }
                _ => match this.axiom(c, Inequality(a, b)) {
                    Some(law) => (law, Vec::new()),
                    None => return this.chain(c, a, b),
                },
            };
            let premises = parts.into_iter().map(|(a, b)| deep(|| this.subtype(c, a, b)));
            Ok((law, premises.collect::<Result<_>>()?))
        })
    }

    /// The last step of a proof of `a ≤ b` along a shortest path.
    fn chain(&mut self, c: Given, a: TypeId, b: TypeId) -> Result<(Law, Vec<EntailmentId>)> {
        let path = self.path(c, a, b)?;
        // Start from the longest part that is proved, so that no row is left unused.
        let proved = |&leaf: &TypeId| self.proofs.known.contains_key(&(c, Goal::Subtype(a, leaf)));
        let path = &path[path.iter().rposition(proved).unwrap_or(0)..];
        let mut proof = self.subtype(c, a, path[0])?;
        for link in path.windows(2) {
            proof = self.lemma(c, Goal::Subtype(a, link[1]), |this| {
                Ok((Law::Transitivity, vec![proof, this.subtype(c, link[0], link[1])?]))
            })?;
        }
        Ok((Law::Transitivity, vec![proof, self.subtype(c, path[path.len() - 1], b)?]))
    }

    /// The leaves strictly between `a` and `b` on a shortest path, which is not one edge.
    fn path(&mut self, c: Given, a: TypeId, b: TypeId) -> Result<Vec<TypeId>> {
        let graphs = [None, c].map(|given| &self.proofs.graphs[&given]);
        let (mut queue, mut parent) = (VecDeque::from([a]), FxHashMap::default());
        let mut work = 0;
        let last = 'search: loop {
            let from = queue.pop_front().expect("only what holds is to be proved");
            for &to in graphs.iter().filter_map(|graph| graph.above.get(&from)).flatten() {
                work += 1;
                if to != a && !parent.contains_key(&to) {
                    parent.insert(to, from);
                    queue.push_back(to);
                    if graphs.iter().any(|graph| graph.position.contains_key(&Inequality(to, b))) {
                        break 'search to;
                    }
                }
            }
        };
        self.spend(work)?;
        let back = std::iter::successors(Some(last), |leaf| parent.get(leaf).copied());
        let mut path: Vec<_> = back.take_while(|&leaf| leaf != a).collect();
        path.reverse();
        Ok(path)
    }

    /// The rule by which an inequality is in the order or in the hypothesis, if it is.
    fn axiom(&mut self, c: Given, pair: Inequality) -> Option<Law> {
        if !self.proofs.graphs.contains_key(&c) {
            self.proofs.graphs.entry(None).or_insert_with(|| Graph::of(&self.section.order));
            let graph = Graph::of(self.inequalities(c));
            self.proofs.graphs.entry(c).or_insert(graph);
        }
        let position = |given| self.proofs.graphs[&given].position.get(&pair).copied();
        position(None).map(Law::Order).or_else(|| position(c).map(Law::Hypothesis))
    }

    /// The proof of `given ⊩ goal` that is known, or else the one that `prove` makes.
    fn lemma(
        &mut self,
        given: Given,
        goal: Goal,
        prove: impl FnOnce(&mut Self) -> Result<(Law, Vec<EntailmentId>)>,
    ) -> Result<EntailmentId> {
        self.spend(1)?;
        if let Some(&known) = self.proofs.known.get(&(given, goal)) {
            return Ok(known);
        }
        self.count_row()?;
        let (rule, premises) = prove(self)?;
        let premises = premises.into_iter().collect();
        let id = self.section.entailments.push(Entailment { rule, given, goal, premises });
        self.proofs.known.insert((given, goal), id);
        Ok(id)
    }
}
