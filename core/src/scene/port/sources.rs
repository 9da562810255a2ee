//! The sources. Each shows what it is and what it holds, and has a dock where its next event waits.

use super::events::bit_wordings;
use super::layout::{event_height, rim};
use super::roster::{Source, held_back};
use super::{Bay, way, way_down};
use crate::explain::{event_name, state_name};
use crate::inspect::Value::Duration;
use crate::inspect::{Object, quote};
use crate::kernel::abi::*;
use crate::kernel::io::Queue;
use crate::kernel::port::{EventStep, KevId, PortObject, Timer};
use crate::kernel::vfs::VData;
use crate::scene::Scene;
use crate::scene::card::{Card, Look};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::label;
use crate::scene::names::file_wordings;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::words::count;

const LONGEST_QUOTED: usize = 8;

/// Wordings, longest first.
type Words = Vec<String>;

fn words(wordings: &[&str]) -> Words {
    wordings.iter().map(|text| String::from(*text)).collect()
}

impl Bay<'_> {
    pub(super) fn draw_sources(&self, scene: &mut Scene) {
        for (index, (source, room)) in
            self.place.roster.sources.iter().zip(&self.place.sources).enumerate()
        {
            self.draw_source(scene, index, source, *room);
        }
        if let Some(line) = self.place.other_sources {
            let shown =
                self.place.roster.sources.iter().filter(|source| self.slot_of(source).is_some());
            let kept = (self.port.pc_fdcount as usize).saturating_sub(shown.count());
            let text =
                if kept > 0 { format!("and {kept} more descriptors") } else { "and more".into() };
            let style = (self.scale.text(), Colour::Muted);
            scene.add(label(
                self.key("other-sources"),
                line,
                Anchor::Middle,
                style,
                &[&text, "and more"],
            ));
        }
    }

    /// The slot that it keeps now.
    fn slot_of(&self, source: &Source) -> Option<KevId> {
        source.slots.iter().copied().rfind(|kev| self.kernel.portfs.kevents.get(*kev).is_some())
    }

    fn object_of(&self, source: &Source) -> Option<Object> {
        match (source.event.source, source.event.object) {
            (PORT_SOURCE_FD, PortObject::Int(fd)) => Some(Object::Slot(source.pid, fd)),
            (PORT_SOURCE_FILE, PortObject::At(addr)) => Some(Object::FileObj(addr)),
            (PORT_SOURCE_AIO, PortObject::At(addr)) => Some(Object::Aiocb(addr)),
            (PORT_SOURCE_MQ, PortObject::At(addr)) => Some(Object::Mqd(addr)),
            _ => self.slot_of(source).map(Object::Kevent),
        }
    }

    fn draw_source(&self, scene: &mut Scene, index: usize, source: &Source, room: Rect) {
        let (scale, slot) = (self.scale, self.slot_of(source));
        let Some((title, contents)) = self.describe(source, slot) else { return };
        let (status, is_armed) = self.status(source, slot);
        scene.description +=
            &format!("{}: {}. ", title[0], status.first().map_or("", String::as_str));

        let is_sending = |step| {
            self.event_step()
                .is_some_and(|(_, kevent, now)| now == step && source.sends(&kevent.event))
        };
        let is_now = slot.and_then(|kev| self.step_on(kev)).is_some_and(|step| {
            matches!(
                step,
                EventStep::Unheard(_)
                    | EventStep::Found
                    | EventStep::Lost(_)
                    | EventStep::Polled(_)
            )
        });
        let key = self.key(&format!("source:{index}"));
        let mut card = Card::new(key.clone(), room, Look::PLAIN.now_if(is_now), scale);
        let dock = self.dock(room);
        let beside_dock = dock.left - room.left - rim(scale);
        if self.has_lone_source_on_a_phone() {
            card.rest.right = beside_dock;
        }
        let colour = if is_armed { Colour::Descent } else { Colour::Muted };
        let mut card = card.title(&title, if scale.narrow { &contents } else { &[] });
        if !scale.narrow {
            card.rest.right = beside_dock;
            if !contents.is_empty() {
                card = card.line(scale.text(), Colour::Ink, &contents);
            }
        }
        let mut card = card.line(scale.text().bold(), colour, &status);
        card.shape.parts.push(Look::HOLLOW.outline(dock.from(room.corner()), scale.radius()));
        // Behind the cards of events, so that one that sets out from here passes over it.
        scene.add(card.shape.on(Layer::Backdrop).of(self.object_of(source)));

        if let Some(curve) = self.way_in(index, room) {
            scene.add(way(format!("way:{key}"), curve, is_sending(EventStep::Queued)));
        }
        if let Some(kev) = self.resident(source, slot) {
            let kevent = self.kernel.kevent(kev);
            let bits = if kevent.is_armed() { kevent.wanted() } else { kevent.event.events };
            let detail = if source.event.source == PORT_SOURCE_TIMER {
                vec![]
            } else {
                bit_wordings(kevent.event.source, bits)
            };
            if scene.find(&format!("event:{}", kevent.event.serial)).is_none() {
                scene.add(
                    self.card_of_slot(kev, dock, false, &detail).about(self.object_of(source)),
                );
            }
        }
    }

    /// From a source's card to the port. The ways arrive apart, so that each can be followed.
    fn way_in(&self, index: usize, card: Rect) -> Option<Curve> {
        let (frame, list) = (self.place.frame, self.place.list);
        if self.scale.narrow {
            let is_clear = self.place.other_sources.is_none();
            return way_down(card.centre().x, card, frame).filter(|_| is_clear);
        }
        let (index, count) = (index as i32, self.place.sources.len() as i32);
        let y = list.top + list.height() * (2 * index + 1) / (2 * count);
        Some(Curve::across(card.right_middle(), pt(frame.left - 1, y)))
    }

    /// Its card is then wide enough for the dock to lie beside the words.
    fn has_lone_source_on_a_phone(&self) -> bool {
        self.scale.narrow && self.place.sources.len() == 1
    }

    fn dock(&self, card: Rect) -> Rect {
        let (scale, rim, height) = (self.scale, rim(self.scale), event_height(self.scale));
        match scale.narrow {
            true if self.has_lone_source_on_a_phone() => {
                card.grown(-rim).take_right(scale.tenths(80))
            }
            true => Rect {
                top: card.bottom - rim - height,
                bottom: card.bottom - rim,
                ..card.inset(rim)
            },
            false => {
                let width = (card.width() * 2 / 5).min(scale.tenths(60));
                Rect::new(card.right - rim - width, card.bottom - rim - height, width, height)
            }
        }
    }

    /// The slot whose card lies in the dock: the source's own, or one that it has just taken.
    fn resident(&self, source: &Source, slot: Option<KevId>) -> Option<KevId> {
        let is_at_home = |kev: &KevId| {
            let kevent = self.kernel.kevent(*kev);
            kevent.event.serial != 0 && !kevent.has(PORT_KEV_DONEQ)
        };
        let fresh = self.event_step().filter(|(_, kevent, step)| {
            *step == EventStep::Allocated && !kevent.is_wired() && source.sends(&kevent.event)
        });
        slot.filter(is_at_home).or(fresh.map(|(kev, ..)| kev))
    }

    /// What it is, and what it holds. Nothing if it is not there yet, or any more.
    fn describe(&self, source: &Source, slot: Option<KevId>) -> Option<(Words, Words)> {
        let name = event_name(self.kernel, &source.event);
        Some(match (source.event.source, source.event.object) {
            (PORT_SOURCE_FD, PortObject::Int(fd)) => {
                self.kernel.procs.get(source.pid)?;
                let Some(fp) = self.kernel.fip(source.pid).entry(fd).uf_file else {
                    return slot.map(|_| (vec![name], words(&["closed"])));
                };
                let vnode = self.kernel.vnodes.get(self.kernel.files[fp].f_vnode?)?;
                let (kind, contents) = match &vnode.v_data {
                    VData::Fifo(fifo) => ("pipe".into(), queued(&fifo.fn_mp)),
                    VData::Socket(so) => (
                        "socket".into(),
                        match so.so_error {
                            Some(errno) => words(&[errno.name(), "has an error", "error"]),
                            None if so.so_rcv.is_empty() => words(&[state_name(so.state)]),
                            None => queued(&so.so_rcv),
                        },
                    ),
                    _ => (file_wordings(self.kernel, fp).swap_remove(0), vec![]),
                };
                (vec![format!("{kind}, {name}"), name], contents)
            }
            (PORT_SOURCE_TIMER, _) => {
                let interval = self.kernel.timer_of(slot?).map_or(0, |timer| timer.interval);
                (
                    vec![name],
                    (interval > 0)
                        .then(|| format!("every {}", Duration(interval)))
                        .into_iter()
                        .collect(),
                )
            }
            (PORT_SOURCE_USER, _) => {
                (words(&["port_send"]), words(&["the program's own", "own events", "its own"]))
            }
            (PORT_SOURCE_FILE, _) => (vec![name], words(&["a file"])),
            (PORT_SOURCE_MQ, PortObject::At(mqd)) => {
                (vec![name], vec![count(self.kernel.mqueue(mqd)?.messages.len(), "message")])
            }
            _ => (vec![name], words(&["asynchronous I/O", "async I/O"])),
        })
    }

    /// How it stands with the port, and whether it would fire.
    fn status(&self, source: &Source, slot: Option<KevId>) -> (Words, bool) {
        if held_back(self.kernel, self.vp).iter().any(|event| source.sends(event)) {
            return (words(&["waits for a slot", "needs a slot"]), false);
        }
        let Some(kev) = slot else {
            return match (source.event.source, source.event.object) {
                (PORT_SOURCE_FD | PORT_SOURCE_FILE, _) => {
                    (words(&["not watched", "unwatched"]), false)
                }
                (PORT_SOURCE_MQ, PortObject::At(mqd)) => {
                    let registration =
                        self.kernel.mqueue(mqd).and_then(|queue| queue.registration.as_ref());
                    let is_armed = registration.is_some_and(|(_, by, _)| *by == mqd);
                    (words(&[if is_armed { "registered" } else { "not registered" }]), is_armed)
                }
                _ => (vec![], false),
            };
        };
        let kevent = self.kernel.kevent(kev);
        if let Some(timer) = self.kernel.timer_of(kev) {
            return (timer_status(timer), timer.next.is_some());
        }
        let status: &[&str] = match self.step_on(kev) {
            _ if kevent.is_armed() => &["armed"],
            _ if kevent.has(PORT_KEV_DONEQ) => &["has fired", "fired"],
            Some(EventStep::Fired(_)) => &["fires"],
            _ if kevent.event.serial != 0 => &["not armed"],
            _ => &["spent"],
        };
        (words(status), kevent.is_armed())
    }
}

fn queued(queue: &Queue) -> Words {
    let size = count(queue.count(), "byte");
    match queue.iter().next() {
        None => words(&["empty"]),
        Some((_, first, 0)) if first.data.len() == queue.count() => {
            let text = quote(&first.data, LONGEST_QUOTED);
            vec![format!("holds {text}"), text, size]
        }
        Some(_) => vec![format!("holds {size}"), size],
    }
}

fn timer_status(timer: &Timer) -> Words {
    match timer.next.map(Duration) {
        Some(next) => vec![format!("next at {next}"), format!("at {next}"), "running".into()],
        None => words(&["stopped"]),
    }
}
