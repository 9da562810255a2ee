//! The steps of sockets. Data moves with the probes of `io`.

use super::Address;
use crate::kernel::Errno;
use crate::kernel::vfs::VnodeId;

#[derive(Clone, Debug, PartialEq)]
pub enum SockProbe {
    Create {
        vp: VnodeId,
    },
    Bind {
        vp: VnodeId,
    },
    Listen {
        vp: VnodeId,
    },
    /// An attempt has gone out to a far host.
    Attempt {
        vp: VnodeId,
    },
    /// It is connected, or a datagram socket has changed its peer.
    Connected {
        vp: VnodeId,
    },
    Failed {
        vp: VnodeId,
        errno: Errno,
    },
    /// A listener has been given `vp`, the far end of a new connection.
    Queued {
        listener: VnodeId,
        vp: VnodeId,
    },
    Accepted {
        listener: VnodeId,
        vp: VnodeId,
    },
    Shutdown {
        vp: VnodeId,
        how: i32,
    },
    /// `so_error` has been read, and was this.
    Error {
        vp: VnodeId,
        errno: Option<Errno>,
    },
    /// Data has left for a far host, or for a place where nobody takes it.
    Sent {
        vp: VnodeId,
        count: u64,
        lost: bool,
    },
    Remote {
        address: Address,
    },
}
