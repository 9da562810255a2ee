//! The trail on the tree: an arc for each hop, and the cursor that travels them.

use super::Tree;
use super::nodes::border;
use super::trail::{Hop, Pass};
use crate::kernel::Probe;
use crate::kernel::fd::{Fd, lparent, rparent};
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};

/// The gap between a card and a ring around it.
const RING: i32 = 3;

/// An arc leaves a node straight up or down, and meets the next from the side.
fn corner(from: Rect, to: Rect) -> Point {
    pt(from.centre().x, to.centre().y)
}

impl Tree<'_> {
    pub(super) fn draw_arcs(&self, scene: &mut Scene) {
        let hops = match self.pointed {
            Some(from) => [(Pass::Ascent, rparent(from)), (Pass::Update, lparent(from))]
                .map(|(pass, to)| Hop { pass, from, to, taken: true })
                .to_vec(),
            None => self.trail.hops.clone(),
        };
        let arcs: Vec<_> = hops.iter().filter_map(|hop| Some((*hop, self.arc(*hop)?))).collect();
        for (hop, curve) in &arcs {
            let width = if Some(*hop) == self.trail.latest { 6 } else { 4 };
            let arrow = Part::arrow(*curve)
                .stroke(hop.pass.colour(), if hop.taken { width } else { 3 })
                .dashed(!hop.taken);
            scene.add(Shape::single(format!("arc:{}:{}", hop.from, hop.to), Layer::Line, arrow));
        }
        // Labels go last, into whatever room is left; the latest hop has first choice.
        for (hop, curve) in arcs.iter().rev().take(if self.pointed.is_some() { 2 } else { 1 }) {
            if self.pointed.is_some() || Some(*hop) == self.trail.latest {
                label(scene, *hop, *curve);
            }
        }
        self.draw_rings(scene);
    }

    fn card_of(&self, fd: Fd) -> Option<Rect> {
        self.layout.node(fd).map(|column| self.layout.card(column))
    }

    fn arc(&self, hop: Hop) -> Option<Curve> {
        let (from, to) = (self.card_of(hop.from)?, self.card_of(hop.to)?);
        let (tip, corner) = (to.grown(RING + 1), corner(from, to));
        let side = (to.centre().x - from.centre().x).signum();
        // Neighbours can stand so close that the arc has to swing out to reach the side.
        let crowded = (border(tip, corner).x - corner.x) * side < 8;
        let swung = if crowded {
            pt(if side > 0 { from.left + 3 } else { from.right - 3 }, corner.y)
        } else {
            corner
        };
        let start = pt(swung.x, if to.top < from.top { from.top } else { from.bottom });
        let end = pt(if side > 0 { tip.left } else { tip.right }, corner.y);
        let bulge =
            pt(if side > 0 { swung.x.min(end.x - 12) } else { swung.x.max(end.x + 12) }, corner.y);
        let direct = Curve::straight(border(from, to.centre()), border(tip, from.centre()));
        Some(self.clear_way(&[
            Curve::around(start, bulge, end),
            Curve([start, bulge, bulge, end]),
            direct,
        ]))
    }

    fn draw_rings(&self, scene: &mut Scene) {
        let ring = |key: &str, card: Rect, colour, width| {
            let outline =
                Part::rect(card.grown(RING).from(card.centre()), 12).stroke(colour, width);
            Shape::new(key, Layer::Overlay, card.centre()).with(outline)
        };
        for fd in [self.selected, self.pointed.filter(|fd| Some(*fd) != self.selected)]
            .into_iter()
            .flatten()
        {
            self.card_of(fd).into_iter().for_each(|card| {
                scene.add(ring(&format!("picked:{fd}"), card, Colour::Followed, 5))
            });
        }
        let Some(card) = self.trail.cursor.and_then(|fd| self.card_of(fd)) else { return };
        let failed = matches!(self.moment.probe, Some(Probe::Fail { .. }));
        let from = self.trail.latest.filter(|hop| hop.taken).and_then(|hop| self.card_of(hop.from));
        let route =
            from.map(|from| Curve::around(from.centre(), corner(from, card), card.centre()));
        scene.add(
            ring("cursor", card, if failed { Colour::Failure } else { Colour::Now }, 8)
                .along(route),
        );
    }
}

/// Names a hop beside its arc, if there is a free place.
fn label(scene: &mut Scene, hop: Hop, curve: Curve) {
    let text = match hop.pass {
        Pass::Ascent => "RPARENT".into(),
        Pass::Update => "LPARENT".into(),
        Pass::Descent if hop.taken => format!("+{}", hop.to - hop.from),
        Pass::Descent => "not taken".into(),
    };
    let font = Font::CODE.bold();
    let outward = pt((hop.from - hop.to).signum(), if hop.pass == Pass::Descent { 1 } else { -1 });
    let (dx, dy) = (outward.x * (font.width(&text) / 2 + 7), outward.y * 12);
    let places = [500, 700, 300, 850]
        .into_iter()
        .flat_map(|t| [pt(dx, dy), pt(0, dy), pt(dx, 0)].map(|offset| curve.at(t) + offset));
    let mut labels = places.map(|at| {
        Shape::single(
            format!("label:{}:{}", hop.from, hop.to),
            Layer::Solid,
            font.at(at, Anchor::Middle, hop.pass.colour(), &text),
        )
    });
    if let Some(label) = labels.find(|label| scene.has_room(label.bounds().grown(3))) {
        scene.add(label);
    }
}
