//! The tools whose output is read, and how their systems differ.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Strace,
    Truss,
    Pfiles,
    Lsof,
    /// The links in `/proc/PID/fd`.
    Links,
}

/// What the replay has to know of the tool that wrote a trace, and of its system.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub tool: &'static str,
    /// It lists a state, and records no calls.
    pub is_snapshot: bool,
    pub pipes_are_one_way: bool,
    /// A thread has a pid of its own, so two pids may share a table.
    pub threads_have_pids: bool,
    /// A line is broken off only for a sleep, and not whenever another thread has something to say.
    pub breaks_mean_sleep: bool,
    pub is_linux: bool,
}

impl Format {
    pub fn dialect(self) -> Dialect {
        let is_linux = !matches!(self, Format::Truss | Format::Pfiles);
        Dialect {
            tool: match self {
                Format::Strace => "strace",
                Format::Truss => "truss",
                Format::Pfiles => "pfiles",
                Format::Lsof => "lsof",
                Format::Links => "ls -l",
            },
            is_snapshot: !matches!(self, Format::Strace | Format::Truss),
            pipes_are_one_way: is_linux,
            threads_have_pids: self == Format::Strace,
            breaks_mean_sleep: self == Format::Truss,
            is_linux,
        }
    }
}
