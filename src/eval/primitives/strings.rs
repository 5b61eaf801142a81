//! Strings and bytes.

use std::cell::RefCell;

use super::*;
use crate::eval::text::escape;

primitives! { _ =>
    "^"(a: Text, b: Text) = length((a.len() + b.len()) as i64, "^").map(|_| [&a[..], &b[..]].concat())?;
    "String.length"(text: Text) = text.len();
    "String.get"(text: Text, index: i64) = at(&text, index)?;
    "String.make"(count: i64, code: u8) = vec![code; length(count, "Bytes.create")?];
    "String.sub"(text: Text, start: i64, count: i64) = part(&text, start, count, "String.sub / Bytes.sub")?;
    "String.escaped"(text: Text) = escape(&text, b'"');
    "String.uppercase_ascii"(text: Text) = text.to_ascii_uppercase();
    "String.lowercase_ascii"(text: Text) = text.to_ascii_lowercase();
    "String.trim"(text: Text) = text.trim_ascii();
    "Char.escaped"(code: u8) = escape(&[code], b'\'');

    "Bytes.length"(bytes: Text) = bytes.len();
    "Bytes.get"(bytes: Text, index: i64) = at(&bytes, index)?;
    "Bytes.make"(count: i64, code: u8) = Value::bytes(vec![code; length(count, "Bytes.create")?]);
    "Bytes.of_string"(text: Text) = Value::bytes(text.clone());
    "Bytes.sub_string"(bytes: Text, start: i64, count: i64) = part(&bytes, start, count, "String.sub / Bytes.sub")?;
    "Bytes.set"(bytes: &RefCell<Vec<u8>>, index: i64, code: u8) = write(bytes, index, &[code]).ok_or_else(out_of_bounds)?;
    "Bytes.blit_string"(text: Text, start: i64, bytes: &RefCell<Vec<u8>>, index: i64, count: i64) = {
        const NAME: &str = "String.blit / Bytes.blit_string";
        write(bytes, index, part(&text, start, count, NAME)?).ok_or_else(|| Abort::invalid(NAME))?
    };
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
