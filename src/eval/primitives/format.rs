//! `Printf`. As in OCaml, nothing is written until the last argument is there.

use std::collections::VecDeque;

use super::*;
use crate::eval::runtime::term::Expr;
use crate::eval::text::escape;
use crate::eval::text::numerals::{c_float, float_literal, with_point};

primitives! { runtime =>
    "Printf.printf"(format: Text) = Job::start(runtime, &format, Some(Channel::Output))?;
    "Printf.eprintf"(format: Text) = Job::start(runtime, &format, Some(Channel::Error))?;
    "Printf.fprintf"(channel: Channel, format: Text) = Job::start(runtime, &format, Some(channel))?;
    "Printf.sprintf"(format: Text) = Job::start(runtime, &format, None)?;
}

enum Piece {
    Text(Vec<u8>),
    Flush,
    Conversion(Conversion),
}

struct Conversion {
    flags: Vec<u8>,
    width: Size,
    precision: Size,
    letter: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    Absent,
    Written(usize),
    Argument,
}

/// A format that is collecting its arguments, or is being written.
#[derive(Clone)]
struct Job {
    pieces: Rc<[Piece]>,
    /// How many pieces are written.
    done: usize,
    arguments: VecDeque<Value>,
    /// Where it goes. With none, the result is a string.
    channel: Option<Channel>,
    text: Vec<u8>,
}

impl Job {
    fn start(runtime: &mut Runtime, format: &[u8], channel: Option<Channel>) -> Result<Reduct> {
        let pieces: Rc<[Piece]> = pieces(format).into();
        let needed = pieces
            .iter()
            .map(|piece| if let Piece::Conversion(it) = piece { it.arity() } else { 0 })
            .sum();
        Self { pieces, done: 0, arguments: Default::default(), channel, text: Vec::new() }
            .collect(runtime, needed)
    }

    fn collect(self, runtime: &mut Runtime, needed: usize) -> Result<Reduct> {
        if needed == 0 {
            return self.write(runtime);
        }
        let next = Value::continuation(move |runtime, argument| {
            let mut job = self.clone();
            job.arguments.push_back(argument);
            job.collect(runtime, needed - 1)
        });
        Ok(next.into())
    }

    fn write(mut self, runtime: &mut Runtime) -> Result<Reduct> {
        for piece in &self.pieces.clone()[self.done..] {
            self.done += 1;
            match piece {
                Piece::Text(text) => self.text.extend(text),
                Piece::Conversion(Conversion { letter: letter @ (b'a' | b't'), .. }) => {
                    return self.call(*letter == b'a');
                }
                Piece::Conversion(conversion) => {
                    self.text.extend(conversion.apply(&mut self.arguments)?)
                }
                Piece::Flush => {}
            }
            if let Some(channel) = self.channel {
                let writer = runtime.writer(channel)?;
                writer.write_all(&std::mem::take(&mut self.text))?;
                if let Piece::Flush = piece {
                    writer.flush()?;
                }
            }
        }
        Ok(if self.channel.is_some() { ().into() } else { self.text.into() })
    }

    /// Calls the program's own printer, and then goes on.
    fn call(mut self, has_subject: bool) -> Result<Reduct> {
        let printer = take(&mut self.arguments)?;
        let mut call = Expr::app(printer, self.channel.map_or(Value::Unit, Value::Channel));
        if has_subject {
            call = Expr::app(call, take(&mut self.arguments)?);
        }
        let rest = Value::continuation(move |runtime, printed| {
            let mut job = self.clone();
            if let Value::String(text) = printed {
                job.text.extend(text.borrow().iter());
            }
            job.write(runtime)
        });
        Ok(Reduct::closed(Expr::app(rest, call)))
    }
}

fn take(arguments: &mut VecDeque<Value>) -> Result<Value> {
    arguments.pop_front().ok_or(Abort::Stuck("a format lacks an argument"))
}

/// The type checker has read the format already, so nothing here refuses one.
fn pieces(mut format: &[u8]) -> Vec<Piece> {
    fn run<'f>(format: &mut &'f [u8], wanted: impl Fn(&u8) -> bool) -> &'f [u8] {
        let count = format.iter().take_while(|byte| wanted(byte)).count();
        format.split_off(..count).unwrap_or_default()
    }
    fn size(format: &mut &[u8]) -> Size {
        match (run(format, |&byte| byte == b'*'), run(format, u8::is_ascii_digit)) {
            ([], []) => Size::Absent,
            ([], digits) => {
                Size::Written(String::from_utf8_lossy(digits).parse().unwrap_or(usize::MAX))
            }
            _ => Size::Argument,
        }
    }
    let mut pieces = Vec::new();
    loop {
        pieces.push(Piece::Text(run(&mut format, |&byte| byte != b'%').into()));
        if format.split_off_first().is_none() {
            return pieces;
        }
        let (mut flags, mut width): (Vec<u8>, _) =
            (run(&mut format, |byte| b"0-+# ".contains(byte)).into(), size(&mut format));
        let point = run(&mut format, |&byte| byte == b'.');
        flags
            .extend(run(&mut format, |byte| b"-+".contains(byte)).iter().filter(|&&it| it == b'-'));
        let mut precision = match (point, size(&mut format)) {
            ([_], Size::Absent) => Size::Written(0),
            (_, precision) => precision,
        };
        if let [b'l' | b'L' | b'n', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] = format {
            format.split_off_first();
        }
        // OCaml takes a string's precision for its width.
        if let (Size::Absent, [b's' | b'S' | b'b' | b'B', ..]) = (width, format) {
            std::mem::swap(&mut width, &mut precision);
        }
        pieces.push(match format.split_off_first() {
            Some(b'!') => Piece::Flush,
            Some(&letter @ (b'%' | b'@')) => Piece::Text(vec![letter]),
            Some(b',') | None => continue,
            Some(&letter) => Piece::Conversion(Conversion { flags, width, precision, letter }),
        });
    }
}

