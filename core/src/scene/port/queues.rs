//! The `port_t` itself: its two lists, its slots and its alert.

use super::events::{Cell, bit_wordings, fold};
use super::layout::rim;
use super::{Bay, way};
use crate::explain::{event_name, vnode_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, Port, PortStep};
use crate::scene::Scene;
use crate::scene::Shape;
use crate::scene::card::{Field, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;

/// A queue has places for at least so many cards, and one that has to fold for so many.
const FEWEST_PLACES: usize = 2;
const FEWEST_TO_FOLD: usize = 3;
/// Of a queue, so many events at each end can be reached.
const MOST_PASSED: usize = 1000;

impl Bay<'_> {
    pub(super) fn draw_port(&self, scene: &mut Scene) {
        let (place, port) = (self.place, self.port);
        let is_now = matches!(
            self.port_step(),
            Some(
                PortStep::Created
                    | PortStep::Closing { .. }
                    | PortStep::PollFlagged(_)
                    | PortStep::PollWoken(_)
            )
        );
        scene.add(
            Look::PANEL
                .now_if(is_now)
                .frame(self.key("port"), place.frame, self.scale)
                .of(Object::Port(self.vp)),
        );
        self.draw_title(scene);

        let queued = |port: &Port| port.portq_list.len;
        let aside = |port: &Port| port.portq_get_list.len;
        let waiting = ("Waiting events", "portq_list");
        if let Some(lane) = place.get_list {
            self.draw_count(scene, place.list, waiting, "", &queued);
            self.draw_lane(scene, "portq_list", place.list, false, true);
            self.draw_count(scene, lane, ("Set aside", "portq_get_list"), "", &aside);
            self.draw_lane(scene, "portq_get_list", lane, true, false);
        } else {
            self.draw_count(scene, place.list, waiting, "", &|port| queued(port) + aside(port));
            self.draw_lane(scene, "portq_list", place.list, true, true);
        }
        self.draw_ends(scene);
        if let Some(row) = place.slots {
            let limit = format!(" of {}", port.port_max_events);
            self.draw_count(scene, row, ("Slots in use", "port_curr"), &limit, &|port| {
                port.port_curr
            });
            self.draw_slots(scene, row);
        }
    }

    pub(super) fn alert_place(&self) -> Rect {
        let mut title = self.place.title;
        title.take_right(self.scale.tenths(70)).grown(-2)
    }

    fn draw_title(&self, scene: &mut Scene) {
        let (number, alert) = (vnode_name(self.kernel, self.vp), self.alert_place());
        let polled = if self.port.has(PORTQ_POLLIN | PORTQ_POLLOUT) { ", polled" } else { "" };
        let mut names = vec![format!("{number}{polled}")];
        if let Some(given) = self.moment.given.name(self.kernel, Object::Port(self.vp)) {
            names.insert(0, format!("{given} (fd {}){polled}", self.port.port_fd));
        }
        scene.description += &format!("{number}: ");
        let (room, style) =
            (Rect { right: alert.left - 2, ..self.place.title }, (self.scale.title(), Colour::Ink));
        scene.add(
            label(self.key("port-name"), room, Anchor::Start, style, &names)
                .part_of(Object::Port(self.vp)),
        );

        let is_now = matches!(self.port_step(), Some(PortStep::AlertSet | PortStep::AlertCleared));
        let (look, text) = match self.port.has(PORTQ_ALERT) {
            true => (Look::FAILED, "alert on"),
            false if is_now => (Look::HOLLOW, "alert off"),
            false => return,
        };
        scene.description += &format!("{text}. ");
        scene.add(look.now_if(is_now).tile(self.key("alert"), alert, self.scale, &[text], &[]));
    }

    /// The line above a part: its names, and its count with any change.
    fn draw_count(
        &self,
        scene: &mut Scene,
        part: Rect,
        (plain, name): (&'static str, &'static str),
        limit: &str,
        read: &dyn Fn(&Port) -> u32,
    ) {
        let (old, new) = (self.moment.previous.find_port(self.vp).map_or(0, read), read(self.port));
        let field = Field {
            plain,
            name,
            value: format!("{new}{limit}"),
            old: (old != new).then(|| old.to_string()),
        };
        let line = Rect::new(0, 0, part.width(), self.scale.line() - 2);
        let mut shape =
            Shape::new(self.key(name), Layer::Solid, part.corner() - pt(0, self.scale.line()));
        shape.parts.extend(field.parts(line, self.scale));
        scene.add(shape);
    }

    /// The oldest event is at the right. Those that are set aside are older than those that wait.
    fn draw_lane(
        &self,
        scene: &mut Scene,
        name: &str,
        lane: Rect,
        has_aside: bool,
        has_waiting: bool,
    ) {
        let (port, scale, rim) = (self.port, self.scale, rim(self.scale));
        scene.add(
            Look::PLAIN
                .frame(self.key(&format!("lane:{name}")), lane, scale)
                .part_of(Object::Port(self.vp)),
        );
        let lists = [(&port.portq_get_list, has_aside), (&port.portq_list, has_waiting)];
        let lists = lists.into_iter().filter(|(_, is_shown)| *is_shown).map(|(list, _)| list);
        let len = lists.clone().map(|list| list.len as usize).sum();
        let events = || lists.clone().flat_map(|list| list.from(0));
        let is_passed = |kev: &KevId| has_aside && self.kernel.kevent(*kev).place < port.cursor;
        let passed = port.portq_get_list.from(0).take(MOST_PASSED).take_while(is_passed).count();

        let most = ((lane.width() / scale.tenths(50)) as usize).max(FEWEST_TO_FOLD);
        let places = self.place.roster.longest_queue.clamp(FEWEST_PLACES, most);
        let pitch = (lane.width() - rim) / places as i32;
        scene.description += &format!("{name}, oldest first: ");
        for (cell, rank) in fold(len, places, passed.saturating_sub(1)).into_iter().zip(1..) {
            let place = Rect::new(
                lane.right - rank * pitch,
                lane.top + rim,
                pitch - rim,
                lane.height() - 2 * rim,
            );
            let kev = match cell {
                Cell::Fold(events) => {
                    self.draw_fold(
                        scene,
                        self.key(&format!("fold:{name}:{}", rank == 1)),
                        place,
                        events,
                    );
                    continue;
                }
                Cell::Item(index) if index + 1 == len => {
                    lists.clone().filter_map(|list| list.tail()).next_back()
                }
                Cell::Item(index) => events().nth(index),
            };
            let is_passed = matches!(cell, Cell::Item(index) if index < passed);
            kev.into_iter().for_each(|kev| self.draw_queued(scene, kev, place, is_passed));
        }
        scene.description += if len == 0 { "empty. " } else { "end. " };
    }

    fn draw_queued(&self, scene: &mut Scene, kev: KevId, place: Rect, is_passed: bool) {
        let (kevent, source) = (self.kernel.kevent(kev), self.kernel.kevent(kev).event.source);
        let is_dead = kevent.has(PORT_KEV_FREE);
        let detail = match self.kernel.timer_of(kev) {
            _ if is_dead => vec!["dead".into()],
            _ if is_passed => vec!["stepped over".into(), "skipped".into()],
            Some(timer) => bit_wordings(source, timer.it_pending),
            None => bit_wordings(source, kevent.event.events),
        };
        let said = detail.first().map_or("", String::as_str);
        scene.description += &format!("{} {said}, ", event_name(self.kernel, &kevent.event));
        scene.add(
            self.card_of_slot(kev, place, is_dead || is_passed, &detail)
                .about([Object::Port(self.vp)]),
        );
    }

    /// Which end is which, and the way from one list to the other.
    fn draw_ends(&self, scene: &mut Scene) {
        if self.scale.narrow {
            return;
        }
        let (list, style) = (self.place.list, (self.scale.text(), Colour::Muted));
        let line =
            Rect { top: list.bottom + 1, bottom: list.bottom + self.scale.line(), ..list.inset(2) };
        scene.add(label(self.key("tail"), line, Anchor::Start, style, &["newest"]));
        scene.add(label(self.key("head"), line, Anchor::End, style, &["oldest"]));
        if self.place.get_list.is_none() {
            return;
        }
        let (top, bottom) = (pt(line.centre().x, line.top), pt(line.centre().x, line.bottom + 1));
        scene.add(match self.port_step() {
            Some(PortStep::PushedBack(_)) => {
                way(self.key("back"), Curve::straight(bottom, top), true)
            }
            step => {
                way(self.key("aside"), Curve::straight(top, bottom), step == Some(PortStep::Aside))
            }
        });
    }

    fn draw_slots(&self, scene: &mut Scene, row: Rect) {
        let (scale, used) = (self.scale, self.port.port_curr as usize);
        let places = (row.width() / scale.tenths(45)).min(self.port.port_max_events.min(99) as i32);
        let mut slots = self.port.slots.iter_from(0);
        for index in 0..places as usize {
            let place = row.cell(index, places, row.height(), pt(rim(scale), 0));
            let Some((_, &kev)) = slots.next() else {
                scene.add(Look::HOLLOW.frame(
                    self.key(&format!("free-slot:{index}")),
                    place,
                    scale,
                ));
                continue;
            };
            let taken = Look::solid(Hue::of_process(self.kernel.kevent(kev).portkev_pid.0));
            if index + 1 == places as usize && used > index + 1 {
                return scene.add(taken.tile(
                    self.key("more-slots"),
                    place,
                    scale,
                    &[format!("+{}", used - index)],
                    &[],
                ));
            }
            let look = taken.now_if(self.step_on(kev) == Some(EventStep::Allocated));
            let name = event_name(self.kernel, &self.kernel.kevent(kev).event);
            let shape = look.tile(format!("slot:{}", kev.0), place, scale, &[name], &[]);
            scene.add(shape.part_of(Object::Kevent(kev)).about([Object::Port(self.vp)]));
        }
    }
}
