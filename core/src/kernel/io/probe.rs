//! The steps of reading, writing and polling.

use crate::kernel::Func;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;

#[derive(Clone, Debug, PartialEq)]
pub enum IoProbe {
    /// From the `file_t` to its vnode.
    Vnode {
        fp: FileId,
        vp: VnodeId,
    },
    /// The vnode chooses the function that does the work.
    Operation {
        vp: VnodeId,
        write: bool,
        function: Func,
    },
    /// From the vnode to its `v_data`.
    Data {
        vp: VnodeId,
    },
    /// A write under `O_APPEND` goes to the end instead of `from`.
    Append {
        vp: VnodeId,
        from: i64,
    },
    /// Bytes go into or come out of a file or a device.
    Transfer {
        vp: VnodeId,
        offset: i64,
        data: Bytes,
        write: bool,
    },
    /// `f_offset` was `old`.
    Offset {
        fp: FileId,
        old: i64,
    },
    Stat {
        vp: VnodeId,
    },
    MakePipe {
        ends: [VnodeId; 2],
    },
    /// The opening of a FIFO goes on with the vnode of fifofs.
    FifoVnode {
        vp: VnodeId,
        fresh: bool,
    },
    /// A FIFO has gained or lost an opening.
    FifoCounts {
        vp: VnodeId,
        joins: bool,
    },
    /// A message joins the queue of `vp`.
    Enqueue {
        vp: VnodeId,
        serial: u64,
        data: Bytes,
    },
    /// Bytes leave the queue of `vp`, from the message `serial` on.
    Dequeue {
        vp: VnodeId,
        serial: u64,
        data: Bytes,
    },
    EndOfFile {
        vp: VnodeId,
    },
    /// A call that may not block gives up with what it has.
    NoWait {
        vp: VnodeId,
        moved: u64,
    },
    /// One end of a pipe or connection has closed, and what was queued at it is lost.
    Hangup {
        vp: VnodeId,
        peer: Option<VnodeId>,
        lost: u64,
    },
    Polled {
        fd: Fd,
        events: i32,
        revents: i32,
    },
}
