//! The queues as lanes, with their events in columns.

use super::Drawing;
use super::layout::LanePlace;
use super::selection::MOST_SCANNED;
use crate::explain::{event_type, queue_name, short_queue_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::contract::{CtProbe, CteId, Equeue, QueueId, QueueStep};
use crate::kernel::proc::Pid;
use crate::scene::Scene;
use crate::scene::card::{BOLD, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect};
use crate::scene::labels::{heading, label};
use crate::scene::text::Anchor;
use crate::words::capital;

/// The columns, which all lanes share.
pub struct Grid<'a> {
    columns: Vec<&'a [CteId]>,
    pitch: i32,
    rim: i32,
    /// The width of the place after the newest event.
    end: i32,
}

impl Grid<'_> {
    fn cell(&self, column: usize, panel: Rect) -> Rect {
        let left = panel.left + self.rim + column as i32 * self.pitch;
        Rect { left, right: left + self.pitch - self.rim, ..panel.grown(-self.rim) }
    }

    /// Where a listener stands that is at `position`.
    pub fn place_of(&self, position: Option<CteId>, panel: Rect) -> Rect {
        match position {
            Some(event) => self
                .cell(self.columns.partition_point(|run| run[0] <= event).saturating_sub(1), panel),
            None => panel.grown(-self.rim).take_right(self.end),
        }
    }
}

