//! Reduction by substitution (Dubois, section 4; Garrigue, Figs. 3 and 7; Pottier, section 2).
//!
//! ```text
//! E ::= • | e E | E v | let x = E in e | if E then e else e | match E with cases | op(ē, E, v̄)
//!
//! (λx. e) v ⟶ e[v/x]               (rec f. λx. e) v ⟶ e[rec f. λx. e/f, v/x]
//! let x = v in e ⟶ e[v/x]          c v̄ / σ ⟶ δ(c, v̄) / σ'        op(v̄) / σ ⟶ δ(op, v̄) / σ'
//! if true then e else e' ⟶ e       E[raise v] ⟶ raise v, if E has no match
//!
//! E[e] / σ ⟶ E[e'] / σ'  when  e / σ ⟶ e' / σ'
//! ```
//!
//! Terms are closed throughout. The next redex is sought from the place of the last one, so
//! the context is kept inside out, as a stack of frames.

use super::machine::MAX_FRAMES;
use crate::eval::runtime::cases::Cases;
use crate::eval::runtime::environment::Environment;
use crate::eval::runtime::operation::Operation;
use crate::eval::runtime::term::{Expr, Term};
use crate::eval::runtime::value::Value;
use crate::eval::runtime::{Abort, Reduct, Result, Runtime};

/// One level of an evaluation context.
enum Frame {
    /// `e •`
    Argument(Term),
    /// `• v`
    Function(Value),
    /// `let x = • in e`
    Let(Term),
    /// `if • then e else e'`
    If(Term, Term),
    /// `match • with cases`
    Match(Box<Cases>),
    /// `op(ē, •, v̄)`, with `v̄` last first.
    Operand(Box<(Operation, Vec<Term>, Vec<Value>)>),
}

enum Redex {
    Global(usize),
    App(Value, Value),
    Let(Value, Term),
    If(Value, Term, Term),
    /// On a value, or if the flag is set on `raise v`.
    Match(Value, bool, Box<Cases>),
    Operation(Operation, Vec<Value>),
}

pub(in crate::eval) fn evaluate(runtime: &mut Runtime, term: &Term) -> Result<Value> {
    let (mut context, mut focus) = (Vec::new(), Ok(term.clone()));
    loop {
        let redex = match focus {
            Ok(term) => match decompose(&mut context, term) {
                Ok(redex) => redex,
                Err(value) => return Ok(value),
            },
            Err(Abort::Raise(exception)) => handler(&mut context, exception)?,
            Err(abort) => return Err(abort),
        };
        runtime.step()?;
        focus = match context.len() > MAX_FRAMES {
            true => Err(Abort::standard("Stack_overflow", [])),
            false => contract(runtime, redex),
        };
    }
}

/// `e ⟶ e'`
fn contract(runtime: &mut Runtime, redex: Redex) -> Result<Term> {
    let none = Environment::default();
    let reduct = match redex {
        Redex::Global(slot) => runtime.global(slot)?.into(),
        Redex::App(function, argument) => function.apply(runtime, argument)?,
        Redex::Let(value, body) => Reduct::Term(body, none.with(value)),
        Redex::If(test, yes, no) => Reduct::Term(if test.as_bool()? { yes } else { no }, none),
        Redex::Match(value, raised, cases) => cases.select(runtime, value, raised, &none)?,
        Redex::Operation(operation, values) => operation.perform(values)?,
    };
    Ok(match reduct {
        Reduct::Value(value) => value.into(),
        Reduct::Term(term, values) => term.substitute(&values),
    })
}

/// Writes `E[e]` as `E'[redex]`, unless it is a value.
fn decompose(context: &mut Vec<Frame>, mut term: Term) -> std::result::Result<Redex, Value> {
    loop {
        let (frame, inner) = match (*term).clone() {
            Expr::App(function, argument) => (Frame::Argument(function), argument),
            Expr::Let(bound, body) => (Frame::Let(body), bound),
            Expr::If(test, yes, no) => (Frame::If(yes, no), test),
            Expr::Match(scrutinee, cases) => (Frame::Match(cases.into()), scrutinee),
            Expr::Global(slot) => return Ok(Redex::Global(slot)),
            Expr::Operation(operation, operands) => {
                let mut operands = operands.into_vec();
                let Some(last) = operands.pop() else {
                    return Ok(Redex::Operation(operation, Vec::new()));
                };
                (Frame::Operand((operation, operands, Vec::new()).into()), last)
            }
            expr => {
                let value = match expr {
                    Expr::Value(value) => value.filled(),
                    _ => term.close(&Environment::default()),
                };
                match context.pop() {
                    None => return Err(value),
                    Some(Frame::Argument(function)) => (Frame::Function(value), function),
                    Some(Frame::Function(argument)) => return Ok(Redex::App(value, argument)),
                    Some(Frame::Let(body)) => return Ok(Redex::Let(value, body)),
                    Some(Frame::If(yes, no)) => return Ok(Redex::If(value, yes, no)),
                    Some(Frame::Match(cases)) => return Ok(Redex::Match(value, false, cases)),
                    Some(Frame::Operand(mut frame)) => {
                        frame.2.push(value);
                        let Some(next) = frame.1.pop() else {
                            frame.2.reverse();
                            return Ok(Redex::Operation(frame.0, frame.2));
                        };
                        (Frame::Operand(frame), next)
                    }
                }
            }
        };
        context.push(frame);
        term = inner;
    }
}

/// Drops the context of `raise v` up to the innermost `match`.
fn handler(context: &mut Vec<Frame>, exception: Value) -> Result<Redex> {
    while let Some(frame) = context.pop() {
        if let Frame::Match(cases) = frame {
            return Ok(Redex::Match(exception, true, cases));
        }
    }
    Err(Abort::Raise(exception))
}
