//! Words about what the reader attends to: why an event is still there, and what the terms are.

use super::Drawing;
use crate::explain::{listener_name, term_value, terms_in_words};
use crate::inspect::Object;
use crate::kernel::contract::{CtProbe, CteId, ListenerId, QueueStep, Template, Term};
use crate::kernel::{Kernel, Probe};
use crate::scene::card::Look;
use crate::scene::colour::{Colour, Hue};
use crate::scene::labels::{Sample, label};
use crate::scene::text::Anchor;
use crate::scene::{Given, Scene};
use crate::view::ViewPart;
use crate::words::short_list;

/// Of an event's listeners, so many are named.
const MOST_NAMED: usize = 4;

/// What there is to say of a contract, a template or an event at the step `probe`, as plain text.
pub fn note_on(
    kernel: &Kernel,
    probe: Option<&Probe>,
    given: &Given,
    object: Object,
) -> Option<String> {
    match object {
        _ if object.is_freed(kernel) => None,
        Object::CtEvent(event) => Some(why_kept(kernel, probe, given, event)),
        Object::Contract(ct) if ct.0 > 1 => Some(format!(
            "Terms of contract {}: {}.",
            ct.0,
            terms_in_words(&kernel.contract(ct).terms)
        )),
        Object::Template(tid, ct_type) => {
            let terms =
                kernel.threads[tid].contracts.lwp_ct_active[usize::from(ct_type)].as_ref()?;
            Some(format!("Template: {}.", terms_in_words(terms)))
        }
        _ => None,
    }
}

fn why_kept(kernel: &Kernel, probe: Option<&Probe>, given: &Given, id: CteId) -> String {
    let event = kernel.cte(id);
    let step = match probe {
        Some(&Probe::Contract(CtProbe::Queue(queue, other, step))) if other == id => {
            Some((queue, step))
        }
        _ => None,
    };
    let mut reasons = vec![];
    if event.is_pending() {
        reasons.push("it is critical, and nobody has acknowledged it".into());
    }

    // It is made with a hold for each of three queues, and each keeps that or lets go of it in turn.
    let is_let_go = matches!(
        step,
        Some((_, QueueStep::Dropped | QueueStep::Trimmed { .. } | QueueStep::Vacated))
    ) || probe == Some(&Probe::Contract(CtProbe::Ownerless(id)));
    let is_question = kernel.contract(event.cte_contract).ct_nevent == Some(id);
    let queues = event.cte_nodes.iter().filter(|member| member.on.is_some()).count() as i32;
    if event.cte_refs > queues + i32::from(is_let_go) + i32::from(is_question) {
        reasons.push("it is still being offered to its queues".into());
    }

    let mut readers: Vec<ListenerId> = vec![];
    for (queue, place) in event.cte_nodes.iter().filter_map(|member| member.on) {
        let is_behind = |listener: &&ListenerId| match kernel.listener(**listener).ctl_position {
            Some(other) => kernel.member(queue, other).on.is_some_and(|(_, at)| at <= place),
            None => step == Some((queue, QueueStep::Appended)),
        };
        readers.extend(kernel.queue(queue).ctq_listeners.iter().rev().filter(is_behind));
    }
    if !readers.is_empty() {
        let verb = if readers.len() == 1 { "has" } else { "have" };
        reasons.push(format!("{} {verb} not moved past it", list(kernel, given, &readers)));
    }

    let number = event.cte_id;
    match (reasons.is_empty(), queues) {
        (false, _) => format!("#{number} is still here because {}.", reasons.join(", and ")),
        (true, 0) if is_question => {
            format!("#{number} is in no queue, but its contract still waits on it.")
        }
        (true, 0) => format!("#{number} is in no queue, and is about to be freed."),
        (true, _) => {
            format!("#{number} is still here because nobody needs it, but only a trim removes it.")
        }
    }
}

/// "`a`", "`a` and `b`", "`a`, `b` and 3 more".
fn list(kernel: &Kernel, given: &Given, listeners: &[ListenerId]) -> String {
    let name = |id: &ListenerId| {
        let given = given.name(kernel, Object::Listener(*id));
        given.map_or_else(|| listener_name(kernel.listener(*id)), String::from)
    };
    short_list(listeners.iter().map(name), MOST_NAMED)
}

/// The terms that a card has lines for, each with its wordings: first those that are not as usual.
pub fn terms_lines(terms: &Template) -> Vec<[String; 4]> {
    let usual = Template::standard(terms.ct_type);
    let kinds = [Term::Informative, Term::Critical, Term::Fatal, Term::Param];
    let mut set: Vec<_> = kinds.into_iter().filter(|term| terms.bits(*term) != 0).collect();
    set.sort_by_key(|term| terms.bits(*term) == usual.bits(*term));
    let line = |term: Term| {
        let value = term_value(terms, term, " ");
        let short = match term {
            Term::Informative => "info",
            Term::Critical => "crit",
            _ => term.name(),
        };
        let lower = value.to_lowercase();
        let first = lower.split_once(' ').map_or(lower.clone(), |(first, _)| format!("{first}+"));
        let whole = format!("{}: {value}", term.name());
        [whole, format!("{short}: {value}"), format!("{short} {first}"), first]
    };
    set.into_iter().map(line).collect()
}

impl Drawing<'_> {
    pub(super) fn draw_notes(&self, scene: &mut Scene) {
        let (mut room, scale, moment) = (self.layout.footer, self.scale, self.moment);
        let of_step = match self.step {
            Some(CtProbe::Contract(ct, _)) => Some(Object::Contract(*ct)),
            _ => None,
        };
        let mut objects = [moment.pointed, moment.selected, of_step].into_iter().flatten();
        let note =
            objects.find_map(|object| note_on(self.kernel, moment.probe, moment.given, object));
        scene.description += note.as_deref().unwrap_or_default();

        if let Some(note) = note.filter(|_| moment.shows(ViewPart::Notes)) {
            let (lines, most) =
                (scale.text().wrap(&note, room.width()), (room.height() / scale.line()) as usize);
            for index in 0..most.min(lines.len()) {
                // What has no line of its own is cut at the end of the last.
                let text =
                    if index + 1 == most { lines[index..].join(" ") } else { lines[index].clone() };
                let (line, style) = (room.take_top(scale.line()), (scale.text(), Colour::Ink));
                scene.add(label(format!("footer:{index}"), line, Anchor::Start, style, &[text]));
            }
        } else if room.height() >= scale.line() {
            room.top = room.bottom - scale.line();
            scene.add_key(room, scale, &self.marks_in_use());
        }
    }

    fn marks_in_use(&self) -> Vec<(Sample, &'static str)> {
        let mut marks = vec![];
        if self.selection.lanes.iter().any(|lane| !lane.listeners.is_empty()) {
            marks.push((Sample::Pin, "a listener's next event"));
        }
        if !self.selection.events.is_empty() {
            marks.push((Sample::Box(Look::solid(Hue::Violet)), "critical"));
        }
        if self.kernel.ctfs.contracts.iter().nth(1).is_some() {
            marks.push((Sample::Arrow(Colour::Muted), "from owner to contract"));
        }
        marks.push((Sample::Box(Look::HOLLOW), "gone, or not in force"));
        marks
    }
}
