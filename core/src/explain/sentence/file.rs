//! Slots and their `file_t`s.

use super::{Context, change, count, file};
use crate::kernel::Func;
use crate::kernel::abi::{FD_CLOEXEC, FD_CLOFORK, FILE_FLAGS, SLOT_FLAGS, bit_names};
use crate::kernel::fd::{Fd, FileId, FileProbe};

impl Context<'_> {
    pub(super) fn file(&self, probe: FileProbe) -> String {
        use FileProbe::*;
        match probe {
            Hold { fd } => {
                let held = self.refcnt_change(fd, 1);
                format!(
                    "The descriptor is an index: `getf` finds **slot {fd}** of `fi_list`, and \
                     holds it for the length of the call, {held}."
                )
            }
            Getf { fp, .. } => format!(
                "The slot's `uf_file` leads to **{}**, the `file_t` that keeps the offset and \
                 flags of one opening.",
                file(fp)
            ),
            Releasef { fd } => {
                let released = self.refcnt_change(fd, -1);
                format!("The call is done with slot {fd}, and lets go of it: {released}.")
            }
            Falloc { fd, fp } => format!(
                "**A new `file_t`, {}**, is made for slot {fd}; it will keep the offset and flags \
                 of this one opening.",
                file(fp)
            ),
            Fill { fd, fp } => self.filled(fd, fp),
            Clear { fd, fp } => self.cleared(fd, fp),
            Count { fp, by } => self.file_count(fp, by),
            Inherit { fd, fp } => {
                let (name, counted) = (file(fp), self.count_change(fp, 1));
                format!("The child's slot {fd} is going to point at {name} too: {counted}.")
            }
            Withhold { fd } => {
                format!("Slot {fd} is marked close-on-fork, so **the child does not get it**.")
            }
            Free { fp } if self.within(Func::unfalloc) => {
                format!("The call has failed, so **{} is freed**.", file(fp))
            }
            Free { fp } => format!("Nothing points at it any more, so **{} is freed**.", file(fp)),
            SlotFlag { fd, old: None } => self.marks_read(fd),
            SlotFlag { fd, old: Some(old) } => self.marks_set(fd, old),
            FileFlag { fd, fp, old } => self.file_flags(fd, fp, old.is_some()),
            MarkBad { fd } => format!(
                "**{fd} becomes `fi_badfd`**: its slot will be free, but nothing will ever be \
                 opened on it."
            ),
            ExtendedStdio { fd, accepted } => extended_stdio(fd, accepted),
            Stream { fd, magic } => stream(fd, magic),
        }
    }

    fn refcnt_change(&self, fd: Fd, by: i32) -> String {
        let uf_refcnt = self.fip().entry(fd).uf_refcnt;
        change("uf_refcnt", uf_refcnt - by, uf_refcnt)
    }

    fn count_change(&self, fp: FileId, by: i32) -> String {
        let f_count = self.k.files[fp].f_count;
        change("f_count", f_count - by, f_count)
    }

    fn filled(&self, fd: Fd, fp: FileId) -> String {
        let target = match self.k.files[fp].f_vnode {
            Some(vp) => format!("{} ({})", file(fp), self.vnode(vp)),
            None => file(fp),
        };
        format!("Slot {fd} now points at {target}, so **descriptor {fd} is open**.")
    }

    fn cleared(&self, fd: Fd, fp: FileId) -> String {
        let name = file(fp);
        if self.within(Func::closeall) {
            format!("An ending process closes everything, so **slot {fd} lets go of {name}**.")
        } else if self.within(Func::close_exec) {
            format!("Slot {fd} is marked close-on-exec, so **it lets go of {name}**.")
        } else {
            format!(
                "**Slot {fd} no longer points at {name}**, but stays reserved until the close is \
                 complete."
            )
        }
    }

    fn file_count(&self, fp: FileId, by: i32) -> String {
        let (name, changed) = (file(fp), self.count_change(fp, by));
        let f_count = self.k.files[fp].f_count;
        if self.within(Func::fdbuf_create) {
            format!("The message will hold {name} while it travels: {changed}.")
        } else if by > 0 {
            format!("The copy will share {name}, so it is counted: {changed}.")
        } else if !self.within(Func::closef) {
            format!("There will be no copy of {name} after all: {changed}.")
        } else if f_count == 0 {
            format!("The close drops the last pointer to {name}: {changed}.")
        } else {
            let others = count(f_count, "other");
            format!(
                "The close drops one pointer to {name}, {changed}, and it lives on for {others}."
            )
        }
    }

    fn marks_read(&self, fd: Fd) -> String {
        match self.fip().entry(fd).uf_flag {
            0 => format!("Slot {fd} is **not marked close-on-exec**: its `uf_flag` is 0."),
            FD_CLOEXEC => {
                format!("Slot {fd} is **marked close-on-exec**: its `uf_flag` is `FD_CLOEXEC`.")
            }
            marks => {
                format!("The `uf_flag` of slot {fd} is **`{}`**.", bit_names(SLOT_FLAGS, marks))
            }
        }
    }

    fn marks_set(&self, fd: Fd, old: i32) -> String {
        let uf_flag = self.fip().entry(fd).uf_flag;
        let changed = change("uf_flag", old, uf_flag);
        if self.within(Func::close_exec) {
            return format!(
                "The new program did not ask for close-on-fork, so slot {fd} loses that mark: \
                 {changed}."
            );
        }
        let effect = match uf_flag {
            0 => "will stay open across `exec`",
            FD_CLOEXEC => "is marked close-on-exec, which no copy of it shares",
            FD_CLOFORK => "is marked close-on-fork, so no child will get it",
            _ => "is marked close-on-exec and close-on-fork",
        };
        format!("Slot {fd} {effect}: {changed}.")
    }

    fn file_flags(&self, fd: Fd, fp: FileId, are_new: bool) -> String {
        let (name, flags) = (file(fp), bit_names(FILE_FLAGS, self.k.files[fp].f_flag));
        if are_new {
            format!(
                "The flags of {name} become **`{flags}`**, for every descriptor that shares it."
            )
        } else {
            format!("The status flags of descriptor {fd} are kept in {name}: **`{flags}`**.")
        }
    }
}

fn extended_stdio(fd: Fd, accepted: bool) -> String {
    if accepted {
        format!(
            "libc notes that {fd} is set aside, so **a `FILE` may now have any descriptor**, and \
             will show {fd} to code that peeks."
        )
    } else {
        format!(
            "The kernel chose {fd}, which is not the number asked for, so **libc gives up**, \
             though the mark stays."
        )
    }
}

fn stream(fd: Fd, magic: Fd) -> String {
    if magic == fd {
        format!("libc makes **a `FILE` for descriptor {fd}**.")
    } else {
        format!(
            "{fd} does not fit in the `FILE`'s byte, so libc keeps it elsewhere and **puts \
             {magic} in `_magic`**."
        )
    }
}
