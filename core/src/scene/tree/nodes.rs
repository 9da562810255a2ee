//! The tree itself: nodes, folded subtrees, and the edges between them.

use super::Tree;
use super::fold::{Column, Kind};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::{Fd, TreeProbe, csize};
use crate::scene::card::{Look, THIN, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

impl Tree<'_> {
    pub(super) fn draw_nodes(&self, scene: &mut Scene) {
        for column in self.layout.columns() {
            let card = self.layout.card(column);
            scene.add(if column.kind == Kind::Node {
                self.node(column.first, card)
            } else {
                self.fold(column, card)
            });

            let key = |what: &str| format!("{what}:{}+{}", column.first, column.len());
            let guide = Curve::straight(
                pt(card.centre().x, card.bottom),
                pt(card.centre().x, self.layout.slots.top),
            );
            let guide = Part::line(guide).stroke(Colour::Line, THIN).dashed(true);
            scene.add(Shape::single(key("guide"), Layer::Backdrop, guide));
            if let Some(edge) =
                self.edge(column, card).filter(|_| self.moment.shows(ViewPart::Tree))
            {
                // Behind the cards, since in a folded tree it may have to pass some.
                scene.add(Shape::single(key("edge"), Layer::Backdrop, edge));
            }
        }
    }

    /// How a descriptor looks, as a node and as a slot.
    pub(super) fn look(&self, fd: Fd) -> Look {
        let entry = self.fip.entry(fd);
        match (entry.uf_busy, entry.uf_file) {
            (false, _) if fd == self.fip.fi_badfd => Look::FAILED,
            (false, _) => Look { stroke: Colour::Muted, ..Look::PLAIN },
            (true, None) => Look { dashed: true, ..Look::WAITING },
            (true, Some(_)) => Look::solid(self.hue),
        }
    }

    /// `uf_alloc` over CSIZE, or the change that this step makes to it.
    fn count_text(&self, fd: Fd) -> String {
        let uf_alloc = self.fip.entry(fd).uf_alloc;
        match self.moment.probe {
            Some(&Probe::Tree(TreeProbe::Update { fd: changed, incr, .. })) if changed == fd => {
                format!("{}→{uf_alloc}", uf_alloc - incr)
            }
            _ => format!("{uf_alloc}/{}", csize(fd)),
        }
    }

    fn node(&self, fd: Fd, card: Rect) -> Shape {
        let (look, number, count) = (self.look(fd), self.layout.number_font(), self.scale.code());
        Shape::new(format!("node:{fd}"), Layer::Solid, card.centre())
            .of(Object::Slot(self.moment.pid, fd))
            .about([Object::Slots(self.moment.pid)])
            .with(look.outline(card.from(card.centre()), self.scale.radius()))
            .with(number.at(pt(0, -count.size / 2 - 1), Anchor::Middle, look.ink, fd.to_string()))
            .with(count.at(
                pt(0, number.size / 2 + 1),
                Anchor::Middle,
                look.ink,
                self.count_text(fd),
            ))
    }

    /// A subtree has a roof, as a tree's outline would. A stretch of several is a dashed box.
    fn fold(&self, column: Column, card: Rect) -> Shape {
        let (inside, font) = (card.from(card.centre()), self.scale.code());
        let Rect { left, top, right, bottom } = inside;
        let (ridge, eaves) = (top - self.scale.tenths(3), top + self.scale.tenths(2));
        let outline = match column.kind {
            Kind::Subtree => Part::polygon(&[
                pt(0, ridge),
                pt(right, eaves),
                pt(right, bottom),
                pt(left, bottom),
                pt(left, eaves),
            ]),
            _ => Part::rect(inside, self.scale.tenths(3)).dashed(true),
        };
        let (count, word, fill) = match self.fip.busy_between(column.first, column.end) {
            0 => (column.len(), "free", Colour::Paper),
            busy if busy == column.len() => (busy, "busy", Colour::Wash(self.hue)),
            busy => (busy, "busy", Colour::Panel),
        };
        let count = font.best(&[count.to_string(), format!("{}k", count / 1000)], card.width());
        Shape::new(format!("fold:{}+{}", column.first, column.len()), Layer::Solid, card.centre())
            .with(outline.fill(fill).stroke(Colour::Muted, THIN))
            .with(font.at(pt(0, -font.size / 2), Anchor::Middle, Colour::Ink, count))
            .with(font.at(
                pt(0, font.size / 2 + 1),
                Anchor::Middle,
                Colour::Muted,
                font.fit(word, card.width()),
            ))
    }

    /// Dashed where levels are left out.
    fn edge(&self, column: Column, card: Rect) -> Option<Part> {
        let (parent, skips) = self.layout.folding.parent(column)?;
        let above = self.layout.card(self.layout.node(parent)?);
        let (from, to) = (pt(above.centre().x, above.bottom), pt(card.centre().x, card.top));
        let middle = from.y.midpoint(to.y);
        let curve = Curve([from, pt(from.x, middle), pt(to.x, middle), to]);
        Some(Part::line(curve).stroke(Colour::Line, USUAL + 1).dashed(skips))
    }
}
