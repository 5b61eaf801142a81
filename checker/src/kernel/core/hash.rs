//! The hash of the kernel's tables. Interning is its inner loop, and the standard hash would
//! take most of its time. No verdict depends on a hash.

use std::hash::{BuildHasher, Hasher, RandomState};

pub type Map<K, V> = std::collections::HashMap<K, V, Mixer>;

/// A folded multiplication from a random seed, so that a certificate cannot aim at collisions.
#[derive(Clone)]
pub struct Mixer(u64);

impl Default for Mixer {
    fn default() -> Self {
        Self(RandomState::new().hash_one(()))
    }
}

impl BuildHasher for Mixer {
    type Hasher = Self;
    fn build_hasher(&self) -> Self {
        self.clone()
    }
}

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
