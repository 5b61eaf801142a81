//! Cuts a text into tokens.
//!
//! Comments and line directives are dropped, and a whole attribute becomes one token.

mod comment;

use std::mem;

use logos::Logos;
use tycert_schema::text::Charset;

use super::token::Token;
use crate::diagnostic::Diagnostic;
use crate::source::{MAX_SOURCE_BYTES, Source, Span};
use comment::Fault;

type Lexer<'a> = logos::Lexer<'a, Token>;

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// The tokens of a text. Each list ends with [`Token::EndOfInput`].
pub(super) struct Tokens {
    pub lexemes: Vec<Lexeme>,
    /// What is in each attribute, with its closing bracket.
    pub attributes: Vec<Vec<Lexeme>>,
}

/// `# 12 "file"`, which renumbers the lines from the next one on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LineDirective {
    /// The offset of the next line.
    pub next_line: usize,
    pub number: u64,
    pub file: String,
}

pub(super) fn tokenize(source: &Source) -> Result<Tokens, Diagnostic> {
    use Token::*;
    if source.text().len() > MAX_SOURCE_BYTES {
        let message = format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Diagnostic::limit(Span::default(), message));
    }
    let mut lexer = Token::lexer(source.text());
    let mut lexemes = Vec::with_capacity(source.text().len() / 4);
    let mut attributes = Vec::new();
    // For each open attribute: its opening, the tokens before it, and the brackets open in it.
    let mut open: Vec<(Lexeme, Vec<Lexeme>, usize)> = Vec::new();
    while let Some(lexeme) = next_lexeme(&mut lexer, source.charset())? {
        if matches!(lexeme.token, Attribute | ItemAttribute | FloatingAttribute) {
            open.push((lexeme, mem::take(&mut lexemes), 1));
            continue;
        }
        lexemes.push(lexeme);
        let Some((_, _, brackets)) = open.last_mut() else { continue };
        match lexeme.token {
            LeftBracket | LeftArray | BracketLess | BracketGreater | Extension => *brackets += 1,
            RightBracket | RightArray | GreaterBracket => *brackets -= 1,
            _ => {}
        }
        if let Some((opening, before, _)) = open.pop_if(|(_, _, brackets)| *brackets == 0) {
            attributes.push(ended(mem::replace(&mut lexemes, before)));
            lexemes.push(Lexeme { span: opening.span.to(lexeme.span), ..opening });
        }
    }
    match open.last() {
        Some((opening, ..)) => Err(unclosed("attribute", opening.span)),
        None => Ok(Tokens { lexemes: ended(lexemes), attributes }),
    }
}

fn ended(mut lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let end = lexemes.last().map_or(0, |last| last.span.end);
    lexemes.push(Lexeme { token: Token::EndOfInput, span: Span { start: end, end } });
    lexemes
}

/// The tokens of a text that may be wrong, and the span of each fault in place of a token.
pub(super) fn scan(text: &str) -> impl Iterator<Item = (Option<Token>, Span)> {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || match next_lexeme(&mut lexer, Charset::Latin1) {
        Ok(lexeme) => lexeme.map(|lexeme| (Some(lexeme.token), lexeme.span)),
        Err(_) => Some((None, Span::of(lexer.span()))),
    })
}

/// The line directives of a text, in order.
pub(crate) fn line_directives(text: &str) -> Vec<LineDirective> {
    let (mut lexer, mut directives) = (Token::lexer(text), Vec::new());
    while let Some(token) = lexer.next() {
        if token == Ok(Token::Hash)
            && let Some((number, file, _)) = line_directive(&lexer)
        {
            let rest = lexer.remainder();
            let next_line = lexer.span().end + rest.find('\n').map_or(rest.len(), |end| end + 1);
            let file = file.into();
            directives.extend(number.map(|number| LineDirective { next_line, number, file }));
        }
        if complete(&mut lexer, token, Charset::Latin1).is_err() {
            break;
        }
    }
    directives
}

/// The token that `text` is, if it is exactly one.
pub(super) fn single_token(text: &str) -> Option<Token> {
    let mut lexer = Token::lexer(text);
    lexer.next()?.ok().filter(|_| lexer.remainder().is_empty())
}

#[inline]
fn next_lexeme(lexer: &mut Lexer, charset: Charset) -> Result<Option<Lexeme>, Diagnostic> {
    while let Some(token) = lexer.next() {
        if let Some(token) = complete(lexer, token, charset)? {
            return Ok(Some(Lexeme { token, span: Span::of(lexer.span()) }));
        }
    }
    Ok(None)
}

