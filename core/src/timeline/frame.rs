//! The kernel at one step, even in the middle of a call.

use super::{Filter, Timeline};
use crate::driver::{Driver, Invocation, Observer, Program, StepEvent};
use crate::explain::{Arg, Explanation, Step};
use crate::inspect::{Object, Outline, OutlineRow, Tool, ctstat, ctwatch, pfiles};
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::kernel::{Func, Kernel, Probe, Site};
use crate::scenario::evaluate;
use crate::scene::{self, Canvas, Focus, Moment, Scene};
use crate::source::{Error, Source};
use crate::view::View;
use std::ops::Range;
use std::rc::Rc;

/// How many steps of a call a picture takes into account. A longer call is taken in parts.
const WINDOW: usize = 400;

/// The kernel at one step.
pub struct Frame {
    program: Rc<dyn Program>,
    /// The checkpoint from which it was reached.
    origin: Rc<dyn Driver>,
    pub(crate) kernel: Kernel,
    pub(super) number: usize,
    /// The state one step earlier, and at both ends of the window.
    previous: Kernel,
    ends: [Kernel; 2],
    /// Missing only in a run with no steps.
    fired: Option<Fired>,
    /// The probes of the window, and how many of them have fired.
    nearby: Vec<(Pid, Probe)>,
    done: usize,
    caller: ThreadId,
    /// What `View::Auto` means here.
    view: View,
}

struct Fired {
    number: usize,
    thread: ThreadId,
    stack: Vec<Func>,
    probe: Probe,
    call: Rc<Invocation>,
}

struct Capture {
    wanted: usize,
    window: Range<usize>,
    frame: Frame,
}

impl Observer for Capture {
    fn step(&mut self, StepEvent { number, kernel, site, probe, call }: StepEvent) {
        if !self.window.contains(&number) {
            return;
        }
        let frame = &mut self.frame;
        if frame.nearby.is_empty() {
            frame.caller = site.thread;
        }
        frame.nearby.push((kernel.threads[site.thread].t_procp, probe.clone()));
        if number == self.wanted {
            let (thread, stack) = (site.thread, site.stack.to_vec());
            frame.fired =
                Some(Fired { number, thread, stack, probe: probe.clone(), call: call.clone() });
            frame.done = frame.nearby.len();
        }
        let [first, last] = &mut frame.ends;
        let (start, end) = (self.window.start, self.window.end - 1);
        let previous = self.wanted.saturating_sub(1).max(start);
        for (state, at) in [
            (&mut frame.kernel, self.wanted),
            (&mut frame.previous, previous),
            (first, start),
            (last, end),
        ] {
            if number == at {
                *state = kernel.clone();
            }
        }
    }
}

impl Timeline {
    /// The kernel at `step`, or at the last step if there are not so many.
    pub fn frame(&self, step: usize) -> Frame {
        let wanted = step.min(self.last());
        let call = self.call_steps(wanted);
        let start = wanted - (wanted - call.start) % WINDOW;
        let window = start..call.end.min(start + WINDOW).min(self.steps());
        let origin = self.checkpoint_before(start);
        let kernel = &origin.machine().kernel;
        let frame = Frame {
            program: self.program.clone(),
            origin: origin.clone(),
            kernel: kernel.clone(),
            number: wanted,
            previous: kernel.clone(),
            ends: [kernel.clone(), kernel.clone()],
            fired: None,
            nearby: vec![],
            done: 0,
            caller: MAIN,
            view: self.view_at(wanted, Filter::default()),
        };
        let mut capture = Capture { wanted, window, frame };
        let mut driver = origin.checkpoint();
        while driver.machine().steps < capture.window.end {
            let goes_on = driver.tick(&mut capture) == Ok(true);
            assert!(goes_on || driver.machine().steps == self.steps(), "a replay repeats the run");
        }
        capture.frame
    }
}

impl Frame {
    /// The step in words and numbers. Missing if the run has no steps.
    pub fn step(&self) -> Option<Step> {
        self.event().map(|event| Step::of(&*self.program, event))
    }

    /// The value of an expression at this step, as `check` would see it in the running thread:
    /// `file_t(3).f_count`, or `fi_list[fd].uf_flag` with a variable of the scenario.
    pub fn eval(&self, expression: &str) -> Result<Arg, Error> {
        let source = Source::new(expression.into())?;
        let driver = self.driver();
        let value = evaluate(&source, &self.kernel, self.thread(), &|name| driver.variable(name));
        Ok(Arg::from(&value.map_err(|fault| source.locate(*fault))?))
    }

    /// The run as it is after the last whole tick up to this step.
    fn driver(&self) -> Box<dyn Driver> {
        let steps = self.fired.as_ref().map_or(0, |fired| fired.number + 1);
        let mut driver = self.origin.checkpoint();
        while driver.machine().steps < steps {
            let mut next = driver.checkpoint();
            if next.tick(&mut |_: StepEvent| {}) != Ok(true) || next.machine().steps > steps {
                break;
            }
            driver = next;
        }
        driver
    }

    /// The picture, as an SVG document laid out for `width` pixels.
    pub fn svg(&self, view: View, width: u32) -> String {
        let canvas = Canvas::new(width.min(i32::MAX as u32) as i32, 560);
        let Explanation { caption, note, .. } = self.explanation();
        self.scene(view, canvas, Focus::default())
            .document(&[caption].into_iter().chain(note).collect::<Vec<_>>().join(" "))
    }

    #[doc(hidden)]
    pub fn explanation(&self) -> Explanation {
        self.event().map_or_else(Explanation::idle, |event| Explanation::of(&*self.program, event))
    }

    #[doc(hidden)]
    pub fn scene(&self, view: View, canvas: Canvas, focus: Focus) -> Scene {
        let Frame { kernel, previous, ends, nearby, .. } = self;
        let probe = self.fired.as_ref().map(|fired| &fired.probe);
        let moment = Moment {
            kernel,
            previous,
            ends,
            pid: self.pid(),
            caller: self.caller,
            probe,
            nearby,
            done: self.done,
        };
        let step = self.fired.as_ref().map_or(0, |fired| fired.number);
        Scene {
            step,
            ..scene::draw(if view == View::Auto { self.view } else { view }, &moment, canvas, focus)
        }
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

    /// What a command of illumos would print of `selected`. Without one, `pfiles` takes the running
    /// process, and the others every contract.
    #[doc(hidden)]
    pub fn printout(&self, tool: Tool, selected: Option<Object>) -> String {
        match (tool, selected) {
            (Tool::Ctstat, _) => ctstat(&self.kernel, selected),
            (Tool::Ctwatch, _) => ctwatch(&self.kernel, selected),
            (_, Some(Object::Proc(pid) | Object::Slot(pid, _))) => pfiles(&self.kernel, pid),
            _ => pfiles(&self.kernel, self.pid()),
        }
    }

    pub(super) fn file_of(&self, object: Object) -> Option<crate::kernel::fd::FileId> {
        match (object, object.next_in_chain(&self.kernel)) {
            (Object::File(fp), _) | (_, Some(Object::File(fp))) => Some(fp),
            _ => None,
        }
    }

    fn thread(&self) -> ThreadId {
        self.fired.as_ref().map_or(MAIN, |fired| fired.thread)
    }

    fn pid(&self) -> Pid {
        self.kernel.threads[self.thread()].t_procp
    }

    fn event(&self) -> Option<StepEvent<'_>> {
        let Fired { number, thread, stack, probe, call } = self.fired.as_ref()?;
        let site = Site { thread: *thread, stack };
        Some(StepEvent { number: *number, kernel: &self.kernel, site, probe, call })
    }
}
