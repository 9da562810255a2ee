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
mod numbers;
mod player;
mod ports;
mod search;
mod sleep;
mod slots;
mod tasks;
mod transfer;
mod words;

use crate::Report;
use crate::import::{self, Event, Format, Import, Item, Op, Task};
use crate::limits;
use crate::pause::pause;
use crate::scenario::syntax::{self, Kind, Statement};
use crate::scenario::{Ending, Invocation, Machine, Observer, Program, Recorded, StepEvent};
use crate::source::{Diagnostic, Fault, Source, Span};
use knowledge::Knowledge;
use std::any::Any;

pub struct Trace {
    pub format: Format,
    /// By statement.
    events: Vec<Option<Box<Event>>>,
    tasks: Vec<Task>,
    /// The statements of each task.
    by_task: Vec<Vec<u32>>,
    /// The tasks whose tables may be one, for all that the trace says.
    strangers: Vec<usize>,
    unknown: Vec<u32>,
    calls: usize,
    skipped: usize,
}

/// A scenario or a trace: its content says which.
pub async fn read(source: Source) -> Result<Program, Vec<Diagnostic>> {
    let placed = |fault: Fault| vec![source.locate(*fault)];
    let Some(format) = import::sniff(&source.text).map_err(placed)? else {
        return syntax::parse(source).await;
    };
    let Import { title, items, tasks, unknown, calls, skipped, scenario } =
        import::import(&source, format).await.map_err(placed)?;
    let roots =
        (0..tasks.len()).filter(|task| tasks[*task].root && format == Format::Strace).collect();
    let by_task = vec![vec![]; tasks.len()];
    let mut trace =
        Trace { format, events: vec![], tasks, by_task, strangers: roots, unknown, calls, skipped };
    let (mut statements, mut stopped) = (Vec::with_capacity(items.len()), false);
    for (index, (line, item)) in items.into_iter().enumerate() {
        pause(index).await;
        let (kind, event) = match item {
            Item::Event(event) => (Kind::Recorded, Some(event)),
            Item::Skipped(count) => (Kind::Folded(count), None),
            Item::Prose(kind) => (kind, None),
        };
        let span = source.line_span(line);
        if let Some(event) = &event {
            trace.by_task[event.task].push(index as u32);
            match trace.check_range(event, span) {
                Err(fault) if !stopped && index > limits::WORTH_REPLAYING => {
                    return Err(placed(fault));
                }
                checked => stopped |= checked.is_err(),
            }
        }
        trace.events.push(event);
        statements.push(Statement { span, depth: 0, kind });
    }
    if let Some(line) = scenario {
        statements.extend(scenario_after(&source, line, statements.len()).await?);
    }
    let title = title.or_else(|| Some(words::title(&trace)));
    Ok(Program { source, title, statements, recorded: Some(Box::new(trace)) })
}

/// The statements from `line` on, which will have `before` others before them.
async fn scenario_after(
    source: &Source,
    line: u32,
    before: usize,
) -> Result<Vec<Statement>, Vec<Diagnostic>> {
    let (above, below) = source.text.split_at(source.line_span(line).start as usize);
    let blank: String = above.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    let mut statements = syntax::parse(Source::new(blank + below)?).await?.statements;
    for statement in &mut statements {
        match &mut statement.kind {
            Kind::Repeat(repeat) => repeat.end += before,
            Kind::End { repeat } => *repeat += before,
            _ => {}
        }
    }
    Ok(statements)
}

impl Trace {
    pub fn of(program: &Program) -> Option<&Trace> {
        (program.recorded.as_deref()? as &dyn Any).downcast_ref()
    }

    fn event(&self, index: usize) -> &Event {
        self.events[index].as_deref().expect("the statement is a recorded one")
    }

    fn check_range(&self, event: &Event, span: Span) -> Result<(), Fault> {
        let most = limits::DESCRIPTORS;
        let other = match event.op {
            Op::Dup2(fd) | Op::Dup(fd) | Op::Associate { object: fd, .. } => Some(fd),
            _ => None,
        };
        let succeeded = event.value().is_some() || self.format == Format::Pfiles;
        if succeeded && event.made.iter().chain(&event.fd).chain(&other).any(|fd| *fd >= most) {
            return Err(
                span.fault(format!("a descriptor in a trace must be below the limit of {most}"))
            );
        }
        Ok(())
    }
}

impl Recorded for Trace {
    fn run(
        &self,
        program: &Program,
        index: usize,
        machine: &mut Machine,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault> {
        player::play(self, program, index, machine, observer)
    }

    fn row(&self, index: usize) -> String {
        words::row(self, self.event(index))
    }

    fn line(&self, index: usize) -> String {
        words::line(self, self.event(index))
    }

    fn ending(&self, call: &Invocation) -> Ending {
        words::ending(self.event(call.statement))
    }

    fn tell(&self, event: StepEvent, who: &str) -> String {
        words::tell(self, event, who)
    }

    fn close(&self, program: &Program, machine: &Machine, report: &mut Report) {
        let mut known = Knowledge::of(machine).cloned().unwrap_or_default();
        let summary = &mut report.summary;
        summary.calls = self.calls + machine.calls - known.turns;
        (summary.modelled, summary.skipped, summary.unknown) =
            (summary.calls - self.skipped, self.skipped, self.unknown.len());
        let unknown = self.unknown.iter().take(limits::MISMATCHES).map(|line| {
            let span = program.source.line_span(*line);
            program
                .source
                .locate(*span.fault(crate::source::shorten(program.source.slice(span).trim(), 100)))
        });
        report.unknown = unknown.collect();
        report.findings = findings::conclude(self, program, &machine.kernel, &mut known);
    }
}
