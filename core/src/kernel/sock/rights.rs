//! Passing descriptors (`SCM_RIGHTS`). What travels is the `file_t`, with one of its counts.

use crate::kernel::Errno::{EBADMSG, EOPNOTSUPP};
use crate::kernel::abi::{AF_UNIX, MSG_CMSG_CLOEXEC, MSG_CMSG_CLOFORK};
use crate::kernel::fd::{Fd, FileId, slot_flags};
use crate::kernel::io::Message;
use crate::kernel::{Cpu, Func, Sys, Why, func};

impl Cpu<'_> {
    /// Sends one byte, with the file of `fd`.
    pub fn sendfd(&mut self, socket: Fd, fd: Fd) -> Sys<()> {
        self.with_socket(socket, |cpu, vp, _| {
            if cpu.k.socket(vp).so_family != AF_UNIX {
                return cpu.fail(EOPNOTSUPP, Why::NotUnix);
            }
            let fp = cpu.enter(Func::fdbuf_create, |cpu| {
                cpu.with_file(fd, |cpu, fp| {
                    cpu.count_file(fp, 1);
                    Ok(fp)
                })
            })?;
            cpu.so_sendmsg(vp, Message { data: "\0".into(), from: None, rights: Some(fp) }, None, 0)
                .map(drop)
        })
    }

    /// Receives one byte, and gives the file that came with it a descriptor.
    pub fn recvfd(&mut self, socket: Fd, flags: i32) -> Sys<Fd> {
        self.need_message_flags(flags)?;
        self.with_socket(socket, |cpu, vp, f_flag| {
            let (_, rights) = cpu.receive(vp, 1, f_flag, flags)?;
            cpu.enter(Func::fdbuf_extract, |cpu| {
                let Some(&fp) = rights.first() else { return cpu.fail(EBADMSG, Why::NoRights) };
                let fd = cpu.ufalloc(0).inspect_err(|_| cpu.fdbuf_free(rights))?;
                cpu.setf(fd, Some(fp));
                cpu.f_setfd_or(fd, slot_flags(flags, MSG_CMSG_CLOEXEC, MSG_CMSG_CLOFORK))
            })
        })
    }

    /// Drops the holds of messages that are gone. One may be the last on a socket with more such
    /// messages, and so on without end, so only the outermost call works through them.
    pub(super) fn fdbuf_free(&mut self, files: Vec<FileId>) {
        let outermost = self.dropped.is_empty();
        self.dropped.extend(files);
        while let Some(&fp) = self.dropped.front().filter(|_| outermost) {
            self.enter(func!(fdbuf_free(fp)), |cpu| cpu.closef(fp));
            self.dropped.pop_front();
        }
    }
}
