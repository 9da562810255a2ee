//! Why a call on a port fails.

use crate::explain::sentence::{Context, code, count};
use crate::kernel::port::PortWhy;

impl Context<'_> {
    pub(in crate::explain::sentence) fn port_reason(&self, why: &PortWhy) -> String {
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
                    count(got, "event")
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
}
