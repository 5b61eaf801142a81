//! One line of styled text: what the printers make, and the pictures set.
//!
//! A `Text` holds no control, invisible, right-to-left or double-width character, whatever
//! was pushed into it, so each character takes one column and none can act on a terminal.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthChar;

/// What a run of text is. In every style but `Code`, `₀` to `₉` are subscripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// Punctuation and mathematics: `→`, `∀`, `α`.
    Symbol,
    /// What divides a judgement into its parts: ` ⊢ `, ` : `, ` ≤ `.
    Relation,
    /// `let`, `match`.
    Keyword,
    /// A term variable.
    Variable,
    /// A type constructor, a constructor or a label.
    Constant,
    /// Source text, set verbatim: a literal, an operator, a quoted name.
    Code,
    /// A name that the legend defines, alone in its run: `Γ₁`, `τ₂`.
    Defined,
    /// Words.
    Prose,
    /// Underscores: the line on which an exercise is filled in.
    Blank,
}

/// A sequence of styled runs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text {
    string: String,
    /// The style of each run, and the byte at which it ends.
    runs: Vec<(Style, usize)>,
    width: usize,
}

/// A length of a `Text`, to which it can be cut back.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    bytes: usize,
    runs: usize,
    width: usize,
}

impl Text {
    /// One run.
    pub fn of(style: Style, run: &str) -> Self {
        Self::default().with(style, run)
    }

    /// This text, and then a run.
    #[must_use]
    pub fn with(mut self, style: Style, run: &str) -> Self {
        self.push(style, run);
        self
    }

    /// This text, and then another.
    #[must_use]
    pub fn then(mut self, other: &Self) -> Self {
        self.append(other);
        self
    }

    /// The texts with a symbol between each two.
    pub fn join<'t>(texts: impl IntoIterator<Item = &'t Self>, separator: &str) -> Self {
        let mut joined = Self::default();
        for (n, text) in texts.into_iter().enumerate() {
            joined.push(Style::Symbol, if n > 0 { separator } else { "" });
            joined.append(text);
        }
        joined
    }

    /// Adds a run. A character that is not safe to show is written `\u{…}`.
    pub fn push(&mut self, style: Style, run: &str) {
        let start = self.string.len();
        if run.is_ascii() && !run.as_bytes().iter().any(u8::is_ascii_control) {
            self.string.push_str(run);
        } else {
            for character in run.chars() {
                if is_safe(character) {
                    self.string.push(character);
                } else {
                    let _ = write!(self.string, "{}", character.escape_unicode());
                }
            }
        }
        self.width += self.string[start..].chars().count();
        self.end_run(style);
    }

    /// Adds the runs of another text.
    pub fn append(&mut self, other: &Self) {
        for (style, run) in other.runs() {
            self.string.push_str(run);
            self.end_run(style);
        }
        self.width += other.width;
    }

    fn end_run(&mut self, style: Style) {
        let end = self.string.len();
        match self.runs.last_mut() {
            Some((_, last)) if *last == end => {}
            Some((same, last)) if *same == style && style != Style::Defined => *last = end,
            _ if end == 0 => {}
            _ => self.runs.push((style, end)),
        }
    }

    /// The runs, none of which is empty.
    pub fn runs(&self) -> impl Iterator<Item = (Style, &str)> {
        let mut start = 0;
        self.runs.iter().map(move |&(style, end)| {
            (style, &self.string[std::mem::replace(&mut start, end)..end])
        })
    }

    /// The number of characters, and of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether there is no character.
    pub fn is_empty(&self) -> bool {
        self.width == 0
    }

    /// The text without its styles.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The text in lines of at most `width` columns, broken at the best space of each.
    pub fn wrap(&self, width: usize) -> Vec<Self> {
        if self.width <= width {
            return vec![self.clone()];
        }
        let width = width.max(1);
        let styled = self.runs().flat_map(|(style, run)| run.chars().map(move |c| (style, c)));
        let characters: Vec<_> = styled.collect();
        let (mut lines, mut rest) = (Vec::new(), &characters[..]);
        while !rest.is_empty() {
            let spaces = (1..=width).filter(|&n| rest.len() > width && rest[n].1 == ' ');
            let space = spaces.max_by_key(|&n| match (rest[n - 1].1, rest[n].0) {
                _ if n < width / 2 => 0,
                (_, Style::Code) => 1,
                _ if starts_a_component(&rest[n + 1..]) => 5,
                (_, Style::Prose) => 2,
                (',', _) if is_outside_brackets(&rest[..n]) => 4,
                (',' | ';' | '▷', _) | (_, Style::Relation) => 3,
                _ => 2,
            });
            let end = space.unwrap_or(width.min(rest.len()));
            let mut line = Self::default();
            for run in rest[..end].chunk_by(|a, b| a.0 == b.0) {
                line.push(run[0].0, &run.iter().map(|&(_, c)| c).collect::<String>());
            }
            lines.push(line);
            rest = &rest[end + usize::from(space.is_some())..];
        }
        lines
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { bytes: self.string.len(), runs: self.runs.len(), width: self.width }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        self.string.truncate(checkpoint.bytes);
        self.runs.truncate(checkpoint.runs);
        self.width = checkpoint.width;
        if let Some((_, end)) = self.runs.last_mut() {
            *end = checkpoint.bytes;
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.string)
    }
}

/// Whether these characters start a component of a signature.
fn starts_a_component(rest: &[(Style, char)]) -> bool {
    let keyword =
        rest.iter().take(10).take_while(|(style, it)| *style == Style::Keyword && *it != ' ');
    matches!(
        &*String::from_iter(keyword.map(|&(_, it)| it)),
        "val" | "type" | "module" | "exception"
    )
}

fn is_outside_brackets(line: &[(Style, char)]) -> bool {
    let count = |signs: &str| line.iter().filter(|(_, it)| signs.contains(*it)).count();
    count("([{") <= count(")]}")
}

/// Latin, Greek and Cyrillic letters, and mathematical signs.
fn is_safe(character: char) -> bool {
    match character {
        ' '..='~' | 'α'..='ω' | '₀'..='₉' | '←'..='⋿' => true,
        '¡'..='ԯ' | '‐'..='‧' | '‰'..='⁞' | '⁰'..='⫿' => {
            character != '\u{ad}' && character.width() == Some(1)
        }
        _ => false,
    }
}

/// `base` with a subscript: `Γ₁₂`.
pub fn subscripted(base: &str, number: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    let mut name = base.to_owned();
    name.extend(number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]));
    name
}
