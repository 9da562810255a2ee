use super::*;
use fdscope_core::shell::{Place, ViewPart};
use fdscope_core::{Scenario, View};

/// Its stops: 0 and 1 before `dup`, with a question at 1; 2 after it; and 3 after `close`.
const STORY: &str = r#"view tree
stop none
close(2)
start
> One

> Two
ask "Which?" => fi_list[fd]
mark copy
fd = dup(0)
> Three
mark end
close(0)
> Four
try "More" {
  dup(1)
}
"#;

fn timeline(text: &str) -> Shared<Timeline> {
    Shared::new(Scenario::parse(text).unwrap().record())
}

fn after(actions: impl IntoIterator<Item = Action>) -> State {
    let mut state = State { depth: Depth::Story, ..State::default() };
    state.reduce(Action::Loaded(timeline(STORY)));
    actions.into_iter().for_each(|action| state.reduce(action));
    state
}

fn mark(name: &str) -> Place {
    Place::Mark(name.into())
}

fn bounded(from: Option<&str>, to: Option<&str>) -> Options {
    Options { bounds: Bounds { from: from.map(mark), to: to.map(mark) }, ..Options::default() }
}

fn step_of(name: &str) -> usize {
    timeline(STORY).step_of_place(&mark(name)).unwrap()
}

fn answer() -> Object {
    after([Action::Next]).open_quiz().unwrap().answer.object.unwrap()
}

#[test]
fn next_and_previous_go_from_stop_to_stop_and_no_further() {
    let mut state = after([Action::Previous]);
    let mut seen = vec![];
    for action in [const { Action::Next }; 4].into_iter().chain([const { Action::Previous }; 4]) {
        seen.push((state.stops_reached(), state.at_start(), state.at_end()));
        state.reduce(action);
    }
    let ends = [(1, true, false), (4, false, true)];
    let [two, three] = [2, 3].map(|reached| (reached, false, false));
    assert_eq!(seen, [ends[0], two, three, ends[1], ends[1], three, two, ends[0]]);
}

#[test]
fn a_step_between_two_stops_is_shown_and_leads_to_both() {
    let seek = Action::seek(step_of("copy") + 2);
    let state = after([seek.clone()]);
    assert_eq!((state.step(), state.stop(), state.stops_reached()), (step_of("copy") + 2, None, 2));
    assert_eq!(after([seek.clone(), Action::Next]).stop(), Some(2));
    assert_eq!(after([seek, Action::Previous]).stop(), Some(1));
}

#[test]
fn the_last_step_of_a_call_is_not_the_narration_after_it() {
    let seek = Action::seek(step_of("end") - 1);
    assert!(after([seek.clone()]).beat().is_none());
    assert_eq!(after([seek, Action::Next]).beat().unwrap().narration, "Three");
}

#[test]
fn only_a_move_to_the_next_stop_plays_through_the_steps_between() {
    assert_eq!(after([Action::Next, Action::Next]).came_from, Some(step_of("copy")));
    assert_eq!(after([Action::GoToStop(2)]).came_from, None);
    assert_eq!(after([Action::Last, Action::Previous]).came_from, None);
}

#[test]
fn a_pick_answers_an_open_question_once() {
    let state = after([Action::Next, Action::Pick(Some(answer())), Action::Pick(None)]);
    assert_eq!(state.reply_here(), Some(&state.beat().unwrap().quiz.as_ref().unwrap().answer));
    assert!(state.open_quiz().is_none() && state.selected.is_none());
}

#[test]
fn next_reveals_only_an_answer_that_was_not_given() {
    assert!(after([Action::Next, Action::Next]).passed_quiz().is_some());
    assert!(
        after([Action::Next, Action::Pick(Some(answer())), Action::Next]).passed_quiz().is_none()
    );
}

#[test]
fn a_look_under_the_hood_keeps_the_place() {
    let [down, up] = [Depth::UnderTheHood, Depth::Story].map(Action::SetDepth);
    let state = after([Action::Next, down.clone()]);
    assert_eq!((state.step(), state.stop()), (step_of("copy"), None));
    assert_eq!(after([Action::Next, down.clone(), up.clone()]).stop(), Some(1));

    let state = after([down, Action::SetView(View::Path), Action::Next, up]);
    assert!(state.step() > step_of("copy") && state.stop().is_none());
    assert_eq!(state.filter(), Filter::default());
}

#[test]
fn marks_bound_a_story() {
    let options = bounded(Some("end"), None);
    let state = after([Action::Configure(options), Action::First]);
    assert_eq!((state.stops(), state.stop(), state.at_start()), (2..4, Some(2), true));

    let options = bounded(None, Some("copy"));
    let state = after([Action::Configure(options), Action::Next, Action::Next, Action::Next]);
    assert_eq!((state.stops(), state.stop(), state.at_end()), (0..2, Some(1), true));
}

