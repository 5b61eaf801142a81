//! Patterns, and the cases that have them.

use rustc_hash::FxHashMap;
use tycert_schema::{self as schema, Form, Pattern as Is, TermId};

use super::{Result, Walk, is_constant, is_literal, require};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{Case, Pattern, PatternId};

/// The variables of a pattern, in the term's order.
pub(super) type Variables = Vec<Symbol>;

impl<'a> Walk<'a> {
    pub(super) fn cases(
        &mut self,
        written: &[Case],
        cases: &'a [schema::Case],
        span: Span,
    ) -> Result {
        require(written.len() == cases.len(), span)?;
        written.iter().zip(cases).try_for_each(|(written, case)| {
            let mut variables = Variables::new();
            let is_same = self.pattern(written.pattern, case.pattern, &mut variables);
            require(
                is_same && written.guard.is_some() == case.guard.is_some(),
                self.ast.span(written.pattern),
            )?;
            self.under(variables, &case.names, |walk| {
                written
                    .guard
                    .zip(case.guard)
                    .map_or(Ok(()), |(guard, term)| walk.expr(guard, term))?;
                walk.expr(written.body, case.body)
            })
        })
    }

    /// Goes under a binder on both sides.
    pub(super) fn under(
        &mut self,
        variables: impl IntoIterator<Item = Symbol>,
        names: impl IntoIterator<Item = &'a schema::Name>,
        inside: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let (outer, slots) = (self.scope.mark(), self.scope.enter(names));
        self.scope.bind(variables.into_iter().zip(slots));
        let result = inside(self);
        self.scope.restore(outer);
        result
    }

    /// The variables of a pattern that is a plain binder in the term: one, or none for `_`.
    pub(super) fn lone(&self, id: PatternId) -> Option<Option<Symbol>> {
        match self.ast[self.bare(id)] {
            Pattern::Var(name) => Some(Some(name)),
            Pattern::Any | Pattern::Unpack(_) => Some(None),
            Pattern::Construct(path, None)
                if path.symbol == Symbol::UNIT && self.c.hmx.is_some() =>
            {
                Some(None)
            }
            _ => None,
        }
    }

    fn bare(&self, mut id: PatternId) -> PatternId {
        while let Pattern::Annotated(inner, _) | Pattern::Open(_, inner) = self.ast[id] {
            id = inner;
        }
        id
    }

    /// The one case of a term `match`, `function` or `let pattern`, if it has no guard.
    pub(super) fn only(cases: &'a [schema::Case]) -> Option<(&'a schema::Case, TermId)> {
        let [case @ schema::Case { guard: None, body, .. }] = cases else { return None };
        Some((case, *body))
    }

    pub(super) fn pattern(
        &self,
        written: PatternId,
        id: schema::PatternId,
        variables: &mut Variables,
    ) -> bool {
        deep(|| match (&self.ast[self.bare(written)], &self.c.patterns[id]) {
            (Pattern::Any | Pattern::Unpack(None), Is::Any) => true,
            (Pattern::Var(name), Is::Var) => {
                variables.push(*name);
                true
            }
            // No variable has this name.
            (Pattern::Unpack(_), Is::Var) => {
                variables.push(Symbol::WILDCARD);
                true
            }
            (Pattern::Literal(a), Is::Literal(b)) => is_literal(a, b),
            (Pattern::Construct(path, argument), Is::Literal(literal)) => {
                is_constant(path.symbol, literal) && argument.is_none_or(|it| self.is_any(it))
            }
            (Pattern::Range(a, b), Is::Range(low, high)) => (a.min(b), a.max(b)) == (low, high),
            (Pattern::Alias(inner, name), Is::Alias(part)) => {
                let is_same = self.pattern(*inner, *part, variables);
                variables.push(name.symbol);
                is_same
            }
            (Pattern::Or(a, b), Is::Or { left, right, order }) => {
                let (first, mut others) = (variables.len(), Variables::new());
                self.pattern(*a, *left, variables)
                    && self.pattern(*b, *right, &mut others)
                    && order
                        .iter()
                        .map(|&n| variables.get(first + n as usize))
                        .eq(others.iter().map(Some))
            }
            (Pattern::TagsOf(_), _) => self.is_tags(id),
            (Pattern::List(elements), _) => self.list_pattern(elements, id, variables),
            (written, Is::Form(form, parts)) => {
                self.form_pattern(written, &self.c.forms[*form], parts, variables)
            }
            _ => false,
        })
    }

