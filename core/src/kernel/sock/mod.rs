//! Sockets (`fs/sockfs`).
//!
//! ```text
//!   Listening <─listen─ New ─connect─> Connecting ─┬─> Connected ──> Reset
//!                                                  └─> Failed
//! ```
//!
//! - **One vnode, one state.** Every descriptor of a socket shares its state, which ends with the
//!   last of them.
//! - **Local delivery takes no time**, and no queue or backlog has a bound.
//! - **A far host** is only what `remote` has said of it: it takes all data, and sends none.
//! - **A connection's far end is made by `connect`.** The listener holds it until `accept`.

mod accept;
mod address;
mod bind;
mod connect;
mod life;
mod options;
mod probe;
mod rights;
mod transfer;

pub use address::Address;
pub use bind::Binding;
pub use connect::Remote;
pub use probe::SockProbe;

use super::Errno::ENOTSOCK;
use super::abi::{POLLHUP, POLLIN, POLLOUT, POLLRDNORM, SOCK_DGRAM};
use super::fd::{Fd, FileId};
use super::io::{IoProbe, Queue};
use super::store::Line;
use super::vfs::{VData, VnodeId};
use super::{Cpu, Errno, Kernel, Sys, Why, func};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    New,
    Listening,
    Connecting,
    Connected,
    Failed,
    /// It was connected, until the other end answered with a reset.
    Reset,
}

/// `struct sonode`
#[derive(Clone, Default, PartialEq)]
pub struct Socket {
    /// From 1, in the order in which sockets are made.
    pub number: u32,
    pub so_family: i32,
    pub so_type: i32,
    pub state: State,
    pub local: Option<Address>,
    pub remote: Option<Address>,
    /// The socket at the other end, if that is on this machine and open.
    pub peer: Option<VnodeId>,
    /// The inode number of the file that names it, if it is bound to a path.
    name: Option<u32>,
    /// The error that the next call will report.
    pub so_error: Option<Errno>,
    /// How its attempt to connect is going to end.
    answer: Option<Errno>,
    pub so_rcv: Queue,
    /// Connections that nobody has accepted yet, oldest first. Each is held.
    pub so_acceptq: Line<VnodeId>,
    pub cant_send: bool,
    /// No more data will come.
    pub cant_receive: bool,
    /// The other end has closed. On TCP it takes one lost send to find that out.
    peer_closed: bool,
    /// What `setsockopt` has set, by level and option.
    options: std::collections::BTreeMap<(i32, i32), i32>,
}

impl Socket {
    pub fn is_datagram(&self) -> bool {
        self.so_type == SOCK_DGRAM
    }

    fn reset(&mut self, errno: Errno) {
        (self.state, self.so_error) = (State::Reset, Some(errno));
    }

    /// Nothing more will be queued.
    fn has_ended(&self) -> bool {
        self.cant_receive || matches!(self.state, State::Failed | State::Reset)
    }

    fn so_poll(&self) -> i32 {
        const INPUT: i32 = POLLIN | POLLRDNORM;
        let input = if self.so_rcv.is_empty() && self.so_acceptq.len == 0 && !self.cant_receive {
            0
        } else {
            INPUT
        };
        match self.state {
            _ if self.so_error.is_some() => INPUT | POLLOUT,
            State::Failed | State::Reset => INPUT | POLLHUP,
            State::Connected => input | POLLOUT,
            _ if self.is_datagram() => input | POLLOUT,
            _ => input,
        }
    }
}

impl Kernel {
    pub fn socket(&self, vp: VnodeId) -> &Socket {
        let VData::Socket(so) = &self.vnodes[vp].v_data else {
            unreachable!("the vnode is a socket's")
        };
        so
    }

    pub fn socket_mut(&mut self, vp: VnodeId) -> &mut Socket {
        let VData::Socket(so) = &mut self.vnodes[vp].v_data else {
            unreachable!("the vnode is a socket's")
        };
        Rc::make_mut(so)
    }
}

impl Cpu<'_> {
    /// The vnode of `fp`, which must be a socket.
    fn getsonode(&mut self, fp: FileId) -> Sys<VnodeId> {
        let vp = self.vnode_of(fp);
        self.enter(func!(getsonode(vp)), |cpu| {
            cpu.fire(IoProbe::Vnode { fp, vp });
            match cpu.k.vnodes[vp].v_data {
                VData::Socket(_) => Ok(vp),
                _ => cpu.fail(ENOTSOCK, Why::NotSocket(fp)),
            }
        })
    }

    /// `with_file`, for a socket. `body` is also given the flags of the `file_t`.
    fn with_socket<T>(
        &mut self,
        fd: Fd,
        body: impl FnOnce(&mut Self, VnodeId, i32) -> Sys<T>,
    ) -> Sys<T> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.getsonode(fp)?;
            body(cpu, vp, cpu.k.files[fp].f_flag)
        })
    }

    /// Fails with the pending error, if there is one, and clears it.
    fn sogeterr(&mut self, vp: VnodeId) -> Sys<()> {
        match self.k.socket_mut(vp).so_error.take() {
            Some(errno) => self.fail(errno, Why::PendingError),
            None => Ok(()),
        }
    }
}
