//! A program's calls and lines, as the captions speak of them.

use super::traps::{self, Request};
use crate::driver::{CallText, Described, Ending, Written};
use crate::kernel::Outcome;
use crate::scenario::results;
use std::rc::Rc;

pub struct Made {
    pub request: Rc<Request>,
    /// The function of libc that the user's own code has called.
    pub function: Option<String>,
}

impl Described for Made {
    fn text(&self) -> CallText {
        let request = &self.request;
        // `execlp` is plainly an `exec`, and `wait` a `waitpid`.
        let is_other =
            |name: &String| !name.contains(request.name) && !request.name.contains(name.as_str());
        let arguments: Vec<_> = request.shown.iter().map(|(_, value)| value.as_str()).collect();
        CallText {
            text: format!("{}({})", request.name, arguments.join(", ")),
            about: request.about,
            args: request.shown.clone(),
            failure: request.failure,
            via: self.function.clone().filter(is_other),
            is_a_happening: false,
        }
    }

    fn ending(&self, outcome: &Outcome) -> Option<Ending> {
        // The kernel hands the driver the new program, which is no result for the old one.
        if self.request.name == "exec" && matches!(outcome, Outcome::Returned(_)) {
            return Some(Ending::Returned(0.into()));
        }
        results::ending(self.request.failure, outcome)
    }

    fn written(&self, outcome: &Outcome) -> Vec<Written> {
        let named = |(argument, value): (usize, _)| {
            Some(Written { argument, name: self.request.shown.get(argument)?.0.into(), value })
        };
        traps::written(&self.request, outcome).into_iter().filter_map(named).collect()
    }
}

/// What is no call of the program's: a line that it has run, the clock's moving, or a key being pressed.
pub struct Happening {
    pub name: &'static str,
    pub about: &'static str,
}

impl Described for Happening {
    fn text(&self) -> CallText {
        CallText {
            text: self.name.into(),
            about: self.about,
            is_a_happening: true,
            ..CallText::default()
        }
    }

    fn ending(&self, outcome: &Outcome) -> Option<Ending> {
        (!matches!(outcome, Outcome::Refused(_))).then(|| Ending::Recorded("".into()))
    }

    fn written(&self, _: &Outcome) -> Vec<Written> {
        vec![]
    }
}
