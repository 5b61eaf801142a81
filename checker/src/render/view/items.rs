//! The items to draw, and for each its heading, its initial context and its legend.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::context::Context;
use super::selection::{Selection, defined, no_such_definition, select};
use super::{Standing, View};
use crate::Place;
use crate::render::RenderError;
use crate::render::tree::{Mark, Node, NodeId, Proof, Style, Text};
use crate::show::names;

/// `name : scheme`, or `- : scheme`.
pub fn heading(name: Option<&str>, scheme: &Text) -> Text {
    let name = name.map_or(Text::of(Style::Symbol, "-"), |x| names::value(Style::Variable, x));
    name.with(Style::Relation, " : ").then(scheme)
}

/// A heading that ends in the name of a type says what that stands for, if that is not too long.
fn spell_out(Proof { heading, legend, .. }: &mut Proof) {
    const LONGEST: usize = 240;
    loop {
        let runs: Vec<_> = heading.runs().collect();
        let [.., (_, before), (Style::Defined, name)] = runs[..] else { return };
        // Elsewhere it might need brackets.
        let is_last = before.ends_with(" : ") || before.ends_with(" → ");
        let Some([ty]) =
            legend.iter().find(|it| is_last && it.name == name).map(|it| &it.entries[..])
        else {
            return;
        };
        if heading.width() + ty.width() > LONGEST || ty.runs().count() < 2 {
            return;
        }
        let start = runs[..runs.len() - 1]
            .iter()
            .fold(Text::default(), |text, &(style, run)| text.with(style, run));
        *heading = start.then(ty);
    }
}

impl<'c> View<'c> {
    /// Draws the definition of this name, or else all the items that matter.
    pub(super) fn items(&mut self, def: Option<&'c str>) -> Result<(), RenderError> {
        let items = &self.certificate.items;
        let attempt = matches!(self.standing, Standing::Attempt(..));
        let only = match def {
            Some(path) => {
                let selected = select(self.certificate, path);
                let Selection { item, step } = selected
                    .ok_or_else(|| no_such_definition(self.certificate, "definition", path))?;
                (self.wanted, self.depth) = (step, step.map_or(self.depth, |_| usize::MAX));
                Some(item)
            }
            None => items.len().checked_sub(1).filter(|_| attempt),
        };
        let mut walked = FxHashSet::default();
        for (n, item) in items.iter().enumerate() {
            if items.len() > 1 && !(attempt && n + 1 == items.len()) {
                self.name_weak_variables(item.claim.scheme, &mut walked);
            }
            if only.is_none_or(|only| only == n) && self.printer.spend(0) {
                self.with_names_apart(|view| view.item(n, item, def));
                self.tree.proofs.last_mut().into_iter().for_each(spell_out);
            }
        }
        if let (Some(Place::Step(step)), None) =
            (self.standing.faults().and_then(|it| it.stop), def)
            && !attempt
            && !self.drawn.contains(&("step", step.0))
        {
            self.with_names_apart(|view| {
                let context = view.start(step);
                let (root, _) = view.step(step, context);
                view.finish(Text::of(Style::Prose, "A step that no item reaches:"), root);
            });
        }
        Ok(())
    }

    fn item(&mut self, n: usize, item: &'c Item, def: Option<&str>) {
        let (context, first) = (self.start(item.root), self.tree.nodes.len());
        let scheme = self.claimed(&item.claim, item.root);
        self.is_in_doubt = self.mark(Place::Step(item.root)) == Mark::Unchecked;
        self.is_wanted = self.wanted.is_none();
        let root = match &item.binder {
            Binder::Pattern(left) if !self.is_for_class => {
                self.destructuring(n, item, left, context)
            }
            _ => {
                let is_in_module = matches!(item.binder, Binder::Module(_));
                let inner = self.generalised(&item.claim, Context { is_in_module, ..context });
                let (root, _) = self.step(item.root, inner);
                if self.mark(Place::Item(n)) == Mark::Failed {
                    let mut node = std::mem::take(&mut self.tree.nodes[root.0]);
                    self.judge(Place::Item(n), &mut node);
                    self.tree.nodes[root.0] = node;
                }
                root
            }
        };
        self.is_wanted = false;
        let is_last_try =
            matches!(self.standing, Standing::Attempt(..)) && n + 1 == self.certificate.items.len();
        let (heading, root) = match self.found.take() {
            found if self.is_for_class => {
                let all = defined(item).into_iter().map(|(name, _)| name);
                let all = if found.is_some() { Vec::from_iter(def) } else { all.collect() };
                let all: Vec<_> = all.iter().map(|x| names::value(Style::Variable, x)).collect();
                (Text::join(&all, ", "), found.map_or(root, |(_, local)| local))
            }
            Some((scheme, local)) => (self.title(def, &scheme.text, local), local),
            None if is_last_try
                || self.tree.nodes[first..].iter().any(|it| it.mark.is_doubtful()) =>
            {
                let name = if let [(name, _)] = defined(item)[..] { Some(name) } else { None };
                (self.unproved(name, &scheme.text), root)
            }
            None => (self.item_heading(item, &scheme.text), root),
        };
        self.finish(heading, root);
    }

