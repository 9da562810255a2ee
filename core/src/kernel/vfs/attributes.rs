//! A file's mode, and the text of a link. The model checks no permission but that to execute.

use super::VnodeId;
use crate::kernel::Errno::{EACCES, EINVAL, EROFS};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::store::Bytes;
use crate::kernel::{At, Cpu, Func, Sys, Why};

impl Cpu<'_> {
    /// Runs `body`, which does not sleep, with a hold on the file at `at`.
    pub fn with_vnode<T>(
        &mut self,
        at: &At,
        follow: bool,
        body: impl FnOnce(&mut Self, VnodeId) -> Sys<T>,
    ) -> Sys<T> {
        let vp = self.lookup(at, follow)?;
        let result = body(self, vp);
        self.vn_rele(vp);
        result
    }

    pub fn access(&mut self, at: &At, mode: i32) -> Sys<()> {
        if mode & !(R_OK | W_OK | X_OK) != 0 {
            return self.fail(EINVAL, Why::BadArgument("mode"));
        }
        self.with_vnode(at, true, |cpu, vp| {
            cpu.fop_access(vp, mode & W_OK != 0)?;
            if mode & X_OK == 0 { Ok(()) } else { cpu.need_execute_bit(vp) }
        })
    }

    pub fn need_execute_bit(&mut self, vp: VnodeId) -> Sys<()> {
        if self.k.stat(vp).st_mode & (S_IXUSR | S_IXGRP | S_IXOTH) == 0 {
            return self.fail(EACCES, Why::NoExecuteBit(self.path_of(vp)));
        }
        Ok(())
    }

    pub fn chmod(&mut self, at: &At, mode: i32) -> Sys<()> {
        self.with_vnode(at, true, |cpu, vp| cpu.set_mode(vp, mode))
    }

    pub fn fchmod(&mut self, fd: Fd, mode: i32) -> Sys<()> {
        self.with_file(fd, |cpu, fp| cpu.set_mode(cpu.vnode_of(fp), mode))
    }

    fn set_mode(&mut self, vp: VnodeId, mode: i32) -> Sys<()> {
        let Some(set_mode) = self.k.ops(vp).vop_setmode else {
            return self.fail(EROFS, Why::FixedMode(self.path_of(vp)));
        };
        self.fop_access(vp, true)?;
        set_mode(self, vp, mode);
        self.port_fop(Func::port_fop_setattr, vp, FILE_ATTRIB);
        Ok(())
    }

    pub fn readlink(&mut self, at: &At, size: u64) -> Sys<Bytes> {
        self.with_vnode(at, false, |cpu, vp| {
            if cpu.k.vnodes[vp].v_type != VLNK {
                return cpu.fail(EINVAL, Why::NotLink(cpu.path_of(vp)));
            }
            let target = Bytes::from(&*(cpu.k.ops(vp).vop_readlink)(cpu.k, vp));
            Ok(target.slice(0, size.min(target.len())))
        })
    }
}
