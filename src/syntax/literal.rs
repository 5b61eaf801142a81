//! The values of literals, from the text of their tokens.

use tycert_schema::text::Charset;

use super::ast::Literal;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// An unsigned integer literal. As in OCaml, a decimal one may reach the magnitude of its type's
/// minimum, one in another base may fill all the bits, and both then wrap around.
pub(super) fn integer(text: &str, span: Span) -> Result<Literal, Diagnostic> {
    let (bits, ty, literal): (u32, _, fn(u64) -> Literal) = match text.as_bytes().last() {
        Some(b'l') => (32, "int32", |n| Literal::Int32(n as i32)),
        Some(b'L') => (64, "int64", |n| Literal::Int64(n as i64)),
        Some(b'n') => (64, "nativeint", |n| Literal::Nativeint(n as i64)),
        Some(b'G'..=b'Z' | b'g'..=b'z') => return Err(Diagnostic::syntax(span, "invalid number")),
        _ => (63, "int", |n| Literal::Int(wrap_to_63_bits(n as i64))),
    };
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let largest = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
    let mut digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
    digits
        .try_fold(0_u64, |n, digit| n.checked_mul(radix.into())?.checked_add(digit.into()))
        .filter(|&magnitude| magnitude <= largest)
        .map(literal)
        .ok_or_else(|| Diagnostic::syntax(span, format!("this integer does not fit in `{ty}`")))
}

fn wrap_to_63_bits(n: i64) -> i64 {
    (n << 1) >> 1
}

/// The opposite of a number, and nothing for other literals.
pub(super) fn negated(literal: &Literal) -> Option<Literal> {
    Some(match *literal {
        Literal::Int(n) => Literal::Int(wrap_to_63_bits(-n)),
        Literal::Int32(n) => Literal::Int32(n.wrapping_neg()),
        Literal::Int64(n) => Literal::Int64(n.wrapping_neg()),
        Literal::Nativeint(n) => Literal::Nativeint(n.wrapping_neg()),
        Literal::Float(x) => Literal::Float(-x),
        Literal::Char(_) | Literal::String(_) => return None,
    })
}

pub(super) fn float(text: &str, span: Span) -> Result<Literal, Diagnostic> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let value = text.strip_prefix("0x").map(hexadecimal_float).or_else(|| text.parse().ok());
    let value = value.filter(|_| !text.ends_with(|last| matches!(last, 'g'..='z')));
    value.map(Literal::Float).ok_or_else(|| Diagnostic::syntax(span, "invalid number"))
}

fn hexadecimal_float(text: &str) -> f64 {
    let (digits, power) = text.split_once('p').unwrap_or((text, "0"));
    let fraction = digits.split_once('.').map_or("", |(_, fraction)| fraction);
    // The exponent is read as a float because it may have any number of digits.
    let mut exponent = power.parse().unwrap_or(0.0) - 4.0 * fraction.len() as f64;
    let mut mantissa = 0_u64;
    for digit in digits.chars().filter_map(|digit| digit.to_digit(16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Further digits can only break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // In two steps, since the power of two alone may be out of range.
    let exponent = exponent.clamp(-1200.0, 1200.0) as i32;
    mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
}

pub(super) fn character(text: &str, span: Span, charset: Charset) -> Result<Literal, Diagnostic> {
    match *string(text, span, charset)? {
        [byte] | [b'\r', .., byte @ b'\n'] => Ok(Literal::Char(byte)),
        _ => Err(Diagnostic::syntax(span, "this character takes more than one byte")
            .help("a `char` is one byte: use a string")),
    }
}

/// The bytes between the quotes of `"…"` or `'…'`.
pub(super) fn string(text: &str, span: Span, charset: Charset) -> Result<Box<[u8]>, Diagnostic> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = &text[1..text.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        push_text(&mut bytes, plain, charset);
        let length = push_escape(&mut bytes, escape).map_err(|length| {
            let backslash = span.end as usize - escape.len() - 2;
            Diagnostic::syntax(Span::of(backslash..backslash + 1 + length), "escape out of range")
        })?;
        rest = &escape[length..];
    }
    push_text(&mut bytes, rest, charset);
    Ok(bytes.into())
}

/// The bytes of `{id|…|id}`.
pub(super) fn quoted_string(text: &str, charset: Charset) -> Box<[u8]> {
    let delimiter = text.find('|').map_or(0, |bar| bar + 1);
    let mut bytes = Vec::new();
    push_text(&mut bytes, &text[delimiter..text.len() - delimiter], charset);
    bytes.into()
}

fn push_text(bytes: &mut Vec<u8>, text: &str, charset: Charset) {
    match charset {
        Charset::Latin1 => bytes.extend(text.chars().map(|character| character as u8)),
        Charset::Utf8 | Charset::Utf16 => bytes.extend(text.bytes()),
    }
}

/// If `u{…}` follows a backslash: its character, unless that is out of range, and its length.
pub(super) fn unicode_escape(escape: &[u8]) -> Option<(Option<char>, usize)> {
    let rest = escape.strip_prefix(b"u{")?;
    let digits = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    (digits > 0 && rest.get(digits) == Some(&b'}')).then(|| {
        let code = str::from_utf8(&rest[..digits]).ok().filter(|_| digits <= 6);
        (code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)), digits + 3)
    })
}

/// Decodes what follows a backslash and gives its length, as an error if it is out of range.
fn push_escape(bytes: &mut Vec<u8>, escape: &str) -> Result<usize, usize> {
    if let Some((character, length)) = unicode_escape(escape.as_bytes()) {
        bytes.extend(character.ok_or(length)?.encode_utf8(&mut [0; 4]).bytes());
        return Ok(length);
    }
    let number = |start: usize, end: usize, radix: u32| {
        let digits = escape.get(start..end).filter(|digits| !digits.is_empty())?;
        let value = digits.chars().try_fold(0_u32, |n, digit| {
            Some(n.saturating_mul(radix).saturating_add(digit.to_digit(radix)?))
        })?;
        Some((value, end))
    };
    let code = match escape.as_bytes() {
        [byte @ (b'\\' | b'"' | b'\'' | b' '), ..] => Some((u32::from(*byte), 1)),
        [b'n', ..] => Some((10, 1)),
        [b't', ..] => Some((9, 1)),
        [b'b', ..] => Some((8, 1)),
        [b'r', ..] => Some((13, 1)),
        [b'0'..=b'9', ..] => number(0, 3, 10),
        [b'o', ..] => number(1, 4, 8),
        [b'x', ..] => number(1, 3, 16),
        _ => None,
    };
    if let Some((code, length)) = code {
        bytes.push(u8::try_from(code).map_err(|_| length)?);
        return Ok(length);
    }
    if let Some(next_line) = escape.trim_start_matches('\r').strip_prefix('\n') {
        return Ok(escape.len() - next_line.trim_start_matches([' ', '\t']).len());
    }
    // OCaml only warns of an unknown escape, and keeps the backslash.
    bytes.push(b'\\');
    Ok(0)
}
