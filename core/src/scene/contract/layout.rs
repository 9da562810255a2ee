//! Where everything in the contract view goes. A contract stands one column right of its owner's.

use super::members::{self, Member};
use super::selection::Selection;
use crate::kernel::contract::{CtId, DEVICE_TYPE};
use crate::scene::geometry::{Rect, spread, stacked};
use crate::scene::scale::{MARGIN, Scale};
use crate::scene::{Canvas, Moment};
use crate::view::ViewPart;

const MOST_COLUMNS: usize = 3;
/// Beside lanes, the share of the width that one, two and three columns of families take, in percent.
const SHARES_OF_FAMILIES: [i32; MOST_COLUMNS] = [26, 47, 62];

#[derive(Clone, Copy)]
pub struct Density {
    most_members: usize,
    /// The lines of terms on a template, and on a contract.
    pub template_terms: usize,
    pub contract_terms: usize,
    /// An event's card has two lines, and a lane's name is above it and not beside it.
    pub has_tall_lanes: bool,
}

impl Density {
    pub const ROOMY: Density =
        Density { most_members: 5, template_terms: 2, contract_terms: 2, has_tall_lanes: true };
    const PLAIN: Density = Density { template_terms: 1, contract_terms: 0, ..Density::ROOMY };
    const LOW: Density = Density { template_terms: 0, has_tall_lanes: false, ..Density::PLAIN };
    pub const TIGHTER: [Density; 4] = [
        Density::PLAIN,
        Density::LOW,
        Density { most_members: 2, ..Density::LOW },
        Density { most_members: 0, ..Density::LOW },
    ];
}

pub struct Family {
    pub ct: CtId,
    pub column: usize,
    pub frame: Rect,
    /// Each with its card, and that of its template.
    pub members: Vec<(Member, Rect, Option<Rect>)>,
}

pub struct LanePlace {
    pub name: Rect,
    pub panel: Rect,
    /// A row for each listener.
    pub pins: Rect,
}

pub struct Layout {
    pub height: i32,
    /// Its columns have room for their words.
    pub is_wide_enough: bool,
    /// The lanes stand under the families, and not beside them.
    pub is_stacked: bool,
    pub scale: Scale,
    pub density: Density,
    /// Of the families, and of the lanes.
    pub headings: [Rect; 2],
    pub families: Vec<Family>,
    pub lanes: Vec<LanePlace>,
    pub footer: Rect,
}

/// The height of a listener's row.
pub fn pin_height(scale: Scale) -> i32 {
    scale.tenths(19 + scale.air / 2)
}

#[derive(Clone, Copy)]
struct Sizes<'a> {
    moment: &'a Moment<'a>,
    selection: &'a Selection,
    scale: Scale,
    density: Density,
}

impl Layout {
    pub fn new(
        moment: &Moment,
        selection: &Selection,
        scale: Scale,
        density: Density,
        canvas: Canvas,
    ) -> Layout {
        let sizes = Sizes { moment, selection, scale, density };
        let columns = columns(moment, &selection.contracts);
        let mut page = Rect::new(0, 0, canvas.width, canvas.height).inset(MARGIN);
        let line = page.take_top(if scale.narrow { 0 } else { scale.heading() });
        page.top += MARGIN;

        let heights = |column: &Vec<CtId>| -> Vec<_> {
            let height = |ct| sizes.family(ct, &sizes.members(ct), 0, line).frame.height();
            column.iter().copied().map(height).collect()
        };
        let tallest =
            columns.iter().map(|column| stacked(&heights(column), scale.gap())).max().unwrap_or(0);
        let lane_heights: Vec<_> =
            selection.lanes.iter().map(|lane| sizes.lane_height(lane.listeners.len())).collect();
        let both = [tallest, stacked(&lane_heights, scale.tenths(3))];
        let is_stacked =
            scale.narrow || columns.len() == MOST_COLUMNS && selection.lanes.len() == 1;
        let needed = if is_stacked { stacked(&both, scale.gap()) } else { both[0].max(both[1]) };
        let footer = match (moment.shows(ViewPart::Notes), scale.narrow) {
            (true, narrow) => scale.line() * if narrow { 3 } else { 2 },
            (false, false) => scale.line() + scale.tenths(3),
            (false, true) => 0,
        };
        page.bottom = (canvas.height - footer - MARGIN).max(page.top + needed);

        let (mut left, mut right) = (page, page);
        if is_stacked && !selection.lanes.is_empty() {
            left = right.take_top(tallest + (page.height() - needed) / 2);
            right.top += scale.gap();
        } else if !selection.lanes.is_empty() {
            left.right = page.left + page.width() * SHARES_OF_FAMILIES[columns.len() - 1] / 100;
            right.left = left.right + scale.tenths(15);
        }

        let gutter = scale.tenths(if scale.narrow { 20 } else { 40 });
        let pitch = ((left.width() + gutter) / columns.len() as i32).min(scale.tenths(260));
        let in_use = if is_stacked || selection.lanes.is_empty() {
            columns_in_use(moment, &columns)
        } else {
            columns.len()
        };
        let first = left.left + (left.width() + gutter - pitch * in_use as i32) / 2;
        let mut families = vec![];
        for (index, column) in columns.iter().enumerate() {
            let room =
                Rect::new(first + index as i32 * pitch, left.top, pitch - gutter, left.height());
            for (ct, top) in column.iter().zip(spread(&heights(column), room, scale.gap())) {
                // It has room for all that it will ever hold, and is as large as what it holds now.
                let present = members::present(moment.kernel, *ct, &sizes.members(*ct));
                families.push(sizes.family(*ct, &present, index, Rect { top, ..room }));
            }
        }
        let tops = spread(&lane_heights, right, scale.tenths(3)).into_iter().zip(&selection.lanes);
        let lanes = tops
            .map(|(top, lane)| sizes.lane(Rect { top, ..right }, lane.listeners.len()))
            .collect();

        let height = page.bottom + footer + MARGIN;
        Layout {
            height,
            is_stacked,
            is_wide_enough: pitch - gutter >= scale.tenths(88),
            scale,
            density,
            headings: [left, right].map(|side| Rect { left: side.left, right: side.right, ..line }),
            families,
            lanes,
            footer: Rect { top: height - footer, bottom: height, ..page },
        }
    }
}

