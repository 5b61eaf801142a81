//! Types, kinds, schemes and contexts, as they are written.

use tycert_schema::{Literal, Sort};

use super::parser::Parser;
use super::terms::Phrase;
use super::tokens::Token;
use super::{Read, Unread};
use crate::show::kinds::Presence;
use crate::stack::deep;

pub enum WrittenType {
    Blank,
    Variable(String),
    Arrow(Box<[WrittenType; 2]>),
    Tuple(Vec<WrittenType>),
    Named(String, Vec<WrittenType>),
}

pub struct WrittenKind {
    pub sort: Sort,
    /// Whether it allows the labels that it does not mention.
    pub is_open: bool,
    pub fields: Vec<(String, Presence, Vec<WrittenType>)>,
}

/// `∀α β. α :: κ ▷ τ`, where a kind may be blank.
pub struct WrittenScheme {
    pub quantifiers: Vec<String>,
    pub kinds: Vec<(String, Option<WrittenKind>)>,
    pub body: WrittenType,
}

impl WrittenScheme {
    pub fn lacks_kinds(&self) -> bool {
        self.kinds.iter().any(|(_, kind)| kind.is_none())
    }
}

/// A part of a context.
pub enum Entry {
    /// `x : σ`, where `x` is a name or a format string.
    Variable(Phrase, WrittenScheme),
    /// `α :: κ`
    Kind(String, WrittenKind),
    /// `Γ₁`
    Named(String),
    /// `…`: whatever else the rules give.
    Rest,
    /// `?`, or `α :: ?`.
    Blank,
}

