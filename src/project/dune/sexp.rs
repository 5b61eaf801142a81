//! The s-expressions of dune's files and answers.

/// No dune file comes near it, and it bounds each recursion over the result.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    pub fn atom(&self) -> Option<&str> {
        match self {
            Self::Atom(text) => Some(text),
            Self::List(_) => None,
        }
    }

    pub fn items(&self) -> &[Sexp] {
        match self {
            Self::Atom(_) => &[],
            Self::List(items) => items,
        }
    }

    /// The name and the arguments of `(name argument…)`.
    pub fn form(&self) -> Option<(&str, &[Sexp])> {
        let (name, arguments) = self.items().split_first()?;
        Some((name.atom()?, arguments))
    }
}

/// The arguments of each `(name …)` among some items.
pub(super) fn fields<'s>(items: &'s [Sexp], name: &'s str) -> impl Iterator<Item = &'s [Sexp]> {
    items.iter().filter_map(Sexp::form).filter(move |it| it.0 == name).map(|it| it.1)
}

/// Those of the first.
pub(super) fn field<'s>(items: &'s [Sexp], name: &'s str) -> Option<&'s [Sexp]> {
    fields(items, name).next()
}

/// The atom of `(name atom)`.
pub(super) fn word<'s>(items: &'s [Sexp], name: &'s str) -> Option<&'s str> {
    field(items, name)?.first()?.atom()
}

/// The atoms at any depth.
pub(super) fn atoms(items: &[Sexp]) -> Vec<&str> {
    items.iter().flat_map(|it| it.atom().map_or_else(|| atoms(it.items()), |it| vec![it])).collect()
}

/// Reads a text, or gives the number of the line that is wrong and why.
pub(super) fn parse(text: &str) -> Result<Vec<Sexp>, (usize, &'static str)> {
    let fault = |rest: &str, why| (text[..text.len() - rest.len()].matches('\n').count() + 1, why);
    let (mut rest, mut items, mut outer) = (text.trim_start(), Vec::new(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let line = || rest.split_once('\n').unwrap_or((rest, ""));
        let after = match first {
            ';' => line().1,
            '(' if outer.len() == MAX_DEPTH => return Err(fault(rest, "it is nested too deeply")),
            '(' => {
                outer.push((std::mem::take(&mut items), rest));
                &rest[1..]
            }
            ')' => {
                let (before, _) =
                    outer.pop().ok_or_else(|| fault(rest, "this `)` closes nothing"))?;
                let list = std::mem::replace(&mut items, before);
                items.push(Sexp::List(list));
                &rest[1..]
            }
            _ => {
                let (atom, after) = match first {
                    '"' if rest.starts_with("\"\\|") || rest.starts_with("\"\\>") => {
                        (&line().0[3..], line().1)
                    }
                    '"' => quoted(&rest[1..]).ok_or_else(|| fault(rest, "a string has no end"))?,
                    _ => {
                        let is_end = |it: char| it.is_whitespace() || "();\"".contains(it);
                        rest.split_at(rest.find(is_end).unwrap_or(rest.len()))
                    }
                };
                items.push(Sexp::Atom(if first == '"' { unescaped(atom) } else { atom.into() }));
                after
            }
        };
        rest = after.trim_start();
    }
    outer.pop().map_or(Ok(items), |(_, start)| Err(fault(start, "this `(` is not closed")))
}

/// The inside of a string, and what follows it.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    text.split_once(|letter| {
        let is_end = letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        is_end
    })
}

/// Only paths and flags matter here, so the escapes that are undone are those of their bytes.
fn unescaped(text: &str) -> String {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    loop {
        let code = rest.get(1..4).and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
        let (byte, length) = match (rest, code) {
            ([], _) => return String::from_utf8_lossy(&bytes).into(),
            ([b'\\', ..], Some(code)) => (code, 4),
            ([b'\\', byte @ (b'\\' | b'"'), ..], _) => (*byte, 2),
            ([byte, ..], _) => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// The value of one of dune's ordered sets, such as `(:standard \ old)`.
pub(super) fn set(items: &[Sexp], standard: &[String]) -> Vec<String> {
    let union = |items: &[Sexp]| -> Vec<String> {
        let value = |item: &Sexp| match item.atom() {
            Some(":standard") => standard.to_vec(),
            Some(atom) => vec![atom.into()],
            None => set(item.items(), standard),
        };
        items.iter().flat_map(value).collect()
    };
    let differences = items.rsplit(|item| item.atom() == Some("\\")).map(union);
    let without = |removed: Vec<String>, mut kept: Vec<String>| {
        // A module's name may be written in either case.
        kept.retain(|name| !removed.iter().any(|it| it.eq_ignore_ascii_case(name)));
        kept
    };
    differences.reduce(without).unwrap_or_default()
}
