//! The story of a program: its lines are followed in order, and at each `until` the program runs.

use super::Runner;
use crate::driver::Observer;
use crate::kernel::proc::{MAIN, ThreadId};
use crate::program::script::Line;
use crate::program::until::{Goal, Until};
use crate::scenario::evaluate;
use crate::scenario::syntax::Kind;
use crate::source::{Fault, Source, Span};

impl Runner {
    fn awaited(&self) -> Option<&Until> {
        match &self.system.code.script.rows.get(self.row)?.1 {
            Line::Until(until) => Some(until),
            _ => None,
        }
    }

    /// A story that lets the program run says how far.
    pub(super) fn is_story_over(&self) -> bool {
        let rows = &self.system.code.script.rows;
        self.row == rows.len() && self.system.code.script.has_until
    }

    /// The thread that the story waits for, if it names one that can run.
    pub(super) fn favourite(&self) -> Option<ThreadId> {
        let thread = self.system.thread_named(self.awaited()?.who.as_ref()?)?;
        self.system.runnable().contains(&thread).then_some(thread)
    }

    fn note(&mut self, thread: ThreadId, goal: Goal) {
        let Some(until) = self.awaited().filter(|until| until.goal == goal) else { return };
        // One that has just ended has no name any more, but the kernel remembers it.
        let state = &self.system.machine.kernel.threads[thread];
        let is_meant = |who: &String| {
            let is_its_pid = state.t_tid == 1 && state.t_procp.0.to_string() == *who;
            self.system.thread_named(who) == Some(thread)
                || state.t_name.as_deref() == Some(who)
                || is_its_pid
        };
        self.has_arrived |= until.who.as_ref().is_none_or(is_meant);
    }

    /// `thread` has finished this row.
    pub(super) fn note_row(&mut self, thread: ThreadId, row: usize) {
        let code = &self.system.code;
        self.note(thread, Goal::Line(code.source.line(code.span(row))));
    }

    /// Its call `name` has ended, or sleeps in a row.
    pub(super) fn note_call(&mut self, thread: ThreadId, name: &str, sleeps_in: Option<usize>) {
        if self.turn.is_some_and(|turn| turn.thread == thread) || sleeps_in.is_none() {
            self.note(thread, Goal::Call(name.into()));
            sleeps_in.into_iter().for_each(|row| self.note_row(thread, row));
        }
        if !self.system.tasks.contains_key(&thread)
            && self.awaited().is_some_and(|until| until.who.is_some())
        {
            self.note(thread, Goal::End);
        }
    }

    /// Follows the story's next line. False if the program has to run first, or the story is over.
    pub(super) fn tell(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault> {
        let code = self.system.code.clone();
        let is_code = |row: &(Span, Line)| matches!(row.1, Line::Code);
        self.row += code.script.rows[self.row..].iter().take_while(|row| is_code(row)).count();
        let Some((span, line)) = code.script.rows.get(self.row) else { return Ok(false) };
        match line {
            Line::Until(until) if self.standstill.is_some() => {
                if until.goal != Goal::End && !self.has_arrived {
                    observer.mismatch(span.fault("the program never gets there"));
                }
            }
            // Those whom the call has woken run first, so that a narration finds the kernel at rest.
            Line::Until(_) if self.has_arrived && self.system.machine.kernel.is_at_rest() => {}
            Line::Until(until) => {
                self.watch_for(&until.goal);
                return Ok(false);
            }
            Line::Story(Kind::Check { who, test }) => {
                observer.statement(self.row);
                if !self.holds(who.as_ref().map(|who| who.span), test.span)? {
                    observer.mismatch(span.fault("this does not hold"));
                }
            }
            Line::Story(_) | Line::Code => observer.statement(self.row),
        }
        (self.row, self.has_arrived) = (self.row + 1, false);
        Ok(true)
    }

    /// The end of a line is seen as the start of the next, so that too must be watched.
    fn watch_for(&mut self, goal: &Goal) {
        if let (Goal::Line(_), Some(watch)) = (goal, &mut self.watch) {
            (0..watch.watched.len()).for_each(|statement| watch.insist(statement));
        }
    }

    fn holds(&self, who: Option<Span>, test: Span) -> Result<bool, Fault> {
        let (system, source) = (&self.system, &self.system.code.source);
        let thread = match who {
            Some(who) => system
                .thread_named(source.slice(who))
                .ok_or_else(|| who.fault("no process has this name here"))?,
            None => MAIN,
        };
        let text =
            Source::new(source.slice(test).into()).map_err(|_| test.fault("this is too long"))?;
        let value =
            evaluate(&text, &system.machine.kernel, thread, &|name| system.value(thread, name));
        value.map(|value| value.is_true()).map_err(|fault| test.fault(fault.message))
    }
}
