//! What version 2 adds, printed from tables that the kernel has not seen.

use serde_json::{Value, json};
use tycert_schema::*;

use super::{Notation, Printer, Style, in_lines, names, term};

fn table(rows: Value) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .enumerate()
        .map(|(n, row)| (n.to_string(), row.clone()))
        .collect()
}

fn certificate() -> Certificate {
    let declare = |name, parameters: &[&str], definition| json!({ "name": name, "parameters": parameters, "definition": definition });
    let json = json!({
        "format": "tycert", "version": 2, "system": "dm-prime", "calculus": "ocaml", "items": [],
        "labels": table(json!(["f", "x", "M.+", "E"])),
        "declarations": table(json!([
            { "name": "option", "origin": "prelude", "parameters": ["a"], "definition": { "abstract": ["covariant"] } },
            declare("X.t", &[], json!({ "abstract": [] })),
            declare("", &[], json!({ "signature": { "values": [[1, 5], [2, { "scheme": 0 }]], "exceptions": [[3, 0]] } })),
            declare("", &[], json!({ "functor": { "binds": 0, "parameter": 8, "result": 9 } })),
            declare("P", &[], json!({ "signature": { "hides": 1, "values": [[1, 11]] } })),
            declare("t", &[], json!({ "abstract": [] })),
            declare("Q", &["t"], json!({ "signature": { "hides": 1 } })),
            declare("e", &["_"], json!({ "indexed": [
                { "name": "I", "arguments": [0], "result": 13 },
                { "name": "A", "kinds": [null, null], "arguments": [15, 6], "result": 14 },
            ] })),
            declare("x", &["a"], json!("extensible")),
            declare("r", &[], json!({ "row": 0 })),
            declare("Loop", &[], json!({ "signature": { "values": [[1, 17]] } })),
        ])),
        "exceptions": table(json!([
            { "constructor": { "name": "X.E", "arguments": [5] } },
            { "constructor": { "name": "C", "arguments": [0] } },
        ])),
        "extensions": [{ "exception": 1, "result": 16 }],
        "details": [{ "declaration": 8, "variance": ["covariant"], "injective": [0] }],
        "scopes": table(json!([{ "formals": [1] }, { "formals": [5] }])),
        "kinds": table(json!([{ "constraint": { "sort": "variant", "required": [3] }, "relation": [[3, 0]] }])),
        "schemes": table(json!([{ "kinds": [null], "body": 7 }])),
        "types": table(json!([
            { "base": "int" }, { "declared": [0, [0]] },
            { "labelled": [{ "label": 1, "optional": true }, 1, 0] },
            { "labelled": [{ "label": 0 }, 2, 2] },
            { "labelled": [{ "label": 1, "optional": true }, 0, 0] },
            { "declared": [1, []] }, { "bound": 0 }, { "arrow": [6, 6] },
            { "declared": [2, []] }, { "declared": [4, []] }, { "declared": [3, []] },
            { "declared": [5, []] }, { "declared": [6, [0]] },
            { "declared": [7, [0]] }, { "declared": [7, [6]] }, { "bound": 1 },
            { "declared": [8, [0]] }, { "declared": [10, []] },
        ])),
        "forms": table(json!([
            { "labelled": { "label": 1 } },
            { "call": [{ "parameter": { "label": 0 }, "later": true }, { "parameter": { "label": 1, "optional": true } }, {}] },
            "unreachable",
        ])),
        "terms": table(json!([
            { "bound": 1 }, { "component": [0, 2] }, { "bound": 0 }, { "form": [2, []] },
            { "form": [1, [1, 2, 3]] }, { "abs": { "name": "x", "body": 4 } }, { "form": [0, [5]] },
            { "structure": { "values": [[0, 6]], "exceptions": [[3, 0]] } }, { "seal": 7 },
            { "functor": { "parameter": { "name": "X" }, "body": 8 } }, { "bound": 0 },
            { "let-module": { "binder": { "name": "F" }, "bound": 9, "body": 10 } },
        ])),
    });
    Certificate::decode(json.to_string().as_bytes()).unwrap()
}

const PARAMETER: &str = "sig exception E of X.t val x : X.t val M.(+) : 'a -> 'a end";

#[test]
fn types() {
    let c = certificate();
    for (row, expected) in [
        (3, "f:(?x:int -> int) -> ?x:int -> int"),
        (4, "?x=int -> int"),
        (8, PARAMETER),
        (9, "(module P)"),
        (10, &format!("functor (type X.t) (_ : {PARAMETER}) -> (module sig type t val x : t end)")),
        (12, "(module Q with type t = int)"),
        (17, "sig module x : Loop end"),
    ] {
        assert_eq!(Printer::new(&c, Notation::Ocaml).claim(TypeId(row).into()).as_str(), expected);
    }
}

#[test]
fn declarations() {
    let c = certificate();
    let mut printer = Printer::new(&c, Notation::Ocaml);
    for (row, expected) in [
        (4, "module type P = (module sig type t val x : t end)"),
        (7, "type 'a e = I : int -> int e | A : 'a * 'b -> 'b e"),
        (8, "type +!'a x = .."),
        (9, "type r = private [> `E of int ]"),
    ] {
        assert_eq!(printer.declaration(DeclarationId(row)).as_str(), expected);
    }
    assert_eq!(printer.exception(ExceptionId(1)).as_str(), "type _ x += C : int -> int x");
}

#[test]
fn a_signature_in_lines() {
    let c = certificate();
    let text = Printer::new(&c, Notation::Ocaml).claim(TypeId(8).into());
    assert_eq!(
        in_lines(&text, 0),
        "sig\n  exception E of X.t\n  val x : X.t\n  val M.(+) : 'a -> 'a\nend"
    );
}

#[test]
fn a_picture_names_a_wide_module_type_and_defines_it_once() {
    let c = certificate();
    let mut printer = Printer::new(&c, Notation::Paper).abbreviating(30);
    assert_eq!([10, 17].map(|row| printer.ty(TypeId(row)).to_string()), ["Σ₁", "Σ₂"]);
    let defined: Vec<_> =
        printer.abbreviations().into_iter().map(|(name, it)| format!("{name} = {it}")).collect();
    assert_eq!(
        defined[..3],
        [
            "Σ₁ = functor (type X.t) (_ : Σ₃) → Σ₄",
            "Σ₂ = sig module x : Σ₂ end",
            "Σ₃ = sig exception E of X.t val x : X.t val M.(+) : ∀α. α → α end",
        ]
    );
}

#[test]
fn terms() {
    let c = certificate();
    let call = "X.M.(+) ~f:_ ?x:x .";
    let expected = format!(
        "let module F = functor (X) -> (struct exception E let f = fun ~x -> {call} end : _) in F"
    );
    assert_eq!([term(&c, TermId(11), 200), term(&c, TermId(4), 200)], [&expected, call]);
}

#[test]
fn only_a_whole_path_is_left_unquoted() {
    for name in ["t", "M.t", "F(X).t", "G().t", "F(G(X).Y)(Z).t"] {
        assert_eq!(names::identifier(Style::Constant, name).as_str(), name);
    }
    for name in
        ["", "M.", ".t", "F(X", "F(X.).t", "F(X)t", "X).t", "(X).t", "F(X)).G(Y.t", "a..b", "sig"]
    {
        assert_eq!(names::identifier(Style::Constant, name).as_str(), format!("\"{name}\""));
    }
}
