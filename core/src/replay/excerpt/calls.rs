//! A recorded call as a line of a scenario.

use super::Writer;
use crate::import::{Event, Op, Thing};
use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::proc::Pid;
use std::collections::BTreeSet;

impl Writer {
    pub(super) fn call(&mut self, event: &Event, k: &Kernel, pid: Pid) {
        self.table(pid);
        let (fd, fip) = (event.fd.unwrap_or(-1), k.fip(pid));
        let minimum = if let Op::Dup(minimum) = event.op { minimum } else { 0 };
        let usable = event.made.iter().all(|made| {
            fip.entry(*made).uf_file.is_some() && *made >= minimum && *made != fd && minimum >= 0
        });
        if event.value().is_some() && usable {
            self.stand_in(pid, [fd]);
            event.made.iter().for_each(|made| self.drop_fd(pid, *made));
            let top = event.made.iter().copied().max().unwrap_or(0).min(NOFILE_HARD);
            self.stand_in(pid, (minimum..top).filter(|fd| !event.made.contains(fd)));
            self.highest = self.highest.max(top);
        }
        let open = self.table(pid).contains(&fd);
        let said = if event.value().is_some() && usable {
            self.translate(event, k, pid, open)
        } else {
            None
        };
        match (said, &event.op) {
            (Some(text), _) => self.say(pid, &text),
            (_, Op::Exit { process: true, status }) => {
                self.say(pid, &format!("exit({})", status >> 8));
                self.tables.remove(&pid);
                return;
            }
            (_, op) if event.failed_with("EBADF") && !open => {
                self.say(
                    pid,
                    &if *op == Op::Close {
                        format!("close({fd}) => EBADF")
                    } else {
                        format!("fstat({fd}, &st) => EBADF")
                    },
                );
            }
            _ => self.lines.push(format!("# {}", event.text.replace('\n', " "))),
        }
        let wanted: BTreeSet<_> = fip.open_from(0).map(|(fd, _)| fd).collect();
        self.table(pid).clone().difference(&wanted).for_each(|fd| self.drop_fd(pid, *fd));
        self.stand_in(pid, wanted);
    }

    /// The call of the scenario language that does the same, for a call that succeeded.
    fn translate(&mut self, event: &Event, k: &Kernel, pid: Pid, open: bool) -> Option<String> {
        let (fd, fip) = (event.fd.unwrap_or(-1), k.fip(pid));
        let cloexec = |yes: &'static str, no| if event.cloexec { yes } else { no };
        let text = match (&event.op, &event.made[..]) {
            (Op::Make(Thing::Pipe | Thing::Socketpair { .. }, _), [one, other]) if one < other => {
                let text = format!("pipe2(ends, {}) => 0", cloexec("O_CLOEXEC", "0"));
                self.table(pid).extend([one, other]);
                text
            }
            (Op::Make(..), [made]) => {
                let call = self.opener(k, fip.entry(*made).uf_file?);
                self.table(pid).extend((!call.starts_with("pipe")).then_some(*made));
                let marked = if event.cloexec {
                    format!("\np{}: fcntl({made}, F_SETFD, FD_CLOEXEC)", pid.0)
                } else {
                    String::new()
                };
                (!call.starts_with("pipe")).then(|| format!("{call} => {made}{marked}"))?
            }
            (Op::Dup(minimum), [made]) if open => {
                self.table(pid).insert(*made);
                format!(
                    "fcntl({fd}, {}, {minimum}) => {made}",
                    cloexec("F_DUPFD_CLOEXEC", "F_DUPFD")
                )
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
                // The replay closes those that it knows to be marked, and so must the scenario.
                let closed: Vec<_> = self
                    .table(pid)
                    .iter()
                    .copied()
                    .filter(|fd| fip.entry(*fd).uf_file.is_none())
                    .collect();
                for fd in closed {
                    self.say(pid, &format!("fcntl({fd}, F_SETFD, FD_CLOEXEC)"));
                    self.table(pid).remove(&fd);
                }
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

    /// Only the bytes that the trace shows, and on a pipe only what can neither block nor kill.
    fn transfer(
        &mut self,
        k: &Kernel,
        pid: Pid,
        fd: Fd,
        write: bool,
        data: &crate::kernel::store::Bytes,
        count: i64,
    ) -> Option<String> {
        let vp = k.vnode_at(pid, fd).filter(|vp| k.vnodes[*vp].v_type != VSOCK)?;
        if k.is_fifo(vp) {
            let queued =
                self.queued.entry(if write { k.fifo(vp).fn_dest? } else { vp }).or_default();
            *queued = match write {
                true => Some(*queued + data.len()).filter(|queued| *queued < 4096)?,
                false => {
                    Some(*queued).filter(|queued| *queued > 0)?.saturating_sub(count.max(0) as u64)
                }
            };
        }
        Some(if write {
            format!("write({fd}, {}, {})", quote(data, usize::MAX), data.len())
        } else {
            format!("read({fd}, buf, {})", count.clamp(0, 65_536))
        })
    }
}
