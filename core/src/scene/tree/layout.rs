//! Where everything in the tree view goes.

use super::fold::{Column, Folding, Kind, Room};
use super::trail::Trail;
use crate::kernel::fd::{Fd, UfInfo, csize};
use crate::scene::Canvas;
use crate::scene::geometry::{Rect, mix, pt};
use crate::scene::text::Font;

pub const MARGIN: i32 = 3;
pub const CARD_HEIGHT: i32 = 36;
pub const HEADER: i32 = 26;
pub const OVERVIEW: i32 = 58;
/// The line of a heading, over the slots and over the ranges.
pub const HEADING: i32 = 24;
pub const FOOTER: i32 = 32;
pub const SLOT_HEIGHT: i32 = 38;

const HEIGHTS: (i32, i32) = (430, 580);
const ROW_PITCH: (i32, i32) = (CARD_HEIGHT + 10, 82);
pub const RANGE_PITCH: (i32, i32) = (19, 27);
/// From a column that holds two digits, to one that is merely roomy.
const COLUMN_WIDTH: (i32, i32) = (20, 80);

pub struct Layout {
    pub folding: Folding,
    pub folded: bool,
    pub width: i32,
    pub height: i32,
    pub column_width: i32,
    left: i32,
    row_pitch: i32,
    pub slots_top: i32,
    pub ranges_top: i32,
    pub ranges_height: i32,
}

impl Layout {
    pub fn new(canvas: Canvas, fip: &UfInfo, trail: &Trail) -> Layout {
        let (width, height) = (canvas.width, canvas.height.clamp(HEIGHTS.0, HEIGHTS.1));
        let ranges_height = mix(
            4 * RANGE_PITCH.0,
            4 * RANGE_PITCH.1,
            (height - HEIGHTS.0) * 1000 / (HEIGHTS.1 - HEIGHTS.0),
        );
        let ranges_top = height - FOOTER - ranges_height;
        let slots_top = ranges_top - HEADING - 2 - SLOT_HEIGHT;
        let tree_height =
            |folded: bool| slots_top - HEADING - HEADER - 6 - if folded { OVERVIEW } else { 0 };
        let room = |folded: bool, column_width: i32| Room {
            columns: ((width - 2 * MARGIN) / column_width) as usize,
            rows: (tree_height(folded) - CARD_HEIGHT) / ROW_PITCH.0 + 1,
            nesting: ranges_height / RANGE_PITCH.0,
        };

        let nfiles = fip.fi_nfiles;
        let whole = (nfiles < 32).then(|| Folding::showing(&Vec::from_iter(0..nfiles), nfiles));
        let whole = whole.filter(|whole| whole.fits(room(false, COLUMN_WIDTH.0)));
        let folded = whole.is_none();
        let folding = whole.unwrap_or_else(|| {
            let column_width = (Font::CODE.width(&nfiles.to_string()) + 14).max(44);
            Folding::page(trail, lowest_free(fip), nfiles, room(true, column_width))
        });

        let columns = folding.columns.len() as i32;
        let column_width = ((width - 2 * MARGIN) / columns.max(1)).min(COLUMN_WIDTH.1);
        let left = (width - columns * column_width) / 2;
        let row_pitch =
            ((tree_height(folded) - CARD_HEIGHT) / (folding.rows() - 1).max(1)).min(ROW_PITCH.1);
        Layout {
            folding,
            folded,
            width,
            height,
            column_width,
            left,
            row_pitch,
            slots_top,
            ranges_top,
            ranges_height,
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.folding.columns.iter().copied()
    }

    pub fn node(&self, fd: Fd) -> Option<Column> {
        self.columns().find(|column| column.kind == Kind::Node && column.first == fd)
    }

    /// The left edge of slot `fd`, which may lie inside a folded column or just past the end.
    pub fn edge(&self, fd: Fd) -> i32 {
        let before = self.columns().take_while(|column| column.end <= fd).count();
        let within = self
            .folding
            .columns
            .get(before)
            .map_or(0, |column| (fd - column.first) * self.column_width / column.len());
        self.left + before as i32 * self.column_width + within
    }

    /// The place of a column in `fi_list`.
    pub fn slot(&self, column: Column) -> Rect {
        Rect::new(self.edge(column.first) + 1, self.slots_top, self.column_width - 2, SLOT_HEIGHT)
    }

    /// The place of a column in the tree. A card has room for the widest count that it can have.
    pub fn card(&self, column: Column) -> Rect {
        let above = (self.folding.rows() - 1 - column.row) * self.row_pitch;
        let centre =
            pt(self.slot(column).centre().x, self.slots_top - HEADING - CARD_HEIGHT / 2 - above);
        let width = match column.kind {
            Kind::Node => {
                let count = Font::CODE.width(&format!("{0}/{0}", csize(column.first)));
                let number = self.number_font().width(&column.first.to_string());
                (count.max(number) + if self.folded { 10 } else { 7 })
                    .max(self.column_width.min(50) - 6)
            }
            _ => self.column_width.min(60) - 4,
        };
        Rect::around(centre, width, CARD_HEIGHT)
    }

    pub fn number_font(&self) -> Font {
        let widest = self
            .folding
            .columns
            .last()
            .map_or(0, |last| Font::CODE.sized(15).width(&last.end.to_string()));
        Font::CODE.bold().sized(if widest + 12 <= self.column_width.max(34) { 15 } else { 12 })
    }
}

/// Where the next `open` would land, or the last slot of a full table.
fn lowest_free(fip: &UfInfo) -> Fd {
    let (mut low, mut high) = (0, fip.fi_nfiles - 1);
    while low < high {
        let middle = (low + high) / 2;
        (low, high) = if fip.busy_between(0, middle + 1) > middle {
            (middle + 1, high)
        } else {
            (low, middle)
        };
    }
    low
}
