//! Who is in a contract, what becomes of it, where its events go, and where a listener stands.

use super::call::{Call, SLEEPS};
use super::{Draft, brief, fails, texts};
use crate::explain::event_type;
use crate::inspect::Object;
use crate::kernel::contract::{ContractStep, CtId, CtProbe, CteId, ListenerStep, QueueStep};
use crate::kernel::proc::{Pid, ProcProbe};
use crate::kernel::{Kernel, Probe};
use crate::view::View;
use crate::words::{capital, list};

/// The steps that contracts take in a call that is seen in their view.
fn contract_steps<'a>(call: &'a Call) -> impl Iterator<Item = (CtId, ContractStep, &'a Probe)> {
    let is_seen = call.is_in(View::Contract);
    call.steps.iter().filter(move |_| is_seen).filter_map(|step| match step.probe {
        Probe::Contract(CtProbe::Contract(ct, what)) => Some((ct, what, &step.probe)),
        _ => None,
    })
}

pub fn membership(call: &Call) -> Option<Draft> {
    const NEW: &str = "A new contract";
    if !call.is(&["fork"]) || !call.is_in(View::Contract) {
        return None;
    }
    // Where the fork makes an event, that is the more telling question.
    let is_new = contract_steps(call).any(|(_, step, _)| step == ContractStep::Created);
    if !is_new && call.find(|probe| matches!(probe, Probe::Contract(CtProbe::Made(_)))).is_some() {
        return None;
    }
    let own = call.before().procs[call.pid()].p_ct_process?.0;
    let same = format!("Contract {own}, like its parent");
    let others = vec![NEW.into(), same.clone(), "No contract".into(), fails("EAGAIN")];
    call.ask("Which contract is the child in?", others, || {
        Some(if is_new {
            let reason = "The thread has an active template, so its `fork` makes a contract. The \
                          parent owns that, and the child is its first member.";
            (NEW.into(), reason.into())
        } else {
            let reason = "The thread has no active template, so the child joins the contract that \
                          its parent is a member of.";
            (same, reason.into())
        })
    })
}

pub fn fate(call: &Call) -> Option<Draft> {
    use ContractStep::{Destroyed, Inherited, Orphaned};
    const FATES: [(ContractStep, &str); 3] = [
        (Inherited, "A regent contract inherits it"),
        (Orphaned, "It lives on as an orphan"),
        (Destroyed, "It dies"),
    ];
    let option = |step| FATES.iter().find(|(fate, _)| *fate == step).map(|(_, option)| *option);
    let (ct, ..) = contract_steps(call).find(|(_, step, _)| option(*step).is_some())?;
    let own_fates =
        contract_steps(call).filter(|(id, step, _)| *id == ct && option(*step).is_some());
    let (_, step, probe) = own_fates.last()?;
    Some(Draft {
        prompt: format!("What becomes of contract {}?", ct.0),
        right: option(step)?.into(),
        others: texts(&FATES.map(|(_, option)| option)),
        reason: call.caption_of(|other| other == probe)?,
    })
}

/// A fatal event, or the end of a contract that may not be an orphan.
pub fn victims(call: &Call) -> Option<Draft> {
    const MOST_NAMED: usize = 4;
    let is_killing = |step| matches!(step, ContractStep::Killing(_));
    let (ct, _, probe) = contract_steps(call).find(|(_, step, _)| is_killing(*step))?;
    let k = call.before();
    let living = k.procs.iter().filter(|(_, proc)| proc.p_ct_process.is_some());
    let living: Vec<_> = living.map(|(pid, _)| pid).filter(|pid| *pid != call.pid()).collect();
    if living.len() > MOST_NAMED {
        return None;
    }
    let those = |wanted: &dyn Fn(Pid) -> bool| {
        let chosen = living.iter().filter(|pid| wanted(**pid));
        let names: Vec<_> = chosen.map(|pid| call.name_of(Object::Proc(*pid))).collect();
        if names.is_empty() { "No other".into() } else { capital(&list(&names)) }
    };
    let dies = |pid| {
        let mut exits = call
            .steps
            .iter()
            .filter(|it| matches!(it.probe, Probe::Proc(ProcProbe::Exiting { .. })));
        exits.any(|step| step.kernel.threads[step.thread].t_procp == pid)
    };
    let owner = k.contract(ct).ct_owner;
    let mut others = vec![those(&|_| false), those(&|_| true), those(&|pid| Some(pid) != owner)];
    others.extend(living.iter().map(|one| those(&|pid| pid == *one)));
    let reason =
        brief([call.caption_of(|it| it == probe)?, "No other contract is touched.".into()]);
    Some(Draft { prompt: "Which other processes die?".into(), right: those(&dies), others, reason })
}

