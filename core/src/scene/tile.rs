//! Small boxes and labels, for the views that are made of many. Each text is given as wordings, one
//! to a line and longest first, and the first that fits is shown.

use super::geometry::{Curve, Point, Rect, pt};
use super::shape::{Colour, Layer, Part};
use super::text::{Anchor, Font};
use super::{Scene, Shape};

#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    pub fill: Colour,
    pub stroke: Colour,
    /// In half pixels.
    pub weight: i32,
    pub dashed: bool,
    pub ink: Colour,
}

impl Look {
    pub const PLAIN: Look = Look {
        fill: Colour::Paper,
        stroke: Colour::Muted,
        weight: 3,
        dashed: false,
        ink: Colour::Ink,
    };
    pub const NOW: Look =
        Look { fill: Colour::NowWash, stroke: Colour::Now, weight: 5, ..Look::PLAIN };
    pub const ARMED: Look =
        Look { fill: Colour::DescentWash, stroke: Colour::Descent, weight: 4, ..Look::PLAIN };
    pub const FAILED: Look =
        Look { fill: Colour::FailureWash, stroke: Colour::Failure, weight: 4, ..Look::PLAIN };
    pub const FOLLOWED: Look = Look { stroke: Colour::Followed, weight: 5, ..Look::PLAIN };
    /// The place of something that is elsewhere.
    pub const HOLLOW: Look = Look { weight: 2, dashed: true, ink: Colour::Muted, ..Look::PLAIN };
    pub const SPENT: Look = Look { fill: Colour::Shade, ..Look::HOLLOW };
    pub const SOLID: Look =
        Look { fill: Colour::Solid, stroke: Colour::Solid, ink: Colour::Paper, ..Look::PLAIN };
    /// What holds other things.
    pub const CONTAINER: Look = Look { stroke: Colour::Line, weight: 2, ..Look::PLAIN };
    pub const PANEL: Look = Look { fill: Colour::Panel, weight: 3, ..Look::CONTAINER };

    /// An empty box. It is placed by its centre, so it can change size as it moves.
    pub fn frame(self, key: String, layer: Layer, place: Rect) -> Shape {
        let outline = Part::rect(place.from(place.centre()), 7).fill(self.fill);
        Shape::new(key, layer, place.centre())
            .with(outline.stroke(self.stroke, self.weight).dashed(self.dashed))
    }

    /// A box with a title, and under it a detail if there is one.
    pub fn tile(self, key: String, place: Rect, font: Font, title: &str, detail: &str) -> Shape {
        let (room, rise) =
            (place.width() - 8, if detail.is_empty() { 0 } else { font.size / 2 + 2 });
        self.frame(key, Layer::Solid, place)
            .with(font.bold().at(
                pt(0, -rise),
                Anchor::Middle,
                self.ink,
                font.bold().best(title, room),
            ))
            .with(font.at(pt(0, rise), Anchor::Middle, Colour::Muted, font.best(detail, room)))
    }
}

impl Scene {
    /// Writes in `room`, at the end or the middle that `anchor` names. Returns the width taken.
    pub(super) fn label(
        &mut self,
        key: String,
        room: Rect,
        anchor: Anchor,
        font: Font,
        colour: Colour,
        wordings: &str,
    ) -> i32 {
        let text = font.best(wordings, room.width());
        let (width, at) =
            (font.width(&text), pt(room.left + room.width() * anchor as i32 / 2, room.centre().y));
        if width > 0 {
            self.add(Shape::single(key, Layer::Solid, font.at(at, anchor, colour, text)));
        }
        width
    }

    /// Amber if this step goes that way, and dotted if not.
    pub(super) fn arrow(&mut self, key: String, curve: Curve, now: bool) {
        let (colour, weight) = if now { (Colour::Now, 5) } else { (Colour::Muted, 2) };
        self.add(Shape::single(
            key,
            Layer::Line,
            Part::arrow(curve).stroke(colour, weight).dashed(!now),
        ));
    }
}

/// From left to right, level at both ends.
pub fn across(from: Point, to: Point) -> Curve {
    let middle = (from.x + to.x) / 2;
    Curve([from, pt(middle, from.y), pt(middle.min(to.x - 14).max(from.x), to.y), to])
}
