//! A trace as a [`Program`]: its records, and the indexes that the replay needs of them.

use super::knowledge::Knowledge;
use super::{Replay, loader, words};
use crate::driver::{
    CallText, Direction, Driver, Ending, Invocation, Machine, Match, Program, Recorded, Role,
    Statement, StepEvent, Written,
};
use crate::import::{self, Dialect, Event, Filter, Format, Import, Item, Op, Prose, Task, Whom};
use crate::kernel::Outcome;
use crate::kernel::abi::{POLLHUP, POLLNVAL};
use crate::kernel::fd::Fd;
use crate::limits;
use crate::pause::pause;
use crate::scenario::{Script, syntax};
use crate::source::{Diagnostic, Fault, Source, Span};
use iset::IntervalMap;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub struct Trace {
    pub(super) source: Source,
    title: String,
    pub(super) dialect: Dialect,
    /// Its statements, each with its line.
    pub(super) entries: Vec<(u32, Item)>,
    /// By statement.
    directions: BTreeMap<usize, Direction>,
    pub(super) tasks: Vec<Task>,
    /// The statements of each task.
    pub(super) by_task: Vec<Vec<u32>>,
    /// With several tasks, the statements that can change a table, by the lines that they span.
    pub(super) table_changes: IntervalMap<u32, u32>,
    /// The tasks whose tables may be one, for all that the trace says.
    pub(super) strangers: Vec<usize>,
    /// By statement: what the reading has inferred.
    pub(super) remarks: BTreeMap<usize, String>,
    pub(super) notices: Vec<(u32, String)>,
    pub(super) filter: Option<Filter>,
    /// The first statement that opens or closes each number.
    pub(super) first_shown: HashMap<Fd, usize>,
    /// By statement, whether it is a call of the loader.
    pub(super) loaders: Vec<bool>,
    pub(super) unknown: Vec<u32>,
    pub(super) calls: usize,
    pub(super) skipped: usize,
    /// The scenario that follows a snapshot. Its statements are numbered on from the entries.
    pub(super) sequel: Option<Rc<Script>>,
}

pub async fn read(source: Source, format: Format) -> Result<Trace, Vec<Diagnostic>> {
    let imported = import::import(&source, format).await;
    let Import { title, items, tasks, unknown, calls, skipped, scenario, remarks, notices, filter } =
        imported.map_err(|fault| vec![source.locate(*fault)])?;
    let sequel = match scenario {
        Some(line) => Some(Rc::new(scenario_after(&source, line, items.len()).await?)),
        None => None,
    };
    let dialect = format.dialect();
    let has_strangers =
        dialect.threads_have_pids && tasks.iter().any(|task| task.root && task.leader > 0);
    let is_stranger = |task: &usize| has_strangers && tasks[*task].root;
    let mut trace = Trace {
        source,
        title: String::new(),
        dialect,
        entries: items,
        directions: BTreeMap::new(),
        by_task: vec![vec![]; tasks.len()],
        table_changes: IntervalMap::new(),
        strangers: (0..tasks.len()).filter(is_stranger).collect(),
        loaders: vec![],
        tasks,
        remarks,
        notices,
        filter,
        first_shown: HashMap::new(),
        unknown,
        calls,
        skipped,
        sequel,
    };
    for (index, (line, item)) in trace.entries.iter().enumerate() {
        pause(index).await;
        if let Item::Prose(Prose::Direction) = item {
            // A program's own output may begin with such a word, so a slip here is no error.
            match syntax::parse_direction(&trace.source.text, trace.span(index)) {
                Ok(direction) => drop(trace.directions.insert(index, direction)),
                Err(_) => trace.unknown.push(*line),
            }
        }
        let Item::Event(event) = item else { continue };
        trace.by_task[event.task].push(index as u32);
        let closed = event.fd.filter(|fd| event.closes(*fd));
        for fd in event.made.iter().chain(&closed) {
            trace.first_shown.entry(*fd).or_insert(index);
        }
        if trace.tasks.len() > 1 && event.changes_table() {
            trace.table_changes.force_insert(event.lines(), index as u32);
        }
    }
    trace.unknown.sort_unstable();
    trace.loaders = loader::find(&trace);
    trace.title = title.unwrap_or_else(|| words::title(&trace));
    Ok(trace)
}

/// The text from `line` on, which has `before` statements before it.
async fn scenario_after(
    source: &Source,
    line: u32,
    before: usize,
) -> Result<Script, Vec<Diagnostic>> {
    let (above, below) = source.text.split_at(source.line_span(line).start as usize);
    // Blanks keep each place where it is in the whole text.
    let blank: String = above.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    let mut script = syntax::parse(Source::new(blank + below)?).await?;
    script.make_room(before);
    Ok(script)
}

impl Trace {
    pub(super) fn find_event(&self, index: usize) -> Option<&Event> {
        if let (_, Item::Event(event)) = self.entries.get(index)? { Some(event) } else { None }
    }

    pub(super) fn event(&self, index: usize) -> &Event {
        self.find_event(index).expect("the statement is a recorded one")
    }

