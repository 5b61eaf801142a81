//! The pieces of a format, and the text of one conversion.
//!
//! OCaml does not leave this to C: it writes the digits, and then fills to the precision and to
//! the width by rules of its own. Flags that mean nothing together are passed over.

use std::collections::VecDeque;

use super::*;
use crate::eval::text::escape;
use crate::eval::text::numerals::{c_float, float_literal, hexadecimal, with_point};

pub(super) enum Piece {
    Text(Vec<u8>),
    Flush,
    Conversion(Conversion),
}

pub(super) struct Conversion {
    flags: Vec<u8>,
    width: Size,
    precision: Size,
    pub letter: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    Absent,
    Written(i64),
    Argument,
}

fn run<'f>(format: &mut &'f [u8], wanted: impl Fn(&u8) -> bool) -> &'f [u8] {
    let count = format.iter().take_while(|byte| wanted(byte)).count();
    format.split_off(..count).unwrap_or_default()
}

fn size(format: &mut &[u8]) -> Size {
    match (run(format, |&byte| byte == b'*'), run(format, u8::is_ascii_digit)) {
        ([], []) => Size::Absent,
        ([], digits) => Size::Written(String::from_utf8_lossy(digits).parse().unwrap_or(i64::MAX)),
        _ => Size::Argument,
    }
}

/// The type checker has read the format already, so nothing here finds fault with one.
pub(super) fn pieces(mut format: &[u8]) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    loop {
        pieces.push(Piece::Text(run(&mut format, |&byte| byte != b'%').into()));
        if format.split_off_first().is_none() {
            return Ok(pieces);
        }
        let mut flags = run(&mut format, |byte| b"0-+# ".contains(byte)).to_vec();
        let mut width = size(&mut format);
        if width == Size::Absent && flags.contains(&b'0') && !flags.contains(&b'-') {
            width = Size::Written(0);
        }
        let point = run(&mut format, |&byte| byte == b'.');
        let sign = run(&mut format, |byte| b"-+".contains(byte));
        let mut precision = match (point, size(&mut format)) {
            ([_], Size::Absent) => Size::Written(0),
            (_, precision) => precision,
        };
        if let [b'l' | b'L' | b'n', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] = format {
            format.split_off_first();
        }
        let Some(&(mut letter)) = format.split_off_first() else { continue };
        match letter {
            b'!' => pieces.push(Piece::Flush),
            b'%' | b'@' => pieces.push(Piece::Text(vec![letter])),
            b',' => {}
            b'_' | b'{' | b'(' | b'[' | b'r' => {
                return Err(Abort::declined(&format!("the conversion `%{}`", char::from(letter))));
            }
            _ => {
                if b"sSbB".contains(&letter) {
                    // Text has one size: a precision stands in for a width that is absent.
                    if width == Size::Absent {
                        width = precision;
                        flags.extend(sign);
                    }
                    precision = Size::Absent;
                } else if b"cCatlLnN".contains(&letter) {
                    (flags, width, precision) = (Vec::new(), Size::Absent, Size::Absent);
                    letter = if b"lLnN".contains(&letter) { b'u' } else { letter };
                }
                pieces.push(Piece::Conversion(Conversion { flags, width, precision, letter }));
            }
        }
    }
}

pub(super) fn take(arguments: &mut VecDeque<Value>) -> Result<Value> {
    let argument = arguments.pop_front().ok_or(Abort::stuck("a format lacks an argument"))?;
    argument.known().cloned()
}

/// A numeral with `count` more zeros, after its sign or else its base.
fn with_zeros(numeral: &[u8], count: usize) -> Vec<u8> {
    let (front, digits) = numeral.split_at(prefix(numeral));
    [front, &vec![b'0'; count], digits].concat()
}

fn prefix(numeral: &[u8]) -> usize {
    match numeral {
        [b'+' | b'-' | b' ', ..] => 1,
        [b'0', b'x' | b'X', ..] => 2,
        _ => 0,
    }
}

