//! `open` (`syscall/open.c`, `fs/vnode.c`), and the working directory.

use super::{NewFile, Opening, VfsProbe, VnodeId};
use crate::kernel::Errno::{EEXIST, EINVAL, EISDIR, ELOOP, ENOEXEC, EOPNOTSUPP, EOVERFLOW};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId, one_nonblocking_flag, slot_flags};
use crate::kernel::port::WRITTEN;
use crate::kernel::{At, Cpu, Func, Sys, Unwind, Why, func};

/// The state of `copen`, which sleeps at a FIFO: what `falloc` has given it.
#[derive(Clone, PartialEq)]
pub struct Copen {
    pub fd: Fd,
    pub fp: FileId,
}

/// The state of `vn_openat`: the vnode that it has found, and holds.
#[derive(Clone, PartialEq)]
pub struct VnOpen {
    pub vp: VnodeId,
}

impl Cpu<'_> {
    /// The slot is reserved before the path is looked at, so `EMFILE` comes before `ENOENT`.
    pub fn copen(&mut self, at: &At, flags: i32, mode: i32) -> Sys<Fd> {
        let filemode = self.filemode(flags);
        self.enter(func!(copen(at.dirfd, &*at.path, filemode, mode)), |cpu| {
            let Some(filemode) = filemode else {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            };
            cpu.with_start(at, |cpu, start| {
                if filemode & (FREAD | FWRITE | O_SEARCH | O_EXEC) == 0 {
                    return cpu.fail(EINVAL, Why::BadArgument("flags"));
                }
                let allocate =
                    |cpu: &mut Self| cpu.falloc(None, filemode).map(|(fd, fp)| Copen { fd, fp });
                cpu.with_state(allocate, |cpu, &mut Copen { fd, fp }| {
                    let opened = cpu.vn_openat(start, &at.path, Opening { filemode, fd }, mode);
                    let vp = opened.or_undo(|| cpu.unfalloc(fd, fp))?;
                    cpu.k.files[fp].f_vnode = Some(vp);
                    cpu.fire(VfsProbe::Attach { fp, vp });
                    cpu.setf(fd, Some(fp));
                    cpu.f_setfd_or(fd, slot_flags(flags, O_CLOEXEC, O_CLOFORK))
                })
            })
        })
    }

    /// The kernel's form of the flags of `open`, if they make sense.
    fn filemode(&self, flags: i32) -> Option<i32> {
        const CHANGES: i32 = O_WRONLY | O_RDWR | O_APPEND | O_CREAT | O_TRUNC;
        let filemode = match flags & (O_SEARCH | O_EXEC) {
            // Adding 1 turns O_RDONLY, O_WRONLY and O_RDWR into the bits FREAD and FWRITE.
            0 => flags.wrapping_add(1),
            O_SEARCH | O_EXEC if flags & CHANGES == 0 => flags,
            _ => return None,
        };
        let large = if self.curproc().p_ilp32 { 0 } else { FOFFMAX };
        Some(one_nonblocking_flag(filemode) | large)
    }

    fn vn_openat(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        opening: Opening,
        mode: i32,
    ) -> Sys<VnodeId> {
        let filemode = opening.filemode;
        self.enter(func!(vn_openat(path, filemode, mode, opening.fd)), |cpu| {
            let find = |cpu: &mut Self| {
                let vp = cpu.find_or_create(start, path, filemode, mode)?;
                cpu.may_open(vp, filemode).or_undo(|| cpu.vn_rele(vp))?;
                let is_fifo = cpu.k.vnodes[vp].v_type == VFIFO;
                Ok(VnOpen { vp: if is_fifo { cpu.fifovp(vp) } else { vp } })
            };
            cpu.with_state(find, |cpu, VnOpen { vp }| {
                cpu.fop_open(vp, opening).or_undo(|| cpu.vn_rele(*vp))?;
                if filemode & FTRUNC != 0
                    && let Some(set_size) = cpu.k.ops(*vp).vop_space
                {
                    set_size(cpu, *vp, 0).or_undo(|| cpu.vn_rele(*vp))?;
                    cpu.port_fop(Func::port_fop_setattr, *vp, WRITTEN | FILE_TRUNC);
                }
                Ok(*vp)
            })
        })
    }

    fn find_or_create(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        filemode: i32,
        mode: i32,
    ) -> Sys<VnodeId> {
        let has = |flag| filemode & flag != 0;
        let follow = !has(O_NOFOLLOW);
        if has(FCREAT) && has(FEXCL) && has(O_DIRECTORY) {
            return self.fail(EINVAL, Why::ExclusiveDirectory);
        }
        // `open` makes no directories, so with O_DIRECTORY it only looks.
        if !has(FCREAT) || has(O_DIRECTORY) {
            return self.lookupnameat(start, path, follow);
        }
        self.enter(func!(vn_createat(path, has(FEXCL))), |cpu| {
            let place = cpu.lookuppnvp(start, path, follow && !has(FEXCL))?;
            let result = match place.vp {
                Some(vp) if has(FEXCL) => {
                    cpu.fail(EEXIST, Why::Exists(cpu.path_of(vp))).or_undo(|| cpu.vn_rele(vp))
                }
                Some(vp) => Ok(vp),
                None => cpu.create(&place, mode, NewFile::Regular),
            };
            cpu.vn_rele(place.dir);
            result
        })
    }

    fn may_open(&mut self, vp: VnodeId, filemode: i32) -> Sys<()> {
        let has = |flags| filemode & flags != 0;
        let (path, v_type) = (self.path_of(vp), self.k.vnodes[vp].v_type);
        if v_type == VDIR && has(FWRITE | FTRUNC) {
            return self.fail(EISDIR, Why::IsDirectory(path));
        }
        if v_type == VREG {
            self.fop_access(vp, has(FWRITE | FTRUNC))?;
        }
        if has(O_DIRECTORY | O_SEARCH) {
            self.need_directory(vp)?;
        }
        if has(O_EXEC) && v_type != VREG {
            return self.fail(ENOEXEC, Why::NotExecutable(path));
        }
        match v_type {
            VREG if !has(FOFFMAX) && self.k.stat(vp).st_size > i32::MAX as u64 => {
                self.fail(EOVERFLOW, Why::OffsetTooLarge)
            }
            VLNK => self.fail(ELOOP, Why::NoFollow(path)),
            VSOCK => self.fail(EOPNOTSUPP, Why::IsSocket(path)),
            _ => Ok(()),
        }
    }

    pub fn chdir(&mut self, path: &str) -> Sys<()> {
        let vp = self.lookupnameat(None, path, true)?;
        self.chdirec(vp)
    }

    /// Takes over the hold on `vp`.
    pub(super) fn chdirec(&mut self, vp: VnodeId) -> Sys<()> {
        self.enter(func!(chdirec(vp)), |cpu| {
            cpu.need_directory(vp).or_undo(|| cpu.vn_rele(vp))?;
            let old = cpu.cwd();
            cpu.curproc_mut().u_cdir = Some(vp);
            cpu.fire(VfsProbe::Chdir { vp });
            cpu.vn_rele(old);
            Ok(())
        })
    }
}
