//! Where everything in the path view goes. On a phone, `v_data` and `v_op` go under their vnode.

use super::groups::{Group, OpenFile, Target};
use super::memory::{Brevity, Column, Memories, MemoryPlace, has_wide_cards};
use super::rows::{Process, Processes};
use crate::kernel::fd::FileId;
use crate::scene::geometry::{Rect, spread, stacked};
use crate::scene::scale::{MARGIN, Scale};
use crate::scene::{Canvas, Moment};
use crate::view::ViewPart;

/// In percent: the processes, a gutter, the files, a gutter, the targets, a gutter, and their data.
const WIDE: [i32; 7] = [22, 14, 24, 9, 31, 0, 0];
const WIDE_WITH_DATA: [i32; 7] = [18, 9, 21, 6, 22, 5, 19];
const WIDE_CHAIN: [i32; 7] = [22, 9, 19, 9, 18, 8, 15];
const NARROW: [i32; 7] = [26, 11, 28, 6, 29, 0, 0];
const NARROW_CHAIN: [i32; 7] = [33, 6, 28, 5, 28, 0, 0];
const ONLY_PROCESSES: [i32; 7] = [46, 0, 0, 0, 0, 0, 0];
/// The same, where the processes are those of a C program.
const PROGRAM: [i32; 7] = [48, 8, 18, 5, 21, 0, 0];
const PROGRAM_WITH_DATA: [i32; 7] = [38, 5, 17, 4, 18, 3, 15];
const NARROW_PROGRAM: [i32; 7] = [48, 6, 20, 4, 22, 0, 0];
const NARROW_PROGRAM_ALONE: [i32; 7] = [90, 0, 0, 0, 0, 0, 0];

/// Of a card that shows memory, the percentage that its slots take.
const SLOTS_SHARE: i32 = 34;
const NARROW_SLOTS_SHARE: i32 = 38;
/// And the percentage that its title takes, where that is beside them.
const SIDEWAYS_TITLE_SHARE: i32 = 36;

/// The lines above the slots in the whole chain: `proc_t`, `user_t`, `uf_info_t` and `fi_list`.
pub const NESTED_LINES: i32 = 4;

/// The height of a file's bytes, with the pins under them.
pub fn bytes_height(scale: Scale) -> i32 {
    scale.tenths(17) + scale.line()
}

pub struct ProcessPlace {
    pub process: Process,
    pub card: Rect,
    /// The part of the card that has its title.
    pub band: Rect,
    /// One for each of its rows, and then one for those that have none.
    pub rows: Vec<Rect>,
    pub sleepers: Vec<Rect>,
    pub memory: Option<MemoryPlace>,
}

pub struct Place {
    pub group: Group,
    pub files: Vec<(OpenFile, Rect)>,
    pub target: Rect,
    /// One for each end of a pipe.
    pub data: Vec<Rect>,
    pub operations: Option<Rect>,
}

pub struct Layout {
    pub height: i32,
    pub scale: Scale,
    /// The heading of the processes, the files, the targets and their data.
    pub columns: [Rect; 4],
    pub processes: Vec<ProcessPlace>,
    pub other_processes: Option<(usize, Rect)>,
    pub places: Vec<Place>,
    pub footer: Rect,
}

/// What is drawn, and how large.
#[derive(Clone, Copy)]
struct Sizes<'a> {
    moment: &'a Moment<'a>,
    scale: Scale,
    columns: [Rect; 4],
    memories: &'a Memories<'a>,
    brevity: Brevity,
}

impl Layout {
    pub fn new(
        moment: &Moment,
        processes: &Processes,
        groups: &[Group],
        (memories, brevity): (&Memories, Brevity),
        scale: Scale,
        canvas: Canvas,
    ) -> Layout {
        let mut page = Rect::new(0, 0, canvas.width, canvas.height).inset(MARGIN);
        let columns = columns(moment, scale, page.take_top(scale.heading()));
        let sizes = Sizes { moment, scale, columns, memories, brevity };
        let groups = if moment.shows(ViewPart::Files) { groups } else { &[] };

        let mut left: Vec<_> = processes.shown.iter().map(|it| sizes.process(it, 0).1).collect();
        left.extend((processes.others > 0).then(|| scale.line()));
        let right: Vec<_> = groups.iter().map(|group| sizes.place(group, 0).1).collect();
        let footer = match (moment.shows(ViewPart::Lookup), scale.narrow) {
            (true, _) => scale.tenths(33),
            (false, false) => scale.line() + scale.gap(),
            (false, true) => 0,
        };
        let left_gap = if brevity == Brevity::Sideways { scale.tenths(5) } else { scale.gap() };
        let needed = stacked(&left, left_gap).max(stacked(&right, scale.gap()));
        page.top += MARGIN;
        page.bottom = (canvas.height - footer - MARGIN).max(page.top + needed);

        let tops = spread(&left, page, left_gap);
        let shown = processes.shown.iter().zip(&tops);
        let line = |top: i32| Rect { top, bottom: top + scale.line(), ..columns[0] };
        let places = groups.iter().zip(spread(&right, page, scale.gap()));
        let height = page.bottom + footer + MARGIN;
        Layout {
            height,
            scale,
            columns,
            processes: shown.map(|(process, top)| sizes.process(process, *top).0).collect(),
            other_processes: tops
                .get(processes.shown.len())
                .map(|top| (processes.others, line(*top))),
            places: places.map(|(group, top)| sizes.place(group, top).0).collect(),
            footer: Rect { top: height - footer.max(MARGIN), bottom: height - MARGIN, ..page },
        }
    }

