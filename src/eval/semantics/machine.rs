//! The stack machine (Garrigue, Fig. 12).
//!
//! A state is a term in an environment, or a value, over a stack. The figure's application
//! stack is the run of `Argument` frames on top. Entering a function pushes nothing, so tail
//! calls take no space.

use crate::eval::runtime::environment::Environment;
use crate::eval::runtime::term::{Expr, Term};
use crate::eval::runtime::value::Value;
use crate::eval::runtime::{Abort, Reduct, Result, Runtime};

/// The most frames. A program that needs more gets `Stack_overflow`.
pub(in crate::eval) const MAX_FRAMES: usize = 1 << 24;

enum Frame {
    /// `• v`
    Argument(Value),
    /// A term that waits for its first part: `e •`, `let • in e`, `if • …` or `match • …`.
    Waiting(Term, Environment),
    /// `op(e₁, …, •, …, vₙ)`, with the values so far, last first.
    Operands(Term, Environment, Vec<Value>),
}

struct Machine<'r, 'io> {
    runtime: &'r mut Runtime<'io>,
    stack: Vec<Frame>,
    most_frames: usize,
    /// The arguments of a δ-rule, kept for their allocation.
    arguments: Vec<Value>,
}

pub(in crate::eval) fn evaluate(runtime: &mut Runtime, term: &Term) -> Result<Value> {
    evaluate_within(runtime, term, MAX_FRAMES)
}

pub(in crate::eval) fn evaluate_within(
    runtime: &mut Runtime,
    term: &Term,
    most_frames: usize,
) -> Result<Value> {
    let mut machine = Machine { runtime, stack: Vec::new(), most_frames, arguments: Vec::new() };
    let mut state = Ok(Reduct::Term(term.clone(), Environment::default()));
    loop {
        state = match state {
            Ok(Reduct::Term(term, environment)) => machine.eval(term, environment),
            Ok(Reduct::Value(value)) => match machine.stack.pop() {
                Some(frame) => machine.result(value, frame),
                None => return Ok(value),
            },
            Err(Abort::Raise(exception)) => match machine.stack.pop() {
                Some(frame) => unwind(machine.runtime, exception, &frame),
                None => return Err(Abort::Raise(exception)),
            },
            Err(abort) => return Err(abort),
        };
    }
}

impl Machine<'_, '_> {
    /// Goes into a term, as far as its first value.
    fn eval(&mut self, mut term: Term, environment: Environment) -> Result<Reduct> {
        if self.stack.len() > self.most_frames {
            return Err(Abort::standard("Stack_overflow", []));
        }
        loop {
            self.runtime.step()?;
            let waiting = || Frame::Waiting(term.clone(), environment.clone());
            let (frame, next) = match &*term {
                Expr::App(function, argument) => {
                    match self.runtime.immediate(argument, &environment)? {
                        Some(argument) => (Frame::Argument(argument), function),
                        None => (waiting(), argument),
                    }
                }
                Expr::Let(first, _) | Expr::If(first, ..) | Expr::Match(first, _) => {
                    (waiting(), first)
                }
                Expr::Operation(_, operands) => {
                    let values = Vec::with_capacity(operands.len());
                    return self.operands(term, environment, values);
                }
                _ => {
                    let value = self.runtime.immediate(&term, &environment)?;
                    return Ok(value.unwrap_or_else(|| term.close(&environment)).into());
                }
            };
            self.stack.push(frame);
            term = next.clone();
        }
    }

    /// Gives a value to the frame that waited for it.
    fn result(&mut self, value: Value, frame: Frame) -> Result<Reduct> {
        match frame {
            Frame::Argument(argument) => self.apply(value, argument),
            Frame::Operands(term, environment, mut values) => {
                values.push(value);
                self.operands(term, environment, values)
            }
            Frame::Waiting(term, environment) => match &*term {
                Expr::App(function, _) => {
                    self.stack.push(Frame::Argument(value));
                    Ok(Reduct::Term(function.clone(), environment))
                }
                Expr::Let(_, body) => Ok(Reduct::Term(body.clone(), environment.with(value))),
                Expr::If(_, yes, no) => {
                    Ok(Reduct::Term(if value.as_bool()? { yes } else { no }.clone(), environment))
                }
                Expr::Match(_, cases) => cases.select(self.runtime, value, false, &environment),
                _ => Err(Abort::stuck("a frame has no hole")),
            },
        }
    }

    /// A closure takes one argument, and a primitive as many as are there and it needs.
    fn apply(&mut self, function: Value, argument: Value) -> Result<Reduct> {
        let Value::Primitive(primitive) = function else {
            return function.apply(self.runtime, argument);
        };
        self.arguments.clear();
        self.arguments.push(argument);
        while !primitive.is_saturated(&self.arguments)
            && let Some(Frame::Argument(next)) =
                self.stack.pop_if(|f| matches!(f, Frame::Argument(_)))
        {
            self.arguments.push(next);
        }
        primitive.apply(self.runtime, &self.arguments)
    }

    /// Goes on with the operands of an operation, and performs it after the first.
    fn operands(
        &mut self,
        term: Term,
        environment: Environment,
        mut values: Vec<Value>,
    ) -> Result<Reduct> {
        let Expr::Operation(operation, operands) = &*term else {
            return Err(Abort::stuck("a frame has no hole"));
        };
        for operand in operands.iter().rev().skip(values.len()) {
            let Some(value) = self.runtime.immediate(operand, &environment)? else {
                let next = Reduct::Term(operand.clone(), environment.clone());
                self.stack.push(Frame::Operands(term, environment, values));
                return Ok(next);
            };
            values.push(value);
        }
        values.reverse();
        operation.perform(values)
    }
}

/// An exception passes every frame but a `match` that catches it.
fn unwind(runtime: &Runtime, exception: Value, frame: &Frame) -> Result<Reduct> {
    if let Frame::Waiting(term, environment) = frame
        && let Expr::Match(_, cases) = &**term
    {
        return cases.select(runtime, exception, true, environment);
    }
    Err(Abort::Raise(exception))
}
