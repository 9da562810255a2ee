//! Reading, writing and polling.

use super::{Context, byte_count, bytes, change, count, file};
use crate::explain::runs_both_ways;
use crate::kernel::Func;
use crate::kernel::abi::{POLL_EVENTS, POLLNVAL, VDIR, VFIFO, VREG, bit_names};
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::io::IoProbe;
use crate::kernel::sock::State;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, Vfs, VnodeId};

impl Context<'_> {
    pub(super) fn io(&self, probe: &IoProbe) -> String {
        use IoProbe::*;
        match *probe {
            Vnode { fp, vp } => {
                format!("**`f_vnode`** leads from {} to the vnode of {}.", file(fp), self.vnode(vp))
            }
            Operation { vp, write, function } => self.operation(vp, write, function),
            Data { vp } => self.private_data(vp),
            Append { vp, from } => format!(
                "The `file_t` has `O_APPEND`, so the write **goes to the end, at {}**, whatever \
                 the offset ({from}) says.",
                self.k.znode(vp).z_size
            ),
            Transfer { vp, offset, ref data, write: true } => self.stored(vp, offset, data),
            Transfer { vp, offset, ref data, write: false } => self.fetched(vp, offset, data),
            Offset { fp, old } => self.offset(fp, old),
            Stat { vp } => self.stat(vp),
            MakePipe { .. } => "A pipe is **two new vnodes**, and what is written to either is \
                                queued at the other."
                .into(),
            FifoVnode { vp, fresh } => self.fifo_vnode(vp, fresh),
            FifoCounts { vp, .. } => self.fifo_counts(vp),
            Enqueue { vp, ref data, .. } => format!(
                "{} **joins the queue** of {}, which now holds {}.",
                bytes(data),
                self.vnode(vp),
                self.queued(vp)
            ),
            Dequeue { vp, ref data, .. } => self.dequeued(vp, data),
            EndOfFile { vp } => format!(
                "Nothing is queued at {}, and nothing more can come: this is **end-of-file**.",
                self.vnode(vp)
            ),
            NoWait { moved, .. } => format!(
                "The call would have to sleep now, which the file's flags forbid, so it **stops \
                 at {}**.",
                byte_count(moved)
            ),
            Hangup { vp, peer, lost } => self.hangup(vp, peer, lost),
            Polled { fd, events, revents } => polled(fd, events, revents),
        }
    }

    fn is_named_fifo(&self, vp: VnodeId) -> bool {
        matches!(&self.k.vnodes[vp].v_data, VData::Fifo(fifo) if fifo.named.is_some())
    }

    fn is_outside_pipe(&self, vp: VnodeId) -> bool {
        self.k.dev_node(vp).is_some_and(|node| node.is_outside_pipe())
    }

    fn private_data(&self, vp: VnodeId) -> String {
        if self.is_outside_pipe(vp) {
            return "The vnode's `v_data` leads to **a pipe whose far end is outside** the model."
                .into();
        }
        let vnode = &self.k.vnodes[vp];
        let (cast, what) = match vnode.v_vfsp {
            Vfs::Zfs => ("VTOZ", "**the znode**, which is ZFS's own record of the file"),
            Vfs::Fifofs if self.is_named_fifo(vp) => {
                ("VTOF", "**the fifonode**, which holds the FIFO's queue")
            }
            Vfs::Fifofs => ("VTOF", "**the fifonode**, which is this end of the pipe"),
            Vfs::Sockfs => ("VTOSO", "**the sonode**, which is the socket's state"),
            Vfs::Dev if vnode.v_type == VDIR => {
                ("VTOSDEV", "**the `sdev_node`**, which is this directory's record in `/dev`")
            }
            _ => ("VTOS", "**the snode**, which names the device's driver"),
        };
        format!("`{cast}` follows the vnode's `v_data` to {what}.")
    }

    fn operation(&self, vp: VnodeId, write: bool, function: Func) -> String {
        let vnode = &self.k.vnodes[vp];
        let is_named_fifo = self.is_named_fifo(vp);
        let kind = match vnode.v_vfsp {
            _ if self.is_outside_pipe(vp) => "a stream that leaves the model",
            Vfs::Zfs => "a file on ZFS",
            Vfs::Fifofs if is_named_fifo => "a FIFO",
            Vfs::Fifofs => "a pipe",
            Vfs::Sockfs => "a socket",
            Vfs::Dev if vnode.v_type == VDIR => "a directory of `/dev`",
            _ => "a device",
        };
        let name = if write { "VOP_WRITE" } else { "VOP_READ" };
        format!(
            "`{name}` calls through the vnode's table of operations, and for {kind} that means \
             **`{}`**.",
            function.name()
        )
    }

    fn stored(&self, vp: VnodeId, offset: i64, data: &Bytes) -> String {
        let (path, data) = (self.vnode(vp), bytes(data));
        let is_regular = self.k.vnodes[vp].v_type == VREG;
        if is_regular && self.k.pool().is_some() {
            format!("ZFS **copies {data}** to offset {offset} of {path}, in memory only.")
        } else if is_regular {
            format!("ZFS **stores {data}** at offset {offset} of {path}.")
        } else if self.is_outside_pipe(vp) {
            format!("**{data} goes out** through {path}.")
        } else {
            format!("**{data} goes to the driver** of {path}.")
        }
    }

    fn fetched(&self, vp: VnodeId, offset: i64, data: &Bytes) -> String {
        let path = self.vnode(vp);
        if self.is_outside_pipe(vp) {
            return format!("From outside, {path} **gives {}**.", byte_count(data.len()));
        }
        if self.k.vnodes[vp].v_type != VREG {
            return format!("The driver of {path} **gives {}**.", byte_count(data.len()));
        }
        let z_size = self.k.znode(vp).z_size;
        if data.len() == 0 && offset as u64 >= z_size {
            let size = byte_count(z_size);
            return format!(
                "Offset {offset} is not within the {size} of {path}: this is **end-of-file**."
            );
        }
        format!("ZFS **copies {}** from offset {offset} of {path} to the caller.", bytes(data))
    }

    fn offset(&self, fp: FileId, old: i64) -> String {
        let state = &self.k.files[fp];
        let (name, changed) = (file(fp), change("f_offset", old, state.f_offset));
        if let Some(vp) = state.f_vnode.filter(|vp| self.k.vnodes[*vp].v_type == VFIFO) {
            let kind = if self.is_named_fifo(vp) { "FIFO" } else { "pipe" };
            return format!(
                "A {kind} has no position, so {name} only notes how much just moved: {changed}."
            );
        }
        let moves = match state.f_count {
            1 => "and moves".into(),
            2 => "so it moves for both descriptors that share it".into(),
            sharers => format!("so it moves for all {sharers} descriptors that share it"),
        };
        format!("The offset is kept in {name}, {moves}: {changed}.")
    }

    fn stat(&self, vp: VnodeId) -> String {
        let stat = self.k.stat(vp);
        let (size, links) = (byte_count(stat.st_size), count(stat.st_nlink, "link"));
        format!("The file system reports **{size}** and {links} for {}.", self.vnode(vp))
    }

    fn fifo_vnode(&self, vp: VnodeId, fresh: bool) -> String {
        let path = self.vnode(vp);
        let which = if fresh { "a new vnode of fifofs" } else { "the vnode of fifofs that it has" };
        format!(
            "{path} is a FIFO, whose data is never on disk, so the open goes on with **{which}**."
        )
    }

    fn fifo_counts(&self, vp: VnodeId) -> String {
        let named = self.k.fifo(vp).named;
        let readers = count(named.map_or(0, |named| named.fn_rcnt), "reader");
        let writers = count(named.map_or(0, |named| named.fn_wcnt), "writer");
        format!("The FIFO {} now has **{readers} and {writers}**.", self.vnode(vp))
    }

    fn queue_count(&self, vp: VnodeId) -> u64 {
        match &self.k.vnodes[vp].v_data {
            VData::Fifo(fifo) => fifo.fn_mp.count(),
            VData::Socket(so) => so.so_rcv.count(),
            _ => 0,
        }
    }

    pub(super) fn queued(&self, vp: VnodeId) -> String {
        byte_count(self.queue_count(vp))
    }

    fn dequeued(&self, vp: VnodeId, data: &Bytes) -> String {
        let (data, name) = (bytes(data), self.vnode(vp));
        let rest = match self.queue_count(vp) {
            0 => "nothing is".into(),
            1 => "1 byte is".into(),
            left => format!("{left} bytes are"),
        };
        format!("{data} **leaves the queue** of {name} for the caller, and {rest} left.")
    }

    fn hangup(&self, vp: VnodeId, peer: Option<VnodeId>, lost: u64) -> String {
        let unread =
            if lost > 0 { format!(", with {} unread", byte_count(lost)) } else { String::new() };
        let effect = peer.map(|peer| self.effect_of_hangup(peer)).unwrap_or_default();
        format!("That was its last close, so **{} is shut**{unread}{effect}.", self.vnode(vp))
    }

    fn effect_of_hangup(&self, peer: VnodeId) -> String {
        let name = self.vnode(peer);
        match &self.k.vnodes[peer].v_data {
            VData::Socket(so) if so.state == State::Reset => {
                format!(", and the connection of {name} is reset")
            }
            VData::Fifo(fifo) if fifo.end == 1 && !runs_both_ways(self.k, peer) => {
                format!(", and a write to {name} will fail")
            }
            _ => format!(", and {name} will see end-of-file"),
        }
    }
}

fn polled(fd: Fd, events: i32, revents: i32) -> String {
    match revents {
        0 => format!("Descriptor {fd} is **not ready** for `{}`.", bit_names(POLL_EVENTS, events)),
        POLLNVAL => format!(
            "Descriptor {fd} is not open, or has been closed since the call began: **`POLLNVAL`**."
        ),
        _ => format!("Descriptor {fd} reports **`{}`**.", bit_names(POLL_EVENTS, revents)),
    }
}