    pub fn file(&self, fp: FileId) -> Option<Rect> {
        let mut files = self.places.iter().flat_map(|place| &place.files);
        files.find(|(file, _)| file.fp == fp).map(|(_, card)| *card)
    }
}

fn columns(moment: &Moment, scale: Scale, line: Rect) -> [Rect; 4] {
    let has_data = moment.shows(ViewPart::Data) || moment.shows(ViewPart::Operations);
    let is_program = has_wide_cards(moment);
    let shares = match (scale.narrow, moment.shows(ViewPart::Chain)) {
        (true, _) if is_program && !moment.shows(ViewPart::Files) => NARROW_PROGRAM_ALONE,
        _ if !moment.shows(ViewPart::Files) => ONLY_PROCESSES,
        (true, _) if is_program => NARROW_PROGRAM,
        (false, _) if is_program && has_data => PROGRAM_WITH_DATA,
        (false, _) if is_program => PROGRAM,
        (true, true) => NARROW_CHAIN,
        (true, false) => NARROW,
        (false, true) => WIDE_CHAIN,
        (false, false) if has_data => WIDE_WITH_DATA,
        (false, false) => WIDE,
    };
    let unused = 100 - shares.iter().sum::<i32>();
    let edge = |index: usize| {
        line.left + line.width() * (unused / 2 + shares[..index].iter().sum::<i32>()) / 100
    };
    let column = |index: usize| Rect { left: edge(2 * index), right: edge(2 * index + 1), ..line };
    [column(0), column(1), column(2), column(if scale.narrow { 2 } else { 3 })]
}

