//! The words around the tree: the step's arithmetic, the retired tables, and the key.

use super::Tree;
use super::fold::Kind;
use super::layout::{FOOTER, HEADER, MARGIN, SLOT_HEIGHT};
use super::slots::cloexec_mark;
use crate::explain::{arithmetic, node_facts};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::abi::FD_CLOEXEC;
use crate::kernel::fd::{TreeProbe, csize};
use crate::scene::geometry::{Rect, pt};
use crate::scene::names::short_name;
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};
use crate::words::count;

impl Tree<'_> {
    pub(super) fn draw_notes(&self, scene: &mut Scene) {
        scene.add(self.header());
        let y = self.layout.height - FOOTER / 2 + 2;
        let used = self.draw_retired(scene, y);
        self.draw_key(scene, y, used);
    }

    fn header(&self) -> Shape {
        let nfiles = self.fip.fi_nfiles;
        let (sums, colour) = match (self.pointed, self.moment.probe) {
            (Some(fd), _) => (node_facts(fd, nfiles), Colour::Followed),
            (_, Some(&Probe::Tree(probe @ TreeProbe::Ascend { .. }))) => {
                (arithmetic(probe, nfiles), Colour::Ascent)
            }
            (_, Some(&Probe::Tree(probe @ TreeProbe::Descend { .. }))) => {
                (arithmetic(probe, nfiles), Colour::Descent)
            }
            (_, Some(&Probe::Tree(probe))) => (arithmetic(probe, nfiles), Colour::NowInk),
            _ => (vec![], Colour::Muted),
        };
        let (at, room) = (pt(MARGIN, HEADER / 2 - 1), self.layout.width - 2 * MARGIN);
        let font = Font::CODE.bold().sized(if room < 500 { 12 } else { 14 });
        let guide = [
            "Each node shows its descriptor, and how many of the slots that it counts are busy.",
            "A node: its descriptor, and busy/counted.",
        ];
        let folded = [
            "Each node shows its descriptor and its count. A box with a roof is a folded subtree.",
            "A box with a roof is a folded subtree.",
        ];
        let guide = if self.layout.folded { folded } else { guide };
        let text = match font.pick(&sums, room) {
            "" => Font::NOTE.at(at, Anchor::Start, Colour::Muted, Font::NOTE.pick(&guide, room)),
            sum => font.at(at, Anchor::Start, colour, sum),
        };
        Shape::single("header", Layer::Solid, text)
    }

    /// A table keeps its key when it is retired, so it flies from behind the slots to its place on
    /// the list. Returns where the list ends.
    fn draw_retired(&self, scene: &mut Scene, y: i32) -> i32 {
        let (layout, nfiles) = (&self.layout, self.fip.fi_nfiles);
        let live = Rect::new(
            layout.edge(0),
            layout.slots_top - 1,
            layout.edge(nfiles) - layout.edge(0),
            SLOT_HEIGHT + 2,
        );
        let table = |nfiles: i32, layer, place: Rect, stroke| {
            let outline =
                Part::rect(place.from(place.centre()), 5).fill(Colour::Panel).stroke(stroke, 2);
            Shape::new(format!("table:{nfiles}"), layer, place.centre()).with(outline)
        };
        scene.add(table(nfiles, Layer::Backdrop, live, Colour::Panel));
        if self.fip.fi_rlist.is_empty() {
            return 0;
        }
        scene.add(Shape::single(
            "retired-title",
            Layer::Solid,
            Font::HEADING.at(pt(MARGIN, y), Anchor::Start, Colour::Muted, "Retired"),
        ));
        let grown = matches!(self.moment.probe, Some(Probe::Tree(TreeProbe::Grow { .. })));
        let mut x = MARGIN + Font::HEADING.width("Retired") + 8;
        for (i, &size) in self.fip.fi_rlist.iter().enumerate() {
            let text = if i == 0 { count(size, "slot") } else { size.to_string() };
            let place = Rect::new(x, y - 10, Font::CODE.width(&text) + 14, 20);
            if place.right + 40 > layout.width - if self.fip.fi_badfd >= 0 { 120 } else { 0 } {
                let more = format!("+{}", self.fip.fi_rlist.len() - i);
                scene.add(Shape::single(
                    "retired-more",
                    Layer::Solid,
                    Font::CODE.at(pt(x, y), Anchor::Start, Colour::Muted, more),
                ));
                return x + 24;
            }
            let shape = table(
                size,
                Layer::Solid,
                place,
                if grown && i == 0 { Colour::Now } else { Colour::Line },
            );
            scene.add(
                shape
                    .with(Font::CODE.at(pt(0, 0), Anchor::Middle, Colour::Ink, text))
                    .of(Object::Retired(self.moment.pid, size)),
            );
            x = place.right + 5;
        }
        x
    }

    /// From the right, as far as there is room.
    fn draw_key(&self, scene: &mut Scene, y: i32, used: i32) {
        let square = Rect::new(0, -6, 12, 12);
        let sample = |fill, stroke| Part::rect(square, 3).fill(fill).stroke(stroke, 2);
        let mut entries = vec![
            ("reserved", sample(Colour::NowWash, Colour::Ink).dashed(true)),
            ("free", sample(Colour::Paper, Colour::Muted)),
            ("open", sample(Colour::Solid, Colour::Solid)),
        ];
        if self.layout.folding.nodes().any(|fd| self.fip.entry(fd).uf_flag & FD_CLOEXEC != 0) {
            entries.push(("close-on-exec", cloexec_mark(square)));
        }
        let bad = format!("fi_badfd {}", self.fip.fi_badfd);
        if self.fip.fi_badfd >= 0 {
            entries.insert(0, (&bad, sample(Colour::FailureWash, Colour::Failure)));
        }
        let mut x = self.layout.width - MARGIN + 12;
        for (word, sample) in entries {
            x -= Font::NOTE.width(word) + 29;
            if x > used + 8 {
                let text = Font::NOTE.at(pt(17, 0), Anchor::Start, Colour::Muted, word);
                scene.add(
                    Shape::new(format!("key:{word}"), Layer::Solid, pt(x, y))
                        .with(text)
                        .with(sample),
                );
            }
        }
    }

    pub(super) fn describe(&self) -> String {
        let mut text = format!(
            "The descriptor table of process {} has {}, and the limit is {}.",
            self.moment.pid.0,
            count(self.fip.fi_nfiles, "slot"),
            self.limit()
        );
        for column in self.layout.columns() {
            let (fd, entry) = (column.first, self.fip.entry(column.first));
            text += &if column.kind == Kind::Node {
                let state = entry
                    .uf_file
                    .map(|fp| format!("open on {}", short_name(self.moment.kernel, fp)));
                let state =
                    state.unwrap_or_else(|| if entry.uf_busy { "reserved" } else { "free" }.into());
                format!(" {fd} is {state}, and counts {} of {}.", entry.uf_alloc, csize(fd))
            } else {
                format!(
                    " Of {fd} to {}, {} are busy.",
                    column.end - 1,
                    self.fip.busy_between(fd, column.end)
                )
            };
        }
        text
    }
}
