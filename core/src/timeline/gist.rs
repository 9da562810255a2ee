//! The steps that tell the most about a call, for a reader who sees only its end.

use super::Timeline;
use crate::kernel::Probe;
use crate::kernel::contract::{ContractStep, CtProbe, ListenerStep};
use crate::kernel::fd::{FileProbe, TreeProbe};
use crate::kernel::fs::zfs::pool::ZfsProbe;
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::proc::ProcProbe;
use crate::kernel::vfs::VfsProbe;

/// So many steps before an end are looked at.
const REACH: usize = 400;

#[doc(hidden)]
impl Timeline {
    /// If a call ends at `step`, what a reader must be told of the steps since the last such end: that
    /// the clock has moved, the step that sums them up, and that a source has fired. They are in order.
    pub fn gist_at(&self, step: usize) -> Vec<usize> {
        let ends_call = |step: &usize| self.visibility.get(*step).is_some_and(|it| it.ends_call);
        if !ends_call(&step) {
            return vec![];
        }
        let earliest = step.saturating_sub(REACH);
        let first = (earliest..step).rfind(ends_call).map_or(earliest, |end| end + 1);

        let (mut clock, mut firing, mut best, mut heaviest) = (None, None, None, 0);
        self.revisit(first..step, &mut |_, event| {
            match event.probe {
                Probe::Proc(ProcProbe::Clock { .. }) => clock = Some(event.number),
                Probe::Port(PortProbe::Event(.., EventStep::Fired(_) | EventStep::Unheard(_))) => {
                    firing = firing.or(Some(event.number));
                }
                probe if weight(probe) > heaviest => {
                    (best, heaviest) = (Some(event.number), weight(probe));
                }
                _ => {}
            }
            true
        });
        let mut steps: Vec<_> = [clock, firing, best].into_iter().flatten().collect();
        steps.sort_unstable();
        steps
    }
}

/// How well a step would sum up its call.
fn weight(probe: &Probe) -> u8 {
    use {ContractStep as C, EventStep as E, FileProbe as F, IoProbe as I, ProcProbe as P};
    match probe {
        Probe::Zfs(ZfsProbe::PowerCut { .. }) => 6,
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
        | Probe::Tree(TreeProbe::Limit { .. }) => 1,
        _ => 0,
    }
}
