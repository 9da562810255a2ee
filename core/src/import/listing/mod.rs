//! `lsof` and `ls -l /proc/PID/fd`: the open descriptors of each process, as from `pfiles`.

mod links;
mod lsof;

use super::line::unquote;
use super::pfiles::scenario_start;
use super::tasks::UNNAMED;
use super::{Event, Format, Import, Item, Op, Task, Thing};
use crate::kernel::abi::{AF_UNSPEC, FOFFMAX, SOCK_STREAM};
use crate::kernel::fd::Fd;
use crate::limits;
use crate::pause::pause;
use std::collections::{HashMap, HashSet};

/// One line of either tool.
#[derive(Default)]
struct Row<'a> {
    pid: Option<u32>,
    command: Option<&'a str>,
    /// Missing for what a process holds with no descriptor, such as its directory.
    fd: Option<Fd>,
    access: i32,
    /// What it is open on, in the tool's words and in the model's.
    target: &'a str,
    thing: Option<Thing>,
    identity: String,
    offset: Option<i64>,
    size: u64,
    is_connected: bool,
}

/// The tool that `line` is a row of, if it lists a descriptor.
pub fn format_of(line: &str) -> Option<Format> {
    if links::row(line).is_some() {
        return Some(Format::Links);
    }
    lsof::row(line)?.fd.map(|_| Format::Lsof)
}

/// What a link in `/proc/PID/fd` stands for.
fn of_target(target: &str) -> Thing {
    if target.starts_with('/') {
        Thing::File { path: target.into(), directory: false }
    } else if target.starts_with("pipe:") {
        Thing::Pipe
    } else if target.starts_with("socket:") {
        Thing::Socket { family: AF_UNSPEC, kind: SOCK_STREAM }
    } else {
        let name = target.trim_start_matches("anon_inode:").trim_start_matches('[');
        let name = name.split([']', ':']).next().unwrap_or_default();
        Thing::Opaque(if name == "eventpoll" { "epoll" } else { name }.into())
    }
}

/// One look at one process.
#[derive(Default)]
struct Process {
    pid: Option<u32>,
    /// Which of the pasted listings it is in.
    listing: usize,
    events: Vec<Event>,
    fds: HashSet<Fd>,
    /// The line of an earlier look, which this one takes the place of.
    replaces: Option<u32>,
}

#[derive(Default)]
struct Reader {
    processes: Vec<Process>,
    by_pid: HashMap<Option<u32>, usize>,
    listing: usize,
    /// The pid that the latest prompt or heading names.
    heading: Option<u32>,
    /// Whether a row has come since.
    has_rows: bool,
}

pub async fn read(text: &str) -> Import {
    let lines: Vec<_> = text.lines().collect();
    let last_row = lines.iter().rposition(|line| format_of(&unquote(line)).is_some()).unwrap_or(0);
    let mut import = Import { scenario: scenario_start(&lines, last_row), ..Import::default() };
    let mut reader = Reader::default();
    for (raw, number) in lines.iter().zip(1..).take_while(|(_, at)| Some(*at) != import.scenario) {
        pause(number as usize).await;
        if !reader.line(&unquote(raw), number) {
            import.unknown.push(number);
        }
    }
    reader.finish(&mut import);
    import
}

fn event(text: String, op: Op, line: u32) -> Event {
    Event { name: "pfiles", text: text.into(), op, start: line, end: line, ..Event::default() }
}

impl Reader {
    /// False if the line is not understood.
    fn line(&mut self, line: &str, number: u32) -> bool {
        if let Some(row) = links::row(line).or_else(|| lsof::row(line)) {
            self.add(row, number);
            return true;
        }
        if line.is_empty() || links::is_other_row(line) || line.starts_with("lsof: ") {
            return true;
        }
        // "total" is in the user's language.
        let is_total = line.split_once(' ').is_some_and(|(_, count)| count == "0");
        let is_command = line.contains("/proc/") || line.contains("lsof") || line.contains("ls -");
        if !is_total && !is_command && !lsof::is_header(line) {
            return line.starts_with("```") || line.starts_with("Output information");
        }
        if self.has_rows {
            self.begin_listing();
        }
        self.heading = links::pid_in(line).or(self.heading);
        true
    }

    fn begin_listing(&mut self) {
        self.listing += 1;
        self.heading = None;
        self.has_rows = false;
    }

    /// The process of a row. Listings that name no pid are taken to be of different processes.
    fn process(&mut self, pid: Option<u32>) -> &mut Process {
        let listing = self.listing;
        let fresh = Process { pid, listing, ..Process::default() };
        match self.by_pid.get(&pid).copied() {
            Some(index) if self.processes[index].listing == listing => {}
            Some(index) if pid.is_some() => {
                let replaces = self.processes[index].events.first().map(|event| event.start);
                self.processes[index] = Process { replaces, ..fresh };
            }
            _ => {
                self.by_pid.insert(pid, self.processes.len());
                self.processes.push(fresh);
            }
        }
        &mut self.processes[self.by_pid[&pid]]
    }

    fn add(&mut self, row: Row, line: u32) {
        let (Some(fd), Some(thing)) = (row.fd, row.thing) else { return };
        if self.process(row.pid.or(self.heading)).fds.contains(&fd) {
            // `lsof` lists a table again for each thread.
            if row.pid.is_some() {
                return;
            }
            self.begin_listing();
        }
        self.has_rows = true;
        let process = self.process(row.pid.or(self.heading));
        process.fds.insert(fd);
        let holds = Op::Holds {
            thing,
            flags: row.access | FOFFMAX,
            offset: row.offset.unwrap_or(0).max(0),
            size: row.size,
            identity: row.identity.into(),
        };
        if let Some(command) = row.command.filter(|_| process.events.is_empty()) {
            let text = format!("{}: {command}", row.pid.unwrap_or(0));
            process.events.push(event(text, Op::Exec(command.into()), line));
        }
        let mut held = event(format!("{fd}: {}", row.target), holds, line);
        held.fd = Some(fd);
        held.label = row.is_connected.then(|| row.target.into());
        process.events.push(held);
    }

    fn finish(mut self, import: &mut Import) {
        self.processes.retain(|process| !process.events.is_empty());
        self.processes.sort_by_key(|process| process.events[0].start);
        let mut spare = (UNNAMED..).filter(|pid| !self.by_pid.contains_key(&Some(*pid)));
        for (task, process) in self.processes.into_iter().enumerate() {
            let pid = process.pid.or_else(|| spare.next()).unwrap_or(UNNAMED);
            import.tasks.push(Task { pid, tid: 1, leader: task, root: true });
            import.calls += process.fds.len();
            if let Some(line) = process.replaces.filter(|_| import.notices.len() < limits::FINDINGS)
            {
                let message = format!(
                    "process {pid} is listed on line {line} too; this last listing is shown"
                );
                import.notices.push((process.events[0].start, message));
            }
            for event in process.events {
                import.items.push((event.start, Item::Event(Box::new(Event { task, ..event }))));
            }
        }
        import.items.sort_by_key(|(line, _)| *line);
    }
}
