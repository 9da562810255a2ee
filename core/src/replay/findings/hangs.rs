//! Who is asleep at some line of a trace, for the graph of who waits for whom.

use super::{At, Review};
use crate::driver::hang::{self, Awaited, End, Grip, Sleeper, Witness};
use crate::import::{Epoll, Event, Op, Whom};
use crate::kernel::abi::{FNDELAY, FNONBLOCK, POLLIN, POLLOUT};
use crate::kernel::fd::Fd;
use crate::kernel::fs::fifofs::FIFOHIWAT;
use crate::kernel::proc::{Pid, ThreadState};

/// A person ends a hang with a signal, after which it comes undone. So many such moments are judged.
const MOST_MOMENTS: u32 = 24;
/// How many of a thread's later calls are searched for a use of a descriptor.
const LOOK_AHEAD: usize = 200;

impl<'a> Review<'a> {
    /// A signal has ended a process or a sleep. It was a harmless one if the call is only made again,
    /// or if it is the `SIGCHLD` for which the sleeper has waited.
    pub(super) fn hangs_before_signal(&mut self) {
        let event = self.event();
        let next = self.onward(event.task).nth(1);
        let is_retried =
            next.is_some_and(|(_, next)| (next.name, next.fd) == (event.name, event.fd));
        if !is_retried && !event.is_woken_by_child && self.known.moments < MOST_MOMENTS {
            self.known.moments += 1;
            self.hangs();
        }
    }

    pub(super) fn hangs(&mut self) {
        if self.trace.is_filtered() || self.trace.dialect.is_snapshot {
            return;
        }
        let mut sleepers = vec![];
        for &pid in self.k.pids.iter().filter(|pid| self.k.procs[**pid].is_alive()) {
            self.effort += self.k.fip(pid).flist_nalloc() as u64;
            for (index, event) in self.present_calls(pid) {
                let sleeper = |awaited| Sleeper {
                    pid,
                    line: self.line(index),
                    call: event.name.into(),
                    awaited,
                };
                sleepers.extend(self.awaited(pid, event).map(sleeper));
            }
        }
        for finding in hang::hangs(self.k, &sleepers, self) {
            self.record(finding.line as At, finding);
        }
    }

    fn tasks_of(&self, pid: Pid) -> impl Iterator<Item = usize> {
        let threads = self.k.procs[pid]
            .p_tlist
            .iter()
            .filter(|tid| self.k.threads[**tid].t_state != ThreadState::Dead);
        threads.filter_map(|tid| self.known.tasks.get(tid.0.into()).copied())
    }

    /// The call that each thread of a process is in, with the statement at which it began.
    pub(super) fn present_calls(&self, pid: Pid) -> Vec<(At, &'a Event)> {
        let trace = self.trace;
        let line = trace.entries.get(self.now as usize).map_or(u32::MAX, |(line, _)| *line);
        let present = |task: usize| {
            let statements = &trace.by_task[task];
            let next = statements.partition_point(|index| *index < self.now);
            let at =
                |place: usize| statements.get(place).map(|index| (*index, self.event_at(*index)));
            let (last, coming) = (next.checked_sub(1).and_then(at), at(next));
            let only_dies = coming.is_none_or(|(_, event)| event.name == "killed");
            let is_under_way = |(_, event): &(At, &Event)| {
                event.end >= line || only_dies && event.is_interrupted()
            };
            // A call that is printed whole, with the signal that broke it, has slept since the one before.
            let has_begun = |(index, event): &(At, &Event)| {
                (event.start < line && event.end >= line)
                    || event.is_interrupted() && (*index == self.now || event.end < line + 8)
            };
            let idles = || last.filter(|_| self.polls_in_vain(task));
            last.filter(is_under_way).or(coming.filter(has_begun)).or_else(idles)
        };
        self.tasks_of(pid).filter_map(present).collect()
    }

    /// Whether its latest calls are all polls that timed out.
    fn polls_in_vain(&self, task: usize) -> bool {
        let is_poll = |event: &Event| {
            matches!(event.op, Op::Poll { .. }) || matches!(event.epoll, Some(Epoll::Wait { .. }))
        };
        let latest = self.earlier(task).take(4);
        latest.filter(|(_, event)| is_poll(event) && event.value() == Some(0)).count() >= 3
    }

