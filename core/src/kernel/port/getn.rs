//! `port_get` and `port_getn`: whether to wait, and what to say afterwards.
//!
//! ```text
//!   Asking ──too few──> Waiting ──enough, or time is up──> Passing ──> Done
//!      └──enough, or a timeout of 0──────────────────────────^  │
//!                          ^────────── nothing delivered ───────┘
//! ```

use super::{PortEvent, PortStep, PortWhy, Request};
use crate::kernel::Errno::{EFAULT, EINVAL, ETIME};
use crate::kernel::abi::{PORTQ_ALERT, PORTQ_WAIT_EVENTS};
use crate::kernel::proc::Chan;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Probe, Reply, Sys, Unwind, Why};
use std::rc::Rc;

/// A thread's latest retrieval. It stays afterwards, as the program's list does.
#[derive(Clone, PartialEq)]
pub struct Getter {
    pub port: VnodeId,
    pub request: Request,
    pub nget: u32,
    pub deadline: Option<i64>,
    pub phase: Phase,
    pub empty_passes: u32,
    pub timed_out: bool,
    pub events: Rc<Vec<PortEvent>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Asking,
    Waiting,
    Passing,
    Done,
}

impl Cpu<'_> {
    pub(super) fn getter(&mut self) -> &mut Getter {
        self.curthread().t_getter.as_mut().expect("the thread is in port_getn")
    }

    pub(super) fn port_getn(&mut self, vp: VnodeId, request: Request) -> Sys<Reply> {
        if self.curthread().t_getter.as_ref().is_none_or(|getter| getter.phase == Phase::Done) {
            let nget = request.nget.unwrap_or_default();
            if let Some(nget) = self.answer_at_once(vp, request, nget)? {
                let events = Rc::default();
                return Ok(Reply::Events { events, nget, one: false, timed_out: false });
            }
            self.curthread().t_getter = Some(Getter {
                port: vp,
                request,
                nget,
                deadline: request.timeout.map(|timeout| self.k.now.saturating_add(timeout)),
                phase: Phase::Asking,
                empty_passes: 0,
                timed_out: false,
                events: Rc::default(),
            });
            self.k.port_mut(vp).portq_thrcnt += 1;
        }
        let result = self.retrieve(vp);
        if !result.is_suspended() {
            self.getter().phase = Phase::Done;
            self.k.port_mut(vp).portq_thrcnt -= 1;
        }
        let nget = result?;
        let Getter { events, timed_out, .. } = self.getter().clone();
        Ok(Reply::Events { events, nget, one: request.one, timed_out })
    }

    /// The new `nget`, if the arguments alone settle the call.
    fn answer_at_once(&mut self, vp: VnodeId, request: Request, nget: u32) -> Sys<Option<u32>> {
        let (step, nget) = match request.max {
            0 => (PortStep::Counted, self.k.port(vp).portq_list.len),
            max if nget > max => return self.fail(EINVAL, PortWhy::MoreThanMax.into()),
            _ if !request.has_list => {
                return self
                    .fail(EFAULT, PortWhy::Null(if request.one { "ev" } else { "list" }).into());
            }
            _ if nget == 0 => (PortStep::NoneWanted, 0),
            _ => return Ok(None),
        };
        self.port_step(&[], vp, step);
        Ok(Some(nget))
    }

    /// Returns the new `nget`.
    fn retrieve(&mut self, vp: VnodeId) -> Sys<u32> {
        if self.getter().phase == Phase::Asking {
            if self.k.port(vp).has(PORTQ_ALERT) {
                self.port_get_alert(vp);
                return Ok(1);
            }
            self.ask(vp)?;
        }
        loop {
            if self.getter().phase == Phase::Waiting {
                self.wait(vp)?;
                let Getter { timed_out, empty_passes, nget, .. } = *self.getter();
                if !timed_out && self.k.port(vp).has(PORTQ_ALERT) {
                    self.port_get_alert(vp);
                    return Ok(1);
                }
                if timed_out && empty_passes >= 2 {
                    // The flag that marks a `port_get` is tested as a whole word, which by now has
                    // another bit set. So the last pass is skipped, and `nget` is never written.
                    self.fire(Probe::Fail { errno: ETIME, why: PortWhy::TimedOutUnseen.into() });
                    return Ok(nget);
                }
                self.getter().phase = Phase::Passing;
            }
            self.pass(vp)?;
            let Getter { ref events, timed_out, request, .. } = *self.getter();
            if !events.is_empty() || timed_out || request.timeout == Some(0) {
                return Ok(self.copy_out(vp));
            }
            self.getter().empty_passes += 1;
            self.port_step(&[], vp, PortStep::EmptyPass);
            self.join_waiters(vp);
        }
    }

    /// Decides whether to wait.
    fn ask(&mut self, vp: VnodeId) -> Sys<()> {
        let Getter { nget, request, .. } = *self.getter();
        self.k.port_mut(vp).latest = Some(self.tid);
        self.port_step(&[], vp, PortStep::Asked);
        if self.k.port(vp).portq_list.len >= nget || request.timeout == Some(0) {
            self.getter().phase = Phase::Passing;
        } else if request.timeout.is_some_and(|timeout| timeout < 0) {
            return self.fail(EINVAL, Why::Negative("timeout"));
        } else {
            self.join_waiters(vp);
        }
        Ok(())
    }

    fn join_waiters(&mut self, vp: VnodeId) {
        let nget = self.getter().nget;
        self.port_queue_thread(vp, nget);
        self.getter().phase = Phase::Waiting;
    }

    /// Sleeps until there are enough events or an alert, or the time is up. Then leaves the waiters.
    fn wait(&mut self, vp: VnodeId) -> Sys<()> {
        let Getter { nget, empty_passes, request, deadline, .. } = *self.getter();
        let has_too_few = |cpu: &mut Self| {
            let port = cpu.k.port(vp);
            // After an empty pass, only an event that nobody has looked at is worth another.
            let has_news = empty_passes == 0 || !port.has(PORTQ_WAIT_EVENTS);
            let has_enough = port.portq_list.len >= nget && has_news;
            !has_enough && !port.has(PORTQ_ALERT)
        };
        let slept = self.enter(Func::cv_waituntil_sig, |cpu| {
            cpu.timed_sleep_while(Chan::Events(vp), deadline, has_too_few)
        });
        let timed_out = slept.or_undo(|| self.port_dequeue_thread(vp))?;
        self.getter().timed_out = timed_out;
        self.port_dequeue_thread(vp);
        if timed_out && request.one {
            return self.fail(ETIME, PortWhy::TimedOut.into());
        }
        Ok(())
    }

    fn copy_out(&mut self, vp: VnodeId) -> u32 {
        self.port_step(&[Func::copyout], vp, PortStep::Copyout);
        if self.getter().timed_out {
            self.fire(Probe::Fail { errno: ETIME, why: PortWhy::TimedOut.into() });
        }
        self.getter().events.len() as u32
    }
}
