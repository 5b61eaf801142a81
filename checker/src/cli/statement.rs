//! What an accepted certificate says: its declarations, what it assumes, and what it proves.

use std::fmt::{self, Display};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tycert_schema::*;

use crate::Verdict;
use crate::show::{self, Notation, Printer, names};

/// A verdict in words. The names in it are safe to print.
pub(super) struct Statement {
    system: System,
    calculus: Calculus,
    steps: usize,
    declarations: Vec<String>,
    /// With their variance, which nothing justifies.
    abstract_types: Vec<String>,
    assumptions: Vec<Typing>,
    claims: Vec<Typing>,
    /// The order, the constraint and its solution, in the calculus `hmx`.
    hmx: show::HmxStatement,
}

/// `name : scheme`. An expression has no name.
struct Typing {
    name: Option<String>,
    scheme: Rc<str>,
}

impl Statement {
    pub fn of(verdict: &Verdict) -> Self {
        let c = verdict.certificate();
        let mut printer = Printer::new(c, Notation::Ocaml);
        let mut hmx = show::HmxStatement::with(c, &mut printer);
        let (mut declarations, mut abstract_types) = (Vec::new(), Vec::new());
        // `ref` is part of the calculus `hmx`, and no assumption.
        let built_in = usize::from(c.hmx.is_some());
        for (id, Declaration { definition, .. }) in c.declarations.iter().skip(built_in) {
            let is_abstract = matches!(definition, Definition::Abstract(_));
            let list = if is_abstract { &mut abstract_types } else { &mut declarations };
            list.push(printer.declaration(id).to_string());
        }
        declarations.extend(c.exceptions.iter().map(|(id, _)| printer.exception(id).to_string()));

        let mut printed = FxHashMap::<Polytype, Rc<str>>::default();
        let mut typing = |name: Option<String>, scheme: Polytype| {
            let scheme =
                printed.entry(scheme).or_insert_with(|| printer.claim(scheme).as_str().into());
            Typing { name, scheme: scheme.clone() }
        };
        let assumed = |x: &Assumption| typing(Some(names::assumption(x).to_string()), x.scheme);
        let assumptions = c.assumptions.rows().iter().map(assumed).collect();
        let mut claims = Vec::with_capacity(c.items.len());
        for Item { binder, claim, .. } in &c.items {
            match binder {
                Binder::Name(name) => claims.push(typing(Some(show::name(name)), claim.scheme)),
                Binder::Pattern(pattern) if !pattern.names.is_empty() => {
                    let variables = pattern.names.iter().zip(&pattern.types);
                    claims.extend(variables.map(|(name, &ty)| typing(Some(show::name(name)), ty)));
                }
                _ => claims.push(typing(None, claim.scheme)),
            }
        }
        claims.extend(hmx.claims.drain(..).map(|(name, ty)| Typing { name, scheme: ty.into() }));
        let steps =
            c.hmx.as_ref().map_or(
                c.steps.len() + c.pattern_steps.len() + c.subtyping_steps.len(),
                |section| section.steps.len() + section.entailments.len(),
            );
        let (system, calculus) = (c.system, c.calculus);
        Self { system, calculus, steps, declarations, abstract_types, assumptions, claims, hmx }
    }

    /// The fields that `check --json` has for a valid certificate.
    pub fn json(&self) -> Value {
        let typings = |list: &[Typing]| -> Value {
            list.iter()
                .map(|Typing { name, scheme }| json!({ "name": name, "type": **scheme }))
                .collect()
        };
        let mut fields = json!({
            "system": self.system,
            "calculus": self.calculus,
            "steps": self.steps,
            "declarations": self.declarations,
            "abstract_types": self.abstract_types,
            "assumptions": typings(&self.assumptions),
            "claims": typings(&self.claims),
        });
        if self.calculus == Calculus::Hmx {
            fields["order"] = json!(self.hmx.order);
            fields["constraint"] = json!(self.hmx.constraint);
            fields["solution"] = json!(self.hmx.solution);
        }
        fields
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (system, calculus) = (show::system_name(self.system), json!(self.calculus));
        let (steps, plural) = (self.steps, if self.steps == 1 { "" } else { "s" });
        writeln!(
            f,
            "{steps} step{plural} in {system}, calculus {}",
            calculus.as_str().unwrap_or("?")
        )?;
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
        Ok(())
    }
}

fn indented(f: &mut fmt::Formatter, lines: &[impl Display]) -> fmt::Result {
    lines.iter().try_for_each(|line| writeln!(f, "  {line}"))
}

impl Display for Typing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "val {name} : {}", self.scheme),
            None => write!(f, "- : {}", self.scheme),
        }
    }
}
