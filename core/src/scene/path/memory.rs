//! What a card shows of a C program's own memory, and the room that this takes.

use super::sections::{self, Entry, Section};
use crate::inspect::user::{Buffer, UserProc};
use crate::kernel::proc::Pid;
use crate::scene::Moment;
use crate::scene::geometry::Rect;
use crate::scene::scale::Scale;
use crate::view::ViewPart;
use std::collections::BTreeMap;

const MOST_BUFFERS: usize = 3;
const ROOMY_TYPE: i32 = 16;
/// A longer value is cut, so that it leaves room for the others.
const LONGEST_VALUE: usize = 24;

/// How much is said, from the most to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Brevity {
    Full,
    /// A buffer has no heading.
    Terse,
    /// A buffer is one line.
    Tight,
    /// Only the process that runs has variables, and buffers that are empty.
    OnlyRunning,
    /// The others also have their titles beside their slots, and not above them.
    Sideways,
}

impl Brevity {
    /// Those at which a card is the same whoever runs.
    pub const STEADY: [Brevity; 3] = [Brevity::Full, Brevity::Terse, Brevity::Tight];

    /// For the variables of one function.
    fn lines(self) -> usize {
        match self {
            Brevity::Full => 4,
            Brevity::Terse => 3,
            _ => 2,
        }
    }

    pub fn buffer_height(self, scale: Scale) -> i32 {
        let lines = match self {
            Brevity::Full => 2,
            Brevity::Terse => 1,
            _ => 0,
        };
        cells_height(scale) + lines * scale.line() + self.gap(scale)
    }

    /// Above a buffer. Large type is chosen only where there is room to spare.
    pub fn gap(self, scale: Scale) -> i32 {
        scale.tenths(if self == Brevity::Full && scale.size >= ROOMY_TYPE { 5 } else { 2 })
    }
}

pub fn cells_height(scale: Scale) -> i32 {
    scale.tenths(if scale.narrow { 15 } else { 17 + scale.air / 2 })
}

/// What the processes have at any time for which the picture keeps room.
#[derive(Default)]
pub struct Memories<'a> {
    states: BTreeMap<Pid, Vec<(&'a UserProc, Vec<Section<'a>>)>>,
    /// In letters, for each name. So a value that grows does not push its neighbours along.
    longest_values: BTreeMap<&'a str, usize>,
    /// Some card has something to show, so all have their slots at the right.
    pub is_drawn: bool,
}

/// The part of a card that has them.
#[derive(Clone, Copy)]
pub struct MemoryPlace {
    pub variables: Rect,
    pub buffers: Rect,
    pub brevity: Brevity,
}

/// How the entries of a section are set.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    pub memories: &'a Memories<'a>,
    pub scale: Scale,
    pub width: i32,
    pub brevity: Brevity,
}

/// A section in lines: each entry that is kept, and then perhaps a count of the others.
pub struct Paragraph<'a> {
    pub title: Option<Rect>,
    pub entries: Vec<(&'a Entry<'a>, Rect)>,
    pub more: Option<(usize, Rect)>,
    pub height: i32,
}

/// The whole chain needs the card's width for the kernel's structures.
pub fn has_wide_cards(moment: &Moment) -> bool {
    let shows_memory = moment.shows(ViewPart::Variables) || moment.shows(ViewPart::Buffers);
    moment.user.is_some() && shows_memory && !moment.shows(ViewPart::Chain)
}

fn is_in_full(moment: &Moment, pid: Pid, brevity: Brevity) -> bool {
    brevity < Brevity::OnlyRunning || pid == moment.pid
}

pub fn has_variables(moment: &Moment, pid: Pid, brevity: Brevity) -> bool {
    moment.shows(ViewPart::Variables) && is_in_full(moment, pid, brevity)
}

/// If there are too many, those that hold something.
pub fn buffers<'a>(moment: &Moment, proc: &'a UserProc, brevity: Brevity) -> Vec<&'a Buffer> {
    if !moment.shows(ViewPart::Buffers) {
        return vec![];
    }
    let holds_something = |buffer: &&Buffer| !buffer.bytes.is_empty();
    let mut shown = sections::keep(proc.buffers.iter().collect(), MOST_BUFFERS, holds_something);
    if !is_in_full(moment, proc.pid, brevity) {
        shown.retain(holds_something);
    }
    shown
}

