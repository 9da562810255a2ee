//! The threads: those that wait come first, in their real order, and each has the list that it fills.

use super::events::{Cell, bit_wordings, fold, look_of_serial};
use super::layout::{event_height, rim};
use super::{Bay, way, way_down};
use crate::explain::event_name;
use crate::inspect::Object;
use crate::inspect::Value::Duration;
use crate::kernel::abi::PORT_SOURCE_ALERT;
use crate::kernel::port::{EventStep, Getter, Phase, PortEvent, PortStep};
use crate::kernel::proc::{ThreadId, ThreadState};
use crate::scene::card::{Card, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

/// A list has places for so many cards, unless no list ever holds as many.
const PLACES: usize = 3;
/// On a phone, the share of a thread's card that its words take, in percent.
const WORDS_ON_A_PHONE: i32 = 42;

impl Bay<'_> {
    pub(super) fn draw_threads(&self, scene: &mut Scene) {
        let (place, waiters) = (self.place, &self.port.portq_thread);
        let is_alive = |tid: &ThreadId| {
            self.kernel.threads.get(*tid).is_some_and(|thread| thread.t_state != ThreadState::Dead)
        };
        let others =
            place.roster.threads.iter().copied().filter(|tid| self.port.waiter(*tid).is_none());
        let (waiting, others) =
            (waiters.iter().map(|waiter| waiter.thread), others.filter(is_alive));

        let seated: Vec<_> = match place.benches.is_empty() {
            true => waiting.clone().chain(others).collect(),
            false => self
                .port
                .latest
                .into_iter()
                .filter(|tid| is_alive(tid) && self.port.waiter(*tid).is_none())
                .collect(),
        };
        for (tid, seat) in seated.iter().zip(&place.seats) {
            self.draw_seated(scene, *tid, *seat);
        }
        for (rank, (tid, bench)) in waiting.zip(&place.benches).enumerate() {
            if rank + 1 == place.benches.len() && waiters.len() > rank + 1 {
                let (text, style) = (
                    format!("and {} more", waiters.len() - rank),
                    (self.scale.text(), Colour::Muted),
                );
                scene.add(label(self.key("other-waiters"), *bench, Anchor::Middle, style, &[text]));
            } else {
                let state = self.state(tid);
                let wordings = [format!("{}: {}", self.name(tid), state[0]), self.name(tid)];
                scene.description += &format!("{}. ", wordings[0]);
                scene.add(
                    self.look(tid)
                        .tile(self.thread_key(tid), *bench, self.scale, &wordings, &[])
                        .of(Object::Thread(tid)),
                );
            }
        }

        self.draw_way_out(scene, &seated);
    }

    /// Only the first in line is ever woken, so it leads to that one, or to the one that has just taken.
    fn draw_way_out(&self, scene: &mut Scene, seated: &[ThreadId]) {
        let (place, waiters) = (self.place, &self.port.portq_thread);
        let first = place.benches.first().filter(|_| !waiters.is_empty()).or(place.seats.first());
        let Some(first) = first.filter(|_| !seated.is_empty() || !waiters.is_empty()) else {
            return;
        };
        let curve = if self.scale.narrow {
            way_down(first.centre().x, place.frame, *first)
        } else {
            let from = pt(place.frame.right, place.get_list.unwrap_or(place.list).centre().y);
            let taker = seated.iter().position(|tid| Some(*tid) == self.port.latest);
            let has_taken =
                |seat: &usize| self.getter(seated[*seat]).is_some_and(|it| !it.events.is_empty());
            let to =
                taker.filter(has_taken).and_then(|seat| place.seats.get(seat)).unwrap_or(first);
            Some(Curve::across(from, to.left_middle() - pt(1, 0)))
        };
        if let Some(curve) = curve {
            let is_now = matches!(self.event_step(), Some((.., EventStep::Delivered)));
            scene.add(way(self.key("deliver"), curve, is_now));
        }
    }

    /// A thread that asks two ports has a card at each.
    fn thread_key(&self, tid: ThreadId) -> String {
        self.key(&format!("thread:{}", tid.0))
    }

    fn getter(&self, tid: ThreadId) -> Option<&Getter> {
        self.kernel.threads[tid].t_getter.as_ref().filter(|getter| getter.port == self.vp)
    }

    /// With its place in the line, if there is a line.
    fn name(&self, tid: ThreadId) -> String {
        let waiters = &self.port.portq_thread;
        let rank =
            waiters.iter().position(|waiter| waiter.thread == tid).filter(|_| waiters.len() > 1);
        rank.map(|rank| format!("{}. ", rank + 1)).unwrap_or_default()
            + &self.moment.thread_name(tid)
    }

    fn look(&self, tid: ThreadId) -> Look {
        let thread = &self.kernel.threads[tid];
        let is_in_call = self.getter(tid).is_some_and(|getter| getter.phase != Phase::Done);
        let is_first = self.port.portq_thread.first().is_some_and(|waiter| waiter.thread == tid);
        let own = Look { fill: Colour::Paper, ..Look::tinted(Hue::of_process(thread.t_procp.0)) };
        match is_in_call && thread.is_asleep() {
            true => Look { ink: own.ink, ..Look::WAITING }
                .now_if(is_first && self.port_step() == Some(PortStep::NotWoken)),
            false => own.now_if(is_in_call),
        }
    }

    /// What it is doing, longest first.
    fn state(&self, tid: ThreadId) -> Vec<String> {
        let Some(getter) = self.getter(tid) else {
            return vec!["has not asked yet".into(), "has not asked".into()];
        };
        let (wants, got) = (format!("wants {}", getter.nget), getter.events.len());
        match self.kernel.threads[tid].t_state {
            _ if getter.phase == Phase::Done && getter.timed_out => {
                vec![format!("ETIME, got {got}")]
            }
            _ if getter.phase == Phase::Done => {
                vec![format!("returned, got {got}"), format!("got {got}")]
            }
            ThreadState::Asleep(_) => {
                let until =
                    getter.deadline.map(|end| format!("asleep until {}, {wants}", Duration(end)));
                until.into_iter().chain([format!("asleep, {wants}"), wants]).collect()
            }
            ThreadState::Woken(_) => vec![format!("woken, {wants}"), "woken".into()],
            _ => vec![format!("running, {wants}"), "running".into()],
        }
    }

    fn draw_seated(&self, scene: &mut Scene, tid: ThreadId, seat: Rect) {
        let (scale, rim, thread) = (self.scale, rim(self.scale), &self.kernel.threads[tid]);
        let (name, state) = (self.name(tid), self.state(tid));
        scene.description += &format!("{name} {}. ", state[0]);

        let mut card = Card::new(self.thread_key(tid), seat, self.look(tid), scale);
        let mut list = Rect {
            top: seat.bottom - 2 * rim - event_height(scale),
            bottom: seat.bottom - 2 * rim,
            ..seat.inset(2 * rim)
        };
        if scale.narrow {
            card.rest.right = seat.width() * WORDS_ON_A_PHONE / 100;
            list = Rect { left: seat.left + card.rest.right + rim, ..seat.grown(-rim) };
        }
        let has_several = self.kernel.pids.len() > 1;
        let asides: Vec<_> =
            has_several.then(|| format!("pid {}", thread.t_procp.0)).into_iter().collect();
        let mut card = card.title(&[name], &asides).line(scale.text(), Colour::Ink, &state);

        let places = self.place.roster.longest_list.min(PLACES);
        let width = if places == 1 { list.width().min(scale.tenths(80)) } else { list.width() };
        let list = Rect { right: list.left + width, ..list };
        let cell = |index: usize| list.cell(index, places as i32, list.height(), pt(rim, 0));
        let room = self.getter(tid).map_or(0, |getter| places.min(getter.request.max as usize));
        card.shape
            .parts
            .extend((0..room).map(|index| {
                Look::HOLLOW.outline(cell(index).from(seat.corner()), scale.radius())
            }));
        let process = (thread.t_tid == 1).then_some(Object::Proc(thread.t_procp));
        scene.add(card.shape.on(Layer::Backdrop).of(Object::Thread(tid)).about(process));

        let Some(events) = self.getter(tid).map(|getter| &getter.events) else { return };
        for (index, content) in fold(events.len(), PLACES, 0).into_iter().enumerate() {
            match content {
                Cell::Fold(events) => {
                    self.draw_fold(scene, format!("fold:list:{}", tid.0), cell(index), events)
                }
                Cell::Item(item) => {
                    scene.description +=
                        &format!("It has {}. ", event_name(self.kernel, &events[item]));
                    scene.add(
                        self.delivered(tid, events, item, cell(index))
                            .about([Object::Thread(tid)])
                            .about(process),
                    );
                }
            }
        }
    }

    fn delivered(&self, tid: ThreadId, events: &[PortEvent], index: usize, place: Rect) -> Shape {
        let event = &events[index];
        let is_arriving = self.port.latest == Some(tid)
            && index + 1 == events.len()
            && (self.port_step() == Some(PortStep::AlertTaken)
                || matches!(self.event_step(), Some((.., EventStep::Delivered))));
        let is_alert = event.source == PORT_SOURCE_ALERT;
        let look = if is_alert { Look::FAILED } else { look_of_serial(event.serial) };
        let route = is_alert.then(|| Curve::straight(self.alert_place().centre(), place.centre()));
        self.card(event, place, look.now_if(is_arriving), &bit_wordings(event.source, event.events))
            .along(route)
    }
}
