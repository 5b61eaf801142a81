//! Patterns for the values of declared types: constructors, lists and records.

use tycert_schema::{self as schema, Form, List, PatternStepId};

use super::Gathered;
use super::refining::Opened;
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Matching, MatchingRule};
use crate::infer::expressions::data::{Constant, Instance};
use crate::infer::expressions::records::escapes;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::{Head, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl Typer<'_> {
    pub(super) fn constructor_pattern(
        &mut self,
        so_far: &mut Gathered,
        (path, names): (Path, &[Name]),
        mut argument: Option<PatternId>,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let (ast, mut opened) = (self.ast, self.open_constructor(so_far, (path, names), ty, span)?);
        let mut held = opened.instance.held;
        match argument.map(|it| &ast[it]) {
            // Several arguments may share an annotation, as if they were a tuple.
            Some(&Pattern::Annotated(inner, written)) if held.len() > 1 || !names.is_empty() => {
                held = self.annotated_arguments(so_far, held, written, span)?;
                argument = Some(inner);
            }
            _ if names.is_empty() => {}
            _ => {
                let message = "existential types can be named only before an annotated argument";
                return Err(
                    Diagnostic::type_error(span, message).help("write `C (type a) (x : a)`")
                );
            }
        }
        self.settle_constructor(so_far, &mut opened, span)?;
        let written = match argument.map(|argument| &ast[argument]) {
            Some(Pattern::Any) => {
                let parts: List<_> =
                    (0..held.len()).map(|n| self.wildcard(self.env.types[held][n], span)).collect();
                return Ok(self.taken_apart(&opened, &parts, span));
            }
            Some(Pattern::Tuple(parts)) if held.len() > 1 => parts,
            _ => argument.as_slice(),
        };
        self.check_arity(path, opened.instance, written.len(), span)?;
        let parts = self.subpatterns(so_far, written, held)?;
        if self.env.inline_record(self.env.declarations.contents(opened.id)).is_some()
            && (self.annotated.contains_key(&parts[0]) || !names.is_empty())
        {
            return Err(escapes(span));
        }
        Ok(self.taken_apart(&opened, &parts, span))
    }

    /// The types of a constructor's arguments, as one annotation for all of them gives them.
    fn annotated_arguments(
        &mut self,
        so_far: &mut Gathered,
        held: Tys,
        written: TypeExprId,
        span: Span,
    ) -> Result<Tys> {
        let (annotated, delayed) = self.delayed_annotation(written)?;
        so_far.delayed.push(delayed);
        if let [only] = self.env.types[held] {
            self.agree("pattern", annotated, only, span)?;
            return Ok(self.env.types.list(&[annotated]));
        }
        let tuple = self.env.types.compound(Head::Tuple, held);
        self.agree("pattern", annotated, tuple, span)?;
        Ok(self.env.types.parts_under(Head::Tuple, annotated).unwrap_or(held))
    }

    fn taken_apart(
        &mut self,
        opened: &Opened,
        parts: &[PatternStepId],
        span: Span,
    ) -> PatternStepId {
        let instance = opened.instance;
        for (n, &part) in parts.iter().enumerate() {
            self.demand_pattern(part, self.env.types[instance.held][n]);
        }
        match self.constant(opened.id) {
            Constant::Form(form) => {
                let step = self.form_pattern(form, parts, instance.at, instance.ty, span);
                let rule = &mut self.out.matchings[step].rule;
                if let (MatchingRule::Form(form, _), Some(n)) = (*rule, opened.refinement) {
                    *rule = MatchingRule::Refine(form, n);
                }
                step
            }
            Constant::Literal(it) => self.matching(
                schema::Pattern::Literal(it),
                MatchingRule::Const,
                &[],
                instance.ty,
                span,
            ),
        }
    }

    pub(super) fn list_pattern(
        &mut self,
        so_far: &mut Gathered,
        elements: &[PatternId],
        mut ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let [cons, nil] =
            [Symbol::CONS, Symbol::NIL].map(|symbol| Path { module: None, symbol, span });
        let mut cells = Vec::new();
        for &element in elements {
            let mut opened = self.open_constructor(so_far, (cons, &[]), ty, span)?;
            self.settle_constructor(so_far, &mut opened, span)?;
            let [head, tail] = self.cell(cons, opened.instance, span)?;
            cells.push((opened, self.pattern(so_far, element, head, false)?));
            ty = tail;
        }
        let end = self.constructor_pattern(so_far, (nil, &[]), None, ty, span)?;
        Ok(cells
            .into_iter()
            .rfold(end, |tail, (opened, head)| self.taken_apart(&opened, &[head, tail], span)))
    }

    pub(super) fn record_pattern(
        &mut self,
        so_far: &mut Gathered,
        fields: &[(Path, PatternId)],
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let Some((decl, written)) = self.written_fields(fields, self.known_record(ty), false)?
        else {
            return Err(Diagnostic::declined(span, "a pattern for an undeclared record"));
        };
        let Instance { at, held, ty } = self.record_at("pattern", decl, ty, span)?;
        let mut written = written.into_iter().peekable();
        let parts = (0..held.len()).map(|n| match written.next_if(|field| field.0 as usize == n) {
            Some((_, part)) => self.field_pattern(so_far, part, self.env.types[held][n]),
            None => Ok(self.wildcard(self.env.types[held][n], span)),
        });
        let parts: Vec<_> = parts.collect::<Result<_>>()?;
        Ok(self.form_pattern(Form::Record(self.declaration_id(decl)), &parts, at, ty, span))
    }

    /// The pattern of a field. If that is polymorphic, its variables may be too.
    fn field_pattern(
        &mut self,
        so_far: &mut Gathered,
        id: PatternId,
        field: Ty,
    ) -> Result<PatternStepId> {
        let count = self.env.types.universals(field);
        if count == 0 {
            return self.pattern(so_far, id, field, false);
        }
        let at = self.env.types.fresh_list(count);
        let ty = self.env.types.open_method(field, at);
        let inner = self.pattern(so_far, id, ty, false)?;
        let (pattern, rule) = (self.out.matchings[inner].pattern, MatchingRule::Mono(at));
        Ok(self.out.matchings.push(Matching { pattern, ty: field, rule, premises: [inner].into() }))
    }
}
