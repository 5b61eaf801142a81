//! One line: whether it is about the right term, by the right rule, from the right number of premises.

use tycert_schema::*;

use super::{Subject, Walk};
use crate::grade::reading::{Judgement, LineId, Unread, WrittenType, key};
use crate::grade::types::Sigma;
use crate::show::{form_name, system_name};
use crate::stack::deep;

/// The rules whose premise is about the same term.
const DETOURS: [&str; 3] = ["Gen", "Inst", "Kind GC"];

/// The line that a premise is for, with its rule, and how many variables are bound around it.
#[derive(Clone, Copy)]
pub struct Below {
    pub line: LineId,
    pub rule: &'static str,
    pub variables: usize,
}

/// A line that is being judged.
pub struct Goal<'a> {
    pub below: Below,
    pub term: TermId,
    /// What it states.
    pub scheme: Sigma,
    pub premises: &'a [LineId],
}

/// A step, and what it concludes.
pub struct Derived<I = StepId> {
    pub step: I,
    pub scheme: Sigma,
    /// None, if it has no line that can be used.
    pub line: Option<LineId>,
    /// Whether its scheme has a hole, or may lack a kind.
    pub is_vague: bool,
}

/// What a rule makes of a goal.
pub struct Evidence {
    pub rule: Rule,
    pub premises: List<StepId>,
    /// What the step concludes, if that is not just the goal's scheme.
    pub scheme: Option<Sigma>,
}

/// Whether a rule is named so, in any case, and with or without spaces and the `T-` of many books.
pub fn is_named(written: &str, rule: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let written =
        ["T-", "t-", "T_"].iter().find_map(|it| written.strip_prefix(it)).unwrap_or(written);
    let written = letters(written);
    let synonyms =
        [("id", "Var"), ("cst", "Const"), ("lam", "Abs"), ("pair", "Tuple"), ("gc", "Kind GC")];
    written == letters(rule) || synonyms.contains(&(&written, rule))
}

impl<'a> Walk<'a> {
    /// The step for a line, which must be about this term.
    pub(super) fn step(
        &mut self,
        line: Option<LineId>,
        term: TermId,
        below: Option<Below>,
    ) -> Derived {
        let judged = self.on_line(line, |walk, judgement| walk.conclude(judgement, term, below));
        let (evidence, scheme, is_vague, line) = match judged {
            Some((Some(evidence), scheme, is_vague)) => (evidence, scheme, is_vague, line),
            // The kernel passes no such step, and goes on to the next.
            stated => {
                let evidence = Evidence { rule: Rule::App, premises: List::new(), scheme: None };
                let line = line.filter(|_| stated.is_some());
                let (_, scheme, is_vague) = stated.unwrap_or((None, self.types.hole.into(), true));
                (evidence, scheme, is_vague, line)
            }
        };
        let (step, concluded) = self.push(evidence, term, &scheme, line);
        self.findings[self.line].is_in_doubt |= is_vague && below.is_some();
        // What uses a wrong line is judged by what that line states.
        let stands = !is_vague && line.is_some_and(|line| self.findings[line].fault.is_none());
        Derived { step, scheme: concluded.filter(|_| stands).unwrap_or(scheme), line, is_vague }
    }

    /// Adds the step for a line, and gives back what it concludes, if that is not what is stated.
    pub(super) fn push(
        &mut self,
        Evidence { rule, premises, scheme }: Evidence,
        term: TermId,
        stated: &Sigma,
        line: Option<LineId>,
    ) -> (StepId, Option<Sigma>) {
        let ty = self.types.store(scheme.as_ref().unwrap_or(stated));
        self.step_lines.push(line);
        (self.types.certificate.steps.push(Step::new(rule, term, ty, premises)), scheme)
    }

