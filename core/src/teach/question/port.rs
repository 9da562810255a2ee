//! What enters the queue of a port, and what a retrieval takes from it.

use super::call::{Call, SLEEPS, Step};
use super::{Draft, brief, fails, texts};
use crate::explain::{cookie, event_name};
use crate::kernel::port::{EventStep, PortEvent, PortProbe, PortStep};
use crate::kernel::{Kernel, Probe, Reply};
use crate::markdown::code;
use crate::view::View;
use crate::words::{count, list, shorten};

const NO_EVENT: &str = "No event, and no error";

/// As the cards of the picture name them.
fn titles(k: &Kernel, events: &[PortEvent]) -> String {
    let title = |event| {
        let name = cookie(event).map_or_else(|| event_name(k, event), |it| format!("user {it}"));
        code(&shorten(&name, 24))
    };
    match events.len() {
        0 => NO_EVENT.into(),
        1..=3 => list(&events.iter().map(title).collect::<Vec<_>>()),
        many => format!("{many} events, from {} on", title(&events[0])),
    }
}

pub fn retrieval(call: &Call) -> Option<Draft> {
    if !call.is(&["port_get"]) {
        return None;
    }
    let k = call.before();
    let vp = call.own_steps().find_map(|step| match &step.probe {
        Probe::Port(probe) => probe.port(),
        _ => None,
    })?;
    let queued: Vec<_> =
        k.port(vp).portq_list.from(0).map(|it| k.kevent(it).event.clone()).collect();
    let mut others = vec![];
    if let [first, ..] = &queued[..] {
        let (oldest, newest) = (std::slice::from_ref(first), &queued[queued.len() - 1..]);
        others.extend([oldest, &queued, newest].map(|events| titles(k, events)));
    }
    others.extend([SLEEPS.into(), fails("ETIME"), NO_EVENT.into(), fails("EAGAIN")]);
    call.ask("What does it get?", others, || {
        let Reply::Events { events, .. } = call.reply()? else { return None };
        Some((titles(k, events), why_those(call, events.len(), queued.len())))
    })
}

fn why_those(call: &Call, taken: usize, queued: usize) -> String {
    let is_unusual = |probe: &Probe| {
        use PortStep::{AlertTaken, Counted, NoneWanted};
        matches!(
            probe,
            Probe::Port(PortProbe::Port(_, AlertTaken | Counted | NoneWanted))
                | Probe::Port(PortProbe::Event(.., EventStep::SteppedOver))
        )
    };
    if let Some(caption) = call.caption_of(is_unusual) {
        return caption;
    }
    let holds = format!("The queue holds {}", count(queued, "event"));
    match (call.is(&["port_getn"]), taken) {
        (_, 0) => format!("{holds}, and with a timeout of 0 the call does not wait."),
        (true, _) => format!(
            "{holds}. `nget` is only the least to wait for: the call takes all that fit its \
             list, oldest first."
        ),
        (false, _) => format!("{holds}. `port_get` takes one, and always the oldest."),
    }
}

/// How well a step tells why the queue has changed, or has not. With 0, it is no reason to ask.
fn weight(probe: &Probe) -> u8 {
    use EventStep::*;
    match probe {
        Probe::Port(PortProbe::Event(.., step)) => match step {
            Unheard(_) | Lost(_) | Overrun(_) | Withdrawn | MarkedDead => 3,
            Polled(_) | Compared(_) => 2,
            Fired(_) | Expired => 1,
            _ => 0,
        },
        _ => 0,
    }
}

/// A call that touches a source of events.
pub fn queue(call: &Call) -> Option<Draft> {
    let step = call.steps.iter().rev().max_by_key(|step| weight(&step.probe))?;
    let Probe::Port(probe) = &step.probe else { return None };
    if weight(&step.probe) == 0 || !call.is_in(View::Port) {
        return None;
    }
    let vp = probe.port()?;
    call.after().vnodes.get(vp)?;
    let [old, new] = [call.before(), call.after()].map(|k| k.port(vp).portq_list.len);
    let options = texts(&[
        "It loses an event",
        "It stays as it is",
        "It gains one event",
        "It gains several events",
    ]);
    let change = (i64::from(new) - i64::from(old)).clamp(-1, 2);
    let is_queued =
        |it: &&Step| matches!(it.probe, Probe::Port(PortProbe::Event(.., EventStep::Queued)));
    let arrivals = call.steps.iter().filter(is_queued).map(|step| call.caption(step));
    Some(Draft {
        prompt: "What happens to the port's queue?".into(),
        right: options[(change + 1) as usize].clone(),
        others: options,
        reason: brief([call.caption(step)].into_iter().chain(arrivals)),
    })
}
