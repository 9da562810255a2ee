//! Follows a run's directions while it is recorded, and so makes its story.

use super::phrase::Present;
use super::{Beat, Mark, Setting, Stop, Story};
use crate::driver::{About, Asking, Direction, Ending, Program, Role, StepEvent, Stopping};
use crate::explain::probe_name;
use crate::limits;
use crate::source::{Flaw, Source, Span};
use crate::timeline::Turn;
use crate::view::View;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A run with more calls than this after its start is laid out call by call.
const MOST_STATES: usize = 80;
const MOST_PROBLEMS: usize = 20;

#[derive(Default)]
pub struct Director {
    story: Story,
    setting: Setting,
    /// Missing until a `stop` line has been met.
    stopping: Option<Stopping>,
    /// The words of `stop` lines that no step has had as its name yet, by where they start.
    unmet: BTreeMap<u32, Span>,
    open_question: Option<OpenQuestion>,
    /// How many steps had run when the kernel was last kept, and whether there are too many to keep.
    last_state: Option<usize>,
    is_long: bool,
    /// How many directions have been evaluated, which is held to `limits::BEATS`.
    evaluated: usize,
    /// The bytes that loops have had read again, which are held to `limits::RETOLD_BYTES`.
    retold: usize,
}

struct OpenQuestion {
    beat: usize,
    asking: Asking,
    span: Span,
    /// How many calls were made before it.
    calls: usize,
}

impl Director {
    /// `is_usual_stop` says whether the story stops here unless a `stop` line says otherwise.
    pub fn step(
        &mut self,
        program: &dyn Program,
        event: StepEvent,
        ends_call: bool,
        is_usual_stop: bool,
    ) {
        let has_room = self.story.stops.len() < limits::INNER_STOPS;
        let is_stop = match &self.stopping {
            None => is_usual_stop && (has_room || ends_call),
            Some(stopping) => {
                let is_named = has_room && is_named(stopping, &mut self.unmet, program, event);
                is_named || stopping.at_ends_of_calls && ends_call
            }
        };
        if is_stop {
            self.story.stops.push(Stop { steps: event.number as u32 + 1, beat: None });
        }
    }

    /// The run has just come to the statement `index`. A direction or a narration takes no step.
    pub fn statement(&mut self, program: &dyn Program, index: usize, run: Standing) {
        let statement = program.statement(index);
        if statement.role == Role::Start && !run.is_repeated {
            self.start(run.present);
        }
        self.keep_state(run.present);
        let has_words = matches!(
            statement.role,
            Role::Narration(_) | Role::Direction(Direction::Ask(_) | Direction::Follow(_))
        );
        if has_words && run.is_repeated {
            let bytes = (statement.span.end - statement.span.start) as usize;
            self.retold = self.retold.saturating_add(bytes);
            if self.retold > limits::RETOLD_BYTES {
                return;
            }
        }
        match statement.role {
            Role::Narration(text) => self.narrate(text, index, statement.span, run),
            Role::Direction(direction) => self.direct(direction, index, statement.span, run),
            _ => {}
        }
    }

    /// What came before is set-up. Its narration is told here instead.
    fn start(&mut self, present: Present) {
        let machine = present.driver.machine();
        self.story.stops.retain(|stop| stop.beat.is_some());
        self.story.stops.iter_mut().for_each(|stop| stop.steps = machine.steps as u32);
        for beat in &mut self.story.beats {
            beat.steps = machine.steps;
            beat.kernel = machine.kernel.clone();
            beat.glimpse = present.driver.glimpse().map(Rc::new);
        }
        (self.story.states, self.story.user_states) = Default::default();
        (self.last_state, self.is_long) = (None, false);
    }

    fn keep_state(&mut self, present: Present) {
        let machine = present.driver.machine();
        if self.is_long || self.last_state.replace(machine.steps) == Some(machine.steps) {
            return;
        }
        Rc::make_mut(&mut self.story.states).push(machine.kernel.clone());
        Rc::make_mut(&mut self.story.user_states)
            .extend(present.driver.glimpse().map(|it| it.user));
        if self.story.states.len() > MOST_STATES {
            (self.story.states, self.story.user_states) = Default::default();
            self.is_long = true;
        }
    }

    fn narrate(&mut self, text: &str, index: usize, span: Span, run: Standing) {
        if let Some(beat) = self.add_beat(index, run) {
            self.story.beats[beat].narration = text.into();
            self.mention(beat, text, span, run.present);
        }
    }

    fn add_beat(&mut self, statement: usize, run: Standing) -> Option<usize> {
        self.close_question(run);
        let (machine, number) = (run.present.driver.machine(), self.story.beats.len());
        if number >= limits::BEATS {
            return None;
        }
        self.story.stops.push(Stop { steps: machine.steps as u32, beat: Some(number as u16) });
        self.story.beats.push(Beat {
            narration: String::new(),
            mentions: vec![],
            quiz: None,
            offers: vec![],
            steps: machine.steps,
            statement,
            kernel: machine.kernel.clone(),
            glimpse: run.present.driver.glimpse().map(Rc::new),
            setting: self.setting,
            view: run.view,
        });
        Some(number)
    }

    /// A question or an offer joins the narration just before it, if that has no question yet.
    fn beat_to_join(&mut self, statement: usize, run: Standing) -> Option<usize> {
        let steps = run.present.driver.machine().steps;
        match self.story.beats.last() {
            Some(last)
                if last.steps == steps && last.quiz.is_none() && self.open_question.is_none() =>
            {
                Some(self.story.beats.len() - 1)
            }
            _ => self.add_beat(statement, run),
        }
    }

