//! Pipes (`syscall/pipe.c`, `fs/fifofs`). A pipe is two vnodes, and runs both ways: what is written
//! to either end is queued at the other.

use super::{IoProbe, Message, Queue};
use crate::kernel::Errno::{EINVAL, EPIPE};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::kernel::{Cpu, Func, Kernel, Stop, Sys, Why, func};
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

/// The state of `fifo_read`. A call keeps the flags with which it began.
#[derive(Clone, PartialEq)]
pub struct FifoRead {
    data: Bytes,
    f_flag: i32,
}

/// The state of `fifo_write`.
#[derive(Clone, PartialEq)]
pub struct FifoWrite {
    written: u64,
    f_flag: i32,
}

fn may_block(f_flag: i32) -> bool {
    f_flag & (FNONBLOCK | FNDELAY) == 0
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
        self.fire_in(&[Func::makepipe], IoProbe::MakePipe { ends });
        ends
    }

    pub(super) fn fifo_read(&mut self, vp: VnodeId, count: u64, f_flag: i32) -> Sys<Bytes> {
        let begin = |_: &mut Self| Ok(FifoRead { data: Bytes::default(), f_flag });
        self.with_state(begin, |cpu, FifoRead { data, f_flag }| {
            while data.len() < count {
                if data.len() == 0 {
                    if !cpu.await_data(vp, *f_flag)? {
                        break;
                    }
                } else {
                    match cpu.sleep(Chan::MoreData(vp)) {
                        // A call that is interrupted after some bytes returns them.
                        Err(Stop::Failed(_)) => break,
                        woken => woken?,
                    }
                }
                // Writers that were waiting for room have more, so a blocking reader lets them add it.
                let more_is_coming = cpu.k.has_sleeper(Chan::Room(vp)) && may_block(*f_flag);
                data.append(&cpu.fifo_take(vp, count - data.len()));
                if !more_is_coming {
                    break;
                }
            }
            Ok(data.clone())
        })
    }

    /// False if the reader is to get nothing.
    fn await_data(&mut self, vp: VnodeId, f_flag: i32) -> Sys<bool> {
        let is_awaited = |k: &Kernel| k.fifo(vp).fn_mp.is_empty() && k.fifo(vp).fn_dest.is_some();
        if !self.wait_for(Chan::Data(vp), vp, f_flag, is_awaited)? {
            return Ok(false);
        }
        let is_empty = self.k.fifo(vp).fn_mp.is_empty();
        if is_empty {
            self.fire(IoProbe::EndOfFile { vp });
        }
        Ok(!is_empty)
    }

    fn fifo_take(&mut self, vp: VnodeId, most: u64) -> Bytes {
        let Some(serial) = self.k.fifo(vp).fn_mp.first_serial() else { return Bytes::default() };
        let (data, _) = self.k.fifo_mut(vp).fn_mp.take(most);
        self.fire(IoProbe::Dequeue { vp, serial, data: data.clone() });
        if self.k.fifo(vp).fn_mp.count() < FIFOHIWAT {
            self.wakeup(Chan::Room(vp));
            if let Some(writer) = self.k.fifo(vp).fn_dest {
                self.pollwakeup(writer, POLLOUT);
            }
        }
        data
    }

    pub(super) fn fifo_write(&mut self, vp: VnodeId, data: &Bytes, f_flag: i32) -> Sys<u64> {
        let begin = |_: &mut Self| Ok(FifoWrite { written: 0, f_flag });
        self.with_state(begin, |cpu, write| {
            while write.written < data.len() && cpu.await_room(vp, write)? {
                let Some(dest) = cpu.k.fifo(vp).fn_dest else {
                    return cpu.fail(EPIPE, Why::NoReader).inspect_err(|_| cpu.tsignal(SIGPIPE));
                };
                if write.written >= limits::PIPED_BYTES {
                    let most = limits::PIPED_BYTES >> 20;
                    let reason = format!("one `write` may put at most {most} MiB through a pipe");
                    return Err(cpu.refuse(&reason));
                }
                let left = data.len() - write.written;
                let fits = cpu.k.fifo(dest).fn_mp.count() + left <= FIFOHIWAT;
                let size = if fits { left } else { left.min(PIPE_BUF) };
                cpu.fifo_put(dest, data.slice(write.written, size))?;
                write.written += size;
            }
            Ok(write.written)
        })
    }

    /// False if the writer is to stop with what it has written.
    fn await_room(
        &mut self,
        vp: VnodeId,
        &mut FifoWrite { written, f_flag }: &mut FifoWrite,
    ) -> Sys<bool> {
        let is_full = |k: &Kernel| {
            k.fifo(vp).fn_dest.is_some_and(|dest| k.fifo(dest).fn_mp.count() >= FIFOHIWAT)
        };
        let dest = self.k.fifo(vp).fn_dest.unwrap_or(vp);
        if written > 0 && !may_block(f_flag) && is_full(self.k) {
            self.fire(IoProbe::NoWait { vp: dest, moved: written });
            return Ok(false);
        }
        match self.wait_for(Chan::Room(dest), dest, f_flag, is_full) {
            // A call that is interrupted after some bytes reports them.
            Err(Stop::Failed(_)) if written > 0 => Ok(false),
            waited => waited,
        }
    }

    pub fn fifo_put(&mut self, dest: VnodeId, data: Bytes) -> Sys<()> {
        self.charge(&data)?;
        let was_empty = self.k.fifo(dest).fn_mp.is_empty();
        let serial = self.k.fifo_mut(dest).fn_mp.push(Message::from(data.clone()));
        self.fire(IoProbe::Enqueue { vp: dest, serial, data });
        if was_empty {
            self.enter(Func::fifo_wakereader, |cpu| {
                cpu.wakeup(Chan::MoreData(dest));
                cpu.wakeup(Chan::Data(dest));
                cpu.enter(Func::strpollwakeup, |cpu| cpu.pollwakeup(dest, POLLIN | POLLRDNORM));
            });
        }
        Ok(())
    }

    /// The last close of one end.
    pub fn fifo_close(&mut self, vp: VnodeId) {
        self.enter(func!(fifo_close(vp)), |cpu| {
            let fifo = cpu.k.fifo_mut(vp);
            let (peer, lost) = (fifo.fn_dest.take(), fifo.fn_mp.count());
            fifo.fn_mp.flush();
            peer.into_iter().for_each(|peer| cpu.k.fifo_mut(peer).fn_dest = None);
            cpu.fire(IoProbe::Hangup { vp, peer, lost });
            if let Some(peer) = peer {
                cpu.wakeup(Chan::MoreData(peer));
                cpu.wakeup(Chan::Data(peer));
                cpu.wakeup(Chan::Room(vp));
                cpu.pollwakeup(peer, POLLHUP);
            }
        });
    }
}
