//! A byte string that does not store its padding, so a read of a terabyte hole costs nothing.

use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Bytes {
    len: u64,
    /// The stored parts with their offsets, in order. Everything between them is zero.
    runs: Rc<Vec<(u64, Vec<u8>)>>,
}

impl Bytes {
    pub fn len(&self) -> u64 {
        self.len
    }

    /// How many bytes take up memory.
    pub fn stored(&self) -> usize {
        self.runs.iter().map(|(_, run)| run.len()).sum()
    }

    pub fn runs(&self) -> impl Iterator<Item = (u64, &[u8])> {
        self.runs.iter().map(|(offset, run)| (*offset, &run[..]))
    }

    /// Stores `run` at `offset`, which is at or past the end.
    pub fn push(&mut self, offset: u64, run: &[u8]) {
        debug_assert!(offset >= self.len);
        let runs = Rc::make_mut(&mut self.runs);
        match runs.last_mut() {
            Some((start, last)) if *start + last.len() as u64 == offset => last.extend(run),
            // Most strings have one run, and a long trace has very many strings.
            None => *runs = vec![(offset, run.to_vec())],
            _ => runs.push((offset, run.to_vec())),
        }
        self.len = offset + run.len() as u64;
    }

    pub fn append(&mut self, other: &Bytes) {
        let start = self.len;
        other.runs().for_each(|(offset, run)| self.push(start + offset, run));
        self.len = start + other.len;
    }

    /// Exactly `len` bytes from `from`, padded with zeros.
    pub fn slice(&self, from: u64, len: u64) -> Bytes {
        Bytes::gather(self.runs(), from, len)
    }

    /// The `len` bytes at `from` of data that is `runs` with zeros between.
    pub fn gather<'a>(runs: impl Iterator<Item = (u64, &'a [u8])>, from: u64, len: u64) -> Bytes {
        let (mut bytes, end) = (Bytes::default(), from + len);
        for (offset, run) in runs.take_while(|(offset, _)| *offset < end) {
            let (low, high) = (offset.max(from), (offset + run.len() as u64).min(end));
            if low < high {
                bytes.push(low - from, &run[(low - offset) as usize..(high - offset) as usize]);
            }
        }
        bytes.len = len;
        bytes
    }

    /// The first `most` bytes, zeros and all.
    pub fn head(&self, most: usize) -> Vec<u8> {
        let mut head = vec![0; self.len.min(most as u64) as usize];
        for (offset, run) in self.slice(0, head.len() as u64).runs() {
            head[offset as usize..][..run.len()].copy_from_slice(run);
        }
        head
    }

    /// What C sees: the text before the first zero byte.
    pub fn c_string(&self) -> String {
        let first = self.runs().next().filter(|(offset, _)| *offset == 0).unwrap_or_default().1;
        String::from_utf8_lossy(first.split(|&byte| byte == 0).next().unwrap_or_default()).into()
    }

    fn nonzero(&self) -> impl Iterator<Item = (u64, &u8)> {
        self.runs().flat_map(|(offset, run)| (offset..).zip(run)).filter(|(_, byte)| **byte != 0)
    }
}

impl PartialEq for Bytes {
    fn eq(&self, other: &Bytes) -> bool {
        self.len == other.len && self.nonzero().eq(other.nonzero())
    }
}

impl From<&[u8]> for Bytes {
    fn from(data: &[u8]) -> Bytes {
        let mut bytes = Bytes::default();
        bytes.push(0, data);
        bytes
    }
}

impl From<&str> for Bytes {
    fn from(text: &str) -> Bytes {
        text.as_bytes().into()
    }
}
