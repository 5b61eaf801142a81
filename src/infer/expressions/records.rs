//! Records: declared ones, those inline in a constructor, and the undeclared ones of `pure`.

use tycert_schema::{DeclarationId, Form, List, Sort, TermId};

use super::data::Instance;
use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Conversion, label};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Entry, Head, Presence, Ty};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprId, Name, Path};

/// Something for each of some fields, with the field's place in its declaration.
type Numbered<T> = Vec<(u32, T)>;

/// Whether an expression may be an inline record, which must never leave its constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inline {
    Refused,
    Allowed,
    Required,
}

impl Typer<'_> {
    #[inline]
    pub(super) fn check_inline(&self, ty: Ty, inline: Inline, span: Span) -> Result {
        let is_inline =
            self.env.types.as_declared(ty).is_some_and(|id| self.env.declarations[id].inline);
        match (inline, is_inline) {
            (Inline::Refused, true) | (Inline::Required, false) => Err(escapes(span)),
            _ => Ok(()),
        }
    }

    /// The argument of a constructor that has an inline record.
    pub(super) fn inline_argument(&mut self, id: ExprId, expected: Ty) -> Result<TermId> {
        let (ast, span) = (self.ast, self.ast.span(id));
        match &ast[id] {
            Expr::Var(path) => {
                let (term, _) = self.variable(*path, Inline::Required)?;
                self.fit(term, expected, span)
            }
            Expr::Record { base, fields }
                if base.is_none_or(|it| matches!(ast[it], Expr::Var(_))) =>
            {
                let term = self.record(*base, fields, (expected, Inline::Required), span)?;
                Ok(self.demand(term, expected))
            }
            _ => Err(Diagnostic::type_error(span, "this constructor takes an inline record")),
        }
    }

    /// A record that is about to be read.
    fn subject(&mut self, id: ExprId, inline: Inline) -> Result<(TermId, Ty)> {
        match self.ast[id] {
            Expr::Var(path) => self.variable(path, inline),
            _ => self.infer(id),
        }
    }

    pub(super) fn record_at(
        &mut self,
        subject: &str,
        id: DeclId,
        expected: Ty,
        span: Span,
    ) -> Result<Instance> {
        self.instance(subject, (id, self.env.declarations.record(id)), expected, span)
    }

    pub(super) fn declaration_id(&self, id: DeclId) -> DeclarationId {
        DeclarationId(self.env.declarations[id].nominal.0)
    }

    /// The record that some fields belong to, and what is written for each, in declared order.
    pub(super) fn written_fields<T: Copy>(
        &mut self,
        fields: &[(Path, T)],
        known: Option<DeclId>,
        complete: bool,
    ) -> Result<Option<(DeclId, Numbered<T>)>> {
        let paths: Vec<Path> = fields.iter().map(|&(path, _)| path).collect();
        self.numbered(
            "field",
            paths.iter().map(|&Path { symbol, span, .. }| Name { symbol, span }),
        )?;
        Ok(self.choose_record(&paths, known, complete)?.map(|(decl, numbers)| {
            let mut written: Vec<_> =
                numbers.into_iter().zip(fields.iter().map(|field| field.1)).collect();
            written.sort_by_key(|&(n, _)| n);
            (decl, written)
        }))
    }

    pub(super) fn record(
        &mut self,
        base: Option<ExprId>,
        fields: &[(Path, ExprId)],
        (expected, inline): (Ty, Inline),
        span: Span,
    ) -> Result<TermId> {
        let old = base.map(|base| self.subject(base, inline)).transpose()?;
        let known = self.known_record(expected).or(old.and_then(|(_, ty)| self.known_record(ty)));
        let Some((decl, written)) = self.written_fields(fields, known, base.is_none())? else {
            return match base {
                Some(_) => Err(Diagnostic::declined(span, "`with` on an undeclared record")),
                None => self.structure_of(fields, expected, span),
            };
        };
        self.check_public(decl, span)?;
        let new = self.record_at("expression", decl, expected, span)?;
        let values = written
            .iter()
            .map(|&(n, value)| self.field_value(value, self.env.types[new.held][n as usize]));
        let values: Vec<TermId> = values.collect::<Result<_>>()?;
        let changed: List<u32> = written.iter().map(|&(n, _)| n).collect();
        let id = self.declaration_id(decl);
        let (Some((old, _)), Some(base)) = (old, base) else {
            self.check_complete(decl, &changed, span)?;
            return Ok(self.form(Form::Record(id), &values, new.at, new.ty, span));
        };
        let (before, own) = self.before_update(decl, new, &changed);
        self.fit(old, before, self.ast.span(base))?;
        let at = self.reader.env.types.list(&[&self.reader.env.types[new.at], &own[..]].concat());
        Ok(self.form(Form::Update(id, changed), &[&[old], &values[..]].concat(), at, new.ty, span))
    }

    fn check_complete(&self, decl: DeclId, given: &[u32], span: Span) -> Result {
        let fields = (0..).zip(self.env.declarations[decl].fields());
        let lacking = fields.filter(|(n, _)| given.binary_search(n).is_err());
        let lacking: Vec<&str> = lacking.map(|(_, field)| self.text(field.name)).collect();
        if lacking.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::type_error(span, format!("this record lacks `{}`", lacking.join("`, `"))))
    }

    /// The type of a record before some fields change, and the parameters in which it may differ:
    /// those that no kept field has.
    fn before_update(&mut self, decl: DeclId, new: Instance, changed: &[u32]) -> (Ty, Vec<Ty>) {
        let nominal = self.env.declarations[decl].nominal;
        let (contents, types) =
            (self.reader.env.declarations.record(nominal), &mut self.reader.env.types);
        let kept =
            (0..).zip(&types[contents.types]).filter(|(n, _)| changed.binary_search(n).is_err());
        let kept: Vec<Ty> = kept.map(|(_, &ty)| ty).collect();
        let kept = types.make(Head::Tuple, &kept);
        let reached = types.reachable(kept);
        let (mut arguments, mut own) = (Vec::new(), Vec::new());
        for n in 0..self.reader.env.declarations[nominal].parameters.len() {
            if reached.contains(&types[contents.quantifiers][n]) {
                arguments.push(types[new.at][n]);
            } else {
                own.push(types.fresh());
                arguments.extend(own.last());
            }
        }
        (types.make(Head::Declared(nominal), &arguments), own)
    }

    /// Fig. 7: a record has at most its fields, and each of them may be masked.
    fn structure_of(
        &mut self,
        fields: &[(Path, ExprId)],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let (mut values, mut entries) = (Vec::new(), Vec::new());
        for &(field, value) in fields {
            let (term, ty) = self.infer_within(value, expected)?;
            values.push(term);
            entries.push(Entry { label: field.symbol, presence: Presence::Possible, ty });
        }
        let labels = entries.iter().map(|entry| label(entry.label)).collect();
        let held: Vec<Ty> = entries.iter().map(|entry| entry.ty).collect();
        let ty = self.kinded(Sort::Record, true, entries);
        self.expect(ty, expected, span)?;
        let at = self.env.types.list(&[&[ty], &held[..]].concat());
        Ok(self.form(Form::Structure(labels), &values, at, ty, span))
    }

    pub(super) fn field(
        &mut self,
        record: ExprId,
        field: Path,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let (term, _) = self.subject(record, Inline::Allowed)?;
        let Some((decl, n, instance)) = self.declared_field(term, field, self.ast.span(record))?
        else {
            let held = self.fresh();
            let wanted = self.having(Sort::Record, field.symbol, Presence::Required, held);
            self.fit(term, wanted, self.ast.span(record))?;
            let at = self.env.types.list(&[wanted, held]);
            return Ok((self.form(Form::Get(label(field.symbol)), &[term], at, held, span), held));
        };
        let (form, held) =
            (Form::Field(self.declaration_id(decl), n), self.env.types[instance.held][n as usize]);
        let term = self.form(form, &[term], instance.at, held, span);
        let count = self.env.types.universals(held);
        if count == 0 {
            return Ok((term, held));
        }
        let at = self.env.types.fresh_list(count);
        let ty = self.env.types.open_method(held, at);
        self.out.convert(term, Conversion::Mono(at), ty);
        Ok((term, ty))
    }

    /// What is stored in a field, which may have to be polymorphic.
    fn field_value(&mut self, id: ExprId, field: Ty) -> Result<TermId> {
        let (term, claim) = self.at_least_as_general(id, field, |this, ty, level| {
            let term = this.argument(id, ty)?;
            level.inspect(|&level| _ = this.restrict(level, term, ty));
            Ok(term)
        })?;
        claim.inspect(|&claim| self.out.convert(term, Conversion::Poly(claim), field));
        Ok(term)
    }

    pub(super) fn assign(
        &mut self,
        record: ExprId,
        field: Path,
        value: ExprId,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        self.needs_ocaml(span, "state (an assignment)")?;
        let (term, _) = self.subject(record, Inline::Allowed)?;
        let found = self.declared_field(term, field, self.ast.span(record))?;
        let is_mutable = |&(decl, n, _): &(DeclId, u32, _)| {
            self.env.declarations[decl].fields()[n as usize].mutable
        };
        let Some((decl, n, instance)) = found.filter(is_mutable) else {
            let message = format!("the field `{}` is not mutable", self.text(field.symbol));
            return Err(Diagnostic::type_error(span, message));
        };
        self.check_public(decl, span)?;
        let value = self.field_value(value, self.env.types[instance.held][n as usize])?;
        let (form, unit) = (Form::Assign(self.declaration_id(decl), n), self.base(DeclId::UNIT));
        Ok((self.form(form, &[term, value], instance.at, unit, span), unit))
    }

    /// The declared record that has a field, the field's number, and the instance that a term has.
    fn declared_field(
        &mut self,
        term: TermId,
        field: Path,
        span: Span,
    ) -> Result<Option<(DeclId, u32, Instance)>> {
        let ty = self.out.type_of(term);
        let known = self.known_record(ty);
        let Some((decl, numbers)) = self.choose_record(&[field], known, false)? else {
            return Ok(None);
        };
        let wanted = if known == Some(decl) { ty } else { self.fresh() };
        let instance = self.record_at("expression", decl, wanted, span)?;
        self.expect(ty, wanted, span)?;
        self.demand(term, instance.ty);
        Ok(Some((decl, numbers[0], instance)))
    }
}

pub(super) fn escapes(span: Span) -> Diagnostic {
    Diagnostic::type_error(span, "an inline record cannot be used apart from its constructor")
}
