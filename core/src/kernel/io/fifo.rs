//! Pipes (`syscall/pipe.c`, `fs/fifofs`). A pipe is two vnodes, and runs both ways: what is written
//! to either end is queued at the other.

use super::{IoProbe, Message, Queue};
use crate::kernel::Errno::{EINVAL, EPIPE};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why};
use crate::limits;
use std::rc::Rc;

/// A writer waits while this much is queued. The test comes before each piece, so a queue overshoots.
pub const FIFOHIWAT: u64 = 16384;
const PIPE_BUF: u64 = 5120;

/// `fifonode_t`: one end.
#[derive(Clone, PartialEq)]
pub struct Fifo {
    /// The other end, until that is closed.
    pub fn_dest: Option<VnodeId>,
    /// What can be read from this end.
    pub fn_mp: Queue,
    /// The same for both ends.
    pub fn_ino: u32,
    /// Its index in the array that `pipe` filled.
    pub end: usize,
}

impl Kernel {
    pub fn fifo(&self, vp: VnodeId) -> &Fifo {
        let VData::Fifo(fifo) = &self.vnodes[vp].v_data else {
            unreachable!("the vnode is a pipe's")
        };
        fifo
    }

    pub fn fifo_mut(&mut self, vp: VnodeId) -> &mut Fifo {
        let VData::Fifo(fifo) = &mut self.vnodes[vp].v_data else {
            unreachable!("the vnode is a pipe's")
        };
        Rc::make_mut(fifo)
    }

    pub(super) fn fifo_poll(&self, vp: VnodeId) -> i32 {
        let fifo = self.fifo(vp);
        let input = if fifo.fn_mp.is_empty() { 0 } else { POLLIN | POLLRDNORM };
        match fifo.fn_dest {
            None => input | POLLHUP,
            Some(dest) if self.fifo(dest).fn_mp.count() < FIFOHIWAT => input | POLLOUT,
            Some(_) => input,
        }
    }
}

