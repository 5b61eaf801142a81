//! Format strings, read as the arguments that they take.
//!
//! [`directives`] reads a format, and [`format_type`] gives it its type. Like `ocamlc` without
//! `-strict-formats`, the reader lets flags that mean nothing pass.

mod typing;

use crate::diagnostic::Diagnostic;
use crate::source::Span;
pub(crate) use typing::{Builder, format_type};

/// The deepest nesting of formats. Each level adds a format's type to the types of all the others.
const MAX_NESTING: usize = 32;

/// The types that plain conversions take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bool,
}

/// What one directive adds to the type of a format. A `*` width is a directive of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    Value(Base),
    /// `%a`
    Printer,
    /// `%t`
    Action,
    /// `%r`
    Reader,
    /// `%_r`
    SkippedReader,
    /// `%{…%}` takes a format with these directives.
    Format(Vec<Directive>),
    /// `%(…%)` takes a format with these directives, and then what that format takes.
    Substituted(Vec<Directive>),
}

/// The directives of the string literal `text`, which stands at `span`.
pub(crate) fn directives(text: &[u8], span: Span) -> Result<Vec<Directive>, Diagnostic> {
    Reader { rest: text, span, depth: 0, directives: Vec::new() }.read()
}

struct Reader<'a> {
    rest: &'a [u8],
    span: Span,
    /// How many formats are around this one.
    depth: usize,
    directives: Vec<Directive>,
}

/// A width or a precision.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    Absent,
    Written,
    /// `*`: the size is an argument.
    Star,
}

