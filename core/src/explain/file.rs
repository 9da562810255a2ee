//! Slots and their `file_t`s.

use super::{Context, Tale, Told, change, count, file, told};
use crate::inspect::file_name;
use crate::kernel::Func;
use crate::kernel::abi::{FILE_FLAGS, SLOT_FLAGS, bit_names};
use crate::kernel::fd::{Fd, FileId, FileProbe};

impl Tale {
    pub(super) fn file(self: Told, fp: FileId) -> Told {
        self.arg("file", file_name(fp))
    }
}

impl Context<'_> {
    pub(super) fn file(&self, probe: FileProbe) -> Told {
        let refcnt = |fd| self.fip().entry(fd).uf_refcnt;
        match probe {
            FileProbe::Hold { fd } => {
                let held = change("uf_refcnt", refcnt(fd) - 1, refcnt(fd));
                let text = format!("The descriptor is an index: `getf` finds **slot {fd}** of `fi_list`, and holds it for the length of the call, {held}.");
                told("hold", "uf_refcnt", text).arg("fd", fd).arg("uf_refcnt", refcnt(fd))
            }
            FileProbe::Getf { fd, fp } => {
                let text = format!("The slot's `uf_file` leads to **{}**, the `file_t` that keeps the offset and flags of one opening.", file(fp));
                told("file", "return fp", text).arg("fd", fd).file(fp).arg("f_offset", self.k.files[fp].f_offset)
            }
            FileProbe::Releasef { fd } => {
                let text = format!(
                    "The call is done with slot {fd}, and lets go of it: {}.",
                    change("uf_refcnt", refcnt(fd) + 1, refcnt(fd))
                );
                told("release", "uf_refcnt", text).arg("fd", fd).arg("uf_refcnt", refcnt(fd))
            }
            FileProbe::Falloc { fd, fp } => {
                let text = format!(
                    "**A new `file_t`, {}**, is made for slot {fd}; it will keep the offset and flags of this one opening.",
                    file(fp)
                );
                told("new", "a new file_t", text).arg("fd", fd).file(fp)
            }
            FileProbe::Fill { fd, fp } => {
                let text = format!(
                    "Slot {fd} now points at {}, so **descriptor {fd} is open**.",
                    self.file_with_vnode(fp)
                );
                told("fill", "uf_file = ", text).arg("fd", fd).file(fp)
            }
            FileProbe::Clear { fd, fp } => {
                let text = match () {
    () if self.within(Func::closeall) => format!("An ending process closes everything, so **slot {fd} lets go of {}**.", file(fp)),
    () if self.within(Func::close_exec) => format!("Slot {fd} is marked close-on-exec, so **it lets go of {}**.", file(fp)),
    () => format!("**Slot {fd} no longer points at {}**, but stays reserved until the close is complete.", file(fp)),
};
                told("clear", "uf_file = NULL", text).arg("fd", fd).file(fp)
            }
            FileProbe::Count { fp, by } => self.file_count(fp, by),
            FileProbe::Inherit { fd, fp } => {
let f_count = self.k.files[fp].f_count;
let text = format!("The child's slot {fd} is going to point at {} too: {}.", file(fp), change("f_count", f_count - 1, f_count));
told("count", "f_count += 1", text).arg("fd", fd).file(fp).arg("f_count", f_count) }
FileProbe::Withhold { fd } => told("withhold", "only reserved", format!("Slot {fd} is marked close-on-fork, so **the child does not get it**.")).arg("fd", fd),
FileProbe::Free { fp } => {
                let why = if self.within(Func::unfalloc) {
                    "The call has failed"
                } else {
                    "Nothing points at it any more"
                };
                told("free", "free the file_t", format!("{why}, so **{} is freed**.", file(fp)))
                    .file(fp)
            }
            FileProbe::SlotFlag { fd, old } => self.slot_flag(fd, old),
FileProbe::MarkBad { fd } => told("badfd", "fi_badfd", format!("**{fd} becomes `fi_badfd`**: its slot will be free, but nothing will ever be opened on it.")).arg("fd", fd),
FileProbe::ExtendedStdio { fd, accepted } => {
    let text = match accepted {
        true => format!("libc notes that {fd} is set aside, so **a `FILE` may now have any descriptor**, and will show {fd} to code that peeks."),
        false => format!("The kernel chose {fd}, which is not the number asked for, so **libc gives up**, though the mark stays."),
    };
    told("extend", "remembers", text).arg("fd", fd)
}
FileProbe::Stream { fd, magic } => {
    let (cue, text) = match magic == fd {
        true => ("if fd fits", format!("libc makes **a `FILE` for descriptor {fd}**.")),
        false => ("the bad", format!("{fd} does not fit in the `FILE`'s byte, so libc keeps it elsewhere and **puts {magic} in `_magic`**.")),
    };
    told("stream", cue, text).arg("fd", fd).arg("_magic", magic)
}
            FileProbe::FileFlag { fd, fp, old } => {
                let f_flag = self.k.files[fp].f_flag;
                let names = bit_names(FILE_FLAGS, f_flag);
                let text = match old {
                    None => format!(
                        "The status flags of descriptor {fd} are kept in {}: **`{names}`**.",
                        file(fp)
                    ),
                    Some(_) => format!(
                        "The flags of {} become **`{names}`**, for every descriptor that shares it.",
                        file(fp)
                    ),
                };
                told("flags", "f_flag", text).arg("fd", fd).file(fp).arg("f_flag", f_flag)
            }
        }
    }

    fn file_with_vnode(&self, fp: FileId) -> String {
        let vnode = self.k.files[fp].f_vnode.map(|vp| format!(" ({})", self.vnode(vp)));
        file(fp) + &vnode.unwrap_or_default()
    }

    fn file_count(&self, fp: FileId, by: i32) -> Told {
        let (f_count, name) = (self.k.files[fp].f_count, file(fp));
        let changed = change("f_count", f_count - by, f_count);
        let text = match f_count {
            _ if self.within(Func::fdbuf_create) => {
                format!("The message will hold {name} while it travels: {changed}.")
            }
            _ if by > 0 => format!("The copy will share {name}, so it is counted: {changed}."),
            _ if !self.within(Func::closef) => {
                format!("There will be no copy of {name} after all: {changed}.")
            }
            0 => format!("The close drops the last pointer to {name}: {changed}."),
            _ => format!(
                "The close drops one pointer to {name}, {changed}, and it lives on for {}.",
                count(f_count, "other")
            ),
        };
        told("count", if by > 0 { "f_count += 1" } else { "f_count -= 1" }, text)
            .file(fp)
            .arg("f_count", f_count)
    }

    fn slot_flag(&self, fd: Fd, old: Option<i32>) -> Told {
        let uf_flag = self.fip().entry(fd).uf_flag;
        let text = match (old, uf_flag) {
            (Some(old), _) if self.within(Func::close_exec) => format!(
                "The new program did not ask for close-on-fork, so slot {fd} loses that mark: {}.",
                change("uf_flag", old, uf_flag)
            ),
            (None, 2..) => {
                format!("The `uf_flag` of slot {fd} is **`{}`**.", bit_names(SLOT_FLAGS, uf_flag))
            }
            (Some(old), 2) => format!(
                "Slot {fd} is marked close-on-fork, so no child will get it: {}.",
                change("uf_flag", old, uf_flag)
            ),
            (Some(old), 3) => format!(
                "Slot {fd} is marked close-on-exec and close-on-fork: {}.",
                change("uf_flag", old, uf_flag)
            ),
            (None, 0) => format!("Slot {fd} is **not marked close-on-exec**: its `uf_flag` is 0."),
            (None, _) => {
                format!("Slot {fd} is **marked close-on-exec**: its `uf_flag` is `FD_CLOEXEC`.")
            }
            (Some(old), 0) => {
                format!("Slot {fd} will stay open across `exec`: {}.", change("uf_flag", old, 0))
            }
            (Some(old), _) => format!(
                "Slot {fd} is marked close-on-exec, which no copy of it shares: {}.",
                change("uf_flag", old, uf_flag)
            ),
        };
        told("flag", "uf_flag", text).arg("fd", fd).arg("uf_flag", uf_flag)
    }
}
