//! Terms and patterns, in OCaml's notation or the papers'. One grammar reads both sorts, and takes
//! the sugar off as a certificate does.

use tycert_schema::{Float, Literal};

use super::parser::Parser;
use super::tokens::Token;
use super::types::WrittenType;
use super::{Read, Unread};
use crate::show::{Level, infix};
use crate::stack::deep;

pub enum Phrase {
    /// `…`, which stands for any term.
    Elided,
    /// A variable, a constructor, a tag, `_`, or a word such as `lazy`.
    Name(String),
    Literal(Literal),
    /// An infix operator is applied twice, and so are `::`, and the `|`, `as` and `..` of patterns.
    App(Box<[Phrase; 2]>),
    /// A construct, by its sign or keyword: `,`, `[|`, `;`, `.`, `#`, `<-`, `if`, `while`, `to`,
    /// `downto` or `exception`.
    Form(&'static str, Vec<Phrase>),
    /// With the record that it updates, if any.
    Record(Option<Box<Phrase>>, Fields),
    /// Also `λp. e`.
    Function(Vec<Arm>),
    /// Also `let p = e in b`.
    Match(Box<Phrase>, Vec<Arm>),
    Try(Box<Phrase>, Vec<Arm>),
    Rec(Fields),
    /// With its self.
    Object(Box<Phrase>, Fields),
    Typed(Box<Phrase>, WrittenType),
}

pub type Fields = Vec<(String, Phrase)>;

pub struct Arm {
    pub pattern: Phrase,
    pub guard: Option<Phrase>,
    pub body: Phrase,
}

pub fn name(name: &str) -> Phrase {
    Phrase::Name(name.into())
}

fn apply(function: Phrase, arguments: impl IntoIterator<Item = Phrase>) -> Phrase {
    arguments
        .into_iter()
        .fold(function, |function, argument| Phrase::App([function, argument].into()))
}

pub fn tuple(mut parts: Vec<Phrase>) -> Phrase {
    if parts.len() == 1 { parts.remove(0) } else { Phrase::Form(",", parts) }
}

pub fn declined<T>(construct: &str) -> Read<T> {
    Err(Unread::Declined(format!("a term with {construct}")))
}

impl Parser<'_> {
    /// A whole term or pattern. Only within brackets, or before `->`, is a `|` that of a pattern.
    pub fn phrase(&mut self, may_choose: bool) -> Read<Phrase> {
        let mut phrase = self.sequence()?;
        loop {
            if may_choose && self.eat("|") {
                phrase = apply(name("|"), [phrase, self.statement()?]);
            } else if self.eat("as") {
                phrase = apply(name("as"), [phrase, Phrase::Name(self.name()?)]);
            } else {
                return Ok(phrase);
            }
        }
    }

    pub fn sequence(&mut self) -> Read<Phrase> {
        let first = self.statement()?;
        if !self.eat(";") || matches!(self.sign(), Some(")" | "end" | "done")) {
            return Ok(first);
        }
        Ok(Phrase::Form(";", vec![first, deep(|| self.sequence())?]))
    }

    /// A term with no `;` at its top.
    fn statement(&mut self) -> Read<Phrase> {
        let left = tuple(self.separated(",", |parser| parser.operation(Level::Or))?);
        if self.eat(":=") {
            return Ok(apply(name(":="), [left, deep(|| self.statement())?]));
        } else if !self.eat("<-") {
            return Ok(left);
        }
        let value = deep(|| self.statement())?;
        Ok(match left {
            Phrase::App(mut get) => {
                if let Phrase::App(inner) = &mut get[0]
                    && let Phrase::Name(function) = &mut inner[0]
                {
                    *function = function.replace(".get", ".set");
                }
                apply(Phrase::App(get), [value])
            }
            field => Phrase::Form("<-", vec![field, value]),
        })
    }