    fn awaited(&self, pid: Pid, event: &Event) -> Option<Awaited> {
        let end = |fd: Fd, events: i32| {
            let writes = events & POLLIN == 0 && events & POLLOUT != 0;
            self.would_block(pid, fd, writes, 0).then_some(End { fd, writes })
        };
        let is_endless = |has_timeout: bool| !has_timeout || self.polls_in_vain(event.task);
        let has_children = !self.k.procs[pid].p_children.is_empty();
        let ends: Option<Vec<_>> = match (&event.op, event.epoll) {
            // `make` sleeps on its own pipe of tokens, with a mask that lets a child's exit wake it.
            (Op::Poll { has_signal_mask: true, .. }, _) if has_children => None,
            (Op::Wait(Whom::Child(child)), _) => return Some(Awaited::Child(child.map(Pid))),
            (Op::Wait(Whom::Sibling), _) => return Some(Awaited::Sibling),
            (Op::Move { write: false, .. }, _) if self.is_doorbell(pid, event.fd?) => Some(vec![]),
            (&Op::Move { write, .. }, _) => {
                // A write that will end has been put into the pipe already.
                let more = if write && event.value().is_none() { count_asked(event) } else { 0 };
                let fd = event.fd?;
                self.would_block(pid, fd, write, more).then(|| vec![End { fd, writes: write }])
            }
            (&Op::Poll { has_timeout, .. }, _) if is_endless(has_timeout) => {
                let asked = event.watched.iter().filter(|watched| watched.events != 0);
                let asked =
                    asked.filter(|watched| watched.fd.is_none_or(|fd| !self.is_doorbell(pid, fd)));
                asked.map(|watched| end(watched.fd?, watched.events)).collect()
            }
            (_, Some(Epoll::Wait { has_timeout })) if is_endless(has_timeout) => {
                let entries = self.known.epolls.of(self.k.fip(pid).entry(event.fd?).uf_file?);
                let alive = entries.filter(|(_, entry)| self.k.files.get(entry.fp).is_some());
                let alive = alive.filter(|(fd, _)| !self.is_doorbell(pid, *fd));
                alive.map(|(fd, entry)| end(fd, entry.events)).collect()
            }
            _ if event.name == "recvmsg" => Some(vec![End { fd: event.fd?, writes: false }]),
            _ => None,
        };
        ends.map(|ends| if ends.is_empty() { Awaited::Sibling } else { Awaited::Ends(ends) })
    }

    /// Whether `fd` is there for the process to wake itself: an eventfd, or a pipe whose write end
    /// it keeps, and has made non-blocking for a signal's handler.
    fn is_doorbell(&self, pid: Pid, fd: Fd) -> bool {
        let Some(maker) = self.slot_of(pid, fd).opened.map(|index| self.event_at(index)) else {
            return false;
        };
        let is_kept = |far: Fd| {
            let fp = self.k.fip(pid).entry(far).uf_file;
            far != fd
                && self.slot_of(pid, far).opened == self.slot_of(pid, fd).opened
                && fp.is_some_and(|fp| self.k.files[fp].f_flag & (FNONBLOCK | FNDELAY) != 0)
        };
        maker.name.starts_with("eventfd") || maker.made.iter().copied().any(is_kept)
    }

    /// `strace` breaks off any call when another has something to say, so that alone is no sleep.
    fn would_block(&self, pid: Pid, fd: Fd, writes: bool, more: u64) -> bool {
        let Some(vp) = self.k.vnode_at(pid, fd) else { return false };
        if !self.k.is_fifo(vp) {
            return !writes || more >= FIFOHIWAT / 4;
        }
        match (writes, self.k.fifo(vp).fn_dest) {
            (true, Some(far)) => self.k.fifo(far).fn_mp.count().saturating_add(more) > FIFOHIWAT,
            (true, None) => false,
            (false, _) => self.k.fifo(vp).fn_mp.is_empty(),
        }
    }

    /// Whether any thread of the process moves bytes through `fd` later on, before closing it.
    fn will_use(&self, pid: Pid, fd: Fd) -> bool {
        self.tasks_of(pid).any(|task| {
            let later = self.onward(task).take(LOOK_AHEAD).map(|(_, event)| event);
            let mut while_open = later.take_while(|event| !event.closes(fd));
            while_open.any(|event| {
                event.fd == Some(fd) && matches!(event.op, Op::Move { .. } | Op::Dup2(_))
            })
        })
    }
}

/// The last argument of a write. If the text has been cut short, the write is taken to be long.
fn count_asked(event: &Event) -> u64 {
    let last = event.text.trim_end_matches(')').rsplit(' ').next();
    last.and_then(|count| count.parse().ok())
        .filter(|_| event.name == "write")
        .unwrap_or(FIFOHIWAT / 4)
}

impl Witness for Review<'_> {
    fn name(&self, pid: Pid) -> String {
        format!("process {}", pid.0)
    }

    fn threads(&self, pid: Pid) -> usize {
        // Threads that the trace does not follow may be at work.
        let is_followed = !self.known.is_blurred_for_ever(self.k.procs[pid].p_finfo);
        if is_followed { self.tasks_of(pid).count() } else { usize::MAX }
    }

    fn grip(&self, pid: Pid, fd: Fd) -> Grip {
        let (slot, file) = (self.slot_of(pid, fd), self.file_use(pid, fd));
        let is_own = |index: Option<At>| {
            index.is_some_and(|index| self.trace.tasks[self.event_at(index).task].pid == pid.0)
        };
        let has_placed_it = slot.asked && is_own(slot.opened);
        let is_orphan = self.k.procs[pid].p_parent.is_none()
            && self.tasks_of(pid).all(|task| !self.trace.tasks[self.trace.tasks[task].leader].root);
        if is_orphan && fd <= 2 && !has_placed_it {
            return Grip::LeftBehind;
        }
        if has_placed_it
            || is_own(slot.usage.last_write)
            || file.user == Some(pid)
            || self.will_use(pid, fd)
        {
            return Grip::InUse;
        }
        let fp = self.k.fip(pid).entry(fd).uf_file;
        let has_let_go = |user: Pid| {
            !self.k.procs[user].is_alive()
                || self.k.fip(user).open_from(0).all(|(_, it)| Some(it) != fp)
        };
        match file.user {
            Some(user) if fd > 2 && has_let_go(user) && self.threads(pid) == 1 => Grip::Forgotten,
            _ => Grip::Unused,
        }
    }

    fn origin(&self, pid: Pid, fd: Fd) -> Option<usize> {
        self.slot_of(pid, fd).opened.map(|index| self.line(index))
    }
}
