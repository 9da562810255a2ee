//! `fi_list` as a row of slots, with the limit, and the range that the search is in.

use super::Tree;
use super::fold::{Column, Kind};
use super::layout::{HEADER, HEADING, MARGIN, OVERVIEW};
use super::trail::Pass;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::Fd;
use crate::scene::geometry::{Rect, pt};
use crate::scene::names::short_name;
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};
use crate::words::count;

impl Tree<'_> {
    pub(super) fn draw_slots(&self, scene: &mut Scene) {
        let layout = &self.layout;
        let y = layout.slots_top - HEADING / 2 + 1;
        let title = match self.moment.kernel.procs.iter().nth(1) {
            Some(_) => format!("fi_list of {}", self.moment.pid.0),
            None => "fi_list".into(),
        };
        let (slots, busy) =
            (count(self.fip.fi_nfiles, "slot"), self.fip.busy_between(0, self.fip.fi_nfiles));
        let limit = self.moment.kernel.procs[self.moment.pid].known_limit();
        let limit = limit.map(|limit| format!(", limit {limit}")).unwrap_or_default();
        let facts = [format!("{slots}, {busy} busy{limit}"), format!("{slots}{limit}"), slots];
        let facts = Font::NOTE.pick(&facts, layout.width - Font::HEADING.width(&title) - 16);
        scene.add(Shape::single(
            "slots-facts",
            Layer::Solid,
            Font::NOTE.at(pt(layout.width - MARGIN, y), Anchor::End, Colour::Muted, facts),
        ));
        scene.add(Shape::single(
            "slots-title",
            Layer::Solid,
            Font::HEADING.at(pt(MARGIN, y), Anchor::Start, Colour::Muted, title),
        ));
        for column in layout.columns() {
            scene.add(if column.kind == Kind::Node {
                self.slot(column)
            } else {
                self.folded_slots(column)
            });
        }
        self.draw_washes(scene);
    }

    pub(super) fn limit(&self) -> Fd {
        self.moment.kernel.procs[self.moment.pid].p_fno_ctl
    }

    fn slot(&self, column: Column) -> Shape {
        let (fd, cell) = (column.first, self.layout.slot(column));
        let (entry, inside) = (self.fip.entry(fd), cell.from(cell.centre()));
        let room = cell.width() - 4;
        let word = |choices: &[&str]| Font::CODE.pick(choices, room).to_owned();
        let (fill, ink, name) = match entry.uf_file {
            Some(_) if room < 22 => (Colour::Shade, Colour::Muted, "•".into()),
            Some(fp) => (
                Colour::Shade,
                Colour::Muted,
                Font::CODE.fit(&short_name(self.moment.kernel, fp), room),
            ),
            None if entry.uf_busy => {
                (Colour::NowWash, Colour::NowInk, word(&["reserved", "rsvd", "r"]))
            }
            None if fd == self.fip.fi_badfd => {
                (Colour::FailureWash, Colour::Failure, word(&["badfd", "bad", "!"]))
            }
            None if fd >= self.limit() => {
                (Colour::FailureWash, Colour::Failure, word(&["over", "×"]))
            }
            None => (Colour::Paper, Colour::Muted, word(&["free"])),
        };
        let (stroke, width) = match self.moment.probe {
            _ if self.trail.cursor != Some(fd) => (Colour::Line, 2),
            Some(Probe::Fail { .. }) => (Colour::Failure, 5),
            _ => (Colour::Now, 5),
        };
        let number = Font::CODE
            .bold()
            .pick(&[fd.to_string(), format!("…{:03}", fd % 1000)], cell.width())
            .to_owned();
        let mut shape = Shape::new(format!("slot:{fd}"), Layer::Solid, cell.centre())
            .of(Object::Slot(self.moment.pid, fd))
            .with(Part::rect(inside, 5).fill(fill).stroke(stroke, width))
            .with(Font::CODE.bold().at(pt(0, -8), Anchor::Middle, Colour::Ink, number))
            .with(Font::CODE.at(pt(0, 9), Anchor::Middle, ink, name));
        shape.parts.extend((entry.uf_flag & FD_CLOEXEC != 0).then(|| cloexec_mark(inside)));
        shape
    }

    fn folded_slots(&self, column: Column) -> Shape {
        let (cell, last) = (self.layout.slot(column), column.end - 1);
        let full = self.fip.busy_between(column.first, column.end) == column.len();
        let line = |y, choices: &[String]| {
            Font::CODE.at(
                pt(0, y),
                Anchor::Middle,
                Colour::Muted,
                Font::CODE.pick(choices, cell.width()),
            )
        };
        let outline = Part::rect(cell.from(cell.centre()), 5).fill(if full {
            Colour::Shade
        } else {
            Colour::Paper
        });
        let ends = [format!("–{last}"), last.to_string(), "end".into()];
        Shape::new(format!("slots:{}+{}", column.first, column.len()), Layer::Solid, cell.centre())
            .with(outline.stroke(Colour::Line, 2).dashed(true))
            .with(line(-8, &[column.first.to_string(), "…".into()]))
            .with(line(9, if column.len() > 1 { &ends } else { &[] }))
    }

    fn draw_washes(&self, scene: &mut Scene) {
        let layout = &self.layout;
        let top = HEADER + if layout.folded { OVERVIEW } else { 0 };
        let top = layout
            .columns()
            .map(|column| layout.card(column).top - 8)
            .min()
            .unwrap_or(top)
            .max(top);
        if let Some((range, pass)) = &self.trail.range {
            let (left, right) = (layout.edge(range.start), layout.edge(range.end));
            let band = Rect { left, top, right, bottom: layout.ranges_top + layout.ranges_height };
            let colour =
                if *pass == Pass::Ascent { Colour::AscentWash } else { Colour::DescentWash };
            scene.shapes.insert(
                0,
                Shape::single("range", Layer::Backdrop, Part::rect(band, 10).fill(colour)),
            );
        }
        if self.limit() < self.fip.fi_nfiles {
            let bar = Rect::new(
                layout.edge(self.limit()) - 1,
                layout.slots_top - 3,
                3,
                super::layout::SLOT_HEIGHT + 6,
            );
            scene.add(Shape::single(
                "limit",
                Layer::Overlay,
                Part::rect(bar, 1).fill(Colour::Failure),
            ));
        }
    }
}

/// The turned corner of a slot that is closed on `exec`.
pub fn cloexec_mark(cell: Rect) -> Part {
    let corner = pt(cell.right - 1, cell.top + 1);
    Part::polygon(&[corner, corner + pt(-8, 0), corner + pt(0, 8)]).fill(Colour::Ink)
}
