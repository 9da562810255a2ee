//! Data: a file's bytes with the offsets on them, and the messages in a queue.

use super::Path;
use super::layout::Place;
use crate::inspect::{Object, file_name, quote};
use crate::kernel::Probe;
use crate::kernel::fd::FileId;
use crate::kernel::fs::zfs::{Body, ZnodeId};
use crate::kernel::io::{IoProbe, Queue};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::scene::card::{Card, Look, THIN, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Rect, pt};
use crate::scene::labels::{label, pin};
use crate::scene::scale::Scale;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::words::count;
use std::collections::BTreeMap;
use std::ops::Range;

const LONGEST_QUOTED: usize = 16;

/// Some bytes on their way, at the left of `room`. It has the same key wherever it is.
pub fn parcel(key: String, data: &Bytes, name: Option<String>, room: Rect, scale: Scale) -> Shape {
    let size = count(data.len(), "byte");
    let quoted = (data.len() <= LONGEST_QUOTED as u64).then(|| quote(data, LONGEST_QUOTED));
    let wordings: Vec<_> =
        name.or(quoted).into_iter().chain([size, briefest_size(data.len())]).collect();
    let (font, pad) = (scale.code(), scale.tenths(5));
    let text = font.best(&wordings, room.width() - pad);
    let chip = Rect::new(0, 0, font.width(&text) + pad, room.height());
    Shape::new(key, Layer::Solid, room.corner())
        .with(Look::WAITING.outline(chip, scale.tenths(3)))
        .with(font.at(chip.centre(), Anchor::Middle, Colour::Ink, text))
}

/// It keeps its unit, since a bare number would be taken for a descriptor.
fn briefest_size(bytes: u64) -> String {
    format!("{bytes}B")
}

pub fn message_key(vp: VnodeId, serial: u64) -> String {
    format!("message:{}:{serial}", vp.0)
}

/// The part of a file that is shown.
struct Window {
    bytes: Range<i64>,
    /// Its first cell.
    cell: Rect,
}

impl Window {
    /// The left edge of the byte at `offset`, or the nearer end of the window.
    fn x(&self, offset: i64) -> i32 {
        let cells = offset.clamp(self.bytes.start, self.bytes.end) - self.bytes.start;
        self.cell.left + cells as i32 * self.cell.width()
    }
}

