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
mod state;
mod strings;

use std::cell::Ref;
use std::rc::Rc;

use crate::eval::runtime::function::Primitive;
use crate::eval::runtime::value::{Block, Value};
use crate::eval::runtime::{Abort, Channel, Reduct, Result, Runtime};

/// The most bytes of a string or elements of an array. More raises `Out_of_memory`.
const MAX_LENGTH: usize = 1 << 28;

/// The primitive with this name in the standard library.
pub(super) fn find(name: &str) -> Option<Value> {
    let tables = [comparison::TABLE, format::TABLE, numbers::TABLE, state::TABLE, strings::TABLE];
    let function = tables.into_iter().flatten().find(|primitive| primitive.name == name);
    function
        .map(Value::Primitive)
        .or_else(|| numbers::constant(name))
        .or_else(|| state::channel(name))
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
