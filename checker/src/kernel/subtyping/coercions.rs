//! Coercions, and the subtyping that justifies them (Garrigue's slides).
//!
//! `K; S ⊢ τ ≤ τ'` is the slides' judgement with the equations already solved. S holds the
//! pairs of variants and objects whose comparison is under way. Either type may be a `Poly`.

use tycert_schema::*;

use crate::kernel::core::context::Context;
use crate::kernel::core::derivation::Derivation;
use crate::kernel::core::domain::missing;
use crate::kernel::core::hash::Map;
use crate::kernel::core::rejection::{Place, Result, Violation, ensure, increasing};
use crate::kernel::core::rules::{Goal, Kernel};
use crate::kernel::core::types::{Ty, same};
use crate::kernel::equations::Equations;

type Pair = (Ty, Ty);

/// `K; S`, where S is the first pairs of [`Enclosing`].
#[derive(Clone, Copy)]
struct Hypotheses {
    context: Context,
    pairs: usize,
}

/// The S of the present step, in order. The walk is depth first, so it is a stack.
#[derive(Default)]
struct Enclosing {
    pairs: Vec<Pair>,
    occurrences: Map<Pair, usize>,
}

type Steps<'c> = Derivation<'c, SubtypingStepId, SubtypingStep, Hypotheses>;

/// The proofs of all the coercions of a certificate.
pub struct Coercions<'c>(Steps<'c>);

impl<'c> Coercions<'c> {
    pub fn new(c: &'c Certificate) -> Self {
        Self(Derivation::new("subtyping_steps", &c.subtyping_steps, |step| &step.premises))
    }

    /// ```text
    ///  K; Γ ⊢ e : τ    K; ∅ ⊢ τ ≤ τ'
    /// ─────────────────────────────── COERCE
    ///      K; Γ ⊢ (e :> _) : τ'
    /// ```
    pub fn coerce(
        &mut self,
        k: &mut Kernel<'c>,
        equations: &mut Equations<'c>,
        goal: &Goal,
        e: TermId,
        proof: &'c SubtypingStepId,
    ) -> Result {
        let pair = (k.type_of(goal.context, e)?, goal.ty()?);
        self.0.start(proof);
        Proof { k, equations, steps: &mut self.0 }.check(goal.context, pair)
    }

    pub fn unused(&self) -> Option<Place> {
        self.0.unused().map(Place::SubtypingStep)
    }
}

/// One proof of `K; ∅ ⊢ τ ≤ τ'`, while it is checked.
struct Proof<'k, 'c> {
    k: &'k mut Kernel<'c>,
    equations: &'k mut Equations<'c>,
    steps: &'k mut Steps<'c>,
}

