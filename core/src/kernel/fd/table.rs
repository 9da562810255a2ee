//! The table as data.

use super::{Fd, FileId, csize};
use crate::kernel::port::KevId;
use crate::kernel::store::{Trie, id_type};

id_type!(TableId from 0);

/// `uf_entry_t`: one slot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct UfEntry {
    pub uf_file: Option<FileId>,
    pub uf_alloc: i32,
    pub uf_refcnt: i32,
    pub uf_flag: i32,
    pub uf_busy: bool,
    /// The newest of its associations with ports.
    pub uf_portfd: Option<KevId>,
}

impl UfEntry {
    pub fn is_reserved(self) -> bool {
        self.uf_busy && self.uf_file.is_none()
    }
}

/// `uf_info_t`: a process's table.
#[derive(Clone, PartialEq)]
pub struct UfInfo {
    pub fi_nfiles: i32,
    /// Sparse: a slot that was never written is all zero, and takes no memory.
    fi_list: Trie<UfEntry>,
    /// The sizes of the retired tables, newest first.
    pub fi_rlist: Vec<i32>,
    pub fi_badfd: Fd,
    pub fi_action: i32,
}

impl UfInfo {
    pub fn empty() -> UfInfo {
        let fi_list = Trie::default();
        UfInfo { fi_nfiles: 0, fi_list, fi_rlist: vec![], fi_badfd: -1, fi_action: -1 }
    }

    /// Descriptors 0, 1 and 2, all open on `fp`.
    pub fn standard(fp: FileId) -> UfInfo {
        let mut fip = UfInfo { fi_nfiles: 3, ..UfInfo::empty() };
        let open = UfEntry { uf_file: Some(fp), uf_busy: true, ..UfEntry::default() };
        for fd in 0..3 {
            *fip.entry_mut(fd) = UfEntry { uf_alloc: csize(fd), ..open };
        }
        fip
    }

    pub fn contains(&self, fd: Fd) -> bool {
        (0..self.fi_nfiles).contains(&fd)
    }

    /// The slot `fd`. One outside the table reads as free.
    pub fn entry(&self, fd: Fd) -> UfEntry {
        self.fi_list.get(fd as u64).copied().unwrap_or_default()
    }

    pub fn entry_mut(&mut self, fd: Fd) -> &mut UfEntry {
        debug_assert!(self.contains(fd));
        self.fi_list.entry(fd as u64).get_or_insert_default()
    }

    /// Forgets a slot that is all zero again, so that walking the table skips it.
    pub(super) fn trim(&mut self, fd: Fd) {
        if self.entry(fd) == UfEntry::default() {
            self.fi_list.remove(fd as u64);
        }
    }

    /// The slots from `low` up that are open or reserved.
    pub fn used_from(&self, low: Fd) -> impl Iterator<Item = (Fd, UfEntry)> {
        let slots = self.fi_list.iter_from(low.max(0) as u64).map(|(fd, entry)| (fd as Fd, *entry));
        slots.filter(|(_, entry)| entry.uf_busy)
    }

    /// The open descriptors from `low` up.
    pub fn open_from(&self, low: Fd) -> impl Iterator<Item = (Fd, FileId)> {
        self.used_from(low).filter_map(|(fd, entry)| Some((fd, entry.uf_file?)))
    }

    /// The root, its left child, and so on down to node 0. Their counts cover the table once.
    fn left_spine(&self) -> impl Iterator<Item = Fd> {
        std::iter::successors(Some(self.fi_nfiles), |n| Some(n >> 1))
            .take_while(|&nfiles| nfiles != 0)
            .map(|nfiles| nfiles >> 1)
    }

    /// The size of the smallest table that holds every busy slot.
    pub fn flist_minsize(&self) -> i32 {
        self.left_spine()
            .find(|&root| self.entry(root).uf_alloc != 0)
            .map_or(0, |root| 2 * root + 1)
    }

    /// How many slots are busy.
    pub fn flist_nalloc(&self) -> i32 {
        self.left_spine().map(|root| self.entry(root).uf_alloc).sum()
    }

    /// How many slots from `low` up to `end` are busy, read from the largest counts that fit.
    pub fn busy_between(&self, low: Fd, end: Fd) -> i32 {
        let (mut fd, mut busy) = (low, 0);
        while fd < end {
            let entry = self.entry(fd);
            let fits = fd + csize(fd) <= end;
            busy += if fits { entry.uf_alloc } else { entry.uf_busy.into() };
            fd += if fits { csize(fd) } else { 1 };
        }
        busy
    }
}
