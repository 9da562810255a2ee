//! A queue from which any item can be removed.

use super::Trie;

/// Items in their order. Each has a place, which is higher than those before it.
#[derive(Clone, PartialEq)]
pub struct Line<T> {
    items: Trie<T>,
    pub len: u32,
    next: u64,
}

impl<T> Default for Line<T> {
    fn default() -> Self {
        Line { items: Trie::default(), len: 0, next: 0 }
    }
}

impl<T: Copy> Line<T> {
    /// The items from `place` on.
    pub fn from(&self, place: u64) -> impl Iterator<Item = T> {
        self.items.iter_from(place).map(|(_, item)| *item)
    }

    pub fn tail(&self) -> Option<T> {
        // The highest place, one bit at a time.
        let higher = |place: u64, bit: u32| {
            Some(place | 1 << bit).filter(|to| self.items.next(*to).is_some())
        };
        let place = (0..40).rev().fold(0u64, |place, bit| higher(place, bit).unwrap_or(place));
        self.items.get(place).copied()
    }

    /// Returns its place.
    pub fn push(&mut self, item: T) -> u64 {
        *self.items.entry(self.next) = Some(item);
        (self.len, self.next) = (self.len + 1, self.next + 1);
        self.next - 1
    }

    pub fn pop(&mut self) -> Option<T> {
        let (place, &item) = self.items.next(0)?;
        self.remove(place);
        Some(item)
    }

    pub fn remove(&mut self, place: u64) {
        self.items.remove(place).expect("an item has this place");
        self.len -= 1;
    }
}
