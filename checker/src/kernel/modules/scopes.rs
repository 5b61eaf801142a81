//! The tree of scopes. None is the root.
//!
//! Scopes are numbered in preorder, so those within one are a [`Region`] of numbers, and the
//! core can tell where a type may stand as it tells which atoms are fresh for it.

use tycert_schema::{Certificate, DeclarationId, Id, Scope, ScopeId};

use crate::kernel::core::rejection::{Place, Result, Violation, ensure, row};
use crate::kernel::core::tables::each;
use crate::kernel::core::types::Region;

#[derive(Clone, Default)]
pub struct Scopes<'c> {
    rows: &'c [Scope],
    pub regions: Vec<Region>,
}

impl<'c> Scopes<'c> {
    pub fn read(c: &'c Certificate, place: &mut Place) -> Result<Self> {
        let (rows, numbered) = (c.scopes.rows(), Vec::from_iter(c.scopes.iter()));
        each(place, "scopes", &numbered, |(id, scope)| {
            scope.parent.map(|parent| row("scopes", &rows[..id.index()], parent)).transpose()
        })?;
        // These lists have the root first.
        let slot = |scope: Option<ScopeId>| scope.map_or(0, |id| id.index() + 1);
        let (mut sizes, mut next) = (vec![1; rows.len() + 1], vec![1]);
        for (n, scope) in rows.iter().enumerate().rev() {
            sizes[slot(scope.parent)] += sizes[n + 1];
        }
        let regions = rows.iter().zip(&sizes[1..]).map(|(scope, size)| {
            let first = next[slot(scope.parent)];
            next[slot(scope.parent)] += size;
            next.push(first + 1);
            Region { first, last: first + size - 1 }
        });
        Ok(Self { rows, regions: regions.collect() })
    }

    /// The scope, if there is such a row.
    pub fn exists(&self, scope: ScopeId) -> Result<Option<ScopeId>> {
        row("scopes", self.rows, scope).map(|_| Some(scope))
    }

    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.rows[scope.index()].parent
    }

    pub fn formals(&self, scope: ScopeId) -> &'c [DeclarationId] {
        &self.rows[scope.index()].formals
    }

    pub fn region(&self, scope: Option<ScopeId>) -> Region {
        scope.map_or(Region::default(), |id| self.regions[id.index()])
    }

    pub fn number(&self, scope: Option<ScopeId>) -> u32 {
        self.region(scope).first
    }

    /// What has this region may be mentioned in the scope.
    pub fn sees(&self, scope: Option<ScopeId>, region: Region) -> Result {
        ensure(region.has(self.number(scope)), Violation::OutOfScope)
    }

    /// The scope exists, and its parent has this number.
    pub fn child(&self, parent: u32, scope: ScopeId) -> Result {
        self.exists(scope)?;
        ensure(self.number(self.parent(scope)) == parent, Violation::OutOfScope)
    }

    /// The scopes below `outer` down to `inner`, outermost first.
    pub fn between(&self, outer: Option<ScopeId>, inner: Option<ScopeId>) -> Result<Vec<ScopeId>> {
        self.sees(inner, self.region(outer))?;
        let upwards = std::iter::successors(inner, |&scope| self.parent(scope));
        let mut scopes = Vec::from_iter(upwards.take_while(|&scope| Some(scope) != outer));
        scopes.reverse();
        Ok(scopes)
    }
}
