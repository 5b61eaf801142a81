//! The words of a line. Mathematics and its ASCII give the same tokens.

use tycert_schema::{Bytes, Float, Literal};

use super::{Read, Unread};
use crate::render::ascii::subscript_digit;

/// The tokens of one line. It bounds the depth of what is read from them.
const MOST_TOKENS: usize = 5_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// An identifier, a path, a tag, or an operator between brackets. `x₁` is `x/1`.
    Name(String),
    /// `α₁` or `'a`, as it is written.
    Variable(String),
    Literal(Literal),
    /// Punctuation, an operator or a keyword.
    Sign(String),
    /// `?`, or a row of underscores.
    Blank,
}

#[rustfmt::skip]
const KEYWORDS: [&str; 37] = [
    "and", "as", "asr", "begin", "do", "done", "downto", "else", "end", "for", "fun", "function",
    "functor", "if", "in", "land", "let", "lor", "lsl", "lsr", "lxor", "match", "method", "mod",
    "module", "object", "of", "open", "or", "rec", "struct", "then", "to", "try", "when", "while",
    "with",
];

/// The signs that no operator continues, longest first, with their ASCII.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 31] = [
    ("...", "..."), ("..", ".."), ("[|", "[|"), ("|]", "|]"), ("->", "->"), ("::", "::"),
    (":=", ":="), (":>", ":>"), ("→", "->"), ("⟶", "->"), ("←", "<-"), ("×", "*"), ("∗", "*"),
    ("⇝", "~>"), ("∧", "&"), ("▷", "|>"), ("∀", "∀"), ("λ", "\\"), ("…", "..."), ("∅", "∅"),
    ("Ø", "∅"), ("·", "∅"), ("−", "-"), ("≤", "<="), ("≥", ">="), ("≠", "<>"), ("∶", ":"),
    ("∷", "::"), ("⇒", "=>"), ("⊢", "⊢"), ("▹", "|>"),
];

fn is_operator(character: char) -> bool {
    "!$%&*+-./:<=>@^|~".contains(character)
}

fn is_greek(character: char) -> bool {
    matches!(character, 'α'..='ω')
}

fn is_letter(character: char) -> bool {
    character == '_' || (character.is_alphabetic() && !is_greek(character))
}

/// The tokens of a text, as far as a comment. `x/1` is a name if `slashes_number`, or else a division.
pub fn tokens(text: &str, slashes_number: bool) -> Read<Vec<Token>> {
    let mut lexer = Lexer { rest: text, slashes_number };
    let mut tokens = Vec::new();
    while let Some(token) = lexer.token()? {
        tokens.push(token);
        if tokens.len() > MOST_TOKENS {
            return Err(Unread::Declined(format!("a line of more than {MOST_TOKENS} words")));
        }
    }
    Ok(tokens)
}

/// What stands before and after the turnstile of a line, if it has one.
pub fn sides(line: &str) -> Option<(&str, &str)> {
    let mut lexer = Lexer { rest: line, slashes_number: false };
    loop {
        lexer.skip_space();
        let before = &line[..line.len() - lexer.rest.len()];
        if lexer.eat("⊢") || lexer.eat("|-") || lexer.eat("|−") {
            return Some((before, lexer.rest));
        }
        // The turnstile may touch a sign, as in `..>|-`.
        let start = lexer.rest;
        match lexer.token() {
            Ok(None) => return None,
            Ok(Some(Token::Sign(_))) | Err(_) => {
                lexer.rest = &start[start.chars().next()?.len_utf8()..];
            }
            _ => {}
        }
    }
}

struct Lexer<'t> {
    rest: &'t str,
    slashes_number: bool,
}

