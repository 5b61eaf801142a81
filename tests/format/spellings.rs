//! The decoders take what the format allows, and no other spelling of it.

use std::fs;

use serde_json::{Value, json};
use tycert_schema::*;

use crate::{golden, json_schema};

fn decodes(json: &Value) -> bool {
    Certificate::decode(json.to_string().as_bytes()).is_ok()
}

/// What might be mistaken for a value.
fn lookalikes(value: &Value) -> Vec<Value> {
    let mut others = vec![Value::Null, json!([value]), json!({})];
    match value {
        Value::String(text) => {
            others.extend([json!({ text: null }), json!({ text: [] }), json!(0)])
        }
        Value::Number(n) => others.extend([json!(n.to_string()), json!(1u64 << 32), json!(-1)]),
        Value::Bool(truth) => others.extend([json!(truth.to_string()), json!(1)]),
        Value::Array(parts) => {
            others.push((0..).map(|n: u32| n.to_string()).zip(parts.clone()).collect());
        }
        Value::Object(fields) => {
            others.push(fields.values().cloned().collect());
            others.push(fields.values().rev().cloned().collect());
            others.extend(fields.keys().take(1).map(|name| json!(name)));
            others.push(fields.clone().into_iter().chain([("x".into(), json!(0))]).collect());
        }
        Value::Null => {}
    }
    others
}

/// The JSON pointer of every value.
fn places(value: &Value, here: String, found: &mut Vec<String>) {
    match value {
        Value::Array(parts) => {
            parts.iter().enumerate().for_each(|(n, it)| places(it, format!("{here}/{n}"), found));
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(name, it)| places(it, format!("{here}/{name}"), found));
        }
        _ => {}
    }
    found.push(here);
}

/// The certificate with nothing but the row that a pointer leads into, and the new pointer.
fn alone(whole: &Value, place: &str) -> (Value, String) {
    let mut small = json!({ "items": [] });
    for field in ["format", "version", "system", "calculus"] {
        small[field] = whole[field].clone();
    }
    let steps: Vec<&str> = place.split('/').skip(1).collect();
    let is_number = |step: &&str| step.parse::<u32>().is_ok();
    match steps.iter().position(is_number) {
        Some(n) if n == 1 || (n == 2 && steps[0] == "hmx") => {
            let row = whole.pointer(&format!("/{}", steps[..=n].join("/"))).unwrap();
            let is_list = whole.pointer(&format!("/{}", steps[..n].join("/"))).unwrap().is_array();
            let table = if is_list { json!([row]) } else { json!({ "0": row }) };
            small[steps[0]] = if n == 1 { table } else { json!({ "items": [], steps[1]: table }) };
            (small, format!("/{}", [&steps[..n], &["0"], &steps[n + 1..]].concat().join("/")))
        }
        _ => {
            small[steps[0]] = whole[steps[0]].clone();
            (small, place.into())
        }
    }
}

