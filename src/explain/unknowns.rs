//! Type variables: the name that each keeps throughout, and which equation solved it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::observer::Scene;
use crate::infer::print::Excerpts;
use crate::infer::types::{Kind, Scheme, Ty, Types};

/// How many nodes of a copy are traced to their originals.
const TRACED: usize = 200;

#[derive(Default)]
pub(super) struct Unknowns {
    numbers: FxHashMap<Ty, usize>,
    /// Those that are named and may still change, each with the kind that it last had.
    open: Vec<(Ty, Option<Kind>)>,
    /// Those that have been named since [`Self::take_fresh`].
    fresh: Vec<Ty>,
    changes: FxHashMap<Ty, Vec<Change>>,
    /// For a node that a use has copied unchanged, the node that it is a copy of.
    originals: FxHashMap<Ty, Ty>,
}

/// A step that solved a variable, or added to its kind.
struct Change {
    step: usize,
    /// The variables through which it got the types of its equation, and those that it put in.
    through: Vec<Ty>,
}

/// A printer for the types of one moment.
pub(super) struct Pen<'a> {
    pub types: &'a Types,
    excerpts: Excerpts<'a>,
}

impl<'a> Pen<'a> {
    pub fn new(Scene { env, scope, home, .. }: Scene<'a>) -> Self {
        Self { types: &env.types, excerpts: Excerpts::new(env, scope, home) }
    }
}

impl Unknowns {
    /// The name of a variable, without its quote.
    fn name(&mut self, types: &Types, variable: Ty) -> String {
        let next = self.numbers.len() + 1;
        let number = self.numbers.entry(variable).or_insert_with(|| {
            self.open.push((variable, types.as_kind(variable).cloned()));
            self.fresh.push(variable);
            next
        });
        format!("t{number}")
    }

    /// `'t1, 't2`
    pub fn list(&mut self, types: &Types, variables: &[Ty]) -> String {
        Vec::from_iter(variables.iter().map(|&it| format!("'{}", self.name(types, it)))).join(", ")
    }

    pub fn ty(&mut self, pen: &mut Pen, ty: Ty) -> String {
        self.scheme(pen, ty.into()).0
    }

    /// A scheme, and the name of each quantifier that it shows. A quantifier that was never an
    /// unknown here, such as one of the library's, gets a letter.
    pub fn scheme(&mut self, pen: &mut Pen, scheme: Scheme) -> (String, Vec<(Ty, String)>) {
        let types = pen.types;
        let (mut names, mut bound) = (Vec::new(), Vec::new());
        let mut letters = ('a'..='s').map(String::from).chain((1..).map(|n| format!("a{n}")));
        for variable in types.written_variables(&[scheme.body]) {
            let is_bound = types[scheme.quantifiers].contains(&variable);
            let name = match is_bound && !self.numbers.contains_key(&variable) {
                true => letters.next().unwrap_or_default(),
                false => self.name(types, variable),
            };
            bound.extend(is_bound.then(|| (variable, format!("'{name}"))));
            names.push((variable, name));
        }
        let body = pen.excerpts.with_names(scheme.body, &names);
        let prefix = Vec::from_iter(bound.iter().map(|(_, name)| name.as_str())).join(" ");
        (if bound.is_empty() { body } else { format!("∀{prefix}. {body}") }, bound)
    }

    /// The variables that have been named since the last call.
    pub fn take_fresh(&mut self) -> Vec<Ty> {
        std::mem::take(&mut self.fresh)
    }

    /// The substitution that has been applied since the last call. It is the work of `step`, which
    /// reached the types that it compared `through` these variables.
    pub fn settle(&mut self, pen: &mut Pen, step: usize, through: &[Ty]) -> Vec<String> {
        let (types, mut changed) = (pen.types, Vec::new());
        self.open.retain_mut(|(variable, kind)| {
            let (is_itself, now) = (types.expand(*variable) == *variable, types.as_kind(*variable));
            let is_same = match (&*kind, now) {
                (Some(before), Some(now)) => before.has_bounds_of(now),
                _ => types.is_plain_variable(*variable),
            };
            if !(is_itself && is_same) {
                changed.push(*variable);
                *kind = now.cloned();
            }
            is_itself && types.is_variable(*variable) && !types.rank(*variable).is_generic()
        });
        let entry = |variable: Ty| {
            let through = [through, &types.written_variables(&[variable])].concat();
            self.changes.entry(variable).or_default().push(Change { step, through });
            let has_grown = types.expand(variable) == variable && types.is_variable(variable);
            let becomes = if has_grown { "is now" } else { ":=" };
            format!("'{} {becomes} {}", self.name(types, variable), self.ty(pen, variable))
        };
        changed.into_iter().map(entry).collect()
    }

    /// Notes that a use has copied a type, so that its parts still lead to their equations.
    pub fn trace(&mut self, types: &Types, original: Ty, copy: Ty) {
        let mut pairs = vec![(original, copy)];
        for n in 0..TRACED {
            let Some(&(original, copy)) = pairs.get(n) else { break };
            if types.resolve(original) != types.resolve(copy) && !types.is_variable(original) {
                if types.equal(original, copy) && !self.numbers.contains_key(&copy) {
                    self.originals.insert(copy, self.original(original));
                }
                pairs.extend(types.written_parts(original).zip(types.written_parts(copy)));
            }
        }
    }

    pub fn original(&self, ty: Ty) -> Ty {
        self.originals.get(&ty).copied().unwrap_or(ty)
    }

    /// The variables that stand in some types for what earlier equations found.
    pub fn solved_in(&self, types: &Types, roots: [Ty; 2]) -> Vec<Ty> {
        let (mut pending, mut seen, mut solved) =
            (roots.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop().map(|ty| self.original(ty)) {
            if !seen.insert(ty) {
                continue;
            }
            if self.changes.contains_key(&ty) {
                solved.push(ty);
            } else {
                pending.extend(types.written_parts(ty));
            }
        }
        solved
    }

    /// The steps that put one of the `culprits` into these variables.
    pub fn causes(&self, types: &Types, variables: &[Ty], culprits: &[Ty]) -> BTreeSet<usize> {
        let is_culprit = |&ty: &Ty| culprits.iter().any(|&culprit| types.equal(ty, culprit));
        let (mut pending, mut seen) = (variables.to_vec(), FxHashSet::default());
        let mut steps = BTreeSet::new();
        while let Some(variable) = pending.pop() {
            if seen.insert(variable) && types.all_nodes(&[variable]).iter().any(is_culprit) {
                for change in self.changes.get(&variable).into_iter().flatten() {
                    steps.insert(change.step);
                    pending.extend(&change.through);
                }
            }
        }
        steps
    }
}
