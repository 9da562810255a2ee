//! Processes, threads, signals and the clock.

use super::{Context, Told, capital, code, count, told};
use crate::inspect::Value;
use crate::kernel::abi::{HANDLER, PRIVILEGES, SIG_IGN, SIGNALS, name_in};
use crate::kernel::proc::{Chan, Delivery, Pid, ProcProbe, ThreadId, Wake};

pub fn signal_name(sig: i32) -> String {
    name_in(SIGNALS, sig).map_or_else(|| format!("signal {sig}"), String::from)
}

/// What a wait status says.
pub fn fate(status: i32) -> String {
    if status & 0xff == 0 { format!("exit code {}", status >> 8) } else { signal_name(status) }
}

impl Context<'_> {
    /// "process 101 (`child`)"
    pub(super) fn process(&self, pid: Pid) -> String {
        let name = self.k.procs[pid]
            .p_tlist
            .first()
            .map(|tid| &self.k.threads[*tid])
            .filter(|first| first.t_tid == 1);
        format!(
            "process {}{}",
            pid.0,
            name.and_then(|first| first.t_name.as_deref())
                .map(|name| format!(" ({})", code(name)))
                .unwrap_or_default()
        )
    }

    /// A process's only thread goes by the process.
    pub(super) fn thread(&self, tid: ThreadId) -> String {
        let thread = &self.k.threads[tid];
        match (thread.t_tid, &thread.t_name) {
            _ if thread.t_libc => format!("libc's thread in process {}", thread.t_procp.0),
            (0, _) => "the scenario".into(),
            (1, _) if self.k.procs[thread.t_procp].p_lwpid == 1 => self.process(thread.t_procp),
            (1, _) => format!("the first thread of {}", self.process(thread.t_procp)),
            (_, Some(name)) => format!("thread {}", code(name)),
            (number, None) => format!("thread {number} of process {}", thread.t_procp.0),
        }
    }

    /// What a sleeper on `chan` lacks.
    pub(super) fn lack(&self, chan: Chan) -> String {
        match chan {
            Chan::Data(vp) => format!("There is nothing to read from {} yet", self.vnode(vp)),
            Chan::MoreData(_) => "A writer has more to add".into(),
            Chan::Room(vp) => {
                format!("The queue of {} is full, with {}", self.vnode(vp), self.queued(vp))
            }
            Chan::Partner { fifo, reads } => format!(
                "Nobody has {} open for {} yet",
                self.vnode(fifo),
                if reads { "writing" } else { "reading" }
            ),
            Chan::Caller(vp) => format!("No connection is waiting at {}", self.vnode(vp)),
            Chan::Answer(_) => "The far host has not answered yet".into(),
            Chan::Slot(_, fd) => format!("Slot {fd} is reserved by a call that has not finished"),
            Chan::Child(_) => "No such child has exited yet".into(),
            Chan::Poll => "No descriptor is ready".into(),
            Chan::Events(vp) => self.too_few_events(vp),
            Chan::FreeSlot(vp) => format!("Every slot of {} is in use", self.vnode(vp)),
            Chan::Listener(_) => "The listener is at the tail, with nothing to read".into(),
            Chan::Answers => "The holders have 60 seconds to answer".into(),
            Chan::MqMessage(_) => "The message queue is empty".into(),
            Chan::MqRoom(_) => "The message queue is full".into(),
        }
    }

    pub(super) fn proc(&self, probe: ProcProbe) -> Told {
        let me = self.thread(self.event.site.thread);
        match probe {
            ProcProbe::Sleep(chan) => {
                let deadline = self.k.deadline_of(self.event.site.thread);
                let holding = deadline
                    .map(|deadline| format!(" until {} at the latest", Value::Duration(deadline)));
                let lack = self.lack(chan);
                told(
                    "sleep",
                    "sleep",
                    format!("{lack}, so **{me} sleeps**{}.", holding.unwrap_or_default()),
                )
            }
            ProcProbe::Wakeup { thread, chan, wake } => {
                let text = match (chan, wake) {
                    (Chan::Events(vp), Wake::Ready) => self.waiter_woken(vp, thread),
                    _ => format!(
                        "{}, so **{} is woken**.",
                        wake_reason(chan, wake),
                        self.thread(thread)
                    ),
                };
                let thread = &self.k.threads[thread];
                told("wakeup", "wake", text).arg("pid", thread.t_procp.0).arg("tid", thread.t_tid)
            }
            ProcProbe::Woke(wake) => {
                let next = if matches!(wake, Wake::Ready | Wake::Timeout) {
                    "and looks again"
                } else {
                    "only to give up its call"
                };
                told(
                    "woke",
                    "sleep",
                    format!("**{} runs again** where it slept, {next}.", capital(&me)),
                )
            }
            ProcProbe::Fork { child } => told(
                "fork",
                "a new proc_t",
                format!(
                    "**{} is made**, and has no descriptors yet.",
                    capital(&self.process(child))
                ),
            )
            .arg("child", child.0),
            ProcProbe::TableCopied { child } => {
                let nfiles = self.k.fip(child).fi_nfiles;
                let cut = if nfiles < self.fip().fi_nfiles {
                    format!(", cut to the {} that it needs", count(nfiles, "slot"))
                } else {
                    String::new()
                };
                let text = format!(
                    "The child gets **its own copy of the table**{cut}, and its slots point at the same `file_t`s."
                );
                told("copy", "copy each", text).arg("child", child.0).arg("fi_nfiles", nfiles)
            }
            ProcProbe::ThreadMade { thread } => told(
                "thread",
                "",
                format!(
                    "**{} is made**, and shares the one descriptor table of its process.",
                    capital(&self.thread(thread))
                ),
            ),
            ProcProbe::ThreadEnded { thread } => told(
                "end",
                "it ends",
                format!("**{} ends** with its program.", capital(&self.thread(thread))),
            ),
            ProcProbe::Exec => {
                let program = code(self.k.procs[self.pid].u_comm.as_deref().unwrap_or_default());
                told(
                    "exec",
                    "new program",
                    format!(
                        "The process **now runs {program}**, with the same pid and the same descriptor table."
                    ),
                )
            }
            ProcProbe::Exiting { status } => told(
                "exiting",
                "",
                format!(
                    "**{} is ending**, with {}, and first gives up all that it holds.",
                    capital(&self.process(self.pid)),
                    fate(status)
                ),
            )
            .arg("status", status),
            ProcProbe::Exited { status } => {
                let left = if self.k.procs[self.pid].p_parent.is_some() {
                    "**only a zombie is left**, to keep the status for its parent"
                } else {
                    "**the process is gone**"
                };
                told("exited", "zombie", format!("Its table is freed, and {left}."))
                    .arg("status", status)
            }
            ProcProbe::Reaped { child, status } => {
                let text = format!(
                    "The zombie of {} hands over its status, {}, and **is freed**.",
                    self.process(child),
                    fate(status)
                );
                told("reap", "free it", text).arg("child", child.0).arg("status", status)
            }
            ProcProbe::Signal { pid, sig, delivery } => {
                let effect = match delivery {
                    Delivery::Ignored => "which **ignores it**",
                    Delivery::Caught => "whose **handler runs**",
                    Delivery::Fatal => "which has no handler and **will be killed**",
                };
                told(
                    "signal",
                    "",
                    format!("`{}` is sent to {}, {effect}.", signal_name(sig), self.process(pid)),
                )
                .arg("pid", pid.0)
                .arg("sig", sig)
            }
            ProcProbe::Action { sig, action } => {
                let effect = match action {
                    SIG_IGN => "is ignored",
                    HANDLER => "runs a handler",
                    _ => "does what it does by default",
                };
                told("action", "store", format!("From now on `{}` **{effect}**.", signal_name(sig)))
                    .arg("sig", sig)
            }
            ProcProbe::Clock { from } => {
                let text = format!(
                    "The clock moves **from {} to {}**.",
                    Value::Duration(from),
                    Value::Duration(self.k.now)
                );
                told("clock", "move the clock", text).arg("nanoseconds", self.k.now)
            }
            ProcProbe::Uid { was_root } => {
                let lost = if was_root { ", and has lost its privileges" } else { "" };
                told(
                    "uid",
                    "store",
                    format!(
                        "The process now has **uid {}**{lost}.",
                        self.k.procs[self.pid].p_cred.uid
                    ),
                )
            }
            ProcProbe::Privilege(privilege) => {
                let verb =
                    if self.k.procs[self.pid].p_cred.has(privilege) { "has" } else { "lacks" };
                told(
                    "privilege",
                    "",
                    format!(
                        "The process now **{verb} `{}`**.",
                        name_in(PRIVILEGES, privilege).unwrap_or_default()
                    ),
                )
            }
            ProcProbe::Group(pid) => told(
                "group",
                "store",
                format!("Process {} is now in **group {}**.", pid.0, self.k.procs[pid].p_pgrp.0),
            ),
            ProcProbe::DataModel => told(
                "datamodel",
                "",
                format!(
                    "The process is now a **{}-bit** program.",
                    if self.k.procs[self.pid].p_ilp32 { 32 } else { 64 }
                ),
            ),
        }
    }
}

