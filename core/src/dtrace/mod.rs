//! DTrace on the model: a script in D is run against a scenario or a C program.
//!
//! ```text
//! text ─ syntax ─ check ─ DScript ─┐
//!          a run ─ model ─ firings ─┴─ run ─ records ─ print ─ output
//! ```
//!
//! A script only watches. Its probes are not steps, and the kernel reports its functions only to an
//! observer that asks for them, so a run with no script pays nothing.

mod aggregate;
mod assist;
mod carried;
mod check;
mod definitions;
mod limits;
pub(crate) mod model;
mod operators;
mod options;
mod print;
mod run;
mod strings;
mod syntax;
mod timers;
mod types;

use crate::driver::{Machine, Program};
use crate::inspect::Object;
use crate::kernel::proc::MAIN;
use crate::kernel::{Kernel, Site};
use crate::source::{Diagnostic, Fault, Source, Span};
use check::{Checker, Signature};
use model::catalogue::{self, PROBES};
use model::{Probe, Providers};
use options::Options;
use run::Session;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use syntax::Cursor;
use syntax::tree::{Clause, Item, Variable};
use timers::{Clocked, TIMED, Timer};

/// A script in D, ready to run.
pub struct DScript {
    source: Source,
    options: Options,
    clauses: Vec<Clause>,
    /// By the id of a probe. The ids of the timers follow those of the catalogue.
    enabled: Vec<Vec<Enabling>>,
    /// How many there are in all.
    enablings: usize,
    timers: Vec<Rc<Timer>>,
    /// A clause of a timer calls `exit`.
    has_timed_exit: bool,
    aggregations: Vec<Signature>,
    /// The variables whose type it has stated.
    declared: BTreeSet<Variable>,
}

/// A clause at one of its probes.
#[derive(Clone, Copy)]
struct Enabling {
    clause: usize,
    /// They are numbered from 1, through the script.
    epid: usize,
}

/// What a run of a script has come to.
pub struct Traced {
    pub output: Vec<u8>,
    marks: Vec<Mark>,
    /// By the addresses that the script has seen.
    pub objects: BTreeMap<u64, Object>,
    /// What it gave to `exit`, or 0.
    pub status: u8,
    /// In the script: errors that ended a clause, and records that were lost.
    pub warnings: Vec<Diagnostic>,
    /// The limit at which the script was stopped.
    pub limit: Option<Diagnostic>,
    /// In the scenario or the program: what ended it early.
    pub run_error: Option<Diagnostic>,
}

/// A piece of the output.
struct Mark {
    end: usize,
    /// The step at which it is printed.
    step: usize,
    /// That of the clause that printed it, from 1.
    line: usize,
}

impl Traced {
    /// Where in the script the latest output by `step` came from.
    pub fn line_at(&self, step: usize) -> Option<usize> {
        self.marks.iter().take_while(|mark| mark.step <= step).last().map(|mark| mark.line)
    }

    /// The output in pieces, each with its step. What is printed at the end is past every step.
    pub fn pieces(&self) -> impl Iterator<Item = (usize, &[u8])> {
        let starts = [0].into_iter().chain(self.marks.iter().map(|mark| mark.end));
        starts.zip(&self.marks).filter_map(|(start, &Mark { end, step, .. })| {
            Some((step, self.output.get(start..end)?))
        })
    }
}

impl DScript {
    /// `flags` are options that are on from the start, such as `quiet`.
    pub fn compile(text: &str, flags: &[&str]) -> Result<DScript, Diagnostic> {
        let source = Source::new(text.into()).map_err(|mut errors| errors.remove(0))?;
        let enabled = vec![vec![]; PROBES.len() + 1];
        let mut script = DScript {
            source,
            options: Options::default(),
            clauses: vec![],
            enabled,
            enablings: 0,
            timers: vec![],
            has_timed_exit: false,
            aggregations: vec![],
            declared: BTreeSet::new(),
        };
        match script.read(flags) {
            Ok(()) => Ok(script),
            Err(fault) => Err(script.source.locate(*fault)),
        }
    }

    fn read(&mut self, flags: &[&str]) -> Result<(), Fault> {
        let start = Span::default();
        if self.source.text.len() > limits::SCRIPT_BYTES {
            return Err(start
                .fault(format!("a script may have at most {} KiB", limits::SCRIPT_BYTES >> 10)));
        }
        for flag in flags {
            self.options.set(flag, None).map_err(|message| start.fault(message))?;
        }
        let mut checker = Checker::default();
        let (text, definitions) = (self.source.text.clone(), checker.definitions.clone());
        let mut cursor = Cursor::new(&text, &definitions);
        while !cursor.rest().is_empty() {
            definitions.borrow_mut().strsize = self.options.strsize;
            checker.has_default_args = self.options.defaultargs;
            for item in cursor.items()? {
                self.add(item, &mut checker)?;
            }
        }
        self.aggregations = checker.aggregations;
        self.declared = checker.declared;
        if self.clauses.is_empty() { Err(start.fault("the script names no probe")) } else { Ok(()) }
    }

