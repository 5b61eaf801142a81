//! The kernel beside the checker that Coq extracts, on the same files. `tests/coq` uses this too.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use fastrand::Rng;
use serde_json::Value;
use tycert_checker::check;
use tycert_schema::{Certificate, Encoding};

/// `tycert-verified`, built first if it is not up to date.
pub fn verified(proofs: &Path) -> Command {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| {
        let made = Command::new("make").arg("-C").arg(proofs).output().expect("make is installed");
        assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
    });
    Command::new(proofs.join("tycert-verified"))
}

pub fn json(certificate: &Certificate) -> Value {
    serde_json::from_slice(&certificate.encode(Encoding::Json)).unwrap()
}

#[derive(Debug, Default)]
pub struct Agreed {
    pub valid: usize,
    pub invalid: usize,
    /// The position of each certificate that got no verdict, and the reason.
    pub skipped: Vec<(usize, String)>,
}

/// Asserts that the two give each certificate one verdict, unless the verified checker skips it.
pub fn agree(proofs: &Path, certificates: impl Iterator<Item = Value>) -> Agreed {
    let folder = tempfile::tempdir().unwrap();
    let mut by_kernel = Vec::new();
    for (n, certificate) in certificates.enumerate() {
        let text = certificate.to_string();
        fs::write(folder.path().join(n.to_string()), &text).unwrap();
        let decoded = Certificate::decode(text.as_bytes()).map_err(|error| error.to_string());
        by_kernel.push(decoded.and_then(|it| check(&it).map(drop).map_err(|it| it.to_string())));
    }
    let files = (0..by_kernel.len()).map(|n| n.to_string());
    let output = verified(proofs).args(files).current_dir(&folder).output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap();
    assert_eq!(lines.lines().count(), by_kernel.len());

    let mut agreed = Agreed::default();
    for (n, (line, kernel)) in lines.lines().zip(by_kernel).enumerate() {
        let answer = line.strip_prefix(&format!("{n} ")).unwrap();
        match (answer, answer.strip_prefix("skipped "), kernel) {
            ("valid", _, Ok(())) => agreed.valid += 1,
            ("invalid", _, Err(_)) => agreed.invalid += 1,
            (_, Some(reason), _) => agreed.skipped.push((n, reason.into())),
            (_, _, kernel) => {
                let text = fs::read_to_string(folder.path().join(n.to_string())).unwrap();
                panic!("the kernel says {kernel:?}, and the verified checker {answer}:\n{text}")
            }
        }
    }
    agreed
}

/// Words of the format, of which any in a row may stand where another does.
const WORDS: [&[&str]; 8] = [
    &["dm", "dm-prime"],
    &["ocaml", "pure"],
    &["variant", "record"],
    &["covariant", "contravariant", "invariant"],
    &["unit", "bool", "int", "char", "string", "exn"],
    &["any", "same", "const", "or", "var", "taut", "app"],
    &["if", "when", "and", "sequence", "while", "for-up", "for-down"],
    &["lazy", "raise", "assert", "assert-false"],
];

/// The certificate with one or two small changes: to a number, a word, a flag, a list or a field.
pub fn changed(rng: &mut Rng, certificate: &Value) -> Value {
    let mut places = Vec::new();
    for (key, part) in certificate.as_object().unwrap() {
        if !matches!(&**key, "version" | "source") {
            collect(part, format!("/{key}"), &mut places);
        }
    }
    let mut result = certificate.clone();
    while result == *certificate {
        for _ in 0..1 + usize::from(rng.u8(..4) == 0) {
            if let Some(part) = result.pointer_mut(&places[rng.usize(..places.len())]) {
                change(rng, part);
            }
        }
    }
    result
}

fn collect(value: &Value, place: String, places: &mut Vec<String>) {
    match value {
        Value::Array(parts) => {
            (0..).zip(parts).for_each(|(n, part)| collect(part, format!("{place}/{n}"), places));
        }
        Value::Object(parts) => {
            parts.iter().for_each(|(key, part)| collect(part, format!("{place}/{key}"), places));
        }
        _ => {}
    }
    places.push(place);
}

fn change(rng: &mut Rng, value: &mut Value) {
    match value {
        Value::Null => *value = rng.u8(..3).into(),
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(n) => {
            let n = n.as_u64().unwrap();
            *value = [n + 1, n.saturating_sub(1), rng.u64(..n + 4)][rng.usize(..3)].into();
        }
        Value::String(word) => {
            if let Some(row) = WORDS.iter().find(|row| row.contains(&&**word)) {
                *word = row[rng.usize(..row.len())].into();
            }
        }
        Value::Array(parts) if parts.is_empty() => parts.push(rng.u8(..3).into()),
        Value::Array(parts) => {
            let [i, j] = [(); 2].map(|()| rng.usize(..parts.len()));
            match rng.u8(..3) {
                0 => parts.swap(i, j),
                1 => parts.insert(i, parts[j].clone()),
                _ => drop(parts.remove(i)),
            }
        }
        // Most records cannot do without a field, and those tell nothing about the rules.
        Value::Object(fields) => {
            let optional =
                ["generalise", "kinding", "fresh", "guard", "mutable", "polymorphic", "allowed"];
            fields.retain(|key, _| !optional.contains(&&**key));
        }
    }
}
