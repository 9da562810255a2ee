//! What the parts of a contract are called.

use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::contract::*;

/// The names of some bits, without their prefix. With no name, it is the number.
fn short_names(group: Group, bits: i32, prefix: &str, separator: &str) -> String {
    let names = short_bit_names(group, bits, prefix);
    if names.is_empty() { bits.to_string() } else { names.join(separator) }
}

/// "FORK|EXIT"
pub fn event_names(ct_type: usize, bits: i32) -> String {
    event_list(ct_type, bits, "|")
}

fn event_list(ct_type: usize, bits: i32, separator: &str) -> String {
    if ct_type == DEVICE_TYPE {
        short_names(DEVICE_EVENTS, bits, "CT_DEV_EV_", separator)
    } else {
        short_names(PROCESS_EVENTS, bits, "CT_PR_EV_", separator)
    }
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

/// The event that a listener stands on, or "the tail".
pub fn listener_place(kernel: &Kernel, listener: &Listener) -> String {
    match listener.ctl_position {
        Some(event) => format!("#{}", kernel.cte(event).cte_id),
        None => "the tail".into(),
    }
}

/// `separator` goes between the members of a set.
pub fn term_value(terms: &Template, term: Term, separator: &str) -> String {
    match term {
        Term::Cookie | Term::Transfer | Term::Noneg => terms.values[term as usize].to_string(),
        _ if terms.bits(term) == 0 => "none".into(),
        Term::Minor => DEVICE.into(),
        Term::Param => short_names(CONTRACT_PARAMS, terms.bits(term), "CT_PR_", separator),
        _ => event_list(terms.ct_type, terms.bits(term), separator),
    }
}

/// The terms that are set.
pub fn terms_in_words(terms: &Template) -> String {
    use Term::*;
    let mut phrases = vec![];
    for term in [Critical, Informative, Fatal, Param, Aset, Noneg, Transfer, Cookie] {
        if terms.values[term as usize] != 0 {
            phrases.push(format!("{} {}", term.name(), term_value(terms, term, " ")));
        }
    }
    phrases.join("; ")
}
