//! Processes, threads, signals and the clock.

use super::{Context, capital, code, count};
use crate::explain::names::{fate, signal_name, signal_names};
use crate::inspect::Value::Duration;
use crate::kernel::Func;
use crate::kernel::abi::{F_RDLCK, F_WRLCK, HANDLER, PRIVILEGES, SIG_IGN, name_in};
use crate::kernel::proc::{Chan, Delivery, Pid, ProcProbe, ThreadId, Wake};
use crate::kernel::vfs::VnodeId;

impl Context<'_> {
    pub(super) fn proc(&self, probe: ProcProbe) -> String {
        use ProcProbe::*;
        let curproc = &self.k.procs[self.pid];
        match probe {
            Sleep(chan) => self.sleep(chan),
            Wakeup { thread, chan, wake } => self.wakeup(thread, chan, wake),
            Woke(wake) => self.woke(wake),
            Fork { child } => format!(
                "**{} is made**, and has no descriptors yet.",
                capital(&self.process(child))
            ),
            TableCopied { child } => self.table_copied(child),
            ThreadMade { thread } => format!(
                "**{} is made**, and shares the one descriptor table of its process.",
                capital(&self.thread(thread))
            ),
            ThreadEnded { thread }
                if self.k.runs_programs() && thread == self.event.site.thread =>
            {
                format!("**{} ends**, and its process goes on.", capital(&self.thread(thread)))
            }
            ThreadEnded { thread } => {
                format!("**{} ends** with its program.", capital(&self.thread(thread)))
            }
            Exec => format!(
                "The process **now runs {}**, with the same pid and the same descriptor table.",
                code(curproc.u_comm.as_deref().unwrap_or_default())
            ),
            Exiting { status } => format!(
                "**{} is ending**, with {}, and first gives up all that it holds.",
                capital(&self.process(self.pid)),
                fate(status)
            ),
            Exited { .. } => self.exited(),
            Reaped { child, status } => format!(
                "The zombie of {} hands over its status, {}, and **is freed**.",
                self.process(child),
                fate(status)
            ),
            Signal { pid, sig, delivery } => self.signal(pid, sig, delivery),
            Action { sig, action } => new_action(sig, action),
            Clock { from } => {
                format!("The clock moves **from {} to {}**.", Duration(from), Duration(self.k.now))
            }
            Uid { was_root } => {
                let lost = if was_root { ", and has lost its privileges" } else { "" };
                format!("The process now has **uid {}**{lost}.", curproc.p_cred.uid)
            }
            Privilege(privilege) => {
                let verb = if curproc.p_cred.has(privilege) { "has" } else { "lacks" };
                let name = name_in(PRIVILEGES, privilege).unwrap_or_default();
                format!("The process now **{verb} `{name}`**.")
            }
            Group(pid) => {
                format!("Process {} is now in **group {}**.", pid.0, self.k.procs[pid].p_pgrp.0)
            }
            Mask => self.mask(),
            Alarm => match self.k.alarm_left(self.pid) {
                0 => "The process now has **no alarm** set.".into(),
                left => format!("**`SIGALRM` will come in {}.**", Duration(left)),
            },
            Unpark(thread) => format!(
                "{} is not parked, so the wake-up **is kept** for its next `lwp_park`.",
                capital(&self.thread(thread))
            ),
            Lock { vp, l_type } => self.lock(vp, l_type),
            Input { count: None } => "The standard input comes to an **end-of-file**.".into(),
            Input { count: Some(bytes) } => {
                format!("The standard input has **{} more** to read.", count(bytes, "byte"))
            }
            DataModel => {
                let bits = if curproc.p_ilp32 { 32 } else { 64 };
                format!("The process is now a **{bits}-bit** program.")
            }
        }
    }

    fn mask(&self) -> String {
        let me = capital(&self.me());
        match self.k.threads[self.event.site.thread].t_hold {
            0 => format!("{me} now **blocks no signal**."),
            set => format!("{me} now **blocks {}**. A blocked signal waits.", signal_names(set)),
        }
    }

    fn lock(&self, vp: VnodeId, l_type: i32) -> String {
        let change = match l_type {
            F_RDLCK => "takes a shared lock",
            F_WRLCK => "takes an exclusive lock",
            _ => "gives up its lock",
        };
        format!("{} **{change}** on {}.", capital(&self.process(self.pid)), self.vnode(vp))
    }

    fn sleep(&self, chan: Chan) -> String {
        let until = match self.k.deadline_of(self.event.site.thread) {
            Some(deadline) => format!(" until {} at the latest", Duration(deadline)),
            None => String::new(),
        };
        format!("{}, so **{} sleeps**{until}.", self.lack(chan), self.me())
    }

    /// What a sleeper on `chan` lacks.
    pub(super) fn lack(&self, chan: Chan) -> String {
        match chan {
            Chan::Data(vp) => format!("There is nothing to read from {} yet", self.vnode(vp)),
            Chan::MoreData(_) => "A writer has more to add".into(),
            Chan::Room(vp) => {
                format!("The queue of {} is full, with {}", self.vnode(vp), self.queued(vp))
            }
            Chan::Partner { fifo, reads } => {
                let access = if reads { "writing" } else { "reading" };
                format!("Nobody has {} open for {access} yet", self.vnode(fifo))
            }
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
            Chan::Time => "The time has not passed yet".into(),
            Chan::Handler | Chan::Signal(_) => "No signal that it waits for has come".into(),
            Chan::Unpark => "No other thread has told it to go on".into(),
            Chan::Lock(vp) => format!("Another holds a lock on {}", self.vnode(vp)),
        }
    }

    fn wakeup(&self, thread: ThreadId, chan: Chan, wake: Wake) -> String {
        if let (Chan::Events(vp), Wake::Ready) = (chan, wake) {
            return self.waiter_woken(vp, thread);
        }
        format!("{}, so **{} is woken**.", wake_reason(chan, wake), self.thread(thread))
    }

    fn woke(&self, wake: Wake) -> String {
        let next = match wake {
            Wake::Ready | Wake::Timeout => "and looks again",
            _ => "only to give up its call",
        };
        format!("**{} runs again** where it slept, {next}.", capital(&self.me()))
    }

    fn table_copied(&self, child: Pid) -> String {
        let nfiles = self.k.fip(child).fi_nfiles;
        let cut = if nfiles < self.fip().fi_nfiles {
            format!(", cut to the {} that it needs", count(nfiles, "slot"))
        } else {
            String::new()
        };
        format!(
            "The child gets **its own copy of the table**{cut}, and its slots point at the same \
             `file_t`s."
        )
    }

    fn exited(&self) -> String {
        let left = if self.k.procs[self.pid].p_parent.is_some() {
            "**only a zombie is left**, to keep the status for its parent"
        } else {
            "**the process is gone**"
        };
        format!("Its table is freed, and {left}.")
    }

    fn signal(&self, pid: Pid, sig: i32, delivery: Delivery) -> String {
        let effect = match delivery {
            Delivery::Ignored => "which **ignores it**",
            Delivery::Held => "which blocks it, so it **stays pending**",
            Delivery::Fatal if self.event.site.stack == [Func::trap] => {
                "which has made a fault and **will be killed**"
            }
            Delivery::Caught if self.k.runs_programs() => "whose **handler will run**",
            Delivery::Caught => "whose **handler runs**",
            Delivery::Fatal => "which has no handler and **will be killed**",
        };
        format!("`{}` is sent to {}, {effect}.", signal_name(sig), self.process(pid))
    }
}

fn new_action(sig: i32, action: i32) -> String {
    let effect = match action {
        SIG_IGN => "is ignored",
        HANDLER => "runs a handler",
        _ => "does what it does by default",
    };
    format!("From now on `{}` **{effect}**.", signal_name(sig))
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
        (_, Chan::Time | Chan::Handler | Chan::Signal(_)) => "A thread was waiting for a signal",
        (_, Chan::Unpark) => "A parked thread is told to go on",
        (_, Chan::Lock(_)) => "The locks on the file have changed",
    }
}
