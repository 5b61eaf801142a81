//! An outline: a judgement and its rule on each line, with its premises indented below it. It is
//! what `grade` reads, so no line is cut, and all else is a definition or a comment.

use crate::render::part::{Part, Shown};
use crate::render::sheet::{Role, ascii};
use crate::render::tree::{BLANK_RULE, Definition, Style, Text};
use crate::render::{RenderError, RenderOptions};

/// The levels of an outline. Its margins grow with the square of this.
const DEEPEST: usize = 2_000;

pub fn lines(part: &Part, options: &RenderOptions) -> Result<String, RenderError> {
    let mut out = String::new();
    let mut write = |level: usize, text: Text| {
        let text = if options.ascii { ascii::spell(&text) } else { text };
        out.extend(std::iter::repeat_n("  ", level));
        out.extend(text.runs().map(|(style, run)| if style == Style::Blank { "?" } else { run }));
        out.push('\n');
    };
    let comment = |text: &Text| Text::of(Style::Prose, "# ").then(text);
    let failure = part.tree.failure.as_ref().map(|why| format!("No proof: {why}"));
    for line in part.tree.title.lines().chain(failure.iter().flat_map(|it| it.lines())) {
        write(0, comment(&Text::of(Style::Prose, line)));
    }
    for (proof, steps) in &part.proofs {
        if !proof.heading.is_empty() {
            write(0, Text::default());
            write(0, comment(&proof.heading));
        }
        let mut pending = vec![(0, &part.steps[steps.start])];
        while let Some((level, step)) = pending.pop() {
            if level > DEEPEST {
                return Err(RenderError::Limit(format!(
                    "an outline is limited to {DEEPEST} levels; choose a part with --def or --depth"
                )));
            }
            write(level, judgement(step));
            pending.extend(part.steps[step.premises.clone()].iter().rev().map(|p| (level + 1, p)));
        }
        for (n, Definition { name, entries }) in
            part.legend(proof, steps.clone()).into_iter().enumerate()
        {
            if n == 0 {
                write(0, Text::default());
            }
            let name = Text::of(Style::Defined, name).with(Style::Relation, " = ");
            write(0, name.then(&Text::join(entries, ", ")));
        }
    }
    part.tree.note.iter().for_each(|note| write(0, comment(note)));
    Ok(out)
}

/// `Γ ⊢ e : τ   by Rule   # conditions`
fn judgement(step: &Shown) -> Text {
    let mut line = step.node.conclusion.clone();
    match Role::of(step) {
        (Role::Bare, _) => {}
        (Role::Cited, _) => line.push(Style::Symbol, "   by …"),
        _ if step.node.rule == BLANK_RULE => line.push(Style::Prose, "   by ?"),
        (_, rule) => line = line.with(Style::Prose, "   by ").then(&rule),
    }
    match step.conditions() {
        [] => line,
        conditions => line.with(Style::Prose, "   # ").then(&Text::join(conditions, "; ")),
    }
}
