//! Runs a script, a small piece at a time.

mod forecast;
mod hang;
mod loops;

use super::Script;
use super::callers::Callers;
use super::calls::Args;
use super::eval::Scope;
use super::syntax::{Call, Expect, Kind, Var, Who};
use crate::driver::{
    Driver, Ending, Invocation, Machine, Observer, Program, Relay, Report, too_many_calls,
};
use crate::inspect::Value;
use crate::kernel::fs::zfs::pool::ZfsCall;
use crate::kernel::proc::{self, CLOCK, MAIN, News, ThreadId};
use crate::kernel::store::Trie;
use crate::kernel::{Func, Outcome, Syscall};
use crate::limits;
use crate::source::{Fault, Span};
use loops::Loop;
use std::rc::Rc;

#[derive(Clone)]
pub struct Interpreter {
    script: Rc<Script>,
    machine: Machine,
    /// The next statement.
    pc: usize,
    /// Those that are open, the innermost last.
    loops: Vec<Loop>,
    vars: Trie<Value>,
    callers: Callers,
    /// The call of the present line, until all that it woke has run.
    turn: Option<(ThreadId, Rc<Invocation>)>,
}

impl Driver for Interpreter {
    fn machine(&self) -> &Machine {
        &self.machine
    }

    fn tick(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault> {
        let script = &*self.script.clone();
        let index = self.turn.as_ref().map_or(self.pc, |(_, call)| call.statement);
        let Some(statement) = script.statements.get(index) else { return Ok(false) };
        self.machine.charge_tick(statement.span)?;
        let mismatch = match self.turn.clone() {
            Some((thread, call)) => self.go_on(script, thread, &call, observer)?,
            None => {
                observer.statement(index);
                self.pc += 1;
                self.execute(script, index)?
            }
        };
        if let Some(fault) = mismatch {
            self.machine.work += limits::MISMATCH_WORK;
            observer.mismatch(fault);
        }
        Ok(true)
    }

    fn checkpoint(&self) -> Box<dyn Driver> {
        Box::new(self.clone())
    }

    fn next_statement(&self) -> usize {
        self.pc
    }

    fn variable(&self, name: &str) -> Option<Value> {
        let number = self.script.variables.iter().position(|known| **known == *name)?;
        self.vars.get(number as u64).cloned()
    }

    fn conclude(&self, report: &mut Report) {
        if report.error.is_none() {
            report.hang = self.hang().map(|fault| self.script.source.locate(*fault));
            report.diagnosis.extend(report.hang.iter().flat_map(|_| self.diagnose()));
        }
    }
}

impl Interpreter {
    /// It will run `script` on `machine`, from the statement `pc`.
    pub fn new(script: Rc<Script>, machine: Machine, pc: usize) -> Interpreter {
        let (vars, callers) = (Trie::default(), Callers::default());
        Interpreter { script, machine, pc, loops: vec![], vars, callers, turn: None }
    }

    fn execute(&mut self, script: &Script, index: usize) -> Result<Option<Fault>, Fault> {
        let span = script.statements[index].span;
        match &script.statements[index].kind {
            Kind::Comment
            | Kind::Narration(_)
            | Kind::Start
            | Kind::View(_)
            | Kind::Detail(_)
            | Kind::Direction(_) => {}
            Kind::Call(call) => self.begin(script, index, call)?,
            Kind::Assign { who, var, value } => {
                let thread = self.thread(script, who)?;
                let value = self.scope(script, thread).eval(value)?;
                self.set(*var, value);
            }
            Kind::Check { who, test } => {
                let thread = self.thread(script, who)?;
                return self.scope(script, thread).check(test);
            }
            Kind::Resumed { who, expect } => {
                return self.resumed(script, who, expect.as_deref(), span);
            }
            Kind::Repeat(head) => self.enter_loop(script, index, head)?,
            Kind::End { repeat } => self.end_round(script, *repeat),
        }
        Ok(None)
    }

