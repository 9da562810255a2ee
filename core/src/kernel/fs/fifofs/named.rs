//! FIFOs. The file system that has the name knows nothing of queues, so an open FIFO has a second
//! vnode, of fifofs, which stands in front of the real one.

use super::{FIFO_VNODEOPS, Fifo};
use crate::kernel::Errno::ENXIO;
use crate::kernel::abi::*;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::Chan;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::kernel::{Cpu, Func, Kernel, Sys, Unwind, Why, func};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub struct Named {
    /// Held.
    pub fn_realvp: VnodeId,
    /// Its openings for reading and for writing, with those that still wait.
    pub fn_rcnt: u32,
    pub fn_wcnt: u32,
    /// How many of each there have ever been. A sleeper goes on once another has come, even if that
    /// one has left again.
    readers_so_far: u32,
    writers_so_far: u32,
    /// `FIFOCLOSE`: the last writer has left.
    pub hung_up: bool,
}

impl Named {
    /// The openings of the kind that one with `filemode` needs: now, and so far.
    fn partners(&self, filemode: i32) -> (u32, u32) {
        match filemode & FREAD {
            0 => (self.fn_rcnt, self.readers_so_far),
            _ => (self.fn_wcnt, self.writers_so_far),
        }
    }
}

/// The state of `fifo_open`.
#[derive(Clone, PartialEq)]
pub struct FifoOpen {
    /// How many partners there had been, if it has to wait for the next.
    waits_after: Option<u32>,
}

impl Kernel {
    /// The vnode of fifofs for the real one `vp`, while the FIFO is open.
    pub fn fifo_in_front_of(&self, vp: VnodeId) -> Option<VnodeId> {
        self.fifoalloc.get(vp.0.into()).copied()
    }

    fn named(&mut self, vp: VnodeId) -> &mut Named {
        self.fifo_mut(vp).named.as_mut().expect("only a FIFO is opened by name")
    }
}

impl Cpu<'_> {
    /// Trades a hold on the real vnode for one on the vnode in front of it.
    pub fn fifovp(&mut self, fn_realvp: VnodeId) -> VnodeId {
        self.enter(func!(fifovp(fn_realvp)), |cpu| {
            if let Some(vp) = cpu.k.fifo_in_front_of(fn_realvp) {
                cpu.k.vn_hold(vp);
                cpu.fire(IoProbe::FifoVnode { vp, fresh: false });
                cpu.vn_rele(fn_realvp);
                return vp;
            }
            let named = Named {
                fn_realvp,
                fn_rcnt: 0,
                fn_wcnt: 0,
                readers_so_far: 0,
                writers_so_far: 0,
                hung_up: false,
            };
            let fn_dest = Some(cpu.k.vnodes.next_id());
            let fifo = Rc::new(Fifo { fn_dest, named: Some(named), ..Fifo::default() });
            let vp = cpu.k.vn_alloc(VFIFO, Vfs::Fifofs, &FIFO_VNODEOPS, VData::Fifo(fifo));
            cpu.k.vn_setpath(vp, |k| k.vnodes[fn_realvp].path());
            *cpu.k.fifoalloc.entry(fn_realvp.0.into()) = Some(vp);
            cpu.fire(IoProbe::FifoVnode { vp, fresh: true });
            vp
        })
    }

    /// A reader waits for a writer, and a writer for a reader. One that is both has its partner.
    pub(super) fn fifo_open(&mut self, vp: VnodeId, filemode: i32) -> Sys<()> {
        let join = |cpu: &mut Self| {
            cpu.join_fifo(vp, filemode);
            let (partners, so_far) = cpu.k.named(vp).partners(filemode);
            Ok(FifoOpen { waits_after: (partners == 0).then_some(so_far) })
        };
        self.with_state(join, |cpu, open| {
            let Some(so_far) = open.waits_after else { return Ok(()) };
            let opened = match (filemode & (FNONBLOCK | FNDELAY) != 0, filemode & FREAD != 0) {
                (true, true) => Ok(()),
                (true, false) => cpu.fail(ENXIO, Why::FifoUnread),
                (false, reads) => cpu.sleep_while(Chan::Partner { fifo: vp, reads }, |cpu| {
                    cpu.k.named(vp).partners(filemode).1 == so_far
                }),
            };
            opened.or_undo(|| cpu.enter(Func::fifo_close, |cpu| cpu.leave_fifo(vp, filemode)))
        })
    }

    fn join_fifo(&mut self, vp: VnodeId, filemode: i32) {
        let (reads, writes) = (filemode & FREAD != 0, filemode & FWRITE != 0);
        let named = self.k.named(vp);
        named.fn_rcnt += u32::from(reads);
        named.readers_so_far += u32::from(reads);
        named.fn_wcnt += u32::from(writes);
        named.writers_so_far += u32::from(writes);
        named.hung_up &= !writes;
        self.fire(IoProbe::FifoCounts { vp, joins: true });
        if reads {
            self.wakeup(Chan::Partner { fifo: vp, reads: false });
        }
        if writes {
            self.wakeup(Chan::Partner { fifo: vp, reads: true });
        }
    }

    /// The last close of one opening.
    pub(super) fn leave_fifo(&mut self, vp: VnodeId, f_flag: i32) {
        let (reads, writes) = (f_flag & FREAD != 0, f_flag & FWRITE != 0);
        let named = self.k.named(vp);
        named.fn_rcnt -= u32::from(reads);
        named.fn_wcnt -= u32::from(writes);
        let Named { fn_rcnt, fn_wcnt, .. } = *named;
        let hangs_up = writes && fn_wcnt == 0 && fn_rcnt > 0;
        named.hung_up |= hangs_up;
        self.fire(IoProbe::FifoCounts { vp, joins: false });
        if hangs_up {
            self.wake_readers(vp);
            self.pollwakeup(vp, POLLHUP);
        }
        if fn_rcnt == 0 {
            self.wakeup(Chan::Room(vp));
        }
    }

    /// What nobody has read goes with the vnode.
    pub(super) fn fifo_inactive(&mut self, vp: VnodeId) {
        if let Some(Named { fn_realvp, .. }) = self.k.fifo(vp).named {
            self.k.fifoalloc.remove(fn_realvp.0.into());
            self.vn_rele(fn_realvp);
        }
    }
}
