//! Where everything in the port view goes.

use super::roster::Roster;
use crate::scene::geometry::{Rect, pt, spread, stacked};
use crate::scene::scale::{MARGIN, Scale};
use crate::scene::{Canvas, Moment};
use crate::view::ViewPart;

/// In percent: the sources, a gutter, the port, a gutter, and the threads.
const SHARES: [i32; 5] = [27, 6, 33, 5, 29];

const MOST_SOURCES: usize = 5;
/// Side by side on a phone, and wherever room is short.
const FEW_SOURCES: usize = 3;
/// With more threads than this, only those that take events have a list.
const MOST_LISTS: usize = 3;
const MOST_SEATS: usize = 9;

pub struct Place {
    pub roster: Roster,
    pub sources: Vec<Rect>,
    /// The line that counts the sources with no card.
    pub other_sources: Option<Rect>,
    pub frame: Rect,
    pub title: Rect,
    /// Each has a line above it for its name.
    pub list: Rect,
    pub get_list: Option<Rect>,
    pub slots: Option<Rect>,
    /// For the threads that have a card and a list, and for those that only wait, in a line each.
    pub seats: Vec<Rect>,
    pub benches: Vec<Rect>,
}

pub struct Layout {
    pub height: i32,
    pub scale: Scale,
    /// Of the sources, the port and the threads.
    pub headings: [Rect; 3],
    pub places: Vec<Place>,
    pub footer: Rect,
}

/// The height of an event's card.
pub fn event_height(scale: Scale) -> i32 {
    scale.tenths(2 * scale.air + if scale.narrow { 28 } else { 32 })
}

/// Between an event's card and what it lies in.
pub fn rim(scale: Scale) -> i32 {
    scale.tenths(3)
}

#[derive(Clone, Copy)]
struct Sizes<'a> {
    moment: &'a Moment<'a>,
    scale: Scale,
    columns: [Rect; 3],
}

impl Layout {
    pub fn new(
        moment: &Moment,
        rosters: &[Roster],
        scale: Scale,
        is_tight: bool,
        canvas: Canvas,
    ) -> Layout {
        let mut page = Rect::new(0, 0, canvas.width, canvas.height).inset(MARGIN);
        let line = page.take_top(if scale.narrow { scale.line() } else { scale.heading() });
        let edge =
            |index: usize| line.left + line.width() * SHARES[..index].iter().sum::<i32>() / 100;
        let column = |index: usize| match scale.narrow {
            true => line,
            false => Rect { left: edge(2 * index), right: edge(2 * index + 1), ..line },
        };
        let sizes = Sizes { moment, scale, columns: [0, 1, 2].map(column) };

        let main = rosters.iter().position(|roster| roster.in_call).unwrap_or(0);
        let rosters: Vec<_> = (rosters.iter().enumerate())
            .map(|(index, roster)| (roster, !is_tight || index == main))
            .collect();
        let heights: Vec<_> =
            rosters.iter().map(|(roster, is_full)| sizes.height(roster, *is_full)).collect();
        let footer = if scale.narrow { 0 } else { scale.line() + scale.gap() };
        page.top += MARGIN;
        let needed = stacked(&heights, scale.gap());
        page.bottom = (canvas.height - footer - MARGIN).max(page.top + needed);

        let extra = (page.height() - needed) / heights.len() as i32;
        let height = page.bottom + footer + MARGIN;
        let mut places = vec![];
        for ((roster, is_full), own) in rosters.into_iter().zip(heights) {
            places.push(sizes.place(roster, is_full, page.take_top(own + extra)));
            page.top += scale.gap();
        }
        let footer = Rect { top: height - footer.min(scale.line()), bottom: height, ..page };
        Layout { height, scale, headings: sizes.columns, places, footer }
    }
}

