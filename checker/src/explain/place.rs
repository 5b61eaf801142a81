//! Where a rejection is: its step, rule, term and item, and the kinds in scope there.

use tycert_schema::*;

use crate::Place;
use crate::show::{self, Notation, Printer};

/// The columns that a term may take.
const ROOM: usize = 60;

const EQUATIONS: &str = "equation_steps";

/// `step 7 (App) for f x, in the definition of g`
pub(super) fn describe(c: &Certificate, place: Place) -> String {
    let own = match place {
        Place::Step(id) => c.steps.get(id).map_or(format!("step {}", id.0), |step| {
            let (rule, term) = (show::rule_name(c, step), show::term(c, step.term, ROOM));
            format!("step {} ({rule}) for `{term}`", id.0)
        }),
        Place::PatternStep(id) => {
            let rule = c.pattern_steps.get(id).map(|step| show::pattern_rule_name(&step.rule));
            format!("pattern step {} ({})", id.0, rule.unwrap_or("missing"))
        }
        Place::SubtypingStep(id) => {
            let rule = c.subtyping_steps.get(id).map(|step| show::subtyping_rule_name(&step.rule));
            format!("subtyping step {} ({})", id.0, rule.unwrap_or("missing"))
        }
        Place::Row(EQUATIONS, n) => {
            let step = c.equation_steps.rows().get(n);
            let rule = step.map(|step| show::equation_rule_name(&step.rule));
            format!("equation step {n} ({})", rule.unwrap_or("missing"))
        }
        Place::Item(n) => return item(c, n),
        Place::Row(table, n) => return row(c, table, n),
    };
    match Path::to(c, place).item {
        Some(n) => format!("{own}, in {}", item(c, n)),
        None => own,
    }
}

fn row(c: &Certificate, table: &str, n: usize) -> String {
    let declaration = match table {
        "declarations" => Some(DeclarationId::new(n as u32)),
        "details" => c.details.get(n).map(|detail| detail.declaration),
        "unit" => return "what the unit offers".into(),
        _ => None,
    };
    let place = format!("row {n} of the table \"{table}\"");
    match declaration.filter(|&id| c.declarations.get(id).is_some()) {
        Some(id) => format!("{place} ({})", Printer::new(c, Notation::Ocaml).type_name(id)),
        None => place,
    }
}

fn item(c: &Certificate, n: usize) -> String {
    match c.items.get(n).map(|item| &item.binder) {
        Some(Binder::Name(name)) => format!("item {n} ({})", show::name(name)),
        Some(Binder::Module(it)) => format!("item {n} (module {})", show::name(&it.binder.name)),
        _ => format!("item {n}"),
    }
}

/// Tells the printer the kind of each atom that is bound on the way to a place.
pub(super) fn bind_kinds(c: &Certificate, place: Place, printer: &mut Printer) {
    let Path { item, steps } = Path::to(c, place);
    let mut scope = Scope { certificate: c, printer };
    if let Some(item) = item.and_then(|n| c.items.get(n)) {
        scope.opened(item.claim.generalise.as_ref(), item.claim.scheme);
        if let (Binder::Pattern(pattern), []) = (&item.binder, &steps[..]) {
            scope.kinding(pattern.kinding.as_ref());
        }
    }
    for (n, &id) in steps.iter().enumerate().rev() {
        let Some(step) = c.steps.get(id) else { continue };
        let next = n.checked_sub(1).map(|above| steps[above]);
        let claims = match &step.rule {
            Rule::Let(rule) => std::slice::from_ref(&rule.claim),
            Rule::Match(rule) => std::slice::from_ref(&rule.claim),
            Rule::Rec(rule) => &rule.claims,
            Rule::Structure(claims) => claims,
            _ => &[],
        };
        for (claim, &premise) in claims.iter().zip(&step.premises) {
            if next.is_none_or(|next| next == premise) {
                scope.opened(claim.generalise.as_ref(), claim.scheme);
            }
        }
        match (&step.rule, next) {
            (Rule::Gen(fresh), _) => scope.opened(Some(fresh), step.ty),
            (Rule::KindGc(kinding), _) => scope.kinding(Some(kinding)),
            (Rule::Inst(rule), None) => scope.opened(rule.fresh.as_ref(), step.ty),
            (rule, None) => scope.kinding(cases(rule).and_then(|cases| cases.kinding.as_ref())),
            _ => {}
        }
    }
}

