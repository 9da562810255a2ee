//! `poll`. It holds no slot while it sleeps, so its descriptors can be closed under it.

use super::IoProbe;
use crate::kernel::Errno::{EFAULT, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Chan, Claim, Saved, Thread, Wake};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Sys, Why, func};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PollFd {
    pub fd: Fd,
    pub events: i32,
}

/// The state of `poll`.
#[derive(Clone, PartialEq)]
pub struct Poll {
    pub entries: Rc<Vec<Polled>>,
    deadline: Option<i64>,
}

/// One descriptor of a `poll` that is under way.
#[derive(Clone, Copy, PartialEq)]
pub struct Polled {
    pub asked: PollFd,
    /// What it was open on when the call began, and whether it has been closed since.
    pub vp: Option<VnodeId>,
    closed: bool,
}

impl Poll {
    pub fn vnodes(&self) -> impl Iterator<Item = VnodeId> {
        self.entries.iter().filter_map(|entry| entry.vp)
    }
}

impl Thread {
    /// The `poll` in which it is suspended.
    pub fn poll(&self) -> Option<&Poll> {
        self.t_saved.iter().find_map(|saved| match saved {
            Saved::Poll(poll) => Some(poll),
            _ => None,
        })
    }
}

impl Cpu<'_> {
    /// The `revents` of the first `nfds` of `fds`.
    pub fn poll(&mut self, fds: &[PollFd], nfds: i32, timeout: Option<i64>) -> Sys<Vec<i32>> {
        self.enter(Func::poll_common, |cpu| {
            let begin = |cpu: &mut Self| cpu.poll_begin(fds, nfds, timeout);
            cpu.with_state(begin, |cpu, poll| {
                let mut revents = vec![];
                cpu.timed_sleep_while(Chan::Poll, poll.deadline, |cpu| {
                    revents.extend(poll.entries.iter().map(|entry| cpu.poll_one(*entry)));
                    let has_time = poll.deadline.is_none_or(|deadline| deadline > cpu.k.now);
                    has_time && revents.iter().all(|revents| *revents == 0)
                })?;
                Ok(revents)
            })
        })
    }

    fn poll_begin(&mut self, fds: &[PollFd], nfds: i32, timeout: Option<i64>) -> Sys<Poll> {
        if !(0..=self.curproc().p_fno_ctl).contains(&nfds) {
            return self.fail(EINVAL, Why::BadArgument("nfds"));
        }
        let Some(fds) = fds.get(..nfds as usize) else {
            return self.fail(EFAULT, Why::ListTooShort("nfds"));
        };
        let entry = |&asked: &PollFd| Polled {
            asked,
            vp: self.k.vnode_at(self.pid, asked.fd),
            closed: false,
        };
        Ok(Poll {
            entries: Rc::new(fds.iter().map(entry).collect()),
            deadline: timeout.map(|timeout| self.k.now.saturating_add(timeout)),
        })
    }

    fn poll_one(&mut self, Polled { asked, vp, closed }: Polled) -> i32 {
        let PollFd { fd, events } = asked;
        if fd < 0 {
            return 0;
        }
        let Some(vp) = vp.filter(|_| !closed) else {
            self.fire(IoProbe::Polled { fd, events, revents: POLLNVAL });
            self.signal_if_bad(fd);
            return POLLNVAL;
        };
        let revents = self.k.fop_poll(vp, events);
        self.fire(IoProbe::Polled { fd, events, revents });
        if revents == 0 {
            self.note_poller(vp, events);
        }
        revents
    }

    fn wake_polls(&mut self, vp: VnodeId, events: i32) {
        let wants_them = |entry: &Polled| {
            entry.vp == Some(vp) && events & (entry.asked.events | POLLERR | POLLHUP) != 0
        };
        let pollers = self.k.claimants(Claim::Polls(vp));
        self.k.scanned(pollers.len() * 8);
        for tid in self.k.still_asleep(pollers) {
            if self.k.threads[tid].poll().is_some_and(|poll| poll.entries.iter().any(wants_them)) {
                self.setrun(tid, Wake::Ready);
            }
        }
    }

    /// `events` have become true of `vp`. A port that gets an event by this may be polled itself,
    /// and so on. The chain is followed without recursion, since it can be thousands long.
    pub fn pollwakeup(&mut self, vp: VnodeId, events: i32) {
        self.enter(func!(pollwakeup(vp, events)), |cpu| {
            let mut pending = vec![(vp, events)];
            while let Some((vp, events)) = pending.pop() {
                cpu.wake_polls(vp, events);
                let ports = cpu.wake_associations(vp, events);
                pending.extend(ports.iter().rev().map(|port| (*port, POLLIN)));
            }
        });
    }

    /// `fd`, open on `vp`, is being closed. A thread that is already woken has to learn of it too.
    pub fn pollcacheclean(&mut self, fd: Fd, vp: VnodeId) {
        let pollers = self.k.claimants(Claim::Polls(vp));
        self.k.scanned(pollers.len() * 8);
        for tid in pollers {
            let thread = &mut self.k.threads[tid];
            let Some(Saved::Poll(poll)) = thread.t_saved.last_mut() else { continue };
            if thread.t_procp != self.pid || poll.entries.iter().all(|entry| entry.asked.fd != fd) {
                continue;
            }
            for entry in Rc::make_mut(&mut poll.entries) {
                entry.closed |= entry.asked.fd == fd;
            }
            self.enter(Func::pollcacheclean, |cpu| cpu.setrun(tid, Wake::Ready));
        }
    }
}
