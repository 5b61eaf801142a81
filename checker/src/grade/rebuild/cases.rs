//! The rules with cases.

use tycert_schema::*;

use super::patterns::{Delta, Part};
use super::polymorphism::Claimed;
use super::rules::Stated;
use super::steps::{Evidence, Goal};
use super::{Variable, Walk};
use crate::grade::reading::LineId;
use crate::grade::types::{Atoms, Misfit, Sigma};

/// The lines of a case, and the names of its variables in its body and in its pattern.
type Written<'l> = (&'l [Option<LineId>], Vec<String>, Vec<String>);

/// What some cases take apart.
struct Matched {
    scheme: Sigma,
    /// Whether it has a hole.
    is_vague: bool,
    /// Why it has no more quantifiers.
    excuse: Option<String>,
}

impl Walk<'_> {
    /// The lines for `before` terms, and then for each case.
    fn case_lines(&mut self, goal: &Goal, before: usize, cases: &[Case]) -> Vec<Option<LineId>> {
        let guards = cases.iter().filter(|case| case.guard.is_some()).count();
        let each = if guards > 0 { "pattern, guard and body" } else { "pattern and body" };
        let what =
            format!("{}each case's {each}", if before > 0 { "the first term and " } else { "" });
        self.premises(goal.below.rule, before + 2 * cases.len() + guards, &what)
    }

    pub(super) fn match_with(
        &mut self,
        goal: &Goal,
        scrutinee: TermId,
        cases: &[Case],
    ) -> Evidence {
        let (result, lines) = (self.concluded(goal), self.case_lines(goal, 1, cases));
        let Claimed { claim, derived, excuse } =
            self.claim(goal, lines[0], scrutinee, &Atoms::default());
        let matched = Matched { scheme: derived.scheme, is_vague: derived.is_vague, excuse };
        let mut premises = List::from([derived.step]);
        let (cases, arguments) =
            self.cases(goal, cases, &lines[1..], (matched, result), &mut premises);
        Evidence {
            rule: Rule::Match(Box::new(Match { claim, arguments, cases })),
            premises,
            scheme: None,
        }
    }

    pub(super) fn function(&mut self, goal: &Goal, cases: &[Case]) -> Evidence {
        let ([mut from, to], lines) = (self.arrow(goal), self.case_lines(goal, 0, cases));
        if self.types.has_hole(from) {
            from = Some(self.peek(lines[0]))
                .filter(|it| it.kinds.is_empty())
                .map_or(from, |it| it.body);
        }
        let excuse = Some("a variable that a function binds has one type".into());
        let matched = Matched { scheme: from.into(), is_vague: self.types.has_hole(from), excuse };
        let mut premises = List::new();
        let (cases, _) = self.cases(goal, cases, &lines, (matched, to), &mut premises);
        Evidence {
            rule: Rule::Function(Box::new(cases)),
            premises,
            scheme: self.stand_in(goal, [from, to]),
        }
    }

    pub(super) fn try_with(&mut self, goal: &Goal, body: TermId, cases: &[Case]) -> Evidence {
        let (result, lines) = (self.concluded(goal), self.case_lines(goal, 1, cases));
        let (first, stated) = self.typed(lines[0], body, goal.below);
        self.needs("Try", result, stated, &mut Vec::new());
        let scheme = self.types.add(Type::Base(Base::Exn)).into();
        let (matched, mut premises) =
            (Matched { scheme, is_vague: false, excuse: None }, List::from([first]));
        let (cases, _) = self.cases(goal, cases, &lines[1..], (matched, result), &mut premises);
        Evidence { rule: Rule::Try(Box::new(cases)), premises, scheme: None }
    }

    /// `cases : σ ⇒ τ`, and the arguments for `σ`. The steps of the guards and bodies join `premises`.
    fn cases(
        &mut self,
        goal: &Goal,
        cases: &[Case],
        mut lines: &[Option<LineId>],
        (matched, result): (Matched, TypeId),
        premises: &mut List<StepId>,
    ) -> (Cases, List<TypeId>) {
        let (rule, scope) = (goal.below.rule, self.scope());
        let mut each = Vec::new();
        for (n, case) in cases.iter().enumerate() {
            let own;
            (own, lines) = lines.split_at(2 + usize::from(case.guard.is_some()));
            let names = self.binder(goal.term, n);
            each.push((own, self.renamed(names.clone(), own[1]), names));
        }
        let kinding = self.for_patterns(&matched.scheme, &each);

        let (mut typed, mut at, mut instance) = (Vec::new(), List::new(), None);
        for (case, (own, _, names)) in cases.iter().zip(&each) {
            let (atoms, schemes) = (&kinding.fresh.atoms, vec![None; names.len()]);
            let mut delta = Delta { atoms, names, schemes, is_in_doubt: false };
            let part = Part {
                pattern: case.pattern,
                places: &Vec::from_iter(0..names.len()),
                rebuilds: false,
            };
            let (root, stated) = self.pattern(own[0], &part, &mut delta, goal.below);
            match instance {
                Some(ty) => self.needs(rule, ty, stated, &mut Vec::new()),
                None if stated.0 == self.types.hole => {
                    at = self.types.arguments(&vec![None; matched.scheme.kinds.len()])
                }
                None => (at, instance) = (self.matched_at(rule, &matched, stated), Some(stated.0)),
            }
            typed.push((root, delta.schemes, delta.is_in_doubt));
        }
        self.leave(scope);

        let (bool, mut patterns) = (self.types.add(Type::Base(Base::Bool)), Vec::new());
        for ((case, (own, names, _)), (root, schemes, is_in_doubt)) in
            cases.iter().zip(each).zip(typed)
        {
            let hole = self.types.hole;
            let schemes: Vec<_> = schemes.into_iter().map(|it| it.unwrap_or(hole.into())).collect();
            let types = schemes.iter().map(|scheme| self.types.store(scheme)).collect();
            let variable = |(name, scheme)| Variable {
                name,
                scheme,
                is_in_doubt,
                excuse: matched.excuse.clone(),
            };
            let fresh = self.bind(names.into_iter().zip(schemes).map(variable).collect());
            let terms =
                case.guard.map(|guard| (guard, bool)).into_iter().chain([(case.body, result)]);
            for (&line, (term, needed)) in own[1..].iter().zip(terms) {
                let (premise, stated) = self.typed(line, term, goal.below);
                self.needs(rule, needed, stated, &mut Vec::new());
                premises.push(premise);
            }
            self.leave(scope);
            patterns.push(Bindings { root, types, fresh });
        }
        (Cases { kinding: Some(kinding).filter(|it| !it.kinds.is_empty()), patterns }, at)
    }

    /// Binds the variables that only the patterns have, but for those that a case's context leaves free.
    fn for_patterns(&mut self, matched: &Sigma, cases: &[Written]) -> Kinding {
        let mut free = self.types.atoms(matched);
        for (lines, names, _) in cases {
            for name in names {
                let written = self.written_for(lines[1], name);
                free.extend(written.map(|scheme| self.types.atoms(&scheme)).unwrap_or_default());
            }
        }
        let mut lines: Vec<_> = cases.iter().filter_map(|(lines, ..)| lines[0]).collect();
        let kinded: Vec<_> = lines.iter().flat_map(|&line| self.new_kinds(line)).collect();
        let mut chosen = Atoms::default();
        for &atom in &kinded {
            let ty = self.types.add(Type::Free(atom));
            chosen.extend(self.types.atoms(&ty.into()));
        }
        while let Some(line) = lines.pop() {
            let stated = self.peek(Some(line));
            chosen.extend(self.types.atoms(&stated));
            lines.extend(&self.answer.lines[line].premises);
        }
        chosen.retain(|atom| !free.contains(atom) && !self.types.fixed.contains(atom));
        self.rebind(&Vec::from_iter(chosen), &kinded)
    }

    /// The arguments at which what is matched has the type of the first pattern.
    fn matched_at(
        &mut self,
        rule: &str,
        matched: &Matched,
        stated @ (ty, line): Stated,
    ) -> List<TypeId> {
        self.findings[self.line].is_in_doubt |= matched.is_vague;
        self.types.instance(&matched.scheme, ty).unwrap_or_else(|misfit| {
            match (misfit, line) {
                _ if matched.is_vague => {}
                (Misfit::Kind(ty, kind), _) => self.lacks_kind(rule, ty, &kind),
                (_, Some(line)) if !matched.scheme.kinds.is_empty() => {
                    let (needed, found) =
                        (self.types.show_scheme(&matched.scheme), self.types.show(ty));
                    let line = self.cite(line);
                    self.fault(format!(
                        "{rule} needs an instance of {needed} on {line}, which has {found}"
                    ));
                }
                _ => self.needs(
                    rule,
                    matched.scheme.body,
                    stated,
                    &mut vec![None; matched.scheme.kinds.len()],
                ),
            }
            self.types.arguments(&vec![None; matched.scheme.kinds.len()])
        })
    }
}
