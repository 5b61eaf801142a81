//! A certificate is written in the least version that can hold it, and its header must not say less.

use serde_json::{Value, json};
use tycert_schema::{Certificate, DecodeError, Encoding};

fn decode(version: u32, fields: &Value) -> Result<Certificate, DecodeError> {
    let mut json = json!({ "format": "tycert", "version": version, "system": "dm-prime", "calculus": "ocaml", "items": [] });
    json.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    Certificate::decode(json.to_string().as_bytes())
}

#[test]
fn whatever_is_new_needs_version_2_in_both_encodings() {
    let step = |rule| json!({ "rule": rule, "term": 0, "type": 0, "premises": [0] });
    let fresh = json!({ "avoid": 0, "atoms": [] });
    for fields in [
        json!({ "scopes": { "0": {} } }),
        json!({ "details": [{ "declaration": 0 }] }),
        json!({ "extensions": [{ "exception": 0, "result": 0 }] }),
        json!({ "realisations": { "0": {} } }),
        json!({ "equation_steps": { "0": { "rule": "reflexivity", "left": 0, "right": 0 } } }),
        json!({ "unit": { "name": "A" } }),
        json!({ "declarations": { "0": { "name": "t", "definition": "extensible" } } }),
        json!({
            "types": { "0": { "poly": [1, 0] } },
            "declarations": { "0": { "name": "t", "definition": { "record": { "fields": [{ "name": "a", "type": 0 }] } } } },
        }),
        json!({
            "types": { "0": { "free": 0 }, "1": { "lazy": 0 } },
            "exceptions": { "0": { "constructor": { "name": "E", "arguments": [1] } } },
        }),
        json!({ "assumptions": { "0": { "name": "A.x", "origin": { "unit": "A" }, "type": 0 } } }),
        json!({ "types": { "0": { "labelled": [{ "label": 0 }, 0, 0] } } }),
        json!({ "terms": { "0": { "seal": 0 } } }),
        json!({ "forms": { "0": "unreachable" } }),
        json!({ "items": [{ "binder": { "module": { "binder": { "name": "M" } } }, "term": 0, "claim": { "type": 0 }, "root": 0 }] }),
        json!({ "steps": { "0": step(json!({ "mono": [] })) } }),
        json!({ "steps": {
            "0": step(json!({ "kind-gc": { "fresh": fresh, "kinds": [] } })),
            "1": step(json!({ "function": { "patterns": [] } })),
        } }),
        json!({ "pattern_steps": { "0": { "rule": { "cast": 0 }, "pattern": 0, "type": 0 } } }),
        json!({ "subtyping_steps": { "0": { "rule": { "rewrite": [0, 0] }, "sub": 0, "sup": 0 } } }),
    ] {
        let certificate = decode(2, &fields).unwrap();
        let refused = |it: DecodeError| it.to_string().contains("version 1");
        assert!(decode(1, &fields).is_err_and(refused), "{fields}");
        for encoding in [Encoding::Json, Encoding::Binary] {
            assert_eq!(
                Certificate::decode(&certificate.encode(encoding)).as_ref(),
                Ok(&certificate)
            );
        }
        let mut binary = certificate.encode(Encoding::Binary);
        assert_eq!((certificate.version(), std::mem::replace(&mut binary[8], 1)), (2, 2));
        assert!(Certificate::decode(&binary).is_err(), "{fields}");
    }
}

#[test]
fn version_2_may_hold_nothing_new_and_is_then_written_as_version_1() {
    let old = include_bytes!("golden/pure-dm.tyc");
    let new = [&old[..8], &[2], &old[9..], &[0; 6]].concat();
    assert_eq!(Certificate::decode(&new).unwrap().encode(Encoding::Binary), old);
    let empty_table = json!({ "scopes": {} });
    assert_eq!(decode(2, &empty_table).unwrap().version(), 1);
    assert!(
        decode(1, &empty_table)
            .unwrap_err()
            .to_string()
            .contains("version 1 has no field `scopes`")
    );
}
