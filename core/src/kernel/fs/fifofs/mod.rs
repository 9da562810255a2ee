//! Pipes and FIFOs (`fs/fifofs`). What is written to a vnode is queued at its `fn_dest`.
//!
//! ```text
//!  a pipe:  end 0 <── fn_dest ──> end 1      a FIFO:  fn_dest is itself ── fn_realvp ──> its name
//! ```
//!
//! - **A pipe** runs both ways, and is over when either end has been closed.
//! - **A FIFO** has one queue, and counts its readers and writers, who may come and go.

mod named;
mod pipe;
mod transfer;

pub use named::{FifoOpen, Named};
pub use transfer::{FifoRead, FifoWrite};

use crate::kernel::abi::*;
use crate::kernel::io::{Queue, Stat};
use crate::kernel::vfs::{Closing, Op, VData, VnodeId, VnodeOps, cannot_seek, defaults};
use crate::kernel::{Cpu, Func, Kernel};
use std::rc::Rc;

/// A writer waits while this much is queued. The test comes before each piece, so a queue overshoots.
pub const FIFOHIWAT: u64 = 16384;

/// `fifonode_t`
#[derive(Clone, Default, PartialEq)]
pub struct Fifo {
    /// Missing once the other end of a pipe is closed.
    pub fn_dest: Option<VnodeId>,
    /// What can be read from this vnode.
    pub fn_mp: Queue,
    /// Of a pipe: its number, and this end's index in the array that `pipe` filled.
    pub fn_ino: u32,
    pub end: usize,
    pub named: Option<Named>,
}

static FIFO_VNODEOPS: VnodeOps = VnodeOps {
    vop_open: Op(Func::fifo_open, |cpu, vp, opening| cpu.fifo_open(*vp, opening.filemode)),
    vop_close: Op(Func::fifo_close, fifo_close),
    vop_read: Some(Op(Func::fifo_read, |cpu, vp, uio| cpu.fifo_read(vp, uio.count, uio.f_flag))),
    vop_write: Some(Op(Func::fifo_write, |cpu, vp, uio, data| {
        cpu.fifo_write(vp, data, uio.f_flag)
    })),
    vop_seek: cannot_seek,
    vop_poll: Op(Func::fifo_poll, fifo_poll),
    vop_inactive: Op(Func::fifo_inactive, |cpu, vp| cpu.fifo_inactive(vp)),
    ..defaults(fifo_getattr)
};

impl Fifo {
    pub fn has_writer(&self) -> bool {
        self.named.map_or(self.fn_dest.is_some(), |named| named.fn_wcnt > 0)
    }

    /// Where a write is queued, if anyone could ever read it.
    pub fn reading_end(&self) -> Option<VnodeId> {
        self.fn_dest.filter(|_| self.named.is_none_or(|named| named.fn_rcnt > 0))
    }
}

impl Kernel {
    pub fn fifo(&self, vp: VnodeId) -> &Fifo {
        let VData::Fifo(fifo) = &self.vnodes[vp].v_data else {
            unreachable!("the vnode is of fifofs")
        };
        fifo
    }

    pub fn fifo_mut(&mut self, vp: VnodeId) -> &mut Fifo {
        let VData::Fifo(fifo) = &mut self.vnodes[vp].v_data else {
            unreachable!("the vnode is of fifofs")
        };
        Rc::make_mut(fifo)
    }
}

fn fifo_close(cpu: &mut Cpu, vp: VnodeId, Closing { f_flag, last }: Closing) {
    match cpu.k.fifo(vp).named {
        Some(_) if last => cpu.leave_fifo(vp, f_flag),
        None if last => cpu.close_pipe_end(vp),
        _ => {}
    }
}

fn fifo_getattr(k: &Kernel, vp: VnodeId) -> Stat {
    let fifo = k.fifo(vp);
    match fifo.named {
        Some(named) => k.stat(named.fn_realvp),
        None => Stat { st_ino: fifo.fn_ino, st_size: fifo.fn_mp.count(), ..Stat::new(VFIFO, 0) },
    }
}

fn fifo_poll(k: &Kernel, vp: VnodeId) -> i32 {
    let fifo = k.fifo(vp);
    let input = if fifo.fn_mp.is_empty() { 0 } else { POLLIN | POLLRDNORM };
    let hung_up = fifo.named.is_some_and(|named| named.hung_up);
    match fifo.fn_dest.filter(|_| !hung_up) {
        None => input | POLLHUP,
        Some(dest) if k.fifo(dest).fn_mp.count() < FIFOHIWAT => input | POLLOUT,
        Some(_) => input,
    }
}
