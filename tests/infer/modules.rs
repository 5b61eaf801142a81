//! Signatures, functors, and programs of several files.

use std::fs;

use tycert::{Error, ErrorClass, Options, Source};
use tycert_schema::{Certificate, Origin};

use super::{certified, table};

fn certificate(text: &str, options: &Options) -> Result<Certificate, Error> {
    certified(text, options)?;
    Ok(tycert::infer(&Source::new("a.ml", text), options)?.into_certificate())
}

fn assumed(certificate: &Certificate) -> Vec<&str> {
    certificate.assumptions.rows().iter().map(|it| &*it.name).collect()
}

/// A folder with these files, and the options that search it.
fn beside(files: &[(&str, &str)]) -> (tempfile::TempDir, Options) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let options = Options::default().include(folder.path()).unwrap();
    (folder, options)
}

#[test]
fn signatures_and_functors() {
    table(include_str!("cases/modules.txt"));
}

#[test]
fn generative_higher_order_packed_and_recursive_modules() {
    table(include_str!("cases/functors.txt"));
}

#[test]
fn what_a_file_defines_is_not_assumed() {
    let text = "module F (X : sig type t val x : t end) : sig val l : X.t list end = \
                struct let l = [X.x] end module A = F (struct type t = int let x = 1 end) let l = A.l";
    assert_eq!(assumed(&certificate(text, &Options::default()).unwrap()), [""; 0]);
}

#[test]
fn modules_that_are_only_namespaces_stay_in_version_1() {
    let text = "module M = struct type t = A let x = A end module N = M include N let y = N.x";
    assert_eq!(certificate(text, &Options::default()).unwrap().version(), 1);
}

/// Each link doubles the body that the last functor stands for, and in some the type too.
#[test]
fn a_chain_of_functors_has_a_certificate_in_proportion_to_its_length() {
    let bodies = [
        (": S", "type t = X.t list let x = [X.x]", ": S"),
        (": S", "type t = X.t list let x = [X.x]", ""),
        ("", "type t = X.t let x = X.x", ""),
        ("", "type t = X.t * X.t let x = (X.x, X.x)", ""),
        ("", "type t = K of X.t let x = K X.x", ""),
    ];
    for (first, body, later) in bodies {
        let size = |length: usize| {
            let link = |n| format!("module F{n} (X : S) {later} = F{0} (F{0} (X))\n", n - 1);
            let text = format!(
                "module type S = sig type t val x : t end module F0 (X : S) {first} = struct {body} end\n{}\
                 module R = F{length} (struct type t = int let x = 1 end) let y = R.x",
                (1..=length).map(link).collect::<String>()
            );
            let certificate = certificate(&text, &Options::default()).unwrap();
            certificate.steps.len() + certificate.types.len()
        };
        assert!(size(30) < 3 * size(15), "{body}");
    }
}

#[test]
fn a_mismatch_names_the_item_and_shows_both_declarations() {
    let options =
        Options::default().interface(Source::new("a.mli", "module M : sig val f : 'a -> 'a end"));
    let error =
        certified("let g = 1\nmodule M = struct let f x = x + 1 end", &options).unwrap_err();
    assert_eq!(error.message(), "the value `M.f` does not match its specification");
    for part in ["a.ml:2:19", "expected: val f : 'a -> 'a", "found: val f : int -> int", "a.mli"] {
        assert!(error.to_string().contains(part), "{error}");
    }
}

#[test]
fn an_interface_seals_the_file_and_leaves_its_printed_signature() {
    let options = Options::default().interface(Source::new("a.mli", "type t val r : t list ref"));
    let text = "type t = int let r = ref [] let hidden = 1";
    let printed = "type t = int\nval r : '_weak1 list ref\nval hidden : int\n";
    assert_eq!(certified(text, &options).unwrap(), printed);
    let unit = certificate(text, &options).unwrap().unit.unwrap();
    assert_eq!((&*unit.name, unit.types.len(), unit.values.len()), ("A", 1, 1));
}

