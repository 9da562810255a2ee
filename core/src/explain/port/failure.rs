//! Why a call on a port fails.

use crate::explain::{Context, Told, code, count};
use crate::kernel::port::PortWhy;
use crate::kernel::{Func, Why};

impl Context<'_> {
    pub(in crate::explain) fn port_reason(&self, why: &PortWhy) -> String {
        match why {
            PortWhy::NotPort(fd) => format!("Descriptor {fd} is not an event port"),
            PortWhy::TooManyPorts(most) => {
                format!("`project.max-port-ids` allows {}", count(*most, "port"))
            }
            PortWhy::Full(vp) => format!(
                "`port_curr` has reached `port_max_events`, which is {}",
                self.k.port(*vp).port_max_events
            ),
            PortWhy::BirthNumber(fd) => format!(
                "The port was made as descriptor {fd}, and that number no longer leads to a port"
            ),
            PortWhy::NeverAssociated => "The port has never had an association of this kind".into(),
            PortWhy::NotAssociated => "The port has no such association".into(),
            PortWhy::NotOwner(pid) => format!("The association belongs to {}", self.process(*pid)),
            PortWhy::Spent => {
                "The association is gone now, but its event had been retrieved already".into()
            }
            PortWhy::NoFileEvents(path) => {
                format!("The file system of {} reports no events", code(path))
            }
            PortWhy::Null(name) => format!("`{name}` is `NULL`"),
            PortWhy::MoreThanMax => "`nget` asks for more events than `max` has room for".into(),
            PortWhy::TimedOut => match self.getter().map_or(0, |getter| getter.events.len()) {
                0 => "The time is up".into(),
                got => format!(
                    "The time ran out first, so even with {} delivered",
                    count(got as i64, "event")
                ),
            },
            PortWhy::TimedOutUnseen => "The time is up, after two passes that found nothing".into(),
            PortWhy::AlertIsOn => "`PORT_ALERT_UPDATE` will not replace an alert that is on".into(),
            PortWhy::NoTimer(id) => format!("The process has no timer {id}"),
            PortWhy::AioFailed => "The `aiocb` holds no good result".into(),
            PortWhy::NoQueue(name) => format!("There is no message queue {}", code(name)),
            PortWhy::QueueExists(name) => {
                format!("The message queue {} exists already", code(name))
            }
            PortWhy::BadHandle => "That is no handle with which this process may do this".into(),
            PortWhy::MessageSize => {
                "A message has up to 1024 bytes, and a buffer needs room for that".into()
            }
            PortWhy::Registered => "The queue has a registration already".into(),
            PortWhy::NotRegistered => "The caller has no registration to cancel".into(),
        }
    }

    pub(in crate::explain) fn note_port_failure(&self, told: Told, why: &Why) -> Told {
        let waits = self.within(Func::port_getn);
        told.quirk(matches!(why, Why::Port(PortWhy::BirthNumber(_))), "A port's first association looks it up again by its first number, whichever copy the call named.")
            .quirk(*why == Why::Port(PortWhy::TimedOutUnseen), "The last pass is skipped, and `nget` keeps its old value though no event was delivered.")
            .manual(*why == Why::Port(PortWhy::Null("list")), "It gives `EINVAL` for a `NULL` list.")
            .manual(waits && *why == Why::ClosedUnder, "It has any close of the port end the wait. Only a close of this very descriptor does, and with `EBADF`.")
            .manual(waits && *why == Why::Interrupted && self.getter().is_some_and(|getter| !getter.request.one), "It says that `nget` is updated on return. After `EINTR` it keeps its old value.")
    }
}
