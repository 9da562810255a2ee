//! What is true of the kernel between any two calls. Tests check it after each.

use super::Kernel;
use super::fd::{FileId, UfInfo, csize};
use super::vfs::VnodeId;
use std::collections::BTreeMap;

impl Kernel {
    pub fn assert_invariants(&self) {
        self.tables.iter().for_each(|(_, fip)| fip.assert_invariants());
        let f_counts = self.files.iter().map(|(fp, file)| (fp, file.f_count));
        assert_eq!(f_counts.collect::<BTreeMap<_, _>>(), tally(self.file_holders()), "f_count");
        let v_counts = self.vnodes.iter().map(|(vp, vnode)| (vp, vnode.v_count));
        assert_eq!(v_counts.collect::<BTreeMap<_, _>>(), tally(self.vnode_holders()), "v_count");
        for (id, inode) in self.inodes.iter() {
            assert_eq!(inode.z_unlinked, inode.z_links == 0, "z_unlinked of {id:?}");
            assert!(inode.z_links > 0 || inode.z_vnode.is_some(), "{id:?} has leaked");
            assert!(inode.z_vnode.is_none_or(|vp| self.vnodes[vp].inode() == Some(id)));
        }
    }

    fn file_holders(&self) -> Vec<FileId> {
        self.tables.iter().flat_map(|(_, fip)| fip.open_from(0)).map(|(_, fp)| fp).collect()
    }

    fn vnode_holders(&self) -> Vec<VnodeId> {
        let files = self.files.iter().filter_map(|(_, file)| file.f_vnode);
        files.chain(self.procs.iter().map(|(_, proc)| proc.u_cdir)).collect()
    }
}

impl UfInfo {
    fn assert_invariants(&self) {
        assert_eq!(self.fi_nfiles & (self.fi_nfiles + 1), 0, "fi_nfiles is 2^n - 1");
        let busy: Vec<bool> = (0..self.fi_nfiles).map(|fd| self.entry(fd).uf_busy).collect();
        let recount = |slots: &[bool]| slots.iter().filter(|busy| **busy).count() as i32;
        for fd in 0..self.fi_nfiles {
            let entry = self.entry(fd);
            assert_eq!(
                entry.uf_alloc,
                recount(&busy[fd as usize..][..csize(fd) as usize]),
                "uf_alloc of {fd}"
            );
            assert!(entry.uf_busy || entry.uf_file.is_none(), "{fd} is open but not busy");
            assert!(entry.uf_file.is_some() || entry.uf_flag == 0, "{fd} has a flag but no file");
        }
        assert_eq!(self.flist_nalloc(), recount(&busy));
        let needed = busy.iter().rposition(|busy| *busy).map_or(0, |highest| highest + 1);
        assert_eq!(self.flist_minsize() as usize, (needed + 1).next_power_of_two() - 1);
    }
}

fn tally<T: Ord>(holders: Vec<T>) -> BTreeMap<T, i32> {
    let mut counts = BTreeMap::new();
    holders.into_iter().for_each(|held| *counts.entry(held).or_default() += 1);
    counts
}
