//! Passing descriptors (`SCM_RIGHTS`). What travels is the `file_t`, with one of its counts.

use super::Address;
use crate::kernel::Errno::{EBADMSG, EOPNOTSUPP};
use crate::kernel::abi::{AF_UNIX, MSG_CMSG_CLOEXEC, MSG_CMSG_CLOFORK};
use crate::kernel::fd::{Fd, FileId, slot_flags};
use crate::kernel::io::Message;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};

impl Kernel {
    /// A program's read ends with the first bytes that came with files.
    pub(super) fn up_to_rights(&self, vp: VnodeId, count: u64) -> u64 {
        let mut before = 0;
        for (_, message, gone) in self.socket(vp).so_rcv.iter() {
            before += message.data.len() - gone;
            if before >= count || !self.runs_programs() {
                break;
            }
            if message.rights.is_some() && message.data.len() > 0 {
                return before;
            }
        }
        count
    }
}

impl Cpu<'_> {
    pub fn sendmsg(
        &mut self,
        socket: Fd,
        data: &Bytes,
        fds: &[Fd],
        flags: i32,
        to: Option<&Address>,
    ) -> Sys<u64> {
        self.need_message_flags(flags)?;
        self.with_socket(socket, |cpu, vp, _| {
            let so = cpu.k.socket(vp);
            if !fds.is_empty() && so.so_family != AF_UNIX {
                return cpu.fail(EOPNOTSUPP, Why::NotUnix);
            }
            if fds.len() > 1 && so.is_datagram() {
                return Err(cpu.refuse("in the model a datagram carries at most one descriptor"));
            }
            let mut files = cpu.fdbuf_create(fds)?;
            let rights = files.pop();
            cpu.send_ahead(vp, files, data.len() > 0);
            cpu.so_sendmsg(vp, Message { data: data.clone(), from: None, rights }, to, flags)
        })
    }

    /// A message holds one file, so all but the last travel in empty ones, just before the data.
    fn send_ahead(&mut self, vp: VnodeId, files: Vec<FileId>, has_data: bool) {
        let so = self.k.socket(vp);
        let may_send = has_data && !so.cant_send && !files.is_empty();
        match so.peer.filter(|peer| may_send && !self.k.socket(*peer).cant_receive) {
            Some(peer) => files.into_iter().for_each(|fp| {
                self.k
                    .socket_mut(peer)
                    .so_rcv
                    .push(Message { rights: Some(fp), ..Message::default() });
            }),
            None => self.fdbuf_free(files),
        }
    }

    /// Takes a count of the file of each of `fds`.
    fn fdbuf_create(&mut self, fds: &[Fd]) -> Sys<Vec<FileId>> {
        self.enter(Func::fdbuf_create, |cpu| {
            let mut files = vec![];
            for &fd in fds {
                let counted = cpu.with_file(fd, |cpu, fp| {
                    cpu.count_file(fp, 1);
                    Ok(fp)
                });
                let fp = counted.inspect_err(|_| cpu.fdbuf_free(files.clone()))?;
                files.push(fp);
            }
            Ok(files)
        })
    }

    /// Leaves the new descriptors in `t_rights`. Files for which there is no `room` are dropped.
    pub fn recvmsg(&mut self, socket: Fd, count: u64, room: usize, flags: i32) -> Sys<Message> {
        self.need_message_flags(flags)?;
        self.with_socket(socket, |cpu, vp, f_flag| {
            let (message, mut files) = cpu.receive(vp, count, f_flag, flags)?;
            cpu.curthread().t_rights.clear();
            while !files.is_empty() && cpu.curthread().t_rights.len() < room {
                let extracted = cpu
                    .enter(func!(fdbuf_extract(flags)), |cpu| cpu.fdbuf_extract(files[0], flags));
                let fd = extracted.inspect_err(|_| cpu.fdbuf_free(files.clone()))?;
                cpu.curthread().t_rights.push(fd);
                files.remove(0);
            }
            cpu.fdbuf_free(files);
            Ok(message)
        })
    }

    fn fdbuf_extract(&mut self, fp: FileId, flags: i32) -> Sys<Fd> {
        let fd = self.ufalloc(0)?;
        self.setf(fd, Some(fp));
        self.f_setfd_or(fd, slot_flags(flags, MSG_CMSG_CLOEXEC, MSG_CMSG_CLOFORK))
    }

    /// Sends one byte, with the file of `fd`.
    pub fn sendfd(&mut self, socket: Fd, fd: Fd) -> Sys<()> {
        self.with_socket(socket, |cpu, vp, _| {
            if cpu.k.socket(vp).so_family != AF_UNIX {
                return cpu.fail(EOPNOTSUPP, Why::NotUnix);
            }
            let rights = cpu.fdbuf_create(&[fd])?.pop();
            cpu.so_sendmsg(vp, Message { data: "\0".into(), from: None, rights }, None, 0).map(drop)
        })
    }

    /// Receives one byte, and gives the file that came with it a descriptor.
    pub fn recvfd(&mut self, socket: Fd, flags: i32) -> Sys<Fd> {
        self.need_message_flags(flags)?;
        self.with_socket(socket, |cpu, vp, f_flag| {
            let (_, rights) = cpu.receive(vp, 1, f_flag, flags)?;
            cpu.enter(func!(fdbuf_extract(flags)), |cpu| {
                let Some(&fp) = rights.first() else { return cpu.fail(EBADMSG, Why::NoRights) };
                cpu.fdbuf_extract(fp, flags).inspect_err(|_| cpu.fdbuf_free(rights))
            })
        })
    }

    /// Drops the holds of messages that are gone. One may be the last on a socket with more such
    /// messages, and so on without end, so only the outermost call works through them.
    pub(super) fn fdbuf_free(&mut self, files: Vec<FileId>) {
        let outermost = self.dropped.is_empty();
        self.dropped.extend(files);
        while let Some(&fp) = self.dropped.front().filter(|_| outermost) {
            self.enter(Func::fdbuf_free, |cpu| cpu.closef(fp));
            self.dropped.pop_front();
        }
    }
}
