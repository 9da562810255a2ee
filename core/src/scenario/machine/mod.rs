//! Runs a program, a small piece at a time. Like the kernel, a machine is a plain value: a clone
//! taken between two ticks is a checkpoint.

mod forecast;
mod loops;

use super::callers::Callers;
use super::calls::Args;
use super::eval::{Scope, too_many_calls, too_much_work};
use super::recorded::Memory;
use super::syntax::{Call, Expect, Kind, Var, Who};
use super::{Ending, Invocation, Program, Value};
use crate::kernel::proc::{self, CLOCK, MAIN, News, ThreadId};
use crate::kernel::store::Trie;
use crate::kernel::{Func, Kernel, Outcome, Probe, Site, Syscall, Tracer};
use crate::limits;
use crate::source::{Fault, Span};
use loops::Loop;
use std::rc::Rc;

/// One step, as it happens.
#[derive(Clone, Copy)]
pub struct StepEvent<'a> {
    pub number: usize,
    pub kernel: &'a Kernel,
    pub site: Site<'a>,
    pub probe: &'a Probe,
    /// The call that the step belongs to. For a thread that has been woken, it is an earlier one.
    pub call: &'a Rc<Invocation>,
}

pub trait Observer {
    fn step(&mut self, event: StepEvent);
    /// The run has come to a statement.
    fn statement(&mut self, _index: usize) {}
    fn mismatch(&mut self, fault: Fault) {
        drop(fault);
    }
}

#[derive(Clone, PartialEq)]
pub struct Machine {
    pub kernel: Kernel,
    pub steps: usize,
    pub calls: usize,
    pub work: u64,
    pub memory: Memory,
    /// The next statement.
    pc: usize,
    /// Those that are open, the innermost last.
    loops: Vec<Loop>,
    vars: Trie<Value>,
    callers: Callers,
    /// The call of the present line, until all that it woke has run.
    turn: Option<(ThreadId, Rc<Invocation>)>,
}

struct Relay<'a> {
    steps: &'a mut usize,
    callers: &'a Callers,
    turn: &'a Rc<Invocation>,
    observer: &'a mut dyn Observer,
}

impl Tracer for Relay<'_> {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe) {
        let call = self.callers.in_call(site.thread).unwrap_or(self.turn);
        self.observer.step(StepEvent { number: *self.steps, kernel, site, probe, call });
        *self.steps += 1;
    }
}

impl Machine {
    pub fn boot() -> Machine {
        let (kernel, vars, callers) = (Kernel::boot(), Trie::default(), Callers::default());
        Machine {
            kernel,
            steps: 0,
            calls: 0,
            work: 0,
            memory: Memory::default(),
            pc: 0,
            loops: vec![],
            vars,
            callers,
            turn: None,
        }
    }

    /// The statement that is next.
    pub fn pc(&self) -> usize {
        self.pc
    }

    #[cfg(test)]
    pub fn between_calls(&self) -> bool {
        self.turn.is_none()
    }

    /// Runs one statement, or one thread for one dispatch. False at the end of the program.
    pub(crate) fn tick(
        &mut self,
        program: &Program,
        observer: &mut dyn Observer,
    ) -> Result<bool, Fault> {
        let index = self.turn.as_ref().map_or(self.pc, |(_, call)| call.statement);
        let Some(statement) = program.statements.get(index) else { return Ok(false) };
        self.work += 1;
        if self.work > limits::WORK {
            return Err(too_much_work(statement.span));
        }
        let mismatch = match self.turn.clone() {
            Some((thread, call)) => self.go_on(program, thread, &call, observer)?,
            None => {
                observer.statement(index);
                self.pc += 1;
                if let (Kind::Recorded, Some(trace)) = (&statement.kind, &program.recorded) {
                    trace.run(program, index, self, observer)?;
                }
                self.execute(program, index)?
            }
        };
        if let Some(fault) = mismatch {
            self.work += limits::MISMATCH_WORK;
            observer.mismatch(fault);
        }
        Ok(true)
    }

    fn execute(&mut self, program: &Program, index: usize) -> Result<Option<Fault>, Fault> {
        let span = program.statements[index].span;
        match &program.statements[index].kind {
            Kind::Comment | Kind::Narration(_) | Kind::Start | Kind::View(_) | Kind::Detail(_) => {}
            Kind::Recorded | Kind::Folded(_) => {}
            Kind::Call(call) => self.begin(program, index, call)?,
            Kind::Assign { who, var, value } => {
                let thread = self.thread(program, who)?;
                let value = self.scope(program, thread).eval(value)?;
                self.set(*var, value);
            }
            Kind::Check { who, test } => {
                let thread = self.thread(program, who)?;
                return self.scope(program, thread).check(test);
            }
            Kind::Resumed { who, expect } => {
                return self.resumed(program, who, expect.as_deref(), span);
            }
            Kind::Repeat(head) => self.enter_loop(program, index, head)?,
            Kind::End { repeat } => self.end_round(program, *repeat),
        }
        Ok(None)
    }

