//! A recorded call as a line of a scenario.

use super::Writer;
use super::set_up::PIPE_CALL;
use crate::import::{Event, Op, Thing};
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::proc::Pid;
use crate::kernel::store::Bytes;
use std::collections::BTreeSet;

/// A pipe is kept emptier than this, so that no write can block.
const PIPE_ROOM: u64 = 4096;
const LONGEST_READ: i64 = 65_536;

impl Writer {
    pub(super) fn call(&mut self, event: &Event, k: &Kernel, pid: Pid) {
        self.table(pid);
        let fd = event.fd.unwrap_or(-1);
        let fip = k.fip(pid);
        let minimum = if let Op::Dup(minimum) = event.op { minimum } else { 0 };
        let is_possible = |made: &Fd| {
            fip.entry(*made).uf_file.is_some() && *made >= minimum && *made != fd && minimum >= 0
        };
        let can_repeat = event.value().is_some() && event.made.iter().all(is_possible);
        if can_repeat {
            self.stand_in(pid, [fd]);
            for made in &event.made {
                self.drop_fd(pid, *made);
            }
            let top = event.made.iter().copied().max().unwrap_or(0).min(NOFILE_HARD);
            self.stand_in(pid, (minimum..top).filter(|fd| !event.made.contains(fd)));
            self.highest = self.highest.max(top);
        }
        let open = self.table(pid).contains(&fd);
        let said = if can_repeat { self.translate(event, k, pid, open) } else { None };
        let found_closed = event.failed_with("EBADF") && !open;
        match (said, &event.op) {
            (Some(text), _) => self.say(pid, &text),
            (_, Op::Exit { process: true, status }) => {
                self.say(pid, &format!("exit({})", status >> 8));
                self.tables.remove(&pid);
                return;
            }
            (_, Op::Close) if found_closed => self.say(pid, &format!("close({fd}) => EBADF")),
            _ if found_closed => self.say(pid, &format!("fstat({fd}, &st) => EBADF")),
            _ => self.lines.push(format!("# {}", event.text.replace('\n', " "))),
        }
        let wanted: BTreeSet<_> = fip.open_from(0).map(|(fd, _)| fd).collect();
        for fd in self.table(pid).clone().difference(&wanted) {
            self.drop_fd(pid, *fd);
        }
        self.stand_in(pid, wanted);
    }

    /// The call of the scenario language that does the same, for a call that succeeded.
    fn translate(&mut self, event: &Event, k: &Kernel, pid: Pid, open: bool) -> Option<String> {
        let fd = event.fd.unwrap_or(-1);
        let cloexec = |yes: &'static str, no| if event.cloexec { yes } else { no };
        let text = match (&event.op, &event.made[..]) {
            (Op::Make(Thing::Pipe | Thing::Socketpair { .. }, _), [one, other]) if one < other => {
                let text = format!("pipe2(ends, {}) => 0", cloexec("O_CLOEXEC", "0"));
                self.table(pid).extend([one, other]);
                text
            }
            (Op::Make(..), [made]) => self.open(k, pid, *made, event.cloexec)?,
            (Op::Dup(minimum), [made]) if open => {
                self.table(pid).insert(*made);
                let command = cloexec("F_DUPFD_CLOEXEC", "F_DUPFD");
                format!("fcntl({fd}, {command}, {minimum}) => {made}")
            }
            (Op::Dup2(to), _) if open && *to >= 0 && *to != fd => {
                self.table(pid).insert(*to);
                self.highest = self.highest.max(*to);
                if event.cloexec {
                    format!("dup3({fd}, {to}, O_CLOEXEC) => {to}")
                } else {
                    format!("dup2({fd}, {to}) => {to}")
                }
            }
            (Op::Close, _) if open => {
                self.table(pid).remove(&fd);
                format!("close({fd}) => 0")
            }
            (Op::SetFd, _) => format!("fcntl({fd}, F_SETFD, {})", cloexec("FD_CLOEXEC", "0")),
            (Op::Seek, _) => format!("lseek({fd}, {}, SEEK_SET)", event.value()?),
            (Op::Move { write, data, .. }, _) => {
                self.transfer(k, pid, fd, *write, data, event.value()?)?
            }
            (Op::Spawn { child: Some(_), thread: false, .. }, _) => {
                let child = *k.procs[pid].p_children.last()?;
                let table = self.table(pid).clone();
                self.tables.insert(child, table);
                format!("p{} = fork()", child.0)
            }
            (Op::Exec(path), _) => {
                self.mark_closed_by_exec(k, pid);
                format!("exec({})", quote(&(**path).into(), usize::MAX))
            }
            (Op::Associate { object, events }, _) => {
                self.stand_in(pid, [*object]);
                match events {
                    Some(events) => {
                        format!("port_associate({fd}, PORT_SOURCE_FD, {object}, {events}, 0)")
                    }
                    None => format!("port_dissociate({fd}, PORT_SOURCE_FD, {object})"),
                }
            }
            (Op::PortGet { .. }, _) => format!("port_get({fd}, &ev, 0ms)"),
            (Op::PortSend(events), _) => format!("port_send({fd}, {events}, 0)"),
            _ => return None,
        };
        Some(text)
    }

    /// A call that gives `made` alone, which no call for a pipe does.
    fn open(&mut self, k: &Kernel, pid: Pid, made: Fd, cloexec: bool) -> Option<String> {
        let call = self.opener(k, k.fip(pid).entry(made).uf_file?);
        if call == PIPE_CALL {
            return None;
        }
        self.table(pid).insert(made);
        let mut text = format!("{call} => {made}");
        if cloexec {
            text += &format!("\np{}: fcntl({made}, F_SETFD, FD_CLOEXEC)", pid.0);
        }
        Some(text)
    }

    /// The replay closes those that it knows to be marked, and so must the scenario.
    fn mark_closed_by_exec(&mut self, k: &Kernel, pid: Pid) {
        for fd in self.table(pid).clone() {
            if k.fip(pid).entry(fd).uf_file.is_none() {
                self.say(pid, &format!("fcntl({fd}, F_SETFD, FD_CLOEXEC)"));
                self.table(pid).remove(&fd);
            }
        }
    }

    /// Only the bytes that the trace shows, and on a pipe only what can neither block nor kill.
    fn transfer(
        &mut self,
        k: &Kernel,
        pid: Pid,
        fd: Fd,
        write: bool,
        data: &Bytes,
        count: i64,
    ) -> Option<String> {
        let vp = k.vnode_at(pid, fd).filter(|vp| k.vnodes[*vp].v_type != VSOCK)?;
        if k.is_fifo(vp) {
            let read_end = if write { k.fifo(vp).fn_dest? } else { vp };
            let queued = self.queued.entry(read_end).or_default();
            let would_block = if write { *queued + data.len() >= PIPE_ROOM } else { *queued == 0 };
            if would_block {
                return None;
            }
            *queued = if write {
                *queued + data.len()
            } else {
                queued.saturating_sub(count.max(0) as u64)
            };
        }
        Some(if write {
            format!("write({fd}, {}, {})", quote(data, usize::MAX), data.len())
        } else {
            format!("read({fd}, buf, {})", count.clamp(0, LONGEST_READ))
        })
    }
}
