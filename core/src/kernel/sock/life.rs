//! Making a socket, and ending it.

use super::options::is_kept;
use super::{SockProbe, Socket, State};
use crate::kernel::Errno::{self, *};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, one_nonblocking_flag, slot_flags};
use crate::kernel::io::{IoProbe, Stat};
use crate::kernel::proc::{Callout, Chan};
use crate::kernel::vfs::{Closing, Op, VData, Vfs, VnodeId, VnodeOps, cannot_seek, defaults};
use crate::kernel::{Cpu, Func, Reply, Sys, Why, func};
use std::rc::Rc;

const SOCK_TYPE_MASK: i32 = 0xffff;

static SOCKET_VNODEOPS: VnodeOps = VnodeOps {
    vop_close: Op(Func::socket_vop_close, socket_vop_close),
    vop_read: Some(Op(Func::socket_vop_read, |cpu, vp, uio| {
        Ok(cpu.so_recvmsg(vp, uio.count, uio.f_flag, 0)?.data)
    })),
    vop_write: Some(Op(Func::socket_vop_write, |cpu, vp, _, data| {
        cpu.so_sendmsg(vp, data.clone().into(), None, 0)
    })),
    vop_seek: cannot_seek,
    vop_poll: Op(Func::socket_vop_poll, |k, vp| k.socket(vp).so_poll()),
    ..defaults(|k, vp| Stat { st_ino: k.socket(vp).number, ..Stat::new(VSOCK, 0o666) })
};

fn socket_vop_close(cpu: &mut Cpu, vp: VnodeId, closing: Closing) {
    if closing.last {
        cpu.socket_close(vp, None);
    }
}

