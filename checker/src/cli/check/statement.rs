//! What an accepted certificate says: its declarations, what it assumes, and what it proves.

use std::fmt::{self, Display};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};
use tycert_schema::*;

use crate::Verdict;
use crate::cli::review::{Caveat, Review};
use crate::show::{self, HmxStatement, Listing, Notation, Printer, Row, Style, Text, names};

/// How a certificate was checked.
pub(super) struct Effort {
    system: System,
    calculus: Calculus,
    steps: usize,
    /// The layers of the kernel that it took.
    layers: Vec<&'static str>,
}

impl Effort {
    pub fn of(verdict: &Verdict) -> Self {
        let c = verdict.certificate();
        let steps = match &c.hmx {
            Some(section) => section.steps.len() + section.entailments.len(),
            None => {
                c.steps.len()
                    + c.pattern_steps.len()
                    + c.subtyping_steps.len()
                    + c.equation_steps.len()
            }
        };
        Self { system: c.system, calculus: c.calculus, steps, layers: verdict.layers() }
    }

    pub fn json(&self) -> Value {
        let Self { system, calculus, steps, layers } = self;
        json!({ "system": system, "calculus": calculus, "steps": steps, "layers": layers })
    }

    /// For one certificate or more, which are in one calculus.
    pub fn headline(all: &[&Self], warnings: usize) -> String {
        let (calculus, steps) = (all[0].calculus, all.iter().map(|it| it.steps).sum());
        let systems = distinct(all.iter().map(|it| show::system_name(it.system))).join(" and ");
        let mut words = format!("{} in {systems}", counted(steps, "step"));
        words += &format!(", calculus {}", show::calculus_name(calculus));
        if calculus != Calculus::Ocaml {
            words += " (not OCaml's)";
        }
        let layers = distinct(all.iter().flat_map(|it| it.layers.iter().copied()));
        if layers.len() > 1 {
            words += &format!(", layers {}", layers.join(" + "));
        }
        if warnings > 0 {
            words += &format!(", with {}", counted(warnings, "warning"));
        }
        words
    }
}

fn distinct<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = FxHashSet::default();
    words.filter(|&word| seen.insert(word)).collect()
}

/// A verdict in words. The names in it are safe to print.
pub(super) struct Statement {
    effort: Effort,
    declarations: Vec<Marked<Line>>,
    /// With their variance, which nothing justifies.
    abstract_types: Vec<Marked<Line>>,
    assumptions: Vec<Marked<Typing>>,
    claims: Vec<Typing>,
    /// The order, the constraint and its solution, in the calculus `hmx`.
    hmx: HmxStatement,
    caveats: Vec<Caveat>,
}

/// `name : scheme`. An expression has no name.
struct Typing {
    keyword: &'static str,
    name: Option<String>,
    scheme: Rc<Text>,
}

/// A declaration or an exception.
pub(super) struct Line(pub Text);

/// A line, and what the review says of it.
pub(super) struct Marked<T>(pub T, pub Option<String>);

impl Statement {
    pub fn of(verdict: &Verdict, Review { marks, caveats }: Review) -> Self {
        let c = verdict.certificate();
        let marks: FxHashMap<Row, String> = marks.into_iter().collect();
        let listing = Listing::of(c, marks.keys().copied());
        let print = |printer: &mut Printer| Self::printed(verdict, &listing, &marks, printer);
        Self { caveats, ..Printer::new(c, Notation::Ocaml).verdict(&listing, print) }
    }

