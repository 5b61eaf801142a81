//! The items to draw, and for each its heading, its initial context and its legend.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::context::Context;
use super::{Standing, View};
use crate::Place;
use crate::render::RenderError;
use crate::render::tree::{Mark, Node, NodeId, Proof, Style, Text};
use crate::show::{self, names};

/// The names that a message suggests.
const SUGGESTED: usize = 12;

/// The variables that an item defines, with their schemes.
pub fn defined(item: &Item) -> Vec<(&str, Polytype)> {
    match &item.binder {
        Binder::Name(name) => vec![(name, item.claim.scheme)],
        Binder::Pattern(left) => left.names.iter().map(|x| &**x).zip(left.types.clone()).collect(),
        _ => Vec::new(),
    }
}

/// `name : scheme`, or `- : scheme`.
pub fn heading(name: Option<&str>, scheme: &Text) -> Text {
    let name = name.map_or(Text::of(Style::Symbol, "-"), |x| names::value(Style::Variable, x));
    name.with(Style::Relation, " : ").then(scheme)
}

pub fn no_such_definition(certificate: &Certificate, sort: &str, name: &str) -> RenderError {
    let constrained =
        certificate.hmx.iter().flat_map(|it| &it.items).filter_map(|it| it.name.as_deref());
    let known = certificate.items.iter().flat_map(defined).map(|(name, _)| name);
    let mut known = known.chain(constrained).map(show::name);
    let mut listed: Vec<_> = known.by_ref().take(SUGGESTED).collect();
    listed.extend(known.next().map(|_| "...".to_owned()));
    let known = if listed.is_empty() { "no name".to_owned() } else { listed.join(", ") };
    let name = show::name(name);
    RenderError::NoSuchDefinition(format!(
        "no {sort} is named {name}; the top level defines {known}"
    ))
}

impl<'c> View<'c> {
    /// Draws the item or the local definition of this name, or else all that matter.
    pub(super) fn items(&mut self, def: Option<&'c str>) -> Result<(), RenderError> {
        let items = &self.certificate.items;
        let attempt = matches!(self.standing, Standing::Attempt(..));
        let only = match def {
            Some(name) => items.iter().rposition(|i| defined(i).iter().any(|&(x, _)| x == name)),
            None => items.len().checked_sub(1).filter(|_| attempt),
        };
        if only.is_none() && def.is_some() {
            (self.wanted, self.depth) = (def, usize::MAX);
        }
        let mut walked = FxHashSet::default();
        for (n, item) in items.iter().enumerate() {
            if items.len() > 1 && !(attempt && n + 1 == items.len()) {
                self.name_weak_variables(item.claim.scheme, &mut walked);
            }
            if only.is_none_or(|only| only == n) && self.printer.spend(0) {
                self.item(n, item);
            }
            if self.wanted.is_some() && !self.tree.proofs.is_empty() {
                return Ok(());
            }
        }
        if let Some(name) = self.wanted.filter(|_| self.printer.spend(0)) {
            return Err(no_such_definition(self.certificate, "definition", name));
        }
        if let (Some(Place::Step(step)), None) = (self.standing.place(), def)
            && !self.drawn.contains(&("step", step.0))
        {
            let context = self.start(step);
            let (root, _) = self.step(step, context);
            self.finish(Text::of(Style::Prose, "A step that no item reaches:"), root);
        }
        Ok(())
    }

    fn item(&mut self, n: usize, item: &'c Item) {
        let context = self.start(item.root);
        let scheme = self.claimed(&item.claim, item.root);
        let (heading, root) = match &item.binder {
            Binder::Pattern(left) => (Text::default(), self.destructuring(n, item, left, context)),
            binder => {
                let inner = self.generalised(&item.claim, context);
                let (root, _) = self.step(item.root, inner);
                let name = if let Binder::Name(name) = binder { Some(&**name) } else { None };
                let fresh = item.claim.generalise.as_ref().filter(|_| self.is_nameless());
                let mut heading = heading(name, &scheme.text);
                if let Some(atoms) = fresh.and_then(|fresh| self.quantifier("", fresh)) {
                    heading = heading.with(Style::Prose, ", opened ").then(&atoms);
                }
                let says_nothing = name.is_none() && item.claim.generalise.is_none();
                let blamed = self.standing.place() == Some(Place::Item(n));
                (if says_nothing && !blamed { Text::default() } else { heading }, root)
            }
        };
        if self.standing.place() == Some(Place::Item(n)) {
            self.tree.nodes[root.0].mark = Mark::Failed;
        }
        match self.found.take() {
            Some((heading, root)) => self.finish(heading, root),
            None if self.wanted.is_some() => self.tree.nodes.clear(),
            None => self.finish(heading, root),
        }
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
            .with(Style::Symbol, " = ")
            .then(&self.terms.term(item.term, room));
        let mut node = Node::new("Item", conclusion, []);
        let scheme = self.claim(&mut node, &item.claim, Some(item.root), at);
        node.conditions.extend(self.substitution(&scheme, &left.arguments));
        let at = self.kinding(&mut node, "generalise ", left.kinding.as_ref(), at);
        node.premises.push(self.pattern(left.root, locals.into(), false, at.above()));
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

        self.printer.forget_names();
        (self.legend, self.schemes) = Default::default();
        self.terms.start(free.iter().copied());
        let context = self.with_kinds(Context::default(), kinding.iter().map(|&(atom, _)| atom));
        let mut entries = Vec::new();
        for atom in free {
            if let Some(scheme) = self.terms.scheme_of(atom) {
                let (name, scheme) =
                    (self.terms.free(atom, self.columns / 3), self.scheme(scheme, None));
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
