//! How the types were found: the steps of the real inferencer, in words for a student.
//!
//! Nothing here infers. A [`Recorder`] watches a run, and reads each substitution off the graph.
//!
//! | module | job |
//! | --- | --- |
//! | `recorder` | which events are recorded |
//! | `moment` | an event, as the words and facts of a step |
//! | `definitions` | the `let`s that inference is in, and which of them are asked for |
//! | `phrases` | what a piece of syntax is called, and what its place asks of it |
//! | `unknowns` | the names of type variables, and which equation solved each |
//! | `output` | steps as text and as JSON |

mod definitions;
mod moment;
mod output;
mod phrases;
mod recorder;
mod unknowns;

pub(crate) use recorder::Recorder;

use crate::source::Span;

/// The most steps that are recorded. Nobody reads more, and each prints its whole context.
pub(crate) const MAX_STEPS: usize = 5000;

pub(crate) struct Explanation {
    pub steps: Vec<Step>,
    /// If the last step clashed: the steps whose equations lead to that, and then that step.
    clash: Vec<usize>,
    /// Whether inference went on after the last step, which is the most that are recorded.
    pub is_cut: bool,
    /// The definitions that are not local, each with its path.
    pub definitions: Vec<String>,
}

/// What inference does at one place of the text.
pub(crate) struct Step {
    span: Span,
    /// The position of its definition among those that are not local.
    definition: Option<usize>,
    /// Sentences, with code between backquotes.
    words: String,
    facts: Vec<(Action, String)>,
    /// Its equation, with a side that is a solved variable left as that variable.
    posed: String,
    /// The names that matter here, with their types once the step is taken.
    context: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Fresh,
    Assume,
    LookUp,
    Instantiate,
    Equation,
    Expected,
    Unify,
    Clash,
    Generalise,
    Keep,
}

impl Action {
    fn name(self) -> &'static str {
        match self {
            Self::Fresh => "fresh",
            Self::Assume => "assume",
            Self::LookUp => "look up",
            Self::Instantiate => "instantiate",
            Self::Equation => "equation",
            Self::Expected => "expected",
            Self::Unify => "unify",
            Self::Clash => "clash",
            Self::Generalise => "generalise",
            Self::Keep => "keep",
        }
    }
}
