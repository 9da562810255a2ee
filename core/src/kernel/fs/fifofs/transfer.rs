//! Reading and writing, which is the same for a pipe and a FIFO.

use super::FIFOHIWAT;
use crate::kernel::Errno::EPIPE;
use crate::kernel::abi::*;
use crate::kernel::io::{IoProbe, Message};
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why, func};
use crate::limits;

/// A write that does not fit goes in pieces of this size.
const PIPE_BUF: u64 = 5120;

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

impl Cpu<'_> {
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
        let is_awaited = |k: &Kernel| k.fifo(vp).fn_mp.is_empty() && k.fifo(vp).has_writer();
        if !self.wait_by_flags(Chan::Data(vp), vp, f_flag, is_awaited)? {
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
        // A trace says that it all went, so there is no wait for room.
        if let Some(dest) = self.k.fifo(vp).reading_end().filter(|_| self.k.recorded) {
            return self.fifo_put(dest, data.clone()).map(|()| data.len());
        }
        let begin = |_: &mut Self| Ok(FifoWrite { written: 0, f_flag });
        self.with_state(begin, |cpu, write| {
            while write.written < data.len() && cpu.await_room(vp, write)? {
                let Some(dest) = cpu.k.fifo(vp).reading_end() else {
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
            k.fifo(vp).reading_end().is_some_and(|dest| k.fifo(dest).fn_mp.count() >= FIFOHIWAT)
        };
        let dest = self.k.fifo(vp).fn_dest.unwrap_or(vp);
        if written > 0 && !may_block(f_flag) && is_full(self.k) {
            self.fire(IoProbe::NoWait { vp: dest, moved: written });
            return Ok(false);
        }
        match self.wait_by_flags(Chan::Room(dest), dest, f_flag, is_full) {
            // A call that is interrupted after some bytes reports them.
            Err(Stop::Failed(_)) if written > 0 => Ok(false),
            waited => waited,
        }
    }

    fn fifo_put(&mut self, dest: VnodeId, data: Bytes) -> Sys<()> {
        self.charge(&data)?;
        let was_empty = self.k.fifo(dest).fn_mp.is_empty();
        let serial = self.k.fifo_mut(dest).fn_mp.push(Message::from(data.clone()));
        self.fire(IoProbe::Enqueue { vp: dest, serial, data });
        if was_empty {
            self.enter(func!(fifo_wakereader(dest)), |cpu| {
                cpu.wake_readers(dest);
                let events = POLLIN | POLLRDNORM;
                cpu.enter(func!(strpollwakeup(events)), |cpu| cpu.pollwakeup(dest, events));
            });
        }
        Ok(())
    }

    pub(super) fn wake_readers(&mut self, vp: VnodeId) {
        self.wakeup(Chan::MoreData(vp));
        self.wakeup(Chan::Data(vp));
    }
}
