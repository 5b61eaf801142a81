//! The types of polymorphic methods, and variables that must stay as general as they are written.
//!
//! The variables of a [`Head::Poly`] are numbered by first occurrence, so that equal types have
//! equal bodies. They never occur in a kind.

use rustc_hash::FxHashSet;

use super::declarations::DeclId;
use super::{Clash, Head, Level, Rank, Shape, Ty, Types, Tys};
use crate::stack::deep;
use crate::syntax::Symbol;

impl Types {
    /// `'a 'b. body`, for these variables and names. Nothing if one of them occurs in a kind.
    pub fn poly(&mut self, variables: &[(Symbol, Ty)], body: Ty) -> Option<Ty> {
        let mut numbered = Vec::new();
        let mut in_kinds = Vec::new();
        self.walk += 1;
        self.first_occurrences(body, &mut numbered, &mut in_kinds);
        let name_of = |ty: Ty| variables.iter().find(|(_, v)| *v == ty).map(|&(name, _)| name);
        let kinds = self.make(Head::Tuple, &in_kinds);
        let refined = variables.iter().any(|&(_, v)| self.resolve(v) != v);
        if refined || self.reachable(kinds).into_iter().any(|ty| name_of(ty).is_some()) {
            return None;
        }
        // Those that only an abbreviation's dropped argument has come last.
        if self.hidden_arguments {
            if self.all_nodes(&in_kinds).into_iter().any(|ty| name_of(ty).is_some()) {
                return None;
            }
            let dropped = self.written_variables(&[body]).into_iter();
            numbered.extend(Vec::from_iter(dropped.filter(|ty| !numbered.contains(ty))));
        }
        let numbered: Vec<_> = numbered.iter().filter_map(|&ty| Some((name_of(ty)?, ty))).collect();
        if numbered.is_empty() {
            return Some(body);
        }
        for (n, &(name, variable)) in (0..).zip(&numbered) {
            let node = &mut self.nodes[variable.index()];
            (node.shape, node.rank) = (Shape::Universal(n, name), Rank::default());
        }
        Some(self.make(Head::Poly(numbered.len() as u32), &[body]))
    }

    /// The plain and the kinded variables of a type from left to right, outside kinds.
    fn first_occurrences(&mut self, ty: Ty, plain: &mut Vec<Ty>, kinded: &mut Vec<Ty>) {
        let ty = self.expand(ty);
        if !self.first_visit(ty) {
            return;
        }
        match self.nodes[ty.index()].shape {
            Shape::Compound(_, parts) => {
                for n in 0..parts.len() {
                    deep(|| self.first_occurrences(self[parts][n], plain, kinded));
                }
            }
            Shape::Kinded(_) => kinded.push(ty),
            _ => plain.push(ty),
        }
    }

    /// How many variables a method's type has.
    pub fn universals(&self, method: Ty) -> usize {
        match self.view(method) {
            Shape::Compound(Head::Poly(count), _) => count as usize,
            _ => 0,
        }
    }

    /// The variables of a method's type, in the order in which they are written before the dot.
    pub fn written_universals(&self, method: Ty) -> Vec<Ty> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter((self.universals(method) > 0).then_some(method));
        while let Some(ty) = pending.pop().map(|ty| self.resolve(ty)) {
            match self.shape(ty) {
                Shape::Compound(..) if seen.insert(ty) => pending.extend(self.written_parts(ty)),
                Shape::Universal(..) => found.push(ty),
                _ => {}
            }
        }
        // Their nodes were made in that order.
        found.sort_unstable();
        found.dedup();
        found
    }

    /// A method's type at these arguments.
    pub fn open_method(&mut self, method: Ty, arguments: Tys) -> Ty {
        let Shape::Compound(Head::Poly(_), body) = self.view(method) else { return method };
        self.walk += 1;
        self.substitute(self[body][0], arguments)
    }

    fn substitute(&mut self, ty: Ty, arguments: Tys) -> Ty {
        let ty = self.find(ty);
        let node = &self.nodes[ty.index()];
        match node.shape {
            _ if node.walk == self.walk => node.image,
            Shape::Universal(n, _) => self[arguments][n as usize],
            Shape::Compound(head, parts) if !parts.is_empty() => {
                let part = move |types: &mut Self, part| types.substitute(part, arguments);
                let image = deep(|| self.rebuild(head, parts, part));
                self.remember(ty, image)
            }
            _ => ty,
        }
    }

    pub(super) fn unify_methods(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let count = self.universals(a);
        if count == self.universals(b) {
            let level = self.enter();
            let variables = self.fresh_list(count);
            let (x, y) = (self.open_method(a, variables), self.open_method(b, variables));
            let plain = self.fresh_list(count);
            if self.unify(x, y).is_ok() && self.still_general(level, plain, variables).is_some() {
                return Ok(());
            }
        }
        Err(Clash::Polymorphism(a, b))
    }

    /// What the arguments of an instantiation have become, if they are still distinct variables
    /// of the level, with the kinds of the quantifiers.
    pub fn still_general(&mut self, level: Level, quantifiers: Tys, arguments: Tys) -> Option<Tys> {
        self.walk += 1;
        let now = self.map(arguments, |types, argument| types.expand(argument));
        let general = (0..now.len()).all(|n| {
            let ty = self[now][n];
            let unrefined = match (self.view(self[quantifiers][n]), self.view(ty)) {
                (Shape::Var(_), Shape::Var(_)) => true,
                (Shape::Kinded(before), Shape::Kinded(after)) => {
                    self[before].has_bounds_of(&self[after])
                }
                _ => false,
            };
            unrefined && self.rank(ty) >= level.start && self.first_visit(ty)
        });
        general.then_some(now)
    }

    /// Takes note of an abbreviation, in case its expansion hides an argument.
    pub fn note_abbreviation(&mut self, id: DeclId, parameters: &[Ty], ty: Ty) {
        let mut plain = Vec::new();
        self.walk += 1;
        self.first_occurrences(ty, &mut plain, &mut Vec::new());
        if parameters.iter().all(|parameter| plain.contains(parameter)) {
            return;
        }
        self.hidden_arguments = true;
        let used = self.reachable(ty);
        let dropped = (0..parameters.len()).filter(|&n| !used.contains(&parameters[n]));
        self.dropped.insert(id, dropped.collect());
    }
}
