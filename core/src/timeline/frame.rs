//! The kernel at one step, even in the middle of a call.

mod capture;

use super::story::{Present, Setting};
use crate::driver::{Driver, Glimpse, Invocation, Program, StepEvent};
use crate::explain::{Arg, Explanation, Step};
use crate::inspect::{
    Object, Outline, OutlineRow, Tool, ctstat, ctwatch, pfiles, pfiles_of_file, zdb,
};
use crate::kernel::fd::FileId;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::ZfsProbe;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::{Func, Kernel, Probe, Site};
use crate::scenario::evaluate;
use crate::scene::{self, Canvas, Focus, Given, Hue, Moment, Scene, UserPictures};
use crate::source::{Error, Source, Span};
use crate::view::{Theme, View, ViewParts};
use std::rc::Rc;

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
    glimpse: Option<Rc<Glimpse>>,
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
        let value = evaluate(&source, &self.kernel, self.thread, &|name| {
            driver.variable_of(self.thread, name)
        });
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
        let view = if view == View::Auto { self.view } else { view };
        Scene {
            step: self.steps,
            ..self.with_moment(focus, |moment| scene::draw(view, moment, canvas))
        }
    }

    /// The file that the picture of ZFS is about.
    pub(crate) fn file_in_view(&self) -> Option<ZnodeId> {
        self.with_moment(Focus::default(), scene::main_file)
    }

    /// At the end of a call that has cut the power, the kernel as that call found it.
    pub(crate) fn before_power_cut(&self) -> Option<&Kernel> {
        let is_cut =
            |(_, probe): &(Pid, Probe)| matches!(probe, Probe::Zfs(ZfsProbe::PowerCut { .. }));
        let has_returned = matches!(self.probe(), Some(Probe::Return(_)));
        (has_returned && self.nearby[..self.done].iter().any(is_cut)).then_some(&self.ends[0])
    }

    /// Whether the run goes below the znode.
    #[doc(hidden)]
    pub fn has_pool(&self) -> bool {
        self.kernel.pool().is_some()
    }

    /// Whether `object` is a file of ZFS, or its vnode.
    #[doc(hidden)]
    pub fn has_blocks(&self, object: Object) -> bool {
        let (Object::Vnode(vp) | Object::Znode(vp)) = object else { return false };
        !object.is_freed(&self.kernel) && self.kernel.obj_of(vp).is_some() && !self.kernel.recorded
    }

    fn with_moment<T>(&self, focus: Focus, look: impl FnOnce(&Moment) -> T) -> T {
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
        look(&moment)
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

    /// What a C program has outside the kernel here.
    #[doc(hidden)]
    pub fn glimpse(&self) -> Option<&Rc<Glimpse>> {
        self.glimpse.as_ref()
    }

    /// The thread that runs, or ran last.
    #[doc(hidden)]
    pub fn thread(&self) -> ThreadId {
        self.thread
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

    /// Whether `tool` has anything to look at in this run.
    #[doc(hidden)]
    pub fn offers(&self, tool: Tool) -> bool {
        tool != Tool::Zdb || self.kernel.pool().is_some()
    }

    /// What a command of illumos would print of `selected`, or of what the scenario follows. Without
    /// either, `pfiles` takes the running process, `zdb` the newest file, and the others every
    /// contract.
    #[doc(hidden)]
    pub fn printout(&self, tool: Tool, selected: Option<Object>) -> String {
        let chosen = selected.or(self.setting.followed);
        match (tool, chosen) {
            (Tool::Ctstat, _) => ctstat(&self.kernel, chosen),
            (Tool::Ctwatch, _) => ctwatch(&self.kernel, chosen),
            (Tool::Zdb, _) => zdb(&self.kernel, chosen),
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
