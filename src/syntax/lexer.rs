//! Cuts a text into tokens.
//!
//! Comments and line directives are dropped, and a whole attribute becomes one token.
//! The result ends with [`Token::EndOfInput`].

use logos::Logos;
use tycert_schema::text::Charset;

use super::token::Token;
use crate::diagnostic::Diagnostic;
use crate::source::{MAX_SOURCE_BYTES, Source, Span};

type Lexer<'a> = logos::Lexer<'a, Token>;

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
}

pub(super) fn tokenize(source: &Source) -> Result<Vec<Lexeme>, Diagnostic> {
    if source.text().len() > MAX_SOURCE_BYTES {
        let message = format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Diagnostic::limit(Span::default(), message));
    }
    let mut lexer = Token::lexer(source.text());
    let mut lexemes = Vec::with_capacity(source.text().len() / 3);
    while let Some(token) = next_token(&mut lexer, source.charset())? {
        let mut span = Span::of(lexer.span());
        if matches!(token, Token::Attribute | Token::ItemAttribute | Token::FloatingAttribute) {
            span = span.to(attribute_end(&mut lexer, source.charset())?);
            let text = &source.text()[span.range()];
            if text.contains("explicit_arity") && attribute_name(text) == "explicit_arity" {
                return Err(Diagnostic::declined(span, "the attribute `explicit_arity`"));
            }
        }
        lexemes.push(Lexeme { token, span });
    }
    let end = lexemes.last().map_or(0, |last| last.span.end);
    lexemes.push(Lexeme { token: Token::EndOfInput, span: Span { start: end, end } });
    Ok(lexemes)
}

/// The token that `text` is, if it is exactly one.
pub(super) fn single_token(text: &str) -> Option<Token> {
    let mut lexer = Token::lexer(text);
    lexer.next()?.ok().filter(|_| lexer.remainder().is_empty())
}

#[inline]
fn next_token(lexer: &mut Lexer, charset: Charset) -> Result<Option<Token>, Diagnostic> {
    while let Some(token) = lexer.next() {
        let span = Span::of(lexer.span());
        match token {
            Ok(Token::Comment) => {
                let length = comment_length(lexer.remainder().as_bytes());
                lexer.bump(length.ok_or_else(|| unclosed_comment(span))?);
                continue;
            }
            Ok(Token::Hash) if is_line_directive(lexer) => {
                lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
                continue;
            }
            Ok(Token::String | Token::QuotedString) => {
                let length = string_length(&lexer.source().as_bytes()[span.start as usize..]);
                lexer.bump(length.ok_or_else(|| unclosed_string(lexer))? - span.range().len());
            }
            Ok(Token::AccentedName) if charset == Charset::Latin1 => {
                let capital = lexer.slice().starts_with(char::is_uppercase);
                return Ok(Some(if capital { Token::Uppercase } else { Token::Lowercase }));
            }
            Ok(Token::AccentedName) => {
                return Err(Diagnostic::syntax(span, "a name may have only ASCII letters"));
            }
            Ok(Token::Label | Token::OptionalLabel) => check_label(lexer.slice(), span, charset)?,
            Ok(Token::BadNumber) => return Err(Diagnostic::syntax(span, "invalid number")),
            Ok(Token::BadEscape) => {
                return Err(Diagnostic::syntax(span, "invalid escape in a character literal"));
            }
            Ok(Token::QuotedExtension) => {
                return Err(Diagnostic::declined(span, "extension nodes"));
            }
            Ok(_) => {}
            Err(()) => return Err(illegal_character(lexer.source(), span.start as usize)),
        }
        return Ok(token.ok());
    }
    Ok(None)
}

fn check_label(label: &str, span: Span, charset: Charset) -> Result<(), Diagnostic> {
    let name = &label[1..label.len() - 1];
    match single_token(name) {
        Some(Token::Lowercase | Token::Underscore) => Ok(()),
        Some(Token::AccentedName) if charset == Charset::Latin1 => Ok(()),
        Some(Token::AccentedName) => {
            Err(Diagnostic::syntax(span, "a name may have only ASCII letters"))
        }
        _ => Err(Diagnostic::syntax(span, format!("the keyword `{name}` cannot be a label"))),
    }
}

/// The name of an attribute, without `ocaml.`
pub(super) fn attribute_name(attribute: &str) -> String {
    let mut lexer = Token::lexer(attribute);
    let mut next = || Some((next_token(&mut lexer, Charset::Latin1).ok()??, lexer.slice()));
    let mut words = Vec::new();
    while matches!(next(), Some((token, _)) if words.is_empty() || token == Token::Dot) {
        words.push(next().map_or("", |(_, word)| word));
    }
    words.strip_prefix(&["ocaml"]).unwrap_or(&words).join(".")
}

