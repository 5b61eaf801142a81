//! From the lines of one derivation to the steps of a certificate.
//!
//! The walk follows the exercise's term, and keeps the true Γ and K, with which it compares what
//! each line writes. A step is wrong if it does not follow from what its premises state, so a slip
//! shows on its own line or on the one that uses it. After a fault the walk goes on, with a step that
//! the kernel will not pass.
//!
//! | module | job |
//! | --- | --- |
//! | `steps` | a line: its term, its rule and its premises |
//! | `rules`, `binders`, `polymorphism`, `cases`, `patterns` | what each rule needs |
//! | `subjects`, `comparison` | whether a line is about a term or a pattern |
//! | `contexts` | whether a line's context is Γ and K |
//! | `resolve` | the types that a line's names mean |
//! | `verdict` | the root, and the kernel's findings |

mod binders;
mod cases;
mod comparison;
mod contexts;
mod patterns;
mod polymorphism;
mod resolve;
mod rules;
mod steps;
mod subjects;
mod verdict;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::question::Question;
use super::reading::{Answer, LineId, Unread, WrittenType};
use super::report::{Finding, Findings};
use super::types::{MOST_WORK, Sigma, Types};

/// What a line is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Term(TermId),
    Pattern(PatternId),
    /// The variable of an abstraction, which has no line but may have an annotation.
    Parameter(TermId),
}

/// A term that binds variables, and which of its cases does.
type Binder = (TermId, usize);

/// A variable that the derivation binds.
#[derive(Clone)]
struct Variable {
    name: String,
    scheme: Sigma,
    /// Whether its scheme comes from something that is blank or wrong.
    is_in_doubt: bool,
    /// Why it is not more polymorphic.
    excuse: Option<String>,
}

/// What an answer leaves unsaid, and one walk finds out for the next.
#[derive(Default)]
struct Lessons {
    /// The answer's names for the atoms of the exercise's Γ.
    names: Vec<(String, TypeAtom)>,
    /// The variables that the kernel does not let a line generalise, by the key of their name.
    weak: FxHashSet<(LineId, String)>,
}

struct Walk<'a> {
    question: &'a Question,
    answer: &'a Answer,
    lessons: &'a Lessons,
    types: Types,
    findings: Vec<Finding>,
    notes: Vec<String>,
    /// The line that is being judged.
    line: LineId,
    /// Γ, beyond the assumptions.
    variables: Vec<Variable>,
    /// The type variables that steps have bound, innermost last, and the others, by key.
    bound: Vec<(String, TypeAtom)>,
    free: FxHashMap<String, TypeAtom>,
    /// The names of contexts that the answer does not define, each with how much of `variables` it
    /// stood for where it was first used.
    undefined: Vec<(String, usize)>,
    type_names: Vec<String>,
    /// What the answer last called the variables of each binder.
    binders: FxHashMap<Binder, Vec<String>>,
    annotations: FxHashMap<Subject, Vec<(LineId, &'a WrittenType)>>,
    /// The line of each step, of each pattern step, and of each kind.
    step_lines: Vec<Option<LineId>>,
    pattern_lines: Vec<Option<LineId>>,
    kind_lines: Vec<(Kind, LineId)>,
    /// The atoms that a line of DM' generalises.
    generalised: FxHashMap<LineId, List<TypeAtom>>,
}

/// Judges the derivation that a line concludes.
pub fn judge(question: &Question, answer: &Answer, root: LineId, findings: &mut Findings) {
    let (mut lessons, mut work) = (Lessons::default(), 0);
    loop {
        let mut walk = Walk::new(question, answer, &lessons, findings.lines.clone());
        walk.types.work = work;
        let verdict = walk.derivation(root);
        work = walk.types.work.saturating_add(walk.types.certificate.types.len() as u32);
        if work > MOST_WORK {
            let limit = format!("a derivation that takes more than {MOST_WORK} nodes of types");
            findings.lines[root].fault = Some(Unread::Declined(limit));
            return;
        }
        let Walk { types: Types { learnt, .. }, findings: lines, notes, .. } = walk;
        let weak = verdict.weak.into_iter().filter(|it| !lessons.weak.contains(it));
        let weak: Vec<_> = weak.collect();
        if learnt.is_empty() && weak.is_empty() {
            findings.lines = lines;
            findings.notes.extend(notes);
            findings.accepted += usize::from(verdict.is_accepted);
            return;
        }
        // With a name unknown, the wrong variables may have been generalised.
        lessons.weak.extend(weak.into_iter().filter(|_| learnt.is_empty()));
        lessons.names.extend(learnt);
    }
}

/// How much of each stack of a `Walk` is in scope.
#[derive(Clone, Copy)]
struct Scope([usize; 4]);

impl<'a> Walk<'a> {
    fn new(
        question: &'a Question,
        answer: &'a Answer,
        lessons: &'a Lessons,
        findings: Vec<Finding>,
    ) -> Self {
        let mut types = question.types.clone();
        types.is_ascii = answer.is_ascii;
        types.names.extend(lessons.names.iter().map(|(name, atom)| (*atom, name.clone())));
        types.unnamed.extend(question.given.iter().filter(|atom| !types.names.contains_key(atom)));
        types.name_weakly(question.given.iter().copied());
        Self {
            type_names: resolve::type_names(&types.certificate),
            free: lessons
                .names
                .iter()
                .map(|(name, atom)| (super::reading::key(name), *atom))
                .collect(),
            question,
            answer,
            lessons,
            types,
            findings,
            notes: Vec::new(),
            line: 0,
            variables: Vec::new(),
            bound: Vec::new(),
            undefined: Vec::new(),
            binders: FxHashMap::default(),
            annotations: FxHashMap::default(),
            step_lines: Vec::new(),
            pattern_lines: Vec::new(),
            kind_lines: Vec::new(),
            generalised: FxHashMap::default(),
        }
    }

    /// The exercise's terms and declarations.
    fn exercise(&self) -> &'a Certificate {
        &self.question.types.certificate
    }

    fn is_dm(&self) -> bool {
        self.exercise().system == System::Dm
    }

    fn scope(&self) -> Scope {
        Scope([
            self.variables.len(),
            self.bound.len(),
            self.undefined.len(),
            self.types.fixed.len(),
        ])
    }

    fn leave(&mut self, Scope([variables, bound, undefined, fixed]): Scope) {
        self.variables.truncate(variables);
        self.bound.truncate(bound);
        self.undefined.truncate(undefined);
        self.types.fixed.truncate(fixed);
    }

    /// Says that the present line is wrong, unless that has been said.
    fn fault(&mut self, reason: String) {
        self.fault_at(self.line, Unread::Wrong(reason));
    }

    fn fault_at(&mut self, line: LineId, why: Unread) {
        self.findings[line].fault.get_or_insert(why);
    }

    /// Says that the present line cannot be called right.
    fn doubt(&mut self) {
        self.findings[self.line].is_in_doubt = true;
    }

    /// `line 3`
    fn cite(&self, line: LineId) -> String {
        format!("line {}", self.answer.lines[line].number)
    }
}
