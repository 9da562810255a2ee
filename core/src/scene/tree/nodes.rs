//! The tree itself: nodes, folded subtrees, and the edges between them.

use super::Tree;
use super::fold::{Column, Kind};
use super::layout::{HEADING, Layout};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::{Fd, TreeProbe, csize};
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};

/// How far the roof of a folded subtree rises above its box.
const ROOF: i32 = 7;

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
            let foot = pt(card.centre().x, self.layout.slots_top - HEADING);
            if card.bottom < foot.y {
                let guide = Part::line(Curve::straight(pt(foot.x, card.bottom), foot));
                scene.add(Shape::single(
                    key("guide"),
                    Layer::Backdrop,
                    guide.stroke(Colour::Shade, 2).dashed(true),
                ));
            }
            if let Some(edge) = self.edge(column, card) {
                scene.add(Shape::single(key("edge"), Layer::Line, edge));
            }
        }
    }

    /// `uf_alloc` over CSIZE, or the change that this step makes to it.
    pub(super) fn count_text(&self, fd: Fd) -> String {
        let uf_alloc = self.fip.entry(fd).uf_alloc;
        match self.moment.probe {
            Some(&Probe::Tree(TreeProbe::Update { fd: changed, incr, .. })) if changed == fd => {
                format!("{}→{uf_alloc}", uf_alloc - incr)
            }
            _ => format!("{uf_alloc}/{}", csize(fd)),
        }
    }

    fn node(&self, fd: Fd, card: Rect) -> Shape {
        let entry = self.fip.entry(fd);
        let outline = Part::rect(card.from(card.centre()), 9);
        let (outline, ink) = match (entry.uf_busy, entry.uf_file) {
            (false, _) if fd == self.fip.fi_badfd => {
                (outline.fill(Colour::FailureWash).stroke(Colour::Failure, 4), Colour::Failure)
            }
            (false, _) => (outline.fill(Colour::Paper).stroke(Colour::Muted, 3), Colour::Ink),
            (true, None) => {
                (outline.fill(Colour::NowWash).stroke(Colour::Ink, 3).dashed(true), Colour::Ink)
            }
            (true, Some(_)) => {
                (outline.fill(Colour::Solid).stroke(Colour::Solid, 3), Colour::Paper)
            }
        };
        Shape::new(format!("node:{fd}"), Layer::Solid, card.centre())
            .of(Object::Slot(self.moment.pid, fd))
            .with(outline)
            .with(self.layout.number_font().at(pt(0, -7), Anchor::Middle, ink, fd.to_string()))
            .with(Font::CODE.at(pt(0, 9), Anchor::Middle, ink, self.count_text(fd)))
    }

    /// A subtree has a roof, as a tree's outline would. A stretch of several is a dashed box.
    fn fold(&self, column: Column, card: Rect) -> Shape {
        let Rect { left, top, right, bottom } = card.from(card.centre());
        let outline = match column.kind {
            Kind::Subtree => Part::polygon(&[
                pt(0, top - ROOF),
                pt(right, top + 4),
                pt(right, bottom),
                pt(left, bottom),
                pt(left, top + 4),
            ]),
            _ => Part::rect(card.from(card.centre()), 4).dashed(true),
        };
        let (count, word, fill) = match self.fip.busy_between(column.first, column.end) {
            0 => (column.len(), "free", Colour::Paper),
            busy if busy == column.len() => (busy, "busy", Colour::Shade),
            busy => (busy, "busy", Colour::Panel),
        };
        Shape::new(format!("fold:{}+{}", column.first, column.len()), Layer::Solid, card.centre())
            .with(outline.fill(fill).stroke(Colour::Muted, 2))
            .with(
                Font::CODE.at(
                    pt(0, -5),
                    Anchor::Middle,
                    Colour::Ink,
                    Font::CODE
                        .pick(&[format!("×{count}"), format!("×{}k", count / 1000)], card.width()),
                ),
            )
            .with(Font::CODE.at(pt(0, 9), Anchor::Middle, Colour::Muted, word))
    }

    /// Dashed where levels are left out.
    fn edge(&self, column: Column, card: Rect) -> Option<Part> {
        let (parent, skips) = self.layout.folding.parent(column)?;
        let above = self.layout.card(self.layout.node(parent)?);
        let end = pt(card.centre().x, card.top - roof(column));
        let curve = self.clear_way(&[
            Curve::straight(border(above, end), end),
            Curve::around(
                border(above, pt(end.x, above.centre().y)),
                pt(end.x, above.centre().y),
                end,
            ),
        ]);
        Some(Part::line(curve).stroke(Colour::Line, 3).dashed(skips))
    }

    /// The first of `ways` that passes through no card.
    pub(super) fn clear_way(&self, ways: &[Curve]) -> Curve {
        let clear = |way: &&Curve| !self.obstacles.iter().any(|card| way.crosses(*card));
        *ways.iter().find(clear).unwrap_or(&ways[0])
    }
}

/// What a line must not pass through. It may graze a card.
pub fn obstacles(layout: &Layout) -> Vec<Rect> {
    let obstacle = |column| {
        let card = layout.card(column).grown(-2);
        Rect { top: card.top - roof(column), ..card }
    };
    layout.columns().map(obstacle).collect()
}

fn roof(column: Column) -> i32 {
    if column.kind == Kind::Subtree { ROOF } else { 0 }
}

/// Where the line from the middle of `card` towards `point` leaves it.
pub fn border(card: Rect, point: Point) -> Point {
    let (centre, d) = (card.centre(), point - card.centre());
    let reach = |half: i32, distance: i32| half * 1000 / distance.abs().max(1);
    centre.toward(point, reach(card.width() / 2, d.x).min(reach(card.height() / 2, d.y)).min(1000))
}
