//! The probes of event ports, and of their sources.

use super::{Context, Facts, named};
use crate::inspect::Value;
use crate::kernel::Kernel;
use crate::kernel::abi::{PORT_SOURCES, name_in};
use crate::kernel::port::{EventStep, KevId, Kevent, PortProbe, PortStep, SourceStep};
use crate::kernel::vfs::VnodeId;

pub fn facts(context: &Context, probe: &PortProbe) -> Facts {
    match probe {
        PortProbe::Port(vp, step) => port(context, *vp, *step),
        PortProbe::Event(kev, kevent, step) => event(context.k, *kev, kevent, *step),
        PortProbe::Source(step) => source(step),
    }
}

fn port(context: &Context, vp: VnodeId, step: PortStep) -> Facts {
    use PortStep::*;
    let facts = match step {
        Created => named("create"),
        Counted | NoneWanted => named("count"),
        Asked => named("ask").arg("nget", context.getter().map_or(0, |getter| getter.nget)),
        Joined => named("join"),
        Left => named("leave"),
        NotWoken => named("no-wake"),
        Aside => named("aside"),
        PushedBack(_) => named("push-back"),
        EmptyPass => named("empty"),
        Copyout => named("copyout"),
        AlertSet => named("alert"),
        AlertCleared => named("alert-off"),
        AlertTaken => named("alert-get"),
        PollFlagged(_) => named("poll-flag"),
        PollWoken(_) => named("poll-wake"),
        WatchDropped => named("drop"),
        Closing { .. } => named("close"),
        Discarded(_) => named("discard"),
    };
    let port = context.k.port(vp);
    facts
        .arg("portq_nent", port.portq_list.len)
        .arg("portq_nget", port.portq_nget())
        .arg("port_curr", port.port_curr)
}

fn event(k: &Kernel, kev: KevId, kevent: &Kevent, step: EventStep) -> Facts {
    use EventStep::*;
    let facts = match step {
        Allocated => named("allocate"),
        Recorded => named("record"),
        Found => named("found"),
        Armed => named("arm"),
        Polled(bits) => named("poll").arg("revents", bits),
        Bound => named("bind"),
        Compared(_) => named("compare"),
        Fired(bits) => named("fire").arg("revents", bits),
        Unheard(_) => named("unheard"),
        Lost(_) => named("lost"),
        Expired => named("expire"),
        Overrun(_) => {
            let pending = k.timer_of(kev).map_or(0, |timer| timer.it_pending);
            named("overrun").arg("it_pending", pending)
        }
        Queued => named("queue"),
        Withdrawn => named("withdraw"),
        Delivered => named("deliver"),
        SteppedOver => named("skip"),
        MarkedDead => named("dead"),
        Freed => named("free"),
    };
    let (event, port) = (&kevent.event, k.port(kevent.portkev_port));
    facts
        .arg("source", name_in(PORT_SOURCES, event.source).unwrap_or_default())
        .arg("object", &Value::port_object(event))
        .arg("user", &Value::from(&event.user))
        .arg("portq_nent", port.portq_list.len)
        .arg("port_curr", port.port_curr)
}

fn source(step: &SourceStep) -> Facts {
    use SourceStep::*;
    match *step {
        Limit { value, .. } => named("limit").arg("value", value),
        Restat(_) => named("restat"),
        TimerSet(id) => named("timer-set").arg("timer", id),
        TimerDeleted(id) => named("timer-delete").arg("timer", id),
        AioRequested(_) => named("aio-request"),
        AioDone(_) => named("aio-done"),
        Undeliverable => named("undeliverable"),
        MqOpened { .. } => named("mq-open"),
        MqRegistered { .. } => named("mq-register"),
        MqPut { .. } => named("mq-send"),
        MqGot { .. } => named("mq-receive"),
    }
}
