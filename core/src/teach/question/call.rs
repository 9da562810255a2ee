//! One call with all that it woke, kept step by step, so that a question can look at any part.

use super::{Draft, brief, fails};
use crate::driver::{Ending, Invocation, Role, StepEvent};
use crate::explain::Explanation;
use crate::inspect::{Object, Value};
use crate::kernel::fd::{Fd, FileId, FileProbe};
use crate::kernel::proc::{CLOCK, Pid, ProcProbe, ThreadId};
use crate::kernel::store::Id;
use crate::kernel::{Func, Kernel, Outcome, Probe, Reply, Site};
use crate::markdown::code;
use crate::scene::object_name;
use crate::teach::dice::Dice;
use crate::timeline::{Filter, Timeline};
use crate::view::View;
use crate::words::{capital, shorten};
use std::ops::Range;
use std::rc::Rc;

/// In steps: the longest call that is asked about, and how far back a cause is looked for.
const LONGEST: usize = 1_000;
const MEMORY: usize = 2_000;

pub const SLEEPS: &str = "It sleeps";

pub struct Step {
    pub number: usize,
    pub kernel: Kernel,
    pub thread: ThreadId,
    pub probe: Probe,
    stack: Vec<Func>,
    call: Rc<Invocation>,
}

pub struct Call<'a> {
    pub timeline: &'a Timeline,
    pub filter: Filter,
    /// From its entry on.
    pub steps: Vec<Step>,
}

impl Step {
    fn of(StepEvent { number, kernel, site, probe, call }: StepEvent) -> Step {
        Step {
            number,
            kernel: kernel.clone(),
            thread: site.thread,
            probe: probe.clone(),
            stack: site.stack.to_vec(),
            call: call.clone(),
        }
    }
}

/// The call of a trace may begin with the pid of its caller, as in `29028: close(4)`.
fn split_caller(text: &str) -> (Option<&str>, &str) {
    match text.split_once(": ") {
        Some((pid, call)) if !pid.contains('(') => (Some(pid), call),
        _ => (None, text),
    }
}

impl Timeline {
    /// Shows `watch` each call that has a step in `steps`, until it says false.
    pub(super) fn watch_calls(
        &self,
        steps: Range<usize>,
        filter: Filter,
        watch: &mut dyn FnMut(&Call) -> bool,
    ) {
        if steps.start >= self.steps() {
            return;
        }
        let whole = self.call_steps(steps.start).start..self.call_steps(steps.end - 1).end;
        let mut call = Call { timeline: self, filter, steps: vec![] };
        self.revisit(whole, &mut |_, event| {
            let begins = *event.probe == Probe::Entry && self.is_worth_asking(event.number);
            if call.steps.is_empty() && !begins {
                return true;
            }
            call.steps.push(Step::of(event));
            if event.number + 1 < self.call_steps(event.number).end {
                return true;
            }
            let goes_on = watch(&call);
            call.steps.clear();
            goes_on
        });
    }

    /// Only the first round of a loop is.
    fn is_worth_asking(&self, entry: usize) -> bool {
        let steps = self.call_steps(entry);
        let Some(row) = self.row_at(entry) else { return false };
        let is_repeated = self.program().statement(row).depth > 0
            && self.row(row, entry).is_some_and(|row| row.step < Some(steps.start));
        entry >= self.start() && steps.len() <= LONGEST && !is_repeated
    }
}

