//! A place in the tokens of a line, and what is said when the next one does not fit.

use super::tokens::Token;
use super::{Read, Unread};
use crate::show::names;

pub struct Parser<'t> {
    pub rest: &'t [Token],
    /// Whether what has been read has a blank.
    pub has_blank: bool,
}

impl<'t> Parser<'t> {
    pub fn new(rest: &'t [Token]) -> Self {
        Self { rest, has_blank: false }
    }

    pub fn advance(&mut self) {
        self.rest = self.rest.get(1..).unwrap_or_default();
    }

    /// The next token, if it is a sign.
    pub fn sign(&self) -> Option<&'t str> {
        if let [Token::Sign(sign), ..] = self.rest { Some(sign) } else { None }
    }

    pub fn is(&self, sign: &str) -> bool {
        self.sign() == Some(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.is(sign).then(|| self.advance()).is_some()
    }

    /// The same, for a word that is no keyword.
    pub fn eat_word(&mut self, word: &str) -> bool {
        matches!(self.rest, [Token::Name(name), ..] if name == word)
            .then(|| self.advance())
            .is_some()
    }

    pub fn eat_blank(&mut self) -> bool {
        let is_blank = self.rest.first() == Some(&Token::Blank);
        self.has_blank |= is_blank;
        is_blank.then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, sign: &str) -> Read<()> {
        if self.eat(sign) { Ok(()) } else { self.expected(&format!("`{sign}`")) }
    }

    pub fn name(&mut self) -> Read<String> {
        let [Token::Name(name), ..] = self.rest else { return self.expected("a name") };
        self.advance();
        Ok(name.clone())
    }

    /// One or more, with a sign between each two.
    pub fn separated<T>(
        &mut self,
        sign: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number, each but the last before a `;`, and then the closing sign.
    pub fn until<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(";") {
                return self.expect(close).map(|()| items);
            }
        }
        Ok(items)
    }

    pub fn end(&self) -> Read<()> {
        if self.rest.is_empty() { Ok(()) } else { self.expected("nothing more") }
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        let found = match self.rest.first() {
            None => return Err(Unread::Wrong(format!("{what} is missing"))),
            Some(Token::Name(it) | Token::Variable(it) | Token::Sign(it)) => it.clone(),
            Some(Token::Literal(literal)) => names::literal(literal, 20).to_string(),
            Some(Token::Blank) => "?".into(),
        };
        Err(Unread::Wrong(format!("expected {what}, and found `{found}`")))
    }
}
