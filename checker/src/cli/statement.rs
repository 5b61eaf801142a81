//! What an accepted certificate says: its declarations, what it assumes, and what it proves.

use std::fmt::{self, Display};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tycert_schema::*;

use super::review::{Caveat, Review};
use crate::Verdict;
use crate::show::{self, HmxStatement, Notation, Printer, Row, names};

/// A verdict in words. The names in it are safe to print.
pub(super) struct Statement {
    system: System,
    calculus: Calculus,
    steps: usize,
    declarations: Vec<Marked<String>>,
    /// With their variance, which nothing justifies.
    abstract_types: Vec<Marked<String>>,
    assumptions: Vec<Marked<Typing>>,
    claims: Vec<Typing>,
    /// The order, the constraint and its solution, in the calculus `hmx`.
    hmx: HmxStatement,
    caveats: Vec<Caveat>,
}

/// `name : scheme`. An expression has no name.
struct Typing {
    name: Option<String>,
    scheme: Rc<str>,
}

/// A line, and what the review says of it.
struct Marked<T>(T, Option<String>);

impl Statement {
    pub fn of(verdict: &Verdict, Review { marks, caveats }: Review) -> Self {
        let c = verdict.certificate();
        let mut marks: FxHashMap<Row, String> = marks.into_iter().collect();
        let mut printer = Printer::new(c, Notation::Ocaml);
        let mut hmx = HmxStatement::with(c, &mut printer);
        let (mut declarations, mut abstract_types) = (Vec::new(), Vec::new());
        let mut line = |row| Marked(printer.row(row).to_string(), marks.remove(&row));
        // `ref` is part of the calculus `hmx`, and no assumption.
        let built_in = usize::from(c.hmx.is_some());
        for (id, Declaration { definition, .. }) in c.declarations.iter().skip(built_in) {
            let is_abstract = matches!(definition, Definition::Abstract(_));
            let list = if is_abstract { &mut abstract_types } else { &mut declarations };
            list.push(line(Row::Declaration(id)));
        }
        declarations.extend(c.exceptions.iter().map(|(id, _)| line(Row::Exception(id))));

        let assumed = |x: &Assumption| (Some(names::assumption(x).to_string()), x.scheme);
        let proved = show::claims(c).map(|(name, scheme)| (name.map(show::name), scheme));
        let (names, schemes): (Vec<_>, Vec<_>) =
            c.assumptions.rows().iter().map(assumed).chain(proved).unzip();
        let mut typings = (names.into_iter().zip(printer.claims(&schemes)))
            .map(|(name, scheme)| Typing { name, scheme });
        let assumptions = (c.assumptions.iter().zip(&mut typings))
            .map(|((atom, _), typing)| Marked(typing, marks.remove(&Row::Assumption(atom))))
            .collect();
        let constrained = hmx.claims.drain(..).map(|(name, ty)| Typing { name, scheme: ty.into() });
        let claims = typings.chain(constrained).collect();
        let steps =
            c.hmx.as_ref().map_or(
                c.steps.len() + c.pattern_steps.len() + c.subtyping_steps.len(),
                |section| section.steps.len() + section.entailments.len(),
            );
        let (system, calculus) = (c.system, c.calculus);
        Self {
            system,
            calculus,
            steps,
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
        let lines = |list: &[Marked<String>]| Value::from_iter(list.iter().map(|it| &*it.0));
        let marks = (self.declarations.iter().chain(&self.abstract_types).filter_map(Marked::json))
            .chain(self.assumptions.iter().filter_map(Marked::json));
        let mut fields = json!({
            "system": self.system,
            "calculus": self.calculus,
            "steps": self.steps,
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
        json!({ "name": self.name, "type": *self.scheme })
    }
}

impl Display for Typing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "val {name} : {}", self.scheme),
            None => write!(f, "- : {}", self.scheme),
        }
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