    fn mention(&mut self, beat: usize, markdown: &str, span: Span, present: Present) {
        for mention in present.mentions(markdown, span) {
            match mention {
                Ok(mention) => self.story.beats[beat].mentions.push(mention),
                Err(fault) => self.complain(*fault, present.source),
            }
        }
    }

    fn direct(&mut self, direction: &Direction, index: usize, span: Span, run: Standing) {
        let (steps, before) = (run.present.driver.machine().steps, self.setting);
        match direction {
            Direction::Mark(name) if !run.is_repeated => {
                self.story.marks.entry(name.clone()).or_insert(Mark { steps, statement: index });
            }
            Direction::Follow(phrase) if self.evaluated < limits::BEATS => {
                self.evaluated += 1;
                match run.present.followed(*phrase) {
                    Ok(object) => self.setting.followed = object,
                    Err(fault) => self.complain(*fault, run.present.source),
                }
            }
            Direction::Mark(_) | Direction::Follow(_) => {}
            Direction::Show(parts) => {
                self.setting.shown = before.shown.with(*parts);
                self.setting.hidden = before.hidden.without(*parts);
            }
            Direction::Hide(parts) => {
                self.setting.shown = before.shown.without(*parts);
                self.setting.hidden = before.hidden.with(*parts);
            }
            Direction::Stop(stopping) => {
                if !run.is_repeated {
                    self.unmet.extend(stopping.steps.iter().map(|word| (word.start, *word)));
                }
                self.stopping = Some(stopping.clone());
            }
            Direction::Ask(asking) => self.ask(asking, index, span, run),
            Direction::Try(offer) => {
                if let Some(beat) = self.beat_to_join(index, run) {
                    self.story.beats[beat].offers.push((index, offer.label.clone()));
                }
            }
        }
        if self.setting != before {
            self.story.settings.pop_if(|(earlier, _)| *earlier == steps);
            self.story.settings.push((steps, self.setting));
        }
    }

    fn ask(&mut self, asking: &Asking, index: usize, span: Span, run: Standing) {
        let Some(beat) = self.beat_to_join(index, run) else { return };
        self.mention(beat, &asking.prompt, span, run.present);
        let calls = run.turns.len();
        self.open_question = Some(OpenQuestion { beat, asking: asking.clone(), span, calls });
        if let About::Present(_) = asking.about {
            self.close_question(run);
        }
    }

    fn close_question(&mut self, Standing { present, turns, .. }: Standing) {
        let Some(OpenQuestion { beat, asking, span, calls }) = self.open_question.take() else {
            return;
        };
        let ending: Option<&Ending> = turns.get(calls).map(|turn| &turn.ending);
        match present.quiz(&asking, ending) {
            Ok(Some(quiz)) => self.story.beats[beat].quiz = Some(quiz),
            Ok(None) => {
                let fault = span.fault("this asks about the next call, and none follows it");
                self.complain(*fault, present.source);
            }
            Err(fault) => self.complain(*fault, present.source),
        }
    }

    fn complain(&mut self, fault: Flaw, source: &Source) {
        if self.story.problems.len() == MOST_PROBLEMS {
            return;
        }
        let problem = source.locate(fault);
        if !self.story.problems.contains(&problem) {
            self.story.problems.push(problem);
        }
    }

    /// `start` is the number of steps in the set-up.
    pub fn finish(mut self, run: Standing, start: usize) -> Story {
        self.close_question(run);
        self.keep_state(run.present);
        for word in std::mem::take(&mut self.unmet).into_values().take(MOST_PROBLEMS) {
            let name = run.present.source.slice(word);
            let fault = word.fault(format!("no step after this line is called `{name}`"));
            self.complain(*fault, run.present.source);
        }

        // A story begins at its start, and ends at its end.
        let steps = run.present.driver.machine().steps;
        let first = Stop { steps: (start + 1).min(steps) as u32, beat: None };
        let stops = &mut self.story.stops;
        if stops.first().is_none_or(|stop| stop.steps > first.steps) {
            stops.insert(0, first);
        }
        let last = stops[stops.len() - 1];
        if (last.steps as usize) < steps {
            stops.push(Stop { steps: steps as u32, beat: None });
        } else if let Some(beat) = last.beat.map(|beat| &self.story.beats[usize::from(beat)])
            && beat.quiz.is_some()
        {
            // There must be somewhere for Next to go, to give the answer.
            self.add_beat(beat.statement, run);
        }
        self.story
    }
}

/// What a direction can see of the run.
#[derive(Clone, Copy)]
pub struct Standing<'a> {
    pub present: Present<'a>,
    pub turns: &'a [Turn],
    pub view: View,
    /// A loop has come to this statement before.
    pub is_repeated: bool,
}

/// Whether `stopping` names this step, by its probe or by its function.
fn is_named(
    stopping: &Stopping,
    unmet: &mut BTreeMap<u32, Span>,
    program: &dyn Program,
    event: StepEvent,
) -> bool {
    if stopping.steps.is_empty() {
        return false;
    }
    let probe = probe_name(program, event);
    let function = event.site.stack.last().map(|function| function.name());
    let mut is_named = false;
    for word in &stopping.steps {
        let name = program.source().slice(*word);
        if name == probe || Some(name) == function {
            is_named = true;
            unmet.remove(&word.start);
        }
    }
    is_named
}
