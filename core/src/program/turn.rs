//! A turn: one thread's next call, with the code around it.
//!
//! Threads are switched only just before a call. So in a process with several, a turn is a call and then
//! the code up to the next. A process with one thread shares no memory, and there the code comes first,
//! which lets a reader see it wait at the start of a line.

use super::calls::Happening;
use super::system::{Stage, System};
use super::traps::{self, Order, Prepared};
use crate::c::{FaultKind, Stop};
use crate::driver::Observer;
use crate::kernel::abi::{SIGABRT, SIGFPE, SIGSEGV};
use crate::kernel::proc::{Call, ThreadId};
use crate::limits;
use crate::source::Fault;
use std::rc::Rc;

/// The instructions in a slice of time.
const SLICE: u64 = 1_000_000;
/// So many instructions take about as long as a step of the kernel.
const INSTRUCTIONS_IN_A_STEP: u64 = 128;

#[derive(Clone, Copy)]
pub struct Turn {
    pub thread: ThreadId,
    /// It has passed the point at which another thread could have gone first.
    pub is_committed: bool,
}

/// What one piece of a turn has done.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    /// The kernel has run a thread.
    Dispatched,
    /// The thread has come to a statement that is watched.
    AtStatement(usize),
    Other,
    TurnOver,
}

impl System {
    pub fn begin_turn(&self, thread: ThreadId) -> Turn {
        let is_computing = matches!(self.tasks[&thread].stage, Stage::Computing);
        Turn { thread, is_committed: is_computing && !self.is_lone(thread) }
    }

    /// Does a small piece of `turn`. It stops at each of the user's statements that is `watched`.
    pub fn go_on(
        &mut self,
        turn: &mut Turn,
        watched: &[bool],
        observer: &mut dyn Observer,
    ) -> Result<Progress, Fault> {
        if self.dispatch(observer)? {
            return Ok(Progress::Dispatched);
        }
        let thread = turn.thread;
        let Some(task) = self.tasks.get(&thread) else { return Ok(Progress::TurnOver) };
        match task.stage.clone() {
            Stage::InKernel(..) => return Ok(Progress::TurnOver),
            _ if turn.is_committed && self.is_lone(thread) => return Ok(Progress::TurnOver),
            Stage::Computing => return self.compute(thread, watched),
            Stage::AtTrap(number, args) if traps::order(number) != Order::Switch => {
                self.trap(thread, number, &args)?
            }
            _ if turn.is_committed => return Ok(Progress::TurnOver),
            // A handler runs before the call, which is then made anew.
            Stage::AtTrap(..) | Stage::Preempted if self.deliver_signal(thread) => {}
            stage => {
                (turn.is_committed, self.gave_way) = (true, false);
                self.commit(thread, stage, observer)?;
            }
        }
        Ok(Progress::Other)
    }

