//! Values as OCaml's toplevel prints them.

use rustc_hash::FxHashSet;

use super::escape;
use super::numerals::float_literal;
use crate::eval::runtime::head::Sort;
use crate::eval::runtime::value::{Block, Value};
use crate::stack::deep;

/// The value in about `room` bytes. What does not fit is `...`, and a value inside itself is
/// `<cycle>`.
pub(in crate::eval) fn show(value: &Value, room: usize) -> String {
    let mut printer = Printer { out: Vec::new(), room, enclosing: FxHashSet::default() };
    printer.value(value, false);
    String::from_utf8_lossy(&printer.out).into_owned()
}

struct Printer {
    out: Vec<u8>,
    room: usize,
    enclosing: FxHashSet<*const Block>,
}

impl Printer {
    fn text(&mut self, text: &str) {
        self.out.extend(text.bytes());
    }

    fn is_full(&self) -> bool {
        self.out.len() >= self.room
    }

    fn bracketed(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        self.text(if needed { "(" } else { "" });
        inner(self);
        self.text(if needed { ")" } else { "" });
    }

    /// An `argument` of a constructor is bracketed unless it is atomic.
    fn value(&mut self, value: &Value, argument: bool) {
        let value = value.through();
        let mut number = |digits: String| {
            self.bracketed(argument && digits.starts_with('-'), |this| this.text(&digits));
        };
        match value {
            Value::Int(n) => number(n.to_string()),
            Value::Int32(n) => number(format!("{n}l")),
            Value::Int64(n) => number(format!("{n}L")),
            Value::Nativeint(n) => number(format!("{n}n")),
            Value::Float(x) => number(float_literal(*x)),
            Value::Unit => self.text("()"),
            Value::Bool(b) => self.text(&b.to_string()),
            Value::Char(c) => self.out.extend([&b"'"[..], &escape(&[*c], b'\''), b"'"].concat()),
            Value::String(text) => self.string(&text.borrow()),
            Value::Bytes(text) => self.bracketed(argument, |this| {
                this.text("Bytes.of_string ");
                this.string(&text.borrow());
            }),
            Value::Channel(_) | Value::Hole(_) => self.text("<abstr>"),
            Value::Block(_) if self.is_full() => self.text("..."),
            Value::Block(block) if !self.enclosing.insert(&raw const **block) => {
                self.text("<cycle>")
            }
            Value::Block(block) => {
                deep(|| self.block(block, argument));
                self.enclosing.remove(&(&raw const **block));
            }
            Value::Closure(_)
            | Value::Primitive(_)
            | Value::Partial(_)
            | Value::Continuation(_) => {
                self.text("<fun>");
            }
        }
    }

    /// Characters beyond ASCII stay as they are, unless they are controls.
    fn string(&mut self, text: &[u8]) {
        let shown = text.len().min(self.room.saturating_sub(self.out.len()).max(8));
        self.text("\"");
        for chunk in text[..shown].utf8_chunks() {
            for character in chunk.valid().chars() {
                let encoded = character.to_string();
                match character.is_ascii() || character.is_control() {
                    true => self.out.extend(escape(encoded.as_bytes(), b'"')),
                    false => self.text(&encoded),
                }
            }
            self.out.extend(escape(chunk.invalid(), b'"'));
        }
        self.text(if shown < text.len() { "\"..." } else { "\"" });
    }

    fn block(&mut self, block: &Block, argument: bool) {
        let (head, fields) = (&block.head, block.fields.borrow());
        let plain = fields.iter().map(|field| (None, field.clone()));
        match &head.sort {
            _ if head.hidden => self.text("<abstr>"),
            Sort::Object(_) => self.text("<obj>"),
            Sort::Module(_) => self.text("<module>"),
            Sort::Tuple => self.sequence(["(", ", ", ")"], plain),
            Sort::Array => self.sequence(["[|", "; ", "|]"], plain),
            Sort::Record(names) => {
                let named = names.iter().map(|name| Some(&**name)).zip(fields.iter().cloned());
                self.sequence(["{", "; ", "}"], named);
            }
            Sort::Structure(labels) => {
                let named =
                    labels.iter().map(|(name, _)| Some(&**name)).zip(fields.iter().cloned());
                self.sequence(["{", "; ", "}"], named);
            }
            Sort::Lazy => match block.forced() {
                None => self.text("<lazy>"),
                Some(result) => self.bracketed(argument, |this| {
                    this.text("lazy ");
                    this.value(&result, true);
                }),
            },
            Sort::Constructor if &*head.name == "::" && fields.len() == 2 => {
                self.list(&fields[0], fields[1].clone());
            }
            Sort::Constructor | Sort::Exception | Sort::Tag => {
                self.bracketed(argument && !fields.is_empty(), |this| {
                    this.text(if head.sort == Sort::Tag { "`" } else { "" });
                    this.name(&head.name);
                    this.text(if fields.is_empty() { "" } else { " " });
                    match &fields[..] {
                        [] => {}
                        [only] => this.value(only, true),
                        _ => this.sequence(["(", ", ", ")"], plain),
                    }
                });
            }
        }
    }

    /// A name of the certificate, which may hold anything.
    fn name(&mut self, name: &str) {
        self.text(&name.replace(char::is_control, "?"));
    }

    fn sequence<'n>(
        &mut self,
        [open, separator, close]: [&str; 3],
        parts: impl Iterator<Item = (Option<&'n str>, Value)>,
    ) {
        self.text(open);
        for (n, (name, part)) in parts.enumerate() {
            self.text(if n > 0 { separator } else { "" });
            if self.is_full() {
                self.text("...");
                break;
            }
            if let Some(name) = name {
                self.name(name);
                self.text(" = ");
            }
            self.value(&part, false);
        }
        self.text(close);
    }

    fn list(&mut self, first: &Value, mut rest: Value) {
        let mut cells = Vec::new();
        self.text("[");
        self.value(first, false);
        while let (Ok(Some((element, further))), Value::Block(cell)) =
            (rest.uncons(), rest.through())
        {
            self.text("; ");
            if self.is_full() || !self.enclosing.insert(&raw const **cell) {
                self.text(if self.is_full() { "..." } else { "<cycle>" });
                break;
            }
            cells.push(&raw const **cell);
            self.value(&element, false);
            rest = further;
        }
        cells.iter().for_each(|cell| _ = self.enclosing.remove(cell));
        self.text("]");
    }
}
