//! The beginning and the end of a call.

use super::listing::{FIRST, LAST};
use super::{Context, Told, capital, code, told};
use crate::driver::{Ending, Failure};
use crate::inspect::Object;
use crate::inspect::Value;
use crate::kernel::contract::Datum;
use crate::kernel::proc::{CLOCK, ThreadId};
use crate::kernel::{Outcome, Probe, Reply};

impl Context<'_> {
    /// The entry or the return of a call that a trace has recorded.
    pub(super) fn recorded(&self) -> Option<Told> {
        let trace = self.program.as_trace()?;
        let text = || trace.sentence(self.event, &self.thread(self.event.site.thread));
        match self.event.probe {
            Probe::Entry => Some(told("entry", FIRST, text()?)),
            Probe::Return(Outcome::Returned(Reply::Int(result))) => {
                Some(told("exit", LAST, text()?).arg("result", *result))
            }
            _ => None,
        }
    }

    pub(super) fn entry(&self) -> Told {
        let call = self.program.call_text(self.event.call);
        let who = capital(&self.thread(self.event.site.thread));
        let sentence = format!("{who} calls {}, which {}.", code(&call.text), call.about);
        let values = call.args.into_iter().map(|(name, arg)| (name.into(), arg)).collect();
        told("entry", FIRST, sentence).arg("call", call.text).values(values)
    }

    pub(super) fn exit(&self, outcome: &Outcome) -> Told {
        let made = self.program.call_text(self.event.call);
        let (name, call) = (self.event.site.stack[0].name(), code(&made.text));
        // With only one thread there is no need to say whose call it is.
        let alone =
            self.k.threads.get(ThreadId(CLOCK.0 + 1)).is_none() || self.event.site.thread == CLOCK;
        let call = if alone {
            call
        } else {
            format!("In {}, {call}", self.thread(self.event.site.thread))
        };
        let end = |text: String| told("exit", LAST, text);
        match self.program.ending(self.event.call, outcome) {
            Some(Ending::Returned(value)) => {
                let text = match name {
                    "exec" => format!("{call} does not return: **the new program runs**."),
                    "fork" => format!(
                        "{call} returns **{value}**, the child's pid, and in the child it returns 0."
                    ),
                    _ => {
                        format!("{call} returns {}{}.", self.result(&value), self.written(outcome))
                    }
                };
                end(text).arg("result", &value)
            }
            Some(Ending::Failed(errno, value)) => {
                let errno = errno.name();
                let text = match (made.failure, outcome) {
                    (Failure::Errno, _) => format!("{call} returns **{errno}** as its result."),
                    (_, Outcome::Returned(_)) => format!(
                        "{call} returns {value} with `errno` **{errno}**{}.",
                        self.written(outcome)
                    ),
                    _ => format!("{call} returns {value}, and sets `errno` to **{errno}**."),
                };
                end(text).arg("result", &value).arg("errno", errno)
            }
            Some(Ending::Exited) => end(format!("{call} never returns.")),
            Some(_) => end(format!("{call} never returns: its thread has been **killed**.")),
            None => {
                end(format!("{call} is more than the model can do, so the scenario stops here."))
            }
        }
    }

    fn result(&self, value: &Value) -> String {
        match value {
            Value::Object(Object::Thread(_)) => "**the new thread**".into(),
            Value::Object(Object::Mqd(_)) => "**a handle**".into(),
            Value::Record(record) => format!("**a `{}`**", record.kind.name),
            _ => format!("**{value}**"),
        }
    }

    /// The first place that the call has written, unless that was `NULL`.
    fn written(&self, outcome: &Outcome) -> String {
        let Outcome::Returned(reply) = outcome else {
            return String::new();
        };
        if let Reply::Events { events, nget, one, .. } = reply {
            return self.retrieved(events, (!one).then_some(*nget));
        }
        if let Reply::Datum { datum: Datum::Handle(handle), .. } = reply {
            return match self.k.ctfs.handles[*handle][0] {
                ("evid", Datum::Int(evid)) => format!(", with **a copy of event #{evid}**"),
                _ => ", with **a copy of the status**".into(),
            };
        }
        match self.program.written(self.event.call, outcome).first() {
            Some(place) if !matches!(reply, Reply::Polled(_)) => {
                format!(", and {} is now {}", code(&place.name), code(&place.value.to_string()))
            }
            _ => String::new(),
        }
    }
}
