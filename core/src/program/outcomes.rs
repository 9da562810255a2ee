//! Every way that a program can go.
//!
//! The search is a walk over a graph whose nodes are states between two turns, with an edge for each thread
//! that could have the next. Two things keep the graph small, and neither loses an outcome:
//!
//! - **Merging.** Orders that lead to equal states, with the same output so far, are followed once.
//! - **Skipping.** If some turn can make no difference to any other process, it alone is taken.

use super::code::Code;
use super::idle::Standstill;
use super::schedule::{Point, Rota, Schedule, Who};
use super::system::{Stage, System};
use super::turn::Progress;
use crate::driver::{Outlet, StepEvent};
use crate::kernel::abi::{F_DUPFD, F_GETFD, F_SETFD, VCHR};
use crate::kernel::proc::ThreadId;
use crate::kernel::{Kernel, Syscall};
use crate::limits;
use crate::source::{Diagnostic, Fault};
use crate::words::count;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// The work of one `advance`, and the most that a question may take.
const STRETCH: u64 = 20_000;
const QUESTION_STATES: usize = 5_000;

#[derive(Clone, Copy)]
pub struct Reductions {
    pub merges: bool,
    pub skips: bool,
}

impl Reductions {
    pub const ALL: Reductions = Reductions { merges: true, skips: true };
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub output: Vec<u8>,
    /// Who sleeps where, if it ends with threads that nothing can wake.
    pub hang: Option<Diagnostic>,
    /// They sleep because nothing more was typed.
    pub wants_input: bool,
    /// One that leads to it.
    pub schedule: String,
}

/// A state between two turns, and how it was reached.
#[derive(Clone)]
struct Node {
    system: System,
    rota: Rota,
    schedule: Schedule,
    /// Of the output so far, however that was cut into writes.
    digest: DefaultHasher,
}

pub struct Search {
    reductions: Reductions,
    /// The latest is taken first, so that few states are open at once.
    open: Vec<Node>,
    /// The kernels that have been met, by a hash of all else in their states.
    seen: BTreeMap<u64, Vec<Kernel>>,
    pub states: usize,
    /// By output, and whether it hangs.
    found: BTreeMap<(Vec<u8>, bool), Outcome>,
    /// Why some run could not be followed to its end.
    pub obstacle: Option<Diagnostic>,
    /// A mistake that some run makes, with a schedule that leads to it.
    pub fault: Option<(Diagnostic, String)>,
    /// Some process has had more than one thread.
    pub has_threads: bool,
    /// In some state, more than one thread could run.
    pub has_choices: bool,
    work: u64,
}

impl Search {
    pub const CAVEAT: &str = "Threads are switched only at system calls and pthread calls, so races on plain \
        memory between two calls are not explored.";

    pub fn new(code: Rc<Code>, reductions: Reductions) -> Search {
        let start = Node {
            system: System::boot(code),
            rota: Rota::default(),
            schedule: Schedule::default(),
            digest: DefaultHasher::new(),
        };
        Search {
            reductions,
            open: vec![start],
            seen: BTreeMap::new(),
            states: 0,
            found: BTreeMap::new(),
            obstacle: None,
            fault: None,
            has_threads: false,
            has_choices: false,
            work: 0,
        }
    }

    /// Missing if there are too many orders to try while a lesson loads.
    pub fn outputs_for_a_question(code: Rc<Code>) -> Option<Vec<Vec<u8>>> {
        let mut search = Search::new(code, Reductions::ALL);
        while search.advance() && search.states < QUESTION_STATES {}
        let mut outputs: Vec<_> = search.outcomes().map(|outcome| outcome.output.clone()).collect();
        outputs.dedup();
        search.is_complete().then_some(outputs)
    }

