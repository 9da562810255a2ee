//! A pipe: one bent tube, with a mouth for each end. What is written at one waits inside the other.

use super::Path;
use super::layout::Place;
use crate::explain::runs_both_ways;
use crate::inspect::Object;
use crate::kernel::vfs::VnodeId;
use crate::scene::card::{BOLD, Look, USUAL};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;
use crate::words::count;

impl Path<'_> {
    /// The width of the tube.
    fn bore(&self) -> i32 {
        self.scale.tenths(22)
    }

    /// The middle of an end's opening.
    pub(super) fn mouth(&self, place: &Place, end: usize) -> Point {
        let inset = self.bore() / 2 + 2;
        pt(place.target.left, [place.target.top + inset, place.target.bottom - inset][end])
    }

    pub(super) fn draw_pipe(&self, scene: &mut Scene, place: &Place, number: u32) {
        let ends = [0, 1].map(|end| place.group.vnode(self.kernel, end));
        let Some(any) = ends[0].or(ends[1]) else { return };
        let (bore, room) = (self.bore(), place.target);
        let bend = room.right - (room.height() / 2).min(room.width() / 3) - bore / 2;
        let objects =
            ends.iter().flatten().flat_map(|vp| [Object::Vnode(*vp), Object::Fifonode(*vp)]);
        scene.add(self.tube(place, number, bend, ends).of(Object::Vnode(any)).about(objects));

        for (end, vp) in ends.into_iter().enumerate() {
            let leg = Rect::around(self.mouth(place, end), 0, bore - self.scale.tenths(5));
            let leg =
                Rect { left: room.left + self.scale.tenths(6), right: bend + bore / 3, ..leg };
            if let Some(vp) = vp {
                self.draw_queue(scene, vp, &self.kernel.fifo(vp).fn_mp, leg);
            }
        }

        let [title, state] = self.pipe_words(ends, any);
        scene.description += &format!("{}, {}. ", title[0], state[0]);
        let (scale, middle) = (self.scale, room.centre().y);
        let right = (bend + room.right - bore) / 2;
        let mut lines = Rect { top: middle - scale.line(), right, ..room }.inset(2);
        let styles = [(scale.title(), Colour::Ink), (scale.text(), Colour::Muted)];
        for (i, (style, wordings)) in styles.into_iter().zip([title, state]).enumerate() {
            let line = lines.take_top(scale.line());
            let words =
                label(format!("pipe-words:{number}:{i}"), line, Anchor::Start, style, &wordings);
            scene.add(
                words
                    .part_of(Object::Vnode(any))
                    .about(ends.iter().flatten().map(|vp| Object::Vnode(*vp))),
            );
        }
    }

    fn tube(&self, place: &Place, number: u32, bend: i32, ends: [Option<VnodeId>; 2]) -> Shape {
        let (room, bore) = (place.target, self.bore());
        let looks = ends.map(|vp| vp.map(|vp| self.vnode_look(vp, !place.data.is_empty())));
        let mut looks = looks.into_iter().flatten();
        let mut vnodes = ends.iter().flatten().map(|vp| Object::Vnode(*vp));
        let named = vnodes.find(|vnode| self.moment.named.contains(vnode));
        let wall = match named {
            Some(vnode) => {
                let hue = Hue::of(self.kernel, vnode);
                Look { weight: BOLD + 1, ..Look::tinted(hue) }
            }
            None => {
                let usual = Look { stroke: Colour::Muted, ..Look::PLAIN };
                Look {
                    fill: Colour::Panel,
                    ..looks.find(|look| *look != Look::PLAIN).unwrap_or(usual)
                }
            }
        };

        let [top, bottom] = [0, 1].map(|end| self.mouth(place, end) - room.corner());
        let (bend, far) = (bend - room.left, room.width() - bore / 2 - 2);
        // A cubic curve reaches three quarters of the way to its control points.
        let control = bend + (far - bend) * 4 / 3;
        let pieces = [
            Curve::straight(top, pt(bend + 2, top.y)),
            Curve([pt(bend, top.y), pt(control, top.y), pt(control, bottom.y), pt(bend, bottom.y)]),
            Curve::straight(bottom, pt(bend + 2, bottom.y)),
        ];
        let mut shape = Shape::new(format!("pipe:{number}"), Layer::Backdrop, room.corner());
        let back = Look { stroke: Colour::Paper, weight: 0, ..Look::PLAIN };
        shape.parts.push(back.outline(room.from(room.corner()), self.scale.radius()));
        for (colour, half_pixels) in
            [(wall.stroke, 2 * bore), (wall.fill, 2 * (bore - wall.weight))]
        {
            shape.parts.extend(pieces.map(|piece| Part::line(piece).stroke(colour, half_pixels)));
        }
        shape.in_focus = named.is_some();
        if ends[0].is_some_and(|vp| !runs_both_ways(self.kernel, vp)) {
            let [read, a, b, write] = pieces[1].0;
            let flow = Part::arrow(Curve([write, b, a, read]).until(800));
            shape.parts.push(flow.stroke(Colour::Line, USUAL + 1).dashed(true));
        }
        // An open end has a flange, and a closed one a lid.
        for (mouth, vp) in [top, bottom].into_iter().zip(ends) {
            let flange = Rect::new(0, mouth.y - bore / 2 - 2, self.scale.tenths(4), bore + 4);
            shape.parts.push(match vp {
                Some(_) => Part::rect(flange, 2).fill(Colour::Paper).stroke(wall.stroke, USUAL),
                None => Part::rect(flange, 2).fill(Colour::Ink).stroke(Colour::Ink, BOLD),
            });
        }
        shape
    }

    /// What it holds, and who can still write to it.
    fn pipe_words(&self, ends: [Option<VnodeId>; 2], any: VnodeId) -> [Vec<String>; 2] {
        let bytes: u64 = ends.iter().flatten().map(|vp| self.kernel.fifo(*vp).fn_mp.count()).sum();
        let contents = if bytes == 0 { "empty".into() } else { count(bytes, "byte") };
        let holds = ends.map(|vp| vp.map_or(0, |vp| self.kernel.vnodes[vp].v_count));
        let mut state: Vec<String> = match ends {
            [None, _] => vec!["the read end is closed".into(), "no reader".into()],
            [_, None] => vec!["no writer: end-of-file".into(), "no writer".into()],
            _ if runs_both_ways(self.kernel, any) => {
                vec!["used both ways".into(), "two-way".into()]
            }
            _ => vec!["the write end is open".into(), "write end open".into(), "open".into()],
        };
        if self.moment.shows(ViewPart::Fields) {
            state.insert(0, format!("two vnodes, v_count {} and {}", holds[0], holds[1]));
            state.insert(1, format!("v_count {} and {}", holds[0], holds[1]));
        }
        [vec![format!("pipe: {contents}"), "pipe".into()], state]
    }
}
