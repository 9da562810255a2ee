//! The beginning and the end of a call.

use super::{Context, capital, code};
use crate::driver::{Ending, Failure};
use crate::inspect::{Object, Value};
use crate::kernel::contract::Datum;
use crate::kernel::proc::{CLOCK, ThreadId};
use crate::kernel::{Outcome, Reply};

impl Context<'_> {
    /// The entry or the return of a call that a trace has recorded.
    pub(super) fn recorded(&self) -> Option<String> {
        self.program.as_trace()?.sentence(self.event, &self.me())
    }

    pub(super) fn entry(&self) -> String {
        let call = self.program.call_text(self.event.call);
        if call.is_a_happening {
            return format!("{}.", call.about);
        }
        let caller = match &call.via {
            Some(function) => format!("In {}, {}", self.me(), code(function)),
            None => capital(&self.me()),
        };
        format!("{caller} calls {}, which {}.", code(&call.text), call.about)
    }

    pub(super) fn exit(&self, outcome: &Outcome) -> String {
        let made = self.program.call_text(self.event.call);
        if made.is_a_happening {
            return format!("{}.", made.about);
        }
        let call = self.whose(match &made.via {
            Some(function) => format!("{} has called {}, which", code(function), code(&made.text)),
            None => code(&made.text),
        });
        match self.program.ending(self.event.call, outcome) {
            Some(Ending::Returned(value)) => match self.event.site.stack[0].name() {
                "exec" => format!("{call} does not return: **the new program runs**."),
                "crash" => format!(
                    "{call} is over, and the machine runs again with **only what had reached the \
                     disk**."
                ),
                "fork" => format!(
                    "{call} returns **{value}**, the child's pid, and in the child it returns 0."
                ),
                _ => format!("{call} returns {}{}.", result(&value), self.written(outcome)),
            },
            Some(Ending::Failed(errno, value)) => {
                let errno = errno.name();
                if made.failure == Failure::Errno {
                    format!("{call} returns **{errno}** as its result.")
                } else if matches!(outcome, Outcome::Returned(_)) {
                    format!(
                        "{call} returns {value} with `errno` **{errno}**{}.",
                        self.written(outcome)
                    )
                } else {
                    format!("{call} returns {value}, and sets `errno` to **{errno}**.")
                }
            }
            Some(Ending::Exited) => format!("{call} never returns."),
            Some(_) => format!("{call} never returns: its thread has been **killed**."),
            None if self.k.runs_programs() => format!("{call} is more than the model can do."),
            None => format!("{call} is more than the model can do, so the scenario stops here."),
        }
    }

    /// Says whose `call` it is, unless there has only ever been one thread.
    fn whose(&self, call: String) -> String {
        let is_alone = self.k.threads.get(ThreadId(CLOCK.0 + 1)).is_none();
        if is_alone || self.event.site.thread == CLOCK {
            return call;
        }
        format!("In {}, {call}", self.me())
    }

    /// The first place that the call has written, unless that was `NULL`.
    fn written(&self, outcome: &Outcome) -> String {
        let Outcome::Returned(reply) = outcome else {
            return String::new();
        };
        match reply {
            Reply::Events { events, one: true, .. } => self.retrieved(events, None),
            Reply::Events { events, nget, .. } => self.retrieved(events, Some(*nget)),
            Reply::Datum { datum: Datum::Handle(handle), .. } => {
                match self.k.ctfs.handles[*handle][0] {
                    ("evid", Datum::Int(evid)) => format!(", with **a copy of event #{evid}**"),
                    _ => ", with **a copy of the status**".into(),
                }
            }
            Reply::Polled(_) => String::new(),
            _ => match self.program.written(self.event.call, outcome).first() {
                Some(place) => {
                    format!(", and {} is now {}", code(&place.name), code(&place.value.to_string()))
                }
                None => String::new(),
            },
        }
    }
}

fn result(value: &Value) -> String {
    match value {
        Value::Object(Object::Thread(_)) => "**the new thread**".into(),
        Value::Object(Object::Mqd(_)) => "**a handle**".into(),
        Value::Record(record) => format!("**a `{}`**", record.kind.name),
        _ => format!("**{value}**"),
    }
}
