//! Dropping structures of any depth in a bounded stack.
//!
//! The recursive types of the evaluator hand their parts to [`release`] when they are dropped.

use std::any::Any;
use std::cell::{Cell, RefCell};

/// How many drops may nest before the next is put off.
const NESTING: u32 = 64;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `parts`, at the latest when the outermost drop ends.
#[inline]
pub(in crate::eval) fn release<T: 'static>(parts: T) {
    let depth = DEPTH.get();
    if depth == NESTING {
        ANY_POSTPONED.set(true);
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(Box::new(parts)));
    }
    DEPTH.set(depth + 1);
    drop(parts);
    if depth == 0 && ANY_POSTPONED.get() {
        while let Some(parts) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(parts);
        }
        ANY_POSTPONED.set(false);
    }
    DEPTH.set(depth);
}