impl<'t> Lexer<'t> {
    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|it| !wanted(it)).unwrap_or(self.rest.len()));
        taken
    }

    fn next_is(&self, wanted: impl Fn(char) -> bool) -> bool {
        self.rest.starts_with(wanted)
    }

    /// Passes over spaces, seen or unseen, and comments.
    fn skip_space(&mut self) {
        loop {
            let space = self.take(|it| it.is_whitespace() || "\u{feff}\u{200b}".contains(it));
            let comment = self.rest.strip_prefix("(*").filter(|rest| !rest.starts_with(')'));
            match (comment, self.rest.strip_prefix('#')) {
                (Some(comment), _) => self.rest = comment.split_once("*)").unwrap_or_default().1,
                (_, Some(after)) if !space.is_empty() && !after.starts_with(is_letter) => {
                    self.rest = "";
                }
                _ => return,
            }
        }
    }

    fn token(&mut self) -> Read<Option<Token>> {
        self.skip_space();
        let Some(first) = self.rest.chars().next() else { return Ok(None) };
        if let Some(name) = self.operator_name() {
            return Ok(Some(Token::Name(name + &self.number_of_name())));
        }
        if let Some((_, ascii)) = SIGNS.iter().find(|(sign, _)| self.eat(sign)) {
            return Ok(Some(Token::Sign((*ascii).into())));
        }
        let start = self.rest;
        self.rest = &start[first.len_utf8()..];
        let taken = |lexer: &Self| &start[..start.len() - lexer.rest.len()];
        Ok(Some(match first {
            '?' => {
                self.take(|it| it == '?');
                Token::Blank
            }
            '"' | '“' => Token::Literal(Literal::String(self.string()?)),
            '\'' | '‘' | '’' => match self.character() {
                Some(code) => Token::Literal(Literal::Char(code)),
                None => Token::Variable(format!("'{}", self.word())),
            },
            '`' => Token::Name(format!("`{}", self.word())),
            '0'..='9' => {
                self.rest = start;
                Token::Literal(self.number()?)
            }
            _ if is_greek(first) => {
                self.take(|it| it.is_numeric() || "_'′’".contains(it));
                Token::Variable(taken(self).replace(['′', '’'], "'"))
            }
            _ if is_letter(first) => {
                self.rest = start;
                self.name()
            }
            _ if "()[]{},;:.#\\".contains(first) => Token::Sign(first.into()),
            _ if is_operator(first) => {
                self.take(is_operator);
                Token::Sign(taken(self).into())
            }
            _ => {
                let shown = first.escape_debug();
                return Err(Unread::Wrong(format!("the character `{shown}` has no meaning here")));
            }
        }))
    }

    fn word(&mut self) -> String {
        let is_part = |it: char| is_letter(it) || it.is_ascii_digit() || "'′’".contains(it);
        self.take(is_part).replace(['′', '’'], "'")
    }

    fn name(&mut self) -> Token {
        let mut last = self.word();
        let mut path = String::new();
        while last.starts_with(char::is_uppercase) {
            last += self.functor_arguments();
            let before = self.rest;
            if !self.eat(".") {
                break;
            }
            let next =
                if self.next_is(is_letter) { Some(self.word()) } else { self.operator_name() };
            let Some(next) = next else {
                self.rest = before;
                break;
            };
            path = path + &std::mem::replace(&mut last, next) + ".";
        }
        match &*(path + &last) {
            "true" => Token::Literal(Literal::Bool(true)),
            "false" => Token::Literal(Literal::Bool(false)),
            name if KEYWORDS.contains(&name) => Token::Sign(name.into()),
            name if name.len() > 1 && name.bytes().all(|it| it == b'_') => Token::Blank,
            name => Token::Name(name.to_owned() + &self.number_of_name()),
        }
    }

    /// The `(Int)` of `Set.Make(Int).t`, if that is next.
    fn functor_arguments(&mut self) -> &'t str {
        let is_path = |it: char| it.is_alphanumeric() || "_.()".contains(it);
        let is_applied =
            self.rest.strip_prefix('(').is_some_and(|it| it.starts_with(char::is_uppercase));
        let word = self.rest.split(|it| !is_path(it)).next().filter(|_| is_applied);
        let arguments;
        (arguments, self.rest) =
            self.rest.split_at(word.and_then(|it| it.rfind(").")).map_or(0, |n| n + 1));
        arguments
    }

    /// `/1`, for the subscript that tells a name from those that it shadows.
    fn number_of_name(&mut self) -> String {
        let is_slashed =
            self.rest.strip_prefix('/').is_some_and(|it| it.starts_with(char::is_numeric));
        let digits: String = match is_slashed && self.slashes_number && self.eat("/") {
            true => self.take(char::is_numeric).into(),
            false => {
                let low = self.take(|it| subscript_digit(it).is_some());
                low.chars().filter_map(subscript_digit).collect()
            }
        };
        if digits.is_empty() { digits } else { format!("/{digits}") }
    }

    /// `+`, for `( + )`.
    fn operator_name(&mut self) -> Option<String> {
        let inside = self.rest.strip_prefix('(')?.trim_start();
        let end = inside.find(|it: char| !is_operator(it) && !it.is_ascii_lowercase())?;
        let (name, rest) = (&inside[..end], inside[end..].trim_start().strip_prefix(')')?);
        (crate::show::names::is_operator(name) && !name.starts_with('.')).then(|| {
            self.rest = rest;
            name.to_owned()
        })
    }

    fn number(&mut self) -> Read<Literal> {
        let start = self.rest;
        let radix = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(it, _)| self.eat(it));
        let radix = radix.map_or(10, |(_, radix)| radix);
        let digits = |lexer: &mut Self| lexer.take(|it| it.is_digit(radix) || it == '_');
        let whole = digits(self).replace('_', "");
        let has_point = radix == 10 && !self.rest.starts_with("..") && self.eat(".");
        digits(self);
        let exponent =
            self.rest.strip_prefix(['e', 'E']).map(|it| it.trim_start_matches(['+', '-']));
        let exponent = exponent.filter(|it| it.starts_with(|it: char| it.is_ascii_digit()));
        self.rest = exponent.unwrap_or(self.rest);
        digits(self);
        let text = start[..start.len() - self.rest.len()].replace('_', "");
        // Past the greatest number, OCaml's literals wrap around.
        let value = u64::from_str_radix(&whole, radix).ok().map(|it| it as i64);
        let literal = match () {
            () if has_point || exponent.is_some() => text.parse::<Float>().ok().map(Literal::Float),
            () if self.eat("l") => value.map(|it| Literal::Int32(it as i32)),
            () if self.eat("L") => value.map(Literal::Int64),
            () if self.eat("n") => value.map(Literal::Nativeint),
            () => value.map(Literal::Int),
        };
        literal.ok_or_else(|| Unread::Wrong(format!("`{text}` is not a number of OCaml")))
    }

    /// The rest of a character, unless the quote starts a type variable.
    fn character(&mut self) -> Option<u8> {
        let before = self.rest;
        match self.escaped().as_deref() {
            Some(&[code]) if self.eat("'") || self.eat("’") => Some(code),
            _ => {
                self.rest = before;
                None
            }
        }
    }

    fn string(&mut self) -> Read<Bytes> {
        let mut bytes = Vec::new();
        while !self.eat("\"") && !self.eat("”") {
            let next = self.escaped();
            bytes.extend(next.ok_or_else(|| Unread::Wrong("a string is not closed".into()))?);
        }
        Ok(Bytes(bytes.into()))
    }

    /// The bytes of the next character of a string.
    fn escaped(&mut self) -> Option<Vec<u8>> {
        let is_escape = self.eat("\\");
        let mut characters = self.rest.chars();
        let (first, after) = (characters.next()?, characters.as_str());
        let code = |digits: &'t str, length, radix| {
            let (digits, rest) = digits.split_at_checked(length)?;
            Some((vec![u8::from_str_radix(digits, radix).ok()?], rest))
        };
        let bytes;
        (bytes, self.rest) = match (is_escape, first) {
            (true, '0'..='9') => code(self.rest, 3, 10)?,
            (true, 'x') => code(after, 2, 16)?,
            (true, 'o') => code(after, 3, 8)?,
            (true, 'u') => {
                let (digits, rest) = after.strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string().into(), rest)
            }
            (true, 'n') => (vec![b'\n'], after),
            (true, 't') => (vec![b'\t'], after),
            (true, 'r') => (vec![b'\r'], after),
            (true, 'b') => (vec![8], after),
            _ => (first.to_string().into(), after),
        };
        Some(bytes)
    }
}
