//! What the patterns of some cases cover, found on a matrix of them, a column at a time (Maranget,
//! *Warnings for pattern matching*).

mod closing;
mod examples;
mod search;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use tycert_schema::{Form, FormId, Literal, Pattern, PatternStepId};

use self::search::{Outcome, Search};
use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Derivation, MatchingRule};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Kind, Ty};
use crate::source::Span;
use crate::syntax::ast::{Case, Expr};

#[derive(Clone)]
struct Row {
    /// The last is the first column. None is a wildcard.
    patterns: Vec<Option<PatternStepId>>,
    /// Whether it came through a column that some values miss, and so covers nothing for certain.
    partial: bool,
}

impl From<PatternStepId> for Row {
    fn from(root: PatternStepId) -> Self {
        Self { patterns: vec![Some(root)], partial: false }
    }
}

impl Row {
    /// With this many wildcards in front.
    fn widened(&self, count: usize) -> Self {
        let patterns = self.patterns.iter().copied().chain(std::iter::repeat_n(None, count));
        Self { patterns: patterns.collect(), ..*self }
    }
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
    work: usize,
}

impl Split {
    fn of(out: &Derivation, mut rows: Vec<Row>) -> Self {
        let mut split = Self::default();
        rows.reverse();
        while let Some(mut row) = rows.pop() {
            split.work += 16 + row.patterns.len();
            let Some(step) = row.patterns.pop().flatten().map(|step| &out.matchings[step]) else {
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
            match (step.rule, &out.patterns[step.pattern]) {
                (MatchingRule::Mono(_), _) | (_, Pattern::Alias(_)) => {
                    rows.push(starting(&step.premises[..1]))
                }
                (_, Pattern::Or { .. }) => rows.extend(step.premises.chunks(1).rev().map(starting)),
                (_, Pattern::Literal(literal)) => add(Head::Literal(literal.clone())),
                (_, &Pattern::Range(low, high)) => {
                    (low..=high).for_each(|it| add(Head::Literal(Literal::Char(it))))
                }
                (_, &Pattern::Form(form, _)) => match out.forms[form] {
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
        split
    }
}

/// Whether a pattern plainly matches every value of its type.
fn is_wildcard(out: &Derivation, step: PatternStepId) -> bool {
    matches!(out.matchings[step].rule, MatchingRule::Any | MatchingRule::Var(_))
}

impl Typer<'_> {
    /// The tags of a variant or of a private row. Their types may be over its parameters.
    fn tags(&self, ty: Ty) -> Option<&Kind> {
        let types = &self.env.types;
        let row = types.as_declared(ty).and_then(|id| self.env.declarations[id].row());
        types.as_kind(row.map_or(ty, |manifest| types[manifest.types][0]))
    }

    /// Warns if the unguarded patterns of some cases miss a value of type `ty`.
    pub(super) fn check_exhaustive(
        &mut self,
        cases: impl ExactSizeIterator<Item = (PatternStepId, bool)> + Clone,
        ty: Ty,
        span: Span,
    ) {
        let unguarded = cases.clone().filter(|&(_, guarded)| !guarded).map(|(root, _)| root);
        if self.clashed || unguarded.clone().any(|root| is_wildcard(&self.out, root)) {
            return;
        }
        if unguarded.clone().next().is_none() {
            let warning =
                Diagnostic::type_error(span, "every case of this pattern-matching has a guard");
            return self.out.warnings.push(warning);
        }
        // As in OCaml, a lone pattern is worth a look into the types of what it leaves out.
        let search = Search::new(self, cases.len() == 1);
        let Outcome::Found(example) = search.run(unguarded.map(Row::from).collect(), None, ty)
        else {
            return;
        };
        let mut warning = Diagnostic::type_error(span, "this pattern-matching is not exhaustive")
            .note(format!("here is a value that is not matched: {example}"));
        if cases.clone().any(|(_, guarded)| guarded) {
            warning = warning.note("a case that has a guard does not count");
        }
        self.out.warnings.push(warning);
    }

    /// No value of type `ty` may reach a case `p -> .`.
    pub(super) fn check_refutations(
        &self,
        cases: &[Case],
        roots: impl Iterator<Item = PatternStepId> + Clone,
        ty: Ty,
    ) -> Result {
        for (n, (case, root)) in cases.iter().zip(roots.clone()).enumerate() {
            if !matches!(self.ast[case.body], Expr::Unreachable) || self.clashed {
                continue;
            }
            let earlier = cases[..n].iter().zip(roots.clone()).filter(|(it, _)| it.guard.is_none());
            let (earlier, span) = (earlier.map(|(_, it)| it), self.ast.span(case.pattern));
            self.refute(earlier.clone(), root, ty, span)?;
            for handler in handlers(&self.out, root) {
                let earlier = earlier.clone().flat_map(|it| handlers(&self.out, it));
                self.refute(earlier, handler, self.base(DeclId::EXN), span)?;
            }
        }
        Ok(())
    }

    fn refute(
        &self,
        earlier: impl Iterator<Item = PatternStepId>,
        pattern: PatternStepId,
        ty: Ty,
        span: Span,
    ) -> Result {
        match Search::new(self, true).run(earlier.map(Row::from).collect(), Some(pattern), ty) {
            Outcome::None => Ok(()),
            Outcome::Found(example) => {
                let note = format!("here is a value that would reach it: {example}");
                Err(Diagnostic::type_error(span, "this case cannot be refuted").note(note))
            }
            Outcome::GaveUp => {
                Err(Diagnostic::limit(span, "refuting this case takes too many steps"))
            }
        }
    }
}

/// The `p` of each `exception p` that a case is for.
fn handlers(out: &Derivation, root: PatternStepId) -> Vec<PatternStepId> {
    let (mut pending, mut found) = (vec![root], Vec::new());
    while let Some(step) = pending.pop().map(|step| &out.matchings[step]) {
        match step.rule {
            MatchingRule::Or => pending.extend(&step.premises),
            MatchingRule::Form(form, _) if out.forms[form] == Form::Raise => {
                found.push(step.premises[0])
            }
            _ => {}
        }
    }
    found
}
