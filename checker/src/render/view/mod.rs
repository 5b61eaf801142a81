//! The one view of a certificate: its derivations as a `Tree` of judgements in words.
//!
//! The view rebuilds each step's context on the way from the root, as the kernel does, but
//! it believes nothing: whatever is missing or out of place is shown as it is.

mod apart;
mod binders;
mod blanks;
mod context;
mod equations;
mod figures;
mod hmx;
mod items;
mod modules;
mod patterns;
mod selection;
mod shapes;
mod standing;
mod steps;
mod subtyping;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tycert_schema::*;

use super::tree::{Node, NodeId, Style, Text, Tree, subscripted};
use super::{Blanks, Format, RenderError, RenderOptions};
use crate::Place;
use crate::show::{Notation, Printer, Terms, names, system_name};
use apart::Apart;
use context::{Context, Legend};
pub use items::heading;
pub use selection::{defined, no_such_definition, select};
use standing::Nearest;
pub use standing::{Clash, Standing};

/// The work allowed for a picture, in about characters, and the more for each step.
/// Only tables that many steps or items share can ask for more.
const BUDGET: usize = 50_000_000;
const BUDGET_PER_STEP: usize = 1_000;

/// An outline cuts no term that the printer of terms can give whole.
const OUTLINE_COLUMNS: usize = 100_000;

/// A scheme in words, and the names that those give to its quantifiers.
#[derive(Default)]
struct Shown {
    text: Text,
    quantifiers: Vec<Text>,
    row: Option<SchemeId>,
}

struct View<'c> {
    certificate: &'c Certificate,
    standing: Standing<'c>,
    notation: Notation,
    columns: usize,
    is_compact: bool,
    /// Whether it is an exercise or its answer, which has no side conditions, and headings that
    /// only name.
    is_for_class: bool,
    blanks: Option<Blanks>,
    /// Whether the present step is a part of the definition that is asked for.
    is_wanted: bool,
    /// The level above which no step needs to be put into words.
    depth: usize,
    printer: Printer<'c>,
    terms: Terms<'c>,
    tree: Tree,
    /// The steps that have been drawn, by table and row.
    drawn: IndexSet<(&'static str, u32), FxBuildHasher>,
    /// The contexts of the present item.
    legend: Legend,
    /// The schemes of the local variables, innermost last.
    locals: Vec<Rc<Shown>>,
    schemes: FxHashMap<SchemeId, Rc<Shown>>,
    apart: Apart,
    /// The derivation of the local definition that is asked for, and its scheme and node once met.
    wanted: Option<StepId>,
    found: Option<(Rc<Shown>, NodeId)>,
    /// Whether the kernel has not passed the present step.
    is_in_doubt: bool,
    nearest: Option<Nearest>,
}

pub fn tree(
    certificate: &Certificate,
    standing: Standing,
    options: &RenderOptions,
) -> Result<Tree, RenderError> {
    let mut view = View::new(certificate, standing, options);
    match &certificate.hmx {
        Some(section) => view.hmx_items(section, options.def.as_deref())?,
        None => view.items(options.def.as_deref())?,
    }
    view.conclude(options.def.is_some());
    if view.is_for_class {
        view.tree.nodes.iter_mut().for_each(|node| node.conditions.clear());
    }
    within_budget(&view.printer).map(|()| view.tree)
}

/// A printer whose work for one type, and for all together, is bounded.
pub fn printer<'c>(
    certificate: &'c Certificate,
    standing: Standing<'c>,
    options: &RenderOptions,
) -> Printer<'c> {
    let Certificate { steps, pattern_steps, subtyping_steps, .. } = certificate;
    let steps = steps.len() + pattern_steps.len() + subtyping_steps.len();
    let steps = steps + certificate.hmx.as_ref().map_or(0, |section| section.steps.len());
    let notation = if options.nameless { Notation::Nameless } else { Notation::Paper };
    let printer = Printer::new(certificate, notation)
        .with_types(standing.faults().map_or(certificate.types.rows(), |faults| &faults.types))
        .within(BUDGET.saturating_add(steps.saturating_mul(BUDGET_PER_STEP)));
    match options.format {
        Format::Outline => printer,
        _ => printer.abbreviating(options.columns() * 2 / 5),
    }
}

