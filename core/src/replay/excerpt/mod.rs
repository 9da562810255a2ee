//! Turns a range of a trace into a scenario. The trace is replayed beside the writing, and after
//! each call the scenario's table is made the same as the replay's, so every `=>` holds.

mod calls;
mod content;
mod failures;
mod set_up;
mod sleepers;
mod transfer;
mod trial;
mod waits;

use super::Replay;
use crate::driver::{Driver, StepEvent};
use crate::import::Task;
use crate::inspect::quote;
use crate::kernel::fd::{Fd, NOFILE_HARD, NOFILE_SOFT};
use crate::kernel::proc::Pid;
use crate::kernel::vfs::VnodeId;
use crate::limits;
use content::Content;
use sleepers::Sleeper;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// Each call may need lines that stand in for descriptors, and a comparison of whole tables.
const MOST_LINES: usize = 20 * limits::EXCERPT;
const MOST_EFFORT: usize = 500 * limits::EXCERPT;

#[derive(Default)]
struct Writer {
    /// What must exist first, and the lines after that. A directory has no content.
    paths: BTreeMap<String, Option<Content>>,
    lines: Vec<String>,
    /// The descriptors that each process has in the scenario.
    tables: BTreeMap<Pid, BTreeSet<Fd>>,
    /// The bytes that can be read from each end of a pipe.
    queued: BTreeMap<VnodeId, u64>,
    /// Those that have not been waited for.
    children: BTreeMap<Pid, Vec<Pid>>,
    tasks: Vec<Task>,
    /// The names of the threads that have been made, by process and task.
    threads: BTreeMap<(Pid, usize), String>,
    /// The task whose call is being written.
    actor: usize,
    sleepers: Vec<Sleeper>,
    highest: Fd,
    /// How many descriptors have been compared.
    effort: usize,
}

impl Replay {
    /// The replay has not yet come to `lines`.
    pub(super) fn write_excerpt(mut self, lines: RangeInclusive<usize>) -> Result<String, String> {
        let trace = self.trace.clone();
        let mut writer = Writer { tasks: trace.tasks.clone(), ..Writer::default() };
        let mut calls = 0;
        for index in self.next..trace.entries.len() {
            let line = trace.source.line(trace.span(index));
            let is_wanted = line >= *lines.start();
            let before = (calls == 0 && is_wanted).then(|| self.machine.kernel.clone());
            if line > *lines.end() || self.tick(&mut |_: StepEvent| {}).is_err() {
                break;
            }
            let Some(event) = trace.find_event(index).filter(|_| is_wanted) else { continue };
            let never_ends = sleepers::never_ends(&trace, index);
            // Whoever kills a program that hangs is no part of its bug.
            let ends_hang = event.name == "killed" && !writer.sleepers.is_empty();
            if event.sleeps && !never_ends || ends_hang || trace.is_loaders(index) {
                continue;
            }
            let k = &self.machine.kernel;
            let thread = self.known.threads.get(event.task as u64);
            let pid = thread.map_or(Pid(0), |thread| k.threads[*thread].t_procp);
            if let Some(before) = &before {
                writer.set_up(if before.recorded { before } else { k });
            }
            calls += 1;
            writer.act_as(event.task, pid);
            if !(never_ends && writer.note_sleeper(event, k, pid)) {
                writer.call(event, k, pid);
            }
            if calls > limits::EXCERPT || writer.is_too_large() {
                return Err(format!(
                    "A scenario can be made of at most {} calls, or fewer if very many descriptors \
                     are open, and all must be below {NOFILE_HARD}. Choose fewer lines.",
                    limits::EXCERPT
                ));
            }
        }
        if calls == 0 {
            return Err("No call on these lines has a bearing on descriptors.".into());
        }
        writer.write_sleepers();
        Ok(trial::judge(&writer.finish(&lines)))
    }
}

impl Writer {
    fn is_too_large(&self) -> bool {
        self.lines.len() > MOST_LINES
            || self.effort > MOST_EFFORT
            || self.highest >= NOFILE_HARD - 2
    }

    fn finish(self, lines: &RangeInclusive<usize>) -> String {
        let mut text = format!(
            "title: From line {} of a trace\n\
             # Each p<pid> is a traced process, and each t<id> a thread.\n\
             # /dev/null stands for what the model does not have.\n",
            lines.start()
        );
        if self.highest >= NOFILE_SOFT - 2 {
            text += &format!("setrlimit(RLIMIT_NOFILE, {NOFILE_HARD})\n");
        }
        for (path, content) in &self.paths {
            let path = quote(&path.as_str().into(), usize::MAX);
            text += &match content {
                Some(content) => content.lines(&path),
                None => format!("mkdir({path}, 0755)\n"),
            };
        }
        text + &self.lines.join("\n") + "\n"
    }

    fn say(&mut self, pid: Pid, text: &str) {
        self.lines.push(match self.threads.get(&(pid, self.actor)) {
            Some(thread) => format!("{thread}: {text}"),
            None => format!("p{}: {text}", pid.0),
        });
    }

    /// The calls of `pid` from here on are made by the thread of `task`.
    fn act_as(&mut self, task: usize, pid: Pid) {
        self.table(pid);
        self.actor = task;
        let Task { tid, leader, .. } = self.tasks[task];
        if leader == task || self.threads.contains_key(&(pid, task)) {
            return;
        }
        // LWPs are numbered within their process.
        let mut name = format!("t{tid}");
        if self.threads.values().any(|other| *other == name) {
            name += &format!("_{task}");
        }
        self.say(pid, &format!("{name} = thread()"));
        self.threads.insert((pid, task), name);
    }

    /// After an exit or an exec, which leave none of them.
    fn forget_threads(&mut self, pid: Pid) {
        self.threads.retain(|(owner, _), _| *owner != pid);
        self.sleepers.retain(|sleeper| sleeper.pid != pid);
    }

    fn table(&mut self, pid: Pid) -> &mut BTreeSet<Fd> {
        if !self.tables.contains_key(&pid) {
            self.lines.push(format!("p{0} = fork()\np{0}: closefrom(0)", pid.0));
        }
        self.tables.entry(pid).or_default()
    }

    /// Opens whichever of `fds` the scenario lacks.
    fn stand_in(&mut self, pid: Pid, fds: impl IntoIterator<Item = Fd>) {
        let mut lowest = 0;
        for fd in fds {
            self.effort += 1;
            self.highest = self.highest.max(fd);
            if !(0..NOFILE_HARD).contains(&fd) || self.table(pid).contains(&fd) {
                continue;
            }
            while self.tables[&pid].contains(&lowest) {
                lowest += 1;
            }
            self.say(pid, &format!("open(\"/dev/null\", O_RDWR) => {lowest}  # inferred"));
            if lowest != fd {
                self.say(pid, &format!("dup2({lowest}, {fd})"));
                self.say(pid, &format!("close({lowest})"));
            }
            self.table(pid).insert(fd);
        }
    }

    fn drop_fd(&mut self, pid: Pid, fd: Fd) {
        if self.table(pid).remove(&fd) {
            self.say(pid, &format!("close({fd}) => 0"));
        }
    }
}
