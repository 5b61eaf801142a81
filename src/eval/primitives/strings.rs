//! Strings and bytes.

use std::cell::RefCell;

use super::*;
use crate::eval::text::escape;

primitives! { _ =>
    "^"(a: Text, b: Text) = text_length((a.len() + b.len()) as i64).map(|_| [&a[..], &b[..]].concat())?;
    "String.length"(text: Text) = text.len();
    "String.get"(text: Text, index: i64) = at(&text, index)?;
    "String.make"(count: i64, code: u8) = vec![code; text_length(count)?];
    "String.sub"(text: Text, start: i64, count: i64) = part(&text, start, count, "String.sub / Bytes.sub")?;
    "String.escaped"(text: &Value) = changed(text, |text| escape(text, b'"'))?;
    "String.uppercase_ascii"(text: &Value) = mapped(text, u8::to_ascii_uppercase)?;
    "String.lowercase_ascii"(text: &Value) = mapped(text, u8::to_ascii_lowercase)?;
    "String.trim"(text: &Value) = changed(text, |text| text.trim_ascii().into())?;
    "Char.escaped"(code: u8) = escape(&[code], b'\'');

    "Bytes.length"(bytes: Text) = bytes.len();
    "Bytes.get"(bytes: Text, index: i64) = at(&bytes, index)?;
    "Bytes.make"(count: i64, code: u8) = Value::bytes(vec![code; text_length(count)?]);
    "Bytes.of_string"(text: Text) = Value::bytes(text.clone());
    "Bytes.sub_string"(bytes: Text, start: i64, count: i64) = part(&bytes, start, count, "String.sub / Bytes.sub")?;
    "Bytes.set"(bytes: &RefCell<Vec<u8>>, index: i64, code: u8) = write(bytes, index, &[code]).ok_or_else(out_of_bounds)?;
    "Bytes.unsafe_to_string"(bytes: Rc<RefCell<Vec<u8>>>) = Value::String(bytes);
    "Bytes.unsafe_of_string"(text: Rc<RefCell<Vec<u8>>>) = Value::Bytes(text);
    "Bytes.blit_string"(text: &Value, start: i64, bytes: &RefCell<Vec<u8>>, index: i64, count: i64) = {
        const NAME: &str = "String.blit / Bytes.blit_string";
        // The two may be one sequence.
        let copy = part(&Text::of(text)?, start, count, NAME)?.to_vec();
        write(bytes, index, &copy).ok_or_else(|| Abort::invalid(NAME))?
    };
}

/// The image of a string, which is that very string if nothing changes.
fn changed(string: &Value, change: impl Fn(&[u8]) -> Vec<u8>) -> Result<Value> {
    let text = Text::of(string)?;
    let image = change(&text);
    Ok(if image == *text { string.clone() } else { image.into() })
}

/// The image of each character, in a new string unless there is none.
fn mapped(string: &Value, change: fn(&u8) -> u8) -> Result<Value> {
    let image: Vec<u8> = Text::of(string)?.iter().map(change).collect();
    Ok(if image.is_empty() { string.clone() } else { image.into() })
}

fn at(text: &[u8], index: i64) -> Result<u8> {
    text.get(index as usize).copied().ok_or_else(out_of_bounds)
}

fn part<'t>(text: &'t [u8], start: i64, count: i64, function: &str) -> Result<&'t [u8]> {
    text.get(start as usize..)
        .and_then(|rest| rest.get(..count as usize))
        .ok_or_else(|| Abort::invalid(function))
}

fn write(bytes: &RefCell<Vec<u8>>, index: i64, new: &[u8]) -> Option<()> {
    bytes
        .borrow_mut()
        .get_mut(index as usize..)?
        .get_mut(..new.len())
        .map(|old| old.copy_from_slice(new))
}