#[test]
fn a_unit_is_its_interface_or_else_its_implementation() {
    let (_folder, options) = beside(&[
        ("sealed.mli", "type t val x : t val unused : int"),
        ("sealed.ml", "type t = int let x = 1 let unused = 2"),
        ("bare.ml", "type t = int let x = (Sealed.x, 1)"),
        ("broken.ml", "let ) ="),
    ]);
    assert_eq!(certified("let p = Bare.x", &options).unwrap(), "val p : Sealed.t * int\n");
    assert_eq!(certified("let n = Sealed.x + 1", &options).unwrap_err().class(), ErrorClass::Type);
    let certificate = certificate("let x = Sealed.x", &options).unwrap();
    assert_eq!(assumed(&certificate), ["Sealed.x"]);
    assert_eq!(certificate.assumptions.rows()[0].origin, Origin::Unit("Sealed".into()));
    assert!(
        certified("let x = Broken.x", &options).unwrap_err().to_string().contains("broken.ml:1")
    );
}

#[test]
fn a_unit_hides_the_library_and_may_be_opened() {
    let (_folder, options) = beside(&[("list.mli", "val length : bool")]);
    assert_eq!(certified("let x = List.length", &options).unwrap(), "val x : bool\n");
    assert_eq!(certified("let x = length", &options.open("List")).unwrap(), "val x : bool\n");
}

#[test]
fn a_cycle_of_units_is_named() {
    let (_folder, options) = beside(&[("b.mli", "val x : C.t"), ("c.mli", "type t = B.u")]);
    assert_eq!(
        certified("let x = B.x", &options).unwrap_err().message(),
        "the unit `B` depends on itself"
    );
}

#[test]
fn what_is_declined_in_a_unit_matters_only_where_it_is_needed() {
    let (_folder, options) = beside(&[(
        "b.mli",
        "class type c = object val y : int end val f : c -> int [%%ext] val x : int",
    )]);
    assert_eq!(certified("let x = B.x", &options).unwrap(), "val x : int\n");
    assert_eq!(certified("let f = B.f", &options).unwrap_err().class(), ErrorClass::Declined);
}

#[test]
fn a_declined_item_of_an_implementation_is_passed_over() {
    let (_folder, options) = beside(&[(
        "b.ml",
        "let before = 1
         class c = let n = 1 in object val m = n method m = let open List in hd [m] end
         let table = ref []
         let made x = table := [x + 1]; let c = new c in match c#m with exception _ -> { x } | n -> n
         module M = struct class type d = object end let inner = true end
         module N = struct include M let e = [%e let x = 1] end
         type t = A of c | B
         let after = (before, N.inner)",
    )]);
    assert_eq!(certified("let x = B.after", &options).unwrap(), "val x : int * bool\n");
    for needed in ["B.made", "B.table", "B.N.e", "B.B", "(module struct include B end : B.S)"] {
        let error = certified(&format!("let x = {needed}"), &options).unwrap_err();
        assert_eq!(error.class(), ErrorClass::Declined, "{needed}");
    }
}

#[test]
fn a_declined_item_hides_the_earlier_meanings_of_its_names() {
    let (_folder, options) = beside(&[
        (
            "b.ml",
            "let f = 1 and g = 2 and x = 3 and h = 4
             let f x = new c and ( + ), g = [%e] and h = new c and compare = new c
             let k = f let h = 'h'",
        ),
        ("c.mli", "val print_int : #c -> unit type u = Some of #c"),
        ("d.ml", "let x = 1 include [%e]"),
    ]);
    assert_eq!(certified("let p = B.(x, h)", &options).unwrap(), "val p : int * char\n");
    for hidden in
        ["B.f", "B.g", "B.k", "B.(1 + 1)", "B.(compare)", "C.(print_int)", "C.(Some 1)", "D.x"]
    {
        let error = certified(&format!("let x = {hidden}"), &options).unwrap_err();
        assert_eq!(error.class(), ErrorClass::Declined, "{hidden}");
    }
}
