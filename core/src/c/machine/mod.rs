//! Runs a linked program, as processes that are plain values.
//!
//! A process is its memory and its threads, and a thread is its frames and registers: nothing of a
//! run lives on the host's stack. So a thread can stop at any instruction, `fork` is a clone, and
//! two schedules that lead to the same state can be seen to. The parts are shared between clones
//! until they are written, and each keeps its hash until then.
//!
//! Memory is a set of objects, not an array of bytes. A pointer names an object and an offset in
//! it, and every access checks both. A failed check is cheap to report: the sentence is put
//! together afterwards, from the pointer.

mod builtins;
mod bytes;
mod fault;
mod heap;
mod interpret;
mod memory;
pub mod pointer;
mod run;
mod shared;
mod stack;
mod thread;
mod view;

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use super::hash::hash_of;
use super::image::Image;
use fault::Trouble;
pub use fault::{Fault, FaultKind};
pub use memory::Memory;
use run::Machine;
use shared::Shared;
use thread::Thread;

/// Why `run` returned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// An integer argument is extended to 64 bits as its type says. The trap is reported until it
    /// is resumed.
    Trap {
        number: u16,
        args: Vec<u64>,
    },
    /// This watched statement is next. Running again goes past it.
    Statement(usize),
    OutOfFuel {
        in_library: bool,
    },
    Fault(Fault),
    /// The thread's first function has returned.
    Returned,
}

#[derive(Clone)]
pub struct Process {
    image: Rc<Image>,
    memory: Memory,
    threads: BTreeMap<u32, Shared<Thread>>,
    /// The rest is the driver's bookkeeping, and no part of the state.
    focus: u32,
    refuses_allocation: bool,
    /// Fuel that is owed for an instruction, such as a large `memset`, that cost more than was
    /// left.
    debt: u64,
}

impl Process {
    /// A process whose one thread is about to run `_start`.
    pub fn new(image: Rc<Image>, argv: &[Vec<u8>], envp: &[Vec<u8>], thread: u32) -> Self {
        let mut memory = image.memory.clone();
        let args = [argv.len() as u64, memory.add_strings(argv), memory.add_strings(envp)];
        let start = image.function("_start").unwrap_or(0);
        let mut process = Self {
            image,
            memory,
            threads: BTreeMap::new(),
            focus: thread,
            refuses_allocation: false,
            debt: 0,
        };
        process.spawn(thread, start, &args);
        process
    }

    pub fn image(&self) -> &Rc<Image> {
        &self.image
    }

    /// Equal for equal processes. It leaves out which program they run.
    pub fn fingerprint(&self) -> u64 {
        hash_of(&(&self.memory, &self.threads))
    }

    /// If the thread cannot start, its first `run` is a fault.
    pub fn spawn(&mut self, thread: u32, function: u64, args: &[u64]) {
        self.end_thread(thread);
        let stack = self.memory.add_stack();
        self.threads.insert(thread, Shared::new(Thread::new(stack)));
        self.interrupt(thread, function, args);
    }

    pub fn end_thread(&mut self, thread: u32) {
        if let Some(ended) = self.threads.remove(&thread) {
            self.memory.remove_stack(ended.stack);
        }
    }

    /// A copy in which only `thread` lives on, as `new_thread`. The others' stacks can still be
    /// read.
    pub fn forked(&self, thread: u32, new_thread: u32) -> Process {
        let threads = self
            .threads
            .get(&thread)
            .map(|survivor| (new_thread, survivor.clone()))
            .into_iter()
            .collect();
        Self {
            image: self.image.clone(),
            memory: self.memory.clone(),
            threads,
            focus: new_thread,
            ..*self
        }
    }

    /// Runs a thread until it stops. A unit of fuel is about one instruction, whatever is
    /// `watched`.
    pub fn run(&mut self, thread: u32, fuel: &mut u64, watched: &[bool]) -> Stop {
        self.focus = thread;
        if let Some(stop) =
            self.threads.get(&thread).and_then(|thread| thread.standing_stop(&self.image))
        {
            return stop;
        }
        match self.machine(thread).map(|mut machine| machine.run(fuel, watched)) {
            Some(Ok(stop)) => stop,
            Some(Err(trouble)) => Stop::Fault(self.explain(trouble)),
            None => Stop::Returned,
        }
    }

    /// Gives the trap that the thread is stopped at its result.
    pub fn resume(&mut self, thread: u32, value: u64) {
        if let Some(mut machine) = self.machine(thread) {
            machine.resume(value);
        }
    }

    /// Calls a function on top of whatever the thread is doing, which goes on when the function
    /// returns.
    pub fn interrupt(&mut self, thread: u32, function: u64, args: &[u64]) {
        self.focus = thread;
        if let Some(Err(trouble)) =
            self.machine(thread).map(|mut machine| machine.interrupt(function, args))
        {
            let fault = self.explain(trouble);
            self.threads.entry(thread).and_modify(|thread| thread.edit().fault = Some(fault));
        }
    }

    fn machine(&mut self, thread: u32) -> Option<Machine<'_>> {
        let thread = self.threads.get_mut(&thread)?.edit();
        Some(Machine {
            image: &self.image,
            memory: &mut self.memory,
            thread,
            refuses_allocation: self.refuses_allocation,
            debt: &mut self.debt,
        })
    }

    /// The innermost of the user's statements that the thread is in.
    pub fn statement(&self, thread: u32) -> Option<usize> {
        self.threads.get(&thread)?.user_mark(&self.image)?.statement
    }

    /// Says on whose behalf memory is read and written, so that a fault can name the function that
    /// it called. Running a thread does so too.
    pub fn focus(&mut self, thread: u32) {
        self.focus = thread;
    }

    pub fn read(&self, pointer: u64, len: u64) -> Result<Vec<u8>, Fault> {
        self.memory.read(pointer, len).map_err(|access| self.explain(access.into()))
    }

    /// Without its NUL.
    pub fn read_string(&self, pointer: u64) -> Result<Vec<u8>, Fault> {
        let length = self.memory.string_length(pointer).map_err(|trouble| self.explain(trouble))?;
        self.read(pointer, length)
    }

    pub fn write(&mut self, pointer: u64, bytes: &[u8]) -> Result<(), Fault> {
        self.memory.write(pointer, bytes).map_err(|access| self.explain(access.into()))
    }

    /// The bytes from here to the end of the object.
    pub fn room(&self, pointer: u64) -> Result<u64, Fault> {
        self.memory.room(pointer).ok_or_else(|| self.explain(Trouble::Unusable(pointer)))
    }

    pub fn bytes_in_use(&self) -> u64 {
        self.memory.bytes_in_use()
            + self.threads.values().map(|thread| thread.bytes_in_use()).sum::<u64>()
    }

    /// While this is set, `malloc` returns NULL.
    pub fn refuse_allocation(&mut self, refuse: bool) {
        self.refuses_allocation = refuse;
    }
}

impl PartialEq for Process {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.image, &other.image)
            && self.threads == other.threads
            && self.memory == other.memory
    }
}

impl Eq for Process {}

impl fmt::Debug for Process {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Process({:016x})", self.fingerprint())
    }
}
