//! The kernel at one step, even in the middle of a call.

use super::{Filter, Timeline};
use crate::View;
use crate::explain::{Step, Telling};
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::kernel::{Kernel, Probe, Site};
use crate::scenario::inspect::{Object, Outline, OutlineRow};
use crate::scenario::{Invocation, Observer, Program, StepEvent};
use crate::scene::{self, Canvas, Focus, Moment, Scene};
use std::rc::Rc;

/// How many probes of one dispatch a frame keeps. A picture looks no further than this.
const NEARBY: usize = 4096;

/// The kernel at one step.
pub struct Frame {
    program: Rc<Program>,
    pub(crate) kernel: Kernel,
    /// Missing only in a run with no steps.
    fired: Option<Fired>,
    /// The probes of the dispatch that the step is in, and how many of them have fired.
    nearby: Vec<(Pid, Probe)>,
    done: usize,
    /// What `View::Auto` means here.
    view: View,
}

struct Fired {
    number: usize,
    thread: ThreadId,
    stack: Vec<&'static str>,
    probe: Probe,
    call: Rc<Invocation>,
}

struct Capture {
    wanted: usize,
    frame: Frame,
}

impl Observer for Capture {
    fn step(&mut self, event: StepEvent) {
        let (frame, StepEvent { number, kernel, site, probe, call }) = (&mut self.frame, event);
        if number == self.wanted {
            frame.kernel = kernel.clone();
            let (thread, stack) = (site.thread, site.stack.to_vec());
            frame.fired =
                Some(Fired { number, thread, stack, probe: probe.clone(), call: call.clone() });
            if frame.nearby.len() == NEARBY {
                frame.nearby.clear();
            }
            frame.done = frame.nearby.len() + 1;
        }
        if frame.nearby.len() < NEARBY {
            frame.nearby.push((kernel.threads[site.thread].t_procp, probe.clone()));
        }
    }
}

impl Timeline {
    /// The kernel at `step`, or at the last step if there are not so many.
    pub fn frame(&self, step: usize) -> Frame {
        let wanted = step.min(self.last());
        let after = self.checkpoints.partition_point(|machine| machine.steps <= wanted);
        let mut machine = self.checkpoints[after - 1].clone();
        let (program, view) = (self.program.clone(), self.view_at(wanted, Filter::default()));
        let frame = Frame {
            program,
            kernel: machine.kernel.clone(),
            fired: None,
            nearby: vec![],
            done: 0,
            view,
        };
        let mut capture = Capture { wanted, frame };
        while capture.frame.fired.is_none() && wanted < self.steps() {
            capture.frame.nearby.clear();
            let ticked = machine.tick(&self.program, &mut capture);
            assert!(
                ticked == Ok(true) || capture.frame.fired.is_some(),
                "a replay repeats the run"
            );
        }
        capture.frame
    }
}

impl Frame {
    /// The step in words and numbers. Missing if the run has no steps.
    pub fn step(&self) -> Option<Step> {
        self.event().map(|event| Step::of(&self.program, event))
    }

    /// The picture, as an SVG document laid out for `width` pixels.
    pub fn svg(&self, view: View, width: u32) -> String {
        let canvas = Canvas::new(width.min(i32::MAX as u32) as i32, 560);
        self.scene(view, canvas, Focus::default()).document(&self.telling().caption)
    }

    #[doc(hidden)]
    pub fn telling(&self) -> Telling {
        self.event().map_or_else(Telling::idle, |event| Telling::of(&self.program, event))
    }

    #[doc(hidden)]
    pub fn scene(&self, view: View, canvas: Canvas, focus: Focus) -> Scene {
        let probe = self.fired.as_ref().map(|fired| &fired.probe);
        let moment = Moment {
            kernel: &self.kernel,
            pid: self.pid(),
            probe,
            nearby: &self.nearby,
            done: self.done,
        };
        scene::draw(if view == View::Auto { self.view } else { view }, &moment, canvas, focus)
    }

    /// The inspector: the fields of `selected`, then those of the running process.
    #[doc(hidden)]
    pub fn outline(&self, selected: Option<Object>, toggled: &[String]) -> Vec<OutlineRow> {
        let mut outline = Outline { kernel: &self.kernel, toggled, rows: vec![] };
        let process = Object::Proc(self.pid());
        for object in selected.filter(|object| *object != process).into_iter().chain([process]) {
            outline.add_object(object);
        }
        outline.rows
    }

    fn pid(&self) -> Pid {
        self.kernel.threads[self.fired.as_ref().map_or(MAIN, |fired| fired.thread)].t_procp
    }

    fn event(&self) -> Option<StepEvent<'_>> {
        let Fired { number, thread, stack, probe, call } = self.fired.as_ref()?;
        let site = Site { thread: *thread, stack };
        Some(StepEvent { number: *number, kernel: &self.kernel, site, probe, call })
    }
}
