//! Recorded calls on descriptors and files.

use super::knowledge::{Slot, hash};
use super::numbers::Found;
use super::player::Player;
use crate::import::{Format, Op, Thing};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::io::{IoProbe, Message};
use crate::kernel::sock::{SockProbe, Socket, State};
use crate::kernel::store::{Bytes, Pages};
use crate::kernel::vfs::{Body, Name, ROOT, Vfs, VfsProbe, VnodeId};
use crate::kernel::{Stop, Sys};

/// No offset in a record is taken to be larger, so that sums cannot overflow.
const FARTHEST: i64 = 1 << 60;

impl Player<'_> {
    pub fn make(&mut self, thing: &Thing, flags: i32, found: Found) -> Sys<()> {
        let event = self.event;
        if event.name == "fanotify_init" {
            // Its events bring descriptors, in bytes that the trace does not decode.
            self.sight().blur = usize::MAX;
        }
        if let (Found::Open, Some(fd)) = (found, event.fd) {
            self.touch(fd)?;
        }
        match thing {
            Thing::Port if event.value().is_some() && event.made.is_empty() => {
                let fd = self.cpu.enter("portfs", |cpu| cpu.port_create())?;
                self.note_opened(fd, Slot::default());
                Ok(())
            }
            // The slot is reserved before the path is looked at.
            Thing::File { .. } if event.made.is_empty() && !event.failed_with("EMFILE") => {
                self.cpu.enter("copen", |cpu| {
                    let (fd, fp) = cpu.falloc(None, flags)?;
                    cpu.unfalloc(fd, fp);
                    Ok(())
                })
            }
            _ if event.made.is_empty() => Ok(()),
            _ => self.allocate(0, |player| player.open(thing, flags)),
        }
    }

    fn open(&mut self, thing: &Thing, flags: i32) -> Sys<Vec<Fd>> {
        let linux = self.trace.format == Format::Strace;
        let files = match thing {
            Thing::Port => {
                return self.cpu.enter("portfs", |cpu| cpu.port_create()).map(|fd| vec![fd]);
            }
            Thing::File { path, directory } => {
                return self.open_file(path, *directory, flags).map(|fd| vec![fd]);
            }
            Thing::Pipe => {
                let [reader, writer] = self.cpu.makepipe();
                vec![
                    (reader, flags & !(FWRITE * i32::from(linux))),
                    (writer, flags & !(FREAD * i32::from(linux))),
                ]
            }
            Thing::Socket { family, kind } => {
                vec![(self.socket(*family, *kind, State::New), flags)]
            }
            Thing::Accepted => vec![(self.socket(AF_UNSPEC, SOCK_STREAM, State::Connected), flags)],
            Thing::Socketpair { kind } => {
                let [one, other] = [(); 2].map(|()| self.socket(AF_UNIX, *kind, State::Connected));
                if *kind != SOCK_DGRAM {
                    (self.cpu.k.socket_mut(one).peer, self.cpu.k.socket_mut(other).peer) =
                        (Some(other), Some(one));
                }
                vec![(one, flags), (other, flags)]
            }
            Thing::Opaque(name) => self
                .event
                .made
                .iter()
                .map(|_| (self.cpu.k.opaque_file(Vfs::Opaque, name.clone()), flags))
                .collect(),
        };
        let opened: Sys<Vec<_>> =
            files.into_iter().map(|(vp, flags)| self.cpu.falloc(Some(vp), flags)).collect();
        let fill = |(fd, fp)| {
            self.cpu.setf(fd, Some(fp));
            self.cpu.mark_cloexec(fd, self.event.cloexec)
        };
        opened?.into_iter().map(fill).collect()
    }

    fn socket(&mut self, so_family: i32, so_type: i32, state: State) -> VnodeId {
        let vp = self.cpu.socket_create(Socket::default());
        let so = self.cpu.k.socket_mut(vp);
        (so.so_family, so.so_type, so.state) = (so_family, so_type, state);
        if state == State::New && self.trace.format != Format::Pfiles {
            self.cpu.fire_in(&["so_socket"], SockProbe::Create { vp });
        }
        vp
    }

    /// The model has none of the traced machine's directories, so there is no lookup.
    fn open_file(&mut self, path: &Name, directory: bool, flags: i32) -> Sys<Fd> {
        self.cpu.stack.push("copen");
        let opened = self.cpu.falloc(None, flags).and_then(|(fd, fp)| {
            let vp = self.vnode_named(self.full_path(path), directory);
            if flags & FTRUNC != 0
                && let Some(id) = self.cpu.k.vnodes[vp].inode()
            {
                self.cpu.k.inodes[id].resize(0);
            }
            self.cpu.k.files[fp].f_vnode = Some(vp);
            self.cpu.fire(VfsProbe::Attach { fp, vp });
            self.cpu.setf(fd, Some(fp));
            self.cpu.mark_cloexec(fd, self.event.cloexec)
        });
        self.cpu.stack.pop();
        opened
    }

    pub fn full_path(&self, path: &Name) -> Name {
        let (k, pid) = (&self.cpu.k, self.cpu.pid);
        let start = match self.event.fd.and_then(|fd| k.vnode_at(pid, fd)) {
            Some(vp) => k.vnodes[vp].path(),
            None => self.known.cwd(self.cpu.curproc().p_finfo),
        };
        match &**path {
            _ if start.is_empty() || path.starts_with('/') || start.len() > 1024 => path.clone(),
            "." => start,
            _ => {
                format!("{}/{}", start.trim_end_matches('/'), path.trim_start_matches("./")).into()
            }
        }
    }

    fn living_vnode(&self, path: &Name) -> Option<VnodeId> {
        let (vp, k) = (*self.known.vnodes.get(hash(path))?, &self.cpu.k);
        let vnode = k.vnodes.get(vp).filter(|vnode| vnode.v_path.as_ref() == Some(path))?;
        (!k.inodes[vnode.inode()?].z_unlinked).then_some(vp)
    }

    /// Held.
    fn vnode_named(&mut self, path: Name, directory: bool) -> VnodeId {
        if let Some(vp) = self.living_vnode(&path) {
            self.cpu.k.vn_hold(vp);
            return vp;
        }
        let (key, k) = (hash(&path), &mut self.cpu.k);
        let vp = match directory {
            _ if ["/dev/", "/devices/", "/proc/", "/sys/", "/system/"]
                .iter()
                .any(|top| path.starts_with(top)) =>
            {
                k.opaque_file(Vfs::Opaque, path)
            }
            true => k.stray_file(Vfs::Zfs, Body::directory(ROOT), path),
            false => k.stray_file(Vfs::Zfs, Body::File(Pages::default()), path),
        };
        *self.known.vnodes.entry(key) = Some(vp);
        vp
    }

    pub fn unlink(&mut self, path: &Name) {
        let path = self.full_path(path);
        if let Some(vp) =
            self.living_vnode(&path).filter(|vp| self.cpu.k.vnodes[*vp].v_vfsp == Vfs::Zfs)
        {
            let id = self.cpu.inode_of(vp);
            (self.cpu.k.inodes[id].z_links, self.cpu.k.inodes[id].z_unlinked) = (0, true);
            self.remark(
                "unlinked",
                "The name goes, but **the file stays** for as long as it is open.",
            );
        }
    }

    pub fn dup(&mut self, fd: Fd, minimum: Fd, found: Found) -> Sys<()> {
        let command = if self.event.cloexec { F_DUPFD_CLOEXEC } else { F_DUPFD };
        if minimum < 0 || self.event.made.iter().any(|made| *made < minimum) {
            self.mismatch(format!(
                "the call returns {}, but its minimum is {minimum}",
                self.event.made[0]
            ));
            return Ok(());
        }
        let source = found == Found::Open && self.event.made != [fd];
        self.allocate(minimum, |player| match source {
            true => player.cpu.fcntl(fd, command, minimum).map(|copy| vec![copy]),
            false => {
                let copy = player.cpu.predict(minimum);
                player.infer_open(copy, None);
                Ok(vec![copy])
            }
        })
    }

    pub fn dup2(&mut self, fd: Fd, to: Fd, found: Found) -> Sys<()> {
        let (event, seen) = (self.event, Some(self.index as u32));
        if to < 0 || event.value().is_some_and(|result| result != 0 && result != to.into()) {
            self.mismatch(format!("a copy to {to} cannot return {}", event.value().unwrap_or(0)));
        }
        if to < 0 || to == fd {
            return self.touch(fd);
        }
        self.make_way(to);
        if found == Found::Open {
            self.cpu.fcntl(fd, if event.cloexec { F_DUP2FD_CLOEXEC } else { F_DUP2FD }, to)?;
        } else {
            self.cpu.quietly(|cpu| cpu.close(to)).ok();
            self.infer_open(to, None);
        }
        self.note_opened(to, Slot { seen, asked: true, ..Slot::default() });
        Ok(())
    }

    pub fn close(&mut self, fd: Fd) {
        self.make_way(fd);
        self.cpu.close(fd).ok();
        self.note_closed(fd);
    }

    pub fn note_closed(&mut self, fd: Fd) {
        let (now, slot) = (Some(self.index as u32), self.sight().slot(fd));
        *slot = Slot {
            seen: now,
            closed: now,
            closed_before: slot.closed,
            opened: slot.opened,
            used: slot.used,
            ..Slot::default()
        };
    }

    pub fn close_range(&mut self, low: Fd, high: Fd, unshare: bool) {
        if unshare {
            self.unshare();
        }
        let open: Vec<_> =
            self.cpu.fip().open_from(low).map(|(fd, _)| fd).take_while(|fd| *fd <= high).collect();
        for fd in open {
            if self.event.cloexec {
                self.cpu.mark_cloexec(fd, true).ok();
                self.sight().slot(fd).vague = false;
            } else {
                self.close(fd);
            }
        }
        if !self.event.cloexec {
            self.sight().cleared = Some((low, high, self.index));
        }
    }

    pub fn transfer(&mut self, fd: Fd, write: bool, at: Option<i64>, shown: &Bytes) -> Sys<()> {
        let fp = self.cpu.file_of(fd)?;
        let (vp, access) = (self.cpu.vnode_of(fp), if write { FWRITE } else { FREAD });
        let (moved, forbidden) = (
            self.event.value().map(|count| count.clamp(0, i32::MAX.into())),
            self.cpu.k.files[fp].f_flag & access == 0,
        );
        if forbidden && (moved.is_some() || self.event.failed_with("EBADF")) {
            if moved.is_some() && self.sight().is_sure(fd) && !self.changed_meanwhile(fd) {
                self.mismatch(format!(
                    "the call succeeds, but {fd} is not open for {}",
                    if write { "writing" } else { "reading" }
                ));
            }
            return self.cpu.with_file(fd, |cpu, fp| {
                if moved.is_none() { cpu.prepare(fp, access, None).map(drop) } else { Ok(()) }
            });
        }
        let Some(count) = moved else {
            self.reader_gives_up();
            return self.touch(fd);
        };
        let (data, at) = (pad(shown, count as u64), at.map(|at| at.clamp(0, FARTHEST)));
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
        let id = self.cpu.inode_of(vp);
        if data.len() > 0 && offset + data.len() > self.cpu.k.inodes[id].z_size {
            self.cpu.quietly(|cpu| cpu.zfs_write(vp, id, offset as i64, data.clone()))?;
            self.remark("inferred", &format!("**Inferred: the file has at least {}.** Bytes that the trace does not show are drawn as `?`.", crate::explain::count((offset + data.len()) as i64, "byte")));
        }
        Ok(())
    }

    /// The record says that it all went, so there is no wait for room.
    fn write_pipe(&mut self, fd: Fd, vp: VnodeId, data: Bytes) -> Sys<()> {
        let Some(dest) = self.cpu.k.fifo(vp).fn_dest.filter(|_| data.len() > 0) else {
            return self.touch(fd);
        };
        self.cpu.with_file(fd, |cpu, fp| {
            cpu.prepare(fp, FWRITE, None)?;
            cpu.vop(vp, true, |cpu| cpu.fifo_put(dest, data))
        })
    }

    fn read_pipe(&mut self, fd: Fd, vp: VnodeId, data: Bytes) -> Sys<()> {
        let (fifo, count) = (self.cpu.k.fifo(vp), data.len());
        let queued = fifo.fn_mp.count();
        if count == 0 && (queued > 0 || fifo.fn_dest.is_some()) {
            return self.touch(fd);
        }
        if queued < count {
            self.cpu.k.fifo_mut(vp).fn_mp.push(Message::from(data.slice(queued, count - queued)));
            self.remark(
                "inferred",
                &format!(
                    "**Inferred: the pipe held {}**, from a write that the trace has not shown.",
                    crate::explain::count((count - queued) as i64, "more byte")
                ),
            );
        }
        let read = self.cpu.read(fd, count.max(1) as i64, None).map(drop);
        debug_assert_ne!(read, Err(Stop::Sleep));
        read
    }

    pub fn seek(&mut self, fd: Fd) -> Sys<()> {
        let offset = self.event.value().unwrap_or(0).clamp(0, FARTHEST);
        self.cpu.with_file(fd, |cpu, fp| {
            let old = std::mem::replace(&mut cpu.k.files[fp].f_offset, offset);
            if old != offset {
                cpu.fire(IoProbe::Offset { fp, old });
            }
            Ok(())
        })
    }

    /// One entry of `pfiles`.
    pub fn list(
        &mut self,
        fd: Fd,
        thing: &Thing,
        flags: i32,
        offset: i64,
        size: u64,
        identity: &Name,
    ) {
        self.cpu.quietly(|cpu| cpu.close(fd)).ok();
        let (trace, k) = (self.trace, &self.cpu.k);
        let same = |(index, vp, fp): &(usize, VnodeId, _)| {
            let alive = k.vnodes.get(*vp).is_some() && k.files.get(*fp).is_some();
            alive
                && !identity.is_empty()
                && matches!(&trace.event(*index).op, Op::Holds { identity: other, .. } if other == identity)
        };
        let earlier = self.known.listed.get(hash(identity)).copied().filter(same);
        if let Some((index, _, fp)) = earlier
            .filter(|(index, ..)| trace.event(*index).op == self.event.op && *thing != Thing::Pipe)
        {
            self.cpu.reserve_slot(fd);
            self.cpu.quietly(|cpu| (cpu.count_file(fp, 1), cpu.setf(fd, Some(fp))));
            let line = self.line(index as u32);
            self.remark("inferred", &format!("**Inferred: {fd} shares its `file_t`** with the descriptor on line {line}. `pfiles` does not say, but file, flags and offset are equal."));
        } else {
            let vp = earlier
                .map(|(_, vp, _)| self.listed_again(vp))
                .or_else(|| self.listed_first(thing, size));
            let fp = self.cpu.put_file(fd, vp, if vp.is_some() { flags } else { 0 });
            self.cpu.k.files[fp].f_offset = offset.min(FARTHEST);
            let vp = vp.unwrap_or_else(|| self.cpu.quietly(|cpu| cpu.port_init(fd, fp)));
            *self.known.listed.entry(hash(identity)) = Some((self.index, vp, fp));
        }
        self.cpu.quietly(|cpu| cpu.mark_cloexec(fd, self.event.cloexec)).ok();
    }

    /// Both ends of a pipe have one inode number, so a second entry is taken for the other end.
    fn listed_again(&mut self, vp: VnodeId) -> VnodeId {
        let k = &mut self.cpu.k;
        match k.is_fifo(vp).then(|| k.fifo(vp).fn_dest).flatten() {
            Some(other) if k.fifo(vp).end == 0 => other,
            _ => {
                k.vn_hold(vp);
                vp
            }
        }
    }

    /// Nothing for a port. The far end of a pipe stays held, by whoever has it.
    fn listed_first(&mut self, thing: &Thing, size: u64) -> Option<VnodeId> {
        Some(match thing {
            Thing::File { path, directory } => {
                let vp = self.vnode_named(path.clone(), *directory);
                let id = self.cpu.inode_of(vp);
                self.cpu.k.inodes[id].resize(size.min(FARTHEST as u64));
                vp
            }
            Thing::Pipe => self.cpu.quietly(|cpu| cpu.makepipe()[0]),
            Thing::Socket { family, kind } => self.socket(
                *family,
                *kind,
                if self.event.label.is_some() { State::Connected } else { State::New },
            ),
            Thing::Opaque(name) => self.cpu.k.opaque_file(Vfs::Opaque, name.clone()),
            _ => return None,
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
