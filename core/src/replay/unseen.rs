//! What the replay does where a trace leaves something out: a pipe's numbers, or whole calls.

use super::Trace;
use super::knowledge::{Knowledge, Slot};
use super::player::Player;
use super::words::numbers;
use crate::kernel::fd::Fd;
use crate::source::Diagnostic;
use crate::words::capital;

impl Trace {
    /// Whether opens or closes may be missing, so that no table can be trusted.
    pub fn is_filtered(&self) -> bool {
        self.filter.as_ref().is_some_and(|filter| filter.shown_by.is_some())
    }

    /// What the user should know of the input itself.
    pub(super) fn notices(&self, known: &Knowledge) -> Vec<Diagnostic> {
        let mut notices = vec![];
        for (line, message) in &self.notices {
            notices.push(self.source.locate(*self.source.line_span(*line).fault(message.clone())));
        }
        if let Some(filter) = &self.filter
            && let Some(index) = known.filter_shown_by.or(filter.shown_by).or(filter.evident_at)
        {
            notices.push(self.source.locate(*self.span(index).fault(filter.message.clone())));
        }
        notices
    }
}

impl Player<'_> {
    /// Puts `discrepancy` down to what the trace leaves out, if there is any such thing.
    pub fn excuse(&mut self, discrepancy: &str) -> bool {
        let cause = match (&self.trace.filter, self.sight().hidden_by) {
            (Some(filter), _) => {
                if self.known.filter_shown_by.is_none() {
                    self.known.filter_shown_by = Some(self.index);
                    self.remark("filtered", &format!("{}.", capital(&filter.message)));
                }
                "a call is missing from the trace".into()
            }
            (None, Some(index)) => format!("line {} does more than it shows", self.line(index)),
            (None, None) => return false,
        };
        self.remark("inferred", &format!("**Inferred: {cause}**, since {discrepancy}."));
        true
    }

    /// From here on, the table may be other than the record makes it.
    pub fn note_hidden(&mut self) {
        self.sight().hidden_by = Some(self.index as u32);
    }

    /// The record does not print the numbers that the call gives, and the model has chosen `fds`.
    pub fn note_predicted(&mut self, fds: &[Fd]) {
        self.note_hidden();
        for fd in fds {
            self.note_opened(*fd, Slot { seen: Some(self.index as u32), ..Slot::default() });
        }
        let text = format!(
            "**Inferred: the call gives {}**, the lowest that are free. \
             The trace does not print them.",
            numbers(fds)
        );
        self.remark("inferred", &text);
    }
}