struct Scope<'s, 'c> {
    certificate: &'s Certificate,
    printer: &'s mut Printer<'c>,
}

impl Scope<'_, '_> {
    fn opened(&mut self, fresh: Option<&Fresh<TypeAtom>>, scheme: Polytype) {
        if let (Some(fresh), Polytype::Scheme { scheme }) = (fresh, scheme)
            && let Some(scheme) = self.certificate.schemes.get(scheme)
        {
            self.printer.bind(&fresh.atoms, &scheme.kinds);
        }
    }

    fn kinding(&mut self, kinding: Option<&Kinding>) {
        if let Some(Kinding { fresh, kinds }) = kinding {
            self.printer.bind(&fresh.atoms, kinds);
        }
    }
}

fn cases(rule: &Rule) -> Option<&Cases> {
    match rule {
        Rule::Match(rule) => Some(&rule.cases),
        Rule::Function(cases) | Rule::Try(cases) => Some(cases),
        _ => None,
    }
}

/// The way from a place down to its item, as far as the certificate has one.
#[derive(Default)]
struct Path {
    item: Option<usize>,
    /// The step at or under the place comes first.
    steps: Vec<StepId>,
}

impl Path {
    fn to(c: &Certificate, place: Place) -> Self {
        let step_with =
            |has: &dyn Fn(&Rule) -> bool| c.steps.iter().find(|(_, step)| has(&step.rule));
        let first = match place {
            Place::Step(id) => Some(id),
            Place::PatternStep(id) => {
                let root = root_of(&downwards(&c.pattern_steps, id, |step| &step.premises));
                let of_item =
                    |item: &Item| matches!(&item.binder, Binder::Pattern(p) if p.root == root);
                if let Some(n) = c.items.iter().position(of_item) {
                    return Self { item: Some(n), steps: Vec::new() };
                }
                let has = |cases: &Cases| cases.patterns.iter().any(|pattern| pattern.root == root);
                step_with(&|rule| cases(rule).is_some_and(has)).map(|(id, _)| id)
            }
            Place::SubtypingStep(id) => {
                let root = root_of(&downwards(&c.subtyping_steps, id, |step| &step.premises));
                step_with(&|rule| *rule == Rule::Coerce(root)).map(|(id, _)| id)
            }
            Place::Row(EQUATIONS, n) => {
                return Self::to(c, user_of(c, EquationStepId::new(n as u32)));
            }
            Place::Item(n) => return Self { item: Some(n), steps: Vec::new() },
            Place::Row(..) => None,
        };
        first.map_or_else(Self::default, |first| {
            let steps = downwards(&c.steps, first, |step| &step.premises);
            Self { item: c.items.iter().position(|item| item.root == root_of(&steps)), steps }
        })
    }
}

/// The step that cites the proof of which this is a part. If there is none, a place in no item.
fn user_of(c: &Certificate, id: EquationStepId) -> Place {
    let root = root_of(&downwards(&c.equation_steps, id, |step| &step.premises));
    let rewrites = |rule: &SubtypingRule| matches!(*rule, SubtypingRule::Rewrite(a, b) if a == root || b == root);
    let step = c.steps.iter().find(|(_, it)| it.rule == Rule::Cast(root));
    let pattern = c.pattern_steps.iter().find(|(_, it)| it.rule == PatternRule::Cast(root));
    let subtyping = c.subtyping_steps.iter().find(|(_, it)| rewrites(&it.rule));
    (step.map(|(id, _)| Place::Step(id)))
        .or(pattern.map(|(id, _)| Place::PatternStep(id)))
        .or(subtyping.map(|(id, _)| Place::SubtypingStep(id)))
        .unwrap_or(Place::Row("steps", 0))
}

/// A step, the first later one that has it as a premise, and so on.
fn downwards<I: Id, S>(steps: &Table<I, S>, first: I, premises: fn(&S) -> &[I]) -> Vec<I> {
    let mut path = vec![first];
    for (id, step) in steps.iter().skip(first.index().saturating_add(1)) {
        if premises(step).contains(&root_of(&path)) {
            path.push(id);
        }
    }
    path
}

fn root_of<I: Id>(path: &[I]) -> I {
    path.last().copied().unwrap_or_default()
}
