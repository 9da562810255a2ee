//! One crop for a whole series of pictures, so that a figure has one height and no empty bands.

use super::geometry::{Curve, pt};
use super::scale::MARGIN;
use super::shape::Form;
use super::{Canvas, Scene};

/// The band of the canvas in which any of the pictures has something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    pub canvas: Canvas,
    top: i32,
    pub height: i32,
}

impl Framing {
    pub fn of(canvas: Canvas, scenes: impl Iterator<Item = Scene>) -> Framing {
        let bands = scenes.filter_map(|scene| scene.band());
        let widest = bands.reduce(|(top, bottom), other| (top.min(other.0), bottom.max(other.1)));
        let (top, bottom) = widest.unwrap_or((0, canvas.height));
        Framing { canvas, top, height: bottom - top }
    }

    /// The same band, in the middle of `height` if that is more.
    pub fn within(self, height: i32) -> Framing {
        let spare = (height - self.height).max(0);
        Framing { top: self.top - spare / 2, height: self.height + spare, ..self }
    }
}

impl Canvas {
    pub const SNUGGEST: i32 = 130;

    /// The lowest of this width on which `draw` says as much, and as legibly, as it does with room to spare.
    pub fn snug(width: i32, draw: impl Fn(Canvas) -> Vec<Scene>) -> Canvas {
        const RUNG: usize = 30;
        const LEGIBLE: i32 = 14;

        let roomy = Canvas::new(width, (width / 2).max(400));
        let models = draw(roomy);
        let is_too_low = |&height: &i32| {
            let loses = |(scene, model): (&Scene, &Scene)| {
                let is_smaller = scene.type_size < model.type_size.min(LEGIBLE);
                scene.height > height || is_smaller || scene.letters() < model.letters()
            };
            draw(Canvas { height, ..roomy }).iter().zip(&models).any(loses)
        };
        let heights: Vec<_> = (Canvas::SNUGGEST..roomy.height).step_by(RUNG).collect();
        // One rung more, for air.
        let rung = heights.get(heights.partition_point(is_too_low) + 1);
        rung.map_or(roomy, |&height| Canvas { height, ..roomy })
    }
}

impl Scene {
    fn letters(&self) -> usize {
        let parts = self.shapes.iter().flat_map(|shape| &shape.parts);
        parts
            .map(|part| if let Form::Text { text, .. } = &part.form { text.len() } else { 0 })
            .sum()
    }

    fn band(&self) -> Option<(i32, i32)> {
        let drawn = self.shapes.iter().filter(|shape| !shape.parts.is_empty());
        let boxes: Vec<_> = drawn.map(|shape| shape.bounds()).collect();
        let top = boxes.iter().map(|bounds| bounds.top).min()?;
        let bottom = boxes.iter().map(|bounds| bounds.bottom).max()?;
        Some((top - MARGIN, bottom + MARGIN))
    }

    /// A picture that reaches outside the band is not cut, and so comes out taller.
    pub fn framed(mut self, framing: Framing) -> Scene {
        let (own_top, own_bottom) = self.band().unwrap_or((framing.top, framing.top));
        // A ring may use the margin.
        let top = framing.top.min(own_top + MARGIN);
        let shift = pt(0, top);
        for shape in &mut self.shapes {
            shape.at = shape.at - shift;
            shape.route = shape.route.map(|route| Curve(route.0.map(|point| point - shift)));
        }
        Scene { height: framing.height.max(own_bottom - MARGIN - top), ..self }
    }
}
