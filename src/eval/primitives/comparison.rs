//! Structural and physical comparison.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::*;
use crate::eval::runtime::head::Sort;
use crate::eval::runtime::order::{functional, leaves, same_constant};

primitives! { runtime =>
    "="(a: &Value, b: &Value) = order(runtime, a, b, false)? == Some(Equal);
    "<>"(a: &Value, b: &Value) = order(runtime, a, b, false)? != Some(Equal);
    "<"(a: &Value, b: &Value) = order(runtime, a, b, false)? == Some(Less);
    ">"(a: &Value, b: &Value) = order(runtime, a, b, false)? == Some(Greater);
    "<="(a: &Value, b: &Value) = order(runtime, a, b, false)?.is_some_and(Ordering::is_le);
    ">="(a: &Value, b: &Value) = order(runtime, a, b, false)?.is_some_and(Ordering::is_ge);
    "compare"(a: &Value, b: &Value) = order(runtime, a, b, true)?.unwrap_or(Equal);
    "=="(a: &Value, b: &Value) = is_physically_equal(a.known()?, b.known()?)?;
    "!="(a: &Value, b: &Value) = !is_physically_equal(a.known()?, b.known()?)?;
    "%is_boxed_number"(a: &Value) = matches!(a, Value::Float(_) | Value::Int32(_) | Value::Int64(_) | Value::Nativeint(_));
    "%unchanged"(a: &Value, b: &Value) = is_identical(a, b);
}

/// OCaml may keep equal numbers in one box or in two, and likewise its primitives.
fn is_physically_equal(a: &Value, b: &Value) -> Result<bool> {
    use Value::*;
    match a {
        _ if !is_identical(a, b) => Ok(false),
        Float(_) | Int32(_) | Int64(_) | Nativeint(_) | Primitive(_) => {
            Err(Abort::declined("physical equality of equal boxed numbers, or of primitives"))
        }
        _ => Ok(true),
    }
}

fn is_identical(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Block(x), Value::Block(y)) if x.is_immediate() && y.is_immediate() => {
            x.head.index == y.head.index
        }
        (Value::Float(x), Value::Float(y)) => x.to_bits() == y.to_bits(),
        _ if a.address().is_some() || b.address().is_some() => a.is_shared_with(b),
        _ => same_constant(a, b),
    }
}

/// OCaml's order. If it is `total`, `nan` is below all and a value equals itself unseen;
/// otherwise `nan` has no order.
#[inline]
fn order(runtime: &mut Runtime, a: &Value, b: &Value, total: bool) -> Result<Option<Ordering>> {
    if let (Value::Int(a), Value::Int(b)) = (a, b) {
        return Ok(Some(a.cmp(b)));
    }
    let (mut pending, mut next) = (Vec::new(), Some((a.filled(), b.filled())));
    while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
        let order = match (a.known()?, b.known()?) {
            (a, b) if total && a.is_shared_with(b) => continue,
            (Value::Block(x), Value::Block(y)) => {
                // Data may be cyclic, so comparing it takes fuel.
                runtime.step()?;
                Some(blocks(x, y, &mut pending)?)
            }
            (a, b) => leaves(a, b, total)?,
        };
        if order != Some(Equal) {
            return Ok(order);
        }
    }
    Ok(Some(Equal))
}

/// Compares two heads. If they are equal, the fields are next, the first on top.
fn blocks(a: &Block, b: &Block, pending: &mut Vec<(Value, Value)>) -> Result<Ordering> {
    let (xs, ys) = (a.fields.borrow(), b.fields.borrow());
    let key = |block: &Block, size: usize| match block.head.sort {
        Sort::Exception => (size == 0, size as i64, block.head.rank, block.head.index),
        _ => (size > 0, block.head.rank, size as i64, 0),
    };
    match a.head.sort {
        Sort::Object(_) => pending.extend(xs.last().cloned().zip(ys.last().cloned())),
        Sort::Lazy => match (a.forced(), b.forced()) {
            (Some(x), Some(y)) => pending.push((x, y)),
            (None, None) => return Err(functional()),
            _ => {
                return Err(Abort::declined(
                    "the comparison of a forced value with an unforced one",
                ));
            }
        },
        _ if key(a, xs.len()) != key(b, ys.len()) => {
            return Ok(key(a, xs.len()).cmp(&key(b, ys.len())));
        }
        _ => pending.extend(xs.iter().zip(ys.iter()).rev().map(|(x, y)| (x.filled(), y.filled()))),
    }
    Ok(Equal)
}
