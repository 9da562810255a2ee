//! The kernel at one step, even in the middle of a call.

use super::story::{Present, Setting};
use super::{Filter, Timeline};
use crate::driver::{Driver, Invocation, Observer, Program, StepEvent};
use crate::explain::{Arg, Explanation, Step};
use crate::inspect::{Object, Outline, OutlineRow, Tool, ctstat, ctwatch, pfiles, pfiles_of_file};
use crate::kernel::fd::FileId;
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::kernel::{Func, Kernel, Probe, Site};
use crate::scenario::evaluate;
use crate::scene::{self, Canvas, Focus, Given, Hue, Moment, Scene, UserPictures};
use crate::source::{Error, Source, Span};
use crate::view::{Theme, View, ViewParts};
use std::ops::Range;
use std::rc::Rc;

/// How many steps of a call a picture takes into account. A longer call is taken in parts.
const WINDOW: usize = 400;

/// A long run with no more beats than this keeps room for what is at any of them.
const MOST_BEATS_KEPT: usize = 32;
/// So many of a story's settings have a say in the size of its type.
const MOST_SETTINGS: usize = 8;

/// The kernel at one step.
pub struct Frame {
    program: Rc<dyn Program>,
    /// The checkpoint from which it was reached.
    origin: Rc<dyn Driver>,
    pub(crate) kernel: Kernel,
    pub(super) number: usize,
    /// The state at the stop before, and at both ends of the window.
    previous: Kernel,
    ends: [Kernel; 2],
    /// Missing where the kernel is at rest.
    fired: Option<Fired>,
    /// The probes of the window, and how many of them have fired.
    nearby: Vec<(Pid, Probe)>,
    done: usize,
    /// The thread that runs, or ran last.
    thread: ThreadId,
    /// How many steps have run.
    steps: usize,
    whole_run: Rc<Vec<Kernel>>,
    given: Rc<Given>,
    setting: Setting,
    /// What the story shows and hides at its other stops.
    settings: Vec<Setting>,
    /// What the words that go with it name.
    named: Vec<Object>,
    /// What `View::Auto` means here.
    view: View,
    /// Missing unless the run is of a C program.
    pub(crate) user: Option<Rc<UserPictures>>,
}

