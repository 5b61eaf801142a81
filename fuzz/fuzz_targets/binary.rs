//! Whatever decodes is written back as the same bytes, unless an older version can hold it.
#![no_main]

use tycert_schema::{Certificate, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if Encoding::of(bytes) == Some(Encoding::Binary)
        && let Ok(certificate) = Certificate::decode(bytes)
    {
        let written = certificate.encode(Encoding::Binary);
        assert!(written == bytes || certificate.version() < bytes[8].into());
        assert_eq!(Certificate::decode(&written), Ok(certificate));
    }
});
