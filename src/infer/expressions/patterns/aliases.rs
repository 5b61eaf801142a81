//! The type that an alias gives its variable: that of its pattern, read as an expression.
//!
//! The kernel rebuilds no pattern that learns or uses an equation. It then binds the variable at the
//! type that was matched, and each use is cast to the type that OCaml gives it.

use rustc_hash::FxHashSet;
use tycert_schema::{self as schema, Form, List, PatternStepId, Sort, TermId};

use super::Gathered;
use crate::infer::derivation::{Conversion, Matching, MatchingRule};
use crate::infer::environment::scope::ValueId;
use crate::infer::expressions::data::Instance;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::infer::types::{Head, Presence, Rank, Shape, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{Name, PatternId};

/// The variable that the kernel binds for such an alias, and the two types of each use.
pub(in crate::infer::expressions) struct Disguise {
    pub bound: ValueId,
    pub uses: Vec<(Ty, Ty)>,
}

/// A second derivation for a pattern, or none where it keeps the type at which it matched.
type Rebuilt = Option<PatternStepId>;

impl Typer<'_> {
    pub(super) fn alias(
        &mut self,
        so_far: &mut Gathered,
        inner: PatternId,
        name: Name,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let before = (so_far.refinements, self.env.types.equation_uses());
        let inner = self.pattern(so_far, inner, ty, false)?;
        let mut rebuilt = self.rebuild(inner, span)?;
        let is_beyond_kernel = before != (so_far.refinements, self.env.types.equation_uses());
        let own = rebuilt
            .or(is_beyond_kernel.then_some(inner))
            .map_or(ty, |it| self.out.matchings[it].ty);
        let own = match rebuilt.take_if(|_| is_beyond_kernel) {
            Some(_) if so_far.birth.is_none() => ty,
            Some(_) => {
                so_far.learnt.get_or_insert_default().disguises.push((name.symbol, ty));
                own
            }
            None => own,
        };
        so_far.variables.push((name, own));
        let pattern = schema::Pattern::Alias(self.out.matchings[inner].pattern);
        let premises: List<_> = [inner].into_iter().chain(rebuilt).collect();
        Ok(self.matching(pattern, MatchingRule::Alias(Some(name.symbol)), &premises, ty, span))
    }

    pub(in crate::infer::expressions) fn disguised_occurrence(
        &mut self,
        id: ValueId,
        span: Span,
    ) -> (TermId, Ty) {
        let (term, matched) = self.occurrence(self.disguised[&id].bound, span);
        let (ty, _) = self.reader.env.types.instantiate(self.reader.env.value(id).scheme);
        self.out.convert(term, Conversion::Cast, ty);
        self.disguised.entry(id).and_modify(|disguise| disguise.uses.push((matched, ty)));
        (term, ty)
    }

    /// At the end of a case that began at `start`, fills in what its uses of an alias left open, so
    /// that their casts can be proved.
    pub(in crate::infer::expressions) fn settle_uses(&mut self, id: ValueId, start: Rank) {
        let Some(Disguise { uses: pending, .. }) = self.disguised.get_mut(&id) else { return };
        let (types, mut seen) = (&mut self.reader.env.types, FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            let is_open = |it| {
                types.is_variable(it) && types.rank(it) >= start && !types.rank(it).is_generic()
            };
            if is_open(a) || is_open(b) {
                let (open, other) = if is_open(b) { (b, a) } else { (a, b) };
                types.unify(open, other).ok();
                continue;
            }
            let (a, b) = (types.expand(types.unfold(a)), types.expand(types.unfold(b)));
            if let (Shape::Compound(_, xs), Shape::Compound(_, ys), true) =
                (types.shape(a), types.shape(b), seen.insert((a, b)))
            {
                pending.extend(types[xs].iter().copied().zip(types[ys].iter().copied()));
            }
        }
    }

    /// An annotation holds for the rebuilt type too, but each `_` in it may be another type.
    fn rebuild(&mut self, step: PatternStepId, span: Span) -> Result<Rebuilt> {
        let rebuilt = match self.rebuild_bare(step, span)? {
            Some(rebuilt) => rebuilt,
            None if self.env.types.has_equations() && self.annotated.contains_key(&step) => {
                self.same(step)
            }
            None => return Ok(None),
        };
        for written in self.annotated.get(&step).cloned().unwrap_or_default() {
            let annotated = self.annotation(written)?;
            self.reader.agree("pattern", self.out.matchings[rebuilt].ty, annotated, span)?;
            self.out.matchings[rebuilt].ty = annotated;
        }
        Ok(Some(rebuilt))
    }

    fn rebuild_bare(&mut self, step: PatternStepId, span: Span) -> Result<Rebuilt> {
        self.env.types.spend(64);
        self.within_limits(span)?;
        let Matching { pattern, rule, premises, .. } = self.out.matchings[step].clone();
        let rebuilt = match rule {
            MatchingRule::Alias(_) => deep(|| self.rebuild(premises[0], span))?.map(|inner| {
                (MatchingRule::Alias(None), vec![inner], self.out.matchings[inner].ty)
            }),
            MatchingRule::Or => {
                let sides = self.rebuild_parts(&premises, |_, _| true, span)?;
                if sides.iter().all(Option::is_none) {
                    return Ok(None);
                }
                let (sides, types) = self.completed(&premises, sides);
                self.agree("pattern", types[1], types[0], span)?;
                Some((MatchingRule::Or, sides, types[0]))
            }
            MatchingRule::Form(form, _) | MatchingRule::Refine(form, _) => self
                .rebuild_form(self.out.forms[form].clone(), &premises, span)?
                .map(|(at, parts, ty)| (MatchingRule::Form(form, at), parts, ty)),
            _ => None,
        };
        let Some((rule, parts, ty)) = rebuilt else { return Ok(None) };
        let premises = parts[..].into();
        Ok(Some(self.out.matchings.push(Matching { pattern, ty, rule, premises })))
    }

    /// The arguments for a form's scheme, the steps for its operands, and its type.
    fn rebuild_form(
        &mut self,
        form: Form,
        operands: &[PatternStepId],
        span: Span,
    ) -> Result<Option<(Tys, Vec<PatternStepId>, Ty)>> {
        let (decl, contents) = match form {
            Form::Construct(id, n) => {
                let decl = DeclId(id.0);
                (decl, self.env.declarations.contents(ConstructorId::Variant(decl, n)))
            }
            Form::Record(id) => (DeclId(id.0), self.env.declarations.record(DeclId(id.0))),
            Form::Tuple(_) => {
                let parts = self.rebuild_parts(operands, |_, _| true, span)?;
                if parts.iter().all(Option::is_none) {
                    return Ok(None);
                }
                let (parts, types) = self.completed(operands, parts);
                let at = self.env.types.list(&types);
                return Ok(Some((at, parts, self.env.types.compound(Head::Tuple, at))));
            }
            Form::Tag(label) | Form::ConstantTag(label) => {
                let parts = self.rebuild_parts(operands, |_, _| true, span)?;
                let ((parts, types), tag) =
                    (self.completed(operands, parts), self.env.symbol(label));
                let held = types.first().copied().unwrap_or_else(|| self.no_argument());
                let ty = self.having(Sort::Variant, tag, Presence::Required, held);
                return Ok(Some((self.tag_form(tag, ty, types.first().copied()).1, parts, ty)));
            }
            _ => return Ok(None),
        };
        if self.env.declarations[decl].private || self.env.declarations[decl].parameters.is_empty()
        {
            return Ok(None);
        }
        if contents.indexed && !self.existential_positions(contents).is_empty() {
            return Ok(None);
        }
        let is_constant = |this: &Self, n: usize| {
            !this.env.declarations[decl].fields().get(n).is_some_and(|it| it.mutable)
        };
        let parts = self.rebuild_parts(operands, is_constant, span)?;
        let ((parts, types), unknown) = (self.completed(operands, parts), self.fresh());
        let Instance { at, held, ty } =
            self.instance("pattern", (decl, contents), unknown, span)?;
        for (n, found) in types.into_iter().enumerate() {
            self.reader.agree("pattern", found, self.reader.env.types[held][n], span)?;
        }
        Ok(Some((at, parts, ty)))
    }

    fn rebuild_parts(
        &mut self,
        parts: &[PatternStepId],
        may_change: impl Fn(&Self, usize) -> bool,
        span: Span,
    ) -> Result<Vec<Rebuilt>> {
        let part = |(n, &step)| {
            if may_change(self, n) {
                return deep(|| self.rebuild(step, span));
            }
            let demanded = self.out.demands.get(&step).copied();
            Ok(demanded.map(|ty| {
                let same = self.same(step);
                self.out.matchings[same].ty = ty;
                same
            }))
        };
        parts.iter().enumerate().map(part).collect()
    }

    /// A step for each part, by SAME where it is not rebuilt, and its type.
    fn completed(
        &mut self,
        originals: &[PatternStepId],
        parts: Vec<Rebuilt>,
    ) -> (Vec<PatternStepId>, Vec<Ty>) {
        let steps = originals.iter().zip(parts).map(|(&original, rebuilt)| {
            let step = rebuilt.unwrap_or_else(|| self.same(original));
            (step, self.out.matchings[step].ty)
        });
        steps.unzip()
    }

    /// The step that keeps the type at which a pattern matched.
    fn same(&mut self, original: PatternStepId) -> PatternStepId {
        let Matching { pattern, ty, .. } = self.out.matchings[original];
        self.out.matchings.push(Matching {
            pattern,
            ty,
            rule: MatchingRule::Same,
            premises: List::new(),
        })
    }
}
