//! Coq's lists, and sentences broken into lines.

const WIDTH: usize = 100;

/// Deeper lines stay at this indentation, so that a file is linear in its derivation.
const MAX_INDENT: usize = 40;

pub(super) fn list(elements: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", elements.into_iter().collect::<Vec<_>>().join("; "))
}

/// A parenthesised term without its parentheses. Any other term is left as it is.
pub(super) fn bare(term: &str) -> String {
    term.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(term).to_owned()
}

/// Coq text, a line at a time.
#[derive(Default)]
pub(super) struct Lines(String);

impl Lines {
    /// Adds a line, broken where it is too long at spaces outside strings.
    pub fn add(&mut self, indent: usize, line: &str) {
        let indent = indent.min(MAX_INDENT);
        let mut in_string = false;
        let words = line.split(|character| {
            in_string ^= character == '"';
            character == ' ' && !in_string
        });
        let mut column = 0;
        for (position, word) in words.enumerate() {
            let width = word.chars().count();
            if position == 0 {
                column = self.pad(indent);
            } else if column + 1 + width > WIDTH {
                self.0.push('\n');
                column = self.pad(indent + 4);
            } else {
                column += self.pad(1);
            }
            self.0.push_str(word);
            column += width;
        }
        self.0.push('\n');
    }

    pub fn verbatim(&mut self, text: &str) {
        self.0.push_str(text);
    }

    pub fn blank(&mut self) {
        self.0.push('\n');
    }

    pub fn into_text(self) -> String {
        self.0
    }

    fn pad(&mut self, spaces: usize) -> usize {
        self.0.extend(std::iter::repeat_n(' ', spaces));
        spaces
    }
}
