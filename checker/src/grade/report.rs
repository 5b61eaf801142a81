//! What has been found of each line, and the marks and the grade that follow from it.

use serde_json::{Value, json};

use super::reading::{Answer, Unread};

/// What is said of an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Of the whole.
    pub grade: Grade,
    /// Of each line, by its number from 1, but for the empty ones and the comments.
    pub lines: Vec<(usize, Mark)>,
    /// What is worth saying of a right answer, such as that its type is not the most general.
    pub notes: Vec<String>,
}

/// The verdict on an answer. A line is the first of its sort.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "a variant's sentence covers its fields")]
pub enum Grade {
    /// The kernel has accepted it.
    Right,
    /// This line is wrong.
    Wrong { line: usize, reason: String },
    /// No line is known to be wrong, and this one has a blank.
    Unfinished { line: usize },
    /// No line is known to be wrong, and this one is past what can be graded.
    Declined { line: usize, reason: String },
}

/// The verdict on a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The kernel has found that it follows from its premises, whether or not those are right.
    Right,
    /// It does not, for this reason.
    Wrong(String),
    /// It is not filled in.
    Blank,
    /// It depends on something that is blank or wrong.
    NotJudged,
}

pub struct Findings {
    pub lines: Vec<Finding>,
    pub notes: Vec<String>,
    /// How many of the derivations the kernel has accepted.
    pub accepted: usize,
}

#[derive(Clone, Default)]
pub struct Finding {
    /// The first.
    pub fault: Option<Unread>,
    /// Whether it relies on something that is blank, or that is wrong elsewhere.
    pub is_in_doubt: bool,
    /// Whether the kernel has passed its step.
    pub is_passed: bool,
    /// The variables of which its context says what the rules do not.
    pub disputed: Vec<String>,
}

impl Findings {
    /// What reading alone finds.
    pub fn of(answer: &Answer) -> Self {
        let faults = answer.lines.iter().map(|line| line.content.as_ref().err().cloned());
        let lines = faults.map(|fault| Finding { fault, ..Finding::default() }).collect();
        Self { lines, notes: Vec::new(), accepted: 0 }
    }

    /// `missing` says which derivation the answer lacks, if any.
    pub fn report(self, answer: &Answer, missing: Option<String>) -> Report {
        let all = || answer.lines.iter().zip(&self.lines);
        let wrong = all().find_map(|(line, finding)| match &finding.fault {
            Some(Unread::Wrong(why)) => Some((line.number, why.clone())),
            _ => None,
        });
        let end = answer.lines.last().map_or(1, |line| line.number);
        let wrong = wrong.or(missing.map(|why| (end, why)));
        let declined = || {
            all().find_map(|(line, finding)| match &finding.fault {
                Some(Unread::Declined(what)) => Some((line.number, what.clone())),
                _ => None,
            })
        };
        let blank = || answer.lines.iter().find(|line| line.has_blank);
        let unsure = (0..answer.lines.len()).find(|&id| {
            let finding = &self.lines[id];
            answer.judgement(id).is_some() && (finding.is_in_doubt || !finding.is_passed)
        });
        let grade = if let Some((line, reason)) = wrong {
            Grade::Wrong { line, reason }
        } else if let Some((line, reason)) = declined() {
            Grade::Declined { line, reason }
        } else if let Some(line) = blank() {
            Grade::Unfinished { line: line.number }
        } else if unsure.is_none() && self.accepted == answer.roots.len() {
            Grade::Right
        } else {
            let line = unsure.map_or(end, |id| answer.lines[id].number);
            Grade::Declined { line, reason: "a step that the kernel could not be shown".into() }
        };

        let is_right = grade == Grade::Right;
        let mark = |finding: &Finding, has_blank| match &finding.fault {
            Some(Unread::Wrong(why)) => Mark::Wrong(why.clone()),
            None if has_blank => Mark::Blank,
            None if is_right || (finding.is_passed && !finding.is_in_doubt) => Mark::Right,
            _ => Mark::NotJudged,
        };
        let lines = all().map(|(line, it)| (line.number, mark(it, line.has_blank))).collect();
        Report { grade, lines, notes: if is_right { self.notes } else { Vec::new() } }
    }
}

impl Report {
    /// As `docs/grading.md` describes it.
    pub fn to_json(&self) -> Value {
        let (grade, line, reason) = match &self.grade {
            Grade::Right => ("right", None, None),
            Grade::Wrong { line, reason } => ("wrong", Some(line), Some(reason)),
            Grade::Unfinished { line } => ("unfinished", Some(line), None),
            Grade::Declined { line, reason } => ("declined", Some(line), Some(reason)),
        };
        let lines = self.lines.iter().map(|(line, mark)| match mark {
            Mark::Right => json!({ "line": line, "mark": "right" }),
            Mark::Wrong(reason) => json!({ "line": line, "mark": "wrong", "reason": reason }),
            Mark::Blank => json!({ "line": line, "mark": "blank" }),
            Mark::NotJudged => json!({ "line": line, "mark": "not-judged" }),
        });
        let lines = Value::from_iter(lines);
        json!({ "grade": grade, "line": line, "reason": reason, "notes": self.notes, "lines": lines })
    }
}
