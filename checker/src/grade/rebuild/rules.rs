//! What every rule needs of its premises and its conclusion, and the rules that bind nothing.

use tycert_schema::*;

use super::steps::{Below, Derived, Evidence, Goal};
use super::{Subject, Variable, Walk};
use crate::grade::reading::LineId;
use crate::grade::types::{Images, Misfit, Sigma, Signature};

/// A premise as a rule needs it: a type, with the line that states it.
pub type Stated = (TypeId, Option<LineId>);

impl Walk<'_> {
    pub(super) fn apply_rule(&mut self, goal: &Goal) -> Evidence {
        match (goal.below.rule, &self.exercise().terms[goal.term]) {
            ("Gen", _) => self.generalisation(goal),
            ("Inst", _) => self.instantiation(goal),
            ("Kind GC", _) => self.kind_gc(goal),
            (_, &Term::Abs { body, .. }) => self.abs(goal, body),
            (_, &Term::Let { bound, body, .. }) => self.let_in(goal, bound, body),
            (_, Term::Rec(bindings)) => self.rec(goal, bindings),
            (_, Term::Match { scrutinee, cases }) => self.match_with(goal, *scrutinee, cases),
            (_, Term::Function(cases)) => self.function(goal, cases),
            (_, Term::Try { body, cases }) => self.try_with(goal, *body, cases),
            (_, Term::Object(object)) => self.object(goal, object),
            (_, Term::Literal(literal)) => {
                let signature = self.types.of_literal(literal);
                self.operation(goal, &signature, &[], |_| Rule::Const)
            }
            (_, &Term::App(function, argument)) => {
                let signature = self.types.of_application();
                self.operation(goal, &signature, &[function, argument], |_| Rule::App)
            }
            (_, Term::Form(form, operands)) => {
                let signature = self.types.of_form(*form, false);
                self.operation(goal, &signature, operands, Rule::Form)
            }
            (_, &Term::Send(object, method)) => {
                let signature = self.types.of_send(method);
                self.operation(goal, &signature, &[object], |_| Rule::Send(List::new()))
            }
            (_, variable) => self.variable_rule(goal, variable),
        }
    }

    /// The conclusion of a rule that gives no scheme.
    pub(super) fn concluded(&mut self, goal: &Goal) -> TypeId {
        if goal.scheme.kinds.is_empty() {
            return goal.scheme.body;
        }
        self.fault(format!(
            "{} gives a type, and not a scheme: Gen makes one of it",
            goal.below.rule
        ));
        self.types.hole
    }

    /// The step for a premise that must state a type.
    pub(super) fn typed(
        &mut self,
        line: Option<LineId>,
        term: TermId,
        below: Below,
    ) -> (StepId, Stated) {
        let Derived { step, scheme, line, .. } = self.step(line, term, Some(below));
        match line.filter(|_| !scheme.kinds.is_empty()) {
            Some(line) => {
                let (rule, line) = (below.rule, self.cite(line));
                self.fault(format!(
                    "{rule} needs a type on {line}, and not a scheme: Inst gives one"
                ));
                (step, (self.types.hole, None))
            }
            None => (step, (scheme.body, line)),
        }
    }

    /// Has a premise state what the rule needs.
    pub(super) fn needs(
        &mut self,
        rule: &str,
        needed: TypeId,
        (found, line): Stated,
        at: &mut Images,
    ) {
        let before = at.clone();
        if let Some(line) = line.filter(|_| !self.types.matches(needed, found, at)) {
            let needed = self.types.partly_open(needed, &before);
            let [needed, found] = [needed, found].map(|ty| self.types.show(ty));
            let line = self.cite(line);
            self.fault(format!("{rule} needs the type {needed} on {line}, which has {found}"));
        }
    }

    /// Has the present line state what its rule gives.
    pub(super) fn gives(&mut self, rule: &str, given: TypeId, found: TypeId, at: &mut Images) {
        let before = at.clone();
        if !self.types.matches(given, found, at) {
            let given = self.types.partly_open(given, &before);
            let [given, found] = [given, found].map(|ty| self.types.show(ty));
            self.fault(format!("{rule} gives the type {given} here, and not {found}"));
        }
    }

    /// The arguments at which a rule has these premises, and this conclusion.
    pub(super) fn fit(
        &mut self,
        rule: &str,
        Signature { kinds, operands, result }: &Signature,
        premises: &[Stated],
        conclusion: TypeId,
    ) -> List<TypeId> {
        let mut at = vec![None; kinds.len()];
        for (&operand, &premise) in operands.iter().zip(premises) {
            self.needs(rule, operand, premise, &mut at);
        }
        self.gives(rule, *result, conclusion, &mut at);
        match self.types.well_kinded(kinds, &mut at) {
            Err(Misfit::Kind(ty, kind)) => self.lacks_kind(rule, ty, &kind),
            Err(Misfit::Shape) => {
                self.in_context(format!("{rule} needs kinds that K does not have"))
            }
            Ok(()) => {}
        }
        self.types.arguments(&at)
    }

    pub(super) fn lacks_kind(&mut self, rule: &str, ty: TypeId, needed: &Kind) {
        let own = self.types.as_atom(ty).and_then(|atom| self.types.kinds.get(&atom).cloned());
        let (shown, needed) = (self.types.show(ty), self.types.show_kind(needed));
        let has = own
            .map_or("no kind".into(), |kind| format!("the kind {}", self.types.show_kind(&kind)));
        self.in_context(format!(
            "{rule} needs a variable whose kind entails {needed}, and {shown} has {has}"
        ));
    }

    /// A fault that may come from the line's context, if that is blank or known to be wrong.
    fn in_context(&mut self, reason: String) {
        if !self.findings[self.line].is_in_doubt {
            self.fault(reason);
        }
    }

    /// A rule that binds nothing. Its premises may come in any order.
    fn operation(
        &mut self,
        goal: &Goal,
        signature: &Signature,
        operands: &[TermId],
        rule: impl FnOnce(List<TypeId>) -> Rule,
    ) -> Evidence {
        let (name, conclusion) = (goal.below.rule, self.concluded(goal));
        let mut what = String::new();
        if goal.premises.len() != operands.len() {
            let each: Vec<_> =
                operands.iter().take(8).map(|&it| self.show(Subject::Term(it), &[])).collect();
            what = each.join(" and ");
        }
        let mut lines = self.premises(name, operands.len(), &what);
        for (n, &operand) in operands.iter().enumerate() {
            let is_for =
                |line: Option<LineId>, term| line.is_some_and(|line| self.is_about(line, term));
            let is_misplaced =
                |k: usize| is_for(lines[k], operand) && (k == n || !is_for(lines[k], operands[k]));
            let found = (n..lines.len()).find(|&k| is_misplaced(k));
            lines.swap(n, found.unwrap_or(n));
        }
        let (premises, stated): (Vec<_>, Vec<_>) = lines
            .into_iter()
            .zip(operands)
            .map(|(line, &it)| self.typed(line, it, goal.below))
            .unzip();
        let rule = rule(self.fit(name, signature, &stated, conclusion));
        Evidence { rule, premises: premises[..].into(), scheme: None }
    }

    /// VAR, or TAUT.
    fn variable_rule(&mut self, goal: &Goal, term: &Term) -> Evidence {
        self.premises(goal.below.rule, 0, "");
        let Variable { scheme, is_in_doubt, excuse, .. } = match *term {
            Term::Free(atom) => Variable::of(
                String::new(),
                self.types.sigma(self.exercise().assumptions[atom].scheme),
            ),
            Term::Bound(index) => self.variables[self.variables.len() - 1 - index as usize].clone(),
            _ => unreachable!("every other term has a rule of its own, or has been declined"),
        };
        if is_in_doubt {
            self.doubt();
        }
        let complain = |walk: &mut Self, needs: &str, advice: Option<String>| {
            let x = walk.show(Subject::Term(goal.term), &[]);
            let [own, found] = [&scheme, &goal.scheme].map(|it| walk.types.show_scheme(it));
            let (rule, advice) =
                (goal.below.rule, advice.map(|it| format!(": {it}")).unwrap_or_default());
            if !is_in_doubt && walk.findings[walk.line].disputed.is_empty() {
                walk.fault(format!("{rule} needs {needs}{own}, which the context gives {x}, and not {found}{advice}"));
            }
        };
        if self.is_dm() {
            let is_same = self.is_stated(&scheme, goal);
            if !is_same {
                let is_instance = self.types.subsumes(&scheme, &goal.scheme);
                complain(
                    self,
                    "",
                    if is_instance { Some("Inst gives an instance".into()) } else { excuse },
                );
            }
            return Evidence {
                rule: Rule::Taut,
                premises: List::new(),
                scheme: is_same.then_some(scheme),
            };
        }
        let arguments = self.types.instance(&scheme, goal.scheme.body).unwrap_or_else(|misfit| {
            match misfit {
                Misfit::Kind(ty, kind) => self.lacks_kind("Var", ty, &kind),
                Misfit::Shape if scheme.kinds.is_empty() => complain(self, "", excuse),
                Misfit::Shape => complain(self, "an instance of ", excuse),
            }
            List::new()
        });
        Evidence { rule: Rule::Var(arguments), premises: List::new(), scheme: None }
    }

    /// Whether a goal states this scheme, as far as it is filled in.
    pub(super) fn is_stated(&mut self, scheme: &Sigma, goal: &Goal) -> bool {
        [scheme.body, goal.scheme.body].contains(&self.types.hole)
            || (scheme.kinds.len() == goal.scheme.kinds.len()
                && self.types.same_scheme(scheme, &goal.scheme))
    }
}
