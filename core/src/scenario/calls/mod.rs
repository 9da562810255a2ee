//! The one table of calls and functions. The parser takes its checks from it, and the manual its
//! reference.

mod args;
mod contracts;
mod descriptors;
mod functions;
mod io;
mod names;
mod ports;
mod processes;
mod signature;
mod sockets;
mod stdio;
mod zfs;

pub use args::Args;
pub use functions::Function;
pub use signature::{Signature, Type};

use crate::driver::Failure;
use crate::kernel::Syscall;
use crate::source::{Fault, Span};
use crate::words::shorten;
pub use signature::Param;

pub struct CallDef {
    pub signature: Signature,
    pub build: fn(Args) -> Syscall,
    pub failure: Failure,
}

impl CallDef {
    const fn fails_with(self, failure: Failure) -> CallDef {
        CallDef { failure, ..self }
    }
}

/// The calls, under the headings that they have in the manual.
pub const CALLS: &[(&str, &[CallDef])] = &[
    ("Descriptors", descriptors::CALLS),
    ("Names", names::CALLS),
    ("Reading and writing", io::CALLS),
    ("Inside ZFS", zfs::CALLS),
    ("Processes and time", processes::CALLS),
    ("Sockets", sockets::CALLS),
    ("stdio", stdio::CALLS),
    ("Event ports", ports::PORTS),
    ("Timers, asynchronous I/O and message queues", ports::SOURCES),
    ("Contract templates", contracts::TEMPLATES),
    ("Contracts", contracts::CONTROL),
    ("Contract events", contracts::EVENTS),
];

const fn def(
    name: &'static str,
    params: &'static [Param],
    about: &'static str,
    build: fn(Args) -> Syscall,
) -> CallDef {
    CallDef { signature: Signature { name, params, about }, build, failure: Failure::MinusOne }
}

fn all_calls() -> impl Iterator<Item = &'static CallDef> {
    CALLS.iter().flat_map(|(_, calls)| *calls)
}

pub fn call(name: &str) -> Option<&'static CallDef> {
    all_calls().find(|def| def.signature.name == name)
}

pub fn function(name: &str) -> Option<&'static Function> {
    functions().find(|function| function.signature.name == name)
}

pub fn functions() -> impl Iterator<Item = &'static Function> {
    functions::FUNCTIONS.iter().chain(zfs::FUNCTIONS)
}

/// Whether the call or function of this name has no meaning without a pool.
pub fn needs_pool(name: &str) -> bool {
    let functions = zfs::FUNCTIONS.iter().map(|function| function.signature.name);
    calls_of_pool().chain(functions).any(|known| known == name)
}

pub fn calls_of_pool() -> impl Iterator<Item = &'static str> {
    zfs::CALLS.iter().map(|def| def.signature.name)
}

pub(crate) fn unknown(name: &str, span: Span) -> Fault {
    let functions = functions().map(|function| function.signature.name);
    let fault = span.fault(format!("there is no call `{}`", shorten(name, 40)));
    let hint = match name {
        "if" | "switch" => {
            "a scenario does not branch: after `child = fork()`, \
             write `child:` before each of the child's calls"
        }
        "for" | "while" => "a loop is `repeat N {`, with `}` on a line of its own",
        "printf" | "puts" => "write to the terminal with `write(1, \"text\", 4)`",
        _ => {
            let mut known = all_calls().map(|def| def.signature.name).chain(functions);
            let fault = fault.hint("`docs/calls.md` lists the calls that the model has");
            return fault.suggest(name, &mut known);
        }
    };
    fault.hint(hint)
}
