//! The card of each process, with the structures inside it and the threads that sleep in it.

use super::Path;
use super::layout::ProcessPlace;
use super::participants::Spot;
use crate::explain::{base_name, fate};
use crate::inspect::Object;
use crate::kernel::proc::{Pid, ProcState, ThreadId};
use crate::scene::card::{Card, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::Rect;
use crate::scene::labels::label;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

impl Path<'_> {
    pub(super) fn draw_processes(&self, scene: &mut Scene) {
        for place in &self.layout.processes {
            let pid = place.process.pid;
            match self.kernel.procs.get(pid) {
                Some(proc) if proc.is_alive() => self.draw_living(scene, place),
                Some(proc) => self.draw_ended(scene, place, proc.p_stat),
                None => {}
            }
        }
        if let Some((others, line)) = self.layout.other_processes {
            let wordings = [format!("and {others} more"), format!("+{others}")];
            let style = (self.scale.text(), Colour::Muted);
            scene.add(label("other-processes", line, Anchor::Start, style, &wordings));
        }
    }

    fn draw_living(&self, scene: &mut Scene, place: &ProcessPlace) {
        let pid = place.process.pid;
        let tinted = Look::tinted(Hue::of_process(pid.0));
        let look = self.look(Spot::Proc(pid), Look { fill: Colour::Paper, ..tinted });
        let frame = look.frame(format!("process:{}", pid.0), place.card, self.scale);
        scene.add(frame.of(Object::Proc(pid)));

        let name = self.moment.process_name(pid);
        let program = self.kernel.procs[pid].u_comm.as_deref().map(base_name);
        let program = program.filter(|_| self.moment.user.is_none());
        let asides = match program.filter(|program| *program != name) {
            Some(program) => vec![format!("{program}, pid {}", pid.0), program.into()],
            None if name == pid.0.to_string() => vec![],
            None => vec![format!("pid {}", pid.0), pid.0.to_string()],
        };
        scene.description += &format!("Process {name}: ");
        scene.add(self.title(pid, place.band, tinted, &name, &asides));

        if self.moment.shows(ViewPart::Chain) && !place.rows.is_empty() {
            self.draw_nesting(scene, place);
        }
        self.draw_memory(scene, place);
        self.draw_slots(scene, place);
        for (tid, pill) in place.process.sleepers.iter().zip(&place.sleepers) {
            self.draw_sleeper(scene, *tid, *pill);
        }
    }

    /// The band at the top of a card.
    fn title(&self, pid: Pid, room: Rect, look: Look, name: &str, asides: &[String]) -> Shape {
        let band = room.grown(-2);
        let mut title = Card::new(format!("title:{}", pid.0), band, look, self.scale);
        title.shape.parts[0] =
            Part::rect(band.from(band.corner()), self.scale.radius() - 2).fill(look.fill);
        let mut line = title.rest;
        if self.moment.user.is_some() {
            // The pid goes beside the name, and both keep clear of the pill.
            let (code, pill) = (self.scale.code(), self.pill_room(self.header(room)));
            let end = pill.from(band.corner()).left - 2;
            let after_name = line.left + self.scale.title().width(name) + self.scale.gap();
            line.right = end.min(after_name + code.width(code.pick(asides, end - after_name)));
        }
        // Captions and output go by the pid, so it comes closer to the name before it is left out.
        let (code, beside) = (self.scale.code(), line.width() - self.scale.title().width(name));
        let aside = match code.pick(asides, beside - self.scale.gap()) {
            "" => code.pick(asides, beside - 1),
            aside => aside,
        };
        let aside = code.at(line.right_middle(), Anchor::End, Colour::Muted, aside);
        title.title_in(line, &[name], &[]).shape.with(aside).part_of(Object::Proc(pid))
    }

    fn draw_ended(&self, scene: &mut Scene, place: &ProcessPlace, state: ProcState) {
        let (pid, scale) = (place.process.pid, self.scale);
        let name = self.moment.process_name(pid);
        let mut fates = vec!["has exited".to_owned(), "exited".into()];
        if let ProcState::Zombie(status) = state {
            fates.insert(0, format!("ended: {}", fate(status)));
        }
        scene.description += &format!("Process {name} {}. ", fates[0]);

        let card =
            Rect { bottom: place.card.bottom.min(place.card.top + scale.card(1)), ..place.card };
        let hue = Colour::Strong(Hue::of_process(pid.0));
        let look = self.look(Spot::Proc(pid), Look { stroke: hue, ink: hue, ..Look::HOLLOW });
        let card = Card::new(format!("process:{}", pid.0), card, look, scale);
        let asides = if card.rest.height() < scale.card(1) { &fates[..] } else { &[] };
        let card = card.title(&[name], asides).line(scale.text(), Colour::Muted, &fates);
        scene.add(card.shape.of(Object::Proc(pid)));
    }

    /// `proc_t` holds `user_t`, which holds `uf_info_t`, whose `fi_list` is the rows.
    fn draw_nesting(&self, scene: &mut Scene, place: &ProcessPlace) {
        let (pid, scale, rim) = (place.process.pid, self.scale, self.scale.tenths(3));
        let levels = [
            ("proc_t", "", Object::Proc(pid), None),
            ("user_t", "p_user", Object::User(pid), Some(Look::PANEL)),
            ("uf_info_t", "u_finfo", Object::Finfo(pid), Some(Look::PLAIN)),
            ("uf_entry_t", "fi_list", Object::Slots(pid), None),
        ];
        let mut inside = Rect { top: place.card.top + scale.heading(), ..place.card };
        for (kind, member, object, look) in levels {
            if let Some(look) = look {
                inside = Rect { bottom: inside.bottom - rim, ..inside.inset(rim) };
                scene.add(look.frame(format!("{kind}:{}", pid.0), inside, scale).of(object));
            }
            let line = inside.take_top(scale.line()).inset(rim + 1);
            let (font, key) = (scale.code(), format!("nested:{kind}:{}", pid.0));
            let both = format!("{kind}  {member}");
            let (first, second) = match font.width(&both) <= line.width() {
                true => (kind, member),
                false if object == Object::Slots(pid) => (member, ""),
                false => (kind, ""),
            };
            let words = label(key, line, Anchor::Start, (font.bold(), Colour::Ink), &[first]);
            let end = line.right_middle() - words.at;
            let words = words.with(font.at(end, Anchor::End, Colour::Muted, second));
            let is_the_table = object == Object::Slots(pid);
            scene.add(if is_the_table { words.of(object) } else { words.part_of(object) });
        }
    }

    fn draw_sleeper(&self, scene: &mut Scene, tid: ThreadId, pill: Rect) {
        let Some(thread) = self.kernel.threads.get(tid).filter(|thread| thread.t_slept) else {
            return;
        };
        let call = thread.call.as_ref().map_or("", |call| call.function.name());
        // A student has called `pthread_join`, and never heard of `lwp_park`.
        let call = self.moment.user.and_then(|user| user.library_function(tid)).unwrap_or(call);
        let state = if thread.is_asleep() { "asleep" } else { "woken" };
        let who = if thread.t_tid > 1 { self.moment.thread_name(tid) + " " } else { String::new() };
        let wordings = [format!("{who}{state} in {call}"), format!("{who}{state}"), state.into()];
        scene.description += &format!("{}. ", wordings[0]);

        let look = Look::WAITING.now_if(!thread.is_asleep());
        let mut shape = look.tile(format!("thread:{}", tid.0), pill, self.scale, &wordings, &[]);
        shape.parts[0] = look.outline(pill.from(pill.centre()), pill.height() / 2);
        scene.add(shape.on(Layer::Solid).of(Object::Thread(tid)));
    }
}
