//! The probes of contracts, their queues and their listeners.

use super::{Facts, named};
use crate::explain::names::contract::{listener_name, listener_place, queue_name};
use crate::kernel::Kernel;
use crate::kernel::contract::*;

pub fn facts(k: &Kernel, probe: &CtProbe) -> Facts {
    match *probe {
        CtProbe::Terms(ref terms, step) => template(terms, step),
        CtProbe::Contract(ct, step) => {
            let contract = k.contract(ct);
            named(contract_probe(step))
                .arg("ctid", ct.0)
                .arg("ct_ref", contract.ct_ref)
                .arg("ct_evcnt", contract.ct_evcnt)
        }
        CtProbe::Made(event) => about("make", k.cte(event)),
        CtProbe::Ownerless(event) => about("ownerless", k.cte(event)),
        CtProbe::Acknowledged { event, .. } => about("ack", k.cte(event)),
        CtProbe::Queue(queue, event, step) => {
            about(queue_probe(step), k.cte(event)).arg("queue", queue_name(k.queue(queue)))
        }
        CtProbe::Drained(..) => named("drain"),
        CtProbe::Listener(id, step) => {
            let listener = k.listener(id);
            named(listener_probe(step))
                .arg("listener", listener_name(listener))
                .arg("position", listener_place(k, listener))
        }
        CtProbe::Device(DeviceStep::Decided { .. }) => named("decide"),
    }
}

fn about(probe: &'static str, event: &CtEvent) -> Facts {
    named(probe)
        .arg("evid", event.cte_id)
        .arg("ctid", event.cte_contract.0)
        .arg("cte_refs", event.cte_refs)
}

fn template(terms: &Template, step: TermStep) -> Facts {
    match step {
        TermStep::Made => named("template"),
        TermStep::Set(term) => named("set").arg("value", terms.values[term as usize]),
        TermStep::Got(term) => named("get").arg("value", terms.values[term as usize]),
        TermStep::Demoted(..) => named("demote"),
        TermStep::Activated => named("activate"),
        TermStep::Cleared => named("clear"),
    }
}

fn contract_probe(step: ContractStep) -> &'static str {
    use ContractStep::*;
    match step {
        Created => "create",
        Joined(_) => "join",
        Left(_) => "leave",
        Unasked(_) => "unasked",
        Killing(_) => "kill",
        Spared(_) => "spare",
        Abandoned => "abandon",
        Inherited => "inherit",
        Released => "release",
        Orphaned => "orphan",
        Adopted => "adopt",
        Transferred(_) => "transfer",
        Destroyed => "destroy",
        Freed => "free",
        Status => "status",
        Nonnegotiable => "noneg",
    }
}

fn queue_probe(step: QueueStep) -> &'static str {
    use QueueStep::*;
    match step {
        Dropped => "drop",
        Appended => "append",
        Copied => "copy",
        Trimmed { .. } => "trim",
        Kept(_) => "keep",
        Marked => "mark",
        SweepEnds => "sweep-end",
        Stopped { .. } => "stop",
        Vacated => "vacate",
    }
}

fn listener_probe(step: ListenerStep) -> &'static str {
    use ListenerStep::*;
    match step {
        Added => "listen",
        Placed => "place",
        Requeued => "requeue",
        Skipped(..) => "skip",
        Sized(_) => "size",
        Read(_) => "read",
        Advanced(_) => "advance",
        Reset => "reset",
        Reliable => "reliable",
        Removed => "unlisten",
    }
}
