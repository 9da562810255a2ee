//! What the player is doing, and the one reducer that changes it. None of this needs a browser.

mod action;
mod attention;
mod moves;
mod predict;
#[cfg(test)]
mod tests;

use super::shared::Shared;
pub use action::Action;
use fdscope_core::Timeline;
use fdscope_core::shell::{Beat, Bounds, Choice, Filter, Object, Question, Quiz, Tool, ViewParts};
pub use predict::{Asker, Given};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// In percent.
pub const SPEEDS: [u32; 4] = [100, 200, 400, 50];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Depth {
    /// From stop to stop.
    Story,
    /// From step to step, with the panes.
    #[default]
    UnderTheHood,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Panes {
    pub scenario: bool,
    pub kernel: bool,
    pub inspector: bool,
}

impl Panes {
    pub const NONE: Panes = Panes { scenario: false, kernel: false, inspector: false };
}

impl Default for Panes {
    fn default() -> Panes {
        Panes { scenario: true, kernel: true, inspector: true }
    }
}

#[derive(Clone, Default, PartialEq)]
pub enum Layout {
    #[default]
    Player,
    /// The picture is always whole, even if it must shrink for that.
    Projected,
    /// The drawing, its words, back and next.
    Figure(Origin),
}

/// Where a figure's link leads.
#[derive(Clone, PartialEq)]
pub struct Origin {
    pub site: Rc<str>,
    /// The name of the lesson that is playing, if one is.
    pub lesson: Option<Rc<str>>,
}

/// What an author can fix, through the element's attributes.
#[derive(Clone, Default, PartialEq)]
pub struct Options {
    pub filter: Filter,
    pub bounds: Bounds,
    pub layout: Layout,
    pub panes: Panes,
    /// The reader may go from the story to under the hood, and back.
    pub has_story: bool,
    /// Playback starts again at its end.
    pub loops: bool,
}

/// What the reader has opened in the panes.
#[derive(Clone, Default, PartialEq)]
pub struct Folds {
    pub setup: bool,
    pub tool: Option<Tool>,
    /// The paths of the inspector's rows that are not as they began.
    pub fields: Vec<String>,
}

/// A run, and how far the reader is with it.
#[derive(Clone, Default)]
pub struct Run {
    pub timeline: Option<Shared<Timeline>>,
    pub step: usize,
    /// The end of a program's text, which the reader has added by typing and choosing.
    pub added: Rc<str>,
    /// Missing between two stops. Under the hood, it is kept until the reader moves.
    pub stop: Option<usize>,
    /// By stop.
    pub replies: BTreeMap<usize, Choice>,
    /// To the questions of Predict, by the step at which each is asked.
    pub guesses: BTreeMap<usize, Given>,
}

#[derive(Clone, Default)]
pub struct State {
    pub run: Run,
    /// While an experiment is on screen, the run that offered it.
    pub lesson: Option<Run>,
    /// While a long run is loaded, how many calls it has made.
    pub loading: Option<usize>,
    /// Why the source cannot be used, one reason to a line.
    pub errors: String,
    pub depth: Depth,
    /// If the latest move was to the next stop, how many steps had run before it.
    pub came_from: Option<usize>,
    /// An answer that has not been checked yet. Next checks it, so that it is not lost.
    pub draft_reply: Option<Choice>,
    /// Present while Predict is on.
    pub asker: Option<Asker>,
    /// Its first question that is asked at this step or later.
    pub upcoming: Option<Shared<Question>>,
    pub playing: bool,
    /// Playback waits while the player cannot be seen.
    pub off_screen: bool,
    /// An index into `SPEEDS`.
    pub speed: usize,
    pub options: Options,
    /// The reader's own choice of view and detail, which holds under the hood.
    pub chosen: Filter,
    pub opened: ViewParts,
    pub selected: Option<Object>,
    pub pointed: Option<Object>,
    /// What the words of the page around the player name.
    pub lit: Option<Object>,
    /// The card beside the selected object is open.
    pub is_popover_open: bool,
    /// The arrows move about the picture.
    pub is_choosing: bool,
    pub folds: Folds,
    /// The lines of a trace that have been chosen for a scenario.
    pub marked_lines: Option<RangeInclusive<usize>>,
    pub help: bool,
    /// A script in D, which takes the place of any that the text carries.
    pub script: Option<Rc<str>>,
}

impl State {
    pub fn reduce(&mut self, action: Action) {
        let before = (self.timeline().cloned(), self.filter(), self.step());
        let is_new_asker = matches!(action, Action::Predict(_));
        self.apply(action);
        let is_stale = (self.timeline(), self.filter()) != (before.0.as_ref(), before.1);
        if is_new_asker || is_stale || self.step() != before.2 {
            self.look_ahead(is_new_asker || is_stale || self.step() < before.2);
        }
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Loading(calls) => (self.loading, self.playing) = (calls, false),
            Action::Loaded(timeline) => self.open(Some(timeline), String::new()),
            Action::Experiment(timeline) => self.experiment(timeline),
            Action::Amended(timeline) => self.amend(timeline),
            Action::Added(lines) => self.run.added = lines,
            Action::LeaveExperiment => self.leave_experiment(),
            Action::Failed(errors) => self.open(None, errors),
            Action::Cancel => self.open(None, "The run was cancelled.".into()),
            Action::Configure(options) => self.configure(options),
            Action::SetDepth(depth) => self.set_depth(depth),
            Action::Predict(asker) => self.asker = asker,
            Action::Recall(answers) => self.recall(answers),

            Action::Next => self.next(),
            Action::Previous => self.previous(),
            Action::NextCall => self.next_call(),
            Action::PreviousCall => self.previous_call(),
            Action::First => self.go_to_first(),
            Action::Last => self.go_to_last(),
            Action::Seek(place) => self.seek(&place),
            Action::Visit(place) => self.visit(&place),
            Action::GoToChange(old) => self.go_to_change(&old),
            Action::GoToStop(stop) => self.go_to_stop(stop),
            Action::Scrub(step) => self.scrub(step),

            Action::Play(play) => self.play(play),
            Action::TogglePlay => self.play(!self.playing),
            Action::Tick => self.tick(),
            Action::OffScreen(off_screen) => self.off_screen = off_screen,
            Action::CycleSpeed => self.speed = (self.speed + 1) % SPEEDS.len(),

            Action::SetFilter(filter) => self.chosen = filter,
            Action::SetView(view) => self.chosen.view = Some(view),
            Action::SetDetail(detail) => self.chosen.detail = Some(detail),
            Action::TogglePart(part) => self.toggle_part(part),
            Action::Script(script) => self.script = script,
            Action::Point(object) => self.pointed = object,
            Action::Pick(object) => self.pick(object),
            Action::Light(object) => self.lit = object,
            Action::Attend(slug, parts) => self.attend(slug.as_deref(), parts),
            Action::Reply(choice) => self.reply(choice),
            Action::DraftReply(draft) => (self.draft_reply, self.playing) = (draft, false),
            Action::Guess(option) => self.guess(Some(option)),
            Action::Choose(is_choosing) => (self.is_choosing, self.pointed) = (is_choosing, None),
            Action::Escape => self.escape(),
            Action::MarkLines(lines) => self.marked_lines = lines,
            Action::ToggleSetup => self.folds.setup ^= true,
            Action::ToggleTool(tool) => self.folds.tool = toggled(self.folds.tool, tool),
            Action::ToggleField(path) => self.toggle_field(path),
            Action::Help(help) => self.help = help,
        }
    }

    /// Only the reader's settings outlast a run.
    fn open(&mut self, timeline: Option<Shared<Timeline>>, errors: String) {
        let State { off_screen, speed, options, depth, chosen, asker, script, .. } =
            std::mem::take(self);
        let settings =
            State { off_screen, speed, options, depth, chosen, asker, script, ..State::default() };
        *self = State { run: Run { timeline, ..Run::default() }, errors, ..settings };
        self.go_to_first();
    }

    fn experiment(&mut self, timeline: Shared<Timeline>) {
        let lesson = self.lesson.take().unwrap_or_else(|| self.run.clone());
        self.open(Some(timeline), String::new());
        self.lesson = Some(lesson);
        self.go_to_first();
    }

    fn amend(&mut self, timeline: Shared<Timeline>) {
        let lesson = self.lesson.take();
        self.open(Some(timeline), String::new());
        self.lesson = lesson;
    }

    fn leave_experiment(&mut self) {
        if let Some(lesson) = self.lesson.take() {
            self.open(None, String::new());
            self.run = lesson;
        }
    }

    fn configure(&mut self, options: Options) {
        if options.filter != self.options.filter {
            self.chosen = Filter::default();
        }
        self.options = options;
        self.stay_within_bounds();
    }

    fn reply(&mut self, choice: Choice) {
        self.draft_reply = None;
        if let Some(stop) = self.stop().filter(|_| self.open_quiz().is_some()) {
            self.run.replies.insert(stop, choice);
        }
    }

    fn toggle_field(&mut self, path: String) {
        let fields = &mut self.folds.fields;
        match fields.iter().position(|other| *other == path) {
            Some(index) => drop(fields.swap_remove(index)),
            None => fields.push(path),
        }
    }

    pub fn timeline(&self) -> Option<&Shared<Timeline>> {
        self.run.timeline.as_ref()
    }

    pub fn step(&self) -> usize {
        self.run.step
    }

    pub fn steps(&self) -> usize {
        self.timeline().map_or(0, |timeline| timeline.steps())
    }

    pub fn is_story(&self) -> bool {
        self.depth == Depth::Story
    }

    /// The stop of the story that is on screen.
    pub fn stop(&self) -> Option<usize> {
        self.run.stop.filter(|_| self.is_story())
    }

    pub fn beat(&self) -> Option<&Beat> {
        self.timeline()?.beat(self.stop()?)
    }

    /// What the reader has answered at this stop.
    pub fn reply_here(&self) -> Option<&Choice> {
        self.run.replies.get(&self.stop()?)
    }

    pub fn open_quiz(&self) -> Option<&Quiz> {
        self.beat()?.quiz.as_ref().filter(|_| self.reply_here().is_none())
    }

    /// The question of the stop before, if the reader went on without answering it.
    pub fn passed_quiz(&self) -> Option<&Quiz> {
        let before = self.stop()?.checked_sub(1)?;
        self.timeline()?
            .beat(before)?
            .quiz
            .as_ref()
            .filter(|_| !self.run.replies.contains_key(&before))
    }

    pub fn filter(&self) -> Filter {
        let (chosen, fixed) = (self.chosen, self.options.filter);
        match self.depth {
            Depth::Story => fixed,
            Depth::UnderTheHood => {
                Filter { view: chosen.view.or(fixed.view), detail: chosen.detail.or(fixed.detail) }
            }
        }
    }

    /// Whether playback moves on by itself.
    pub fn advancing(&self) -> bool {
        self.playing && !self.off_screen
    }
}

fn toggled<T: PartialEq>(present: Option<T>, chosen: T) -> Option<T> {
    Some(chosen).filter(|chosen| present.as_ref() != Some(chosen))
}
