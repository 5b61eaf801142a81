//! Everything that needs only a certificate.
