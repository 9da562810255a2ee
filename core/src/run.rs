//! A scenario, and one run of it from start to end.

use crate::explain::Step;
use crate::kernel::Probe;
use crate::kernel::proc::{CLOCK, MAIN, ProcProbe, Thread};
use crate::limits;
use crate::reading::Reading;
use crate::scenario::{Ending, Machine, Observer, Program, StepEvent};
use crate::source::{Diagnostic, Fault, Flaw};
use crate::timeline::{Recording, Timeline};
use serde::Serialize;
use std::ops::ControlFlow;
use std::rc::Rc;

/// A parsed scenario, or a trace.
#[derive(Clone)]
pub struct Scenario(pub(crate) Rc<Program>);

/// The counts of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Calls found in the input. A call in a loop counts once for each round.
    pub calls: usize,
    /// Calls that the model ran.
    pub modelled: usize,
    /// Calls with no effect on what is modelled. A scenario has none.
    pub skipped: usize,
    /// Lines that were not understood. In a scenario they are errors.
    pub unknown: usize,
    /// Expectations and checks that did not hold.
    pub mismatches: usize,
    /// Steps of the kernel.
    pub steps: usize,
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Its counts.
    pub summary: Summary,
    /// The first thousand expectations and checks that did not hold.
    pub mismatches: Vec<Diagnostic>,
    /// Of a trace, the first thousand lines that were not understood. The message is the line.
    pub unknown: Vec<Diagnostic>,
    /// Of a trace, the mistakes that the traced program seems to make.
    pub findings: Vec<Diagnostic>,
    /// What stopped it before its end.
    pub error: Option<Diagnostic>,
}

impl Report {
    pub(crate) fn mismatch(&mut self, program: &Program, flaw: Flaw) {
        self.summary.mismatches += 1;
        if self.mismatches.len() < limits::MISMATCHES {
            self.mismatches.push(program.source.locate(flaw));
        }
    }

    pub(crate) fn close(&mut self, program: &Program, machine: &Machine, error: Option<Fault>) {
        let (calls, steps) = (machine.calls, machine.steps);
        self.summary = Summary { calls, modelled: calls, steps, ..self.summary };
        self.error = error.map(|fault| program.source.locate(*fault));
        program.recorded.iter().for_each(|trace| trace.close(program, machine, self));
    }
}

impl Scenario {
    /// Reads a scenario, or the output of `truss`, `strace` or `pfiles`: the content says which.
    pub fn read(text: &str) -> Result<Scenario, Vec<Diagnostic>> {
        Reading::any(text.into()).finish()
    }

    /// Parses `text` as a scenario, or gives all its errors in order.
    pub fn parse(text: &str) -> Result<Scenario, Vec<Diagnostic>> {
        Reading::scenario(text.into()).finish()
    }

    /// The text of its `title:` line.
    pub fn title(&self) -> Option<&str> {
        self.0.title.as_deref()
    }

    /// Runs it, and shows `watch` each step until that breaks. No step is kept.
    pub fn run(&self, mut watch: impl FnMut(LiveStep) -> ControlFlow<()>) -> Report {
        let mut stream = Stream {
            program: &self.0,
            watch: &mut watch,
            broken: false,
            report: Report::default(),
        };
        let mut machine = Machine::boot();
        let error = loop {
            match machine.tick(&self.0, &mut stream) {
                Ok(true) if !stream.broken => {}
                ended => break ended.err(),
            }
        };
        stream.report.close(&self.0, &machine, error);
        stream.report
    }

    /// Runs it, and keeps what is needed to go back to any step.
    pub fn record(&self) -> Timeline {
        Recording::new(self).finish()
    }
}

/// A step while it happens. Nothing is put into words unless it is asked for.
pub struct LiveStep<'a> {
    program: &'a Program,
    event: StepEvent<'a>,
}

impl LiveStep<'_> {
    /// The step, in words and numbers.
    pub fn step(&self) -> Step {
        Step::of(self.program, self.event)
    }

    /// If a call ends or sleeps here, its line as `truss` prints it, with `= 3` or
    /// `Err#9 EBADF`. Any thread but the first of process 100 is named before it.
    pub fn call_line(&self) -> Option<String> {
        let StepEvent { kernel, site, probe, call, .. } = self.event;
        let ending = match probe {
            Probe::Return(outcome) => call.ending(self.program, outcome)?,
            Probe::Proc(ProcProbe::Sleep(_)) if !kernel.threads[site.thread].t_libc => {
                Ending::Sleeps
            }
            _ => return None,
        };
        if let Some(trace) = call.trace(self.program) {
            return Some(trace.line(call.statement));
        }
        let result = match ending {
            Ending::Returned(value) => format!("= {value}"),
            Ending::Failed(errno, _) => format!("Err#{} {}", errno as i32, errno.name()),
            Ending::Sleeps => "(sleeping...)".into(),
            Ending::Killed | Ending::Recorded(_) => "(killed)".into(),
            Ending::Exited => "(exited)".into(),
        };
        let who = match &kernel.threads[site.thread] {
            _ if site.thread == MAIN || site.thread == CLOCK => String::new(),
            Thread { t_procp, t_tid: 1, .. } => format!("{}: ", t_procp.0),
            Thread { t_procp, t_tid, .. } => format!("{}/{t_tid}: ", t_procp.0),
        };
        Some(format!("{:47} {result}", who + &call.text(self.program)))
    }
}

struct Stream<'a> {
    program: &'a Program,
    watch: &'a mut dyn FnMut(LiveStep) -> ControlFlow<()>,
    broken: bool,
    report: Report,
}

impl Observer for Stream<'_> {
    fn step(&mut self, event: StepEvent) {
        self.broken =
            self.broken || (self.watch)(LiveStep { program: self.program, event }).is_break();
    }

    fn mismatch(&mut self, fault: Fault) {
        self.report.mismatch(self.program, *fault);
    }
}
