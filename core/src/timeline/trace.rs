//! What the page can ask of a run that is a trace.

use super::Timeline;
use crate::import::Format;
use crate::replay::Trace;
use crate::scenario::Machine;
use std::ops::RangeInclusive;

pub struct TraceView<'a> {
    timeline: &'a Timeline,
    trace: &'a Trace,
}

/// A call that a search has found.
pub struct Found {
    pub line: usize,
    pub step: usize,
    pub text: String,
}

#[doc(hidden)]
impl Timeline {
    pub fn trace(&self) -> Option<TraceView<'_>> {
        Trace::of(&self.program).map(|trace| TraceView { timeline: self, trace })
    }
}

impl TraceView<'_> {
    pub fn is_linux(&self) -> bool {
        self.trace.format == Format::Strace
    }

    /// Whether lines of a scenario may follow it.
    pub fn takes_calls(&self) -> bool {
        self.trace.format == Format::Pfiles
    }

    /// How many calls match, and `most` of them, from the first that is not before `step`.
    pub fn search(&self, query: &str, step: usize, most: usize) -> (usize, Vec<Found>) {
        let (timeline, rows) = (self.timeline, self.trace.search(query).collect::<Vec<_>>());
        let here = rows.partition_point(|row| Some(*row) < timeline.row_at(step));
        let first = here.saturating_sub(most / 4).min(rows.len().saturating_sub(most));
        let found = rows[first..].iter().take(most).map(|row| Found {
            line: timeline.program.source.line(timeline.program.statements[*row].span),
            step: timeline.visits[*row].first.map_or(timeline.last(), |step| step as usize),
            text: timeline.text_of(*row),
        });
        (rows.len(), found.collect())
    }

    /// These lines as a scenario, or why that cannot be.
    pub fn excerpt(&self, lines: RangeInclusive<usize>) -> Result<String, String> {
        let Timeline { program, checkpoints, .. } = self.timeline;
        let first = program
            .statements
            .partition_point(|statement| program.source.line(statement.span) < *lines.start());
        let nearest = checkpoints.iter().rfind(|machine| machine.pc() <= first);
        self.trace.excerpt(program, nearest.map_or_else(Machine::boot, Machine::clone), lines)
    }
}
