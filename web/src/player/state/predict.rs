//! Predict: the player holds at each question until it is answered, or until Next gives the answer.

use super::super::shared::Shared;
use super::State;
use fdscope_core::Timeline;
use fdscope_core::shell::{Filter, Question, plain};

/// Gives the first question about a step or a later one. The small module names none, so links none.
pub type Asker = fn(&Timeline, usize, Filter) -> Option<Question>;

/// What the reader has made of a question.
#[derive(Clone, Debug, PartialEq)]
pub struct Given {
    /// Missing if they went on without answering.
    pub answer: Option<String>,
    pub is_right: bool,
}

impl State {
    fn question_about(&self, step: usize) -> Option<Question> {
        self.asker?(self.timeline()?, step, self.filter())
    }

    /// Keeps `upcoming` true. Looking for it replays the run, so one that still holds is kept.
    pub(super) fn look_ahead(&mut self, afresh: bool) {
        let step = self.step();
        if afresh || self.upcoming.as_ref().is_none_or(|question| question.asked_at < step) {
            let next = |last: &Question| self.question_about(last.step + 1);
            let mut questions = std::iter::successors(self.question_about(step), next);
            self.upcoming = questions.find(|question| question.asked_at >= step).map(Shared::new);
        }
    }

    /// `goal`, or the first step on the way there that has an open question.
    pub(super) fn held_short_of(&self, goal: usize) -> usize {
        let mut question = self.upcoming.as_deref().cloned();
        while let Some(Question { step, asked_at, .. }) = question.take_if(|it| it.asked_at < goal)
        {
            if !self.run.guesses.contains_key(&asked_at) {
                return asked_at;
            }
            question = self.question_about(step + 1);
        }
        goal
    }

    /// The question of Predict that is on screen, answered or not.
    pub fn question_here(&self) -> Option<&Question> {
        self.upcoming.as_deref().filter(|question| question.asked_at == self.step())
    }

    pub fn open_question(&self) -> Option<&Question> {
        self.question_here().filter(|_| !self.run.guesses.contains_key(&self.step()))
    }

    pub(super) fn guess(&mut self, option: Option<usize>) {
        let Some(question) = self.open_question() else { return };
        let answer =
            option.and_then(|option| question.options.get(option)).map(|label| plain(label));
        if answer.is_some() == option.is_some() {
            let is_right = option == Some(question.answer);
            self.run.guesses.insert(self.step(), Given { answer, is_right });
        }
    }

    /// Each with its place: Predict's answers while that is on, and otherwise those in the story.
    pub fn answers(&self) -> Vec<(usize, Given)> {
        if self.asker.is_some() {
            return self.run.guesses.clone().into_iter().collect();
        }
        let replies = self.run.replies.iter().filter_map(|(&stop, reply)| {
            let quiz = self.timeline()?.beat(stop)?.quiz.as_ref()?;
            Some((stop, Given { answer: Some(reply.text()), is_right: *reply == quiz.answer }))
        });
        replies.collect()
    }

    pub(super) fn recall(&mut self, answers: Vec<(usize, Given)>) {
        if self.asker.is_some() {
            self.run.guesses = answers.into_iter().collect();
            return;
        }
        let replies = answers.into_iter().filter_map(|(stop, given)| {
            let quiz = self.timeline()?.beat(stop)?.quiz.as_ref()?;
            Some((stop, quiz.recalled(&given.answer?)))
        });
        self.run.replies = replies.collect();
    }
}
