//! Any certificate gets a verdict and a picture, and what is accepted converts to what is too.
#![no_main]

use tycert_checker::{RenderOptions, Violation, check, convert, explain, render};
use tycert_schema::{Certificate, System};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::decode(bytes) else { return };
    if bytes.len().is_multiple_of(8) {
        drop(render(&certificate, &RenderOptions::new()));
    }
    match check(&certificate) {
        Err(rejection) => drop(explain(&certificate, &rejection)),
        Ok(verdict) => {
            let systems = [System::Dm, System::DmPrime, System::Ground];
            for converted in systems.into_iter().flat_map(|to| convert(&verdict, to)) {
                if let Err(no) = check(&converted) {
                    assert!(
                        matches!(no.violation, Violation::Limit(..)),
                        "{}",
                        explain(&converted, &no)
                    );
                }
            }
        }
    }
});