    /// Operators that bind at least as tightly as `least`.
    fn operation(&mut self, least: Level) -> Read<Phrase> {
        deep(|| {
            let mut left = self.operand()?;
            while let Some(operator) =
                self.sign().filter(|it| !["|", "|]", "->", "<-"].contains(it))
                && let Some([level, _, right]) =
                    infix(if operator == ".." { "+" } else { operator })
                && level >= least
            {
                self.advance();
                left = apply(name(operator), [left, self.operation(right)?]);
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Read<Phrase> {
        let Some(sign) = self.sign().filter(|_| !self.starts_atom()) else {
            let mut phrase = self.projection()?;
            while self.starts_atom() {
                phrase = apply(phrase, [self.projection()?]);
            }
            return match self.sign() {
                Some("~") => declined("a label"),
                _ => Ok(phrase),
            };
        };
        let before = self.rest;
        self.advance();
        Ok(match sign {
            "-" | "-." => match self.operation(Level::Negation)? {
                Phrase::Literal(Literal::Int(n)) => Phrase::Literal(Literal::Int(n.wrapping_neg())),
                Phrase::Literal(Literal::Int32(n)) => {
                    Phrase::Literal(Literal::Int32(n.wrapping_neg()))
                }
                Phrase::Literal(Literal::Int64(n)) => {
                    Phrase::Literal(Literal::Int64(n.wrapping_neg()))
                }
                Phrase::Literal(Literal::Nativeint(n)) => {
                    Phrase::Literal(Literal::Nativeint(n.wrapping_neg()))
                }
                Phrase::Literal(Literal::Float(Float(bits))) => {
                    Phrase::Literal(Literal::Float(Float((-f64::from_bits(bits)).to_bits())))
                }
                operand => apply(name(&format!("~{sign}")), [operand]),
            },
            "\\" | "fun" => self.function()?,
            "function" => Phrase::Function(self.arms()?),
            "match" => Phrase::Match(self.before("with")?.into(), self.arms()?),
            "try" => Phrase::Try(self.before("with")?.into(), self.arms()?),
            "let" => self.let_in()?,
            "rec" => Phrase::Rec(self.recursive()?),
            "if" => {
                let mut parts = vec![self.before("then")?, self.statement()?];
                if self.eat("else") {
                    parts.push(self.statement()?);
                }
                Phrase::Form("if", parts)
            }
            "while" => Phrase::Form("while", vec![self.before("do")?, self.before("done")?]),
            "for" => self.for_loop()?,
            "object" => self.object()?,
            _ => {
                self.rest = before;
                return self.expected("a term");
            }
        })
    }

    /// A term, and then a keyword.
    pub fn before(&mut self, keyword: &str) -> Read<Phrase> {
        let phrase = self.sequence()?;
        self.expect(keyword).map(|()| phrase)
    }

    pub fn starts_atom(&self) -> bool {
        match self.rest.first() {
            Some(Token::Sign(sign)) => {
                ["(", "[", "[|", "{", "begin", "...", "~-", "~-."].contains(&&**sign)
                    || (sign.starts_with('!') && sign != "!=")
            }
            Some(Token::Name(_) | Token::Literal(_)) => true,
            _ => false,
        }
    }

    fn projection(&mut self) -> Read<Phrase> {
        let mut phrase = self.atom()?;
        loop {
            phrase = if self.eat("#") {
                Phrase::Form("#", vec![phrase, Phrase::Name(self.name()?)])
            } else if !self.eat(".") {
                return Ok(phrase);
            } else if matches!(&phrase, Phrase::Name(it) if is_constructor(it)) {
                return declined("a local `open`");
            } else if self.eat("(") {
                apply(name("Array.get"), [phrase, self.before(")")?])
            } else if self.eat("[") {
                apply(name("String.get"), [phrase, self.before("]")?])
            } else {
                Phrase::Form(".", vec![phrase, Phrase::Name(self.name()?)])
            };
        }
    }

    pub fn atom(&mut self) -> Read<Phrase> {
        let sign = match self.rest {
            [Token::Literal(literal), ..] => {
                self.advance();
                return Ok(Phrase::Literal(literal.clone()));
            }
            [Token::Name(_), ..] => return self.name().map(Phrase::Name),
            [Token::Sign(sign), ..] if self.starts_atom() => &**sign,
            _ => return self.expected("a term"),
        };
        self.advance();
        Ok(match sign {
            "..." => Phrase::Elided,
            "(" | "begin" => {
                let close = if sign == "(" { ")" } else { "end" };
                if self.eat(close) {
                    return Ok(Phrase::Literal(Literal::Unit));
                }
                let inner = self.phrase(true)?;
                let inner = self.typed(inner)?;
                self.expect(close).map(|()| inner)?
            }
            "[" => {
                let elements = self.until("]", Self::statement)?.into_iter();
                elements.rfold(name("[]"), |tail, head| apply(name("::"), [head, tail]))
            }
            "[|" => Phrase::Form("[|", self.until("|]", Self::statement)?),
            "{" => self.record()?,
            prefix => apply(name(prefix), [deep(|| self.atom())?]),
        })
    }

    pub fn typed(&mut self, phrase: Phrase) -> Read<Phrase> {
        Ok(if self.eat(":") { Phrase::Typed(phrase.into(), self.ty()?) } else { phrase })
    }

    fn record(&mut self) -> Read<Phrase> {
        let is_a_field =
            matches!(self.rest, [Token::Name(_), Token::Sign(it), ..] if "=;}".contains(it));
        let old = if is_a_field { None } else { Some(self.before("with")?.into()) };
        let fields = self.until("}", |parser| {
            let field = parser.name()?;
            let value =
                if parser.eat("=") { parser.statement()? } else { name(unqualified(&field)) };
            Ok((field, value))
        })?;
        Ok(Phrase::Record(old, fields.into_iter().filter(|(field, _)| field != "_").collect()))
    }
}

/// `x`, for `M.x`.
pub fn unqualified(mut name: &str) -> &str {
    while let Some((_, rest)) =
        name.split_once('.').filter(|_| name.starts_with(char::is_uppercase))
    {
        name = rest;
    }
    name
}

pub fn is_constructor(name: &str) -> bool {
    let name = unqualified(name);
    name.starts_with(|it: char| it.is_uppercase() || it == '`') || ["[]", "lazy"].contains(&name)
}
