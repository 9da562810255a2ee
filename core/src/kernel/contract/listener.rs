//! Listeners: each is one reader's position in a queue.

use super::{CtProbe, CtWhy, CteId, EventOp, ListenerStep, QueueId, QueueStep, Skip};
use crate::kernel::Errno::{EAGAIN, EIDRM, EINTR};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Chan, Pid};
use crate::kernel::store::id_type;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Reply, Stop, Sys, Why, func};
use std::rc::Rc;

id_type!(ListenerId from 0);

/// `ct_listener_t`
#[derive(Clone, Copy, PartialEq)]
pub struct Listener {
    pub ctl_equeue: QueueId,
    /// The next event to read. With none, it is on the queue's `ctq_tail`.
    pub ctl_position: Option<CteId>,
    pub ctl_flags: i32,
    /// As it was opened. `fcntl` does not reach this.
    pub nonblocking: bool,
    pub vp: VnodeId,
    /// The descriptor that it was opened as, by which it is known.
    pub opened: (Pid, Fd),
}

impl Kernel {
    pub fn listener(&self, id: ListenerId) -> &Listener {
        &self.ctfs.listeners[id]
    }

    /// Counts a listener in or out at its position.
    fn stand(&mut self, id: ListenerId, by: i32) {
        let Listener { ctl_equeue: queue, ctl_position, ctl_flags, .. } = *self.listener(id);
        self.scanned(self.queue(queue).ctq_tail.len());
        match ctl_position {
            Some(event) => {
                let member = self.member_mut(queue, event);
                member.ctm_refs += by;
                member.ctm_nreliable += if ctl_flags & CTLF_RELIABLE != 0 { by } else { 0 };
            }
            None if by > 0 => Rc::make_mut(&mut self.queue_mut(queue).ctq_tail).push(id),
            None => Rc::make_mut(&mut self.queue_mut(queue).ctq_tail).retain(|other| *other != id),
        }
    }
}

