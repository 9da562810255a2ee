//! Words that stand by themselves: labels, headings, and the key to a view's marks.

use super::card::{Look, USUAL};
use super::colour::Colour;
use super::geometry::{Curve, Rect, pt};
use super::scale::Scale;
use super::shape::{Form, Layer, Part};
use super::text::{Anchor, Font};
use super::{Scene, Shape};

/// In tenths of the size of the type, the longest heading that has its kernel name right beside it.
const LONGEST_BESIDE: i32 = 95;

/// How the shapes that explain a view's marks are keyed.
pub const KEY_ENTRY: &str = "key:";

/// What stands before the words in a key.
#[derive(Clone, Copy)]
pub enum Sample {
    Box(Look),
    Arrow(Colour),
    Pin,
    TurnedCorner,
}

/// Words at the end or the middle of `room` that `anchor` names.
pub fn label(
    key: impl Into<String>,
    room: Rect,
    anchor: Anchor,
    (font, colour): (Font, Colour),
    wordings: &[impl AsRef<str>],
) -> Shape {
    let at = pt(room.left + room.width() * anchor as i32 / 2, room.centre().y);
    Shape::single(key, Layer::Solid, font.at(at, anchor, colour, font.best(wordings, room.width())))
}

/// A plain name, and beside it the kernel's if there is room.
pub fn heading(key: String, room: Rect, scale: Scale, plain: &[&str], name: &str) -> Shape {
    let (font, code) = (scale.text().bold(), scale.code());
    let shape = label(key, room, Anchor::Start, (font, Colour::Muted), plain);
    let after = shape.bounds().width() + scale.tenths(5);
    let name = code.pick(&[name], room.width() - after).to_owned();
    if name.is_empty() {
        return shape;
    }
    // Widths are estimates, so after a long text it would float in a gap.
    if after > scale.tenths(LONGEST_BESIDE) {
        return shape.with(code.at(pt(room.width(), 0), Anchor::End, Colour::Muted, name));
    }
    shape.with(code.at(pt(after, 0), Anchor::Start, Colour::Muted, name))
}

/// The turned corner of a descriptor that is closed on `exec`.
pub fn turned_corner(chip: Rect, colour: Colour) -> Part {
    let (corner, side) =
        (pt(chip.right - 2, chip.top + 2), chip.height().min(chip.width()) / 4 + 2);
    Part::polygon(&[corner, corner + pt(-side, 0), corner + pt(0, side)]).fill(colour)
}

/// A triangle whose tip is the origin.
pub fn pin(size: i32, colour: Colour) -> Part {
    Part::polygon(&[pt(0, 0), pt(size / 2, size), pt(-size / 2, size)]).fill(colour)
}

impl Scene {
    /// Whether the key of any shape begins with `kind`.
    pub(super) fn has_any(&self, kind: &str) -> bool {
        self.shapes.iter().any(|shape| shape.key.starts_with(kind))
    }

    /// Whether any box has the fill and the dashes of `look`.
    pub(super) fn has_box(&self, look: Look) -> bool {
        let sample = look.outline(Rect::default(), 0);
        let mut parts = self.shapes.iter().flat_map(|shape| &shape.parts);
        parts.any(|part| {
            let is_box = matches!(part.form, Form::Box { .. });
            is_box && part.fill == sample.fill && part.dashed == sample.dashed
        })
    }

    /// From the right end of `line`, the first entries first, as far as there is room.
    pub(super) fn add_key(&mut self, line: Rect, scale: Scale, entries: &[(Sample, &str)]) {
        let (font, side) = (scale.text(), scale.text().size);
        let square = Rect::around(pt(side / 2, 0), side, side);
        let mut left = line.right + scale.gap();
        for (sample, words) in entries {
            let indent = side + scale.tenths(4);
            left -= indent + font.width(words) + scale.gap();
            if left < line.left {
                return;
            }
            let mut shape =
                Shape::new(format!("{KEY_ENTRY}{words}"), Layer::Solid, pt(left, line.centre().y))
                    .with(font.at(pt(indent, 0), Anchor::Start, Colour::Muted, *words));
            shape.parts.extend(match *sample {
                Sample::Box(look) => vec![look.outline(square, side / 4)],
                Sample::Arrow(colour) => {
                    let curve = Curve::straight(pt(-2, 0), square.right_middle() + pt(2, 0));
                    vec![Part::arrow(curve).stroke(colour, USUAL)]
                }
                Sample::Pin => {
                    let corners = [pt(side / 2, -side / 3), pt(side, side / 2), pt(0, side / 2)];
                    vec![Part::polygon(&corners).fill(Colour::Ink)]
                }
                Sample::TurnedCorner => {
                    vec![
                        Look::PLAIN.outline(square, 2),
                        turned_corner(square.grown(1), Colour::Ink),
                    ]
                }
            });
            self.add(shape);
        }
    }
}