/// Reads the rest of what `token` opens, and gives nothing if that is to be dropped.
#[inline]
fn complete(
    lexer: &mut Lexer,
    token: Result<Token, ()>,
    charset: Charset,
) -> Result<Option<Token>, Diagnostic> {
    let span = Span::of(lexer.span());
    let token = token.map_err(|()| illegal_character(lexer.source(), span.start as usize))?;
    match token {
        Token::Comment => return skip_comment(lexer).map(|()| None),
        Token::Hash => {
            if let Some((number, _, length)) = line_directive(lexer) {
                lexer.bump(length);
                number.ok_or_else(|| Diagnostic::syntax(span, "this line number is too large"))?;
                return Ok(None);
            }
        }
        Token::String | Token::QuotedString | Token::QuotedExtension => {
            let (opening, rest) = (lexer.slice().as_bytes(), lexer.remainder().as_bytes());
            let length =
                comment::string_length(opening, rest).ok_or_else(|| unclosed_string(lexer));
            lexer.bump(*length.as_ref().unwrap_or(&rest.len()));
            length?;
        }
        Token::AccentedName if charset == Charset::Latin1 => {
            let capital = lexer.slice().starts_with(char::is_uppercase);
            return Ok(Some(if capital { Token::Uppercase } else { Token::Lowercase }));
        }
        Token::AccentedName => return Err(accented(span)),
        Token::Label | Token::OptionalLabel => check_label(lexer.slice(), span, charset)?,
        Token::RawName => return Err(Diagnostic::declined(span, "OCaml 5's raw names, `\\#name`")),
        Token::BadNumber => return Err(Diagnostic::syntax(span, "invalid number")),
        Token::BadEscape => {
            return Err(Diagnostic::syntax(span, "invalid escape in a character literal"));
        }
        _ => {}
    }
    Ok(Some(token))
}

fn skip_comment(lexer: &mut Lexer) -> Result<(), Diagnostic> {
    let (opening, rest) = (lexer.span(), lexer.remainder());
    let length = comment::comment_length(rest.as_bytes());
    lexer.bump(*length.as_ref().unwrap_or(&rest.len()));
    length.map(drop).map_err(|fault| match fault {
        Fault::Unclosed => unclosed_comment(Span::of(opening)),
        Fault::Escape(at) => {
            let span = Span::of(opening.end + at.start..opening.end + at.end);
            Diagnostic::syntax(span, "escape out of range")
        }
    })
}

/// OCaml 4.13 takes them in Latin-1 alone, and OCaml 5.3 in UTF-8 alone.
fn accented(name: Span) -> Diagnostic {
    Diagnostic::declined(name, "accented letters in names, which OCaml has from 5.3 on")
        .help("write the name with ASCII letters")
}

fn check_label(label: &str, span: Span, charset: Charset) -> Result<(), Diagnostic> {
    let name = &label[1..label.len() - 1];
    match single_token(name) {
        Some(Token::Lowercase | Token::Underscore) => Ok(()),
        Some(Token::AccentedName) if charset == Charset::Latin1 => Ok(()),
        Some(Token::AccentedName) => Err(accented(span)),
        _ => Err(Diagnostic::syntax(span, format!("the keyword `{name}` cannot be a label"))),
    }
}

/// The name of an attribute, without `ocaml.`
pub(super) fn attribute_name(attribute: &str) -> String {
    let (mut tokens, mut words) = (scan(attribute), Vec::new());
    while tokens.next().is_some_and(|(token, _)| words.is_empty() || token == Some(Token::Dot)) {
        words.push(tokens.next().map_or("", |(_, word)| &attribute[word.range()]));
    }
    words.strip_prefix(&["ocaml"]).unwrap_or(&words).join(".")
}

/// If the `#` just read opens `# 12 "file"` at the start of a line: the number, unless it is too
/// large for OCaml, the file, and the length of the rest of the line.
fn line_directive<'a>(lexer: &Lexer<'a>) -> Option<(Option<u64>, &'a str, usize)> {
    let before = &lexer.source()[..lexer.span().start];
    if !(before.is_empty() || before.ends_with('\n')) {
        return None;
    }
    let line = lexer.remainder().split(['\n', '\r']).next()?;
    let mut parts = line.splitn(3, '"');
    let (number, file, _) = (parts.next()?.trim_matches([' ', '\t']), parts.next()?, parts.next()?);
    let is_number = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| (number.parse().ok().filter(|&number| number < 1 << 62), file, line.len()))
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
