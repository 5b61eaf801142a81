//! Other languages' functions and types, in OCaml's spelling.

use crate::source::Span;
use crate::syntax::lexer;
use crate::syntax::token::Token::{
    self, Arrow, Dot, Include, Lambda, LeftArray, LeftBrace, LeftBracket, LeftParen, Lowercase,
    Open, RightBrace, RightBracket, RightParen, Underscore, Uppercase,
};

/// Gives the changed text, if it has something to change.
type Respelling = fn(&str) -> Option<String>;

/// Each respelling, with its note.
pub(super) fn respellings(only_stdlib: bool) -> impl Iterator<Item = (Respelling, &'static str)> {
    let all: [(Respelling, _); 3] = [
        (mathematics, "Greek letters are read as type variables, `→` as `->` and `×` as `*`"),
        (haskell, "`\\x -> e` is read as `fun x -> e`"),
        (sml, "`fn x => e` is read as `fun x -> e`"),
    ];
    // `fn x => e` is OCaml where `fn` and `=>` are bound.
    all.into_iter().take(if only_stdlib { 3 } else { 2 })
}

/// Most texts have none of a notation's characters, and are spared a scan for it.
fn tokens_if(may_apply: bool, text: &str) -> Option<Vec<(Option<Token>, Span)>> {
    may_apply.then(|| lexer::scan(text).collect())
}

fn edited(text: &str, mut edits: Vec<(Span, &str)>) -> Option<String> {
    edits.sort_by_key(|(span, _)| span.start);
    let (mut edited, mut copied) = (String::new(), 0);
    for (span, replacement) in &edits {
        edited.extend([&text[copied..span.start as usize], replacement]);
        copied = span.end as usize;
    }
    (!edits.is_empty()).then(|| edited + &text[copied..])
}

/// `λv:α→β. v`, but only beside a `λ`: elsewhere such a character is a word processor's slip.
fn mathematics(text: &str) -> Option<String> {
    const LETTERS: [[&str; 3]; 7] = [
        ["α", "'a", "'alpha"],
        ["β", "'b", "'beta"],
        ["γ", "'c", "'gamma"],
        ["δ", "'d", "'delta"],
        ["ρ", "'r", "'rho"],
        ["σ", "'s", "'sigma"],
        ["τ", "'t", "'tau"],
    ];
    let tokens = tokens_if(!text.is_ascii(), text)?;
    tokens.iter().find(|(token, _)| *token == Some(Lambda))?;
    let replacement = |character: &str| match character {
        "→" => Some(" -> "),
        "×" => Some(" * "),
        _ => {
            let [_, short, long] = LETTERS.into_iter().find(|[greek, ..]| *greek == character)?;
            // It must not become a variable that the text has already.
            [short, long].into_iter().find(|name| !text.contains(name))
        }
    };
    let illegal = tokens.iter().filter(|(token, _)| token.is_none());
    edited(
        text,
        illegal.filter_map(|&(_, at)| Some((at, replacement(&text[at.range()])?))).collect(),
    )
}

/// `\x y -> e`
fn haskell(text: &str) -> Option<String> {
    let tokens = tokens_if(text.contains(['\\', 'λ']), text)?;
    let lambdas = (0..tokens.len()).filter(|&at| {
        tokens[at].0 == Some(Lambda)
            && after_patterns(&tokens[at + 1..]).is_some_and(|(token, _)| token == Arrow)
    });
    let spaced = |at: Span| text[..at.start as usize].ends_with(char::is_alphanumeric);
    let edit = |at: usize| (tokens[at].1, if spaced(tokens[at].1) { " fun " } else { "fun " });
    edited(text, lambdas.map(edit).collect())
}

/// `fn x => e`, unless the text may bind `=>`, by itself or by opening a module.
fn sml(text: &str) -> Option<String> {
    let tokens = tokens_if(text.contains("=>"), text)?;
    let is = |span: Span, word| &text[span.range()] == word;
    let may_bind = tokens.iter().any(|(token, _)| matches!(token, Some(Open | Include)))
        || tokens.windows(3).any(|window| match *window {
            [(Some(LeftParen), _), (_, operator), _] => is(operator, "=>"),
            [(Some(Uppercase), _), (Some(Dot), _), (next, _)] => {
                matches!(next, Some(LeftParen | LeftBracket | LeftArray | LeftBrace))
            }
            _ => false,
        });
    let mut edits = Vec::new();
    for at in (0..tokens.len()).filter(|&at| !may_bind && is(tokens[at].1, "fn")) {
        let arrow = after_patterns(&tokens[at + 1..]).filter(|&(_, arrow)| is(arrow, "=>"));
        if let Some((_, arrow)) = arrow.filter(|&(_, arrow)| arrow != tokens[at + 1].1) {
            edits.extend([(tokens[at].1, "fun"), (arrow, "->")]);
        }
    }
    edits.sort_by_key(|(span, _)| span.end);
    edits.dedup_by_key(|(span, _)| *span);
    edited(text, edits)
}

/// The token after the names and the bracketed patterns that `tokens` starts with.
fn after_patterns(tokens: &[(Option<Token>, Span)]) -> Option<(Token, Span)> {
    /// More tokens than this are no function's parameters.
    const MAX_TOKENS: usize = 200;
    let mut depth = 0_usize;
    for &(token, span) in tokens.iter().take(MAX_TOKENS) {
        match token? {
            LeftParen | LeftBracket | LeftBrace => depth += 1,
            RightParen | RightBracket | RightBrace => depth = depth.checked_sub(1)?,
            Lowercase | Underscore => {}
            token if depth == 0 => return Some((token, span)),
            _ => {}
        }
    }
    None
}
