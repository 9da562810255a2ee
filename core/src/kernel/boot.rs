//! The world at the start: one process on a terminal, and a few files.

use super::Kernel;
use super::abi::{FOFFMAX, FREAD, FWRITE};
use super::fd::{File, UfInfo};
use super::proc::{CLOCK, MAIN, Pid, Proc, Thread};
use super::store::Pages;
use super::vfs::{Body, Device, Inode, InodeId, ROOT, Vfs};

const PASSWD: &str = "root:x:0:0:Super-User:/root:/usr/bin/bash\n";

impl Kernel {
    pub fn boot() -> Kernel {
        Kernel::boot_as(Pid(100))
    }

    pub fn boot_as(pid: Pid) -> Kernel {
        let mut k = Kernel::default();
        k.procs.set_next(pid);
        let terminal = k.make_files();
        let u_cdir = k.vget(ROOT, || "/".into()).0;
        let f_vnode = Some(k.vget(terminal, || "/dev/pts/1".into()).0);
        let f_flag = FREAD | FWRITE | FOFFMAX;
        let fp = k.files.alloc(File { f_count: 3, f_flag, f_offset: 0, f_vnode });
        let p_finfo = k.tables.alloc(UfInfo::standard(fp));
        k.procs.alloc(Proc { p_pgrp: pid, ..Proc::first(p_finfo, u_cdir) });
        k.pids = vec![pid].into();
        k.contract_init(pid);
        let threads = [k.add_thread(pid, None), k.threads.alloc(Thread::new(pid, 0, None))];
        debug_assert_eq!(threads, [MAIN, CLOCK]);
        k
    }

    /// Builds the file systems, and returns the terminal.
    fn make_files(&mut self) -> InodeId {
        self.make_root(Vfs::Zfs, ROOT);
        let etc = self.make_node(ROOT, "etc", 0o755, Body::directory(ROOT));
        let passwd = self.make_node(etc, "passwd", 0o644, Body::File(Pages::default()));
        self.inodes[passwd].replace_content(&PASSWD.into());
        self.make_node(ROOT, "tmp", 0o1777, Body::directory(ROOT));
        let system = self.make_node(ROOT, "system", 0o755, Body::directory(ROOT));
        self.mount(system, "contract", Vfs::Ctfs);

        let dev = self.mount(ROOT, "dev", Vfs::Dev);
        self.make_node(dev, "null", 0o666, Body::Device(Device::Null));
        self.make_node(dev, "zero", 0o666, Body::Device(Device::Zero));
        let pts = self.make_node(dev, "pts", 0o755, Body::directory(dev));
        let terminal = self.make_node(pts, "1", 0o620, Body::Device(Device::Terminal));
        self.add_name(dev, "tty", terminal);
        terminal
    }

    /// Mounts an empty `vfs` on a new directory, and returns its root.
    fn mount(&mut self, parent: InodeId, name: &str, vfs: Vfs) -> InodeId {
        let covered = self.make_node(parent, name, 0o755, Body::directory(parent));
        let root = self.make_root(vfs, parent);
        self.inodes[covered].mounted_here = Some(root);
        root
    }

    fn make_root(&mut self, vfs: Vfs, parent: InodeId) -> InodeId {
        self.inodes.alloc(Inode { z_links: 2, ..Inode::new(vfs, 0o755, Body::directory(parent)) })
    }
}