struct Fired {
    number: usize,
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
        frame.nearby.push((kernel.threads[site.thread].t_procp, probe.clone()));
        if number == self.wanted {
            let stack = site.stack.to_vec();
            frame.fired = Some(Fired { number, stack, probe: probe.clone(), call: call.clone() });
            frame.thread = site.thread;
            frame.steps = number + 1;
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
            thread: MAIN,
            steps: 0,
            whole_run: if wanted < self.start() { Rc::default() } else { self.whole_run() },
            given: self.given.clone(),
            setting: self.story.setting_at(wanted),
            settings: self.settings(),
            named: vec![],
            view: self.view_at(wanted, Filter::default()),
            user: None,
        };
        let mut capture = Capture { wanted, window, frame };
        let mut driver = origin.checkpoint();
        while driver.machine().steps < capture.window.end {
            let goes_on = driver.tick(&mut capture) == Ok(true);
            assert!(goes_on || driver.machine().steps == self.steps(), "a replay repeats the run");
        }
        capture.frame
    }

    /// The states for which a picture keeps room.
    fn whole_run(&self) -> Rc<Vec<Kernel>> {
        let beats = &self.story.beats;
        if self.story.states.is_empty() && beats.len() <= MOST_BEATS_KEPT {
            return Rc::new(beats.iter().map(|beat| beat.kernel.clone()).collect());
        }
        self.story.states.clone()
    }

    fn settings(&self) -> Vec<Setting> {
        let unfollowed = |setting| Setting { followed: None, ..setting };
        let mut settings: Vec<_> =
            self.story.beats.iter().map(|beat| unfollowed(beat.setting)).collect();
        settings.dedup();
        settings.truncate(MOST_SETTINGS);
        settings
    }

    /// The kernel at a stop of the story. At a beat it is at rest, and shows what has changed since the
    /// beat before.
    #[doc(hidden)]
    pub fn frame_of_stop(&self, stop: usize) -> Frame {
        let mut frame = self.frame(self.step_of_stop(stop));
        let Some(beat) = self.beat(stop) else { return frame };
        let earlier = (0..stop).rev().find_map(|stop| self.beat(stop));
        let has_moved = earlier.map_or(self.start(), |earlier| earlier.steps) < beat.steps;
        if !has_moved {
            frame.nearby.clear();
            frame.ends = [beat.kernel.clone(), beat.kernel.clone()];
        }
        Frame {
            kernel: beat.kernel.clone(),
            previous: earlier.unwrap_or(beat).kernel.clone(),
            fired: None,
            done: frame.nearby.len(),
            thread: if beat.steps == 0 { MAIN } else { frame.thread },
            steps: beat.steps,
            whole_run: self.whole_run(),
            setting: beat.setting,
            named: beat.mentions.iter().map(|(_, object)| *object).collect(),
            view: self.view_of_stop(stop, Filter::default()),
            ..frame
        }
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
        let value = evaluate(&source, &self.kernel, self.thread, &|name| driver.variable(name));
        Ok(Arg::from(&value.map_err(|fault| source.locate(*fault))?))
    }

    /// The run as it is after the last whole tick up to this step.
    fn driver(&self) -> Box<dyn Driver> {
        let steps = self.steps;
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
        self.svg_in(Theme::Light, view, width)
    }

    #[doc(hidden)]
    pub fn svg_in(&self, theme: Theme, view: View, width: u32) -> String {
        let canvas = Canvas::new(width.min(i32::MAX as u32) as i32, 560);
        let Explanation { caption, note, .. } = self.explanation();
        self.scene(view, canvas, Focus::default())
            .document_in(theme, &[caption].into_iter().chain(note).collect::<Vec<_>>().join(" "))
    }

    #[doc(hidden)]
    pub fn explanation(&self) -> Explanation {
        self.event().map_or_else(Explanation::idle, |event| Explanation::of(&*self.program, event))
    }

    #[doc(hidden)]
    pub fn scene(&self, view: View, canvas: Canvas, focus: Focus) -> Scene {
        let parts_of = |setting: &Setting| {
            let hidden = if focus.under_the_hood { ViewParts::default() } else { setting.hidden };
            let usual = ViewParts::usual(focus.under_the_hood);
            usual.with(setting.shown).without(hidden).with(focus.opened)
        };
        let part_sets: Vec<_> = self.settings.iter().map(parts_of).collect();
        let named = if focus.lit.is_some() { focus.lit.as_slice() } else { &self.named };
        let user = self.user.as_deref();
        let moment = Moment {
            kernel: &self.kernel,
            previous: &self.previous,
            ends: &self.ends,
            whole_run: &self.whole_run,
            user: user.map(|user| &user.now),
            previous_user: user.and_then(|user| user.previous.as_ref()),
            user_run: user.map_or(&[], |user| &user.run),
            pid: self.pid(),
            probe: self.probe(),
            nearby: &self.nearby,
            done: self.done,
            steps: self.steps,
            given: &self.given,
            parts: parts_of(&self.setting),
            part_sets: &part_sets,
            largest_type: i32::MAX,
            under_the_hood: focus.under_the_hood,
            named,
            followed: self.setting.followed,
            pointed: focus.pointed,
            selected: focus.selected,
        };
        let view = if view == View::Auto { self.view } else { view };
        Scene { step: self.steps, ..scene::draw(view, &moment, canvas) }
    }

    /// What the target of a link into the picture, such as `child: file_t(1)`, is at this step.
    #[doc(hidden)]
    pub fn object(&self, target: &str) -> Option<Object> {
        let present = Present { source: self.program.source(), driver: &*self.driver() };
        present.linked(target, Span::default()).ok()?
    }

    /// The object in the picture whose slug this is.
    #[doc(hidden)]
    pub fn object_with_slug(&self, slug: &str, view: View, focus: Focus) -> Option<Object> {
        // With room to spare, little is folded away.
        let scene = self.scene(view, Canvas::new(2000, 2000), focus);
        scene.shapes.iter().filter_map(|shape| shape.object).find(|object| object.slug() == slug)
    }

    /// The colour that the picture gives `object`.
    #[doc(hidden)]
    pub fn hue(&self, object: Object) -> Hue {
        Hue::of(&self.kernel, object)
    }

    /// What the picture calls `object`, and what more there is to say of it.
    #[doc(hidden)]
    pub fn describe(&self, object: Object) -> (String, Option<String>) {
        let note = scene::note_on(&self.kernel, self.probe(), &self.given, object);
        let user = self.user.as_deref().map(|user| &user.now);
        (scene::object_name_in(&self.kernel, &self.given, user, object), note)
    }

    fn probe(&self) -> Option<&Probe> {
        self.fired.as_ref().map(|fired| &fired.probe)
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

    /// What a command of illumos would print of `selected`, or of what the scenario follows. Without
    /// either, `pfiles` takes the running process, and the others every contract.
    #[doc(hidden)]
    pub fn printout(&self, tool: Tool, selected: Option<Object>) -> String {
        let chosen = selected.or(self.setting.followed);
        match (tool, chosen) {
            (Tool::Ctstat, _) => ctstat(&self.kernel, chosen),
            (Tool::Ctwatch, _) => ctwatch(&self.kernel, chosen),
            (Tool::Pfiles, Some(Object::Proc(pid) | Object::Slot(pid, _))) => {
                pfiles(&self.kernel, pid)
            }
            (Tool::Pfiles, Some(Object::File(fp))) => pfiles_of_file(&self.kernel, fp),
            (Tool::Pfiles, _) => pfiles(&self.kernel, self.pid()),
        }
    }

    pub(super) fn file_of(&self, object: Object) -> Option<FileId> {
        match (object, object.next_in_chain(&self.kernel)) {
            (Object::File(fp), _) | (_, Some(Object::File(fp))) => Some(fp),
            _ => None,
        }
    }

    fn pid(&self) -> Pid {
        self.kernel.threads[self.thread].t_procp
    }

    fn event(&self) -> Option<StepEvent<'_>> {
        let Fired { number, stack, probe, call } = self.fired.as_ref()?;
        let site = Site { thread: self.thread, stack };
        Some(StepEvent { number: *number, kernel: &self.kernel, site, probe, call })
    }
}
