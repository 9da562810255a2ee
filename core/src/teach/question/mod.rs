//! Questions for Predict. The model gives both the answer and the reason.
//!
//! A call is asked about at its entry, where nothing has changed and the caption says only who
//! calls what. Only the search of the tree is also asked about on its way. No question depends on
//! what was asked before, so a run has one sequence of them, wherever a reader joins it.
//!
//! A topic offers the same kinds of option whatever the answer is, and they are then shuffled.

mod call;
mod contract;
mod data;
mod order;
mod port;
mod sleep;
mod slots;
mod tree;
mod zfs;

use super::dice::Dice;
use crate::markdown::plain;
use crate::timeline::{Filter, Timeline};
use call::Call;

const MOST_OPTIONS: usize = 5;
/// In letters. A reason takes no further sentence that would make it longer.
const LONGEST_REASON: usize = 200;

/// The first of these that has a question about a call asks it.
const TOPICS: &[fn(&Call) -> Option<Draft>] = &[
    order::outputs,
    zfs::question,
    data::offset_afterwards,
    contract::victims,
    contract::fate,
    sleep::sleepers,
    data::read,
    port::retrieval,
    port::queue,
    contract::listener,
    contract::membership,
    contract::queues,
    data::write,
    slots::sharing,
    slots::fork,
    slots::exec,
    slots::close,
    slots::unlink,
    tree::descriptor,
    sleep::ending,
];

/// Its texts are Markdown.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// The first step of what it is about.
    pub step: usize,
    /// The last step that may be seen before answering. At the detail of calls it is not a stop.
    pub asked_at: usize,
    pub prompt: String,
    pub options: Vec<String>,
    pub answer: usize,
    pub reason: String,
}

/// A question, before its options have their order.
struct Draft {
    /// It follows a sentence that says who calls what.
    prompt: String,
    right: String,
    /// The most tempting first. They may repeat, and include the right one.
    others: Vec<String>,
    reason: String,
}

#[doc(hidden)]
impl Timeline {
    /// The first question about `from` or a later step.
    pub fn question(&self, from: usize, filter: Filter) -> Option<Question> {
        let from = from.max(self.start());
        let mut found = None;
        self.watch_calls(from..self.steps(), filter, &mut |call| {
            found = questions_of(call).into_iter().find(|question| question.step >= from);
            found.is_none()
        });
        found
    }

    /// Every question from `from` on. Both `step` and `asked_at` rise from each to the next.
    pub fn questions(&self, from: usize, filter: Filter) -> impl Iterator<Item = Question> {
        let mut from = Some(from);
        std::iter::from_fn(move || {
            let question = self.question(from?, filter);
            from = question.as_ref().map(|question| question.step + 1);
            question
        })
    }
}

fn questions_of(call: &Call) -> Vec<Question> {
    let entry = call.entry().number;
    let search = tree::search(call);
    if !search.is_empty() {
        let place = |(asked_at, draft): (usize, Draft)| draft.finish(call, asked_at + 1, asked_at);
        return search.into_iter().filter_map(place).collect();
    }
    let draft = TOPICS.iter().find_map(|topic| topic(call));
    draft.and_then(|draft| draft.finish(call, entry, entry)).into_iter().collect()
}

impl Draft {
    fn finish(self, call: &Call, step: usize, asked_at: usize) -> Option<Question> {
        let mut options = vec![self.right.clone()];
        for option in self.others {
            if options.len() < MOST_OPTIONS && !options.contains(&option) {
                options.push(option);
            }
        }
        let prompt = format!("{} {}", call.in_words(), self.prompt);
        let title = call.timeline.title().unwrap_or_default();
        options.sort();
        Dice::from_text(&format!("{title} {step} {prompt}")).shuffle(&mut options);
        let answer = options.iter().position(|option| *option == self.right)?;
        let question = Question { step, asked_at, prompt, options, answer, reason: self.reason };
        let narration = call.timeline.narration_at(asked_at);
        let is_told = narration.iter().any(|(_, text)| question.is_answered_by(text));
        (question.options.len() > 1 && !is_told).then_some(question)
    }
}

impl Question {
    /// Whether `text` names the error or the bytes of the right option, and those of no other.
    fn is_answered_by(&self, text: &str) -> bool {
        let is_named = |option: &String| names(text, option);
        let named: Vec<_> = self.options.iter().filter(|option| is_named(option)).collect();
        named == [&self.options[self.answer]]
    }
}

/// Whether `text` has the error or the bytes that `option` is about.
pub fn names(text: &str, option: &str) -> bool {
    let option = plain(option);
    let errno = option.split_once("fails with ").map(|(_, errno)| errno);
    let bytes = option.find('"').map(|quote| &option[quote..]);
    errno.or(bytes).is_some_and(|key| plain(text).contains(key))
}

fn fails(errno: &str) -> String {
    format!("It fails with {errno}")
}

fn texts(options: &[&str]) -> Vec<String> {
    options.iter().map(|option| String::from(*option)).collect()
}

/// The first of `sentences`, and those after it for which there is room.
fn brief(sentences: impl IntoIterator<Item = String>) -> String {
    let length = |text: &str| plain(text).chars().count();
    let mut sentences = sentences.into_iter();
    let mut reason = sentences.next().unwrap_or_default();
    for sentence in sentences {
        if length(&reason) + length(&sentence) < LONGEST_REASON {
            reason = format!("{reason} {sentence}");
        }
    }
    reason
}
