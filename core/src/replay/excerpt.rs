//! Turns a range of a trace into a scenario. The trace is replayed beside the writing, and after
//! each call the scenario's table is made the same as the replay's, so every `=>` holds.

use super::Trace;
use super::knowledge::Knowledge;
use crate::import::{Event, Op, Thing};
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId, NOFILE_HARD, NOFILE_SOFT};
use crate::kernel::proc::Pid;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::limits;
use crate::scenario::{Machine, Observer, Program, StepEvent, quote};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

struct Blind;

impl Observer for Blind {
    fn step(&mut self, _: StepEvent) {}
}

#[derive(Default)]
struct Writer {
    /// What must exist first, and the lines after that.
    paths: BTreeMap<String, bool>,
    lines: Vec<String>,
    /// The descriptors that each process has in the scenario.
    tables: BTreeMap<Pid, BTreeSet<Fd>>,
    /// The bytes that can be read from each end of a pipe.
    queued: BTreeMap<VnodeId, u64>,
    highest: Fd,
}

impl Trace {
    pub fn excerpt(
        &self,
        program: &Program,
        lines: RangeInclusive<usize>,
    ) -> Result<String, String> {
        let (mut machine, mut writer, mut calls) = (Machine::boot(), Writer::default(), 0);
        for (index, event) in self.events.iter().enumerate() {
            let (line, before) =
                (program.source.line(program.statements[index].span), machine.kernel.clone());
            if line > *lines.end() || machine.tick(program, &mut Blind).is_err() {
                break;
            }
            let Some(event) =
                event.as_deref().filter(|event| line >= *lines.start() && !event.sleeps)
            else {
                continue;
            };
            let thread =
                Knowledge::of(&machine).and_then(|known| known.threads.get(event.task as u64));
            let (k, pid) = (
                &machine.kernel,
                thread.map_or(Pid(0), |thread| machine.kernel.threads[*thread].t_procp),
            );
            if calls == 0 {
                writer.set_up(if before.recorded { &before } else { k });
            }
            calls += 1;
            writer.call(event, k, pid);
            if calls > limits::EXCERPT
                || writer.lines.len() > 20 * limits::EXCERPT
                || writer.highest >= NOFILE_HARD - 2
            {
                return Err(format!(
                    "A scenario can be made of at most {} calls, on descriptors below {NOFILE_HARD}. Choose fewer lines.",
                    limits::EXCERPT
                ));
            }
        }
        if calls == 0 {
            return Err("No call on these lines has a bearing on descriptors.".into());
        }
        Ok(writer.finish(&lines))
    }
}

impl Writer {
    fn finish(self, lines: &RangeInclusive<usize>) -> String {
        let mut text = format!(
            "title: From line {} of a trace\n# Each p<pid> is a traced process. /dev/null stands for what the model does not have.\n",
            lines.start()
        );
        if self.highest >= NOFILE_SOFT - 2 {
            text += &format!("setrlimit(RLIMIT_NOFILE, {NOFILE_HARD})\n");
        }
        for (path, directory) in &self.paths {
            let path = quote(&path.as_str().into(), usize::MAX);
            text += &if *directory {
                format!("mkdir({path}, 0755)\n")
            } else {
                format!("mkfile({path}, \"\")\n")
            };
        }
        text + &self.lines.join("\n") + "\n"
    }

    fn say(&mut self, pid: Pid, text: &str) {
        self.lines.push(format!("p{}: {text}", pid.0));
    }

    fn table(&mut self, pid: Pid) -> &mut BTreeSet<Fd> {
        if !self.tables.contains_key(&pid) {
            self.lines.push(format!("p{0} = fork()\np{0}: closefrom(0)", pid.0));
        }
        self.tables.entry(pid).or_default()
    }

    /// `main` opens each `file_t` once, above every number in use, and each process takes its own.
    fn set_up(&mut self, k: &Kernel) {
        let open = || k.pids.iter().flat_map(|pid| k.fip(*pid).open_from(0));
        let base = open().map(|(fd, _)| fd + 1).max().unwrap_or(0).max(5);
        let (mut places, mut ends): (BTreeMap<FileId, Fd>, BTreeMap<VnodeId, Fd>) =
            Default::default();
        let mut next = base;
        for (_, fp) in open() {
            let Some(vp) = k.files[fp].f_vnode.filter(|_| !places.contains_key(&fp)) else {
                continue;
            };
            if !ends.contains_key(&vp) {
                let call = self.opener(k, fp);
                self.lines.push(format!("{call}\ndup2(3, {next})\nclose(3)"));
                places.insert(fp, next);
                next += 1;
            }
            if let (VData::Fifo(fifo), None) = (&k.vnodes[vp].v_data, ends.get(&vp)) {
                self.lines.push(format!("dup2(4, {next})\nclose(4)"));
                ends.extend(fifo.fn_dest.map(|other| (other, next)));
                next += 1;
            }
            places.extend(ends.get(&vp).map(|place| (fp, *place)));
        }
        self.highest = next;
        for &pid in k.pids.iter() {
            self.lines.push(format!("p{} = fork()", pid.0));
            let fip = k.fip(pid);
            (0..3)
                .filter(|fd| fip.entry(*fd).uf_file.is_none())
                .for_each(|fd| self.say(pid, &format!("close({fd})")));
            for (fd, fp) in fip.open_from(0) {
                self.say(
                    pid,
                    &format!(
                        "dup3({}, {fd}, {})",
                        places[&fp],
                        if fip.entry(fd).uf_flag == 0 { "0" } else { "O_CLOEXEC" }
                    ),
                );
            }
            self.say(pid, &format!("closefrom({base})"));
            self.tables.insert(pid, fip.open_from(0).map(|(fd, _)| fd).collect());
        }
        self.lines.push("closefrom(0)\nstart\n".into());
    }

