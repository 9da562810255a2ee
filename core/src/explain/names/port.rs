//! What a port's events are called.

use super::base_name;
use crate::inspect::Value;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::port::{Addr, PortEvent, PortObject};

/// What an event is about, in a word or two.
pub fn event_name(kernel: &Kernel, event: &PortEvent) -> String {
    let name = match (event.source, event.object) {
        (PORT_SOURCE_FD, PortObject::Int(fd)) => format!("fd {fd}"),
        (PORT_SOURCE_TIMER, PortObject::Int(id)) => format!("timer {id}"),
        (PORT_SOURCE_ALERT, _) => "alert".into(),
        (_, PortObject::Int(_)) => "user".into(),
        (_, PortObject::At(addr)) => name_at(kernel, addr),
    };
    name.replace(char::is_control, "?")
}

/// The `file_obj`, message queue or `aiocb` at an address.
fn name_at(kernel: &Kernel, addr: Addr) -> String {
    if let Some(fo) = kernel.file_obj(addr) {
        return base_name(&fo.fo_name).into();
    }
    if let Some(queue) = kernel.mqueue(addr) {
        return queue.name.to_string();
    }
    let fd = kernel.aiocb(addr).map_or(-1, |cb| cb.aio_fildes);
    format!("aio {fd}")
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
