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

/// A variable's name, and the derivation of what it stands for.
type Variable<'c> = (&'c str, Option<StepId>);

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

    /// The variables that a step binds for its last premise, each with its derivation if it has
    /// one of its own.
    fn bound(&self, step: &'c Step, term: &'c Term) -> Vec<Variable<'c>> {
        let first = step.premises.first().copied();
        match term {
            Term::Let { name, .. } => vec![(name, first)],
            Term::LetModule(it) => vec![(&it.binder.name, first)],
            Term::Functor(it) => vec![(&it.parameter.name, None)],
            Term::Match { cases, .. } => {
                let names = cases.last().into_iter().flat_map(|case| &case.names).enumerate();
                names
                    .map(|(k, name)| (&**name, first.and_then(|group| self.member(group, k, name))))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The derivation of what a structure exports under a label, given the variables around it.
    fn exported(
        &self,
        step: &Step,
        structure: &Structure,
        path: &str,
        around: &[Variable],
    ) -> Option<StepId> {
        let Certificate { labels, terms, .. } = self.certificate;
        let k = structure
            .values
            .iter()
            .position(|&(label, _)| labels.get(label).is_some_and(|it| &**it == path))?;
        match terms.get(structure.values[k].1)? {
            &Term::Bound(index) => around.iter().rev().nth(index as usize)?.1,
            Term::Component(..) => None,
            _ => step.premises.get(k).copied(),
        }
    }

    /// A definition within a term: the one that its structure exports; or else, of definitions
    /// that follow each other, the last of that name; or else the first.
    fn inside(&mut self, root: StepId, path: &str) -> Option<StepId> {
        let mut pending = vec![(root, path)];
        while let Some((start, path)) = pending.pop() {
            let (mut next, mut around, mut aside) = (Some(start), Vec::new(), Vec::new());
            while let Some((step, term)) =
                next.filter(|&id| self.seen.insert(id)).and_then(|id| self.proper(id))
            {
                if let Term::Structure(structure) = term
                    && let Some(found) = self.exported(step, structure, path, &around)
                {
                    return Some(found);
                }
                around.extend(self.bound(step, term));
                let Some((&last, others)) = step.premises.split_last() else { break };
                aside.extend(others.iter().map(|&premise| (premise, path)));
                next = Some(last);
            }
            let defined = || around.iter().filter_map(|&(name, bound)| Some((name, bound?)));
            if let Some((_, found)) = defined().rfind(|(name, _)| is_called(name, path)) {
                return Some(found);
            }
            let modules = defined().filter_map(|(name, bound)| Some((bound, within(path, name)?)));
            pending.extend(aside.into_iter().rev().chain(modules));
        }
        None
    }
}