impl Conversion {
    pub fn arity(&self) -> usize {
        let stars = [self.width, self.precision].into_iter().filter(|&it| it == Size::Argument);
        stars.count() + if self.letter == b'a' { 2 } else { 1 }
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    pub fn apply(&self, arguments: &mut VecDeque<Value>) -> Result<Vec<u8>> {
        let mut size = |size| match size {
            Size::Absent => Ok(None),
            Size::Written(size) => Ok(Some(size)),
            Size::Argument => i64::of(&take(arguments)?).map(Some),
        };
        let (width, precision) = (size(self.width)?.unwrap_or(0), size(self.precision)?);
        let least = text_length(precision.unwrap_or(0).abs())?;
        let quoted = |text: &[u8], quote| [&[quote][..], &escape(text, quote), &[quote]].concat();
        let (text, takes_zeros) = match (take(arguments)?, self.letter) {
            (Value::Char(code), b'c') => (vec![code], false),
            (Value::Char(code), _) => (quoted(&[code], b'\''), false),
            (Value::String(text), b's') => (text.borrow().clone(), false),
            (Value::String(text), _) => (quoted(&text.borrow(), b'"'), false),
            (Value::Bool(truth), _) => (truth.to_string().into(), false),
            (Value::Float(x), _) => (self.float(x, precision).into(), true),
            (Value::Int(n), _) => (self.integer(n, 63, least), precision.is_none()),
            (Value::Int32(n), _) => (self.integer(n.into(), 32, least), precision.is_none()),
            (Value::Int64(n) | Value::Nativeint(n), _) => {
                (self.integer(n, 64, least), precision.is_none())
            }
            _ => return Err(Abort::stuck("a format has an argument of the wrong type")),
        };
        let room = text_length(width.abs())?.saturating_sub(text.len());
        Ok(match () {
            () if width < 0 || self.has(b'-') => [text, vec![b' '; room]].concat(),
            () if takes_zeros && self.has(b'0') => with_zeros(&text, room),
            () => [vec![b' '; room], text].concat(),
        })
    }

    fn sign(&self, negative: bool) -> &'static str {
        let flag = ["+", " "].into_iter().find(|flag| self.has(flag.as_bytes()[0]));
        if negative { "-" } else { flag.unwrap_or("") }
    }

    /// An integer of so many bits, with at least so many digits.
    fn integer(&self, n: i64, bits: u32, least: usize) -> Vec<u8> {
        let unsigned = n as u64 & (u64::MAX >> (64 - bits));
        let base = |base| if self.has(b'#') && n != 0 { base } else { "" };
        let decimal = |magnitude: u64| match self.has(b'#') && self.sign(false).is_empty() {
            true => in_thousands(magnitude),
            false => magnitude.to_string(),
        };
        let numeral = match self.letter {
            b'x' => format!("{}{unsigned:x}", base("0x")),
            b'X' => format!("{}{unsigned:X}", base("0X")),
            b'o' => format!("{}{unsigned:o}", base("0")),
            b'd' | b'i' => format!("{}{}", self.sign(n < 0), decimal(n.unsigned_abs())),
            _ => decimal(unsigned),
        };
        let numeral = numeral.as_bytes();
        with_zeros(numeral, least.saturating_sub(numeral.len() - prefix(numeral)))
    }

    fn float(&self, x: f64, precision: Option<i64>) -> String {
        let decimals = |default| precision.map_or(default, |it| it.unsigned_abs() as usize);
        let digits = match self.letter.to_ascii_lowercase() {
            _ if self.letter == b'F' && !x.is_finite() => return float_literal(x),
            _ if self.letter == b'F' && !self.has(b'#') => with_point(x.abs(), decimals(12)),
            letter if letter == b'h' || self.letter == b'F' => {
                hexadecimal(x.abs(), precision.and_then(|it| it.try_into().ok()))
            }
            letter => c_float(x.abs(), letter, decimals(6)),
        };
        let digits = if b"EGH".contains(&self.letter) { digits.to_uppercase() } else { digits };
        format!("{}{digits}", self.sign(x.is_sign_negative()))
    }
}

/// `7_654_321`
fn in_thousands(n: u64) -> String {
    if n < 1000 { n.to_string() } else { format!("{}_{:03}", in_thousands(n / 1000), n % 1000) }
}
