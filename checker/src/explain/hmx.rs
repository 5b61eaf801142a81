//! Where a rejection is, with the judgements that the kernel was comparing there.

use tycert_schema::hmx::Section;
use tycert_schema::{Certificate, EntailmentId, Id, StepId};

use crate::show::hmx::{law_name, rule_name};
use crate::show::{self, Printer};
use crate::{Place, Rejection, Violation};

/// The columns that a term may take.
const ROOM: usize = 60;

/// The premises that are listed.
const PREMISES: usize = 4;

/// `step 7 (Sub) for f x, in item 1 (g)`, if the place is a step, an entailment or an item.
pub(super) fn place(c: &Certificate, place: Place) -> Option<String> {
    let section = c.hmx.as_ref()?;
    let item = |n: usize| match section.items.get(n).and_then(|item| item.name.as_deref()) {
        Some(name) => format!("item {n} ({})", show::name(name)),
        None => format!("item {n}"),
    };
    match place {
        Place::Row("hmx", _) => Some("the header".into()),
        Place::Row("hmx.items", n) => Some(item(n)),
        Place::Row("hmx.entailments", n) => {
            Some(format!("entailment {n} ({})", law_name(&section.entailments.rows().get(n)?.rule)))
        }
        Place::Row("hmx.steps", n) => {
            let step = section.steps.rows().get(n)?;
            let (rule, term) = (rule_name(c, step), show::term(c, step.term, ROOM));
            let within = item_of(section, StepId::new(n as u32)).map(item);
            let within = within.map(|item| format!(", in {item}")).unwrap_or_default();
            Some(format!("step {n} ({rule}) for `{term}`{within}"))
        }
        _ => None,
    }
}

/// The item whose derivation has a step.
fn item_of(section: &Section, step: StepId) -> Option<usize> {
    let later = section.steps.iter().skip(step.index());
    let root = later.fold(step, |at, (id, next)| if next.premises.contains(&at) { id } else { at });
    section.items.iter().position(|item| item.roots.contains(&root))
}

/// A line for the judgement at the place, and for each that it relies on.
pub(super) fn judgements(c: &Certificate, rejection: &Rejection, printer: &mut Printer) -> String {
    let Some(section) = &c.hmx else { return String::new() };
    let mut lines = Lines { certificate: c, section, printer, text: String::new() };
    match rejection.place {
        _ if matches!(rejection.violation, Violation::Limit(..) | Violation::Unused) => {}
        Place::Row("hmx.steps", n) => {
            let premises = section.steps.rows().get(n).map_or(&[][..], |step| &step.premises);
            lines.steps("concludes", &[StepId::new(n as u32)]);
            lines.steps("from step", premises);
        }
        Place::Row("hmx.items", n) => {
            lines.steps("root step", section.items.get(n).map_or(&[], |item| &item.roots));
        }
        Place::Row("hmx.entailments", n) => lines.entailment(EntailmentId::new(n as u32)),
        _ => {}
    }
    if let Violation::WrongEntailment(id) = rejection.violation {
        lines.entailment(id);
    }
    lines.text
}

struct Lines<'l, 'c> {
    certificate: &'l Certificate,
    section: &'l Section,
    printer: &'l mut Printer<'c>,
    text: String,
}

impl Lines<'_, '_> {
    fn steps(&mut self, role: &str, steps: &[StepId]) {
        for &id in steps.iter().take(PREMISES) {
            let Some(step) = self.section.steps.get(id) else { continue };
            let constraint = self.printer.constraint(step.constraint);
            let term = show::term(self.certificate, step.term, ROOM);
            let scheme = self.printer.constrained(step.scheme, None);
            let bound = if step.scheme.variables > 0 { " (a scheme)" } else { "" };
            let number = if role.ends_with("step") { format!(" {}", id.0) } else { String::new() };
            self.text += &format!("\n{role}{number}: {constraint} |- {term} : {scheme}{bound}");
        }
    }

    fn entailment(&mut self, id: EntailmentId) {
        if let Some(entailment) = self.section.entailments.get(id) {
            let given = self.printer.constraint(entailment.given);
            let goal = self.printer.goal(entailment.goal);
            self.text += &format!("\nentailment {}: {given} ||- {goal}", id.0);
        }
    }
}
