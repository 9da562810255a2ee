//! Calls that the trace shows asleep. The thread sleeps in the model too, with what it holds, and
//! the whole call is made again at the line where it ends.

use super::Trace;
use super::knowledge::Knowledge;
use super::player::Player;
use crate::import::{Event, Op, Recorded};
use crate::kernel::fd::Fd;
use crate::kernel::port::{PortCall, Request};
use crate::kernel::proc::{Call, Chan, Claim, Saved};
use crate::kernel::{Cpu, Func, Kernel, Stop, Sys};
use crate::limits;

/// Goes to sleep in `event`; or, for a thread that has been interrupted, unwinds from it.
fn block(cpu: &mut Cpu, event: &Event, reserves: bool) -> Sys<()> {
    let fd = event.fd.unwrap_or(-1);
    if let Op::PortGet { .. } = event.op {
        let request = Request {
            one: event.name == "port_get",
            has_list: true,
            max: 1,
            nget: Some(1),
            timeout: None,
        };
        return cpu.port_call(&PortCall::Getn { port: fd, request }).map(drop);
    }
    let chan = match event.op {
        Op::Move { write: true, .. } => Chan::Room,
        _ if event.allocates() => Chan::Caller,
        _ => Chan::Data,
    };
    cpu.sleep_on(fd, chan, reserves)
}

/// Takes `task` out of its sleep, if it is in one, with no steps.
pub fn rouse(trace: &Trace, known: &mut Knowledge, k: &mut Kernel, task: usize) {
    let Some(&index) = known.sleepers.get(task as u64) else { return };
    known.sleepers.remove(task as u64);
    let Some(&thread) = known.threads.get(task as u64) else { return };
    let is_reservation = |saved: &Saved| matches!(saved, Saved::Reservation(_));
    let reserves = k.threads[thread].t_saved.iter().any(is_reservation);
    k.interrupt(thread, |cpu| block(cpu, trace.event(index), reserves));
}

impl Player<'_> {
    pub fn sleep(&mut self) -> Sys<()> {
        let event = self.event;
        let Some(fd) = event.fd else { return Ok(()) };
        let never_ends = event.result == Recorded::Nothing;
        let is_unseen = self.cpu.k.vnode_at(self.cpu.pid, fd).is_none();
        if never_ends && is_unseen && (0..limits::DESCRIPTORS).contains(&fd) {
            // A call that ends shows its descriptor then. This one has only its sleep to show it.
            return self.sleep_on_unseen(fd);
        }
        let k = &self.cpu.k;
        let Some(vp) = k.vnode_at(self.cpu.pid, fd) else { return Ok(()) };
        let waits = match event.op {
            Op::PortGet { .. } => {
                k.port_at(self.cpu.pid, fd).is_some() && k.port(vp).portq_list.len == 0
            }
            Op::Move { write: true, .. } | Op::Use(_) if never_ends => true,
            _ if k.is_fifo(vp) && !event.allocates() => {
                k.fifo(vp).fn_mp.is_empty() && k.fifo(vp).fn_dest.is_some()
            }
            // `strace` breaks off a line whenever another thread has something to say.
            _ => {
                event.allocates() || self.trace.dialect.breaks_mean_sleep || event.value().is_none()
            }
        };
        if !waits {
            return Ok(());
        }
        if let Op::PortGet { .. } = event.op {
            self.note_wait(vp);
        }
        self.begin_sleep();
        self.fall_asleep()
    }

    fn begin_sleep(&mut self) {
        let call =
            Call { function: Func::Called(self.event.name), syscall: None, child_name: None };
        self.cpu.curthread().call = Some(call.into());
        self.begin();
    }

    fn sleep_on_unseen(&mut self, fd: Fd) -> Sys<()> {
        // On a slot that is surely free, it was about to fail.
        if self.sight().is_sure(fd) && !self.trace.is_filtered() {
            return Ok(());
        }
        self.begin_sleep();
        self.infer_open(fd, self.event.label.clone());
        self.sight().slot(fd).seen = Some(self.index as u32);
        let text = format!(
            "**Inferred: {fd} was open already.** \
             The trace does not show its opening, but this call sleeps on it."
        );
        self.remark("inferred", &text);
        if let Op::PortGet { .. } = self.event.op {
            self.port_at(fd);
        }
        self.fall_asleep()
    }

    fn fall_asleep(&mut self) -> Sys<()> {
        let event = self.event;
        let next = self.cpu.predict(0);
        let reserves = event.allocates() && event.made.first().is_none_or(|made| *made == next);
        if block(&mut self.cpu, event, reserves) == Err(Stop::Sleep) {
            *self.known.sleepers.entry(event.task as u64) = Some(self.index);
        }
        Ok(())
    }

    /// Takes out of their sleep the threads that hold or have reserved `fd`, which is about to
    /// change. On Linux they would sleep on; the picture no longer shows them.
    pub fn make_way(&mut self, fd: Fd) {
        let slot = Claim::Slot(self.cpu.curproc().p_finfo, fd);
        for thread in self.cpu.k.claimants(slot) {
            if let Some(&task) = self.known.tasks.get(thread.0.into()) {
                rouse(self.trace, self.known, self.cpu.k, task);
            }
        }
    }
}
