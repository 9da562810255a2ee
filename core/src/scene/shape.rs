//! What a scene is made of.

use super::colour::Colour;
use super::geometry::{Curve, Point, Rect, pt};
use super::text::{Anchor, Font};
use crate::inspect::Object;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Layer {
    /// Washes and guides, which anything may cover.
    Backdrop,
    /// Edges and arrows, which pass through nothing solid.
    Line,
    /// Boxes and labels, which do not overlap.
    Solid,
    /// Rings and pins, drawn on what they mark.
    Overlay,
}

/// Declares a copy-on-write pointer to a structure. The frames of a movement share what stands
/// still, and the long chains of calls that build a shape pass only the pointer.
macro_rules! shared {
    ($name:ident($fields:ident)) => {
        #[derive(Clone, Debug)]
        pub struct $name(Rc<$fields>);

        impl PartialEq for $name {
            fn eq(&self, other: &$name) -> bool {
                Rc::ptr_eq(&self.0, &other.0) || self.0 == other.0
            }
        }

        impl std::ops::Deref for $name {
            type Target = $fields;
            fn deref(&self) -> &$fields {
                &self.0
            }
        }

        impl std::ops::DerefMut for $name {
            fn deref_mut(&mut self) -> &mut $fields {
                Rc::make_mut(&mut self.0)
            }
        }
    };
}

shared!(Shape(ShapeFields));
shared!(Part(PartFields));

/// One kernel object, or one label: it moves, appears and goes as a whole.
#[derive(Clone, Debug, PartialEq)]
pub struct ShapeFields {
    pub key: String,
    pub(crate) layer: Layer,
    pub(crate) at: Point,
    /// Measured from `at`.
    pub parts: Vec<Part>,
    /// In percent.
    pub opacity: i32,
    /// The way by which it came to `at`, if that was not straight.
    pub(crate) route: Option<Curve>,
    /// What pointing at it or clicking it means.
    pub object: Option<Object>,
    /// It is the object's own card, and not a mark that belongs to it.
    pub is_main: bool,
    /// Naming any of these keeps it bright. With none, it never recedes.
    pub(crate) about: Vec<Object>,
    /// The words on screen are about it, so it has to be in view.
    pub in_focus: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PartFields {
    pub form: Form,
    pub points: Vec<Point>,
    pub fill: Option<Colour>,
    /// With its width in half pixels.
    pub stroke: Option<(Colour, i32)>,
    pub dashed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// Two corners.
    Box {
        radius: i32,
    },
    Polygon,
    /// Four control points.
    Curve {
        arrow: bool,
    },
    /// One point, at the height of the middle of the text.
    Text {
        text: String,
        font: Font,
        anchor: Anchor,
    },
}

impl Shape {
    pub(crate) fn new(key: impl Into<String>, layer: Layer, at: Point) -> Shape {
        Shape(Rc::new(ShapeFields {
            key: key.into(),
            layer,
            at,
            parts: vec![],
            opacity: 100,
            route: None,
            object: None,
            is_main: false,
            about: vec![],
            in_focus: false,
        }))
    }

    /// A shape of one part, which is given in the scene's own coordinates.
    pub(crate) fn single(key: impl Into<String>, layer: Layer, mut part: Part) -> Shape {
        let at = part.points[0];
        part.points.iter_mut().for_each(|point| *point = *point - at);
        Shape::new(key, layer, at).with(part)
    }

    pub(crate) fn with(mut self, part: Part) -> Shape {
        self.parts.push(part);
        self
    }

    pub(crate) fn of(self, object: impl Into<Option<Object>>) -> Shape {
        let mut shape = self.part_of(object);
        shape.is_main = shape.object.is_some();
        shape
    }

    pub(crate) fn part_of(mut self, object: impl Into<Option<Object>>) -> Shape {
        let object = object.into();
        self.object = object;
        self.about(object)
    }

    pub(crate) fn about(mut self, objects: impl IntoIterator<Item = Object>) -> Shape {
        self.about.extend(objects);
        self
    }

    pub(crate) fn along(mut self, route: Option<Curve>) -> Shape {
        self.route = route;
        self
    }

    pub(crate) fn on(mut self, layer: Layer) -> Shape {
        self.layer = layer;
        self
    }

    /// A copy, as it is part of the way through a movement.
    pub(crate) fn passing(&self, at: Point, opacity: i32) -> Shape {
        let mut copy = self.clone();
        (copy.at, copy.opacity) = (at, opacity);
        copy
    }

    pub fn bounds(&self) -> Rect {
        let corners = self
            .parts
            .iter()
            .map(Part::bounds)
            .flat_map(|rect| [rect.corner(), pt(rect.right, rect.bottom)]);
        Rect::hull(corners).from(pt(0, 0) - self.at)
    }

    pub(crate) fn curves(&self) -> impl Iterator<Item = Curve> {
        self.parts
            .iter()
            .filter_map(Part::as_curve)
            .map(|curve| Curve(curve.0.map(|point| point + self.at)))
    }
}

impl Part {
    pub fn new(form: Form, points: Vec<Point>) -> Part {
        Part(Rc::new(PartFields { form, points, fill: None, stroke: None, dashed: false }))
    }

    pub fn rect(rect: Rect, radius: i32) -> Part {
        Part::new(Form::Box { radius }, vec![rect.corner(), pt(rect.right, rect.bottom)])
    }

    pub fn polygon(points: &[Point]) -> Part {
        Part::new(Form::Polygon, points.to_vec())
    }

    pub fn line(curve: Curve) -> Part {
        Part::new(Form::Curve { arrow: false }, curve.0.to_vec())
    }

    pub fn arrow(curve: Curve) -> Part {
        Part::new(Form::Curve { arrow: true }, curve.0.to_vec())
    }

    pub fn fill(mut self, colour: Colour) -> Part {
        self.fill = Some(colour);
        self
    }

    pub fn stroke(mut self, colour: Colour, half_pixels: i32) -> Part {
        self.stroke = Some((colour, half_pixels));
        self
    }

    pub fn dashed(mut self, dashed: bool) -> Part {
        self.dashed = dashed;
        self
    }

    pub fn as_curve(&self) -> Option<Curve> {
        let Form::Curve { .. } = self.form else { return None };
        self.points[..].try_into().ok().map(Curve)
    }

    pub fn bounds(&self) -> Rect {
        match (&self.form, self.as_curve()) {
            (Form::Text { text, font, anchor }, _) => font.bounds(self.points[0], *anchor, text),
            (_, Some(curve)) => Rect::hull((0..=10).map(|i| curve.at(i * 100))),
            _ => Rect::hull(self.points.iter().copied()),
        }
    }
}
