//! Replays a trace on the model.
//!
//! The model *predicts* each new descriptor with the real `fd_find`, and `EBADF` from its own
//! table. Where the record differs, there are three answers, tried in this order:
//!
//! 1. **Overlap.** Another thread's call was under way, and accounts for it.
//! 2. **Inference.** The trace has never shown that slot, so it must have been otherwise.
//! 3. **Mismatch.** No kernel could have done this. The replay takes the record's word and goes on.

mod excerpt;
mod files;
mod findings;
mod knowledge;
mod listed;
mod loader;
mod numbers;
mod player;
mod ports;
mod search;
mod sleep;
mod slots;
mod tasks;
mod trace;
mod transfer;
mod unseen;
mod words;

pub use trace::{Trace, read};

use crate::driver::{Driver, Finding, Machine, Observer, Report};
use crate::inspect::Value;
use crate::limits;
use crate::scenario::Interpreter;
use crate::source::Fault;
use crate::words::shorten;
use knowledge::Knowledge;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// One run of a trace.
#[derive(Clone)]
struct Replay {
    trace: Rc<Trace>,
    machine: Machine,
    known: Knowledge,
    /// The next statement.
    next: usize,
    /// Once the trace is over, this takes the machine on through the scenario that follows it.
    sequel: Option<Interpreter>,
}

impl Driver for Replay {
    fn machine(&self) -> &Machine {
        self.sequel.as_ref().map_or(&self.machine, Driver::machine)
    }

    fn tick(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault> {
        let index = self.next;
        if index == self.trace.entries.len() {
            let Some(script) = &self.trace.sequel else { return Ok(false) };
            let begin = || Interpreter::new(script.clone(), self.machine.clone(), index);
            return self.sequel.get_or_insert_with(begin).tick(observer);
        }
        self.machine.charge_tick(self.trace.span(index))?;
        observer.statement(index);
        self.next += 1;
        if self.trace.find_event(index).is_some() {
            player::play(&self.trace, index, &mut self.machine, &mut self.known, observer)?;
        }
        Ok(true)
    }

    fn checkpoint(&self) -> Box<dyn Driver> {
        Box::new(self.clone())
    }

    fn next_statement(&self) -> usize {
        self.sequel.as_ref().map_or(self.next, Driver::next_statement)
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.sequel.as_ref()?.variable(name)
    }

    fn conclude(&self, report: &mut Report) {
        let trace = &self.trace;
        let machine = self.machine();
        let summary = &mut report.summary;
        summary.calls = trace.calls + machine.calls - self.known.turns;
        summary.modelled = summary.calls - trace.skipped;
        summary.skipped = trace.skipped;
        summary.unknown = trace.unknown.len();
        for line in trace.unknown.iter().take(limits::MISMATCHES) {
            let span = trace.source.line_span(*line);
            let text = shorten(trace.source.slice(span).trim(), 100);
            report.unknown.push(trace.source.locate(*span.fault(text)));
        }
        report.notices = trace.notices(&self.known);
        report.diagnosis = findings::conclude(trace, &self.machine.kernel, &mut self.known.clone());
        for Finding { line, message, advice, .. } in &report.diagnosis {
            let fault = trace.source.line_span(*line as u32).fault(message.clone());
            report.findings.push(trace.source.locate(*fault.hint(advice.clone())));
        }
        if let Some(sequel) = &self.sequel {
            sequel.conclude(report);
        }
    }

    fn excerpt(&self, lines: RangeInclusive<usize>) -> Result<String, String> {
        self.clone().write_excerpt(lines)
    }
}
