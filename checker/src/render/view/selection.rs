//! Finding the definition that a name or a path asks for: `f`, `M.f`, or `f.local`.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use crate::render::RenderError;
use crate::show;

/// The names that a message suggests.
const SUGGESTED: usize = 12;

/// An item, and the step within it that derives the definition, unless that is the whole item.
#[derive(Clone, Copy)]
pub struct Selection {
    pub item: usize,
    pub step: Option<StepId>,
}

/// The variables that an item defines, with their schemes.
pub fn defined(item: &Item) -> Vec<(&str, Polytype)> {
    match &item.binder {
        Binder::Name(name) => vec![(name, item.claim.scheme)],
        Binder::Pattern(left) => left.names.iter().map(|x| &**x).zip(left.types.clone()).collect(),
        Binder::Module(it) => {
            vec![(&it.binder.name, it.opening.map_or(item.claim.scheme, |o| o.ty.into()))]
        }
        _ => Vec::new(),
    }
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

/// The last top-level definition of this name; or else what the rest of the path names within a
/// top-level definition; or else the first definition of this name anywhere.
pub fn select(certificate: &Certificate, path: &str) -> Option<Selection> {
    let items = || certificate.items.iter().enumerate();
    let mut search = Search { certificate, seen: FxHashSet::default() };
    for (n, item) in items().rev() {
        for (k, (name, _)) in defined(item).into_iter().enumerate() {
            let is_group = matches!(item.binder, Binder::Pattern(_));
            let member = || search.member(item.root, k, name).filter(|_| is_group);
            if name == path {
                return Some(Selection { item: n, step: member() });
            }
            if let Some(rest) = within(path, name)
                && let Some(step) = search.inside(member().unwrap_or(item.root), rest)
            {
                return Some(Selection { item: n, step: Some(step) });
            }
        }
    }
    search.seen.clear();
    items().find_map(|(n, item)| {
        let is_in_a_module = |(name, _): &(&str, _)| is_called(name, path);
        match defined(item).iter().position(is_in_a_module) {
            Some(k) => Some(Selection { item: n, step: search.member(item.root, k, path) }),
            None => Some(Selection { item: n, step: Some(search.inside(item.root, path)?) }),
        }
    })
}

/// `f` for `M.f` within `M`.
fn within<'p>(path: &'p str, outer: &str) -> Option<&'p str> {
    path.strip_prefix(outer)?.strip_prefix('.')
}

/// Whether a binder's name is this one, perhaps after the path of its module.
fn is_called(binder: &str, name: &str) -> bool {
    binder.strip_suffix(name).is_some_and(|path| path.is_empty() || path.ends_with('.'))
}

/// A walk over steps that need not be a tree: it visits each once.
struct Search<'c> {
    certificate: &'c Certificate,
    seen: FxHashSet<StepId>,
}

impl<'c> Search<'c> {
    /// The step that takes this step's term apart, above any that only change its type.
    fn proper(&self, mut id: StepId) -> Option<(&'c Step, &'c Term)> {
        let Certificate { steps, terms, .. } = self.certificate;
        loop {
            let step = steps.get(id)?;
            match step.premises[..] {
                [only] if only < id && steps.get(only)?.term == step.term => id = only,
                _ => return Some((step, terms.get(step.term)?)),
            }
        }
    }

    /// The derivation of the k-th member of a recursive group, if it has this name.
    fn member(&self, group: StepId, k: usize, name: &str) -> Option<StepId> {
        let (step, Term::Rec(bindings)) = self.proper(group)? else { return None };
        let own = &bindings.get(k).filter(|_| bindings.len() > 1)?.name;
        step.premises.get(k).copied().filter(|_| is_called(name, own) || is_called(own, name))
    }

    /// What a step's term binds, each with its derivation.
    fn bound(&self, step: &'c Step, term: &'c Term) -> Vec<(&'c str, StepId)> {
        let first =
            |name: &'c str| step.premises.first().map(|&bound| (name, bound)).into_iter().collect();
        match term {
            Term::Let { name, .. } => first(name),
            Term::LetModule(it) => first(&it.binder.name),
            Term::Match { cases, .. } if cases.len() == 1 => {
                let names = cases[0].names.iter().enumerate();
                let member = |(k, name): (usize, &'c Name)| {
                    Some((&**name, self.member(*step.premises.first()?, k, name)?))
                };
                names.filter_map(member).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A definition within a term. Of a module's items, which follow each other, it is the last
    /// of that name, and otherwise the first.
    fn inside(&mut self, root: StepId, path: &str) -> Option<StepId> {
        let mut pending = vec![(root, path)];
        while let Some((start, path)) = pending.pop() {
            let (mut next, mut found, mut aside, mut modules) =
                (Some(start), None, Vec::new(), Vec::new());
            while let Some((step, term)) =
                next.filter(|&id| self.seen.insert(id)).and_then(|id| self.proper(id))
            {
                for (name, bound) in self.bound(step, term) {
                    found = Some(bound).filter(|_| is_called(name, path)).or(found);
                    modules.extend(within(path, name).map(|rest| (bound, rest)));
                }
                let Some((&last, others)) = step.premises.split_last() else { break };
                aside.extend(others.iter().map(|&premise| (premise, path)));
                next = Some(last);
            }
            if found.is_some() {
                return found;
            }
            pending.extend(aside.into_iter().rev().chain(modules));
        }
        None
    }
}
