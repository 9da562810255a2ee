//! The threads: those that wait, in their real order, and those that take events, with their lists.

use super::Bay;
use super::card::{Cell, bit_wordings, fold};
use super::layout::{GAP, LINE};
use crate::explain::event_name;
use crate::inspect::Object;
use crate::inspect::Value::Duration;
use crate::kernel::Probe;
use crate::kernel::abi::{PORT_SOURCE_ALERT, PORT_SOURCE_TIMER};
use crate::kernel::port::{EventStep, Getter, Phase, PortStep};
use crate::kernel::proc::{ProcProbe, ThreadId, ThreadState};
use crate::scene::Scene;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::names::thread_name;
use crate::scene::shape::{Colour, Layer};
use crate::scene::text::{Anchor, Font};
use crate::scene::tile::{Look, across};

impl Bay<'_> {
    pub(super) fn draw_threads(&self, scene: &mut Scene) {
        let (waiters, seats) = (&self.port.portq_thread, &self.place.waiters);
        for (i, (waiter, seat)) in waiters.iter().zip(seats).enumerate() {
            if i + 1 == seats.len() && waiters.len() > seats.len() {
                let text = format!("and {} more", waiters.len() - i);
                scene.label(
                    self.key("other-waiters"),
                    *seat,
                    Anchor::Middle,
                    Font::NOTE,
                    Colour::Muted,
                    &text,
                );
            } else {
                self.draw_thread(scene, waiter.thread, *seat, Some(i));
            }
        }
        for (&(tid, _), &(seat, list)) in self.place.roster.takers.iter().zip(&self.place.takers) {
            if let Some(getter) = self.getter(tid).filter(|_| self.port.waiter(tid).is_none()) {
                self.draw_thread(scene, tid, seat, None);
                self.draw_list(scene, tid, getter, list);
            }
        }
    }

    fn getter(&self, tid: ThreadId) -> Option<&Getter> {
        let thread =
            self.kernel.threads.get(tid).filter(|thread| thread.t_state != ThreadState::Dead)?;
        thread.t_getter.as_ref().filter(|getter| getter.port == self.vp)
    }

    /// `rank` is its place among the waiters, if it is one.
    fn draw_thread(&self, scene: &mut Scene, tid: ThreadId, seat: Rect, rank: Option<usize>) {
        let Some(getter) = self.getter(tid) else { return };
        let (thread, name) = (&self.kernel.threads[tid], thread_name(self.kernel, tid));
        let (state, look) = match thread.t_state {
            ThreadState::Asleep(_) if getter.phase != Phase::Done => {
                ("asleep", Look { fill: Colour::Shade, ..Look::CONTAINER })
            }
            ThreadState::Woken(_) if getter.phase != Phase::Done => ("woken", Look::NOW),
            ThreadState::Running if getter.phase != Phase::Done => {
                ("running", Look { fill: Colour::Paper, ..Look::NOW })
            }
            _ => ("returned", Look::PLAIN),
        };
        let refused = rank == Some(0) && self.port_step() == Some(PortStep::NotWoken);
        let look = if refused { Look { stroke: Colour::Now, weight: 5, ..look } } else { look };
        let woken = matches!(self.moment.probe, Some(Probe::Proc(ProcProbe::Wakeup { thread, .. })) if *thread == tid);
        if woken && !self.scale.narrow {
            let lane = self.place.list;
            scene.arrow(
                self.key("wake"),
                across(
                    pt(lane.right + 1, lane.centre().y),
                    pt(seat.left - 1, seat.top + self.scale.row / 2),
                ),
                true,
            );
        }

        let wants = format!("wants {}", getter.nget);
        let (label, value) = match getter.deadline {
            _ if rank.is_none() && getter.timed_out => {
                ("got", format!("{}, ETIME", getter.events.len()))
            }
            _ if rank.is_none() => {
                ("got", format!("{} of max {}", getter.events.len(), getter.request.max))
            }
            Some(deadline) => {
                ("timeout", format!("in {}", Duration(deadline.saturating_sub(self.kernel.now))))
            }
            None => ("timeout", "none".into()),
        };
        scene.description += &format!("{name} {state}, {wants}, {label} {value}. ");
        let inside = seat.from(seat.centre()).inset(7);
        let mut shape =
            look.frame(format!("thread:{}", tid.0), Layer::Solid, seat).of(Object::Thread(tid));
        // The value is cut last, since it is what the row is for.
        let mut row = |y: i32, font: Font, colour: Colour, left: &str, right: &str| {
            let right = self.scale.font.best(
                right,
                inside.width()
                    - font.width(left.lines().last().unwrap_or_default()).min(inside.width() / 3)
                    - 6,
            );
            let left = font.best(left, inside.width() - self.scale.font.width(&right) - 6);
            shape.parts.push(font.at(pt(inside.left, inside.top + y), Anchor::Start, colour, left));
            shape.parts.push(self.scale.font.at(
                pt(inside.right, inside.top + y),
                Anchor::End,
                Colour::Ink,
                right,
            ));
        };
        let (font, middle) = (self.scale.font, self.scale.row / 2);
        if seat.height() > self.scale.row {
            row(middle, font.bold(), Colour::Ink, &name, state);
            row(
                self.scale.row + LINE / 2 - 2,
                font,
                Colour::Muted,
                "wants",
                &getter.nget.to_string(),
            );
            row(self.scale.row + LINE * 3 / 2 - 2, font, Colour::Muted, label, &value);
        } else {
            let summary = match rank {
                None => format!(
                    "{state}, {wants}, got {value}\n{state}, got {0}\ngot {0}",
                    getter.events.len()
                ),
                Some(_) if state != "asleep" => format!("{state}, {wants}\n{state}"),
                Some(_) => format!(
                    "{wants}{}\n{wants}",
                    value.strip_prefix("in").map(|time| format!(",{time}")).unwrap_or_default()
                ),
            };
            // In a grid the order has to be spelt out.
            let number = rank.filter(|_| self.scale.narrow).map(|rank| format!("{}. ", rank + 1));
            row(middle, font.bold(), Colour::Ink, &(number.unwrap_or_default() + &name), &summary);
        }
        scene.add(shape);
    }

    fn draw_list(&self, scene: &mut Scene, tid: ThreadId, getter: &Getter, list: Rect) {
        scene.add(Look::HOLLOW.frame(format!("list:{}", tid.0), Layer::Backdrop, list));
        let (events, room) = (&getter.events, list.grown(-GAP));
        if events.is_empty() {
            let text = if getter.request.one { "ev, empty" } else { "list[], empty" };
            scene.label(
                format!("list-name:{}", tid.0),
                room,
                Anchor::Middle,
                self.scale.font,
                Colour::Muted,
                text,
            );
            return;
        }
        let columns = if getter.request.max == 1 && !self.scale.narrow {
            1
        } else {
            self.scale.list_columns()
        };
        let places = (columns * (list.height() / (self.scale.card + GAP))) as usize;
        let arrives = self.port.latest == Some(tid)
            && (self.port_step() == Some(PortStep::AlertTaken)
                || matches!(self.event_step(), Some((.., EventStep::Delivered))));
        if let Some(lane) = self
            .place
            .get_list
            .filter(|_| arrives && !self.scale.narrow && self.port_step().is_none())
        {
            scene.arrow(
                self.key("deliver"),
                across(pt(lane.right + 1, lane.centre().y), pt(list.left - 1, list.centre().y)),
                true,
            );
        }
        let cells = match events.len() {
            len if len > places && places < 3 => vec![Cell::Fold(len - 1), Cell::Item(len - 1)],
            len => fold(len, places, 0),
        };
        for (i, cell) in cells.into_iter().enumerate() {
            let place = room.cell(i, columns, self.scale.card, pt(GAP, GAP));
            match cell {
                Cell::Fold(events) => {
                    self.draw_fold(scene, format!("fold:list:{}", tid.0), place, events)
                }
                Cell::Item(index) => {
                    let event = &events[index];
                    let look =
                        if arrives && index + 1 == events.len() { Look::NOW } else { Look::PLAIN };
                    let detail = match event.source {
                        PORT_SOURCE_TIMER => format!("count {0}\n{0}", event.events),
                        source => bit_wordings(source, event.events),
                    };
                    let route = (event.source == PORT_SOURCE_ALERT)
                        .then(|| Curve::straight(self.alert_place().centre(), place.centre()));
                    scene.description += &format!("It has {}. ", event_name(self.kernel, event));
                    scene.add(self.card(event, None, place, look, &detail).along(route));
                }
            }
        }
    }
}
