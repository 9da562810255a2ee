//! Who makes a call: finding the thread that a name means, and what became of its last call.

use crate::driver::{Ending, Invocation};
use crate::inspect::Object;
use crate::inspect::Value;
use crate::kernel::Kernel;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::store::Trie;
use std::rc::Rc;

/// A thread's latest call.
#[derive(Clone)]
pub struct Caller {
    pub call: Rc<Invocation>,
    pub ending: Ending,
    /// It was still asleep at the end of its line.
    pub slept: bool,
}

#[derive(Clone, Default)]
pub struct Callers {
    latest: Trie<Caller>,
    /// For each thread that has ended, the statement that ended it.
    deaths: Trie<usize>,
}

impl Callers {
    pub fn get(&self, thread: ThreadId) -> Option<&Caller> {
        self.latest.get(thread.0.into())
    }

    pub fn get_mut(&mut self, thread: ThreadId) -> &mut Caller {
        self.latest.entry(thread.0.into()).as_mut().expect("the thread has made a call")
    }

    /// The call that `thread` is in.
    pub fn in_call(&self, thread: ThreadId) -> Option<&Rc<Invocation>> {
        self.get(thread).filter(|caller| caller.ending == Ending::Sleeps).map(|caller| &caller.call)
    }

    pub fn begin(&mut self, thread: ThreadId, call: Rc<Invocation>) {
        *self.latest.entry(thread.0.into()) =
            Some(Caller { call, ending: Ending::Sleeps, slept: false });
    }

    pub fn died(&mut self, thread: ThreadId, statement: usize) {
        *self.deaths.entry(thread.0.into()) = Some(statement);
    }

    pub fn restarted(&mut self, thread: ThreadId) {
        self.deaths.remove(thread.0.into());
    }

    /// Why `thread` cannot make a call, and the statement that is to blame.
    pub fn hindrance(&self, thread: ThreadId) -> Option<(&'static str, usize)> {
        let dead = self.deaths.get(thread.0.into()).map(|statement| ("ended on", *statement));
        dead.or_else(|| {
            self.in_call(thread).map(|call| ("is still asleep in the call on", call.statement))
        })
    }
}

impl Value {
    /// The thread that it stands for. A process stands for its first.
    pub fn thread(&self, kernel: &Kernel) -> Option<ThreadId> {
        match *self {
            Value::Int(pid) => Some(kernel.procs.get(Pid(pid.try_into().ok()?))?.p_tlist[0]),
            Value::Object(Object::Thread(thread)) => Some(thread),
            _ => None,
        }
    }
}
