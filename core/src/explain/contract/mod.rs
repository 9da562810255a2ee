//! Contracts, and what their parts are called in captions and pictures.

mod failure;
mod life;
mod queue;

pub(super) use failure::reason;

use super::{Context, Told, count, told};
use crate::kernel::abi::*;
use crate::kernel::contract::*;
use crate::kernel::{Func, Kernel};

/// The names of some bits, without their prefixes.
fn short_names(group: Group, bits: i32) -> String {
    bit_names(group, bits).replace("CT_PR_EV_", "").replace("CT_DEV_EV_", "").replace("CT_PR_", "")
}

fn event_names(ct_type: usize, bits: i32) -> String {
    short_names([PROCESS_EVENTS, DEVICE_EVENTS][ct_type], bits)
}

/// "FORK"
pub fn event_type(kernel: &Kernel, event: &CtEvent) -> String {
    match event.cte_type {
        CT_EV_NEGEND => "NEGEND".into(),
        bit => event_names(kernel.contract(event.cte_contract).terms.ct_type, bit),
    }
}

pub fn queue_name(queue: &Equeue) -> String {
    let of_type = if queue.ct_type == DEVICE_TYPE { "device " } else { "" };
    match queue.ctq_listno {
        CTEL_CONTRACT => format!("queue of contract {}", queue.whose),
        CTEL_BUNDLE => format!("{of_type}bundle"),
        _ => format!("{of_type}pbundle of {}", queue.whose),
    }
}

/// For where there is little room.
pub fn short_queue_name(queue: &Equeue) -> String {
    let of_type = if queue.ct_type == DEVICE_TYPE { "d" } else { "" };
    match queue.ctq_listno {
        CTEL_CONTRACT => format!("ct {}", queue.whose),
        CTEL_BUNDLE => format!("{of_type}bundle"),
        _ => format!("{of_type}pb {}", queue.whose),
    }
}

pub fn listener_name(listener: &Listener) -> String {
    match listener.opened {
        (pid, fd) if pid.0 == 100 => format!("fd {fd}"),
        (pid, fd) => format!("fd {fd} of {}", pid.0),
    }
}

fn term_value(terms: &Template, term: Term) -> String {
    match term {
        Term::Cookie | Term::Transfer | Term::Noneg => terms.values[term as usize].to_string(),
        _ if terms.bits(term) == 0 => "none".into(),
        Term::Minor => DEVICE.into(),
        Term::Param => short_names(CONTRACT_PARAMS, terms.bits(term)),
        _ => event_names(terms.ct_type, terms.bits(term)),
    }
}

/// The terms that are set.
pub fn terms_in_words(terms: &Template) -> String {
    use Term::*;
    let set = [Critical, Informative, Fatal, Param, Aset, Noneg, Transfer, Cookie]
        .into_iter()
        .filter(|term| terms.values[*term as usize] != 0);
    set.map(|term| format!("{} {}", term.name(), term_value(terms, term).replace('|', " ")))
        .collect::<Vec<_>>()
        .join("; ")
}

/// Why an event has not been freed, as plain text.
pub fn why_kept(kernel: &Kernel, id: CteId) -> String {
    let event = kernel.cte(id);
    let mut reasons = vec![];
    if event.is_pending() {
        reasons.push("it is critical, and nobody has acknowledged it".into());
    }
    for (member, (queue, place)) in
        event.cte_nodes.iter().filter_map(|member| Some((member, member.on?)))
    {
        let is_behind = |listener: &&Listener| {
            listener
                .ctl_position
                .and_then(|other| kernel.member(queue, other).on)
                .is_some_and(|(_, at)| at <= place)
        };
        let listener =
            kernel.queue(queue).ctq_listeners.iter().map(|id| kernel.listener(*id)).find(is_behind);
        reasons.extend(listener.map(|listener| {
            format!(
                "{} {}",
                listener_name(listener),
                if member.ctm_trimmed { "still stands on it" } else { "has not read it" }
            )
        }));
    }
    if reasons.is_empty() {
        reasons.push("nobody needs it, but only the next trim will remove it".into());
    }
    format!("#{} is still here because {}.", event.cte_id, reasons.join(", and "))
}

