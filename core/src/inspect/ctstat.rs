//! Contracts as `ctstat -av` prints them, and their events as `ctwatch -v` does.

use super::Object;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::contract::{CtEvent, CtId, Datum, PROCESS_TYPE, TYPE_NAMES, Term};

/// Contracts or events after this many are left out.
const MOST: usize = 200;

/// The names of the bits in lower case, without their prefixes.
fn words(group: Group, bits: i32) -> String {
    let set = group.iter().filter(|(_, bit)| bits & bit != 0);
    listed(&mut set.map(|(name, _)| name.rsplit('_').next().unwrap_or(name).to_ascii_lowercase()))
}

fn listed(items: &mut dyn Iterator<Item = String>) -> String {
    Some(items.collect::<Vec<_>>().join(" "))
        .filter(|list| !list.is_empty())
        .unwrap_or("none".into())
}

/// The contract that `selected` is, or is in, or belongs to.
fn contract_of(kernel: &Kernel, selected: Option<Object>) -> Option<CtId> {
    match selected.filter(|object| !object.is_freed(kernel))? {
        Object::Contract(ct) => Some(ct),
        Object::Proc(pid) => kernel.procs[pid].p_ct_process,
        Object::CtEvent(event) => Some(kernel.cte(event).cte_contract),
        _ => None,
    }
}

/// The contract of `selected`, or else all.
pub fn ctstat(kernel: &Kernel, selected: Option<Object>) -> String {
    let mut text = String::from("CTID    ZONEID  TYPE    STATE   HOLDER  EVENTS  QTIME   NTIME\n");
    let only = contract_of(kernel, selected);
    for (ct, contract) in kernel
        .ctfs
        .contracts
        .iter()
        .filter(|(ct, _)| only.is_none_or(|only| only == *ct))
        .take(MOST)
    {
        let (terms, state) =
            (&contract.terms, ["owned", "inherit", "orphan", "dead"][contract.ct_state as usize]);
        let or_dash = |number: i64| if number > 0 { number.to_string() } else { "-".into() };
        let (holder, time) = (or_dash(kernel.holder(ct).into()), or_dash(kernel.get_time_left(ct)));
        text += &format!(
            "{:<8}0       {:8}{state:8}{holder:8}{:<8}{time:8}{time}\n",
            ct.0, TYPE_NAMES[terms.ct_type], contract.ct_evcnt
        );
        let mut line = |label: &str, value: String| text += &format!("\t{label:23}{value}\n");
        let (cookie, events) =
            (terms.values[Term::Cookie as usize], [PROCESS_EVENTS, DEVICE_EVENTS][terms.ct_type]);
        line("cookie:", if cookie == 0 { "0".into() } else { format!("{cookie:#x}") });
        line("informative event set:", words(events, terms.bits(Term::Informative)));
        line("critical event set:", words(events, terms.bits(Term::Critical)));
        if terms.ct_type == PROCESS_TYPE {
            line("fatal event set:", words(events, terms.bits(Term::Fatal)));
            line("parameter set:", words(CONTRACT_PARAMS, terms.bits(Term::Param)));
            line(
                "member processes:",
                listed(&mut contract.conp_members.iter().map(|pid| pid.0.to_string())),
            );
            line(
                "inherited contracts:",
                listed(&mut contract.conp_inherited.iter().map(|ct| ct.0.to_string())),
            );
        }
    }
    text
}

/// The events that are still in some queue: those of the contract of `selected`, or else all.
pub fn ctwatch(kernel: &Kernel, selected: Option<Object>) -> String {
    let mut text = String::from("CTID    EVID    CRIT ACK CTTYPE   SUMMARY\n");
    let only = contract_of(kernel, selected);
    for (_, event) in kernel
        .ctfs
        .events
        .iter()
        .filter(|(_, event)| only.is_none_or(|only| only == event.cte_contract))
        .take(MOST)
    {
        let (has, ct_type) =
            (|flag| event.cte_flags & flag != 0, kernel.contract(event.cte_contract).terms.ct_type);
        let kind = if has(CTE_INFO) {
            "info"
        } else if has(CTE_NEG) {
            "neg"
        } else {
            "crit"
        };
        let summary = if ct_type == PROCESS_TYPE { summary(event) } else { String::new() };
        text += &format!(
            "{:<8}{:<8}{kind:5}{:4}{:9}{summary}\n",
            event.cte_contract.0,
            event.cte_id,
            if has(CTE_ACK) { "yes" } else { "no" },
            TYPE_NAMES[ct_type]
        );
    }
    text
}

fn summary(event: &CtEvent) -> String {
    let field = |name: &str| {
        event.cte_data.iter().find_map(|(known, datum)| match datum {
            Datum::Int(value) if *known == name => Some(*value as i32),
            _ => None,
        })
    };
    let number = |name| field(name).unwrap_or_default();
    let signal = |sig| format!("{sig} ({})", name_in(SIGNALS, sig).unwrap_or("?"));
    let what = match (event.cte_type, number("exitstatus")) {
        (CT_PR_EV_EMPTY, _) => return "contract empty".into(),
        (CT_PR_EV_FORK, _) => format!("was created\n\tparent pid: {}", number("ppid")),
        (CT_PR_EV_EXIT, status) if status & 0xff == 0 => {
            format!("exited\n\twait status: {status:#x} (exited, code {})", status >> 8)
        }
        (CT_PR_EV_EXIT, status) => {
            format!("exited\n\twait status: {status:#x} (signal {})", signal(status))
        }
        (CT_PR_EV_CORE, _) => "dumped core".into(),
        (CT_PR_EV_SIGNAL, _) => {
            let sender = field("sender")
                .map(|pid| format!("\n\tsender pid: {pid}\n\tsender ctid: {}", number("senderct")));
            format!(
                "received a fatal signal\n\tsignal: {}{}",
                signal(number("signal")),
                sender.unwrap_or_default()
            )
        }
        _ => "was killed by a hardware error".into(),
    };
    format!("process {} {what}", number("pid"))
}