pub fn within_budget(printer: &Printer) -> Result<(), RenderError> {
    if printer.spend(0) {
        return Ok(());
    }
    Err(RenderError::Limit(format!(
        "the picture would repeat more than {BUDGET} characters of shared types and names; \
         choose a part with --def or --depth"
    )))
}

impl<'c> View<'c> {
    fn new(certificate: &'c Certificate, standing: Standing<'c>, options: &RenderOptions) -> Self {
        let notation = if options.nameless { Notation::Nameless } else { Notation::Paper };
        let what = match standing {
            Standing::Attempt(..) => "Attempt",
            _ if options.blanks.is_some() => "Exercise",
            _ => "Derivation",
        };
        let is_outline = options.format == Format::Outline;
        let is_answer = is_outline
            && standing.faults().is_none()
            && !options.nameless
            && certificate.hmx.is_none();
        let note = Text::of(Style::Symbol, "#0")
            .with(Style::Prose, " is an index, ")
            .with(Style::Variable, "x₀")
            .with(Style::Prose, " and ")
            .with(Style::Symbol, "α₀")
            .with(Style::Prose, " are atoms, and ")
            .with(Style::Symbol, "L₃")
            .with(Style::Prose, " is the set of the atoms below 3.");
        let tree = Tree {
            failure: standing.failure(),
            note: options.nameless.then_some(note),
            source: certificate.source.as_ref().map(|source| source.text.clone()),
            figures: if certificate.hmx.is_some() { &[] } else { figures::FIGURES },
            ..Tree::new(format!("{what} in {}", system_name(certificate.system)))
        };
        Self {
            certificate,
            standing,
            notation,
            columns: if is_outline { OUTLINE_COLUMNS } else { options.columns() },
            is_compact: options.compact,
            is_for_class: is_answer || options.blanks.is_some(),
            blanks: options.blanks,
            is_wanted: false,
            depth: options
                .depth
                .filter(|_| tree.failure.is_none() && !options.compact)
                .unwrap_or(usize::MAX),
            printer: printer(certificate, standing, options),
            terms: Terms::new(certificate, notation),
            tree,
            drawn: IndexSet::default(),
            apart: Apart::default(),
            legend: Legend::default(),
            locals: Vec::new(),
            schemes: FxHashMap::default(),
            wanted: None,
            found: None,
            is_in_doubt: false,
            nearest: None,
        }
    }

    fn is_nameless(&self) -> bool {
        self.notation == Notation::Nameless
    }

