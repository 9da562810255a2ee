//! A run that ends with nobody left to wake its sleepers.

use super::Interpreter;
use crate::driver::hang::hangs_in_model;
use crate::driver::{Finding, Program};
use crate::kernel::proc::{CLOCK, MAIN, Pid, ThreadState};
use crate::source::Fault;

/// Sleepers after this many are only counted.
const MOST_NAMED: usize = 3;

impl Interpreter {
    /// Who waits for whom, in a run that hangs.
    pub(super) fn diagnose(&self) -> Vec<Finding> {
        let kernel = &self.machine.kernel;
        let place = |tid| {
            let call = self.callers.in_call(tid)?;
            Some((
                self.script.line_of(call.statement),
                self.script.call(call).def.signature.name.into(),
            ))
        };
        let name = |pid: Pid| match (
            kernel.procs[pid].p_tlist[0],
            &kernel.threads[kernel.procs[pid].p_tlist[0]].t_name,
        ) {
            (MAIN, _) => "`main`".into(),
            (_, Some(name)) => format!("`{name}`"),
            _ => format!("process {}", pid.0),
        };
        hangs_in_model(kernel, &place, &name)
    }

    /// Says who sleeps where, at the call that slept last, if no thread is awake.
    pub(super) fn hang(&self) -> Option<Fault> {
        let kernel = &self.machine.kernel;
        let is_anyone_awake = kernel.threads.iter().any(|(tid, thread)| {
            let is_the_programs = tid != CLOCK && !thread.t_libc;
            is_the_programs && !thread.is_asleep() && thread.t_state != ThreadState::Dead
        });
        if is_anyone_awake {
            return None;
        }
        let sleepers = kernel.all_sleepers().into_iter();
        let calls: Vec<_> = sleepers.filter_map(|tid| self.callers.in_call(tid)).collect();
        let mut places = vec![];
        for call in calls.iter().take(MOST_NAMED) {
            let name = self.script.call(call).def.signature.name;
            places.push(format!("in `{name}` on line {}", self.script.line_of(call.statement)));
        }
        if calls.len() > MOST_NAMED {
            places.push(format!("and {} more", calls.len() - MOST_NAMED));
        }
        let span = self.script.statements[calls.last()?.statement].span;
        Some(span.fault(format!("the run ends with every thread asleep: {}", places.join(", "))))
    }
}
