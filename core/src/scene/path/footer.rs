//! Under the cards, what belongs to the call alone: its walk through the directories, or the data
//! in its buffer. And the clock, once it has moved.

use super::Path;
use super::contents::{message_key, parcel};
use super::layout::{FOOTER, MARGIN};
use super::participants::Spot;
use crate::inspect::Object;
use crate::inspect::Value;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::ProcProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Kernel, Probe};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};

const STONE_GAP: i32 = 16;

/// Writes a heading at the left of `room`, and takes its place out of that.
fn heading(scene: &mut Scene, room: &mut Rect, text: &str) {
    let part = Font::HEADING.at(pt(room.left, room.centre().y), Anchor::Start, Colour::Muted, text);
    room.left = part.bounds().right + 8;
    scene.add(Shape::single("tray-heading", Layer::Solid, part));
}

impl Path<'_> {
    pub(super) fn draw_footer(&self, scene: &mut Scene) {
        let mut room = Rect::new(
            MARGIN,
            self.layout.height - FOOTER + 10,
            self.layout.width - 2 * MARGIN,
            FOOTER - 13,
        );
        if !self.draw_walk(scene, room) {
            self.draw_clock(scene, &mut room);
            self.draw_buffer(scene, room);
        }
    }

    fn draw_clock(&self, scene: &mut Scene, room: &mut Rect) {
        let colour = match self.moment.probe {
            _ if self.moment.kernel.now == 0 => return,
            Some(Probe::Proc(ProcProbe::Clock { .. })) => Colour::NowInk,
            _ => Colour::Muted,
        };
        let text = Font::CODE
            .fit(&format!("clock {}", Value::Duration(self.moment.kernel.now)), room.width() / 3);
        let part = Font::CODE.bold().at(pt(room.right, room.centre().y), Anchor::End, colour, text);
        room.right = part.bounds().left - 6;
        scene.add(Shape::single("clock", Layer::Solid, part));
    }

    /// The vnodes that the latest lookup has come to, as stepping stones. False if there is none.
    fn draw_walk(&self, scene: &mut Scene, mut room: Rect) -> bool {
        let mut stones: Vec<(usize, VnodeId, String)> = vec![];
        for (i, (_, probe)) in self.past().enumerate() {
            match probe {
                Probe::Vfs(VfsProbe::Start { vp, absolute, .. }) => {
                    stones = vec![(i, *vp, if *absolute { "/" } else { "." }.into())]
                }
                Probe::Vfs(VfsProbe::Component { vp, name, .. }) => {
                    stones.push((i, *vp, name.to_string()))
                }
                Probe::Vfs(VfsProbe::Traverse { vp }) => stones.push((i, *vp, "its root".into())),
                Probe::Vfs(VfsProbe::Create { vp, name, .. }) => {
                    stones.push((i, *vp, name.to_string()))
                }
                _ => {}
            }
        }
        if stones.is_empty() {
            return false;
        }
        heading(scene, &mut room, "Lookup");
        let width = if self.layout.narrow { 70 } else { 104 };
        let skipped = stones
            .len()
            .saturating_sub(((room.width() + STONE_GAP) / (width + STONE_GAP)) as usize);
        for (n, (i, vp, name)) in stones.iter().skip(skipped).enumerate() {
            let stone = Rect::new(
                room.left + n as i32 * (width + STONE_GAP),
                room.top,
                width,
                room.height(),
            );
            scene.add(self.stone(*i, *vp, name, stone));
            if n > 0 {
                let arrow = Part::arrow(Curve::straight(
                    pt(stone.left - STONE_GAP, stone.centre().y),
                    pt(stone.left - 1, stone.centre().y),
                ));
                scene.add(Shape::single(
                    format!("stride:{i}"),
                    Layer::Line,
                    arrow.stroke(Colour::Muted, 3),
                ));
            }
        }
        true
    }

    fn stone(&self, i: usize, vp: VnodeId, name: &str, stone: Rect) -> Shape {
        let count = |kernel: &Kernel| kernel.vnodes.get(vp).map_or(0, |vnode| vnode.v_count);
        let (old, new, inside) =
            (count(self.moment.previous), count(self.moment.kernel), stone.from(stone.centre()));
        let choices = match new {
            _ if old != new => [format!("v_count {old}→{new}"), format!("{old}→{new}")],
            0 => ["vnode freed".into(), "freed".into()],
            _ => [format!("v_count {new}"), format!("held {new}")],
        };
        let now = matches!(self.spot, Some(Spot::Passing(at) | Spot::Vnode(at)) if at == vp);
        let outline = Part::rect(inside, 7)
            .fill(if now { Colour::NowWash } else { Colour::Paper })
            .dashed(new == 0);
        Shape::new(format!("stone:{i}"), Layer::Solid, stone.centre())
            .of(Object::Vnode(vp))
            .with(if now {
                outline.stroke(Colour::Now, 5)
            } else {
                outline.stroke(Colour::Line, 3)
            })
            .with(Font::CODE.bold().at(
                pt(0, -7),
                Anchor::Middle,
                Colour::Ink,
                Font::CODE.fit(name, stone.width() - 8),
            ))
            .with(Font::CODE.at(
                pt(0, 8),
                Anchor::Middle,
                Colour::Muted,
                Font::CODE.pick(&choices, stone.width() - 6),
            ))
    }

    /// What has just been read, or else what is about to be written. It has the key that it has, or
    /// had, in its file or queue, so it travels between there and here.
    fn draw_buffer(&self, scene: &mut Scene, mut room: Rect) {
        let moves =
            self.moment.nearby.iter().enumerate().filter_map(|(i, (pid, probe))| match probe {
                Probe::Io(IoProbe::Transfer { data, write, .. }) => {
                    Some((i + usize::from(!write), *write, pid, data, None))
                }
                Probe::Io(IoProbe::Enqueue { vp, serial, data }) => {
                    Some((i, true, pid, data, Some((*vp, *serial))))
                }
                Probe::Io(IoProbe::Dequeue { vp, serial, data }) => {
                    Some((i, false, pid, data, Some((*vp, *serial))))
                }
                _ => None,
            });
        let read =
            moves.clone().rfind(|(i, ..)| *i < self.moment.done).filter(|(_, write, ..)| !write);
        let written =
            moves.clone().find(|(i, ..)| *i >= self.moment.done).filter(|(_, write, ..)| *write);
        let Some((_, _, pid, data, message)) =
            read.or(written).filter(|(.., data, _)| data.len() > 0)
        else {
            return;
        };
        heading(scene, &mut room, &format!("Buffer of {}", pid.0));
        let chip = Rect::new(room.left, room.centre().y - 10, room.width(), 20);
        let key = message.map_or("cargo".into(), |(vp, serial)| message_key(vp, serial));
        // Of a message that was read in part, the rest stays behind and keeps the key.
        let rest = scene.find(&key).map(|rest| Curve::straight(rest.at, chip.corner()));
        let key = if rest.is_some() { format!("{key}:part") } else { key };
        scene.add(parcel(key, data, None, chip, true).along(rest));
    }
}
