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
    pub fn fcntl(&mut self, fd: Fd, cmd: i32, arg: i32) -> Sys<i32> {
        self.enter(func!(fcntl(fd, cmd, arg)), |cpu| match cmd {
            F_GETFD => cpu.f_getfd(fd),
            F_SETFD => cpu.f_setfd(fd, arg).map(|()| 0),
            F_GETFL => cpu.f_getfl(fd),
            F_BADFD => cpu.f_badfd(fd, arg),
            F_SETFL => cpu.with_file(fd, |cpu, fp| Ok(cpu.set_status_flags(fd, fp, arg))),
            F_DUPFD | F_DUPFD_CLOEXEC => {
                cpu.with_file(fd, |cpu, fp| cpu.dupfd(fp, arg, cmd == F_DUPFD_CLOEXEC))
            }
            F_DUP2FD | F_DUP2FD_CLOEXEC => cpu.dup2fd(fd, arg, cmd == F_DUP2FD_CLOEXEC),
            _ => cpu.with_file(fd, |cpu, _| cpu.fail(EINVAL, Why::BadArgument("cmd"))),
        })
    }

    /// libc makes these two checks before it calls the kernel.
    pub fn dup3(&mut self, fd: Fd, to: Fd, flags: i32) -> Sys<Fd> {
        if fd == to {
            return self.fail(EINVAL, Why::SameDescriptor { fd });
        }
        match flags {
            0 => self.fcntl(fd, F_DUP2FD, to),
            O_CLOEXEC => self.fcntl(fd, F_DUP2FD_CLOEXEC, to),
            _ => self.fail(EINVAL, Why::BadArgument("flags")),
        }
    }

    fn dupfd(&mut self, fp: FileId, minimum: Fd, cloexec: bool) -> Sys<Fd> {
        let limit = self.curproc().p_fno_ctl;
        if !(0..limit).contains(&minimum) {
            return self.fail(EINVAL, Why::MinimumOutOfRange { fd: minimum, limit });
        }
        self.count_file(fp, 1);
        let copy = self.ufalloc_file(minimum, Some(fp)).inspect_err(|_| {
            self.count_file(fp, -1);
        })?;
        self.mark_cloexec(copy, cloexec)
    }

    fn dup2fd(&mut self, fd: Fd, to: Fd, cloexec: bool) -> Sys<Fd> {
        // `fd` is released before `to` is closed, or dup2(a, b) and dup2(b, a) could wait for each
        // other. The new count keeps the file alive meanwhile.
        let count = |cpu: &mut Self| {
            let counted = cpu.with_file(fd, |cpu, fp| cpu.count_for_dup2(fd, fp, to, cloexec))?;
            Ok(Dup2 { counted })
        };
        self.with_state(count, |cpu, dup2| {
            let Some(fp) = dup2.counted else { return Ok(to) };
            cpu.closeandsetf(to, Some(fp)).or_undo(|| {
                if cpu.k.files[fp].f_count > 1 {
                    cpu.count_file(fp, -1);
                } else {
                    cpu.closef(fp);
                }
            })?;
            cpu.mark_cloexec(to, cloexec)
        })
    }

    /// Gives nothing if there is nothing to do.
    fn count_for_dup2(&mut self, fd: Fd, fp: FileId, to: Fd, cloexec: bool) -> Sys<Option<FileId>> {
        let limit = self.curproc().p_fno_ctl;
        if to == fd {
            return if cloexec { self.fail(EINVAL, Why::SameDescriptor { fd }) } else { Ok(None) };
        }
        if !(0..limit).contains(&to) {
            return self.fail(EBADF, Why::TargetOutOfRange { fd: to, limit });
        }
        self.count_file(fp, 1);
        Ok(Some(fp))
    }

    /// Sets `FD_CLOEXEC` on a new descriptor, if the call asked for it.
    pub fn mark_cloexec(&mut self, fd: Fd, cloexec: bool) -> Sys<Fd> {
        if cloexec {
            self.f_setfd(fd, FD_CLOEXEC)?;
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
            let old =
                std::mem::replace(&mut cpu.fip_mut().entry_mut(fd).uf_flag, flags & FD_CLOEXEC);
            cpu.fire(FileProbe::SlotFlag { fd, old: Some(old) });
            Ok(())
        })
    }

    fn f_getfl(&mut self, fd: Fd) -> Sys<i32> {
        self.enter(func!(f_getfl(fd)), |cpu| {
            let fp = cpu.file_of(fd)?;
            cpu.fire(FileProbe::FileFlag { fd, fp, old: None });
            Ok((cpu.k.files[fp].f_flag & FMASK) - 1)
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

/// Where both are given, POSIX's `O_NONBLOCK` wins over System V's `O_NDELAY`.
pub fn one_nonblocking_flag(flags: i32) -> i32 {
    if flags & FNONBLOCK != 0 { flags & !FNDELAY } else { flags }
}
