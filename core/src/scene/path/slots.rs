//! A process's descriptors, a row for each or for each run of them, and the data that passes through one.

use super::Path;
use super::bytes::{message_key, parcel};
use super::layout::ProcessPlace;
use super::participants::Spot;
use super::rows::Row;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::{Fd, FileProbe};
use crate::kernel::io::IoProbe;
use crate::kernel::proc::{Pid, ProcProbe};
use crate::kernel::store::Bytes;
use crate::scene::card::Look;
use crate::scene::colour::{Colour, Hue};
use crate::scene::geometry::{Curve, Rect};
use crate::scene::labels::{label, turned_corner};
use crate::scene::names::file_wordings;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::view::ViewPart;

/// What has just been read, or is about to be written.
struct Cargo<'a> {
    pid: Pid,
    fd: Fd,
    data: &'a Bytes,
    /// That which it has, or had, in its file or queue. So it travels between there and here.
    key: String,
}

impl Path<'_> {
    pub(super) fn draw_slots(&self, scene: &mut Scene, place: &ProcessPlace) {
        let (pid, rows) = (place.process.pid, &place.process.rows);
        for (row, room) in rows.iter().zip(&place.rows) {
            let from = self
                .copied_from(pid, row)
                .map(|from| Curve::straight(from.corner(), room.corner()));
            let shape = self.slot(pid, row, *room, &mut scene.description);
            scene.add(shape.along(from));
        }

        let fip = self.kernel.fip(pid);
        let shown: i32 = rows.iter().map(|row| fip.busy_between(row.first, row.last + 1)).sum();
        let rest = fip.busy_between(0, fip.fi_nfiles) - shown;
        if let Some(line) = place.rows.get(rows.len()).filter(|_| rest > 0) {
            let whole = if shown > 0 { format!("and {rest} more") } else { format!("{rest} open") };
            let wordings = [whole, format!("+{rest}")];
            let (key, style) = (format!("rest:{}", pid.0), (self.scale.text(), Colour::Muted));
            scene.add(
                label(key, line.inset(2), Anchor::Start, style, &wordings)
                    .part_of(Object::Proc(pid)),
            );
        }
    }

    /// The first descriptor of a row that is busy now, or else its first.
    pub(super) fn first_busy(&self, pid: Pid, row: &Row) -> Fd {
        let next = self.kernel.fip(pid).used_from(row.first).next();
        next.map(|(fd, _)| fd).filter(|fd| row.holds(*fd)).unwrap_or(row.first)
    }

    fn chip(&self, row: &Row, room: Rect) -> Rect {
        let widest = format!("{}–{}", row.last, row.last);
        let digits = if row.len() > 1 { widest } else { row.first.to_string() };
        let side = room.height() - self.scale.tenths(4 + self.scale.air * 3 / 4);
        // Several digits would reach under a turned corner.
        let has_rim = digits.len() > 1 && !self.scale.narrow;
        let rim = self.scale.tenths(if has_rim { 9 } else { 5 });
        let width = (self.scale.number().width(&digits) + rim).max(side);
        Rect::new(room.left + 3, room.centre().y - side / 2, width.min(room.width() - 6), side)
    }

    fn slot(&self, pid: Pid, row: &Row, room: Rect, description: &mut String) -> Shape {
        let (scale, fd) = (self.scale, self.first_busy(pid, row));
        let entry = self.kernel.fip(pid).entry(fd);
        let look = match entry.uf_file {
            Some(fp) if Some(fp) == self.followed => Look::solid(Hue::Followed),
            Some(_) => Look::solid(Hue::of_process(pid.0)),
            None if entry.uf_busy => Look { dashed: true, ..Look::WAITING },
            None => Look::HOLLOW,
        };
        let is_now = matches!(self.spot, Some(Spot::Slot(of, fd)) if of == pid && row.holds(fd));
        let bare = Look { stroke: Colour::Paper, weight: 0, ..Look::PLAIN };
        let back = self.spot.filter(|_| is_now).map_or(bare, |spot| self.look(spot, bare));

        let (inside, chip) = (room.from(room.corner()), self.chip(row, room).from(room.corner()));
        let numbers = if fd < row.last { format!("{fd}–{}", row.last) } else { fd.to_string() };
        let numbers = scale.number().fit(&numbers, chip.width());
        let mut shape =
            Shape::new(format!("fd:{}:{}", pid.0, row.first), Layer::Solid, room.corner())
                .with(
                    back.outline(
                        Rect { top: 1, bottom: inside.bottom - 1, ..inside },
                        scale.radius(),
                    ),
                )
                .with(look.outline(chip, scale.tenths(4)))
                .with(scale.number().at(chip.centre(), Anchor::Middle, look.ink, &numbers));
        if entry.uf_flag & FD_CLOEXEC != 0 {
            shape.parts.push(turned_corner(chip, look.ink));
        }

        let (name, asides) = self.slot_words(pid, fd);
        *description += &format!("{numbers} is {}. ", name[0]);
        let has_cargo = self.cargo().is_some_and(|cargo| cargo.pid == pid && row.holds(cargo.fd));
        if !has_cargo {
            let line = Rect {
                left: chip.right + scale.tenths(4),
                right: inside.right - scale.pad() / 3,
                ..inside
            };
            let ink = if entry.uf_file.is_some() { Colour::Ink } else { Colour::Muted };
            let name = scale.text().best(&name, line.width());
            // A ring lies on the row's edge, and its round corner reaches further in.
            let line = Rect { right: inside.right - scale.tenths(4), ..line };
            let aside = scale
                .code()
                .pick(&asides, line.width() - scale.text().width(&name) - scale.tenths(2));
            shape.parts.extend([
                scale.text().at(line.left_middle(), Anchor::Start, ink, name),
                scale.code().at(line.right_middle(), Anchor::End, Colour::Muted, aside),
            ]);
        }

        let is_inside = |object: &Object| match *object {
            Object::Slot(of, fd) => of == pid && row.holds(fd),
            _ => false,
        };
        let inside = self.moment.attended().chain(self.moment.pointed).filter(is_inside);
        let owners = [Object::Proc(pid), Object::Slots(pid)];
        shape
            .of(Object::Slot(pid, fd))
            .about(inside)
            .about(owners)
            .about(entry.uf_file.map(Object::File))
    }

    /// What a slot leads to; and beside that who holds it, or the scenario's name for it.
    fn slot_words(&self, pid: Pid, fd: Fd) -> (Vec<String>, Vec<String>) {
        let entry = self.kernel.fip(pid).entry(fd);
        let Some(fp) = entry.uf_file else {
            let wordings = if entry.uf_busy { ["reserved", "rsvd"] } else { ["free", ""] };
            return (wordings.map(String::from).into(), vec![]);
        };
        let previous = self.moment.previous;
        let held_before =
            previous.procs.get(pid).map_or(0, |_| previous.fip(pid).entry(fd).uf_refcnt);
        let mut name = file_wordings(self.kernel, fp);
        let asides = match entry.uf_refcnt {
            held if held != held_before && self.moment.shows(ViewPart::Fields) => {
                vec![format!("uf_refcnt {held_before}→{held}"), format!("{held_before}→{held}")]
            }
            0 => self.moment.given.descriptor(fd, fp).map(String::from).into_iter().collect(),
            _ => {
                let held: Vec<_> = name.iter().map(|name| format!("{name}, held")).collect();
                name = [held, name].concat();
                vec![]
            }
        };
        (name, asides)
    }

    fn room_of(&self, pid: Pid, fd: Fd) -> Option<(&Row, Rect)> {
        let place = self.layout.processes.iter().find(|place| place.process.pid == pid)?;
        let index = place.process.rows.iter().position(|row| row.holds(fd))?;
        Some((&place.process.rows[index], place.rows[index]))
    }

    /// At the step that copies a table, the parent's row from which this one comes.
    fn copied_from(&self, pid: Pid, row: &Row) -> Option<Rect> {
        let copies = self.moment.probe == Some(&Probe::Proc(ProcProbe::TableCopied { child: pid }));
        self.room_of(self.moment.pid, row.first).filter(|_| copies).map(|(_, room)| room)
    }

    fn cargo(&self) -> Option<Cargo<'_>> {
        let (nearby, done) = (self.moment.nearby, self.moment.done);
        let mut cargo = None;
        for (i, (pid, probe)) in nearby.iter().enumerate() {
            let (data, is_write, key) = match probe {
                Probe::Io(IoProbe::Transfer { data, write, .. }) => (data, *write, "cargo".into()),
                Probe::Io(IoProbe::Enqueue { vp, serial, data }) => {
                    (data, true, message_key(*vp, *serial))
                }
                Probe::Io(IoProbe::Dequeue { vp, serial, data }) => {
                    (data, false, message_key(*vp, *serial))
                }
                _ => continue,
            };
            let is_with_caller = if is_write { i >= done && cargo.is_none() } else { i < done };
            let used = nearby.iter().enumerate().filter_map(|(at, (of, probe))| match probe {
                Probe::File(FileProbe::Hold { fd }) if of == pid && at < i => Some(*fd),
                // A call that has slept took its hold before this one began.
                Probe::File(FileProbe::Releasef { fd }) if of == pid && at > i => Some(*fd),
                _ => None,
            });
            if let Some(fd) = used.take(1).find(|_| is_with_caller && data.len() > 0) {
                cargo = Some(Cargo { pid: *pid, fd, data, key });
            }
        }
        cargo
    }

    pub(super) fn draw_cargo(&self, scene: &mut Scene) {
        let Some(Cargo { pid, fd, data, key }) = self.cargo() else { return };
        let Some((row, room)) = self.room_of(pid, fd) else { return };
        if !self.kernel.procs.get(pid).is_some_and(|proc| proc.is_alive()) {
            return;
        }
        let chip = self.chip(row, room);
        let room = Rect { left: chip.right + self.scale.tenths(3), right: room.right - 2, ..chip };
        // Of a message that was read in part, the rest stays behind and keeps the key.
        let source = scene.find(&key).or(scene.find("moved-bytes"));
        let route = source.map(|source| Curve::straight(source.at, room.corner()));
        let key = if scene.find(&key).is_some() { format!("{key}:part") } else { key };
        let shape = parcel(key, data, None, room, self.scale).on(Layer::Overlay);
        scene.add(shape.along(route));
    }
}
