//! One-way matching: the types for a scheme's quantifiers, at which it is what a line states.

use tycert_schema::*;

use super::{Sigma, Types};
use crate::stack::deep;

/// The type that has been found for each quantifier.
pub type Images = Vec<Option<TypeId>>;

/// Why a type is no instance of a scheme.
pub enum Misfit {
    Shape,
    /// This type lacks the kind that its quantifier demands.
    Kind(TypeId, Kind),
}

/// What is still to be shown.
#[derive(Clone)]
enum Goal<'k> {
    /// The type for this quantifier has this kind.
    Kinded(usize, &'k Kind),
    /// The pattern matches one of these.
    Among(TypeId, Vec<TypeId>),
}

impl Types {
    /// Whether `found` is `pattern`, at `at` as this extends it.
    pub fn matches(&mut self, pattern: TypeId, found: TypeId, at: &mut [Option<TypeId>]) -> bool {
        if pattern == found || pattern == self.hole || found == self.hole {
            return true;
        }
        let head = |ty: &Type| ty.map(|_| TypeId::default());
        match (self.get(pattern).clone(), self.get(found).clone()) {
            _ if !self.spend() => false,
            (Type::Bound(n), _) => match at[n as usize] {
                Some(known) => self.same(known, found),
                None => at[n as usize].replace(found).is_none(),
            },
            (Type::Free(given), Type::Free(written)) => {
                given == written || self.learn(given, written)
            }
            (pattern, found) => {
                let (parts, others) = (pattern.parts(), found.parts());
                head(&pattern) == head(&found)
                    && deep(|| parts.iter().zip(&others).all(|(&a, &b)| self.matches(a, b, at)))
            }
        }
    }

    pub fn same(&mut self, expected: TypeId, found: TypeId) -> bool {
        self.matches(expected, found, &mut [])
    }

    /// An atom of the exercise's Γ has the name that the answer first writes in its place.
    fn learn(&mut self, given: TypeAtom, written: TypeAtom) -> bool {
        // Those of the exercise are below the hole.
        let is_written = Some(written) > self.as_atom(self.hole);
        let name = self.names.get(&written).filter(|_| is_written && self.unnamed.contains(&given));
        match name.filter(|&name| self.learnt.iter().all(|(other, _)| other != name)) {
            Some(name) => self.learnt.push((name.clone(), given)),
            None => return false,
        }
        self.unnamed.remove(&given)
    }

    /// The arguments at which a scheme is this type.
    pub fn instance(&mut self, scheme: &Sigma, ty: TypeId) -> Result<List<TypeId>, Misfit> {
        let mut at = vec![None; scheme.kinds.len()];
        if !self.matches(scheme.body, ty, &mut at) {
            return Err(Misfit::Shape);
        }
        if !self.has_hole(ty) {
            self.well_kinded(&scheme.kinds, &mut at)?;
        }
        Ok(self.arguments(&at))
    }

    /// A quantifier that nothing has decided can be any type.
    pub fn arguments(&mut self, at: &[Option<TypeId>]) -> List<TypeId> {
        at.iter().map(|image| image.unwrap_or_else(|| self.add(Type::Base(Base::Unit)))).collect()
    }

    /// Extends `at` so that `K ⊢ τ̄ :: κ̄^τ̄`.
    pub fn well_kinded(&mut self, kinds: &[Option<Kind>], at: &mut Images) -> Result<(), Misfit> {
        let kinded = kinds.iter().enumerate().filter_map(|(n, kind)| Some((n, kind.as_ref()?)));
        let goals =
            |count| Vec::from_iter(kinded.clone().take(count).map(|(n, it)| Goal::Kinded(n, it)));
        if let Some(solved) = self.solve(goals(kinds.len()), at.clone()) {
            *at = solved;
            return Ok(());
        }
        let mut known = kinded.clone().filter_map(|(n, kind)| Some((n, kind, at[n]?)));
        let alone = known
            .find(|&(n, kind, _)| self.solve(vec![Goal::Kinded(n, kind)], at.clone()).is_none());
        let (_, kind, ty) = alone.ok_or(Misfit::Shape)?;
        Err(Misfit::Kind(ty, self.map_kind(kind, |types, ty| types.partly_open(ty, at))))
    }

