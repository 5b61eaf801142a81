//! What an accepted certificate says: its declarations, what it assumes, and what it proves.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tycert_schema::*;

use super::review::{Caveat, Review};
use crate::Verdict;
use crate::show::{self, HmxStatement, Listing, Notation, Printer, Row, Style, Text, names};

/// The widest signature that stays on one line.
const ONE_LINE: usize = 60;

/// A verdict in words. The names in it are safe to print.
pub(super) struct Statement {
    system: System,
    calculus: Calculus,
    steps: usize,
    /// The layers of the kernel that it took.
    layers: Vec<&'static str>,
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
struct Line(Text);

/// A line, and what the review says of it.
struct Marked<T>(T, Option<String>);

impl Statement {
    pub fn of(verdict: &Verdict, Review { marks, caveats }: Review) -> Self {
        let c = verdict.certificate();
        let marks: FxHashMap<Row, String> = marks.into_iter().collect();
        let listing = Listing::of(c, marks.keys().copied());
        let print = |printer: &mut Printer| Self::printed(c, &listing, &marks, printer);
        Self {
            caveats,
            layers: verdict.layers(),
            ..Printer::new(c, Notation::Ocaml).verdict(&listing, print)
        }
    }

    fn printed(
        c: &Certificate,
        listing: &Listing,
        marks: &FxHashMap<Row, String>,
        printer: &mut Printer,
    ) -> Self {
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
        let steps = match &c.hmx {
            Some(section) => section.steps.len() + section.entailments.len(),
            None => {
                c.steps.len()
                    + c.pattern_steps.len()
                    + c.subtyping_steps.len()
                    + c.equation_steps.len()
            }
        };
        let (system, calculus, layers, caveats) = (c.system, c.calculus, Vec::new(), Vec::new());
        Self {
            system,
            calculus,
            steps,
            layers,
            declarations,
            abstract_types,
            assumptions,
            claims,
            hmx,
            caveats,
        }
    }

    /// The fields that `check --json` has for a valid certificate.
    pub fn json(&self) -> Value {
        let lines = |list: &[Marked<Line>]| Value::from_iter(list.iter().map(|it| it.0.0.as_str()));
        let marks = (self.declarations.iter().chain(&self.abstract_types).filter_map(Marked::json))
            .chain(self.assumptions.iter().filter_map(Marked::json));
        let mut fields = json!({
            "system": self.system,
            "calculus": self.calculus,
            "steps": self.steps,
            "layers": self.layers,
            "declarations": lines(&self.declarations),
            "abstract_types": lines(&self.abstract_types),
            "assumptions": Value::from_iter(self.assumptions.iter().map(|it| it.0.json())),
            "claims": Value::from_iter(self.claims.iter().map(Typing::json)),
            "marks": Value::from_iter(marks),
            "caveats": Value::from_iter(self.caveats.iter().map(Caveat::json)),
        });
        if self.calculus == Calculus::Hmx {
            fields["order"] = json!(self.hmx.order);
            fields["constraint"] = json!(self.hmx.constraint);
            fields["solution"] = json!(self.hmx.solution);
        }
        fields
    }

    fn headline(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (steps, system) = (counted(self.steps, "step"), show::system_name(self.system));
        write!(f, "{steps} in {system}, calculus {}", show::calculus_name(self.calculus))?;
        if self.calculus != Calculus::Ocaml {
            write!(f, " (not OCaml's)")?;
        }
        if self.layers.len() > 1 {
            write!(f, ", layers {}", self.layers.join(" + "))?;
        }
        match self.caveats.iter().filter(|caveat| caveat.is_warning()).count() {
            0 => writeln!(f),
            warnings => writeln!(f, ", with {}", counted(warnings, "warning")),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.headline(f)?;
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
        self.caveats.iter().try_for_each(|caveat| {
            writeln!(f, "{}: {}", if caveat.is_warning() { "warning" } else { "note" }, caveat.text)
        })
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn indented(f: &mut fmt::Formatter, lines: &[impl Display]) -> fmt::Result {
    lines.iter().try_for_each(|line| writeln!(f, "  {line}"))
}

impl Typing {
    fn json(&self) -> Value {
        json!({ "name": self.name, "type": self.scheme.as_str() })
    }
}

impl Display for Typing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{} {name} : {}", self.keyword, laid_out(&self.scheme)),
            None => write!(f, "- : {}", laid_out(&self.scheme)),
        }
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&laid_out(&self.0))
    }
}

fn laid_out(text: &Text) -> Cow<'_, str> {
    if text.width() <= ONE_LINE { text.as_str().into() } else { show::in_lines(text, 1).into() }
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
