//! Mistakes that a trace gives away. Each needs evidence, so that a correct program gets none.

use super::Trace;
use super::knowledge::{Knowledge, Slot};
use super::player::Player;
use crate::import::{Event, Op, Thing, Use};
use crate::kernel::Kernel;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::limits;
use crate::source::{Diagnostic, shorten};
use std::collections::BTreeMap;
use std::rc::Rc;

/// How many calls that are alike must be left open to be a pile; and how many that are the same.
const PILE: usize = 10;
const PILE_OF_ONE_PATH: usize = 5;

struct Review<'a> {
    trace: &'a Trace,
    k: &'a Kernel,
    known: &'a mut Knowledge,
}

pub fn conclude(trace: &Trace, k: &Kernel, known: &mut Knowledge) -> Vec<Diagnostic> {
    let mut review = Review { trace, k, known };
    review.sleepers();
    for &pid in k.pids.iter() {
        if k.procs[pid].is_alive() {
            review.process(pid, true);
        }
    }
    let mut findings = known.findings.to_vec();
    findings.sort();
    findings
        .into_iter()
        .map(|(index, message)| trace.source.locate(*trace.span(index).fault(message)))
        .collect()
}

impl Review<'_> {
    /// A statement gets one finding, however many processes inherit its mistake.
    fn add(&mut self, index: u32, message: String) {
        let index = index as usize;
        let findings = &mut self.known.findings;
        // An `exec` is the exception, with one for each descriptor that crosses it.
        let may_be_one_of_many = message.contains("crosses");
        let is_said = |(other, said): &(usize, String)| {
            *other == index && (*said == message || !may_be_one_of_many)
        };
        if findings.len() < limits::FINDINGS && !findings.iter().any(is_said) {
            Rc::make_mut(findings).push((index, message));
        }
    }

    fn line(&self, index: u32) -> usize {
        self.trace.source.line(self.trace.span(index as usize))
    }

    fn event(&self, index: u32) -> &Event {
        self.trace.event(index as usize)
    }

    /// What a program leaves behind. At `exec` it is not yet `over` for what crossed earlier.
    fn process(&mut self, pid: Pid, over: bool) {
        let sight = self.known.sight(self.k.procs[pid].p_finfo).clone();
        let mut piles: BTreeMap<String, Vec<u32>> = BTreeMap::new();
        for (fd, _) in self.k.fip(pid).open_from(0) {
            let slot = sight.get(fd);
            if let Some((index, true)) = slot.spent {
                let message = format!(
                    "the association of {fd} is spent here and never renewed, yet the program \
                     waits on the port again; it will hear no more of {fd}"
                );
                self.add(index, message);
            }
            let Some(opened) = slot.opened else { continue };
            if !sight.is_sure(fd) {
                continue;
            }
            let event = self.event(opened);
            let is_own = self.trace.tasks[event.task].pid == pid.0;
            if is_own && !slot.asked && slot.crossed.is_none() {
                piles.entry(site(event)).or_default().push(opened);
            }
            if over && let Some(index) = slot.crossed {
                let call = shorten(&event.text, 60);
                let line = self.line(opened);
                let message = format!(
                    "descriptor {fd} crosses this `exec`, and the new program never uses it; \
                     `{call}` on line {line} does not ask for close-on-exec"
                );
                self.add(index, message);
            }
        }
        for (site, calls) in piles {
            self.pile(site, calls);
        }
    }

    /// `calls` has the opener of each descriptor from `site` that is left open.
    fn pile(&mut self, site: String, mut calls: Vec<u32>) {
        let descriptors = calls.len();
        calls.sort();
        calls.dedup();
        let first = self.event(calls[0]);
        let opens_a_path = matches!(first.op, Op::Make(Thing::File { .. }, _));
        let same = opens_a_path && calls.iter().all(|index| self.event(*index).op == first.op);
        let least = if same { PILE_OF_ONE_PATH } else { PILE };
        if calls.len() < least {
            return;
        }
        let site = if same { format!("`{}`", shorten(&first.text, 80)) } else { site };
        let last = self.line(calls[calls.len() - 1]);
        let message = format!(
            "descriptors pile up: {descriptors} from {site}, between here and line {last}, \
             are never closed"
        );
        self.add(calls[0], message);
    }

    fn sleepers(&mut self) {
        let sleepers = self.known.sleepers.iter_from(0).map(|(_, index)| *index);
        let sleepers: Vec<_> = sleepers.take(limits::FINDINGS).collect();
        for index in sleepers {
            self.reader(index);
        }
    }

    /// A read that never ends, while the only write ends left are ones that nobody has used.
    fn reader(&mut self, index: usize) -> Option<()> {
        let k = self.k;
        let event = self.trace.event(index);
        let reader = k.threads[*self.known.threads.get(event.task as u64)?].t_procp;
        let stuck = matches!(event.op, Op::Move { write: false, .. })
            && event.value().is_none()
            && !event.failed_with("EAGAIN");
        let vp = k.vnode_at(reader, event.fd?)?;
        if !stuck || !k.is_fifo(vp) {
            return None;
        }
        let end = k.fifo(vp).fn_dest?;
        let mut holders = vec![];
        for &pid in k.pids.iter() {
            for (fd, _) in
                k.fip(pid).open_from(0).filter(|(_, fp)| k.files[*fp].f_vnode == Some(end))
            {
                let slot = self.known.sight(k.procs[pid].p_finfo).get(fd);
                let may_write = if pid == reader {
                    k.procs[pid].p_tlist.len() > 1
                } else {
                    slot.asked || slot.used
                };
                if may_write {
                    return None;
                }
                holders.push((pid, fd));
            }
        }
        let (pid, fd) = holders.first()?;
        let who =
            if *pid == reader { "this very process".into() } else { format!("process {}", pid.0) };
        let message = format!(
            "this read waits for an end of file that cannot come: \
             {who} still has the pipe's write end open, as {fd}"
        );
        self.add(index as u32, message);
        Some(())
    }

    /// Whether the thread that last closed `slot` had closed it before, and in between the thread
    /// of `victim` opened it again. Gives that first close, and the opening.
    fn closed_twice(&self, slot: Slot, victim: &Event) -> Option<(u32, u32)> {
        let first = slot.closed_before?;
        let opened = slot.opened?;
        let earlier = self.event(first);
        let opener = self.event(opened);
        let closer = self.event(slot.closed?);
        let leader = |event: &Event| self.trace.tasks[event.task].leader;

        let both_closes =
            earlier.op == Op::Close && closer.op == Op::Close && earlier.task == closer.task;
        let reopened_by_victim = first < opened && opener.task == victim.task;
        let by_other_thread = opener.task != closer.task && leader(opener) == leader(closer);
        let before_first_use = victim.op != Op::Close && !slot.used;
        let is_stray = by_other_thread || before_first_use;
        (both_closes && reopened_by_victim && is_stray).then_some((first, opened))
    }
}

