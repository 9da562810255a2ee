//! Around the cards: the headings above, and below them the call's walk through the directories, or
//! else the clock and the key.

use super::Path;
use super::participants::Spot;
use crate::inspect::{Object, Value};
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Kernel, Probe};
use crate::scene::card::{Look, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::{Sample, heading, label};
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

/// A vnode that a lookup has come to.
struct Stone {
    /// Which of the call's probes came to it.
    probe: usize,
    vp: VnodeId,
    name: String,
}

impl Path<'_> {
    pub(super) fn draw_headings(&self, scene: &mut Scene) {
        let shows = |part| self.moment.shows(part);
        let has_targets = shows(ViewPart::Files) && shows(ViewPart::Vnodes);
        let has_data = has_targets
            && !self.scale.narrow
            && (shows(ViewPart::Data) || shows(ViewPart::Operations));
        let (behind, behind_name): (&[&str], _) = match shows(ViewPart::Data) {
            true => (&["The file system's own", "Private data", "Data"], ""),
            false => (&["Functions"], "v_op"),
        };
        let files: &[&str] = match self.moment.user {
            Some(_) => &["Open files", "Files"],
            None => &["Open files"],
        };
        let headings: [(&[&str], &str, bool); 4] = [
            (&["Processes"], "proc_t", true),
            (files, "file_t", shows(ViewPart::Files)),
            (&["What they lead to", "Lead to"], "vnode_t", has_targets),
            (behind, behind_name, has_data),
        ];
        for ((plain, name, is_shown), room) in headings.into_iter().zip(self.layout.columns) {
            if is_shown {
                scene.add(heading(format!("heading:{}", plain[0]), room, self.scale, plain, name));
            }
        }
    }

    pub(super) fn draw_footer(&self, scene: &mut Scene) {
        let mut room = self.layout.footer;
        let stones = self.stones();
        if self.moment.shows(ViewPart::Lookup) && !stones.is_empty() {
            room.top += self.scale.tenths(3);
            return self.draw_walk(scene, room, &stones);
        }
        if room.height() < self.scale.line() {
            return;
        }
        room.top = room.bottom - self.scale.line();
        if self.kernel.now > 0 {
            let text = format!("clock {}", Value::Duration(self.kernel.now));
            let clock =
                label("clock", room, Anchor::Start, (self.scale.code(), Colour::Muted), &[text]);
            room.left = clock.bounds().right + self.scale.gap();
            scene.add(clock);
        }
        let marks = self.marks_in_use(scene);
        scene.add_key(room, self.scale, &marks);
    }

    fn marks_in_use(&self, scene: &Scene) -> Vec<(Sample, &'static str)> {
        let mut marks = vec![];
        let mut tables = self.layout.processes.iter().map(|place| &place.process);
        let closes_on_exec = tables.any(|process| {
            let is_marked = |fd| self.kernel.fip(process.pid).entry(fd).uf_flag & FD_CLOEXEC != 0;
            self.kernel.procs.get(process.pid).is_some()
                && process.rows.iter().any(|row| is_marked(row.first))
        });
        if closes_on_exec {
            marks.push((Sample::TurnedCorner, "closed on exec"));
        }
        if scene.has_any("offset:") {
            marks.push((Sample::Pin, "an open file's offset"));
        }
        if scene.shapes.iter().any(|shape| shape.layer == Layer::Line) {
            marks.push((Sample::Arrow(Colour::Muted), "a pointer"));
        }
        if scene.has_box(Look::HOLLOW) {
            marks.push((Sample::Box(Look::HOLLOW), "free, or gone"));
        }
        marks
    }

    /// Those of the latest lookup.
    fn stones(&self) -> Vec<Stone> {
        let mut stones = vec![];
        for (index, (_, probe)) in self.moment.past().enumerate() {
            let (vp, name) = match probe {
                Probe::Vfs(VfsProbe::Start { vp, absolute, .. }) => {
                    stones.clear();
                    (vp, if *absolute { "/" } else { "." })
                }
                Probe::Vfs(
                    VfsProbe::Component { vp, name, .. } | VfsProbe::Create { vp, name, .. },
                ) => (vp, &**name),
                Probe::Vfs(VfsProbe::Traverse { vp }) => (vp, "its root"),
                _ => continue,
            };
            stones.push(Stone { probe: index, vp: *vp, name: name.into() });
        }
        stones
    }

    fn draw_walk(&self, scene: &mut Scene, mut room: Rect, stones: &[Stone]) {
        let title = heading("footer-heading".into(), room, self.scale, &["Lookup"], "");
        room.left = title.bounds().right + self.scale.gap();
        scene.add(title);

        let (width, stride) =
            (self.scale.tenths(if self.scale.narrow { 60 } else { 90 }), self.scale.line());
        let skipped =
            stones.len().saturating_sub(((room.width() + stride) / (width + stride)) as usize);
        for (index, stone) in stones[skipped..].iter().enumerate() {
            let place = Rect::new(
                room.left + index as i32 * (width + stride),
                room.top,
                width,
                room.height(),
            );
            scene.add(self.stone(stone, place));
            if index > 0 {
                let to = place.left_middle() - pt(1, 0);
                let arrow = Part::arrow(Curve::straight(to - pt(stride - 1, 0), to));
                let key = format!("stride:{}", stone.probe);
                scene.add(Shape::single(key, Layer::Line, arrow.stroke(Colour::Muted, USUAL)));
            }
        }
    }

    fn stone(&self, stone: &Stone, place: Rect) -> Shape {
        let holds = |kernel: &Kernel| kernel.vnodes.get(stone.vp).map_or(0, |vnode| vnode.v_count);
        let (old, new) = (holds(self.moment.previous), holds(self.kernel));
        let detail = match new {
            _ if old != new => [format!("v_count {old}→{new}"), format!("{old}→{new}")],
            0 => ["vnode freed".into(), "freed".into()],
            _ => [format!("v_count {new}"), format!("held {new}")],
        };
        let is_now =
            matches!(self.spot, Some(Spot::Passing(at) | Spot::Vnode(at)) if at == stone.vp);
        let look = if new == 0 { Look::HOLLOW } else { Look::PLAIN }.now_if(is_now);
        let shape =
            look.tile(format!("stone:{}", stone.probe), place, self.scale, &[&stone.name], &detail);
        shape.part_of(Object::Vnode(stone.vp))
    }
}
