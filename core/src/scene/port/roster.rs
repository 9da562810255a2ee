//! Which ports, sources and threads are shown. Those that take part in the call always are.

use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::port::{Cookie, KevId, PortCall, PortEvent, PortObject, PortProbe};
use crate::kernel::proc::{Chan, Pid, ThreadId};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe, Syscall};
use crate::scene::{Moment, include};

const MOST_PORTS: usize = 4;
/// So many of a port's oldest slots are searched for sources, and so many threads for lists.
pub const MOST_SLOTS: usize = 100;
const MOST_THREADS: usize = 200;
const MOST_HELD_BACK: usize = 4;

/// Where events come from: a descriptor, a watch, a timer, a request, a queue, or `port_send`.
#[derive(Clone)]
pub struct Source {
    /// One of its events.
    pub event: PortEvent,
    pub pid: Pid,
    /// The slots that it keeps, at any time.
    pub slots: Vec<KevId>,
    pub in_call: bool,
}

/// What one port needs room for.
#[derive(Clone)]
pub struct Roster {
    pub vp: VnodeId,
    pub in_call: bool,
    pub sources: Vec<Source>,
    /// Those that ever ask it for events: first those of this call, and then the oldest.
    pub threads: Vec<ThreadId>,
    /// The most events that its queue holds, and that any thread has or waits for.
    pub longest_queue: usize,
    pub longest_list: usize,
}

impl Source {
    pub fn sends(&self, event: &PortEvent) -> bool {
        let is_same_object = event.source == PORT_SOURCE_USER || self.event.object == event.object;
        self.event.source == event.source && is_same_object
    }
}

/// The ports in order of age.
pub fn take(moment: &Moment) -> Vec<Roster> {
    // Of a call that touches many, the latest so far matter most.
    let (past, future) = moment.nearby.split_at(moment.done);
    let touched = past.iter().rev().chain(future).filter_map(|(_, probe)| match probe {
        Probe::Port(probe) => probe.port(),
        _ => None,
    });
    let alive =
        moment.states().flat_map(|kernel| kernel.portfs.ports.iter().take(MOST_PORTS).copied());
    let mut ports = vec![];
    for vp in touched.chain(alive) {
        if ports.len() < MOST_PORTS {
            include(&mut ports, vp);
        }
    }
    ports.sort();
    ports.into_iter().map(|vp| Roster::of(moment, vp)).collect()
}

/// The events that libc's threads hold until the port has a slot.
pub fn held_back(kernel: &Kernel, vp: VnodeId) -> Vec<PortEvent> {
    let sleepers = kernel.sleepers(Chan::FreeSlot(vp)).take(MOST_HELD_BACK);
    let calls = sleepers.filter_map(|tid| kernel.threads[tid].call.as_ref()?.syscall.as_ref());
    let events = calls.filter_map(|call| match call {
        Syscall::Port(PortCall::Dispatch { event, .. }) => Some(event.clone()),
        Syscall::Port(PortCall::AioWork { cb, .. }) => {
            Some(PortEvent::new(PORT_SOURCE_AIO, PortObject::At(*cb), 0, &Cookie::Int(0)))
        }
        _ => None,
    });
    events.collect()
}

impl Roster {
    fn of(moment: &Moment, vp: VnodeId) -> Roster {
        let (sources, threads) = (vec![], vec![]);
        let mut roster =
            Roster { vp, in_call: false, sources, threads, longest_queue: 1, longest_list: 1 };
        for kernel in moment.states() {
            roster.add_sources(kernel);
            roster.add_threads(kernel);
        }
        for (_, probe) in moment.nearby {
            let Probe::Port(probe) = probe else { continue };
            roster.in_call |= probe.port() == Some(vp);
            if let PortProbe::Event(kev, kevent, _) = probe
                && kevent.portkev_port == vp
            {
                let slot = Some(*kev).filter(|_| kevent.is_wired());
                roster.add_source(&kevent.event, kevent.portkev_pid, slot).in_call = true;
            }
        }
        if moment.whole_run.is_empty() {
            roster.add_named_threads(moment);
        }
        let latest = moment.ends[1].find_port(vp).and_then(|port| port.latest);
        let is_early = |tid: &ThreadId| moment.whole_run.is_empty() && Some(*tid) == latest;
        roster.threads.sort_by_key(|tid| (!is_early(tid), *tid));
        roster
    }

