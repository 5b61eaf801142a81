//! The rules of format version 2.

use tycert_checker::{Format, RenderOptions, render};
use tycert_schema::{Certificate, Encoding};

use crate::{SETS, assert_shows, certificate, picture, render_file};

pub const INDEXED: &str = "type _ e = I : int -> int e | P : 'a e * 'b e -> ('a * 'b) e
    let rec eval : type a. a e -> a = function I n -> n | P (a, b) -> (eval a, eval b)";

const OTHERS: &str = "module type S = sig type t val x : t end
    let first (m : (module S)) = let module M = (val m) in ignore M.x
    type id = { id : 'a. 'a -> 'a }
    let both { id } = (id 1, id true)
    let one = { id = fun x -> x }.id 1
    let add ?(x = 1) ~y () = x + y
    let three = add ~y:2 ()";

fn wide(source: &str) -> String {
    picture(&certificate(source, false), RenderOptions::new().width(200))
}

#[test]
fn each_rule_has_its_step() {
    let functor = ["─ Functor", "for any Key.t", "─ Struct", "─ Seal", "set := Key.t list"];
    assert_shows(&wide(SETS), &[&functor[..], &["─ Apply", "Key.t := int", "─ Path"]].concat());
    assert_shows(&wide(INDEXED), &["─ P-Refine", "─ Cast", "─ Hyp", "E₀ = (int e = β e)"]);
    let others = ["─ LetModule", "new M.t", "─ Poly", "─ Mono", "─ P-Mono", "─ Label", "─ Call"];
    assert_shows(&wide(OTHERS), &others);
}

#[test]
fn each_sign_has_a_spelling_in_ascii_and_in_latex() {
    let all = certificate(&[SETS, INDEXED, OTHERS].join("\n"), false);
    assert_shows(&wide(SETS), &["module Ints : sig val empty"]);
    assert!(!picture(&all, RenderOptions::new().ascii(true)).contains("\\u{"));
    assert!(!picture(&all, RenderOptions::new().format(Format::Latex)).contains("{\\char92}u"));
}

#[test]
fn the_page_explains_each_rule_that_it_shows() {
    let source = [SETS, INDEXED, OTHERS].join("\n");
    let page = picture(&certificate(&source, false), RenderOptions::new().format(Format::Html));
    let compact = picture(&certificate(&source, false), RenderOptions::new().compact(true));
    let text = wide(&source) + &compact;
    for rule in text.split("─ ").skip(1).filter_map(|rest| rest.split_whitespace().next()) {
        assert!(page.contains(&format!("[\"{rule}\",[")), "no figure for {rule}");
    }
}

#[test]
fn a_path_selects_within_a_functor() {
    let add = picture(&certificate(SETS, false), RenderOptions::new().def("Make.add"));
    assert_shows(&add, &["Make.add : Key.t → Key.t list → Key.t list", "Key : sig val less"]);
    assert!(!add.contains("elements") && !add.contains("Functor"));
    let shadowed = "module F (X : sig end) = struct let f = 1 let f = 'a' module N = struct let f = 1.5 end end";
    let part = |def| picture(&certificate(shadowed, false), RenderOptions::new().def(def));
    assert_shows(&part("F.f"), &["F.f : char"]);
    assert_shows(&part("F.N.f"), &["F.N.f : float"]);
}

#[test]
fn a_clash_within_a_sealed_functor_is_marked() {
    let ran = render_file(&SETS.replace("y :: add x rest", "add y x rest"), &["--compact"]);
    assert_eq!(ran.code, 1);
    assert_shows(&ran.out, &["a.ml:17:", "Make has no type", " ✗"]);
    let page =
        render_file(&SETS.replace("y :: add x rest", "add y x rest"), &["--format", "html"]).out;
    assert_shows(&page, &["add has no type", "empty : ∀α. α list"]);
}

#[test]
fn a_changed_certificate_is_drawn_without_a_panic() {
    let bytes = certificate(&[SETS, INDEXED, OTHERS].join("\n"), false).encode(Encoding::Binary);
    let (mut rng, mut rejected) = (fastrand::Rng::with_seed(18), 0);
    while rejected < 60 {
        let mut changed = bytes.clone();
        changed[rng.usize(..bytes.len())] = rng.u8(..40);
        let Ok(forged) = Certificate::decode(&changed) else { continue };
        let options = RenderOptions::new().compact(rng.bool());
        let options = if rng.u8(..4) == 0 { options.def("Make.add") } else { options };
        if let Ok(drawn) = render(&forged, &options) {
            assert_eq!(drawn.is_proof(), tycert_checker::check(&forged).is_ok());
            rejected += usize::from(!drawn.is_proof());
        }
    }
}
