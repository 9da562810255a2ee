//! Event ports.

mod event;
mod failure;
mod queue;
mod source;

use super::{Context, code};
use crate::explain::{cookie, event_name};
use crate::kernel::abi::*;
use crate::kernel::port::{PortEvent, PortProbe};

impl Context<'_> {
    pub(super) fn port(&self, probe: &PortProbe) -> String {
        match probe {
            PortProbe::Port(vp, step) => self.port_step(*vp, *step),
            PortProbe::Event(kev, kevent, step) => self.event_step(*kev, kevent, *step),
            PortProbe::Source(step) => self.source_step(step),
        }
    }

    /// What an event is about, to follow "the event of".
    fn subject(&self, event: &PortEvent) -> String {
        let name = event_name(self.k, event);
        match event.source {
            PORT_SOURCE_FILE => format!("the watch on {}", code(&name)),
            PORT_SOURCE_MQ => format!("the message queue {}", code(&name)),
            PORT_SOURCE_AIO if event.events == AIOAREAD => "the asynchronous read".into(),
            PORT_SOURCE_AIO => "the asynchronous write".into(),
            _ => name,
        }
    }

    /// "the event of fd 4"
    fn the_event(&self, event: &PortEvent) -> String {
        match event.source {
            PORT_SOURCE_USER => match cookie(event) {
                Some(cookie) => format!("user event {}", code(&cookie)),
                None => format!("user event {}", event.events),
            },
            PORT_SOURCE_ALERT => "the alert".into(),
            _ => format!("the event of {}", self.subject(event)),
        }
    }

    /// How the sentence about a retrieval's result goes on. `port_get` has no `nget`.
    pub(super) fn retrieved(&self, events: &[PortEvent], nget: Option<u32>) -> String {
        match (events, nget) {
            ([], None) => ", with **no event**".into(),
            ([event], None) => format!(", with **{}**", self.the_event(event)),
            (_, nget) => format!(", and **`nget` is {}**", nget.unwrap_or_default()),
        }
    }
}
