//! Whatever decodes is written and read back as itself.
#![no_main]

use tycert_schema::{Certificate, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if Encoding::of(bytes) == Some(Encoding::Json)
        && let Ok(certificate) = Certificate::decode(bytes)
    {
        let written = certificate.encode(Encoding::Json);
        assert_eq!(Certificate::decode(&written), Ok(certificate));
    }
});
