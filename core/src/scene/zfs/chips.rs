//! Small things in rows. As many are drawn as fit, and a count stands for the rest.

use super::{Drawing, grouped};
use crate::inspect::Object;
use crate::scene::card::Look;
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};

/// Of any list, no more could fit.
pub const MOST_CHIPS: usize = 16;
/// A longer list is not counted.
pub const MOST_COUNTED: usize = 2000;

pub struct Chip {
    pub key: String,
    /// Its words with room to spare, and without.
    pub wordings: [String; 2],
    pub look: Look,
    /// Where it stands among the others.
    pub order: u64,
    /// The step or the words are about it, so it is the last to be left out.
    pub is_needed: bool,
    pub object: Option<Object>,
    pub about: Vec<Object>,
    /// Where it has just come from.
    pub source: Option<Point>,
}

/// Some of a list of `total` things, the most wanted first.
#[derive(Default)]
pub struct Chips {
    pub chips: Vec<Chip>,
    pub total: u64,
    /// Counting stopped at `total`.
    pub has_more: bool,
}

impl Chip {
    pub fn new(key: String, wordings: [String; 2], order: u64, look: Look, is_now: bool) -> Chip {
        let look = super::lit_if(is_now, look);
        Chip {
            key,
            wordings,
            look,
            order,
            is_needed: is_now,
            object: None,
            about: vec![],
            source: None,
        }
    }
}

impl Drawing<'_> {
    pub(super) fn chip_height(&self) -> i32 {
        self.scale.text().size + self.scale.tenths(6)
    }

    pub(super) fn chip_gap(&self) -> i32 {
        self.scale.tenths(3)
    }

    /// The height of so many rows of them.
    pub(super) fn chip_rows(&self, rows: i32) -> i32 {
        rows * (self.chip_height() + self.chip_gap()) - self.chip_gap()
    }

    /// The places of boxes for `texts`, if all fit in `room`.
    fn flow(&self, texts: &[&str], room: Rect) -> Option<Vec<Rect>> {
        let (mut at, mut places) = (room.corner(), vec![]);
        for text in texts {
            let width = (self.scale.text().width(text) + self.scale.tenths(7)).min(room.width());
            if at.x + width > room.right {
                at = pt(room.left, at.y + self.chip_height() + self.chip_gap());
            }
            places.push(Rect::new(at.x, at.y, width, self.chip_height()));
            at.x += width + self.chip_gap();
        }
        places.iter().all(|place| room.holds(*place)).then_some(places)
    }

    pub(super) fn draw_chips(&self, scene: &mut Scene, name: &str, list: Chips, room: Rect) {
        let (Chips { mut chips, total, has_more }, font) = (list, self.scale.text());
        let is_attended = |chip: &Chip| self.moment.attended().any(|it| Some(it) == chip.object);
        chips.sort_by_key(|chip| !(chip.is_needed || is_attended(chip)));
        let say = |scene: &mut Scene, place: Rect, text: &str| {
            scene.add(label(
                format!("{name}:rest"),
                place,
                Anchor::Start,
                (font, Colour::Muted),
                &[text],
            ));
        };
        if total == 0 {
            return say(scene, Rect { bottom: room.top + self.chip_height(), ..room }, "empty");
        }
        let attempts =
            [(chips.len(), 0)].into_iter().chain((1..=chips.len()).rev().map(|count| (count, 1)));
        for (count, wording) in attempts {
            let mut shown: Vec<_> = chips[..count].iter().collect();
            shown.sort_by_key(|chip| chip.order);
            let rest = match total.saturating_sub(count as u64) {
                0 => None,
                _ if has_more => Some("+ many".into()),
                rest => Some(format!("+{}", grouped(rest))),
            };
            let texts: Vec<_> =
                shown.iter().map(|chip| &*chip.wordings[wording]).chain(rest.as_deref()).collect();
            let is_cut = wording == 0
                && texts.iter().any(|text| font.width(text) > room.width() - font.size);
            // One chip is shown even if that leaves no room for the count.
            let places = self.flow(&texts, room).filter(|_| !is_cut);
            let Some(places) = places
                .or_else(|| self.flow(&texts[..1], room).filter(|_| (count, wording) == (1, 1)))
            else {
                continue;
            };
            for (chip, place) in shown.iter().zip(&places) {
                scene.add(self.chip(chip, &chip.wordings[wording], *place));
            }
            if let Some((rest, place)) = rest.zip(places.get(count)) {
                say(scene, *place, &rest);
            }
            return;
        }
    }

    fn chip(&self, chip: &Chip, text: &str, place: Rect) -> Shape {
        let (font, centre) = (self.scale.text(), place.centre());
        let text = font.best(&[text], place.width() - self.scale.tenths(4));
        Shape::new(chip.key.clone(), Layer::Solid, centre)
            .with(chip.look.outline(place.from(centre), self.scale.tenths(4)))
            .with(font.at(pt(0, 0), Anchor::Middle, chip.look.ink, text))
            .of(chip.object)
            .about(chip.about.iter().copied())
            .along(chip.source.map(|source| Curve::straight(source, centre)))
    }
}
