//! Boxes with words in them, of which every view is made.
//!
//! A text is given as *wordings*, longest first, and the first that fits is shown.

use super::Shape;
use super::colour::{Colour, Hue};
use super::geometry::{Rect, pt};
use super::scale::Scale;
use super::shape::{Layer, Part};
use super::text::{Anchor, Font};

#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    pub fill: Colour,
    pub stroke: Colour,
    /// In half pixels.
    pub weight: i32,
    pub dashed: bool,
    pub ink: Colour,
}

/// Of a line, in half pixels.
pub const THIN: i32 = 2;
pub const USUAL: i32 = 3;
pub const BOLD: i32 = 5;

impl Look {
    pub const PLAIN: Look = Look {
        fill: Colour::Paper,
        stroke: Colour::Line,
        weight: USUAL,
        dashed: false,
        ink: Colour::Ink,
    };
    pub const PANEL: Look = Look { fill: Colour::Panel, ..Look::PLAIN };
    /// The place of something that has gone, or is elsewhere.
    pub const HOLLOW: Look = Look { dashed: true, ink: Colour::Muted, ..Look::PLAIN };
    pub const WAITING: Look =
        Look { fill: Colour::NowWash, stroke: Colour::Now, ink: Colour::NowInk, ..Look::PLAIN };
    pub const FAILED: Look = Look {
        fill: Colour::FailureWash,
        stroke: Colour::Failure,
        ink: Colour::Failure,
        ..Look::PLAIN
    };

    pub fn tinted(hue: Hue) -> Look {
        let strong = Colour::Strong(hue);
        Look { fill: Colour::Wash(hue), stroke: strong, ink: strong, ..Look::PLAIN }
    }

    pub fn solid(hue: Hue) -> Look {
        Look { fill: Colour::Strong(hue), ink: Colour::Paper, ..Look::tinted(hue) }
    }

    /// With the outline of what this step is about, if it `is_now`.
    pub fn now_if(self, is_now: bool) -> Look {
        if is_now { Look { stroke: Colour::Now, weight: BOLD + 1, ..self } } else { self }
    }

    pub fn outline(self, place: Rect, radius: i32) -> Part {
        let outline = Part::rect(place, radius).fill(self.fill);
        outline.stroke(self.stroke, self.weight).dashed(self.dashed)
    }

    /// An empty box, behind what it holds.
    pub fn frame(self, key: String, place: Rect, scale: Scale) -> Shape {
        let outline = self.outline(place.from(place.corner()), scale.radius());
        Shape::new(key, Layer::Backdrop, place.corner()).with(outline)
    }

    /// A box with a title in the middle, and under it a detail if there is room for one. It is placed
    /// by its centre, so it can change size as it moves.
    pub fn tile(
        self,
        key: String,
        place: Rect,
        scale: Scale,
        title: &[impl AsRef<str>],
        detail: &[String],
    ) -> Shape {
        let (font, room) = (scale.text(), place.width() - scale.tenths(4));
        let detail = font.pick(detail, room);
        let has_two_lines = !detail.is_empty() && place.height() >= 2 * font.size + 4;
        let rise = if has_two_lines {
            (font.size / 2 + 2 + scale.tenths(scale.air) / 4).min(place.height() / 4)
        } else {
            0
        };
        let title = font.bold().best(title, room);
        let shape = Shape::new(key, Layer::Solid, place.centre())
            .with(self.outline(place.from(place.centre()), scale.radius()))
            .with(font.bold().at(pt(0, -rise), Anchor::Middle, self.ink, title));
        if !has_two_lines {
            return shape;
        }
        shape.with(font.at(pt(0, rise), Anchor::Middle, self.ink, font.fit(detail, room)))
    }
}

/// One value of a kernel structure.
pub struct Field {
    pub plain: &'static str,
    pub name: &'static str,
    pub value: String,
    /// What it was at the stop before, if that was something else.
    pub old: Option<String>,
}

/// A card that is being filled from the top.
pub struct Card {
    pub shape: Shape,
    /// What is left of it, measured from its corner.
    pub rest: Rect,
    look: Look,
    scale: Scale,
}

impl Card {
    pub fn new(key: String, place: Rect, look: Look, scale: Scale) -> Card {
        let rest = place.from(place.corner()).inset(scale.pad());
        Card { shape: look.frame(key, place, scale).on(Layer::Solid), rest, look, scale }
    }

    /// The aside is left out before the title is shortened.
    pub fn title(mut self, title: &[impl AsRef<str>], aside: &[String]) -> Card {
        let line = self.rest.take_top(self.scale.heading());
        self.title_in(line, title, aside)
    }

    pub fn title_in(mut self, line: Rect, title: &[impl AsRef<str>], aside: &[String]) -> Card {
        let (font, code) = (self.scale.title(), self.scale.code());
        let title = font.best(title, line.width());
        let aside = code.pick(aside, line.width() - font.width(&title) - self.scale.gap());
        self.shape.parts.extend([
            font.at(line.left_middle(), Anchor::Start, self.look.ink, title),
            code.at(line.right_middle(), Anchor::End, Colour::Muted, aside),
        ]);
        self
    }

    pub fn has_line(&self) -> bool {
        self.rest.height() >= self.scale.line()
    }

    pub fn line(mut self, font: Font, colour: Colour, wordings: &[impl AsRef<str>]) -> Card {
        if self.has_line() {
            let line = self.rest.take_top(self.scale.line());
            let text = font.best(wordings, line.width());
            self.shape.parts.push(font.at(line.left_middle(), Anchor::Start, colour, text));
        }
        self
    }

    pub fn field(mut self, field: &Field) -> Card {
        if self.has_line() {
            let line = self.rest.take_top(self.scale.line());
            self.shape.parts.extend(field.parts(line, self.scale));
        }
        self
    }
}

impl Field {
    /// Its value with any change, longest first.
    pub fn values(&self) -> Vec<String> {
        let Field { value, old, .. } = self;
        let changes =
            old.iter().flat_map(|old| [format!("{old} → {value}"), format!("{old}→{value}")]);
        changes.chain([value.clone()]).collect()
    }

    /// The plain name first, and the kernel's beside it if there is room.
    pub fn parts(&self, line: Rect, scale: Scale) -> [Part; 3] {
        let (text, code, gap) = (scale.text(), scale.code(), scale.tenths(4));
        let (value_font, colour) = match self.old {
            Some(_) => (code.bold(), Colour::NowInk),
            None => (code, Colour::Ink),
        };
        let short = self.name.rsplit('_').next().unwrap_or(self.name);
        let beside =
            value_font.pick(&self.values(), line.width() - text.width(short) - gap).to_owned();
        let value = match beside.is_empty() {
            true => value_font.fit(&self.value, line.width()),
            false => beside,
        };
        let room = line.width() - value_font.width(&value) - gap;
        let plain = text.pick(&[self.plain, short], room).to_owned();
        let after_plain = text.width(&plain) + gap;
        let name = code.pick(&[self.name], room - after_plain - gap / 2).to_owned();
        [
            text.at(line.left_middle(), Anchor::Start, Colour::Muted, plain),
            code.at(line.left_middle() + pt(after_plain, 0), Anchor::Start, Colour::Muted, name),
            value_font.at(line.right_middle(), Anchor::End, colour, value),
        ]
    }
}
