//! The cards of files, vnodes and `v_data`.

use super::Path;
use super::facts::{self, Facts, Field};
use super::layout::{HEADINGS, Place, Scale};
use super::participants::Spot;
use crate::inspect::Object;
use crate::kernel::abi::{VFIFO, VPORT, VSOCK};
use crate::kernel::fd::FileProbe;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe};
use crate::scene::geometry::{Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};

struct Card<'a> {
    key: String,
    object: Object,
    place: Rect,
    facts: &'a dyn Fn(&Kernel) -> Option<Facts>,
    now: bool,
    followed: bool,
    /// It is about to be freed.
    going: bool,
}

impl Path<'_> {
    pub(super) fn draw_cards(&self, scene: &mut Scene) {
        let headings = ["Process", "file_t", "vnode_t", "v_data"];
        for (heading, (left, _)) in headings
            .into_iter()
            .zip(self.layout.columns)
            .take(if self.layout.narrow { 3 } else { 4 })
        {
            let text =
                Font::HEADING.at(pt(left, HEADINGS / 2 - 2), Anchor::Start, Colour::Muted, heading);
            scene.add(Shape::single(format!("heading:{heading}"), Layer::Solid, text));
        }
        for place in &self.layout.places {
            self.draw_files(scene, place);
            place.group.vp.into_iter().for_each(|vp| self.draw_vnode(scene, place, vp));
        }
    }

    fn draw_files(&self, scene: &mut Scene, place: &Place) {
        let seekable = place
            .group
            .vnode
            .as_ref()
            .is_none_or(|vnode| ![VFIFO, VSOCK, VPORT].contains(&vnode.v_type));
        for (&(fp, rect), &(_, stands_for, _)) in place.files.iter().zip(&place.group.files) {
            let facts = |kernel: &Kernel| match facts::of_file(kernel, fp, seekable)? {
                _ if stands_for > 1 => {
                    Some(Facts { title: format!("{stands_for} files"), fields: vec![] })
                }
                facts => Some(facts),
            };
            let going = self.moment.probe == Some(&Probe::File(FileProbe::Free { fp }));
            let (now, followed) = (self.spot == Some(Spot::File(fp)), self.followed == Some(fp));
            self.draw_card(
                scene,
                Card {
                    key: format!("file:{}", fp.0),
                    object: Object::File(fp),
                    place: rect,
                    facts: &facts,
                    now,
                    followed,
                    going,
                },
            );
        }
    }

    fn draw_vnode(&self, scene: &mut Scene, place: &Place, vp: VnodeId) {
        let kernel = self.moment.kernel;
        let Some(vnode) = kernel.vnodes.get(vp) else { return };
        let (followed, going) = (self.leads_to(vp), vnode.v_count == 0);
        let on_data = self.spot == Some(Spot::Data(vp));
        let now = matches!(self.spot, Some(Spot::Vnode(at) | Spot::Passing(at)) if at == vp)
            || on_data && place.data == place.vnode;
        let facts = |kernel: &Kernel| facts::of_vnode(kernel, vp);
        self.draw_card(
            scene,
            Card {
                key: format!("vnode:{}", vp.0),
                object: Object::Vnode(vp),
                place: place.vnode,
                facts: &facts,
                now,
                followed,
                going,
            },
        );
        if place.data != place.vnode {
            let (facts, object) =
                (|kernel: &Kernel| facts::of_data(kernel, vp), Object::v_data(kernel, vp));
            self.draw_card(
                scene,
                Card {
                    key: format!("data:{}", vp.0),
                    object,
                    place: place.data,
                    facts: &facts,
                    now: on_data,
                    followed,
                    going,
                },
            );
        }
    }

    /// Whether the file that is followed has this vnode.
    pub(super) fn leads_to(&self, vp: VnodeId) -> bool {
        self.followed.and_then(|fp| self.moment.kernel.files.get(fp)?.f_vnode) == Some(vp)
    }

    fn draw_card(&self, scene: &mut Scene, card: Card) {
        let Some(Facts { title, fields }) = (card.facts)(self.moment.kernel) else { return };
        let (before, scale) = ((card.facts)(self.moment.previous), self.layout.scale);
        let old = |i: usize| {
            before
                .as_ref()
                .and_then(|before| before.fields.get(i))
                .map(|old| &*old.value)
                .filter(|old| *old != fields[i].value)
        };
        let inside = card.place.from(card.place.corner());
        let (stroke, width) = match () {
            () if card.going => (Colour::Failure, 4),
            () if card.now || before.is_none() => (self.now(), 5),
            () if card.followed || self.selected == Some(card.object) => (Colour::Followed, 5),
            () => (Colour::Line, 3),
        };
        let band = Rect::new(2, 2, inside.width() - 4, scale.title - 4);
        let mut shape = Shape::new(card.key, Layer::Solid, card.place.corner())
            .of(card.object)
            .with(
                Part::rect(inside, 7).fill(Colour::Paper).stroke(stroke, width).dashed(card.going),
            )
            .with(Part::rect(band, 5).fill(if card.going {
                Colour::FailureWash
            } else {
                Colour::Panel
            }));
        let rows = ((inside.height() - scale.title) / scale.field) as usize;
        // The title's line also takes a change that has no row, or a compact card's main field.
        let unseen = (rows..fields.len())
            .find(|i| old(*i).is_some())
            .or((rows == 0 && !fields.is_empty()).then_some(0));
        let (font, mut room) = (scale.title_font, band.width() - 9);
        let aside = match unseen {
            _ if card.going && rows > 0 => Some((vec!["freed".into()], Colour::Failure)),
            Some(i) => Some((
                field_choices(&fields[i], old(i)),
                if old(i).is_some() { Colour::NowInk } else { Colour::Muted },
            )),
            None => None,
        };
        if let Some((choices, colour)) = aside {
            let spare = room - font.width(&title) - 6;
            let text = Some(Font::CODE.pick(&choices, spare))
                .filter(|text| !text.is_empty())
                .unwrap_or(Font::CODE.pick(&choices[choices.len() - 1..], room / 2));
            room -= Font::CODE.width(text) + 4;
            let font = if colour == Colour::Muted { Font::CODE } else { Font::CODE.bold() };
            shape.parts.push(font.at(
                pt(band.right - 4, scale.title / 2),
                Anchor::End,
                colour,
                text,
            ));
        }
        shape.parts.push(font.at(
            pt(7, scale.title / 2),
            Anchor::Start,
            Colour::Ink,
            fit_title(font, &title, room),
        ));
        for (i, field) in fields.iter().enumerate().take(rows) {
            let row =
                Rect::new(3, scale.title + i as i32 * scale.field, inside.width() - 6, scale.field);
            shape.parts.extend(field_row(scale, row, field, old(i)));
        }
        let said: Vec<_> =
            fields.iter().map(|field| format!(", {} {}", field.name, field.value)).collect();
        scene.description += &format!("{title}{}. ", said.concat());
        scene.add(shape);
    }
}

