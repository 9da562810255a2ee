//! The threads: those that wait, in their real order, and those that take events, with their lists.

use super::Bay;
use super::card::{Cell, bit_wordings, fold};
use super::layout::{GAP, LINE};
use crate::explain::event_name;
use crate::inspect::{Object, Value};
use crate::kernel::Probe;
use crate::kernel::abi::{PORT_SOURCE_ALERT, PORT_SOURCE_TIMER};
use crate::kernel::port::{EventStep, Getter, Phase, PortStep};
use crate::kernel::proc::{ProcProbe, ThreadId, ThreadState};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::names::thread_name;
use crate::scene::shape::{Colour, Layer};
use crate::scene::text::{Anchor, Font, shortest};
use crate::scene::tile::{Look, across};
use crate::scene::{Scene, Shape};

/// How far a thread has come in its `port_getn`.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Asleep,
    Woken,
    Running,
    Returned,
}

impl State {
    fn word(self) -> &'static str {
        match self {
            State::Asleep => "asleep",
            State::Woken => "woken",
            State::Running => "running",
            State::Returned => "returned",
        }
    }

    fn look(self) -> Look {
        match self {
            State::Asleep => Look { fill: Colour::Shade, ..Look::CONTAINER },
            State::Woken => Look::NOW,
            State::Running => Look { fill: Colour::Paper, ..Look::NOW },
            State::Returned => Look::PLAIN,
        }
    }
}

/// A line of a thread's card.
enum Row {
    Title,
    Field,
}

/// What a thread has got so far.
fn got(getter: &Getter) -> String {
    if getter.timed_out {
        format!("{}, ETIME", getter.events.len())
    } else {
        format!("{} of max {}", getter.events.len(), getter.request.max)
    }
}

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

    fn state_of(&self, tid: ThreadId, getter: &Getter) -> State {
        match self.kernel.threads[tid].t_state {
            _ if getter.phase == Phase::Done => State::Returned,
            ThreadState::Asleep(_) => State::Asleep,
            ThreadState::Woken(_) => State::Woken,
            ThreadState::Running => State::Running,
            _ => State::Returned,
        }
    }

    /// How long it will still wait, if it has a timeout.
    fn time_left(&self, getter: &Getter) -> Option<Value> {
        Some(Value::Duration(getter.deadline?.saturating_sub(self.kernel.now)))
    }

    /// `rank` is its place among the waiters, if it is one.
    fn draw_thread(&self, scene: &mut Scene, tid: ThreadId, seat: Rect, rank: Option<usize>) {
        let Some(getter) = self.getter(tid) else { return };
        let name = thread_name(self.kernel, tid);
        let state = self.state_of(tid, getter);
        let refused = rank == Some(0) && self.port_step() == Some(PortStep::NotWoken);
        let look = state.look();
        let look = if refused { Look { stroke: Colour::Now, weight: 5, ..look } } else { look };
        self.draw_wakeup(scene, tid, seat);

        let wants = getter.nget.to_string();
        let (label, value) = match (rank, self.time_left(getter)) {
            (None, _) => ("got", got(getter)),
            (Some(_), Some(time)) => ("timeout", format!("in {time}")),
            (Some(_), None) => ("timeout", "none".into()),
        };
        scene.description += &format!("{name} {}, wants {wants}, {label} {value}. ", state.word());
        let mut shape =
            look.frame(format!("thread:{}", tid.0), Layer::Solid, seat).of(Object::Thread(tid));
        let inside = seat.from(seat.centre()).inset(7);
        let line = |middle| Rect { top: inside.top + middle, ..inside };
        let title = line(self.scale.row / 2);
        if seat.height() > self.scale.row {
            let first = self.scale.row + LINE / 2 - 2;
            self.write_row(&mut shape, title, Row::Title, &name, state.word());
            self.write_row(&mut shape, line(first), Row::Field, "wants", &wants);
            self.write_row(&mut shape, line(first + LINE), Row::Field, label, &value);
        } else {
            let name = match rank {
                // In a grid the order has to be spelt out.
                Some(rank) if self.scale.narrow => format!("{}. {name}", rank + 1),
                _ => name,
            };
            let summary = self.summary(getter, state, rank.is_some());
            self.write_row(&mut shape, title, Row::Title, &name, &summary);
        }
        scene.add(shape);
    }

    /// An arrow from the queue, if this step wakes the thread.
    fn draw_wakeup(&self, scene: &mut Scene, tid: ThreadId, seat: Rect) {
        let Some(&Probe::Proc(ProcProbe::Wakeup { thread, .. })) = self.moment.probe else {
            return;
        };
        if thread == tid && !self.scale.narrow {
            let lane = self.place.list;
            let from = pt(lane.right + 1, lane.centre().y);
            let to = pt(seat.left - 1, seat.top + self.scale.row / 2);
            scene.arrow(self.key("wake"), across(from, to), true);
        }
    }

    /// The wordings for a thread that has only one line.
    fn summary(&self, getter: &Getter, state: State, is_waiter: bool) -> String {
        let word = state.word();
        let wants = format!("wants {}", getter.nget);
        if !is_waiter {
            let count = getter.events.len();
            format!("{word}, {wants}, got {}\n{word}, got {count}\ngot {count}", got(getter))
        } else if state != State::Asleep {
            format!("{word}, {wants}\n{word}")
        } else if let Some(time) = self.time_left(getter) {
            format!("{wants}, {time}\n{wants}")
        } else {
            wants
        }
    }

    /// Writes at both ends of the top edge of `line`. The value is cut last, since it is what the
    /// row is for.
    fn write_row(&self, shape: &mut Shape, line: Rect, row: Row, name: &str, value: &str) {
        let plain = self.scale.font;
        let (font, colour) = match row {
            Row::Title => (plain.bold(), Colour::Ink),
            Row::Field => (plain, Colour::Muted),
        };
        let room = line.width() - 6;
        let kept_for_name = font.width(shortest(name)).min(line.width() / 3);
        let value = plain.best(value, room - kept_for_name);
        let name = font.best(name, room - plain.width(&value));
        shape.parts.push(font.at(line.corner(), Anchor::Start, colour, name));
        shape.parts.push(plain.at(pt(line.right, line.top), Anchor::End, Colour::Ink, value));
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
