//! Patterns: those of some cases together, and the forms that any type has.

mod aliases;
mod declared;
mod equating;
mod refining;
mod tags;

use tycert_schema::{self as schema, Form, List, PatternStepId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Matching, MatchingRule};
use crate::infer::reader::annotations::Delayed;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Following, Head, Level, Rank, Scheme, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

pub(super) use refining::Learnt;

/// A pattern's derivation, and its variables from left to right.
pub(super) struct Typed {
    pub root: PatternStepId,
    pub variables: Vec<(Name, Ty)>,
    /// What it brings to its case besides, if it has a constructor that is written with its result.
    pub learnt: Option<Box<Learnt>>,
}

/// Where some patterns stand.
#[derive(Clone, Copy)]
pub(super) enum Site {
    /// On the left of a `let`, where no equation is learnt.
    Binding,
    /// In cases that began with `level`, and that may be for exceptions if they `catch`.
    Cases { level: Level, catches: bool },
}

/// What typing the patterns of some cases leaves to be done.
#[derive(Default)]
struct Gathered {
    /// Those of the present pattern.
    variables: Vec<(Name, Ty)>,
    learnt: Option<Box<Learnt>>,
    /// When the scope of its existential types and equations began, if it may have any.
    birth: Option<Rank>,
    /// How many of its constructors have refined its type so far.
    refinements: usize,
    /// Each tag that is matched, after its variant.
    tags: Vec<(Ty, Symbol)>,
    delayed: Vec<Delayed>,
}

