//! The name of a step's probe, and its arguments.
//!
//! These are public: `fdscope run --json` prints them. So a name, and the order of a probe's
//! arguments, stay as they are.

mod contract;
mod fd;
mod io;
mod port;
mod proc;
mod sock;
mod vfs;
mod zfs;

use super::{Arg, Context};
use crate::driver::Ending;
use crate::inspect::file_name;
use crate::kernel::fd::FileId;
use crate::kernel::{Outcome, Probe, Reply};

pub struct Facts {
    pub probe: &'static str,
    pub args: Vec<(&'static str, Arg)>,
}

fn named(probe: &'static str) -> Facts {
    Facts { probe, args: vec![] }
}

impl Facts {
    fn arg(mut self, name: &'static str, value: impl Into<Arg>) -> Facts {
        self.args.push((name, value.into()));
        self
    }

    fn file(self, fp: FileId) -> Facts {
        self.arg("file", file_name(fp))
    }
}

impl Context<'_> {
    pub(super) fn facts(&self) -> Facts {
        match self.event.probe {
            Probe::Remark(kind, _) => named(kind),
            Probe::Entry => entry(self),
            Probe::Return(outcome) => exit(self, outcome),
            Probe::Fail { errno, .. } => named("fail").arg("errno", errno.name()),
            Probe::Tree(probe) => fd::tree(*probe),
            Probe::File(probe) => fd::file(self.k, self.fip(), *probe),
            Probe::Vfs(probe) => vfs::facts(self.k, probe),
            Probe::Io(probe) => io::facts(self.k, probe),
            Probe::Proc(probe) => proc::facts(self.k, *probe),
            Probe::Sock(probe) => sock::facts(probe),
            Probe::Port(probe) => port::facts(self, probe),
            Probe::Zfs(probe) => self.k.pool().map_or(named(""), |pool| zfs::facts(pool, probe)),
            Probe::Contract(probe) => contract::facts(self.k, probe),
        }
    }
}

fn entry(context: &Context) -> Facts {
    if context.is_recorded() {
        return named("entry");
    }
    named("entry").arg("call", context.program.call_text(context.event.call).text)
}

fn exit(context: &Context, outcome: &Outcome) -> Facts {
    let exit = named("exit");
    match outcome {
        Outcome::Returned(Reply::Int(result)) if context.is_recorded() => {
            exit.arg("result", *result)
        }
        _ => match context.program.ending(context.event.call, outcome) {
            Some(Ending::Returned(value)) => exit.arg("result", &value),
            Some(Ending::Failed(errno, value)) => {
                exit.arg("result", &value).arg("errno", errno.name())
            }
            _ => exit,
        },
    }
}
