//! Over a folded tree, the whole table to scale with every hop of the search, since the tree can
//! show only the latest few.

use super::Tree;
use super::layout::{HEADER, MARGIN, OVERVIEW};
use super::trail::Pass;
use crate::kernel::fd::Fd;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::shape::{Colour, Layer, Part};
use crate::scene::text::{Anchor, Font};
use crate::scene::{Scene, Shape};
use crate::words::count;

const BAR_HEIGHT: i32 = 10;
const BUCKETS: i32 = 127;

impl Tree<'_> {
    pub(super) fn draw_overview(&self, scene: &mut Scene) {
        if !self.layout.folded {
            return;
        }
        let nfiles = self.fip.fi_nfiles;
        let bar = Rect::new(
            MARGIN + 2,
            HEADER + OVERVIEW - BAR_HEIGHT - 24,
            self.layout.width - 2 * MARGIN - 4,
            BAR_HEIGHT,
        );
        let x =
            |fd: Fd| bar.left + (i64::from(fd) * i64::from(bar.width()) / i64::from(nfiles)) as i32;
        scene.add(self.density(bar, &x));
        for hop in self.trail.hops.iter().filter(|hop| hop.taken && hop.pass != Pass::Update) {
            let (from, to) = (pt(x(hop.from), bar.top - 1), pt(x(hop.to), bar.top - 1));
            let rise = pt(0, (3 + 2 * (to.x - from.x).isqrt()).min(30));
            let arc =
                Part::line(Curve([from, from - rise, to - rise, to])).stroke(hop.pass.colour(), 4);
            scene.add(Shape::single(format!("leap:{}:{}", hop.from, hop.to), Layer::Line, arc));
        }
        if self.fip.contains(self.fip.fi_badfd) {
            let mark =
                Part::rect(Rect::new(x(self.fip.fi_badfd) - 1, bar.top - 2, 3, BAR_HEIGHT + 4), 1)
                    .fill(Colour::Failure);
            scene.add(Shape::single("overview-bad", Layer::Overlay, mark));
        }
        if let Some(fd) = self.trail.cursor {
            let pin = Part::rect(Rect::new(x(fd) - 2, bar.top - 3, 5, BAR_HEIGHT + 6), 2)
                .fill(Colour::Now);
            scene.add(Shape::single("overview-cursor", Layer::Overlay, pin));
        }
        let read =
            self.trail.visits.iter().filter(|(_, pass)| *pass != Pass::Update).count() as i32;
        let progress = format!("{} read", count(read, "node"));
        let middle = if read > 0 {
            vec![format!("the whole table, to scale: {progress}"), progress]
        } else {
            vec!["the whole table, to scale".into()]
        };
        let y = bar.bottom + 10;
        let note = |key, x, anchor, text: &str| {
            Shape::single(key, Layer::Solid, Font::NOTE.at(pt(x, y), anchor, Colour::Muted, text))
        };
        scene.add(note("overview-first", bar.left, Anchor::Start, "0"));
        scene.add(note(
            "overview-note",
            bar.centre().x,
            Anchor::Middle,
            Font::NOTE.pick(&middle, bar.width() - 110),
        ));
        scene.add(note("overview-last", bar.right, Anchor::End, &(nfiles - 1).to_string()));
    }

    /// Each stretch of the bar is filled from below, as high as it is busy.
    fn density(&self, bar: Rect, x: &dyn Fn(Fd) -> i32) -> Shape {
        let (nfiles, mut blocks) = (self.fip.fi_nfiles, Vec::<Rect>::new());
        let buckets = BUCKETS.min(nfiles);
        for i in 0..buckets {
            let (first, end) = (nfiles * i / buckets, nfiles * (i + 1) / buckets);
            let height = match self.fip.busy_between(first, end) {
                0 => continue,
                busy if busy == end - first => BAR_HEIGHT,
                busy => (BAR_HEIGHT * busy / (end - first)).clamp(3, BAR_HEIGHT - 3),
            };
            match blocks.last_mut() {
                Some(last) if last.right == x(first) && last.height() == height => {
                    last.right = x(end)
                }
                _ => blocks.push(Rect {
                    left: x(first),
                    top: bar.bottom - height,
                    right: x(end),
                    bottom: bar.bottom,
                }),
            }
        }
        let outline =
            Part::rect(bar.from(bar.corner()), 1).fill(Colour::Paper).stroke(Colour::Line, 2);
        let mut shape = Shape::new("overview", Layer::Solid, bar.corner()).with(outline);
        shape.parts.extend(
            blocks.iter().map(|block| Part::rect(block.from(bar.corner()), 0).fill(Colour::Solid)),
        );
        shape
    }
}
