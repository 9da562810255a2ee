//! How a trace plugs into the machine. It is a trait, so that a build that never reads a trace, as
//! the lesson widget does not, leaves the importers and the replay out.

use super::{Ending, Invocation, Machine, Observer, Program, StepEvent};
use crate::Report;
use crate::source::Fault;
use std::any::Any;
use std::rc::Rc;

pub trait Recorded: Any {
    /// Runs the statement `index`.
    fn run(
        &self,
        program: &Program,
        index: usize,
        machine: &mut Machine,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault>;
    /// The statement as a row of the scenario pane.
    fn row(&self, index: usize) -> String;
    /// The statement as a line of `fdscope run`.
    fn line(&self, index: usize) -> String;
    fn ending(&self, call: &Invocation) -> Ending;
    /// The sentence for the entry or the return of a call that `who` makes.
    fn tell(&self, event: StepEvent, who: &str) -> String;
    /// Adds its counts and findings.
    fn close(&self, program: &Program, machine: &Machine, report: &mut Report);
}

/// What the replay knows beside the kernel. It is part of each checkpoint.
#[derive(Clone, Default)]
pub struct Memory(pub Option<Rc<dyn Any>>);

/// It follows from the statements that have run, which a machine compares already.
impl PartialEq for Memory {
    fn eq(&self, _: &Memory) -> bool {
        true
    }
}