    fn add(&mut self, item: Item, checker: &mut Checker) -> Result<(), Fault> {
        match item {
            Item::Option { span, name, value } => {
                self.options.set(&name, value.as_deref()).map_err(|message| span.fault(message))
            }
            Item::Declaration(declaration) => checker.declaration(declaration),
            Item::Inline(inline) => checker.inline(inline),
            Item::Clause(mut clause) => {
                for (span, description) in &clause.descriptions {
                    self.enable(*span, description, &clause)?;
                }
                checker.clause(&mut clause)?;
                self.clauses.push(clause);
                Ok(())
            }
        }
    }

    fn enable(&mut self, span: Span, description: &str, clause: &Clause) -> Result<(), Fault> {
        let mut ids: Vec<_> = catalogue::matching(description).map(|probe| probe.id).collect();
        if let Some((name, period)) = timers::described(description) {
            ids.push(self.timer(name, period));
            self.has_timed_exit |= check::calls_exit(&clause.body);
        }
        if ids.is_empty() && !self.options.zdefs {
            let fault = span.fault(format!("the model has no probe that matches `{description}`"));
            let fault = fault.hint(
                "it has `BEGIN`, `END`, `syscall`, `fbt`, `proc`, and timers from `tick-1us` up",
            );
            let function = description.rsplit(':').nth(1).unwrap_or_default();
            if let Some(call) = catalogue::system_call_of(function) {
                return Err(fault.hint(format!(
                    "on illumos, libc's `{function}` makes the system call `{call}`"
                )));
            }
            let provider = description.rsplit(':').nth(3).unwrap_or_default();
            let known =
                PROBES.iter().filter(|probe| provider.is_empty() || probe.provider == provider);
            let mut known = known.map(|probe| probe.function).filter(|known| *known != function);
            return Err(fault.suggest(function, &mut known));
        }
        for id in ids {
            self.enablings += 1;
            self.enabled[id].push(Enabling { clause: self.clauses.len(), epid: self.enablings });
        }
        Ok(())
    }

    /// Its id. It is made when it is first named.
    fn timer(&mut self, name: &str, period: i64) -> usize {
        if let Some(known) = self.timers.iter().find(|timer| timer.name == name) {
            return known.id;
        }
        let id = self.enabled.len();
        self.enabled.push(vec![]);
        self.timers.push(Rc::new(Timer { id, name: name.into(), period }));
        id
    }

    /// The probes that it enables, as `dtrace -l` prints them.
    pub fn listing(&self) -> String {
        let row = |id: &str, provider: &str, module: &str, function: &str, name: &str| {
            format!("{id:>5} {provider:>10} {module:>17} {function:>33} {name}\n")
        };
        let mut text = row("ID", "PROVIDER", "MODULE", "FUNCTION", "NAME");
        for Probe { id, provider, module, function, name, .. } in
            PROBES.iter().filter(|probe| !self.enabled[probe.id].is_empty())
        {
            text += &row(&id.to_string(), provider, module, function, name);
        }
        for timer in &self.timers {
            text += &row(&timer.id.to_string(), TIMED.provider, "", "", &timer.name);
        }
        text
    }

    /// Only `BEGIN`, timers and `END` fire.
    pub fn run_alone(&self) -> Traced {
        self.run(None, 0)
    }

    /// Fires `BEGIN`, runs `program` until it ends, the script exits or it has taken `most_steps`, and
    /// fires `END`.
    pub(crate) fn run(&self, program: Option<Rc<dyn Program>>, most_steps: usize) -> Traced {
        let mut clocked = Clocked::new(Session::new(self, program.is_none()));
        let fire = |providers: &mut Providers<Session>, kernel: &Kernel, name| {
            providers.fire(
                kernel,
                Site { thread: MAIN, stack: &[] },
                ["dtrace", "", name],
                Vec::new,
            );
        };
        let Some(program) = program else {
            let kernel = Machine::boot().kernel;
            fire(&mut clocked.providers, &kernel, "BEGIN");
            clocked.idle(&kernel);
            fire(&mut clocked.providers, &kernel, "END");
            return clocked.providers.listener.finish();
        };
        let (mut driver, mut ticked) = (program.clone().start(), Ok(true));
        fire(&mut clocked.providers, &driver.machine().kernel, "BEGIN");
        while ticked == Ok(true) && !clocked.providers.listener.is_over() {
            ticked = driver.tick(&mut clocked);
            if driver.machine().steps > most_steps {
                clocked.providers.listener.cut_short(format!(
                    "only the first {most_steps} steps are \
                    followed here; `fdscope dtrace` follows all"
                ));
            }
        }
        if ticked.is_ok() {
            clocked.idle(&driver.machine().kernel);
        }
        fire(&mut clocked.providers, &driver.machine().kernel, "END");
        Traced {
            run_error: ticked.err().map(|fault| program.source().locate(*fault)),
            ..clocked.providers.listener.finish()
        }
    }
}
