//! Where everything in the path view goes. On a phone `v_data` goes under its vnode.

use super::census::{Census, Group, Process};
use crate::kernel::abi::{VFIFO, VREG, VSOCK};
use crate::kernel::fd::FileId;
use crate::kernel::vfs::VnodeId;
use crate::scene::Canvas;
use crate::scene::geometry::Rect;

pub const MARGIN: i32 = 3;
pub const HEADINGS: i32 = 24;
/// The title of a card, which is all that a compact one has.
pub const TITLE: i32 = 25;
pub const FIELD: i32 = 18;
pub const ROW: i32 = 23;
pub const CELLS: i32 = 22;
const PINS: i32 = 17;
pub const TRAY: i32 = 50;

pub struct Place {
    pub group: Group,
    pub files: Vec<(FileId, Rect)>,
    pub vnode: Rect,
    pub data: Rect,
    /// For the file's bytes or the queue.
    pub contents: Option<Rect>,
}

pub struct Layout {
    pub width: i32,
    pub height: i32,
    pub fits: bool,
    pub narrow: bool,
    /// The left edge and the width of each of the four columns.
    pub columns: [(i32, i32); 4],
    pub processes: Vec<(Process, Rect)>,
    pub other_processes: (usize, i32),
    pub places: Vec<Place>,
}

fn columns(width: i32, narrow: bool) -> [(i32, i32); 4] {
    // The right margin is for the line between two ends of a pipe.
    let room = width - MARGIN - if narrow { 12 } else { 20 };
    let share = |percent: i32| room * percent / 100;
    let (gaps, widths) = match narrow {
        true => ([share(8), share(5)], [share(22), share(30), share(35)]),
        false => ([share(10), share(5)], [share(20), share(19), share(22)]),
    };
    let file = MARGIN + widths[0] + gaps[0];
    let vnode = file + widths[1] + gaps[1];
    let data = if narrow { vnode } else { vnode + widths[2] + gaps[1] };
    [
        (MARGIN, widths[0]),
        (file, widths[1]),
        (vnode, widths[2]),
        (data, if narrow { widths[2] } else { MARGIN + room - data }),
    ]
}

fn card_height(fields: i32) -> i32 {
    TITLE + fields * FIELD + if fields > 0 { 4 } else { 0 }
}

impl Layout {
    pub fn new(census: Census, canvas: Canvas) -> Layout {
        let narrow = canvas.width < 620;
        let columns = columns(canvas.width, narrow);
        let mut left = HEADINGS;
        let processes = census.processes.into_iter().map(|process| {
            let rows = process.runs.len() + usize::from(process.cut) + process.sleepers.len();
            let card = Rect::new(
                columns[0].0,
                left,
                columns[0].1,
                TITLE + rows as i32 * ROW + if rows > 0 { 5 } else { 0 },
            );
            left = card.bottom + 10;
            (process, card)
        });
        let processes = processes.collect();
        let other_processes = (census.other_processes, left + 8);
        left += if census.other_processes > 0 { 22 } else { 0 };

        let mut right = HEADINGS;
        let places = census
            .groups
            .into_iter()
            .map(|group| Place::new(group, &columns, narrow, &mut right))
            .collect();
        let needed = left.max(right) + TRAY - 6;
        // A phone scrolls anyway, and folding everything there would leave nothing to see.
        let fits = needed <= canvas.height.max(if narrow { 480 } else { 430 });
        let height = needed.max(canvas.height.min(580));
        Layout {
            width: canvas.width,
            height,
            fits,
            narrow,
            columns,
            processes,
            other_processes,
            places,
        }
    }

    pub fn file(&self, fp: FileId) -> Option<Rect> {
        self.places
            .iter()
            .flat_map(|place| &place.files)
            .find(|(file, _)| *file == fp)
            .map(|(_, card)| *card)
    }

    pub fn place(&self, vp: VnodeId) -> Option<&Place> {
        self.places.iter().find(|place| place.group.vp == Some(vp))
    }

    /// The `i`th row of a process.
    pub fn row(card: Rect, i: usize) -> Rect {
        Rect::new(card.left + 3, card.top + TITLE + 3 + i as i32 * ROW, card.width() - 6, ROW - 1)
    }
}

impl Place {
    /// Goes at `y`, and moves that past it.
    fn new(group: Group, columns: &[(i32, i32); 4], narrow: bool, y: &mut i32) -> Place {
        let v_type = group.vnode.as_ref().map_or(VREG, |vnode| vnode.v_type);
        let (file_fields, vnode_fields, data_fields) = match v_type {
            VFIFO => (1, 1, 1),
            VSOCK => (2, 2, 2),
            _ => (3, if narrow { 1 } else { 3 }, 3),
        };
        let card = |column: usize, top, fields, full: bool| {
            Rect::new(
                columns[column].0,
                top,
                columns[column].1,
                card_height(if full { fields } else { 0 }),
            )
        };
        let mut bottom = *y - 6;
        let files = group.files.iter().map(|&(fp, _, full)| {
            let file = card(1, bottom + 6, file_fields, full);
            bottom = file.bottom;
            (fp, file)
        });
        let files = files.collect();
        let vnode = card(2, *y, vnode_fields, group.full);
        // On a phone a compact vnode has to stand for its `v_data` as well.
        let data = match (narrow, group.full) {
            (true, false) => vnode,
            (true, true) => card(3, vnode.bottom + 14, data_fields, true),
            (false, _) => card(3, *y, data_fields, group.full),
        };
        let contents = (group.full && group.vp.is_some() && [VREG, VFIFO, VSOCK].contains(&v_type))
            .then(|| {
                let (left, top) = if narrow {
                    (columns[1].0, bottom.max(data.bottom))
                } else {
                    (vnode.left, data.bottom)
                };
                Rect::new(
                    left,
                    top + 6,
                    data.right - left,
                    CELLS + if v_type == VREG { PINS } else { 0 },
                )
            });
        *y = bottom.max(contents.unwrap_or(data).bottom) + if group.full { 12 } else { 8 };
        Place { group, files, vnode, data, contents }
    }
}
