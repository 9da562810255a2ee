//! The buffers of stdio, each a row of cells in the card of its process.

use super::Path;
use super::bytes::glyph;
use super::memory::{Brevity, MemoryPlace, buffers, cells_height};
use crate::inspect::Object;
use crate::inspect::user::{Buffer, UserProc};
use crate::kernel::proc::Pid;
use crate::scene::card::{Look, THIN};
use crate::scene::colour::Colour;
use crate::scene::geometry::Rect;
use crate::scene::labels::label;
use crate::scene::shape::Layer;
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};
use crate::words::count;

/// What is in one box of the row.
#[derive(Clone, Copy)]
enum Cell {
    Free,
    Byte(u8),
    /// So many bytes are left out, in a box so many cells wide.
    Cut(usize, usize),
}

impl Path<'_> {
    pub(super) fn draw_buffers(&self, scene: &mut Scene, proc: &UserProc, memory: MemoryPlace) {
        let (pid, scale, brevity) = (proc.pid, self.scale, memory.brevity);
        let mut rest = memory.buffers.inset(scale.tenths(2));
        for (index, buffer) in buffers(self.moment, proc, brevity).into_iter().enumerate() {
            let mut room = rest.take_top(brevity.buffer_height(scale));
            room.top += brevity.gap(scale);
            let key = format!("{index}:{}", buffer.fd);
            let (row, words) =
                self.buffer_words(buffer, &format!("{}:{key}", pid.0), room, brevity);
            words.into_iter().for_each(|words| scene.add(words.part_of(Object::Proc(pid))));

            let shape = self.cells(pid, &key, buffer, row);
            let route = self.route_of_copy(scene, pid, "buffer", &key, &shape);
            scene.add(shape.along(route));
            let (size, state) = (count(buffer.bytes.len(), "byte"), states(buffer)[0]);
            scene.description += &format!("Buffer of {}: {size}, {state}. ", buffer.name);
        }
    }

    /// The room that is left for its cells, and what is said around them.
    fn buffer_words(
        &self,
        buffer: &Buffer,
        key: &str,
        mut room: Rect,
        brevity: Brevity,
    ) -> (Rect, Vec<Shape>) {
        let (scale, name, short) = (self.scale, &buffer.name, short_name(buffer));
        let plain = (scale.text(), Colour::Muted);
        let lit = if buffer.bytes.is_empty() { plain } else { (plain.0.bold(), Colour::NowInk) };
        let say = |what: &str, line: Rect, style: (Font, Colour), wordings: &[String]| {
            label(format!("buffer-{what}:{key}"), line, Anchor::Start, style, wordings)
        };
        let states = states(buffer).map(String::from);
        match brevity {
            Brevity::Full => {
                let heading = format!("Buffer of {name}");
                let wordings = [
                    format!("{heading}, in its memory"),
                    heading,
                    format!("{short} buffer"),
                    short,
                ];
                let heading = say("name", room.take_top(scale.line()), plain, &wordings);
                let row = room.take_top(cells_height(scale));
                (row, vec![heading, say("state", room, lit, &states)])
            }
            Brevity::Terse => {
                let row = room.take_top(cells_height(scale));
                let [long, brief] = states.map(|state| format!("{short}: {state}"));
                (row, vec![say("state", room, (plain.0, lit.1), &[long, brief, short])])
            }
            Brevity::Tight | Brevity::OnlyRunning | Brevity::Sideways => {
                let name = if scale.narrow { short.trim_start_matches("std") } else { &short };
                let words = say("name", room, (plain.0, lit.1), &[name.into()]);
                let usual = plain.0.width(if scale.narrow { "out" } else { "stdout" });
                room.left += usual.max(words.bounds().width()) + scale.tenths(3);
                (room, vec![words])
            }
        }
    }

    fn cells(&self, pid: Pid, key: &str, buffer: &Buffer, row: Rect) -> Shape {
        let (scale, font) = (self.scale, self.scale.code().bold());
        let width = font.width("m") + scale.tenths(if scale.narrow { 3 } else { 6 });
        let room = (row.width() / width).max(1);
        let free = Look { weight: THIN, ..Look::PLAIN };
        let whole = Rect::new(0, 0, room * width, row.height());
        let mut shape = Shape::new(format!("buffer:{}:{key}", pid.0), Layer::Solid, row.corner())
            .with(free.outline(whole, 2));

        let cut_width = (font.width(&format!("+{}", buffer.bytes.len())) + width + 1) / width;
        let mut rest = whole;
        // From the right, so that the edge of the last byte lies over that of a free cell.
        for cell in cells(&buffer.bytes, room as usize, cut_width as usize).into_iter().rev() {
            let held = Look { weight: THIN, ink: Colour::Ink, ..Look::WAITING };
            let (look, span, text) = match cell {
                Cell::Free => (free, 1, String::new()),
                Cell::Byte(byte) => (held, 1, visible(byte).into()),
                Cell::Cut(bytes, span) => (
                    Look { fill: Colour::Paper, ink: Colour::Muted, ..held },
                    span,
                    format!("+{bytes}"),
                ),
            };
            let place = rest.take_right(span as i32 * width);
            shape.parts.push(look.outline(place, 2));
            if !text.is_empty() {
                let text = font.fit(&text, place.width());
                shape.parts.push(font.at(place.centre(), Anchor::Middle, look.ink, text));
            }
        }
        shape.part_of(Object::Proc(pid))
    }
}

/// They fill `room` cells. Bytes that do not fit are cut from the middle.
fn cells(bytes: &[u8], room: usize, cut_width: usize) -> Vec<Cell> {
    let shown = |bytes: &[u8]| bytes.iter().copied().map(Cell::Byte).collect::<Vec<_>>();
    if bytes.len() <= room {
        return [shown(bytes), vec![Cell::Free; room - bytes.len()]].concat();
    }
    let kept = room.saturating_sub(cut_width);
    let (head, tail) = (&bytes[..kept - kept / 2], &bytes[bytes.len() - kept / 2..]);
    [shown(head), vec![Cell::Cut(bytes.len() - kept, room - kept)], shown(tail)].concat()
}

fn visible(byte: u8) -> char {
    match byte {
        b'\n' => '↵',
        b' ' => '␣',
        b'\t' => '→',
        _ => glyph(byte),
    }
}

fn short_name(buffer: &Buffer) -> String {
    if buffer.name.starts_with("std") { buffer.name.clone() } else { format!("fd {}", buffer.fd) }
}

/// Longest first.
fn states(buffer: &Buffer) -> [&'static str; 2] {
    match (buffer.bytes.is_empty(), buffer.is_input) {
        (true, _) => ["empty", "empty"],
        (false, true) => ["read ahead", "ahead"],
        (false, false) => ["not yet written", "unwritten"],
    }
}
