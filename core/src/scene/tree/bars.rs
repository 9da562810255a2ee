//! A node's bar shows the slots to its right that it counts. A halving is a subtraction on that bar.

use super::Tree;
use super::fold::{Column, Kind};
use super::trail::Pass;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::{TreeProbe, rparent};
use crate::scene::card::{BOLD, Look, THIN};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

impl Tree<'_> {
    pub(super) fn draw_bars(&self, scene: &mut Scene) {
        self.draw_range(scene);
        for column in self.layout.columns().filter(|column| column.kind == Kind::Node) {
            if rparent(column.first) > column.end {
                scene.add(self.bar(column));
            }
        }
        self.draw_subtraction(scene);
    }

    /// A wash over the slots that the search is looking at.
    fn draw_range(&self, scene: &mut Scene) {
        let Some((range, pass)) = &self.trail.range else { return };
        let layout = &self.layout;
        let top =
            layout.node(range.start).map_or(layout.tree.top, |column| layout.card(column).top - 4);
        let band = Rect {
            left: layout.edge(range.start),
            top,
            right: layout.edge(range.end),
            bottom: layout.slots.bottom + 3,
        };
        let colour =
            if *pass == Pass::Ascent { Colour::Wash(Hue::Violet) } else { Colour::DescentWash };
        let wash = Part::rect(band, self.scale.radius()).fill(colour);
        scene.shapes.insert(0, Shape::single("range", Layer::Backdrop, wash));
    }

    fn bar(&self, column: Column) -> Shape {
        let (fd, bar, rim) = (column.first, self.layout.bar(column), self.scale.tenths(3));
        let (stroke, weight) = match self.trail.pass_of(fd).filter(|_| self.moment.probe.is_some())
        {
            _ if self.pointed == Some(fd) => (Colour::Ink, BOLD),
            Some(pass) => (pass.colour(), BOLD),
            None => (Colour::Strong(self.hue), THIN),
        };
        let outline = Look { stroke, weight, ..Look::PLAIN }
            .outline(bar.from(bar.corner()), self.scale.tenths(4));
        let mut shape =
            Shape::new(format!("count:{fd}"), Layer::Backdrop, bar.corner()).with(outline);

        // A busy slot is a full block, and a folded column is filled as far as it is busy.
        let beside_card = self.layout.card(column).right + 2;
        for counted in
            self.layout.columns().filter(|other| (fd + 1..rparent(fd)).contains(&other.first))
        {
            let slot = self.layout.slot(counted).inset(rim / 2);
            let (left, right) = (slot.left.max(beside_card), slot.right.min(bar.right - rim));
            let cell = Rect { left, right: right.max(left), ..bar.grown(-rim) }.from(bar.corner());
            let busy = self.fip.busy_between(counted.first, counted.end);
            let filled = (cell.width() * busy / counted.len()).max(busy.min(1) * 2);
            shape.parts.push(Part::rect(cell, 2).fill(Colour::Paper).stroke(Colour::Line, THIN));
            shape.parts.push(
                Part::rect(Rect { right: cell.left + filled, ..cell }, 2)
                    .fill(Colour::Strong(self.hue)),
            );
        }
        shape.part_of(Object::Slot(self.moment.pid, fd)).about([Object::Slots(self.moment.pid)])
    }

    /// What the right half counts rises from that half's node, and covers its part of the bar.
    fn draw_subtraction(&self, scene: &mut Scene) {
        let Some(&Probe::Tree(TreeProbe::Descend { fd, size, ralloc, .. })) = self.moment.probe
        else {
            return;
        };
        let (Some(node), Some(half)) = (self.layout.node(fd), self.layout.node(fd + size)) else {
            return;
        };
        let (bar, below, font) =
            (self.layout.bar(node), self.layout.bar(half), self.scale.code().bold());
        let left =
            self.layout.edge(fd + size).max(self.layout.card(node).right + 1).min(bar.right - 1);
        let taken = Rect { left, ..bar };

        let look = Look { dashed: true, ..Look::FAILED };
        let text = font
            .pick(&[format!("take away {ralloc}"), format!("−{ralloc}")], taken.width() - 2)
            .to_owned();
        let shape = Shape::new(format!("taken:{}", fd + size), Layer::Overlay, taken.corner())
            .with(look.outline(taken.from(taken.corner()), self.scale.tenths(4)))
            .with(font.at(taken.centre() - taken.corner(), Anchor::Middle, look.ink, text));
        scene.add(shape.along(Some(Curve::straight(pt(left, below.top), taken.corner()))));
    }
}
