//! After a random change to a valid certificate, the kernel rejects it, or else its claim is true.
//!
//! The inferencer is the judge. It is given the changed certificate's term, with the claimed
//! scheme as an annotation.

use fastrand::Rng;
use serde_json::Value;
use tycert::{Options, Source};
use tycert_checker::show::{self, Notation, Printer};
use tycert_checker::{check, convert};
use tycert_schema::{Calculus, Certificate, Encoding, Polytype, System};

/// They assume nothing, so that a change cannot make a false claim follow from a false assumption.
const TERMS: &[&str] = &[
    "let id = fun x -> x in (id 1, id true)",
    "fun f g x -> f (g x) x",
    "fun x -> let k = fun y -> x in (k 1, k ())",
    "let pair = fun a b -> (a, b) in fun u -> pair (pair u 1) u",
    "let rec loop = fun x y -> if x then y else loop x y in loop",
    "function (a, 1) | (a, _) -> fun b -> (b, a)",
    "fun x y -> match (x, fun z -> z) with (a, f) -> (f a, f y, [| x; a |])",
    "let f = (fun x -> x) (fun x -> x) in fun a -> (f a, lazy a)",
    "fun a b -> (function `A x -> x | `B y -> y) (if true then `A a else `B b)",
    "fun a b -> (object method m = a method n = b end)#m",
];

fn numbers<'v>(value: &'v mut Value, found: &mut Vec<&'v mut Value>) {
    match value {
        Value::Number(_) => found.push(value),
        Value::Array(parts) => parts.iter_mut().for_each(|part| numbers(part, found)),
        Value::Object(parts) => parts.values_mut().for_each(|part| numbers(part, found)),
        _ => {}
    }
}

/// The certificate with one or two of its numbers changed.
fn changed(original: &Value, rng: &mut Rng) -> Option<Certificate> {
    let (mut json, mut found) = (original.clone(), Vec::new());
    numbers(&mut json, &mut found);
    for _ in 0..rng.u8(1..3) {
        let number = found.swap_remove(rng.usize(..found.len()));
        *number = rng.u64(..number.as_u64().unwrap() + 3).into();
    }
    Certificate::decode(json.to_string().as_bytes()).ok()
}

/// `let _ : σ = e`, if the claim has no free variable.
fn statement(certificate: &Certificate) -> Option<String> {
    let item = &certificate.items[0];
    let ty = Printer::new(certificate, Notation::Ocaml).claim(item.claim.scheme).to_string();
    let mut variables: Vec<&str> =
        ty.split([' ', '(', ')', ',', ';']).filter(|word| word.starts_with('\'')).collect();
    variables.sort_unstable();
    variables.dedup();
    let weak = variables.iter().any(|variable| variable.starts_with("'_"));
    let is_scheme = matches!(item.claim.scheme, Polytype::Scheme { .. }) && !variables.is_empty();
    let quantifiers = if is_scheme && !weak { variables.join(" ") + "." } else { String::new() };
    let term = show::term(certificate, item.term, 2000).replace('/', "_");
    (!term.contains('…'))
        .then(|| format!("let claimed : {quantifiers} {} = {term}", ty.replace("'_", "'")))
}

#[test]
fn a_changed_certificate_is_rejected_or_its_claim_is_confirmed() {
    let scale: usize = std::env::var("TYCERT_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut rng, mut rejected, mut confirmed, mut new_claims) = (Rng::with_seed(1), 0, 0, 0);
    for term in TERMS {
        // In `ocaml` a match over tags may be partial at types that inference never gives it.
        let calculus = if term.contains('`') { Calculus::Pure } else { Calculus::Ocaml };
        let options = Options::default().calculus(calculus);
        let inferred = tycert::infer(&Source::new("-e", term), &options.clone().expression(true));
        let mut direct = inferred.unwrap().into_certificate();
        direct.source = None;
        assert!(direct.assumptions.is_empty() && direct.declarations.is_empty());
        for original in [convert(&check(&direct).unwrap(), System::Dm).unwrap(), direct] {
            let json = serde_json::from_slice(&original.encode(Encoding::Json)).unwrap();
            for certificate in (0..300 * scale)
                .filter_map(|_| changed(&json, &mut rng))
                .filter(|it| *it != original)
            {
                if check(&certificate).is_err() {
                    rejected += 1;
                    continue;
                }
                let claim = statement(&certificate).unwrap();
                if let Err(error) = tycert::infer(&Source::new("claim", &claim), &options) {
                    panic!("the kernel accepts a false claim, changed from {term}\n{error}");
                }
                confirmed += 1;
                new_claims += usize::from(Some(claim) != statement(&original));
            }
        }
    }
    println!(
        "{rejected} rejected, {confirmed} confirmed, of which {new_claims} make another claim"
    );
    assert!(rejected > 3000 && confirmed > 30 && new_claims > 0);
}
