//! The world at the start: one process on a terminal, and a few files.

use super::Kernel;
use super::abi::{FOFFMAX, FREAD, FWRITE};
use super::fd::{File, UfInfo};
use super::fs::dev::DevNode;
use super::fs::zfs::{Body, ROOT, Znode, ZnodeId};
use super::proc::{CLOCK, MAIN, Pid, Proc, Thread};
use super::vfs::Vfs;

/// The directory in which ctfs is mounted.
pub const SYSTEM: ZnodeId = ZnodeId(8);
/// The numbers before this one are in use at boot, by ZFS or by `/dev`.
const FIRST_NEW_FILE: ZnodeId = ZnodeId(17);

const PASSWD: &str = "root:x:0:0:Super-User:/root:/usr/bin/bash\n";

impl Kernel {
    pub fn boot() -> Kernel {
        Kernel::boot_as(Pid(100))
    }

    pub fn boot_as(pid: Pid) -> Kernel {
        let mut k = Kernel::default();
        k.procs.set_next(pid);
        k.make_files();
        let u_cdir = k.hold_rootdir().vp;
        let finfo = k.table_on_terminal();
        let p_finfo = k.tables.alloc(finfo);
        k.procs.alloc(Proc { p_pgrp: pid, ..Proc::new(p_finfo, Some(u_cdir)) });
        k.pids = vec![pid].into();
        k.contract_init(pid);
        let threads = [k.add_thread(pid, None), k.threads.alloc(Thread::new(pid, 0, None))];
        debug_assert_eq!(threads, [MAIN, CLOCK]);
        k
    }

    pub(super) fn table_on_terminal(&mut self) -> UfInfo {
        let terminal = self.hold_dev_node(DevNode::Terminal).vp;
        self.vn_setpath(terminal, |_| "/dev/pts/1".into());
        let f_vnode = Some(terminal);
        let f_flag = FREAD | FWRITE | FOFFMAX;
        UfInfo::standard(self.files.alloc(File { f_count: 3, f_flag, f_offset: 0, f_vnode }))
    }

    fn make_files(&mut self) {
        self.znodes.alloc(Znode { z_links: 2, ..Znode::new(0o755, Body::directory(ROOT)) });
        let etc = self.make_node(ROOT, "etc", 0o755, Body::directory(ROOT));
        let passwd = self.make_node(etc, "passwd", 0o644, Body::file());
        self.znodes[passwd].replace_content(&PASSWD.into());
        self.make_node(ROOT, "tmp", 0o1777, Body::directory(ROOT));
        let system = self.make_node(ROOT, "system", 0o755, Body::directory(ROOT));
        debug_assert_eq!(system, SYSTEM);
        self.mount(system, "contract", Vfs::Ctfs);
        self.mount(ROOT, "dev", Vfs::Dev);
        self.znodes.set_next(FIRST_NEW_FILE);
    }

    /// Mounts `vfs` on a new directory.
    fn mount(&mut self, parent: ZnodeId, name: &str, vfs: Vfs) {
        let covered = self.make_node(parent, name, 0o755, Body::directory(parent));
        self.znodes[covered].mounted_here = Some(vfs);
    }
}
