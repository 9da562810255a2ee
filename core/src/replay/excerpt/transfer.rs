//! Reads and writes, and the content that files must have for them.

use super::Writer;
use crate::import::{Event, Op};
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::fs::fifofs::FIFOHIWAT;
use crate::kernel::proc::Pid;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;

const LONGEST: u64 = 1 << 20;
/// What a read asks for where the trace shows none that came.
pub const SOME_BYTES: u64 = 64;

impl Writer {
    /// For a call that succeeded. On a pipe, only what can neither block nor kill.
    pub(super) fn transfer(&mut self, event: &Event, k: &Kernel, pid: Pid) -> Option<String> {
        let Op::Move { write, at, data } = &event.op else { return None };
        let fd = event.fd?;
        let moved = event.value()?.max(0) as u64;
        let mut count = moved.min(LONGEST);
        let vp = k.vnode_at(pid, fd).filter(|vp| k.vnodes[*vp].v_type != VSOCK)?;
        if k.is_fifo(vp) {
            return match write {
                true => self.write_pipe(k.fifo(vp).fn_dest?, fd, data, count),
                false => self.read_pipe(event, vp, count),
            };
        }
        let end = k.files[k.fip(pid).entry(fd).uf_file?].f_offset;
        let offset = at.unwrap_or(end.saturating_sub(moved as i64)).max(0) as u64;
        if let Some(content) = self.content_of(k, vp) {
            content.note_transfer(*write, offset, data, moved);
        }
        if count == 0 && !write {
            count = SOME_BYTES;
        }
        let buffer = if *write { quote(data, usize::MAX) } else { "buf".into() };
        let name = if *write { "write" } else { "read" };
        Some(match at {
            Some(at) => format!("p{name}({fd}, {buffer}, {count}, {at})"),
            None => format!("{name}({fd}, {buffer}, {count})"),
        })
    }

    fn write_pipe(&mut self, to: VnodeId, fd: Fd, data: &Bytes, count: u64) -> Option<String> {
        let fitting = self.take_room(to, count)?;
        let call = format!("write({fd}, {}, {fitting})", quote(data, usize::MAX));
        Some(match fitting < count {
            true => format!("{call}  # of {count} bytes: this fills a pipe of illumos"),
            false => call,
        })
    }

    fn read_pipe(&mut self, event: &Event, vp: VnodeId, count: u64) -> Option<String> {
        let fd = event.fd?;
        let queued = self.queued.entry(vp).or_default();
        match (*queued, count) {
            (0, 0) => Some(self.trial(event, &format!("read({fd}, buf, {SOME_BYTES}) => 0"))),
            (0, _) | (_, 0) => None,
            _ => {
                *queued = queued.saturating_sub(count);
                Some(format!("read({fd}, buf, {count})"))
            }
        }
    }

    /// How many of `count` bytes fit into a pipe. Nothing if it is full.
    pub(super) fn take_room(&mut self, read_end: VnodeId, count: u64) -> Option<u64> {
        let queued = self.queued.entry(read_end).or_default();
        let fitting = count.min(FIFOHIWAT - *queued);
        *queued += fitting;
        (fitting > 0).then_some(fitting)
    }

    /// The write that leaves no room in the pipe that `fd` writes to, if there is any.
    pub(super) fn fill_pipe(&mut self, event: &Event, read_end: VnodeId, fd: Fd) -> Option<String> {
        let room = self.take_room(read_end, FIFOHIWAT)?;
        Some(self.trial(event, &format!("write({fd}, \"\", {room}) => {room}")))
    }
}

/// The end that reads what is written to `fd`, if that is a pipe.
pub fn far_end(k: &Kernel, pid: Pid, fd: Fd) -> Option<VnodeId> {
    k.fifo(k.vnode_at(pid, fd).filter(|vp| k.is_fifo(*vp))?).fn_dest
}