impl Conversion {
    fn arity(&self) -> usize {
        let stars =
            [self.width, self.precision].into_iter().filter(|&size| size == Size::Argument).count();
        stars + if self.letter == b'a' { 2 } else { 1 }
    }

    fn apply(&self, arguments: &mut VecDeque<Value>) -> Result<Vec<u8>> {
        let mut size = |size| match size {
            Size::Absent => Ok(None),
            Size::Written(size) => Ok(Some(size.min(usize::MAX >> 2) as i64)),
            Size::Argument => i64::of(&take(arguments)?).map(Some),
        };
        let (width, precision) = (size(self.width)?.unwrap_or(0), size(self.precision)?);
        // Rust's formatting takes no more digits than this, and a float has far fewer.
        let precision =
            precision.and_then(|it| usize::try_from(it).ok()).map(|it| it.min(u16::MAX.into()));
        let quoted = |text: &[u8], quote| [&[quote][..], &escape(text, quote), &[quote]].concat();
        let (sign, body) = match (take(arguments)?, self.letter) {
            (Value::Char(code), b'c') => return Ok(vec![code]),
            (Value::Char(code), _) => return Ok(quoted(&[code], b'\'')),
            (Value::String(text), b's') => (None, text.borrow().clone()),
            (Value::String(text), _) => (None, quoted(&text.borrow(), b'"')),
            (Value::Bool(truth), _) => (None, truth.to_string().into()),
            (Value::Float(x), _) => self.float(x, precision)?,
            (Value::Int(n), _) => self.integer(n, 63, precision),
            (Value::Int32(n), _) => self.integer(n.into(), 32, precision),
            (Value::Int64(n) | Value::Nativeint(n), _) => self.integer(n, 64, precision),
            _ => return Err(Abort::Stuck("a format has an argument of the wrong type")),
        };
        let has_least_digits = precision.is_some() && b"diuxXo".contains(&self.letter);
        let (takes_zeros, sign) =
            (sign.is_some() && !has_least_digits, sign.unwrap_or("").as_bytes());
        let room = length(width.abs(), "Printf")?.saturating_sub(sign.len() + body.len());
        Ok(match () {
            () if width < 0 || self.flags.contains(&b'-') => {
                [sign, &body, &vec![b' '; room]].concat()
            }
            () if takes_zeros && self.flags.contains(&b'0') => {
                [sign, &vec![b'0'; room], &body].concat()
            }
            () => [&vec![b' '; room], sign, &body].concat(),
        })
    }

    fn sign(&self, negative: bool) -> &'static str {
        let flag = ["+", " "].into_iter().find(|flag| self.flags.contains(&flag.as_bytes()[0]));
        if negative { "-" } else { flag.unwrap_or("") }
    }

    /// What stands before any padding with zeros, and the digits.
    fn integer(
        &self,
        n: i64,
        bits: u32,
        precision: Option<usize>,
    ) -> (Option<&'static str>, Vec<u8>) {
        let (unsigned, least) = (n as u64 & (u64::MAX >> (64 - bits)), precision.unwrap_or(0));
        let prefix = |prefix| if self.flags.contains(&b'#') && n != 0 { prefix } else { "" };
        let (sign, digits) = match self.letter {
            b'x' => (prefix("0x"), format!("{unsigned:0least$x}")),
            b'X' => (prefix("0X"), format!("{unsigned:0least$X}")),
            b'o' => (prefix("0"), format!("{unsigned:0least$o}")),
            b'd' | b'i' => (self.sign(n < 0), format!("{:0least$}", n.unsigned_abs())),
            _ => ("", format!("{unsigned:0least$}")),
        };
        (Some(sign), digits.into())
    }

    fn float(&self, x: f64, precision: Option<usize>) -> Result<(Option<&'static str>, Vec<u8>)> {
        let digits = match self.letter {
            b'h' | b'H' => {
                return Err(Abort::Declined("there is no implementation of `%h`".into()));
            }
            b'F' if !x.is_finite() => return Ok((None, float_literal(x).into())),
            b'F' => with_point(x.abs(), precision.unwrap_or(12)),
            b'E' | b'G' => {
                c_float(x.abs(), self.letter.to_ascii_lowercase(), precision.unwrap_or(6))
                    .to_uppercase()
            }
            letter => c_float(x.abs(), letter, precision.unwrap_or(6)),
        };
        Ok((Some(self.sign(x.is_sign_negative())), digits.into()))
    }
}
