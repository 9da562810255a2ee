//! One run of a program: it hands out the turns, and tells the story between them.

mod story;

use super::code::Code;
use super::idle::Standstill;
use super::outcomes::Search;
use super::schedule::{Point, Rota, Schedule, Who};
use super::system::{Stage, System};
use super::traps;
use super::turn::{Progress, Turn};
use super::watch::Watch;
use crate::driver::{Driver, Glimpse, Machine, Observer, Report};
use crate::inspect::Value;
use crate::kernel::proc::{MAIN, ThreadId};
use crate::source::Fault;
use std::rc::Rc;

#[derive(Clone)]
pub struct Runner {
    pub(super) system: System,
    /// Missing if nobody looks at lines and variables.
    watch: Option<Watch>,
    rota: Rota,
    turn: Option<Turn>,
    /// How many lines have been shown in this turn, before its call.
    lines: u32,
    /// The choices so far that were not the usual ones.
    taken: Schedule,
    /// The next row of the story.
    row: usize,
    /// Whether the latest piece of the run has come to what the story waits for.
    has_arrived: bool,
    /// The thread whose next call has had its word of warning.
    warned: Option<ThreadId>,
    pub(super) standstill: Option<Standstill>,
}

impl Runner {
    pub fn new(code: Rc<Code>, is_watched: bool) -> Runner {
        Runner {
            watch: is_watched.then(|| Watch::new(code.rows.len())),
            system: System { is_described: is_watched, ..System::boot(code) },
            rota: Rota::default(),
            turn: None,
            lines: 0,
            taken: Schedule::default(),
            row: 0,
            has_arrived: false,
            warned: None,
            standstill: None,
        }
    }

    pub(super) fn is_between_turns(&self) -> bool {
        self.turn.is_none() && self.system.machine.kernel.is_at_rest()
    }

    /// One small piece of the run.
    pub(super) fn advance(&mut self, observer: &mut dyn Observer) -> Result<(), Fault> {
        let asleep = self.calls_under_way();
        let progress = match self.turn {
            Some(turn) => self.go_on(turn, observer)?,
            None if self.system.dispatch(observer)? => Progress::Dispatched,
            None if self.system.runnable().is_empty() => {
                self.standstill = Some(self.system.wait()?).filter(|it| *it != Standstill::Passing);
                Progress::Other
            }
            None => {
                self.hand_out(None);
                Progress::Other
            }
        };
        if progress == Progress::Dispatched {
            self.after_dispatch(asleep)?;
        }
        std::mem::take(&mut self.system.faults)
            .into_iter()
            .for_each(|fault| observer.mismatch(fault));
        Ok(())
    }

    /// Gives the turn to whom the schedule or the story asks for. It is `holder`'s so far.
    fn hand_out(&mut self, holder: Option<ThreadId>) {
        let (system, runnable) = (&self.system, self.system.runnable());
        let kernel = &system.machine.kernel;
        let usual = holder.unwrap_or_else(|| self.rota.usual(&runnable, system.gave_way));
        // With no lines to show, all the choices of a turn are due at once.
        let due = if self.watch.is_some() { self.lines } else { u32::MAX };
        let scheduled = system.code.setup.schedule.choice(self.rota.turns, due);
        let is_wanted = |thread: &ThreadId| match self.favourite() {
            Some(favourite) => *thread == favourite,
            None => Some(Who::of(kernel, *thread)) == scheduled,
        };
        let thread = runnable.iter().copied().find(is_wanted).unwrap_or(usual);
        if thread != usual {
            self.taken = self
                .taken
                .with(Point { turn: self.rota.turns, lines: self.lines }, Who::of(kernel, thread));
        }
        self.turn = Some(system.begin_turn(thread));
    }

    fn go_on(&mut self, turn: Turn, observer: &mut dyn Observer) -> Result<Progress, Fault> {
        let is_open = !turn.is_committed && self.system.machine.kernel.is_at_rest();
        if is_open && self.system.runnable().contains(&turn.thread) {
            self.hand_out(Some(turn.thread));
        }
        let mut turn = self.turn.unwrap_or(turn);
        if self.warn(turn, observer)? {
            return Ok(Progress::Other);
        }
        let watched = self.watch.as_ref().map(|watch| watch.watched.clone()).unwrap_or_default();
        let calls = self.system.machine.calls;
        let progress = self.system.go_on(&mut turn, &watched, observer)?;
        self.turn = Some(turn);
        match progress {
            Progress::AtStatement(statement) => self.arrive(turn.thread, statement, observer)?,
            Progress::TurnOver => {
                (self.rota, self.turn, self.lines) = (self.rota.after(turn.thread), None, 0);
                self.system.end_turn()?;
            }
            _ => {}
        }
        if let Some(call) =
            self.system.latest.as_ref().filter(|_| self.system.machine.calls > calls)
        {
            observer.statement(call.statement);
        }
        Ok(progress)
    }