#[test]
fn experiments_lead_back_to_the_stop_that_offered_the_first() {
    let tried = Action::Experiment(timeline("dup(1)\ndup(2)"));
    let state = after([Action::Last, tried.clone(), Action::Next, tried.clone()]);
    assert_eq!((state.stop(), state.lesson.is_some()), (Some(0), true));
    let state = after([Action::Last, tried.clone(), tried, Action::LeaveExperiment]);
    assert_eq!((&*state.beat().unwrap().narration, state.lesson.is_some()), ("Four", false));
}

#[test]
fn escape_closes_one_thing_at_a_time() {
    let mut state = after([Action::Choose(true), Action::Pick(Some(answer())), Action::Help(true)]);
    let mut seen = vec![];
    for _ in 0..3 {
        state.reduce(Action::Escape);
        seen.push((state.help, state.selected.is_some(), state.is_choosing));
    }
    assert_eq!(seen, [(false, true, true), (false, false, true), (false, false, false)]);
}

#[test]
fn a_new_run_keeps_the_settings_and_nothing_that_was_opened() {
    let opened =
        [Action::ToggleTool(Tool::Pfiles), Action::TogglePart(ViewPart::Chain), Action::CycleSpeed];
    let state = after(opened.into_iter().chain([Action::Loaded(timeline("dup(0)"))]));
    assert_eq!((state.folds.tool, state.opened, state.speed), (None, ViewParts::default(), 1));
}

#[test]
fn playback_ends_at_the_end_unless_it_loops() {
    let ticks = || [Action::Play(true), Action::Tick, Action::Tick, Action::Tick].into_iter();
    assert!(after(ticks()).at_end() && !after(ticks()).playing);

    let loops = Action::Configure(Options { loops: true, ..Options::default() });
    let state = after([loops].into_iter().chain(ticks()).chain([Action::Tick]));
    assert_eq!((state.stop(), state.playing), (Some(0), true));
}

#[test]
fn a_run_with_no_steps_and_no_run_at_all_take_every_move() {
    let moves = [
        Action::Next,
        Action::NextCall,
        Action::Last,
        Action::Previous,
        Action::Scrub(9),
        Action::Tick,
    ];
    for load in [Action::Loaded(timeline("")), Action::Failed(String::new())] {
        for depth in [Depth::Story, Depth::UnderTheHood] {
            let state =
                after([Action::SetDepth(depth), load.clone()].into_iter().chain(moves.clone()));
            assert_eq!((state.step(), state.at_start(), state.at_end()), (0, true, true));
        }
    }
}

fn predicting(actions: impl IntoIterator<Item = Action>) -> State {
    let set_up = [
        Action::SetDepth(Depth::UnderTheHood),
        Action::Predict(Some(Timeline::question)),
        Action::Loaded(timeline("detail calls\nclose(7)\nclose(8)\nclose(9)")),
    ];
    after(set_up.into_iter().chain(actions))
}

#[test]
fn next_alone_gets_through_every_question_and_last_does_not() {
    assert!(predicting([Action::Last]).open_question().is_some());
    let state = predicting([const { Action::Next }; 20]);
    let passed = Given { answer: None, is_right: false };
    assert!(state.at_end() && state.run.guesses.len() > 1);
    assert!(state.run.guesses.values().all(|given| *given == passed));
}

#[test]
fn a_question_takes_one_answer_and_stays_on_screen() {
    let right = predicting([]).open_question().unwrap().answer;
    let state = predicting([Action::Guess(99), Action::Guess(right), Action::Guess(right ^ 1)]);
    assert_eq!((state.step(), state.run.guesses.len()), (0, 1));
    assert!(state.run.guesses[&0].is_right && state.question_here().is_some());
}

#[test]
fn a_seek_passes_questions_by() {
    let last = predicting([]).steps() - 1;
    assert_eq!(predicting([Action::seek(last)]).step(), last);
}

#[test]
fn next_checks_an_answer_that_was_only_drafted() {
    let answer = after([Action::Next]).open_quiz().unwrap().answer.clone();
    let drafted = [Action::Next, Action::DraftReply(Some(answer.clone()))];
    let state = after(drafted.clone().into_iter().chain([Action::Next]));
    assert_eq!((state.stop(), state.reply_here()), (Some(1), Some(&answer)));
    let left = after(drafted.into_iter().chain([Action::Previous, Action::Next, Action::Next]));
    assert_eq!((left.stop(), left.run.replies.len()), (Some(2), 0));
}