    fn form_pattern(
        &self,
        written: &Pattern,
        form: &Form,
        parts: &[schema::PatternId],
        variables: &mut Variables,
    ) -> bool {
        let mut each = |written: &[PatternId]| {
            written.len() == parts.len()
                && written.iter().zip(parts).all(|(&a, &b)| self.pattern(a, b, variables))
        };
        let mut arguments =
            |argument: Option<PatternId>| match argument.map(|it| &self.ast[self.bare(it)]) {
                Some(Pattern::Any) => parts.iter().all(|&part| self.c.patterns[part] == Is::Any),
                Some(Pattern::Tuple(written)) if parts.len() > 1 => each(written),
                _ => each(argument.as_slice()),
            };
        match (written, form) {
            (&Pattern::Construct(path, argument), _) => {
                self.is_constructor(form, path.symbol) && arguments(argument)
            }
            (&Pattern::ConstructNaming(path, _, argument), _) => {
                self.is_constructor(form, path.symbol) && arguments(Some(argument))
            }
            (Pattern::Tuple(written), Form::Tuple(_))
            | (Pattern::Array(written), Form::Array(_)) => each(written),
            (Pattern::Lazy(inner), Form::Lazy) | (Pattern::Exception(inner), Form::Raise) => {
                each(&[*inner])
            }
            (Pattern::Tag(name, argument), Form::Tag(label) | Form::ConstantTag(label)) => {
                self.is_label(*label, name.symbol)
                    && match (argument, parts) {
                        (None, &[unit]) => matches!(
                            self.c.patterns[unit],
                            Is::Any | Is::Literal(schema::Literal::Unit)
                        ),
                        _ => each(argument.as_slice()),
                    }
            }
            (Pattern::Record(fields), Form::Record(_)) => {
                let mut written: FxHashMap<_, _> =
                    fields.iter().map(|&(path, it)| (&self.names[path.symbol], it)).collect();
                let is_same = |(name, &part)| match written.remove(name) {
                    Some(it) => self.pattern(it, part, variables),
                    None => self.c.patterns[part] == Is::Any,
                };
                self.fields(form).is_some_and(|names| names.into_iter().zip(parts).all(is_same))
                    && written.is_empty()
            }
            _ => false,
        }
    }

    fn list_pattern(
        &self,
        elements: &[PatternId],
        mut id: schema::PatternId,
        variables: &mut Variables,
    ) -> bool {
        let cell = |id, name| match &self.c.patterns[id] {
            Is::Form(form, parts) if self.is_constructor(&self.c.forms[*form], name) => {
                Some(&parts[..])
            }
            _ => None,
        };
        for &element in elements {
            match cell(id, Symbol::CONS) {
                Some(&[head, tail]) if self.pattern(element, head, variables) => id = tail,
                _ => return false,
            }
        }
        cell(id, Symbol::NIL) == Some(&[])
    }

    fn is_any(&self, id: PatternId) -> bool {
        matches!(self.ast[self.bare(id)], Pattern::Any)
    }

    /// Whether it is a choice of tags, with nothing asked of their arguments.
    fn is_tags(&self, id: schema::PatternId) -> bool {
        deep(|| match &self.c.patterns[id] {
            Is::Or { left, right, .. } => self.is_tags(*left) && self.is_tags(*right),
            Is::Form(form, parts) => {
                matches!(self.c.forms[*form], Form::Tag(_) | Form::ConstantTag(_))
                    && parts.iter().all(|&part| self.c.patterns[part] == Is::Any)
            }
            _ => false,
        })
    }
}
