//! The sources. Each has a place, on which the card of its next event lies while it is armed.

use super::Bay;
use super::card::bit_wordings;
use super::layout::LINE;
use super::selection::{MOST_SLOTS, Source, held_back};
use crate::inspect::Object;
use crate::inspect::Value::Duration;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, PortObject, Timer};
use crate::scene::Scene;
use crate::scene::geometry::{Rect, pt};
use crate::scene::shape::{Colour, Layer};
use crate::scene::text::{Anchor, Font, longest};
use crate::scene::tile::{Look, across};
use crate::words::count;

/// How a source stands.
struct State {
    look: Look,
    detail: String,
    status: String,
}

fn state(look: Look, detail: &str, status: &str) -> State {
    State { look, detail: detail.into(), status: status.into() }
}

impl Bay<'_> {
    pub(super) fn draw_sources(&self, scene: &mut Scene) {
        let (column, sources) = (self.place.sources, &self.place.roster.sources);
        for (i, source) in sources.iter().enumerate() {
            let state = source
                .slot
                .map_or_else(|| self.state_of_sender(source), |kev| self.state_of_slot(kev));
            state.into_iter().for_each(|state| self.draw_source(scene, i, source, state));
        }
        let kept = self
            .port
            .slots
            .iter_from(0)
            .take(MOST_SLOTS)
            .filter(|(_, kev)| self.kernel.kevent(**kev).is_wired());
        let shown = sources.iter().filter(|source| {
            source.slot.is_some_and(|kev| self.kernel.portfs.kevents.get(kev).is_some())
        });
        let others = kept.count().max(self.port.pc_fdcount as usize).saturating_sub(shown.count());
        if others > 0 && !self.scale.narrow {
            let line = Rect { top: column.bottom, bottom: column.bottom + LINE, ..column };
            scene.label(
                self.key("other-sources"),
                line,
                Anchor::Middle,
                Font::NOTE,
                Colour::Muted,
                &format!("and {others} more"),
            );
        }
    }

    fn state_of_slot(&self, kev: KevId) -> Option<State> {
        let kevent = self.kernel.portfs.kevents.get(kev)?;
        let queued = kevent.has(PORT_KEV_DONEQ);
        if kevent.event.source == PORT_SOURCE_TIMER {
            return Some(state_of_timer(
                self.kernel.timer_of(kev).copied().unwrap_or_default(),
                queued,
            ));
        }
        let fired = matches!(self.step_on(kev), Some(EventStep::Fired(_)));
        let detail = bit_wordings(
            kevent.event.source,
            if fired { kevent.event.events } else { kevent.wanted() },
        );
        Some(match () {
            () if kevent.is_armed() => state(Look::ARMED, &detail, "armed"),
            () if queued => state(Look::HOLLOW, &detail, "fired, queued"),
            () if fired => state(Look::PLAIN, &detail, "fires"),
            () if kevent.event.serial != 0 => state(Look::PLAIN, &detail, "not armed"),
            () => state(Look::SPENT, &detail, "spent: associate again\nspent"),
        })
    }

    fn state_of_sender(&self, source: &Source) -> Option<State> {
        let waits = held_back(self.kernel, self.vp).iter().any(|event| source.sends(event));
        let queue = if let PortObject::At(mqd) = source.event.object {
            self.kernel.mqueue(mqd)
        } else {
            None
        };
        Some(match queue {
            _ if waits => state(Look::FAILED, "in libc", "waits for a slot\nneeds a slot"),
            Some(queue) => {
                let messages = format!(
                    "{}\n{} queued",
                    count(queue.messages.len() as i64, "message"),
                    queue.messages.len()
                );
                match queue.registration {
                    Some((_, mqd, _)) if PortObject::At(mqd) == source.event.object => {
                        state(Look::ARMED, &messages, "registered")
                    }
                    _ => state(Look::SPENT, &messages, "not registered"),
                }
            }
            None if !source.in_call => return None,
            None if source.event.source == PORT_SOURCE_USER => state(Look::HOLLOW, "port_send", ""),
            None => state(Look::HOLLOW, "in libc", ""),
        })
    }

    /// The slot whose card lies on `source`: its own, or one that it has just taken.
    fn resident(&self, source: &Source) -> Option<KevId> {
        let fresh = self.event_step().filter(|(_, kevent, step)| {
            *step == EventStep::Allocated && !kevent.is_wired() && source.sends(&kevent.event)
        });
        let at_home = |kev: &KevId| {
            self.kernel.kevent(*kev).event.serial != 0
                && !self.kernel.kevent(*kev).has(PORT_KEV_DONEQ)
        };
        source.slot.filter(at_home).or(fresh.map(|(kev, ..)| kev))
    }

    fn draw_source(
        &self,
        scene: &mut Scene,
        i: usize,
        source: &Source,
        State { look, detail, status }: State,
    ) {
        let place = self.scale.source(self.place.sources, i);
        let key = source
            .slot
            .map_or_else(|| self.key(&format!("sender:{i}")), |kev| format!("source:{}", kev.0));
        let owner = source.slot.map(|kev| self.kernel.kevent(kev).portkev_pid);
        let title = if source.event.source == PORT_SOURCE_USER {
            "user".into()
        } else {
            self.title_of(&source.event, owner)
        };
        let line = Rect { top: place.bottom + 1, bottom: place.bottom + LINE, ..place }.inset(-2);
        let colour = if look == Look::ARMED { Colour::Descent } else { Colour::Muted };
        scene.label(format!("status:{key}"), line, Anchor::Middle, Font::NOTE, colour, &status);
        scene.description += &format!("{}: {}. ", longest(&title), longest(&status));

        let sends = self.event_step().is_some_and(|(kev, kevent, step)| {
            step == EventStep::Queued
                && source
                    .slot
                    .filter(|_| kevent.is_wired())
                    .map_or(source.sends(&kevent.event), |own| own == kev)
        });
        if !self.scale.narrow && (sends || source.slot.is_some() && look == Look::HOLLOW) {
            let lane = self.place.list;
            scene.arrow(
                format!("way:{key}"),
                across(pt(place.right, place.centre().y), pt(lane.left - 1, lane.centre().y)),
                sends,
            );
        }
        match self.resident(source).filter(|kev| {
            scene.find(&format!("event:{}", self.kernel.kevent(*kev).event.serial)).is_none()
        }) {
            Some(kev) => {
                let event = &self.kernel.kevent(kev).event;
                let detail = if source.slot == Some(kev) {
                    detail
                } else {
                    bit_wordings(event.source, event.events)
                };
                scene.add(Look::HOLLOW.frame(key, Layer::Backdrop, place));
                scene.add(
                    self.card(event, owner, place, self.look_of(kev, look), &detail)
                        .of(Object::Kevent(kev)),
                );
            }
            None => {
                let unheard = |kev: &KevId| {
                    matches!(
                        self.step_on(*kev),
                        Some(EventStep::Unheard(_) | EventStep::Found | EventStep::Lost(_))
                    )
                };
                let look = source.slot.filter(unheard).map_or(look, |kev| self.look_of(kev, look));
                // Behind the cards, so that one that sets out from here passes over it.
                let tile = look.tile(key, place, self.scale.font, &title, &detail);
                scene.add(tile.on(Layer::Backdrop).of(source.slot.map(Object::Kevent)));
            }
        }
    }
}

fn state_of_timer(Timer { next, interval, it_pending, .. }: Timer, queued: bool) -> State {
    let detail =
        if interval > 0 { format!("every {0}\n{0}", Duration(interval)) } else { "once".into() };
    let overruns = count((it_pending - 1).max(0), "overrun");
    let status = match next.map(Duration) {
        Some(next) if it_pending > 1 => {
            format!("next {next}, {overruns}\n{next}, {overruns}\n{overruns}\n+{}", it_pending - 1)
        }
        Some(next) => format!("next at {next}\n{next}"),
        None if it_pending > 1 => overruns,
        None => "stopped".into(),
    };
    let look = match next {
        _ if queued => Look::HOLLOW,
        Some(_) => Look::ARMED,
        None => Look::PLAIN,
    };
    State { look, detail, status }
}
