//! From the text of an answer to its lines, as `docs/grading.md` gives their grammar. Nothing here
//! knows the exercise, and a line that cannot be read spoils no other.

mod binders;
mod parser;
mod terms;
mod tokens;
mod types;

use rustc_hash::FxHashMap;

use crate::render::ascii;
use crate::show::{Style, Text};
use parser::Parser;
pub use terms::{Arm, Fields, Phrase, is_constructor, unqualified};
use tokens::{Token, sides, tokens};
pub use types::{Entry, WrittenKind, WrittenScheme, WrittenType};

/// Why a line is not understood.
#[derive(Clone, Debug)]
pub enum Unread {
    Wrong(String),
    /// It has this, which may well be right.
    Declined(String),
}

type Read<T> = Result<T, Unread>;

/// A place in `Answer::lines`.
pub type LineId = usize;

pub struct Answer {
    /// All but the empty ones and the comments.
    pub lines: Vec<Line>,
    /// The conclusion of each derivation.
    pub roots: Vec<LineId>,
    /// The lines that define each name, by its `key`.
    definitions: FxHashMap<String, Vec<LineId>>,
    pub is_ascii: bool,
}

pub struct Line {
    /// In the text, from 1.
    pub number: usize,
    pub content: Read<Content>,
    pub premises: Vec<LineId>,
    pub has_blank: bool,
    /// The derivation in which or after which it stands.
    section: usize,
}

pub enum Content {
    Judgement(Judgement),
    /// `Γ₁ = entries`
    Context(Vec<Entry>),
    /// `τ₁ = type`
    Type(WrittenType),
}

/// `context ⊢ subject : scheme by rule`
pub struct Judgement {
    pub context: Vec<Entry>,
    /// Each way to read the term or the pattern.
    pub subjects: Vec<Phrase>,
    /// Whether it has `⇝` for its `:`.
    pub rebuilds: bool,
    pub scheme: WrittenScheme,
    /// None, if it is blank.
    pub rule: Option<String>,
}

/// One spelling for all those of a context's or a type variable's name: `Γ₁`, `G1` and `Γ_1`, or
/// `α` and `'a`.
pub fn key(name: &str) -> String {
    let name = ascii::spell(&Text::of(Style::Symbol, name)).to_string();
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    stem.trim_end_matches(['/', '_']).replace("Gamma", "G") + &name[stem.len()..]
}

impl Answer {
    pub fn read(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let (lines, roots, definitions) = Default::default();
        let mut answer = Self { lines, roots, definitions, is_ascii: text.is_ascii() };
        // The judgements that the next may be a premise of, with their margins.
        let mut open = Vec::<(usize, LineId)>::new();
        for (n, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
            let words = line.trim();
            if words.starts_with('#') || tokens(words, true).is_ok_and(|it| it.is_empty()) {
                continue;
            }
            let (id, sides) = (answer.lines.len(), sides(words));
            let defined = definition(words).filter(|_| sides.is_none());
            let read = match &defined {
                Some((name, right)) => answer.define(name, id).and_then(|()| meaning(right)),
                None => judgement(sides.unwrap_or(("...", words))),
            };
            let margin = margin(line);
            let parent = open.iter().rposition(|&(outer, _)| outer < margin);
            // Other words at the left are no derivation, and take no premises.
            if defined.is_none() && (parent.is_some() || sides.is_some() || read.is_ok()) {
                open.truncate(parent.map_or(0, |n| n + 1));
                match open.last() {
                    Some(&(_, parent)) => answer.lines[parent].premises.push(id),
                    None => answer.roots.push(id),
                }
                open.push((margin, id));
            }
            let read = read.map_err(|why| match why {
                Unread::Wrong(_) if defined.is_none() && sides.is_none() => Unread::Wrong(
                    "this is not a judgement `Γ ⊢ e : τ by Rule`; a comment starts with #".into(),
                ),
                why => why,
            });
            answer.lines.push(Line {
                number: n + 1,
                has_blank: read.as_ref().is_ok_and(|&(_, has_blank)| has_blank),
                content: read.map(|(content, _)| content),
                premises: Vec::new(),
                section: answer.roots.len().max(1),
            });
        }
        answer
    }

    fn define(&mut self, name: &str, id: LineId) -> Read<()> {
        let all = self.definitions.entry(key(name)).or_default();
        match all.last().map(|&earlier| &self.lines[earlier]) {
            Some(Line { number, section, .. }) if *section == self.roots.len().max(1) => {
                Err(Unread::Wrong(format!("this name is defined on line {number} already")))
            }
            _ => {
                all.push(id);
                Ok(())
            }
        }
    }