/// Where a descriptor comes from, in words that calls which are alike share.
fn site(event: &Event) -> String {
    match &event.op {
        Op::Make(Thing::File { path, .. }, _) => {
            let folder = match path.rsplit_once('/') {
                Some(("", _)) => "/",
                Some((folder, _)) => folder,
                None => ".",
            };
            format!("`{}` in `{}`", event.name, shorten(folder, 60))
        }
        _ => format!("`{}`", event.name),
    }
}

impl Player<'_> {
    fn reviewer(&mut self) -> Review<'_> {
        Review { trace: self.trace, k: self.cpu.k, known: self.known }
    }

    /// The running program is about to end.
    pub fn review(&mut self) {
        let pid = self.cpu.pid;
        let over = !matches!(self.event.op, Op::Exec(_));
        self.reviewer().process(pid, over);
    }

    /// A signal may end the holders of a write end before it ends the reader.
    pub fn review_sleepers(&mut self) {
        self.cpu.k.effort += self.cpu.k.pids.len() as u64;
        self.reviewer().sleepers();
    }

    /// A read ends with no result. If it is ever tried again, it was only interrupted.
    pub fn reader_gives_up(&mut self) {
        let trace = self.trace;
        let index = self.index;
        let statements = &trace.by_task[self.event.task];
        let next = statements.get(statements.partition_point(|other| *other as usize <= index));
        let is_its_last =
            next.is_none_or(|next| matches!(trace.event(*next as usize).op, Op::Exit { .. }));
        if is_its_last {
            // Its sleep, if the trace showed one, is where the finding belongs.
            let earlier = statements
                .iter()
                .rev()
                .take(4)
                .map(|other| *other as usize)
                .find(|other| *other < index);
            let slept = earlier.filter(|other| trace.event(*other).sleeps);
            self.reviewer().reader(slept.unwrap_or(index));
        }
    }

    /// The call has failed with `EBADF` on the free slot `fd`.
    pub fn used_after_close(&mut self, fd: Fd) {
        let event = self.event;
        let now = self.index as u32;
        let slot = self.sight().get(fd);
        let Some(closed) = slot.closed else { return };
        let is_close = event.op == Op::Close;
        if self.changed_meanwhile(fd) && !is_close {
            return;
        }
        // A program may make these calls just to find out whether a descriptor is open.
        let probes = matches!(event.op, Op::Close | Op::SetFd | Op::Dup(_) | Op::Dup2(_))
            || event.op == Op::Use(Use::Asks) && event.name.starts_with("fcntl");
        let mut review = self.reviewer();
        if (is_close || !probes)
            && let Some((first, opened)) = review.closed_twice(slot, event)
        {
            let first = review.line(first);
            let opened = review.line(opened);
            let message = format!(
                "a second close of {fd}, which was closed on line {first}, \
                 hits someone else's file: the one opened on line {opened}"
            );
            review.add(closed, message);
        }
        let closed_by_exec = matches!(review.event(closed).op, Op::Exec(_));
        if !probes && !closed_by_exec {
            let line = review.line(closed);
            review.add(now, format!("{fd} is used after its close on line {line}"));
        }
    }
}
