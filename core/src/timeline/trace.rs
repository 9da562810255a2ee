//! What the page can ask of a run that is a trace.

use super::Timeline;
use crate::driver::Recorded;
use std::ops::RangeInclusive;

pub struct TraceView<'a> {
    timeline: &'a Timeline,
    trace: &'a dyn Recorded,
}

/// A call that a search has found.
pub struct SearchHit {
    pub line: usize,
    pub step: usize,
    pub text: String,
}

#[doc(hidden)]
impl Timeline {
    pub fn trace(&self) -> Option<TraceView<'_>> {
        self.program.as_trace().map(|trace| TraceView { timeline: self, trace })
    }
}

impl TraceView<'_> {
    pub fn is_linux(&self) -> bool {
        self.trace.is_linux()
    }

    /// Whether lines of a scenario may follow it.
    pub fn takes_calls(&self) -> bool {
        self.trace.takes_calls()
    }

    /// How many calls match, and `most` of them, from the first that is not before `step`.
    pub fn search(&self, query: &str, step: usize, most: usize) -> (usize, Vec<SearchHit>) {
        let (timeline, rows) = (self.timeline, self.trace.search(query));
        let here = rows.partition_point(|row| Some(*row) < timeline.row_at(step));
        let first = here.saturating_sub(most / 4).min(rows.len().saturating_sub(most));
        let found = rows[first..].iter().take(most).map(|row| SearchHit {
            line: timeline.program.line_of(*row),
            step: timeline.visits[*row].first.map_or(timeline.last(), |step| step as usize),
            text: timeline.program.call_source(*row),
        });
        (rows.len(), found.collect())
    }

    /// These lines as a scenario, or why that cannot be.
    pub fn excerpt(&self, lines: RangeInclusive<usize>) -> Result<String, String> {
        let Timeline { program, checkpoints, .. } = self.timeline;
        let first = program.first_from_line(*lines.start());
        match checkpoints.iter().rfind(|driver| driver.next_statement() <= first) {
            Some(nearest) => nearest.excerpt(lines),
            None => program.clone().start().excerpt(lines),
        }
    }
}
