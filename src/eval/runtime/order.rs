//! The order of values that have no parts, which patterns and `compare` share.

use std::cmp::Ordering::{self, Equal};

use super::value::Value;
use super::{Abort, Result};

/// Whether a value is the literal of a pattern.
pub(in crate::eval) fn same_constant(a: &Value, b: &Value) -> bool {
    matches!(leaves(a, b, false), Ok(Some(Equal)))
}

pub(in crate::eval) fn leaves(a: &Value, b: &Value, total: bool) -> Result<Option<Ordering>> {
    use Value::*;
    Ok(Some(match (a, b) {
        (Unit, Unit) => Equal,
        (Bool(a), Bool(b)) => a.cmp(b),
        (Int(a), Int(b)) | (Int64(a), Int64(b)) | (Nativeint(a), Nativeint(b)) => a.cmp(b),
        (Int32(a), Int32(b)) => a.cmp(b),
        (Char(a), Char(b)) => a.cmp(b),
        (Channel(a), Channel(b)) => a.cmp(b),
        (String(a), String(b)) | (Bytes(a), Bytes(b)) => a.borrow().cmp(&b.borrow()),
        (Float(x), Float(y)) => {
            return Ok(x.partial_cmp(y).or(total.then(|| y.is_nan().cmp(&x.is_nan()))));
        }
        _ => return Err(functional()),
    }))
}

pub(in crate::eval) fn functional() -> Abort {
    Abort::invalid("compare: functional value")
}
