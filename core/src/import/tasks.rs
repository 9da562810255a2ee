//! Says which task makes each call. A line names its thread only while there are several, and ids
//! are used again.

use super::line::Who;
use super::lines::{Record, What};
use super::ports::number_ports;
use super::threads::{Clue, Group};
use super::{Event, Format, Import, Item, Op, Recorded, Task};
use crate::pause::pause;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The pid of a process that the trace never names.
pub const UNNAMED: u32 = 100;

struct Assigner {
    format: Format,
    import: Import,
    /// By pid and LWP. Under `strace` a thread has a pid of its own, and no LWP.
    known: HashMap<(u32, u32), usize>,
    /// By leader and task.
    living: BTreeSet<(usize, usize)>,
    /// The pids that begin a line, and the one meant where none does.
    followed: HashSet<u32>,
    first: u32,
    /// Children whose first line has come before their parent's.
    early: HashSet<u32>,
    /// The processes whose threads are inferred, and which of them each pid is in.
    groups: Vec<Group>,
    group_of: HashMap<u32, usize>,
    /// By leader: the remark on such a process, until it has a call to go with.
    unsaid: HashMap<usize, String>,
}

/// `first` is the pid of the lines that name none.
pub async fn assign(
    records: Vec<Record>,
    first: u32,
    groups: Vec<Group>,
    import: Import,
    format: Format,
) -> Import {
    let mut group_of = HashMap::new();
    for (index, group) in groups.iter().enumerate() {
        group_of.extend(group.pids.iter().map(|pid| (*pid, index)));
    }
    let followed: HashSet<_> = records.iter().filter_map(|record| record.who.pid).collect();
    let mut assigner = Assigner {
        format,
        import,
        known: HashMap::new(),
        living: BTreeSet::new(),
        followed,
        first,
        early: HashSet::new(),
        groups,
        group_of,
        unsaid: HashMap::new(),
    };
    for (count, Record { line, who, what }) in records.into_iter().enumerate() {
        pause(count).await;
        let is_call = matches!(what, What::Call(_) | What::Skipped);
        let item = match what {
            What::Call(event) | What::Notice(event) => assigner.place(who, event).map(Item::Event),
            What::Born(parent) => assigner.born(who, parent, line).map(Item::Event),
            What::Skipped => None,
            What::Prose(kind) => Some(Item::Prose(kind)),
        };
        let import = &mut assigner.import;
        if let Some(Item::Event(event)) = &item
            && !matches!(event.op, Op::Poll { .. } | Op::Wait(_))
            && (!event.sleeps || event.result == Recorded::Nothing)
            && let Some(remark) = assigner.unsaid.remove(&import.tasks[event.task].leader)
        {
            import.remarks.insert(import.items.len(), remark);
        }
        import.calls += usize::from(is_call);
        import.skipped += usize::from(is_call && item.is_none());
        match (item, import.items.last_mut()) {
            (Some(item), _) => import.items.push((line, item)),
            (None, _) if !is_call => {}
            (None, Some((_, Item::Skipped(count)))) => *count += 1,
            (None, _) => import.items.push((line, Item::Skipped(1))),
        }
    }
    if format == Format::Truss {
        number_ports(&mut assigner.import);
    }
    assigner.import
}

/// The first pid that is nobody's child.
pub fn first_pid(records: &[Record], clues: &[Clue]) -> u32 {
    let mut children = HashSet::new();
    for clue in clues {
        if let Clue::Attached { pid, threads: 1, is_early: false } = clue {
            children.insert(*pid);
        }
    }
    for record in records {
        match (record.who.pid, &record.what) {
            (Some(pid), What::Born(_)) => drop(children.insert(pid)),
            (Some(pid), _) if !children.contains(&pid) => return pid,
            (_, What::Call(event)) => {
                if let Op::Spawn { child: Some(child), .. } = event.op {
                    children.insert(child as u32);
                }
            }
            _ => {}
        }
    }
    (UNNAMED..).find(|pid| !children.contains(pid)).unwrap_or(UNNAMED)
}

