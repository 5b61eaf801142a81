//! Coq rejects a false claim, so its acceptance of the others means something.

use tycert_schema::{COQ_RULES, System};

use crate::coqc::{assert_proved, coqc};
use crate::{export, in_system, infer, infer_ocaml};

const PROGRAM: &str = "
    let successor x = x + 1
    let first x y = x
    let name r = r.name
    let handle = function `A x -> x + 0";

/// The definition to alter, the text in it, and what takes its place.
const ALTERATIONS: [(&str, &str, &str); 6] = [
    ("scheme_1", "--> TBase Int", "--> TBase Bool"),
    ("scheme_2", "TBound 1 --> TBound 0", "TBound 1 --> TBound 1"),
    ("scheme_3", "Kprod [l0_name]", "Kprod []"),
    ("scheme_4", "(Some [l1_A])", "None"),
    ("term_2", "Bound 1", "Bound 0"),
    ("assumed :", "▷ TBase Int", "▷ TBase Float"),
];

#[test]
#[ignore = "needs Coq"]
fn an_altered_claim_is_rejected() {
    let certificate = infer(PROGRAM);
    for file in [export(&certificate), export(&in_system(System::Dm, &certificate))] {
        assert_proved("the unaltered export", &file);
        for (definition, from, to) in ALTERATIONS {
            let (before, after) = file.split_once(&format!("Definition {definition}")).unwrap();
            let (value, after) = after.split_once(".\n").unwrap();
            assert!(value.contains(from), "{value}");
            let value = value.replacen(from, to, 1);
            let complaint = coqc(&format!("{before}Definition {definition}{value}.\n{after}"));
            // A line that opens with a tactic: the statement is well formed, and its proof fails.
            let complaint = complaint.expect_err(definition);
            assert!(complaint.chars().take(2).all(char::is_uppercase), "{complaint}");
        }
    }
}

#[test]
#[ignore = "needs Coq"]
fn the_rules_refuse_ill_typed_terms() {
    assert_proved("untypable.v", &[COQ_RULES, include_str!("untypable.v")].concat());
}

#[test]
#[ignore = "needs Coq"]
fn the_value_restriction_is_checked() {
    let file = export(&infer_ocaml("let none = (fun () -> []) ()"));
    assert_proved("a covariant list", &file);
    let mutable = file.replace("[(false, TBound 0);", "[(true, TBound 0);");
    assert!(coqc(&mutable).unwrap_err().starts_with("GENERALIZE"));
}

#[test]
fn an_export_opens_with_the_rules_and_ends_with_its_assumptions() {
    let file = export(&infer(PROGRAM));
    assert!(file.starts_with(COQ_RULES));
    assert!(file.ends_with("\nPrint Assumptions certified.\n"));
}