    fn commit(
        &mut self,
        thread: ThreadId,
        stage: Stage,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault> {
        match stage {
            Stage::AtTrap(number, args) => self.trap(thread, number, &args),
            Stage::Faulted(signal, words) => self.die(thread, signal, &words, observer),
            _ => {
                let task = self.task(thread);
                (task.stage, task.spent) = (Stage::Computing, 0);
                self.gave_way = true;
                self.pass_slice(self.row(thread))
            }
        }
    }

    /// Runs the thread's own code, for what is left of its slice at the most.
    pub fn compute(&mut self, thread: ThreadId, watched: &[bool]) -> Result<Progress, Fault> {
        // libc is never preempted for a thread that shares its memory, so there a slice runs over.
        let spent = self.tasks[&thread].spent;
        let granted =
            if spent < SLICE { SLICE - spent } else { 7 + (spent - SLICE).min(SLICE) / 8 };
        let is_crowded = self.residents.values().map(|it| it.memory.bytes_in_use()).sum::<u64>()
            > limits::ALL_MEMORY;
        let resident = self.resident_mut(thread);
        resident.memory.refuse_allocation(is_crowded);
        let mut fuel = granted;
        let stop =
            resident.memory.run(thread.0, &mut fuel, if resident.is_users { watched } else { &[] });
        self.charge(thread, granted - fuel)?;
        let stage = match stop {
            Stop::Statement(statement) => return Ok(Progress::AtStatement(statement)),
            Stop::OutOfFuel { in_library: true } if !self.is_lone(thread) => Stage::Computing,
            Stop::OutOfFuel { .. } => Stage::Preempted,
            Stop::Trap { number, args } => Stage::AtTrap(number, args.into()),
            Stop::Fault(fault) => {
                let signal = match fault.kind {
                    FaultKind::Arithmetic => SIGFPE,
                    FaultKind::BadFree => SIGABRT,
                    _ => SIGSEGV,
                };
                Stage::Faulted(signal, fault.text.into())
            }
            Stop::Returned => Stage::Faulted(
                SIGSEGV,
                "a thread returns from its first function, to nowhere".into(),
            ),
        };
        self.task(thread).stage = stage;
        Ok(Progress::Other)
    }

    fn charge(&mut self, thread: ThreadId, instructions: u64) -> Result<(), Fault> {
        self.task(thread).spent += instructions;
        self.instructions += instructions;
        self.machine.work += instructions / INSTRUCTIONS_IN_A_STEP;
        if self.instructions <= limits::INSTRUCTIONS {
            return Ok(());
        }
        let most = limits::INSTRUCTIONS / 1_000_000;
        let message =
            format!("this is still running after the limit of {most} million instructions");
        Err(self.code.span(self.row(thread)).fault(message).hint("is this loop endless?"))
    }

    fn trap(&mut self, thread: ThreadId, number: u16, args: &[u64]) -> Result<(), Fault> {
        let pid = self.tasks[&thread].pid;
        let memory = &mut Rc::make_mut(self.residents.get_mut(&pid).expect("it is alive")).memory;
        memory.focus(thread.0);
        let task = self.tasks.get_mut(&thread).expect("it is alive");
        task.is_private = traps::order(number) == Order::Private;
        if traps::order(number) == Order::Switch {
            task.spent = 0;
        }
        match traps::prepare(number, args, memory, &mut self.machine.kernel, thread) {
            Ok(Prepared::Call(request)) => return self.begin_call(thread, request),
            Ok(Prepared::Done(result)) => self.resume(thread, result),
            Ok(Prepared::SwitchPoint(name)) => {
                self.gave_way = name.ends_with("yield");
                self.resume(thread, 0);
            }
            Ok(Prepared::AtLine(line)) => {
                self.come_to_line(thread, line);
                self.resume(thread, 0);
            }
            Err(words) => self.task(thread).stage = Stage::Faulted(SIGSEGV, words.into()),
        }
        Ok(())
    }

    pub fn resume(&mut self, thread: ThreadId, result: i64) {
        self.resident_mut(thread).memory.resume(thread.0, result as u64);
        self.task(thread).stage = Stage::Computing;
    }

    /// True if a handler is now on the thread's stack.
    pub fn deliver_signal(&mut self, thread: ThreadId) -> bool {
        let Some(handler) = self.resident(thread).memory.image().function("__sighandler") else {
            return false;
        };
        let Some(signal) = self.machine.kernel.take_signal(thread) else { return false };
        self.resident_mut(thread).memory.interrupt(thread.0, handler, &[signal as u64]);
        let task = self.task(thread);
        (task.stage, task.spent) = (Stage::Computing, 0);
        true
    }

    fn die(
        &mut self,
        thread: ThreadId,
        signal: i32,
        words: &str,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault> {
        let row = self.row(thread);
        self.faults.push(self.code.span(row).fault(words));
        let line = self.code.source.line(self.code.span(row));
        let stop = if words.ends_with('?') { "" } else { "." };
        self.remark(
            thread,
            row,
            &format!("**A mistake on line {line}:** {words}{stop}"),
            observer,
        )?;
        let happening = Happening { name: "trap", about: "The kernel ends the process for it" };
        let call = self.begin(thread, row, Call::fault(signal), Rc::new(happening))?;
        self.task(thread).stage = Stage::InKernel(call, None);
        Ok(())
    }
}