    /// A pattern, with a hole for what is not known yet.
    pub fn partly_open(&mut self, pattern: TypeId, at: &[Option<TypeId>]) -> TypeId {
        let at: Vec<_> = at.iter().map(|image| image.unwrap_or(self.hole)).collect();
        self.open(pattern, &at)
    }

    /// A conjunction leaves a choice, and so does a quantifier that only kinds mention.
    fn solve(&mut self, mut goals: Vec<Goal>, at: Images) -> Option<Images> {
        let choices = |goal: &Goal| match goal {
            Goal::Kinded(n, _) if at[*n].is_none() => usize::MAX,
            Goal::Kinded(..) => 1,
            Goal::Among(_, types) => types.len(),
        };
        let Some(next) = (0..goals.len()).min_by_key(|&n| choices(&goals[n])) else {
            return Some(at);
        };
        self.spend().then_some(())?;
        deep(|| match goals.swap_remove(next) {
            Goal::Among(pattern, types) => types.into_iter().find_map(|ty| {
                let mut at = at.clone();
                self.matches(pattern, ty, &mut at).then(|| self.solve(goals.clone(), at))?
            }),
            Goal::Kinded(n, kind) => match at[n] {
                Some(ty) => {
                    goals.extend(self.entailment(ty, kind)?);
                    self.solve(goals, at)
                }
                None => self.fixed.clone().into_iter().rev().find_map(|atom| {
                    let (mut at, mut goals) = (at.clone(), goals.clone());
                    at[n] = Some(self.add(Type::Free(atom)));
                    goals.push(Goal::Kinded(n, kind));
                    self.solve(goals, at)
                }),
            },
        })
    }

    /// What it takes for the kind of a type to entail another, unless their constraints rule it out.
    fn entailment<'k>(&self, ty: TypeId, demanded: &Kind) -> Option<Vec<Goal<'k>>> {
        if ty == self.hole {
            return Some(Vec::new());
        }
        let Kind { constraint, relation } = self.kinds.get(&self.as_atom(ty)?)?;
        let (own, other) = (constraint, &demanded.constraint);
        let allows =
            |it: &Constraint, label| it.allowed.as_ref().is_none_or(|all| all.contains(label));
        let is_narrower = match &own.allowed {
            Some(allowed) => allowed.iter().all(|label| allows(other, label)),
            None => other.allowed.is_none(),
        };
        let requires = other.required.iter().all(|label| own.required.contains(label));
        let discards = self.certificate.calculus == Calculus::Ocaml && own.sort == Sort::Variant;
        let kept = demanded.relation.iter().filter(|(label, _)| !discards || allows(own, label));
        let goals = kept.map(|&(label, pattern)| {
            Goal::Among(
                pattern,
                relation.iter().filter(|it| it.0 == label).map(|it| it.1).collect(),
            )
        });
        (own.sort == other.sort && requires && is_narrower).then(|| goals.collect())
    }

    /// Whether each instance of `special` is one of `general`.
    pub fn subsumes(&mut self, general: &Sigma, special: &Sigma) -> bool {
        let outer = self.fixed.len();
        let (_, at) = self.introduce(&special.kinds);
        let opened = self.open(special.body, &at);
        let subsumes = self.instance(general, opened).is_ok();
        self.fixed.truncate(outer);
        subsumes
    }

    /// Whether two schemes differ only in the names and the order of their quantifiers, and in those
    /// that they do not use.
    pub fn same_scheme(&mut self, expected: &Sigma, found: &Sigma) -> bool {
        self.subsumes(expected, found) && self.subsumes(found, expected)
    }

    pub fn same_kind(&mut self, expected: &Kind, found: &Kind) -> bool {
        let mut has = |kind: &Kind, (label, ty): (Label, TypeId), is_expected| {
            let mut types = kind.relation.iter().filter(|it| it.0 == label);
            types.any(|it| if is_expected { self.same(ty, it.1) } else { self.same(it.1, ty) })
        };
        expected.constraint == found.constraint
            && expected.relation.iter().all(|&entry| has(found, entry, true))
            && found.relation.iter().all(|&entry| has(expected, entry, false))
    }
}
