//! Immediate objects, and calls of their methods.

use tycert_schema::{Object, Sort, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Evidence, label};
use crate::infer::types::{Claim, Entry, Level, Presence, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{ExprId, Method, Name, PatternId};

impl Typer<'_> {
    pub(super) fn object(
        &mut self,
        this: Option<PatternId>,
        methods: &[Method],
        expected: Ty,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        self.needs_ocaml(span, "objects")?;
        self.numbered("method", methods.iter().map(|method| method.name))?;
        let (mut ty, mut name) = (self.fresh_within(expected), None);
        if let Some(pattern) = this {
            let other = || {
                Diagnostic::declined(
                    self.ast.span(pattern),
                    "a pattern for self that is not a variable",
                )
            };
            name = self.lone_variable(pattern).ok_or_else(other)?;
            ty = self.annotate_variable(pattern, ty)?;
        }
        let mut entries = Vec::new();
        for method in methods {
            let ty = match (method.ty, self.method_of(ty, method.name.symbol)) {
                (Some(written), _) => self.forced_annotation(written)?,
                (None, Some(known)) => known,
                (None, None) => self.approximate(method.body)?,
            };
            entries.push(Entry { label: method.name.symbol, presence: Presence::Required, ty });
        }
        let object = self.kinded(Sort::Object, true, entries.clone());
        self.agree("object", object, ty, span)?;

        let (outer, mut bodies, mut claims) = (self.mark(), Vec::new(), Vec::new());
        self.bind(name, ty.into());
        for (method, entry) in methods.iter().zip(entries) {
            let (body, claim) =
                self.at_least_as_general(method.body, entry.ty, |this, ty, _| {
                    this.expr(method.body, ty)
                })?;
            bodies.push((label(entry.label), body));
            claims.push(claim);
        }
        self.restore(outer);
        let term = Term::Object(Box::new(Object { name: self.binder_name(name), methods: bodies }));
        Ok((self.conclude(term, object, Evidence::Methods(claims.into()), span), object))
    }

    fn method_of(&mut self, object: Ty, name: Symbol) -> Option<Ty> {
        let types = &mut self.env.types;
        let row = if types.is_row(object) { types.kind_of(object) } else { None };
        let kind = row.as_ref().or(types.as_kind(object)).filter(|it| it.sort == Sort::Object)?;
        Some(kind.get(name)?.ty)
    }

    /// Types the body of a method or a field by `rule`. If `method` is polymorphic, that happens in
    /// a level of its own, and gives a claim.
    pub(super) fn at_least_as_general(
        &mut self,
        body: ExprId,
        method: Ty,
        rule: impl FnOnce(&mut Self, Ty, Option<Level>) -> Result<TermId>,
    ) -> Result<(TermId, Option<Claim>)> {
        let count = self.env.types.universals(method);
        if count == 0 {
            return Ok((rule(self, method, None)?, None));
        }
        let level = self.env.types.enter();
        let [plain, arguments] = [(); 2].map(|()| self.env.types.fresh_list(count));
        let ty = self.env.types.open_method(method, arguments);
        self.reader.env.types.forget_phantoms(&self.reader.env.declarations, &[ty]);
        let term = rule(self, ty, Some(level))?;
        let Some(quantifiers) = self.env.types.still_general(level, plain, arguments) else {
            return Err(self.less_general(ty, self.excerpts().ty(method), self.ast.span(body)));
        };
        let claim = self.env.types.claim_as(level, quantifiers, ty, []);
        self.leave(level);
        Ok((term, Some(claim)))
    }

    pub(super) fn send(&mut self, object: ExprId, name: Name, span: Span) -> Result<(TermId, Ty)> {
        self.needs_ocaml(span, "objects")?;
        let (term, ty) = self.infer(object)?;
        let ty = self.revealed("expression", ty, span)?;
        self.demand(term, ty);
        let method = match self.method_of(ty, name.symbol) {
            Some(known) => known,
            None => {
                let method = self.fresh();
                let wanted = self.having(Sort::Object, name.symbol, Presence::Required, method);
                self.reader.expect(ty, wanted, self.reader.ast.span(object)).map(|()| method)?
            }
        };
        let at = self.reader.env.types.fresh_list(self.reader.env.types.universals(method));
        let ty = self.env.types.open_method(method, at);
        Ok((
            self.conclude(Term::Send(term, label(name.symbol)), ty, Evidence::Instance(at), span),
            ty,
        ))
    }
}
