//! The pointers between the cards, and the dot that follows them.

use super::Path;
use super::layout::Place;
use crate::kernel::Probe;
use crate::kernel::fd::FileProbe;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::Pid;
use crate::kernel::vfs::{VData, VfsProbe};
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::tile::across;
use crate::scene::{Scene, Shape};

/// With more rows than this, only the pointers that matter are drawn. Each row names its file.
const TANGLE: usize = 18;

type Hop = Box<dyn Fn(Pid, &Probe) -> bool>;

struct Link {
    key: String,
    curve: Curve,
    /// Whether a probe of a process is the call following this pointer, or setting it.
    hop: Hop,
    followed: bool,
    optional: bool,
}

impl Path<'_> {
    pub(super) fn draw_links(&self, scene: &mut Scene) {
        let mut links = self.slot_links();
        self.layout.places.iter().for_each(|place| self.place_links(place, &mut links, scene));
        let tangled =
            self.layout.processes.iter().map(|(process, _)| process.runs.len()).sum::<usize>()
                > TANGLE;
        let lit = |link: &Link| self.past().any(|(pid, probe)| (link.hop)(*pid, probe));
        // The plain ones first, so that the others lie over them.
        for strong in [false, true] {
            for link in links.iter().filter(|link| {
                (lit(link) || link.followed) == strong && (strong || !(tangled && link.optional))
            }) {
                let (colour, width) = match (lit(link), link.followed) {
                    (_, true) => (Colour::Followed, 5),
                    (true, _) => (Colour::Now, 5),
                    _ => (Colour::Muted, 2),
                };
                scene.add(Shape::single(
                    &link.key,
                    Layer::Line,
                    Part::arrow(link.curve).stroke(colour, width),
                ));
            }
        }
        let hop = self
            .moment
            .probe
            .and_then(|probe| links.iter().find(|link| (link.hop)(self.moment.pid, probe)));
        if let Some(&Link { ref key, curve, .. }) = hop {
            let dot = Part::rect(Rect::around(pt(0, 0), 11, 11), 6)
                .fill(Colour::Now)
                .stroke(Colour::Paper, 3);
            // A dot for each pointer, so that it sets out from the tail and never cuts across a card.
            let key = format!("dot:{key}");
            scene.add(Shape::new(key, Layer::Overlay, curve.0[3]).with(dot).along(Some(curve)));
        }
    }

    fn slot_links(&self) -> Vec<Link> {
        let mut links = vec![];
        for (process, card) in self
            .layout
            .processes
            .iter()
            .filter(|(process, _)| self.moment.kernel.pids.contains(&process.pid))
        {
            for (i, &run) in process.runs.iter().enumerate() {
                let owner = process.pid;
                let Some(fp) = self.moment.kernel.fip(owner).entry(run.first).uf_file else {
                    continue;
                };
                let Some(file) = self.layout.file(fp) else { continue };
                let tail = pt(card.right, self.layout.scale.row_of(*card, i).centre().y);
                let hop = move |pid, probe: &Probe| match *probe {
                    Probe::File(FileProbe::Getf { fd, .. } | FileProbe::Fill { fd, .. }) => {
                        pid == owner && run.holds(fd)
                    }
                    _ => false,
                };
                links.push(Link {
                    key: format!("uf_file:{}:{}:{}", owner.0, run.first, fp.0),
                    curve: across(tail, self.inlet(file)),
                    hop: Box::new(hop),
                    followed: self.followed == Some(fp),
                    optional: owner != self.moment.pid,
                });
            }
        }
        links
    }

    fn place_links(&self, place: &Place, links: &mut Vec<Link>, scene: &mut Scene) {
        let kernel = self.moment.kernel;
        let Some((vp, vnode)) = place.group.vp.and_then(|vp| Some((vp, kernel.vnodes.get(vp)?)))
        else {
            return;
        };
        for &(own, card) in place
            .files
            .iter()
            .filter(|(fp, _)| kernel.files.get(*fp).is_some_and(|file| file.f_vnode.is_some()))
        {
            let hop = move |_, probe: &Probe| match *probe {
                Probe::Io(IoProbe::Vnode { fp, .. }) | Probe::Vfs(VfsProbe::Attach { fp, .. }) => {
                    fp == own
                }
                _ => false,
            };
            links.push(Link {
                key: format!("f_vnode:{}", own.0),
                curve: across(self.outlet(card), self.inlet(place.vnode)),
                hop: Box::new(hop),
                followed: self.followed == Some(own),
                optional: false,
            });
        }
        let under = |y| pt(place.data.centre().x, y);
        if place.data != place.vnode {
            let curve = if self.layout.narrow {
                Curve::straight(under(place.vnode.bottom), under(place.data.top - 1))
            } else {
                across(self.outlet(place.vnode), self.inlet(place.data))
            };
            let hop = Box::new(
                move |_, probe: &Probe| matches!(*probe, Probe::Io(IoProbe::Data { vp: at }) if at == vp),
            );
            links.push(Link {
                key: format!("v_data:{}", vp.0),
                curve,
                hop,
                followed: self.leads_to(vp),
                optional: false,
            });
        }
        let peer = match &vnode.v_data {
            VData::Fifo(fifo) => fifo.fn_dest,
            VData::Socket(so) => so.peer,
            _ => None,
        };
        if let Some(other) = peer
            .filter(|peer| *peer > vp && kernel.vnodes.get(*peer).is_some())
            .and_then(|peer| self.layout.place(peer))
        {
            let (from, to) = (self.outlet(place.data), self.outlet(other.data));
            let bow = pt((self.layout.width - from.x - 2) * 4 / 3, 0);
            let line = Part::line(Curve([from, from + bow, to + bow, to]))
                .stroke(Colour::Muted, 3)
                .dashed(true);
            scene.add(Shape::single(format!("peer:{}", vp.0), Layer::Line, line));
        }
    }

    fn inlet(&self, card: Rect) -> Point {
        pt(card.left - 1, card.top + self.layout.scale.title / 2)
    }

    fn outlet(&self, card: Rect) -> Point {
        pt(card.right, card.top + self.layout.scale.title / 2)
    }
}
