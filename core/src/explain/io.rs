//! Reading, writing and polling.

use super::{Context, Told, bytes, change, count, file, told};
use crate::kernel::abi::{POLL_EVENTS, POLLNVAL, VFIFO, VREG, bit_names};
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::io::IoProbe;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, Vfs, VnodeId};

impl Context<'_> {
    pub(super) fn io(&self, probe: &IoProbe) -> Told {
        match *probe {
            IoProbe::Vnode { fp, vp } => {
                let text = format!(
                    "**`f_vnode`** leads from {} to the vnode of {}.",
                    file(fp),
                    self.vnode(vp)
                );
                told("vnode", "f_vnode", text).file(fp)
            }
            IoProbe::Operation { vp, write, function } => {
                let function = function.name();
                let (name, vfs) = (
                    if write { "VOP_WRITE" } else { "VOP_READ" },
                    match self.k.vnodes[vp].v_vfsp {
                        Vfs::Zfs => "a file on ZFS",
                        Vfs::Fifofs => "a pipe",
                        Vfs::Sockfs => "a socket",
                        _ => "a device",
                    },
                );
                let text = format!(
                    "`{name}` calls through the vnode's table of operations, and for {vfs} that means **`{function}`**."
                );
                told("operation", "v_op", text).arg("function", function)
            }
            IoProbe::Data { vp } => {
                let (cast, what) = match self.k.vnodes[vp].v_vfsp {
                    Vfs::Zfs => ("VTOZ", "**the znode**, which is ZFS's own record of the file"),
                    Vfs::Fifofs => ("VTOF", "**the fifonode**, which is this end of the pipe"),
                    Vfs::Sockfs => ("VTOSO", "**the sonode**, which is the socket's state"),
                    _ => ("VTOS", "**the snode**, which names the device's driver"),
                };
                told("data", "VTO", format!("`{cast}` follows the vnode's `v_data` to {what}."))
            }
            IoProbe::Append { vp, from } => {
                let end = self.k.znode(vp).z_size as i64;
                let text = format!(
                    "The `file_t` has `O_APPEND`, so the write **goes to the end, at {end}**, whatever the offset ({from}) says."
                );
                told("append", "O_APPEND", text).arg("offset", end)
            }
            IoProbe::Transfer { vp, offset, ref data, write } => {
                let told = told("transfer", "copy", self.transfer(vp, offset, data, write));
                told.arg("offset", offset).arg("count", data.len() as i64)
            }
            IoProbe::Offset { fp, old } => self.offset(fp, old),
            IoProbe::Stat { vp } => {
                let stat = self.k.stat(vp);
                let text = format!(
                    "The file system reports **{}** and {} for {}.",
                    count(stat.st_size as i64, "byte"),
                    count(stat.st_nlink, "link"),
                    self.vnode(vp)
                );
                told("stat", "", text)
                    .arg("st_ino", stat.st_ino)
                    .arg("st_size", stat.st_size as i64)
                    .arg("st_nlink", stat.st_nlink)
            }
            IoProbe::MakePipe { .. } => told(
                "pipe",
                "",
                "A pipe is **two new vnodes**, and what is written to either is queued at the other.",
            ),
            IoProbe::FifoVnode { vp, fresh } => {
                let which =
                    if fresh { "a new vnode of fifofs" } else { "the vnode of fifofs that it has" };
                let text = format!(
                    "{} is a FIFO, whose data is never on disk, so the open goes on with **{which}**.",
                    self.vnode(vp)
                );
                told("fifo", "", text)
            }
            IoProbe::FifoCounts { vp, joins } => {
                let (readers, writers) =
                    self.k.fifo(vp).named.map_or((0, 0), |named| (named.fn_rcnt, named.fn_wcnt));
                let text = format!(
                    "The FIFO {} now has **{} and {}**.",
                    self.vnode(vp),
                    count(readers, "reader"),
                    count(writers, "writer")
                );
                told(if joins { "fifo-join" } else { "fifo-leave" }, "", text)
                    .arg("fn_rcnt", readers)
                    .arg("fn_wcnt", writers)
            }
            IoProbe::Enqueue { vp, ref data, .. } => {
                let text = format!(
                    "{} **joins the queue** of {}, which now holds {}.",
                    bytes(data),
                    self.vnode(vp),
                    self.queued(vp)
                );
                told("enqueue", "queue it", text).arg("count", data.len() as i64)
            }
            IoProbe::Dequeue { vp, ref data, .. } => {
                let text = format!(
                    "{} **leaves the queue** of {} for the caller, and {} left.",
                    bytes(data),
                    self.vnode(vp),
                    self.queued_are(vp)
                );
                told("dequeue", "take", text).arg("count", data.len() as i64)
            }
            IoProbe::EndOfFile { vp } => told(
                "eof",
                "end-of-file",
                format!(
                    "Nothing is queued at {}, and nothing more can come: this is **end-of-file**.",
                    self.vnode(vp)
                ),
            ),
            IoProbe::NoWait { moved, .. } => {
                let text = format!(
                    "The call would have to sleep now, which the file's flags forbid, so it **stops at {}**.",
                    count(moved as i64, "byte")
                );
                told("nowait", "may not wait", text)
            }
            IoProbe::Hangup { vp, peer, lost } => {
                let lost = if lost > 0 {
                    format!(", with {} unread", count(lost as i64, "byte"))
                } else {
                    String::new()
                };
                let peer = peer
                    .map(|peer| match &self.k.vnodes[peer].v_data {
                        VData::Socket(so) if so.state == crate::kernel::sock::State::Reset => {
                            format!(", and the connection of {} is reset", self.vnode(peer))
                        }
                        _ => format!(", and {} will see end-of-file", self.vnode(peer)),
                    })
                    .unwrap_or_default();
                told(
                    "hangup",
                    "",
                    format!(
                        "That was its last close, so **{} is shut**{lost}{peer}.",
                        self.vnode(vp)
                    ),
                )
            }
            IoProbe::Polled { fd, events, revents } => polled(fd, events, revents),
        }
    }

    fn queue_count(&self, vp: VnodeId) -> i64 {
        match &self.k.vnodes[vp].v_data {
            VData::Fifo(fifo) => fifo.fn_mp.count() as i64,
            VData::Socket(so) => so.so_rcv.count() as i64,
            _ => 0,
        }
    }

    pub(super) fn queued(&self, vp: VnodeId) -> String {
        count(self.queue_count(vp), "byte")
    }

    fn queued_are(&self, vp: VnodeId) -> String {
        match self.queue_count(vp) {
            0 => "nothing is".into(),
            1 => "1 byte is".into(),
            left => format!("{left} bytes are"),
        }
    }

    fn transfer(&self, vp: VnodeId, offset: i64, data: &Bytes, write: bool) -> String {
        let (path, regular) = (self.vnode(vp), self.k.vnodes[vp].v_type == VREG);
        match (regular, write, data.len()) {
            (true, true, _) => {
                format!("ZFS **stores {}** at offset {offset} of {path}.", bytes(data))
            }
            (true, false, 0) if offset as u64 >= self.k.znode(vp).z_size => {
                format!(
                    "Offset {offset} is not within the {} of {path}: this is **end-of-file**.",
                    count(self.k.znode(vp).z_size as i64, "byte")
                )
            }
            (true, false, _) => format!(
                "ZFS **copies {}** from offset {offset} of {path} to the caller.",
                bytes(data)
            ),
            (false, true, _) => format!("**{} goes to the driver** of {path}.", bytes(data)),
            (false, false, given) => {
                format!("The driver of {path} **gives {}**.", count(given as i64, "byte"))
            }
        }
    }

    fn offset(&self, fp: FileId, old: i64) -> Told {
        let state = &self.k.files[fp];
        let changed = change("f_offset", old, state.f_offset);
        let text = match state.f_count {
            _ if state.f_vnode.is_some_and(|vp| self.k.vnodes[vp].v_type == VFIFO) => {
                format!(
                    "A pipe has no position, so {} only notes how much just moved: {changed}.",
                    file(fp)
                )
            }
            1 => format!("The offset is kept in {}, and moves: {changed}.", file(fp)),
            2 => format!(
                "The offset is kept in {}, so it moves for both descriptors that share it: {changed}.",
                file(fp)
            ),
            sharers => format!(
                "The offset is kept in {}, so it moves for all {sharers} descriptors that share it: {changed}.",
                file(fp)
            ),
        };
        told("offset", "f_offset =", text).file(fp).arg("f_offset", state.f_offset)
    }
}

fn polled(fd: Fd, events: i32, revents: i32) -> Told {
    let text = match revents {
        0 => format!("Descriptor {fd} is **not ready** for `{}`.", bit_names(POLL_EVENTS, events)),
        POLLNVAL => format!(
            "Descriptor {fd} is not open, or has been closed since the call began: **`POLLNVAL`**."
        ),
        _ => format!("Descriptor {fd} reports **`{}`**.", bit_names(POLL_EVENTS, revents)),
    };
    told("polled", "revents", text).arg("fd", fd).arg("events", events).arg("revents", revents)
}
