//! The rules that generalise, and INST.
//!
//! An answer names its type variables as a book does, and a certificate binds them. So before the
//! walk enters a premise, it looks at that line, chooses the variables that are generalised, and gives
//! their names to fresh atoms.

use tycert_schema::*;

use super::steps::{Derived, Evidence, Goal};
use super::{Subject, Variable, Walk};
use crate::grade::reading::LineId;
use crate::grade::types::{Atoms, Misfit, Sigma};

/// The premise `e : σ` of a `let` or a `match`.
pub struct Claimed {
    pub claim: Claim,
    pub derived: Derived,
    /// Why `σ` has no more quantifiers.
    pub excuse: Option<String>,
}

impl Walk<'_> {
    /// `∀ᾱ ∉ L. K, ᾱ :: κ̄`, where the names of these atoms come to mean `ᾱ`. Those that are `kinded`
    /// have their kinds from `new_kinds`.
    pub(super) fn rebind(&mut self, atoms: &[TypeAtom], kinded: &[TypeAtom]) -> Kinding {
        let kinds = self.types.generalise(atoms, &self.types.hole.into()).kinds;
        self.forget_kinds(kinded);
        let (fresh, _) = self.types.introduce(&kinds);
        for (&old, &new) in atoms.iter().zip(&fresh.atoms) {
            if let Some((key, name)) = self.key_of(old).zip(self.types.names.get(&old).cloned()) {
                self.types.names.insert(new, name);
                self.bound.push((key, new));
            }
        }
        Kinding { fresh, kinds: self.types.store_kinds(&kinds) }
    }

    /// Why an atom cannot be generalised, if it is free in Γ or K.
    fn why_fixed(&mut self, atom: TypeAtom) -> String {
        let holder = self.variables.iter().rfind(|it| self.types.atoms(&it.scheme).contains(&atom));
        let place = holder.map(|it| format!(", in the type of `{}`", it.name)).unwrap_or_default();
        format!(
            "{} is free in the context{place}, so it cannot be generalised",
            self.types.show_atom(atom)
        )
    }

    /// In DM' it generalises all that it can, but for what is to stay free.
    pub(super) fn claim(
        &mut self,
        goal: &Goal,
        line: Option<LineId>,
        term: TermId,
        free: &Atoms,
    ) -> Claimed {
        if self.is_dm() {
            let derived = self.step(line, term, Some(goal.below));
            let claim = Claim { scheme: self.types.store(&derived.scheme), generalise: None };
            let excuse =
                Some(format!("in DM it is Gen that generalises, and not {}", goal.below.rule));
            return Claimed { claim, derived, excuse };
        }
        let (scope, mut excuse) = (self.scope(), None);
        let kinded = line.map(|line| self.new_kinds(line)).unwrap_or_default();
        let (stated, mut chosen) = (self.peek(line), Vec::new());
        let mut candidates = self.types.atoms(&stated);
        // What a blank hides may reach any of the new kinds.
        if self.types.has_hole(stated.body) || line.is_some_and(|line| self.lacks_kinds(line)) {
            candidates.extend(&kinded);
        }
        for atom in candidates {
            if self.types.fixed.contains(&atom) {
                excuse = excuse.or_else(|| Some(self.why_fixed(atom)));
            } else if self
                .key_of(atom)
                .is_some_and(|key| self.lessons.weak.contains(&(self.line, key)))
            {
                excuse = Some(self.value_restriction(term, &self.types.show_atom(atom)));
            } else if !free.contains(&atom) {
                chosen.push(atom);
            }
        }
        let fresh = self.rebind(&chosen, &kinded).fresh;
        let derived = self.step(line, term, Some(goal.below));
        self.leave(scope);
        let scheme = self.types.generalise(&fresh.atoms, &derived.scheme);
        self.generalised.insert(self.line, fresh.atoms.clone());
        let generalise = Some(fresh).filter(|fresh| !fresh.atoms.is_empty());
        let claim = Claim { scheme: self.types.store(&scheme), generalise };
        Claimed { claim, derived: Derived { scheme, ..derived }, excuse }
    }

    fn value_restriction(&self, term: TermId, variable: &str) -> String {
        let term = self.show(Subject::Term(term), &[]);
        format!(
            "{term} is not a value, so the value restriction does not let {variable} be generalised"
        )
    }

    pub(super) fn let_in(&mut self, goal: &Goal, bound: TermId, body: TermId) -> Evidence {
        let lines = self.premises("Let", 2, "the bound term and the body");
        let name = self.renamed(self.binder(goal.term, 0), lines[1]).remove(0);
        let written = self.written_for(lines[1], &name);
        let free = written.map(|scheme| self.types.atoms(&scheme)).unwrap_or_default();
        let Claimed { claim, derived, excuse } = self.claim(goal, lines[0], bound, &free);
        let x = Variable { name, scheme: derived.scheme, is_in_doubt: derived.is_vague, excuse };
        let fresh = self.bind(vec![x]);
        let last = self.step(lines[1], body, Some(goal.below));
        let rule = Rule::Let(Box::new(Let { claim, fresh }));
        Evidence {
            rule,
            premises: [derived.step, last.step].into(),
            scheme: self.passed_on(goal, last),
        }
    }

    /// The scheme of a premise, if the goal states the same, as it must.
    fn passed_on(&mut self, goal: &Goal, premise: Derived) -> Option<Sigma> {
        let line = self.cite(premise.line?);
        if self.is_stated(&premise.scheme, goal) {
            return Some(premise.scheme).filter(|_| !premise.is_vague);
        }
        if premise.is_vague && !premise.scheme.kinds.is_empty() {
            return None;
        }
        let [given, found] = [&premise.scheme, &goal.scheme].map(|it| self.types.show_scheme(it));
        self.fault(format!("{} gives what {line} has, {given}, and not {found}", goal.below.rule));
        None
    }

    pub(super) fn generalisation(&mut self, goal: &Goal) -> Evidence {
        let (line, scope) = (goal.premises[0], self.scope());
        let (free, kinded) = (self.types.atoms(&goal.scheme), self.new_kinds(line));
        let stated = self.peek(Some(line));
        let mut chosen = self.types.atoms(&stated);
        chosen.extend(&kinded);
        chosen.retain(|atom| !free.contains(atom));
        let is_vague = self.types.has_hole(goal.scheme.body) || self.types.has_hole(stated.body);
        let added = goal.scheme.kinds.len().saturating_sub(stated.kinds.len());
        let fixed = chosen.iter().copied().find(|atom| self.types.fixed.contains(atom));
        if added == 0 && !is_vague {
            self.fault(format!(
                "Gen adds a quantifier to what {} has, and none is added",
                self.cite(line)
            ));
        } else if let Some(atom) = fixed.filter(|_| !is_vague) {
            let why = self.why_fixed(atom);
            self.fault(format!("Gen needs a variable that the context does not have: {why}"));
        }
        let mut chosen: Vec<_> =
            chosen.into_iter().filter(|it| !self.types.fixed.contains(it)).collect();
        let unused = vec![None; added.saturating_sub(chosen.len())];
        chosen.extend(&self.types.introduce(&unused).0.atoms);

        let fresh = self.rebind(&chosen, &kinded).fresh;
        let premise = self.step(Some(line), goal.term, Some(goal.below));
        self.leave(scope);
        let scheme = self.types.generalise(&fresh.atoms, &premise.scheme);
        let is_same = self.is_stated(&scheme, goal);
        if !is_same && !is_vague && !premise.is_vague && !self.lacks_kinds(self.line) {
            let [from, found] = [&stated, &goal.scheme].map(|it| self.types.show_scheme(it));
            self.fault(format!(
                "Gen only quantifies variables of {from}, which does not give {found}"
            ));
        }
        let scheme = Some(scheme).filter(|_| is_same && !premise.is_vague);
        Evidence { rule: Rule::Gen(fresh), premises: [premise.step].into(), scheme }
    }

    pub(super) fn instantiation(&mut self, goal: &Goal) -> Evidence {
        let general = self.step(Some(goal.premises[0]), goal.term, Some(goal.below));
        let (fresh, at) = self.types.introduce(&goal.scheme.kinds);
        self.types.name_weakly(fresh.atoms.iter().copied());
        let special = self.types.open(goal.scheme.body, &at);
        let arguments = self.types.instance(&general.scheme, special).unwrap_or_else(|misfit| {
            match misfit {
                Misfit::Kind(..) if self.findings[self.line].is_in_doubt => {}
                Misfit::Kind(ty, kind) if at.is_empty() => self.lacks_kind("Inst", ty, &kind),
                _ => {
                    let [from, found] =
                        [&general.scheme, &goal.scheme].map(|it| self.types.show_scheme(it));
                    let line = self.cite(goal.premises[0]);
                    self.fault(format!(
                        "Inst needs an instance of {from}, which {line} has, and not {found}"
                    ));
                }
            }
            List::new()
        });
        let rule = Instantiation { fresh: Some(fresh).filter(|_| !at.is_empty()), arguments };
        Evidence { rule: Rule::Inst(Box::new(rule)), premises: [general.step].into(), scheme: None }
    }

    pub(super) fn kind_gc(&mut self, goal: &Goal) -> Evidence {
        let (free, kinded) = (self.types.atoms(&goal.scheme), self.new_kinds(goal.premises[0]));
        if let Some(&atom) = kinded.iter().find(|atom| free.contains(*atom)) {
            let atom = self.types.show_atom(atom);
            self.fault(format!(
                "Kind GC drops only a variable that its conclusion lacks, and this has {atom}"
            ));
        }
        let kinding = self.rebind(&kinded, &kinded);
        let premise = self.step(Some(goal.premises[0]), goal.term, Some(goal.below));
        let (rule, premises) = (Rule::KindGc(Box::new(kinding)), [premise.step].into());
        Evidence { rule, premises, scheme: self.passed_on(goal, premise) }
    }
}
