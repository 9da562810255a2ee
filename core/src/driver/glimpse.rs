//! What a run of a C program has outside the kernel, at one moment.

use crate::inspect::user::UserState;
use crate::kernel::proc::{Pid, ThreadId};
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Glimpse {
    pub user: UserState,
    /// All so far, oldest first.
    pub output: rpds::Vector<Printed>,
    /// Each thread that the reader may choose to run next, with the schedule in which it does.
    pub choices: Vec<(ThreadId, String)>,
    pub wants_input: bool,
}

#[derive(Clone, Debug)]
pub struct Printed {
    pub outlet: Outlet,
    /// Missing for what was typed.
    pub pid: Option<Pid>,
    pub bytes: Rc<[u8]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outlet {
    /// Standard output, and standard error where that is not the same terminal.
    Output,
    Error,
    /// The terminal shows what is typed, and each shell line as it is begun.
    Echo,
    Prompt,
}

impl Outlet {
    /// That of the standard stream with this number.
    pub fn numbered(stream: usize) -> Outlet {
        if stream == 2 { Outlet::Error } else { Outlet::Output }
    }
}
