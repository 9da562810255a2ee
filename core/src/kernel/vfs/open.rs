//! `open` (`syscall/open.c`, `fs/vnode.c`), and the working directory.

use super::{Body, VfsProbe, VnodeId};
use crate::kernel::Errno::{EEXIST, EINVAL, EISDIR, ELOOP, EOPNOTSUPP, EOVERFLOW};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, one_nonblocking_flag};
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Pages;
use crate::kernel::{At, Cpu, Func, Sys, Why, func};

impl Cpu<'_> {
    /// The slot is reserved before the path is looked at, so `EMFILE` comes before `ENOENT`.
    pub fn copen(&mut self, at: &At, flags: i32, mode: i32) -> Sys<Fd> {
        // Adding 1 turns O_RDONLY, O_WRONLY and O_RDWR into the bits FREAD and FWRITE.
        let large = if self.curproc().p_ilp32 { 0 } else { FOFFMAX };
        let filemode = one_nonblocking_flag(flags.wrapping_add(1)) | large;
        self.enter(func!(copen(at.dirfd, &*at.path, filemode, mode)), |cpu| {
            cpu.with_start(at, |cpu, start| {
                if filemode & (FREAD | FWRITE) == 0 {
                    return cpu.fail(EINVAL, Why::BadArgument("flags"));
                }
                let (fd, fp) = cpu.falloc(None, filemode)?;
                let opened = cpu.vn_openat(start, &at.path, filemode, mode, fd);
                let vp = opened.inspect_err(|_| cpu.unfalloc(fd, fp))?;
                cpu.k.files[fp].f_vnode = Some(vp);
                cpu.fire(VfsProbe::Attach { fp, vp });
                cpu.setf(fd, Some(fp));
                cpu.mark_cloexec(fd, flags & O_CLOEXEC != 0)
            })
        })
    }

    fn vn_openat(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        filemode: i32,
        mode: i32,
        fd: Fd,
    ) -> Sys<VnodeId> {
        self.enter(func!(vn_openat(path, filemode, mode)), |cpu| {
            let follow = filemode & O_NOFOLLOW == 0;
            let mut vp = match filemode & FCREAT {
                0 => cpu.lookupnameat(start, path, follow)?,
                _ => cpu.vn_createat(start, path, follow, filemode & FEXCL != 0, mode)?,
            };
            cpu.may_open(vp, filemode)
                .and_then(|()| cpu.ctfs_open(&mut vp, filemode, fd))
                .inspect_err(|_| cpu.vn_rele(vp))?;
            cpu.fire_in(&[Func::fop_open], VfsProbe::Open { vp });
            if filemode & FTRUNC != 0 {
                cpu.resize(vp, 0);
                cpu.port_fop(Func::port_fop_setattr, cpu.inode_of(vp), WRITTEN | FILE_TRUNC);
            }
            Ok(vp)
        })
    }

    fn may_open(&mut self, vp: VnodeId, filemode: i32) -> Sys<()> {
        let path = self.path_of(vp);
        match self.k.vnodes[vp].v_type {
            VDIR if filemode & (FWRITE | FTRUNC) != 0 => self.fail(EISDIR, Why::IsDirectory(path)),
            _ if filemode & O_DIRECTORY != 0 => self.need_directory(vp),
            VREG if filemode & FOFFMAX == 0 && self.k.stat(vp).st_size > i32::MAX as u64 => {
                self.fail(EOVERFLOW, Why::OffsetTooLarge)
            }
            VLNK => self.fail(ELOOP, Why::NoFollow(path)),
            VSOCK => self.fail(EOPNOTSUPP, Why::IsSocket(path)),
            _ => Ok(()),
        }
    }

    /// The vnode of the file at `path`, held. The file is made if there is none.
    fn vn_createat(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        follow: bool,
        exclusive: bool,
        mode: i32,
    ) -> Sys<VnodeId> {
        self.enter(Func::vn_createat, |cpu| {
            let found = cpu.lookuppnvp(start, path, follow && !exclusive)?;
            let result = match found.vp {
                Some(vp) if exclusive => {
                    cpu.fail(EEXIST, Why::Exists(cpu.path_of(vp))).inspect_err(|_| cpu.vn_rele(vp))
                }
                Some(vp) => Ok(vp),
                None => cpu.create(&found, mode, Body::File(Pages::default())),
            };
            cpu.vn_rele(found.dir);
            result
        })
    }

    /// Sets the size of a regular file. Other files ignore it.
    pub fn resize(&mut self, vp: VnodeId, size: u64) {
        let id = self.inode_of(vp);
        let old = self.k.inodes[id].z_size;
        self.k.inodes[id].resize(size);
        if self.k.inodes[id].z_size != old {
            self.fire_in(&[Func::zfs_freesp], VfsProbe::Resize { vp, old });
        }
    }

    pub fn chdir(&mut self, path: &str) -> Sys<()> {
        let vp = self.lookupnameat(None, path, true)?;
        self.enter(func!(chdirec(vp)), |cpu| {
            cpu.need_directory(vp).inspect_err(|_| cpu.vn_rele(vp))?;
            let old = cpu.cwd();
            cpu.curproc_mut().u_cdir = Some(vp);
            cpu.fire(VfsProbe::Chdir { vp });
            cpu.vn_rele(old);
            Ok(())
        })
    }
}
