//! Local types, and the equations that a GADT pattern brings into force for its case.
//!
//! A locally abstract or existential type is a declaration while it is in scope. Afterwards it is
//! a variable, which is all that the kernel knows of it.
//!
//! While an equation is in force, types that unify need not be the same, so no node is linked but
//! a variable. A derivation thus stays right as it is, but for a cast wherever a term meets the
//! type that is expected of it.

use rustc_hash::FxHashMap;

use super::declarations::DeclId;
use super::{Clash, Head, Kind, Presence, Rank, Shape, Ty, Types};

/// `decl = meaning`, for a type with no argument.
#[derive(Clone, Copy)]
pub(crate) struct Equation {
    pub decl: DeclId,
    pub meaning: Ty,
    /// When its case began.
    pub scope: Rank,
}

#[derive(Default)]
pub(super) struct Equations {
    /// Oldest first.
    in_force: Vec<Equation>,
    by_type: FxHashMap<DeclId, Equation>,
    /// How often unification has needed one.
    uses: usize,
    /// The pairs that are unified under them, and whether that needed one.
    unified: FxHashMap<(Ty, Ty), bool>,
    /// The variable that each local type is to become.
    local: FxHashMap<DeclId, Ty>,
}

impl Types {
    /// Makes a declaration a local type, which is to become this variable.
    pub fn declare_local(&mut self, decl: DeclId, variable: Ty) {
        self.equations.local.insert(decl, variable);
    }

    pub fn birth_of(&self, decl: DeclId) -> Rank {
        self.birth(Head::Declared(decl))
    }

    pub fn is_local(&self, decl: DeclId) -> bool {
        self.equations.local.contains_key(&decl)
    }

    /// Ends the scope of some local types, which were declared when the graph had `first` nodes.
    pub fn release(&mut self, first: usize, is_ended: impl Fn(DeclId) -> bool) {
        self.work += self.nodes.len() - first;
        for index in first..self.nodes.len() {
            if let Shape::Compound(Head::Declared(decl), _) = self.nodes[index].shape
                && is_ended(decl)
                && let Some(&variable) = self.equations.local.get(&decl)
            {
                self.nodes[index].shape = Shape::Link(variable);
            }
        }
    }

    pub(super) fn release_all(&mut self) {
        if let Some(&oldest) = self.equations.local.keys().min() {
            self.release(self.nodes.copied(), |decl| decl >= oldest);
        }
    }

    #[inline]
    pub fn has_equations(&self) -> bool {
        !self.equations.in_force.is_empty()
    }

    /// How many equations are in force.
    pub fn equation_count(&self) -> usize {
        self.equations.in_force.len()
    }

    /// A number that grows whenever unification needs an equation.
    pub fn equation_uses(&self) -> usize {
        self.equations.uses
    }

    pub fn assume(&mut self, equation: Equation) {
        self.equations.in_force.push(equation);
        self.equations.by_type.insert(equation.decl, equation);
    }

    /// Ends all but the first `count` equations, and returns them.
    #[inline]
    pub fn retract(&mut self, count: usize) -> Vec<Equation> {
        if count == self.equation_count() {
            return Vec::new();
        }
        let ended: Vec<_> = self.equations.in_force.drain(count..).collect();
        ended.iter().for_each(|equation| _ = self.equations.by_type.remove(&equation.decl));
        self.equations.unified = FxHashMap::default();
        ended
    }

    /// The equation that is in force for a type, if any.
    pub fn equation(&self, ty: Ty) -> Option<Equation> {
        self.equations.by_type.get(&self.as_declared(ty)?).copied()
    }

    /// Whether an equation in force is about some part of a type.
    pub fn has_equation_for(&self, ty: Ty) -> bool {
        self.parts_where(ty, true, |_, _| true).into_iter().any(|it| self.equation(it).is_some())
    }

    /// What a type is under the equations in force.
    #[inline]
    pub fn unfold(&self, mut ty: Ty) -> Ty {
        while let Some(equation) = self.has_equations().then(|| self.equation(ty)).flatten() {
            ty = equation.meaning;
        }
        ty
    }

