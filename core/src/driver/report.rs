//! How a run went.

use super::{Driver, Finding, Program};
use crate::limits;
use crate::source::{Diagnostic, Fault, Flaw};
use serde::Serialize;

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
    /// Those findings in full. A scenario or a program has one if it hangs.
    #[doc(hidden)]
    pub diagnosis: Vec<Finding>,
    /// What stopped it before its end.
    pub error: Option<Diagnostic>,
    /// If it ends with every thread asleep, who sleeps where.
    #[doc(hidden)]
    pub hang: Option<Diagnostic>,
    /// Of a C program, what a compiler would only warn of. Of a trace, what the user should know of it.
    #[doc(hidden)]
    pub notices: Vec<Diagnostic>,
}

impl Report {
    pub(crate) fn mismatch(&mut self, program: &dyn Program, flaw: Flaw) {
        self.summary.mismatches += 1;
        if self.mismatches.len() < limits::MISMATCHES {
            self.mismatches.push(program.source().locate(flaw));
        }
    }

    pub(crate) fn close(
        &mut self,
        program: &dyn Program,
        driver: &dyn Driver,
        error: Option<Fault>,
    ) {
        let (calls, steps) = (driver.machine().calls, driver.machine().steps);
        self.summary = Summary { calls, modelled: calls, steps, ..self.summary };
        self.error = error.map(|fault| program.source().locate(*fault));
        driver.conclude(self);
    }
}
