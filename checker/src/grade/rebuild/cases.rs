//! The rules with cases, and those for patterns.

use tycert_schema::*;

use super::polymorphism::Claimed;
use super::rules::Stated;
use super::steps::{Below, Evidence, Goal, is_named};
use super::subjects::variables;
use super::{Subject, Variable, Walk};
use crate::grade::reading::{Judgement, LineId};
use crate::grade::types::{Atoms, Misfit, Sigma};

/// What some cases take apart.
struct Matched {
    scheme: Sigma,
    /// Whether it has a hole.
    is_vague: bool,
    /// Why it has no more quantifiers.
    excuse: Option<String>,
}

/// What the pattern of one case binds.
struct Delta<'d> {
    /// The atoms over which its variables are generalised.
    atoms: &'d [TypeAtom],
    names: &'d [String],
    schemes: Vec<Option<Sigma>>,
    /// Whether a line of the pattern is blank or wrong.
    is_in_doubt: bool,
}

/// A pattern, or a part of one.
struct Part<'p> {
    pattern: PatternId,
    /// The places of its variables in Δ.
    places: &'p [usize],
    rebuilds: bool,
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
    fn for_patterns(
        &mut self,
        matched: &Sigma,
        cases: &[(&[Option<LineId>], Vec<String>, Vec<String>)],
    ) -> Kinding {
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

    /// The step for a line, which must be about this pattern.
    fn pattern(
        &mut self,
        line: Option<LineId>,
        part: &Part,
        delta: &mut Delta,
        below: Below,
    ) -> (PatternStepId, Stated) {
        let judged =
            self.on_line(line, |walk, judgement| walk.pattern_step(judgement, part, delta, below));
        let line = line.filter(|_| judged.is_some());
        // The kernel passes no such step, and goes on to the next.
        let (pattern, ty) = (part.pattern, self.types.hole);
        let step = judged.unwrap_or(PatternStep {
            rule: PatternRule::Or,
            pattern,
            ty,
            premises: List::new(),
        });
        let (ty, is_vague) = (step.ty, self.types.has_hole(step.ty));
        self.findings[self.line].is_in_doubt |= is_vague;
        delta.is_in_doubt |=
            is_vague || line.is_some_and(|line| self.findings[line].fault.is_some());
        self.pattern_lines.push(line);
        (self.types.certificate.pattern_steps.push(step), (ty, line))
    }

    fn pattern_step(
        &mut self,
        judgement: &Judgement,
        part @ &Part { pattern, places, rebuilds }: &Part,
        delta: &mut Delta,
        below: Below,
    ) -> Option<PatternStep> {
        let (c, subject) = (self.exercise(), Subject::Pattern(pattern));
        let names: Vec<_> = places.iter().map(|&n| delta.names[n].clone()).collect();
        let (Sigma { kinds, body: ty }, _) =
            self.statement(judgement, (subject, &names), Some(below))?;
        if !kinds.is_empty() {
            self.fault("a pattern has a type, and not a scheme".into());
            return None;
        } else if judgement.rebuilds != rebuilds {
            self.fault(
                "`⇝` is for the second premise of P-Alias and those above it, and `:` for the rest"
                    .into(),
            );
        }
        let name = self.pattern_rule(judgement.rule.as_deref(), part, &names);
        let (signature, parts) = match &c.patterns[pattern] {
            _ if name == "P-Same" => (self.types.of_agreement(0), Vec::new()),
            Pattern::Literal(literal) => (self.types.of_literal(literal), Vec::new()),
            Pattern::Range(..) => (self.types.of_literal(&Literal::Char(0)), Vec::new()),
            Pattern::Or { left, right, order } => {
                let reordered = order.iter().map(|&n| places[n as usize]).collect();
                (self.types.of_agreement(2), vec![(*left, places.to_vec()), (*right, reordered)])
            }
            Pattern::Alias(inner) => {
                let count = if rebuilds {
                    1
                } else {
                    self.answer.lines[self.line].premises.len().clamp(1, 2)
                };
                (
                    self.types.of_agreement(1),
                    vec![(*inner, places[..places.len() - 1].to_vec()); count],
                )
            }
            Pattern::Form(form, parts) => {
                let mut rest = places;
                let own = |&part| {
                    (part, rest.split_off(..variables(c, part)).unwrap_or_default().to_vec())
                };
                (self.types.of_form(*form, !rebuilds), parts.iter().map(own).collect())
            }
            _ => (self.types.of_agreement(0), Vec::new()),
        };
        let below = Below { line: self.line, rule: name, variables: self.variables.len() };
        let (mut premises, mut stated) = (List::new(), Vec::new());
        let lines = self.premises(name, parts.len(), "what is within the pattern");
        for (n, (line, (pattern, places))) in lines.into_iter().zip(&parts).enumerate() {
            let part = Part {
                pattern: *pattern,
                places,
                rebuilds: rebuilds || (name == "P-Alias" && n > 0),
            };
            let (premise, own) = self.pattern(line, &part, delta, below);
            premises.push(premise);
            stated.push(own);
        }
        let arguments = self.fit(name, &signature, &stated, ty);
        let rule = match name {
            "P-Any" => PatternRule::Any,
            "P-Const" => PatternRule::Const,
            "P-Same" => PatternRule::Same,
            "P-Or" => PatternRule::Or,
            "P-Var" => PatternRule::Var(self.pattern_variable(places[0], ty, delta)),
            "P-Alias" if rebuilds => PatternRule::Alias(List::new()),
            "P-Alias" => {
                let ty = stated.get(1).map_or(ty, |&(rebuilt, _)| rebuilt);
                PatternRule::Alias(self.pattern_variable(places[places.len() - 1], ty, delta))
            }
            _ => PatternRule::Form(arguments),
        };
        Some(PatternStep { rule, pattern, ty, premises })
    }

    /// The rule by which the present line is judged.
    fn pattern_rule(
        &mut self,
        written: Option<&str>,
        part: &Part,
        names: &[String],
    ) -> &'static str {
        let proper = match self.exercise().patterns[part.pattern] {
            Pattern::Any => "P-Any",
            Pattern::Var => "P-Var",
            Pattern::Form(..) => "P-Form",
            Pattern::Alias(_) => "P-Alias",
            Pattern::Or { .. } => "P-Or",
            _ => "P-Const",
        };
        let is_leaf = ["P-Any", "P-Var", "P-Const"].contains(&proper);
        let is_same = match written {
            Some(written) => is_named(written, "P-Same"),
            None => self.answer.lines[self.line].premises.is_empty(),
        };
        let rule = if part.rebuilds && (is_leaf || is_same) { "P-Same" } else { proper };
        if let Some(written) = written.filter(|written| !is_named(written, rule)) {
            let pattern = self.show(Subject::Pattern(part.pattern), names);
            self.fault(format!(
                "{written} does not apply here: this step for the pattern {pattern} needs {rule}"
            ));
        }
        rule
    }

    /// The atoms at which the scheme of a variable opens to this type. Its first type makes the scheme.
    fn pattern_variable(&mut self, place: usize, ty: TypeId, delta: &mut Delta) -> List<TypeAtom> {
        let mut atoms = self.types.atoms(&ty.into());
        atoms.retain(|atom| delta.atoms.contains(atom));
        let atoms = List::from_iter(atoms);
        let own = self.types.generalise(&atoms, &ty.into());
        let Some(first) = delta.schemes[place].clone() else {
            delta.schemes[place] = Some(own);
            return atoms;
        };
        if !delta.is_in_doubt && !self.types.same_scheme(&first, &own) {
            let [first, own] = [&first, &own].map(|it| self.types.show_scheme(it));
            let name = &delta.names[place];
            self.fault(format!(
                "P-Or needs both sides to give `{name}` one type: {first}, and not {own}"
            ));
        }
        let arguments = self.types.instance(&first, ty).unwrap_or_default();
        arguments.iter().filter_map(|&ty| self.types.as_atom(ty)).collect()
    }
}
