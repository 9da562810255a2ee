//! `fstat` and `stat`.

use super::IoProbe;
use crate::kernel::Errno::EINVAL;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::{At, Cpu, Sys, Why};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stat {
    pub st_ino: u32,
    pub st_size: u64,
    pub st_nlink: u32,
    pub st_mode: i32,
    pub times: Times,
}

/// atime, mtime and ctime, in nanoseconds. Each goes with one of `TIME_BITS`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Times(pub [i64; 3]);

const TIME_BITS: [i32; 3] = [FILE_ACCESS, FILE_MODIFIED, FILE_ATTRIB];

impl Times {
    /// Not 0, which in a `file_obj` means no time.
    pub const AT_BOOT: Times = Times([1; 3]);

    pub fn set(&mut self, bits: i32, now: i64) {
        for (time, bit) in self.0.iter_mut().zip(TIME_BITS) {
            if bits & bit != 0 {
                *time = now;
            }
        }
    }

    /// The bits of the times that are given, and are not those of `other`.
    pub fn differences(self, other: Times) -> i32 {
        (0..3).filter(|&i| self.0[i] != 0 && self.0[i] != other.0[i]).map(|i| TIME_BITS[i]).sum()
    }
}

impl Stat {
    /// Of a file with no number, size or link.
    pub fn new(v_type: i32, permissions: i32) -> Stat {
        let kind = match v_type {
            VREG => S_IFREG,
            VDIR => S_IFDIR,
            VLNK => S_IFLNK,
            VFIFO => S_IFIFO,
            VSOCK => S_IFSOCK,
            VPORT => S_IFPORT,
            _ => S_IFCHR,
        };
        Stat {
            st_ino: 0,
            st_size: 0,
            st_nlink: 0,
            st_mode: kind | permissions,
            times: Times::AT_BOOT,
        }
    }
}

impl Cpu<'_> {
    pub fn fstat(&mut self, fd: Fd) -> Sys<Stat> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            cpu.fire(IoProbe::Vnode { fp, vp });
            cpu.fop_access(vp, false)?;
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
