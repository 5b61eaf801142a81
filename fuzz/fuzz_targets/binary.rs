//! Whatever decodes is written and read back as itself.
#![no_main]

use tycert_schema::{Certificate, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if Encoding::of(bytes) == Some(Encoding::Binary)
        && let Ok(certificate) = Certificate::decode(bytes)
    {
        let written = certificate.encode(Encoding::Binary);
        assert_eq!(Certificate::decode(&written), Ok(certificate));
    }
});
