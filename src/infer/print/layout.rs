//! Line breaking with OCaml's boxes, so that a signature has the lines that `ocamlc -i` gives it.
//!
//! It is Oppen's algorithm, in two passes: measure each box and break, then choose. Crates of
//! Wadler's kind have no box that breaks as OCaml's default one does.

const MARGIN: isize = 78;
const MAX_INDENT: isize = 68;

/// Which breaks of a box start a new line, when the box does not fit on one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaks {
    /// Those before something that does not fit.
    Filling,
    /// Those too, and any that moves the text to the left.
    Structural,
    All,
    None,
}

#[derive(Clone, Copy)]
enum Token {
    /// So many bytes of the text.
    Text(usize),
    Open(Breaks, isize),
    Close,
    /// A space, or a new line at this offset from the box's indentation.
    Break(isize),
    /// The end of a line, outside all boxes.
    EndOfLine,
}

#[derive(Default)]
pub(super) struct Layout {
    text: String,
    tokens: Vec<Token>,
}

impl Layout {
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self.push(Token::Text(text.len()))
    }

    pub fn open(&mut self, breaks: Breaks, indent: isize) -> &mut Self {
        self.push(Token::Open(breaks, indent))
    }

    pub fn close(&mut self) -> &mut Self {
        self.push(Token::Close)
    }

    pub fn space(&mut self) -> &mut Self {
        self.space_at(0)
    }

    pub fn space_at(&mut self, offset: isize) -> &mut Self {
        self.push(Token::Break(offset))
    }

    pub fn end_line(&mut self) -> &mut Self {
        self.push(Token::EndOfLine)
    }

    fn push(&mut self, token: Token) -> &mut Self {
        self.tokens.push(token);
        self
    }

    /// How much there is so far, for [`Self::truncate`].
    pub fn mark(&self) -> (usize, usize) {
        (self.text.len(), self.tokens.len())
    }

    pub fn truncate(&mut self, (text, tokens): (usize, usize)) {
        self.text.truncate(text);
        self.tokens.truncate(tokens);
    }

    /// For a box, its width. For a break, the width up to the end of the next one of its box,
    /// or of the box.
    fn measure(&self) -> Vec<isize> {
        let (mut widths, mut unfinished, mut column) = (vec![0; self.tokens.len()], Vec::new(), 0);
        for (n, &token) in self.tokens.iter().enumerate() {
            widths[n] = -column;
            column += match token {
                Token::Text(length) => length as isize,
                Token::Break(_) => 1,
                _ => 0,
            };
            if let Token::Break(_) | Token::Close = token
                && let Some(last) = unfinished
                    .pop_if(|last: &mut usize| matches!(self.tokens[*last], Token::Break(_)))
            {
                widths[last] += column;
            }
            match token {
                Token::Open(..) | Token::Break(_) => unfinished.push(n),
                Token::Close => {
                    unfinished.pop().into_iter().for_each(|open| widths[open] += column)
                }
                Token::Text(_) | Token::EndOfLine => {}
            }
        }
        widths
    }

    /// Writes it all, and starts afresh. With `one_line`, no break starts a line.
    pub fn flush(&mut self, out: &mut String, one_line: bool) {
        let mut page = Page { out, column: 0, indent: 0, is_new_line: true };
        let (mut rest, mut boxes) = (&self.text[..], Vec::new());
        for (&token, width) in self.tokens.iter().zip(self.measure()) {
            let (breaks, indent) = boxes.last().copied().unwrap_or((Breaks::None, 0));
            let fits = |page: &Page| one_line || page.column + width < MARGIN;
            match token {
                Token::Text(length) => {
                    page.write(&rest[..length]);
                    rest = &rest[length..];
                }
                Token::Open(own, offset) => {
                    if page.column > MAX_INDENT && page.column > indent && breaks != Breaks::None {
                        page.new_line(indent);
                    }
                    boxes
                        .push((if fits(&page) { Breaks::None } else { own }, page.column + offset));
                }
                Token::Close => _ = boxes.pop(),
                Token::EndOfLine => page.new_line(0),
                Token::Break(offset) => match breaks {
                    Breaks::All => page.new_line(indent + offset),
                    Breaks::Filling if !fits(&page) => page.new_line(indent + offset),
                    Breaks::Structural
                        if !page.is_new_line && (!fits(&page) || page.indent > indent + offset) =>
                    {
                        page.new_line(indent + offset);
                    }
                    _ => page.write(" "),
                },
            }
        }
        self.truncate((0, 0));
    }
}

struct Page<'a> {
    out: &'a mut String,
    column: isize,
    /// That of the present line.
    indent: isize,
    is_new_line: bool,
}

impl Page<'_> {
    fn write(&mut self, text: &str) {
        self.out.push_str(text);
        self.column += text.len() as isize;
        self.is_new_line = false;
    }

    fn new_line(&mut self, indent: isize) {
        self.indent = indent.clamp(0, MAX_INDENT);
        (self.column, self.is_new_line) = (self.indent, true);
        self.out.push('\n');
        self.out.extend((0..self.indent).map(|_| ' '));
    }
}
