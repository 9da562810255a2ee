//! Sending and receiving.

use super::address::concrete;
use super::{Address, SockProbe, State};
use crate::kernel::Errno::*;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::io::{IoProbe, Message};
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why, func};

/// What fits in one IPv4 packet after its headers.
const LARGEST_DATAGRAM: u64 = 65507;

impl Kernel {
    /// The address that others see on what `vp` sends.
    pub(super) fn source_of(&self, vp: VnodeId) -> Option<Address> {
        match self.socket(vp).local.clone()? {
            Address::Inet(address) => Some(Address::Inet(concrete(address))),
            path => Some(path),
        }
    }
}

impl Cpu<'_> {
    pub(super) fn need_message_flags(&mut self, flags: i32) -> Sys<()> {
        let peek = if self.k.runs_programs() { MSG_PEEK } else { 0 };
        if flags & !(peek | MSG_DONTWAIT | MSG_NOSIGNAL | MSG_CMSG_CLOEXEC | MSG_CMSG_CLOFORK) == 0
        {
            return Ok(());
        }
        Err(self.refuse(
            "the model knows only the flags `MSG_DONTWAIT`, `MSG_NOSIGNAL`, `MSG_CMSG_CLOEXEC` \
             and `MSG_CMSG_CLOFORK`",
        ))
    }

    pub fn sendto(
        &mut self,
        fd: Fd,
        data: &Bytes,
        count: i64,
        flags: i32,
        to: Option<&Address>,
    ) -> Sys<u64> {
        self.need_message_flags(flags)?;
        self.with_count(fd, count, |cpu, fp, count| {
            let vp = cpu.getsonode(fp)?;
            cpu.so_sendmsg(vp, data.slice(0, count).into(), to, flags)
        })
    }

    pub fn recvfrom(&mut self, fd: Fd, count: i64, flags: i32) -> Sys<Message> {
        self.need_message_flags(flags)?;
        self.with_count(fd, count, |cpu, fp, count| {
            let vp = cpu.getsonode(fp)?;
            cpu.so_recvmsg(vp, count, cpu.k.files[fp].f_flag, flags)
        })
    }

    /// Takes over the hold in `message.rights`, also if it fails.
    pub fn so_sendmsg(
        &mut self,
        vp: VnodeId,
        message: Message,
        to: Option<&Address>,
        flags: i32,
    ) -> Sys<u64> {
        self.enter(func!(socket_sendmsg(vp)), |cpu| {
            let count = message.data.len();
            match cpu.destination(vp, count, to) {
                Ok(Some(dest)) => {
                    cpu.so_queue_msg(dest, Message { from: cpu.k.source_of(vp), ..message })?
                }
                undelivered => {
                    if undelivered == Err(Stop::Failed(EPIPE)) && flags & MSG_NOSIGNAL == 0 {
                        cpu.tsignal(SIGPIPE);
                    }
                    cpu.fdbuf_free(message.rights.into_iter().collect());
                    undelivered?;
                }
            }
            Ok(count)
        })
    }

    /// The socket on this machine that gets the data, if any does.
    fn destination(
        &mut self,
        vp: VnodeId,
        count: u64,
        to: Option<&Address>,
    ) -> Sys<Option<VnodeId>> {
        let so = self.k.socket(vp);
        let lost = match so.state {
            _ if so.cant_send => return self.fail(EPIPE, Why::CannotSend(vp)),
            _ if so.is_datagram() => return self.datagram_destination(vp, count, to),
            State::Failed | State::Reset => return self.fail(EPIPE, Why::SocketState(vp)),
            State::Connected if so.peer_closed && so.so_family == AF_UNIX => {
                return self.fail(EPIPE, Why::NoReader);
            }
            State::Connected if count == 0 => return Ok(None),
            State::Connected => match so.peer {
                Some(peer) if !self.k.socket(peer).cant_receive => return Ok(Some(peer)),
                peer => peer.is_some() || so.peer_closed,
            },
            _ => return self.fail(ENOTCONN, Why::SocketState(vp)),
        };
        // A closed peer answers with a reset, so the next send fails.
        let is_reset = self.k.socket(vp).peer_closed;
        if is_reset {
            self.k.socket_mut(vp).reset(ECONNRESET);
        }
        self.fire(SockProbe::Sent { vp, count, lost });
        if is_reset {
            self.pollwakeup(vp, POLLHUP);
        }
        Ok(None)
    }

    fn datagram_destination(
        &mut self,
        vp: VnodeId,
        count: u64,
        to: Option<&Address>,
    ) -> Sys<Option<VnodeId>> {
        if count > LARGEST_DATAGRAM {
            return self.fail(EMSGSIZE, Why::DatagramTooLarge(LARGEST_DATAGRAM));
        }
        self.sogeterr(vp)?;
        let so = self.k.socket(vp).clone();
        let (found, far) = match (so.state == State::Connected, to.or(so.remote.as_ref()), so.peer)
        {
            (true, ..) if to.is_some() => return self.fail(EISCONN, Why::SocketState(vp)),
            (_, _, Some(peer)) => (self.k.vnodes.get(peer).map(|_| peer), false),
            (_, None, _) => return self.fail(EDESTADDRREQ, Why::NoDestination),
            (_, Some(address), _) => {
                self.need_family(vp, address)?;
                let far = self.route(address)?.is_some();
                self.bind_implicitly(vp, false)?;
                (if far { None } else { self.find_receiver(vp, address)? }, far)
            }
        };
        // A socket that has a peer hears nobody else.
        let hears = |dest: &VnodeId| match self.k.socket(*dest) {
            other if other.cant_receive => false,
            other if other.peer.is_some() => other.peer == Some(vp),
            other => other.remote.is_none() || other.remote == self.k.source_of(vp),
        };
        let dest = found.filter(hears);
        if dest.is_none() && so.so_family == AF_UNIX {
            return self.fail(ECONNREFUSED, Why::NoReader);
        }
        if dest.is_none() {
            self.fire(SockProbe::Sent { vp, count, lost: !far });
        }
        // UDP passes on the ICMP "port unreachable" only to a socket that has a peer.
        if dest.is_none() && !far && so.state == State::Connected {
            self.k.socket_mut(vp).so_error = Some(ECONNREFUSED);
            self.fire(SockProbe::Failed { vp, errno: ECONNREFUSED });
            self.wakeup(Chan::Data(vp));
            self.pollwakeup(vp, POLLIN | POLLRDNORM | POLLOUT);
        }
        Ok(dest)
    }

    fn so_queue_msg(&mut self, dest: VnodeId, message: Message) -> Sys<()> {
        self.charge(&message.data)?;
        if self.k.socket(dest).so_rcv.count() + message.data.len() > i64::MAX as u64 {
            return Err(self.refuse("a socket's queue may hold at most 2^63 - 1 bytes"));
        }
        let data = message.data.clone();
        let serial = self.k.socket_mut(dest).so_rcv.push(message);
        self.fire(IoProbe::Enqueue { vp: dest, serial, data });
        self.wakeup(Chan::Data(dest));
        self.pollwakeup(dest, POLLIN | POLLRDNORM);
        Ok(())
    }

    /// A passed file that comes with the data is dropped.
    pub fn so_recvmsg(&mut self, vp: VnodeId, count: u64, f_flag: i32, flags: i32) -> Sys<Message> {
        let (message, rights) = self.receive(vp, count, f_flag, flags)?;
        self.fdbuf_free(rights);
        Ok(message)
    }

    /// Up to `count` bytes of the stream or of one datagram, and the files that came with them.
    pub(super) fn receive(
        &mut self,
        vp: VnodeId,
        count: u64,
        f_flag: i32,
        flags: i32,
    ) -> Sys<(Message, Vec<FileId>)> {
        self.enter(func!(socket_recvmsg(vp)), |cpu| {
            let so = cpu.k.socket(vp);
            let datagram = so.is_datagram();
            if !datagram && !so.has_ended() && so.state != State::Connected {
                return cpu.fail(ENOTCONN, Why::SocketState(vp));
            }
            let nonblocking = f_flag & (FNONBLOCK | FNDELAY) != 0 || flags & MSG_DONTWAIT != 0;
            cpu.wait_for_data(vp, nonblocking, |k| {
                let so = k.socket(vp);
                let has_news = !so.so_rcv.is_empty() || so.so_error.is_some() || so.has_ended();
                !has_news && (count > 0 || datagram)
            })?;
            let Some(serial) = cpu.k.socket(vp).so_rcv.first_serial() else {
                cpu.sogeterr(vp)?;
                if cpu.k.socket(vp).has_ended() {
                    cpu.fire(IoProbe::EndOfFile { vp });
                }
                return Ok(Default::default());
            };
            let mut copy = (flags & MSG_PEEK != 0).then(|| cpu.k.socket(vp).so_rcv.clone());
            let count = cpu.k.up_to_rights(vp, count);
            let queue = copy.as_mut().unwrap_or(&mut cpu.k.socket_mut(vp).so_rcv);
            let (message, rights) = match datagram.then(|| queue.pop()).flatten() {
                // What does not fit of a datagram is lost.
                Some((_, Message { data, from, rights })) => (
                    Message { data: data.slice(0, count.min(data.len())), from, rights: None },
                    rights.into_iter().collect(),
                ),
                None => {
                    let (data, rights) = queue.take(count);
                    (data.into(), rights)
                }
            };
            if copy.is_some() {
                return Ok((message, vec![]));
            }
            cpu.fire(IoProbe::Dequeue { vp, serial, data: message.data.clone() });
            Ok((message, rights))
        })
    }
}
