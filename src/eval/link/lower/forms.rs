//! The primitive forms.
//!
//! ```text
//! a; b                  =  let _ = a in b
//! while c do e done     =  (rec loop. λ_. if c then (e; loop ()) else ()) ()
//! let exception E in e  =  let E = a new exception in e
//! ```

use tycert_schema::{Form, FormId};

use super::*;
use crate::eval::primitives;

impl Lowering<'_, '_> {
    pub(super) fn form(&mut self, id: TermId, form: FormId, operands: &[TermId]) -> Expr {
        let truth = |b| Term::from(Value::Bool(b));
        let form = &self.certificate.forms[form];
        match (form, operands) {
            (Form::If, &[test, a, b]) => Expr::If(self.term(test), self.term(a), self.term(b)),
            (Form::When, &[test, a]) => Expr::If(self.term(test), self.term(a), unit()),
            (Form::And, &[a, b]) => Expr::If(self.term(a), self.term(b), truth(false)),
            (Form::Or, &[a, b]) => Expr::If(self.term(a), truth(true), self.term(b)),
            (Form::Sequence, &[a, b]) => Expr::Let(self.term(a), self.body(None, b)),
            (Form::Assert, &[test]) => {
                Expr::If(self.term(test), unit(), self.failure("Assert_failure", id).into())
            }
            (Form::AssertFalse, []) => self.failure("Assert_failure", id),
            (Form::While, &[test, body]) => self.under([None, None], |this| {
                let again = Expr::Let(this.term(body), Expr::app(Expr::Bound(2), unit()).into());
                let turn = Expr::If(this.term(test), again.into(), unit());
                Expr::app(Expr::Rec([turn.into()].into()), unit())
            }),
            (Form::ForUp, _) => self.for_loop(operands, "<=", "succ"),
            (Form::ForDown, _) => self.for_loop(operands, ">=", "pred"),
            (Form::Lazy, &[inner]) => {
                let lazy = Operation::Build(Head::builtin(|heads| &heads.lazy));
                if order::needs_no_suspension(self.certificate, inner) {
                    return Expr::operation(lazy, [truth(true), self.term(inner)]);
                }
                Expr::operation(lazy, [truth(false), Expr::Abs(self.body(None, inner)).into()])
            }
            (&Form::LetException(exception), &[body]) => {
                let name = self.certificate.exceptions[exception].constructor.name.clone();
                let new = Expr::operation(Operation::Generate(name), []);
                Expr::Let(new.into(), self.with_exception(exception, |this| this.term(body)))
            }
            (&Form::Exception(exception), _) => match self.generated(exception) {
                Some(constructor) => {
                    let arguments = operands.iter().map(|&operand| self.term(operand));
                    Expr::Operation(
                        Operation::Construct,
                        [constructor].into_iter().chain(arguments).collect(),
                    )
                }
                None => self.strict(form, operands),
            },
            (Form::Labelled(_), &[function]) => self.labelled(function),
            (Form::Call(arguments), [function, given @ ..]) => {
                self.call(*function, arguments, given)
            }
            (Form::Unreachable, []) => self.failure("Match_failure", id),
            _ => self.strict(form, operands),
        }
    }

    /// A form that evaluates all its operands.
    fn strict(&mut self, form: &Form, written: &[TermId]) -> Expr {
        let mut operands: Box<[Term]> = written.iter().map(|&operand| self.term(operand)).collect();
        let constant = |(&id, operand): (&TermId, &Term)| match &**operand {
            _ if matches!(self.certificate.terms[id], schema::Term::Free(_)) => None,
            Expr::Value(Value::Block(block)) if block.head.sort == Sort::Exception => None,
            Expr::Value(value) | Expr::Operation(Operation::Constant(value), _) => {
                Some(value.clone())
            }
            _ => None,
        };
        let constants: Option<Vec<Value>> = written.iter().zip(&operands).map(constant).collect();
        let constants = constants.filter(|_| order::builds_constants(self.certificate, form));
        if let Form::Update(..) = form {
            // The record is evaluated first.
            operands.rotate_left(1);
        }
        match self.unit.heads.operation(form) {
            Some(Operation::Build(head)) if operands.is_empty() => {
                Expr::Value(Value::block(head, Vec::new()))
            }
            Some(Operation::Build(head)) if constants.is_some() => Expr::Operation(
                Operation::Constant(Value::block(head, constants.unwrap_or_default())),
                operands,
            ),
            Some(operation) => Expr::Operation(operation, operands),
            None => Expr::Value(self.linker.unknown("form")),
        }
    }

    fn failure(&self, name: &str, id: TermId) -> Expr {
        let exception = Value::block(Head::standard(name), vec![self.unit.places.of_term(id)]);
        Expr::operation(Operation::Raise, [exception.into()])
    }

    /// ```text
    /// let a = … in let b = … in let f = … in
    /// if a ≤ b then (rec loop. λi. f i; if i = b then () else loop (succ i)) a
    /// ```
    fn for_loop(&mut self, operands: &[TermId], within: &str, next: &str) -> Expr {
        let call = |name: &str, arguments: &[u32]| {
            let function = Term::from(primitives::find(name).unwrap_or_default());
            arguments.iter().fold(function, |f, &index| Expr::app(f, Expr::Bound(index)).into())
        };
        let rest = Expr::If(
            call("=", &[1, 4]),
            unit(),
            Expr::app(Expr::Bound(2), call(next, &[1])).into(),
        );
        let turn = Expr::Let(Expr::app(Expr::Bound(2), Expr::Bound(0)).into(), rest.into());
        let start = Expr::app(Expr::Rec([turn.into()].into()), Expr::Bound(2));
        self.in_order(operands, |_| Expr::If(call(within, &[2, 1]), start.into(), unit()))
    }
}
