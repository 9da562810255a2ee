//! What a C program has in its own memory, which the kernel knows nothing of.

use crate::kernel::fd::Fd;
use crate::kernel::proc::{Pid, ThreadId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct UserState {
    /// Those that are alive, oldest first.
    pub procs: Vec<UserProc>,
}

impl UserState {
    /// The function of libc that the user's own code has called in `thread`.
    pub fn library_function(&self, thread: ThreadId) -> Option<&str> {
        let mut threads = self.procs.iter().flat_map(|process| &process.threads);
        let thread = threads.find(|it| it.id == thread && !it.frames.is_empty())?;
        thread.library.first().map(|(function, ..)| function.as_str())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct UserProc {
    pub pid: Pid,
    /// "parent", "child", "child2", or after an `exec` the program's name.
    pub name: String,
    pub threads: Vec<UserThread>,
    /// Those of the user's own program.
    pub globals: Vec<Variable>,
    /// Each that has ever held a byte in this process, or did in its parent at the `fork`.
    pub buffers: Vec<Buffer>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UserThread {
    pub id: ThreadId,
    /// "main", or "thread 2".
    pub name: String,
    /// Of the user's text, from 1: the line that it is in, or will run next.
    pub line: Option<usize>,
    /// Outermost first. It has only the user's own functions.
    pub frames: Vec<UserFrame>,
    /// Below those: the functions of libc or of a utility that it is in, each with its file and line.
    pub library: Vec<(String, &'static str, usize)>,
    /// The reader may choose it to run next, since another could run too.
    pub is_choice: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UserFrame {
    pub function: String,
    /// Those in scope that have been given a value, in the order of their declarations.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// As C would write it, and cut short: `3`, `"hi"`, `{3, 4}`, `NULL`, `&x`.
    pub value: String,
}

/// That of a `FILE`.
#[derive(Clone, Debug, PartialEq)]
pub struct Buffer {
    /// "stdout", "stdin", or "the FILE of 3".
    pub name: String,
    pub fd: Fd,
    /// Printed and not yet written; or, for input, read ahead and not yet used.
    pub bytes: Vec<u8>,
    pub is_input: bool,
    /// A newline flushes it.
    pub is_line_buffered: bool,
}
