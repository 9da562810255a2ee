//! Finds what a careful eye would: overlaps, clipping, small text, and arrows through boxes.

use super::geometry::{Rect, pt};
use super::shape::{Form, Layer};
use super::{Scene, Shape};

impl Scene {
    pub(crate) fn type_sizes(&self) -> impl Iterator<Item = i32> {
        self.shapes.iter().flat_map(texts).map(|(size, _)| size)
    }

    pub(crate) fn blemishes(&self) -> Vec<String> {
        let (page, mut found) = (Rect::new(0, 0, self.width, self.height), Vec::new());
        let solids: Vec<_> = self
            .shapes
            .iter()
            .filter(|shape| shape.layer == Layer::Solid)
            .map(|shape| (&shape.key, shape.bounds()))
            .collect();
        for (i, shape) in self.shapes.iter().enumerate() {
            let key = &shape.key;
            if self.shapes[..i].iter().any(|other| other.key == *key) {
                found.push(format!("{key} is there twice"));
            }
            if !page.holds(shape.bounds()) {
                found.push(format!("{key} is clipped"));
            }
            found.extend(text_blemishes(shape));
            for curve in shape.curves().filter(|_| shape.layer == Layer::Line) {
                let near = solids.iter().filter(|(_, rect)| rect.overlaps(shape.bounds().grown(2)));
                let crossed = near.filter(|(_, rect)| curve.crosses(rect.grown(-2)));
                found.extend(crossed.map(|(other, _)| format!("{key} passes through {other}")));
            }
        }
        let texts: Vec<_> = self
            .shapes
            .iter()
            .flat_map(|shape| texts(shape).map(|(_, rect)| (&shape.key, rect)))
            .collect();
        for boxes in [solids, texts] {
            for (i, (key, rect)) in boxes.iter().enumerate() {
                let covered = boxes[..i].iter().filter(|(_, other)| rect.overlaps(*other));
                found.extend(covered.map(|(other, _)| format!("{key} overlaps {other}")));
            }
        }
        found
    }
}

fn texts(shape: &Shape) -> impl Iterator<Item = (i32, Rect)> {
    shape.parts.iter().filter_map(|part| match &part.form {
        Form::Text { text, font, .. } if !text.is_empty() => {
            Some((font.size, part.bounds().from(pt(0, 0) - shape.at)))
        }
        _ => None,
    })
}

/// A shape that begins with an outline keeps its text inside it.
fn text_blemishes(shape: &Shape) -> Option<String> {
    let first = shape.parts.first()?;
    let outline = first.stroke.map(|_| first.bounds().from(pt(0, 0) - shape.at));
    texts(shape).find_map(|(size, rect)| match outline {
        _ if size < 12 => Some(format!("{} has small text", shape.key)),
        Some(outline) if !outline.holds(rect) => Some(format!("{} spills its text", shape.key)),
        _ => None,
    })
}
