//! The kernel, and beside it what each process and thread has outside it.

use super::code::Code;
use super::traps::{self, Request};
use crate::c::Process;
use crate::driver::{Invocation, Machine, Printed};
use crate::kernel::proc::{Pid, ThreadId};
use crate::source::Fault;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct System {
    pub code: Rc<Code>,
    pub machine: Machine,
    pub residents: BTreeMap<Pid, Rc<Resident>>,
    pub tasks: BTreeMap<ThreadId, Task>,
    /// The latest call, to which belong the steps of a thread that is in none.
    pub latest: Option<Rc<Invocation>>,
    pub output: rpds::Vector<Printed>,
    pub output_bytes: usize,
    /// What the processes have done wrong, until it is collected.
    pub faults: Vec<Fault>,
    /// The wait status of the first process, once it has ended.
    pub status: Option<i32>,
    /// Of all processes, held to `limits::INSTRUCTIONS`.
    pub instructions: u64,
    /// Turns since the clock last moved, while something was due on it.
    pub busy_turns: u32,
    /// The latest turn gave the processor up.
    pub gave_way: bool,
    /// How many of the set-up's inputs have been typed.
    pub typed: usize,
    /// How many of its commands the terminal has shown.
    pub echoed: usize,
    /// How many times the user's own C has forked.
    pub children: usize,
    /// Somebody will read the captions of its calls.
    pub is_described: bool,
}

/// What a process has outside the kernel.
#[derive(Clone)]
pub struct Resident {
    pub memory: Process,
    /// As a picture calls it.
    pub name: String,
    /// What it was called before any `exec`.
    pub first_name: String,
    /// It runs the user's own C.
    pub is_users: bool,
    /// The row of the text that led to the program that it runs, if that is not the user's.
    pub row: usize,
    /// It is the shell that reads the user's lines, or a copy of that.
    pub is_top_shell: bool,
}

/// What a thread has outside the kernel.
#[derive(Clone)]
pub struct Task {
    pub pid: Pid,
    pub stage: Stage,
    /// Instructions since its latest call.
    pub spent: u64,
    /// Its latest call is one that no other process can notice, so no signal comes with it.
    pub is_private: bool,
    /// "main", or "thread 2".
    pub name: Rc<str>,
}

#[derive(Clone)]
pub enum Stage {
    Computing,
    /// It has come to a trap, and will make it when it next has a turn.
    AtTrap(u16, Rc<[u64]>),
    /// It has used a slice of time with no call.
    Preempted,
    /// It will die of this signal, with these words.
    Faulted(i32, Rc<str>),
    InKernel(Rc<Invocation>, Option<Rc<Request>>),
}

impl System {
    pub fn task(&mut self, thread: ThreadId) -> &mut Task {
        self.tasks.get_mut(&thread).expect("the thread is alive")
    }

    pub fn resident(&self, thread: ThreadId) -> &Resident {
        &self.residents[&self.tasks[&thread].pid]
    }

    pub fn resident_mut(&mut self, thread: ThreadId) -> &mut Resident {
        Rc::make_mut(
            self.residents.get_mut(&self.tasks[&thread].pid).expect("its process is alive"),
        )
    }

    /// In the order of their ids.
    pub fn runnable(&self) -> Vec<ThreadId> {
        let awake =
            self.tasks.iter().filter(|(_, task)| !matches!(task.stage, Stage::InKernel(..)));
        awake.map(|(thread, _)| *thread).collect()
    }

    /// Whether its process has no other thread. Then nobody can tell when its code runs between two calls.
    pub fn is_lone(&self, thread: ThreadId) -> bool {
        let pid = self.tasks[&thread].pid;
        self.tasks.iter().all(|(other, task)| *other == thread || task.pid != pid)
    }

    /// Whether any process has the code to send a signal, which could end another at any of its calls.
    pub fn can_signal(&self) -> bool {
        let senders = ["__kill", "__sigsend"].into_iter().filter_map(traps::number);
        senders
            .into_iter()
            .any(|trap| self.residents.values().any(|it| it.memory.image().uses_trap(trap)))
    }

    /// The row of the text that `thread` is at.
    pub fn row(&self, thread: ThreadId) -> usize {
        let resident = self.resident(thread);
        let statement = resident.memory.statement(thread.0).filter(|_| resident.is_users);
        statement.map_or(resident.row, |statement| self.code.rows[statement])
    }
}

impl Task {
    pub fn new(pid: Pid, name: &str) -> Task {
        Task { pid, stage: Stage::Computing, spent: 0, is_private: false, name: name.into() }
    }
}
