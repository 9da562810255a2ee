//! What timers, asynchronous I/O and message queues do away from any port.

use crate::explain::sentence::{Context, bytes, code, count};
use crate::inspect::Value::Duration;
use crate::kernel::port::{Addr, SourceStep, Timer};

impl Context<'_> {
    pub(super) fn source_step(&self, step: &SourceStep) -> String {
        use SourceStep::*;
        let queue = |mqd: Addr| code(self.k.mqueue(mqd).map_or("", |queue| &queue.name));
        match *step {
            Limit { ref name, value } => limit(name, value),
            Restat(_) => "The `file_obj` now has **the times that the file has**.".into(),
            TimerSet(id) => self.timer_set(id),
            TimerDeleted(id) => format!("**Timer {id} is deleted**, and its id is free."),
            AioRequested(_) => "libc **hands the request to a thread of its own**, so the caller \
                                need not wait."
                .into(),
            AioDone(cb) => self.aio_done(cb),
            Undeliverable => {
                "libc's thread has nowhere to report that, so **the event is lost**.".into()
            }
            MqOpened { mqd, created } => {
                let verb = if created { "made" } else { "opened" };
                format!(
                    "**The queue {} is {verb}** as shared memory, so it needs no descriptor.",
                    queue(mqd)
                )
            }
            MqRegistered { mqd, on: true } => format!(
                "The process is **registered for one event**, when a message finds {} empty.",
                queue(mqd)
            ),
            MqRegistered { mqd, on: false } => {
                format!("The registration at {} is **cancelled**.", queue(mqd))
            }
            MqPut { mqd, ref data, notifies: true } => format!(
                "{} **joins** {}, which was empty, and that **uses up the registration**.",
                bytes(data),
                queue(mqd)
            ),
            MqPut { mqd, ref data, .. } => format!("{} **joins** {}.", bytes(data), queue(mqd)),
            MqGot { mqd, ref data } => {
                format!("{} **leaves** {} for the caller.", bytes(data), queue(mqd))
            }
        }
    }

    fn timer_set(&self, id: i32) -> String {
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
        format!("Timer {id} {plan}.")
    }

    fn aio_done(&self, cb: Addr) -> String {
        let result = match self.k.aiocb(cb).map_or(Ok(0), |cb| cb.result) {
            Ok(moved) => count(moved, "byte"),
            Err(errno) => errno.name().into(),
        };
        format!(
            "libc's thread has done the transfer, and **stores its result, {result}**, in the \
             `aiocb`."
        )
    }
}

fn limit(name: &str, value: u32) -> String {
    let scope = if name.starts_with("process") {
        "each port that this process makes from now on"
    } else {
        "the whole system"
    };
    format!("**{} is {value}**, for {scope}.", code(name))
}
