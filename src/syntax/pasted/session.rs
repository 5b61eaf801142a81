//! The phrases of a toplevel session.

use crate::syntax::lexer;
use crate::syntax::token::Token;

/// The text with only the session's phrases left, each on its line and at its column.
pub(super) fn phrases(text: &str) -> Option<String> {
    let mut kept = String::with_capacity(text.len());
    let prompted = text.lines().any(|line| prompt(line).is_some());
    let (mut rest, mut in_answer, mut is_session) = (text, prompted, false);
    while let Some(line) = rest.split_inclusive('\n').next() {
        let prompt = prompt(line);
        // With no prompts, an answer goes on for as long as its lines are indented.
        in_answer = match prompt {
            Some(_) => false,
            None if prompted => in_answer,
            None => (!kept.is_empty() && is_answer(rest)) || (in_answer && line.starts_with(' ')),
        };
        let length = if in_answer {
            // What stands before the first prompt is a banner, or else this is no session.
            if prompted && !is_session && !is_banner(line) {
                return None;
            }
            is_session |= !prompted;
            kept.extend(line.matches('\n'));
            line.len()
        } else {
            let start = prompt.unwrap_or(0);
            let (phrase, ended) = phrase(&rest[start..]);
            kept.push_str(&" ".repeat(start));
            if is_directive(phrase) {
                kept.extend(phrase.matches('\n'));
            } else {
                kept.push_str(phrase);
            }
            (is_session, in_answer) = (is_session || prompted, prompted && ended);
            let after = rest[start + phrase.len()..].split_inclusive('\n').next().unwrap_or("");
            let after = if ended { after } else { "" };
            // A comment may follow `;;`, and in a text with no prompts so may another phrase.
            kept.push_str(if prompted {
                &after[after.trim_end_matches('\n').len()..]
            } else {
                after
            });
            start + phrase.len() + after.len()
        };
        rest = &rest[length..];
    }
    is_session.then_some(kept)
}

/// The length of the prompt that a line starts with: `# `, `utop # ` or `utop[3]> `.
fn prompt(line: &str) -> Option<usize> {
    let start = line.trim_start_matches([' ', '\t']);
    let numbered = || {
        let number = start.strip_prefix("utop[")?;
        number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]>")
    };
    let rest = start.strip_prefix("utop #").or(start.strip_prefix('#')).or_else(numbered)?;
    // Older manuals put no space after the prompt.
    let keywords = ["let ", "type ", "module ", "exception ", "open "];
    (rest.is_empty()
        || rest.starts_with(char::is_whitespace)
        || keywords.iter().any(|keyword| rest.starts_with(keyword)))
    .then_some(line.len() - rest.len())
}

fn is_directive(phrase: &str) -> bool {
    const DIRECTIVES: &str = "cd directory help install_printer load mod_use print_ quit \
        remove_ require show trace typeof untrace use warn";
    let name = phrase.trim_start().strip_prefix('#');
    name.is_some_and(|name| DIRECTIVES.split(' ').any(|start| name.starts_with(start)))
}

fn is_banner(line: &str) -> bool {
    let line = line.trim();
    let starts = ["OCaml version", "Objective Caml", "Enter #help", "$ ", "─"];
    line.is_empty()
        || starts.iter().any(|start| line.starts_with(start))
        || (line.starts_with("(*") && line.ends_with("*)"))
}

/// Whether a text starts with what only the toplevel writes: `- : t = v` or `val x : t = v`.
fn is_answer(text: &str) -> bool {
    let mut lines =
        text.lines().enumerate().take_while(|(n, line)| *n == 0 || line.starts_with(' '));
    let typed = |rest: &str| rest.split(['=', '\n']).next().is_some_and(|it| it.contains(" :"));
    (text.starts_with("- :")
        || text.strip_prefix("val ").is_some_and(|rest| rest.starts_with('(') || typed(rest)))
        && lines.any(|(_, line)| line.contains(" ="))
}

/// The phrase that a text starts with, and whether it ends with `;;` and not at the next prompt.
fn phrase(text: &str) -> (&str, bool) {
    for (token, span) in lexer::scan(text) {
        let (start, end) = (span.start as usize, span.end as usize);
        let line = text[..start].trim_end_matches([' ', '\t']);
        if token == Some(Token::SemiSemi) {
            return (&text[..end], true);
        } else if line.ends_with('\n') && prompt(&text[line.len()..]).is_some() {
            return (line, false);
        }
    }
    (text, false)
}
