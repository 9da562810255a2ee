//! A C program's variables in the card of each process, and the pills that choose who runs next.

use super::Path;
use super::layout::ProcessPlace;
use super::memory::{Column, MemoryPlace, has_variables};
use super::sections::{Entry, Section};
use crate::inspect::Object;
use crate::kernel::proc::{Pid, ThreadId};
use crate::scene::card::{Look, THIN};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

const RUN_NEXT: &str = "Run next";
/// In tenths of the size of the type, the narrowest header whose pill has words.
const ROOM_FOR_WORDS: i32 = 130;

impl Path<'_> {
    pub(super) fn draw_memory(&self, scene: &mut Scene, place: &ProcessPlace) {
        let pid = place.process.pid;
        let Some(proc) = self.moment.user_proc(pid) else { return };
        if let Some(memory) = place.memory {
            if has_variables(self.moment, pid, memory.brevity) {
                self.draw_variables(scene, pid, memory);
            }
            self.draw_buffers(scene, proc, memory);
        }
        // The card's own header serves a thread that has none.
        let mut choices = proc.threads.iter().filter(|thread| thread.is_choice);
        if let Some(thread) = choices.find(|thread| scene.find(&pill_key(thread.id)).is_none()) {
            scene.add(self.pill(pid, thread.id, self.pill_room(self.header(place.band))));
        }
    }

    fn draw_variables(&self, scene: &mut Scene, pid: Pid, memory: MemoryPlace) {
        let MemoryPlace { variables: mut room, brevity, .. } = memory;
        let (memories, scale) = (self.memories, self.scale);
        let column = Column { memories, scale, width: room.width(), brevity };
        for section in &self.moment.sections(pid) {
            let paragraph = column.set(section);
            let origin = pt(0, 0) - room.take_top(paragraph.height).corner();
            if let Some(line) = paragraph.title {
                self.draw_section_title(scene, pid, section, line.from(origin));
            }
            for (entry, room) in paragraph.entries {
                scene.description += &format!("{} is {}. ", entry.name, entry.value);
                let shape = self.variable(pid, entry, room.from(origin));
                let route = self.route_of_copy(scene, pid, "variable", &entry.key, &shape);
                scene.add(shape.along(route.filter(|_| !entry.is_changed)));
            }
            if let Some((rest, room)) = paragraph.more {
                let key = format!("more-variables:{}:{}", pid.0, section.key);
                let wordings = [format!("+{rest} more"), format!("+{rest}")];
                let style = (scale.text(), Colour::Muted);
                let words = label(key, room.from(origin), Anchor::End, style, &wordings);
                scene.add(words.part_of(Object::Proc(pid)));
            }
        }
    }

    /// At a `fork`, the way from the like shape in the parent's card.
    pub(super) fn route_of_copy(
        &self,
        scene: &Scene,
        pid: Pid,
        kind: &str,
        key: &str,
        copy: &Shape,
    ) -> Option<Curve> {
        let parent = self.moment.forked_from(pid)?;
        let original = scene.find(&format!("{kind}:{}:{key}", parent.0))?;
        Some(Curve::straight(original.at, copy.at))
    }

    fn draw_section_title(&self, scene: &mut Scene, pid: Pid, section: &Section, mut line: Rect) {
        let title = section.title.as_deref().unwrap_or_default();
        let mut style = (self.scale.text(), Colour::Muted);
        if let Some(tid) = section.thread {
            let pill = self.pill_room(line);
            let mut threads = self.moment.user_proc(pid).into_iter().flat_map(|it| &it.threads);
            if threads.any(|thread| thread.id == tid && thread.is_choice) {
                let height = self.scale.tenths(14 + self.scale.air / 4) - 1;
                scene.add(self.pill(pid, tid, Rect::around(pill.centre(), pill.width(), height)));
            }
            line.right = pill.left - 2;
            style = (style.0.bold(), Colour::Strong(Hue::of_process(pid.0)));
        }
        line.left += self.scale.tenths(2);
        scene.description += &format!("{title} ");
        let key = format!("section:{}:{}", pid.0, section.key);
        let words = label(key, line, Anchor::Start, style, &[title]);
        let object = section.thread.map_or(Object::Proc(pid), Object::Thread);
        scene.add(words.part_of(object).about([Object::Proc(pid)]));
    }

    /// One that has just changed is boxed.
    fn variable(&self, pid: Pid, entry: &Entry, room: Rect) -> Shape {
        let (font, pad) = (self.scale.code(), self.scale.tenths(2));
        let line = room.from(room.corner()).inset(pad);
        let least_value = font.width(entry.value).min(line.width() / 2);
        let name = font.fit(entry.name, line.width() - least_value - font.width(" "));
        let indent = font.width(&name) + font.width(" ");
        let value = font.fit(entry.value, line.width() - indent);
        let right = indent + font.width(&value) + 2 * pad;

        let key = format!("variable:{}:{}", pid.0, entry.key);
        let mut shape = Shape::new(key, Layer::Solid, room.corner());
        let mut ink = Colour::Ink;
        if entry.is_changed {
            let outline = Rect::new(0, 1, right, room.height() - 2);
            shape.parts.push(Look { weight: THIN, ..Look::WAITING }.outline(outline, pad + 1));
            ink = Colour::NowInk;
        }
        shape
            .with(font.at(line.left_middle(), Anchor::Start, Colour::Muted, name))
            .with(font.bold().at(line.left_middle() + pt(indent, 0), Anchor::Start, ink, value))
            .part_of(Object::Proc(pid))
    }

    /// The line in the band of a card that has its title and its pill.
    pub(super) fn header(&self, band: Rect) -> Rect {
        band.grown(-self.scale.tenths(2 + self.scale.air / 4)).inset(self.scale.tenths(2))
    }

    /// At the right end of `header`. It is kept while there is no pill.
    pub(super) fn pill_room(&self, mut header: Rect) -> Rect {
        let has_words = !self.scale.narrow && header.width() >= self.scale.tenths(ROOM_FOR_WORDS);
        let words = if has_words { self.scale.text().bold().width(RUN_NEXT) } else { 0 };
        header.take_right(words + self.scale.tenths(22))
    }

    fn pill(&self, pid: Pid, tid: ThreadId, room: Rect) -> Shape {
        let look = Look { fill: Colour::Paper, ..Look::tinted(Hue::of_process(pid.0)) };
        let (font, side) = (self.scale.text().bold(), self.scale.tenths(3));
        let inside = room.from(room.centre());
        let mut shape = Shape::new(pill_key(tid), Layer::Overlay, room.centre())
            .with(look.outline(inside, inside.height() / 2));
        let mut tip = pt(side + 1, 0);
        if inside.width() > font.width(RUN_NEXT) {
            tip.x = inside.right - self.scale.tenths(7);
            shape.parts.push(font.at(pt(-2 * side, 0), Anchor::Middle, look.ink, RUN_NEXT));
        }
        // Drawn, since not every font has the triangle.
        let corners = [tip, tip + pt(-2 * side, -side), tip + pt(-2 * side, side)];
        shape.parts.push(Part::polygon(&corners).fill(look.ink));
        // It is about nothing, so that it never recedes.
        shape.object = Some(Object::Thread(tid));
        shape
    }
}

fn pill_key(tid: ThreadId) -> String {
    format!("run:{}", tid.0)
}
