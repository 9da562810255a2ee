//! Mistakes that a trace gives away. Each needs evidence, so that a correct program gets none.

use super::Trace;
use super::knowledge::Knowledge;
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
    k.pids
        .iter()
        .filter(|pid| k.procs[**pid].is_alive())
        .for_each(|pid| review.process(*pid, true));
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
        let findings = &mut self.known.findings;
        if findings.len() < limits::FINDINGS
            && !findings.iter().any(|(other, said)| {
                *other == index as usize && (*said == message || !message.contains("crosses"))
            })
        {
            Rc::make_mut(findings).push((index as usize, message));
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
                self.add(index, format!("the association of {fd} is spent here and never renewed, yet the program waits on the port again; it will hear no more of {fd}"));
            }
            let Some(opened) = slot.opened.filter(|_| sight.is_sure(fd)) else { continue };
            let event = self.event(opened);
            if self.trace.tasks[event.task].pid == pid.0 && !slot.asked && slot.crossed.is_none() {
                piles.entry(site(event)).or_default().push(opened);
            }
            if let Some(index) = slot.crossed.filter(|_| over) {
                let (call, line) = (shorten(&event.text, 60), self.line(opened));
                self.add(index, format!("descriptor {fd} crosses this `exec`, and the new program never uses it; `{call}` on line {line} does not ask for close-on-exec"));
            }
        }
        for (site, mut calls) in piles {
            let descriptors = calls.len();
            calls.sort();
            calls.dedup();
            let named = matches!(self.event(calls[0]).op, Op::Make(Thing::File { .. }, _));
            let same =
                named && calls.iter().all(|index| self.event(*index).op == self.event(calls[0]).op);
            if calls.len() >= if same { PILE_OF_ONE_PATH } else { PILE } {
                let last = self.line(calls[calls.len() - 1]);
                let site = if same {
                    format!("`{}`", shorten(&self.event(calls[0]).text, 80))
                } else {
                    site
                };
                self.add(calls[0], format!("descriptors pile up: {descriptors} from {site}, between here and line {last}, are never closed"));
            }
        }
    }

    fn sleepers(&mut self) {
        let sleepers: Vec<_> = self
            .known
            .sleepers
            .iter_from(0)
            .map(|(_, index)| *index)
            .take(limits::FINDINGS)
            .collect();
        sleepers.into_iter().for_each(|index| _ = self.reader(index));
    }

    /// A read that never ends, while the only write ends left are ones that nobody has used.
    fn reader(&mut self, index: usize) -> Option<()> {
        let (event, k) = (self.trace.event(index), self.k);
        let reader = k.threads[*self.known.threads.get(event.task as u64)?].t_procp;
        let stuck = matches!(event.op, Op::Move { write: false, .. })
            && event.value().is_none()
            && !event.failed_with("EAGAIN");
        let vp = k.vnode_at(reader, event.fd?).filter(|vp| stuck && k.is_fifo(*vp))?;
        let (end, mut holders) = (k.fifo(vp).fn_dest?, vec![]);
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
        self.add(index as u32, format!("this read waits for an end of file that cannot come: {who} still has the pipe's write end open, as {fd}"));
        Some(())
    }
}

/// Where a descriptor comes from, in words that calls which are alike share.
fn site(event: &Event) -> String {
    match &event.op {
        Op::Make(Thing::File { path, .. }, _) => {
            format!(
                "`{}` in `{}`",
                event.name,
                shorten(path.rsplit_once('/').map_or(".", |(folder, _)| folder), 60)
            )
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
        let (pid, over) = (self.cpu.pid, !matches!(self.event.op, Op::Exec(_)));
        self.reviewer().process(pid, over);
    }

    /// A signal may end the holders of a write end before it ends the reader.
    pub fn review_sleepers(&mut self) {
        self.cpu.k.effort += self.cpu.k.pids.len() as u64;
        self.reviewer().sleepers();
    }

    /// A read ends with no result. If it is ever tried again, it was only interrupted.
    pub fn reader_gives_up(&mut self) {
        let (trace, index) = (self.trace, self.index);
        let statements = &trace.by_task[self.event.task];
        let next = statements.get(statements.partition_point(|other| *other as usize <= index));
        if next.is_none_or(|next| matches!(trace.event(*next as usize).op, Op::Exit { .. })) {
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
        let (slot, event, now) = (self.sight().get(fd), self.event, self.index as u32);
        let Some(closed) =
            slot.closed.filter(|_| !self.changed_meanwhile(fd) || event.op == Op::Close)
        else {
            return;
        };
        let mut review = self.reviewer();
        let closer = review.event(closed);
        // The same thread closed this number twice, and in between someone opened it again.
        let twice = slot.closed_before.zip(slot.opened).filter(|(first, opened)| {
            let (earlier, opener) = (review.event(*first), review.event(*opened));
            let both_closes =
                earlier.op == Op::Close && closer.op == Op::Close && earlier.task == closer.task;
            let foreign = opener.task != closer.task
                && review.trace.tasks[opener.task].leader == review.trace.tasks[closer.task].leader;
            both_closes
                && first < opened
                && opener.task == event.task
                && (foreign || event.op != Op::Close && !slot.used)
        });
        let probes = matches!(event.op, Op::Close | Op::SetFd | Op::Dup(_) | Op::Dup2(_))
            || event.op == Op::Use(Use::Asks) && event.name.starts_with("fcntl");
        let (line, exec) = (review.line(closed), matches!(closer.op, Op::Exec(_)));
        if let Some((first, opened)) = twice.filter(|_| !probes || event.op == Op::Close) {
            let (first, opened) = (review.line(first), review.line(opened));
            review.add(closed, format!("a second close of {fd}, which was closed on line {first}, hits someone else's file: the one opened on line {opened}"));
        }
        if !probes && !exec {
            review.add(now, format!("{fd} is used after its close on line {line}"));
        }
    }
}
