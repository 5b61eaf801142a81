//! S-expressions: words, `(nodes)` and `[lists]`.

use std::collections::VecDeque;

#[derive(Clone, Debug)]
pub enum Sexp {
    Word(String),
    Node(Items),
    List(Items),
}

/// What is left to read of a node or a list.
#[derive(Clone, Debug, Default)]
pub struct Items(VecDeque<Sexp>);

pub fn read(text: &str) -> Items {
    let mut spaced = String::new();
    text.chars().for_each(|it| {
        if "()[]".contains(it) { spaced.extend([' ', it, ' ']) } else { spaced.push(it) }
    });
    let mut open = vec![Items::default()];
    for word in spaced.split_whitespace() {
        let done = match word {
            "(" | "[" => {
                open.push(Items::default());
                continue;
            }
            ")" => Sexp::Node(open.pop().unwrap()),
            "]" => Sexp::List(open.pop().unwrap()),
            _ => Sexp::Word(word.into()),
        };
        open.last_mut().expect("too many brackets are closed").0.push_back(done);
    }
    assert_eq!(open.len(), 1, "a bracket is not closed");
    open.remove(0)
}

impl Sexp {
    /// A word, or the first word of a node and the rest of it.
    pub fn split(self) -> (String, Items) {
        match self {
            Self::Word(word) => (word, Items::default()),
            Self::Node(mut items) => (items.word(), items),
            Self::List(_) => panic!("a list is not expected: {self:?}"),
        }
    }

    pub fn head(&self) -> &str {
        match self {
            Self::Word(word) => word,
            Self::Node(items) => items.0.front().map_or("", Self::head),
            Self::List(_) => "[",
        }
    }
}

impl Items {
    pub fn one(&mut self) -> Sexp {
        self.0.pop_front().expect("a part is missing")
    }

    pub fn word(&mut self) -> String {
        self.one().split().0
    }

    /// The next part, if its first word starts so.
    pub fn starting(&mut self, start: &str) -> Option<Sexp> {
        self.0.front().is_some_and(|it| it.head().starts_with(start)).then(|| self.one())
    }

    /// The next part if it is a list, and otherwise the empty list.
    pub fn list(&mut self) -> Items {
        if let Some(Sexp::List(items)) = self.starting("[") { items } else { Items::default() }
    }

    pub fn left(&self) -> usize {
        self.0.len()
    }
}

impl Iterator for Items {
    type Item = Sexp;

    fn next(&mut self) -> Option<Sexp> {
        self.0.pop_front()
    }
}
