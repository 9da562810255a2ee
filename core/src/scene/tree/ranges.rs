//! Under the slots, a bar for each node: the slots that its `uf_alloc` counts.

use super::Tree;
use super::layout::{HEADING, MARGIN, RANGE_PITCH};
use crate::inspect::Object;
use crate::kernel::fd::{Fd, rparent};
use crate::scene::geometry::{Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};

impl Tree<'_> {
    pub(super) fn draw_ranges(&self, scene: &mut Scene) {
        let layout = &self.layout;
        let title = Font::HEADING.at(
            pt(MARGIN, layout.ranges_top - HEADING / 2),
            Anchor::Start,
            Colour::Muted,
            "What each uf_alloc counts",
        );
        scene.add(Shape::single("ranges-title", Layer::Solid, title));
        let nesting = layout.folding.nesting();
        let rows = nesting.iter().map(|(_, depth)| depth + 1).max().unwrap_or(1);
        let pitch = (layout.ranges_height / rows.max(4)).min(RANGE_PITCH.1);
        for (fd, row) in nesting {
            let (left, right) = (layout.edge(fd) + 1, layout.edge(rparent(fd)) - 1);
            scene.add(self.range(
                fd,
                Rect::new(left, layout.ranges_top + row * pitch, right - left, pitch - pitch / 6),
            ));
        }
    }

    fn range(&self, fd: Fd, bar: Rect) -> Shape {
        let (origin, layout) = (bar.corner(), &self.layout);
        let (stroke, width) = match self.trail.pass_of(fd) {
            _ if self.pointed == Some(fd) => (Colour::Followed, 4),
            Some(pass) => (pass.colour(), 4),
            None => (Colour::Line, 2),
        };
        let (font, text) =
            (if width > 2 { Font::CODE.bold() } else { Font::CODE }, self.count_text(fd));
        let text =
            font.pick(&[text, self.fip.entry(fd).uf_alloc.to_string()], bar.width() - 2).to_owned();
        let x = (layout.column_width / 2 - 1).max(font.width(&text) / 2 + 3).min(bar.width() / 2);
        let mut shape = Shape::new(format!("count:{fd}"), Layer::Solid, origin)
            .of(Object::Slot(self.moment.pid, fd))
            .with(Part::rect(bar.from(origin), 5).fill(Colour::Paper).stroke(stroke, width));
        // Each busy slot of the range is a block; a folded column is filled as far as it is busy.
        for column in layout.columns().filter(|column| (fd..rparent(fd)).contains(&column.first)) {
            let (cell, busy) =
                (layout.slot(column), self.fip.busy_between(column.first, column.end));
            let filled = ((cell.width() - 6) * busy / column.len()).max(busy.min(1) * 2);
            let block = Rect::new(cell.left + 3, bar.top + 3, filled, bar.height() - 6);
            shape.parts.push(Part::rect(block.from(origin), 2).fill(Colour::Shade));
        }
        shape.with(font.at(pt(x, bar.height() / 2), Anchor::Middle, Colour::Ink, text))
    }
}
