//! The `port_t` itself: its two lists, its slots and its alert.

use super::Bay;
use super::card::{Cell, bit_wordings, fold};
use super::layout::{GAP, LINE};
use crate::explain::{event_name, vnode_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::port::{EventList, EventStep, KevId, Port, PortStep, PortWhy};
use crate::kernel::{Probe, Why};
use crate::scene::Scene;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Colour, Layer};
use crate::scene::text::{Anchor, Font, longest};
use crate::scene::tile::Look;

/// The widths of a card in a lane.
const CARD: (i32, i32) = (66, 118);
const SLOT: i32 = 52;

impl Bay<'_> {
    pub(super) fn draw_port(&self, scene: &mut Scene) {
        let (place, object) = (self.place, Object::Port(self.vp));
        let stroke = match self.port_step() {
            Some(
                PortStep::Created
                | PortStep::Closing { .. }
                | PortStep::PollFlagged(_)
                | PortStep::PollWoken(_),
            ) => Colour::Now,
            _ if self.focus.selected == Some(object) => Colour::Followed,
            _ => Colour::Line,
        };
        scene.add(
            Look { stroke, ..Look::PANEL }
                .frame(self.key("port"), Layer::Backdrop, place.frame)
                .of(object),
        );
        self.draw_title(scene);

        self.draw_count(
            scene,
            place.list,
            "portq_list",
            "portq_nent",
            &|port| port.portq_list.len,
            "",
        );
        self.draw_lane(scene, "portq_list", &self.port.portq_list, place.list, 0);
        let (Some(get_list), Some(slots)) = (place.get_list, place.slots) else { return };
        self.draw_count(
            scene,
            get_list,
            "portq_get_list",
            "portq_tnent",
            &|port| port.portq_get_list.len,
            "",
        );
        self.draw_lane(
            scene,
            "portq_get_list",
            &self.port.portq_get_list,
            get_list,
            self.port.cursor,
        );
        self.draw_between(scene, get_list);
        self.draw_count(
            scene,
            slots,
            "slots",
            "port_curr",
            &|port| port.port_curr,
            &format!(" of {}", self.port.port_max_events),
        );
        self.draw_slots(scene, slots);
    }

    /// Where the alert stands.
    pub(super) fn alert_place(&self) -> Rect {
        let title = self.place.title;
        Rect::new(title.right - 130, title.centre().y - self.scale.row / 2, 130, self.scale.row)
    }

    fn draw_title(&self, scene: &mut Scene) {
        let (name, alert, font) =
            (vnode_name(self.kernel, self.vp), self.alert_place(), self.scale.font);
        scene.description += &format!("{name}: ");
        let polled = if self.port.has(PORTQ_POLLIN | PORTQ_POLLOUT) { ", polled" } else { "" };
        let room = Rect { right: alert.left - 4, ..self.place.title };
        scene.label(
            self.key("port-name"),
            room,
            Anchor::Start,
            font.bold(),
            Colour::Ink,
            &format!("{name}{polled}\n{name}"),
        );
        let now = matches!(self.port_step(), Some(PortStep::AlertSet | PortStep::AlertCleared));
        match self.port.portq_alert.as_ref().filter(|_| self.port.has(PORTQ_ALERT)) {
            Some((_, event)) => {
                let text = format!("alert on: {}\nalert on", event.events);
                scene.add((if now { Look::NOW } else { Look::SOLID }).tile(
                    self.key("alert"),
                    alert,
                    font,
                    &text,
                    "",
                ));
                scene.description += "alert on. ";
            }
            None => {
                _ = scene.label(
                    self.key("no-alert"),
                    alert,
                    Anchor::End,
                    font,
                    if now { Colour::NowInk } else { Colour::Muted },
                    "alert off",
                )
            }
        }
    }

    /// The line above a part: its name, and its count with any change.
    fn draw_count(
        &self,
        scene: &mut Scene,
        part: Rect,
        name: &str,
        field: &str,
        read: &dyn Fn(&Port) -> u32,
        limit: &str,
    ) {
        let (mut line, font) =
            (Rect { top: part.top - LINE - 2, bottom: part.top - 2, ..part }, self.scale.font);
        line.left +=
            6 + scene.label(self.key(name), line, Anchor::Start, font.bold(), Colour::Muted, name);
        let (old, new) = (self.moment.previous.find_port(self.vp).map_or(0, read), read(self.port));
        let refused = match self.moment.probe {
            Some(Probe::Fail { why: Why::Port(PortWhy::Full(vp)), .. }) => *vp == self.vp,
            _ => false,
        };
        let full = refused || self.port_step() == Some(PortStep::WatchDropped);
        let (value, font, colour) = match () {
            () if old != new => (format!("{old} → {new}{limit}"), font.bold(), Colour::NowInk),
            () if full && !limit.is_empty() => {
                (format!("{new}{limit}, full"), font.bold(), Colour::Failure)
            }
            () => (format!("{new}{limit}"), font, Colour::Ink),
        };
        scene.label(
            self.key(field),
            line,
            Anchor::End,
            font,
            colour,
            &format!("{field} {value}\n{value}"),
        );
    }

    /// The head is at the right. The events before the place `cursor` have been stepped over.
    fn draw_lane(&self, scene: &mut Scene, name: &str, list: &EventList, lane: Rect, cursor: u64) {
        scene.add(Look::CONTAINER.frame(self.key(&format!("lane:{name}")), Layer::Backdrop, lane));
        let (room, len) = (lane.width() - GAP, list.len as usize);
        let places = self.place.roster.longest.clamp(3, (room / (CARD.0 + GAP)) as u32) as i32;
        let pitch = (room / places).min(CARD.1 + GAP);
        let skipped =
            list.from(0).take_while(|kev| self.kernel.kevent(*kev).place < cursor).count();
        scene.description += &format!("{name}, head first: ");
        for (cell, i) in fold(len, places as usize, skipped.saturating_sub(1)).into_iter().zip(1..)
        {
            let place =
                Rect::new(lane.right - i * pitch, lane.top + GAP, pitch - GAP, self.scale.card);
            match cell {
                Cell::Fold(events) => self.draw_fold(
                    scene,
                    self.key(&format!("fold:{name}:{}", i == 1)),
                    place,
                    events,
                ),
                Cell::Item(index) => {
                    let kev = if index + 1 == len { list.tail() } else { list.from(0).nth(index) };
                    kev.into_iter()
                        .for_each(|kev| self.draw_queued(scene, kev, place, index < skipped));
                }
            }
        }
        scene.description += if len == 0 { "empty. " } else { "end. " };
    }

    fn draw_queued(&self, scene: &mut Scene, kev: KevId, place: Rect, skipped: bool) {
        let kevent = self.kernel.kevent(kev);
        let (look, detail) = match self.kernel.timer_of(kev) {
            _ if kevent.has(PORT_KEV_FREE) => (Look::SPENT, "dead".into()),
            _ if skipped => (Look::SPENT, "stepped over\nskipped".into()),
            Some(timer) => (Look::PLAIN, format!("count {0}\n{0}", timer.it_pending)),
            None => (Look::PLAIN, bit_wordings(kevent.event.source, kevent.event.events)),
        };
        scene.description +=
            &format!("{} {}, ", event_name(self.kernel, &kevent.event), longest(&detail));
        let card = self.card(
            &kevent.event,
            Some(kevent.portkev_pid),
            place,
            self.look_of(kev, look),
            &detail,
        );
        scene.add(card.of(Object::Kevent(kev)));
    }

    /// Which end is which, and the way from one list to the other.
    fn draw_between(&self, scene: &mut Scene, get_list: Rect) {
        if self.scale.narrow {
            return;
        }
        let list = self.place.list;
        let line = Rect { top: list.bottom + 1, bottom: list.bottom + LINE, ..list.inset(GAP) };
        scene.label(self.key("tail"), line, Anchor::Start, Font::NOTE, Colour::Muted, "tail");
        scene.label(self.key("head"), line, Anchor::End, Font::NOTE, Colour::Muted, "head");
        let (top, bottom) =
            (pt(list.centre().x - 12, list.bottom + 2), pt(list.centre().x - 12, get_list.top - 2));
        match self.port_step() {
            Some(PortStep::PushedBack(_)) => {
                scene.arrow(self.key("back"), Curve::straight(bottom, top), true)
            }
            step => scene.arrow(
                self.key("aside"),
                Curve::straight(top, bottom),
                step == Some(PortStep::Aside),
            ),
        }
    }

    fn draw_slots(&self, scene: &mut Scene, row: Rect) {
        let (places, used) = (row.width() / SLOT, self.port.port_curr as usize);
        let mut slots = self.port.slots.iter_from(0);
        for i in 0..places.min(self.port.port_max_events.min(99) as i32) as usize {
            let place = row.cell(i, places, row.height(), pt(3, 0));
            let Some((_, &kev)) = slots.next() else {
                scene.add(Look::CONTAINER.frame(
                    self.key(&format!("free-slot:{i}")),
                    Layer::Backdrop,
                    place,
                ));
                continue;
            };
            if i + 1 == places as usize && used > i + 1 {
                return scene.add(Look::SOLID.tile(
                    self.key("more-slots"),
                    place,
                    Font::CODE,
                    &format!("+{}\n…", used - i),
                    "",
                ));
            }
            let event = &self.kernel.kevent(kev).event;
            let name = event_name(self.kernel, event);
            let kind = ["", "aio", "timer", "user", "fd", "", "mq", "file"][event.source as usize];
            let look = if self.step_on(kev) == Some(EventStep::Allocated) {
                Look::NOW
            } else {
                Look::SOLID
            };
            scene.add(
                look.tile(
                    format!("slot:{}", kev.0),
                    place,
                    Font::CODE,
                    &format!("{name}\n{kind}"),
                    "",
                )
                .of(Object::Kevent(kev)),
            );
        }
    }
}
