//! Whether a line is about a term or a pattern, and what it calls the variables that this binds.

use tycert_schema::*;

use super::comparison::{Comparison, unnumbered};
use super::{Subject, Walk};
use crate::grade::reading::LineId;
use crate::show::{Notation, Terms};

/// The characters of a term that a message shows.
const ROOM: usize = 50;

impl<'a> Walk<'a> {
    fn compare(
        &self,
        line: LineId,
        subject: Subject,
        variables: &[String],
    ) -> Option<Comparison<'a>> {
        self.answer.judgement(line)?.subjects.iter().find_map(|phrase| {
            let names = self.variables.iter().map(|it| Some(it.name.clone())).collect();
            let (binders, annotations) = Default::default();
            let mut it = Comparison { exercise: self.exercise(), names, binders, annotations };
            let is_about = match subject {
                Subject::Pattern(pattern) => {
                    let mut names: Vec<_> = variables.iter().cloned().map(Some).collect();
                    it.pattern(phrase, pattern, &mut names)
                }
                Subject::Term(term) | Subject::Parameter(term) => it.term(phrase, term),
            };
            is_about.then_some(it)
        })
    }

    pub(super) fn is_about(&self, line: LineId, term: TermId) -> bool {
        self.compare(line, Subject::Term(term), &[]).is_some()
    }

    /// Has the present line be about this, and notes its names and annotations. A pattern has these
    /// variables.
    pub(super) fn subject(&mut self, subject: Subject, variables: &[String]) -> bool {
        let Some(Comparison { binders, annotations, .. }) =
            self.compare(self.line, subject, variables)
        else {
            return false;
        };
        for ((term, case), written) in binders {
            let names = written.into_iter().zip(self.binder(term, case));
            let names = names.map(|(written, former)| written.unwrap_or(former)).collect();
            self.binders.insert((term, case), names);
        }
        for (subject, ty) in annotations {
            self.annotations.entry(subject).or_default().push((self.line, ty));
        }
        true
    }

    /// The names of the variables that a term binds, or that its n-th case does.
    pub(super) fn binder(&self, term: TermId, n: usize) -> Vec<String> {
        let own = || match &self.exercise().terms[term] {
            Term::Abs { name, .. } | Term::Let { name, .. } => vec![name.to_string()],
            Term::Object(object) => vec![object.name.to_string()],
            Term::Rec(bindings) => bindings.iter().map(|it| it.name.to_string()).collect(),
            Term::Match { cases, .. } | Term::Try { cases, .. } | Term::Function(cases) => {
                cases[n].names.iter().map(|name| name.to_string()).collect()
            }
            _ => Vec::new(),
        };
        self.binders.get(&(term, n)).cloned().unwrap_or_else(own)
    }

    /// A term or a pattern for a message.
    pub(super) fn show(&self, subject: Subject, variables: &[String]) -> String {
        let notation = if self.answer.is_ascii { Notation::Ocaml } else { Notation::Paper };
        let mut terms = Terms::new(self.exercise(), notation);
        let text = match subject {
            Subject::Pattern(pattern) => {
                let names = terms.scope.fresh(variables.iter().map(|name| unnumbered(name)));
                terms.pattern(pattern, names.into(), ROOM)
            }
            Subject::Term(term) | Subject::Parameter(term) => {
                let names = terms.scope.fresh(self.variables.iter().map(|it| unnumbered(&it.name)));
                terms.scope.enter(&names);
                terms.term(term, ROOM)
            }
        };
        self.types.quote(&text)
    }
}
