//! Calls that sleep for good. They go last, since a thread that sleeps can make no other call.

use super::Writer;
use super::failures::attempt;
use super::transfer::far_end;
use super::waits::poll_list;
use crate::import::{Event, Op, Recorded, Whom};
use crate::kernel::Kernel;
use crate::kernel::proc::Pid;
use crate::kernel::vfs::VnodeId;
use crate::replay::Trace;

pub struct Sleeper {
    event: Event,
    pub pid: Pid,
    call: String,
    /// Of a write, the end of the pipe that must be full.
    full: Option<VnodeId>,
}

/// Whether only a signal, or the end of the trace, puts an end to the call of this statement.
pub fn never_ends(trace: &Trace, index: usize) -> bool {
    let event = trace.event(index);
    let is_cut_off = match &event.result {
        Recorded::Value(_) => false,
        Recorded::Errno(name) => name.starts_with("ERESTART") || &**name == "EINTR",
        Recorded::Nothing => true,
    };
    let own = &trace.by_task[event.task];
    let later = &own[own.partition_point(|other| *other as usize <= index)..];
    let mut later = later.iter().map(|other| trace.event(*other as usize));
    is_cut_off && later.all(|other| other.start == event.start || other.name == "killed")
}

impl Writer {
    /// False if the scenario language has no such call that sleeps.
    pub(super) fn note_sleeper(&mut self, event: &Event, k: &Kernel, pid: Pid) -> bool {
        let call = match &event.op {
            Op::Move { .. } | Op::PortGet { .. } => attempt(event),
            Op::Poll { has_timeout: false, .. } => {
                poll_list(event).map(|(_, count)| format!("poll(fds, {count}, -1)"))
            }
            Op::Wait(Whom::Child(Some(child))) if self.tables.contains_key(&Pid(*child)) => {
                Some(format!("waitpid(p{child}, &status, 0)"))
            }
            Op::Wait(Whom::Child(None)) => Some("waitpid(-1, &status, 0)".into()),
            _ => None,
        };
        let Some(call) = call else { return false };
        let writes = matches!(event.op, Op::Move { write: true, .. });
        let full = event.fd.filter(|_| writes).and_then(|fd| far_end(k, pid, fd));
        if !self.sleepers.iter().any(|other| other.event.task == event.task) {
            self.sleepers.push(Sleeper { event: event.clone(), pid, call, full });
        }
        true
    }

    pub(super) fn write_sleepers(&mut self) {
        let mut sleepers = std::mem::take(&mut self.sleepers);
        sleepers.retain(|sleeper| self.tables.contains_key(&sleeper.pid));
        if !sleepers.is_empty() {
            self.lines.push("exit(0)  # main was only there for the set-up".into());
        }
        // A thread is made by its process, which must still be awake for that.
        for Sleeper { event, pid, .. } in &sleepers {
            self.act_as(event.task, *pid);
        }
        for Sleeper { event, pid, call, full } in sleepers {
            self.act_as(event.task, pid);
            match event.op {
                Op::Poll { .. } => self.lines.extend(poll_list(&event).map(|(list, _)| list)),
                Op::Wait(_) => self.reap(pid),
                _ => {}
            }
            let pipe = full.zip(event.fd);
            if let Some(filling) = pipe.and_then(|(end, fd)| self.fill_pipe(&event, end, fd)) {
                self.say(pid, &filling);
            }
            self.say(pid, &self.trial(&event, &format!("{call} => sleeps")));
        }
    }
}
