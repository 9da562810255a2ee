//! Over a folded tree, the whole table to scale with every hop of the search, since the tree can
//! show only the latest few.

use super::Tree;
use super::trail::Pass;
use crate::kernel::fd::Fd;
use crate::scene::card::{Look, THIN, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Rect, pt};
use crate::scene::labels::label;
use crate::scene::shape::{Layer, Part};
use crate::scene::text::Anchor;
use crate::scene::{Scene, Shape};
use crate::words::count;

/// The bar is made of so many stretches.
const STRETCHES: i32 = 127;

impl Tree<'_> {
    pub(super) fn draw_overview(&self, scene: &mut Scene) {
        let Some(mut room) = self.layout.overview.map(|room| room.inset(2)) else { return };
        let (scale, nfiles) = (self.scale, self.fip.fi_nfiles);
        let sky = room.take_top(room.height() - scale.line() - scale.tenths(10));
        let (bar, line) = (room.take_top(scale.tenths(7)), room.take_top(scale.line()));
        let x =
            |fd: Fd| bar.left + (i64::from(fd) * i64::from(bar.width()) / i64::from(nfiles)) as i32;
        scene.add(self.density(bar, &x));

        for hop in self.trail.hops.iter().filter(|hop| hop.taken && hop.pass != Pass::Update) {
            let (from, to) = (pt(x(hop.from), bar.top - 1), pt(x(hop.to), bar.top - 1));
            let rise = pt(0, (3 + 2 * (to.x - from.x).isqrt()).min(sky.height() * 4 / 3));
            let arc = Part::line(Curve([from, from - rise, to - rise, to]))
                .stroke(hop.pass.colour(), USUAL + 1);
            scene.add(Shape::single(format!("leap:{}:{}", hop.from, hop.to), Layer::Line, arc));
        }
        let bad = Some(self.fip.fi_badfd).filter(|fd| self.fip.contains(*fd));
        for (key, fd, colour) in [
            ("overview-bad", bad, Colour::Failure),
            ("overview-cursor", self.trail.cursor, Colour::Now),
        ] {
            if let Some(fd) = fd {
                let mark = Rect::around(pt(x(fd), bar.centre().y), 4, bar.height() + 6);
                scene.add(Shape::single(key, Layer::Overlay, Part::rect(mark, 2).fill(colour)));
            }
        }

        let read =
            self.trail.visits.iter().filter(|(_, pass)| *pass != Pass::Update).count() as i32;
        let middle = match read {
            0 => vec!["the whole table, to scale".into()],
            _ => vec![
                format!("the whole table, to scale: {} read", count(read, "node")),
                format!("{} read", count(read, "node")),
            ],
        };
        let style = (scale.text(), Colour::Muted);
        scene.add(label("overview-first", line, Anchor::Start, style, &["0"]));
        scene.add(label(
            "overview-note",
            line.inset(scale.tenths(50)),
            Anchor::Middle,
            style,
            &middle,
        ));
        scene.add(label("overview-last", line, Anchor::End, style, &[(nfiles - 1).to_string()]));
    }

    /// Each stretch of the bar is filled from below, as high as it is busy.
    fn density(&self, bar: Rect, x: &dyn Fn(Fd) -> i32) -> Shape {
        let (nfiles, mut blocks) = (self.fip.fi_nfiles, Vec::<Rect>::new());
        let stretches = STRETCHES.min(nfiles);
        for index in 0..stretches {
            let (first, end) = (nfiles * index / stretches, nfiles * (index + 1) / stretches);
            // One free slot among many still makes a notch that can be seen.
            let height = match self.fip.busy_between(first, end) {
                0 => continue,
                busy if busy == end - first => bar.height(),
                busy => (bar.height() * busy / (end - first)).clamp(3, bar.height() - 3),
            };
            match blocks.last_mut() {
                Some(last) if last.right == x(first) && last.height() == height => {
                    last.right = x(end)
                }
                _ => blocks.push(Rect {
                    left: x(first),
                    top: bar.bottom - height,
                    right: x(end),
                    ..bar
                }),
            }
        }
        let outline = Look { weight: THIN, ..Look::PLAIN }.outline(bar.from(bar.corner()), 1);
        let mut shape = Shape::new("overview", Layer::Solid, bar.corner()).with(outline);
        shape.parts.extend(
            blocks.iter().map(|block| {
                Part::rect(block.from(bar.corner()), 0).fill(Colour::Strong(self.hue))
            }),
        );
        shape
    }
}
