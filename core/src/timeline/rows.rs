//! The scenario as the reader sees it at one step: which line runs, and what each has returned.

use super::Timeline;
use crate::driver::{Ending, Role};
use crate::view::Detail;
use crate::words::{count, shorten};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub line: usize,
    pub depth: u8,
    pub kind: RowKind,
    pub text: String,
    /// Where a click on it goes. Missing if the run never came to it.
    pub step: Option<usize>,
    /// The run has come to it by this step.
    pub reached: bool,
    pub result: Option<RowResult>,
    /// The process that makes its call.
    pub pid: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    Narration,
    Comment,
    Call,
    Check,
    Naming,
    /// Its head or its end.
    Loop,
    /// It stands for a run of the loader's calls.
    Fold,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RowResult {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Success,
    Failure,
    Waiting,
    /// Not what the scenario said it would be.
    Mismatch,
}

#[doc(hidden)]
impl Timeline {
    pub fn title(&self) -> Option<&str> {
        self.program.title()
    }

    /// How many rows there are: one for each statement.
    pub fn rows(&self) -> usize {
        self.visits.len()
    }

    /// The rows before this one are set-up.
    pub fn start_row(&self) -> usize {
        (0..self.rows()).find(|row| self.program.statement(*row).role == Role::Start).unwrap_or(0)
    }

    /// The row of the call that is being made at `step`.
    pub fn row_at(&self, step: usize) -> Option<usize> {
        self.turns.get(self.turn_at(step)).map(|turn| turn.statement as usize)
    }

    /// The first step of the first statement on `line` or after it.
    pub fn step_of_line(&self, line: usize) -> Option<usize> {
        let row = self.program.first_from_line(line);
        Some((self.visits.get(row)?.first? as usize).min(self.last()))
    }

    /// The first step of a call or a line's work that is on just this line.
    pub fn first_step_on_line(&self, line: usize) -> Option<usize> {
        let row = self.program.first_from_line(line);
        let turn =
            self.visits.get(row).filter(|_| self.program.line_of(row) == line)?.turns.first()?;
        Some(self.turns[*turn as usize].first_step as usize)
    }

    /// The step that shows what came of the last call on `line`.
    pub fn step_after_line(&self, line: usize) -> usize {
        let Some(visits) = self.visits.get(self.program.first_from_line(line)) else {
            return self.last();
        };
        match visits.turns.last() {
            Some(turn) => self.call_steps(self.turns[*turn as usize].first_step as usize).end - 1,
            None => visits.first.map_or(self.last(), |steps| steps.saturating_sub(1) as usize),
        }
    }

    /// The narration that goes with `step`: the latest that has been reached, and its rows.
    pub fn narration_at(&self, step: usize) -> Vec<(usize, &str)> {
        let shown_at = |(first, _): &(u32, u32)| (*first as usize).min(self.last());
        let end = self.narrations.partition_point(|entry| shown_at(entry) <= step);
        let latest = end.checked_sub(1).map(|latest| shown_at(&self.narrations[latest]));
        // Where the last step is the only stop of the last call, that call's narration stays too.
        let call = self.call_steps(step);
        let shared = step == self.last()
            && self.turns.last().is_some_and(|turn| turn.detail == Detail::Calls);
        let since = latest.map(|latest| if shared { latest.min(call.start) } else { latest });
        let first = self.narrations.partition_point(|entry| Some(shown_at(entry)) < since);
        let texts = self.narrations[first..end].iter().filter_map(|(_, row)| {
            match self.program.statement(*row as usize).role {
                Role::Narration(text) => Some((*row as usize, text)),
                _ => None,
            }
        });
        texts.collect()
    }

    /// Missing for a line that only steers playback, or that is folded into an earlier one.
    pub fn row(&self, index: usize, step: usize) -> Option<Row> {
        let is_closed =
            |rows: &Range<usize>| !self.row_at(step).is_some_and(|now| rows.contains(&now));
        let Some(fold) = self.fold_around(index).filter(is_closed) else {
            return self.unfolded_row(index, step);
        };
        if index != fold.start {
            return None;
        }
        let text = "⋯ loading libraries and the locale".into();
        let first = self.unfolded_row(index, step)?;
        Some(Row { kind: RowKind::Fold, text, result: None, pid: None, ..first })
    }

    fn unfolded_row(&self, index: usize, step: usize) -> Option<Row> {
        let (statement, visits) = (self.program.statement(index), &self.visits[index]);
        let code = || shorten(self.program.source().slice(statement.span), 400);
        let (kind, text) = match statement.role {
            Role::Start | Role::View(_) | Role::Detail(_) | Role::Direction(_) => return None,
            Role::Narration(text) => (RowKind::Narration, text.into()),
            // A script has a pane of its own.
            Role::Comment if code().starts_with("/* dtrace") => {
                (RowKind::Comment, "/* dtrace … */".into())
            }
            Role::Comment => (RowKind::Comment, code()),
            Role::Call => (RowKind::Call, code()),
            Role::Recorded => (RowKind::Call, self.program.call_source(index)),
            Role::Folded(calls) => {
                (RowKind::Comment, format!("⋯ {} with no bearing", count(calls, "call")))
            }
            Role::Check => (RowKind::Check, code()),
            Role::Naming(_) => (RowKind::Naming, code()),
            Role::LoopEnd | Role::OtherCode => (RowKind::Loop, code()),
        };
        // A call or its narration goes with the steps that follow, and a check with those before.
        let looks_back = matches!(statement.role, Role::Check | Role::LoopEnd);
        let first = visits
            .first
            .map(|steps| (steps as usize).saturating_sub(looks_back.into()).min(self.last()));
        let reached = first.is_some_and(|first| first <= step);
        let mut result = match statement.role {
            Role::Check if reached && self.stopped_at() != Some(index) => {
                Some(RowResult { text: "✓".into(), tone: Tone::Success })
            }
            // The result of a system call is not that of the line which led to it.
            _ if self.is_program => None,
            _ => self.call_result(index, step),
        };
        if visits.failed.is_some_and(|steps| steps as usize <= step + 1) {
            let found = result
                .filter(|_| kind == RowKind::Call)
                .map(|result| result.text)
                .unwrap_or_default();
            result = Some(RowResult { text: format!("✗ {found}"), tone: Tone::Mismatch });
        }
        let line = self.program.line_of(index);
        let pid = visits.turns.first().map(|turn| self.turns[*turn as usize].pid.0);
        Some(Row { line, depth: statement.depth, kind, text, step: first, reached, result, pid })
    }

    /// The row on which an error stopped the run.
    fn stopped_at(&self) -> Option<usize> {
        Some(self.program.first_from_line(self.report.error.as_ref()?.line))
    }

    /// The result of the latest call that a row has made by `step`.
    fn call_result(&self, index: usize, step: usize) -> Option<RowResult> {
        let turns = &self.visits[index].turns;
        let made =
            turns.partition_point(|turn| self.turns[*turn as usize].first_step as usize <= step);
        let turn = &self.turns[turns[made.checked_sub(1)?] as usize];
        let ending = match turn.end_step as usize <= step {
            true => &turn.ending,
            false if step + 1 < self.call_steps(turn.first_step as usize).end => return None,
            false => &Ending::Sleeps,
        };
        let tone = match ending {
            Ending::Returned(_) | Ending::Exited => Tone::Success,
            Ending::Failed(..) | Ending::Killed | Ending::Recorded(_) => Tone::Failure,
            Ending::Sleeps => Tone::Waiting,
        };
        Some(RowResult { text: ending.to_string(), tone }).filter(|result| !result.text.is_empty())
    }
}
