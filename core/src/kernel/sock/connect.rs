//! `connect`, with its every state and error.

use super::address::{concrete, is_local};
use super::{Address, SockProbe, Socket, State};
use crate::kernel::Errno::{self, *};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Callout, Chan};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Sys, Why, func};
use std::net::SocketAddr;
use std::rc::Rc;

/// How long TCP tries before it gives up: `tcp_ip_abort_cinterval`, in nanoseconds.
const PATIENCE: i64 = 180_000_000_000;

/// How a far host answers.
#[derive(Clone, Copy, PartialEq)]
pub struct Remote {
    address: SocketAddr,
    after: i64,
    error: Option<Errno>,
}

impl Cpu<'_> {
    /// Not a system call.
    pub fn set_remote(&mut self, address: &Address, answer: i32, delay: i64) -> Sys<()> {
        let (after, error) = match answer {
            ACCEPT | REFUSE if delay > PATIENCE => (PATIENCE, Some(ETIMEDOUT)),
            ACCEPT => (delay, None),
            REFUSE => (delay, Some(ECONNREFUSED)),
            DROP => (PATIENCE, Some(ETIMEDOUT)),
            // TCP only notes the ICMP message, and reports it when it gives up.
            UNREACHABLE => (PATIENCE, Some(EHOSTUNREACH)),
            _ => {
                return Err(self
                    .refuse("a far host's answer is `ACCEPT`, `REFUSE`, `UNREACHABLE` or `DROP`"));
            }
        };
        let far = match *address {
            Address::Inet(far) if !is_local(far) && after >= 0 => far,
            _ => {
                return Err(self.refuse(
                    "`remote` needs a far host and port, such as \"192.0.2.1:80\", \
                     and a delay of 0 or more",
                ));
            }
        };
        self.k.scanned(self.k.remotes.len());
        let remotes = Rc::make_mut(&mut self.k.remotes);
        remotes.retain(|remote| remote.address != far);
        remotes.push(Remote { address: far, after, error });
        self.fire(SockProbe::Remote { address: address.clone() });
        Ok(())
    }

    /// How the host at `address` answers, or nothing if it is this machine.
    pub(super) fn route(&mut self, address: &Address) -> Sys<Option<Remote>> {
        let Address::Inet(far) = *address else { return Ok(None) };
        self.k.scanned(self.k.remotes.len());
        match self.k.remotes.iter().find(|remote| remote.address == far) {
            None if !is_local(far) => self.fail(ENETUNREACH, Why::NoRoute(address.clone())),
            remote => Ok(remote.copied()),
        }
    }

    /// No address ends a datagram socket's association.
    pub fn connect(&mut self, fd: Fd, address: Option<&Address>) -> Sys<()> {
        self.with_socket(fd, |cpu, vp, f_flag| {
            cpu.enter(func!(socket_connect(vp)), |cpu| {
                cpu.once(|cpu| cpu.begin_connect(vp, address, f_flag))?;
                let is_connecting = |cpu: &mut Self| cpu.k.socket(vp).state == State::Connecting;
                cpu.sleep_while(Chan::Answer(vp), is_connecting)?;
                cpu.sogeterr(vp)?;
                if cpu.k.socket(vp).state == State::Failed {
                    // Another thread has taken the error.
                    return cpu.fail(ECONNREFUSED, Why::SocketState(vp));
                }
                Ok(())
            })
        })
    }

    fn begin_connect(&mut self, vp: VnodeId, address: Option<&Address>, f_flag: i32) -> Sys<()> {
        self.sogeterr(vp)?;
        let so = self.k.socket(vp);
        if so.is_datagram() {
            return self.associate(vp, address);
        }
        match (so.state, address) {
            (State::Connected, _) => self.fail(EISCONN, Why::SocketState(vp)),
            (State::Connecting, _) => self.fail(EALREADY, Why::SocketState(vp)),
            (State::Listening, _) => self.fail(EOPNOTSUPP, Why::SocketState(vp)),
            (State::Failed | State::Reset, _) => self.fail(ECONNREFUSED, Why::SocketState(vp)),
            (State::New, None) => self.fail(EINVAL, Why::BadArgument("addr")),
            (State::New, Some(address)) => {
                self.need_family(vp, address)?;
                match self.route(address)? {
                    Some(remote) => self.connect_far(vp, remote, f_flag),
                    None => self.connect_locally(vp, address),
                }
            }
        }
    }

    fn connect_locally(&mut self, vp: VnodeId, address: &Address) -> Sys<()> {
        let Some(listener) = self.find_receiver(vp, address)? else {
            self.k.socket_mut(vp).state = State::Failed;
            self.pollwakeup(vp, POLLIN | POLLRDNORM | POLLHUP);
            return self.fail(ECONNREFUSED, Why::NobodyListens(address.clone()));
        };
        self.bind_implicitly(vp, true)?;
        self.so_newconn(vp, listener, Some(address.clone()));
        Ok(())
    }

    fn connect_far(&mut self, vp: VnodeId, remote: Remote, f_flag: i32) -> Sys<()> {
        self.bind_implicitly(vp, false)?;
        let so = self.k.socket_mut(vp);
        so.state = State::Connecting;
        (so.remote, so.answer) = (Some(Address::Inet(remote.address)), remote.error);
        self.fire(SockProbe::Attempt { vp });
        let result = match f_flag & (FNONBLOCK | FNDELAY) {
            0 => Ok(()),
            _ => self.fail(EINPROGRESS, Why::WouldBlock(Chan::Answer(vp))),
        };
        // With no delay, the clock has already reached the time of the answer.
        match remote.after {
            0 => self.so_answered(vp),
            after => self.k.callouts.set(self.k.now.saturating_add(after), Callout::Answer(vp)),
        }
        result
    }

    /// An attempt on a far host has ended.
    pub fn so_answered(&mut self, vp: VnodeId) {
        let error = self.k.socket(vp).answer;
        let errno = error.map(|errno| errno as i32);
        let function = if error.is_some() {
            func!(so_disconnected(vp, errno))
        } else {
            func!(so_connected(vp))
        };
        self.enter(function, |cpu| {
            let so = cpu.k.socket_mut(vp);
            (so.state, so.so_error) =
                (if error.is_some() { State::Failed } else { State::Connected }, error);
            cpu.fire(
                error.map_or(SockProbe::Connected { vp }, |errno| SockProbe::Failed { vp, errno }),
            );
            cpu.wakeup(Chan::Answer(vp));
            cpu.pollwakeup(
                vp,
                if error.is_some() { POLLOUT | POLLIN | POLLRDNORM } else { POLLOUT },
            );
        });
    }

    /// Makes the far end of a connection from `client`, and leaves it with `listener`.
    pub(super) fn so_newconn(
        &mut self,
        client: VnodeId,
        listener: VnodeId,
        address: Option<Address>,
    ) {
        // A socket of AF_UNIX has the `tl` driver under it, where others have TCP.
        let is_unix = self.k.socket(client).so_family == AF_UNIX;
        let function = if is_unix { func!(tl_conn_req()) } else { func!(so_newconn(listener)) };
        self.enter(function, |cpu| {
            let (&Socket { so_family, so_type, .. }, remote) =
                (cpu.k.socket(listener), cpu.k.source_of(client));
            let far_end = Socket {
                so_family,
                so_type,
                state: State::Connected,
                remote,
                peer: Some(client),
                ..Socket::default()
            };
            let vp = cpu.socket_create(far_end);
            address.iter().for_each(|address| cpu.k.set_local(vp, address.clone()));
            cpu.k.socket_mut(listener).so_acceptq.push(vp);
            cpu.fire(SockProbe::Queued { listener, vp });
            cpu.set_peer(client, address, Some(vp));
            cpu.wakeup_some(Chan::Caller(listener), 1);
            cpu.pollwakeup(listener, POLLIN | POLLRDNORM);
            cpu.pollwakeup(client, POLLOUT);
        });
    }

    /// For a datagram socket, `connect` only notes where to send, and from whom to receive.
    fn associate(&mut self, vp: VnodeId, address: Option<&Address>) -> Sys<()> {
        let Some(address) = address else {
            self.set_peer(vp, None, None);
            return Ok(());
        };
        self.need_family(vp, address)?;
        self.route(address)?;
        let (remote, peer) = match address {
            Address::Inet(inet) => (Address::Inet(concrete(*inet)), None),
            Address::Unix(_) => match self.find_receiver(vp, address)? {
                None => return self.fail(ECONNREFUSED, Why::NobodyListens(address.clone())),
                peer => (address.clone(), peer),
            },
        };
        self.bind_implicitly(vp, true)?;
        self.set_peer(vp, Some(remote), peer);
        Ok(())
    }

    pub(super) fn set_peer(&mut self, vp: VnodeId, remote: Option<Address>, peer: Option<VnodeId>) {
        let so = self.k.socket_mut(vp);
        so.state = if remote.is_some() || peer.is_some() { State::Connected } else { State::New };
        (so.remote, so.peer) = (remote, peer);
        self.fire(SockProbe::Connected { vp });
    }
}
