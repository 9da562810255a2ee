//! Event ports (`fs/portfs`, `os/port_subr.c`): one queue for events of many sources.
//!
//! ```text
//!  descriptor ─┐                  tail       head
//!  file watch ─┤ port_send_event  ┌─────────────┐ portq_list        portq_thread
//!  timer ──────┼────────────────> └──────┬──^───┘ ·· wakes ·······> the waiters, head first
//!  port_send ──┤                  a pass │  │ what is left
//!  AIO, MQ ────┘                  ┌──────v──┴───┐ portq_get_list
//!                                 └─────────────┘ ────────────────> the caller's list
//! ```
//!
//! - **A slot** is a [`Kevent`], counted in `port_curr`. A descriptor, a watch and a timer keep
//!   theirs and send it again and again. Any other event has one until it is retrieved.
//! - **One shot.** Firing disarms a descriptor or a watch, and only associating arms it again.
//! - **A pass** moves the whole queue aside, and asks each event's source whether this process may
//!   have it. No other thread runs meanwhile.
//! - **An alert** is a mode of the port. It has no slot, and is not in the queue.
//! - **Quirks** of the real code are kept, and each has a step.

mod aio;
mod alert;
mod call;
mod descriptor;
mod event;
mod fop;
mod getn;
#[cfg(test)]
mod invariants;
mod libc;
mod life;
mod memory;
mod mqueue;
mod pass;
mod probe;
mod queue;
mod send;
mod timer;
mod waiters;
mod watch;

pub use aio::{AioRequest, Aiocb};
pub use call::{PortCall, Request};
pub use event::{Cookie, EventList, KevId, Kevent, Notify, PortEvent, PortObject, Record};
pub use fop::WRITTEN;
pub use getn::{Getter, Phase};
pub use memory::{Addr, FileObj, UserStruct};
pub use mqueue::MessageQueue;
pub use probe::{EventStep, PortProbe, PortStep, PortWhy, SourceStep};
pub use timer::{Timer, Timers};
pub use waiters::Waiter;

use super::Errno::EBADFD;
use super::abi::{POLLIN, POLLOUT};
use super::fd::Fd;
use super::io::IoProbe;
use super::proc::{Pid, ThreadId};
use super::store::{Arena, Trie};
use super::vfs::{VData, VnodeId};
use super::{Cpu, Func, Kernel, Sys};
use std::rc::Rc;

/// The defaults of `process.max-port-events` and `project.max-port-ids`.
pub const PORT_DEFAULT_EVENTS: u32 = 65536;
const PORT_DEFAULT_PORTS: u32 = 8192;

/// `port_t`, with its `port_queue_t`.
#[derive(Clone, PartialEq)]
pub struct Port {
    pub port_pid: Pid,
    pub port_fd: Fd,
    pub port_curr: u32,
    pub port_max_events: u32,
    /// Every slot, oldest first.
    pub slots: Trie<KevId>,
    /// The descriptor associations and the watches, each from the first attempt to make one.
    pc_hash: Option<Trie<KevId>>,
    pfc_hash: Option<Trie<KevId>>,
    pub pc_fdcount: u32,
    pub portq_list: EventList,
    pub portq_get_list: EventList,
    /// During a pass, the events before this place have been stepped over.
    pub cursor: u64,
    pub portq_thread: Rc<Vec<Waiter>>,
    pub portq_thrcnt: u32,
    pub portq_getn: u32,
    pub portq_flags: i32,
    /// The latest alert, which stays after it is cleared.
    pub portq_alert: Option<(Pid, PortEvent)>,
    /// The latest thread to come for events, other than to wait.
    pub latest: Option<ThreadId>,
}

/// What all ports have in common.
#[derive(Clone, Default, PartialEq)]
pub struct PortControl {
    /// The ports that are alive, oldest first.
    pub ports: Rc<Vec<VnodeId>>,
    /// `project.max-port-ids`, once it has been set. There is one project.
    max_ports: Option<u32>,
    pub kevents: Arena<KevId, Kevent>,
    nkevents: u32,
    /// The serial number of the latest event.
    serial: u32,
    pub memory: Arena<Addr, UserStruct>,
    pub mqueues: Rc<Vec<MessageQueue>>,
}

impl PortControl {
    /// A program's structures stay, and its handles lead to queues that have no name.
    pub(super) fn after_reboot(&self) -> PortControl {
        let gone = MessageQueue { name: "".into(), messages: Rc::default(), registration: None };
        PortControl {
            kevents: self.kevents.emptied(),
            serial: self.serial,
            memory: self.memory.clone(),
            mqueues: vec![gone; self.mqueues.len()].into(),
            max_ports: self.max_ports,
            ..PortControl::default()
        }
    }
}

impl Port {
    pub fn has(&self, flag: i32) -> bool {
        self.portq_flags & flag != 0
    }

    pub fn is_full(&self) -> bool {
        self.port_curr >= self.port_max_events
    }

    /// What the waiter at the head wants.
    pub fn portq_nget(&self) -> u32 {
        self.portq_thread.first().map_or(0, |head| head.portget_nget)
    }

    pub fn waiter(&self, thread: ThreadId) -> Option<&Waiter> {
        self.portq_thread.iter().find(|waiter| waiter.thread == thread)
    }

    fn port_poll(&self) -> i32 {
        let input = if self.portq_list.len > 0 { POLLIN } else { 0 };
        input | if self.is_full() { 0 } else { POLLOUT }
    }
}

impl Kernel {
    /// The port behind `vp`, if that is one and is alive.
    pub fn find_port(&self, vp: VnodeId) -> Option<&Port> {
        if let VData::Port(port) = &self.vnodes.get(vp)?.v_data { Some(port) } else { None }
    }

    pub fn port(&self, vp: VnodeId) -> &Port {
        self.find_port(vp).expect("the vnode is a port's")
    }

    fn port_mut(&mut self, vp: VnodeId) -> &mut Port {
        let VData::Port(port) = &mut self.vnodes[vp].v_data else {
            unreachable!("the vnode is a port's")
        };
        Rc::make_mut(port)
    }

    pub fn kevent(&self, kev: KevId) -> &Kevent {
        &self.portfs.kevents[kev]
    }

    fn kevent_mut(&mut self, kev: KevId) -> &mut Kevent {
        &mut self.portfs.kevents[kev]
    }

    /// The port that `fd` of `pid` leads to.
    pub fn port_at(&self, pid: Pid, fd: Fd) -> Option<VnodeId> {
        let vp = self.files[self.fip(pid).entry(fd).uf_file?].f_vnode?;
        self.find_port(vp).map(|_| vp)
    }
}

impl Cpu<'_> {
    /// `with_file`, for a port.
    fn with_port<T>(
        &mut self,
        fd: Fd,
        body: &mut dyn FnMut(&mut Self, VnodeId) -> Sys<T>,
    ) -> Sys<T> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            cpu.fire(IoProbe::Vnode { fp, vp });
            match cpu.k.find_port(vp) {
                Some(_) => body(cpu, vp),
                None => cpu.fail(EBADFD, PortWhy::NotPort(fd).into()),
            }
        })
    }

    fn port_step(&mut self, callees: &[Func], vp: VnodeId, step: PortStep) {
        self.fire_in(callees, PortProbe::Port(vp, step));
    }

    fn event_step(&mut self, callees: &[Func], kev: KevId, step: EventStep) {
        self.fire_in(callees, PortProbe::Event(kev, self.k.kevent(kev).clone().into(), step));
    }

    fn source_step(&mut self, step: SourceStep) {
        self.fire(PortProbe::Source(step));
    }
}
