//! Contracts.

mod failure;
mod life;
mod queue;

pub(super) use failure::reason;

use super::{Context, count};
use crate::explain::names::contract::{event_names, event_type, queue_name, term_value};
use crate::kernel::abi::*;
use crate::kernel::contract::{CtProbe, CteId, DeviceStep, Template, TermStep};

impl Context<'_> {
    pub(super) fn contract(&self, probe: &CtProbe) -> String {
        use CtProbe::*;
        match *probe {
            Terms(ref terms, step) => terms_step(terms, step),
            Contract(ct, step) => self.contract_step(ct, step),
            Queue(queue, event, step) => self.queue_step(queue, event, step),
            Listener(id, step) => self.listener_step(id, step),
            Made(id) => self.event_made(id),
            Ownerless(_) => "The contract has **no owner**, so there is no third queue to offer \
                             the event to."
                .into(),
            Acknowledged { event, refuses } => {
                let evid = self.k.cte(event).cte_id;
                let verb = if refuses { "answered with a refusal" } else { "acknowledged" };
                format!(
                    "**Event #{evid} is {verb}**, in every queue at once. Each will let go of it \
                     at its next trim."
                )
            }
            Drained(queue, events) => {
                let (name, events) = (queue_name(self.k.queue(queue)), count(events, "event"));
                format!(
                    "The {name} is **drained** of {events}, whoever listens, and takes no more."
                )
            }
            Device(DeviceStep::Decided { refused, silent }) => decision(refused, silent).into(),
        }
    }

    fn event_made(&self, id: CteId) -> String {
        let event = self.k.cte(id);
        let kind = match event.cte_flags {
            CTE_INFO => "**informative**, so only a queue with a listener will keep it",
            CTE_ACK => {
                "critical, but an orphan has nobody to answer, so it is **born acknowledged**"
            }
            CTE_NEG => "**a question**, which the holder may refuse",
            _ => "**critical**, so it stays until it is acknowledged",
        };
        let (ctid, evid) = (event.cte_contract.0, event.cte_id);
        let name = event_type(self.k, event);
        format!("Contract {ctid} makes event #{evid}, `{name}`. It is {kind}.")
    }
}

fn decision(refused: bool, silent: u32) -> &'static str {
    if refused {
        "A holder has refused, so **the device stays online**."
    } else if silent == 0 {
        "Nobody has refused, so **the device goes offline**."
    } else {
        "The time is up, and silence is consent, so **the device goes offline**."
    }
}

fn terms_step(terms: &Template, step: TermStep) -> String {
    use TermStep::*;
    let value = |term| term_value(terms, term, "|");
    match step {
        Made => "Each `open` of this file makes **a new template**, with the default terms.".into(),
        Set(term) => format!("The template's **{}** is now **`{}`**.", term.name(), value(term)),
        Got(term) => format!("The template's **{}** is **`{}`**.", term.name(), value(term)),
        Demoted(_, events) => format!(
            "Without `PRIV_CONTRACT_EVENT` these could pile up, so **`{}` becomes informative**.",
            event_names(terms.ct_type, events)
        ),
        Activated => "The thread gets **its own copy of the template**, which later changes will \
                      not reach."
            .into(),
        Cleared => "The thread has **no active template** of this type any more.".into(),
    }
}
