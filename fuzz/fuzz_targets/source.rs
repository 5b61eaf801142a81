//! Any bytes get an error, or a certificate that the kernel accepts.
#![no_main]

use tycert::{Options, Source};
use tycert_checker::{Violation, check, explain};
use tycert_schema::Calculus;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_bytes("fuzz.ml", bytes) else { return };
    let calculus =
        [Calculus::Ocaml, Calculus::Ocaml, Calculus::Pure, Calculus::Hmx][bytes.len() % 4];
    match tycert::infer(&source, &Options::default().calculus(calculus).subtype("int <= float")) {
        Err(error) => drop(error.render(false)),
        Ok(inferred) => match check(inferred.certificate()) {
            Err(no) if !matches!(no.violation, Violation::Limit(..)) => {
                panic!("{}", explain(inferred.certificate(), &no))
            }
            _ => {}
        },
    }
});
