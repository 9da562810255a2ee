//! Where everything in the path view goes. On a phone `v_data` goes under its vnode.

use super::selection::{Group, Process, Selection};
use crate::kernel::abi::{VFIFO, VPORT, VREG, VSOCK};
use crate::kernel::fd::FileId;
use crate::kernel::vfs::{Vfs, VnodeId};
use crate::scene::Canvas;
use crate::scene::geometry::Rect;
use crate::scene::text::Font;

pub const MARGIN: i32 = 3;
const NARROW: i32 = 620;
pub const HEADINGS: i32 = 24;
const PINS: i32 = 17;
pub const FOOTER: i32 = 50;

/// How large things are drawn.
#[derive(Clone, Copy)]
pub struct Scale {
    pub font: Font,
    pub title_font: Font,
    /// The heights of a card's title, which is all that a compact card has; of a field; and of a
    /// process's row, a byte or a queue.
    pub title: i32,
    pub field: i32,
    pub row: i32,
    /// Between one group of cards, or one process, and the next.
    gap: i32,
}

impl Scale {
    fn new(spacious: bool, width: i32) -> Scale {
        let font = Font::CODE;
        let title_font = font.bold().sized(if width < NARROW { 12 } else { 13 });
        let large = font.sized(14);
        match (spacious, width) {
            (true, 740..) => Scale {
                font: large,
                title_font: large.bold(),
                title: 30,
                field: 22,
                row: 28,
                gap: 26,
            },
            (true, _) => Scale { font, title_font, title: 27, field: 20, row: 25, gap: 18 },
            (false, _) => Scale { font, title_font, title: 25, field: 18, row: 23, gap: 9 },
        }
    }

    fn card_height(self, lines: i32, line: i32) -> i32 {
        self.title + lines * line + if lines > 0 { 5 } else { 0 }
    }

    /// The `i`th row of a process.
    pub fn row_of(self, card: Rect, i: usize) -> Rect {
        Rect::new(
            card.left + 3,
            card.top + self.title + 2 + i as i32 * self.row,
            card.width() - 6,
            self.row - 1,
        )
    }
}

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
    pub scale: Scale,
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
        false => ([share(9), share(5)], [share(20), share(20), share(21)]),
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

impl Layout {
    pub fn new(selection: Selection, spacious: bool, canvas: Canvas) -> Layout {
        let (narrow, scale) = (canvas.width < NARROW, Scale::new(spacious, canvas.width));
        let columns = columns(canvas.width, narrow);
        let mut left = HEADINGS;
        let processes = selection.processes.into_iter().map(|process| {
            let rows = process.runs.len() + usize::from(process.cut) + process.sleepers.len();
            let card = Rect::new(
                columns[0].0,
                left,
                columns[0].1,
                scale.card_height(rows as i32, scale.row),
            );
            left = card.bottom + scale.gap;
            (process, card)
        });
        let processes = processes.collect();
        let other_processes = (selection.other_processes, left + 8);
        left += if selection.other_processes > 0 { 22 } else { 0 };

        let mut right = HEADINGS;
        let places = selection
            .groups
            .into_iter()
            .map(|group| Place::new(group, &columns, narrow, scale, &mut right))
            .collect();
        let needed = left.max(right) - scale.gap + FOOTER;
        // A phone scrolls anyway, and folding everything there would leave nothing to see.
        let fits = needed <= canvas.height.max(if narrow { 480 } else { 430 });
        Layout {
            width: canvas.width,
            height: needed,
            fits,
            narrow,
            scale,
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
}

impl Place {
    /// Goes at `y`, and moves that past it.
    fn new(
        group: Group,
        columns: &[(i32, i32); 4],
        narrow: bool,
        scale: Scale,
        y: &mut i32,
    ) -> Place {
        // A file of ctfs has no bytes either, and is drawn as a port is.
        let v_type = group
            .vnode
            .as_ref()
            .map_or(VREG, |vnode| if vnode.v_vfsp == Vfs::Ctfs { VPORT } else { vnode.v_type });
        let has_znode = group.vnode.as_ref().is_none_or(|vnode| vnode.v_vfsp == Vfs::Zfs);
        let (file_fields, vnode_fields, data_fields) = match v_type {
            VFIFO => (1, 1, 1),
            VSOCK => (2, 2, 2),
            VPORT => (1, 2, 2),
            _ => (3, if narrow { 1 } else { 3 }, if has_znode { 3 } else { 0 }),
        };
        let card = |column: usize, top, fields, full: bool| {
            Rect::new(
                columns[column].0,
                top,
                columns[column].1,
                scale.card_height(if full { fields } else { 0 }, scale.field),
            )
        };
        let near = scale.gap * 2 / 3;
        let mut bottom = *y - near;
        let files = group.files.iter().map(|&(fp, _, full)| {
            let file = card(1, bottom + near, file_fields, full);
            bottom = file.bottom;
            (fp, file)
        });
        let files = files.collect();
        let vnode = card(2, *y, vnode_fields, group.full);
        // On a phone a compact vnode has to stand for its `v_data` as well.
        let data = match (narrow, group.full) {
            (true, false) => vnode,
            (true, true) => card(3, vnode.bottom + 16, data_fields, true),
            (false, _) => card(3, *y, data_fields, group.full),
        };
        let foot = vnode.bottom.max(data.bottom);
        let contents = (group.full && group.vp.is_some() && [VREG, VFIFO, VSOCK].contains(&v_type))
            .then(|| {
                let (left, top) =
                    if narrow { (columns[1].0, bottom.max(foot)) } else { (vnode.left, foot) };
                Rect::new(
                    left,
                    top + 6,
                    data.right - left,
                    scale.row + if v_type == VREG { PINS } else { 0 },
                )
            });
        *y = bottom.max(contents.map_or(foot, |contents| contents.bottom)) + scale.gap;
        Place { group, files, vnode, data, contents }
    }
}
