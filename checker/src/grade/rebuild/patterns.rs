//! The rules for patterns.

use tycert_schema::*;

use super::comparison::variables;
use super::rules::Stated;
use super::steps::{Below, is_named};
use super::{Subject, Walk};
use crate::grade::reading::{Judgement, LineId};
use crate::grade::types::Sigma;

/// What the pattern of one case binds.
pub struct Delta<'d> {
    /// The atoms over which its variables are generalised.
    pub atoms: &'d [TypeAtom],
    pub names: &'d [String],
    pub schemes: Vec<Option<Sigma>>,
    /// Whether a line of the pattern is blank or wrong.
    pub is_in_doubt: bool,
}

/// A pattern, or a part of one.
pub struct Part<'p> {
    pub pattern: PatternId,
    /// The places of its variables in Δ.
    pub places: &'p [usize],
    pub rebuilds: bool,
}

impl Walk<'_> {
    /// The step for a line, which must be about this pattern.
    pub(super) fn pattern(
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
        let finding = line.map(|line| &self.findings[line]);
        delta.is_in_doubt |=
            is_vague || finding.is_some_and(|it| it.is_in_doubt || it.fault.is_some());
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
