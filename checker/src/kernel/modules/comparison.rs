//! The one comparison of this layer: a wanted and a found type, each under its valuation, are
//! the same tree.
//!
//! It walks both in step, and never chooses. A pair that comes up again is taken to be equal,
//! which is sound since it can come up only below a head that both sides had.

use tycert_schema::*;

use super::closures::{Arguments, Binder, Closure, Closures, Environment, Frame, Head, Meaning};
use super::closures::{Named, STORED, Valuation};
use super::names::{Names, Role, is_structural};
use crate::kernel::core::context::Context;
use crate::kernel::core::hash::Map;
use crate::kernel::core::rejection::{Result, Violation, count, ensure};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::schemes::Kind;
use crate::kernel::core::types::Ty;

/// What is wanted, and what is found.
pub type Both<T> = [T; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Task {
    Types(Both<Closure>),
    Definitions(Both<Named>),
    /// Two formals promise the same.
    Formals(Both<Named>),
    /// The formals of the scope, and of those around it, mean the same under both.
    Branch(ScopeId, Both<Valuation>),
}

/// Where a task comes from, for a rejection to say.
#[derive(Clone, Copy, Default)]
struct Site {
    component: Option<Label>,
    types: Both<Ty>,
}

pub struct Comparison<'a, 'c> {
    pub closures: Closures<'a, 'c>,
    agenda: Vec<(Task, Site)>,
    seen: Map<Task, ()>,
    site: Site,
    /// The last number given to a binder or an unknown.
    numbers: u32,
    /// Quantifiers correspond one to one, as they are met.
    partners: Map<(u32, u32), u32>,
}

impl<'a, 'c: 'a> Comparison<'a, 'c> {
    pub fn new(
        k: &'a mut Kernel<'c>,
        names: &'a Names<'a>,
        context: Context,
        sealing: Option<RealisationId>,
    ) -> Self {
        let (closures, site) = (Closures::new(k, names, context, sealing), Site::default());
        let (seen, partners) = Default::default();
        Self { closures, agenda: Vec::new(), seen, site, numbers: 0, partners }
    }

    pub fn require(&mut self, task: Task) -> Result {
        let trivial = match task {
            Task::Types([a, b]) => a == b,
            Task::Definitions([a, b]) | Task::Formals([a, b]) => a == b,
            Task::Branch(_, [a, b]) => a == b,
        };
        if !trivial && self.seen.insert(task, ()).is_none() {
            self.agenda.push((task, self.site));
            return self.closures.k.types.spend(2 * STORED);
        }
        self.closures.k.types.spend(1)
    }

    /// Does all that has been required. If that fails, it forgets it all.
    pub fn finish(&mut self) -> Result {
        while let Some((task, site)) = self.agenda.pop() {
            self.site = site;
            let outcome = match task {
                Task::Types(closures) => self.heads(closures),
                Task::Definitions(named) => self.definitions(named),
                Task::Formals(named) => {
                    self.families(named, true).and_then(|inside| self.definitions(inside))
                }
                Task::Branch(scope, both) => self.branch(scope, both),
            };
            if let Err(fault) = outcome {
                (self.agenda, self.seen) = Default::default();
                return Err(match self.site.component {
                    Some(_) if matches!(fault, Violation::Limit(..)) => fault,
                    Some(label) => Violation::InComponent(label, Box::new(fault)),
                    None => fault,
                });
            }
        }
        self.site = Site::default();
        Ok(())
    }

    pub fn types(
        &mut self,
        [a, b]: Both<Ty>,
        [left, right]: Both<impl Into<Environment>>,
    ) -> Result {
        self.require(Task::Types([self.closures.close(a, left), self.closures.close(b, right)]))
    }

    fn heads(&mut self, closures: Both<Closure>) -> Result {
        for (closure, shown) in closures.into_iter().zip(&mut self.site.types) {
            if let Closure::Written(ty, _) = closure {
                *shown = ty;
            }
        }
        let equal = match (self.closures.head(closures[0])?, self.closures.head(closures[1])?) {
            (Head::Unknown(m), Head::Unknown(n)) => m == n,
            (Head::Name(a, m, left), Head::Name(b, n, right)) => {
                m == n && self.names([a, b], m.is_some())? && self.arguments([left, right])?
            }
            (Head::Exact(a, left), Head::Exact(b, right)) if a.constraint == b.constraint => {
                self.closures.k.types.spend(a.constraint.required.len())?;
                for &label in &a.constraint.required {
                    self.types([a.required(label)?, b.required(label)?], [left, right])?;
                }
                true
            }
            (Head::Quantified(x, a, left), Head::Quantified(y, b, right)) => {
                let partners =
                    [(x, y.1), (y, x.1)].map(|(of, n)| *self.partners.entry(of).or_insert(n));
                x.0 + 1 == y.0 && partners == [y.1, x.1] && self.kinds([a, b], [left, right])?
            }
            (Head::Built(a, left), Head::Built(b, right)) => self.parts([a, b], [left, right])?,
            _ => false,
        };
        let [expected, found] = self.site.types.map(|ty| ty.0);
        ensure(equal, Violation::Mismatch { expected, found })
    }

    fn parts(&mut self, [a, b]: Both<Ty>, mut both: Both<Environment>) -> Result<bool> {
        let types = &mut self.closures.k.types;
        if let (&Type::Poly(_, a), &Type::Poly(_, b)) = (types.node(a), types.node(b)) {
            [both[0].universals, both[1].universals] = self.two_binders();
            return self.types([Ty(a), Ty(b)], both).map(|()| true);
        }
        let Some(parts) = types.zip(a, b)? else { return Ok(false) };
        parts.into_iter().try_for_each(|(a, b)| self.types([a, b], both)).map(|()| true)
    }

    fn kinds(&mut self, kinds: Both<Option<Kind>>, both: Both<Environment>) -> Result<bool> {
        let [Some(a), Some(b)] = kinds else { return Ok(kinds.iter().all(Option::is_none)) };
        self.closures.k.types.spend(a.size())?;
        let mut equal = a.constraint == b.constraint && a.relation.len() == b.relation.len();
        for (&(l, a), &(m, b)) in a.relation.iter().zip(&*b.relation) {
            equal &= l == m;
            self.types([a, b], both)?;
        }
        Ok(equal)
    }

    fn arguments(&mut self, lists: Both<Arguments>) -> Result<bool> {
        let [left, right] = lists.map(|list| self.closures.members(list).to_vec());
        left.iter().zip(&right).try_for_each(|(&a, &b)| self.require(Task::Types([a, b])))?;
        Ok(left.len() == right.len())
    }

    /// Two names that unfold no further are one name, or one unknown, at equal functions for the
    /// formals on which it depends. Signatures and functor types need only equal definitions.
    fn names(
        &mut self,
        named @ [(a, left), (b, right)]: Both<Named>,
        unknown: bool,
    ) -> Result<bool> {
        let (names, declarations) =
            (self.closures.names, &self.closures.k.certificate.declarations);
        if [a, b].iter().all(|&id| is_structural(&declarations[id].definition)) {
            self.require(Task::Definitions(named))?;
        } else if a != b && !unknown {
            return Ok(false);
        } else if let Role::Formal(..) = names[a].role {
            count("scopes of a family", names[a].between.len(), names[b].between.len())?;
            for (&s, &t) in names[a].between.iter().zip(&names[b].between) {
                self.functions([s, t], [left, right])?;
            }
        } else if let Some(home) = names[a].home {
            self.require(Task::Branch(home, [left, right]))?;
        }
        Ok(true)
    }

    fn branch(&mut self, scope: ScopeId, both: Both<Valuation>) -> Result {
        self.functions([scope, scope], both)?;
        let outer = self.closures.names.scopes.parent(scope);
        outer.map_or(Ok(()), |outer| self.require(Task::Branch(outer, both)))
    }

    /// The formals of two scopes mean equal functions: they agree at unknown arguments.
    fn functions(&mut self, scopes: Both<ScopeId>, [left, right]: Both<Valuation>) -> Result {
        for [a, b] in self.formals(scopes)? {
            let (inside, arguments) =
                (self.families([(a, left), (b, right)], false)?, self.unknowns(a)?);
            self.require(Task::Types(inside.map(|named| Closure::Applied(named, arguments))))?;
        }
        Ok(())
    }

    /// An unknown type for each parameter of a name.
    pub fn unknowns(&mut self, id: DeclarationId) -> Result<Arguments> {
        let parameters = &self.closures.k.certificate.declarations[id].parameters;
        let unknowns = parameters.iter().map(|_| Closure::Unknown(self.number())).collect();
        self.closures.list(unknowns)
    }

    /// Two formals, at the same unknowns for the formals that they take if they are families.
    fn families(
        &mut self,
        [(a, left), (b, right)]: Both<Named>,
        alike: bool,
    ) -> Result<Both<Named>> {
        let scopes = [a, b].map(|id| &self.closures.names[id].between[..]);
        let [left, right] = self.enter(scopes, [left, right], alike)?;
        Ok([(a, left), (b, right)])
    }

    /// Binds the formals of two chains of scopes to the same unknowns. If they must be `alike`,
    /// they must also promise the same.
    pub fn enter(
        &mut self,
        [left, right]: Both<&[ScopeId]>,
        mut both: Both<Valuation>,
        alike: bool,
    ) -> Result<Both<Valuation>> {
        count("scopes", left.len(), right.len())?;
        for (&s, &t) in left.iter().zip(right) {
            let formals = self.formals([s, t])?;
            let unknowns = Vec::from_iter(formals.iter().map(|_| Meaning::Unknown(self.number())));
            both[0] = self.closures.push(both[0], Frame::Bound(s, unknowns.clone()))?;
            both[1] = self.closures.push(both[1], Frame::Bound(t, unknowns))?;
            for [a, b] in formals.into_iter().filter(|_| alike) {
                self.require(Task::Formals([(a, both[0]), (b, both[1])]))?;
            }
        }
        Ok(both)
    }

    fn formals(&self, scopes: Both<ScopeId>) -> Result<Vec<Both<DeclarationId>>> {
        let [left, right] = scopes.map(|scope| self.closures.names.scopes.formals(scope));
        count("formals", left.len(), right.len())?;
        Ok(left.iter().zip(right).map(|(&a, &b)| [a, b]).collect())
    }

    /// Says that what is required next belongs to this component.
    pub fn within(&mut self, label: Label) {
        self.site.component = Some(label);
    }

    fn number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    /// Consecutive numbers, the first of them even, for binders whose variables correspond.
    fn two_binders(&mut self) -> Both<u32> {
        self.numbers |= 1;
        [self.number(), self.number()]
    }

    pub fn quantifiers(
        &mut self,
        [a, b]: Both<&'a [Option<KindId>]>,
        [left, right]: Both<Valuation>,
    ) -> Result<Both<Environment>> {
        let [m, n] = self.two_binders().map(Binder::Quantifiers);
        Ok([self.closures.bind(m, a, left)?, self.closures.bind(n, b, right)?])
    }
}
