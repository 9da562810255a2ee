//! What timers, asynchronous I/O and message queues do away from any port.

use crate::explain::listing::{FIRST, LAST};
use crate::explain::{Context, Told, bytes, code, count, told};
use crate::inspect::Value::Duration;
use crate::kernel::port::{Addr, SourceStep, Timer};

impl Context<'_> {
    pub(super) fn source_step(&self, step: &SourceStep) -> Told {
        let queue = |mqd: Addr| code(self.k.mqueue(mqd).map_or("", |queue| &queue.name));
        match *step {
            SourceStep::Limit { ref name, value } => {
                let scope = if name.starts_with("process") {
                    "each port that this process makes from now on"
                } else {
                    "the whole system"
                };
                told("limit", "store", format!("**{} is {value}**, for {scope}.", code(name)))
                    .arg("value", value)
            }
            SourceStep::Restat(_) => {
                told("restat", FIRST, "The `file_obj` now has **the times that the file has**.")
            }
            SourceStep::TimerSet(id) => {
                let plan = match self.k.timer(self.pid, id).copied().unwrap_or_default() {
                    Timer { it_portev: None, .. } => {
                        "has lost its slot, so **nobody will hear of it**".into()
                    }
                    Timer { next: None, .. } => "is **stopped**".into(),
                    Timer { next: Some(next), interval: 0, .. } => {
                        format!("will **expire once, at {}**", Duration(next))
                    }
                    Timer { next: Some(next), interval, .. } => format!(
                        "will **expire at {}, and every {}** after that",
                        Duration(next),
                        Duration(interval)
                    ),
                };
                told("timer-set", "set when", format!("Timer {id} {plan}.")).arg("timer", id)
            }
            SourceStep::TimerDeleted(id) => told(
                "timer-delete",
                "free its",
                format!("**Timer {id} is deleted**, and its id is free."),
            )
            .arg("timer", id),
            SourceStep::AioRequested(_) => told(
                "aio-request",
                "hand it",
                "libc **hands the request to a thread of its own**, so the caller need not wait.",
            ),
            SourceStep::AioDone(cb) => {
                let result = match self.k.aiocb(cb).map_or(Ok(0), |cb| cb.result) {
                    Ok(moved) => count(moved, "byte"),
                    Err(errno) => errno.name().into(),
                };
                told(
                    "aio-done",
                    "store the",
                    format!(
                        "libc's thread has done the transfer, and **stores its result, {result}**, in the `aiocb`."
                    ),
                )
            }
            SourceStep::Undeliverable => told(
                "undeliverable",
                LAST,
                "libc's thread has nowhere to report that, so **the event is lost**.",
            ),
            SourceStep::MqOpened { mqd, created } => {
                let verb = if created { "made" } else { "opened" };
                told(
                    "mq-open",
                    "map the",
                    format!(
                        "**The queue {} is {verb}** as shared memory, so it needs no descriptor.",
                        queue(mqd)
                    ),
                )
            }
            SourceStep::MqRegistered { mqd, on } => told(
                "mq-register",
                "or cancel",
                match on {
                    true => format!(
                        "The process is **registered for one event**, when a message finds {} empty.",
                        queue(mqd)
                    ),
                    false => format!("The registration at {} is **cancelled**.", queue(mqd)),
                },
            ),
            SourceStep::MqPut { mqd, ref data, notifies } => {
                let effect = if notifies {
                    ", which was empty, and that **uses up the registration**"
                } else {
                    ""
                };
                told(
                    "mq-send",
                    "add the",
                    format!("{} **joins** {}{effect}.", bytes(data), queue(mqd)),
                )
            }
            SourceStep::MqGot { mqd, ref data } => told(
                "mq-receive",
                "take the",
                format!("{} **leaves** {} for the caller.", bytes(data), queue(mqd)),
            ),
        }
    }
}
