//! A canvas as PNG or PDF, with no other program and no font of the system's.

mod fonts;
mod pdf;
mod png;

pub use pdf::document as pdf;
pub use png::bitmap as png;

/// The red, green and blue of a hexadecimal colour.
fn channels(colour: &str) -> [u8; 3] {
    let [_, red, green, blue] = u32::from_str_radix(colour, 16).unwrap_or(0).to_be_bytes();
    [red, green, blue]
}
