//! Calls that fail, made so that they fail for the same reason.

use super::Writer;
use super::transfer::{SOME_BYTES, far_end};
use crate::import::{Event, Op, Recorded, Thing};
use crate::inspect::quote;
use crate::kernel::fd::NOFILE_HARD;
use crate::kernel::proc::Pid;
use crate::kernel::{Errno, Kernel};

impl Writer {
    /// Nothing if the scenario cannot bring that failure about.
    pub(super) fn failure(&mut self, event: &Event, k: &Kernel, pid: Pid) -> Option<String> {
        let Recorded::Errno(errno) = &event.result else { return None };
        Errno::named(errno)?;
        let fd = event.fd.unwrap_or(-1);
        let is_open = self.table(pid).contains(&fd);
        let fails = |call: String| format!("{call} => {errno}");
        let call = match (&**errno, &event.op) {
            ("EBADF", _) if !is_open && event.fd.is_some() => {
                return Some(fails(attempt(event).unwrap_or(format!("fstat({fd}, &st)"))));
            }
            ("EBADF", _) if !event.watched.is_empty() => {
                let mut watched = event.watched.iter().filter_map(|watched| watched.fd);
                let closed = watched.find(|fd| !self.tables[&pid].contains(fd))?;
                return Some(format!("fstat({closed}, &st) => EBADF  # for {}", event.name));
            }
            ("EMFILE", Op::Make(..) | Op::Dup(_)) => {
                let text = self.trial(event, &fails(attempt(event)?));
                let limit = (0..).find(|fd| !self.tables[&pid].contains(fd))?;
                self.say(pid, &format!("setrlimit(RLIMIT_NOFILE, {limit})"));
                self.say(pid, &text);
                return Some(format!("setrlimit(RLIMIT_NOFILE, {NOFILE_HARD})"));
            }
            ("EPIPE", Op::Move { write: true, .. }) => {
                self.say(pid, "signal(SIGPIPE, SIG_IGN)");
                attempt(event)?
            }
            ("EAGAIN", Op::Move { write, .. }) if is_open => {
                let far_end = far_end(k, pid, fd)?;
                if *write && let Some(filling) = self.fill_pipe(event, far_end, fd) {
                    self.say(pid, &filling);
                }
                self.say(pid, &format!("fcntl({fd}, F_SETFL, O_NONBLOCK)"));
                self.say(pid, &self.trial(event, &fails(attempt(event)?)));
                return Some(format!("fcntl({fd}, F_SETFL, 0)"));
            }
            ("ENOENT", Op::Make(Thing::File { .. }, _)) => attempt(event)?,
            (_, Op::Move { .. } | Op::Seek | Op::Dup2(_) | Op::Associate { .. }) => attempt(event)?,
            _ => return None,
        };
        Some(self.trial(event, &fails(call)))
    }
}

/// The call of an event that has no result to go by.
pub fn attempt(event: &Event) -> Option<String> {
    let fd = event.fd.unwrap_or(-1);
    Some(match &event.op {
        Op::Close => format!("close({fd})"),
        Op::Move { write: false, .. } => format!("read({fd}, buf, {SOME_BYTES})"),
        Op::Move { data, .. } => {
            format!("write({fd}, {}, {})", quote(data, usize::MAX), data.len().max(1))
        }
        Op::Seek => format!("lseek({fd}, 0, SEEK_CUR)"),
        Op::Dup(_) => format!("dup({fd})"),
        Op::Dup2(to) => format!("dup2({fd}, {to})"),
        Op::SetFd => format!("fcntl({fd}, F_SETFD, {})", event.marks()),
        Op::Associate { object, events: Some(events) } => {
            format!("port_associate({fd}, PORT_SOURCE_FD, {object}, {events}, 0)")
        }
        Op::PortGet { .. } => format!("port_get({fd}, &ev, NULL)"),
        Op::Make(Thing::File { path, .. }, _) if event.fd.is_none() => {
            format!("open({}, O_RDONLY)", quote(&(**path).into(), usize::MAX))
        }
        Op::Make(Thing::Pipe | Thing::Socketpair { .. }, _) => "pipe(ends)".into(),
        Op::Make(..) if event.failed_with("EMFILE") => "open(\"/dev/null\", O_RDWR)".into(),
        _ => return None,
    })
}
