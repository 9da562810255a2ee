//! The seam between a C program and the kernel.
//!
//! ```text
//!  read(fd, buf, n) ─ libc ─ __read ─ prepare ─> Syscall ─ kernel ─> Outcome ─ finish ─> buf, result
//! ```
//!
//! - **A trap** is a function that libc declares and nobody defines. Its arguments are 64-bit words,
//!   and its result is a number, or minus an errno.
//! - **Most are calls** (`table`). Their arguments become the values that a scenario would have
//!   given (`copyin`), so that a call which scenarios have is built by its row there.
//! - **The rest take no step** (`quiet`): libc's own bookkeeping, and looks at the clock.

mod copyin;
mod copyout;
mod exec;
mod headers;
mod quiet;
mod show;
mod structs;
mod table;
#[cfg(test)]
mod tests;

pub use headers::expand_constants;

use crate::driver::Failure;
use crate::inspect::Value;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::{Errno, Kernel, Outcome, ProgramCall, Reply, Syscall};
use crate::scenario::calls::Args;
use table::{Action, CallTrap, Kind, TRAPS};

/// The memory of the calling process. An error is a sentence, with which the process ends.
pub trait UserMemory {
    fn read(&self, pointer: u64, len: u64) -> Result<Vec<u8>, String>;
    /// Without its zero byte.
    fn read_string(&self, pointer: u64) -> Result<Vec<u8>, String>;
    fn write(&mut self, pointer: u64, bytes: &[u8]) -> Result<(), String>;
    /// How many bytes there are from `pointer` to the end of its object.
    fn room(&self, pointer: u64) -> Result<u64, String>;
}

/// What a trap means to a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Other threads may run before it.
    Switch,
    /// It commutes with every call of other processes, and is no switch point.
    Private,
    /// It is part of something that has had its switch point.
    Immediate,
}

#[derive(Clone, PartialEq)]
pub enum Prepared {
    /// It has been answered, with no step.
    Done(i64),
    Call(Request),
    SwitchPoint(String),
    AtLine(usize),
}

/// A call on its way through the kernel.
#[derive(Clone, PartialEq)]
pub struct Request {
    /// As scenarios have it, for `Func::Called`.
    pub name: &'static str,
    pub syscall: Syscall,
    /// Continues "which …".
    pub about: &'static str,
    /// Each parameter, as `truss` would show it.
    pub shown: Vec<(&'static str, String)>,
    pub failure: Failure,
    args: Vec<Argument>,
}

#[derive(Clone, PartialEq)]
struct Argument {
    kind: Kind,
    /// What C passed, and the word after it.
    words: [u64; 2],
    value: Value,
}

/// What the end of a call does to its caller.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Minus the errno, if it has failed.
    Return(i64),
    Forked {
        child: Pid,
    },
    Spawned {
        thread: ThreadId,
        start: u64,
        argument: u64,
        result: i64,
    },
    /// `image` is the beginning of the program's file.
    Exec {
        image: Vec<u8>,
        path: Vec<u8>,
        argv: Vec<Vec<u8>>,
        envp: Vec<Vec<u8>>,
    },
    /// It has exited, or been killed.
    Gone,
}

/// A thread that has trapped.
struct Caller<'a> {
    words: &'a [u64],
    memory: &'a mut dyn UserMemory,
    k: &'a mut Kernel,
    tid: ThreadId,
    pid: Pid,
}

/// Why a trap does not reach the kernel.
enum Bad {
    Fault(String),
    Errno(Errno),
}

impl From<String> for Bad {
    fn from(sentence: String) -> Bad {
        Bad::Fault(sentence)
    }
}

