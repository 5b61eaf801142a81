//! What became of each unit: whose fault a failure is, and which units form a cycle.

use std::collections::{BTreeMap, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::cli::{Exit, Failure, display_name};

use super::certify::Done;
use super::{Project, Unit};
use crate::diagnostic::Error;

/// What came of one unit by itself.
pub(super) struct Attempt<'p> {
    pub unit: &'p Unit,
    pub imports: Vec<String>,
    /// Nothing is done for a unit that is fresh.
    pub outcome: Result<Option<Done>, Fault>,
}

pub(super) struct Fault {
    failure: Failure,
    headline: String,
    /// The text that it is in, which may be another unit's.
    file: Option<String>,
}

pub(crate) enum Verdict<'p> {
    Certified {
        warnings: Vec<String>,
    },
    Unchanged,
    /// With its reason in a few words.
    Failed(Failure, String),
    /// For a fault in another unit.
    Skipped(&'p Unit),
}

pub(crate) struct Report<'p> {
    /// For each member, in the order of their files.
    pub verdicts: Vec<(&'p Unit, Verdict<'p>)>,
    pub interfaces_read: usize,
    pub remarks: Vec<String>,
}

impl<'p> Attempt<'p> {
    pub fn unchanged(unit: &'p Unit, imports: &[String]) -> Self {
        Self { unit, imports: imports.to_vec(), outcome: Ok(None) }
    }
}

impl Fault {
    /// The run has ended, for a reason that it gives once.
    pub fn unwritten() -> Self {
        Failure::silent(Exit::Usage).into()
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let (headline, file) = (error.message().into(), error.file().map(Into::into));
        Self { failure: error.into(), headline, file }
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self { headline: failure.message().into(), failure, file: None }
    }
}

impl<'p> Report<'p> {
    /// `imports` has what the interfaces went through.
    pub(super) fn new(
        project: &'p Project,
        mut attempts: Vec<Attempt<'p>>,
        imports: &BTreeMap<String, Vec<String>>,
    ) -> Self {
        attempts.sort_by_key(|attempt| attempt.unit.path());
        let mut verdicts = cycles(&attempts, imports);
        let names = |unit: &'p Unit| unit.text_names().map(move |name| (name, unit));
        let owners: FxHashMap<_, _> = project.members().flat_map(names).collect();
        // A fault with no place, such as a missing generator, is that of the unit that met it
        // before it had read any other.
        let unplaced: FxHashMap<_, _> = (attempts.iter().filter(|it| it.imports.is_empty()))
            .filter_map(|it| Some((it.outcome.as_ref().err()?.headline.clone(), it.unit)))
            .collect();
        let units = Vec::from_iter(attempts.iter().map(|attempt| attempt.unit));
        let mut blamed = Vec::new();
        for Attempt { unit, imports, outcome } in attempts {
            let verdict = match outcome {
                Ok(Some(Done { warnings, .. })) => Verdict::Certified { warnings },
                Ok(None) => Verdict::Unchanged,
                Err(Fault { failure, headline, file }) => {
                    // dune may copy one file into several units.
                    let owner = match file {
                        Some(file) if unit.text_names().any(|own| own == file) => None,
                        Some(file) => owners.get(&file),
                        None => unplaced.get(&headline).filter(|_| !imports.is_empty()),
                    };
                    match owner.filter(|owner| owner.name != unit.name) {
                        Some(&owner) if !verdicts.contains_key(&*unit.name) => {
                            blamed.push((owner, Verdict::Failed(failure, headline)));
                            Verdict::Skipped(owner)
                        }
                        _ => Verdict::Failed(failure, headline),
                    }
                }
            };
            verdicts.entry(&unit.name).or_insert(verdict);
        }
        // Some faults show only when a unit is imported.
        for (unit, verdict) in blamed {
            if !matches!(verdicts[&*unit.name], Verdict::Failed(..)) {
                verdicts.insert(&unit.name, verdict);
            }
        }
        let verdict = |unit: &'p Unit| Some((unit, verdicts.remove(&*unit.name)?));
        let verdicts = units.into_iter().filter_map(verdict).collect();
        Self { verdicts, interfaces_read: imports.len(), remarks: Vec::new() }
    }

    /// The units that are not certified.
    pub(super) fn failures(&self) -> impl Iterator<Item = &'p Unit> {
        let has_failed = |it: &&(_, _)| matches!(it.1, Verdict::Failed(..) | Verdict::Skipped(_));
        self.verdicts.iter().filter(has_failed).map(|&(unit, _)| unit)
    }
}

/// A verdict for each unit that depends on itself. The first of a group names a shortest cycle.
fn cycles<'p>(
    attempts: &[Attempt<'p>],
    interfaces: &BTreeMap<String, Vec<String>>,
) -> FxHashMap<&'p str, Verdict<'p>> {
    let mut graph = DiGraph::<&Unit, ()>::new();
    let nodes: FxHashMap<_, _> =
        attempts.iter().map(|it| (&*it.unit.name, graph.add_node(it.unit))).collect();
    for Attempt { unit, imports, .. } in attempts {
        // An interface by itself is tried by opening it.
        let direct = match unit.is_to_certify() {
            true => imports,
            false => interfaces.get(&unit.name).unwrap_or(const { &Vec::new() }),
        };
        for &import in direct.iter().filter_map(|name| nodes.get(&**name)) {
            graph.add_edge(nodes[&*unit.name], import, ());
        }
    }
    let mut verdicts = FxHashMap::default();
    for mut group in kosaraju_scc(&graph) {
        group.sort();
        let Some(cycle) = shortest_cycle(&graph, &group) else { continue };
        let names = Vec::from_iter(cycle.iter().map(|&node| display_name(graph[node].path())));
        let mut failure =
            Some(Failure::new(Exit::No, format!("a dependency cycle: {}", names.join(" -> "))));
        for node in group {
            let failure = failure.take().unwrap_or(Failure::silent(Exit::No));
            verdicts.insert(
                &*graph[node].name,
                Verdict::Failed(failure, "it depends on itself".into()),
            );
        }
    }
    verdicts
}

/// A path within a group, from its first node back to that.
fn shortest_cycle(graph: &DiGraph<&Unit, ()>, group: &[NodeIndex]) -> Option<Vec<NodeIndex>> {
    let (start, mut unseen) = (group[0], FxHashSet::from_iter(group.iter().copied()));
    let (mut parents, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
    while unseen.contains(&start) {
        let node = queue.pop_front()?;
        for next in graph.neighbors(node).filter(|next| unseen.remove(next)) {
            parents.insert(next, node);
            queue.push_back(next);
        }
    }
    let before = |node: &NodeIndex| Some(parents[node]).filter(|&parent| parent != start);
    let mut cycle = Vec::from_iter(std::iter::successors(Some(start), before).chain([start]));
    cycle.reverse();
    Some(cycle)
}