impl Parser<'_> {
    pub fn context(&mut self) -> Read<Vec<Entry>> {
        let mut entries = Vec::new();
        let is_braced = self.eat("{");
        while !self.rest.is_empty() && !self.is("}") {
            entries.extend(self.entry()?);
            if !self.eat(",") && !self.eat(";") && !self.eat("+") {
                break;
            }
        }
        if is_braced {
            self.expect("}")?;
        }
        self.end().map(|()| entries)
    }

    fn entry(&mut self) -> Read<Option<Entry>> {
        let next = self.rest;
        let subject = match next {
            _ if self.eat("∅") || self.eat(".") => return Ok(None),
            _ if self.eat("...") => return Ok(Some(Entry::Rest)),
            _ if self.eat_blank() => return Ok(Some(Entry::Blank)),
            _ if self.starts_kinding() => {
                let (name, kind) = self.kinding()?;
                return Ok(Some(kind.map_or(Entry::Blank, |kind| Entry::Kind(name, kind))));
            }
            [Token::Literal(format @ Literal::String(_)), ..] => Phrase::Literal(format.clone()),
            [Token::Name(name), ..] => Phrase::Name(name.clone()),
            _ => return self.expected("`x : τ`, or the name of a context"),
        };
        self.advance();
        Ok(Some(match subject {
            Phrase::Name(name) if name.starts_with(char::is_uppercase) && !self.is(":") => {
                Entry::Named(name)
            }
            subject => {
                self.expect(":").and_then(|()| Ok(Entry::Variable(subject, self.scheme()?)))?
            }
        }))
    }

    pub fn scheme(&mut self) -> Read<WrittenScheme> {
        let (mut quantifiers, mut kinds) = (Vec::new(), Vec::new());
        while self.eat("∀") || self.eat_word("forall") || self.starts_quantifiers() {
            while let [Token::Variable(name) | Token::Name(name), ..] = self.rest {
                quantifiers.push(name.clone());
                self.advance();
                self.eat(",");
            }
            self.expect(".")?;
            if self.starts_kinding() {
                kinds.extend(self.separated(",", Self::kinding)?);
                self.expect("|>")?;
            }
        }
        Ok(WrittenScheme { quantifiers, kinds, body: self.ty()? })
    }

    /// Whether OCaml's `'a 'b.` is next.
    fn starts_quantifiers(&self) -> bool {
        let count = self.rest.iter().take_while(|it| matches!(it, Token::Variable(_))).count();
        count > 0 && Parser::new(&self.rest[count..]).is(".")
    }

    fn starts_kinding(&self) -> bool {
        matches!(self.rest, [Token::Variable(_) | Token::Name(_), Token::Sign(it), ..] if it == "::")
    }

    /// `α :: κ`, which is known to be next.
    fn kinding(&mut self) -> Read<(String, Option<WrittenKind>)> {
        let [Token::Variable(name) | Token::Name(name), ..] = self.rest else {
            return self.expected("a type variable");
        };
        self.advance();
        self.expect("::")?;
        let kind = match () {
            () if self.eat_blank() => return Ok((name.clone(), None)),
            () if self.eat("[") => self.variant()?,
            () if self.eat("{") => self.row(Sort::Record, "}")?,
            () if self.eat("<") => self.row(Sort::Object, ">")?,
            () if self.eat("<>") => {
                WrittenKind { sort: Sort::Object, is_open: false, fields: vec![] }
            }
            () => return self.expected("a kind, such as [> `A of int ] or < m : int; .. >"),
        };
        Ok((name.clone(), Some(kind)))
    }

    fn variant(&mut self) -> Read<WrittenKind> {
        let is_open = self.eat(">");
        let usual = if !is_open && self.eat("<") { Presence::Allowed } else { Presence::Required };
        let tag = |parser: &mut Self| Ok(parser.name()?.trim_start_matches('`').to_owned());
        let field = |parser: &mut Self| {
            let (presence, label) = (parser.presence(usual), tag(parser)?);
            let has_argument = parser.eat("of");
            let is_constant = !has_argument || parser.eat("&");
            let mut types = if has_argument { parser.conjunction()? } else { Vec::new() };
            types.extend(is_constant.then(|| WrittenType::Tuple(Vec::new())));
            Ok((label, presence, types))
        };
        let mut fields = if self.is("]") { Vec::new() } else { self.separated("|", field)? };
        let has_lower_bound = self.eat(">");
        while has_lower_bound && !self.is("]") {
            let required = tag(self)?;
            let field = fields.iter_mut().find(|(label, ..)| *label == required);
            let unlisted = || Unread::Wrong(format!("`{required} is required, and not allowed"));
            field.ok_or_else(unlisted)?.1 = Presence::Required;
        }
        self.expect("]").map(|()| WrittenKind { sort: Sort::Variant, is_open, fields })
    }

    fn row(&mut self, sort: Sort, close: &str) -> Read<WrittenKind> {
        let fields = self.until(close, |parser| {
            if parser.eat("..") {
                return Ok(None);
            }
            let (presence, label) = (parser.presence(Presence::Required), parser.name()?);
            parser.expect(":")?;
            Ok(Some((label, presence, parser.conjunction()?)))
        })?;
        let is_open = fields.iter().any(Option::is_none);
        Ok(WrittenKind { sort, is_open, fields: fields.into_iter().flatten().collect() })
    }

    fn presence(&mut self, usual: Presence) -> Presence {
        let marked = match self.rest {
            [Token::Blank, ..] => Presence::Allowed,
            _ if self.is("-") => Presence::Masked,
            _ => return usual,
        };
        self.advance();
        marked
    }

    fn conjunction(&mut self) -> Read<Vec<WrittenType>> {
        if self.eat_word("_") { Ok(Vec::new()) } else { self.separated("&", Self::ty) }
    }

    pub fn ty(&mut self) -> Read<WrittenType> {
        deep(|| {
            let from = self.product()?;
            if self.is("as") {
                return Err(Unread::Declined("a type with `as`".into()));
            }
            Ok(if self.eat("->") { WrittenType::Arrow([from, self.ty()?].into()) } else { from })
        })
    }

    fn product(&mut self) -> Read<WrittenType> {
        let mut parts = self.separated("*", Self::applied)?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { WrittenType::Tuple(parts) })
    }

    fn applied(&mut self) -> Read<WrittenType> {
        let mut arguments = self.simple()?;
        // A rule's name, which may follow, is no type's.
        while let [Token::Name(name), ..] = self.rest
            && !name.eq_ignore_ascii_case("by")
            && (name.contains('.') || !name.starts_with(char::is_uppercase))
        {
            self.advance();
            arguments = vec![WrittenType::Named(name.clone(), arguments)];
        }
        if arguments.len() == 1 { Ok(arguments.remove(0)) } else { self.expected("a type's name") }
    }

    /// A type that needs no brackets, or the arguments of a type.
    fn simple(&mut self) -> Read<Vec<WrittenType>> {
        let wrong = |words: &str| Err(Unread::Wrong(words.into()));
        let next = self.rest;
        let ty = match next {
            _ if self.eat("(") => {
                let types = self.separated(",", Self::ty)?;
                return self.expect(")").map(|()| types);
            }
            _ if self.is("∀") || self.eat_word("forall") => {
                return wrong("a `∀` stands only at the start of a scheme, outside any brackets");
            }
            _ if matches!(self.sign(), Some("[" | "<" | "{")) => {
                return wrong(
                    "a variant or an object is a variable here, with its kind in K: `α :: κ`",
                );
            }
            _ if self.eat_blank() || self.eat_word("_") => {
                self.has_blank = true;
                return Ok(vec![WrittenType::Blank]);
            }
            [Token::Variable(name), ..] => WrittenType::Variable(name.clone()),
            [Token::Name(name), ..] if name != "by" => WrittenType::Named(name.clone(), Vec::new()),
            _ => return self.expected("a type"),
        };
        self.advance();
        Ok(vec![ty])
    }
}
