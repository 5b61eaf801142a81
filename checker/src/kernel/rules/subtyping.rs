//! Coercions, and the subtyping that justifies them (Garrigue's slides).
//!
//! `K; S ⊢ τ ≤ τ'` is the slides' judgement with the equations already solved. S holds the
//! pairs of variants and objects whose comparison is under way.

use std::collections::HashSet;

use tycert_schema::*;

use super::{Goal, Kernel, earlier};
use crate::kernel::context::Context;
use crate::kernel::domain::missing;
use crate::kernel::rejection::{Place, Result, Violation, count, ensure, exactly, increasing};
use crate::kernel::types::{Ty, same};

/// A step that has been relied on for `sub ≤ sup`. Either may be a `Poly`.
#[derive(Clone, Copy)]
struct Relied<'c> {
    id: SubtypingStepId,
    step: &'c SubtypingStep,
    sub: Ty,
    sup: Ty,
    context: Context,
}

enum Task<'c> {
    Check(Relied<'c>),
    /// The steps above this pair's are done, so it leaves S.
    Leave(Ty, Ty),
}

#[derive(Default)]
struct Agenda<'c> {
    tasks: Vec<Task<'c>>,
    /// S
    enclosing: HashSet<(Ty, Ty)>,
}

impl<'c> Kernel<'c> {
    /// ```text
    ///  K; Γ ⊢ e : τ    K; ∅ ⊢ τ ≤ τ'
    /// ─────────────────────────────── COERCE
    ///      K; Γ ⊢ (e :> _) : τ'
    /// ```
    pub(super) fn coerce(&mut self, goal: &Goal<'c>, e: TermId, proof: SubtypingStepId) -> Result {
        let [premise] = exactly(&goal.step.premises)?;
        let (sub, sup) = (self.type_of(goal.context, premise, e)?, goal.scheme.as_type()?);
        let mut agenda = Agenda::default();
        self.below(goal.context, proof, (sub, sup), &mut agenda)?;
        while let Some(task) = agenda.tasks.pop() {
            match task {
                Task::Check(goal) => self.subtype(goal, &mut agenda)?,
                Task::Leave(sub, sup) => _ = agenda.enclosing.remove(&(sub, sup)),
            }
        }
        Ok(())
    }

    /// ```text
    ///                      α ≤ β ∈ S
    /// ─────── EQUAL    ─────────────── RECURSION
    ///  τ ≤ τ             S ⊢ α ≤ β
    /// ```
    fn subtype(&mut self, goal: Relied<'c>, agenda: &mut Agenda<'c>) -> Result {
        let SubtypingStep { rule, premises, .. } = goal.step;
        self.place = Place::SubtypingStep(goal.id);
        earlier("subtyping_steps", premises, goal.id)?;
        match rule {
            SubtypingRule::Equal => {
                count("premises", 0, premises.len()).and(same(goal.sub, goal.sup))
            }
            SubtypingRule::Recursion => {
                count("premises", 0, premises.len())?;
                ensure(agenda.enclosing.contains(&(goal.sub, goal.sup)), Violation::NoEnclosingStep)
            }
            SubtypingRule::Tconstr => self.tconstr(goal, agenda),
            SubtypingRule::Private(hidden) => self.private(goal, hidden, agenda),
            SubtypingRule::Variant(tags) => self.structural(goal, Sort::Variant, tags, agenda),
            SubtypingRule::Object(methods) => self.structural(goal, Sort::Object, methods, agenda),
            SubtypingRule::Poly { fresh, arguments } => {
                self.poly(goal, Some(fresh), arguments, agenda)
            }
            SubtypingRule::InstPoly(arguments) => self.poly(goal, None, arguments, agenda),
            _ => Err(Violation::WrongRule),
        }
    }

    /// ```text
    ///  τᵢ ≤ τᵢ' if t is covariant in i    τᵢ' ≤ τᵢ if contravariant    τᵢ = τᵢ' if invariant
    /// ────────────────────────────────────────────────────────────────────────────────────── TCONSTR
    ///                          (τ₁, …, τₙ) t ≤ (τ₁', …, τₙ') t
    /// ```
    fn tconstr(&mut self, goal: Relied<'c>, agenda: &mut Agenda<'c>) -> Result {
        let (sub, sup) =
            (self.types.node(self.types.not_poly(goal.sub)?), self.types.node(goal.sup));
        let head = |node: &Type| node.map(|_| TypeId::default());
        ensure(head(sub) == head(sup), Violation::WrongRule)?;
        let (parts, mut pairs) = (sub.parts(), Vec::new());
        for (n, (&a, &b)) in parts.iter().zip(&sup.parts()).enumerate() {
            let position = self.variances.of_part(sub, n);
            match (position.positive, position.negative) {
                (true, true) => same(Ty(a), Ty(b))?,
                (true, false) => pairs.push((Ty(a), Ty(b))),
                (false, true) => pairs.push((Ty(b), Ty(a))),
                (false, false) => {}
            }
        }
        self.types.spend(parts.len())?;
        count("premises", pairs.len(), goal.step.premises.len())?;
        let mut premises = goal.step.premises.iter().zip(pairs);
        premises.try_for_each(|(&premise, pair)| self.below(goal.context, premise, pair, agenda))
    }