#[test]
fn the_decoder_and_the_json_schema_agree_on_every_lookalike_of_every_value() {
    let (schemas, schema) = json_schema();
    let (mut seen, mut refused) = (std::collections::HashSet::new(), 0);
    for path in golden() {
        let whole: Value =
            fs::read_to_string(path.with_extension("json")).unwrap().parse().unwrap();
        let mut found = Vec::new();
        places(&whole, String::new(), &mut found);
        found.retain(|it| !it.is_empty() && seen.insert(it.replace(char::is_numeric, "")));
        for place in found {
            let (mut json, place) = alone(&whole, &place);
            assert!(decodes(&json), "{json}");
            for other in lookalikes(&json.pointer(&place).unwrap().clone()) {
                *json.pointer_mut(&place).unwrap() = other;
                let allowed = schemas.validate(&json, schema).is_ok();
                assert_eq!(decodes(&json), allowed, "{place} in {json}");
                refused += usize::from(!allowed);
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}

fn with_terms(terms: Value) -> Value {
    json!({ "format": "tycert", "version": 1, "system": "dm", "calculus": "ocaml", "terms": terms, "items": [] })
}

#[test]
fn a_record_is_no_array_and_a_bare_alternative_no_object() {
    assert!(decodes(&with_terms(json!({ "0": { "abs": { "name": "x", "body": 0 } } }))));
    assert!(!decodes(&with_terms(json!({ "0": { "abs": ["x", 0] } }))));
    assert!(!decodes(&with_terms(json!({ "0": { "object": ["x", []] } }))));
    assert!(!decodes(&with_terms(json!({ "0": { "literal": { "unit": null } } }))));
}

#[test]
fn what_stands_in_a_string_has_one_grammar() {
    let (schemas, schema) = json_schema();
    let rows: [(&str, &[&str], &[&str]); 4] = [
        ("int", &["0", "-1", "10"], &["+1", "01", "-0", "-01", "1.0", " 1", "", "0x1", "1_0"]),
        ("int32", &["-2147483648"], &["+0", "00"]),
        (
            "float",
            &["0.5", "1", "-0.0", "1e100", "1E-7", "1e999", "inf", "-inf", "NaN"],
            &["+1.0", ".5", "1.", "01.0", "infinity", "Inf", "nan", "-NaN", "1.0 ", "0x1p3"],
        ),
        ("string", &["", "é", r"\x5c", r"\xff\xFE"], &[r"\x41", r"\n", r"\x5", r"\X5c"]),
    ];
    for (sort, allowed, refused) in rows {
        for (text, is_allowed) in
            allowed.iter().map(|it| (it, true)).chain(refused.iter().map(|it| (it, false)))
        {
            let json = with_terms(json!({ "0": { "literal": { sort: text } } }));
            assert_eq!(decodes(&json), is_allowed, "{sort} {text}");
            assert_eq!(schemas.validate(&json, schema).is_ok(), is_allowed, "{sort} {text}");
        }
    }
    assert!(!decodes(&with_terms(json!({ "0": { "literal": { "string": r"\xc3\xa9" } } }))));
    for key in ["00", "+0", "-0", " 0", "0.0", ""] {
        assert!(!decodes(&with_terms(json!({ key: { "bound": 0 } }))), "{key}");
    }
}

#[test]
fn an_int_has_63_bits_in_terms_and_patterns_in_both_encodings() {
    for (n, fits) in
        [((1 << 62) - 1, true), (-(1 << 62), true), (1 << 62, false), (-(1 << 62) - 1, false)]
    {
        let [mut term, mut pattern] =
            [(); 2].map(|()| Certificate::new(System::Dm, Calculus::Ocaml));
        term.terms.push(Term::Literal(Literal::Int(n)));
        pattern.patterns.push(Pattern::Literal(Literal::Int(n)));
        for encoding in [Encoding::Json, Encoding::Binary] {
            for certificate in [&term, &pattern] {
                assert_eq!(Certificate::decode(&certificate.encode(encoding)).is_ok(), fits, "{n}");
            }
        }
    }
}

#[test]
fn json_is_unicode() {
    let text = with_terms(json!({ "0": { "literal": { "string": "?" } } })).to_string();
    let latin1: Vec<u8> = text.bytes().map(|byte| if byte == b'?' { 0xE9 } else { byte }).collect();
    let error = Certificate::decode(&latin1).unwrap_err().to_string();
    assert!(error.contains("line 1 is not valid UTF-8"), "{error}");
    assert!(Certificate::decode(text.replace('?', r"\ud800").as_bytes()).is_err());
    let escaped = text.replace(r#""0""#, r#""\u0030""#).replace("literal", r"l\u0069teral");
    assert_eq!(Certificate::decode(escaped.as_bytes()), Certificate::decode(text.as_bytes()));
}

#[test]
fn no_binary_number_is_padded() {
    let bytes = include_bytes!("golden/pure-dm.tyc");
    let (original, mut padded) = (Certificate::decode(bytes).unwrap(), 0);
    for at in (8..bytes.len()).filter(|&at| bytes[at] < 251) {
        for (mark, zeros) in [(0xFB, 1), (0xFC, 3), (0xFD, 7)] {
            let longer =
                [&bytes[..at], &[mark, bytes[at]], &[0; 7][..zeros], &bytes[at + 1..]].concat();
            let decoded = Certificate::decode(&longer);
            assert_ne!(decoded.as_ref(), Ok(&original), "{at}");
            padded += usize::from(decoded.is_err_and(|it| it.to_string().contains("more bytes")));
        }
    }
    assert!(padded > 500, "{padded}");
}

/// Indices and other numbers, far from the end of the file and among its last bytes.
#[test]
fn a_binary_number_has_one_width() {
    let spelled = |number: u32, width: usize| {
        let mark = [0xFB + width.ilog2() as u8 - 1];
        [&mark, &u64::from(number).to_le_bytes()[..width]].concat()
    };
    for (number, fewest) in [(251, 2), (256, 2), (65_535, 2), (65_536, 4), (1 << 24, 4)] {
        let mut all = [(); 4].map(|()| Certificate::new(System::Dm, Calculus::Pure));
        all[0].types.push(Type::Free(TypeAtom(number)));
        all[1].types.push(Type::Bound(number));
        let (name, text, patterns) = ("".into(), String::new(), vec![Span(0, number)]);
        all[2].source = Some(SourceText { name, text, terms: Vec::new(), patterns });
        let types = vec![(
            "t".into(),
            number,
            TypeFunction { under: vec![], kinds: vec![], body: TypeId(0) },
        )];
        all[3].unit = Some(Unit { name: "U".into(), types, values: vec![], exceptions: vec![] });
        for certificate in all {
            let (bytes, least) = (certificate.encode(Encoding::Binary), spelled(number, fewest));
            assert_eq!(Certificate::decode(&bytes), Ok(certificate));
            let at = bytes.windows(least.len()).position(|it| it == least).unwrap();
            let wider = [&bytes[..at], &spelled(number, 2 * fewest), &bytes[at + least.len()..]];
            assert!(Certificate::decode(&wider.concat()).is_err(), "{number}");
        }
    }
}
