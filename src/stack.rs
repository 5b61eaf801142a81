//! Recursion that cannot overflow the stack.

/// Runs one level of a recursion whose depth the input decides, on a new stack
/// segment when the present one is nearly full.
#[cfg(not(target_family = "wasm"))]
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 32 << 20, level)
}

/// WebAssembly's stack belongs to its host and cannot grow. An overflow there is a clean trap,
/// which the host can report.
#[cfg(target_family = "wasm")]
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    level()
}