impl Call<'_> {
    pub fn entry(&self) -> &Step {
        &self.steps[0]
    }

    pub fn before(&self) -> &Kernel {
        &self.entry().kernel
    }

    pub fn after(&self) -> &Kernel {
        &self.steps[self.steps.len() - 1].kernel
    }

    pub fn pid(&self) -> Pid {
        self.before().threads[self.entry().thread].t_procp
    }

    /// Whether its name begins with one of `stems`. A trace has many variants of a call.
    pub fn is(&self, stems: &[&str]) -> bool {
        let name = self.entry().stack.first().map_or("", |function| function.name());
        stems.iter().any(|stem| name.starts_with(stem))
    }

    /// The same for this call every time, and different for each practice problem.
    pub fn dice(&self) -> Dice {
        let title = self.timeline.title().unwrap_or_default();
        Dice::from_text(&format!("{title} {}", self.entry().number))
    }

    /// Whether it comes from a trace.
    pub fn is_recorded(&self) -> bool {
        self.timeline.program().statement(self.entry().call.statement).role == Role::Recorded
    }

    pub fn number_given(&self, argument: usize) -> Option<i64> {
        match self.entry().call.args.get(argument)? {
            Value::Int(number) => Some(*number),
            _ => None,
        }
    }

    /// Whether the reader sees any of it in `view`.
    pub fn is_in(&self, view: View) -> bool {
        self.steps.iter().any(|step| self.timeline.view_at(step.number, self.filter) == view)
    }

    /// The steps of the caller, without those of the threads that it wakes.
    pub fn own_steps(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.steps.iter().filter(|step| step.thread == self.entry().thread)
    }

    pub fn find(&self, wanted: impl Fn(&Probe) -> bool) -> Option<&Step> {
        self.steps.iter().find(|step| wanted(&step.probe))
    }

    /// The descriptor that it works on.
    pub fn descriptor(&self) -> Option<(Fd, FileId)> {
        self.own_steps().find_map(|step| match step.probe {
            Probe::File(FileProbe::Getf { fd, fp }) => Some((fd, fp)),
            _ => None,
        })
    }

    pub fn reply(&self) -> Option<&Reply> {
        self.own_steps().find_map(|step| match &step.probe {
            Probe::Return(Outcome::Returned(reply)) => Some(reply),
            _ => None,
        })
    }

    pub fn ending(&self) -> Ending {
        self.timeline.ending_in_turn(self.entry().number)
    }

    /// How the call that `thread` slept in has ended, if it has.
    pub fn ending_of(&self, thread: ThreadId) -> Option<Ending> {
        self.steps.iter().find_map(|step| match &step.probe {
            Probe::Return(outcome) if step.thread == thread => {
                self.timeline.program().ending(&step.call, outcome)
            }
            _ => None,
        })
    }

    pub fn caption(&self, step: &Step) -> String {
        let Step { number, kernel, thread, probe, stack, call } = step;
        let site = Site { thread: *thread, stack };
        let event = StepEvent { number: *number, kernel, site, probe, call };
        let caption = Explanation::of(self.timeline.program(), event).caption;
        // A caption knows the first process only by its pid.
        let name = format!("{} ", self.name_of(Object::Proc(Pid(Pid::FIRST))));
        let by_pid = format!("process {} ", Pid::FIRST);
        if self.is_recorded() { caption } else { caption.replace(&by_pid, &name) }
    }

    pub fn caption_of(&self, wanted: impl Fn(&Probe) -> bool) -> Option<String> {
        self.find(wanted).map(|step| self.caption(step))
    }

    /// Shows `watch` the steps that led up to this call.
    pub fn look_back(&self, watch: &mut dyn FnMut(StepEvent)) {
        let entry = self.entry().number;
        self.timeline.revisit(entry.saturating_sub(MEMORY)..entry, &mut |_, event| {
            watch(event);
            true
        });
    }

    /// The latest call before this one that fired such a probe.
    pub fn cause(&self, wanted: impl Fn(&Probe) -> bool) -> Option<String> {
        self.latest_call(&mut |event| wanted(event.probe))
    }

    /// The same for any test of a step.
    pub fn latest_call(&self, wanted: &mut dyn FnMut(StepEvent) -> bool) -> Option<String> {
        let mut found = None;
        self.look_back(&mut |event| {
            if wanted(event) {
                found = Some((event.site.thread, event.call.clone()));
            }
        });
        let (thread, call) = found?;
        let text = self.text_of(&call);
        let is_own = thread == self.entry().thread;
        Some(if is_own { text } else { format!("{text} in {}", self.name(thread)) })
    }

    pub fn text(&self) -> String {
        self.text_of(&self.entry().call)
    }

    fn text_of(&self, call: &Invocation) -> String {
        let text = self.timeline.program().call_text(call).text;
        code(&shorten(split_caller(&text).1, 64))
    }

    /// "Process `child` calls `close(3)`."
    pub fn in_words(&self) -> String {
        let text = self.timeline.program().call_text(&self.entry().call).text;
        let caller = match split_caller(&text) {
            (Some(pid), _) => format!("process {}", code(pid)),
            (None, _) => self.name(self.entry().thread),
        };
        format!("{} calls {}.", capital(&caller), self.text())
    }

    /// By the name that the picture gives it. A process's only thread goes by the process.
    pub fn name(&self, thread: ThreadId) -> String {
        if thread == CLOCK {
            return "the scenario".into();
        }
        let Some(pid) = self.before().threads.get(thread).map(|thread| thread.t_procp) else {
            return "a thread that has ended".into();
        };
        let is_only = self.before().procs.get(pid).is_none_or(|proc| proc.p_lwpid == 1);
        self.name_of(if is_only { Object::Proc(pid) } else { Object::Thread(thread) })
    }

    /// "listener `fast`"
    pub fn name_of(&self, object: Object) -> String {
        let name = object_name(self.before(), self.timeline.given(), object);
        match name.split_once(' ') {
            Some((kind, name)) => format!("{kind} {}", code(&shorten(name, 24))),
            None => name,
        }
    }

    /// If it fails or sleeps: that as an option, and why.
    pub fn setback(&self) -> Option<(String, String)> {
        let option = match self.ending() {
            Ending::Sleeps => SLEEPS.into(),
            Ending::Failed(errno, _) => fails(errno.name()),
            Ending::Recorded(errno) if !errno.is_empty() => fails(&errno),
            _ => return None,
        };
        let decides = |step: &&Step| match step.probe {
            Probe::Proc(ProcProbe::Sleep(_)) => option == SLEEPS,
            Probe::Fail { .. } => option != SLEEPS,
            _ => false,
        };
        let reason = self.caption(self.own_steps().rfind(decides)?);
        Some((option, brief([reason])))
    }

    /// A question whose answer is the setback, or else the option and the reason of `success`.
    pub fn ask(
        &self,
        prompt: impl Into<String>,
        others: Vec<String>,
        success: impl FnOnce() -> Option<(String, String)>,
    ) -> Option<Draft> {
        let (right, reason) = match self.ending() {
            Ending::Returned(_) => success()?,
            _ => self.setback()?,
        };
        Some(Draft { prompt: prompt.into(), right, others, reason })
    }
}
