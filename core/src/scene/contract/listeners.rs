//! A pin under a queue for each of its listeners, at the event that it would read next.

use super::Drawing;
use super::lanes::Grid;
use super::layout::{LanePlace, pin_height};
use super::selection::Lane;
use crate::explain::listener_name;
use crate::inspect::Object;
use crate::kernel::abi::CTLF_RELIABLE;
use crate::kernel::contract::{CtProbe, ListenerId, ListenerStep, Skip};
use crate::kernel::proc::Chan;
use crate::scene::card::Look;
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

impl Drawing<'_> {
    pub(super) fn draw_listeners(
        &self,
        scene: &mut Scene,
        grid: &Grid,
        lane: &Lane,
        place: &LanePlace,
    ) {
        let (font, mut rows) = (self.scale.text().bold(), place.pins);
        for &id in &lane.listeners {
            let row = rows.take_top(pin_height(self.scale));
            if !self.kernel.queue(lane.queue).ctq_listeners.contains(&id) {
                continue;
            }
            let listener = self.kernel.listener(id);
            let target = grid.place_of(listener.ctl_position, place.panel);
            let (at, hue) =
                (pt(target.centre().x, row.centre().y), Hue::of_process(listener.opened.0.0));
            let position =
                listener.ctl_position.map(|event| format!("#{}", self.kernel.cte(event).cte_id));
            let wordings = self.listener_words(id);
            scene.description += &format!(
                "Listener {} is at {}. ",
                wordings[0],
                position.as_deref().unwrap_or("the tail")
            );

            // The stem is a shape of its own, so that it passes behind other pins.
            let (top, half) = (target.bottom - at.y, self.scale.tenths(4));
            let foot = top + 2 * half;
            let corners = [
                pt(0, top),
                pt(half, foot),
                pt(1, foot),
                pt(1, 0),
                pt(-1, 0),
                pt(-1, foot),
                pt(-half, foot),
            ];
            let stem = Part::polygon(&corners).fill(Colour::Strong(hue));
            scene.add(
                Shape::new(format!("stem:{}", id.0), Layer::Line, at)
                    .with(stem)
                    .about([Object::Listener(id)]),
            );

            let text = font.best(&wordings, row.width() - self.scale.line());
            let (width, height) = (font.width(&text) + self.scale.tenths(10), row.height() - 4);
            let left = (at.x - width / 2).min(row.right - width).max(row.left) - at.x;
            let pill = Rect::new(left, -height / 2, width, height);
            let look = Look::solid(hue).now_if(self.step_of(id).is_some());
            let shape = Shape::new(format!("pin:{}", id.0), Layer::Solid, at)
                .with(look.outline(pill, height / 2))
                .with(font.at(pill.centre(), Anchor::Middle, look.ink, text));
            let descriptor = Object::Slot(listener.opened.0, listener.opened.1);
            scene
                .add(shape.of(Object::Listener(id)).about([descriptor, Object::Queue(lane.queue)]));
        }
    }

    fn step_of(&self, id: ListenerId) -> Option<ListenerStep> {
        match self.step {
            Some(&CtProbe::Listener(other, step)) if other == id => Some(step),
            _ => None,
        }
    }

    fn listener_words(&self, id: ListenerId) -> [String; 2] {
        let listener = self.kernel.listener(id);
        let doing = match self.step_of(id) {
            Some(ListenerStep::Skipped(_, Skip::Marked)) => " skips: marked",
            Some(ListenerStep::Skipped(_, Skip::NotCritical)) => " skips: not pending",
            Some(ListenerStep::Skipped(_, Skip::Forbidden)) => " skips: not allowed",
            Some(ListenerStep::Read(_)) => " reads",
            _ if self.kernel.has_sleeper(Chan::Listener(id)) => " asleep",
            _ => "",
        };
        let reliable = if listener.ctl_flags & CTLF_RELIABLE != 0 { ", reliable" } else { "" };
        let descriptor = listener_name(listener);
        match self.moment.given.name(self.kernel, Object::Listener(id)) {
            Some(name) => [format!("{name} ({descriptor}){reliable}{doing}"), name.into()],
            None => [format!("{descriptor}{reliable}{doing}"), descriptor],
        }
    }
}
