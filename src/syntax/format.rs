//! Format strings, read as the arguments that they take.
//!
//! A format with the directives `d₁ … dₙ` has the type
//! `(t₁ -> … -> tₙ -> 'f, 'b, 'c, 'e, 'e, 'f) format6`, where each `tᵢ` is given by its directive.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What one directive adds to the type of a format. A `*` width is a directive of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bool,
    /// `%a` takes two arguments, `('b -> 'x -> 'c)` and `'x`, for a fresh `'x`.
    Printer,
    /// `%t` takes `('b -> 'c)`.
    Action,
}

/// The directives of the string literal `text`, which stands at `span`.
///
/// Like `ocamlc` without `-strict-formats`, it lets flags that mean nothing pass.
pub(crate) fn directives(text: &[u8], span: Span) -> Result<Vec<Directive>, Diagnostic> {
    let mut reader = Reader { rest: text, span, directives: Vec::new() };
    while let Some(byte) = reader.take_if(|_| true) {
        match byte {
            b'%' => reader.conversion()?,
            // A second `@` is quoted. No other pretty-printing mark hides or takes an argument.
            b'@' => _ = reader.take_if(|byte| byte == b'@'),
            _ => {}
        }
    }
    Ok(reader.directives)
}

struct Reader<'a> {
    rest: &'a [u8],
    span: Span,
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
        let (sizes, directive): (&[Size], _) = match letter {
            b'%' | b'@' | b'!' | b',' => return Ok(()),
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' => (&[width, precision], Directive::Int),
            b'l' | b'L' | b'n' if self.take_one_of(b"diuxXo").is_some() => match letter {
                b'l' => (&[width, precision], Directive::Int32),
                b'L' => (&[width, precision], Directive::Int64),
                _ => (&[width, precision], Directive::Nativeint),
            },
            b'l' | b'L' | b'n' | b'N' => (&[], Directive::Int),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => {
                (&[width, precision], Directive::Float)
            }
            b's' | b'S' => (&[text_width], Directive::String),
            b'b' | b'B' => (&[text_width], Directive::Bool),
            b'c' if width == Size::Star => return Err(self.invalid("`%c` takes no `*` width")),
            b'c' | b'C' => (&[], Directive::Char),
            b'a' | b't' if skipped => return Err(self.invalid("`_` cannot skip a printer")),
            b'a' => (&[], Directive::Printer),
            b't' => (&[], Directive::Action),
            b'r' | b'[' => return Err(self.declined("the scanning conversion", letter)),
            b'{' | b'(' => return Err(self.declined("the nested format", letter)),
            _ => {
                let why = format!("there is no conversion `%{}`", letter.escape_ascii());
                return Err(self.invalid(&why).help("a percent sign is written `%%`"));
            }
        };
        if skipped {
            return Err(self.declined("the scanning conversion", b'_'));
        }
        let stars = sizes.iter().filter(|&&size| size == Size::Star).map(|_| Directive::Int);
        self.directives.extend(stars.chain([directive]));
        Ok(())
    }

    fn declined(&self, construct: &str, letter: u8) -> Diagnostic {
        Diagnostic::declined(self.span, format!("{construct} `%{}`", char::from(letter)))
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
