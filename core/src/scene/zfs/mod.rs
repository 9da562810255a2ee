//! The ZFS view: what is in memory beside what is on the disk. Each version of the file system is a
//! band, from the oldest on the left. A block that several share is drawn once.
//!
//! ```text
//!  name cache          snapshot      uberblock     ┆uberblock┆     subject: which files and records
//!  txgs                   │              │              ┆          graph: their blocks, in all versions
//!  dirty blocks        dataset        dataset      ┆ dataset ┆     trees: where those go
//!  cache                  │              │              ┆
//!  intent log           dnode          dnode       ┆  dnode  ┆
//!                         └──────> record  record  ┆ record  ┆
//!  memory, lists, chips  intent log, and the disk by address       foot
//! ```
//!
//! On a phone the memory is a few rows above the disk.

mod blocks;
mod chips;
mod foot;
mod graph;
mod lists;
mod memory;
mod notes;
mod subject;
mod trees;

pub use notes::{name_of, note_on};

use super::card::Look;
use super::colour::Colour;
use super::geometry::Rect;
use super::labels::label;
use super::scale::{MARGIN, Scale};
use super::text::Anchor;
use super::{Canvas, Moment, Scene, absent};
use crate::kernel::Probe;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{Pool, ZfsProbe};
use subject::Subject;

/// What the open txg has changed, and has yet to write.
const UNWRITTEN: Look =
    Look { stroke: Colour::Descent, ink: Colour::Descent, dashed: true, ..Look::PLAIN };
/// What has only just reached the disk.
const NEW: Look = Look { fill: Colour::DescentWash, stroke: Colour::Descent, ..Look::PLAIN };

/// All that the parts of the view draw from.
struct Drawing<'a> {
    moment: &'a Moment<'a>,
    pool: &'a Pool,
    step: Option<&'a ZfsProbe>,
    subject: &'a Subject,
    scale: Scale,
}

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    let Some(pool) = moment.kernel.pool() else {
        let message = match moment.kernel.recorded {
            true => "A trace says nothing of blocks.",
            false => "To go below the znode, add: view zfs",
        };
        return Some(absent(message, moment, canvas));
    };
    let step = if let Some(Probe::Zfs(step)) = moment.probe { Some(step) } else { None };
    let subject = &Subject::of(moment, pool);
    let at = |scale| Drawing { moment, pool, step, subject, scale };

    // The size of the type does not depend on the state, so it is the same at every step.
    let scales = Scale::all(canvas, moment);
    let fits = |scale: &&Scale| at(**scale).usual_height() <= canvas.height;
    let drawing = at(*scales.iter().find(fits).unwrap_or(&scales[scales.len() - 1]));
    Some(drawing.scene(canvas))
}

pub fn main_file(moment: &Moment) -> Option<ZnodeId> {
    Some(Subject::of(moment, moment.kernel.pool()?).main)
}

impl Drawing<'_> {
    /// What it takes to show a file of two levels with ease.
    fn usual_height(&self) -> i32 {
        self.height_with(self.roomy_rows(5))
    }

    fn height_with(&self, trees: i32) -> i32 {
        let disk = self.scale.line() + trees + self.foot_height();
        let memory = self.memory_height();
        2 * MARGIN + if self.scale.narrow { memory + disk } else { memory.max(disk) }
    }

    fn scene(&self, canvas: Canvas) -> Scene {
        let scale = self.scale;
        let height = canvas.height.max(self.height_with(self.tight_rows(self.subject.rows())));
        let mut scene = Scene::new(canvas.width, height, scale.size);
        let mut disk = Rect::new(0, 0, canvas.width, height).grown(-MARGIN);
        let memory = if scale.narrow {
            disk.take_top(self.memory_height())
        } else if self.memory_height() == 0 {
            Rect::default()
        } else {
            let width = scale.tenths(175).min(canvas.width * 3 / 10);
            let memory = Rect { right: disk.left + width, ..disk };
            disk.left = memory.right + scale.tenths(16);
            memory
        };
        let heading = disk.take_top(scale.line());
        let foot = Rect { top: disk.bottom - self.foot_height(), ..disk };
        disk.bottom = foot.top;

        let graph = self.draw_trees(&mut scene, disk);
        self.draw_heading(&mut scene, "On the disk", heading);
        self.draw_foot(&mut scene, foot);
        self.draw_memory(&mut scene, memory, &graph);
        scene.description = notes::description(self.pool, self.subject);
        scene
    }

    fn draw_heading(&self, scene: &mut Scene, words: &str, line: Rect) {
        let style = (self.scale.text().bold(), Colour::Muted);
        scene.add(label(format!("zfs:{words}"), line, Anchor::Start, style, &[words]));
    }
}

/// `look`, or that of what this step is about.
fn lit_if(is_now: bool, look: Look) -> Look {
    match is_now {
        true if look == Look::FAILED => look.now_if(true),
        true => Look { dashed: look.dashed, ink: Colour::Ink, ..Look::WAITING }.now_if(true),
        false => look,
    }
}

/// With commas between the thousands, if it is long.
fn grouped(number: u64) -> String {
    if number < 10_000 { number.to_string() } else { separated(number) }
}

fn separated(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", separated(number / 1000), number % 1000),
    }
}
