//! `fstat` and `stat`.

use super::IoProbe;
use crate::kernel::Errno::EINVAL;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::vfs::{VData, VnodeId};
use crate::kernel::{At, Cpu, Func, Kernel, Sys, Why};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stat {
    pub st_ino: u32,
    pub st_size: u64,
    pub st_nlink: u32,
    pub st_mode: i32,
}

impl Kernel {
    pub fn stat(&self, vp: VnodeId) -> Stat {
        let vnode = &self.vnodes[vp];
        let kind = match vnode.v_type {
            VREG => S_IFREG,
            VDIR => S_IFDIR,
            VLNK => S_IFLNK,
            VCHR => S_IFCHR,
            VFIFO => S_IFIFO,
            VPORT => S_IFPORT,
            _ => S_IFSOCK,
        };
        let (st_ino, st_size, st_nlink, mode) = match &vnode.v_data {
            VData::Inode(id) => {
                let inode = &self.inodes[*id];
                (id.0, inode.z_size, inode.z_links, inode.z_mode)
            }
            VData::Fifo(fifo) => (fifo.fn_ino, fifo.fn_mp.count(), 0, 0),
            VData::Socket(so) => (so.number, 0, 0, 0o666),
            VData::Port(port) => (0, port.portq_list.len.into(), vnode.v_count as u32, 0),
        };
        Stat { st_ino, st_size, st_nlink, st_mode: kind | mode }
    }
}

impl Cpu<'_> {
    fn fop_getattr(&mut self, vp: VnodeId) -> Stat {
        self.fire_in(&[Func::fop_getattr], IoProbe::Stat { vp });
        self.k.stat(vp)
    }

    pub fn fstat(&mut self, fd: Fd) -> Sys<Stat> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            cpu.fire(IoProbe::Vnode { fp, vp });
            Ok(cpu.fop_getattr(vp))
        })
    }

    pub fn fstatat(&mut self, at: &At, flags: i32) -> Sys<Stat> {
        if flags & !AT_SYMLINK_NOFOLLOW != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        let vp = self.lookup(at, flags == 0)?;
        let stat = self.fop_getattr(vp);
        self.vn_rele(vp);
        Ok(stat)
    }
}
