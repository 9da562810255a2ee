//! The cards of `file_t`s.

use super::Path;
use super::facts;
use super::groups::{OpenFile, Target};
use super::layout::Place;
use super::participants::Spot;
use crate::inspect::{Object, file_name};
use crate::kernel::Probe;
use crate::kernel::fd::FileProbe;
use crate::scene::card::{Card, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::Rect;
use crate::scene::names::file_wordings;
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

impl Path<'_> {
    pub(super) fn draw_files(&self, scene: &mut Scene, place: &Place) {
        let has_offset = matches!(place.group.target, Target::Disk(_));
        for (file, room) in &place.files {
            if self.kernel.files.get(file.fp).is_some() {
                let shape = self.file(file, *room, has_offset, &mut scene.description);
                scene.add(shape.of(Object::File(file.fp)));
            }
        }
    }

    fn file(
        &self,
        file: &OpenFile,
        room: Rect,
        has_offset: bool,
        description: &mut String,
    ) -> Shape {
        let (fp, scale) = (file.fp, self.scale);
        let is_followed =
            self.followed == Some(fp) || self.moment.named.contains(&Object::File(fp));
        let look = match self.moment.probe {
            Some(Probe::File(FileProbe::Free { fp: freed })) if *freed == fp => {
                Look { dashed: true, ..Look::FAILED }
            }
            _ if is_followed => self.look(Spot::File(fp), Look::tinted(Hue::Followed)),
            _ => self.look(Spot::File(fp), Look::PLAIN),
        };
        let mut card = Card::new(format!("file:{}", fp.0), room, look, scale);
        if file.count > 1 {
            *description += &format!("{} files. ", file.count);
            return card.title(&[format!("{} files", file.count)], &[]).shape;
        }

        let fields =
            facts::with_changes(self.moment, |kernel| facts::of_file(kernel, fp, has_offset));
        let said: String =
            fields.iter().map(|field| format!(", {} {}", field.name, field.value)).collect();
        *description += &format!("{}{said}. ", Object::File(fp));

        // A card with no room for fields says its count, or the one that has changed, beside its title.
        let changed = fields.iter().find(|field| field.old.is_some()).unwrap_or(&fields[0]);
        let named = changed.values().into_iter().map(|value| format!("{} {value}", changed.name));
        let asides: Vec<_> = match file.has_fields {
            true => self
                .moment
                .given
                .name(self.kernel, Object::File(fp))
                .map(String::from)
                .into_iter()
                .collect(),
            false => named.collect(),
        };
        let mut line = card.rest.take_top(scale.heading());
        line.left = self.draw_letter(&mut card, line, &file_name(fp));
        let mut card = card.title_in(line, &file_wordings(self.kernel, fp), &asides);

        let shown =
            if self.moment.shows(ViewPart::Fields) { fields.len() } else { fields.len() - 1 };
        for field in &fields[..shown] {
            card = card.field(field);
        }
        card.line(scale.code(), Colour::Muted, &["f_vnode →"]).shape
    }

    /// The letter by which captions and pins know a file. Gives where the title can begin.
    fn draw_letter(&self, card: &mut Card, line: Rect, letter: &str) -> i32 {
        let (font, side) = (self.scale.code().bold(), self.scale.tenths(12));
        let width = (font.width(letter) + self.scale.tenths(4)).max(side);
        let badge = Rect::new(line.left, line.centre().y - side / 2, width, side);
        let look = Look { fill: Colour::Shade, stroke: Colour::Shade, ..Look::PLAIN };
        card.shape.parts.extend([
            look.outline(badge, side / 2),
            font.at(badge.centre(), Anchor::Middle, Colour::Ink, letter),
        ]);
        badge.right + self.scale.tenths(3)
    }
}