    fn printed(
        verdict: &Verdict,
        listing: &Listing,
        marks: &FxHashMap<Row, String>,
        printer: &mut Printer,
    ) -> Self {
        let c = verdict.certificate();
        let mut hmx = HmxStatement::with(c, printer);
        let (mut declarations, mut abstract_types) = (Vec::new(), Vec::new());
        // `ref` is part of the calculus `hmx`, and no assumption.
        for &row in listing.rows.iter().skip(usize::from(c.hmx.is_some())) {
            let list =
                if listing.is_assumed(row) { &mut abstract_types } else { &mut declarations };
            list.push(Marked(Line(printer.listed(row)), marks.get(&row).cloned()));
        }

        let assumed = |x: &Assumption| (Some(names::assumption(x).to_string()), x.scheme);
        let proved = show::claims(c).map(|(name, scheme)| (name.map(show::name), scheme));
        let typings: Vec<_> = c.assumptions.rows().iter().map(assumed).chain(proved).collect();
        let texts = printer.claims(typings.iter().map(|&(_, scheme)| scheme));
        let mut typings = typings.into_iter().zip(texts).map(|((name, scheme), text)| Typing {
            keyword: show::keyword(c, scheme),
            name,
            scheme: text,
        });
        let assumptions = (c.assumptions.iter().zip(&mut typings))
            .map(|((atom, _), typing)| Marked(typing, marks.get(&Row::Assumption(atom)).cloned()))
            .collect();
        let constrained = hmx.claims.drain(..).map(|(name, scheme)| Typing {
            keyword: "val",
            name,
            scheme: Text::of(Style::Code, &scheme).into(),
        });
        let claims = typings.chain(constrained).collect();
        let (effort, caveats) = (Effort::of(verdict), Vec::new());
        Self { effort, declarations, abstract_types, assumptions, claims, hmx, caveats }
    }

    /// The fields that `check --json` has for a valid certificate.
    pub fn json(&self) -> Value {
        let lines = |list: &[Marked<Line>]| Value::from_iter(list.iter().map(|it| it.0.0.as_str()));
        let marks = (self.declarations.iter().chain(&self.abstract_types).filter_map(Marked::json))
            .chain(self.assumptions.iter().filter_map(Marked::json));
        let mut fields = self.effort.json();
        fields["declarations"] = lines(&self.declarations);
        fields["abstract_types"] = lines(&self.abstract_types);
        fields["assumptions"] = self.assumptions.iter().map(|it| it.0.json()).collect();
        fields["claims"] = self.claims.iter().map(Typing::json).collect();
        fields["marks"] = marks.collect();
        fields["caveats"] = self.caveats.iter().map(Caveat::json).collect();
        if self.effort.calculus == Calculus::Hmx {
            fields["order"] = json!(self.hmx.order);
            fields["constraint"] = json!(self.hmx.constraint);
            fields["solution"] = json!(self.hmx.solution);
        }
        fields
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let warnings = self.caveats.iter().filter(|caveat| caveat.is_warning()).count();
        writeln!(f, "{}", Effort::headline(&[&self.effort], warnings))?;
        if !self.declarations.is_empty() {
            writeln!(f, "declared:")?;
            indented(f, &self.declarations)?;
        }
        let nothing_if = |empty: bool| if empty { " nothing" } else { "" };
        let closed = self.abstract_types.is_empty() && self.assumptions.is_empty();
        writeln!(f, "assumed:{}", nothing_if(closed && self.hmx.order.is_empty()))?;
        indented(f, &self.abstract_types)?;
        indented(f, &self.hmx.order)?;
        indented(f, &self.assumptions)?;
        writeln!(f, "proved:{}", nothing_if(self.claims.is_empty()))?;
        indented(f, &self.claims)?;
        if !self.hmx.constraint.is_empty() {
            writeln!(f, "under:")?;
            indented(f, &self.hmx.constraint)?;
            writeln!(f, "solved by:")?;
            indented(f, &self.hmx.solution)?;
        }
        self.caveats.iter().try_for_each(|caveat| caveat.write(f, None))
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn indented(
    f: &mut fmt::Formatter,
    lines: impl IntoIterator<Item: Display>,
) -> fmt::Result {
    lines.into_iter().try_for_each(|line| writeln!(f, "  {line}"))
}

impl Typing {
    fn json(&self) -> Value {
        json!({ "name": self.name, "type": self.scheme.as_str() })
    }
}

impl Display for Typing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => {
                write!(f, "{} {name} : {}", self.keyword, show::laid_out(&self.scheme, 1))
            }
            None => write!(f, "- : {}", show::laid_out(&self.scheme, 1)),
        }
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&show::laid_out(&self.0, 1))
    }
}

impl<T: Display> Marked<T> {
    fn json(&self) -> Option<Value> {
        Some(json!({ "line": self.0.to_string(), "mark": self.1.as_ref()? }))
    }
}

impl<T: Display> Display for Marked<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self(line, Some(mark)) => write!(f, "{line}\n    (* {mark} *)"),
            Self(line, None) => line.fmt(f),
        }
    }
}
