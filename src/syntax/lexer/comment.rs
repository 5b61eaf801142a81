//! Where comments and strings end.
//!
//! A string in a comment may hide a `*)`. So the quotes that open no string, in character
//! literals and in names, have to be told apart exactly as OCaml does.

use std::ops::Range;

use logos::Logos;

use crate::syntax::literal;

#[derive(Logos, Clone, Copy)]
#[logos(utf8 = false)]
#[logos(subpattern name = r"[A-Za-z_][A-Za-z0-9_']*")]
#[logos(skip br#"[^(*"{'A-Za-z_]+|(?&name)|[(*{']"#)]
#[logos(skip br"''|'\r*\n'|'[^\\'\r\n]'")]
#[logos(skip br#"'\\([\\"'ntbr ]|[0-9]{3}|o[0-3][0-7]{2}|x[0-9A-Fa-f]{2})'"#)]
#[rustfmt::skip]
enum InComment {
    #[token(b"(*")] Open,
    #[token(b"*)")] Close,
    #[token(b"\"")] String,
    #[regex(br"\{(%%?(?&name)(\.(?&name))*[ \t\x0C]*)?[a-z_]*\|")] QuotedString,
}

pub(super) enum Fault {
    Unclosed,
    /// Even in a comment, a string's `\u{…}` must be a character.
    Escape(Range<usize>),
}

/// The length of the rest of a comment.
pub(super) fn comment_length(text: &[u8]) -> Result<usize, Fault> {
    let (mut lexer, mut depth) = (InComment::lexer(text), 1_usize);
    while depth > 0 {
        match lexer.next().ok_or(Fault::Unclosed)? {
            Ok(InComment::Open) => depth += 1,
            Ok(InComment::Close) => depth -= 1,
            Ok(sort @ (InComment::String | InComment::QuotedString)) => {
                let (start, rest) = (lexer.span().end, lexer.remainder());
                let length = string_length(lexer.slice(), rest).ok_or(Fault::Unclosed)?;
                if let (InComment::String, Some(at)) = (sort, invalid_escape(&rest[..length])) {
                    return Err(Fault::Escape(start + at.start..start + at.end));
                }
                lexer.bump(length);
            }
            Err(()) => {}
        }
    }
    Ok(lexer.span().end)
}

/// The length of the `rest` of a string whose `opening` is `"`, `{id|` or `{%name id|`.
pub(super) fn string_length(opening: &[u8], rest: &[u8]) -> Option<usize> {
    if let [b'{', inner @ .., b'|'] = opening {
        let id = match inner.iter().rposition(|byte| b" \t\x0C".contains(byte)) {
            Some(blank) => &inner[blank + 1..],
            None if inner.starts_with(b"%") => &[],
            None => inner,
        };
        let closing = [b"|", id, b"}"].concat();
        let end = (0..rest.len()).find(|&at| rest[at] == b'|' && rest[at..].starts_with(&closing));
        return Some(end? + closing.len());
    }
    let mut at = 0;
    loop {
        match rest.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn invalid_escape(string: &[u8]) -> Option<Range<usize>> {
    let mut at = 0;
    loop {
        at += string.get(at..)?.iter().position(|&byte| byte == b'\\')?;
        if let Some((None, length)) = literal::unicode_escape(&string[at + 1..]) {
            return Some(at..at + 1 + length);
        }
        at += 2;
    }
}
