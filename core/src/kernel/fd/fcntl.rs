//! `fcntl`, which is also how `dup` and `dup2` are made (`syscall/fcntl.c`).

use super::{Fd, FileId, FileProbe};
use crate::kernel::Errno::{EBADF, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::{Cpu, Sys, Unwind, Why, func};

/// The bits of `f_flag` that outlast `open`: `F_GETFL` shows them, and `F_SETFL` replaces them.
const FMASK: i32 = 0xa0ff;

/// The state of `dup2`, which sleeps if its target is reserved.
#[derive(Clone, PartialEq)]
pub struct Dup2 {
    /// The file whose `f_count` it has raised. Missing if there is nothing to do.
    pub counted: Option<FileId>,
}

impl Cpu<'_> {
    /// Only `F_DUP3FD` has `flags`.
    pub fn fcntl(&mut self, fd: Fd, cmd: i32, arg: i32, flags: i32) -> Sys<i32> {
        let marks = match cmd {
            F_DUPFD_CLOEXEC | F_DUP2FD_CLOEXEC => FD_CLOEXEC,
            F_DUPFD_CLOFORK | F_DUP2FD_CLOFORK => FD_CLOFORK,
            F_DUP3FD => flags,
            _ => 0,
        };
        self.enter(func!(fcntl(fd, cmd, arg, flags)), |cpu| match cmd {
            _ if marks & !(FD_CLOEXEC | FD_CLOFORK) != 0 => {
                cpu.fail(EINVAL, Why::BadArgument("flags"))
            }
            F_GETFD => cpu.f_getfd(fd),
            F_SETFD => cpu.f_setfd(fd, arg).map(|()| 0),
            F_GETFL => cpu.f_getfl(fd),
            F_BADFD => cpu.f_badfd(fd, arg),
            F_SETFL => cpu.with_file(fd, |cpu, fp| Ok(cpu.set_status_flags(fd, fp, arg))),
            F_DUPFD | F_DUPFD_CLOEXEC | F_DUPFD_CLOFORK => {
                cpu.with_file(fd, |cpu, fp| cpu.dupfd(fp, arg, marks))
            }
            F_DUP2FD_CLOEXEC | F_DUP2FD_CLOFORK if arg == fd => {
                cpu.with_file(fd, |cpu, _| cpu.fail(EINVAL, Why::SameDescriptor { fd }))
            }
            F_DUP2FD | F_DUP2FD_CLOEXEC | F_DUP2FD_CLOFORK | F_DUP3FD => cpu.dup2fd(fd, arg, marks),
            _ => cpu.with_file(fd, |cpu, _| cpu.fail(EINVAL, Why::BadArgument("cmd"))),
        })
    }

    /// libc makes these two checks before it calls the kernel.
    pub fn dup3(&mut self, fd: Fd, to: Fd, flags: i32) -> Sys<Fd> {
        if flags & !(O_CLOEXEC | O_CLOFORK) != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        if fd == to {
            return self.fail(EINVAL, Why::SameDescriptor { fd });
        }
        self.fcntl(fd, F_DUP3FD, to, slot_flags(flags, O_CLOEXEC, O_CLOFORK))
    }

    fn dupfd(&mut self, fp: FileId, minimum: Fd, marks: i32) -> Sys<Fd> {
        let limit = self.curproc().p_fno_ctl;
        if !(0..limit).contains(&minimum) {
            return self.fail(EINVAL, Why::MinimumOutOfRange { fd: minimum, limit });
        }
        self.count_file(fp, 1);
        let copy = self.ufalloc_file(minimum, Some(fp)).or_undo(|| {
            self.count_file(fp, -1);
        })?;
        self.f_setfd_or(copy, marks)
    }

    fn dup2fd(&mut self, fd: Fd, to: Fd, marks: i32) -> Sys<Fd> {
        // `fd` is released before `to` is closed, or dup2(a, b) and dup2(b, a) could wait for each
        // other. The new count keeps the file alive meanwhile.
        let count = |cpu: &mut Self| cpu.with_file(fd, |cpu, fp| cpu.count_for_dup2(fd, fp, to));
        self.with_state(count, |cpu, dup2| {
            let Some(fp) = dup2.counted else { return Ok(to) };
            cpu.closeandsetf(to, Some(fp)).or_undo(|| {
                if cpu.k.files[fp].f_count > 1 {
                    cpu.count_file(fp, -1);
                } else {
                    cpu.closef(fp);
                }
            })?;
            cpu.f_setfd_or(to, marks)
        })
    }

    fn count_for_dup2(&mut self, fd: Fd, fp: FileId, to: Fd) -> Sys<Dup2> {
        let limit = self.curproc().p_fno_ctl;
        if to == fd {
            return Ok(Dup2 { counted: None });
        }
        if !(0..limit).contains(&to) {
            return self.fail(EBADF, Why::TargetOutOfRange { fd: to, limit });
        }
        self.count_file(fp, 1);
        Ok(Dup2 { counted: Some(fp) })
    }

    /// Adds `marks`, if there are any, to the `uf_flag` of `fd`. Returns `fd`.
    pub fn f_setfd_or(&mut self, fd: Fd, marks: i32) -> Sys<Fd> {
        if marks != 0 {
            self.f_setfd(fd, self.fip().entry(fd).uf_flag | marks)?;
        }
        Ok(fd)
    }

    fn f_getfd(&mut self, fd: Fd) -> Sys<i32> {
        self.enter(func!(f_getfd_error(fd)), |cpu| {
            cpu.file_of(fd)?;
            cpu.fire(FileProbe::SlotFlag { fd, old: None });
            Ok(cpu.fip().entry(fd).uf_flag)
        })
    }

    fn f_setfd(&mut self, fd: Fd, flags: i32) -> Sys<()> {
        self.enter(func!(f_setfd_error(fd, flags)), |cpu| {
            cpu.file_of(fd)?;
            let marks = flags & (FD_CLOEXEC | FD_CLOFORK);
            let old = std::mem::replace(&mut cpu.fip_mut().entry_mut(fd).uf_flag, marks);
            cpu.fire(FileProbe::SlotFlag { fd, old: Some(old) });
            Ok(())
        })
    }

    fn f_getfl(&mut self, fd: Fd) -> Sys<i32> {
        self.enter(func!(f_getfl(fd)), |cpu| {
            let fp = cpu.file_of(fd)?;
            cpu.fire(FileProbe::FileFlag { fd, fp, old: None });
            Ok(open_flags(cpu.k.files[fp].f_flag & (FMASK | O_SEARCH | O_EXEC)))
        })
    }

    fn set_status_flags(&mut self, fd: Fd, fp: FileId, flags: i32) -> i32 {
        const ACCESS: i32 = FREAD | FWRITE;
        let new = (one_nonblocking_flag(flags) & FMASK) + 1;
        let old = self.k.files[fp].f_flag;
        self.k.files[fp].f_flag = old & (!FMASK | ACCESS) | new & !ACCESS;
        self.fire(FileProbe::FileFlag { fd, fp, old: Some(old) });
        0
    }
}

/// The bits of `uf_flag` that a call asks for, whose own names for them are `cloexec` and `clofork`.
pub fn slot_flags(flags: i32, cloexec: i32, clofork: i32) -> i32 {
    let bit = |asked, bit| if flags & asked != 0 { bit } else { 0 };
    bit(cloexec, FD_CLOEXEC) | bit(clofork, FD_CLOFORK)
}

/// An `f_flag` as `open` would have been given it.
pub fn open_flags(f_flag: i32) -> i32 {
    if f_flag & (O_SEARCH | O_EXEC) == 0 { f_flag - 1 } else { f_flag }
}

/// Where both are given, POSIX's `O_NONBLOCK` wins over System V's `O_NDELAY`.
pub fn one_nonblocking_flag(flags: i32) -> i32 {
    if flags & FNONBLOCK != 0 { flags & !FNDELAY } else { flags }
}
