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
mod limits;
pub(crate) mod model;
mod operators;
mod options;
mod print;
mod run;
mod strings;
mod syntax;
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
use syntax::tree::{Clause, Item, Variable};

/// A script in D, ready to run.
pub struct DScript {
    source: Source,
    options: Options,
    clauses: Vec<Clause>,
    /// By the id of a probe, the indexes of its clauses.
    enabled: Vec<Vec<usize>>,
    aggregations: Vec<Signature>,
    /// The variables whose type it has stated.
    declared: BTreeSet<Variable>,
}

/// What a run of a script has come to.
pub struct Traced {
    pub output: Vec<u8>,
    /// Where each piece of the output ends, and the step at which it is printed.
    marks: Vec<(usize, usize)>,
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

impl Traced {
    /// The output in pieces, each with its step. What is printed at the end is past every step.
    pub fn pieces(&self) -> impl Iterator<Item = (usize, &[u8])> {
        let starts = [0].into_iter().chain(self.marks.iter().map(|(end, _)| *end));
        starts
            .zip(&self.marks)
            .filter_map(|(start, &(end, step))| Some((step, self.output.get(start..end)?)))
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
        for item in syntax::parse(&self.source.text)? {
            checker.strsize = self.options.strsize;
            match item {
                Item::Option { span, name, value } => {
                    self.options
                        .set(&name, value.as_deref())
                        .map_err(|message| span.fault(message))?;
                }
                Item::Declaration { span, variable, ty, keys } => {
                    self.declared.insert(variable.clone());
                    checker.declare(span, variable, ty, keys)?;
                }
                Item::Clause(mut clause) => {
                    self.enable(&clause)?;
                    checker.clause(&mut clause)?;
                    self.clauses.push(clause);
                }
            }
        }
        self.aggregations = checker.aggregations;
        if self.clauses.is_empty() { Err(start.fault("the script names no probe")) } else { Ok(()) }
    }

    fn enable(&mut self, clause: &Clause) -> Result<(), Fault> {
        for (span, description) in &clause.descriptions {
            let probes: Vec<_> = catalogue::matching(description).collect();
            if probes.is_empty() && !self.options.zdefs {
                let fault =
                    span.fault(format!("the model has no probe that matches `{description}`"));
                let fault = fault.hint("it has `BEGIN`, `END`, `syscall`, `fbt` and `proc`");
                let function = description.rsplit(':').nth(1).unwrap_or_default();
                return Err(fault.suggest(
                    function,
                    &mut PROBES
                        .iter()
                        .map(|probe| probe.function)
                        .filter(|known| *known != function),
                ));
            }
            for probe in probes {
                self.enabled[probe.id].push(self.clauses.len());
            }
        }
        Ok(())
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
        text
    }

    /// Only `BEGIN` and `END` fire.
    pub fn run_alone(&self) -> Traced {
        self.run(None, 0)
    }

    /// Fires `BEGIN`, runs `program` until it ends, the script exits or it has taken `most_steps`, and
    /// fires `END`.
    pub(crate) fn run(&self, program: Option<Rc<dyn Program>>, most_steps: usize) -> Traced {
        let mut providers = Providers::new(Session::new(self));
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
            fire(&mut providers, &kernel, "BEGIN");
            fire(&mut providers, &kernel, "END");
            return providers.listener.finish();
        };
        let (mut driver, mut ticked) = (program.clone().start(), Ok(true));
        fire(&mut providers, &driver.machine().kernel, "BEGIN");
        while ticked == Ok(true) && !providers.listener.is_over() {
            ticked = driver.tick(&mut providers);
            if driver.machine().steps > most_steps {
                providers.listener.cut_short(format!(
                    "only the first {most_steps} steps are \
                    followed here; `fdscope dtrace` follows all"
                ));
            }
        }
        fire(&mut providers, &driver.machine().kernel, "END");
        Traced {
            run_error: ticked.err().map(|fault| program.source().locate(*fault)),
            ..providers.listener.finish()
        }
    }
}
