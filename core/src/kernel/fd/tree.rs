//! The search for a free slot, and the upkeep of the counts.

use super::{Fd, TreeProbe};
use crate::kernel::{Cpu, func};

/// How many slots a node counts: the lowest set bit of `fd + 1`.
pub fn csize(fd: Fd) -> i32 {
    1 << fd.trailing_ones()
}

/// The nearest ancestor on the left, whose count includes this node's. Negative if there is none.
pub fn lparent(fd: Fd) -> Fd {
    fd - csize(fd)
}

/// The nearest ancestor on the right: the first slot that this node does not count.
pub fn rparent(fd: Fd) -> Fd {
    fd + csize(fd)
}

impl Cpu<'_> {
    /// The lowest free slot from `minfd` up, if the table has one.
    pub fn fd_find(&mut self, minfd: Fd) -> Option<Fd> {
        self.enter(func!(fd_find(self.table, minfd)), |cpu| {
            let mut visited = 0;
            let subtree = cpu.ascend(minfd, &mut visited);
            let fd = subtree.map(|root| cpu.descend(root, &mut visited));
            cpu.fire(TreeProbe::Found { fd, minfd, visited });
            fd
        })
    }

    /// Climbs to the first node whose range is not full.
    fn ascend(&mut self, minfd: Fd, visited: &mut i32) -> Option<Fd> {
        let (mut fd, mut from) = (minfd, None);
        while self.fip().contains(fd) {
            let uf_alloc = self.fip().entry(fd).uf_alloc;
            *visited += 1;
            self.fire(TreeProbe::Ascend { fd, from, uf_alloc });
            if uf_alloc < csize(fd) {
                return Some(fd);
            }
            (fd, from) = (rparent(fd), Some(fd));
        }
        None
    }

    /// Halves the range of `root`, which has a free slot, until only the lowest one is left.
    fn descend(&mut self, root: Fd, visited: &mut i32) -> Fd {
        // `ralloc` is the part of the count at `fd` that lies in right halves.
        let (mut fd, mut size, mut ralloc) = (root, csize(root), 0);
        while size > 1 {
            size /= 2;
            ralloc += self.fip().entry(fd + size).uf_alloc;
            let uf_alloc = self.fip().entry(fd).uf_alloc;
            let left_half_is_full = uf_alloc - ralloc == size;
            *visited += 1;
            self.fire(TreeProbe::Descend { fd, size, ralloc, uf_alloc, right: left_half_is_full });
            if left_half_is_full {
                (fd, ralloc) = (fd + size, 0);
            }
        }
        fd
    }

    /// Takes (+1) or frees (-1) `slot`, and corrects every count that covers it.
    pub fn fd_reserve(&mut self, slot: Fd, incr: i32) {
        debug_assert_eq!(self.fip().entry(slot).uf_busy, incr < 0);
        self.fip_mut().entry_mut(slot).uf_busy = incr > 0;
        self.enter(func!(fd_reserve(slot, incr)), |cpu| {
            let (mut fd, mut from) = (slot, None);
            while fd >= 0 {
                let entry = cpu.fip_mut().entry_mut(fd);
                entry.uf_alloc += incr;
                let uf_alloc = entry.uf_alloc;
                if uf_alloc == 0 {
                    cpu.fip_mut().trim(fd);
                }
                cpu.fire(TreeProbe::Update { fd, from, slot, incr, uf_alloc });
                (fd, from) = (lparent(fd), Some(fd));
            }
        });
    }
}
