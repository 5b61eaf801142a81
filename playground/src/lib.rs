//! The one function that the page's worker calls.

#![cfg(target_family = "wasm")]

use wasm_bindgen::prelude::wasm_bindgen;

/// The reply to a request, both in JSON. `file` holds what the request is about, if that is a file.
#[wasm_bindgen]
pub fn reply(request: &str, file: Vec<u8>) -> String {
    tycert::playground::reply(request, file)
}
