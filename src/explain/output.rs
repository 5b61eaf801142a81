//! Steps as text, and as JSON.

use std::fmt::Write;

use serde_json::{Value, json};

use super::phrases::{code, excerpt};
use super::{Action, Explanation, Step};
use crate::source::Source;

const KEY: &str =
    "In an equation, the left side is the type found, and the right side the type expected.\n";

/// The width that sentences are wrapped to.
const COLUMNS: usize = 92;

impl Explanation {
    pub fn text(&self, source: &Source) -> String {
        let (lines, mut out, mut definition) = (Lines::of(source), String::new(), None);
        if self.steps.iter().any(|step| !step.posed.is_empty()) {
            out += KEY;
        }
        for (n, step) in self.steps.iter().enumerate() {
            if std::mem::replace(&mut definition, step.definition) != step.definition {
                let name = step.definition.map_or("an expression", |it| &self.definitions[it]);
                let _ = writeln!(out, "\n── {name} ──");
            }
            let (line, column) = lines.place(step.span.start);
            out +=
                &wrapped(format!("\n{:>3}.", n + 1), &format!("{} ({line}:{column})", step.words));
            for (action, text) in &step.facts {
                let _ = writeln!(out, "       {:<13}{text}", action.name());
            }
        }
        match self.clash[..] {
            [] => {}
            [only] => _ = writeln!(out, "\nThe equation of step {} has no solution.", only + 1),
            _ => {
                out += "\nThese equations cannot all hold:\n";
                for &n in &self.clash {
                    let Step { span, posed, .. } = &self.steps[n];
                    let ((line, column), from) =
                        (lines.place(span.start), code(&excerpt(source, *span)));
                    let _ =
                        writeln!(out, "{:>3}. {posed:<30}  from {from} ({line}:{column})", n + 1);
                }
            }
        }
        out
    }

    /// The steps are numbered from 0, and `offset` converts each offset in bytes.
    pub fn json(&self, offset: impl Fn(u32) -> usize) -> Value {
        let steps = self.steps.iter().map(|step| {
            let fact = |(action, text): &(Action, String)| json!({ "action": action.name(), "text": text });
            json!({
                "span": [offset(step.span.start), offset(step.span.end)],
                "definition": step.definition.map(|n| &self.definitions[n]),
                "words": step.words,
                "facts": Value::from_iter(step.facts.iter().map(fact)),
                "context": step.context,
            })
        });
        let clash =
            self.clash.iter().map(|&n| json!({ "step": n, "equation": self.steps[n].posed }));
        json!({ "steps": Value::from_iter(steps), "clash": Value::from_iter(clash), "cut": self.is_cut })
    }
}

/// Words after a prefix, on lines that are indented by its width. Code is kept on one line.
fn wrapped(prefix: String, words: &str) -> String {
    let (mut out, mut column, mut closing) = (prefix, 4, None);
    let is_gap = |character| {
        closing = match (closing, character) {
            (Some(end), _) => (character != end).then_some(end),
            (None, '`') => Some('`'),
            (None, '“') => Some('”'),
            (None, _) => None,
        };
        character == ' ' && closing.is_none()
    };
    for word in words.split(is_gap) {
        let width = 1 + word.chars().count();
        if column + width > COLUMNS {
            (out, column) = (out + "\n    ", 4);
        }
        (out, column) = (out + " " + word, column + width);
    }
    out + "\n"
}

/// Where the lines of a text start.
struct Lines<'s>(&'s str, Vec<usize>);

impl<'s> Lines<'s> {
    fn of(source: &'s Source) -> Self {
        let starts = source.text().match_indices('\n').map(|(at, _)| at + 1);
        Self(source.text(), [0].into_iter().chain(starts).collect())
    }

    /// The line and the column of an offset, from 1.
    fn place(&self, offset: u32) -> (usize, usize) {
        let line = self.1.partition_point(|&start| start <= offset as usize);
        let before = self.0.get(self.1[line - 1]..offset as usize).unwrap_or_default();
        (line, before.chars().count() + 1)
    }
}