/// A set of the three kinds of queue, by `ctq_listno`.
fn queue_names(takes: [bool; 3]) -> String {
    const NAMES: [&str; 3] = ["the contract's own", "the bundle", "the owner's pbundle"];
    let names: Vec<_> = (0..3).filter(|i| takes[*i]).map(|i| NAMES[i].to_owned()).collect();
    match names.len() {
        0 => "None".into(),
        1 => format!("Only {}", names[0]),
        2 => capital(&list(&names)),
        _ => "All three".into(),
    }
}

/// The queues that take the first event of a call.
pub fn queues(call: &Call) -> Option<Draft> {
    const GUESSES: [[bool; 3]; 5] = [
        [true, true, true],
        [true, false, false],
        [true, true, false],
        [false, false, true],
        [false, true, false],
    ];
    let (made, event) = call.steps.iter().find_map(|step| match step.probe {
        Probe::Contract(CtProbe::Made(event)) if call.is_in(View::Contract) => Some((step, event)),
        _ => None,
    })?;
    let mut takes = [false; 3];
    for step in &call.steps {
        if let Probe::Contract(CtProbe::Queue(queue, offered, QueueStep::Appended)) = step.probe {
            takes[step.kernel.queue(queue).ctq_listno as usize] |= offered == event;
        }
    }
    let state = made.kernel.cte(event);
    let rule = if state.is_pending() {
        "The event is critical, so a queue keeps it until it is acknowledged, listener or not."
    } else {
        "The event needs no answer, so only a queue with a listener takes it. The others drop it."
    };
    let ownerless = call.find(|probe| *probe == Probe::Contract(CtProbe::Ownerless(event)));
    let exception = ownerless.map(|_| "No process owns the contract, so it has no pbundle.".into());
    let (kind, ct) = (event_type(&made.kernel, state), state.cte_contract.0);
    Some(Draft {
        prompt: format!("Which queues take the {kind} event of contract {ct}?"),
        right: queue_names(takes),
        others: GUESSES.map(queue_names).into(),
        reason: brief([rule.into()].into_iter().chain(exception)),
    })
}

fn place(k: &Kernel, event: Option<CteId>) -> String {
    event.map_or("At the tail".into(), |event| format!("On event #{}", k.cte(event).cte_id))
}

/// A read, a reset, or the opening of a queue that has events.
pub fn listener(call: &Call) -> Option<Draft> {
    use ListenerStep::{Added, Advanced, Requeued, Reset, Skipped};
    let (step, id, what) = call.own_steps().rev().find_map(|step| match step.probe {
        Probe::Contract(CtProbe::Listener(
            id,
            what @ (Added | Advanced(_) | Reset | Requeued | Skipped(..)),
        )) => Some((step, id, what)),
        _ => None,
    })?;
    let (k, listener) = (&step.kernel, step.kernel.listener(id));
    let events: Vec<_> = k.queue(listener.ctl_equeue).ctq_events.from(0).collect();
    if events.is_empty() && what == Added {
        return None;
    }
    let mut others = vec![place(k, None)];
    if call.is(&["ct_event_read"]) {
        others.push(if listener.nonblocking { fails("EAGAIN") } else { SLEEPS.into() });
    }
    let stood = call.before().ctfs.listeners.get(id).and_then(|listener| listener.ctl_position);
    let near = events.iter().skip_while(|event| Some(**event) != stood).take(2);
    let guesses = near.chain(events.first()).chain(events.iter().rev());
    others.extend(guesses.take(8).map(|event| place(k, Some(*event))));
    let name =
        if what == Added { "its listener".into() } else { call.name_of(Object::Listener(id)) };
    let prompt = match call.is(&["ct_event_read"]) {
        true => format!("Where does {name} land, if at all?"),
        false => format!("Where does {name} land?"),
    };
    call.ask(prompt, others, || {
        Some((place(k, listener.ctl_position), why_there(k, what, listener.ctl_position)?))
    })
}

fn why_there(k: &Kernel, step: ListenerStep, position: Option<CteId>) -> Option<String> {
    let number = |event| k.cte(event).cte_id;
    Some(match (step, position) {
        (ListenerStep::Added, _) => {
            "A new listener starts at the tail. It sees older events only after a reset.".into()
        }
        (ListenerStep::Reset, Some(first)) => format!(
            "A reset goes to the oldest event that the queue still has, #{}, read or not.",
            number(first)
        ),
        (ListenerStep::Reset, None) => "The queue has no event left to go back to.".into(),
        (ListenerStep::Advanced(read), Some(next)) => format!(
            "It stands on #{}, so it reads that and moves on to the next, #{}. Other listeners' \
             reads do not move it.",
            number(read),
            number(next)
        ),
        (ListenerStep::Advanced(read), None) => format!(
            "It stands on #{} and reads that. No newer event is queued, so it waits at the tail.",
            number(read)
        ),
        _ => return None,
    })
}