    /// ```text
    ///  type ᾱ t = private τ    τ^τ̄ ≤ τ'
    /// ────────────────────────────────── PRIVATE
    ///             τ̄ t ≤ τ'
    /// ```
    fn private(&mut self, goal: Relied<'c>, hidden: &[TypeId], agenda: &mut Agenda<'c>) -> Result {
        let [premise] = exactly(&goal.step.premises)?;
        let is_private = |id: DeclarationId| {
            matches!(self.certificate.declarations[id].definition, Definition::Private { .. })
        };
        let (contents, mut arguments) = match self.types.node(goal.sub) {
            Type::Declared(id, parts) if is_private(*id) => {
                (&self.declarations[id.index()][0], Vec::from_iter(parts.iter().copied().map(Ty)))
            }
            _ => return Err(Violation::Shape { expected: "a private type", found: goal.sub.0 }),
        };
        let (kinds, representation) = (contents.kinds.clone(), contents.types[0].0);
        arguments.extend(&self.types.arguments(hidden)?);
        self.types.spend(kinds.len())?;
        self.well_kinded(goal.context, &kinds, &arguments)?;
        let representation = self.types.open(representation, &arguments)?;
        self.below(goal.context, premise, (representation, goal.sup), agenda)
    }

    /// ```text
    ///  K(α) = (L, U, R)    K(β) = (L', U', R')    U ⊆ l̄ ⊆ L'
    ///  S, α ≤ β ⊢ τₗ ≤ τₗ'  with l : τₗ ∈ R and l : τₗ' ∈ R', for each l of l̄
    /// ──────────────────────────────────────────────────────────────────────── VARIANT
    ///                              S ⊢ α ≤ β
    /// ```
    /// OBJECT is its dual, with `U' ⊆ l̄ ⊆ L`. One type of R is enough: they are all equal
    /// once a value has the tag.
    fn structural(
        &mut self,
        goal: Relied<'c>,
        sort: Sort,
        labels: &[Label],
        agenda: &mut Agenda<'c>,
    ) -> Result {
        count("premises", labels.len(), goal.step.premises.len())?;
        increasing("labels", labels)?;
        if agenda.enclosing.insert((goal.sub, goal.sup)) {
            agenda.tasks.push(Task::Leave(goal.sub, goal.sup));
        }
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for (&label, &premise) in labels.iter().zip(&goal.step.premises) {
            let (sub, sup) = self.stated_pair(goal.context, premise, agenda)?;
            below.push((label, sub));
            above.push((label, sup));
        }
        let sub = self.kind_of_sort(goal.context, goal.sub, sort)?;
        let sup = self.kind_of_sort(goal.context, goal.sup, sort)?;
        let (closed, ty, larger) = match sort {
            Sort::Variant => (sub, goal.sub, sup),
            _ => (sup, goal.sup, sub),
        };
        let open = Violation::Shape { expected: "a closed variant or object", found: ty.0 };
        let allowed = closed.constraint.allowed.as_ref().ok_or(open)?;
        let mut lacking =
            missing(allowed, labels).chain(missing(labels, &larger.constraint.required));
        lacking.next().map_or(Ok(()), |&label| Err(Violation::MissingLabel(label)))?;
        sub.contains(&below).and(sup.contains(&above))
    }

    /// ```text
    ///  ∀ ᾱ ∉ L.  τ^τ̄ ≤ τ'^ᾱ             τ^τ̄ ≤ τ'
    /// ────────────────────── POLY    ───────────── INSTPOLY
    ///     ∀ū. τ ≤ ∀v̄. τ'               ∀ū. τ ≤ τ'
    /// ```
    fn poly(
        &mut self,
        goal: Relied<'c>,
        fresh: Option<&Fresh<TypeAtom>>,
        at: &[TypeId],
        agenda: &mut Agenda<'c>,
    ) -> Result {
        let [premise] = exactly(&goal.step.premises)?;
        let is_poly = |ty| self.types.not_poly(ty).is_err();
        ensure(is_poly(goal.sub) && is_poly(goal.sup) == fresh.is_some(), Violation::WrongRule)?;
        let (context, atoms) = match fresh {
            Some(fresh) => self.introduce(goal.context, fresh, &vec![None; fresh.atoms.len()])?,
            None => (goal.context, List::new()),
        };
        let arguments = self.types.arguments(at)?;
        let sub = self.types.open_method(goal.sub, &arguments)?;
        let sup = self.types.open_method(goal.sup, &atoms)?;
        self.below(context, premise, (sub, sup), agenda)
    }

    /// Relies on a step for this pair.
    fn below(
        &mut self,
        context: Context,
        id: SubtypingStepId,
        (sub, sup): (Ty, Ty),
        agenda: &mut Agenda<'c>,
    ) -> Result {
        let stated = self.stated_pair(context, id, agenda)?;
        same(sub, stated.0).and(same(sup, stated.1))
    }

    /// Relies on a step, and returns the pair that it states.
    fn stated_pair(
        &mut self,
        context: Context,
        id: SubtypingStepId,
        agenda: &mut Agenda<'c>,
    ) -> Result<(Ty, Ty)> {
        let step = self.subtyping_steps.take(&self.certificate.subtyping_steps, id)?;
        let (sub, sup) = (self.types.row(step.sub)?, self.types.row(step.sup)?);
        let ceilings = self.types.ceilings(sub).join(self.types.ceilings(sup));
        ceilings.closed_under(0)?;
        let context = context.avoiding(ceilings.atoms);
        agenda.tasks.push(Task::Check(Relied { id, step, sub, sup, context }));
        Ok((sub, sup))
    }
}
