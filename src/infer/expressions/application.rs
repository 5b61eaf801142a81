//! Applications: what is applied, and the primitives that OCaml treats as syntax.

use tycert_schema::{Form, Origin, Term, TermId};

use super::calls::Callee;
use super::{Result, Typer};
use crate::infer::derivation::Evidence;
use crate::infer::environment::scope::{Assumed, Place, Value, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Arrow, Head, Ty};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{Argument, Case, Expr, ExprId, Label, OperatorBinding};

/// An `external` whose full application is not a call.
#[derive(Clone, Copy)]
enum Primitive {
    Raise,
    And,
    Or,
    /// `f @@ x`
    Apply,
    /// `x |> f`
    Pipe,
    /// `ref x` is a call, but `let rec` takes it for a constructor.
    Ref,
}

impl Typer<'_> {
    pub(super) fn apply(
        &mut self,
        function: ExprId,
        arguments: &[Argument],
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let (bool, is_plain) = (DeclId::BOOL, arguments.iter().all(|it| it.label == Label::None));
        let named = match self.ast[function] {
            Expr::Var(path) => Some(self.find_value(path)?),
            _ => None,
        };
        match (named.filter(|_| is_plain).and_then(|id| self.primitive(id)), arguments) {
            (Some(Primitive::Raise), &[exception]) => {
                let exception = self.expr(exception.expr, self.base(DeclId::EXN))?;
                let at = self.env.types.fresh_list(1);
                let ty = self.env.types[at][0];
                Ok((self.form(Form::Raise, &[exception], at, ty, span), ty))
            }
            (Some(Primitive::And), &[a, b]) => {
                self.statement(Form::And, &[(a.expr, bool), (b.expr, bool)], Some(bool), span)
            }
            (Some(Primitive::Or), &[a, b]) => {
                self.statement(Form::Or, &[(a.expr, bool), (b.expr, bool)], Some(bool), span)
            }
            (Some(Primitive::Apply), &[f, x]) => deep(|| self.apply(f.expr, &[x], span)),
            (Some(Primitive::Pipe), &[x, f]) if self.finds_its_own_type(f.expr) => {
                deep(|| self.apply(f.expr, &[x], span))
            }
            (primitive, _) => {
                if let Some(Primitive::Ref) = primitive {
                    self.references.insert(function);
                }
                let at = self.ast.span(function);
                let (term, ty) = match named {
                    Some(id) => {
                        let id =
                            if is_plain { self.without_options(id, arguments.len()) } else { id };
                        self.occurrence(id, at)
                    }
                    None => self.infer(function)?,
                };
                self.call(Callee { term, ty, span: at }, arguments, span)
            }
        }
    }

    /// A function of the prelude without its optional parameters, if this many unlabelled
    /// arguments leave them all out and it has no other label. Such a call then needs no labels
    /// of the kernel.
    #[inline]
    fn without_options(&mut self, id: ValueId, arguments: usize) -> ValueId {
        let (value, original) = (self.env.value(id), self.env.value(self.env.original(id)));
        let Place::Assumed(assumed) = &original.place else { return id };
        let (types, mut plain, mut needed) = (&self.env.types, 0, 0);
        for arrow in
            std::iter::successors(types.as_arrow(value.scheme.body), |it| types.as_arrow(it.to))
        {
            match arrow.label {
                Label::None => plain += 1,
                Label::Optional(_) => needed = plain + 1,
                Label::Named(_) => return id,
            }
        }
        if assumed.origin != Origin::Prelude || !(1..=arguments.min(plain)).contains(&needed) {
            return id;
        }
        if let Some(&known) = self.shortened.get(&id) {
            return known;
        }
        let place = Place::Assumed(Box::new(Assumed::clone(assumed)));
        let (name, home, scheme) = (original.name, original.home, value.scheme);
        let types = &mut self.reader.env.types;
        let level = types.enter();
        let (mut ty, mut kept) = (types.instantiate(scheme).0, Vec::new());
        while let Some(Arrow { label, from, to, .. }) =
            types.as_arrow(ty).filter(|_| kept.len() < needed)
        {
            kept.extend((label == Label::None).then_some(from));
            ty = to;
        }
        let ty = kept.into_iter().rfold(ty, |to, from| types.arrow(from, to));
        let scheme = types.claim(level, ty, []).scheme;
        types.leave(level);
        let short = self.env.add_value(Value { name, home, scheme, place, weakened: None });
        self.shortened.insert(id, short);
        short
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(
        &mut self,
        bindings: &[OperatorBinding],
        body: ExprId,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let first = self.fresh();
        let gathered = bindings[1..].iter().fold(first, |left, _| {
            let right = self.fresh();
            self.env.types.make(Head::Tuple, &[left, right])
        });
        let (bound, returned, result) = (self.fresh(), self.fresh(), self.fresh());
        let function = self.env.types.arrow(gathered, returned);
        let operator = self.operator(bindings[0].operator, [bound, function, result])?;
        let bound = self.gathering(bindings, bound)?;
        let case = Case { pattern: bindings[bindings.len() - 1].gathered, guard: None, body };
        let term = self.function(&[case], function, span)?;
        let function = self.demand(term, function);
        Ok((self.applied(operator, [bound, function], span), result))
    }

    /// The terms of some bindings, joined by their `and*`.
    fn gathering(&mut self, bindings: &[OperatorBinding], expected: Ty) -> Result<TermId> {
        let (last, others) = (bindings[bindings.len() - 1], &bindings[..bindings.len() - 1]);
        if others.is_empty() {
            return self.expr(last.expr, expected);
        }
        let [left, right, result] = [(); 3].map(|()| self.fresh());
        let operator = self.operator(last.operator, [left, right, result])?;
        let operands = [deep(|| self.gathering(others, left))?, self.expr(last.expr, right)?];
        let span = self.ast.span(others[0].expr).hull(self.ast.span(last.expr));
        let term = self.applied(operator, operands, span);
        self.fit(term, expected, span)
    }

    /// A binding operator, with its types after one operand and after both.
    fn operator(&mut self, id: ExprId, [a, b, result]: [Ty; 3]) -> Result<(TermId, [Ty; 2])> {
        let rest = self.env.types.arrow(b, result);
        let ty = self.env.types.arrow(a, rest);
        Ok((self.expr(id, ty)?, [rest, result]))
    }

    fn applied(
        &mut self,
        (operator, types): (TermId, [Ty; 2]),
        operands: [TermId; 2],
        span: Span,
    ) -> TermId {
        operands.into_iter().zip(types).fold(operator, |function, (operand, ty)| {
            self.conclude(Term::App(function, operand), ty, Evidence::None, span)
        })
    }

    /// Whether an expression makes no use of an expected type.
    pub(super) fn finds_its_own_type(&self, id: ExprId) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.ast[id] {
                Expr::Var(_) | Expr::Apply(..) | Expr::Field(..) | Expr::Send(..) => {}
                Expr::Annotated(..) | Expr::Coerce { .. } => {}
                Expr::Sequence(_, last) | Expr::Open(_, last) => pending.push(last),
                Expr::If(_, yes, Some(no)) => pending.extend([yes, no]),
                _ => return false,
            }
        }
        true
    }

    /// The primitive that a variable is, if it is declared at its usual type.
    #[inline]
    fn primitive(&self, id: ValueId) -> Option<Primitive> {
        let value = self.env.value(self.env.original(id));
        let Place::Assumed(assumed) = &value.place else { return None };
        let (primitive, usual) = match assumed.primitives.first().map(|name| &**name) {
            Some("%raise" | "%reraise" | "%raise_notrace") => (Primitive::Raise, "exn -> 'a"),
            Some("%sequand") => (Primitive::And, "bool -> bool -> bool"),
            Some("%sequor") => (Primitive::Or, "bool -> bool -> bool"),
            Some("%apply") => (Primitive::Apply, "('a -> 'b) -> 'a -> 'b"),
            Some("%revapply") => (Primitive::Pipe, "'a -> ('a -> 'b) -> 'b"),
            Some("%makemutable") => return Some(Primitive::Ref),
            _ => return None,
        };
        let is_usual =
            assumed.origin == Origin::Prelude || self.excerpts().plain(value.scheme.body) == usual;
        is_usual.then_some(primitive)
    }
}
