//! No name or string of a certificate is read by Coq as anything but data.

use tycert_schema::*;

use crate::coqc::assert_proved_in_both_systems;
use crate::{export, infer};

const PROGRAM: &str = r#"
    type t = C of int and r = { field : int }
    let rec f x = let y = x + 1 in match `A y with `A z -> (C z, { field = z }, { b = "text" })
    let (p, q) = ('"', '\\')"#;

const AWKWARD: [&str; 8] = [
    "\"\nAxiom no : False. \"",
    "*) Axiom no : False. (*",
    "(*",
    "\\\"",
    "forall",
    "",
    "λ\0\r",
    "Qed",
];

/// The certificate of [`PROGRAM`] with this for every name and every string.
fn with_everywhere(text: &str) -> Certificate {
    let mut c = infer(PROGRAM);
    let name = Name::from(text);
    c.labels = c.labels.iter().map(|(label, _)| format!("{text}{}", label.0).into()).collect();
    for atom in (0..c.assumptions.len() as u32).map(TermAtom) {
        c.assumptions[atom].name = name.clone();
    }
    for id in (0..c.declarations.len() as u32).map(DeclarationId) {
        c.declarations[id].name = name.clone();
        match &mut c.declarations[id].definition {
            Definition::Variant(all) => all.iter_mut().for_each(|each| each.name = name.clone()),
            Definition::Record { fields, .. } => fields[0].name = name.clone(),
            _ => {}
        }
    }
    for id in (0..c.terms.len() as u32).map(TermId) {
        match &mut c.terms[id] {
            Term::Abs { name: own, .. } | Term::Let { name: own, .. } => *own = name.clone(),
            Term::Rec(bindings) => bindings[0].name = name.clone(),
            Term::Match { cases, .. } => cases[0].names.fill(name.clone()),
            Term::Literal(Literal::String(bytes)) => *bytes = Bytes(text.as_bytes().into()),
            _ => {}
        }
    }
    for item in &mut c.items {
        match &mut item.binder {
            Binder::Name(own) => *own = name.clone(),
            Binder::Pattern(left) => left.names.fill(name.clone()),
            _ => {}
        }
    }
    c
}

/// The punctuation of a file outside its strings, which fixes its comments and sentences.
fn skeleton(file: &str) -> String {
    let outside = file.split('"').step_by(2).flat_map(str::chars);
    outside.filter(|c| !(c.is_ascii_alphanumeric() || matches!(c, '_' | ' ' | '\n'))).collect()
}

#[test]
fn names_and_strings_leave_the_structure_of_the_file_alone() {
    let plain = skeleton(&export(&with_everywhere("plain")));
    for text in AWKWARD {
        assert!(skeleton(&export(&with_everywhere(text))) == plain, "{text:?}");
    }
}

#[test]
fn a_string_is_escaped() {
    let file = export(&infer(r#"let s = "a \"b\" \\ \n\255 (* c""#));
    assert!(file.contains(r#"Const (LString "a \x22b\x22 \x5c \x0a\xff (* c")."#));
}

#[test]
#[ignore = "needs Coq"]
fn awkward_names_and_strings_are_proved() {
    for text in [&AWKWARD.concat(), "forall", ""] {
        assert_proved_in_both_systems(&format!("{text:?}"), &with_everywhere(text));
    }
}
