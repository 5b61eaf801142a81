//! The tycert certificate as plain data.

#[doc(hidden)]
pub mod text;
