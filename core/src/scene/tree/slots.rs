//! `fi_list` as a row of slots, with the limit, and with the way that a plain scan would take.

use super::Tree;
use super::fold::{Column, Kind};
use super::layout::lowest_free;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::Fd;
use crate::scene::card::{Look, THIN, USUAL};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::{heading, label, turned_corner};
use crate::scene::names::file_wordings;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;
use crate::words::count;

impl Tree<'_> {
    pub(super) fn draw_slots(&self, scene: &mut Scene) {
        self.draw_caption(scene);
        for column in self.layout.columns() {
            scene.add(if column.kind == Kind::Node {
                self.slot(column)
            } else {
                self.folded_slots(column)
            });
        }
        if self.limit() < self.fip.fi_nfiles {
            let line = Rect::around(
                pt(self.layout.edge(self.limit()), self.layout.slots.centre().y),
                4,
                self.layout.slots.height() + 8,
            );
            scene.add(Shape::single(
                "limit",
                Layer::Overlay,
                Part::rect(line, 2).fill(Colour::Failure),
            ));
        }
        if self.moment.shows(ViewPart::Scan) && !self.moment.shows(ViewPart::Bars) {
            self.draw_scan(scene);
        }
    }

    pub(super) fn limit(&self) -> Fd {
        self.moment.kernel.procs[self.moment.pid].p_fno_ctl
    }

    fn draw_caption(&self, scene: &mut Scene) {
        let (pid, nfiles, mut line) = (self.moment.pid, self.fip.fi_nfiles, self.layout.caption);
        let whose = format!("Descriptors of {}", self.moment.process_name(pid));
        let plain =
            if self.moment.kernel.procs.iter().nth(1).is_some() { &*whose } else { "Descriptors" };
        let title = heading(
            "slots-title".into(),
            Rect { right: line.centre().x, ..line },
            self.scale,
            &[plain],
            "fi_list",
        );
        line.left = title.bounds().right + self.scale.gap();
        scene.add(title.of(Object::Slots(pid)).about([Object::Proc(pid)]));

        let (slots, busy) = (count(nfiles, "slot"), self.fip.busy_between(0, nfiles));
        let limit = self.moment.kernel.procs[pid]
            .known_limit()
            .map(|limit| format!(", limit {limit}"))
            .unwrap_or_default();
        let facts = [format!("{slots}, {busy} busy{limit}"), format!("{slots}{limit}"), slots];
        scene.add(label(
            "slots-facts",
            line,
            Anchor::End,
            (self.scale.text(), Colour::Muted),
            &facts,
        ));
    }

    fn slot(&self, column: Column) -> Shape {
        let (fd, cell) = (column.first, self.layout.slot(column));
        let (entry, inside) = (self.fip.entry(fd), cell.from(cell.centre()));
        let words = |wordings: &[&str]| wordings.iter().map(|text| String::from(*text)).collect();
        let (look, name): (_, Vec<String>) = match entry.uf_file {
            Some(fp) => (
                Look::tinted(self.hue),
                [file_wordings(self.moment.kernel, fp), words(&["open", "•"])].concat(),
            ),
            None if entry.uf_busy => (self.look(fd), words(&["reserved", "rsvd", "r"])),
            None if fd == self.fip.fi_badfd => (Look::FAILED, words(&["bad", "!"])),
            None if fd >= self.limit() => {
                (Look { dashed: true, ..Look::FAILED }, words(&["over", "×"]))
            }
            None => (Look::HOLLOW, words(&["free"])),
        };
        let look = match self.moment.probe {
            Some(Probe::Fail { .. }) if self.trail.cursor == Some(fd) => Look::FAILED,
            _ => look.now_if(self.trail.cursor == Some(fd)),
        };
        let (number, text) = (self.layout.number_font(), self.scale.text());
        let digits = number.best(&[fd.to_string(), format!("…{:03}", fd % 1000)], cell.width());
        let mut shape = Shape::new(format!("slot:{fd}"), Layer::Solid, cell.centre())
            .of(Object::Slot(self.moment.pid, fd))
            .about([Object::Slots(self.moment.pid)])
            .with(look.outline(inside, self.scale.tenths(4)))
            .with(number.at(pt(0, -text.size / 2 - 1), Anchor::Middle, look.ink, digits))
            .with(text.at(
                pt(0, number.size / 2 + 1),
                Anchor::Middle,
                look.ink,
                text.pick(&name, cell.width() - 2),
            ));
        shape
            .parts
            .extend((entry.uf_flag & FD_CLOEXEC != 0).then(|| turned_corner(inside, Colour::Ink)));
        shape
    }

    fn folded_slots(&self, column: Column) -> Shape {
        let (cell, last, font) = (self.layout.slot(column), column.end - 1, self.scale.code());
        let is_full = self.fip.busy_between(column.first, column.end) == column.len();
        let look = Look {
            fill: if is_full { Colour::Wash(self.hue) } else { Colour::Paper },
            weight: THIN,
            ..Look::HOLLOW
        };
        let line = |y, wordings: &[String]| {
            font.at(pt(0, y), Anchor::Middle, Colour::Muted, font.pick(wordings, cell.width()))
        };
        let ends = [format!("to {last}"), format!("…{last}"), last.to_string(), "…".into()];
        Shape::new(format!("slots:{}+{}", column.first, column.len()), Layer::Solid, cell.centre())
            .with(look.outline(cell.from(cell.centre()), self.scale.tenths(4)))
            .with(line(-font.size / 2 - 1, &[column.first.to_string(), "…".into()]))
            .with(line(font.size / 2 + 1, if column.len() > 1 { &ends } else { &[] }))
    }

    /// From slot to slot, up to the lowest that is free.
    fn draw_scan(&self, scene: &mut Scene) {
        let (layout, found) = (&self.layout, lowest_free(self.fip));
        let (colour, top) = (Colour::Strong(Hue::Violet), layout.slots.top - 3);
        let rise = pt(0, layout.column_width.min(layout.slots.height()));
        let passed: Vec<_> = layout.columns().take_while(|column| column.first <= found).collect();
        for pair in passed.windows(2) {
            let [from, to] =
                [pair[0], pair[1]].map(|column| pt(layout.slot(column).centre().x, top));
            let hop =
                Part::arrow(Curve([from, from - rise, to - rise, to])).stroke(colour, USUAL + 1);
            scene.add(Shape::single(format!("scan:{}", pair[1].first), Layer::Line, hop));
        }
        let line =
            Rect { top: top - rise.y - self.scale.heading(), bottom: top - rise.y, ..layout.slots };
        let text = format!("A scan reads {}", count(found + 1, "slot"));
        scene.add(label("scan-count", line, Anchor::Middle, (self.scale.title(), colour), &[text]));
    }
}
