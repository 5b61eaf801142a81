//! The type that an alias gives its variable: that of its pattern, read as an expression.

use tycert_schema::{self as schema, Form, List, PatternStepId, Sort};

use super::Gathered;
use crate::infer::derivation::{Matching, MatchingRule};
use crate::infer::expressions::data::Instance;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::infer::types::{Head, Presence, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{Name, PatternId};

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
        let (uses, declarations) =
            (self.env.types.equation_uses(), self.env.declarations.types.len());
        let inner = self.pattern(so_far, inner, ty, false)?;
        let own = match self.env.types.equation_uses() == uses {
            true => ty,
            false => self.out.matchings[inner].ty,
        };
        let mut rebuilt = self.rebuild(inner, span)?;
        let mut own = rebuilt.map_or(own, |it| self.out.matched_type(it));
        if let Some(birth) =
            so_far.birth.filter(|_| self.env.declarations.types.len() > declarations)
            && self.local_in(own, |decl| decl.index() >= declarations).is_some()
        {
            // The kernel states this type before it binds the pattern's existential types. The type
            // that is matched is equal to it in the case, and is kept from leaving that.
            (own, rebuilt) = (self.env.types.ambivalent(ty, birth), None);
        }
        so_far.variables.push((name, own));
        let pattern = schema::Pattern::Alias(self.out.matchings[inner].pattern);
        let premises: List<_> = [inner].into_iter().chain(rebuilt).collect();
        Ok(self.matching(pattern, MatchingRule::Alias(Some(name.symbol)), &premises, ty, span))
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
            let annotated = self.forced_annotation(written)?;
            self.fit_pattern(rebuilt, annotated, span)?;
            if !self.env.types.has_equations() {
                self.out.matchings[rebuilt].ty = annotated;
            }
        }
        Ok(Some(rebuilt))
    }

    fn fit_pattern(&mut self, step: PatternStepId, ty: Ty, span: Span) -> Result {
        self.reader.agree("pattern", self.out.matched_type(step), ty, span)?;
        self.demand_pattern(step, ty);
        Ok(())
    }

    fn rebuild_bare(&mut self, step: PatternStepId, span: Span) -> Result<Rebuilt> {
        self.env.types.spend(64);
        self.within_limits(span)?;
        let Matching { pattern, rule, premises, .. } = self.out.matchings[step].clone();
        let rebuilt = match rule {
            MatchingRule::Alias(_) => deep(|| self.rebuild(premises[0], span))?.map(|inner| {
                (MatchingRule::Alias(None), vec![inner], self.out.matched_type(inner))
            }),
            MatchingRule::Or => {
                let sides = self.rebuild_parts(&premises, |_, _| true, span)?;
                if sides.iter().all(Option::is_none) {
                    return Ok(None);
                }
                let (sides, types) = self.completed(&premises, sides);
                self.fit_pattern(sides[1], types[0], span)?;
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
        let ((parts, _), unknown) = (self.completed(operands, parts), self.fresh());
        let Instance { at, held, ty } =
            self.instance("pattern", (decl, contents), unknown, span)?;
        for (n, &part) in parts.iter().enumerate() {
            self.fit_pattern(part, self.env.types[held][n], span)?;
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
            (step, self.out.matched_type(step))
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
