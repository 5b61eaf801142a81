//! Patterns for polymorphic variants.

use tycert_schema::{List, PatternStepId, Sort};

use super::Gathered;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::{Entry, Presence, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl Typer<'_> {
    pub(super) fn tag_pattern(
        &mut self,
        so_far: &mut Gathered,
        tag: Symbol,
        argument: Option<PatternId>,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let held = if argument.is_some() { self.fresh() } else { self.no_argument() };
        let variant = self.having(Sort::Variant, tag, Presence::Matched, held);
        self.agree("pattern", variant, ty, span)?;
        let part =
            argument.map(|argument| self.pattern(so_far, argument, held, false)).transpose()?;
        Ok(self.matched_tag(
            so_far,
            Entry { label: tag, presence: Presence::Matched, ty: held },
            part,
            variant,
            span,
        ))
    }

    /// A tag, with a wildcard for its argument if it has one and no pattern is given.
    fn matched_tag(
        &mut self,
        so_far: &mut Gathered,
        tag: Entry,
        part: Option<PatternStepId>,
        variant: Ty,
        span: Span,
    ) -> PatternStepId {
        so_far.tags.push((variant, tag.label));
        let has_argument = part.is_some() || !self.env.types.is_nothing(tag.ty);
        let part = has_argument.then(|| part.unwrap_or_else(|| self.wildcard(tag.ty, span)));
        let (form, at) = self.tag_form(tag.label, variant, part.map(|_| tag.ty));
        self.form_pattern(form, part.as_slice(), at, variant, span)
    }

    /// `#t` is the choice of all the tags of `t`.
    pub(super) fn tags_pattern(
        &mut self,
        so_far: &mut Gathered,
        path: Path,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let decl = self.find_type(path)?;
        let named = self.fresh_instance(decl, span)?;
        let mut tags = self.exact_labels(named, Sort::Variant, span)?;
        tags.iter_mut().for_each(|tag| tag.presence = Presence::Matched);
        let variant = self.kinded(Sort::Variant, false, tags.clone());
        self.env.types.name_variant(variant, named);
        self.agree("pattern", variant, ty, span)?;
        let mut choice = self.matched_tag(so_far, tags[0], None, variant, span);
        for &tag in &tags[1..] {
            let next = self.matched_tag(so_far, tag, None, variant, span);
            choice = self.choice([choice, next], List::new(), variant, span);
        }
        Ok(choice)
    }
}
