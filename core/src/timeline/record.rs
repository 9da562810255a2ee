//! Makes a timeline, in slices if the caller has a page to keep alive.

use super::history::Touch;
use super::naming::Namer;
use super::story::{Director, Present, Standing, Story};
use super::visibility::Classifier;
use super::{Timeline, Turn, Visits};
use crate::driver::{Driver, Ending, Observer, Program, Report, Role, StepEvent};
use crate::kernel::Probe;
use crate::limits;
use crate::source::Fault;
use crate::view::{Detail, View};
use std::rc::Rc;

pub struct Recording {
    driver: Box<dyn Driver>,
    recorder: Recorder,
    done: bool,
}

struct Recorder {
    timeline: Timeline,
    classifier: Classifier,
    director: Director,
    namer: Namer,
    statement: usize,
    /// The statement that the latest tick came to, and whether a loop had come to it before.
    arrived: Option<(usize, bool)>,
    view: View,
    /// Missing until a `detail` line has been met.
    detail: Option<Detail>,
}

impl Recording {
    pub(crate) fn new(program: Rc<dyn Program>) -> Recording {
        let driver = program.clone().start();
        let timeline = Timeline {
            visits: vec![Visits::default(); program.len()],
            program,
            checkpoints: vec![driver.checkpoint().into()],
            visibility: vec![],
            turns: vec![],
            folds: vec![],
            narrations: vec![],
            touches: vec![],
            story: Story::default(),
            given: Rc::default(),
            start: 0,
            is_program: driver.glimpse().is_some(),
            report: Report::default(),
        };
        let recorder = Recorder {
            classifier: Classifier::new(timeline.is_program),
            director: Director::default(),
            namer: Namer::default(),
            statement: 0,
            arrived: None,
            view: View::Auto,
            detail: None,
            timeline,
        };
        Recording { driver, recorder, done: false }
    }

    /// How many calls have run so far.
    pub fn calls(&self) -> usize {
        self.driver.machine().calls
    }

    /// Runs up to the next checkpoint. False once the run has ended.
    pub fn advance(&mut self) -> bool {
        let program = self.recorder.timeline.program.clone();
        // They are closer together early on, which makes the steps of a short run quicker.
        let work = self.driver.machine().work;
        let until = work + (work / 8 + 256).min(limits::CHECKPOINT_WORK);
        while !self.done && self.driver.machine().work < until {
            let ticked = self.tick(&*program);
            if ticked != Ok(true) {
                self.done = true;
                self.recorder.timeline.report.close(&*program, &*self.driver, ticked.err());
            }
        }
        // Of checkpoints with no step between them, a seek would only ever use the last.
        let checkpoints = &mut self.recorder.timeline.checkpoints;
        checkpoints.pop_if(|last| last.machine().steps == self.driver.machine().steps);
        checkpoints.push(self.driver.checkpoint().into());
        !self.done
    }

    fn tick(&mut self, program: &dyn Program) -> Result<bool, Fault> {
        let ticked = self.driver.tick(&mut self.recorder)?;
        let Recorder { timeline, director, namer, arrived, view, .. } = &mut self.recorder;
        if let Some((index, is_repeated)) = arrived.take() {
            let statement = program.statement(index);
            if let Role::Naming(name) = statement.role {
                namer.assigned(name, program.source().slice(statement.span), &*self.driver);
            }
            let present = Present { source: program.source(), driver: &*self.driver };
            let run = Standing { present, turns: &timeline.turns, view: *view, is_repeated };
            director.statement(program, index, run);
        }
        Ok(ticked)
    }

    pub fn finish(mut self) -> Timeline {
        while self.advance() {}
        let Recorder { mut timeline, director, namer, view, .. } = self.recorder;
        let present = Present { source: timeline.program.source(), driver: &*self.driver };
        let run = Standing { present, turns: &timeline.turns, view, is_repeated: false };
        timeline.story = director.finish(run, timeline.start);
        timeline.folds = timeline.find_folds();
        timeline.given = Rc::new(namer.given);
        timeline
    }
}

impl Recorder {
    fn note_turn(&mut self, event: StepEvent) {
        let (timeline, step) = (&mut self.timeline, event.number as u32);
        if event.call.number == timeline.turns.len() {
            timeline.visits[event.call.statement].turns.push(event.call.number as u32);
            timeline.turns.push(Turn {
                first_step: step,
                end_step: if event.probe.is_a_line() { step } else { u32::MAX },
                ending: if event.probe.is_a_line() {
                    Ending::Recorded("".into())
                } else {
                    Ending::Sleeps
                },
                pid: event.kernel.threads[event.site.thread].t_procp,
                statement: event.call.statement as u32,
                view: self.view,
                detail: self.detail.unwrap_or(Detail::Normal),
            });
        }
        if let Probe::Return(outcome) = event.probe
            && let Some(ending) = timeline.program.ending(event.call, outcome)
        {
            let turn = &mut timeline.turns[event.call.number];
            (turn.end_step, turn.ending) = (step, ending);
        }
    }

    fn note_touch(&mut self, event: StepEvent) {
        let touches = &mut self.timeline.touches;
        let Some(fp) = event.probe.file().filter(|_| touches.len() < limits::TOUCHES) else {
            return;
        };
        let turn = event.call.number as u32;
        let pid = event.kernel.threads[event.site.thread].t_procp;
        if touches.last().is_none_or(|last| (last.fp, last.turn, last.pid) != (fp, turn, pid)) {
            touches.push(Touch { fp, step: event.number as u32, turn, pid });
        }
    }

    fn note_stop(&mut self, event: StepEvent) {
        let visibility = self.timeline.visibility[event.number];
        let view = if self.view == View::Auto { visibility.auto_view } else { self.view };
        let is_usual_stop = match self.detail {
            None | Some(Detail::Calls) => visibility.shows_result(),
            Some(Detail::Normal) => visibility.matters_to(view),
            Some(Detail::All) => true,
        };
        self.director.step(
            &*self.timeline.program,
            event,
            visibility.shows_result(),
            is_usual_stop,
        );
    }
}

impl Observer for Recorder {
    fn statement(&mut self, index: usize) {
        let timeline = &mut self.timeline;
        let steps = timeline.visibility.len() as u32;
        let again = timeline.visits[index].first.is_some();
        timeline.visits[index].first.get_or_insert(steps);
        self.statement = index;
        self.arrived = Some((index, again));
        match timeline.program.statement(index).role {
            Role::Start if !again => timeline.start = steps as usize,
            Role::View(view) => self.view = view,
            Role::Detail(detail) => self.detail = Some(detail),
            Role::Narration(_) => {
                let mut here =
                    timeline.narrations.iter().rev().take_while(|(step, _)| *step == steps);
                if !(again && here.any(|(_, statement)| *statement as usize == index)) {
                    timeline.narrations.push((steps, index as u32));
                }
            }
            _ => {}
        }
    }

    fn step(&mut self, event: StepEvent) {
        self.note_turn(event);
        self.note_touch(event);
        self.classifier.push(&mut self.timeline.visibility, event);
        let trace = self.timeline.program.as_trace();
        if trace.is_some_and(|trace| trace.is_loaders(event.call.statement)) {
            self.timeline.visibility[event.number].pass_over();
        }
        self.note_stop(event);
        self.namer.step(&*self.timeline.program, event);
    }

    fn mismatch(&mut self, fault: Fault) {
        let timeline = &mut self.timeline;
        timeline.visits[self.statement].failed.get_or_insert(timeline.visibility.len() as u32);
        timeline.report.mismatch(&*timeline.program, *fault);
    }
}
