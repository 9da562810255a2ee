//! A quick hash with no random seed, for tables of names and for the fingerprints of processes.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::rc::Rc;

pub type Name = Rc<str>;
pub type NameMap<T> = HashMap<Name, T, BuildHasherDefault<Mixer>>;

pub fn hash_of(value: &impl Hash) -> u64 {
    let mut mixer = Mixer::default();
    value.hash(&mut mixer);
    mixer.finish()
}

#[derive(Default)]
pub struct Mixer(u64);

/// 2^64 divided by the golden ratio: odd, and with no pattern in its bits.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl Hasher for Mixer {
    fn write_u64(&mut self, word: u64) {
        // Each step can be undone, so two inputs that differ in one word never collide.
        let spread = (self.0 ^ word).wrapping_add(1).wrapping_mul(MULTIPLIER);
        let folded = (spread ^ (spread >> 32)).wrapping_mul(MULTIPLIER);
        self.0 = folded ^ (folded >> 29);
    }

    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks::<8>();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        if !rest.is_empty() {
            self.write_u64(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
