//! Builds the state that `pfiles`, `lsof` or `ls -l` lists.

use super::knowledge::hash;
use super::player::Player;
use super::transfer::FARTHEST;
use crate::import::{Op, Thing};
use crate::kernel::abi::FREAD;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::sock::State;
use crate::kernel::vfs::{Name, Vfs, VnodeId};

impl Player<'_> {
    /// One entry of a listing.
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
        let earlier = self.listed_earlier(identity);
        if *thing == Thing::Pipe && self.trace.dialect.pipes_are_one_way {
            let (vp, fp) = self.list_pipe_end(fd, flags, earlier.map(|(_, vp, _)| vp));
            *self.known.listed.entry(hash(identity)) = Some((self.index, vp, fp));
        } else if let Some((index, _, fp)) = earlier
            && self.trace.event(index).op == self.event.op
            && self.may_share(thing, fd, index)
        {
            self.share(fd, fp);
            let tool = self.trace.dialect.tool;
            let is_linux = self.trace.dialect.is_linux;
            let alike = if is_linux { "file and access" } else { "file, flags and offset" };
            let line = self.line(index as u32);
            let text = format!(
                "**Inferred: {fd} shares its `file_t`** with the descriptor on line {line}. \
                 `{tool}` does not say, but {alike} are equal."
            );
            self.remark("inferred", &text);
        } else {
            let vp = match earlier {
                Some((_, vp, _)) => Some(self.listed_again(vp)),
                None => self.listed_first(thing, size),
            };
            let fp = self.cpu.put_file(fd, vp, if vp.is_some() { flags } else { 0 });
            self.cpu.k.files[fp].f_offset = offset.min(FARTHEST);
            let vp = vp.unwrap_or_else(|| self.cpu.quietly(|cpu| cpu.port_init(fd, fp)));
            *self.known.listed.entry(hash(identity)) = Some((self.index, vp, fp));
        }
        self.cpu.quietly(|cpu| cpu.f_setfd_or(fd, self.event.marks())).ok();
    }

    /// Whether `fd` may be taken for a copy of the equal entry `earlier`. Linux's tools seldom give
    /// an offset, so two opens of one file look alike, and only the usual copies are assumed.
    fn may_share(&self, thing: &Thing, fd: Fd, earlier: usize) -> bool {
        let is_standard = fd <= 2 && self.trace.event(earlier).fd <= Some(2);
        match thing {
            Thing::Pipe => false,
            Thing::Socket { .. } => true,
            _ => is_standard || !self.trace.dialect.is_linux,
        }
    }

    fn share(&mut self, fd: Fd, fp: FileId) {
        self.cpu.reserve_slot(fd);
        self.cpu.quietly(|cpu| {
            cpu.count_file(fp, 1);
            cpu.setf(fd, Some(fp));
        });
    }

    /// Where pipes run one way, the access says which end this is. `listed` is either end.
    fn list_pipe_end(&mut self, fd: Fd, flags: i32, listed: Option<VnodeId>) -> (VnodeId, FileId) {
        let listed = listed.unwrap_or_else(|| self.cpu.quietly(|cpu| cpu.makepipe()[0]));
        let fifo = self.cpu.k.fifo(listed);
        let is_that_end = (fifo.end == 0) == (flags & FREAD != 0);
        let vp = fifo.fn_dest.filter(|_| !is_that_end).unwrap_or(listed);
        match self.known.pipe_ends.get(vp.0.into()).copied() {
            Some(fp) if self.cpu.k.files[fp].f_flag == flags => {
                self.share(fd, fp);
                return (vp, fp);
            }
            Some(_) => _ = self.cpu.k.vn_hold(vp),
            // An end is made with the hold of its first file.
            None => {}
        }
        let fp = self.cpu.put_file(fd, Some(vp), flags);
        *self.known.pipe_ends.entry(vp.0.into()) = Some(fp);
        (vp, fp)
    }

    /// The entry that last listed the same file, if that is still open.
    fn listed_earlier(&self, identity: &Name) -> Option<(usize, VnodeId, FileId)> {
        let (index, vp, fp) = *self.known.listed.get(hash(identity))?;
        let Op::Holds { identity: other, .. } = &self.trace.event(index).op else { return None };
        let is_same = !identity.is_empty() && other == identity;
        let is_alive = self.cpu.k.vnodes.get(vp).is_some() && self.cpu.k.files.get(fp).is_some();
        (is_same && is_alive).then_some((index, vp, fp))
    }

    /// Both ends of a pipe have one inode number, so a second entry is taken for the other end.
    fn listed_again(&mut self, vp: VnodeId) -> VnodeId {
        let k = &mut self.cpu.k;
        let is_first_end = k.is_fifo(vp) && k.fifo(vp).end == 0;
        if is_first_end && let Some(other) = k.fifo(vp).fn_dest {
            return other;
        }
        k.vn_hold(vp);
        vp
    }

    /// Nothing for a port. The far end of a pipe stays held, by whoever has it.
    fn listed_first(&mut self, thing: &Thing, size: u64) -> Option<VnodeId> {
        Some(match thing {
            Thing::File { path, directory } => {
                let vp = self.vnode_named(path.clone(), *directory);
                self.cpu.k.set_size(vp, size.min(FARTHEST as u64));
                vp
            }
            Thing::Pipe => self.cpu.quietly(|cpu| cpu.makepipe()[0]),
            Thing::Socket { family, kind } => {
                let has_peer = self.event.label.is_some();
                self.socket(*family, *kind, if has_peer { State::Connected } else { State::New })
            }
            Thing::Opaque(name) => self.cpu.k.opaque_file(Vfs::Opaque, name.clone()),
            _ => return None,
        })
    }
}
