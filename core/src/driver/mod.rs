//! The seam between what a user brings and the kernel. A scenario, a trace and a C program each
//! implement these two traits, and the timeline, the captions and the pictures know nothing else of them.
//!
//! - **A [`Program`]** is the input, read: a list of statements. It never changes.
//! - **A [`Driver`]** is one run of it, which gives the kernel its calls. Like the kernel it is a
//!   plain value, so a copy taken between two ticks is a checkpoint.

mod call;
mod direction;
mod finding;
mod glimpse;
pub mod hang;
mod machine;
mod report;

pub use call::{CallText, Described, Ending, Failure, Invocation, Written, call_line};
pub use direction::{About, Asking, Direction, Offer, Phrase, Stopping};
pub use finding::{Evidence, Finding, FindingKind, Waiter};
pub use glimpse::{Glimpse, Outlet, Printed};
pub use machine::{Machine, Observer, Relay, StepEvent, too_many_calls, too_much_work};
pub use report::{Report, Summary};

use crate::inspect::Value;
use crate::kernel::Outcome;
use crate::kernel::proc::ThreadId;
use crate::source::{Fault, Source, Span};
use crate::view::{Detail, View};
use std::any::Any;
use std::ops::RangeInclusive;
use std::rc::Rc;

pub trait Program {
    fn source(&self) -> &Source;
    fn title(&self) -> Option<&str>;
    /// How many statements it has. They are in the order of their lines.
    fn len(&self) -> usize;
    fn statement(&self, index: usize) -> Statement<'_>;
    /// A run that is about to begin.
    fn start(self: Rc<Self>) -> Box<dyn Driver>;

    /// The call of a statement as it stands there, with nothing around it.
    fn call_source(&self, index: usize) -> String;
    /// One making of a call, with the values that its arguments had.
    fn call_text(&self, call: &Invocation) -> CallText;
    /// How the caller sees `outcome`. A refusal is no ending: it stops the run.
    fn ending(&self, call: &Invocation, outcome: &Outcome) -> Option<Ending>;
    /// What the call has written to its arguments.
    fn written(&self, call: &Invocation, outcome: &Outcome) -> Vec<Written>;
    /// The line of `fdscope run` for a call that ends or sleeps at `event`.
    fn call_line(&self, event: StepEvent, ending: &Ending) -> String;

    /// The variable that gets the result of a call.
    fn result_name(&self, _call: &Invocation) -> Option<&str> {
        None
    }

    fn as_trace(&self) -> Option<&dyn Recorded> {
        None
    }

    /// If it is a C program or shell lines: its text without its story, and then `lines`.
    fn retold(&self, _lines: &str) -> Option<String> {
        None
    }

    /// What a line of its story begins with.
    fn story_mark(&self) -> String {
        String::new()
    }

    /// For one who knows what it may be.
    fn as_any(self: Rc<Self>) -> Option<Rc<dyn Any>> {
        None
    }

    fn line_of(&self, index: usize) -> usize {
        self.source().line(self.statement(index).span)
    }

    /// The first statement on `line` or after it.
    fn first_from_line(&self, line: usize) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.line_of(middle) < line {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// What only a trace has to say.
pub trait Recorded {
    /// The sentence for the entry or the return of a call that `who` makes, if that is a recorded one.
    fn sentence(&self, event: StepEvent, who: &str) -> Option<String>;
    fn is_linux(&self) -> bool;
    /// Whether lines of a scenario may follow it.
    fn takes_calls(&self) -> bool;
    /// The calls that match a query, in order.
    fn search(&self, query: &str) -> Vec<Match>;
    /// Whether it is a call of the dynamic loader, or of the set-up of the locale.
    fn is_loaders(&self, statement: usize) -> bool;
}

/// A call of a trace. Those with no bearing share a statement, and each has its own line.
pub struct Match {
    pub statement: usize,
    pub line: usize,
}

pub trait Driver {
    fn machine(&self) -> &Machine;
    /// Runs one statement, or one thread for one dispatch. False at the end of the program.
    fn tick(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault>;
    fn checkpoint(&self) -> Box<dyn Driver>;
    fn next_statement(&self) -> usize;
    /// The present value of one of the program's variables.
    fn variable(&self, name: &str) -> Option<Value>;
    /// Adds what it knows at the end of the run.
    fn conclude(&self, report: &mut Report);

    /// The same as `variable`, where each process has its own.
    fn variable_of(&self, _thread: ThreadId, name: &str) -> Option<Value> {
        self.variable(name)
    }

    /// Only a C program has anything outside the kernel.
    fn glimpse(&self) -> Option<Glimpse> {
        None
    }

    /// What a C program can print, under any schedule.
    fn possible_outputs(&self) -> Option<Vec<Vec<u8>>> {
        None
    }

    /// These lines, to which it has not yet come, as a scenario; or why that cannot be.
    fn excerpt(&self, _lines: RangeInclusive<usize>) -> Result<String, String> {
        Err("Only a trace can be made into a scenario.".into())
    }
}

#[derive(Clone, Copy)]
pub struct Statement<'a> {
    pub span: Span,
    /// How many loops it is in.
    pub depth: u8,
    pub role: Role<'a>,
}

/// What a statement is to the reader.
#[derive(Clone, Copy, PartialEq)]
pub enum Role<'a> {
    Call,
    /// A call that was made elsewhere, and so many of those that have no bearing.
    Recorded,
    Folded(u32),
    /// It tests what the calls before it did.
    Check,
    LoopEnd,
    /// It may give this name to a kernel object.
    Naming(&'a str),
    OtherCode,
    Comment,
    Narration(&'a str),
    Start,
    View(View),
    Detail(Detail),
    Direction(&'a Direction),
}
