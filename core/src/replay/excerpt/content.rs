//! What a file held where the range begins, as far as the trace shows it.

use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::fs::zfs::Body;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use std::collections::BTreeMap;

/// So many of the bytes that came before the range are kept.
const MOST_EARLIER: u64 = 4096;
const LARGEST: u64 = 1 << 40;

#[derive(Default)]
pub struct Content {
    size: u64,
    /// By offset.
    pieces: BTreeMap<u64, Vec<u8>>,
    /// Once the range has changed the file, its calls say nothing of what was there before.
    pub is_changed: bool,
}

impl Content {
    /// What the replay has learnt of `vp` so far.
    pub fn of(k: &Kernel, vp: VnodeId) -> Content {
        let mut content = Content::default();
        let Some(znode) = k.find_znode(vp).map(|id| &k.znodes[id]) else { return content };
        if let Body::File(pages) = &znode.body {
            let known = pages.read(0, znode.z_size.min(MOST_EARLIER));
            content.note_transfer(false, 0, &known, znode.z_size);
        }
        content
    }

    pub fn note_size(&mut self, size: u64) {
        if !self.is_changed {
            self.size = self.size.max(size.min(LARGEST));
        }
    }

    pub fn note_transfer(&mut self, write: bool, offset: u64, shown: &Bytes, count: u64) {
        self.is_changed |= write;
        if self.is_changed || count == 0 || offset >= LARGEST {
            return;
        }
        self.note_size(offset.saturating_add(count));
        let mut bytes = shown.head(count.min(shown.len()) as usize);
        while bytes.pop_if(|byte| *byte == 0).is_some() {}
        let touching = self.pieces.range_mut(..=offset).next_back();
        match touching.filter(|(start, piece)| **start + piece.len() as u64 >= offset) {
            Some((start, piece)) => {
                let known = piece.len() - (offset - start) as usize;
                piece.extend(bytes.iter().skip(known));
            }
            None if bytes.is_empty() => {}
            None => drop(self.pieces.insert(offset, bytes)),
        }
    }

    /// The lines that make the file, while 3 is free. `path` has its quotes.
    pub fn lines(&self, path: &str) -> String {
        let quoted = |piece: &[u8]| quote(&piece.into(), usize::MAX);
        let head = self.pieces.get(&0).map_or(&[][..], Vec::as_slice);
        let mut text = format!("mkfile({path}, {})\n", quoted(head));
        if self.size > head.len() as u64 {
            text += &format!("open({path}, O_WRONLY)\n");
            for (offset, piece) in self.pieces.range(1..) {
                text += &format!("pwrite(3, {}, {}, {offset})\n", quoted(piece), piece.len());
            }
            text += &format!("ftruncate(3, {})\nclose(3)\n", self.size);
        }
        text
    }
}

/// The size that a line of `fstat` gives, as `strace` writes it.
pub fn stated_size(call: &str) -> Option<u64> {
    let (_, rest) = call.split_once("st_size=").or_else(|| call.split_once("stx_size="))?;
    // A call that names a path is about another file than its descriptor's.
    let names_path = call.contains('"') && !call.contains("\"\"");
    rest.split([',', '}']).next()?.parse().ok().filter(|_| !names_path)
}
