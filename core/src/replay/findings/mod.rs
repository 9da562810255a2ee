//! Mistakes that a trace gives away. Each needs evidence, so that a correct program gets none.
//!
//! `usage` keeps, for each descriptor, how it has been used and how its number was last closed.
//! The other modules each judge one family of mistakes from that, and from the model's tables.

mod closed;
mod ending;
mod hangs;
mod leaks;
mod listing;
mod misuse;
mod polls;
mod usage;

pub use polls::Registrations;
pub use usage::{FileUse, Life, Usage};

use super::Trace;
use super::knowledge::{Knowledge, Slot};
use super::player::Player;
use crate::driver::{Evidence, Finding, FindingKind};
use crate::import::{Event, Op, Thing};
use crate::kernel::Kernel;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::Pid;
use crate::limits;
use crate::words::shorten;
use std::rc::Rc;

/// Statements are known by their indexes.
type At = u32;

/// The findings so far, each with what it is about. One mistake is told once.
pub type Findings = Rc<Vec<(At, Finding)>>;

/// One process, as it is at some statement.
struct Review<'a> {
    trace: &'a Trace,
    k: &'a Kernel,
    known: &'a mut Knowledge,
    pid: Pid,
    now: At,
    /// Work to be charged to the run.
    effort: u64,
}

/// A finding, before its statements are lines.
struct Draft {
    kind: FindingKind,
    at: At,
    /// The statement that stands for the mistake, however often it shows.
    about: At,
    message: String,
    story: Vec<(Option<At>, String)>,
    advice: String,
    intent: Option<String>,
}

pub fn conclude(trace: &Trace, k: &Kernel, known: &mut Knowledge) -> Vec<Finding> {
    let now = trace.entries.len() as At;
    for (count, &pid) in k.pids.iter().filter(|pid| k.procs[**pid].is_alive()).enumerate() {
        let mut review = Review { trace, k, known, pid, now, effort: 0 };
        if count == 0 {
            review.hangs();
        }
        review.spins_at_the_end();
        review.leaves(false);
        review.listing();
    }
    let mut findings: Vec<_> = known.findings.iter().map(|(_, finding)| finding.clone()).collect();
    findings.sort_by_key(|finding| (finding.kind != FindingKind::Hang, finding.line));
    findings
}

impl Player<'_> {
    fn review(&mut self, judge: impl FnOnce(&mut Review)) {
        let (pid, now) = (self.cpu.pid, self.index as At);
        let mut review =
            Review { trace: self.trace, k: self.cpu.k, known: self.known, pid, now, effort: 0 };
        judge(&mut review);
        self.cpu.k.effort += review.effort;
    }

    /// What the call is about to put an end to.
    pub fn review_before(&mut self) {
        let event = self.event;
        self.review(|review| match event.op {
            Op::Close | Op::CloseRange { .. } => review.sweep(),
            Op::Exit { .. } if event.name == "killed" => review.hangs_before_signal(),
            _ if event.is_interrupted() && !event.sleeps => review.hangs_before_signal(),
            _ => {}
        });
    }

    /// The running program is about to end, by `exec` or for good.
    pub fn review_program(&mut self) {
        let (is_exec, is_killed) =
            (matches!(self.event.op, Op::Exec(_)), self.event.name == "killed");
        self.review(|review| {
            if is_killed {
                review.spins_at_the_end();
            }
            review.leaves(is_exec);
        });
    }

    /// What the call's result shows.
    pub fn review_after(&mut self) {
        self.review(|review| {
            if !review.event().sleeps {
                review.bad_descriptor();
                review.table_full();
                review.standard_slot();
                review.stray_write();
                review.polled();
            }
            review.note_use();
        });
    }
}

impl<'a> Review<'a> {
    fn event(&self) -> &'a Event {
        self.event_at(self.now)
    }

    fn event_at(&self, index: At) -> &'a Event {
        self.trace.event(index as usize)
    }

    fn line(&self, index: At) -> usize {
        self.trace.source.line(self.trace.span(index as usize))
    }

    fn slot(&self, fd: Fd) -> Slot {
        self.slot_of(self.pid, fd)
    }

    fn slot_of(&self, pid: Pid, fd: Fd) -> Slot {
        self.known.slot(self.k.procs[pid].p_finfo, fd)
    }

    fn file(&self, fd: Fd) -> Option<FileId> {
        self.k.fip(self.pid).entry(fd).uf_file
    }

    /// The calls of `task` before the present one, the latest first.
    fn earlier(&self, task: usize) -> impl Iterator<Item = (At, &'a Event)> + use<'a> {
        let (trace, statements) = (self.trace, &self.trace.by_task[task]);
        let before = &statements[..statements.partition_point(|index| *index < self.now)];
        before
            .iter()
            .rev()
            .map(move |index| (*index, trace.event(*index as usize)))
            .filter(|(_, it)| !it.sleeps)
    }

    /// Its calls from the present one on.
    fn onward(&self, task: usize) -> impl Iterator<Item = (At, &'a Event)> + use<'a> {
        let (trace, statements) = (self.trace, &self.trace.by_task[task]);
        let after = &statements[statements.partition_point(|index| *index < self.now)..];
        after
            .iter()
            .map(move |index| (*index, trace.event(*index as usize)))
            .filter(|(_, it)| !it.sleeps)
    }

    /// What the call `index` opens: a path in backticks, or a kind of thing.
    fn thing(&self, index: Option<At>) -> String {
        let Some(event) = index.map(|index| self.event_at(index)) else { return "a file".into() };
        match &event.op {
            Op::Make(Thing::File { path, .. }, _) => {
                format!("`{}`", shorten(path, 60).replace('`', "'"))
            }
            Op::Make(Thing::Pipe, _) => "a pipe".into(),
            Op::Make(Thing::Socket { .. } | Thing::Socketpair { .. }, _) => "a socket".into(),
            Op::Make(Thing::Accepted, _) => "a connection".into(),
            Op::Dup(_) | Op::Dup2(_) => format!("a copy of {}", event.fd.unwrap_or(-1)),
            _ => format!("a file of `{}`", event.name),
        }
    }

    fn has_told(&self, kind: FindingKind, about: At) -> bool {
        self.known.findings.iter().any(|(other, finding)| (finding.kind, *other) == (kind, about))
    }

    fn add(&mut self, Draft { kind, at, about, message, story, advice, intent }: Draft) {
        let step =
            |(index, text): (Option<At>, String)| Some(Evidence { line: self.line(index?), text });
        let mut story: Vec<_> = story.into_iter().filter_map(step).collect();
        story.sort_by_key(|evidence| evidence.line);
        self.record(
            about,
            Finding { kind, line: self.line(at), message, story, advice, intent, waits: vec![] },
        );
    }

    /// A loop makes the same mistake in each round, and that is told once too.
    fn record(&mut self, about: At, finding: Finding) {
        self.effort += self.known.findings.len() as u64 / 8;
        let without_numbers = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        let words = without_numbers(&finding.message);
        let is_alike = |other: &Finding| {
            other.kind == finding.kind && without_numbers(&other.message) == words
        };
        let alike = self.known.findings.iter().filter(|(_, other)| is_alike(other)).count();
        let has_room =
            self.known.findings.len() < limits::FINDINGS && alike < limits::FINDINGS_ALIKE;
        let is_repeat = finding.kind == FindingKind::Hang
            && self.known.findings.iter().any(|(_, other)| other.message == finding.message);
        if has_room && !is_repeat && !self.has_told(finding.kind, about) {
            Rc::make_mut(&mut self.known.findings).push((about, finding));
        }
    }
}
