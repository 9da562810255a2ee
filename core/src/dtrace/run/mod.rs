//! One run of a script: its variables, and what happens when a probe fires.

mod actions;
mod clock;
mod evaluate;
mod speculation;

use super::aggregate::Aggregation;
use super::model::memory::Memory;
use super::model::{Firing, Listener, Probe, catalogue};
use super::print::{Consumer, Entry, Record};
use super::syntax::tree::{Scope, Variable};
use super::types::Datum;
use super::{DScript, Enabling, Mark, Traced, limits};
use crate::source::{Fault, Span};
use clock::Clock;
use evaluate::Place;
use speculation::Speculations;
use std::collections::BTreeMap;

/// A kind of error, as `ERROR` finds it in `arg4`.
pub struct FaultKind {
    pub name: &'static str,
    pub number: i64,
    /// How the message of one begins.
    opening: &'static str,
}

pub const FAULTS: [FaultKind; 3] = [
    FaultKind { name: "DTRACEFLT_BADADDR", number: 1, opening: "invalid address" },
    FaultKind { name: "DTRACEFLT_DIVZERO", number: 4, opening: "divide-by-zero" },
    FaultKind { name: "DTRACEFLT_ILLOP", number: 3, opening: "" },
];

pub struct Session<'a> {
    script: &'a DScript,
    /// Nothing is run, so the only process is the command itself.
    is_alone: bool,
    variables: BTreeMap<Place, Datum>,
    aggregations: Vec<Aggregation<'a>>,
    speculations: Speculations,
    memory: Memory,
    clock: Clock,
    /// Of `rand`, which gives the same numbers in every run.
    seed: u64,
    /// What `strtok` has yet to go through, in this firing.
    untokenized: Option<Vec<u8>>,
    /// Those that have yet to be printed.
    records: Vec<Record>,
    consumer: Consumer,
    /// The first error at each place, and how often there was one.
    errors: BTreeMap<u32, (Fault, usize)>,
    marks: Vec<Mark>,
    /// The start of the clause that last made a record.
    speaker: Span,
    /// Why it has been stopped from outside.
    cut: Option<String>,
    /// Present once the script has called `exit`.
    status: Option<u8>,
}

/// A clause that is being run.
struct Firer<'a, 'b> {
    session: &'b mut Session<'a>,
    firing: &'b Firing<'b>,
    epid: usize,
    /// Those of the inline that is being evaluated.
    parameters: Vec<Datum>,
    entries: Vec<Entry>,
    speculation: Option<i64>,
}

impl<'a> Session<'a> {
    pub fn new(script: &'a DScript, is_alone: bool) -> Self {
        Session {
            script,
            is_alone,
            variables: BTreeMap::new(),
            aggregations: script.aggregations.iter().map(Aggregation::new).collect(),
            speculations: Speculations::new(script.options.nspec),
            memory: Memory::default(),
            clock: Clock::new(&script.timers),
            seed: 0,
            untokenized: None,
            records: vec![],
            consumer: Consumer::new(script.options.clone()),
            errors: BTreeMap::new(),
            marks: vec![],
            speaker: Span::default(),
            cut: None,
            status: None,
        }
    }

    pub fn is_over(&self) -> bool {
        self.status.is_some() || self.cut.is_some() || self.limit().is_some()
    }

    pub fn cut_short(&mut self, reason: String) {
        self.cut = Some(reason);
    }

    fn limit(&self) -> Option<String> {
        if self.consumer.out.len() > limits::OUTPUT_BYTES {
            return Some(format!("a script may print at most {} MiB", limits::OUTPUT_BYTES >> 20));
        }
        let most = limits::WORK / 1_000_000;
        (self.consumer.work > limits::WORK)
            .then(|| format!("a script may do at most {most} million operations"))
    }

    fn run_clauses(&mut self, firing: &Firing) {
        let (script, timer) = (self.script, self.clock.timer.clone());
        let (id, name) = firing.probe.id_and_name(timer.as_deref());
        for &Enabling { clause, epid } in &script.enabled[id] {
            if self.limit().is_some() || self.status.is_some() && name != "END" {
                return;
            }
            self.consumer.work += 1;
            let firer = Firer {
                session: self,
                firing,
                epid,
                parameters: vec![],
                entries: vec![],
                speculation: None,
            };
            let Err(mut fault) = firer.clause(clause, &script.clauses[clause]) else { continue };
            if name != "ERROR" {
                self.fire_error(firing, epid, &fault.message);
            }
            let Probe { provider, module, function, .. } = firing.probe;
            fault.message =
                format!("error in {provider}:{module}:{function}:{name}: {}", fault.message);
            self.errors.entry(fault.span.start).or_insert((fault, 0)).1 += 1;
        }
    }

    fn fire_error(&mut self, failed: &Firing, epid: usize, message: &str) {
        let Some(probe) = catalogue::find("dtrace", "", "ERROR") else { return };
        let kind = FAULTS.iter().find(|kind| message.starts_with(kind.opening));
        let args = vec![None, Some(epid.into()), None, None, kind.map(|kind| kind.number.into())];
        self.run_clauses(&Firing { probe, args, ..*failed });
    }

    fn fire_and_print(&mut self, firing: &Firing) {
        self.run_clauses(firing);
        self.forget_clause_locals();
        self.untokenized = None;
        // After `exit`, `END` fires before anything more is printed.
        if self.status.is_none() {
            self.consume();
        }
    }

    /// Clause-local variables last for one firing.
    fn forget_clause_locals(&mut self) {
        let first = Variable { scope: Scope::Clause, name: "".into() };
        self.variables.split_off(&(first, 0, vec![]));
    }

    fn consume(&mut self) {
        self.consumer.consume(std::mem::take(&mut self.records), &mut self.aggregations);
    }

    fn mark(&mut self, step: usize) {
        let end = self.consumer.out.len();
        if end > self.marks.last().map_or(0, |mark| mark.end) {
            self.marks.push(Mark { end, step, line: self.script.source.line(self.speaker) });
        }
    }

    pub fn finish(mut self) -> Traced {
        self.consume();
        self.consumer.finish(&self.aggregations);
        self.mark(usize::MAX);
        let at_start = |message: String| self.script.source.locate(*Span::default().fault(message));
        let limit = self.limit().or(self.cut.take()).map(at_start);
        let mut warnings = vec![];
        for (mut fault, count) in self.errors.into_values() {
            if count > 1 {
                fault.message += &format!(" ({count} times)");
            }
            warnings.push(self.script.source.locate(*fault));
        }
        let Speculations { failures, drops, .. } = self.speculations;
        if failures > 0 {
            warnings.push(at_start(format!(
                "no speculation was free, {failures} times; `#pragma D option nspec=8` gives more"
            )));
        }
        if drops > 0 {
            warnings.push(at_start(format!(
                "{drops} records are dropped, as a speculation holds only {}",
                limits::SPECULATED
            )));
        }
        self.consumer.out.truncate(limits::OUTPUT_BYTES);
        Traced {
            output: self.consumer.out,
            marks: self.marks,
            objects: self.memory.objects(),
            status: self.status.unwrap_or(0),
            warnings,
            limit,
            run_error: None,
        }
    }
}

impl Listener for Session<'_> {
    fn is_enabled(&self, probe: &Probe) -> bool {
        !self.script.enabled[probe.id].is_empty()
    }

    fn fire(&mut self, firing: &Firing) {
        self.fire_and_print(firing);
        // An entry leads to the step that follows it, and anything else to the one before.
        self.mark(firing.steps.saturating_sub(usize::from(firing.probe.name != "entry")));
    }
}
