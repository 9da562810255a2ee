//! The steps of event ports, and the checks that can fail.

use super::{Addr, KevId, Kevent};
use crate::kernel::Why;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Name, VnodeId};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum PortProbe {
    Port(VnodeId, PortStep),
    /// With a copy of the slot, which the step may have freed.
    Event(KevId, Rc<Kevent>, EventStep),
    Source(SourceStep),
}

/// Steps on a port as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PortStep {
    Created,
    /// `max` was 0.
    Counted,
    /// `nget` was 0.
    NoneWanted,
    /// A thread compares the queue with what it wants.
    Asked,
    /// It has joined the waiters.
    Joined,
    /// It has left them.
    Left,
    /// The waiter at the head wants more than there is.
    NotWoken,
    /// A pass begins.
    Aside,
    /// What a pass has left over is back in the queue.
    PushedBack(u32),
    /// A pass has delivered nothing.
    EmptyPass,
    /// The thread's list is final.
    Copyout,
    AlertSet,
    AlertCleared,
    AlertTaken,
    /// A poll has found nothing, and set these flags.
    PollFlagged(i32),
    /// The flag of this poll bit is cleared, and the pollers hear of it.
    PollWoken(i32),
    /// A new watch gets no slot, and the caller no error.
    WatchDropped,
    Closing {
        last: bool,
    },
    /// The last close has freed so many queued events.
    Discarded(u32),
}

/// Steps on one slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventStep {
    Allocated,
    /// A new association or watch is entered where its source will find it.
    Recorded,
    /// The association or watch exists already.
    Found,
    Armed,
    /// What its descriptor reports.
    Polled(i32),
    /// It has joined its descriptor's poll head.
    Bound,
    /// The bits of a watch whose times differ from the file's.
    Compared(i32),
    /// Its source reports these bits, and disarms it.
    Fired(i32),
    /// Its source reports these bits, but it is not armed or does not want them.
    Unheard(i32),
    /// This exception of a watch finds no slot.
    Lost(i32),
    Expired,
    /// Its timer has expired so many more times.
    Overrun(i64),
    Queued,
    Withdrawn,
    Delivered,
    SteppedOver,
    MarkedDead,
    Freed,
}

/// Steps of a source that touch no port.
#[derive(Clone, Debug, PartialEq)]
pub enum SourceStep {
    Limit {
        name: Name,
        value: u32,
    },
    Restat(Addr),
    TimerSet(i32),
    TimerDeleted(i32),
    AioRequested(Addr),
    AioDone(Addr),
    /// libc's thread has found no port to send to.
    Undeliverable,
    MqOpened {
        mqd: Addr,
        created: bool,
    },
    MqRegistered {
        mqd: Addr,
        on: bool,
    },
    MqPut {
        mqd: Addr,
        data: Bytes,
        notifies: bool,
    },
    MqGot {
        mqd: Addr,
        data: Bytes,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum PortWhy {
    NotPort(Fd),
    TooManyPorts(u32),
    Full(VnodeId),
    /// The number that the port was born with no longer leads to a port.
    BirthNumber(Fd),
    NeverAssociated,
    NotAssociated,
    NotOwner(Pid),
    Spent,
    NoFileEvents(Name),
    /// The parameter of this name is `NULL`.
    Null(&'static str),
    MoreThanMax,
    TimedOut,
    /// The time is up after two empty passes, and no more is made.
    TimedOutUnseen,
    AlertIsOn,
    NoTimer(i32),
    AioFailed,
    NoQueue(Name),
    QueueExists(Name),
    BadHandle,
    MessageSize,
    Registered,
    NotRegistered,
}

impl From<PortWhy> for Why {
    fn from(why: PortWhy) -> Why {
        Why::Port(why)
    }
}

impl PortProbe {
    pub fn port(&self) -> Option<VnodeId> {
        match self {
            PortProbe::Port(vp, _) => Some(*vp),
            PortProbe::Event(_, kevent, _) => Some(kevent.portkev_port),
            PortProbe::Source(_) => None,
        }
    }
}