/// There is always one.
fn columns(moment: &Moment, contracts: &[CtId]) -> Vec<Vec<CtId>> {
    let mut columns: Vec<Vec<CtId>> = vec![vec![]];
    for &ct in contracts {
        let above = moment.states().find_map(|kernel| {
            let contract = kernel.ctfs.contracts.get(ct)?;
            contract.ct_regent.or_else(|| kernel.procs.get(contract.ct_owner?)?.p_ct_process)
        });
        let of_owner =
            above.and_then(|above| columns.iter().position(|column| column.contains(&above)));
        let column = of_owner.map_or(usize::from(!columns[0].is_empty()), |column| {
            (column + 1).min(MOST_COLUMNS - 1)
        });
        if column == columns.len() {
            columns.push(vec![]);
        }
        columns[column].push(ct);
    }
    columns
}

/// Up to the last that has a contract during this call. Those stand in the middle until more come.
fn columns_in_use(moment: &Moment, columns: &[Vec<CtId>]) -> usize {
    let exists = |ct: &CtId| {
        let mut states = moment.ends.iter().chain([moment.kernel]);
        states.any(|kernel| kernel.ctfs.contracts.get(*ct).is_some())
    };
    1 + columns.iter().rposition(|column| column.iter().any(exists)).unwrap_or(0)
}

impl Sizes<'_> {
    fn members(self, ct: CtId) -> Vec<Member> {
        members::of(self.moment, self.selection, ct, self.density.most_members)
    }

    /// At the top of `room`.
    fn family(self, ct: CtId, members: &[Member], column: usize, room: Rect) -> Family {
        let (scale, rim) = (self.scale, self.scale.tenths(if self.scale.narrow { 3 } else { 5 }));
        let mut contracts = self.moment.states().filter_map(|kernel| kernel.ctfs.contracts.get(ct));
        let is_device = contracts.any(|contract| contract.terms.ct_type == DEVICE_TYPE);
        let terms =
            if self.moment.shows(ViewPart::Templates) { self.density.contract_terms } else { 0 };
        let lines = if ct.0 == 1 { 0 } else { 1 + usize::from(is_device) + terms };

        let mut inside = room.inset(rim);
        inside.top +=
            scale.heading() + lines as i32 * scale.line() + if lines > 0 { rim } else { 0 };
        let mut places = vec![];
        for &member in members {
            let card = inside.take_top(scale.heading());
            let template = member.has_template.then(|| {
                inside.top += rim / 2 + 1;
                let card = inside.take_top(scale.card(self.density.template_terms));
                Rect { left: card.left + rim, ..card }
            });
            inside.top += rim + 1;
            places.push((member, card, template));
        }
        Family { ct, column, frame: Rect { bottom: inside.top, ..room }, members: places }
    }

    fn panel_height(self) -> i32 {
        self.scale.tenths(2 * self.scale.air + if self.density.has_tall_lanes { 36 } else { 24 })
    }

    fn lane_height(self, listeners: usize) -> i32 {
        let name = if self.density.has_tall_lanes { self.scale.line() } else { 0 };
        name + self.panel_height()
            + listeners as i32 * pin_height(self.scale)
            + self.scale.tenths(3)
    }

    /// At the top of `room`.
    fn lane(self, mut room: Rect, listeners: usize) -> LanePlace {
        let name = match self.density.has_tall_lanes {
            true => room.take_top(self.scale.line()),
            false => {
                room.left += self.scale.tenths(55);
                Rect::new(
                    room.left - self.scale.tenths(55),
                    room.top,
                    self.scale.tenths(53),
                    self.panel_height(),
                )
            }
        };
        let panel = room.take_top(self.panel_height());
        room.top += self.scale.tenths(3);
        LanePlace { name, panel, pins: room.take_top(listeners as i32 * pin_height(self.scale)) }
    }
}
