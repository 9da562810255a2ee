//! The steps of contracts, and the checks that can fail. Whatever a step names exists at that step.

use super::{CtId, CteId, ListenerId, QueueId, Template, Term};
use crate::kernel::Why;
use crate::kernel::proc::Pid;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum CtProbe {
    Terms(Rc<Template>, TermStep),
    Contract(CtId, ContractStep),
    /// An event is made, and has yet to be offered to any queue.
    Made(CteId),
    /// There is no process bundle to offer it to.
    Ownerless(CteId),
    Acknowledged {
        event: CteId,
        refuses: bool,
    },
    Queue(QueueId, CteId, QueueStep),
    /// So many events are gone from a queue that has died.
    Drained(QueueId, u32),
    Listener(ListenerId, ListenerStep),
    Device(DeviceStep),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TermStep {
    Made,
    Set(Term),
    Got(Term),
    /// These critical events become informative, because this term was set without privilege.
    Demoted(Term, i32),
    Activated,
    Cleared,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ContractStep {
    Created,
    Joined(Pid),
    Left(Pid),
    /// This has happened, and the terms do not ask for it.
    Unasked(i32),
    /// Its members are to be killed: for this fatal event, or with none for `CT_PR_NOORPHAN`.
    Killing(Option<i32>),
    Spared(Pid),
    Abandoned,
    Inherited,
    /// Its regent has died.
    Released,
    Orphaned,
    Adopted,
    /// It has taken over what that one had inherited.
    Transferred(CtId),
    Destroyed,
    Freed,
    Status,
    /// It refuses to lose its device, without being asked.
    Nonnegotiable,
}

/// What happens to one event in one queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QueueStep {
    Dropped,
    Appended,
    /// It comes to an adopter's bundle.
    Copied,
    /// A trim removes it: as one of the contract that the trim is for, or else as disposable.
    Trimmed {
        own: bool,
    },
    /// A trim steps over so many that nobody stands on, of which this is the last.
    Kept(u32),
    Marked,
    /// A listener stands on it, so the trim takes no more disposable events.
    SweepEnds,
    Stopped {
        reliable: bool,
    },
    /// It was marked, and its last listener has left.
    Vacated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListenerStep {
    Added,
    /// From the tail onto a new event.
    Placed,
    /// It has nothing to read, and goes to the end of the tail list.
    Requeued,
    Skipped(CteId, Skip),
    /// The first of the library's two calls, which learns the size.
    Sized(CteId),
    Read(CteId),
    /// It has moved past the event that it read.
    Advanced(CteId),
    Reset,
    Reliable,
    Removed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Skip {
    Marked,
    NotCritical,
    Forbidden,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeviceStep {
    /// The negotiation is over, or none was needed.
    Decided { refused: bool, silent: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CtWhy {
    NotCtfs,
    WrongFile,
    OpenMode,
    OpenFlags,
    NoLatest,
    NotHolder,
    NotObserver,
    /// The caller lacks this privilege.
    Privilege(i32),
    OtherType,
    BadTerm,
    NoContract,
    NotOwner,
    HasMembers,
    NotAdoptable,
    TooMany,
    NotPending,
    NotQuestion,
    TooLate,
    NoMoreTime,
    NoDevice,
    Refused,
    DeadQueue,
    NoField,
    Unrecorded,
}

impl From<CtWhy> for Why {
    fn from(why: CtWhy) -> Why {
        Why::Contract(why)
    }
}
