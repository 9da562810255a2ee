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
use crate::kernel::proc::{Chan, ThreadState, Wake};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Probe, Reply, Stop, Sys, Why};
use std::rc::Rc;

/// A thread's latest retrieval. It stays afterwards, as the program's list does.
#[derive(Clone, PartialEq)]
pub struct Getter {
    pub port: VnodeId,
    pub request: Request,
    pub nget: u32,
    pub stage: Stage,
    pub empty_passes: u32,
    pub timed_out: bool,
    pub events: Rc<Vec<PortEvent>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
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
        let nget = request.nget.unwrap_or_default();
        if self.curthread().t_getter.as_ref().is_none_or(|getter| getter.stage == Stage::Done) {
            if let Some(nget) = self.answer_at_once(vp, request, nget)? {
                return Ok(Reply::Events {
                    events: Rc::default(),
                    nget,
                    one: false,
                    timed_out: false,
                });
            }
            let (stage, events) = (Stage::Asking, Rc::default());
            self.curthread().t_getter = Some(Getter {
                port: vp,
                request,
                nget,
                stage,
                empty_passes: 0,
                timed_out: false,
                events,
            });
            self.k.port_mut(vp).portq_thrcnt += 1;
        }
        let result = self.retrieve(vp);
        if !matches!(result, Err(Stop::Sleep | Stop::Yield)) {
            self.getter().stage = Stage::Done;
            self.k.port_mut(vp).portq_thrcnt -= 1;
        }
        let (nget, Getter { events, timed_out, .. }) = (result?, self.getter().clone());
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

    /// Goes from stage to stage, and returns the new `nget`.
    fn retrieve(&mut self, vp: VnodeId) -> Sys<u32> {
        loop {
            let next = match self.getter().stage {
                Stage::Asking => self.ask(vp)?,
                Stage::Waiting => self.wait(vp)?,
                Stage::Passing => self.pass(vp).map(|()| self.after_pass(vp))?,
                Stage::Done => return Ok(self.getter().events.len() as u32),
            };
            if next == Stage::Passing && self.getter().timed_out && self.getter().empty_passes >= 2
            {
                // The flag that marks a `port_get` is tested as a whole word, which by now has
                // another bit set. So the last pass is skipped, and `nget` is never written.
                self.fire(Probe::Fail { errno: ETIME, why: PortWhy::TimedOutUnseen.into() });
                return Ok(self.getter().nget);
            }
            self.getter().stage = next;
        }
    }

    fn ask(&mut self, vp: VnodeId) -> Sys<Stage> {
        let Getter { nget, request: Request { timeout, .. }, .. } = *self.getter();
        if self.k.port(vp).has(PORTQ_ALERT) {
            self.port_get_alert(vp);
            return Ok(Stage::Done);
        }
        self.progress().deadline = timeout.map(|timeout| self.k.now.saturating_add(timeout));
        self.k.port_mut(vp).latest = Some(self.tid);
        self.port_step(&[], vp, PortStep::Asked);
        match timeout {
            _ if self.k.port(vp).portq_list.len >= nget => Ok(Stage::Passing),
            Some(0) => Ok(Stage::Passing),
            Some(..0) => self.fail(EINVAL, Why::Negative("timeout")),
            _ => {
                self.port_queue_thread(vp, nget);
                Ok(Stage::Waiting)
            }
        }
    }

    fn wait(&mut self, vp: VnodeId) -> Sys<Stage> {
        let timed_out = self.curthread().t_state == ThreadState::Woken(Wake::Timeout);
        self.enter("cv_waituntil_sig", Cpu::wake_up)
            .inspect_err(|_| self.port_dequeue_thread(vp))?;
        let Getter { nget, empty_passes, request, .. } = *self.getter();
        let port = self.k.port(vp);
        let alert = port.has(PORTQ_ALERT);
        // After an empty pass, only an event that nobody has looked at is worth another.
        let enough =
            port.portq_list.len >= nget && (empty_passes == 0 || !port.has(PORTQ_WAIT_EVENTS));
        if !(timed_out || alert || enough) {
            return self.enter("cv_waituntil_sig", |cpu| cpu.sleep(Chan::Events(vp)));
        }
        self.getter().timed_out = timed_out;
        self.port_dequeue_thread(vp);
        match () {
            () if timed_out && request.one => self.fail(ETIME, PortWhy::TimedOut.into()),
            () if timed_out || !alert => Ok(Stage::Passing),
            () => {
                self.port_get_alert(vp);
                Ok(Stage::Done)
            }
        }
    }

    fn after_pass(&mut self, vp: VnodeId) -> Stage {
        let getter = self.getter();
        if getter.events.is_empty() && !getter.timed_out && getter.request.timeout != Some(0) {
            getter.empty_passes += 1;
            let nget = getter.nget;
            self.port_step(&[], vp, PortStep::EmptyPass);
            self.port_queue_thread(vp, nget);
            return Stage::Waiting;
        }
        self.port_step(&["copyout"], vp, PortStep::Copyout);
        if self.getter().timed_out {
            self.fire(Probe::Fail { errno: ETIME, why: PortWhy::TimedOut.into() });
        }
        Stage::Done
    }
}