impl Assigner {
    fn add(&mut self, id: (u32, u32), leader: Option<usize>, root: bool) -> usize {
        let tasks = &mut self.import.tasks;
        let task = tasks.len();
        let pid = leader.map_or(id.0, |leader| tasks[leader].pid);
        let tid = if self.format == Format::Truss { id.1 } else { id.0 };
        tasks.push(Task { pid, tid, leader: leader.unwrap_or(task), root });
        self.known.insert(id, task);
        self.living.insert((tasks[task].leader, task));
        task
    }

    /// Adds a pid that the trace does not show being made, with the other threads of its process.
    fn add_root(&mut self, pid: u32) -> usize {
        let Some(&index) = self.group_of.get(&pid) else { return self.add((pid, 1), None, true) };
        let pids = self.groups[index].pids.clone();
        let leader = self.add((pids[0], 1), None, true);
        for thread in &pids[1..] {
            self.add((*thread, 1), Some(leader), true);
        }
        self.unsaid.insert(leader, self.groups[index].remark());
        self.known[&(pid, 1)]
    }

    fn threads(&self, task: usize) -> impl Iterator<Item = usize> {
        let leader = self.import.tasks[task].leader;
        self.living.range((leader, 0)..(leader + 1, 0)).map(|(_, task)| *task)
    }

    fn is_alive(&self, task: usize) -> bool {
        self.living.contains(&(self.import.tasks[task].leader, task))
    }

    /// Missing for a line of a thread that has ended.
    fn task(&mut self, who: Who) -> Option<usize> {
        if self.format == Format::Strace && who.pid.is_none() && !self.import.tasks.is_empty() {
            return self.living.first().map(|(_, task)| *task);
        }
        let pid = who.pid.unwrap_or(self.first);
        let leader = match self.known.get(&(pid, 1)) {
            Some(task) => *task,
            None => self.add_root(pid),
        };
        if self.format == Format::Strace {
            return self.is_alive(leader).then_some(leader);
        }
        let Some(lwp) = who.lwp else { return self.threads(leader).next() };
        if let Some(&task) = self.known.get(&(pid, lwp))
            && self.is_alive(task)
        {
            return Some(task);
        }
        let process_has_ended = self.threads(leader).next().is_none();
        if process_has_ended {
            return None;
        }
        let task = self.add((pid, lwp), Some(leader), true);
        self.known.insert((pid, 1), leader);
        Some(task)
    }

    fn pid_is_alive(&self, pid: u32) -> bool {
        self.known.get(&(pid, 1)).is_some_and(|task| self.is_alive(*task))
    }

    fn born(&mut self, who: Who, parent: u32, line: u32) -> Option<Box<Event>> {
        let child = who.pid?;
        if self.pid_is_alive(child) {
            return None;
        }
        let op = Op::Spawn { child: Some(child as usize), thread: false, shares: false };
        let result = Recorded::Value(child.into());
        let fork = Event {
            name: "fork",
            text: "fork()".into(),
            op,
            result,
            start: line,
            end: line,
            ..Event::default()
        };
        let fork = self.place(Who { pid: Some(parent), lwp: None }, Box::new(fork));
        self.early.insert(child);
        fork
    }

    /// Gives `event` its task, and notes who it makes or ends.
    fn place(&mut self, who: Who, mut event: Box<Event>) -> Option<Box<Event>> {
        if event.op == Op::Gap && who == Who::default() {
            event.task = self.living.first()?.1;
            return Some(event);
        }
        let task = self.task(who)?;
        let leader = self.import.tasks[task].leader;
        event.task = task;
        let ended: Vec<_> = match &mut event.op {
            Op::Spawn { child, thread, .. } => {
                let id = (*child)? as u32;
                if self.early.remove(&id) {
                    return None;
                }
                *child = (self.followed.contains(&id) && !self.pid_is_alive(id))
                    .then(|| self.add((id, 1), thread.then_some(leader), false));
                vec![]
            }
            Op::Exec(_) => {
                self.known.insert((self.import.tasks[task].pid, 1), task);
                self.threads(task).filter(|other| *other != task).collect()
            }
            Op::Exit { process, .. } => {
                *process |= self.threads(task).nth(1).is_none();
                // An old `truss` does not say which thread a line is from, so this one goes on.
                if event.name == "lwp_exit" && who.lwp.is_none() {
                    return None;
                }
                if *process { self.threads(task).collect() } else { vec![task] }
            }
            _ => vec![],
        };
        for task in ended {
            self.living.remove(&(leader, task));
        }
        Some(event)
    }
}
