//! The beginning and the end of a call.

use super::listing::{FIRST, LAST};
use super::{Context, Told, capital, code, told};
use crate::kernel::contract::Datum;
use crate::kernel::proc::{CLOCK, ThreadId};
use crate::kernel::{Outcome, Probe, Reply};
use crate::scenario::calls::{Failure, Type};
use crate::scenario::inspect::Object;
use crate::scenario::{Ending, Recorded, Value};

impl Context<'_> {
    pub(super) fn recorded(&self, trace: Option<&dyn Recorded>) -> Told {
        let who = self.thread(self.event.site.thread);
        let text = trace.map(|trace| trace.tell(self.event, &who)).unwrap_or_default();
        match self.event.probe {
            Probe::Return(Outcome::Returned(Reply::Int(result))) => {
                told("exit", LAST, text).arg("result", *result)
            }
            _ => told("entry", FIRST, text),
        }
    }

    pub(super) fn entry(&self) -> Told {
        let text = self.event.call.text(self.program);
        let about = self.event.call.call(self.program).def.signature.about;
        let who = capital(&self.thread(self.event.site.thread));
        let sentence = format!("{who} calls {}, which {about}.", code(&text));
        let call = self.event.call.call(self.program);
        let args = call.def.signature.params.iter().zip(self.event.call.arguments(self.program));
        told("entry", FIRST, sentence)
            .arg("call", text)
            .values(args.map(|(param, arg)| (param.name.into(), arg)).collect())
    }

    pub(super) fn exit(&self, outcome: &Outcome) -> Told {
        let (name, call) = (
            self.event.call.call(self.program).def.signature.name,
            code(&self.event.call.text(self.program)),
        );
        // With only one thread there is no need to say whose call it is.
        let alone =
            self.k.threads.get(ThreadId(CLOCK.0 + 1)).is_none() || self.event.site.thread == CLOCK;
        let call = if alone {
            call
        } else {
            format!("In {}, {call}", self.thread(self.event.site.thread))
        };
        let end = |text: String| told("exit", LAST, text);
        match self.event.call.ending(self.program, outcome) {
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
                let text = match (self.event.call.call(self.program).def.failure, outcome) {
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
        let (Outcome::Returned(reply), call) = (outcome, self.event.call.call(self.program)) else {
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
        let place = call
            .def
            .signature
            .params
            .iter()
            .zip(&call.args)
            .find(|(param, arg)| param.ty == Type::Out && !arg.constant);
        let written = place.zip(self.event.call.written(reply).first()).map(|((_, arg), value)| {
            let name = self.program.source.slice(arg.span).trim_start_matches('&');
            format!(", and {} is now {}", code(name), code(&value.to_string()))
        });
        written.unwrap_or_default()
    }
}