/// A path loses its directories first, and other titles their first words.
fn fit_title(font: Font, title: &str, room: i32) -> String {
    let tails =
        title.match_indices(['/', ' ']).map(|(i, _)| &title[i + 1..]).filter(|tail| tail.len() > 1);
    let choices: Vec<_> = [title].into_iter().chain(tails).collect();
    font.fit(
        choices
            .iter()
            .find(|choice| font.width(choice) <= room)
            .unwrap_or(&choices[choices.len() - 1]),
        room,
    )
}

/// A field on one line, longest first.
fn field_choices(field: &Field, old: Option<&str>) -> Vec<String> {
    let Field { name, short_name, value } = field;
    match old {
        Some(old) => vec![format!("{name} {old}→{value}"), format!("{old}→{value}")],
        None => vec![format!("{name} {value}"), format!("{short_name} {value}"), value.into()],
    }
}

/// Where name and value do not both fit, the name loses its prefix, and then goes.
fn field_row(scale: Scale, row: Rect, field: &Field, old: Option<&str>) -> Vec<Part> {
    let value = &*field.value;
    let (font, y, room) = (
        if old.is_some() { scale.font.bold() } else { scale.font },
        row.centre().y,
        row.width() - 6,
    );
    let mut choices: Vec<_> =
        old.iter().flat_map(|old| [format!("{old} → {value}"), format!("{old}→{value}")]).collect();
    choices.extend((old.is_none() || value.len() > 6).then(|| value.into()));
    let beside = |name| font.pick(&choices, room - scale.font.width(name) - 4);
    let name = if beside(field.name).is_empty() { field.short_name } else { field.name };
    let (name, text) = match beside(name) {
        "" => (
            "",
            font.fit(
                Some(font.pick(&choices, room)).filter(|text| !text.is_empty()).unwrap_or(value),
                room,
            ),
        ),
        text => (name, text.into()),
    };
    vec![
        Part::rect(row, 4).fill(if old.is_some() { Colour::NowWash } else { Colour::Paper }),
        scale.font.at(pt(row.left + 4, y), Anchor::Start, Colour::Muted, name),
        font.at(pt(row.right - 3, y), Anchor::End, Colour::Ink, text),
    ]
}
