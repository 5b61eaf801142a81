//! Big-step evaluation with closures (Dubois, Fig. 2): `Δ ⊢ e ↪ v`.
//!
//! ```text
//!  Δ ⊢ c ↪ c  CST     Δ ⊢ x ↪ Δ(x)  ID     Δ ⊢ λx. e ↪ ⟨λx. e, Δ⟩  ABS     likewise REC
//!
//!  Δ ⊢ e' ↪ v    Δ ⊢ e ↪ ⟨λx. b, Δ'⟩    Δ' ⊕ x : v ⊢ b ↪ v'        Δ ⊢ e ↪ v    Δ ⊕ x : v ⊢ e' ↪ v'
//! ─────────────────────────────────────────────────────────── APP1 ───────────────────────────────── LET
//!                       Δ ⊢ e e' ↪ v'                                Δ ⊢ let x = e in e' ↪ v'
//! ```
//!
//! APP2 also binds the name of a recursive closure. An exception in a premise is the outcome
//! of the conclusion, except under `match`.

use super::tree::Recorder;
use crate::eval::runtime::environment::Environment;
use crate::eval::runtime::term::{Expr, Term};
use crate::eval::runtime::value::Value;
use crate::eval::runtime::{Abort, Reduct, Result, Runtime};
use crate::stack::deep;

/// The most premises that may be open at once. A program that needs more gets `Stack_overflow`.
const MAX_DEPTH: u32 = 1 << 22;

struct BigStep<'r, 'io> {
    runtime: &'r mut Runtime<'io>,
    recorder: Option<&'r mut Recorder>,
    depth: u32,
}

pub(in crate::eval) fn evaluate(
    runtime: &mut Runtime,
    term: &Term,
    recorder: Option<&mut Recorder>,
) -> Result<Value> {
    BigStep { runtime, recorder, depth: 0 }.eval(term, &Environment::default())
}

impl BigStep<'_, '_> {
    /// The rule for a term. It evaluates all its premises but the last, whose value is the
    /// conclusion's.
    fn rule(&mut self, term: &Term, environment: &Environment) -> Result<Reduct> {
        self.runtime.step()?;
        match &**term {
            Expr::Value(constant) => Ok(constant.into()),
            Expr::Bound(index) => environment.get(*index).map(Reduct::Value),
            Expr::Global(slot) => self.runtime.global(*slot).map(Reduct::Value),
            Expr::Abs(_) | Expr::Rec(_) => Ok(term.close(environment).into()),
            Expr::App(function, argument) => {
                let argument = self.eval(argument, environment)?;
                let function = self.eval(function, environment)?;
                self.recorder.iter_mut().for_each(|recorder| recorder.call(term.site(), &function));
                function.apply(self.runtime, argument)
            }
            Expr::Let(bound, body) => {
                let bound = self.eval(bound, environment)?;
                Ok(Reduct::Term(body.clone(), environment.clone().with(bound)))
            }
            Expr::If(test, yes, no) => {
                let branch = if self.eval(test, environment)?.as_bool()? { yes } else { no };
                Ok(Reduct::Term(branch.clone(), environment.clone()))
            }
            Expr::Match(scrutinee, cases) => match self.eval(scrutinee, environment) {
                Ok(value) => cases.select(self.runtime, value, false, environment),
                Err(Abort::Raise(exception)) => {
                    cases.select(self.runtime, exception, true, environment)
                }
                Err(abort) => Err(abort),
            },
            Expr::Operation(operation, operands) => {
                let mut values = vec![Value::Unit; operands.len()];
                for (value, operand) in values.iter_mut().zip(operands).rev() {
                    *value = self.eval(operand, environment)?;
                }
                operation.perform(values)
            }
        }
    }

    /// `Δ ⊢ e ↪ v`
    fn eval(&mut self, term: &Term, environment: &Environment) -> Result<Value> {
        if self.depth == MAX_DEPTH {
            return Err(Abort::standard("Stack_overflow", []));
        }
        let open = self.recorder.as_ref().map(|recorder| recorder.open());
        self.depth += 1;
        let outcome = deep(|| self.last_premises(term.clone(), environment.clone()));
        self.depth -= 1;
        if let Some((recorder, open)) = self.recorder.as_mut().zip(open) {
            recorder.conclude(open, &outcome);
        }
        outcome
    }

    /// Follows the last premises, which all have the same value.
    fn last_premises(&mut self, mut term: Term, mut environment: Environment) -> Result<Value> {
        loop {
            if let Some(recorder) = &mut self.recorder {
                recorder.begin(&term, &environment)?;
            }
            (term, environment) = match self.rule(&term, &environment)? {
                Reduct::Value(value) => return Ok(value),
                Reduct::Term(term, environment) => (term, environment),
            };
        }
    }
}
