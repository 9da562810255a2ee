//! A scenario, and one run of it from start to end.

mod reading;

pub use reading::{Heading, Reading, is_blank};

use crate::driver::{Ending, Observer, Program, Report, StepEvent};
use crate::dtrace::{DScript, Traced};
use crate::explain::Step;
use crate::kernel::Probe;
use crate::kernel::proc::ProcProbe;
use crate::program::{Code, LikeC, looks_like_c};
use crate::scenario::Script;
use crate::source::{Diagnostic, Error, Fault};
use crate::timeline::{Recording, Timeline};
use std::ops::ControlFlow;
use std::rc::Rc;
use std::str::FromStr;

/// A parsed scenario, a trace, or a compiled program.
#[derive(Clone)]
pub struct Scenario(pub(crate) Rc<dyn Program>);

/// [`Scenario::read`], with an error that works with `?`.
impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Scenario, Error> {
        Ok(Scenario::read(text)?)
    }
}

impl Scenario {
    /// Reads a scenario, a C program, shell lines, or the output of `truss`, `strace` or `pfiles`: the
    /// content says which.
    pub fn read(text: &str) -> Result<Scenario, Vec<Diagnostic>> {
        Reading::any(text.into()).finish()
    }

    /// Parses `text` as a scenario, or gives all its errors in order.
    pub fn parse(text: &str) -> Result<Scenario, Vec<Diagnostic>> {
        Reading::scenario(text.into()).finish()
    }

    /// The text of its `title:` line.
    pub fn title(&self) -> Option<&str> {
        self.0.title()
    }

    /// Runs it, and shows `watch` each step until that breaks. No step is kept.
    pub fn run(&self, mut watch: impl FnMut(LiveStep) -> ControlFlow<()>) -> Report {
        let mut stream = Stream {
            program: &*self.0,
            watch: &mut watch,
            broken: false,
            report: Report::default(),
        };
        let mut driver = self.0.clone().start();
        let error = loop {
            match driver.tick(&mut stream) {
                Ok(true) if !stream.broken => {}
                ended => break ended.err(),
            }
        };
        stream.report.close(&*self.0, &*driver, error);
        stream.report
    }

    /// Runs it, and keeps what is needed to go back to any step.
    pub fn record(&self) -> Timeline {
        self.begin_recording().finish()
    }

    #[doc(hidden)]
    pub fn is_trace(&self) -> bool {
        self.0.as_trace().is_some()
    }

    /// Runs it under a script in D, for about so many steps.
    #[doc(hidden)]
    pub fn trace_with(&self, script: &DScript, most_steps: usize) -> Traced {
        script.run(Some(self.0.clone()), most_steps)
    }

    /// Present if it is a C program or shell lines.
    #[doc(hidden)]
    pub fn code(&self) -> Option<Rc<Code>> {
        self.0.clone().as_any()?.downcast().ok()
    }

    /// Present if it is a scenario that seems to have been meant as C.
    #[doc(hidden)]
    pub fn like_c(&self) -> Option<LikeC> {
        looks_like_c(&*self.0.clone().as_any()?.downcast::<Script>().ok()?)
    }

    /// As `record`, but a slice at a time.
    #[doc(hidden)]
    pub fn begin_recording(&self) -> Recording {
        Recording::new(self.0.clone())
    }
}

/// A step while it happens. Nothing is put into words unless it is asked for.
pub struct LiveStep<'a> {
    program: &'a dyn Program,
    event: StepEvent<'a>,
}

impl LiveStep<'_> {
    /// The step, in words and numbers.
    pub fn step(&self) -> Step {
        Step::of(self.program, self.event)
    }

    /// If a call ends or sleeps here, its line as `truss` prints it, with `= 3` or
    /// `Err#9 EBADF`. Any thread but the first of process 100 is named before it, and an
    /// argument that the call has written shows its new value.
    pub fn call_line(&self) -> Option<String> {
        let StepEvent { kernel, site, probe, call, .. } = self.event;
        let ending = match probe {
            Probe::Return(outcome) => self.program.ending(call, outcome)?,
            Probe::Proc(ProcProbe::Sleep(_)) if !kernel.threads[site.thread].t_libc => {
                Ending::Sleeps
            }
            _ => return None,
        };
        Some(self.program.call_line(self.event, &ending))
    }
}

struct Stream<'a> {
    program: &'a dyn Program,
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

impl Timeline {
    /// What was run.
    #[doc(hidden)]
    pub fn scenario(&self) -> Scenario {
        Scenario(self.shared_program())
    }
}
