//! The tables of version 2 refer to each other in every direction, and a rule indexes the rows
//! that an earlier check has vetted. No wrong number may get past those checks to a panic.

use serde_json::Value;
use tycert_checker::check;
use tycert_schema::{Certificate, Encoding};

use crate::{TABLES, builder, twin};

fn numbers<'v>(value: &'v mut Value, found: &mut Vec<&'v mut Value>) {
    match value {
        Value::Number(_) => found.push(value),
        Value::Array(parts) => parts.iter_mut().for_each(|part| numbers(part, found)),
        Value::Object(parts) => parts.values_mut().for_each(|part| numbers(part, found)),
        _ => {}
    }
}

/// The certificate with a number or two changed, if that can be read.
pub fn damaged(original: &Certificate, rng: &mut fastrand::Rng) -> Option<Certificate> {
    let mut json: Value = serde_json::from_slice(&original.encode(Encoding::Json)).unwrap();
    let mut found = Vec::new();
    numbers(&mut json, &mut found);
    for _ in 0..rng.usize(1..3).min(found.len()) {
        let number = found.swap_remove(rng.usize(..found.len()));
        *number = rng.u64(..2 * number.as_u64().unwrap() + 3).into();
    }
    Certificate::decode(json.to_string().as_bytes()).ok()
}

fn valid_twins() -> impl Iterator<Item = Certificate> {
    TABLES.iter().flat_map(|table| {
        let (preamble, cases) = table.split_once("# ").unwrap();
        cases.split("\n# ").map(move |case| {
            let body = case.split_once('\n').unwrap().1.split("=>").next().unwrap();
            builder::certificate(&(preamble.to_owned() + &twin(body, 0)))
        })
    })
}

#[test]
fn a_certificate_with_wrong_numbers_gets_an_answer() {
    let scale: usize = std::env::var("TYCERT_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut rng, mut answers) = (fastrand::Rng::with_seed(1), [0, 0]);
    for original in valid_twins().filter(|it| it.version() == 2) {
        for _ in 0..10 * scale {
            let Some(changed) = damaged(&original, &mut rng) else { continue };
            let answer = check(&changed);
            #[cfg(feature = "tools")]
            if let Err(rejection) = &answer {
                assert!(
                    tycert_checker::explain(&changed, rejection).contains(" at "),
                    "{changed:?}"
                );
            }
            answers[usize::from(answer.is_ok())] += 1;
        }
    }
    println!("{} rejected, {} accepted", answers[0], answers[1]);
    assert!(answers[0] > 2000 && answers[1] > 100, "{answers:?}");
}