    /// Unifies two representatives under the equations, unless those make no difference to them.
    pub(super) fn unify_locally(&mut self, a: Ty, b: Ty) -> Option<Result<(), Clash>> {
        let (head_a, head_b) = (self.expand(a), self.expand(b));
        Some(match (self.shape(head_a), self.shape(head_b)) {
            (Shape::Compound(Head::Poly(_), _), _) | (_, Shape::Compound(Head::Poly(_), _)) => {
                return None;
            }
            (Shape::Var(_), _) if !self.is_nothing(head_b) => self.bind_followed(head_a, b),
            (_, Shape::Var(_)) if !self.is_nothing(head_a) => self.bind_followed(head_b, a),
            (Shape::Kinded(x), Shape::Kinded(y)) if self[x].sort == self[y].sort => {
                return self.unify_rows((head_a, self[x].clone()), (head_b, self[y].clone()));
            }
            (Shape::Compound(f, xs), Shape::Compound(g, ys)) if f == g && xs.len == ys.len => {
                self.share_knowledge(head_a, head_b);
                let pairs = Vec::from_iter(self[xs].iter().copied().zip(self[ys].iter().copied()));
                (self.join(head_a, head_b, Rank::default()))
                    .and_then(|()| self.unify_parts((head_a, head_b), &pairs).map(drop))
            }
            _ => {
                let (x, y, scope) = self.meet(a, b)?;
                self.equations.uses += 1;
                self.join(head_a, head_b, scope).and_then(|()| self.unify(x, y))
            }
        })
    }

    /// Two types once as few equations as will do are applied, and the scope of the latest.
    fn meet(&self, mut a: Ty, mut b: Ty) -> Option<(Ty, Ty, Rank)> {
        let mut latest = None;
        while self.as_declared(a) != self.as_declared(b) {
            let (side, equation) = match (self.equation(a), self.equation(b)) {
                (Some(x), Some(y)) if x.scope > y.scope => (&mut b, y),
                (Some(x), _) => (&mut a, x),
                (None, Some(y)) => (&mut b, y),
                (None, None) => break,
            };
            (*side, latest) = (equation.meaning, latest.max(Some(equation.scope)));
        }
        latest.map(|scope| (a, b, scope))
    }

    /// Unifies the parts of two types, once. Says whether that needs an equation.
    fn unify_parts(&mut self, whole: (Ty, Ty), parts: &[(Ty, Ty)]) -> Result<bool, Clash> {
        if parts.is_empty() {
            return Ok(false);
        }
        if let Some(&needed) = self.equations.unified.get(&whole) {
            self.equations.uses += usize::from(needed);
            return Ok(needed);
        }
        self.equations.unified.insert(whole, false);
        let before = self.equations.uses;
        let outcome = parts.iter().try_for_each(|&(a, b)| self.unify(a, b));
        let needed = self.equations.uses != before;
        match outcome {
            Ok(()) => self.equations.unified.insert(whole, needed),
            Err(_) => self.equations.unified.remove(&whole),
        };
        outcome.map(|()| needed)
    }

    /// Variants or objects whose labels agree only by an equation stay two variables, each with its
    /// own types. A cast can then relate them, if they are exact.
    fn unify_rows(&mut self, a: (Ty, Kind), b: (Ty, Kind)) -> Option<Result<(), Clash>> {
        let mut pairs = Vec::new();
        for x in &a.1.entries {
            let shared = b.1.entries[b.1.range(x.label)].iter();
            let coherent = shared.filter(|y| x.presence.max(y.presence) >= Presence::Matched);
            pairs.extend(coherent.map(|y| (x.ty, y.ty)));
        }
        let is_known = self.equations.unified.contains_key(&(a.0, b.0));
        match self.unify_parts((a.0, b.0), &pairs) {
            Ok(false) if is_known => return Some(Ok(())),
            Ok(false) => return None,
            Ok(true) => {}
            Err(clash) => return Some(Err(clash)),
        }
        Some(match (a.1.is_exact(), b.1.is_exact()) {
            (true, true) if a.1.has_bounds_of(&b.1) => Ok(()),
            (true, true) => Err(Clash::Mismatch(a.0, b.0)),
            (true, false) => self.complete(b, a.1),
            (false, true) => self.complete(a, b.1),
            (false, false) => Err(Clash::OpenRows),
        })
    }

    /// Gives a variable the bounds of an exact kind, and the types that it lacks.
    fn complete(&mut self, (ty, own): (Ty, Kind), mut exact: Kind) -> Result<(), Clash> {
        for entry in &mut exact.entries {
            entry.ty = own.get(entry.label).map_or(entry.ty, |own| own.ty);
        }
        let exact = self.kinded(Kind { alias: None, name: None, ..exact });
        self.unify_kinds(ty, exact, ty)
    }
}