impl Typer<'_> {
    /// The variable that a pattern is, or none for `_`, if it is no more than that and annotations.
    pub(super) fn lone_variable(&self, mut id: PatternId) -> Option<Option<Symbol>> {
        loop {
            match self.ast[id] {
                Pattern::Annotated(inner, _) => id = inner,
                Pattern::Var(name) => return Some(Some(name)),
                Pattern::Any => return Some(None),
                _ => return None,
            }
        }
    }

    /// Holds such a variable to its annotations, and gives its type as the innermost has it.
    pub(super) fn annotate_variable(&mut self, mut id: PatternId, mut ty: Ty) -> Result<Ty> {
        while let Pattern::Annotated(inner, written) = self.ast[id] {
            let (annotated, delayed) = self.delayed_annotation(written)?;
            self.reader.agree("pattern", annotated, ty, self.reader.ast.span(id))?;
            self.force(delayed)?;
            (id, ty) = (inner, annotated);
        }
        Ok(ty)
    }

    /// Types the patterns of some cases together, since together they decide which variants close.
    /// They match an instance of a scheme, and what one finds out about it is hidden from the next.
    pub(super) fn patterns(
        &mut self,
        patterns: impl Iterator<Item = PatternId> + Clone,
        (scheme, matched): (Scheme, Ty),
        site: Site,
    ) -> Result<Vec<Typed>> {
        let enclosing = self.env.types.follow(Following::Nothing);
        let is_tag = |pattern: &Pattern| matches!(pattern, Pattern::Tag(..) | Pattern::TagsOf(_));
        let apart = self.env.types.has_kinds()
            && patterns.clone().any(|id| self.ast.mentions(id, is_tag))
            && (self.is_pure() || self.env.types.has_possible_tags(matched));
        let ty = if apart { self.env.types.outline(matched) } else { matched };
        let (mut gathered, mut typed, mut whole) = (Gathered::default(), Vec::new(), None);
        let mut catches = false;
        if let Site::Cases { level, catches: may_catch } = site {
            (gathered.birth, catches) = (Some(level.start), may_catch);
        }
        for id in patterns {
            let is_shared = apart || whole.is_none() || scheme.quantifiers.is_empty();
            let own = if is_shared { ty } else { self.env.types.occurrence(scheme).0 };
            if let Site::Cases { level, .. } = site {
                let began = self.env.types.tick();
                self.env.types.follow(Following::Pattern { began, outside: level.outside() });
            }
            let outside = self.outside();
            let root = self.pattern(&mut gathered, id, own, catches)?;
            let mut learnt = gathered.learnt.take();
            if let Some(learnt) = &mut learnt {
                learnt.equations = self.end_refinement(outside, [own], self.ast.span(id))?;
            }
            self.reader.agree("pattern", own, ty, self.reader.ast.span(id))?;
            self.demand_pattern(root, matched);
            let variables = std::mem::take(&mut gathered.variables);
            self.check_linear(&variables)?;
            typed.push(Typed { root, variables, learnt });
            whole = Some(whole.unwrap_or(self.ast.span(id)));
        }
        let span = whole.unwrap_or_default();
        if !gathered.tags.is_empty() {
            let roots: Vec<PatternStepId> = typed.iter().map(|pattern| pattern.root).collect();
            self.close_variants(&roots, span)?;
            gathered
                .tags
                .into_iter()
                .for_each(|(variant, tag)| self.env.types.settle_tag(variant, tag));
            self.check_flat(&roots, ty, span)?;
        }
        gathered.delayed.into_iter().try_for_each(|delayed| self.force(delayed))?;
        self.agree("pattern", ty, matched, span)?;
        self.env.types.follow(enclosing);
        Ok(typed)
    }

    /// Uses a pattern at a type that has been unified with its own.
    #[inline]
    fn demand_pattern(&mut self, step: PatternStepId, ty: Ty) {
        if self.env.types.has_equations() {
            self.out.demands.insert(step, ty);
        }
    }

    fn check_linear(&self, variables: &[(Name, Ty)]) -> Result {
        let repeats = |(n, (name, _)): (usize, &(Name, Ty))| {
            variables[..n].iter().any(|it| it.0.symbol == name.symbol)
        };
        if variables.len() > 16 || variables.iter().enumerate().any(repeats) {
            self.numbered("variable", variables.iter().map(|&(name, _)| name))?;
        }
        Ok(())
    }

    /// Records `pattern : ty`.
    pub(super) fn matching(
        &mut self,
        pattern: schema::Pattern,
        rule: MatchingRule,
        premises: &[PatternStepId],
        ty: Ty,
        span: Span,
    ) -> PatternStepId {
        let pattern = self.out.pattern(pattern, span);
        self.out.matchings.push(Matching { pattern, ty, rule, premises: premises.into() })
    }

    pub(super) fn form_pattern(
        &mut self,
        form: Form,
        parts: &[PatternStepId],
        at: Tys,
        ty: Ty,
        span: Span,
    ) -> PatternStepId {
        let (form, operands) =
            (self.out.form(form), parts.iter().map(|&it| self.out.matchings[it].pattern));
        let pattern = schema::Pattern::Form(form, operands.collect());
        self.matching(pattern, MatchingRule::Form(form, at), parts, ty, span)
    }

    fn wildcard(&mut self, ty: Ty, span: Span) -> PatternStepId {
        self.matching(schema::Pattern::Any, MatchingRule::Any, &[], ty, span)
    }

    fn pattern(
        &mut self,
        so_far: &mut Gathered,
        id: PatternId,
        ty: Ty,
        catches: bool,
    ) -> Result<PatternStepId> {
        let span = self.ast.span(id);
        self.within_limits(span)?;
        let step = deep(|| self.pattern_rule(so_far, id, (ty, catches), span))?;
        self.demand_pattern(step, ty);
        Ok(step)
    }

    fn pattern_rule(
        &mut self,
        so_far: &mut Gathered,
        id: PatternId,
        (ty, catches): (Ty, bool),
        span: Span,
    ) -> Result<PatternStepId> {
        let ast = self.ast;
        let (form, (head, count), parts) = match &ast[id] {
            Pattern::Any | Pattern::Unpack(None) => return Ok(self.wildcard(ty, span)),
            Pattern::Var(name) | Pattern::Unpack(Some(Name { symbol: name, .. })) => {
                so_far.variables.push((Name { symbol: *name, span }, ty));
                return Ok(self.matching(
                    schema::Pattern::Var,
                    MatchingRule::Var(*name),
                    &[],
                    ty,
                    span,
                ));
            }
            Pattern::Literal(literal) => {
                let (literal, found) = self.literal(literal);
                return self.constant_pattern(schema::Pattern::Literal(literal), found, ty, span);
            }
            Pattern::Range(a, b) => {
                let range = schema::Pattern::Range(*a.min(b), *a.max(b));
                return self.constant_pattern(range, self.base(DeclId::CHAR), ty, span);
            }
            Pattern::Construct(path, argument) => {
                return self.constructor_pattern(so_far, (*path, &[]), *argument, ty, span);
            }
            Pattern::ConstructNaming(path, names, argument) => {
                return self.constructor_pattern(so_far, (*path, names), Some(*argument), ty, span);
            }
            Pattern::List(elements) => return self.list_pattern(so_far, elements, ty, span),
            Pattern::Record(fields) => return self.record_pattern(so_far, fields, ty, span),
            Pattern::Tag(tag, argument) => {
                return self.tag_pattern(so_far, tag.symbol, *argument, ty, span);
            }
            Pattern::TagsOf(path) => return self.tags_pattern(so_far, *path, ty, span),
            Pattern::Or(left, right) => {
                return self.or_pattern(so_far, [*left, *right], (ty, catches), span);
            }
            Pattern::Alias(inner, name) => return self.alias(so_far, *inner, *name, ty, span),
            Pattern::Annotated(inner, written) => {
                let (annotated, delayed) = self.delayed_annotation(*written)?;
                so_far.delayed.push(delayed);
                self.agree("pattern", annotated, ty, span)?;
                let step = self.pattern(so_far, *inner, annotated, catches)?;
                self.annotated.entry(step).or_default().push(*written);
                return Ok(step);
            }
            Pattern::Open(path, inner) => {
                let (outer, module) = (self.mark(), self.find_module(*path)?);
                self.open(module);
                let step = self.pattern(so_far, *inner, ty, catches);
                self.restore(outer);
                return step;
            }
            Pattern::Exception(inner) if catches => {
                let inner = self.pattern(so_far, *inner, self.base(DeclId::EXN), false)?;
                let at = self.env.types.list(&[ty]);
                return Ok(self.form_pattern(Form::Raise, &[inner], at, ty, span));
            }
            Pattern::Exception(_) => {
                return Err(Diagnostic::type_error(
                    span,
                    "only a whole case of a `match` may catch an exception",
                ));
            }
            Pattern::Tuple(parts) => {
                (Form::Tuple(parts.len() as u32), (Head::Tuple, parts.len()), &parts[..])
            }
            Pattern::Lazy(inner) => {
                (Form::Lazy, (Head::Declared(DeclId::LAZY), 1), std::slice::from_ref(inner))
            }
            Pattern::Array(parts) => {
                self.needs_ocaml(span, "state (an array)")?;
                (Form::Array(parts.len() as u32), (Head::Declared(DeclId::ARRAY), 1), &parts[..])
            }
        };
        let (ty, at) = self.shaped("pattern", (head, count), ty, span)?;
        let parts = self.subpatterns(so_far, parts, at)?;
        Ok(self.form_pattern(form, &parts, at, ty, span))
    }

    /// Each part at its type. The last type serves for all that remain.
    fn subpatterns(
        &mut self,
        so_far: &mut Gathered,
        parts: &[PatternId],
        types: Tys,
    ) -> Result<List<PatternStepId>> {
        let part = |(n, &id): (usize, &PatternId)| {
            self.pattern(so_far, id, self.env.types[types][n.min(types.len() - 1)], false)
        };
        parts.iter().enumerate().map(part).collect()
    }

    fn constant_pattern(
        &mut self,
        pattern: schema::Pattern,
        found: Ty,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        self.agree("pattern", found, ty, span)?;
        Ok(self.matching(pattern, MatchingRule::Const, &[], found, span))
    }

    fn or_pattern(
        &mut self,
        so_far: &mut Gathered,
        [left, right]: [PatternId; 2],
        (ty, catches): (Ty, bool),
        span: Span,
    ) -> Result<PatternStepId> {
        let start = so_far.variables.len();
        let left = self.side(so_far, left, (ty, catches))?;
        let middle = so_far.variables.len();
        let right = self.side(so_far, right, (ty, catches))?;
        let others = so_far.variables.split_off(middle);
        let own = &so_far.variables[start..];
        let [in_left, in_right] =
            [own, &others].map(|side| self.numbered("variable", side.iter().map(|it| it.0)));
        let (in_left, in_right) = (in_left?, in_right?);
        let is_shared = |name: &Symbol| in_left.contains_key(name) && in_right.contains_key(name);
        if let Some((lone, _)) =
            own.iter().chain(&others).find(|(name, _)| !is_shared(&name.symbol))
        {
            let message =
                format!("`{}` must be bound on both sides of this `|`", self.text(lone.symbol));
            return Err(Diagnostic::type_error(span, message));
        }
        let order: List<u32> = others.iter().map(|(name, _)| in_left[&name.symbol]).collect();
        for (&(name, ty), &n) in others.iter().zip(&order) {
            self.agree("variable", ty, own[n as usize].1, name.span)?;
        }
        Ok(self.choice([left, right], order, ty, span))
    }

    /// What one side of an or-pattern learns ends with it.
    fn side(
        &mut self,
        so_far: &mut Gathered,
        id: PatternId,
        (ty, catches): (Ty, bool),
    ) -> Result<PatternStepId> {
        let (outside, refinements) = (self.outside(), so_far.refinements);
        let (start, names) =
            (so_far.variables.len(), so_far.learnt.as_ref().map_or(0, |it| it.names.len()));
        let step = self.pattern(so_far, id, ty, catches)?;
        if let (true, Some(learnt)) = (so_far.refinements > refinements, &mut so_far.learnt) {
            learnt.names.truncate(names);
            let seen = so_far.variables[start..].iter().map(|&(_, ty)| ty).chain([ty]);
            self.end_refinement(outside, seen, self.ast.span(id))?;
        }
        Ok(step)
    }

    fn choice(
        &mut self,
        sides: [PatternStepId; 2],
        order: List<u32>,
        ty: Ty,
        span: Span,
    ) -> PatternStepId {
        let [left, right] = sides.map(|side| self.out.matchings[side].pattern);
        self.matching(
            schema::Pattern::Or { left, right, order },
            MatchingRule::Or,
            &sides,
            ty,
            span,
        )
    }
}
