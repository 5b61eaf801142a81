//! How many kinds each step will pass towards the root. Atoms increase from the root upwards, so a
//! generalisation must know this before its premise is converted.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::Result;
use crate::ConvertError;
use crate::show::name;
use crate::stack::deep;

pub(super) struct Needs {
    pub at_root: usize,
    of_steps: Vec<usize>,
    /// For each use of a generalised variable, the premise of that generalisation.
    generalisations: FxHashMap<StepId, StepId>,
}

/// The atoms over which a claim generalises, if there is one.
pub(super) fn generalised(claim: &Claim) -> Option<&[TypeAtom]> {
    claim.generalise.as_ref().map(|fresh| &fresh.atoms[..]).filter(|atoms| !atoms.is_empty())
}

impl Needs {
    pub fn of(c: &Certificate) -> Result<Self> {
        let of_steps = vec![0; c.steps.len()];
        let needs = Self { at_root: 0, of_steps, generalisations: FxHashMap::default() };
        let mut count =
            Count { c, needs, globals: vec![None; c.assumptions.len()], locals: Vec::new() };
        for item in &c.items {
            let (passed, origin) = count.claim(&item.claim, item.root)?;
            count.needs.at_root = count.needs.at_root.saturating_add(passed);
            match &item.binder {
                Binder::Name(_) => count.globals.push(origin),
                Binder::Pattern(pattern) => {
                    count.globals.extend(pattern.types.iter().map(|_| None))
                }
                _ => {}
            }
        }
        Ok(count.needs)
    }

    /// A scheme that is used twice in the next can double at each `let`. Past this, the limit on
    /// work ends the conversion anyway.
    pub fn of_step(&self, step: StepId) -> usize {
        self.of_steps[step.index()].min(u32::MAX as usize >> 1)
    }

    pub fn generalisation_of(&self, variable: StepId) -> Option<StepId> {
        self.generalisations.get(&variable).copied()
    }
}

/// The premise of the generalisation that gave a variable its scheme, if one did.
type Origin = Option<StepId>;

struct Count<'c> {
    c: &'c Certificate,
    needs: Needs,
    globals: Vec<Origin>,
    locals: Vec<Origin>,
}

impl Count<'_> {
    /// What a claim passes on, and the origin of a variable with its scheme.
    fn claim(&mut self, claim: &Claim, premise: StepId) -> Result<(usize, Origin)> {
        let needed = self.step(premise)?;
        Ok(if generalised(claim).is_some() { (0, Some(premise)) } else { (needed, None) })
    }

    fn step(&mut self, id: StepId) -> Result<usize> {
        let parts = deep(|| self.parts(id))?;
        self.needs.of_steps[id.index()] = parts.into_iter().fold(0, usize::saturating_add);
        Ok(self.needs.of_step(id))
    }

    fn under(&mut self, variables: usize, origin: Origin, step: StepId) -> Result<usize> {
        let outer = self.locals.len();
        self.locals.resize(outer + variables, origin);
        let needed = self.step(step);
        self.locals.truncate(outer);
        needed
    }

    /// What a step needs itself, and what each premise passes to it.
    fn parts(&mut self, id: StepId) -> Result<Vec<usize>> {
        let c = self.c;
        let Step { rule, term, premises, .. } = &c.steps[id];
        match (rule, &c.terms[*term]) {
            (Rule::Var(_), variable) => {
                let origin = match *variable {
                    Term::Bound(index) => self.locals[self.locals.len() - 1 - index as usize],
                    Term::Free(atom) => self.globals[atom.index()],
                    _ => None,
                };
                self.needs.generalisations.extend(origin.map(|premise| (id, premise)));
                Ok(origin.iter().map(|&premise| self.needs.of_step(premise)).collect())
            }
            (Rule::KindGc(kinding), _) => Ok(vec![kinding.kinds.len(), self.step(premises[0])?]),
            (Rule::Abs(_), _) => Ok(vec![self.under(1, None, premises[0])?]),
            (Rule::Let(rule), _) => {
                let (passed, origin) = self.claim(&rule.claim, premises[0])?;
                Ok(vec![passed, self.under(1, origin, premises[1])?])
            }
            (Rule::Rec(rule), Term::Rec(bindings)) => {
                (rule.claims.iter().zip(bindings).zip(premises))
                    .map(|((claim, binding), &premise)| {
                        let needed = self.under(bindings.len(), None, premise)?;
                        let what =
                            || format!("the polymorphic recursion of `{}`", name(&binding.name));
                        movable(needed, generalised(claim).is_some(), what)
                    })
                    .collect()
            }
            (Rule::Object(rule), Term::Object(object)) => {
                (rule.opened.iter().zip(&object.methods).zip(premises))
                    .map(|((opened, &(method, _)), &premise)| {
                        let what =
                            || format!("the polymorphic method `{}`", name(&c.labels[method]));
                        movable(self.under(1, None, premise)?, opened.is_some(), what)
                    })
                    .collect()
            }
            (Rule::Match(rule), Term::Match { cases, .. }) => {
                let (passed, _) = self.claim(&rule.claim, premises[0])?;
                self.cases(passed, cases, &premises[1..])
            }
            (Rule::Try(_), Term::Try { cases, .. }) => {
                let passed = self.step(premises[0])?;
                self.cases(passed, cases, &premises[1..])
            }
            (Rule::Function(_), Term::Function(cases)) => self.cases(0, cases, premises),
            _ => premises.iter().map(|&premise| self.step(premise)).collect(),
        }
    }

    fn cases(&mut self, before: usize, cases: &[Case], premises: &[StepId]) -> Result<Vec<usize>> {
        let variables = cases.iter().flat_map(|case| {
            std::iter::repeat_n(case.names.len(), 1 + usize::from(case.guard.is_some()))
        });
        let needed =
            variables.zip(premises).map(|(count, &premise)| self.under(count, None, premise));
        [Ok(before)].into_iter().chain(needed).collect()
    }
}

/// A scheme that is written in the program cannot take more quantifiers.
fn movable(needed: usize, written: bool, what: impl Fn() -> String) -> Result<usize> {
    if needed > 0 && written {
        return Err(ConvertError::NotApplicable(format!(
            "Kind GC cannot be removed from {}: the kinds that it discards would have to become \
             quantifiers of a scheme that the program fixes",
            what()
        )));
    }
    Ok(needed)
}