impl Caller<'_> {
    fn word(&self, i: usize) -> u64 {
        self.words.get(i).copied().unwrap_or(0)
    }

    fn int(&self, i: usize) -> i32 {
        self.word(i) as i32
    }

    fn request(&mut self, name: &'static str, call: &CallTrap) -> Result<Prepared, Bad> {
        let (mut args, mut next) = (vec![], 0);
        for &(_, kind) in &call.params {
            let words = [self.word(next), self.word(next + 1)];
            args.push(Argument { kind, words, value: self.copy_in(kind, words)? });
            next += kind.words();
        }
        let values: Vec<_> = args.iter().map(|arg| arg.value.clone()).collect();
        let syscall = (call.build)(Args(&values));
        let shown = show::arguments(&call.params, &args, &syscall);
        let CallTrap { about, failure, .. } = *call;
        Ok(Prepared::Call(Request { name, syscall, about, shown, failure, args }))
    }
}

/// The trap that a function such as `__open` stands for.
pub fn number(name: &str) -> Option<u16> {
    let name = name.strip_prefix("__")?;
    TRAPS.iter().position(|trap| trap.name == name).map(|number| number as u16)
}

pub fn order(number: u16) -> Order {
    TRAPS[usize::from(number)].order
}

/// The names of the calls that a program can make.
#[cfg(test)]
pub fn call_names() -> impl Iterator<Item = &'static str> {
    TRAPS.iter().filter(|trap| matches!(trap.action, Action::Call(_))).map(|trap| trap.name)
}

pub fn prepare(
    number: u16,
    args: &[u64],
    memory: &mut dyn UserMemory,
    kernel: &mut Kernel,
    thread: ThreadId,
) -> Result<Prepared, String> {
    let (trap, pid) = (&TRAPS[usize::from(number)], kernel.threads[thread].t_procp);
    let mut caller = Caller { words: args, memory, k: kernel, tid: thread, pid };
    let prepared = match &trap.action {
        Action::Call(call) => caller.request(trap.name, call),
        Action::Quiet(answer) => answer(&mut caller),
    };
    match prepared {
        Ok(prepared) => Ok(prepared),
        Err(Bad::Errno(errno)) => Ok(Prepared::Done(negated(errno))),
        Err(Bad::Fault(sentence)) => Err(sentence),
    }
}

/// Writes the results of a call to its caller's memory. What the model has refused is an error.
pub fn finish(
    request: &Request,
    outcome: &Outcome,
    memory: &mut dyn UserMemory,
    kernel: &Kernel,
    thread: ThreadId,
) -> Result<Effect, String> {
    let reply = match outcome {
        Outcome::Killed | Outcome::Returned(Reply::Exited) => return Ok(Effect::Gone),
        Outcome::Refused(reason) => return Err(reason.clone()),
        Outcome::Failed(errno) => return Ok(Effect::Return(negated(*errno))),
        Outcome::Returned(reply) => reply,
    };
    Ok(match (&request.syscall, reply) {
        (Syscall::Fork, &Reply::Int(child)) => Effect::Forked { child: Pid(child as u32) },
        (_, &Reply::Thread(thread)) => {
            let [start, argument] = request.args[0].words;
            Effect::Spawned { thread, start, argument, result: kernel.threads[thread].t_tid.into() }
        }
        (Syscall::Program(ProgramCall::Execve { .. }), Reply::Data { data, .. }) => {
            exec::new_program(request, data)
        }
        _ => {
            let mut out = copyout::Out { memory, k: kernel, thread: &kernel.threads[thread] };
            request.args.iter().try_for_each(|arg| out.copy_out(arg, reply))?;
            Effect::Return(copyout::result(reply))
        }
    })
}

/// What a call has put in its caller's memory, by parameter.
pub fn written(request: &Request, outcome: &Outcome) -> Vec<(usize, Value)> {
    let Outcome::Returned(reply) = outcome else { return vec![] };
    let given = request.args.iter().enumerate().filter(|(_, arg)| arg.words[0] != 0);
    given.filter_map(|(i, arg)| Some((i, show::written(arg.kind, reply)?))).collect()
}

fn negated(errno: Errno) -> i64 {
    -(errno as i64)
}
