//! Recorded reads, writes and seeks.

use super::player::Player;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::io::Message;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Uio, VnodeId};
use crate::kernel::{Stop, Sys};
use crate::words;

/// No offset in a record is taken to be larger, so that sums cannot overflow.
pub const FARTHEST: i64 = 1 << 60;

impl Player<'_> {
    pub fn transfer(&mut self, fd: Fd, write: bool, at: Option<i64>, shown: &Bytes) -> Sys<()> {
        let fp = self.cpu.file_of(fd)?;
        let vp = self.cpu.vnode_of(fp);
        let access = if write { FWRITE } else { FREAD };
        let moved = self.event.value().map(|count| count.clamp(0, i32::MAX.into()));
        let forbidden = self.cpu.k.files[fp].f_flag & access == 0;
        if forbidden && (moved.is_some() || self.event.failed_with("EBADF")) {
            if moved.is_some() && self.sight().is_sure(fd) && !self.changed_meanwhile(fd) {
                let doing = if write { "writing" } else { "reading" };
                self.mismatch(format!("the call succeeds, but {fd} is not open for {doing}"));
            }
            return self.cpu.with_file(fd, |cpu, fp| {
                if moved.is_none() { cpu.vnode_for(fp, access).map(drop) } else { Ok(()) }
            });
        }
        let Some(count) = moved else { return self.touch(fd) };
        let data = pad(shown, count as u64);
        let at = at.map(|at| at.clamp(0, FARTHEST));
        match (self.cpu.k.vnodes[vp].v_type, write) {
            (VREG, true) => self.cpu.write(fd, &data, count, at).map(drop),
            (VREG, false) => {
                self.infer_content(vp, at.unwrap_or(self.cpu.k.files[fp].f_offset) as u64, &data)?;
                self.cpu.read(fd, count, at).map(drop)
            }
            (VFIFO, true) => self.write_pipe(fd, vp, data),
            (VFIFO, false) => self.read_pipe(fd, vp, data),
            _ => self.touch(fd),
        }
    }

    /// A file is as long as reads show it to be.
    fn infer_content(&mut self, vp: VnodeId, offset: u64, data: &Bytes) -> Sys<()> {
        if data.len() > 0 && offset + data.len() > self.cpu.k.stat(vp).st_size {
            let mut uio = Uio {
                offset: offset as i64,
                count: data.len(),
                limit: i64::MAX,
                f_flag: 0,
                appends: false,
            };
            self.cpu.quietly(|cpu| cpu.fop_write(vp, &mut uio, data))?;
            let size = words::count(offset + data.len(), "byte");
            let text = format!(
                "**Inferred: the file has at least {size}.** \
                 Bytes that the trace does not show are drawn as `?`."
            );
            self.remark("inferred", &text);
        }
        Ok(())
    }

    fn write_pipe(&mut self, fd: Fd, vp: VnodeId, data: Bytes) -> Sys<()> {
        if data.len() == 0 || self.cpu.k.fifo(vp).fn_dest.is_none() {
            return self.touch(fd);
        }
        self.cpu.with_file(fd, |cpu, fp| {
            cpu.vnode_for(fp, FWRITE)?;
            let mut uio = cpu.uio(fp, data.len(), None)?;
            cpu.fop_write(vp, &mut uio, &data).map(drop)
        })
    }

    fn read_pipe(&mut self, fd: Fd, vp: VnodeId, data: Bytes) -> Sys<()> {
        let fifo = self.cpu.k.fifo(vp);
        let count = data.len();
        let queued = fifo.fn_mp.count();
        if count == 0 && (queued > 0 || fifo.fn_dest.is_some()) {
            return self.touch(fd);
        }
        if queued < count {
            self.cpu.k.fifo_mut(vp).fn_mp.push(Message::from(data.slice(queued, count - queued)));
            let more = words::count(count - queued, "more byte");
            let text = format!(
                "**Inferred: the pipe held {more}**, from a write that the trace has not shown."
            );
            self.remark("inferred", &text);
        }
        let read = self.cpu.read(fd, count.max(1) as i64, None).map(drop);
        debug_assert_ne!(read, Err(Stop::Sleep));
        read
    }

    pub fn seek(&mut self, fd: Fd) -> Sys<()> {
        let offset = self.event.value().unwrap_or(0).clamp(0, FARTHEST);
        self.cpu.with_file(fd, |cpu, fp| {
            cpu.set_offset(fp, offset);
            Ok(())
        })
    }
}

/// `count` bytes that begin as `shown`. Only the first that are not shown cost memory.
fn pad(shown: &Bytes, count: u64) -> Bytes {
    let mut data = shown.clone();
    if data.len() < count {
        data.push(data.len(), &[b'?'; 24]);
    }
    data.slice(0, count)
}
