//! Under the trees: the log on the disk, and the disk itself, address by address.

use super::chips::{Chip, Chips, MOST_CHIPS};
use super::{Drawing, NEW};
use crate::inspect::Object;
use crate::kernel::fs::zfs::pool::{Change, Dva, Itx, LogStep, Need, Obj, ZfsProbe};
use crate::kernel::vfs::NewFile;
use crate::scene::card::{Look, USUAL};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::Rect;
use crate::scene::labels::label;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;
use crate::words::count;

impl Drawing<'_> {
    fn log_height(&self) -> i32 {
        self.chip_rows(1) + 2 * self.chip_gap()
    }

    fn cell_side(&self) -> i32 {
        self.scale.tenths(13)
    }

    pub(super) fn foot_height(&self) -> i32 {
        let rows = [(ViewPart::Zil, self.log_height()), (ViewPart::Disk, self.cell_side())];
        let shown = rows.into_iter().filter(|(part, _)| self.moment.shows(*part));
        shown.map(|(_, height)| height + self.scale.gap()).sum()
    }

    pub(super) fn draw_foot(&self, scene: &mut Scene, mut room: Rect) {
        if self.moment.shows(ViewPart::Zil) {
            room.top += self.scale.gap();
            self.draw_log(scene, room.take_top(self.log_height()));
        }
        if self.moment.shows(ViewPart::Disk) {
            room.top += self.scale.gap();
            self.draw_strip(scene, room);
        }
    }

    /// Returns what is left of `line` beside the words.
    fn draw_lead(&self, scene: &mut Scene, line: Rect, words: &str) -> Rect {
        let font = self.scale.text().bold();
        let left = line.left + font.width(words) + self.chip_gap();
        let style = (font, Colour::Muted);
        scene.add(label(
            format!("lead:{words}"),
            Rect { right: left, ..line },
            Anchor::Start,
            style,
            &[words],
        ));
        Rect { left, ..line }
    }

    fn draw_log(&self, scene: &mut Scene, place: Rect) {
        let is_cleaned =
            matches!(self.step, Some(ZfsProbe::Log(LogStep::Cleaned { records: 1.., .. })));
        let look = Look { stroke: Colour::Panel, ..Look::PANEL }.now_if(is_cleaned);
        scene.add(look.frame("panel:log".into(), place, self.scale).of(Object::Log));
        let line = Rect {
            top: place.top + self.chip_gap(),
            bottom: place.bottom - self.chip_gap(),
            ..place
        };
        let words = if self.scale.narrow { "Log" } else { "Intent log" };
        let room = self.draw_lead(scene, line.inset(self.scale.tenths(5)), words);

        let (log, total) = (&self.pool.disk.zh_log, self.pool.zilog.committed);
        let of_step = match self.step {
            Some(ZfsProbe::Log(LogStep::Committed(record) | LogStep::Replayed { record, .. })) => {
                Some(record)
            }
            _ => None,
        };
        let latest = log.iter_from(total.saturating_sub(MOST_CHIPS as u64));
        let mut chips: Vec<_> = latest
            .map(|(order, record)| {
                self.record_chip(record, order + 1, NEW, of_step == Some(record))
            })
            .collect();
        chips.reverse();
        // A replay may be far from the end of the log.
        if let Some(record) = of_step.filter(|_| !chips.iter().any(|chip| chip.is_needed)) {
            chips.push(self.record_chip(record, 0, NEW, true));
        }
        chips.iter_mut().for_each(|chip| chip.about.push(Object::Log));
        self.draw_chips(scene, "log", Chips { chips, total, has_more: false }, room);
    }

    /// It keeps its key on its way from memory to the disk.
    pub(super) fn record_chip(&self, itx: &Itx, order: u64, look: Look, is_now: bool) -> Chip {
        let file = self.pool.name_of(Obj::live(itx.lr_foid));
        let (verb, name) = match &itx.change {
            Change::Create { new: NewFile::Directory, name, .. } => ("mkdir", &**name),
            Change::Create { name, .. } => ("create", &**name),
            Change::Link { name, .. } => ("link", &**name),
            Change::Remove { name, .. } => ("remove", &**name),
            Change::Rename { old_name, .. } => ("rename", &**old_name),
            Change::Write { .. } => ("write", &*file),
            Change::Truncate { .. } => ("truncate", &*file),
            Change::Setattr { .. } => ("chmod", &*file),
        };
        let short = format!("{verb} {name}");
        let long = match &itx.change {
            Change::Write { length, .. } => format!("{short}: {}", count(*length, "byte")),
            Change::Rename { name, .. } => format!("{short} → {name}"),
            _ => short.clone(),
        };
        Chip::new(format!("itx:{}", itx.serial), [long, short], order, look, is_now)
    }

    /// The latest addresses. It moves on by half its length when it is full.
    fn draw_strip(&self, scene: &mut Scene, line: Rect) {
        let room =
            self.draw_lead(scene, line, if self.scale.narrow { "Disk" } else { "Addresses" });
        let (side, top) = (self.cell_side(), self.pool.disk.top);
        let cells = (room.width() / (side + 2)).max(2) as u32;
        let first = (top + 1).saturating_sub(cells).next_multiple_of(cells / 2) + 1;
        for (index, dva) in (0..cells as i32).zip((first..).map(Dva)) {
            let cell = Rect::new(room.left + index * (side + 2), room.top, side, side);
            let block = self.pool.disk.get(dva);
            let (fill, stroke) = match (self.need_for(dva), block) {
                _ if self.block_of_step() == Some(dva) => (Colour::Now, Colour::Now),
                (_, Some(block)) if block.bad_copies > 0 => (Colour::Failure, Colour::Failure),
                (Need::Live(_), Some(block)) if self.is_new(block.birth) => {
                    (Colour::Descent, Colour::Descent)
                }
                (Need::Live(_), _) => (Colour::Muted, Colour::Muted),
                (Need::Dead(_), _) => (Colour::Wash(Hue::Olive), Colour::Strong(Hue::Olive)),
                (Need::Deferred { .. }, _) => (Colour::Shade, Colour::Muted),
                (Need::Free, _) => (Colour::Paper, Colour::Line),
            };
            let part = Part::rect(cell, side / 5).fill(fill).stroke(stroke, USUAL - 1);
            let mut shape = Shape::single(
                format!("address:{}", dva.0),
                Layer::Solid,
                part.dashed(fill == Colour::Shade),
            );
            shape.object = block.map(|_| Object::Block(dva));
            scene.add(shape);
        }
    }
}
