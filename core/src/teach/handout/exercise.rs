//! The questions of a handout.
//!
//! A picture shows what the calls before it have done, and so answers the questions before it. One
//! picture therefore serves a run of questions, and the calls between them are listed.

use super::{BLANK, Handout, MOST_ITEMS, cut_short, line, paragraph, prose};
use crate::markdown::code;
use crate::scene::Canvas;
use crate::teach::Question;
use crate::teach::question::names;
use crate::timeline::{Filter, Timeline};
use crate::view::{Detail, View};
use std::ops::Range;

/// The room for a picture that has questions under it. With less, it would fold what they need.
const ABOVE: Canvas = Canvas { width: 800, height: 490 };
/// A reader is not asked to follow more calls than this from one picture.
const MOST_CALLS: usize = 14;

struct Exercise {
    /// How many steps have run when it is asked, and how many its words account for.
    steps: usize,
    covered: usize,
    /// Where the scenario asks it, if it does.
    stop: Option<usize>,
    view: View,
    /// Its answer is a part of the picture.
    needs_picture: bool,
    narration: String,
    prompt: String,
    options: Vec<String>,
    answer: String,
    reason: String,
}

impl Timeline {
    pub(super) fn exercises(&self, handout: &Handout) -> Option<String> {
        let mut exercises = self.own_exercises(handout);
        if exercises.is_empty() {
            exercises = self.predictions(handout);
        }
        let rest = exercises.get(MOST_ITEMS).map(|next| cut_short(next.steps));
        exercises.truncate(MOST_ITEMS);

        let (mut page, mut drawn) = (String::new(), exercises.first()?);
        for (index, exercise) in exercises.iter().enumerate() {
            let earlier = &exercises[..index];
            let is_far = self.calls_in(drawn.steps..exercise.steps).nth(MOST_CALLS).is_some();
            let mut words = String::new();
            match earlier.last() {
                Some(last) if !is_far && exercise.view == drawn.view && !exercise.needs_picture => {
                    words += &self.calls_between(last.covered..exercise.steps);
                }
                _ => {
                    page += &self.figure(exercise, handout);
                    drawn = exercise;
                }
            }
            words += &prose(&exercise.context(earlier, handout.answers));
            words += &exercise.ask(index + 1, handout.answers);
            page += &format!("<section>{words}</section>\n");
        }
        page.extend(rest);
        Some(page)
    }

    /// Those of the scenario's `ask` lines.
    fn own_exercises(&self, handout: &Handout) -> Vec<Exercise> {
        let exercise = |stop| {
            let (beat, steps) = (self.beat(stop)?, self.steps_at_stop(stop));
            let is_in_range = handout.steps.contains(&steps.min(self.steps().saturating_sub(1)));
            let quiz = beat.quiz.as_ref().filter(|_| is_in_range)?;
            // What the scenario says next is its explanation.
            let next = (stop + 1..self.stops()).find_map(|later| self.beat(later));
            Some(Exercise {
                steps,
                covered: steps,
                stop: Some(stop),
                view: self.view_of_stop(stop, handout.filter),
                needs_picture: quiz.choices.is_empty() && quiz.answer.object.is_some(),
                narration: beat.narration.clone(),
                prompt: quiz.prompt.clone(),
                options: quiz.choices.iter().map(|choice| choice.label.clone()).collect(),
                answer: quiz.answer.label.clone(),
                reason: next.map(|beat| beat.narration.clone()).unwrap_or_default(),
            })
        };
        (0..self.stops()).filter_map(exercise).take(MOST_ITEMS + 1).collect()
    }

    fn predictions(&self, handout: &Handout) -> Vec<Exercise> {
        // One for each call. On paper, each question about a search would answer the one before.
        let filter = Filter { detail: Some(Detail::Calls), ..handout.filter };
        let exercise = |Question { asked_at, prompt, options, answer, reason, .. }| Exercise {
            steps: asked_at,
            covered: self.call_steps(asked_at).end,
            stop: None,
            view: self.view_at(asked_at, filter),
            needs_picture: false,
            narration: self
                .narration_at(asked_at)
                .iter()
                .map(|it| format!("{}\n\n", it.1))
                .collect(),
            prompt,
            answer: options[answer].clone(),
            options,
            reason,
        };
        let questions = self.questions(*handout.steps.start(), filter);
        let in_range = questions.take_while(|question| handout.steps.contains(&question.step));
        in_range.take(MOST_ITEMS + 1).map(exercise).collect()
    }

    fn figure(&self, exercise: &Exercise, handout: &Handout) -> String {
        let frame = match exercise.stop {
            Some(stop) => self.frame_of_stop(stop),
            None => self.frame(exercise.steps),
        };
        format!("<figure>{}</figure>\n", frame.scene(exercise.view, ABOVE, handout.focus).cropped())
    }

    /// The first step of each call in `steps`.
    fn calls_in(&self, steps: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |step: &usize| Some(self.call_steps(*step).end).filter(|next| next > step);
        std::iter::successors(Some(steps.start), next).take_while(move |step| steps.contains(step))
    }

    fn calls_between(&self, steps: Range<usize>) -> String {
        let rows = self.calls_in(steps).filter_map(|step| self.row(self.row_at(step)?, step));
        let calls: Vec<_> = rows.map(|row| code(&row.text)).collect();
        if calls.is_empty() {
            return String::new();
        }
        format!("<p class=\"calls\">Then: {}</p>", line(&calls.join("; ")))
    }
}

impl Exercise {
    /// As much of its narration as it needs. Most narration tells what the calls before have done.
    fn context(&self, earlier: &[Exercise], answers: bool) -> String {
        let is_repeated = earlier.last().is_some_and(|last| {
            last.narration == self.narration || answers && last.reason == self.narration
        });
        // The words of an `ask` go on from those before it, and Predict's stand alone.
        if is_repeated || self.stop.is_none() && !earlier.is_empty() {
            return String::new();
        }
        let is_harmless =
            |sentence: &&str| answers || !earlier.iter().any(|it| names(sentence, &it.answer));
        self.narration.split_inclusive(". ").filter(is_harmless).collect()
    }

    fn ask(&self, number: usize, answers: bool) -> String {
        let option = |option: &String| {
            let tick = if answers && *option == self.answer { "☑" } else { "☐" };
            format!("<li>{tick} {}</li>", line(option))
        };
        let mut html = format!("<p><strong>{number}. {}</strong></p>", line(&self.prompt));
        if !self.options.is_empty() {
            html += &format!("<ul>{}</ul>", self.options.iter().map(option).collect::<String>());
        } else if answers {
            html += &paragraph(&format!("☑ {}", self.answer));
        } else {
            html += BLANK;
        }
        if answers { html + &prose(&self.reason) } else { html }
    }
}
