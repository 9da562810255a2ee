//! The cards of what files lead to, with their `v_data` and `v_op`.

use super::Path;
use super::facts;
use super::groups::Target;
use super::layout::{Place, bytes_height};
use super::participants::Spot;
use super::rows::is_terminal;
use crate::explain::{base_name, vnode_name};
use crate::inspect::Object;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::Pid;
use crate::kernel::sock::State;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, VnodeId};
use crate::kernel::{Func, Probe};
use crate::scene::Scene;
use crate::scene::card::{Card, Field, Look};
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::Rect;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::view::ViewPart;
use crate::words::count;

/// Of the terminal's output, so many of the latest writes are shown, and so much of each.
const LATEST_WRITES: usize = 16;
const LONGEST_WRITE: usize = 40;

impl Path<'_> {
    pub(super) fn draw_target(&self, scene: &mut Scene, place: &Place) {
        if !self.moment.shows(ViewPart::Vnodes) {
            return;
        }
        let vp = place.group.vnode(self.kernel, 0);
        match (place.group.target, vp) {
            (Target::Pipe(number), _) => self.draw_pipe(scene, place, number),
            (Target::Disk(id), _) => self.draw_disk_file(scene, place, id, vp),
            (_, Some(vp)) => self.draw_vnode(scene, place, vp),
            (_, None) => {}
        }
        for (end, room) in place.data.iter().enumerate() {
            if let Some(vp) = place.group.vnode(self.kernel, end) {
                self.draw_data(scene, vp, *room);
            }
        }
        if let Some((vp, room)) = vp.or(place.group.vnode(self.kernel, 1)).zip(place.operations) {
            self.draw_operations(scene, vp, room);
        }
    }

    pub(super) fn vnode_look(&self, vp: VnodeId, has_data_card: bool) -> Look {
        let is_followed =
            self.followed.and_then(|fp| self.kernel.files.get(fp)?.f_vnode) == Some(vp);
        let usual = if is_followed {
            Look { stroke: Colour::FOLLOWED, ..Look::PLAIN }
        } else {
            Look::PLAIN
        };
        match self.spot {
            _ if self.kernel.vnodes[vp].v_count == 0 => Look { dashed: true, ..Look::FAILED },
            Some(spot @ (Spot::Vnode(at) | Spot::Passing(at))) if at == vp => {
                self.look(spot, usual)
            }
            _ if !has_data_card => self.look(Spot::Data(vp), usual),
            _ => usual,
        }
    }

    /// Its title and its fields. `reserved` is the height that must be left under them.
    fn vnode_card(&self, key: String, place: &Place, vp: VnodeId, reserved: i32) -> Card {
        let look = self.vnode_look(vp, !place.data.is_empty());
        let name = vnode_name(self.kernel, vp);
        let is_nameless =
            self.kernel.find_znode(vp).is_some_and(|id| self.kernel.znodes[id].z_unlinked);
        let titles = match is_nameless {
            true => vec![format!("was {name}"), "no name".into()],
            // Beside the wide cards of a program, a phone would have only the "1" of its path.
            false if self.moment.user.is_some() && is_terminal(self.kernel, vp) => {
                vec![name.clone(), "terminal".into(), "tty".into()]
            }
            false => vec![name.clone(), base_name(&name).into()],
        };
        let given = self.moment.given.name(self.kernel, Object::Vnode(vp));
        let asides: Vec<_> = given.map(String::from).into_iter().collect();

        let mut card = Card::new(key, place.target, look, self.scale).title(&titles, &asides);
        card.rest.bottom -= reserved;
        if self.moment.shows(ViewPart::Fields) {
            for field in facts::with_changes(self.moment, |kernel| facts::of_vnode(kernel, vp)) {
                card = card.field(&field);
            }
        }
        card.rest.bottom += reserved;
        card.shape = card.shape.of(Object::Vnode(vp)).about([Object::v_data(self.kernel, vp)]);
        card
    }

    fn draw_disk_file(&self, scene: &mut Scene, place: &Place, id: ZnodeId, vp: Option<VnodeId>) {
        let key = format!("disk:{}", id.0);
        let written = self.moment.given.written_files.iter().find(|(_, known, _)| *known == id);
        let card = match (vp, written) {
            (Some(vp), _) => self.vnode_card(key, place, vp, bytes_height(self.scale)),
            (None, Some((step, _, path)))
                if *step < self.moment.steps && self.kernel.znodes.get(id).is_some() =>
            {
                let asides = ["on disk only".into(), "on disk".into()];
                Card::new(key, place.target, Look::HOLLOW, self.scale)
                    .title(&[path, base_name(path)], &asides)
            }
            (None, Some((step, _, path))) if *step < self.moment.steps => {
                scene.description += &format!("{path} has been destroyed. ");
                let card = Card::new(key, place.target, Look::HOLLOW, self.scale);
                let card = card.title(&[path, base_name(path)], &[]);
                let fate = ["destroyed, its space freed", "destroyed", "gone"];
                return scene.add(card.line(self.scale.text(), Colour::Muted, &fate).shape);
            }
            (None, _) => return,
        };
        let name = vp.map_or_else(|| "A file on disk".into(), |vp| vnode_name(self.kernel, vp));
        scene.description +=
            &format!("{name} has {}. ", count(self.kernel.znodes[id].z_size, "byte"));
        self.draw_bytes(scene, card, place, id);
    }

    fn draw_vnode(&self, scene: &mut Scene, place: &Place, vp: VnodeId) {
        let (scale, key) = (self.scale, format!("vnode:{}", vp.0));
        scene.description += &format!("{}. ", vnode_name(self.kernel, vp));
        let (queue, state) = match &self.kernel.vnodes[vp].v_data {
            _ if place.group.target == Target::Terminal(vp) => {
                let card = self.vnode_card(key, place, vp, place.target.height());
                return scene.add(self.with_output(card).shape);
            }
            VData::Socket(so) if place.group.has_fields && so.state == State::Listening => {
                (&so.so_rcv, format!("{} waiting", count(so.so_acceptq.len, "connection")))
            }
            VData::Socket(so) if place.group.has_fields => {
                (&so.so_rcv, facts::socket_state(so).into())
            }
            VData::Fifo(fifo) if place.group.has_fields => (&fifo.fn_mp, "a named pipe".into()),
            _ => return scene.add(self.vnode_card(key, place, vp, 0).shape),
        };
        let card = self.vnode_card(key, place, vp, scale.line() + scale.tenths(22));
        let mut card = card.line(scale.text(), Colour::Muted, &[state]);
        let tube = card.rest.take_top(scale.tenths(21));
        card.shape.parts.push(Look::PANEL.outline(tube, tube.height() / 2));
        scene.add(card.shape.on(Layer::Backdrop));

        let corner = place.target.corner();
        let tube =
            Rect::new(corner.x + tube.left, corner.y + tube.top, tube.width(), tube.height());
        self.draw_queue(scene, vp, queue, tube.grown(-scale.tenths(3)));
    }

    /// The latest writes to the terminal, each in the colour of its process.
    fn with_output(&self, mut card: Card) -> Card {
        let output = &self.moment.given.output;
        let so_far = &output[..output.partition_point(|(step, ..)| *step < self.moment.steps)];
        if !card.has_line() {
            return card;
        }
        let (font, mut line) = (self.scale.code().bold(), card.rest.take_top(self.scale.line()));
        let written = |(_, pid, data): &(_, Pid, Bytes)| {
            (*pid, String::from_utf8_lossy(&data.head(LONGEST_WRITE)).replace('\n', "¶"))
        };
        let mut latest: Vec<_> =
            so_far[so_far.len().saturating_sub(LATEST_WRITES)..].iter().map(written).collect();
        let width =
            |writes: &[(Pid, String)]| writes.iter().map(|(_, text)| font.width(text)).sum::<i32>();
        while latest.len() > 1 && width(&latest) > line.width() {
            latest.remove(0);
        }
        for (pid, text) in latest {
            let text = font.fit(&text, line.width());
            let colour = Colour::Strong(Hue::of_process(pid.0));
            card.shape.parts.push(font.at(line.left_middle(), Anchor::Start, colour, &text));
            line.left = line.right.min(line.left + font.width(&text));
        }
        card
    }

    fn draw_data(&self, scene: &mut Scene, vp: VnodeId, room: Rect) {
        let look = self.look(Spot::Data(vp), Look::PLAIN);
        let name = facts::data_name(self.kernel, vp);
        let mut card = Card::new(format!("data:{}", vp.0), room, look, self.scale)
            .title(&[name], &["v_data".into()]);
        for field in facts::with_changes(self.moment, |kernel| facts::of_data(kernel, vp)) {
            scene.description += &format!("{} {}. ", field.plain, field.value);
            card = card.field(&field);
        }
        scene.add(card.shape.of(Object::v_data(self.kernel, vp)));
    }

    /// The two entries of the table that `read` and `write` go through.
    fn draw_operations(&self, scene: &mut Scene, vp: VnodeId, room: Rect) {
        let ops = self.kernel.ops(vp);
        let entries = [
            ("read", "vop_read", ops.vop_read.as_ref().map(|op| op.0)),
            ("write", "vop_write", ops.vop_write.as_ref().map(|op| op.0)),
        ];
        let used = self.moment.past().rev().find_map(|(_, probe)| match probe {
            Probe::Io(IoProbe::Operation { vp: at, function, .. }) if *at == vp => Some(*function),
            _ => None,
        });
        let is_now = match self.moment.probe {
            Some(Probe::Io(IoProbe::Operation { vp: at, .. })) => *at == vp,
            _ => false,
        };
        let card = Card::new(format!("ops:{}", vp.0), room, Look::PLAIN.now_if(is_now), self.scale);
        let mut card = card.title(&["Functions"], &["v_op".into()]);
        for (plain, name, function) in entries {
            let row = Rect { bottom: card.rest.top + self.scale.line(), ..card.rest }.inset(-2);
            let fill = if function.is_some() && function == used {
                Colour::NowWash
            } else {
                Colour::Paper
            };
            card.shape
                .parts
                .push(Look { fill, stroke: Colour::Shade, ..Look::PLAIN }.outline(row, 0));
            let value = function.unwrap_or(Func::fs_nosys).name().into();
            card = card.field(&Field { plain, name, value, old: None });
        }
        scene.add(card.shape.of(Object::Vnodeops(vp)));
    }
}