    /// The line that defines a name for this one: that of its own derivation, or else of the nearest
    /// before it, or else the first.
    pub fn definition(&self, name: &str, from: LineId) -> Option<LineId> {
        let all = self.definitions.get(&key(name))?;
        let earlier = all.iter().rfind(|&&it| self.lines[it].section <= self.lines[from].section);
        earlier.or(all.first()).copied()
    }

    pub fn judgement(&self, line: LineId) -> Option<&Judgement> {
        if let Ok(Content::Judgement(it)) = &self.lines[line].content { Some(it) } else { None }
    }
}

fn margin(line: &str) -> usize {
    let spaces = line.chars().take_while(|it| it.is_whitespace());
    spaces.fold(0, |width, space| if space == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

/// The two sides of `Γ₁ = …`.
fn definition(line: &str) -> Option<(String, &str)> {
    let (left, right) = line.strip_prefix("where ").unwrap_or(line).split_once('=')?;
    match &tokens(left.trim_end_matches(':'), true).ok()?[..] {
        [Token::Variable(name)] => Some((name.clone(), right)),
        [Token::Name(name)] if name.starts_with(char::is_uppercase) => Some((name.clone(), right)),
        _ => None,
    }
}

/// What a name stands for, and whether that has a blank.
fn meaning(text: &str) -> Read<(Content, bool)> {
    let tokens = tokens(text, true)?;
    let (mut parser, mut other) = (Parser::new(&tokens), Parser::new(&tokens));
    match parser.context() {
        Ok(entries) => Ok((Content::Context(entries), parser.has_blank)),
        Err(why) => match other.ty() {
            Ok(ty) if other.rest.is_empty() => Ok((Content::Type(ty), other.has_blank)),
            _ => Err(why),
        },
    }
}

fn judgement((left, right): (&str, &str)) -> Read<(Content, bool)> {
    let left = tokens(left, true)?;
    let mut parser = Parser::new(&left);
    let context = parser.context()?;

    // `n/2` may be a name or a division, and `pat` a keyword or a variable.
    let mut ways = vec![tokens(right, true)?, tokens(right, false)?];
    ways.dedup();
    let readings = ways.iter().flat_map(|tokens| {
        let mut pattern = Parser::new(tokens);
        pattern.eat_word("pat").then_some(pattern).into_iter().chain([Parser::new(tokens)])
    });
    let read = |(first, mut parser): (&mut Option<Read<_>>, Parser)| {
        let subject = parser.phrase(true);
        let whole = subject.as_ref().map_err(Unread::clone).and_then(|_| parser.predicate());
        let is_whole = whole.is_ok();
        if first.as_ref().is_none_or(|first| first.is_err() && is_whole) {
            *first = Some(whole.map(|whole| (whole, parser.has_blank)));
        }
        subject.ok().filter(|_| is_whole)
    };
    let mut first = None;
    let subjects = readings.filter_map(|parser| read((&mut first, parser))).collect();
    let ((rebuilds, scheme, rule), has_blank) = first.expect("a text has a reading")?;
    let has_blank = has_blank || parser.has_blank || rule.is_none();
    Ok((Content::Judgement(Judgement { context, subjects, rebuilds, scheme, rule }), has_blank))
}

impl Parser<'_> {
    /// `: σ by Rule`, with whether its sign is `⇝`.
    fn predicate(&mut self) -> Read<(bool, WrittenScheme, Option<String>)> {
        let rebuilds = self.eat("~>");
        if !rebuilds && !self.eat(":") {
            return self.expected("`:` and a type");
        }
        Ok((rebuilds, self.scheme()?, self.rule()?))
    }

    /// `by Abs`, `[Abs]` or `(Abs)`.
    fn rule(&mut self) -> Read<Option<String>> {
        let has_word = ["by", "By", "BY"].iter().any(|word| self.eat_word(word));
        let close = [("[", "]"), ("(", ")")].into_iter().find(|(open, _)| self.eat(open));
        let mut name = String::new();
        // Some rules are named by a keyword.
        while let [Token::Name(word) | Token::Sign(word), ..] = self.rest
            && (word == "-" || word.starts_with(char::is_alphabetic))
            && (has_word
                || close.is_some()
                || !name.is_empty()
                || word.starts_with(char::is_uppercase))
        {
            name += if name.ends_with(char::is_alphabetic) && word != "-" { " " } else { "" };
            name += word;
            self.advance();
        }
        if name.is_empty() && !self.eat_blank() && !self.eat("...") && !self.rest.is_empty() {
            return self.expected("`by` and a rule");
        }
        close.map_or(Ok(()), |(_, close)| self.expect(close))?;
        if !self.rest.is_empty() {
            return self.expected("the end of the line, or # and a comment, after the rule");
        }
        Ok(Some(name).filter(|name| !name.is_empty()))
    }
}
