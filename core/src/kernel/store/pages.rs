//! The content of a file or a queue: pages that exist only where something was written.

use super::{Bytes, Trie};
use std::rc::Rc;

/// Small, because the first write after a checkpoint copies a page.
const PAGE: u64 = 128;

#[derive(Clone, Default, PartialEq)]
pub struct Pages(Trie<Rc<[u8; PAGE as usize]>>);

impl Pages {
    pub fn read(&self, from: u64, len: u64) -> Bytes {
        let pages = self.0.iter_from(from / PAGE).map(|(number, page)| (number * PAGE, &page[..]));
        Bytes::gather(pages, from, len)
    }

    pub fn write(&mut self, at: u64, data: &Bytes) {
        self.clear(at, at + data.len());
        for (offset, mut run) in data.runs() {
            let mut at = at + offset;
            while !run.is_empty() {
                let page =
                    self.0.entry(at / PAGE).get_or_insert_with(|| Rc::new([0; PAGE as usize]));
                let room = &mut Rc::make_mut(page)[(at % PAGE) as usize..];
                let count = room.len().min(run.len());
                room[..count].copy_from_slice(&run[..count]);
                (at, run) = (at + count as u64, &run[count..]);
            }
        }
    }

    /// Turns the bytes from `from` up to `to` into a hole.
    pub fn clear(&mut self, from: u64, to: u64) {
        let mut next = from / PAGE;
        while let Some((number, _)) = self.0.next(next).filter(|(number, _)| number * PAGE < to) {
            let start = number * PAGE;
            let (low, high) = (from.saturating_sub(start), (to - start).min(PAGE));
            if (low, high) == (0, PAGE) {
                self.0.remove(number);
            } else if let Some(page) = self.0.entry(number) {
                Rc::make_mut(page)[low as usize..high as usize].fill(0);
            }
            next = number + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::tests::seeded(200))]
        #[test]
        fn behaves_as_an_array(
            writes in prop::collection::vec((0..600u64, "[a-c\0]{0,200}", 0..300u64), 1..12),
            (from, len) in (0..500u64, 0..500u64),
        ) {
            let (mut pages, mut array) = (Pages::default(), vec![0; 1000]);
            for (at, text, count) in writes {
                pages.write(at, &Bytes::from(&*text).slice(0, count));
                let mut padded = text.into_bytes();
                padded.resize(count as usize, 0);
                array[at as usize..][..padded.len()].copy_from_slice(&padded);
            }
            let wanted = &array[from as usize..][..len as usize];
            prop_assert_eq!(&pages.read(from, len).head(1000), wanted);
            prop_assert_eq!(pages.read(from, len), wanted.into());
        }
    }
}
