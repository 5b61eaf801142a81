//! `Printf`. As in OCaml, nothing is written until the last argument is there.

use std::collections::VecDeque;

use super::conversion::{Conversion, Piece, pieces, take};
use super::*;
use crate::eval::runtime::term::Expr;

primitives! { runtime =>
    "Printf.printf"(format: Text) = Job::start(runtime, &format, Sink::Channel(Channel::Output), None)?;
    "Printf.eprintf"(format: Text) = Job::start(runtime, &format, Sink::Channel(Channel::Error), None)?;
    "Printf.fprintf"(channel: Channel, format: Text) = Job::start(runtime, &format, Sink::Channel(channel), None)?;
    "Printf.sprintf"(format: Text) = Job::start(runtime, &format, Sink::String, None)?;
    "Printf.ksprintf"(then: &Value, format: Text) = Job::start(runtime, &format, Sink::String, Some(then))?;
    "%print_to"(then: &Value, target: &Value, add: &Value, format: Text) = {
        Job::start(runtime, &format, Sink::Function { target: target.clone(), add: add.clone() }, Some(then))?
    };
    "string_of_format"(format: &Value) = format;
    "format_of_string"(format: &Value) = format;
    "^^"(first: Text, second: Text) = [&first[..], b"%,", &second[..]].concat();
}

/// Where the text goes.
#[derive(Clone)]
enum Sink {
    /// It is the result.
    String,
    Channel(Channel),
    /// It is given to `add`. The program's own printers are given the `target`.
    Function {
        target: Value,
        add: Value,
    },
}

/// A format that is collecting its arguments, or is being written.
#[derive(Clone)]
struct Job {
    pieces: Rc<[Piece]>,
    /// How many pieces are written.
    done: usize,
    arguments: VecDeque<Value>,
    sink: Sink,
    /// What the sink has not got yet.
    text: Vec<u8>,
    /// What is applied to the result.
    then: Option<Value>,
}

impl Job {
    fn start(
        runtime: &mut Runtime,
        format: &[u8],
        sink: Sink,
        then: Option<&Value>,
    ) -> Result<Reduct> {
        let pieces: Rc<[Piece]> = pieces(format)?.into();
        let arity = |piece: &Piece| if let Piece::Conversion(it) = piece { it.arity() } else { 0 };
        let (needed, then) = (pieces.iter().map(arity).sum(), then.cloned());
        Self { pieces, done: 0, arguments: VecDeque::new(), sink, text: Vec::new(), then }
            .collect(runtime, needed)
    }

    fn collect(self, runtime: &mut Runtime, needed: usize) -> Result<Reduct> {
        if needed == 0 {
            return self.write(runtime);
        }
        let next = Value::continuation(move |runtime, argument| {
            let mut job = self.clone();
            job.arguments.push_back(argument);
            job.collect(runtime, needed - 1)
        });
        Ok(next.into())
    }

    fn write(mut self, runtime: &mut Runtime) -> Result<Reduct> {
        for piece in &self.pieces.clone()[self.done..] {
            self.done += 1;
            match piece {
                Piece::Text(text) => self.text.extend(text),
                Piece::Conversion(Conversion { letter: letter @ (b'a' | b't'), .. }) => {
                    let mut call = Expr::app(take(&mut self.arguments)?, self.target());
                    if *letter == b'a' {
                        call = Expr::app(call, take(&mut self.arguments)?);
                    }
                    return Ok(self.after(call));
                }
                Piece::Conversion(conversion) => {
                    self.text.extend(conversion.apply(&mut self.arguments)?)
                }
                Piece::Flush => {}
            }
            match &self.sink {
                Sink::Channel(channel) => {
                    let writer = runtime.writer(*channel)?;
                    writer.write_all(&std::mem::take(&mut self.text))?;
                    if let Piece::Flush = piece {
                        writer.flush()?;
                    }
                }
                Sink::Function { add, .. } if !self.text.is_empty() => {
                    let call = Expr::app(add.clone(), Value::from(std::mem::take(&mut self.text)));
                    return Ok(self.after(call));
                }
                _ => {}
            }
        }
        let result = if let Sink::String = self.sink { self.text.into() } else { Value::Unit };
        Ok(match self.then {
            Some(then) => Reduct::closed(Expr::app(then, result)),
            None => result.into(),
        })
    }

    fn target(&self) -> Value {
        match &self.sink {
            Sink::String => Value::Unit,
            Sink::Channel(channel) => Value::Channel(*channel),
            Sink::Function { target, .. } => target.clone(),
        }
    }

    /// Calls the program, and then goes on.
    fn after(self, call: Expr) -> Reduct {
        let rest = Value::continuation(move |runtime, printed| {
            let mut job = self.clone();
            if let Value::String(text) = printed.known()? {
                job.text.extend(text.borrow().iter());
            }
            job.write(runtime)
        });
        Reduct::closed(Expr::app(rest, call))
    }
}
