//! A call, as the program that makes it sees it.

use super::StepEvent;
use crate::inspect::Value;
use crate::kernel::proc::{CLOCK, MAIN, Thread};
use crate::kernel::vfs::Name;
use crate::kernel::{Errno, Outcome};
use std::fmt;
use std::rc::Rc;

/// One making of a call: its statement, with the values that its arguments had.
pub struct Invocation {
    /// How many calls the run made before this one.
    pub number: usize,
    pub statement: usize,
    pub args: Vec<Value>,
    /// Present where the statement does not say which call it is, as in C.
    pub described: Option<Rc<dyn Described>>,
}

/// These three are those of a `Program`.
pub trait Described {
    fn text(&self) -> CallText;
    fn ending(&self, outcome: &Outcome) -> Option<Ending>;
    fn written(&self, outcome: &Outcome) -> Vec<Written>;
}

/// A line of `fdscope run`, as `truss` would print it.
pub fn call_line(event: StepEvent, call: &str, ending: &Ending) -> String {
    let who = match &event.kernel.threads[event.site.thread] {
        _ if [MAIN, CLOCK].contains(&event.site.thread) => String::new(),
        Thread { t_procp, t_tid: 1, .. } => format!("{}: ", t_procp.0),
        Thread { t_procp, t_tid, .. } => format!("{}/{t_tid}: ", t_procp.0),
    };
    let result = match ending {
        Ending::Returned(value) => format!("= {value}"),
        Ending::Failed(errno, _) => format!("Err#{} {}", *errno as i32, errno.name()),
        Ending::Sleeps => "(sleeping...)".into(),
        Ending::Recorded(name) if name.is_empty() => return format!("{who}({call})"),
        Ending::Killed | Ending::Recorded(_) => "(killed)".into(),
        Ending::Exited => "(exited)".into(),
    };
    format!("{:47} {result}", who + call)
}

#[derive(Default)]
pub struct CallText {
    /// `read(3, buf, 4)`
    pub text: String,
    /// Continues "It …".
    pub about: &'static str,
    /// Each parameter, with what it was given.
    pub args: Vec<(&'static str, String)>,
    pub failure: Failure,
    /// No program has called it, and `about` is a whole sentence.
    pub is_a_happening: bool,
    /// The function of libc that has made it, if that has another name: `printf`, for a `write`.
    pub via: Option<String>,
}

/// What a call returns when it fails.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Failure {
    #[default]
    MinusOne,
    Null,
    /// The number itself, with `errno` left alone.
    Errno,
}

/// A place in the caller's memory, and what a call has put there.
pub struct Written {
    /// Which argument names it, and by what name.
    pub argument: usize,
    pub name: String,
    pub value: Value,
}

/// How a call stands, as its caller sees it.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Returned(Value),
    /// With the value that C would be given, such as -1.
    Failed(Errno, Value),
    Sleeps,
    Killed,
    /// It was `exit`, and did as it was asked.
    Exited,
    /// From a trace, the name of an error, which illumos may not have. Empty for what is no call.
    Recorded(Name),
}

impl Ending {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Ending::Returned(value) | Ending::Failed(_, value) => Some(value),
            Ending::Exited => Some(&Value::Int(0)),
            _ => None,
        }
    }
}

/// As an expectation would name it.
impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Returned(value) => value.fmt(f),
            Ending::Failed(errno, _) => f.write_str(errno.name()),
            Ending::Sleeps => f.write_str("sleeps"),
            Ending::Killed => f.write_str("killed"),
            Ending::Recorded(name) => f.write_str(name),
            Ending::Exited => f.write_str("exited"),
        }
    }
}