    /// A call that opens something like `fp`.
    fn opener(&mut self, k: &Kernel, fp: FileId) -> String {
        let (file, null) = (&k.files[fp], "open(\"/dev/null\", O_RDWR)".to_owned());
        let Some(vnode) = file.f_vnode.map(|vp| &k.vnodes[vp]) else { return null };
        let mode = ["O_RDONLY", "O_RDONLY", "O_WRONLY", "O_RDWR"][(file.f_flag & 3) as usize];
        match vnode.v_vfsp {
            Vfs::Fifofs => "pipe(ends)".into(),
            Vfs::Sockfs => "socket(AF_INET, SOCK_STREAM, 0)".into(),
            Vfs::Portfs => "port_create()".into(),
            Vfs::Zfs => {
                self.path(&vnode.path(), vnode.v_type == VDIR).map_or(null, |(path, directory)| {
                    let (mode, append) = (
                        if directory { "O_RDONLY" } else { mode },
                        if file.f_flag & FAPPEND != 0 { " | O_APPEND" } else { "" },
                    );
                    format!("open({}, {mode}{append})", quote(&path.as_str().into(), usize::MAX))
                })
            }
            _ => null,
        }
    }

    /// A path that the set-up makes, and whether it is a directory. Nothing if it cannot.
    fn path(&mut self, path: &str, directory: bool) -> Option<(String, bool)> {
        let names: Vec<_> =
            path.split('/').filter(|name| !["", ".", ".."].contains(name)).collect();
        if path.len() > 255 || path.contains('\0') || ["dev", "system"].contains(names.first()?) {
            return None;
        }
        let mut found = (String::new(), true);
        for (depth, name) in names.iter().enumerate() {
            found.0 += &format!("/{name}");
            found.1 = match &*found.0 {
                _ if !found.1 => return None,
                "/etc" | "/tmp" => true,
                "/etc/passwd" => false,
                _ => *self
                    .paths
                    .entry(found.0.clone())
                    .or_insert(directory || depth + 1 < names.len()),
            };
        }
        Some(found)
    }

    fn stand_in(&mut self, pid: Pid, fd: Fd) {
        if (0..NOFILE_HARD).contains(&fd) && !self.table(pid).contains(&fd) {
            let lowest = (0..).find(|fd| !self.tables[&pid].contains(fd)).unwrap_or(0);
            self.say(pid, &format!("open(\"/dev/null\", O_RDWR) => {lowest}  # inferred"));
            if lowest != fd {
                self.say(pid, &format!("dup2({lowest}, {fd})"));
                self.say(pid, &format!("close({lowest})"));
            }
            self.table(pid).insert(fd);
        }
        self.highest = self.highest.max(fd);
    }

    fn drop_fd(&mut self, pid: Pid, fd: Fd) {
        if self.table(pid).remove(&fd) {
            self.say(pid, &format!("close({fd}) => 0"));
        }
    }

    fn call(&mut self, event: &Event, k: &Kernel, pid: Pid) {
        self.table(pid);
        let (fd, fip) = (event.fd.unwrap_or(-1), k.fip(pid));
        let minimum = if let Op::Dup(minimum) = event.op { minimum } else { 0 };
        let usable = event.made.iter().all(|made| {
            fip.entry(*made).uf_file.is_some() && *made >= minimum && *made != fd && minimum >= 0
        });
        if event.value().is_some() && usable {
            self.stand_in(pid, fd);
            event.made.iter().for_each(|made| self.drop_fd(pid, *made));
            let top = event.made.iter().copied().max().unwrap_or(0).min(NOFILE_HARD);
            (minimum..top)
                .filter(|fd| !event.made.contains(fd))
                .for_each(|fd| self.stand_in(pid, fd));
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
        wanted.into_iter().for_each(|fd| self.stand_in(pid, fd));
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
                self.stand_in(pid, *object);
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
