//! Labelled and optional arguments, and binding operators.

use tycert::{Options, Source};

use super::table;

#[test]
fn labels_and_binding_operators() {
    table(include_str!("cases/labels.txt"));
}

#[test]
fn a_library_call_that_omits_its_options_needs_no_labels() {
    let version = |text| {
        let inferred = tycert::infer(&Source::new("a.ml", text), &Options::default()).unwrap();
        inferred.certificate().version()
    };
    assert_eq!(version("let f n = Hashtbl.create n"), 1);
    assert_eq!(version("let f ~n = n"), 2);
}
