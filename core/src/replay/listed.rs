//! Builds the state that `pfiles` lists.

use super::knowledge::hash;
use super::player::Player;
use super::transfer::FARTHEST;
use crate::import::{Op, Thing};
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::sock::State;
use crate::kernel::vfs::{Name, Vfs, VnodeId};

impl Player<'_> {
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
        let earlier = self.listed_earlier(identity);
        if let Some((index, _, fp)) = earlier
            && self.trace.event(index).op == self.event.op
            && *thing != Thing::Pipe
        {
            self.cpu.reserve_slot(fd);
            self.cpu.quietly(|cpu| {
                cpu.count_file(fp, 1);
                cpu.setf(fd, Some(fp));
            });
            let line = self.line(index as u32);
            let text = format!(
                "**Inferred: {fd} shares its `file_t`** with the descriptor on line {line}. \
                 `pfiles` does not say, but file, flags and offset are equal."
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
