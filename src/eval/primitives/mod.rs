//! The δ-rules: one table, which all the semantics share.
//!
//! It has what cannot be written in OCaml, or would be slow there. The rest is in `library`.

/// A table of δ-rules. Each has a name, typed parameters, and its result.
macro_rules! primitives {
    ($runtime:pat => $($name:literal ($($parameter:ident: $ty:ty),*) = $result:expr;)*) => {
        pub(super) static TABLE: &[Primitive] = &[$(Primitive {
            name: $name,
            arity: <[&str]>::len(&[$(stringify!($parameter)),*]),
            #[allow(unused_variables)]
            delta: |$runtime, arguments| {
                let [$($parameter),*] = arguments else {
                    return Err(Abort::Stuck("a primitive has the wrong number of arguments"));
                };
                $(let $parameter: $ty = Argument::of($parameter)?;)*
                Ok(Reduct::from($result))
            },
        }),*];
    };
}

mod comparison;
mod format;
mod numbers;
mod numerals;
mod state;
mod strings;

use std::cell::Ref;
use std::rc::Rc;

use super::runtime::{Abort, Channel, Reduct, Result, Runtime};
use super::value::{Block, Partial, Value};
pub(super) use comparison::same_constant;
pub(super) use numerals::float_literal;
pub(super) use strings::escape;

/// The most bytes of a string or elements of an array. More raises `Out_of_memory`.
const MAX_LENGTH: usize = 1 << 28;

pub(super) struct Primitive {
    pub name: &'static str,
    arity: usize,
    delta: fn(&mut Runtime, &[Value]) -> Result<Reduct>,
}

/// The primitive with this name in the standard library.
pub(super) fn find(name: &str) -> Option<Value> {
    let tables = [comparison::TABLE, format::TABLE, numbers::TABLE, state::TABLE, strings::TABLE];
    let function = tables.into_iter().flatten().find(|primitive| primitive.name == name);
    function
        .map(Value::Primitive)
        .or_else(|| numbers::constant(name))
        .or_else(|| state::channel(name))
}

impl Primitive {
    #[inline]
    pub fn is_saturated(&self, arguments: &[Value]) -> bool {
        arguments.len() == self.arity
    }

    /// `δ(c, v̄)`, or the constant with its arguments so far.
    #[inline]
    pub fn apply(&'static self, runtime: &mut Runtime, arguments: &[Value]) -> Result<Reduct> {
        if self.is_saturated(arguments) {
            return (self.delta)(runtime, arguments);
        }
        Ok(Value::Partial(Rc::new(Partial { primitive: self, arguments: arguments.into() })).into())
    }
}

impl Value {
    /// What a function becomes when it is applied.
    #[inline]
    pub fn apply(&self, runtime: &mut Runtime, argument: Self) -> Result<Reduct> {
        match self {
            Self::Closure(closure) => {
                closure.enter(argument).map(|(body, environment)| Reduct::Term(body, environment))
            }
            Self::Primitive(primitive) => primitive.apply(runtime, &[argument]),
            Self::Partial(partial) => {
                partial.primitive.apply(runtime, &[&partial.arguments[..], &[argument]].concat())
            }
            Self::Continuation(continuation) => continuation.0(runtime, argument),
            _ => Err(Abort::Stuck("a function is expected")),
        }
    }
}

/// A length that a program asks for.
fn length(wanted: i64, function: &str) -> Result<usize> {
    let length = usize::try_from(wanted)
        .ok()
        .filter(|&it| it < 1 << 54)
        .ok_or_else(|| Abort::invalid(function))?;
    if length > MAX_LENGTH { Err(Abort::standard("Out_of_memory", [])) } else { Ok(length) }
}

fn out_of_bounds() -> Abort {
    Abort::invalid("index out of bounds")
}

/// A string, or bytes.
type Text<'v> = Ref<'v, Vec<u8>>;

/// What a primitive may take a value as.
trait Argument<'v>: Sized {
    fn of(value: &'v Value) -> Result<Self>;
}

macro_rules! arguments {
    ($($ty:ty: $pattern:pat => $result:expr;)*) => {$(
        impl<'v> Argument<'v> for $ty {
            #[inline]
            fn of(value: &'v Value) -> Result<Self> {
                #[allow(unreachable_patterns)]
                match value {
                    $pattern => Ok($result),
                    _ => Err(Abort::Stuck("a primitive has an argument of the wrong type")),
                }
            }
        }
    )*};
}

arguments! {
    &'v Value: value => value;
    bool: Value::Bool(truth) => *truth;
    i64: Value::Int(number) => *number;
    f64: Value::Float(number) => *number;
    u8: Value::Char(code) => *code;
    Channel: Value::Channel(channel) => *channel;
    &'v Block: Value::Block(block) => block;
    Text<'v>: Value::String(text) | Value::Bytes(text) => text.borrow();
    &'v std::cell::RefCell<Vec<u8>>: Value::Bytes(bytes) => bytes;
}