impl Cpu<'_> {
    /// The `f_flag` that the `SOCK_` flags of a call ask for.
    pub(super) fn socket_flags(&mut self, flags: i32) -> Sys<i32> {
        if flags & !(SOCK_CLOEXEC | SOCK_CLOFORK | SOCK_NONBLOCK | SOCK_NDELAY) != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        let bit = |asked, bit| if flags & asked != 0 { bit } else { 0 };
        Ok(one_nonblocking_flag(
            FREAD | FWRITE | bit(SOCK_NONBLOCK, FNONBLOCK) | bit(SOCK_NDELAY, FNDELAY),
        ))
    }

    pub fn so_socket(&mut self, so_family: i32, type_and_flags: i32, protocol: i32) -> Sys<Fd> {
        self.enter(func!(so_socket(so_family, type_and_flags, protocol)), |cpu| {
            let (so_type, flags) =
                (type_and_flags & SOCK_TYPE_MASK, type_and_flags & !SOCK_TYPE_MASK);
            let f_flag = cpu.socket_flags(flags)?;
            cpu.solookup(so_family, so_type, protocol)?;
            let vp = cpu.socket_create(Socket { so_family, so_type, ..Socket::default() });
            cpu.fire(SockProbe::Create { vp });
            let (fd, fp) = cpu.falloc(Some(vp), f_flag).inspect_err(|_| cpu.vn_rele(vp))?;
            cpu.setf(fd, Some(fp));
            cpu.f_setfd_or(fd, slot_flags(flags, SOCK_CLOEXEC, SOCK_CLOFORK))
        })
    }

    pub fn socket_create(&mut self, so: Socket) -> VnodeId {
        self.k.nsockets += 1;
        self.k.vn_alloc(
            VSOCK,
            Vfs::Sockfs,
            &SOCKET_VNODEOPS,
            VData::Socket(Rc::new(Socket { number: self.k.nsockets, ..so })),
        )
    }

    fn solookup(&mut self, family: i32, so_type: i32, protocol: i32) -> Sys<()> {
        let inet = family == AF_INET || family == AF_INET6;
        match (so_type, protocol) {
            _ if !inet && family != AF_UNIX => self.fail(EAFNOSUPPORT, Why::BadArgument("family")),
            (SOCK_STREAM | SOCK_DGRAM, 0) => Ok(()),
            (SOCK_STREAM, IPPROTO_TCP) | (SOCK_DGRAM, IPPROTO_UDP) if inet => Ok(()),
            (SOCK_RAW, _) if inet => Err(self.refuse("the model has no raw sockets")),
            _ if protocol == 0 || inet && [IPPROTO_TCP, IPPROTO_UDP].contains(&protocol) => {
                self.fail(EPROTOTYPE, Why::BadArgument("type"))
            }
            _ => self.fail(EPROTONOSUPPORT, Why::BadArgument("protocol")),
        }
    }

    /// A stream pair is made as any connection is, through a listener that is then closed. So it
    /// takes three descriptors for a moment, and the first of the pair has the highest number.
    /// Linux joins the two directly.
    pub fn socketpair(&mut self, family: i32, type_and_flags: i32, protocol: i32) -> Sys<[Fd; 2]> {
        let first = self.so_socket(family, type_and_flags, protocol)?;
        let paired = self.so_socket(family, type_and_flags, protocol).and_then(|second| {
            let flags = type_and_flags & !SOCK_TYPE_MASK;
            let joined =
                self.enter(Func::so_socketpair, |cpu| cpu.so_socketpair(first, second, flags));
            Ok([joined.inspect_err(|_| _ = self.close(second))?, second])
        });
        if !matches!(paired, Ok([fd, _]) if fd == first) {
            self.close(first)?;
        }
        paired
    }

    fn so_socketpair(&mut self, first: Fd, second: Fd, flags: i32) -> Sys<Fd> {
        let [one, other] =
            [self.file_of(first)?, self.file_of(second)?].map(|fp| self.vnode_of(fp));
        if self.k.socket(one).so_family != AF_UNIX {
            return self.fail(EOPNOTSUPP, Why::NotUnix);
        }
        if self.k.socket(one).is_datagram() || self.k.has_linux_rules() {
            self.set_peer(one, None, Some(other));
            self.set_peer(other, None, Some(one));
            return Ok(first);
        }
        self.so_listen(one);
        self.so_newconn(other, one, None);
        self.enter(func!(accept(first, flags)), |cpu| cpu.accept(first, flags)).map(|(fd, _)| fd)
    }

    pub fn getsockopt(&mut self, fd: Fd, level: i32, option: i32) -> Sys<Reply> {
        self.with_socket(fd, |cpu, vp, _| {
            let written = match (level, option) {
                (SOL_SOCKET, SO_TYPE) => cpu.k.socket(vp).so_type,
                (SOL_SOCKET, SO_ERROR) => {
                    let errno = cpu.k.socket_mut(vp).so_error.take();
                    cpu.fire(SockProbe::Error { vp, errno });
                    errno.map_or(0, |errno| errno as i32)
                }
                _ if cpu.k.runs_programs() && is_kept(level, option) => {
                    cpu.k.socket(vp).options.get(&(level, option)).copied().unwrap_or(0)
                }
                _ => return cpu.fail(ENOPROTOOPT, Why::BadArgument("option")),
            };
            Ok(Reply::Number { result: 0, written })
        })
    }

    pub fn shutdown(&mut self, fd: Fd, how: i32) -> Sys<()> {
        self.with_socket(fd, |cpu, vp, _| {
            if cpu.k.socket(vp).state != State::Connected {
                return cpu.fail(ENOTCONN, Why::SocketState(vp));
            }
            if name_in(SHUTDOWN_WAYS, how).is_none() {
                return cpu.fail(EINVAL, Why::BadArgument("how"));
            }
            let so = cpu.k.socket_mut(vp);
            so.cant_send |= how != SHUT_RD;
            let (peer, unread) = (
                so.peer.filter(|_| !so.is_datagram()),
                if how == SHUT_WR { vec![] } else { so.so_rcv.flush() },
            );
            cpu.fire(SockProbe::Shutdown { vp, how });
            let ended = [Some(vp).filter(|_| how != SHUT_WR), peer.filter(|_| how != SHUT_RD)];
            ended.into_iter().flatten().for_each(|vp| cpu.so_cantrcvmore(vp));
            cpu.fdbuf_free(unread);
            Ok(())
        })
    }

    fn so_cantrcvmore(&mut self, vp: VnodeId) {
        self.k.socket_mut(vp).cant_receive = true;
        self.wakeup(Chan::Data(vp));
        let hangup = if self.k.socket(vp).state == State::Reset { POLLHUP } else { 0 };
        self.pollwakeup(vp, POLLIN | POLLRDNORM | hangup);
    }

    /// The last close. With `reset`, the other end gets that error in place of an end-of-file.
    fn socket_close(&mut self, vp: VnodeId, reset: Option<Errno>) {
        self.enter(func!(socket_close_internal(vp)), |cpu| {
            let so = cpu.k.socket_mut(vp);
            let lost = so.so_rcv.count();
            let unread = so.so_rcv.flush();
            let unaccepted = std::mem::take(&mut so.so_acceptq);
            let refusal = if so.so_family == AF_UNIX { ECONNREFUSED } else { ECONNRESET };
            let peer = so.peer.take().filter(|_| !so.is_datagram());
            cpu.k.callouts.cancel(Callout::Answer(vp));
            cpu.k.unbind(vp);
            if let Some(peer) = peer {
                let other = cpu.k.socket_mut(peer);
                (other.peer, other.peer_closed) = (None, true);
                if let Some(errno) = reset {
                    other.reset(errno);
                }
            }
            cpu.fire(IoProbe::Hangup { vp, peer, lost });
            if let Some(peer) = peer {
                cpu.so_cantrcvmore(peer);
            }
            for connection in unaccepted.from(0) {
                cpu.socket_close(connection, Some(refusal));
                cpu.vn_rele(connection);
            }
            cpu.fdbuf_free(unread);
        });
    }
}
