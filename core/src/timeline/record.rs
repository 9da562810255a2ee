//! Makes a timeline, in slices if the caller has a page to keep alive.

use super::history::Touch;
use super::marks::{self, Marker};
use super::{Timeline, Turn, Visits};
use crate::kernel::Probe;
use crate::scenario::syntax::Kind;
use crate::scenario::{Ending, Machine, Observer, StepEvent};
use crate::source::Fault;
use crate::{Detail, Report, Scenario, View, limits};

pub struct Recording {
    machine: Machine,
    recorder: Recorder,
    done: bool,
}

struct Recorder {
    timeline: Timeline,
    marker: Marker,
    statement: usize,
    view: View,
    detail: Detail,
}

impl Recording {
    pub fn new(scenario: &Scenario) -> Recording {
        let machine = Machine::boot();
        let timeline = Timeline {
            program: scenario.0.clone(),
            checkpoints: vec![machine.clone()],
            marks: vec![],
            turns: vec![],
            visits: vec![Visits::default(); scenario.0.statements.len()],
            narrations: vec![],
            touches: vec![],
            start: 0,
            report: Report::default(),
        };
        let (view, detail) = (View::Auto, Detail::Normal);
        let recorder = Recorder { timeline, marker: Marker::new(), statement: 0, view, detail };
        Recording { machine, recorder, done: false }
    }

    /// How many calls have run so far.
    pub fn calls(&self) -> usize {
        self.machine.calls
    }

    /// Runs up to the next checkpoint. False once the run has ended.
    pub fn advance(&mut self) -> bool {
        let program = self.recorder.timeline.program.clone();
        // They are closer together early on, which makes the steps of a short run quicker.
        let until = self.machine.work + (self.machine.work / 8 + 256).min(limits::CHECKPOINT_WORK);
        while !self.done && self.machine.work < until {
            let ticked = self.machine.tick(&program, &mut self.recorder);
            if ticked != Ok(true) {
                self.done = true;
                self.recorder.timeline.report.close(&program, &self.machine, ticked.err());
            }
        }
        // Of checkpoints with no step between them, a seek would only ever use the last.
        let checkpoints = &mut self.recorder.timeline.checkpoints;
        checkpoints.pop_if(|last| last.steps == self.machine.steps);
        checkpoints.push(self.machine.clone());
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
        let steps = timeline.marks.len() as u32;
        let again = timeline.visits[index].first.is_some();
        timeline.visits[index].first.get_or_insert(steps);
        self.statement = index;
        match timeline.program.statements[index].kind {
            Kind::Start if !again => timeline.start = steps as usize,
            Kind::View(view) => self.view = view,
            Kind::Detail(detail) => self.detail = detail,
            Kind::Narration(_) => {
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
            && let Some(ending) = event.call.ending(&timeline.program, outcome)
        {
            let turn = &mut timeline.turns[event.call.number];
            (turn.end_step, turn.ending) = (step, ending);
        }
        let (gist, weight) =
            (&mut timeline.turns[event.call.number].gist, marks::weight(event.probe));
        if weight > gist.1 {
            *gist = (step, weight);
        }
        if let Some(fp) = event.probe.file() {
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
        self.marker.push(&mut timeline.marks, event);
    }

    fn mismatch(&mut self, fault: Fault) {
        let timeline = &mut self.timeline;
        timeline.visits[self.statement].failed.get_or_insert(timeline.marks.len() as u32);
        timeline.report.mismatch(&timeline.program, *fault);
    }
}
