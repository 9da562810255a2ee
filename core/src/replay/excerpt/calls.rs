//! A recorded call as a line of a scenario.

use super::Writer;
use super::content::stated_size;
use super::set_up::PIPE_CALL;
use crate::import::{Event, Op, Recorded, Thing, Whom};
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::proc::Pid;
use std::collections::BTreeSet;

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
        let said = match can_repeat {
            true => self.translate(event, k, pid, open),
            false => self.failure(event, k, pid),
        };
        match (said, &event.op) {
            (Some(text), _) => self.say(pid, &text),
            (_, Op::Exit { process: true, status }) => {
                self.say(pid, &format!("exit({})", status >> 8));
                self.tables.remove(&pid);
                self.children.remove(&pid);
                self.forget_threads(pid);
                return;
            }
            (_, Op::Wait(Whom::Child(_))) if can_repeat => self.reap(pid),
            _ => self.lines.push(comment(event)),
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
            (Op::Make(_, flags), [made]) => {
                self.open(k, pid, *made, flags & FTRUNC != 0, event.cloexec)?
            }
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
            (Op::Move { .. }, _) => self.transfer(event, k, pid)?,
            (Op::Poll { .. }, _) => self.poll(event)?,
            (Op::Use(_), _) => {
                let size = stated_size(&event.text)?;
                self.content_of(k, k.vnode_at(pid, fd)?)?.note_size(size);
                format!("fstat({fd}, &st)")
            }
            (Op::Spawn { child: Some(_), thread: false, .. }, _) => {
                let child = *k.procs[pid].p_children.last()?;
                let table = self.table(pid).clone();
                self.tables.insert(child, table);
                self.children.entry(pid).or_default().push(child);
                format!("p{} = fork()", child.0)
            }
            (Op::Exec(path), _) => {
                self.mark_closed_by_exec(k, pid);
                self.forget_threads(pid);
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
    fn open(
        &mut self,
        k: &Kernel,
        pid: Pid,
        made: Fd,
        empties: bool,
        cloexec: bool,
    ) -> Option<String> {
        let call = self.opener(k, k.fip(pid).entry(made).uf_file?, empties);
        if call == PIPE_CALL {
            return None;
        }
        self.table(pid).insert(made);
        let text = format!("{call} => {made}");
        if !cloexec {
            return Some(text);
        }
        self.say(pid, &text);
        Some(format!("fcntl({made}, F_SETFD, FD_CLOEXEC)"))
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
}

fn comment(event: &Event) -> String {
    let call = event.text.replace('\n', " ");
    match &event.result {
        Recorded::Errno(name) => format!("# {call} => {name}"),
        _ => format!("# {call}"),
    }
}