impl Context<'_> {
    pub(super) fn contract(&self, probe: &CtProbe) -> Told {
        match *probe {
            CtProbe::Terms(ref terms, step) => terms_step(terms, step),
            CtProbe::Contract(ct, step) => self.contract_step(ct, step),
            CtProbe::Queue(queue, event, step) => self.queue_step(queue, event, step),
            CtProbe::Listener(id, step) => self.listener_step(id, step),
            CtProbe::Made(id) => {
                let event = self.k.cte(id);
                let kind = match event.cte_flags {
                    CTE_INFO => "**informative**, so only a queue with a listener will keep it",
                    CTE_ACK => "critical, but an orphan has nobody to answer, so it is **born acknowledged**",
                    CTE_NEG => "**a question**, which the holder may refuse",
                    _ => "**critical**, so it stays until it is acknowledged",
                };
                self.about(id, told("make", "an id", format!("Contract {} makes event #{}, `{}`. It is {kind}.", event.cte_contract.0, event.cte_id, event_type(self.k, event))))
                    .quirk(self.within(Func::contract_process_sig) && self.killed_by_owner(event.cte_contract), "A comment in the source exempts the owner's signals. The code does not: the owner is outside too.")
            }
            CtProbe::Ownerless(id) => self.about(id, told("ownerless", "owner's", "The contract has **no owner**, so there is no third queue to offer the event to.")),
            CtProbe::Acknowledged { event, refuses } => {
                let verb = if refuses { "answered with a refusal" } else { "acknowledged" };
                self.about(event, told("ack", "set CTE_ACK", format!("**Event #{} is {verb}**, in every queue at once. Each will let go of it at its next trim.", self.k.cte(event).cte_id)))
            }
            CtProbe::Drained(queue, events) => told("drain", "every event", format!("The {} is **drained** of {}, whoever listens, and takes no more.", queue_name(self.k.queue(queue)), count(events, "event")))
                .manual(events > 0 && self.k.queue(queue).ctq_nreliable > 0, "It promises that a reliable listener loses nothing. That holds only on a type's bundle."),
            CtProbe::Device(DeviceStep::Decided { refused, silent }) => told("decide", "decide", match (refused, silent) {
                (true, _) => "A holder has refused, so **the device stays online**.",
                (_, 0) => "Nobody has refused, so **the device goes offline**.",
                _ => "The time is up, and silence is consent, so **the device goes offline**.",
            }),
        }
    }

    fn about(&self, id: CteId, told: Told) -> Told {
        let event = self.k.cte(id);
        told.arg("evid", event.cte_id)
            .arg("ctid", event.cte_contract.0)
            .arg("cte_refs", event.cte_refs)
    }
}

fn terms_step(terms: &Template, step: TermStep) -> Told {
    match step {
        TermStep::Made => told("template", "make a", "Each `open` of this file makes **a new template**, with the default terms."),
        TermStep::Set(term) | TermStep::Got(term) => {
            let (probe, cue, verb) = if step == TermStep::Set(term) { ("set", "store", "is now") } else { ("get", "get,", "is") };
            told(probe, cue, format!("The template's **{}** {verb} **`{}`**.", term.name(), term_value(terms, term))).arg("value", terms.values[term as usize])
        }
        TermStep::Demoted(term, events) => told("demote", "demote", format!("Without `PRIV_CONTRACT_EVENT` these could pile up, so **`{}` becomes informative**.", event_names(terms.ct_type, events)))
            .quirk(term == Term::Fatal, "A slip in operator precedence empties the whole critical set, even of `EMPTY`."),
        TermStep::Activated => told("activate", "activate", "The thread gets **its own copy of the template**, which later changes will not reach."),
        TermStep::Cleared => told("clear", "activate", "The thread has **no active template** of this type any more."),
    }
}