impl<'a> Memories<'a> {
    pub fn of(moment: &Moment<'a>) -> Memories<'a> {
        let mut memories = Memories::default();
        if !has_wide_cards(moment) {
            return memories;
        }
        for proc in moment.user_states().flat_map(|state| &state.procs) {
            let states = memories.states.entry(proc.pid).or_default();
            if states.last().is_some_and(|(last, _)| *last == proc) {
                continue;
            }
            let sections = sections::of(proc, None);
            for entry in sections.iter().flat_map(|section| &section.entries) {
                let longest = memories.longest_values.entry(entry.name).or_default();
                *longest = entry.value.chars().count().clamp(*longest, LONGEST_VALUE);
            }
            memories.is_drawn |= !sections.is_empty() || !proc.buffers.is_empty();
            states.push((proc, sections));
        }
        memories
    }
}

impl Column<'_> {
    /// From the top of `room`, as much as `pid` ever needs.
    pub fn place(self, moment: &Moment, pid: Pid, mut room: Rect) -> MemoryPlace {
        let (mut variables, mut most_buffers) = (0, 0);
        // What has changed decides which entries are kept, and so how they wrap.
        let present = moment.sections(pid);
        let states = self.memories.states.get(&pid).map_or(&[][..], Vec::as_slice);
        if has_variables(moment, pid, self.brevity) {
            for sections in states.iter().map(|(_, sections)| sections).chain([&present]) {
                let heights = sections.iter().map(|section| self.set(section).height);
                variables = variables.max(heights.sum());
            }
        }
        for (proc, _) in states {
            most_buffers = most_buffers.max(buffers(moment, proc, self.brevity).len() as i32);
        }
        MemoryPlace {
            variables: room.take_top(variables),
            buffers: room.take_top(most_buffers * self.brevity.buffer_height(self.scale)),
            brevity: self.brevity,
        }
    }

    /// With as many entries as its lines hold, measured from its corner.
    pub fn set<'s>(self, section: &'s Section<'s>) -> Paragraph<'s> {
        let lines = if section.thread.is_some() { 2 } else { self.brevity.lines() };
        let most = lines as i32 * self.scale.line();
        let mut count = section.entries.len().min(sections::MOST_ENTRIES);
        loop {
            let paragraph = self.set_some(section, count);
            if paragraph.height <= most || count <= 1 {
                // A folded section has all its lines, whichever entries it keeps.
                let least = if paragraph.more.is_some() { most } else { 0 };
                return Paragraph { height: paragraph.height.max(least), ..paragraph };
            }
            count -= 1;
        }
    }

    fn set_some<'s>(self, section: &'s Section<'s>, count: usize) -> Paragraph<'s> {
        let mut last = Rect::new(0, 0, 0, self.scale.line());
        let mut next = |width: i32| {
            let left = if last.right == 0 { 0 } else { last.right + self.scale.pad() };
            last = match left > 0 && left + width > self.width {
                true => Rect::new(0, last.bottom, width.min(self.width), last.height()),
                false => Rect::new(left, last.top, width.min(self.width), last.height()),
            };
            last
        };
        let title = section.title.as_ref().map(|title| match section.thread {
            Some(_) => next(self.width),
            None => next(self.scale.text().width(title) + self.scale.tenths(2)),
        });
        let kept = sections::keep(section.entries.iter().collect(), count, |it| it.is_changed);
        let entries = kept.into_iter().map(|it| (it, next(self.entry_width(it)))).collect();
        let rest = section.entries.len() - count;
        let more = (rest > 0).then(|| (rest, next(self.more_width(rest))));
        Paragraph { title, entries, more, height: last.bottom }
    }

    fn entry_width(self, entry: &Entry) -> i32 {
        let (font, longest) = (self.scale.code(), self.memories.longest_values.get(entry.name));
        let value = font.width(&"0".repeat(longest.copied().unwrap_or_default()));
        font.width(entry.name) + value + font.width(" ") + 2 * self.scale.tenths(2)
    }

    fn more_width(self, rest: usize) -> i32 {
        let words = if self.scale.narrow { format!("+{rest}") } else { format!("+{rest} more") };
        self.scale.text().width(&words) + self.scale.tenths(2)
    }
}
