//! Which step of a call tells the most about it.

use crate::kernel::Probe;
use crate::kernel::contract::{ContractStep, CtProbe, ListenerStep};
use crate::kernel::fd::{FileProbe, TreeProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::proc::ProcProbe;
use crate::kernel::vfs::VfsProbe;

/// How well a step would sum up its call, for a reader who sees only the call's end.
pub fn weight(probe: &Probe) -> u8 {
    use {ContractStep as C, EventStep as E, FileProbe as F, IoProbe as I, ProcProbe as P};
    match probe {
        Probe::Proc(P::Signal { .. }) | Probe::Remark(..) => 5,
        Probe::Fail { .. }
        | Probe::Contract(
            CtProbe::Contract(
                _,
                C::Created | C::Inherited | C::Orphaned | C::Destroyed | C::Adopted,
            )
            | CtProbe::Made(_),
        ) => 4,
        Probe::Contract(
            CtProbe::Contract(_, C::Joined(_))
            | CtProbe::Terms(..)
            | CtProbe::Acknowledged { .. }
            | CtProbe::Listener(
                _,
                ListenerStep::Added
                | ListenerStep::Advanced(_)
                | ListenerStep::Reset
                | ListenerStep::Reliable,
            ),
        ) => 3,
        Probe::Port(
            PortProbe::Event(.., E::Queued | E::Delivered | E::Overrun(_) | E::Lost(_))
            | PortProbe::Port(_, PortStep::AlertSet | PortStep::WatchDropped),
        ) => 3,
        Probe::Port(PortProbe::Event(.., E::Armed | E::Freed) | PortProbe::Source(_)) => 2,
        Probe::Io(
            I::Transfer { .. } | I::Enqueue { .. } | I::Dequeue { .. } | I::EndOfFile { .. },
        )
        | Probe::Proc(P::TableCopied { .. } | P::Exiting { .. } | P::Exec | P::Reaped { .. })
        | Probe::File(F::MarkBad { .. }) => 3,
        Probe::File(F::Withhold { .. }) => 4,
        Probe::File(F::Fill { .. })
        | Probe::Vfs(VfsProbe::Links { .. } | VfsProbe::Rename { .. }) => 2,
        Probe::File(F::Count { by: -1, .. })
        | Probe::Io(I::Offset { .. })
        | Probe::Proc(P::Clock { .. })
        | Probe::Tree(TreeProbe::Limit { .. }) => 1,
        _ => 0,
    }
}