    /// The heading of a definition within an item, which has a scheme only if it is proved.
    pub(super) fn title(&self, name: Option<&str>, scheme: &Text, root: NodeId) -> Text {
        let stands = self.standing.faults().is_none() || self.is_proved(root);
        if stands { heading(name, scheme) } else { self.unproved(name, scheme) }
    }

    /// Whether every step of a derivation stands.
    fn is_proved(&self, root: NodeId) -> bool {
        let mut pending = vec![root];
        while let Some(node) = pending.pop().map(|id| &self.tree.nodes[id.0]) {
            if node.mark.is_doubtful() {
                return false;
            }
            pending.extend(&node.premises);
        }
        true
    }

    /// What an item defines, with the schemes.
    fn item_heading(&mut self, item: &'c Item, scheme: &Text) -> Text {
        let mut whole = match &item.binder {
            Binder::Pattern(_) => {
                let all = self.listed(defined(item), |printer, (name, ty)| {
                    heading(Some(name), &printer.scheme(ty))
                });
                return all.unwrap_or_default();
            }
            Binder::Name(name) => heading(Some(name), scheme),
            Binder::Module(module) => {
                let named = Text::of(Style::Keyword, "module ")
                    .then(&heading(Some(&module.binder.name), scheme));
                let new = module.opening.and_then(|it| self.formals(", with new ", it.scope));
                named.then(&new.unwrap_or_default())
            }
            _ if item.claim.generalise.is_none() => return Text::default(),
            _ => heading(None, scheme),
        };
        let fresh = item.claim.generalise.as_ref().filter(|_| self.is_nameless());
        if let Some(atoms) = fresh.and_then(|fresh| self.quantifier("", fresh)) {
            whole = whole.with(Style::Prose, ", opened ").then(&atoms);
        }
        whole
    }

    /// `let pattern = e`, from the derivations for both sides.
    fn destructuring(
        &mut self,
        n: usize,
        item: &Item,
        left: &'c Destructuring,
        at: Context,
    ) -> NodeId {
        let locals = self.terms.locals(&left.names);
        let room = self.columns / 3;
        let conclusion = at
            .turnstile()
            .with(Style::Keyword, "let ")
            .then(&self.terms.pattern(left.pattern, locals.clone().into(), room))
            .with(Style::Symbol, " = ");
        let room = self.columns.saturating_sub(conclusion.width() + " Item".len()).max(room);
        let conclusion = conclusion.then(&self.terms.term(item.term, room));
        let mut node = Node::new("Item", conclusion, []);
        let scheme = self.claim(&mut node, &item.claim, Some(item.root), at);
        node.conditions.extend(self.substitution(&scheme, &left.arguments));
        let at = self.kinding(&mut node, "generalise ", left.kinding.as_ref(), at);
        node.premises.push(self.pattern(left.root, locals.into(), false, &mut at.above()));
        self.push(Place::Item(n), node)
    }

    /// Begins a proof: K₀ has the kinds of the free type variables, and Γ₀ the free term
    /// variables that the derivation uses.
    fn start(&mut self, root: StepId) -> Context {
        let Certificate { steps, terms, kinding, .. } = self.certificate;
        let (mut pending, mut seen, mut free) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            let drawn = self.drawn.contains(&("step", id.0));
            let Some(step) = steps.get(id).filter(|_| !drawn && seen.insert(id)) else { continue };
            if let Some(&Term::Free(atom)) = terms.get(step.term) {
                free.push(atom);
            }
            self.printer.spend(step.premises.len());
            pending.extend(&step.premises);
        }
        free.sort_unstable();
        free.dedup();

        (self.legend, self.schemes) = Default::default();
        self.terms.start(free.iter().copied());
        let context = self.with_kinds(Context::default(), kinding.iter().map(|&(atom, _)| atom));
        let mut entries = Vec::new();
        for atom in free {
            if let Some(scheme) = self.terms.scheme_of(atom) {
                let (name, scheme) =
                    (self.terms.free(atom, self.columns / 3), self.assumed(scheme));
                entries.push(self.entry(name, " : ", &scheme.text));
            }
        }
        self.legend.with_variables(context, entries)
    }

    pub(super) fn finish(&mut self, heading: Text, root: NodeId) {
        let types = self.printer.abbreviations();
        let words: usize = types.iter().map(|(_, ty)| 16 + ty.width()).sum();
        self.printer.spend(heading.width() + words);
        let legend = std::mem::take(&mut self.legend).finish(types);
        self.tree.proofs.push(Proof { heading, root, legend });
    }

    /// The free variables of a claim are shared by later items, so they keep one name.
    fn name_weak_variables(&mut self, claim: Polytype, walked: &mut FxHashSet<TypeId>) {
        let mut pending = match claim {
            Polytype::Type(ty) => vec![ty],
            Polytype::Scheme { scheme } => {
                Vec::from_iter(self.certificate.schemes.get(scheme).map(|s| s.body))
            }
        };
        while let Some(id) = pending.pop() {
            match self.certificate.types.get(id).filter(|_| walked.insert(id)) {
                Some(&Type::Free(atom)) => self.printer.weaken(atom),
                Some(ty) => pending.extend(ty.parts().iter().rev()),
                None => {}
            }
        }
    }
}