fn wake_reason(chan: Chan, wake: Wake) -> &'static str {
    match (wake, chan) {
        (Wake::Timeout, _) => "Its time is up",
        (Wake::Signal, _) => "The signal interrupts its sleep",
        (Wake::Stale, _) => "A sleeper holds the slot, and must let go before the close can go on",
        (Wake::Killed, _) => "A sleeper has to leave the kernel before it can end",
        (_, Chan::Data(_) | Chan::MoreData(_) | Chan::Listener(_)) => {
            "A reader was waiting for this"
        }
        (_, Chan::Room(_)) => "A writer was waiting for room",
        (_, Chan::Partner { .. }) => "An `open` of the FIFO was waiting for this",
        (_, Chan::Caller(_)) => "An `accept` was waiting for this",
        (_, Chan::Answer(_)) => "A `connect` was waiting for this",
        (_, Chan::Slot(..)) => "A `dup2` was waiting for the slot",
        (_, Chan::Child(_)) => "The parent was waiting for a child",
        (_, Chan::Poll) => "A `poll` was watching for this",
        (_, Chan::Events(_) | Chan::MqMessage(_)) => "A receiver was waiting for this",
        (_, Chan::Answers) => "All have answered, or their time is up",
        (_, Chan::FreeSlot(_)) => "An event was waiting for a slot",
        (_, Chan::MqRoom(_)) => "A sender was waiting for room",
    }
}
