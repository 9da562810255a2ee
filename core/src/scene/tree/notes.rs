//! The words around the tree: the sum of the step, the retired tables, and the key.

use super::Tree;
use super::fold::Kind;
use super::trail::Pass;
use crate::explain::{arithmetic, node_facts};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::{TreeProbe, csize};
use crate::scene::Scene;
use crate::scene::card::Look;
use crate::scene::colour::Colour;
use crate::scene::geometry::Rect;
use crate::scene::labels::{Sample, heading, label};
use crate::scene::names::file_wordings;
use crate::scene::shape::Layer;
use crate::scene::text::Anchor;
use crate::view::ViewPart;
use crate::words::count;

impl Tree<'_> {
    pub(super) fn draw_notes(&self, scene: &mut Scene) {
        self.draw_header(scene);
        let mut line = self.layout.footer;
        line.left = self.draw_retired(scene, line);

        let bad = format!("fi_badfd {}", self.fip.fi_badfd);
        let mut marks = vec![];
        marks.extend((self.fip.fi_badfd >= 0).then_some((Sample::Box(Look::FAILED), &*bad)));
        marks.extend([
            (Sample::Box(Look::PLAIN), "free"),
            (Sample::Box(Look::solid(self.hue)), "busy"),
        ]);
        if self.layout.folding.nodes().any(|fd| self.fip.entry(fd).uf_flag & FD_CLOEXEC != 0) {
            marks.push((Sample::TurnedCorner, "closed on exec"));
        }
        let passes =
            [(Pass::Update, "count changed"), (Pass::Descent, "halving"), (Pass::Ascent, "climb")];
        for (pass, words) in passes.into_iter().filter(|_| self.moment.shows(ViewPart::Bars)) {
            if self.trail.hops.iter().any(|hop| hop.pass == pass) {
                marks.push((Sample::Arrow(pass.colour()), words));
            }
        }
        scene.add_key(line, self.scale, &marks);
    }

    fn draw_header(&self, scene: &mut Scene) {
        let (nfiles, line) = (self.fip.fi_nfiles, self.layout.header);
        let (sums, colour) = match (self.pointed, self.moment.probe) {
            _ if !self.moment.shows(ViewPart::Bars) => {
                let plain = ["One process's descriptor table"];
                return scene.add(heading("header".into(), line, self.scale, &plain, "uf_info_t"));
            }
            (Some(fd), _) => (node_facts(fd, nfiles), Colour::Ink),
            (_, Some(&Probe::Tree(probe @ TreeProbe::Descend { .. }))) => {
                (self.sums(probe), Pass::Descent.colour())
            }
            (_, Some(&Probe::Tree(probe @ TreeProbe::Ascend { .. }))) => {
                (self.sums(probe), Pass::Ascent.colour())
            }
            (_, Some(&Probe::Tree(probe))) => (self.sums(probe), Pass::Update.colour()),
            _ => (vec![], Colour::Muted),
        };
        let guide = [
            "A node counts itself and the slots under its bar, to its right: busy / counted",
            "A node counts itself and its right side: busy / counted",
            "A node counts itself and its right side",
        ];
        scene.add(match sums.is_empty() {
            true => heading("header".into(), line, self.scale, &guide, "uf_alloc"),
            false => {
                label("header", line, Anchor::Start, (self.scale.code().bold(), colour), &sums)
            }
        });
    }

    /// A halving's subtraction is always shown, and the other sums on request.
    fn sums(&self, probe: TreeProbe) -> Vec<String> {
        let is_shown =
            self.moment.shows(ViewPart::Sums) || matches!(probe, TreeProbe::Descend { .. });
        if is_shown { arithmetic(probe) } else { vec![] }
    }

    /// A table keeps its key when it is retired, so it flies from behind the slots to its place on the
    /// list. Gives where the list ends.
    fn draw_retired(&self, scene: &mut Scene, mut line: Rect) -> i32 {
        let (layout, scale, pid) = (&self.layout, self.scale, self.moment.pid);
        let live =
            Rect { left: layout.edge(0), right: layout.edge(self.fip.fi_nfiles), ..layout.slots }
                .grown(1);
        let backing = Look { stroke: Colour::Panel, ..Look::PANEL };
        scene.add(
            backing
                .tile(format!("table:{}", self.fip.fi_nfiles), live, scale, &[""], &[])
                .on(Layer::Backdrop),
        );

        // Nobody needs to hear of them until the table grows.
        let has_grown = self.moment.states().any(|kernel| {
            kernel.procs.get(pid).is_some() && kernel.fip(pid).fi_rlist != self.fip.fi_rlist
        });
        if self.fip.fi_rlist.is_empty() || !has_grown && !self.moment.under_the_hood {
            return line.left;
        }
        let title = heading(
            "retired-title".into(),
            line,
            scale,
            &["Retired"],
            if scale.narrow { "" } else { "fi_rlist" },
        );
        line.left = title.bounds().right + scale.gap();
        scene.add(title);
        let is_now = matches!(self.moment.probe, Some(Probe::Tree(TreeProbe::Grow { .. })));
        let end =
            line.right - if self.fip.fi_badfd >= 0 { scale.tenths(130) } else { scale.tenths(30) };
        for (index, &size) in self.fip.fi_rlist.iter().enumerate() {
            let text = if index == 0 { count(size, "slot") } else { size.to_string() };
            let place = Rect {
                right: line.left + scale.text().bold().width(&text) + scale.tenths(10),
                ..line
            }
            .grown(-1);
            let place = Rect { bottom: place.bottom - 3, ..place };
            if place.right > end {
                let more = [format!("+{}", self.fip.fi_rlist.len() - index)];
                let more = label(
                    "retired-more",
                    line,
                    Anchor::Start,
                    (scale.text(), Colour::Muted),
                    &more,
                );
                line.left = more.bounds().right;
                scene.add(more);
                break;
            }
            let table = Look::PANEL.now_if(is_now && index == 0).tile(
                format!("table:{size}"),
                place,
                scale,
                &[text],
                &[],
            );
            scene.add(table.of(Object::Retired(pid, size)));
            line.left = place.right + scale.tenths(5);
        }
        line.left + scale.gap()
    }

    pub(super) fn describe(&self) -> String {
        let (pid, slots, limit) =
            (self.moment.pid.0, count(self.fip.fi_nfiles, "slot"), self.limit());
        let mut text =
            format!("The descriptor table of process {pid} has {slots}, and the limit is {limit}.");
        for column in self.layout.columns() {
            let (fd, entry) = (column.first, self.fip.entry(column.first));
            if column.kind != Kind::Node {
                text += &format!(
                    " Of {fd} to {}, {} are busy.",
                    column.end - 1,
                    self.fip.busy_between(fd, column.end)
                );
                continue;
            }
            let state = match entry.uf_file {
                Some(fp) => format!("open on {}", file_wordings(self.moment.kernel, fp)[0]),
                None if entry.uf_busy => "reserved".into(),
                None => "free".into(),
            };
            text += &format!(" {fd} is {state}, and counts {} of {}.", entry.uf_alloc, csize(fd));
        }
        text
    }
}
