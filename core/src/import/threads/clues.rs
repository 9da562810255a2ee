//! What `strace` says outright of whose threads its pids are.

use crate::import::Recorded;
use crate::import::args::{Args, number};
use crate::import::{Format, line::Who};

pub enum Clue {
    /// `strace -f` gives the count only for a running process that has several threads.
    Attached { pid: u32, threads: u32, is_early: bool },
    /// From `getpid` or `tgkill`. In a container `process` is not a pid of the trace.
    Member { thread: u32, process: u32, line: u32 },
    /// One has waited for the other, or has had its `SIGCHLD`.
    Child { parent: u32, child: u32 },
}

fn pid(number: Option<i64>) -> Option<u32> {
    u32::try_from(number?).ok().filter(|pid| *pid > 0)
}

impl Clue {
    pub fn of_call(who: Who, name: &str, text: &str, result: &Recorded, line: u32) -> Option<Clue> {
        let Recorded::Value(value) = *result else { return None };
        match name {
            "getpid" => Some(Clue::Member { thread: who.pid?, process: pid(Some(value))?, line }),
            "tgkill" => {
                let args = Args::new(text, Format::Strace);
                let process = pid(args.number(0))?;
                Some(Clue::Member { thread: pid(args.number(1))?, process, line })
            }
            "wait4" | "waitpid" => Some(Clue::Child { parent: who.pid?, child: pid(Some(value))? }),
            "waitid" => Clue::of_siginfo(who, text),
            _ => None,
        }
    }

    /// `is_early` says that no call has come yet.
    pub fn of_notice(who: Who, body: &str, is_early: bool) -> Option<Clue> {
        if body.starts_with("--- SIGCHLD") {
            return Clue::of_siginfo(who, body);
        }
        let (_, rest) = body.split_once("Process ")?;
        let (id, rest) = rest.split_once(" attached")?;
        let threads = pid(rest.strip_prefix(" with ").and_then(number)).unwrap_or(1);
        Some(Clue::Attached { pid: id.parse().ok()?, threads, is_early })
    }

    fn of_siginfo(who: Who, text: &str) -> Option<Clue> {
        let (_, child) = text.split_once("si_pid=")?;
        Some(Clue::Child { parent: who.pid?, child: pid(number(child))? })
    }
}