    fn arrive(
        &mut self,
        thread: ThreadId,
        statement: usize,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault> {
        let Some(watch) = &mut self.watch else { return Ok(()) };
        let finished = watch.row_of(thread).filter(|row| *row != self.system.code.rows[statement]);
        let step = watch.arrive(&self.system, thread, statement);
        finished.into_iter().for_each(|row| self.note_row(thread, row));
        let Some((row, words)) = step else { return Ok(()) };
        self.lines += 1;
        self.system.remark(thread, row, &words, observer)
    }

    /// A step before a `fork`, an `exec` or an exit that will copy or lose what is in a buffer.
    fn warn(
        &mut self,
        Turn { thread, is_committed }: Turn,
        observer: &mut dyn Observer,
    ) -> Result<bool, Fault> {
        let stage = self.system.tasks.get(&thread).map(|task| &task.stage);
        let (Some(watch), Some(Stage::AtTrap(number, _)), false) =
            (&self.watch, stage, is_committed)
        else {
            self.warned = None;
            return Ok(false);
        };
        let calls = [("__fork", "fork"), ("__exec", "exec"), ("__exit", "exit")];
        let name = calls
            .iter()
            .find(|(trap, _)| traps::number(trap) == Some(*number))
            .map(|(_, name)| *name);
        let is_due = self.warned.replace(thread) != Some(thread);
        let Some(words) =
            name.filter(|_| is_due).and_then(|name| watch.warning(&self.system, thread, name))
        else {
            return Ok(false);
        };
        let row = self.system.row(thread);
        self.lines += 1;
        observer.statement(row);
        self.system.remark(thread, row, &words, observer).map(|()| true)
    }

    /// Each thread that is in the kernel, with its call's name and row.
    fn calls_under_way(&self) -> Vec<(ThreadId, &'static str, usize)> {
        let tasks = self.system.tasks.iter().filter(|_| self.watch.is_some());
        let calls = tasks.filter_map(|(thread, task)| match &task.stage {
            Stage::InKernel(call, Some(request)) => Some((*thread, request.name, call.statement)),
            _ => None,
        });
        calls.collect()
    }

    /// A thread whose call has returned runs on to the end of its statement, so that the step of the
    /// return shows where the result went.
    fn after_dispatch(
        &mut self,
        were_in_calls: Vec<(ThreadId, &'static str, usize)>,
    ) -> Result<(), Fault> {
        let mut back = vec![];
        for (thread, name, row) in were_in_calls {
            let state = &self.system.machine.kernel.threads[thread];
            if state.is_asleep() || state.call.is_none() {
                self.note_call(thread, name, state.is_asleep().then_some(row));
            }
            if self
                .system
                .tasks
                .get(&thread)
                .is_some_and(|task| matches!(task.stage, Stage::Computing))
            {
                back.push(thread);
                back.extend(self.system.tasks.keys().last().filter(|_| name == "fork"));
            }
        }
        back.dedup();
        back.into_iter().try_for_each(|thread| self.finish_statement(thread))
    }

    fn finish_statement(&mut self, thread: ThreadId) -> Result<(), Fault> {
        let has_turn = self.turn.is_some_and(|turn| turn.thread == thread);
        let Some(watch) = &mut self.watch else { return Ok(()) };
        // Where memory is shared, another thread could tell if this one ran out of its turn.
        if !self.system.resident(thread).is_users || !has_turn && !self.system.is_lone(thread) {
            return Ok(());
        }
        let row = self.system.row(thread);
        let progress = self.system.compute(thread, &watch.watched)?;
        watch.catch_up(&self.system, thread);
        if let Progress::AtStatement(statement) = progress {
            watch.arrive(&self.system, thread, statement);
            self.note_row(thread, row);
        } else if self.system.user_thread(thread, false).frames.is_empty() {
            // That was the last statement of `main`.
            self.note_row(thread, row);
        }
        Ok(())
    }

    /// The next moment at which another thread could be chosen.
    fn next_point(&self) -> Point {
        match self.turn {
            Some(Turn { is_committed: true, .. }) => Point { turn: self.rota.turns + 1, lines: 0 },
            _ => Point { turn: self.rota.turns, lines: self.lines },
        }
    }
}

impl Driver for Runner {
    fn machine(&self) -> &Machine {
        &self.system.machine
    }

    fn tick(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault> {
        let row = self.system.latest.as_ref().map_or(0, |call| call.statement);
        self.system.machine.charge_tick(self.system.code.span(row))?;
        if self.tell(observer)? {
            return Ok(true);
        }
        if self.standstill.is_some() || self.is_story_over() {
            return Ok(false);
        }
        self.advance(observer).map(|()| true)
    }

    fn checkpoint(&self) -> Box<dyn Driver> {
        Box::new(self.clone())
    }

    fn next_statement(&self) -> usize {
        self.row
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.variable_of(MAIN, name)
    }

    fn variable_of(&self, thread: ThreadId, name: &str) -> Option<Value> {
        self.system.value(thread, name)
    }

    fn conclude(&self, report: &mut Report) {
        let code = &self.system.code;
        report.notices = code.notices.clone();
        if let (Some(Standstill::Hung | Standstill::Unanswered), Some(mut hang)) =
            (self.standstill, self.system.hang())
        {
            if self.standstill == Some(Standstill::Unanswered) {
                hang.message = "the program waits for input from the terminal".into();
            } else {
                report.diagnosis = self.system.diagnose();
            }
            report.hang = Some(code.source.locate(*hang));
        }
    }

    fn glimpse(&self) -> Option<Glimpse> {
        let (user, kernel) = (self.system.user_state(), &self.system.machine.kernel);
        let threads = user
            .procs
            .iter()
            .flat_map(|process| &process.threads)
            .filter(|thread| thread.is_choice);
        let choice = |thread| {
            (thread, self.taken.with(self.next_point(), Who::of(kernel, thread)).to_string())
        };
        Some(Glimpse {
            choices: threads.map(|thread| choice(thread.id)).collect(),
            wants_input: kernel.wants_input(),
            output: self.system.output.clone(),
            user,
        })
    }

    fn possible_outputs(&self) -> Option<Vec<Vec<u8>>> {
        Search::outputs_for_a_question(self.system.code.clone())
    }
}
