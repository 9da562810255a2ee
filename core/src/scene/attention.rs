//! One focus. What the words name is ringed in its colour and stays bright, and the rest recedes.

use super::card::BOLD;
use super::colour::{Colour, Hue};
use super::shape::{Form, Layer, Part};
use super::{Moment, Scene, Shape};
use crate::inspect::Object;

/// Between a ring and what it is around. That of a named card lies on its edge, clear of its neighbours.
const RING_GAP: i32 = 3;

impl Scene {
    pub(super) fn attend(&mut self, moment: &Moment) {
        let chain = |object: &Object| {
            std::iter::successors(Some(*object), |link| link.next_in_chain(moment.kernel))
        };
        let chosen = moment.selected.iter().chain(&moment.followed);
        let bright: Vec<_> = moment.named.iter().chain(chosen).flat_map(chain).collect();

        for shape in &mut self.shapes {
            if moment.named.is_empty() {
                let is_now = |part: &Part| matches!(part.stroke, Some((Colour::Now, BOLD..)));
                if shape.layer != Layer::Line && shape.parts.iter().any(is_now) {
                    shape.in_focus = true;
                }
            } else if !shape.about.is_empty() && !shape.about.iter().any(|it| bright.contains(it)) {
                recede(shape);
            }
        }

        for object in moment.named {
            let colour = Colour::Strong(Hue::of(moment.kernel, *object));
            self.ring(*object, "named", colour, true);
        }
        if let Some(object) = moment.selected {
            self.ring(object, "selected", Colour::FOLLOWED, false);
        }
        if let Some(object) = moment.pointed {
            self.ring(object, "pointed", Colour::Ink, false);
        }
    }

    /// The shapes that show `object`: its own cards, or else those that it is a part of.
    pub fn shapes_of(&self, object: Object) -> Vec<&Shape> {
        let cards = self.shapes.iter().filter(|shape| shape.is_main);
        let own: Vec<_> = cards.clone().filter(|shape| shape.object == Some(object)).collect();
        match own.is_empty() {
            true => cards.filter(|shape| shape.about.contains(&object)).collect(),
            false => own,
        }
    }

    fn ring(&mut self, object: Object, why: &str, colour: Colour, in_focus: bool) {
        let cards: Vec<_> = self.shapes_of(object).into_iter().cloned().collect();
        for card in cards {
            let key = format!("{why}:{}", card.key);
            // What is no box, such as a pipe, may have taken the colour by itself.
            if self.find(&key).is_some() || in_focus && card.in_focus {
                continue;
            }
            let (gap, radius) = match card.parts[0].form {
                Form::Box { radius } if in_focus => (0, radius),
                Form::Box { radius } => (RING_GAP, radius + RING_GAP),
                _ => (RING_GAP, RING_GAP),
            };
            let outline = Part::rect(card.bounds().from(card.at).grown(gap), radius);
            // It covers the edge, whose dashes say that the thing has gone.
            let outline = outline.stroke(colour, BOLD + 1).dashed(gap == 0 && card.parts[0].dashed);
            let mut ring = Shape::new(key, Layer::Overlay, card.at).with(outline);
            ring.in_focus = in_focus;
            self.add(ring);
        }
    }
}

/// Colours are exchanged, not thinned, so that text keeps its contrast and a hue can still be told.
fn recede(shape: &mut Shape) {
    for part in &mut shape.parts {
        let is_box = matches!(part.form, Form::Box { .. });
        part.fill = part.fill.map(|fill| match fill {
            _ if matches!(part.form, Form::Text { .. }) => Colour::Muted,
            // With no outline, a wash would vanish.
            Colour::Strong(_) if is_box && part.stroke.is_none() => Colour::Line,
            Colour::Strong(hue) if is_box => Colour::Wash(hue),
            Colour::Strong(_) | Colour::Ink => Colour::Muted,
            other => other,
        });
        part.stroke = part.stroke.map(|(colour, weight)| match colour {
            Colour::Paper | Colour::Panel | Colour::Shade => (colour, weight),
            _ => (Colour::Line, weight),
        });
    }
}