    fn begin(&mut self, script: &Script, statement: usize, call: &Call) -> Result<(), Fault> {
        let span = script.statements[statement].span;
        if self.machine.calls == limits::CALLS {
            return Err(too_many_calls(span));
        }
        let mut thread = self.thread(script, &call.who)?;
        let args = self.scope(script, thread).arguments(&call.def.signature, &call.args)?;
        let syscall = (call.def.build)(Args(&args));
        if let Syscall::Advance { .. } | Syscall::Zfs(ZfsCall::Crash) = syscall {
            thread = CLOCK;
        }
        if let Some((state, since)) = self.callers.hindrance(thread) {
            let who = call.who.as_ref().map_or("main", |who| script.source.slice(who.span));
            let line = script.source.line(script.statements[since].span);
            return Err(span.fault(format!("`{who}` cannot make a call: it {state} line {line}")));
        }
        let child_name = call.result.map(|(_, name)| script.source.slice(name).into());
        self.machine.kernel.begin(
            thread,
            proc::Call {
                function: Func::Called(call.def.signature.name),
                syscall: Some(syscall),
                child_name,
            },
        );
        let call =
            Rc::new(Invocation { number: self.machine.calls, statement, args, described: None });
        self.callers.begin(thread, call.clone());
        self.turn = Some((thread, call));
        self.machine.calls += 1;
        Ok(())
    }

    /// Dispatches one thread. When none is left to run, judges the call that began it all.
    fn go_on(
        &mut self,
        script: &Script,
        thread: ThreadId,
        turn: &Rc<Invocation>,
        observer: &mut dyn Observer,
    ) -> Result<Option<Fault>, Fault> {
        let before = self.machine.steps;
        let call_of = &|thread| self.callers.in_call(thread).unwrap_or(turn);
        let mut relay = Relay { steps: &mut self.machine.steps, call_of, observer };
        if self.machine.kernel.dispatch(&mut relay) {
            self.machine.charge_since(before);
            for news in self.machine.kernel.take_news() {
                match news {
                    News::Finished(thread, outcome) => self.collect(script, thread, outcome)?,
                    News::Refused(reason) => {
                        return Err(script.statements[turn.statement].span.fault(reason));
                    }
                    News::Died(thread) => self.callers.died(thread, turn.statement),
                    News::Restarted(thread) => self.callers.restarted(thread),
                }
            }
            return Ok(None);
        }
        self.turn = None;
        let caller = self.callers.get_mut(thread);
        caller.slept = caller.ending == Ending::Sleeps;
        let ending = caller.ending.clone();
        let expect = script.call(turn).expect.as_ref();
        expect.map_or(Ok(None), |expect| self.scope(script, thread).expect(expect, &ending))
    }

    fn collect(
        &mut self,
        script: &Script,
        thread: ThreadId,
        outcome: Outcome,
    ) -> Result<(), Fault> {
        let call = self.callers.get_mut(thread).call.clone();
        let span = script.statements[call.statement].span;
        if let Outcome::Refused(reason) = outcome {
            return Err(span.fault(reason));
        }
        if let Some(ending) = script.ending(&call, &outcome) {
            self.callers.get_mut(thread).ending = ending;
        }
        for (var, value) in script.assignments(&call, &outcome) {
            value.check_limits().map_err(|message| span.fault(message))?;
            self.machine.work += value.weight() as u64;
            self.set(var, value);
        }
        Ok(())
    }

    fn resumed(
        &mut self,
        script: &Script,
        who: &Who,
        expect: Option<&Expect>,
        span: Span,
    ) -> Result<Option<Fault>, Fault> {
        let thread = self.thread(script, who)?;
        let Some(caller) = self.callers.get(thread).filter(|caller| caller.slept).cloned() else {
            return Ok(Some(span.fault(
                "expected a call to have resumed, found that this thread's last call did not sleep",
            )));
        };
        if caller.ending == Ending::Sleeps {
            let line = script.source.line(script.statements[caller.call.statement].span);
            return Ok(Some(span.fault(format!(
                "expected the call on line {line} to have resumed, found that it still sleeps"
            ))));
        }
        expect.map_or(Ok(None), |expect| self.scope(script, thread).expect(expect, &caller.ending))
    }

    fn thread(&mut self, script: &Script, who: &Who) -> Result<ThreadId, Fault> {
        let Some(who) = who else {
            return Ok(
                self.machine.kernel.procs[self.machine.kernel.threads[MAIN].t_procp].p_tlist[0]
            );
        };
        let value = self.scope(script, MAIN).eval(who)?;
        value.thread(&self.machine.kernel).ok_or_else(|| {
            let name = script.source.slice(who.span);
            who.span.fault(format!("`{name}` is {value}, which is no process or thread"))
        })
    }

    fn set(&mut self, var: Var, value: Value) {
        *self.vars.entry(var.0.into()) = Some(value);
    }

    fn scope<'a>(&'a mut self, script: &'a Script, thread: ThreadId) -> Scope<'a> {
        let pid = self.machine.kernel.threads[thread].t_procp;
        Scope {
            source: &script.source,
            kernel: &mut self.machine.kernel,
            vars: &self.vars,
            pid,
            thread,
            work: &mut self.machine.work,
        }
    }
}
