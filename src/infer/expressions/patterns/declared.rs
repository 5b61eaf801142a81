//! Patterns for the values of declared types: constructors, lists and records.

use tycert_schema::{self as schema, Form, List, PatternStepId};

use super::Gathered;
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::MatchingRule;
use crate::infer::expressions::data::{Constant, Instance};
use crate::infer::expressions::records::escapes;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::ConstructorId;
use crate::infer::types::{Head, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

impl Typer<'_> {
    pub(super) fn constructor_pattern(
        &mut self,
        so_far: &mut Gathered,
        path: Path,
        mut argument: Option<PatternId>,
        ty: Ty,
        span: Span,
    ) -> Result<PatternStepId> {
        let (ast, (id, instance)) = (self.ast, self.constructor_at("pattern", path, ty, span)?);
        let held = instance.held;
        // Several arguments may share an annotation, as if they were a tuple.
        if let (Some(&Pattern::Annotated(inner, written)), 2..) =
            (argument.map(|it| &ast[it]), held.len())
        {
            let (annotated, delayed) = self.delayed_annotation(written)?;
            so_far.delayed.push(delayed);
            let tuple = self.env.types.compound(Head::Tuple, held);
            self.agree("pattern", annotated, tuple, span)?;
            argument = Some(inner);
        }
        let written = match argument.map(|argument| &ast[argument]) {
            Some(Pattern::Any) => {
                let parts: List<_> =
                    (0..held.len()).map(|n| self.wildcard(self.env.types[held][n], span)).collect();
                return Ok(self.taken_apart(id, instance, &parts, span));
            }
            Some(Pattern::Tuple(parts)) if held.len() > 1 => parts,
            _ => argument.as_slice(),
        };
        self.check_arity(path, instance, written.len(), span)?;
        let parts = self.subpatterns(so_far, written, held)?;
        if self.env.inline_record(self.env.declarations.contents(id)).is_some()
            && self.annotated.contains_key(&parts[0])
        {
            return Err(escapes(span));
        }
        Ok(self.taken_apart(id, instance, &parts, span))
    }

    fn taken_apart(
        &mut self,
        id: ConstructorId,
        instance: Instance,
        parts: &[PatternStepId],
        span: Span,
    ) -> PatternStepId {
        match self.constant(id) {
            Constant::Form(form) => self.form_pattern(form, parts, instance.at, instance.ty, span),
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
            let (id, instance) = self.constructor_at("pattern", cons, ty, span)?;
            let [head, tail] = self.cell(cons, instance, span)?;
            cells.push((id, instance, self.pattern(so_far, element, head, false)?));
            ty = tail;
        }
        let end = self.constructor_pattern(so_far, nil, None, ty, span)?;
        Ok(cells.into_iter().rfold(end, |tail, (id, instance, head)| {
            self.taken_apart(id, instance, &[head, tail], span)
        }))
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
            Some((_, part)) => self.pattern(so_far, part, self.env.types[held][n], false),
            None => Ok(self.wildcard(self.env.types[held][n], span)),
        });
        let parts: Vec<_> = parts.collect::<Result<_>>()?;
        Ok(self.form_pattern(Form::Record(self.declaration_id(decl)), &parts, at, ty, span))
    }
}
