//! Recursion that cannot overflow the stack.

/// Runs one level of a recursion whose depth the input decides, on a new stack
/// segment when the present one is nearly full.
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 32 << 20, level)
}
