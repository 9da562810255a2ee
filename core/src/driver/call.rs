//! A call, as the program that makes it sees it.

use crate::inspect::Value;
use crate::kernel::Errno;
use crate::kernel::vfs::Name;
use std::fmt;

/// One making of a call: its statement, with the values that its arguments had.
pub struct Invocation {
    /// How many calls the run made before this one.
    pub number: usize,
    pub statement: usize,
    pub args: Vec<Value>,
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
