//! What the page can ask of a run that is a trace.

use super::Timeline;
use crate::driver::{Match, Recorded, Role};
use crate::words::shorten;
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
        let (found, row) = (self.trace.search(query), self.timeline.row_at(step));
        let here = found.partition_point(|call| Some(call.statement) < row);
        let first = here.saturating_sub(most / 4).min(found.len().saturating_sub(most));
        (found.len(), found[first..].iter().take(most).map(|call| self.hit(call)).collect())
    }

    fn hit(&self, &Match { statement, line }: &Match) -> SearchHit {
        let Timeline { program, visits, .. } = self.timeline;
        let source = program.source();
        let text = match program.statement(statement).role {
            Role::Folded(_) => shorten(source.slice(source.line_span(line as u32)), 200),
            _ => program.call_source(statement),
        };
        let step = visits[statement].first.map_or(usize::MAX, |step| step as usize);
        SearchHit { line, step: step.min(self.timeline.last()), text }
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
