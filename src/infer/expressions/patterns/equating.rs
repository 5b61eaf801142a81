//! What follows from the equality of a constructor's result and the type that it matches.
//!
//! It is unification, but that an abstract type with no argument may get an equation. The variables
//! in its meaning become existential types, since nothing may be assumed of them.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::{Contents, DeclId};
use crate::infer::types::{Clash, Equation, Head, Presence, Rank, Shape, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;

struct Equating {
    birth: Rank,
    seen: FxHashSet<(Ty, Ty)>,
    span: Span,
}

enum Failure {
    Clash(Clash),
    Other(Diagnostic),
}

type Outcome = std::result::Result<(), Failure>;

impl Typer<'_> {
    /// Brings into force what follows if two types with one head are equal.
    pub(super) fn learn(&mut self, result: Ty, matched: Ty, birth: Rank, span: Span) -> Result {
        let mut state = Equating { birth, seen: FxHashSet::default(), span };
        match self.equate(&mut state, result, matched) {
            Ok(()) => Ok(()),
            Err(Failure::Other(error)) => Err(error),
            Err(Failure::Clash(clash)) => self.clash("pattern", clash, (result, matched), span),
        }
    }

    fn equate(&mut self, state: &mut Equating, found: Ty, expected: Ty) -> Outcome {
        let types = &mut self.reader.env.types;
        types.spend(8);
        if types.is_plain_variable(found) || types.is_plain_variable(expected) {
            return types.unify(found, expected).map_err(Failure::Clash);
        }
        let (found, expected) = (types.unfold(found), types.unfold(expected));
        let (a, b) = (types.expand(found), types.expand(expected));
        if a == b || !state.seen.insert((a, b)) {
            return Ok(());
        }
        let instantiable =
            |this: &Self, ty| this.env.types.as_declared(ty).filter(|&it| this.is_instantiable(it));
        match (types.shape(a), types.shape(b)) {
            (Shape::Compound(f, xs), Shape::Compound(g, ys))
                if f.is_like(g) && xs.len() == ys.len() =>
            {
                (0..xs.len()).try_for_each(|n| {
                    let (x, y) = (self.env.types[xs][n], self.env.types[ys][n]);
                    if self.is_injective(f, n) {
                        deep(|| self.equate(state, x, y))
                    } else if self.env.types.unify(x, y).is_ok() {
                        Ok(())
                    } else {
                        self.reify(state, &[x, y])
                    }
                })
            }
            (Shape::Universal(m, _), Shape::Universal(n, _)) if m == n => Ok(()),
            (Shape::Kinded(_), Shape::Kinded(_)) => self.equate_rows(state, a, b),
            _ => match (instantiable(self, a), instantiable(self, b)) {
                (Some(x), Some(y)) if self.env.types.birth_of(x) > self.env.types.birth_of(y) => {
                    self.equal_to(state, x, expected)
                }
                (_, Some(y)) => self.equal_to(state, y, found),
                (Some(x), None) => self.equal_to(state, x, expected),
                (None, None) if self.env.types.unify(a, b).is_ok() => Ok(()),
                (None, None) => self.unrelated(state, found, expected),
            },
        }
    }

    fn equate_rows(&mut self, state: &mut Equating, a: Ty, b: Ty) -> Outcome {
        let types = &self.env.types;
        let (Some(x), Some(y)) = (types.as_kind(a), types.as_kind(b)) else { return Ok(()) };
        let shared = x.allowed().filter_map(|x| Some((x, y.get(x.label)?)));
        let coherent = shared.filter(|(x, y)| x.presence.max(y.presence) == Presence::Required);
        for (x, y) in Vec::from_iter(coherent) {
            deep(|| self.equate(state, x.ty, y.ty))?;
        }
        match self.env.types.unify(a, b) {
            Ok(()) => Ok(()),
            Err(_) => self.unrelated(state, a, b),
        }
    }

    /// Two types from whose equality nothing follows, though it must be possible.
    fn unrelated(&mut self, state: &mut Equating, a: Ty, b: Ty) -> Outcome {
        if self.may_be_equal(a, b) {
            self.reify(state, &[a, b])
        } else {
            Err(Failure::Clash(Clash::Mismatch(a, b)))
        }
    }

    /// Assumes `decl = meaning`, unless that is a cycle.
    fn equal_to(&mut self, state: &mut Equating, decl: DeclId, meaning: Ty) -> Outcome {
        let types = &self.env.types;
        let outside_methods =
            types.parts_where(meaning, false, |head, _| !matches!(head, Head::Poly(_)));
        if outside_methods.iter().any(|&it| matches!(types.shape(it), Shape::Universal(..))) {
            return Err(Failure::Clash(Clash::Polymorphism(
                meaning,
                self.env.types.constant(decl),
            )));
        }
        self.reify(state, &[meaning])?;
        let (types, mut pending, mut seen) = (&self.env.types, vec![meaning], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            for part in types.parts_where(ty, false, |_, _| true) {
                match types.as_declared(part) {
                    Some(found) if found == decl => return Ok(()),
                    Some(found) if seen.insert(found) => {
                        let private = self.env.declarations[found].manifest;
                        pending.extend(private.iter().flat_map(|it| &types[it.types]));
                        pending.extend(types.equation(part).map(|it| it.meaning))
                    }
                    _ => {}
                }
            }
        }
        self.env.types.assume(Equation { decl, meaning, scope: state.birth });
        Ok(())
    }

    fn reify(&mut self, state: &mut Equating, types: &[Ty]) -> Outcome {
        let variables = Vec::from_iter(types.iter().flat_map(|&ty| self.env.types.reachable(ty)));
        self.make_rigid(&variables, "$", state.birth, state.span).map_err(Failure::Other)
    }

    /// Makes each variable among some types stand for a new existential type, whose name starts with
    /// `prefix`. That of an open variant or object is a private row.
    pub(super) fn make_rigid(
        &mut self,
        types: &[Ty],
        prefix: &str,
        birth: Rank,
        span: Span,
    ) -> Result {
        for &variable in types {
            let name = match self.env.types.view(variable) {
                _ if !self.env.types.is_variable(variable) => continue,
                _ if self.env.types.rank(variable) < birth => {
                    let message = "this pattern would refine a type that is not known yet";
                    let error = Diagnostic::type_error(span, message);
                    return Err(error.help("annotate the type that is matched"));
                }
                Shape::Var(Some(name)) if prefix == "$" => format!("$'{}", self.text(name)),
                Shape::Var(Some(name)) => format!("{prefix}_'{}", self.text(name)),
                _ => prefix.into(),
            };
            let (name, afterwards) = (self.env.names.intern(&name), self.fresh());
            let id = self.local_type(name, afterwards, birth, span);
            let rigid = self.env.types.constant(id);
            if self.env.types.is_plain_variable(variable) {
                self.agree("pattern", variable, rigid, span)?;
                continue;
            }
            let types = &mut self.reader.env.types;
            let kinded = types.detach_kind(variable, Some(rigid));
            let manifest = Contents {
                quantifiers: Tys::default(),
                types: types.list(&[kinded]),
                result: rigid,
                indexed: false,
            };
            types.declare_local(id, kinded);
            types.declare_row(id, manifest);
            let decl = &mut self.reader.env.declarations[id];
            (decl.manifest, decl.private, decl.open) = (Some(manifest), true, true);
        }
        Ok(())
    }
}
