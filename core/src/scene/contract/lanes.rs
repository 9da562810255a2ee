//! The queues as lanes, with their events in columns and a pin for each listener.

use super::selection::{Lane, MOST_SCANNED, event_of};
use super::{Drawing, LINE};
use crate::explain::{event_type, listener_name, queue_name, short_queue_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::contract::{
    CtProbe, CteId, Equeue, ListenerId, ListenerStep, QueueId, QueueStep, Skip,
};
use crate::kernel::proc::Chan;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font, longest};
use crate::scene::tile::Look;
use crate::scene::{Scene, Shape};
use crate::words::count;

const TAIL: i32 = 44;

/// The columns, which all lanes share.
struct Grid<'a> {
    columns: Vec<&'a [CteId]>,
    left: i32,
    pitch: i32,
    /// The row above the lanes, from which a new event sets out.
    head: Rect,
}

impl Grid<'_> {
    /// The `i`th place of `row`.
    fn cell(&self, i: usize, row: Rect) -> Rect {
        Rect {
            left: self.left + i as i32 * self.pitch + 2,
            right: self.left + (i as i32 + 1) * self.pitch - 2,
            ..row
        }
    }

    fn column_of(&self, event: CteId) -> usize {
        self.columns.partition_point(|run| run[0] <= event).saturating_sub(1)
    }
}

