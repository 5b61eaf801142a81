//! Type names. Signatures and functors' types are compared by structure, and others by name.

use tycert_checker::show::{Row, detail};
use tycert_schema::*;

use super::{Comparison, pairwise};
use crate::stack::deep;

impl Comparison<'_> {
    pub(super) fn name(&mut self, a: DeclarationId, b: DeclarationId) -> bool {
        if !is_module_type(self.given, a) {
            return self.namesakes(Row::Declaration(a), Row::Declaration(b));
        }
        if let Some(&known) = self.identified.modules.get(&(a, b)) {
            return known;
        }
        self.identified.modules.insert((a, b), true);
        let (given, source) = (self.given, self.source);
        let same = self.apart(|this| {
            match (&given.declarations[a].definition, &source.declarations[b].definition) {
                (Definition::Signature(a), Definition::Signature(b)) => {
                    this.scope(a.hides, b.hides)
                        && pairwise(&a.values, &b.values, |a, b| {
                            this.label(a.0, b.0) && this.polytype(a.1, b.1)
                        })
                        && pairwise(&a.exceptions, &b.exceptions, |a, b| {
                            this.label(a.0, b.0) && this.exception(a.1, b.1)
                        })
                }
                (Definition::Functor(a), Definition::Functor(b)) => {
                    this.scope(Some(a.binds), Some(b.binds))
                        && this.ty(a.parameter, b.parameter)
                        && this.ty(a.result, b.result)
                }
                _ => false,
            }
        });
        self.identified.modules.insert((a, b), same);
        same
    }

    pub(super) fn scope(&mut self, a: Option<ScopeId>, b: Option<ScopeId>) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none() && b.is_none() };
        if let Some(known) = self.identified.scopes.get(a) {
            return known == b;
        }
        let (s, t) = (&self.given.scopes[a], &self.source.scopes[b]);
        pairwise(&s.formals, &t.formals, |&a, &b| self.name(a, b))
            && deep(|| self.scope(s.parent, t.parent))
            && self.identified.scopes.identify(a, b)
    }

    pub(super) fn realisation(&mut self, a: RealisationId, b: RealisationId) -> bool {
        if let Some(&known) = self.identified.realisations.get(&(a, b)) {
            return known;
        }
        let (r, s) = (&self.given.realisations[a], &self.source.realisations[b]);
        let same =
            pairwise(&r.types, &s.types, |(a, f), (b, g)| self.name(*a, *b) && self.function(f, g));
        self.identified.realisations.insert((a, b), same);
        same
    }

    pub(super) fn function(&mut self, f: &TypeFunction, g: &TypeFunction) -> bool {
        pairwise(&f.under, &g.under, |&a, &b| self.scope(Some(a), Some(b)))
            && self.apart(|this| this.kinds(&f.kinds, &g.kinds) && this.ty(f.body, g.body))
    }
}

fn is_module_type(c: &Certificate, id: DeclarationId) -> bool {
    matches!(c.declarations[id].definition, Definition::Signature(_) | Definition::Functor(_))
}

/// The rows that a derivation makes up, and that say nothing until something mentions them:
/// module types, the names that those bind, and the names that a functor's application gives.
pub(super) fn scaffolding(c: &Certificate) -> impl Iterator<Item = Row> {
    let is_instance = |id| detail(c, id).is_some_and(|it| it.instance.is_some());
    let made = c
        .declarations
        .iter()
        .map(|it| it.0)
        .filter(move |&id| is_module_type(c, id) || is_instance(id));
    made.chain(c.scopes.rows().iter().flat_map(|it| it.formals.iter().copied()))
        .map(Row::Declaration)
}
