//! Which ports, sources and threads are shown. Those that take part in the call always are.

use crate::kernel::abi::*;
use crate::kernel::port::{
    Cookie, EventStep, KevId, PortCall, PortEvent, PortObject, PortProbe, PortStep,
};
use crate::kernel::proc::{Chan, ProcProbe, ThreadId};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe, Syscall};
use crate::scene::Moment;

const MOST_PORTS: usize = 4;
const MOST_TAKERS: usize = 4;
/// So many of a port's oldest slots are searched for sources.
pub const MOST_SLOTS: usize = 1000;

/// Where events come from. One with no slot of its own is a sender, a request or a queue.
#[derive(Clone)]
pub struct Source {
    pub event: PortEvent,
    pub slot: Option<KevId>,
    pub in_call: bool,
}

/// What one port needs room for, at any time during the call.
#[derive(Clone)]
pub struct Roster {
    pub vp: VnodeId,
    pub in_call: bool,
    pub passes: bool,
    pub sources: Vec<Source>,
    /// The most events that its queue holds, and the most waiters that it has.
    pub longest: u32,
    pub waiters: usize,
    /// The threads that come for events, each with the most that its list holds.
    pub takers: Vec<(ThreadId, usize)>,
}

impl Source {
    /// Whether `event`, which has no slot that is kept for it, comes from here.
    pub fn sends(&self, event: &PortEvent) -> bool {
        (self.event.source, self.event.object) == (event.source, event.object)
    }
}

/// The ports in order of age.
pub fn take(moment: &Moment) -> Vec<Roster> {
    // Of a call that touches many, the latest so far matter most.
    let (past, future) = moment.nearby.split_at(moment.done);
    let probes = past.iter().rev().chain(future);
    let touched = probes
        .filter_map(|(_, probe)| if let Probe::Port(probe) = probe { probe.port() } else { None });
    let alive = moment
        .states()
        .into_iter()
        .flat_map(|kernel| kernel.portfs.ports.iter().take(MOST_PORTS).copied());
    let mut rosters: Vec<Roster> = vec![];
    for vp in touched.chain(alive) {
        if rosters.len() < MOST_PORTS
            && let Err(place) = rosters.binary_search_by_key(&vp, |roster| roster.vp)
        {
            rosters.insert(place, Roster::of(moment, vp));
        }
    }
    rosters
}

/// The events that libc's threads hold until the port has a slot.
pub fn held_back(kernel: &Kernel, vp: VnodeId) -> Vec<PortEvent> {
    let calls = kernel
        .sleepers(Chan::FreeSlot(vp))
        .take(MOST_TAKERS)
        .filter_map(|tid| kernel.threads[tid].call.as_ref()?.syscall.as_ref());
    calls
        .filter_map(|call| match call {
            Syscall::Port(PortCall::Dispatch { event, .. }) => Some(event.clone()),
            Syscall::Port(PortCall::AioWork { cb, .. }) => {
                Some(PortEvent::new(PORT_SOURCE_AIO, PortObject::At(*cb), 0, &Cookie::Int(0)))
            }
            _ => None,
        })
        .collect()
}

impl Roster {
    fn of(moment: &Moment, vp: VnodeId) -> Roster {
        let mut roster = Roster {
            vp,
            in_call: false,
            passes: false,
            sources: vec![],
            longest: 0,
            waiters: 0,
            takers: vec![],
        };
        for kernel in moment.states() {
            roster.add_state(kernel);
        }
        for (_, probe) in moment.nearby {
            roster.add_probe(moment, probe);
        }
        if roster.takers.is_empty() || roster.takers.len() > MOST_TAKERS {
            roster.takers.clear();
            if let Some(latest) = moment.kernel.find_port(vp).and_then(|port| port.latest) {
                roster.add_taker(moment, latest);
            }
        }
        roster
    }

    fn add_state(&mut self, kernel: &Kernel) {
        let Some(port) = kernel.find_port(self.vp) else { return };
        self.longest = self.longest.max(port.portq_list.len + port.portq_get_list.len);
        self.waiters = self.waiters.max(port.portq_thread.len());
        for (_, &kev) in port.slots.iter_from(0).take(MOST_SLOTS) {
            if kernel.kevent(kev).is_wired() {
                self.add_source(&kernel.kevent(kev).event, Some(kev), false);
            }
        }
        for (pid, mqd, notify) in
            kernel.portfs.mqueues.iter().filter_map(|queue| queue.registration.as_ref())
        {
            if kernel.port_at(*pid, notify.portnfy_port) == Some(self.vp) {
                self.add_source(
                    &PortEvent::new(PORT_SOURCE_MQ, PortObject::At(*mqd), 0, &notify.portnfy_user),
                    None,
                    false,
                );
            }
        }
        held_back(kernel, self.vp).iter().for_each(|event| self.add_source(event, None, false));
    }

    fn add_probe(&mut self, moment: &Moment, probe: &Probe) {
        match probe {
            Probe::Proc(ProcProbe::Wakeup { thread, chan, .. })
                if *chan == Chan::Events(self.vp) =>
            {
                self.add_taker(moment, *thread)
            }
            Probe::Port(probe) if probe.port() == Some(self.vp) => {
                self.in_call = true;
                match probe {
                    PortProbe::Port(_, PortStep::Aside) => self.passes = true,
                    PortProbe::Port(_, PortStep::Asked | PortStep::AlertTaken)
                        if moment.ends[1].threads[moment.caller].t_getter
                            != moment.ends[0].threads[moment.caller].t_getter =>
                    {
                        self.add_taker(moment, moment.caller)
                    }
                    PortProbe::Event(kev, kevent, _) if kevent.is_wired() => {
                        self.add_source(&kevent.event, Some(*kev), true)
                    }
                    // A watch's exception sets out from the watch.
                    PortProbe::Event(_, kevent, EventStep::Allocated)
                        if kevent.event.source != PORT_SOURCE_FILE =>
                    {
                        self.add_source(&kevent.event, None, true)
                    }
                    PortProbe::Event(_, _, EventStep::Queued) => self.longest = self.longest.max(1),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Slots come first, oldest first.
    fn add_source(&mut self, event: &PortEvent, slot: Option<KevId>, in_call: bool) {
        let age = |slot: Option<KevId>| slot.map_or(u32::MAX, |kev| kev.0);
        let first = self.sources.partition_point(|source| age(source.slot) < age(slot));
        let mut peers = self.sources[first..].iter_mut().take_while(|source| source.slot == slot);
        match peers.find(|source| source.sends(event)) {
            Some(source) => source.in_call |= in_call,
            None => {
                let place = if slot.is_some() { first } else { self.sources.len() };
                self.sources.insert(place, Source { event: event.clone(), slot, in_call })
            }
        }
    }

    fn add_taker(&mut self, moment: &Moment, tid: ThreadId) {
        let lists = moment.states().map(|kernel| {
            kernel
                .threads
                .get(tid)
                .and_then(|thread| thread.t_getter.as_ref())
                .map_or(0, |getter| getter.events.len())
        });
        if self.takers.iter().all(|(other, _)| *other != tid) {
            self.takers.push((tid, lists[0].max(lists[1]).max(lists[2])));
        }
    }

    /// Keeps `most` sources: those of the call, and then the oldest.
    pub fn keep_sources(&mut self, most: usize) {
        let mut spare =
            most.saturating_sub(self.sources.iter().filter(|source| source.in_call).count());
        self.sources.retain(|source| {
            source.in_call || spare.checked_sub(1).inspect(|left| spare = *left).is_some()
        });
        self.sources.truncate(most);
    }
}
