//! The threads that wait at a port. Only the one at the head is ever considered.

use super::PortStep;
use crate::kernel::proc::{Pid, ThreadId, Wake};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func};
use std::rc::Rc;

/// `portget_t`
#[derive(Clone, Copy, PartialEq)]
pub struct Waiter {
    pub thread: ThreadId,
    pub portget_pid: Pid,
    pub portget_nget: u32,
}

impl Cpu<'_> {
    /// In front of the first that wants as many or more. The real search stops at the last waiter
    /// and not past it, so one that wants the most goes in front of that.
    pub(super) fn port_queue_thread(&mut self, vp: VnodeId, portget_nget: u32) {
        let waiters = Rc::make_mut(&mut self.k.port_mut(vp).portq_thread);
        let place = waiters.iter().position(|other| portget_nget <= other.portget_nget);
        waiters.insert(
            place.unwrap_or(waiters.len().saturating_sub(1)),
            Waiter { thread: self.tid, portget_pid: self.pid, portget_nget },
        );
        self.port_step(&[Func::port_queue_thread], vp, PortStep::Joined);
    }

    pub(super) fn port_dequeue_thread(&mut self, vp: VnodeId) {
        let port = self.k.port_mut(vp);
        if let Some(place) = port.portq_thread.iter().position(|waiter| waiter.thread == self.tid) {
            Rc::make_mut(&mut port.portq_thread).remove(place);
        }
        port.latest = Some(self.tid);
        self.port_step(&[Func::port_dequeue_thread], vp, PortStep::Left);
    }

    /// Wakes the head if there is enough for it, and nobody else whatever there is.
    pub(super) fn signal_head(&mut self, vp: VnodeId) {
        let port = self.k.port(vp);
        let Some(&Waiter { thread, .. }) = port.portq_thread.first() else { return };
        if port.portq_list.len >= port.portq_nget() {
            self.enter(Func::cv_signal, |cpu| cpu.setrun(thread, Wake::Ready));
        } else if self.k.threads[thread].is_asleep() {
            self.port_step(&[], vp, PortStep::NotWoken);
        }
    }
}