    /// Those found so far, in the order of their outputs.
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.found.values()
    }

    /// Whether every schedule has been followed to its end.
    pub fn is_complete(&self) -> bool {
        self.open.is_empty() && self.obstacle.is_none()
    }

    /// What has been found, in a sentence. It speaks of all orders only if all have been tried.
    pub fn verdict(&self) -> String {
        match (self.is_complete(), self.found.len()) {
            (true, 0) => "No order of the calls comes to an end.".into(),
            (true, 1) if self.outcomes().all(|outcome| outcome.wants_input) => {
                "In all orders of the calls, it waits for input.".into()
            }
            (true, 1) if self.outcomes().all(|outcome| outcome.hang.is_some()) => {
                "In all orders of the calls, it hangs.".into()
            }
            (true, 1) => "All orders of the calls give the same output.".into(),
            (true, found) => format!("All orders of the calls give one of {found} outcomes."),
            (false, found) => {
                format!("{} so far, and there may be more.", count(found, "outcome"))
            }
        }
    }

    /// Searches for a few milliseconds. False once it is over.
    pub fn advance(&mut self) -> bool {
        let until = self.work + STRETCH;
        while self.work < until {
            let Some(node) = self.open.pop() else { return false };
            let code = node.system.code.clone();
            self.states += 1;
            let is_too_large =
                self.states > limits::SEARCH_STATES || self.found.len() > limits::OUTCOMES;
            let expanded = if is_too_large { Err(too_large(&code)) } else { self.expand(node) };
            if let Err(fault) = expanded {
                self.obstacle = Some(code.source.locate(*fault));
                self.open.clear();
            }
        }
        true
    }

    fn expand(&mut self, mut node: Node) -> Result<(), Fault> {
        let runnable = node.system.runnable();
        if runnable.is_empty() {
            return match node.system.wait()? {
                Standstill::Passing => self.settle(node, None).map(|(next, _)| self.add(next)),
                standstill => {
                    self.conclude(&node, standstill);
                    Ok(())
                }
            };
        }
        self.has_choices |= runnable.len() > 1;
        self.has_threads |= node.system.tasks.len() > node.system.residents.len();
        let usual = node.rota.usual(&runnable, node.system.gave_way);
        let mut successors = vec![];
        for thread in [usual].into_iter().chain(runnable.iter().copied().filter(|it| *it != usual))
        {
            let mut next = node.clone();
            if thread != usual {
                let point = Point { turn: node.rota.turns, lines: 0 };
                next.schedule =
                    node.schedule.with(point, Who::of(&node.system.machine.kernel, thread));
            }
            let (next, is_unnoticed) = self.settle(next, Some(thread))?;
            // In a loop of such turns, the others must still get theirs.
            if is_unnoticed
                && self.reductions.skips
                && self.reductions.merges
                && !self.has_seen(&next)
            {
                successors = vec![next];
                break;
            }
            successors.push(next);
        }
        successors.into_iter().rev().for_each(|next| self.add(next));
        Ok(())
    }

    /// Takes the turn of `thread`, and lets the kernel come to rest. Says if nobody else could notice it.
    fn settle(&mut self, mut node: Node, thread: Option<ThreadId>) -> Result<(Node, bool), Fault> {
        let (system, unwatched) = (&mut node.system, &mut |_: StepEvent| {});
        let (work, printed) = (system.machine.work, system.output.len());
        let mut is_unnoticed = false;
        if let Some(thread) = thread {
            let mut turn = system.begin_turn(thread);
            loop {
                let was_committed = turn.is_committed;
                if system.go_on(&mut turn, &[], unwatched)? == Progress::TurnOver {
                    break;
                }
                is_unnoticed |=
                    turn.is_committed && !was_committed && concerns_only(system, thread);
            }
            node.rota = node.rota.after(thread);
            system.end_turn()?;
        }
        while system.dispatch(unwatched)? {}
        self.work += 20 + system.machine.work - work;
        let new = (printed..system.output.len()).map(|index| &system.output[index]);
        new.filter(|it| it.outlet == Outlet::Output).for_each(|it| node.digest.write(&it.bytes));
        if let Some(fault) =
            std::mem::take(&mut system.faults).pop().filter(|_| self.fault.is_none())
        {
            self.fault = Some((system.code.source.locate(*fault), node.schedule.to_string()));
        }
        Ok((node, is_unnoticed))
    }

    fn has_seen(&self, node: &Node) -> bool {
        let (key, kernel) = node.identity();
        self.seen.get(&key).is_some_and(|kernels| kernels.contains(&kernel))
    }

    fn add(&mut self, node: Node) {
        if self.reductions.merges {
            let (key, kernel) = node.identity();
            let kernels = self.seen.entry(key).or_default();
            if kernels.contains(&kernel) {
                return;
            }
            kernels.push(kernel);
        }
        self.open.push(node);
    }

    fn conclude(&mut self, Node { system, schedule, .. }: &Node, standstill: Standstill) {
        let hang = system.hang().filter(|_| standstill != Standstill::Ended);
        let outcome = Outcome {
            output: system.printed(),
            hang: hang.map(|fault| system.code.source.locate(*fault)),
            wants_input: standstill == Standstill::Unanswered,
            schedule: schedule.to_string(),
        };
        let known = self
            .found
            .entry((outcome.output.clone(), outcome.hang.is_some()))
            .or_insert(outcome.clone());
        if outcome.schedule.len() < known.schedule.len() {
            *known = outcome;
        }
    }
}

fn too_large(code: &Code) -> Fault {
    let (states, outcomes) = (limits::SEARCH_STATES, limits::OUTCOMES);
    code.span(code.script.row_at(0)).fault(format!(
        "the search has come to its limit of {states} states or {outcomes} outcomes"
    ))
}

impl Node {
    /// A hash of all that is outside the kernel, and the kernel without what no program can see.
    fn identity(&self) -> (u64, Kernel) {
        let (system, mut hasher) = (&self.system, DefaultHasher::new());
        (self.digest.finish(), system.typed, system.busy_turns).hash(&mut hasher);
        for (pid, resident) in &system.residents {
            (pid.0, resident.memory.fingerprint()).hash(&mut hasher);
        }
        for (thread, task) in &system.tasks {
            (thread.0, std::mem::discriminant(&task.stage)).hash(&mut hasher);
        }
        let mut kernel = system.machine.kernel.clone();
        kernel.normalize();
        // These tell most kernels apart, so that few have to be compared in full.
        kernel.now.hash(&mut hasher);
        kernel
            .files
            .iter()
            .for_each(|(id, file)| (id.0, file.f_count, file.f_offset).hash(&mut hasher));
        (hasher.finish(), kernel)
    }
}

/// Whether the call that `thread` has just begun touches nothing but its own process's table.
fn concerns_only(system: &System, thread: ThreadId) -> bool {
    let (kernel, task) = (&system.machine.kernel, &system.tasks[&thread]);
    let Stage::InKernel(_, Some(request)) = &task.stage else { return false };
    // A handler or a timer could tell how far the process had come.
    let is_timed = kernel.next_callout().is_some() || kernel.procs[task.pid].p_catch != 0;
    let table = kernel.fip(task.pid);
    let is_plain =
        |fd| kernel.vnode_at(task.pid, fd).is_none_or(|vp| kernel.vnodes[vp].v_type == VCHR);
    let is_private = match request.syscall {
        Syscall::Dup { .. } | Syscall::Fcntl { cmd: F_DUPFD | F_GETFD | F_SETFD, .. } => true,
        Syscall::Close { fd } => {
            is_plain(fd) && table.contains(fd) && kernel.portfs.ports.is_empty()
        }
        _ => false,
    };
    is_private && !is_timed && system.is_lone(thread) && !system.can_signal()
}
