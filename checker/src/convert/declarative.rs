//! DM' → DM: soundness of the syntax-directed system (Dubois, section 5).
//!
//! VAR becomes TAUT followed by INST, and the generalisation in a claim becomes GEN. Types
//! and atoms do not change.

use tycert_schema::*;

use crate::stack::deep;

/// The DM typing for a valid DM' certificate.
pub(super) fn of(original: &Certificate) -> Certificate {
    let mut pass = Pass {
        original,
        globals: original.assumptions.rows().iter().map(|x| x.scheme).collect(),
        locals: Vec::new(),
        steps: Vec::with_capacity(original.steps.len() + original.steps.len() / 2).into(),
    };
    let items = original.items.iter().map(|item| pass.item(item)).collect();
    super::with_steps(original, System::Dm, items, pass.steps)
}

/// TAUT states the scheme of its variable, so the pass carries Γ.
struct Pass<'c> {
    original: &'c Certificate,
    globals: Vec<Polytype>,
    locals: Vec<Polytype>,
    steps: Table<StepId, Step>,
}

impl Pass<'_> {
    fn item(&mut self, item: &Item) -> Item {
        let mut item = item.clone();
        item.root = self.claim(&mut item.claim, item.root);
        match &item.binder {
            Binder::Name(_) | Binder::Module(_) => self.globals.push(item.claim.scheme),
            Binder::Pattern(destructuring) => self.globals.extend(&destructuring.types),
            _ => {}
        }
        item
    }

    /// Takes the generalisation out of a claim, and puts it below the premise as GEN.
    fn claim(&mut self, claim: &mut Claim, premise: StepId) -> StepId {
        let (term, premise) = (self.original.steps[premise].term, self.step(premise));
        match claim.generalise.take().filter(|fresh| !fresh.atoms.is_empty()) {
            Some(fresh) => {
                self.steps.push(Step::new(Rule::Gen(fresh), term, claim.scheme, [premise]))
            }
            None => premise,
        }
    }

    fn step(&mut self, id: StepId) -> StepId {
        let mut step = self.original.steps[id].clone();
        match &mut step.rule {
            Rule::Var(arguments) => {
                let arguments = std::mem::take(arguments);
                return self.variable(step, arguments);
            }
            Rule::Const => {}
            _ => deep(|| self.premises(&mut step)),
        }
        self.steps.push(step)
    }

    fn variable(&mut self, step: Step, arguments: List<TypeId>) -> StepId {
        if arguments.is_empty() {
            return self.steps.push(Step { rule: Rule::Taut, ..step });
        }
        let scheme = match self.original.terms[step.term] {
            Term::Free(atom) => self.globals[atom.index()],
            Term::Bound(index) => self.locals[self.locals.len() - 1 - index as usize],
            _ => unreachable!("VAR concludes for a variable"),
        };
        let taut = self.steps.push(Step::new(Rule::Taut, step.term, scheme, []));
        let rule = Rule::Inst(Box::new(Instantiation { fresh: None, arguments }));
        self.steps.push(Step::new(rule, step.term, step.ty, [taut]))
    }

    /// Converts the premises of a step in place, each under its Γ. Where a variable has a type,
    /// `variable` never looks at its entry, so the conclusion only holds its place.
    fn premises(&mut self, Step { rule, term, ty, premises }: &mut Step) {
        let outer = self.locals.len();
        match rule {
            Rule::Let(rule) => {
                premises[0] = self.claim(&mut rule.claim, premises[0]);
                self.locals.push(rule.claim.scheme);
                premises[1] = self.step(premises[1]);
            }
            Rule::Rec(rule) => {
                self.locals.extend(rule.claims.iter().map(|claim| claim.scheme));
                for (claim, premise) in rule.claims.iter_mut().zip(premises.iter_mut()) {
                    *premise = self.claim(claim, *premise);
                }
            }
            Rule::Structure(claims) => {
                for (claim, premise) in claims.iter_mut().zip(premises.iter_mut()) {
                    *premise = self.claim(claim, *premise);
                }
            }
            Rule::LetModule(_) => {
                premises[0] = self.step(premises[0]);
                self.locals.push(*ty);
                premises[1] = self.step(premises[1]);
            }
            Rule::Match(rule) => {
                premises[0] = self.claim(&mut rule.claim, premises[0]);
                self.cases(&rule.cases, *term, &mut premises[1..]);
            }
            Rule::Try(cases) => {
                premises[0] = self.step(premises[0]);
                self.cases(cases, *term, &mut premises[1..]);
            }
            Rule::Function(cases) => self.cases(cases, *term, premises),
            _ => {
                if matches!(rule, Rule::Abs(_) | Rule::Object(_) | Rule::Functor(_)) {
                    self.locals.push(*ty);
                }
                premises.iter_mut().for_each(|premise| *premise = self.step(*premise));
            }
        }
        self.locals.truncate(outer);
    }

    fn cases(&mut self, rule: &Cases, term: TermId, premises: &mut [StepId]) {
        let (Term::Match { cases, .. } | Term::Try { cases, .. } | Term::Function(cases)) =
            &self.original.terms[term]
        else {
            unreachable!("a rule with cases concludes for a term with cases")
        };
        let (outer, mut premises) = (self.locals.len(), premises.iter_mut());
        for (case, bindings) in cases.iter().zip(&rule.patterns) {
            self.locals.extend(&bindings.types);
            for premise in premises.by_ref().take(1 + usize::from(case.guard.is_some())) {
                *premise = self.step(*premise);
            }
            self.locals.truncate(outer);
        }
    }
}
