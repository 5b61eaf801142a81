//! Grading a derivation that someone has written as an outline.
//!
//! The exercise's certificate supplies the term, the declarations and the assumptions, and none of
//! the steps. Those are rebuilt from the answer's lines: each states its type, so one-way matching
//! finds the evidence, and nothing is inferred. The kernel then judges the result. A line is right
//! only if the kernel has passed its step, and an answer only if the kernel accepts the whole.
//!
//! | module | job |
//! | --- | --- |
//! | `reading` | from text to lines |
//! | `question` | one definition, as a certificate that lacks its derivation |
//! | `types` | types, kinds and schemes; matching them, and putting them into words |
//! | `rebuild` | from lines to steps, with what is wrong with each |
//! | `report` | the marks |

mod question;
mod reading;
mod rebuild;
mod report;
mod types;

use tycert_schema::Certificate;

use crate::render::{Blanks, Format, RenderError, RenderOptions, render};
use question::Question;
use reading::{Answer, Unread};
pub use report::{Grade, Mark, Report};

/// One definition or several, whose derivations are asked for.
pub struct Exercise {
    certificate: Certificate,
    options: RenderOptions,
    questions: Vec<Question>,
}

impl Exercise {
    /// The exercise of deriving what a certificate proves, in its system: the definition `def`, or
    /// else every item. What cannot be graded is declined by name.
    pub fn new(certificate: &Certificate, def: Option<&str>) -> Result<Self, RenderError> {
        let declined = |words| RenderError::Limit(format!("this cannot be graded: {words}"));
        crate::check(certificate).map_err(|why| declined(crate::explain(certificate, &why)))?;
        let options = RenderOptions::new().format(Format::Outline);
        let exercise = Self {
            certificate: certificate.clone(),
            options: def.into_iter().fold(options, RenderOptions::def),
            questions: Question::all(certificate, def)?,
        };
        // If the notation cannot say the one derivation that we have, a right answer might be
        // called wrong.
        match exercise.grade(&exercise.outline(&exercise.options)?).grade {
            Grade::Right => Ok(exercise),
            Grade::Declined { reason, .. } => Err(declined(reason)),
            Grade::Wrong { line, .. } | Grade::Unfinished { line } => Err(declined(format!(
                "line {line} of its outline has notation that the grader does not read"
            ))),
        }
    }

    /// The outline to fill in, with a `?` for each blank.
    pub fn blank(&self, blanks: Blanks, ascii: bool) -> Result<String, RenderError> {
        self.outline(&self.options.clone().blanks(blanks).ascii(ascii))
    }

    fn outline(&self, options: &RenderOptions) -> Result<String, RenderError> {
        Ok(String::from_utf8_lossy(render(&self.certificate, options)?.bytes()).into_owned())
    }

    /// Marks each line of an answer, which has a derivation for each definition, in order.
    pub fn grade(&self, text: &str) -> Report {
        let answer = Answer::read(text);
        let mut findings = report::Findings::of(&answer);
        for (question, &root) in self.questions.iter().zip(&answer.roots) {
            rebuild::judge(question, &answer, root, &mut findings);
        }
        for &extra in answer.roots.iter().skip(self.questions.len()) {
            let words =
                "this starts one derivation too many: a premise is indented below its conclusion";
            findings.lines[extra].fault.get_or_insert(Unread::Wrong(words.into()));
        }
        let missing = self.questions.get(answer.roots.len()).map(|it| match &it.name {
            Some(name) => format!("the answer has no derivation for `{name}`"),
            None if answer.roots.is_empty() => "the answer has no derivation".into(),
            None => "the answer has no derivation for the next item".into(),
        });
        findings.report(&answer, missing)
    }
}
