//! A file cut down to one definition and what that may depend on.
//!
//! It is for a file that is declined or ill typed elsewhere, so it goes by tokens alone. Where
//! they leave a doubt, an item is kept: no name in the slice changes its meaning.

use rustc_hash::FxHashSet;

use super::lexer::tokenize;
use super::token::Token;
use crate::source::{Source, Span};

/// A token, by its text.
#[derive(Clone, Copy)]
struct Word<'s> {
    text: &'s str,
    span: Span,
    /// How many brackets are open around it.
    depth: usize,
    is_literal_or_name: bool,
}

const STARTS: [&str; 8] =
    ["let", "type", "module", "open", "include", "exception", "external", "class"];
const ENDS: [&str; 11] = [";;", "true", "false", ">", "..", ".", "_", "end", "done", ")", "}"];

/// The source with every other top-level item blanked, if one defines the head of this path or
/// else mentions it.
pub(crate) fn slice(source: &Source, path: &str) -> Option<Source> {
    let words = words(source)?;
    let ends_a_phrase = |word: &Word| {
        word.is_literal_or_name || ENDS.contains(&word.text) || word.text.ends_with(']')
    };
    let items: Vec<_> = words
        .chunk_by(|before, word| {
            !(word.depth == 0 && STARTS.contains(&word.text) && ends_a_phrase(before))
        })
        .collect();
    let head = path.split('.').find(|part| !part.is_empty()).unwrap_or(path);
    let last = (items.iter().rposition(|item| defined(item).any(|name| name == head)))
        .or_else(|| items.iter().position(|item| item.iter().any(|word| word.text == head)))?;

    let (mut text, mut needed) = (source.text().as_bytes().to_vec(), FxHashSet::default());
    for (n, item) in items.iter().enumerate().rev() {
        let defines_anything = ["open", "include"].contains(&item[0].text);
        if n == last
            || (n < last && (defines_anything || defined(item).any(|name| needed.contains(name))))
        {
            needed.extend(item.iter().map(|word| word.text));
        } else {
            let whole = item[0].span.to(item[item.len() - 1].span);
            text[whole.range()]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
        }
    }
    Some(Source::new(source.name(), str::from_utf8(&text).ok()?))
}

fn words(source: &Source) -> Option<Vec<Word<'_>>> {
    let (mut words, mut depth) = (Vec::new(), 0usize);
    for lexeme in tokenize(source).ok()?.lexemes.iter().filter(|it| it.token != Token::EndOfInput) {
        let text = &source.text()[lexeme.span.range()];
        let is_literal_or_name = {
            use Token::*;
            matches!(
                lexeme.token,
                Lowercase | Uppercase | Int | Float | Char | String | QuotedString
            )
        };
        let opens = text.contains(['(', '[', '{'])
            || ["begin", "struct", "sig", "object", "do"].contains(&text);
        let closes = text.contains([')', ']', '}']) || ["end", "done"].contains(&text);
        depth = depth.saturating_sub((closes && !opens && !is_literal_or_name).into());
        words.push(Word { text, span: lexeme.span, depth, is_literal_or_name });
        depth += usize::from(opens && !closes && !is_literal_or_name);
    }
    Some(words)
}

/// The names that an item may define.
fn defined<'i, 's>(item: &'i [Word<'s>]) -> impl Iterator<Item = &'s str> + 'i {
    let is_name = |word: &&Word| word.is_literal_or_name;
    let groups = item.split(|word| word.depth == 0 && word.text == "and");
    groups.flat_map(move |group| -> Vec<&'s str> {
        let left = group.iter().take_while(|word| word.depth > 0 || word.text != "=");
        let left: Vec<_> = left.filter(|word| !["let", "rec"].contains(&word.text)).collect();
        match (item[0].text, &left[..]) {
            // A function's parameters are its own.
            ("let", [name, next, ..])
                if name.text.starts_with(char::is_lowercase)
                    && ![",", "::", "as", "|"].contains(&next.text) =>
            {
                vec![name.text]
            }
            // An operator is no name, and can be defined.
            ("let" | "external", _) => left
                .iter()
                .map(|word| word.text)
                .filter(|it| !["(", ")", ",", "_", ":"].contains(it))
                .collect(),
            ("module" | "class", _) => {
                left.into_iter().filter(is_name).map(|word| word.text).collect()
            }
            _ => group
                .iter()
                .filter(|word| is_name(word) || word.text == "::")
                .map(|word| word.text)
                .collect(),
        }
    })
}