impl Path<'_> {
    /// The oldest message is at the left of `room`.
    pub(super) fn draw_queue(&self, scene: &mut Scene, vp: VnodeId, queue: &Queue, mut room: Rect) {
        let (scale, dots) = (self.scale, self.scale.tenths(10));
        let least_width = |bytes| scale.code().width(&briefest_size(bytes)) + scale.tenths(5);
        let mut messages = queue.iter().peekable();
        while let Some((serial, message, skip)) = messages.next() {
            let data = message.data.slice(skip, message.data.len() - skip);
            let spare = room.width() - least_width(data.len());
            // It leaves room for the next message if it can, and otherwise for the dots.
            let left_over = match messages.peek().map(|(_, next, _)| least_width(next.data.len())) {
                Some(next) if next + 2 <= spare => next + 2,
                Some(_) => dots + 2,
                None => 0,
            };
            if spare < left_over {
                let (key, style) = (format!("more:{}", vp.0), (scale.text(), Colour::Muted));
                return scene.add(label(key, room, Anchor::Start, style, &["…"]));
            }
            let file = message.rights.map(Object::File);
            let own = Rect { right: room.right - left_over, ..room };
            let shape =
                parcel(message_key(vp, serial), &data, file.map(|it| it.to_string()), own, scale);
            room.left = room.right.min(shape.bounds().right + 2);
            scene.add(shape.part_of(file));
        }
    }

    /// The bytes that this call moves in a file, and whether it has moved them.
    fn transfer(&self, vp: Option<VnodeId>) -> Option<(Range<i64>, bool)> {
        self.moment.nearby.iter().enumerate().find_map(|(i, (_, probe))| match probe {
            Probe::Io(IoProbe::Transfer { vp: at, offset, data, .. }) if Some(*at) == vp => {
                Some((*offset..offset + data.len() as i64, i < self.moment.done))
            }
            _ => None,
        })
    }

    /// Finishes the card of a file on disk with a strip of its bytes.
    pub(super) fn draw_bytes(&self, scene: &mut Scene, mut card: Card, place: &Place, id: ZnodeId) {
        let (znode, scale, font) = (&self.kernel.znodes[id], self.scale, self.scale.code());
        let Body::File(_) = &znode.body else { return scene.add(card.shape) };
        let transfer = self.transfer(znode.z_vnode);
        let moved =
            transfer.clone().filter(|(_, is_made)| *is_made).map_or(0..0, |(moved, _)| moved);
        // Bytes are stored a step before `z_size` takes them in.
        let size = (znode.z_size as i64).max(moved.end);

        let offsets = place.files.iter().filter_map(|(file, _)| self.kernel.files.get(file.fp));
        let latest = offsets.map(|file| file.f_offset).next_back();
        let anchor = transfer.map(|(bytes, _)| bytes.start).or(latest).unwrap_or(0);
        let strip = card.rest.take_top(scale.tenths(16));
        let window = self.window(strip, anchor);

        let shown = window.bytes.start..window.bytes.end.min(size).max(window.bytes.start);
        let length = (shown.end - shown.start) as usize;
        for (offset, byte) in shown
            .clone()
            .zip(self.kernel.file_bytes(id, shown.start as u64, length as u64).head(length))
        {
            let cell = Rect { left: window.x(offset), right: window.x(offset + 1), ..strip };
            let fill = if moved.contains(&offset) { Colour::NowWash } else { Colour::Panel };
            card.shape.parts.push(Part::rect(cell, 0).fill(fill).stroke(Colour::Line, THIN));
            card.shape.parts.push(font.at(cell.centre(), Anchor::Middle, Colour::Ink, glyph(byte)));
        }
        let edges = [
            (
                strip.left_middle(),
                Anchor::Start,
                if size == 0 { "empty" } else { "…" },
                size == 0 || shown.start > 0,
            ),
            (strip.right_middle(), Anchor::End, "…", shown.end < size),
        ];
        for (at, anchor, text, _) in edges.into_iter().filter(|(.., is_needed)| *is_needed) {
            card.shape.parts.push(font.at(at, anchor, Colour::Muted, text));
        }

        let (corner, has_room_for_pins) = (card.shape.at, card.has_line());
        scene.add(card.shape);
        if !moved.is_empty() {
            let span = Rect::new(0, 0, window.x(moved.end) - window.x(moved.start), strip.height());
            let at = corner + pt(window.x(moved.start), strip.top);
            let outline = Part::rect(span, 2).stroke(Colour::Now, USUAL);
            scene.add(Shape::new("moved-bytes", Layer::Overlay, at).with(outline));
        }
        if has_room_for_pins {
            self.draw_pins(scene, place, &window);
        }
    }

    /// From the start of the file, unless `anchor` would then be out of sight.
    fn window(&self, strip: Rect, anchor: i64) -> Window {
        let width =
            self.scale.code().width("m") + self.scale.tenths(if self.scale.narrow { 1 } else { 4 });
        let cells = i64::from(strip.width() / width - 1);
        let (first, indent) = if anchor > cells { (anchor - cells / 2, 1) } else { (0, 0) };
        let cell = Rect::new(strip.left + indent * width, strip.top, width, strip.height());
        Window { bytes: first..first.saturating_add(cells - i64::from(indent)), cell }
    }

    /// A pin for each file's offset. Pins at one place are one, with all their letters.
    fn draw_pins(&self, scene: &mut Scene, place: &Place, window: &Window) {
        let mut pins: BTreeMap<i32, Vec<FileId>> = BTreeMap::new();
        for (file, _) in place.files.iter().filter(|(file, _)| file.count == 1) {
            if let Some(open) = self.kernel.files.get(file.fp).filter(|open| open.f_vnode.is_some())
            {
                pins.entry(window.x(open.f_offset)).or_default().push(file.fp);
            }
        }
        let (font, size) = (self.scale.code().bold(), self.scale.tenths(7));
        for (x, files) in &pins {
            let next = pins
                .range(x + 1..)
                .next()
                .map_or(place.target.width(), |(next, _)| next - size / 2);
            let is_followed = files.iter().any(|fp| self.followed == Some(*fp));
            let colour = if is_followed { Colour::FOLLOWED } else { Colour::Ink };
            let letters: Vec<_> = files.iter().map(|fp| file_name(*fp)).collect();
            let letters = font.fit(&letters.join(" "), next - x - size / 2 - 2);
            let at = place.target.corner() + pt(*x, window.cell.bottom + 2);
            let shape = Shape::new(format!("offset:{}", files[0].0), Layer::Overlay, at)
                .with(pin(size, colour))
                .with(font.at(pt(size / 2 + 2, font.size / 2 + 1), Anchor::Start, colour, letters));
            scene.add(
                shape
                    .part_of(Object::File(files[0]))
                    .about(files.iter().map(|fp| Object::File(*fp))),
            );
        }
    }
}

pub fn glyph(byte: u8) -> char {
    match byte {
        0 => '·',
        b'\n' => '¶',
        b' '..=b'~' => byte.into(),
        _ => '?',
    }
}