impl Drawing<'_> {
    pub(super) fn draw_lanes(&self, scene: &mut Scene) {
        let (scale, Some(first)) = (self.scale, self.layout.lanes.first()) else { return };
        if !self.layout.is_stacked {
            scene.add(heading(
                "heading:queues".into(),
                self.layout.headings[1],
                scale,
                &["Event queues"],
                "ct_equeue_t",
            ));
        }
        let (rim, end) = (scale.tenths(3), scale.tenths(30));
        let room = first.panel.width() - end - 2 * rim;
        let columns = self.selection.columns((room / scale.tenths(40)).max(3) as usize);
        let pitch = (room / columns.len().max(1) as i32).min(scale.tenths(85));
        let grid = Grid { columns, pitch, rim, end };

        for (lane, place) in self.selection.lanes.iter().zip(&self.layout.lanes) {
            if let Some(queue) = self.kernel.ctfs.queues.get(lane.queue) {
                self.draw_panel(scene, &grid, lane.queue, queue, place);
                self.draw_events(scene, &grid, lane.queue, place.panel);
                self.draw_listeners(scene, &grid, lane, place);
            }
        }
    }

    fn draw_panel(
        &self,
        scene: &mut Scene,
        grid: &Grid,
        id: QueueId,
        queue: &Equeue,
        place: &LanePlace,
    ) {
        let look = match self.step {
            Some(CtProbe::Drained(other, _)) if *other == id => Look::FAILED,
            _ => Look { dashed: queue.is_dead(), ..Look::PANEL },
        };
        scene.add(
            look.frame(format!("lane:{}", id.0), place.panel, self.scale).of(Object::Queue(id)),
        );

        let (name, dead) = (queue_name(queue), if queue.is_dead() { ", dead" } else { "" });
        scene.description += &format!("The {name}{dead}: ");
        let owner = Some(Pid(queue.whose)).filter(|pid| self.kernel.procs.get(*pid).is_some());
        let (plain, kernel_name) = match (queue.ctq_listno, owner) {
            (CTEL_BUNDLE, _) => ("All contracts".into(), name.as_str()),
            (CTEL_PBUNDLE, Some(owner)) => {
                (format!("All that {} owns", self.moment.process_name(owner)), "pbundle")
            }
            _ => (capital(&name), ""),
        };
        let (plain, short) = (plain + dead, short_queue_name(queue));
        let wordings = if self.layout.density.has_tall_lanes {
            vec![&*plain, &*short]
        } else {
            vec![kernel_name, &*short]
        };
        let wordings: Vec<_> = wordings.into_iter().filter(|text| !text.is_empty()).collect();
        let beside = if self.layout.density.has_tall_lanes { kernel_name } else { "" };
        scene.add(
            heading(format!("lane-name:{}", id.0), place.name, self.scale, &wordings, beside)
                .part_of(Object::Queue(id)),
        );

        let style = (self.scale.text(), Colour::Muted);
        scene.add(label(
            format!("tail:{}", id.0),
            grid.place_of(None, place.panel),
            Anchor::Middle,
            style,
            &["tail"],
        ));
    }

    fn draw_events(&self, scene: &mut Scene, grid: &Grid, queue: QueueId, panel: Rect) {
        let is_held = |id: &&CteId| {
            self.kernel.ctfs.events.get(**id).is_some()
                && self.kernel.member(queue, **id).on.is_some_and(|(on, _)| on == queue)
        };
        for (column, run) in grid.columns.iter().enumerate() {
            let (place, held) = (grid.cell(column, panel), run.iter().filter(is_held).count());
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
                    self.scale,
                    &[format!("{held}{more} more"), format!("+{held}")],
                    &[],
                ));
            } else if run.len() == 1 && (held == 1 || step.is_some()) {
                self.draw_event(scene, key, place, queue, run[0], step);
            }
        }
    }

    fn draw_event(
        &self,
        scene: &mut Scene,
        key: String,
        place: Rect,
        queue: QueueId,
        id: CteId,
        step: Option<QueueStep>,
    ) {
        let event = self.kernel.cte(id);
        let (look, state) = self.state_of(queue, id, step);
        let (number, kind) = (format!("#{}", event.cte_id), event_type(self.kernel, event));
        scene.description += &format!("{number} {kind}, {}. ", state[0]);

        let mut titles = vec![format!("{number} {kind}"), number.clone()];
        if event.cte_flags == 0 {
            titles.insert(1, format!("{number} crit"));
        }
        let is_whole =
            self.scale.text().bold().width(&titles[0]) <= place.width() - self.scale.tenths(4);
        let is_plain = step.is_none() && matches!(event.cte_flags, CTE_INFO | 0) && !look.dashed;
        let is_plain =
            is_plain && self.scale.text().width(&kind) <= place.width() - self.scale.tenths(4);
        let detail: Vec<_> = if is_plain && !is_whole {
            vec![kind]
        } else {
            state.iter().map(|text| String::from(*text)).collect()
        };

        // It sets out from its contract.
        let family = self.layout.families.iter().find(|family| family.ct == event.cte_contract);
        let route = family.map(|family| Curve::straight(family.frame.centre(), place.centre()));
        let is_arriving = self.moment.previous.ctfs.events.get(id).is_none() || step.is_some();
        let shape = look
            .tile(key, place, self.scale, &titles, &detail)
            .along(route.filter(|_| is_arriving));
        scene.add(shape.of(Object::CtEvent(id)).about([Object::Queue(queue)]));
    }

    /// How an event looks in one queue, where `step` may be happening to it.
    fn state_of(
        &self,
        queue: QueueId,
        id: CteId,
        step: Option<QueueStep>,
    ) -> (Look, &'static [&'static str]) {
        let event = self.kernel.cte(id);
        let (own, gone) =
            (Look::tinted(Hue::of_event(event.cte_id)), Look { dashed: true, ..Look::FAILED });
        let (look, state): (_, &[&str]) = match event.cte_flags {
            _ if self.kernel.member(queue, id).ctm_trimmed => {
                (Look { dashed: true, ..own }, &["marked"])
            }
            CTE_INFO => (own, &["informative", "info"]),
            CTE_NEG => (Look::solid(Hue::of_event(event.cte_id)), &["a question", "asks"]),
            0 => (Look::solid(Hue::of_event(event.cte_id)), &["critical", "crit"]),
            _ => (Look { weight: BOLD, ..own }, &["acknowledged", "acked"]),
        };
        let is_acknowledged =
            matches!(self.step, Some(CtProbe::Acknowledged { event, .. }) if *event == id);
        match step {
            Some(QueueStep::Dropped) => (gone, &["dropped", "drop"]),
            Some(QueueStep::Trimmed { .. } | QueueStep::Vacated) => (gone, &["removed", "gone"]),
            Some(QueueStep::Stopped { .. }) => (look.now_if(true), &["trim stops", "stops"]),
            _ => (look.now_if(step.is_some() || is_acknowledged), state),
        }
    }
}