impl Sizes<'_> {
    fn cell(self, column: usize, top: i32, height: i32) -> Rect {
        Rect { top, bottom: top + height, ..self.columns[column] }
    }

    /// With its height, which takes in its sleepers.
    fn process(self, process: &Process, top: i32) -> (ProcessPlace, i32) {
        let (scale, rim) = (self.scale, self.scale.tenths(3));
        let count = (process.rows.len() + usize::from(process.is_cut)) as i32;
        let (mut card, band, mut inside) = match self.is_sideways(process) {
            true => self.sideways_card(top, count),
            false => self.upright_card(top, count),
        };
        let memory = self.memories.is_drawn.then(|| self.memory(process, &mut inside));
        if let Some(memory) = memory.filter(|memory| memory.buffers.bottom > inside.top) {
            let foot = if self.is_sideways(process) { 0 } else { rim };
            let growth = (memory.buffers.bottom + foot - card.bottom).max(0);
            card.bottom += growth;
            inside.top += growth / 2;
        }
        let rows = (0..count).map(|_| inside.take_top(self.row_height())).collect();
        let mut below = Rect { top: card.bottom, ..card };
        let sleeper = |_| {
            below.top += rim + 1;
            below.take_top(scale.tenths(17 + scale.air / 2))
        };
        let sleepers = process.sleepers.iter().map(sleeper).collect();
        let process = process.clone();
        (ProcessPlace { process, card, band, rows, sleepers, memory }, below.top - top)
    }

    fn row_height(self) -> i32 {
        self.scale.tenths(self.scale.air + if self.scale.narrow { 18 } else { 20 })
    }

    fn is_sideways(self, process: &Process) -> bool {
        self.brevity == Brevity::Sideways && !self.scale.narrow && process.pid != self.moment.pid
    }

    /// A card for so many rows, the band of its title, and the room for the rows.
    fn upright_card(self, top: i32, rows: i32) -> (Rect, Rect, Rect) {
        let (scale, rim) = (self.scale, self.scale.tenths(3));
        let (above, depth) = match self.moment.shows(ViewPart::Chain) {
            true => (scale.heading() + NESTED_LINES * scale.line(), 3),
            false => (scale.heading(), 1),
        };
        let body = if rows > 0 { rows * self.row_height() + (depth + 1) * rim } else { 0 };
        let card = self.cell(0, top, above + body);
        let inside = Rect { top: top + above + rim, ..card.inset(depth * rim) };
        (card, self.cell(0, top, scale.heading()), inside)
    }

    /// The same, with the title at the left.
    fn sideways_card(self, top: i32, rows: i32) -> (Rect, Rect, Rect) {
        let card = self.cell(0, top, rows.max(1) * self.row_height() + 2);
        let mut band = self.cell(0, top, self.row_height() + 2);
        let beside = band.take_right(card.width() * (100 - SIDEWAYS_TITLE_SHARE) / 100);
        (card, band, Rect { top: top + 1, bottom: card.bottom, ..beside.inset(2) })
    }

    /// It takes the left of `inside`, and leaves the rest to the slots. Beside many slots it says
    /// more than it was asked to, since that costs no height.
    fn memory(self, process: &Process, inside: &mut Rect) -> MemoryPlace {
        let Sizes { moment, scale, memories, .. } = self;
        let indent = scale.pad() - scale.tenths(4);
        let mut room = Rect { left: inside.left + indent, ..*inside };
        let share = if scale.narrow { NARROW_SLOTS_SHARE } else { SLOTS_SHARE };
        *inside = room.take_right(inside.width() * share / 100);
        room.right -= indent;
        let place = |brevity| {
            Column { memories, scale, width: room.width(), brevity }.place(
                moment,
                process.pid,
                room,
            )
        };
        let fuller = Brevity::STEADY.into_iter().filter(|fuller| *fuller < self.brevity);
        let is_free = |place: &MemoryPlace| place.buffers.bottom + scale.tenths(3) <= room.bottom;
        fuller.map(place).find(is_free).unwrap_or_else(|| place(self.brevity))
    }

    fn file_height(self, group: &Group, file: &OpenFile) -> i32 {
        let has_offset = matches!(group.target, Target::Disk(_));
        let names_pointer = self.scale.narrow && self.moment.shows(ViewPart::Chain);
        let extras = [has_offset, self.moment.shows(ViewPart::Fields), names_pointer];
        let lines = 1 + extras.into_iter().filter(|extra| *extra).count();
        self.scale.card(if file.has_fields { lines } else { 0 })
    }

    fn target_height(self, group: &Group) -> i32 {
        let scale = self.scale;
        let fields = match (self.moment.shows(ViewPart::Fields), scale.narrow) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => 2,
        };
        let has_output = !self.moment.given.output.is_empty();
        match group.target {
            Target::Nothing => 0,
            Target::Pipe(_) => scale.tenths(4 * scale.air + if scale.narrow { 78 } else { 88 }),
            Target::Terminal(_) => scale.card(usize::from(has_output)),
            // Where the files' cards have no fields, only the pins say what the offsets are.
            Target::Disk(_) if !group.has_fields => scale.card(0) + bytes_height(scale),
            _ if !group.has_fields => scale.card(0),
            Target::Disk(_) => scale.card(fields) + bytes_height(scale),
            Target::Queue(_) => scale.card(fields + 1) + scale.tenths(22),
            Target::Other(_) => scale.card(fields),
        }
    }

    /// The heights of the cards of its `v_data`, and then of its `v_op`.
    fn data_heights(self, group: &Group) -> (Vec<i32>, Option<i32>) {
        let scale = self.scale;
        let lines = if self.moment.shows(ViewPart::Fields) && !scale.narrow { 3 } else { 2 };
        let data = match group.target {
            _ if !self.moment.shows(ViewPart::Data) => vec![],
            Target::Nothing => vec![],
            Target::Terminal(_) | Target::Pipe(_) if scale.narrow => vec![],
            _ if !group.has_fields && scale.narrow && self.moment.whole_run.is_empty() => vec![],
            Target::Pipe(_) => vec![scale.card(1); 2],
            Target::Terminal(_) => vec![scale.card(0)],
            _ => vec![scale.card(if group.has_fields { lines } else { 0 })],
        };
        let has_table = self.moment.shows(ViewPart::Operations) && group.target != Target::Nothing;
        let has_room = group.has_fields || !self.moment.whole_run.is_empty();
        (data, (has_table && has_room).then(|| scale.card(2)))
    }

    /// With its height.
    fn place(self, group: &Group, top: i32) -> (Place, i32) {
        let (scale, gap) = (self.scale, self.scale.gap());
        let files: Vec<_> = group.files.iter().map(|file| self.file_height(group, file)).collect();
        let (data, operations) = self.data_heights(group);
        let behind: Vec<_> = data.iter().copied().chain(operations).collect();

        let mut target = self.target_height(group);
        if let Target::Pipe(_) = group.target {
            target = target.max(stacked(&files, gap).min(2 * target));
        }
        let third: Vec<_> = match scale.narrow {
            true => [target].into_iter().chain(behind.clone()).collect(),
            false => vec![target],
        };
        let pointer = scale.line();
        let beside = if scale.narrow { 0 } else { stacked(&behind, gap) };
        let height = stacked(&files, gap).max(stacked(&third, pointer)).max(beside);

        let room = self.cell(0, top, height);
        let cells = |column: usize, heights: &[i32], gap: i32| -> Vec<Rect> {
            let tops = spread(heights, room, gap).into_iter().zip(heights);
            tops.map(|(top, height)| self.cell(column, top, *height)).collect()
        };
        let third = cells(2, &third, pointer);
        let mut behind = if scale.narrow { third[1..].to_vec() } else { cells(3, &behind, gap) };
        let place = Place {
            group: group.clone(),
            files: group.files.iter().copied().zip(cells(1, &files, gap)).collect(),
            target: third[0],
            operations: operations.and_then(|_| behind.pop()),
            data: behind,
        };
        (place, height)
    }
}
