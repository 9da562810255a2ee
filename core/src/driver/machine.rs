//! What every run has, and how its steps reach whoever watches it.

use super::Invocation;
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::ThreadId;
use crate::kernel::{Kernel, Probe, Site, Tracer};
use crate::limits;
use crate::source::{Fault, Span};
use std::rc::Rc;

/// The kernel, and how far it has run.
#[derive(Clone)]
pub struct Machine {
    pub kernel: Kernel,
    pub steps: usize,
    pub calls: usize,
    /// Held to `limits::WORK`.
    pub work: u64,
}

impl Machine {
    pub fn boot() -> Machine {
        Machine { kernel: Kernel::boot(), steps: 0, calls: 0, work: 0 }
    }

    /// Counts one tick, on the statement at `span`.
    pub fn charge_tick(&mut self, span: Span) -> Result<(), Fault> {
        self.work += 1;
        if self.work > limits::WORK { Err(too_much_work(span)) } else { Ok(()) }
    }

    /// Counts what the kernel has done since it had taken `steps`.
    pub fn charge_since(&mut self, steps: usize) {
        self.work += (self.steps - steps) as u64 + std::mem::take(&mut self.kernel.effort);
    }
}

pub fn too_much_work(span: Span) -> Fault {
    let most = limits::WORK / 1_000_000;
    span.fault(format!("this takes the run past the limit of {most} million steps and operations"))
}

pub fn too_many_calls(span: Span) -> Fault {
    span.fault(format!("this takes the run past the limit of {} calls", limits::CALLS))
}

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

    /// These three are those of a [`Tracer`].
    fn follows_functions(&self) -> bool {
        false
    }
    fn enter(&mut self, _: &Kernel, _: Site, _args: &[Word]) {}
    fn leave(&mut self, _: &Kernel, _: Site, _: Leaving) {}
}

impl<F: FnMut(StepEvent)> Observer for F {
    fn step(&mut self, event: StepEvent) {
        self(event);
    }
}

/// Numbers the kernel's steps, and passes them on.
pub struct Relay<'a> {
    pub steps: &'a mut usize,
    /// The call to which the steps of a thread belong.
    pub call_of: &'a dyn Fn(ThreadId) -> &'a Rc<Invocation>,
    pub observer: &'a mut dyn Observer,
}

impl Tracer for Relay<'_> {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe) {
        let call = (self.call_of)(site.thread);
        self.observer.step(StepEvent { number: *self.steps, kernel, site, probe, call });
        *self.steps += 1;
    }

    fn follows_functions(&self) -> bool {
        self.observer.follows_functions()
    }

    fn enter(&mut self, kernel: &Kernel, site: Site, args: &[Word]) {
        self.observer.enter(kernel, site, args);
    }

    fn leave(&mut self, kernel: &Kernel, site: Site, leaving: Leaving) {
        self.observer.leave(kernel, site, leaving);
    }
}
