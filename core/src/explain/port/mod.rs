//! Event ports, and what their events are called in captions and pictures.

mod event;
mod failure;
mod queue;
mod source;

use super::{Context, Told, code};
use crate::inspect::Value;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::port::{PortEvent, PortObject, PortProbe};

/// What an event is about, in a word or two.
pub fn event_name(kernel: &Kernel, event: &PortEvent) -> String {
    let name = match (event.source, event.object) {
        (PORT_SOURCE_FD, PortObject::Int(fd)) => format!("fd {fd}"),
        (PORT_SOURCE_TIMER, PortObject::Int(id)) => format!("timer {id}"),
        (PORT_SOURCE_ALERT, _) => "alert".into(),
        (_, PortObject::Int(_)) => "user".into(),
        (_, PortObject::At(addr)) => match (kernel.file_obj(addr), kernel.mqueue(addr)) {
            (Some(fo), _) => {
                fo.fo_name.rsplit('/').find(|name| !name.is_empty()).unwrap_or("/").into()
            }
            (_, Some(queue)) => queue.name.to_string(),
            _ => format!("aio {}", kernel.aiocb(addr).map_or(-1, |cb| cb.aio_fildes)),
        },
    };
    name.replace(char::is_control, "?")
}

/// The `portev_user` of a user event that has one. Captions, cards and questions all name it by that.
pub fn cookie(event: &PortEvent) -> Option<String> {
    let user = Value::from(&event.user);
    (event.source == PORT_SOURCE_USER && user.is_true()).then(|| user.to_string())
}

/// What `portev_events` means for this source.
pub fn event_bits(source: i32, bits: i32) -> String {
    match source {
        PORT_SOURCE_FD => bit_names(POLL_EVENTS, bits),
        PORT_SOURCE_FILE => bit_names(FILE_EVENTS, bits),
        PORT_SOURCE_AIO => name_in(AIO_OPERATIONS, bits).unwrap_or_default().into(),
        _ => format!("events {bits}"),
    }
}

impl Context<'_> {
    pub(super) fn port(&self, probe: &PortProbe) -> Told {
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