    /// Makes a line the present one for a while, if it is a judgement.
    pub(super) fn on_line<T>(
        &mut self,
        line: Option<LineId>,
        judge: impl FnOnce(&mut Self, &'a Judgement) -> Option<T>,
    ) -> Option<T> {
        let judgement = self.answer.judgement(line?)?;
        let (outer, scope) = (std::mem::replace(&mut self.line, line?), self.scope());
        let judged = deep(|| judge(self, judgement));
        self.line = outer;
        self.leave(scope);
        judged
    }

    /// What the present line states, and whether that is vague, unless it is about something else.
    pub(super) fn statement(
        &mut self,
        judgement: &Judgement,
        (subject, variables): (Subject, &[String]),
        below: Option<Below>,
    ) -> Option<(Sigma, bool)> {
        if !self.subject(subject, variables) {
            let needed = self.show(subject, variables);
            self.fault(match below {
                Some(Below { line, rule, .. }) => {
                    format!(
                        "{rule}, on {}, needs this premise to be about {needed}",
                        self.cite(line)
                    )
                }
                None => format!("this is about another term than the exercise, which is {needed}"),
            });
            return None;
        }
        let scheme = self.scheme(&judgement.scheme, self.line);
        let is_vague = self.findings[self.line].is_in_doubt || self.lacks_kinds(self.line);
        self.findings[self.line].is_in_doubt = is_vague;
        self.context(below, matches!(subject, Subject::Term(_)));
        if scheme.kinds.is_empty() {
            self.annotated(subject, scheme.body);
        }
        Some((scheme, is_vague))
    }

    fn conclude(
        &mut self,
        judgement: &Judgement,
        term: TermId,
        below: Option<Below>,
    ) -> Option<(Option<Evidence>, Sigma, bool)> {
        let (scheme, is_vague) = self.statement(judgement, (Subject::Term(term), &[]), below)?;
        if judgement.rebuilds {
            self.fault("only a pattern has `⇝`: the type of a term follows `:`".into());
        }
        if !scheme.kinds.is_empty() && !self.is_dm() {
            self.fault("in DM' a judgement has a type: a scheme stands only in a context".into());
            return None;
        }
        let premises = &self.answer.lines[self.line].premises;
        let rule = self.choose_rule(judgement.rule.as_deref(), term, &scheme, premises);
        let evidence = rule.map(|rule| {
            let below = Below { line: self.line, rule, variables: self.variables.len() };
            self.apply_rule(&Goal { below, term, scheme: scheme.clone(), premises })
        });
        Some((evidence, scheme, is_vague))
    }

    /// The rule that takes a term apart.
    fn proper_rule(&self, term: TermId) -> &'static str {
        match &self.exercise().terms[term] {
            Term::Bound(_) | Term::Free(_) if self.is_dm() => "Taut",
            Term::Bound(_) | Term::Free(_) => "Var",
            Term::Abs { .. } => "Abs",
            Term::App(..) => "App",
            Term::Let { .. } => "Let",
            Term::Rec(_) => "Rec",
            Term::Match { .. } => "Match",
            Term::Function(_) => "Function",
            Term::Try { .. } => "Try",
            Term::Form(form, _) => form_name(&self.exercise().forms[*form]),
            Term::Object(_) => "Object",
            Term::Send(..) => "Send",
            _ => "Const",
        }
    }

