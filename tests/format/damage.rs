//! Each damaged file beside the whole one that it comes from.

use tycert_schema::DecodeError::*;
use tycert_schema::{Calculus, Certificate, DecodeError, Encoding, System};

const BINARY: &[u8] = include_bytes!("golden/pure-dm.tyc");
const JSON: &str = include_str!("../../examples/detours.json");

fn edited(from: &str, to: &str) -> DecodeError {
    assert!(JSON.contains(from) && Certificate::decode(JSON.as_bytes()).is_ok(), "{from}");
    Certificate::decode(JSON.replacen(from, to, 1).as_bytes()).unwrap_err()
}

#[test]
fn an_empty_or_truncated_file() {
    assert_eq!(Certificate::decode(b""), Err(Empty));
    for length in 1..BINARY.len() {
        assert_eq!(Certificate::decode(&BINARY[..length]), Err(Truncated), "{length}");
    }
    for length in (10..JSON.trim_end().len()).step_by(7) {
        assert_eq!(Certificate::decode(&JSON.as_bytes()[..length]), Err(Truncated), "{length}");
    }
}

#[test]
fn trailing_bytes() {
    assert_eq!(Certificate::decode(&[BINARY, &[0]].concat()), Err(TrailingBytes));
    assert_eq!(Certificate::decode(format!("{JSON}{JSON}").as_bytes()), Err(TrailingBytes));
}

#[test]
fn an_unknown_version_is_named_whatever_else_has_changed() {
    assert_eq!(Certificate::decode(&[&BINARY[..8], &[3, 0xFF]].concat()), Err(UnknownVersion(3)));
    assert_eq!(edited("\"version\": 1", "\"future\": [], \"version\": 3"), UnknownVersion(3));
    assert_eq!(edited("\"version\": 1", "\"version\": 0"), UnknownVersion(0));
}

#[test]
fn an_unknown_or_repeated_part_is_named() {
    for (from, to, words) in [
        ("\"taut\"", "\"cut\"", "unknown variant `cut`"),
        ("\"system\"", "\"trusted\": true, \"system\"", "unknown field `trusted`"),
        ("\"premises\"", "\"skip\": true, \"premises\"", "unknown field `skip`"),
        ("\"system\"", "\"system\": \"dm\", \"system\"", "duplicate field `system`"),
        ("\"1\":", "\"0\":", "duplicate row 0"),
        ("\"1\":", "\"99\":", "missing row 1"),
        ("\"avoid\": 0", "\"avoid\": 4294967296", "4294967296"),
        ("\"avoid\": 0", "\"avoid\": -1", "-1"),
    ] {
        let error = edited(from, to);
        assert!(matches!(&error, Malformed(why) if why.contains(words)), "{error}");
    }
}

/// Were the room for any of these taken, the test would run out of memory.
#[test]
fn a_length_that_the_file_cannot_hold_takes_no_room() {
    let empty = Certificate::new(System::Dm, Calculus::Pure).encode(Encoding::Binary);
    // The fifteen lengths of the tables and the items follow the header.
    for table in 11..26 {
        for length in [1 << 32, 1 << 40, u64::MAX >> 1, u64::MAX] {
            let bytes =
                [&empty[..table], &[0xFD], &length.to_le_bytes(), &empty[table + 1..]].concat();
            assert_eq!(Certificate::decode(&bytes), Err(Truncated), "{table}");
        }
    }
}

#[test]
fn deep_json_is_an_error() {
    assert!(matches!(edited("\"taut\"", &"[{\"a\":".repeat(100_000)), Malformed(_)));
}
