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
                    return Err(Abort::stuck("a primitive has the wrong number of arguments"));
                };
                $(let $parameter: $ty = Argument::of($parameter)?;)*
                Ok(Reduct::from($result))
            },
        }),*];
    };
}

mod comparison;
mod conversion;
mod format;
mod hash;
mod numbers;
mod state;
mod strings;

use std::cell::Ref;
use std::rc::Rc;

use crate::eval::runtime::function::Primitive;
use crate::eval::runtime::value::{Block, Value};
use crate::eval::runtime::{Abort, Channel, Reduct, Result, Runtime};

/// The most bytes of a string or elements of an array. More is declined.
const MAX_LENGTH: usize = 1 << 28;

/// The primitive with this name in the standard library. One whose name starts with `%` is for
/// our own modules, which declare it `external`.
pub(super) fn find(name: &str) -> Option<Value> {
    let tables = [
        comparison::TABLE,
        format::TABLE,
        hash::TABLE,
        numbers::TABLE,
        state::TABLE,
        strings::TABLE,
    ];
    let function = tables.into_iter().flatten().find(|primitive| primitive.name == name);
    function
        .map(Value::Primitive)
        .or_else(|| numbers::constant(name))
        .or_else(|| state::channel(name))
}

/// `Sys.max_array_length` and `Sys.max_string_length`
const LONGEST_ARRAY: i64 = (1 << 54) - 1;
const LONGEST_STRING: i64 = 8 * LONGEST_ARRAY - 1;

/// A length that a program asks of `function`, which allows up to `longest`.
fn length(wanted: i64, longest: i64, function: &str) -> Result<usize> {
    match wanted as usize {
        _ if wanted < 0 || wanted > longest => Err(Abort::invalid(function)),
        length if length <= MAX_LENGTH => Ok(length),
        _ => Err(Abort::declined(&format!("a string or an array longer than {MAX_LENGTH}"))),
    }
}

fn text_length(wanted: i64) -> Result<usize> {
    length(wanted, LONGEST_STRING, "Bytes.create")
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
                match value.through() {
                    $pattern => Ok($result),
                    Value::Hole(_) => Self::of(value.known()?),
                    _ => Err(Abort::stuck("a primitive has an argument of the wrong type")),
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
    Rc<std::cell::RefCell<Vec<u8>>>: Value::String(text) | Value::Bytes(text) => text.clone();
}