impl Reader<'_> {
    fn read(mut self) -> Result<Vec<Directive>, Diagnostic> {
        while let Some(byte) = self.take_if(|_| true) {
            match byte {
                b'%' => self.conversion()?,
                b'@' => self.pretty_printing_mark()?,
                _ => {}
            }
        }
        Ok(self.directives)
    }

    /// Reads the next `length` bytes as a format of their own.
    fn inner(&mut self, length: usize) -> Result<Vec<Directive>, Diagnostic> {
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        if self.depth == MAX_NESTING {
            let message = format!("the format nests more than {MAX_NESTING} levels deep");
            return Err(Diagnostic::limit(self.span, message));
        }
        Reader { rest: text, span: self.span, depth: self.depth + 1, directives: Vec::new() }.read()
    }

    /// What follows an `@`. Only the `<…>` of a box or a tag takes arguments.
    fn pretty_printing_mark(&mut self) -> Result<(), Diagnostic> {
        let mark = self.take_if(|byte| byte != b'%');
        if matches!(mark, Some(b'[' | b'{'))
            && self.rest.starts_with(b"<")
            && let Some(end) = self.rest.iter().position(|&byte| byte == b'>')
        {
            let inner = self.inner(end + 1)?;
            self.directives.extend(inner);
        }
        Ok(())
    }

    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| wanted(**first))?;
        self.rest = rest;
        Some(first)
    }

    fn take_one_of(&mut self, bytes: &[u8]) -> Option<u8> {
        self.take_if(|byte| bytes.contains(&byte))
    }

    fn invalid(&self, why: &str) -> Diagnostic {
        Diagnostic::type_error(self.span, format!("invalid format string: {why}"))
    }

    /// What follows a `%`: flags, a width, a precision and a letter.
    fn conversion(&mut self) -> Result<(), Diagnostic> {
        let skipped = self.take_one_of(b"_").is_some();
        let (mut zero, mut minus) = (false, false);
        while let Some(flag) = self.take_one_of(b"0-+# ") {
            zero |= flag == b'0';
            minus |= flag == b'-';
        }
        let width = match self.size()? {
            Size::Absent if zero && !minus => Size::Written,
            width => width,
        };
        let precision = self.precision()?;
        let letter = self.take_if(|_| true).ok_or_else(|| {
            self.invalid("it ends inside a conversion").help("a percent sign is written `%%`")
        })?;
        // Text has one size only, and a precision stands in for a width that is absent.
        let text_width = if width == Size::Absent { precision } else { width };
        let numeric = [width, precision];
        let (sizes, base): (&[Size], _) = match letter {
            b'%' | b'@' | b'!' | b',' => return Ok(()),
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' => (&numeric, Base::Int),
            b'l' | b'L' | b'n' if self.take_one_of(b"diuxXo").is_some() => match letter {
                b'l' => (&numeric, Base::Int32),
                b'L' => (&numeric, Base::Int64),
                _ => (&numeric, Base::Nativeint),
            },
            b'l' | b'L' | b'n' | b'N' => (&[], Base::Int),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => (&numeric, Base::Float),
            b's' | b'S' => (&[text_width], Base::String),
            b'b' | b'B' => (&[text_width], Base::Bool),
            b'c' | b'[' | b'{' | b'(' if width == Size::Star => {
                return Err(self.invalid(&format!("`%{}` takes no `*` width", char::from(letter))));
            }
            b'c' | b'C' => (&[], Base::Char),
            b'[' => self.character_set().map(|()| (&[][..], Base::String))?,
            _ => return self.higher_order_conversion(letter, skipped),
        };
        let stars = sizes.iter().filter(|&&size| size == Size::Star).count();
        if !skipped {
            self.directives.extend(vec![Directive::Value(Base::Int); stars]);
            self.directives.push(Directive::Value(base));
            return Ok(());
        }
        // A skipped integer's precision is not looked at.
        let integer = matches!(base, Base::Int | Base::Int32 | Base::Int64 | Base::Nativeint);
        if stars > 0 && (!integer || width == Size::Star) {
            return Err(self.invalid("what `_` skips takes no `*`"));
        }
        Ok(())
    }

    /// The conversions that take functions or formats.
    fn higher_order_conversion(&mut self, letter: u8, skipped: bool) -> Result<(), Diagnostic> {
        let directives = match (letter, skipped) {
            (b'a' | b't', true) => return Err(self.invalid("`_` cannot skip a printer")),
            (b'a', _) => vec![Directive::Printer],
            (b't', _) => vec![Directive::Action],
            (b'r', false) => vec![Directive::Reader],
            (b'r', true) => vec![Directive::SkippedReader],
            (b'{', false) => vec![Directive::Format(self.nested_format(b'}')?)],
            (b'{', true) => self.nested_format(b'}').map(|_| Vec::new())?,
            (b'(', false) => vec![Directive::Substituted(self.nested_format(b')')?)],
            (b'(', true) => self.nested_format(b')')?,
            _ => {
                let why = format!("there is no conversion `%{}`", letter.escape_ascii());
                return Err(self.invalid(&why).help("a percent sign is written `%%`"));
            }
        };
        self.directives.extend(directives);
        Ok(())
    }

    /// The format that runs up to `%` and the `closing` bracket.
    fn nested_format(&mut self, closing: u8) -> Result<Vec<Directive>, Diagnostic> {
        let (mut awaited, mut at) = (vec![closing], 0);
        while let Some(&innermost) = awaited.last() {
            at += match self.rest[at..] {
                [] | [b'%'] | [b'%', b'_'] => {
                    return Err(self.invalid(&format!("`%{}` is missing", char::from(innermost))));
                }
                [b'%', b'_', letter, ..] => {
                    awaited.extend(closing_bracket(letter));
                    3
                }
                [b'%', letter @ (b'}' | b')'), ..] => {
                    if awaited.pop() != Some(letter) {
                        return Err(self.invalid("its nested formats overlap"));
                    }
                    2
                }
                [b'%', letter, ..] => {
                    awaited.extend(closing_bracket(letter));
                    2
                }
                _ => 1,
            };
        }
        let directives = self.inner(at - 2)?;
        self.rest = &self.rest[2..];
        Ok(directives)
    }

    /// What follows `%[`. A `]` that comes first is a member, and `%` is written `%%`.
    fn character_set(&mut self) -> Result<(), Diagnostic> {
        self.take_one_of(b"^");
        // The last member, if a range may start from it.
        let mut last = Some(self.member()?);
        loop {
            last = match (last, self.member()?) {
                (_, b']') => return Ok(()),
                (None, b'-') => None,
                (Some(_), b'-') => match self.member()? {
                    b']' => return Ok(()),
                    b'%' if self.take_one_of(b"%@").is_none() => return Err(self.lone_percent()),
                    _ => None,
                },
                (Some(b'%'), b'%' | b'@') => None,
                (Some(b'%'), _) => return Err(self.lone_percent()),
                (_, member) => Some(member),
            };
        }
    }

    fn member(&mut self) -> Result<u8, Diagnostic> {
        self.take_if(|_| true).ok_or_else(|| self.invalid("it ends inside a set of characters"))
    }

    fn lone_percent(&self) -> Diagnostic {
        self.invalid("in a set of characters, a percent sign is written `%%`")
    }

    fn precision(&mut self) -> Result<Size, Diagnostic> {
        if self.take_one_of(b".").is_none() {
            return Ok(Size::Absent);
        }
        if self.take_one_of(b"*").is_some() {
            return Ok(Size::Star);
        }
        self.take_one_of(b"+-");
        self.digits().map(|_| Size::Written)
    }

    fn size(&mut self) -> Result<Size, Diagnostic> {
        if self.take_one_of(b"*").is_some() { Ok(Size::Star) } else { self.digits() }
    }

    fn digits(&mut self) -> Result<Size, Diagnostic> {
        /// `Sys.max_string_length`
        const LARGEST: u64 = (1 << 57) - 9;
        let (mut size, mut value) = (Size::Absent, 0);
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit()) {
            (size, value) = (Size::Written, value * 10 + u64::from(digit - b'0'));
            if value > LARGEST {
                return Err(self.invalid("a width or a precision is too large"));
            }
        }
        Ok(size)
    }
}

fn closing_bracket(letter: u8) -> Option<u8> {
    match letter {
        b'{' => Some(b'}'),
        b'(' => Some(b')'),
        _ => None,
    }
}