    /// Whether a call takes steps. A wait takes none unless something is amiss with it, so that the
    /// steps of a sound trace are those of its descriptors alone.
    pub(super) fn is_shown(&self, index: usize) -> bool {
        let event = self.event(index);
        let statements = &self.by_task[event.task];
        let place = statements.partition_point(|other| (*other as usize) < index);
        let at = |place: usize| statements.get(place).map(|other| self.event(*other as usize));
        let is_last = at(place + 1).is_none_or(|next| next.name == "killed");
        let has = |bits: i32, event: &Event| {
            event.watched.iter().any(|watched| watched.revents & bits != 0)
        };
        let hangs_up_again = |other: Option<&Event>| {
            other.is_some_and(|other| has(POLLHUP, other) && other.watched == event.watched)
        };
        match event.op {
            Op::Wait(Whom::Sibling) => statements.len() == 1,
            Op::Wait(_) => is_last && event.is_interrupted() || statements.len() == 1,
            Op::Poll { .. } => {
                is_last
                    || event.failed_with("EBADF")
                    || has(POLLNVAL, event) && !event.is_roll_call()
                    || [place.wrapping_sub(1), place + 1, place + 2]
                        .into_iter()
                        .map(at)
                        .any(hangs_up_again)
            }
            _ => true,
        }
    }

    pub(super) fn span(&self, index: usize) -> Span {
        self.source.line_span(self.entries[index].0)
    }

    /// The scenario, if the statement `index` is one of its own.
    fn script_of(&self, index: usize) -> Option<&Script> {
        if index < self.entries.len() { None } else { self.sequel.as_deref() }
    }

    pub(super) fn check_range(&self, event: &Event, span: Span) -> Result<(), Fault> {
        let most = limits::DESCRIPTORS;
        let other = match event.op {
            Op::Dup2(fd) | Op::Dup(fd) | Op::Associate { object: fd, .. } => Some(fd),
            _ => None,
        };
        let succeeded = event.value().is_some() || self.dialect.is_snapshot;
        let mut named = event.made.iter().chain(&event.fd).chain(&other);
        if succeeded && named.any(|fd| *fd >= most) {
            return Err(
                span.fault(format!("a descriptor in a trace must be below the limit of {most}"))
            );
        }
        Ok(())
    }
}

impl Program for Trace {
    fn source(&self) -> &Source {
        &self.source
    }

    fn title(&self) -> Option<&str> {
        Some(&self.title)
    }

    fn len(&self) -> usize {
        self.sequel.as_ref().map_or(self.entries.len(), |script| script.len())
    }

    fn statement(&self, index: usize) -> Statement<'_> {
        if let Some(script) = self.script_of(index) {
            return script.statement(index);
        }
        let role = match &self.entries[index].1 {
            Item::Event(_) if self.is_shown(index) => Role::Recorded,
            Item::Event(_) => Role::Folded(1),
            Item::Skipped(calls) => Role::Folded(*calls),
            Item::Prose(Prose::Narration(text)) => Role::Narration(text),
            Item::Prose(Prose::Direction) => {
                self.directions.get(&index).map_or(Role::Comment, Role::Direction)
            }
            Item::Prose(Prose::Start) => Role::Start,
            Item::Prose(Prose::View(view)) => Role::View(*view),
            Item::Prose(Prose::Detail(detail)) => Role::Detail(*detail),
        };
        Statement { span: self.span(index), depth: 0, role }
    }

    fn start(self: Rc<Self>) -> Box<dyn Driver> {
        let machine = Machine::boot();
        let known = Knowledge::default();
        Box::new(Replay { trace: self, machine, known, next: 0, sequel: None })
    }

    fn call_source(&self, index: usize) -> String {
        match self.script_of(index) {
            Some(script) => script.call_source(index),
            None => words::row(self, self.event(index)),
        }
    }

    fn call_text(&self, call: &Invocation) -> CallText {
        match self.script_of(call.statement) {
            Some(script) => script.call_text(call),
            None => CallText { text: self.call_source(call.statement), ..CallText::default() },
        }
    }

    fn ending(&self, call: &Invocation, outcome: &Outcome) -> Option<Ending> {
        match self.script_of(call.statement) {
            Some(script) => script.ending(call, outcome),
            None => Some(words::ending(self.event(call.statement))),
        }
    }

    fn written(&self, call: &Invocation, outcome: &Outcome) -> Vec<Written> {
        self.script_of(call.statement).map_or(vec![], |script| script.written(call, outcome))
    }

    fn call_line(&self, event: StepEvent, ending: &Ending) -> String {
        match self.script_of(event.call.statement) {
            Some(script) => script.call_line(event, ending),
            None => words::line(self, self.event(event.call.statement)),
        }
    }

    fn as_trace(&self) -> Option<&dyn Recorded> {
        Some(self)
    }
}

impl Recorded for Trace {
    fn sentence(&self, event: StepEvent, who: &str) -> Option<String> {
        self.find_event(event.call.statement).map(|_| words::tell(self, event, who))
    }

    fn is_linux(&self) -> bool {
        self.dialect.is_linux
    }

    fn takes_calls(&self) -> bool {
        self.dialect.is_snapshot
    }

    fn search(&self, query: &str) -> Vec<Match> {
        self.matching(query)
    }

    fn is_loaders(&self, statement: usize) -> bool {
        Trace::is_loaders(self, statement)
    }
}
