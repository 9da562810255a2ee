//! Which contracts, queues and events are shown. Those that take part in the call come first.

use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::{CTEL_BUNDLE, CTEL_CONTRACT};
use crate::kernel::contract::{
    ContractStep, CtId, CtProbe, CteId, ListenerId, ListenerStep, QueueId,
};
use crate::kernel::proc::Pid;
use crate::scene::{Moment, include};
use crate::view::ViewPart;

const MOST_CONTRACTS: usize = 7;
const MOST_LANES: usize = 9;
const MOST_LISTENERS: usize = 6;
/// So many of the oldest queues, and of each one's events, are looked at.
pub const MOST_SCANNED: usize = 500;

pub struct Lane {
    pub queue: QueueId,
    /// Each has a row for its pin.
    pub listeners: Vec<ListenerId>,
}

#[derive(Default)]
pub struct Selection {
    pub contracts: Vec<CtId>,
    pub lanes: Vec<Lane>,
    /// The events that the lanes hold at any time during the call, oldest first.
    pub events: Vec<CteId>,
    /// The events that most need a column, and the processes that most need a row.
    pub featured: Vec<CteId>,
    pub pids: Vec<Pid>,
}

/// Adds `item` to a list that is in order, if that has fewer than `most`.
fn admit<T: Ord>(list: &mut Vec<T>, item: T, most: usize) {
    if list.len() < most
        && let Err(place) = list.binary_search(&item)
    {
        list.insert(place, item);
    }
}

pub fn event_of(step: &CtProbe) -> Option<CteId> {
    use ListenerStep::*;
    match *step {
        CtProbe::Made(event)
        | CtProbe::Ownerless(event)
        | CtProbe::Acknowledged { event, .. }
        | CtProbe::Queue(_, event, _) => Some(event),
        CtProbe::Listener(_, Skipped(event, _) | Sized(event) | Read(event) | Advanced(event)) => {
            Some(event)
        }
        _ => None,
    }
}

impl Selection {
    pub fn take(moment: &Moment) -> Selection {
        let mut selection = Selection::default();
        let (mut queues, listeners) = selection.add_call(moment);
        for object in moment.attended() {
            match object {
                Object::Proc(pid) => include(&mut selection.pids, pid),
                Object::Contract(ct) => admit(&mut selection.contracts, ct, MOST_CONTRACTS),
                Object::Queue(queue) => admit(&mut queues, queue, MOST_LANES),
                Object::CtEvent(event) => include(&mut selection.featured, event),
                _ => {}
            }
        }
        for kernel in moment.states() {
            let own = kernel.procs.get(moment.pid).and_then(|proc| proc.p_ct_process);
            let oldest = kernel.ctfs.contracts.iter().take(MOST_CONTRACTS).map(|(ct, _)| ct);
            for ct in own.into_iter().chain(oldest) {
                admit(&mut selection.contracts, ct, MOST_CONTRACTS);
            }
            for (id, queue) in kernel.ctfs.queues.iter().take(MOST_SCANNED) {
                if queue.ctq_events.len > 0 || !queue.ctq_listeners.is_empty() {
                    admit(&mut queues, id, MOST_LANES);
                }
            }
        }

        // A contract's queue may only ever drop its events, and must not come and go as it does.
        for kernel in moment.whole_run {
            for (_, event) in kernel.ctfs.events.iter().take(MOST_LANES) {
                if let Some(contract) = kernel.ctfs.contracts.get(event.cte_contract) {
                    admit(&mut queues, contract.ct_events, MOST_LANES);
                }
            }
        }

        // In the order in which an event is offered to them.
        let kind_of = |id: QueueId| {
            moment.states().find_map(|kernel| Some(kernel.ctfs.queues.get(id)?.ctq_listno))
        };
        queues.sort_by_key(|id| kind_of(*id));
        for id in queues {
            let part = match kind_of(id) {
                None => continue,
                Some(CTEL_CONTRACT) => ViewPart::OwnQueues,
                Some(CTEL_BUNDLE) => ViewPart::Bundles,
                Some(_) => ViewPart::ProcessBundles,
            };
            if moment.shows(part) {
                selection.add_lane(moment, id, &listeners);
            }
        }
        if !selection.lanes.is_empty() {
            for event in &selection.featured {
                admit(&mut selection.events, *event, usize::MAX);
            }
        }
        selection
    }

    /// Gives the queues and the listeners that take part in it.
    fn add_call(&mut self, moment: &Moment) -> (Vec<QueueId>, Vec<ListenerId>) {
        let (mut queues, mut listeners) = (vec![], vec![]);
        // Of a call that touches more than fits, this step and the next ones matter most.
        let (past, future) = moment.nearby.split_at(moment.done.saturating_sub(1));
        for (pid, probe) in future.iter().chain(past.iter().rev()) {
            include(&mut self.pids, *pid);
            let Probe::Contract(step) = probe else { continue };
            // At rest, what was only offered to a queue has left no trace there.
            let is_under_way = moment.probe.is_some();
            if let Some(event) = event_of(step).filter(|_| is_under_way) {
                include(&mut self.featured, event);
            }
            match *step {
                CtProbe::Contract(ct, step) => {
                    admit(&mut self.contracts, ct, MOST_CONTRACTS);
                    if let ContractStep::Joined(pid) = step {
                        include(&mut self.pids, pid);
                    }
                }
                CtProbe::Queue(queue, ..) | CtProbe::Drained(queue, 1..) if is_under_way => {
                    admit(&mut queues, queue, MOST_LANES)
                }
                CtProbe::Listener(id, _) => {
                    listeners.push(id);
                    if let Some(listener) =
                        moment.states().find_map(|kernel| kernel.ctfs.listeners.get(id))
                    {
                        admit(&mut queues, listener.ctl_equeue, MOST_LANES);
                    }
                }
                _ => {}
            }
        }
        (queues, listeners)
    }

    fn add_lane(&mut self, moment: &Moment, id: QueueId, in_call: &[ListenerId]) {
        let mut listeners = vec![];
        for kernel in moment.states() {
            let Some(queue) = kernel.ctfs.queues.get(id) else { continue };
            for event in queue.ctq_events.from(0).take(MOST_SCANNED).chain(queue.ctq_events.tail())
            {
                admit(&mut self.events, event, usize::MAX);
            }
            for &listener in in_call
                .iter()
                .filter(|id| queue.ctq_listeners.contains(id))
                .chain(queue.ctq_listeners.iter().take(MOST_LISTENERS))
            {
                admit(&mut listeners, listener, MOST_LISTENERS);
                kernel
                    .listener(listener)
                    .ctl_position
                    .into_iter()
                    .for_each(|event| include(&mut self.featured, event));
            }
        }
        self.lanes.push(Lane { queue: id, listeners });
    }

    /// At most `room` columns, each of one event or of a run that is folded.
    pub fn columns(&self, room: usize) -> Vec<&[CteId]> {
        if self.events.len() <= room {
            return self.events.chunks(1).collect();
        }
        let split = |shown: &[CteId]| -> Vec<_> {
            self.events.chunk_by(|a, b| !shown.contains(a) && !shown.contains(b)).collect()
        };
        let mut shown = vec![];
        for event in self.featured.iter().take(2 * room).chain(self.events.iter().rev().take(room))
        {
            shown.push(*event);
            if split(&shown).len() > room {
                shown.pop();
            }
        }
        split(&shown)
    }
}
