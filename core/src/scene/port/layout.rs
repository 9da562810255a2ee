//! Where everything in the port view goes.

use super::selection::Roster;
use crate::scene::Canvas;
use crate::scene::geometry::{Rect, pt};
use crate::scene::text::Font;

const MARGIN: i32 = 3;
const NARROW: i32 = 620;
pub const HEADINGS: i32 = 24;
/// A line of text.
pub const LINE: i32 = 18;
pub const GAP: i32 = 6;

/// How large things are drawn.
#[derive(Clone, Copy)]
pub struct Scale {
    pub narrow: bool,
    pub font: Font,
    /// The heights of an event's card, and of a slot or a thread's title.
    pub card: i32,
    pub row: i32,
    /// Around the parts of a port.
    pad: i32,
    /// Between them.
    air: i32,
}

struct Density {
    spacious: bool,
    /// Ports that the call does not touch keep their details.
    all_full: bool,
}

/// From the roomiest to the tightest: first other ports lose their details, and then all is drawn
/// smaller.
const DENSITIES: [Density; 4] = [
    Density { spacious: true, all_full: true },
    Density { spacious: true, all_full: false },
    Density { spacious: false, all_full: true },
    Density { spacious: false, all_full: false },
];

pub struct Place {
    pub roster: Roster,
    pub sources: Rect,
    pub frame: Rect,
    pub title: Rect,
    /// Each has a line above it for its name.
    pub list: Rect,
    pub get_list: Option<Rect>,
    pub slots: Option<Rect>,
    pub threads: Rect,
    pub waiters: Vec<Rect>,
    /// A card and a list for each of the roster's.
    pub takers: Vec<(Rect, Rect)>,
}

pub struct Layout {
    pub height: i32,
    pub scale: Scale,
    pub places: Vec<Place>,
}

impl Scale {
    fn new(spacious: bool, width: i32) -> Scale {
        let narrow = width < NARROW;
        let font = Font::CODE;
        match (spacious, width) {
            (true, 740..) => {
                Scale { narrow, font: font.sized(14), card: 56, row: 30, pad: 14, air: 28 }
            }
            (true, NARROW..) => Scale { narrow, font, card: 48, row: 26, pad: 12, air: 20 },
            _ => Scale { narrow, font, card: 38, row: 23, pad: 6, air: 6 },
        }
    }

    /// Where the `i`th source goes. Its state is written under it.
    pub fn source(self, column: Rect, i: usize) -> Rect {
        column.cell(i, if self.narrow { 3 } else { 1 }, self.card, pt(GAP, LINE + self.air / 2))
    }

    /// How many cards a thread's list has in a row.
    pub fn list_columns(self) -> i32 {
        if self.narrow { 3 } else { 2 }
    }
}

impl Layout {
    /// The roomiest that fits.
    pub fn new(rosters: &[Roster], canvas: Canvas) -> Layout {
        let [roomier @ .., tightest] = &DENSITIES;
        let lay_out = |density| Layout::at_density(rosters, canvas, density);
        let fits = |layout: &Layout| layout.height <= canvas.height.max(430);
        roomier.iter().map(lay_out).find(fits).unwrap_or_else(|| lay_out(tightest))
    }

    fn at_density(rosters: &[Roster], canvas: Canvas, density: &Density) -> Layout {
        let scale = Scale::new(density.spacious, canvas.width);
        let main = rosters
            .iter()
            .position(|roster| roster.passes)
            .or(rosters.iter().position(|roster| roster.in_call));
        let mut page =
            Rect { left: MARGIN, top: HEADINGS, right: canvas.width - MARGIN, bottom: 0 };
        let mut places = vec![];
        for (i, roster) in rosters.iter().enumerate() {
            let full = density.all_full || roster.passes || i == main.unwrap_or(0);
            let mut roster = roster.clone();
            roster.keep_sources(match () {
                () if full && rosters.len() == 1 => 6,
                () if full || scale.narrow => 3,
                () => 2,
            });
            places.push(Place::new(roster, full, scale, &mut page));
            page.top += 10;
        }
        Layout { height: page.top + 8, scale, places }
    }
}

impl Place {
    /// Takes its room from the top of `page`.
    fn new(roster: Roster, full: bool, scale: Scale, page: &mut Rect) -> Place {
        let (mut sources, mut frame, mut threads) = (*page, *page, *page);
        if !scale.narrow {
            let share = |percent: i32| page.width() * percent / 100;
            (sources.right, threads.left) = (page.left + share(19), page.right - share(23));
            (frame.left, frame.right) = (sources.right + share(4), threads.left - share(3));
        }
        let last = roster.sources.len().checked_sub(1);
        sources.bottom =
            last.map_or(sources.top, |last| scale.source(sources, last).bottom + LINE + 3);
        // There is a line for counting those that have no room.
        let below_sources = sources.bottom + if scale.narrow { 0 } else { LINE };
        if scale.narrow {
            frame.top = sources.bottom;
        }

        let mut inside = frame.inset(scale.pad);
        let title = inside.take_top(scale.row + scale.pad);
        let mut part = |above: i32, height: i32| {
            inside.top += above + LINE;
            inside.take_top(height)
        };
        let lane = scale.card + 2 * GAP;
        let list = part(scale.air / 2 - 3, lane);
        let get_list = full.then(|| part(if scale.narrow { 8 } else { LINE + scale.air }, lane));
        let slots = full.then(|| part(scale.air, scale.row));
        frame.bottom = inside.top + scale.pad;

        if scale.narrow {
            threads.top = frame.bottom + GAP;
        }
        let mut place = Place {
            roster,
            sources,
            frame,
            title,
            list,
            get_list,
            slots,
            threads,
            waiters: vec![],
            takers: vec![],
        };
        page.top = place.seat_threads(full, scale).max(frame.bottom).max(below_sources);
        place
    }

    /// Returns how far down they reach.
    fn seat_threads(&mut self, full: bool, scale: Scale) -> i32 {
        let (mut column, waiters, takers) =
            (self.threads, self.roster.waiters, &self.roster.takers);
        let tall = scale.row + 2 * LINE + 4;
        let few = full && !scale.narrow && waiters + takers.len() <= 3;
        for i in 0..waiters.min(if full { 8 } else { 2 }) {
            let columns = if scale.narrow && waiters > 1 { 2 } else { 1 };
            self.waiters.push(self.threads.cell(
                i,
                columns,
                if few { tall } else { scale.row },
                pt(GAP, 3),
            ));
            column.top = self.waiters[i].bottom + 12;
        }
        // One that comes for events stands beside the lane from which it takes them.
        if let Some(lane) = self.get_list.filter(|_| !scale.narrow && takers.len() == 1) {
            column.top = column.top.max(lane.top - tall);
        }
        for (_, events) in takers {
            let alone = takers.len() == 1;
            let card = column.take_top(if alone && !scale.narrow { tall } else { scale.row });
            let rows = if alone && !scale.narrow && *events > 2 { 2 } else { 1 };
            column.top += 3;
            self.takers.push((card, column.take_top(rows * (scale.card + GAP) + GAP)));
            column.top += GAP;
        }
        column.top
    }
}
