//! Pipes (`syscall/pipe.c`): two vnodes with no name, each of which leads to the other.

use super::{FIFO_VNODEOPS, Fifo};
use crate::kernel::Errno::EINVAL;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, slot_flags};
use crate::kernel::io::IoProbe;
use crate::kernel::proc::Chan;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::kernel::{Cpu, Func, Sys, Why};
use std::rc::Rc;

impl Cpu<'_> {
    pub fn pipe(&mut self, flags: i32) -> Sys<[Fd; 2]> {
        if flags & !(O_NONBLOCK | O_CLOEXEC | O_CLOFORK) != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        let is_one_way = self.k.has_linux_rules();
        let access = if is_one_way { [FREAD, FWRITE] } else { [FREAD | FWRITE; 2] };
        let (ends, f_flags) = (self.makepipe(), access.map(|access| access | flags & FNONBLOCK));
        let opened = self.falloc(Some(ends[0]), f_flags[0]).and_then(|first| {
            let second = self
                .falloc(Some(ends[1]), f_flags[1])
                .inspect_err(|_| self.unfalloc(first.0, first.1))?;
            Ok([first, second])
        });
        let opened = opened.inspect_err(|_| {
            self.k.fifo_mut(ends[1]).fn_dest = None;
            ends.into_iter().for_each(|vp| self.vn_rele(vp));
        })?;
        for (fd, fp) in opened {
            self.setf(fd, Some(fp));
            self.f_setfd_or(fd, slot_flags(flags, O_CLOEXEC, O_CLOFORK))?;
        }
        Ok(opened.map(|(fd, _)| fd))
    }

    pub fn makepipe(&mut self) -> [VnodeId; 2] {
        self.k.npipes += 1;
        let ends = [0, 1].map(|end| {
            let fifo = Fifo { fn_ino: self.k.npipes, end, ..Fifo::default() };
            self.k.vn_alloc(VFIFO, Vfs::Fifofs, &FIFO_VNODEOPS, VData::Fifo(Rc::new(fifo)))
        });
        (self.k.fifo_mut(ends[0]).fn_dest, self.k.fifo_mut(ends[1]).fn_dest) =
            (Some(ends[1]), Some(ends[0]));
        self.fire_in(&[Func::makepipe], IoProbe::MakePipe { ends });
        ends
    }

    /// The last close of one end.
    pub(super) fn close_pipe_end(&mut self, vp: VnodeId) {
        let fifo = self.k.fifo_mut(vp);
        let (peer, lost) = (fifo.fn_dest.take(), fifo.fn_mp.count());
        fifo.fn_mp.flush();
        if let Some(peer) = peer {
            self.k.fifo_mut(peer).fn_dest = None;
        }
        self.fire(IoProbe::Hangup { vp, peer, lost });
        if let Some(peer) = peer {
            self.wake_readers(peer);
            self.wakeup(Chan::Room(vp));
            self.pollwakeup(peer, POLLHUP);
        }
    }
}
