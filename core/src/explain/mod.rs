//! A step in words. Each of these is made from the step alone, and none needs a sentence:
//!
//! | module | what it gives a step |
//! | --- | --- |
//! | `facts` | its probe's name and arguments, which are public |
//! | `values` | the rows of the kernel pane |
//! | `label`, `listing` | its line of pseudocode |
//!
//! `sentence` gives it its caption and its note, and `step` puts them all together.

mod facts;
mod label;
mod listing;
mod names;
mod sentence;
mod step;
mod tree;
mod values;

pub use listing::Listing;
pub use names::contract::{
    event_type, listener_name, queue_name, short_queue_name, term_value, terms_in_words,
};
pub use names::port::{cookie, event_bits, event_name};
pub use names::zfs::object_name as zfs_name;
pub use names::{base_name, fate, runs_both_ways, state_name, vnode_name};
pub use step::{Arg, Explanation, Step, probe_name};
pub use tree::{arithmetic, node_facts};

#[cfg(test)]
pub use listing::SKETCHES;

use crate::driver::{Program, Role, StepEvent};
use crate::kernel::fd::UfInfo;
use crate::kernel::port::Getter;
use crate::kernel::proc::Pid;
use crate::kernel::{Func, Kernel};

/// A step, and all that its explanation may look at.
struct Context<'a> {
    program: &'a dyn Program,
    event: StepEvent<'a>,
    k: &'a Kernel,
    pid: Pid,
}

impl<'a> Context<'a> {
    fn new(program: &'a dyn Program, event: StepEvent<'a>) -> Context<'a> {
        let pid = event.kernel.threads[event.site.thread].t_procp;
        Context { program, event, k: event.kernel, pid }
    }

    fn fip(&self) -> &'a UfInfo {
        self.k.fip(self.pid)
    }

    /// The retrieval from a port that the running thread is making.
    fn getter(&self) -> Option<&'a Getter> {
        self.k.threads[self.event.site.thread].t_getter.as_ref()
    }

    fn within(&self, function: Func) -> bool {
        self.event.site.is_within(function)
    }

    /// Whether the call comes from a trace.
    fn is_recorded(&self) -> bool {
        self.program.statement(self.event.call.statement).role == Role::Recorded
    }

    fn is_extending_stdio(&self) -> bool {
        self.within(Func::Called("enable_extended_FILE_stdio"))
    }
}

/// The label that a step looks for in the listings.
#[cfg(test)]
pub fn label_of(program: &dyn Program, event: StepEvent) -> &'static str {
    let context = Context::new(program, event);
    context.label(context.facts().probe)
}
