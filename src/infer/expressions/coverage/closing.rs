//! Which matched variants are closed.
//!
//! OCaml closes a variant where the cases would be exhaustive only if it had no other tag. That
//! is found as exhaustiveness is, on a matrix of patterns, a column at a time.

use tycert_schema::{Form, Literal, PatternStepId};

use super::{Head, Row, Split};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{MatchingRule, label};
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Presence, Ty};
use crate::source::Span;
use crate::stack::deep;

impl Split {
    /// The matrix of the values that have each head.
    fn matrices(&self, partial: bool) -> impl Iterator<Item = Vec<Row>> {
        self.heads.values().map(move |(arity, rows)| {
            let own = rows.iter().map(|row| Row { partial: row.partial || partial, ..row.clone() });
            own.chain(self.default.iter().map(|row| row.widened(*arity))).collect()
        })
    }
}

impl Typer<'_> {
    pub(in crate::infer::expressions) fn close_variants(
        &mut self,
        roots: &[PatternStepId],
        span: Span,
    ) -> Result {
        self.press(roots.iter().copied().map(Row::from).collect(), span)
    }

    fn press(&mut self, rows: Vec<Row>, span: Span) -> Result {
        if rows.first().is_none_or(|row| row.patterns.is_empty()) {
            return Ok(());
        }
        let split = self.split(rows, span)?;
        if split.heads.is_empty() {
            return deep(|| self.press(split.default, span));
        }
        let complete = self.is_complete(&split, false);
        for matrix in split.matrices(!complete && !self.is_complete(&split, true)) {
            deep(|| self.press(matrix, span))?;
        }
        if let (Some(variant), false) = (split.variant, complete)
            && !self.is_exhaustive(split.default, span)?
        {
            self.env.types.close_variant(variant);
        }
        Ok(())
    }

    /// Whether some rows would match every value, if all their variants were closed.
    fn is_exhaustive(&mut self, rows: Vec<Row>, span: Span) -> Result<bool> {
        if rows.first().is_none_or(|row| row.patterns.is_empty()) {
            return Ok(rows.iter().any(|row| !row.partial));
        }
        let split = self.split(rows, span)?;
        if !self.is_complete(&split, true) {
            return deep(|| self.is_exhaustive(split.default, span));
        }
        for matrix in split.matrices(false) {
            if !deep(|| self.is_exhaustive(matrix, span))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn split(&mut self, rows: Vec<Row>, span: Span) -> Result<Split> {
        let split = Split::of(&self.out, rows);
        self.env.types.spend(split.work);
        self.within_limits(span).map(|()| split)
    }

    /// Whether every value has one of a column's heads: as its type is, or once it is `closed`.
    fn is_complete(&self, split: &Split, closed: bool) -> bool {
        let count = split.heads.len();
        if let Some(kind) = split.variant.and_then(|variant| self.tags(variant)) {
            let closed = closed && !split.variant.is_some_and(|it| self.env.types.is_row(it));
            let possible =
                kind.allowed().filter(|tag| !closed || tag.presence >= Presence::Matched);
            return (closed || kind.closed) && possible.count() == count;
        }
        match split.heads.keys().next() {
            Some(Head::Literal(Literal::Unit)) => true,
            Some(Head::Literal(Literal::Bool(_))) => count == 2,
            Some(Head::Literal(Literal::Char(_))) => count == 256,
            Some(Head::Form(form)) => match self.out.forms[*form] {
                Form::Construct(id, _) => {
                    count == self.env.declarations[DeclId(id.0)].constructors().len()
                }
                Form::Tuple(_) | Form::Record(_) | Form::Lazy => true,
                _ => false,
            },
            _ => false,
        }
    }

    /// Keeps the tags of the patterns from the `first` on, for [`Self::check_tags`].
    #[inline]
    pub(in crate::infer::expressions) fn note_tags(&mut self, first: usize) {
        if self.env.types.has_kinds() && !self.is_pure() {
            let steps = (first as u32..self.out.matchings.len() as u32).map(PatternStepId);
            let is_tag = |&step: &PatternStepId| self.out.tag_of(step).is_some();
            self.tagged.extend(steps.filter(is_tag));
        }
    }

    /// Once the whole file is typed, OCaml refuses a case for a tag that an exact variant lacks.
    pub fn check_tags(&self) -> Result {
        for &step in &self.tagged {
            let (matching, tag) =
                (&self.out.matchings[step], self.out.tag_of(step).map(|it| self.env.symbol(it)));
            if let (Some(kind), Some(tag), false) =
                (self.env.types.as_kind(matching.ty), tag, self.clashed)
                && kind.get(tag).is_none()
                && kind.is_exact()
            {
                let message = format!(
                    "the tag `{} is matched, but {} does not allow it",
                    self.text(tag),
                    self.excerpts().ty(matching.ty)
                );
                let tycert_schema::Span(start, length) =
                    self.out.pattern_spans[matching.pattern.0 as usize];
                return Err(Diagnostic::type_error(Span { start, end: start + length }, message));
            }
        }
        Ok(())
    }

    /// In `pure`, cases that all start with a tag allow no other, not even by an annotation.
    pub(in crate::infer::expressions) fn check_flat(
        &mut self,
        roots: &[PatternStepId],
        ty: Ty,
        span: Span,
    ) -> Result {
        let (mut pending, mut tags) =
            (if self.is_pure() { roots.to_vec() } else { return Ok(()) }, Vec::new());
        while let Some(step) = pending.pop().map(|step| &self.out.matchings[step]) {
            match step.rule {
                MatchingRule::Alias(_) => pending.push(step.premises[0]),
                MatchingRule::Or => pending.extend(&step.premises),
                MatchingRule::Form(form, _) => match self.out.forms[form] {
                    Form::Tag(tag) => tags.push(tag),
                    _ => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
        tags.sort_unstable();
        let mut allowed = self.env.types.as_kind(ty).into_iter().flat_map(|kind| kind.allowed());
        match allowed.find(|tag| tags.binary_search(&label(tag.label)).is_err()) {
            Some(tag) => {
                let message =
                    format!("these cases do not handle the tag `{}", self.text(tag.label));
                Err(Diagnostic::type_error(span, message))
            }
            None => Ok(()),
        }
    }
}
