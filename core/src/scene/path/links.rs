//! The pointers between the cards, and the dot that follows them.

use super::Path;
use super::groups::Target;
use super::layout::Place;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::{FileId, FileProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::vfs::{VData, VfsProbe, VnodeId};
use crate::scene::card::{BOLD, USUAL};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

/// With more pointers from slots than this, only those that matter are drawn.
const TANGLE: usize = 18;

struct Link {
    key: String,
    /// The field that holds it.
    name: &'static str,
    curve: Curve,
    colour: Colour,
    about: Vec<Object>,
    /// This step follows it, or sets it.
    is_now: bool,
}

impl Path<'_> {
    pub(super) fn draw_links(&self, scene: &mut Scene) {
        let mut links = self.slot_links();
        for place in self.layout.places.iter().filter(|_| self.moment.shows(ViewPart::Vnodes)) {
            links.extend(self.vnode_links(place));
            links.extend(self.data_links(place));
            self.draw_peer(scene, place);
        }
        // Those that matter lie over the others.
        links.sort_by_key(|link| link.is_now || link.colour == Colour::FOLLOWED);
        for link in &links {
            let weight =
                if link.is_now || link.colour == Colour::FOLLOWED { BOLD + 1 } else { USUAL + 1 };
            let arrow = Part::arrow(link.curve).stroke(link.colour, weight);
            scene.add(Shape::single(&link.key, Layer::Line, arrow).about(link.about.clone()));
        }
        if let Some(link) = links.iter().find(|link| link.is_now) {
            let side = self.scale.tenths(9);
            let dot = Part::rect(Rect::around(pt(0, 0), side, side), side).fill(Colour::Now);
            // A dot for each pointer, so that it sets out from the tail and never cuts across a card.
            let shape = Shape::new(format!("dot:{}", link.key), Layer::Overlay, link.curve.0[3]);
            scene.add(shape.with(dot.stroke(Colour::Paper, USUAL)).along(Some(link.curve)));
        }
        if self.moment.shows(ViewPart::Chain) {
            links.iter().rev().for_each(|link| self.name_link(scene, link));
        }
    }

    /// Beside its arrow, if there is a free place.
    fn name_link(&self, scene: &mut Scene, link: &Link) {
        let (font, colour) = (self.scale.code(), link.colour);
        let middle = link.curve.at(500);
        let rises = [-1, 1, -2, 2, -3, 3, -4, 4].map(|lines| lines * font.size * 9 / 10);
        let mut labels = rises.into_iter().map(|rise| {
            let words = font.at(middle + pt(0, rise), Anchor::Middle, colour, link.name);
            Shape::single(format!("name:{}", link.key), Layer::Solid, words)
        });
        if let Some(words) = labels.find(|words| scene.has_room(words.bounds().grown(1))) {
            scene.add(words.about(link.about.clone()));
        }
    }

    fn colour_of(&self, fp: FileId, usual: Colour) -> Colour {
        if self.followed == Some(fp) { Colour::FOLLOWED } else { usual }
    }

    fn slot_links(&self) -> Vec<Link> {
        let mut pointers = vec![];
        for place in &self.layout.processes {
            let pid = place.process.pid;
            if !self.kernel.procs.get(pid).is_some_and(|proc| proc.is_alive()) {
                continue;
            }
            for (row, room) in place.process.rows.iter().zip(&place.rows) {
                let fd = self.first_busy(pid, row);
                if let Some(fp) = self.kernel.fip(pid).entry(fd).uf_file {
                    pointers.push((pid, row, fp, pt(place.card.right, room.centre().y)));
                }
            }
        }
        if pointers.len() > TANGLE {
            pointers
                .retain(|(pid, _, fp, _)| *pid == self.moment.pid || self.followed == Some(*fp));
        }

        let used = match self.moment.probe {
            Some(Probe::File(FileProbe::Getf { fd, .. } | FileProbe::Fill { fd, .. })) => Some(*fd),
            _ => None,
        };
        let mut links = vec![];
        for (i, &(pid, row, fp, from)) in pointers.iter().enumerate() {
            let Some(card) = self.layout.file(fp) else { continue };
            let sharing = |pointers: &[(_, _, FileId, _)]| {
                pointers.iter().filter(|other| other.2 == fp).count()
            };
            let is_now = pid == self.moment.pid && used.is_some_and(|fd| row.holds(fd));
            links.push(Link {
                key: format!("uf_file:{}:{}:{}", pid.0, row.first, fp.0),
                name: "uf_file",
                curve: Curve::across(
                    from,
                    self.inlet(card, sharing(&pointers[..i]), sharing(&pointers)),
                ),
                colour: self.colour_of(fp, Colour::Strong(Hue::of_process(pid.0))),
                about: vec![Object::Proc(pid), Object::File(fp)],
                is_now,
            });
        }
        links
    }

    /// Where the `index`th of `count` arrows meets a card. They stay apart, so that each can be followed.
    fn inlet(&self, card: Rect, index: usize, count: usize) -> Point {
        let (index, count) = (index as i32, count as i32);
        let pitch = ((card.height() - self.scale.radius()) / count).min(self.scale.line());
        pt(card.left - 1, card.centre().y + pitch * (2 * index + 1 - count) / 2)
    }

    fn vnode_links(&self, place: &Place) -> Vec<Link> {
        let is_attached = |fp: FileId| {
            let vp = self.kernel.files.get(fp).and_then(|file| file.f_vnode);
            vp.is_some_and(|vp| self.kernel.vnodes.get(vp).is_some())
        };
        let files: Vec<_> = place.files.iter().filter(|(file, _)| is_attached(file.fp)).collect();
        let mut links = vec![];
        for (index, (file, card)) in files.iter().enumerate() {
            let to = match place.group.target {
                Target::Pipe(_) => self.mouth(place, file.end) - pt(1, 0),
                _ => self.inlet(place.target, index, files.len()),
            };
            let followed_from = match self.moment.probe {
                Some(
                    Probe::Io(IoProbe::Vnode { fp, .. }) | Probe::Vfs(VfsProbe::Attach { fp, .. }),
                ) => Some(*fp),
                _ => None,
            };
            links.push(Link {
                key: format!("f_vnode:{}", file.fp.0),
                name: "f_vnode",
                curve: Curve::across(card.right_middle(), to),
                colour: self.colour_of(file.fp, Colour::Muted),
                about: vec![Object::File(file.fp)],
                is_now: followed_from == Some(file.fp),
            });
        }
        links
    }

    /// To the cards of its `v_data` and `v_op`. On a phone, each hangs from the card above it.
    fn data_links(&self, place: &Place) -> Vec<Link> {
        let data = place.data.iter().enumerate().map(|(end, card)| (end, "v_data", *card));
        let cards = data.chain(place.operations.map(|card| (0, "v_op", card)));
        let mut links = vec![];
        for (index, (end, name, card)) in cards.enumerate() {
            let Some(vp) = place.group.vnode(self.kernel, end) else { continue };
            let under = |y| pt(card.left + self.scale.line(), y);
            let curve = match self.scale.narrow {
                true if index > 0 => continue,
                true => Curve::straight(under(place.target.bottom), under(card.top - 1)),
                false => Curve::across(place.target.right_middle(), card.left_middle() - pt(1, 0)),
            };
            let is_now = match self.moment.probe {
                Some(Probe::Io(IoProbe::Data { vp: at })) => *at == vp && name == "v_data",
                Some(Probe::Io(IoProbe::Operation { vp: at, .. })) => *at == vp && name == "v_op",
                _ => false,
            };
            let (key, about) =
                (format!("{name}:{}", vp.0), vec![Object::Vnode(vp), Object::Vnodeops(vp)]);
            links.push(Link { key, name, curve, colour: Colour::Muted, about, is_now });
        }
        links
    }

    /// Two sockets that are connected to each other.
    fn draw_peer(&self, scene: &mut Scene, place: &Place) {
        let peer_of = |vp: VnodeId| match &self.kernel.vnodes[vp].v_data {
            VData::Socket(so) => {
                so.peer.filter(|peer| *peer > vp && self.kernel.vnodes.get(*peer).is_some())
            }
            _ => None,
        };
        let Some(vp) = place.group.vnode(self.kernel, 0) else { return };
        let Some(peer) = peer_of(vp) else { return };
        let Some(other) =
            self.layout.places.iter().find(|other| other.group.target == Target::Queue(peer))
        else {
            return;
        };
        let [from, to] = [place, other]
            .map(|place| pt(place.target.left, place.target.top + self.scale.radius()));
        let bow = pt((self.layout.columns[1].right - from.x) * 2 / 3, 0);
        let line = Part::line(Curve([from, from + bow, to + bow, to])).stroke(Colour::Muted, USUAL);
        scene.add(Shape::single(format!("peer:{}", vp.0), Layer::Line, line.dashed(true)));
    }
}