    fn add_sources(&mut self, kernel: &Kernel) {
        let Some(port) = kernel.find_port(self.vp) else { return };
        self.longest_queue =
            self.longest_queue.max((port.portq_list.len + port.portq_get_list.len) as usize);
        for (_, &kev) in port.slots.iter_from(0).take(MOST_SLOTS) {
            let kevent = kernel.kevent(kev);
            self.add_source(
                &kevent.event,
                kevent.portkev_pid,
                Some(kev).filter(|_| kevent.is_wired()),
            );
        }
        for (pid, mqd, notify) in
            kernel.portfs.mqueues.iter().filter_map(|queue| queue.registration.as_ref())
        {
            if kernel.port_at(*pid, notify.portnfy_port) == Some(self.vp) {
                let event =
                    PortEvent::new(PORT_SOURCE_MQ, PortObject::At(*mqd), 0, &notify.portnfy_user);
                self.add_source(&event, *pid, None);
            }
        }
        for event in held_back(kernel, self.vp) {
            self.add_source(&event, port.port_pid, None);
        }
    }

    fn add_threads(&mut self, kernel: &Kernel) {
        let Some(port) = kernel.find_port(self.vp) else { return };
        let waiters = port.portq_thread.iter().take(MOST_THREADS).map(|waiter| waiter.thread);
        let oldest = kernel.threads.iter().take(MOST_THREADS).map(|(tid, _)| tid);
        for tid in waiters.chain(oldest).chain(port.latest) {
            let getter =
                kernel.threads[tid].t_getter.as_ref().filter(|getter| getter.port == self.vp);
            let Some(getter) = getter else { continue };
            include(&mut self.threads, tid);
            self.longest_list =
                self.longest_list.max(getter.events.len()).max(getter.nget as usize);
            // A user event may be sent and taken within one call.
            for event in
                getter.events.iter().filter(|event| event.source == PORT_SOURCE_USER).take(1)
            {
                self.add_source(event, port.port_pid, None);
            }
        }
    }

    /// The words may speak of a thread before it has asked for anything.
    fn add_named_threads(&mut self, moment: &Moment) {
        for object in moment.named.iter().filter(|object| !object.is_freed(moment.kernel)) {
            let tid = match *object {
                Object::Thread(tid) => Some(tid),
                Object::Proc(pid) => moment.kernel.procs[pid].p_tlist.first().copied(),
                _ => None,
            };
            tid.into_iter().for_each(|tid| include(&mut self.threads, tid));
        }
    }

    fn add_source(&mut self, event: &PortEvent, pid: Pid, slot: Option<KevId>) -> &mut Source {
        // Each process numbers its own timers.
        let is_it = |source: &Source| {
            source.sends(event) && (event.source != PORT_SOURCE_TIMER || source.pid == pid)
        };
        let index = self.sources.iter().position(is_it).unwrap_or_else(|| {
            self.sources.push(Source { event: event.clone(), pid, slots: vec![], in_call: false });
            self.sources.len() - 1
        });
        slot.into_iter().for_each(|kev| include(&mut self.sources[index].slots, kev));
        &mut self.sources[index]
    }

    /// Keeps `most` sources: those of the call, and then the oldest.
    pub fn keep_sources(&mut self, most: usize) {
        let in_call = self.sources.iter().filter(|source| source.in_call).count();
        let mut spare = most.saturating_sub(in_call);
        self.sources.retain(|source| {
            let is_kept = source.in_call || spare > 0;
            if !source.in_call {
                spare = spare.saturating_sub(1);
            }
            is_kept
        });
        self.sources.truncate(most);
    }
}
