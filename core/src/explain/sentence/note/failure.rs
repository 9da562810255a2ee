//! Notes on failed checks.

use super::{Context, Note, manual, quirk};
use crate::kernel::contract::CtWhy;
use crate::kernel::port::PortWhy;
use crate::kernel::{Errno, Func, Why};

impl Context<'_> {
    pub(super) fn failure_note(&self, errno: Errno, why: &Why) -> Option<Note> {
        if self.is_extending_stdio() {
            return extended_stdio_note(errno, why);
        }
        let is_waiting = self.within(Func::port_getn);
        let has_nget = self.getter().is_some_and(|getter| !getter.request.one);
        match why {
            Why::Port(PortWhy::BirthNumber(_)) => quirk(
                "A port's first association looks it up again by its first number, whichever copy \
                 the call named.",
            ),
            Why::Port(PortWhy::TimedOutUnseen) => quirk(
                "The last pass is skipped, and `nget` keeps its old value though no event was \
                 delivered.",
            ),
            Why::Port(PortWhy::Null("list")) => manual("It gives `EINVAL` for a `NULL` list."),
            Why::ClosedUnder if is_waiting => manual(
                "It has any close of the port end the wait. Only a close of this very descriptor \
                 does, and with `EBADF`.",
            ),
            Why::Interrupted if is_waiting && has_nget => manual(
                "It says that `nget` is updated on return. After `EINTR` it keeps its old value.",
            ),
            Why::Contract(CtWhy::NoMoreTime) => {
                quirk("No contract ever grants the time that `ct_ctl_qack` asks for.")
            }
            Why::Zfs(_) if errno == Errno::EBADE => quirk(
                "Inside ZFS this number means a bad checksum (`ECKSUM`). Only a read turns it \
                 into `EIO`.",
            ),
            _ if self.fails_one_entry(errno) => manual(
                "It has `port_sendn` itself fail. It goes on, and puts the errno in `errors`.",
            ),
            _ if errno == Errno::EIDRM => {
                manual("It does not list `EIDRM`. A reader that does not block is never told.")
            }
            _ => None,
        }
    }
}

fn extended_stdio_note(errno: Errno, why: &Why) -> Option<Note> {
    match (errno, why) {
        (_, Why::BadfdRange(_)) => manual("It gives `EBADF` for a descriptor outside 3 to 255."),
        (_, Why::BadfdTaken(_)) => manual("It gives `EEXIST` for a second call."),
        (Errno::EMFILE, _) => manual("It gives `EAGAIN` when no descriptor can be set aside."),
        _ => None,
    }
}