/// Skips an attribute's payload, and gives the span of its closing bracket.
fn attribute_end(lexer: &mut Lexer, charset: Charset) -> Result<Span, Diagnostic> {
    use Token::*;
    let opening = Span::of(lexer.span());
    let mut depth = 1;
    while depth > 0 {
        match next_token(lexer, charset)?.ok_or_else(|| unclosed("attribute", opening))? {
            LeftBracket | LeftArray | BracketLess | BracketGreater | Extension => depth += 1,
            Attribute | ItemAttribute | FloatingAttribute => depth += 1,
            RightBracket | RightArray | GreaterBracket => depth -= 1,
            _ => {}
        }
    }
    Ok(Span::of(lexer.span()))
}

/// Whether the `#` just read opens `# 12 "file"` at the start of a line.
fn is_line_directive(lexer: &Lexer) -> bool {
    let before = &lexer.source()[..lexer.span().start];
    let number = lexer.remainder().trim_start_matches([' ', '\t']);
    let file = number.trim_start_matches(|c: char| c.is_ascii_digit());
    (before.is_empty() || before.ends_with('\n'))
        && number[..number.len() - file.len()].parse::<u32>().is_ok()
        && file.trim_start_matches([' ', '\t']).starts_with('"')
}

/// The length of the `"…"` or `{id|…|id}` that `text` starts with, unless it never ends.
fn string_length(text: &[u8]) -> Option<usize> {
    if let Some(id) = quotation_id(text) {
        let closing = [b"|", id, b"}"].concat();
        let body = &text[closing.len()..];
        let length =
            (0..body.len()).find(|&at| body[at] == b'|' && body[at..].starts_with(&closing));
        return Some(length? + 2 * closing.len());
    }
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The `id` of the `{id|` that `text` starts with.
fn quotation_id(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"{")?;
    let length = rest.iter().position(|byte| !matches!(byte, b'a'..=b'z' | b'_'))?;
    (rest[length] == b'|').then(|| &rest[..length])
}

/// The length of the rest of a comment. Strings in it may hide a `*)`, so quotes that open
/// none, in character literals and in names, have to be told apart.
fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        at += match &text[at..] {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            rest @ [b'"', ..] => string_length(rest)?,
            rest @ [b'{', ..] if quotation_id(rest).is_some() => string_length(rest)?,
            [b'\'', b'\'', ..] => 2,
            [b'\'', b'\\', b'\\' | b'"' | b'\'', b'\'', ..] => 4,
            [b'\'', byte, b'\'', ..] if *byte != b'\\' => 3,
            rest @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
                rest.iter().take_while(in_name).count()
            }
            _ => 1,
        };
    }
    Some(at)
}

fn unclosed(what: &str, opening: Span) -> Diagnostic {
    Diagnostic::syntax(opening, format!("this {what} is never closed"))
}

fn unclosed_string(lexer: &Lexer) -> Diagnostic {
    let error = unclosed("string", Span::of(lexer.span()));
    let line = lexer.remainder().lines().next().unwrap_or_default();
    match line.match_indices(['“', '”', '\u{93}', '\u{94}']).next() {
        Some((at, quote)) => {
            let start = lexer.span().end + at;
            error.secondary(Span::of(start..start + quote.len()), "a curly quote does not close it")
        }
        None => error,
    }
}

fn unclosed_comment(opening: Span) -> Diagnostic {
    unclosed("comment", opening)
        .note("comments nest, and a `\"` in a comment opens a string")
        .help("the operator `*` is written with spaces: `( * )`")
}

/// Names the character, since those that a word processor leaves look like legal ones.
fn illegal_character(text: &str, at: usize) -> Diagnostic {
    let character = text[at..].chars().next().unwrap_or_default();
    let (name, replacement) = match character {
        // The control characters are these same quotes in Windows-1252.
        '“' | '”' | '„' | '\u{93}' | '\u{94}' => {
            ("curly double quote", Some("a straight `\"`"))
        }
        '‘' | '’' | '\u{91}' | '\u{92}' => {
            ("curly single quote", Some("a straight `'` or `` ` ``"))
        }
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("non-breaking space", Some("an ordinary space")),
        '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => ("zero-width character", None),
        '\r' => ("carriage return without a line feed", Some("a line feed")),
        '–' | '—' | '−' => ("typographic dash", Some("`-`")),
        '→' => ("arrow character", Some("`->`")),
        other if other.is_whitespace() => ("typographic space", Some("an ordinary space")),
        _ => ("character", None),
    };
    let span = Span::of(at..at + character.len_utf8());
    let error = Diagnostic::syntax(span, format!("illegal {name} (U+{:04X})", character as u32));
    match replacement {
        Some(replacement) => error.help(format!("replace it with {replacement}")),
        None => error,
    }
}
