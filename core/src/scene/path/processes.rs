//! The processes: a row for each descriptor or run of them, and one for each sleeper.

use super::Path;
use super::layout::MARGIN;
use super::participants::Spot;
use super::selection::{Process, Run};
use crate::explain::fate;
use crate::inspect::{Object, file_name};
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Pid, ProcProbe, ProcState, ThreadId};
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::names::short_name;
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::tree::cloexec_mark;
use crate::scene::{Scene, Shape};

impl Path<'_> {
    pub(super) fn draw_processes(&self, scene: &mut Scene) {
        for (process, card) in self
            .layout
            .processes
            .iter()
            .filter(|(process, _)| self.moment.kernel.pids.contains(&process.pid))
        {
            self.draw_frame(scene, process, *card);
            let mut rows = (0..).map(|i| self.layout.scale.row_of(*card, i));
            for (run, row) in process.runs.iter().zip(rows.by_ref()) {
                self.draw_run(scene, process.pid, *run, row);
            }
            for row in rows.by_ref().take(process.cut.into()) {
                self.draw_rest(scene, process, row);
            }
            for (thread, row) in process.sleepers.iter().zip(rows) {
                self.draw_sleeper(scene, *thread, row);
            }
        }
        if let (others @ 1.., y) = self.layout.other_processes {
            let choices = [format!("and {others} more"), format!("+{others}")];
            let text = Font::NOTE.at(
                pt(MARGIN, y),
                Anchor::Start,
                Colour::Muted,
                Font::NOTE.pick(&choices, self.layout.columns[0].1),
            );
            scene.add(Shape::single("other-processes", Layer::Solid, text));
        }
    }

    fn draw_frame(&self, scene: &mut Scene, process: &Process, card: Rect) {
        let (kernel, pid, object) = (self.moment.kernel, process.pid, Object::Proc(process.pid));
        let (proc, inside) = (&kernel.procs[pid], card.from(card.corner()));
        let (stroke, width) = match () {
            () if self.spot == Some(Spot::Proc(pid)) => (self.now(), 5),
            () if self.selected == Some(object) => (Colour::Followed, 5),
            () if pid == self.moment.pid => (Colour::Muted, 3),
            () => (Colour::Line, 3),
        };
        let frame = Part::rect(inside, 7)
            .fill(Colour::Paper)
            .stroke(stroke, width)
            .dashed(!proc.is_alive());
        scene.add(
            Shape::new(format!("process:{}", pid.0), Layer::Backdrop, card.corner())
                .of(object)
                .with(frame),
        );

        let program = proc.u_comm.as_deref().and_then(|path| path.rsplit('/').next());
        let name = program
            .or(kernel.threads[proc.p_tlist[0]].t_name.as_deref())
            .unwrap_or(if pid.0 == 100 { "main" } else { "" });
        let titles = match proc.p_stat {
            ProcState::Zombie(status) => vec![
                format!("{} {name}, {}", pid.0, fate(status)),
                format!("{} {name}, exited", pid.0),
                format!("{} exited", pid.0),
                format!("{} †", pid.0),
            ],
            _ => vec![
                format!("{} {name}", pid.0),
                if name.is_empty() { pid.0.to_string() } else { name.into() },
            ],
        };
        let (font, room) = (self.layout.scale.title_font, card.width() - 10);
        let rest =
            if process.folded { format!("+{}", self.unshown(process)) } else { String::new() };
        let rest = Font::CODE.pick(&[rest], room - 26).to_owned();
        let room = room - Font::CODE.width(&rest) - 2;
        let title = font
            .fit(titles.iter().find(|title| font.width(title) <= room).unwrap_or(&titles[0]), room);
        scene.description += &format!("Process {}: ", titles[0]);
        let band = Part::rect(Rect::new(2, 2, card.width() - 4, self.layout.scale.title - 4), 5)
            .fill(Colour::Panel);
        let shape = Shape::new(format!("title:{}", pid.0), Layer::Solid, card.corner())
            .of(object)
            .with(band);
        let y = self.layout.scale.title / 2;
        let shape = shape.with(font.at(pt(7, y), Anchor::Start, Colour::Ink, title));
        scene.add(shape.with(Font::CODE.at(
            pt(card.width() - 5, y),
            Anchor::End,
            Colour::Muted,
            rest,
        )));
    }

    fn draw_run(&self, scene: &mut Scene, pid: Pid, run: Run, row: Rect) {
        let (kernel, font) = (self.moment.kernel, self.layout.scale.font);
        let entry = kernel.fip(pid).entry(run.first);
        if !entry.uf_busy {
            return;
        }
        let (inside, y) = (row.from(row.corner()), row.height() / 2);
        let numbers = if run.len() > 1 {
            format!("{}–{}", run.first, run.last)
        } else {
            run.first.to_string()
        };
        let number = font.bold().fit(&numbers, row.width() - 12);
        let chip = Rect::new(
            2,
            2,
            (font.width(&number) + 8).max(if self.layout.narrow { 20 } else { 28 }),
            row.height() - 4,
        );
        let (fill, ink) = match entry.uf_file {
            None => (Colour::NowWash, Colour::Ink),
            file if file == self.followed => (Colour::Followed, Colour::Paper),
            Some(_) => (Colour::Solid, Colour::Paper),
        };
        let letter = entry.uf_file.filter(|_| !run.separate).map(file_name).unwrap_or_default();
        let letter = font.pick(&[letter], row.width() - chip.right - 6).to_owned();
        let room = row.width() - chip.right - font.width(&letter) - 12;
        let name = match entry.uf_file {
            Some(fp) => short_name(kernel, fp),
            None => font.best("reserved\nrsvd", room),
        };
        let (text, colour) = self.slot_text(pid, run.first, &name, room);
        let now = matches!(self.spot, Some(Spot::Slot(of, fd)) if of == pid && run.holds(fd));
        let mut shape =
            Shape::new(format!("fd:{}:{}", pid.0, run.first), Layer::Solid, row.corner())
                .of(Object::Slot(pid, run.first))
                .with(Part::rect(inside, 5).fill(if now { Colour::NowWash } else { Colour::Paper }))
                .with(
                    Part::rect(chip, 4)
                        .fill(fill)
                        .stroke(if entry.uf_file.is_some() { fill } else { Colour::Ink }, 2)
                        .dashed(entry.uf_file.is_none()),
                )
                .with(font.bold().at(chip.centre(), Anchor::Middle, ink, number))
                .with(font.at(pt(chip.right + 5, y), Anchor::Start, colour, text))
                .with(font.bold().at(pt(inside.right - 3, y), Anchor::End, Colour::Muted, &letter));
        shape.parts.extend(
            (entry.uf_flag & FD_CLOEXEC != 0).then(|| cloexec_mark(chip.grown(-1)).fill(ink)),
        );
        shape.route =
            self.copied_from(pid, run).map(|from| Curve::straight(from.corner(), row.corner()));
        scene.description += &format!("{numbers} is {name} {letter}. ");
        scene.add(shape);
    }

    /// What stands beside a slot's number: the file's `name`, unless a call holds the slot.
    fn slot_text(&self, pid: Pid, fd: Fd, name: &str, room: i32) -> (String, Colour) {
        let font = self.layout.scale.font;
        let previous = self.moment.previous;
        let old = previous.procs.get(pid).map_or(0, |_| previous.fip(pid).entry(fd).uf_refcnt);
        let new = self.moment.kernel.fip(pid).entry(fd).uf_refcnt;
        if old == 0 && new == 0 {
            let is_legible = room >= font.width(name).min(34);
            let text = if is_legible { font.fit(name, room) } else { String::new() };
            return (text, Colour::Muted);
        }
        let choices = if old != new {
            vec![format!("refcnt {old}→{new}"), format!("{old}→{new}")]
        } else {
            vec![format!("{name}, held"), format!("held {new}"), "held".into(), "•".into()]
        };
        (font.pick(&choices, room).into(), Colour::NowInk)
    }

    /// At the step that copies a table, the parent's row from which this one comes.
    fn copied_from(&self, pid: Pid, run: Run) -> Option<Rect> {
        self.moment.probe.filter(
            |probe| matches!(probe, Probe::Proc(ProcProbe::TableCopied { child }) if *child == pid),
        )?;
        let (parent, card) =
            self.layout.processes.iter().find(|(process, _)| process.pid == self.moment.pid)?;
        Some(
            self.layout
                .scale
                .row_of(*card, parent.runs.iter().position(|other| other.holds(run.first))?),
        )
    }

    /// How many of its descriptors have no row.
    fn unshown(&self, process: &Process) -> i32 {
        let fip = self.moment.kernel.fip(process.pid);
        let shown: i32 =
            process.runs.iter().map(|run| fip.busy_between(run.first, run.last + 1)).sum();
        (fip.busy_between(0, fip.fi_nfiles) - shown).max(0)
    }

    fn draw_rest(&self, scene: &mut Scene, process: &Process, row: Rect) {
        let rest = self.unshown(process);
        let choices = [format!("and {rest} more"), format!("+{rest}")];
        let text = Font::NOTE.at(
            pt(row.left + 4, row.centre().y),
            Anchor::Start,
            Colour::Muted,
            Font::NOTE.pick(&choices, row.width() - 6),
        );
        if rest > 0 {
            scene.add(
                Shape::single(format!("rest:{}", process.pid.0), Layer::Solid, text)
                    .of(Object::Proc(process.pid)),
            );
        }
    }

    fn draw_sleeper(&self, scene: &mut Scene, tid: ThreadId, row: Rect) {
        let Some(thread) = self.moment.kernel.threads.get(tid).filter(|thread| thread.t_slept)
        else {
            return;
        };
        let call = thread.call.as_ref().map_or("", |call| call.function.name());
        let name = thread
            .t_name
            .as_deref()
            .filter(|_| thread.t_tid > 1)
            .map(|name| format!("{name} "))
            .unwrap_or_default();
        let (state, fill) =
            if thread.is_asleep() { ("asleep", Colour::Shade) } else { ("woken", Colour::NowWash) };
        let choices = [format!("{name}{state} in {call}"), format!("{name}{state}"), state.into()];
        let inside = row.from(row.corner()).grown(-1);
        let text = Font::CODE.at(
            inside.centre(),
            Anchor::Middle,
            Colour::Ink,
            Font::CODE.pick(&choices, inside.width() - 4),
        );
        scene.description += &format!("{}. ", choices[0]);
        scene.add(
            Shape::new(format!("thread:{}", tid.0), Layer::Solid, row.corner())
                .with(Part::rect(inside, 10).fill(fill))
                .with(text),
        );
    }
}
