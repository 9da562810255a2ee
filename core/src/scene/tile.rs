//! Small boxes and labels, for the views that are made of many. Each text is given as wordings, one
//! to a line and longest first, and the first that fits is shown.

use super::geometry::{Curve, Point, Rect, pt};
use super::shape::{Colour, Layer, Part};
use super::text::{Anchor, Font};
use super::{Scene, Shape};

const CORNER_RADIUS: i32 = 7;
/// Between a tile's text and each of its sides.
const PADDING: i32 = 4;
/// Between its title and its detail.
const LINE_GAP: i32 = 4;
/// How far a curve runs level before its end, so that its arrowhead is level too.
const LEVEL_RUN: i32 = 14;

// The weights of lines, in half pixels.
const THIN: i32 = 2;
const REGULAR: i32 = 3;
const THICK: i32 = 4;
const HEAVY: i32 = 5;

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
        weight: REGULAR,
        dashed: false,
        ink: Colour::Ink,
    };
    pub const NOW: Look =
        Look { fill: Colour::NowWash, stroke: Colour::Now, weight: HEAVY, ..Look::PLAIN };
    pub const ARMED: Look =
        Look { fill: Colour::DescentWash, stroke: Colour::Descent, weight: THICK, ..Look::PLAIN };
    pub const FAILED: Look =
        Look { fill: Colour::FailureWash, stroke: Colour::Failure, weight: THICK, ..Look::PLAIN };
    pub const FOLLOWED: Look = Look { stroke: Colour::Followed, weight: HEAVY, ..Look::PLAIN };
    /// The place of something that is elsewhere.
    pub const HOLLOW: Look = Look { weight: THIN, dashed: true, ink: Colour::Muted, ..Look::PLAIN };
    pub const SPENT: Look = Look { fill: Colour::Shade, ..Look::HOLLOW };
    pub const SOLID: Look =
        Look { fill: Colour::Solid, stroke: Colour::Solid, ink: Colour::Paper, ..Look::PLAIN };
    /// What holds other things.
    pub const CONTAINER: Look = Look { stroke: Colour::Line, weight: THIN, ..Look::PLAIN };
    pub const PANEL: Look = Look { fill: Colour::Panel, weight: REGULAR, ..Look::CONTAINER };

    /// An empty box. It is placed by its centre, so it can change size as it moves.
    pub fn frame(self, key: String, layer: Layer, place: Rect) -> Shape {
        let outline = Part::rect(place.from(place.centre()), CORNER_RADIUS).fill(self.fill);
        Shape::new(key, layer, place.centre())
            .with(outline.stroke(self.stroke, self.weight).dashed(self.dashed))
    }

    /// A box with a title, and under it a detail if there is one.
    pub fn tile(self, key: String, place: Rect, font: Font, title: &str, detail: &str) -> Shape {
        let room = Look::text_room(place);
        let rise = if detail.is_empty() { 0 } else { (font.size + LINE_GAP) / 2 };
        let bold = font.bold();
        self.frame(key, Layer::Solid, place)
            .with(bold.at(pt(0, -rise), Anchor::Middle, self.ink, bold.best(title, room)))
            .with(font.at(pt(0, rise), Anchor::Middle, Colour::Muted, font.best(detail, room)))
    }

    /// How wide the text of a tile at `place` may be.
    pub fn text_room(place: Rect) -> i32 {
        place.inset(PADDING).width()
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
        let width = font.width(&text);
        let at = pt(room.left + anchor.along(room.width()), room.centre().y);
        if width > 0 {
            self.add(Shape::single(key, Layer::Solid, font.at(at, anchor, colour, text)));
        }
        width
    }

    /// Amber if this step goes that way, and dotted if not.
    pub(super) fn arrow(&mut self, key: String, curve: Curve, now: bool) {
        let (colour, weight) = if now { (Colour::Now, HEAVY) } else { (Colour::Muted, THIN) };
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
    Curve([from, pt(middle, from.y), pt(middle.min(to.x - LEVEL_RUN).max(from.x), to.y), to])
}