impl Cpu<'_> {
    pub fn pipe(&mut self, flags: i32) -> Sys<[Fd; 2]> {
        if flags & !(O_NONBLOCK | O_CLOEXEC) != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        let (ends, f_flag) = (self.makepipe(), FREAD | FWRITE | flags & FNONBLOCK);
        let opened = self.falloc(Some(ends[0]), f_flag).and_then(|first| {
            let second = self
                .falloc(Some(ends[1]), f_flag)
                .inspect_err(|_| self.unfalloc(first.0, first.1))?;
            Ok([first, second])
        });
        let opened = opened.inspect_err(|_| {
            self.k.fifo_mut(ends[1]).fn_dest = None;
            ends.into_iter().for_each(|vp| self.vn_rele(vp));
        })?;
        for (fd, fp) in opened {
            self.setf(fd, Some(fp));
            self.mark_cloexec(fd, flags & O_CLOEXEC != 0)?;
        }
        Ok(opened.map(|(fd, _)| fd))
    }

    pub fn makepipe(&mut self) -> [VnodeId; 2] {
        self.k.npipes += 1;
        let ends = [0, 1].map(|end| {
            let fifo = Fifo { fn_dest: None, fn_mp: Queue::default(), fn_ino: self.k.npipes, end };
            self.k.vn_alloc(VFIFO, Vfs::Fifofs, VData::Fifo(Rc::new(fifo)))
        });
        (self.k.fifo_mut(ends[0]).fn_dest, self.k.fifo_mut(ends[1]).fn_dest) =
            (Some(ends[1]), Some(ends[0]));
        self.fire_in(&["makepipe"], IoProbe::MakePipe { ends });
        ends
    }

    pub(super) fn fifo_read(&mut self, vp: VnodeId, count: u64, f_flag: i32) -> Sys<Bytes> {
        let woken = self.wake_up();
        let mut data = std::mem::take(&mut self.progress().read);
        // A call that is interrupted after some bytes returns them.
        if matches!(woken, Err(Stop::Failed(_))) && data.len() > 0 {
            return Ok(data);
        }
        woken?;
        let first =
            self.k.fifo(vp).fn_mp.iter().next().map(|(serial, ..)| serial).filter(|_| count > 0);
        if let Some(serial) = first {
            let (taken, _) = self.k.fifo_mut(vp).fn_mp.take(count - data.len());
            data.append(&taken);
            self.fire(IoProbe::Dequeue { vp, serial, data: taken });
        }
        // Writers that were waiting for room have more, so a blocking reader lets them add it.
        let writer_waits = self.k.sleepers(Chan::Room(vp)).next().is_some();
        let blocking = f_flag & (FNONBLOCK | FNDELAY) == 0 || self.progress().slept;
        if first.is_some() && self.k.fifo(vp).fn_mp.count() < FIFOHIWAT {
            self.wakeup(Chan::Room(vp));
            self.k.fifo(vp).fn_dest.into_iter().for_each(|dest| self.pollwakeup(dest, POLLOUT));
        }
        match data.len() {
            got if got == count => {}
            1.. if writer_waits && blocking => {
                self.progress().read = data;
                return self.sleep(Chan::Data(vp));
            }
            1.. => {}
            0 if self.k.fifo(vp).fn_dest.is_none() => self.fire(IoProbe::EndOfFile { vp }),
            0 => self.wait_for(Chan::Data(vp), vp, f_flag)?,
        }
        Ok(data)
    }

    pub(super) fn fifo_write(&mut self, vp: VnodeId, data: &Bytes, f_flag: i32) -> Sys<u64> {
        let woken = self.wake_up();
        if matches!(woken, Err(Stop::Failed(_))) && self.progress().written > 0 {
            return Ok(self.progress().written);
        }
        woken?;
        while let written = self.progress().written
            && written < data.len()
        {
            let Some(dest) = self.k.fifo(vp).fn_dest else {
                return self.fail(EPIPE, Why::NoReader).inspect_err(|_| self.tsignal(SIGPIPE));
            };
            if written >= limits::PIPED_BYTES {
                return Err(self.refuse(&format!(
                    "one `write` may put at most {} MiB through a pipe",
                    limits::PIPED_BYTES >> 20
                )));
            }
            let (left, queued) = (data.len() - written, self.k.fifo(dest).fn_mp.count());
            if queued < FIFOHIWAT {
                let size = if queued + left > FIFOHIWAT { left.min(PIPE_BUF) } else { left };
                self.fifo_put(dest, data.slice(written, size))?;
                self.progress().written += size;
            } else if written > 0 && f_flag & (FNONBLOCK | FNDELAY) != 0 && !self.progress().slept {
                self.fire(IoProbe::NoWait { vp: dest, moved: written });
                break;
            } else {
                self.wait_for(Chan::Room(dest), dest, f_flag)?;
                break;
            }
        }
        Ok(self.progress().written)
    }

    pub fn fifo_put(&mut self, dest: VnodeId, data: Bytes) -> Sys<()> {
        self.charge(&data)?;
        let was_empty = self.k.fifo(dest).fn_mp.is_empty();
        let serial = self.k.fifo_mut(dest).fn_mp.push(Message::from(data.clone()));
        self.fire(IoProbe::Enqueue { vp: dest, serial, data });
        if was_empty {
            self.enter("fifo_wakereader", |cpu| {
                cpu.wakeup(Chan::Data(dest));
                cpu.enter("strpollwakeup", |cpu| cpu.pollwakeup(dest, POLLIN | POLLRDNORM));
            });
        }
        Ok(())
    }

    /// The last close of one end.
    pub fn fifo_close(&mut self, vp: VnodeId) {
        self.enter("fifo_close", |cpu| {
            let fifo = cpu.k.fifo_mut(vp);
            let (peer, lost) = (fifo.fn_dest.take(), fifo.fn_mp.count());
            fifo.fn_mp.flush();
            peer.into_iter().for_each(|peer| cpu.k.fifo_mut(peer).fn_dest = None);
            cpu.fire(IoProbe::Hangup { vp, peer, lost });
            if let Some(peer) = peer {
                cpu.wakeup(Chan::Data(peer));
                cpu.wakeup(Chan::Room(vp));
                cpu.pollwakeup(peer, POLLHUP);
            }
        });
    }
}
