//! The one table of calls and functions. The parser takes its checks from it, and the manual its
//! reference.

mod descriptors;
mod functions;
mod names;
mod signature;

pub use functions::{FUNCTIONS, Function};
pub use signature::{Args, Signature, Type};

use crate::kernel::Syscall;
use crate::source::{Fault, Span, shorten};
use signature::Param;

pub struct CallDef {
    pub signature: Signature,
    pub build: fn(Args) -> Syscall,
}

/// The calls, under the headings that they have in the manual.
pub const CALLS: &[(&str, &[CallDef])] =
    &[("Descriptors", descriptors::CALLS), ("Names", names::CALLS)];

const fn def(
    name: &'static str,
    params: &'static [Param],
    about: &'static str,
    build: fn(Args) -> Syscall,
) -> CallDef {
    CallDef { signature: Signature { name, params, about }, build }
}

fn all_calls() -> impl Iterator<Item = &'static CallDef> {
    CALLS.iter().flat_map(|(_, calls)| *calls)
}

pub fn call(name: &str) -> Option<&'static CallDef> {
    all_calls().find(|def| def.signature.name == name)
}

pub fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.signature.name == name)
}

pub(crate) fn unknown(name: &str, span: Span) -> Fault {
    let functions = FUNCTIONS.iter().map(|function| function.signature.name);
    span.fault(format!("there is no call `{}`", shorten(name, 40)))
        .hint("the manual lists the calls that the model has")
        .suggest(name, &mut all_calls().map(|def| def.signature.name).chain(functions))
}
