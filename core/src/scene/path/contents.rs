//! Under a vnode: a file's bytes with the offsets on them, or the messages in a queue.

use super::Path;
use super::layout::Place;
use crate::inspect::quote;
use crate::inspect::{Object, file_name};
use crate::kernel::Probe;
use crate::kernel::fd::FileId;
use crate::kernel::fs::zfs::Body;
use crate::kernel::io::{IoProbe, Queue};
use crate::kernel::sock::State;
use crate::kernel::store::{Bytes, Pages};
use crate::kernel::vfs::{VData, VnodeId};
use crate::scene::geometry::{Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};
use crate::words::count;

/// Some bytes on their way. It has the same key, and so is the same shape, wherever it is.
pub fn parcel(key: String, data: &Bytes, label: Option<String>, room: Rect, fresh: bool) -> Shape {
    let size = count(data.len() as i64, "byte");
    let choices = [
        label.unwrap_or_else(|| if data.len() <= 12 { quote(data, 12) } else { size.clone() }),
        size,
        data.len().to_string(),
        "…".into(),
    ];
    let text = Font::CODE.pick(&choices, room.width() - 12);
    let chip = Rect::new(0, 0, Font::CODE.width(text) + 12, room.height());
    let (fill, stroke) =
        if fresh { (Colour::NowWash, Colour::Now) } else { (Colour::Paper, Colour::Muted) };
    Shape::new(key, Layer::Solid, room.corner())
        .with(Part::rect(chip, 4).fill(fill).stroke(stroke, 3))
        .with(Font::CODE.at(chip.centre(), Anchor::Middle, Colour::Ink, text))
}

pub fn message_key(vp: VnodeId, serial: u64) -> String {
    format!("message:{}:{serial}", vp.0)
}

/// The part of a file that is shown.
#[derive(Clone, Copy)]
struct Window {
    first: i64,
    cells: i32,
    left: i32,
    top: i32,
    /// The width of one.
    cell: i32,
    height: i32,
}

impl Window {
    /// The left edge of the byte at `offset`, or the nearer end of the window.
    fn x(self, offset: i64) -> i32 {
        self.left + (offset - self.first).clamp(0, self.cells.into()) as i32 * self.cell
    }
}

/// The bytes of a file that this call reads or writes.
#[derive(Clone, Copy)]
struct Transfer {
    from: i64,
    to: i64,
    /// They are drawn as moved at this step.
    made: bool,
}

/// How a byte is shown, and on what.
fn glyph(byte: u8) -> (char, Colour) {
    match byte {
        0 => ('·', Colour::Shade),
        b'\n' => ('¶', Colour::Paper),
        b' '..=b'~' => (byte.into(), Colour::Paper),
        _ => ('?', Colour::Paper),
    }
}