    fn begin(&mut self, program: &Program, statement: usize, call: &Call) -> Result<(), Fault> {
        let span = program.statements[statement].span;
        if self.calls == limits::CALLS {
            return Err(too_many_calls(span));
        }
        let mut thread = self.thread(program, &call.who)?;
        let args = self.scope(program, thread).arguments(&call.def.signature, &call.args)?;
        let syscall = (call.def.build)(Args(&args));
        if let Syscall::Advance { .. } = syscall {
            thread = CLOCK;
        }
        if let Some((state, since)) = self.callers.hindrance(thread) {
            let who = call.who.as_ref().map_or("main", |who| program.source.slice(who.span));
            let line = program.source.line(program.statements[since].span);
            return Err(span.fault(format!("`{who}` cannot make a call: it {state} line {line}")));
        }
        let child_name = call.result.map(|(_, name)| program.source.slice(name).into());
        self.kernel.begin(
            thread,
            proc::Call {
                function: Func::Called(call.def.signature.name),
                syscall: Some(syscall),
                child_name,
            },
        );
        let call = Rc::new(Invocation { number: self.calls, statement, args });
        self.callers.begin(thread, call.clone());
        self.turn = Some((thread, call));
        self.calls += 1;
        Ok(())
    }

    /// Dispatches one thread. When none is left to run, judges the call that began it all.
    fn go_on(
        &mut self,
        program: &Program,
        thread: ThreadId,
        turn: &Rc<Invocation>,
        observer: &mut dyn Observer,
    ) -> Result<Option<Fault>, Fault> {
        let before = self.steps;
        if self.kernel.dispatch(&mut Relay {
            steps: &mut self.steps,
            callers: &self.callers,
            turn,
            observer,
        }) {
            self.work += (self.steps - before) as u64 + std::mem::take(&mut self.kernel.effort);
            for news in self.kernel.take_news() {
                match news {
                    News::Finished(thread, outcome) => self.collect(program, thread, outcome)?,
                    News::Refused(reason) => {
                        return Err(program.statements[turn.statement].span.fault(reason));
                    }
                    News::Died(thread) => self.callers.died(thread, turn.statement),
                }
            }
            return Ok(None);
        }
        self.turn = None;
        let caller = self.callers.get_mut(thread);
        caller.slept = caller.ending == Ending::Sleeps;
        let ending = caller.ending.clone();
        let expect = turn.call(program).expect.as_ref();
        expect.map_or(Ok(None), |expect| self.scope(program, thread).expect(expect, &ending))
    }

    fn collect(
        &mut self,
        program: &Program,
        thread: ThreadId,
        outcome: Outcome,
    ) -> Result<(), Fault> {
        let call = self.callers.get_mut(thread).call.clone();
        let span = program.statements[call.statement].span;
        if let Outcome::Refused(reason) = outcome {
            return Err(span.fault(reason));
        }
        call.ending(program, &outcome)
            .into_iter()
            .for_each(|ending| self.callers.get_mut(thread).ending = ending);
        for (var, value) in call.assignments(program, &outcome) {
            value.check_limits().map_err(|message| span.fault(message))?;
            self.work += value.weight() as u64;
            self.set(var, value);
        }
        Ok(())
    }

    fn resumed(
        &mut self,
        program: &Program,
        who: &Who,
        expect: Option<&Expect>,
        span: Span,
    ) -> Result<Option<Fault>, Fault> {
        let thread = self.thread(program, who)?;
        let Some(caller) = self.callers.get(thread).filter(|caller| caller.slept).cloned() else {
            return Ok(Some(span.fault(
                "expected a call to have resumed, found that this thread's last call did not sleep",
            )));
        };
        if caller.ending == Ending::Sleeps {
            let line = program.source.line(program.statements[caller.call.statement].span);
            return Ok(Some(span.fault(format!(
                "expected the call on line {line} to have resumed, found that it still sleeps"
            ))));
        }
        expect.map_or(Ok(None), |expect| self.scope(program, thread).expect(expect, &caller.ending))
    }

    fn thread(&mut self, program: &Program, who: &Who) -> Result<ThreadId, Fault> {
        let Some(who) = who else {
            return Ok(self.kernel.procs[self.kernel.threads[MAIN].t_procp].p_tlist[0]);
        };
        let value = self.scope(program, MAIN).eval(who)?;
        value.thread(&self.kernel).ok_or_else(|| {
            let name = program.source.slice(who.span);
            who.span.fault(format!("`{name}` is {value}, which is no process or thread"))
        })
    }

    fn set(&mut self, var: Var, value: Value) {
        *self.vars.entry(var.0.into()) = Some(value);
    }

    fn scope<'a>(&'a mut self, program: &'a Program, thread: ThreadId) -> Scope<'a> {
        let pid = self.kernel.threads[thread].t_procp;
        Scope {
            program,
            kernel: &mut self.kernel,
            vars: &self.vars,
            pid,
            thread,
            work: &mut self.work,
        }
    }
}