impl Cpu<'_> {
    fn listener_step(&mut self, callees: &[Func], id: ListenerId, step: ListenerStep) {
        self.fire_in(callees, CtProbe::Listener(id, step));
    }

    pub(super) fn cte_add_listener(
        &mut self,
        ctl_equeue: QueueId,
        vp: VnodeId,
        fd: Fd,
        nonblocking: bool,
    ) {
        let id = self.k.ctfs.listeners.alloc(Listener {
            ctl_equeue,
            ctl_position: None,
            ctl_flags: 0,
            nonblocking,
            vp,
            opened: (self.pid, fd),
        });
        self.k.ctfs_node_mut(vp).listener = Some(id);
        self.k.scanned(self.k.queue(ctl_equeue).ctq_listeners.len());
        let queue = self.k.queue_mut(ctl_equeue);
        Rc::make_mut(&mut queue.ctq_listeners).insert(0, id);
        Rc::make_mut(&mut queue.ctq_tail).insert(0, id);
        self.listener_step(&[Func::cte_add_listener], id, ListenerStep::Added);
    }

    pub(super) fn cte_remove_listener(&mut self, id: ListenerId) {
        self.enter(func!(cte_remove_listener(id)), |cpu| {
            cpu.k.stand(id, -1);
            let Listener { ctl_equeue: queue, ctl_position, ctl_flags, .. } = *cpu.k.listener(id);
            let state = cpu.k.queue_mut(queue);
            Rc::make_mut(&mut state.ctq_listeners).retain(|other| *other != id);
            state.ctq_nreliable -= i32::from(ctl_flags & CTLF_RELIABLE != 0);
            cpu.listener_step(&[], id, ListenerStep::Removed);
            cpu.k.ctfs.listeners.free(id);
            cpu.cte_qrele(queue, ctl_position);
            if !cpu.k.free_if_unheard(queue) {
                cpu.cte_trim(queue, None);
            }
        });
    }

    /// A listener has left `event`. If that was marked, it goes with the last.
    fn cte_qrele(&mut self, queue: QueueId, event: Option<CteId>) {
        let Some(event) = event else { return };
        let member = self.k.member(queue, event);
        if member.ctm_trimmed && member.ctm_refs == 0 {
            self.enter(func!(cte_qrele(queue, event)), |cpu| {
                cpu.remove_event(queue, event, Some(QueueStep::Vacated))
            });
        }
    }

    /// Moves to the first event from `to` on that is not marked, or else to the end of the tail list.
    fn cte_qmove(&mut self, id: ListenerId, mut to: Option<CteId>, step: ListenerStep) {
        let Listener { ctl_equeue: queue, ctl_position: from, .. } = *self.k.listener(id);
        while to.is_some_and(|event| self.k.member(queue, event).ctm_trimmed) {
            to = self.k.next_in(queue, to);
        }
        self.k.stand(id, -1);
        self.k.ctfs.listeners[id].ctl_position = to;
        self.k.stand(id, 1);
        self.listener_step(&[], id, step);
        self.cte_qrele(queue, from);
    }

    /// Puts every listener that is at the tail on `event`.
    pub(super) fn cte_qwakeup(&mut self, queue: QueueId, event: CteId) {
        self.enter(func!(cte_qwakeup(queue, event)), |cpu| {
            for &id in cpu.k.queue(queue).ctq_tail.clone().iter() {
                cpu.cte_qmove(id, Some(event), ListenerStep::Placed);
                cpu.wakeup_some(Chan::Listener(id), 1);
                cpu.pollwakeup(cpu.k.listener(id).vp, POLLIN);
            }
        });
    }

    pub(super) fn endpoint_ioctl(&mut self, id: ListenerId, op: EventOp) -> Sys<Reply> {
        let Listener { ctl_equeue: queue, ctl_position, ctl_flags, vp, .. } = *self.k.listener(id);
        match op {
            EventOp::Reset => self.enter(func!(cte_reset_listener(id)), |cpu| {
                cpu.cte_qmove(id, cpu.k.next_in(queue, None), ListenerStep::Reset);
                cpu.wakeup(Chan::Listener(id));
                cpu.pollwakeup(vp, POLLIN);
            }),
            EventOp::Reliable => self.enter(func!(cte_set_reliable(id)), |cpu| {
                cpu.need_privilege(PRIV_CONTRACT_EVENT)?;
                if ctl_flags & CTLF_RELIABLE == 0 {
                    cpu.k.ctfs.listeners[id].ctl_flags |= CTLF_RELIABLE;
                    cpu.k.queue_mut(queue).ctq_nreliable += 1;
                    ctl_position
                        .into_iter()
                        .for_each(|event| cpu.k.member_mut(queue, event).ctm_nreliable += 1);
                }
                cpu.listener_step(&[], id, ListenerStep::Reliable);
                Ok(())
            })?,
            _ => {
                let critical = op == EventOp::ReadCritical;
                return self.enter(func!(cte_get_event(id, critical)), |cpu| {
                    cpu.cte_get_event(id, critical)
                });
            }
        }
        Ok(Reply::Int(0))
    }

    fn cte_get_event(&mut self, id: ListenerId, critical: bool) -> Sys<Reply> {
        let Listener { ctl_equeue: queue, nonblocking, .. } = *self.k.listener(id);
        let mut readable = None;
        loop {
            let slept = self.sleep_while(Chan::Listener(id), |cpu| {
                readable = cpu.enter(func!(cte_qreadable(id, critical)), |cpu| {
                    cpu.cte_qreadable(id, critical)
                });
                readable.is_none() && !nonblocking && !cpu.k.queue(queue).is_dead()
            });
            // After a signal, the library starts the read again. A program has its own.
            if slept != Err(Stop::Failed(EINTR)) || self.k.runs_programs() {
                break slept?;
            }
        }
        let event = match readable {
            Some(event) => event,
            None if nonblocking => return self.fail(EAGAIN, Why::WouldBlock(Chan::Listener(id))),
            None => return self.fail(EIDRM, CtWhy::DeadQueue.into()),
        };
        self.listener_step(&[], id, ListenerStep::Sized(event));
        let reply = self.new_handle(self.k.event_copy(event));
        self.listener_step(&[], id, ListenerStep::Read(event));
        self.cte_qmove(id, self.k.next_in(queue, Some(event)), ListenerStep::Advanced(event));
        self.wakeup_some(Chan::Listener(id), 1);
        Ok(reply)
    }

    /// Moves the listener to the first event that this read may have.
    fn cte_qreadable(&mut self, id: ListenerId, critical: bool) -> Option<CteId> {
        let Listener { ctl_equeue: queue, ctl_position, .. } = *self.k.listener(id);
        if ctl_position.is_none() {
            self.cte_qmove(id, None, ListenerStep::Requeued);
        }
        loop {
            let event = self.k.listener(id).ctl_position?;
            let guarded = self.k.queue(queue).ctq_listno == CTEL_BUNDLE;
            let skip = match self.k.cte(event) {
                _ if self.k.member(queue, event).ctm_trimmed => Skip::Marked,
                state if critical && !state.is_pending() => Skip::NotCritical,
                state if guarded && !self.may_observe(state.cte_contract) => Skip::Forbidden,
                _ => return Some(event),
            };
            self.cte_qmove(
                id,
                self.k.next_in(queue, Some(event)),
                ListenerStep::Skipped(event, skip),
            );
        }
    }
}