impl Drawing<'_> {
    /// The height of a row of pins.
    fn pin(&self) -> i32 {
        self.font().size * 2 - 2
    }

    /// Takes its room from the top of `page`.
    pub(super) fn draw_lanes(&self, scene: &mut Scene, page: &mut Rect) {
        let gutter = self.density.gutter;
        let room = page.width() - gutter - TAIL - 10;
        let columns = self.selection.columns((room / if self.narrow { 46 } else { 62 }) as usize);
        let pitch = (room / columns.len().max(1) as i32).min(self.font().size * 9);
        let grid = Grid {
            columns,
            left: page.left + gutter + 3,
            pitch,
            head: page.take_top(self.font().size * 3),
        };
        page.top += 2;
        let mut others = self.kernel.ctfs.queues.iter().take(20_000).count();
        for lane in &self.selection.lanes {
            let name = if gutter == 0 {
                page.take_top(self.font().size * 3 / 2)
            } else {
                Rect { right: page.left + gutter - 3, bottom: page.top + 30, ..*page }
            };
            let panel = Rect { left: page.left + gutter, ..page.take_top(self.density.lane) };
            let pins =
                page.take_top(lane.listeners.len() as i32 * self.pin() + self.density.lane_gap);
            if let Some(queue) = self.kernel.ctfs.queues.get(lane.queue) {
                self.draw_panel(scene, lane.queue, queue, name, panel);
                self.draw_events(scene, &grid, lane.queue, panel.grown(-4));
                self.draw_pins(scene, &grid, lane, panel, pins);
                others = others.saturating_sub(1);
            }
        }
        self.draw_heads(scene, &grid, page.top);
        if others > 0 {
            let brief = format!("{} not shown", count(others as i64, "queue"));
            let text = if self.selection.lanes.len() < 9 {
                format!("{brief}: no listener, and no event\n{brief}")
            } else {
                brief
            };
            scene.label(
                "other-queues".into(),
                Rect { bottom: page.top + LINE, ..*page },
                Anchor::End,
                Font::NOTE,
                Colour::Muted,
                &text,
            );
        }
        page.top += LINE;
    }

    /// The name of each event above its column, and a wash down the one that is attended to.
    fn draw_heads(&self, scene: &mut Scene, grid: &Grid, bottom: i32) {
        let now = self.step.and_then(event_of);
        for (i, run) in grid.columns.iter().enumerate() {
            let (&[id], Some(event)) = (*run, self.kernel.ctfs.events.get(run[0])) else {
                continue;
            };
            let (place, kind) = (grid.cell(i, grid.head), event_type(self.kernel, event));
            let bare = Look { stroke: Colour::Paper, ..Look::CONTAINER };
            let look = if self.picked() == Some(id) {
                Look::FOLLOWED
            } else if now == Some(id) {
                Look::NOW
            } else {
                bare
            };
            if look != bare {
                let wash = Part::rect(Rect { bottom, ..place }.inset(-2), 7)
                    .fill(if now == Some(id) { Colour::NowWash } else { Colour::Panel });
                scene
                    .shapes
                    .insert(0, Shape::single(format!("column:{}", id.0), Layer::Backdrop, wash));
            }
            let with_kind = format!("#{} {kind}", event.cte_id);
            let kind_fits = self.font().bold().width(&with_kind) <= Look::text_room(place);
            let title = format!("{with_kind}\n#{0}\n{0}", event.cte_id);
            let detail = if kind_fits { format!("ct {}", event.cte_contract.0) } else { kind };
            scene.add(
                look.tile(format!("head:{}", id.0), place, self.font(), &title, &detail)
                    .of(Object::CtEvent(id)),
            );
        }
    }

    fn draw_panel(&self, scene: &mut Scene, id: QueueId, queue: &Equeue, line: Rect, panel: Rect) {
        let drained = matches!(self.step, Some(CtProbe::Drained(other, _)) if *other == id);
        let look = if drained {
            Look::FAILED
        } else {
            Look { dashed: queue.is_dead(), ..Look::CONTAINER }
        };
        let mut frame =
            look.frame(format!("lane:{}", id.0), Layer::Backdrop, panel).of(Object::Queue(id));
        // The wash of a column shows through.
        frame.parts[0].fill = drained.then_some(Colour::FailureWash);
        scene.add(frame);
        let (name, dead) = (queue_name(queue), if queue.is_dead() { ", dead" } else { "" });
        let short = short_queue_name(queue);
        scene.label(
            format!("lane-name:{}", id.0),
            line,
            Anchor::Start,
            self.font().bold(),
            Colour::Muted,
            &format!("{name}{dead}\n{short}"),
        );
        scene.description += &format!("The {name}{dead}: ");
        let tail = Rect { left: panel.right - TAIL - 4, ..panel.grown(-4) };
        scene.add(Look::HOLLOW.tile(format!("tail:{}", id.0), tail, Font::CODE, "tail", ""));
    }

    fn draw_events(&self, scene: &mut Scene, grid: &Grid, queue: QueueId, row: Rect) {
        let holds = |id: &&CteId| {
            self.kernel.ctfs.events.get(**id).is_some()
                && self.kernel.member(queue, **id).on.is_some_and(|(on, _)| on == queue)
        };
        for (i, run) in grid.columns.iter().enumerate() {
            let (place, held) = (grid.cell(i, row), run.iter().filter(holds).count());
            let step = match self.step {
                Some(&CtProbe::Queue(on, event, step)) if on == queue && run.contains(&event) => {
                    Some(step)
                }
                _ => None,
            };
            let key = format!("queued:{}:{}", queue.0, run[0].0);
            if run.len() > 1 && held > 0 {
                let more = if self.kernel.queue(queue).ctq_events.len as usize > MOST_SCANNED {
                    "+"
                } else {
                    ""
                };
                scene.add(Look::HOLLOW.tile(
                    key,
                    place,
                    self.font(),
                    &format!("{held}{more} more\n+{held}\n…"),
                    "",
                ));
            } else if run.len() == 1 && (held == 1 || step.is_some()) {
                let (look, word) = self.state_of(queue, run[0], step);
                let arrives = matches!(
                    step,
                    Some(QueueStep::Appended | QueueStep::Dropped | QueueStep::Copied)
                );
                let route = arrives
                    .then(|| Curve::straight(grid.cell(i, grid.head).centre(), place.centre()));
                let evid = self.kernel.cte(run[0]).cte_id;
                scene.description += &format!("#{evid} {}. ", longest(word));
                let (title, detail) = if self.density.numbers_events {
                    (format!("#{evid}\n{evid}"), word)
                } else {
                    (word.into(), "")
                };
                scene.add(
                    look.tile(key, place, self.font(), &title, detail)
                        .along(route)
                        .of(Object::CtEvent(run[0])),
                );
            }
        }
    }

    /// How an event looks in one queue, where `step` may be happening to it.
    fn state_of(&self, queue: QueueId, id: CteId, step: Option<QueueStep>) -> (Look, &'static str) {
        let (event, gone) = (self.kernel.cte(id), Look { dashed: true, ..Look::FAILED });
        let usual = match event.cte_flags {
            _ if self.kernel.member(queue, id).ctm_trimmed => (gone, "marked\nmark"),
            CTE_INFO => (Look::PLAIN, "info"),
            CTE_NEG => (Look::ARMED, "question\nasks"),
            0 => (Look::ARMED, "critical\ncrit"),
            _ => (Look { dashed: false, ..Look::SPENT }, "acked\nack"),
        };
        match (step, self.step) {
            (Some(QueueStep::Dropped), _) => (gone, "dropped\ndrop"),
            (Some(QueueStep::Trimmed { .. } | QueueStep::Vacated), _) => (gone, "removed\ngone"),
            (Some(QueueStep::Marked), _) => usual,
            (Some(QueueStep::Stopped { .. }), _) => (Look::NOW, "trim stops\nstops\nstop"),
            (Some(_), _) => (Look::NOW, usual.1),
            (_, Some(CtProbe::Acknowledged { event, .. })) if *event == id => (Look::NOW, usual.1),
            _ => usual,
        }
    }

    fn draw_pins(&self, scene: &mut Scene, grid: &Grid, lane: &Lane, panel: Rect, mut rows: Rect) {
        let queue = self.kernel.queue(lane.queue);
        rows.top += 3;
        for &id in &lane.listeners {
            let row = rows.take_top(self.pin());
            if !queue.ctq_listeners.contains(&id) {
                continue;
            }
            let listener = self.kernel.listener(id);
            let x = listener.ctl_position.map_or(panel.right - TAIL / 2 - 4, |event| {
                grid.cell(grid.column_of(event), panel).centre().x
            });
            let (look, text) = self.pin_text(id, queue);
            let (text, y) =
                (self.font().best(&text, rows.width() - 14), row.top + self.pin() / 2 - 1);
            let width = self.font().width(&text) + 14;
            let pill = Rect::new(
                (x - width / 2).clamp(rows.left, rows.right - width) - x,
                2 - self.pin() / 2,
                width,
                self.pin() - 3,
            );
            let top = panel.bottom - 4 - y;
            scene.description += &format!(
                "Listener {text} is at {}. ",
                listener.ctl_position.map_or("the tail".into(), |event| format!(
                    "#{}",
                    self.kernel.cte(event).cte_id
                ))
            );
            // The stem is a shape of its own, so that it passes behind other pins.
            let stem = Part::polygon(&[
                pt(0, top),
                pt(5, top + 8),
                pt(1, top + 8),
                pt(1, 0),
                pt(-1, 0),
                pt(-1, top + 8),
                pt(-5, top + 8),
            ])
            .fill(look.stroke);
            scene.add(Shape::new(format!("stem:{}", id.0), Layer::Line, pt(x, y)).with(stem));
            let pin = Shape::new(format!("pin:{}", id.0), Layer::Solid, pt(x, y))
                .of(Object::Listener(id));
            scene.add(
                pin.with(
                    Part::rect(pill, self.pin() / 2 - 1).fill(look.fill).stroke(look.stroke, 3),
                )
                .with(self.font().bold().at(
                    pill.centre(),
                    Anchor::Middle,
                    look.ink,
                    text,
                )),
            );
        }
    }

    fn pin_text(&self, id: ListenerId, queue: &Equeue) -> (Look, String) {
        let listener = self.kernel.listener(id);
        let step = if let Some(&CtProbe::Listener(other, step)) = self.step {
            (other == id).then_some(step)
        } else {
            None
        };
        let doing = match step {
            Some(ListenerStep::Skipped(_, Skip::Marked)) => " skips: marked",
            Some(ListenerStep::Skipped(_, Skip::NotCritical)) => " skips: not pending",
            Some(ListenerStep::Skipped(_, Skip::Forbidden)) => " skips: not allowed",
            Some(ListenerStep::Read(_)) => " reads",
            _ if self.kernel.sleepers(Chan::Listener(id)).next().is_some() => " asleep",
            _ => "",
        };
        let rank = queue
            .ctq_tail
            .iter()
            .position(|other| *other == id)
            .filter(|_| queue.ctq_tail.len() > 1);
        let rank = rank.map(|rank| format!("{}. ", rank + 1)).unwrap_or_default();
        let reliable = if listener.ctl_flags & CTLF_RELIABLE != 0 { " reliable" } else { "" };
        let look = match step {
            Some(_) => Look::NOW,
            None if self.focus.selected == Some(Object::Listener(id)) => Look::FOLLOWED,
            None => Look::SOLID,
        };
        (look, format!("{rank}{}{reliable}{doing}", listener_name(listener)))
    }
}