impl Sizes<'_> {
    fn lane(self) -> i32 {
        event_height(self.scale) + 2 * rim(self.scale)
    }

    fn most_sources(self, is_full: bool) -> usize {
        if is_full && !self.scale.narrow { MOST_SOURCES } else { FEW_SOURCES }
    }

    /// One for each card, and one for the line that counts the rest. On a phone, the cards are a row.
    fn source_heights(self, roster: &Roster, is_full: bool) -> Vec<i32> {
        let scale = self.scale;
        let shown = roster.sources.len().min(self.most_sources(is_full));
        let mut heights = match scale.narrow {
            true if shown == 1 => vec![self.lane()],
            true => vec![scale.heading() + scale.line() + self.lane(); shown.min(1)],
            false => vec![scale.heading() + event_height(scale) + rim(scale); shown],
        };
        heights.extend((roster.sources.len() > shown).then(|| scale.line()));
        heights
    }

    /// Its list, and then those of the other parts that are shown.
    fn part_heights(self, is_full: bool) -> [Option<i32>; 3] {
        let shows = |part| is_full && self.moment.shows(part);
        let slots = self.scale.tenths(18 + self.scale.air);
        [
            Some(self.lane()),
            shows(ViewPart::Aside).then(|| self.lane()),
            shows(ViewPart::Slots).then_some(slots),
        ]
    }

    /// Between the parts of a port. On a wide picture there are words and an arrow in it.
    fn air(self) -> i32 {
        if self.scale.narrow { rim(self.scale) } else { self.scale.line() + rim(self.scale) }
    }

    fn frame_height(self, is_full: bool) -> i32 {
        let parts = self.part_heights(is_full).into_iter().flatten();
        self.scale.heading()
            + parts.map(|height| self.scale.line() + height + self.air()).sum::<i32>()
            + rim(self.scale)
    }

    /// How many threads have a card, and then the heights of all.
    fn thread_heights(self, roster: &Roster, is_full: bool) -> (usize, Vec<i32>) {
        let (scale, count) = (self.scale, roster.threads.len());
        let card = if scale.narrow {
            self.lane()
        } else {
            scale.heading() + scale.line() + self.lane() + rim(scale)
        };
        let seats = if is_full && count <= MOST_LISTS { count } else { count.min(1) };
        let benches =
            if seats < count { count.min(if is_full { MOST_SEATS } else { 2 }) } else { 0 };
        let mut heights = vec![scale.tenths(17); benches];
        heights.extend(vec![card; seats]);
        (seats, heights)
    }

    fn thread_gap(self, benches: usize) -> i32 {
        if benches > 0 { 2 } else { self.scale.gap() }
    }

    fn heights(self, roster: &Roster, is_full: bool) -> [i32; 3] {
        let (seats, threads) = self.thread_heights(roster, is_full);
        [
            stacked(&self.source_heights(roster, is_full), self.scale.gap()),
            self.frame_height(is_full),
            stacked(&threads, self.thread_gap(threads.len() - seats)),
        ]
    }

    fn height(self, roster: &Roster, is_full: bool) -> i32 {
        let heights = self.heights(roster, is_full);
        match self.scale.narrow {
            true => stacked(&heights, self.scale.gap()),
            false => heights.into_iter().max().unwrap_or(0),
        }
    }

    fn place(self, roster: &Roster, is_full: bool, room: Rect) -> Place {
        let (scale, heights) = (self.scale, self.heights(roster, is_full));
        let tops = spread(&heights, room, scale.gap());
        let [sources, mut frame, threads] = [0, 1, 2].map(|index| match scale.narrow {
            true => Rect { top: tops[index], bottom: tops[index] + heights[index], ..room },
            false => Rect { top: room.top, bottom: room.bottom, ..self.columns[index] },
        });
        let cells = |room: Rect, heights: &[i32], gap: i32| -> Vec<Rect> {
            let tops = spread(heights, room, gap).into_iter().zip(heights);
            tops.map(|(top, height)| Rect { top, bottom: top + height, ..room }).collect()
        };

        let mut kept = roster.clone();
        kept.keep_sources(self.most_sources(is_full));
        let mut sources = cells(sources, &self.source_heights(roster, is_full), scale.gap());
        let other_sources = sources.pop_if(|_| kept.sources.len() < roster.sources.len());
        if let Some(row) = sources.first().copied().filter(|_| scale.narrow) {
            let count = kept.sources.len();
            let cell = |index| row.cell(index, count as i32, row.height(), pt(scale.gap(), 0));
            sources = (0..count).map(cell).collect();
        }

        frame = cells(frame, &[heights[1]], 0)[0];
        let mut inside = frame.inset(scale.pad());
        let title = inside.take_top(scale.heading());
        let [list, get_list, slots] = self.part_heights(is_full).map(|height| {
            let part = inside.take_top(scale.line() + height? + self.air());
            Some(Rect { top: part.top + scale.line(), bottom: part.bottom - self.air(), ..part })
        });

        let (seats, heights) = self.thread_heights(roster, is_full);
        let mut benches = cells(threads, &heights, self.thread_gap(heights.len() - seats));
        let seats = benches.split_off(heights.len() - seats);
        let list = list.expect("a port always shows its list");
        Place {
            roster: kept,
            sources,
            other_sources,
            frame,
            title,
            list,
            get_list,
            slots,
            seats,
            benches,
        }
    }
}
