//! Where everything in the tree view goes.

use super::fold::{Column, Folding, Kind, Room};
use super::trail::Trail;
use crate::inspect::Object;
use crate::kernel::fd::{Fd, UfInfo, csize, rparent};
use crate::scene::geometry::{Rect, pt};
use crate::scene::scale::{MARGIN, Scale};
use crate::scene::text::Font;
use crate::scene::{Canvas, Moment};
use crate::view::ViewPart;

/// A larger table is always folded.
const LARGEST_WHOLE: i32 = 31;
/// A folded tree takes the largest type at which it has so many rows and columns.
const ENOUGH: Room = Room { columns: 14, rows: 5 };
/// However low the room, it has rows for a node, its child and that one's subtrees.
const FEWEST_ROWS: i32 = 3;

pub struct Layout {
    pub folding: Folding,
    pub scale: Scale,
    pub height: i32,
    pub column_width: i32,
    left: i32,
    row_pitch: i32,
    pub header: Rect,
    /// Missing unless the tree is folded.
    pub overview: Option<Rect>,
    pub tree: Rect,
    pub slots: Rect,
    /// The line under the slots, which names them.
    pub caption: Rect,
    pub footer: Rect,
}

pub fn card_height(scale: Scale) -> i32 {
    scale.size + scale.text().size + scale.tenths(6)
}

/// Between two rows of nodes.
fn least_gap(scale: Scale) -> i32 {
    scale.tenths(9)
}

impl Layout {
    pub fn new(moment: &Moment, canvas: Canvas, fip: &UfInfo, trail: &Trail) -> Layout {
        let (scales, nfiles) = (Scale::all(canvas, moment), fip.fi_nfiles);
        // The type has one size for the whole run, which suits its largest table.
        let tables = moment.states().filter(|kernel| kernel.procs.get(moment.pid).is_some());
        let largest = tables.map(|kernel| kernel.fip(moment.pid).fi_nfiles).max().unwrap_or(nfiles);
        let whole = |nfiles: i32, scale: Scale| {
            let whole = (nfiles <= LARGEST_WHOLE)
                .then(|| Folding::showing(&Vec::from_iter(0..nfiles), nfiles))?;
            whole.fits(Layout::frame(canvas, scale, false).room(scale.tenths(18))).then_some(whole)
        };
        let wide_column = |nfiles: i32, scale: Scale| {
            (scale.code().width(&nfiles.to_string()) + scale.tenths(10)).max(scale.tenths(34))
        };
        let suits = |scale: &&Scale| {
            let room = Layout::frame(canvas, **scale, true).room(wide_column(largest, **scale));
            let has_rows = room.rows >= ENOUGH.rows || !moment.shows(ViewPart::Bars);
            let is_enough = room.columns >= ENOUGH.columns && has_rows;
            whole(largest, **scale).is_some() || largest > LARGEST_WHOLE && is_enough
        };
        let scale = *scales.iter().find(suits).unwrap_or(&scales[scales.len() - 1]);

        let whole = whole(nfiles, scale);
        let mut layout = Layout::frame(canvas, scale, whole.is_none());
        layout.folding = whole.unwrap_or_else(|| {
            let named = moment.named.iter().filter_map(|object| match *object {
                Object::Slot(pid, fd) if pid == moment.pid && fip.contains(fd) => Some(fd),
                _ => None,
            });
            let room = layout.room(wide_column(nfiles, scale));
            Folding::page(trail, lowest_free(fip), &Vec::from_iter(named), nfiles, room)
        });
        layout.fill(canvas, moment.shows(ViewPart::Bars));
        layout
    }

    /// The bands of the picture, with nothing in them yet.
    fn frame(canvas: Canvas, scale: Scale, is_folded: bool) -> Layout {
        let mut page = Rect::new(0, 0, canvas.width, canvas.height).inset(MARGIN);
        let header = page.take_top(scale.heading());
        let overview = is_folded.then(|| page.take_top(scale.tenths(38)));
        let below = [card_height(scale), scale.heading(), scale.line() + scale.tenths(4)];
        let tree = page.take_top(page.height() - below.iter().sum::<i32>());
        let [slots, caption, footer] = below.map(|height| page.take_top(height));
        let (folding, height) = (Folding::showing(&[], 0), canvas.height);
        Layout {
            folding,
            scale,
            height,
            column_width: 0,
            left: 0,
            row_pitch: 0,
            header,
            overview,
            tree,
            slots,
            caption,
            footer,
        }
    }

