//! The trail on the tree: an arrow for each hop, and the cursor that travels them.
//!
//! A climb leaves the end of a bar for the node above the next slot. A descent drops from a bar to a
//! node under it, and an update rises from a node to the nearest bar above.

use super::Tree;
use super::trail::{Hop, Pass};
use crate::kernel::Probe;
use crate::kernel::fd::{Fd, lparent, rparent};
use crate::scene::card::{BOLD, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

/// The gap between a card and a ring around it.
const RING: i32 = 3;

impl Tree<'_> {
    pub(super) fn draw_arcs(&self, scene: &mut Scene) {
        let hops = match self.pointed {
            Some(from) => {
                let parents = [(Pass::Ascent, rparent(from)), (Pass::Update, lparent(from))];
                parents.map(|(pass, to)| Hop { pass, from, to, taken: true }).to_vec()
            }
            None => self.trail.hops.clone(),
        };
        let arcs: Vec<_> = hops.iter().filter_map(|hop| Some((*hop, self.arc(*hop)?))).collect();
        for (hop, curve) in &arcs {
            let weight = if hop.taken { BOLD + 1 } else { USUAL };
            let arrow = Part::arrow(*curve).stroke(hop.pass.colour(), weight).dashed(!hop.taken);
            scene.add(Shape::single(format!("arc:{}:{}", hop.from, hop.to), Layer::Overlay, arrow));
        }
        for (hop, curve) in
            arcs.iter().filter(|(hop, _)| self.pointed.is_some() || Some(*hop) == self.trail.latest)
        {
            self.draw_label(scene, *hop, *curve);
        }
        self.draw_cursor(scene);
    }

    fn card_of(&self, fd: Fd) -> Option<Rect> {
        self.layout.node(fd).map(|column| self.layout.card(column))
    }

    fn arc(&self, hop: Hop) -> Option<Curve> {
        let (from, to) = (self.layout.node(hop.from)?, self.layout.node(hop.to)?);
        let (start, end) = (self.layout.card(from), self.layout.card(to));
        // A descent and an update may pass between the same two nodes, so each keeps to one side.
        let aside = self.layout.column_width.min(start.width()) / 4;
        Some(match hop.pass {
            Pass::Ascent => {
                let tail = pt(self.layout.bar(from).right.max(start.right), start.centre().y);
                let tip = pt(end.centre().x.max(tail.x + 2), end.bottom + RING);
                Curve::around(tail, pt(tip.x, tail.y), tip)
            }
            Pass::Descent => {
                let x = end.centre().x - aside;
                Curve::straight(pt(x, self.layout.bar(from).bottom), pt(x, end.top - 1))
            }
            Pass::Update => {
                let x = start.centre().x + aside;
                Curve::straight(pt(x, start.top), pt(x, self.layout.bar(to).bottom + 1))
            }
        })
    }

    fn draw_cursor(&self, scene: &mut Scene) {
        let Some(card) = self.trail.cursor.and_then(|fd| self.card_of(fd)) else { return };
        let colour = if matches!(self.moment.probe, Some(Probe::Fail { .. })) {
            Colour::Failure
        } else {
            Colour::Now
        };
        let from = self.trail.latest.filter(|hop| hop.taken).and_then(|hop| self.card_of(hop.from));
        // Along the bar first, and then up or down.
        let route = from.map(|from| {
            Curve::around(from.centre(), pt(card.centre().x, from.centre().y), card.centre())
        });
        let ring = Part::rect(card.grown(RING).from(card.centre()), self.scale.radius() + RING)
            .stroke(colour, BOLD + 3);
        scene.add(Shape::new("cursor", Layer::Overlay, card.centre()).with(ring).along(route));
    }

    /// Names a hop beside its arrow, if there is a free place.
    fn draw_label(&self, scene: &mut Scene, hop: Hop, curve: Curve) {
        let is_named = self.pointed.is_some() || self.moment.shows(ViewPart::Sums);
        let text = match hop.pass {
            Pass::Ascent if is_named => "RPARENT",
            Pass::Update if is_named => "LPARENT",
            _ => return,
        };
        let font = self.scale.code().bold();
        let beside = font.width(text) / 2 + self.scale.tenths(6);
        let places = [500, 700, 300]
            .into_iter()
            .flat_map(|t| [beside, -beside].map(|dx| curve.at(t) + pt(dx, 0)));
        let mut labels = places.map(|at| {
            let words = font.at(at, Anchor::Middle, hop.pass.colour(), text);
            Shape::single(format!("label:{}:{}", hop.from, hop.to), Layer::Solid, words)
        });
        let bars = || {
            self.layout
                .folding
                .nodes()
                .filter_map(|fd| self.layout.node(fd))
                .map(|column| self.layout.bar(column))
        };
        let is_clear = |label: &Shape| {
            scene.has_room(label.bounds().grown(2))
                && !bars().any(|bar| bar.overlaps(label.bounds()))
        };
        if let Some(label) = labels.find(is_clear) {
            scene.add(label);
        }
    }
}
