//! Makes a timeline, in slices if the caller has a page to keep alive.

use super::gist;
use super::history::Touch;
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
    statement: usize,
    view: View,
    detail: Detail,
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
            narrations: vec![],
            touches: vec![],
            start: 0,
            report: Report::default(),
        };
        let (view, detail) = (View::Auto, Detail::Normal);
        let recorder =
            Recorder { timeline, classifier: Classifier::new(), statement: 0, view, detail };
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
            let ticked = self.driver.tick(&mut self.recorder);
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

    pub fn finish(mut self) -> Timeline {
        while self.advance() {}
        self.recorder.timeline
    }
}

impl Observer for Recorder {
    fn statement(&mut self, index: usize) {
        let timeline = &mut self.timeline;
        let steps = timeline.visibility.len() as u32;
        let again = timeline.visits[index].first.is_some();
        timeline.visits[index].first.get_or_insert(steps);
        self.statement = index;
        match timeline.program.statement(index).role {
            Role::Start if !again => timeline.start = steps as usize,
            Role::View(view) => self.view = view,
            Role::Detail(detail) => self.detail = detail,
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
        let (timeline, step) = (&mut self.timeline, event.number as u32);
        if event.call.number == timeline.turns.len() {
            timeline.visits[event.call.statement].turns.push(event.call.number as u32);
            timeline.turns.push(Turn {
                first_step: step,
                end_step: u32::MAX,
                ending: Ending::Sleeps,
                gist: (step, 0),
                statement: event.call.statement as u32,
                view: self.view,
                detail: self.detail,
            });
        }
        if let Probe::Return(outcome) = event.probe
            && let Some(ending) = timeline.program.ending(event.call, outcome)
        {
            let turn = &mut timeline.turns[event.call.number];
            (turn.end_step, turn.ending) = (step, ending);
        }
        let (gist, weight) =
            (&mut timeline.turns[event.call.number].gist, gist::weight(event.probe));
        if weight > gist.1 {
            *gist = (step, weight);
        }
        if let Some(fp) = event.probe.file()
            && timeline.touches.len() < limits::TOUCHES
        {
            let (turn, pid) =
                (event.call.number as u32, event.kernel.threads[event.site.thread].t_procp);
            if timeline
                .touches
                .last()
                .is_none_or(|last| (last.fp, last.turn, last.pid) != (fp, turn, pid))
            {
                timeline.touches.push(Touch { fp, step, turn, pid });
            }
        }
        self.classifier.push(&mut timeline.visibility, event);
    }

    fn mismatch(&mut self, fault: Fault) {
        let timeline = &mut self.timeline;
        timeline.visits[self.statement].failed.get_or_insert(timeline.visibility.len() as u32);
        timeline.report.mismatch(&*timeline.program, *fault);
    }
}
