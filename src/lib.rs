//! ML type inference that writes its typing derivation as a certificate.

mod stack;