    /// A row of steps, the first time that it is reached. Otherwise, a node that says so.
    fn reach<I: Id, S>(
        &mut self,
        table: &'static str,
        rows: &'c Table<I, S>,
        id: I,
    ) -> Result<&'c S, NodeId> {
        let words = match rows.get(id) {
            Some(_) if !self.printer.spend(0) => Text::default(),
            Some(step) if self.drawn.insert((table, id.number())) => return Ok(step),
            Some(_) => Text::of(Style::Prose, &format!("{table} {} again", id.number())),
            None => names::missing(table, id.number()),
        };
        Err(self.tree.push(Node::new("", words, [])))
    }

    /// Adds the node for a place in the certificate.
    fn push(&mut self, place: Place, mut node: Node) -> NodeId {
        self.judge(place, &mut node);
        let words =
            node.conclusion.width() + node.conditions.iter().map(Text::width).sum::<usize>();
        self.printer.spend(words + 8 * std::mem::take(&mut self.terms.scope.work));
        self.tree.push(node)
    }

    /// `K; Γ ⊢ subject : ty`, where the subject is given the room that is left.
    fn judgement(
        &mut self,
        context: Context,
        mut subject: impl FnMut(&mut Terms<'c>, usize) -> Text,
        relation: &str,
        ty: &Text,
    ) -> Text {
        let start = context.turnstile();
        let labels = if context.level == 0 { " :  Function" } else { " :  Function Function" };
        let spare = self.columns.saturating_sub(start.width() + ty.width() + labels.len()).max(16);
        let mut text = subject(&mut self.terms, spare);
        // A term that must be cut anyway leaves room for another judgement beside it.
        let share = (self.columns * 3 / 5).max(16);
        let is_cut = text.runs().any(|(style, run)| style == Style::Symbol && run.contains('…'));
        if is_cut && !self.is_compact && context.level > 0 && text.width() > share {
            text = subject(&mut self.terms, share);
        }
        // The printer of terms may overrun its room a little.
        let mut room = spare;
        while text.width() > spare && room > 16 {
            room = room.saturating_sub((text.width() - spare).max(room / 16));
            text = subject(&mut self.terms, room);
        }
        start.then(&text).with(Style::Relation, relation).then(ty)
    }

    /// A scheme. If it is generalised at known atoms, its quantifiers take their names.
    fn scheme(&mut self, scheme: Polytype, atoms: Option<&Fresh<TypeAtom>>) -> Rc<Shown> {
        let Polytype::Scheme { scheme: id } = scheme else {
            return Rc::new(Shown { text: self.printer.scheme(scheme), ..Shown::default() });
        };
        // In a rejected certificate the atoms may not be fresh, and their names would capture.
        let named = !self.is_nameless() && !matches!(self.standing, Standing::Rejected(..));
        let count = self.certificate.schemes.get(id).map(|scheme| scheme.kinds.len());
        let atoms = atoms.map(|fresh| &*fresh.atoms).filter(|a| named && Some(a.len()) == count);
        if let (None, Some(known)) = (atoms, self.schemes.get(&id)) {
            return known.clone();
        }
        let (text, quantifiers) = self.printer.scheme_at(scheme, atoms);
        let shown = Rc::new(Shown { text, quantifiers, row: Some(id) });
        self.schemes.insert(id, shown.clone());
        shown
    }

    /// `at int, bool`: the arguments for a scheme that the picture does not show.
    fn arguments(&mut self, arguments: &[TypeId]) -> Option<Text> {
        let types = self.listed(arguments, |printer, &ty| printer.ty(ty))?;
        Some(Text::of(Style::Prose, "at ").then(&types))
    }

    /// `generalise α, β`, or in the nameless notation `∀α₃, α₄ ∉ L₃`.
    fn quantifier(&mut self, word: &str, fresh: &Fresh<TypeAtom>) -> Option<Text> {
        let atoms = self.listed(&fresh.atoms, |printer, &atom| printer.atom(atom))?;
        let named = || Text::of(Style::Prose, word).then(&atoms);
        Some(if self.is_nameless() { cofinite(&atoms, fresh.avoid) } else { named() })
    }

    /// The items between commas, if there are any, and as far as the budget goes.
    fn listed<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut show: impl FnMut(&mut Printer<'c>, T) -> Text,
    ) -> Option<Text> {
        let affordable = |item| {
            let text = show(&mut self.printer, item);
            self.printer.spend(text.width()).then_some(text)
        };
        let texts: Vec<_> = items.into_iter().map_while(affordable).collect();
        (!texts.is_empty()).then(|| Text::join(&texts, ", "))
    }
}

/// `∀ā ∉ L`
fn cofinite(atoms: &Text, avoid: u32) -> Text {
    let avoided = format!(" ∉ {}", subscripted("L", avoid as usize));
    Text::of(Style::Symbol, "∀").then(atoms).with(Style::Symbol, &avoided)
}