impl Path<'_> {
    pub(super) fn draw_contents(&self, scene: &mut Scene) {
        let kernel = self.moment.kernel;
        for place in &self.layout.places {
            let Some((vp, room)) = place.group.vp.zip(place.contents) else { continue };
            match kernel.vnodes.get(vp).map(|vnode| &vnode.v_data) {
                Some(VData::Fifo(fifo)) => {
                    self.draw_queue(scene, vp, &fifo.fn_mp, room, "nothing to read".into())
                }
                Some(VData::Socket(so)) if so.state == State::Listening => {
                    self.draw_queue(
                        scene,
                        vp,
                        &so.so_rcv,
                        room,
                        format!("{} waiting", count(so.so_acceptq.len, "connection")),
                    );
                }
                Some(VData::Socket(so)) => {
                    self.draw_queue(scene, vp, &so.so_rcv, room, "nothing to read".into())
                }
                Some(VData::Znode(id)) => {
                    if let Body::File(pages) = &kernel.znodes[*id].body {
                        self.draw_bytes(
                            scene,
                            place,
                            vp,
                            pages,
                            kernel.znodes[*id].z_size as i64,
                            room,
                        );
                    }
                }
                _ => {}
            }
        }
    }

    fn draw_queue(
        &self,
        scene: &mut Scene,
        vp: VnodeId,
        queue: &Queue,
        room: Rect,
        when_empty: String,
    ) {
        let tube = Part::rect(room, 6).fill(Colour::Panel).stroke(Colour::Line, 2);
        scene.add(Shape::single(format!("queue:{}", vp.0), Layer::Backdrop, tube));
        let note = |x, text: &str| {
            Shape::single(
                format!("queued:{}", vp.0),
                Layer::Solid,
                Font::NOTE.at(pt(x, room.centre().y), Anchor::Start, Colour::Muted, text),
            )
        };
        if queue.is_empty() {
            return scene.add(note(room.left + 8, &when_empty));
        }
        let mut free = Rect {
            left: room.left + 2,
            top: room.top + 2,
            right: room.right - 22,
            bottom: room.bottom - 2,
        };
        for (serial, message, skip) in queue.iter() {
            if free.width() < 56 {
                return scene.add(note(free.left + 2, "…"));
            }
            let fresh = self.just_enqueued() == Some((vp, serial));
            let data = message.data.slice(skip, message.data.len() - skip);
            let file = message.rights.map(Object::File);
            let label = file.map(|file| file.to_string());
            let shape = parcel(message_key(vp, serial), &data, label, free, fresh);
            free.left = shape.bounds().right + 3;
            scene.add(shape.of(file));
        }
    }

    /// The queue to which this step adds a message, and the message's serial number.
    fn just_enqueued(&self) -> Option<(VnodeId, u64)> {
        match *self.moment.probe? {
            Probe::Io(IoProbe::Enqueue { vp, serial, .. }) => Some((vp, serial)),
            _ => None,
        }
    }

    fn transfer_on(&self, vp: VnodeId) -> Option<Transfer> {
        self.moment.nearby.iter().enumerate().find_map(|(i, (_, probe))| match probe {
            Probe::Io(IoProbe::Transfer { vp: at, offset, data, write }) if *at == vp => {
                // What is read goes on to the caller at the next step; what is written stays.
                let made = if *write { i < self.moment.done } else { i + 1 == self.moment.done };
                Some(Transfer { from: *offset, to: offset + data.len() as i64, made })
            }
            _ => None,
        })
    }

    fn draw_bytes(
        &self,
        scene: &mut Scene,
        place: &Place,
        vp: VnodeId,
        pages: &Pages,
        z_size: i64,
        room: Rect,
    ) {
        let transfer = self.transfer_on(vp);
        let last = &self.moment.ends[1];
        let anchor = transfer.map(|transfer| transfer.from).or_else(|| {
            place.files.iter().rev().find_map(|(fp, _)| Some(last.files.get(*fp)?.f_offset))
        });
        let window = self.open_window(scene, vp, anchor, room);
        let moved = transfer.filter(|transfer| transfer.made);
        // Bytes are stored a step before `z_size` takes them in.
        let end = moved.map_or(z_size, |moved| moved.to.max(z_size));
        scene.add(self.strip(vp, pages, end, window, moved));
        if let Some(Transfer { from, to, .. }) = moved
            && from < to
        {
            let span = Rect::new(0, 0, window.x(to) - window.x(from), window.height);
            let ring = Part::rect(span, 2).stroke(Colour::Now, 4);
            scene.add(Shape::new("cargo", Layer::Overlay, pt(window.x(from), room.top)).with(ring));
        }
        self.draw_pins(scene, place, window, room);
    }

    /// A window that shows the offset `anchor`. Unless it begins at 0, a label says where it does.
    fn open_window(
        &self,
        scene: &mut Scene,
        vp: VnodeId,
        anchor: Option<i64>,
        room: Rect,
    ) -> Window {
        let cell = self.layout.scale.title_font.size + 3;
        let height = self.layout.scale.row;
        let cells = (room.width() - 26) / cell;
        let mut window =
            Window { first: 0, cells, left: room.left + 6, top: room.top, cell, height };
        if let Some(anchor) = anchor
            && anchor > i64::from(cells - 2)
        {
            window.first = (anchor - 2) / 4 * 4;
            let text = Font::CODE.fit(&window.first.to_string(), room.width() / 2);
            window.left += Font::CODE.width(&text);
            window.cells = (room.right - 20 - window.left) / cell;
            let at = pt(room.left, room.top + height / 2);
            let label = Font::CODE.at(at, Anchor::Start, Colour::Muted, text);
            scene.add(Shape::single(format!("bytes-from:{}", vp.0), Layer::Solid, label));
        }
        window
    }

    /// A square for each byte in `window`, of a file that ends at `end`.
    fn strip(
        &self,
        vp: VnodeId,
        pages: &Pages,
        end: i64,
        window: Window,
        moved: Option<Transfer>,
    ) -> Shape {
        let Window { first, cells, left, top, cell, height } = window;
        let font = Font::CODE.sized(self.layout.scale.title_font.size);
        let shown = (end - first).clamp(0, cells.into());
        let floor = Part::rect(Rect::new(0, height - 1, cells * cell, 1), 0).fill(Colour::Line);
        let mut strip =
            Shape::new(format!("bytes:{}", vp.0), Layer::Solid, pt(left, top)).with(floor);
        let bytes = pages.read(first as u64, shown as u64).head(shown as usize);
        for (byte, i) in bytes.into_iter().zip(0..) {
            let square = Rect::new(i * cell, 0, cell, height);
            let offset = first + i64::from(i);
            let is_moved = moved.is_some_and(|moved| (moved.from..moved.to).contains(&offset));
            let (glyph, fill) = glyph(byte);
            let fill = if is_moved { Colour::NowWash } else { fill };
            strip.parts.push(Part::rect(square, 0).fill(fill).stroke(Colour::Line, 2));
            strip.parts.push(font.at(square.centre(), Anchor::Middle, Colour::Ink, glyph));
        }
        let note =
            |font: Font, x, text| font.at(pt(x, height / 2), Anchor::Start, Colour::Muted, text);
        if end == 0 {
            strip.parts.push(note(Font::NOTE, 4, "an empty file"));
        }
        let more = if end - first > shown { "…" } else { "" };
        strip.with(note(Font::CODE, cells * cell + 4, more))
    }

    /// A pin for each file's offset. Pins that would touch are one, with all their letters.
    fn draw_pins(&self, scene: &mut Scene, place: &Place, window: Window, room: Rect) {
        let mut pins: Vec<(i32, String, FileId)> = vec![];
        let single = place.group.files.iter().filter(|(_, stands_for, _)| *stands_for == 1);
        for (fp, file) in single.filter_map(|(fp, ..)| {
            Some((*fp, self.moment.kernel.files.get(*fp).filter(|file| file.f_vnode.is_some())?))
        }) {
            let beyond = if file.f_offset < window.first {
                "<"
            } else if file.f_offset - window.first > window.cells.into() {
                ">"
            } else {
                ""
            };
            let x = window.x(file.f_offset);
            pins.insert(
                pins.partition_point(|pin| pin.0 <= x),
                (x, format!("{beyond}{}", file_name(fp)), fp),
            );
        }
        let mut pins = pins.into_iter().peekable();
        while let Some((x, mut letters, mut fp)) = pins.next() {
            while let Some((_, more, other)) = pins.next_if(|(next, ..)| *next == x) {
                letters = format!("{letters} {more}");
                fp = if self.followed == Some(other) { other } else { fp };
            }
            let right = pins.peek().map_or(room.right, |(next, ..)| next - 4);
            let colour = if self.followed == Some(fp) { Colour::Followed } else { Colour::Ink };
            let shape = Shape::new(
                format!("offset:{}", fp.0),
                Layer::Overlay,
                pt(x, room.top + self.layout.scale.row),
            )
            .of(Object::File(fp));
            let arrow = Part::polygon(&[pt(0, 1), pt(4, 9), pt(-4, 9)]).fill(colour);
            scene.add(shape.with(arrow).with(Font::CODE.bold().at(
                pt(3, 11),
                Anchor::Start,
                colour,
                Font::CODE.fit(&letters, right - x - 3),
            )));
        }
    }
}
