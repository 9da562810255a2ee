//! All that can be asked of the player.

use super::super::shared::Shared;
use super::{Asker, Depth, Given, Options};
use fdscope_core::shell::{Choice, Filter, Object, Place, Tool, ViewPart, ViewParts};
use fdscope_core::{Detail, Timeline, View};
use std::ops::RangeInclusive;
use std::rc::Rc;

#[derive(Clone)]
pub enum Action {
    Loading(Option<usize>),
    Loaded(Shared<Timeline>),
    Experiment(Shared<Timeline>),
    /// The same program, with other lines added. It is no new experiment, nor the end of one.
    Amended(Shared<Timeline>),
    Added(Rc<str>),
    LeaveExperiment,
    Failed(String),
    Cancel,
    Configure(Options),
    SetDepth(Depth),
    Predict(Option<Asker>),
    /// Takes these for the reader's answers so far.
    Recall(Vec<(usize, Given)>),

    Next,
    Previous,
    NextCall,
    PreviousCall,
    First,
    Last,
    /// To any step, hidden or not.
    Seek(Place),
    /// The same, but to the narration that follows a mark, if one does.
    Visit(Place),
    /// To the first line that is not as it was in this text.
    GoToChange(Rc<str>),
    /// To a stop of the story, from 0.
    GoToStop(usize),
    /// To the stop under the hood that is nearest this step.
    Scrub(usize),

    Play(bool),
    TogglePlay,
    /// Playback moves on.
    Tick,
    OffScreen(bool),
    CycleSpeed,

    SetFilter(Filter),
    SetView(View),
    SetDetail(Detail),
    TogglePart(ViewPart),
    Point(Option<Object>),
    /// It answers a question, or else selects the object or lets go of it.
    Pick(Option<Object>),
    Light(Option<Object>),
    /// Selects the object with this slug, and opens these parts.
    Attend(Option<String>, ViewParts),
    Reply(Choice),
    /// What has been typed or ticked so far, if anything.
    DraftReply(Option<Choice>),
    /// Chooses an option of Predict's question.
    Guess(usize),
    Choose(bool),
    /// Closes the one thing that is on top.
    Escape,
    MarkLines(Option<RangeInclusive<usize>>),
    ToggleSetup,
    ToggleTool(Tool),
    ToggleField(String),
    Help(bool),
    Script(Option<Rc<str>>),
}

impl Action {
    pub fn seek(step: usize) -> Action {
        Action::Seek(Place::Step(step))
    }
}