    fn room(&self, column_width: i32) -> Room {
        let rows = self.tree.height() / (card_height(self.scale) + least_gap(self.scale));
        Room { columns: (self.tree.width() / column_width) as usize, rows: rows.max(FEWEST_ROWS) }
    }

    /// Spreads the columns and the rows over the room, or makes that higher if they need more.
    fn fill(&mut self, canvas: Canvas, has_bars: bool) {
        let (columns, rows) =
            (self.folding.columns.len().max(1) as i32, self.folding.rows().max(1));
        let (card, least) = (card_height(self.scale), least_gap(self.scale));
        self.column_width = (self.tree.width() / columns).min(self.scale.tenths(150));
        self.left = (canvas.width - columns * self.column_width) / 2;
        self.row_pitch = ((self.tree.height() - MARGIN) / rows).clamp(card + least - 2, 3 * card);

        let needed = if has_bars { rows * self.row_pitch + MARGIN } else { 0 };
        let lacking = (needed - self.tree.height()).max(0);
        // An array by itself stands in the middle, and has taller slots.
        let raised = if has_bars { 0 } else { self.tree.height() * 2 / 5 };
        self.slots.top -= raised.min(2 * card) / 2;
        self.tree.bottom += lacking;
        self.height += lacking;
        for (band, by) in [
            (&mut self.slots, lacking - raised),
            (&mut self.caption, lacking - raised),
            (&mut self.footer, lacking),
        ] {
            (band.top, band.bottom) = (band.top + by, band.bottom + by);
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
        let column = self.folding.columns.get(before);
        let within =
            column.map_or(0, |column| (fd - column.first) * self.column_width / column.len());
        self.left + before as i32 * self.column_width + within
    }

    /// The place of a column in `fi_list`.
    pub fn slot(&self, column: Column) -> Rect {
        let left = self.edge(column.first);
        Rect { left, right: left + self.column_width, ..self.slots }
            .inset(1 + self.column_width / 40)
    }

    /// The place of a column in the tree. A card has room for the widest count that it can have.
    pub fn card(&self, column: Column) -> Rect {
        let (scale, height) = (self.scale, card_height(self.scale));
        let bottom = self.tree.bottom
            - (self.row_pitch - height)
            - (self.folding.rows() - 1 - column.row) * self.row_pitch;
        let usual = self.column_width.min(scale.tenths(34)) - scale.tenths(3);
        let width = match column.kind {
            Kind::Node => {
                let count = scale.code().width(&format!("{0}/{0}", csize(column.first)));
                (count.max(self.number_font().width(&column.first.to_string())) + scale.tenths(4))
                    .max(usual)
            }
            _ => self.column_width.min(scale.tenths(45)) - scale.tenths(3),
        };
        Rect::around(pt(self.slot(column).centre().x, bottom - height / 2), width, height)
    }

    /// A node's bar, from its own slot to the last that it counts.
    pub fn bar(&self, column: Column) -> Rect {
        let card = self.card(column);
        let band = Rect::around(card.centre(), 0, card.height() * 3 / 5);
        Rect { right: self.edge(rparent(column.first)) - 2, ..band }
    }

    pub fn number_font(&self) -> Font {
        let widest = self
            .folding
            .columns
            .last()
            .map_or(0, |last| self.scale.number().width(&last.end.to_string()));
        if widest + self.scale.tenths(5) <= self.column_width {
            self.scale.number()
        } else {
            self.scale.code().bold()
        }
    }
}

/// Where the next `open` would land, or the last slot of a full table.
pub fn lowest_free(fip: &UfInfo) -> Fd {
    let (mut low, mut high) = (0, fip.fi_nfiles - 1);
    while low < high {
        let middle = low.midpoint(high);
        if fip.busy_between(0, middle + 1) > middle {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