impl<'c> Proof<'_, 'c> {
    fn check(&mut self, context: Context, pair: Pair) -> Result {
        let (outer, mut s) = (*self.k.place, Enclosing::default());
        self.below(Hypotheses { context, pairs: 0 }, pair)?;
        while let Some((id, step, under)) = self.steps.advance()? {
            *self.k.place = Place::SubtypingStep(id);
            for left in s.pairs.drain(under.pairs..) {
                *s.occurrences.entry(left).or_default() -= 1;
            }
            let outcome = self.subtype(under, step, &mut s).inspect_err(|_| self.steps.give_up());
            self.k.report(outcome)?;
        }
        *self.k.place = outer;
        Ok(())
    }

    /// ```text
    ///                      α ≤ β ∈ S                  τ₁ = τ₁'    τ₂ = τ₂'    τ₁' ≤ τ₂'
    /// ─────── EQUAL    ─────────────── RECURSION    ─────────────────────────────────── REWRITE
    ///  τ ≤ τ             S ⊢ α ≤ β                               τ₁ ≤ τ₂
    /// ```
    fn subtype(&mut self, under: Hypotheses, step: &'c SubtypingStep, s: &mut Enclosing) -> Result {
        let pair @ (sub, sup) = self.stated(step)?;
        match &step.rule {
            SubtypingRule::Equal => same(sub, sup),
            SubtypingRule::Recursion => ensure(
                s.occurrences.get(&pair).is_some_and(|&n| n != 0),
                Violation::NoEnclosingStep,
            ),
            SubtypingRule::Tconstr => self.tconstr(under, pair),
            SubtypingRule::Private(hidden) => self.private(under, pair, hidden),
            SubtypingRule::Variant(tags) => self.by_labels(under, pair, Sort::Variant, tags, s),
            SubtypingRule::Object(methods) => self.by_labels(under, pair, Sort::Object, methods, s),
            SubtypingRule::Poly { fresh, arguments } => {
                self.poly(under, pair, Some(fresh), arguments)
            }
            SubtypingRule::InstPoly(arguments) => self.poly(under, pair, None, arguments),
            SubtypingRule::Rewrite(left, right) => {
                let sub = self.equations.equal_to(self.k, under.context, left, sub)?;
                let sup = self.equations.equal_to(self.k, under.context, right, sup)?;
                self.below(under, (sub, sup))
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  τᵢ ≤ τᵢ' if t is covariant in i    τᵢ' ≤ τᵢ if contravariant    τᵢ = τᵢ' if invariant
    /// ────────────────────────────────────────────────────────────────────────────────────── TCONSTR
    ///                          (τ₁, …, τₙ) t ≤ (τ₁', …, τₙ') t
    /// ```
    fn tconstr(&mut self, under: Hypotheses, (sub, sup): Pair) -> Result {
        let head = self.k.types.node(self.k.types.not_poly(sub)?).clone();
        let parts = self.k.types.zip(sub, sup)?.ok_or(Violation::WrongRule)?;
        for (n, (a, b)) in parts.into_iter().enumerate() {
            let position = self.k.tables.declarations.variances.of_part(&head, n);
            match (position.positive, position.negative) {
                (true, true) => same(a, b)?,
                (true, false) => self.below(under, (a, b))?,
                (false, true) => self.below(under, (b, a))?,
                (false, false) => {}
            }
        }
        Ok(())
    }

    /// ```text
    ///  type ᾱ t = private τ    τ^τ̄ ≤ τ'
    /// ────────────────────────────────── PRIVATE
    ///             τ̄ t ≤ τ'
    /// ```
    fn private(&mut self, under: Hypotheses, (sub, sup): Pair, hidden: &[TypeId]) -> Result {
        let declarations = &self.k.certificate.declarations;
        let is_private = |id| matches!(declarations[id].definition, Definition::Private { .. });
        let (id, mut arguments) = match self.k.types.node(sub) {
            Type::Declared(id, parts) if is_private(*id) => {
                (*id, Vec::from_iter(parts.iter().copied().map(Ty)))
            }
            _ => return Err(Violation::Shape { expected: "a private type", found: sub.0 }),
        };
        let contents = &self.k.tables.declarations.contents[id.index()][0];
        arguments.extend(&self.k.types.arguments(hidden)?);
        self.k.types.spend(arguments.len())?;
        self.k.well_kinded(under.context, &contents.kinds, &arguments)?;
        let representation = self.k.types.open(contents.types[0].0, &arguments)?;
        self.below(under, (representation, sup))
    }

    /// ```text
    ///  K(α) = (L, U, R)    K(β) = (L', U', R')    U ⊆ l̄ ⊆ L'
    ///  S, α ≤ β ⊢ τₗ ≤ τₗ'  with l : τₗ ∈ R and l : τₗ' ∈ R', for each l of l̄
    /// ──────────────────────────────────────────────────────────────────────── VARIANT
    ///                              S ⊢ α ≤ β
    /// ```
    /// OBJECT is its dual, with `U' ⊆ l̄ ⊆ L`. One type of R is enough: they are all equal
    /// once a value has the tag.
    fn by_labels(
        &mut self,
        under: Hypotheses,
        pair @ (sub, sup): Pair,
        sort: Sort,
        labels: &[Label],
        s: &mut Enclosing,
    ) -> Result {
        increasing("labels", labels)?;
        let (closed, larger) = if sort == Sort::Variant { (sub, sup) } else { (sup, sub) };
        let allowed = &self.k.kind_of_sort(under.context, closed, sort)?.constraint.allowed;
        let required = &self.k.kind_of_sort(under.context, larger, sort)?.constraint.required;
        let open = Violation::Shape { expected: "a closed variant or object", found: closed.0 };
        let lacking =
            missing(allowed.as_ref().ok_or(open)?, labels).chain(missing(labels, required));
        lacking.copied().next().map_or(Ok(()), |label| Err(Violation::MissingLabel(label)))?;

        s.pairs.push(pair);
        *s.occurrences.entry(pair).or_default() += 1;
        for &label in labels {
            let step = self.steps.premise(Hypotheses { pairs: s.pairs.len(), ..under })?;
            let (below, above) = self.stated(step)?;
            self.k.kind_of_sort(under.context, sub, sort)?.contains(&[(label, below)])?;
            self.k.kind_of_sort(under.context, sup, sort)?.contains(&[(label, above)])?;
        }
        Ok(())
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  τ^τ̄ ≤ τ'^ᾱ             τ^τ̄ ≤ τ'
    /// ────────────────────── POLY    ───────────── INSTPOLY
    ///     ∀ū. τ ≤ ∀v̄. τ'               ∀ū. τ ≤ τ'
    /// ```
    fn poly(
        &mut self,
        under: Hypotheses,
        (sub, sup): Pair,
        fresh: Option<&Fresh<TypeAtom>>,
        at: &[TypeId],
    ) -> Result {
        let is_poly = |ty| self.k.types.not_poly(ty).is_err();
        ensure(is_poly(sub) && is_poly(sup) == fresh.is_some(), Violation::WrongRule)?;
        let in_use = self.k.types.ceilings_of([sub, sup].into_iter()).atoms;
        let (context, sup) = self.k.open_method(under.context.avoiding(in_use), sup, fresh)?;
        let arguments = self.k.types.arguments(at)?;
        let sub = self.k.types.open_method(sub, &arguments)?;
        self.below(Hypotheses { context, ..under }, (sub, sup))
    }

    /// Takes the next premise as a step for this pair.
    fn below(&mut self, under: Hypotheses, (sub, sup): Pair) -> Result {
        let step = self.steps.premise(under)?;
        let stated = self.stated(step)?;
        same(sub, stated.0).and(same(sup, stated.1))
    }

    /// The pair that a step states.
    fn stated(&self, step: &SubtypingStep) -> Result<Pair> {
        Ok((self.k.types.stated(step.sub)?, self.k.types.stated(step.sup)?))
    }
}
