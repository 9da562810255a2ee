//! An event in its slot, in a list, and in the hands of a program.

use super::Addr;
use crate::kernel::abi::{PORT_KEV_CACHED, PORT_KEV_SCACHED, PORT_KEV_VALID};
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::Pid;
use crate::kernel::store::{Bytes, Line, id_type};
use crate::kernel::vfs::{Name, VnodeId};

id_type!(KevId from 0);

/// The program's own value, which comes back with the event. In C it is a `void *`.
#[derive(Clone, Debug, PartialEq)]
pub enum Cookie {
    Int(i64),
    Str(Bytes),
}

/// What an event is about: a descriptor or a timer by its number, or a structure by its address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PortObject {
    Int(i32),
    At(Addr),
}

/// `port_notify_t`
#[derive(Clone, Debug, PartialEq)]
pub struct Notify {
    pub portnfy_port: Fd,
    pub portnfy_user: Cookie,
}

/// `port_event_t`
#[derive(Clone, Debug, PartialEq)]
pub struct PortEvent {
    pub source: i32,
    pub object: PortObject,
    pub events: i32,
    pub user: Cookie,
    /// Its identity, from when it is armed until it is delivered. A slot that is spent has 0.
    pub serial: u32,
}

/// `port_kevent_t`: one slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Kevent {
    pub event: PortEvent,
    pub portkev_port: VnodeId,
    pub portkev_pid: Pid,
    pub portkev_flags: i32,
    /// Its key in the list that it is on.
    pub place: u64,
    pub record: Record,
}

/// What a source keeps beside its slot.
#[derive(Clone, Debug, PartialEq)]
pub enum Record {
    None,
    /// `portfd_t`
    Fd {
        pd_fd: Fd,
        pd_fp: FileId,
        pd_events: i32,
        vp: VnodeId,
        /// It is on the poll head of `vp`.
        bound: bool,
        /// The next in its descriptor's `uf_portfd`.
        pfd_next: Option<KevId>,
    },
    /// `portfop_t`
    Watch {
        pfop_vp: VnodeId,
        /// The directory entry by which the file was found. The directory is held.
        entry: Option<(VnodeId, Name)>,
        pfop_events: i32,
        active: bool,
    },
}

impl PortEvent {
    pub fn new(source: i32, object: PortObject, events: i32, user: &Cookie) -> PortEvent {
        PortEvent { source, object, events, user: user.clone(), serial: 0 }
    }
}

impl Kevent {
    pub fn has(&self, flag: i32) -> bool {
        self.portkev_flags & flag != 0
    }

    /// Its source keeps it, so retrieval does not free it.
    pub fn is_wired(&self) -> bool {
        self.has(PORT_KEV_CACHED | PORT_KEV_SCACHED)
    }

    pub fn is_armed(&self) -> bool {
        self.has(PORT_KEV_VALID) || matches!(self.record, Record::Watch { active: true, .. })
    }

    /// The bits that a descriptor or a watch asks for.
    pub fn wanted(&self) -> i32 {
        match self.record {
            Record::Fd { pd_events: bits, .. } | Record::Watch { pfop_events: bits, .. } => bits,
            Record::None => 0,
        }
    }
}

pub type EventList = Line<KevId>;