    /// The rule by which the present line is judged: the one that it names, if that can apply, or else
    /// the one that its premises suggest.
    fn choose_rule(
        &mut self,
        written: Option<&str>,
        term: TermId,
        scheme: &Sigma,
        premises: &[LineId],
    ) -> Option<&'static str> {
        let proper = self.proper_rule(term);
        let named = |rule: &&str| written.is_some_and(|written| is_named(written, rule));
        let is_detour = matches!(*premises, [only] if self.is_about(only, term));
        let (foreign, other): (&[_], _) = if self.is_dm() {
            (&["Var"], System::DmPrime)
        } else {
            (&["Taut", "Gen", "Inst"], System::Dm)
        };
        let foreign = foreign.iter().copied().find(named);
        if let Some(rule) = foreign {
            let (own, other) = (system_name(self.exercise().system), system_name(other));
            self.fault(format!("{rule} is a rule of {other}, and the exercise is in {own}"));
        }
        let rule = match DETOURS.into_iter().find(named) {
            _ if named(&proper) => return Some(proper),
            _ if is_detour && foreign.is_some() && !self.is_dm() => return None,
            Some(rule)
                if is_detour
                    || (premises.len() == 1 && self.answer.judgement(premises[0]).is_none()) =>
            {
                return Some(rule).filter(|_| foreign.is_none());
            }
            Some(rule) => {
                let term = self.show(Subject::Term(term), &[]);
                self.fault(format!("{rule} needs one premise, about the same term {term}"));
                proper
            }
            None if is_detour => self.detour(scheme, premises[0]),
            None => proper,
        };
        if let Some(written) = written {
            let term = self.show(Subject::Term(term), &[]);
            self.fault(format!("{written} does not apply here: this step for {term} needs {rule}"));
        }
        Some(rule)
    }

    /// Which rule would get this scheme from a premise about the same term.
    fn detour(&mut self, scheme: &Sigma, premise: LineId) -> &'static str {
        let kinded = self.new_kinds(premise);
        self.forget_kinds(&kinded);
        match self.peek(Some(premise)).kinds.len() {
            count if count < scheme.kinds.len() => "Gen",
            _ if self.is_dm() && kinded.is_empty() => "Inst",
            _ => "Kind GC",
        }
    }

    /// What a line states, with its names as they are here.
    pub(super) fn peek(&mut self, line: Option<LineId>) -> Sigma {
        match line.and_then(|line| Some((line, self.answer.judgement(line)?))) {
            Some((line, judgement)) => self.aside(|walk| walk.scheme(&judgement.scheme, line)),
            None => self.types.hole.into(),
        }
    }

    /// The lines for so many premises of the present line, which are for `what`.
    pub(super) fn premises(&mut self, rule: &str, count: usize, what: &str) -> Vec<Option<LineId>> {
        let lines = &self.answer.lines[self.line].premises;
        if lines.len() != count {
            let needs = match count {
                0 => "no premise".into(),
                1 => format!("one premise, for {what}"),
                _ => format!("{count} premises, for {what}"),
            };
            let has = if lines.is_empty() { "none".into() } else { lines.len().to_string() };
            self.fault(format!("{rule} needs {needs}, and has {has} indented below it"));
        }
        (0..count).map(|n| lines.get(n).copied()).collect()
    }

    /// Has a type agree with each annotation of its subject, whose variables stand for any type.
    pub(super) fn annotated(&mut self, subject: Subject, ty: TypeId) {
        for (line, written) in self.annotations.get(&subject).cloned().unwrap_or_default() {
            let (annotation, mut names) = (self.aside(|walk| walk.ty(written, line)), Vec::new());
            variables(written, &mut names);
            let atoms: Vec<_> = names.into_iter().map(|name| self.atom(name)).collect();
            let general = self.types.generalise(&atoms, &annotation.into());
            if !self.types.matches(general.body, ty, &mut vec![None; atoms.len()]) {
                let [annotation, ty] = [annotation, ty].map(|ty| self.types.show(ty));
                let reason = format!(
                    "{} has {ty} for what is annotated with {annotation}",
                    self.cite(self.line)
                );
                self.fault_at(line, Unread::Wrong(reason));
            }
        }
    }

    /// The key of an atom's name.
    pub(super) fn key_of(&self, atom: TypeAtom) -> Option<String> {
        self.types.names.get(&atom).map(|name| key(name))
    }
}

fn variables<'w>(ty: &'w WrittenType, names: &mut Vec<&'w str>) {
    let parts = match ty {
        WrittenType::Variable(name) => return names.push(name),
        WrittenType::Arrow(parts) => &parts[..],
        WrittenType::Tuple(parts) | WrittenType::Named(_, parts) => parts,
        WrittenType::Blank => &[],
    };
    deep(|| parts.iter().for_each(|part| variables(part, names)));
}
