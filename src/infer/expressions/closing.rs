//! Which matched variants are closed.
//!
//! OCaml closes a variant where the cases would be exhaustive only if it had no other tag. That
//! is found as exhaustiveness is, on a matrix of patterns, a column at a time.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use tycert_schema::{Form, FormId, Literal, Pattern, PatternStepId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{MatchingRule, label};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Presence, Ty};
use crate::source::Span;
use crate::stack::deep;

#[derive(Clone)]
struct Row {
    /// The last is the first column. None is a wildcard.
    patterns: Vec<Option<PatternStepId>>,
    /// Whether it came through a column that some values miss, and so covers nothing for certain.
    partial: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Form(FormId),
    Literal(Literal),
}

/// A matrix, split on its first column.
#[derive(Default)]
struct Split {
    /// For each head, its arity, and the rows that start with it, now starting with its operands.
    heads: IndexMap<Head, (usize, Vec<Row>), FxBuildHasher>,
    /// The rest of the rows that start with a wildcard.
    default: Vec<Row>,
    /// The type of the column, if it has a tag.
    variant: Option<Ty>,
}

impl Split {
    /// The matrix of the values that have each head.
    fn matrices(&self, partial: bool) -> impl Iterator<Item = Vec<Row>> {
        self.heads.values().map(move |(arity, rows)| {
            let own = rows.iter().map(|row| Row { partial: row.partial || partial, ..row.clone() });
            let widened = |row: &Row| Row {
                patterns: [&row.patterns[..], &vec![None; *arity]].concat(),
                ..*row
            };
            own.chain(self.default.iter().map(widened)).collect()
        })
    }
}

impl Typer<'_> {
    pub(super) fn close_variants(&mut self, roots: &[PatternStepId], span: Span) -> Result {
        let row = |&root: &PatternStepId| Row { patterns: vec![Some(root)], partial: false };
        self.press(roots.iter().map(row).collect(), span)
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

    fn split(&mut self, mut rows: Vec<Row>, span: Span) -> Result<Split> {
        let mut split = Split::default();
        rows.reverse();
        while let Some(mut row) = rows.pop() {
            self.env.types.spend(16 + row.patterns.len());
            self.within_limits(span)?;
            let Some(step) = row.patterns.pop().flatten().map(|step| &self.out.matchings[step])
            else {
                split.default.push(row);
                continue;
            };
            let starting = |parts: &[PatternStepId]| {
                let operands = parts.iter().rev().copied().map(Some);
                Row { patterns: row.patterns.iter().copied().chain(operands).collect(), ..row }
            };
            let mut add = |head| {
                let (_, rows) =
                    split.heads.entry(head).or_insert((step.premises.len(), Vec::new()));
                rows.push(starting(&step.premises));
            };
            match self.out.patterns[step.pattern] {
                _ if matches!(step.rule, MatchingRule::Mono(_)) => {
                    rows.push(starting(&step.premises))
                }
                Pattern::Alias(_) => rows.push(starting(&step.premises[..1])),
                Pattern::Or { .. } => rows.extend(step.premises.chunks(1).rev().map(starting)),
                Pattern::Literal(ref literal) => add(Head::Literal(literal.clone())),
                Pattern::Range(low, high) => {
                    (low..=high).for_each(|it| add(Head::Literal(Literal::Char(it))))
                }
                Pattern::Form(form, _) => match self.out.forms[form] {
                    Form::Raise => {}
                    Form::Tag(_) | Form::ConstantTag(_) => {
                        add(Head::Form(form));
                        split.variant = Some(step.ty);
                    }
                    _ => add(Head::Form(form)),
                },
                _ => split.default.push(row),
            }
        }
        Ok(split)
    }

    /// Whether every value has one of a column's heads: as its type is, or once it is `closed`.
    fn is_complete(&self, split: &Split, closed: bool) -> bool {
        let count = split.heads.len();
        if let Some(kind) = split.variant.and_then(|variant| self.env.types.as_kind(variant)) {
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
    pub(super) fn note_tags(&mut self, first: usize) {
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
    pub(super) fn check_flat(&mut self, roots: &[PatternStepId], ty: Ty, span: Span) -> Result {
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
