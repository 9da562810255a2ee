//! Copy-on-write values that remember their hashes.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use crate::c::hash::hash_of;

#[derive(Clone, Default)]
pub struct Shared<T>(Rc<Hashed<T>>);

#[derive(Clone, Default)]
struct Hashed<T> {
    value: T,
    hash: Cell<Option<u64>>,
}

impl<T: Clone> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Rc::new(Hashed { value, hash: Cell::new(None) }))
    }

    /// Copies the value first, if anyone else has it.
    #[inline(always)]
    pub fn edit(&mut self) -> &mut T {
        let own = Rc::make_mut(&mut self.0);
        own.hash.set(None);
        &mut own.value
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let hash = self.0.hash.get().unwrap_or_else(|| hash_of(&self.0.value));
        self.0.hash.set(Some(hash));
        hasher.write_u64(hash);
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.value == other.0.value
    }
}

/// A vector in which a write after a clone copies one chunk, and the list of chunks.
#[derive(Clone, Hash, PartialEq)]
pub struct SharedVec<T>(Shared<Vec<Shared<Vec<T>>>>);

const CHUNK: usize = 64;

impl<T: Clone> SharedVec<T> {
    /// Its full chunks are all one, so it is cheap however long it is.
    pub fn repeat(item: T, length: usize) -> Self {
        let mut chunks = Vec::new();
        if length >= CHUNK {
            chunks.resize(length / CHUNK, Shared::new(vec![item.clone(); CHUNK]));
        }
        if !length.is_multiple_of(CHUNK) {
            chunks.push(Shared::new(vec![item; length % CHUNK]));
        }
        Self(Shared::new(chunks))
    }

    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |last| (self.0.len() - 1) * CHUNK + last.len())
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index / CHUNK)?.get(index % CHUNK)
    }

    #[inline(always)]
    pub fn edit(&mut self, index: usize) -> Option<&mut T> {
        self.0.edit().get_mut(index / CHUNK)?.edit().get_mut(index % CHUNK)
    }

    pub fn push(&mut self, item: T) {
        let chunks = self.0.edit();
        match chunks.last_mut().filter(|last| last.len() < CHUNK) {
            Some(last) => last.edit().push(item),
            None => chunks.push(Shared::new(vec![item])),
        }
    }
}
