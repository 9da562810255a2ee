//! `poll`. It holds no slot while it sleeps, so its descriptors can be closed under it.

use super::IoProbe;
use crate::kernel::Errno::{EFAULT, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Chan, ThreadId, Wake};
use crate::kernel::vfs::{Body, Device, VData, VnodeId};
use crate::kernel::{Cpu, Kernel, Sys, Why};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PollFd {
    pub fd: Fd,
    pub events: i32,
}

/// One descriptor of a `poll` that is under way.
#[derive(Clone, Copy, PartialEq)]
pub struct Polled {
    pub asked: PollFd,
    /// Missing if it is not open, or has been closed since.
    pub vp: Option<VnodeId>,
}

/// Reported whether or not they were asked for.
const ALWAYS: i32 = POLLERR | POLLHUP;

impl Kernel {
    /// Which of `events` are true of `vp` now.
    pub fn fop_poll(&self, vp: VnodeId, events: i32) -> i32 {
        let ready = match self.vnodes[vp].v_data {
            VData::Inode(id) if matches!(self.inodes[id].body, Body::Device(Device::Terminal)) => {
                POLLOUT
            }
            VData::Inode(_) => match self.ctfs_node(vp).and_then(|node| node.listener) {
                Some(id) => self.listener(id).ctl_position.map_or(0, |_| POLLIN),
                None => POLLIN | POLLRDNORM | POLLOUT,
            },
            VData::Fifo(_) => self.fifo_poll(vp),
            VData::Socket(ref so) => so.so_poll(),
            VData::Port(ref port) => port.port_poll(),
        };
        ready & (events | ALWAYS)
    }
}

impl Cpu<'_> {
    /// The `revents` of the first `nfds` of `fds`.
    pub fn poll(&mut self, fds: &[PollFd], nfds: i32, timeout: Option<i64>) -> Sys<Vec<i32>> {
        self.enter("poll_common", |cpu| {
            cpu.wake_up()?;
            if !cpu.progress().slept {
                cpu.poll_begin(fds, nfds, timeout)?;
            }
            let polled = cpu.progress().polled.clone();
            let revents: Vec<_> = polled.iter().map(|polled| cpu.poll_one(*polled)).collect();
            let expired = cpu.progress().deadline.is_some_and(|deadline| deadline <= cpu.k.now);
            if expired || revents.iter().any(|revents| *revents != 0) {
                Ok(revents)
            } else {
                cpu.sleep(Chan::Poll)
            }
        })
    }

    fn poll_begin(&mut self, fds: &[PollFd], nfds: i32, timeout: Option<i64>) -> Sys<()> {
        if !(0..=self.curproc().p_fno_ctl).contains(&nfds) {
            return self.fail(EINVAL, Why::BadArgument("nfds"));
        }
        let Some(fds) = fds.get(..nfds as usize) else {
            return self.fail(EFAULT, Why::ListTooShort("nfds"));
        };
        let vnode = |fd| self.fip().entry(fd).uf_file.map(|fp| self.vnode_of(fp));
        let polled =
            fds.iter().map(|asked| Polled { asked: *asked, vp: vnode(asked.fd) }).collect();
        self.progress().polled = Rc::new(polled);
        self.progress().deadline = timeout.map(|timeout| self.k.now.saturating_add(timeout));
        Ok(())
    }

    fn poll_one(&mut self, Polled { asked: PollFd { fd, events }, vp }: Polled) -> i32 {
        let revents = match vp {
            _ if fd < 0 => return 0,
            Some(vp) => self.k.fop_poll(vp, events),
            None => POLLNVAL,
        };
        self.fire(IoProbe::Polled { fd, events, revents });
        vp.filter(|_| revents == 0).into_iter().for_each(|vp| self.note_poller(vp, events));
        revents
    }

    /// The sleepers in `poll` that have a descriptor for which `concerns` is true.
    fn pollers(&mut self, concerns: &dyn Fn(ThreadId, &Polled) -> bool) -> Vec<ThreadId> {
        let lists =
            || self.k.sleepers(Chan::Poll).map(|tid| (tid, &self.k.threads[tid].progress.polled));
        let found = lists()
            .filter(|(tid, list)| list.iter().any(|polled| concerns(*tid, polled)))
            .map(|(tid, _)| tid)
            .collect();
        self.k.scanned(self.k.sleepq.len() + lists().map(|(_, list)| list.len()).sum::<usize>());
        found
    }

    /// `events` have become true of `vp`. A port that gets an event by this may be polled itself,
    /// and so on. The chain is followed without recursion, since it can be thousands long.
    pub fn pollwakeup(&mut self, vp: VnodeId, events: i32) {
        self.enter("pollwakeup", |cpu| {
            let mut pending = vec![(vp, events)];
            while let Some((vp, events)) = pending.pop() {
                for tid in cpu.pollers(&|_, polled| {
                    polled.vp == Some(vp) && events & (polled.asked.events | ALWAYS) != 0
                }) {
                    cpu.setrun(tid, Wake::Ready);
                }
                let ports = cpu.wake_associations(vp, events);
                pending.extend(ports.iter().rev().map(|port| (*port, POLLIN)));
            }
        });
    }

    /// `fd` is being closed. A thread that is already woken has to learn of it as well.
    pub fn pollcacheclean(&mut self, fd: Fd) {
        let threads = self.curproc().p_tlist.clone();
        self.k.scanned(threads.len());
        for &tid in threads.iter() {
            if self.k.threads[tid].progress.polled.iter().any(|polled| polled.asked.fd == fd) {
                let list = Rc::make_mut(&mut self.k.threads[tid].progress.polled);
                list.iter_mut()
                    .filter(|polled| polled.asked.fd == fd)
                    .for_each(|polled| polled.vp = None);
                self.enter("pollcacheclean", |cpu| cpu.setrun(tid, Wake::Ready));
            }
        }
    }
}
