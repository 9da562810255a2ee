//! The questions of Predict: what they ask, and that nothing answers them first.

use super::programs::{concurrent_program, contract_program, port_program};
use super::{corpus, parse, seeded};
use crate::markdown::plain;
use crate::shell::{Canvas, Filter, Focus, Question, practice, practice_views};
use crate::view::Detail;
use crate::{Timeline, View, lessons};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

const SEEDS: u32 = 40;

fn questions(timeline: &Timeline) -> Vec<Question> {
    timeline.questions(0, Filter::default()).collect()
}

fn problems(view: View, seeds: u32) -> impl Iterator<Item = (String, Timeline)> {
    (0..seeds).map(move |seed| (format!("{view:?} {seed}"), parse(&practice(view, seed)).record()))
}

pub fn lessons_and_problems(seeds: u32) -> impl Iterator<Item = (String, Timeline)> {
    let lessons = lessons::ALL.iter().map(|it| (it.name.into(), parse(it.source).record()));
    lessons.chain(practice_views().flat_map(move |(view, _)| problems(view, seeds)))
}

/// Its words, and each quotation as one.
fn terms(text: &str) -> BTreeSet<String> {
    let text = plain(text);
    let mut terms = BTreeSet::new();
    for (index, part) in text.split('"').enumerate() {
        if index % 2 == 1 {
            terms.insert(format!("\"{part}\""));
        } else {
            let words = part.split(|c: char| !c.is_alphanumeric() && c != '#' && c != '_');
            terms.extend(words.filter(|word| !word.is_empty()).map(String::from));
        }
    }
    terms
}

/// Whether `text` has the values of the right option and those of no other. What the prompt says
/// does not count, and nor does a bare number unless `numbers` says so.
pub fn singles_out(text: &str, question: &Question, numbers: bool) -> bool {
    let (said, asked) = (terms(text), terms(&question.prompt));
    let is_value = |term: &String| {
        let is_errno = term.len() > 3 && term.chars().all(|c| c.is_ascii_uppercase());
        let is_place = ["tail", "left", "right"].contains(&term.as_str());
        let is_number = numbers && term.parse::<i64>().is_ok();
        (is_errno || is_number || term.starts_with(['"', '#']) || is_place) && !asked.contains(term)
    };
    let is_named = |option: &String| {
        let values: Vec<_> = terms(option).into_iter().filter(is_value).collect();
        !values.is_empty() && values.iter().all(|value| said.contains(value))
    };
    let named: Vec<_> = question.options.iter().filter(|option| is_named(option)).collect();
    named == [&question.options[question.answer]]
}

/// The words on screen at `step` that tell the answer.
fn giveaways(timeline: &Timeline, step: usize, question: &Question) -> Vec<String> {
    let frame = timeline.frame(step);
    let explanation = frame.explanation();
    let mut texts = vec![explanation.caption];
    texts.extend(explanation.note);
    texts.extend(timeline.gist_at(step).iter().map(|it| timeline.frame(*it).explanation().caption));
    let values = explanation.values.iter().map(|(name, value)| format!("{name} {value}; "));
    texts.push(values.collect());
    texts.retain(|text| singles_out(text, question, true));

    let narration = timeline.narration_at(step).into_iter().map(|(_, text)| text.to_owned());
    texts.extend(narration.filter(|text| singles_out(text, question, false)));
    texts
}

#[test]
fn the_words_on_screen_hold_no_answer() {
    let mut leaks = vec![];
    for (name, timeline) in lessons_and_problems(SEEDS) {
        for question in questions(&timeline) {
            for text in giveaways(&timeline, question.asked_at, &question) {
                leaks.push(format!("{name}: {} / {text}", question.prompt));
            }
        }
    }
    assert!(leaks.is_empty(), "{leaks:#?}");
}

#[test]
fn the_same_check_finds_the_answer_once_the_call_has_run() {
    let (mut found, mut asked) = (0, 0);
    for (_, timeline) in problems(View::Contract, 10) {
        for question in questions(&timeline).iter().filter(|it| it.prompt.contains("land")) {
            let mut steps = timeline.call_steps(question.step);
            found +=
                usize::from(steps.any(|step| !giveaways(&timeline, step, question).is_empty()));
            asked += 1;
        }
    }
    assert!(found * 10 >= asked * 9, "{found} of {asked}");
}

/// At an entry, the picture is of a kernel that the call has not changed. In a search, it marks
/// only the steps that have run, so what is asked must lie ahead.
#[test]
fn the_picture_shows_nothing_of_what_is_asked() {
    for (name, timeline) in lessons_and_problems(8) {
        for Question { step, asked_at, prompt, .. } in questions(&timeline) {
            let probe = |step| timeline.frame(step).step().unwrap().probe;
            if probe(asked_at) != "entry" {
                assert_eq!((step, probe(step)), (asked_at + 1, "descend"), "{name}: {prompt}");
            }
        }
    }
}

#[test]
fn an_offset_is_asked_for_before_the_picture_has_it() {
    let text = "view path\nmkfile(\"/tmp/f\", \"abcdefgh\")\nopen(\"/tmp/f\", O_RDONLY)\ndup(3)\n\
                start\nread(3, buf, 7)\nlseek(4, 0, SEEK_CUR)";
    let timeline = parse(text).record();
    let [question] = &questions(&timeline)[..] else { panic!("one question is asked") };
    let picture = |step| {
        let canvas = Canvas::new(900, 500);
        timeline.frame(step).scene(View::Path, canvas, Focus::default()).markup()
    };
    assert_eq!(question.options[question.answer], "7");
    assert!(picture(usize::MAX).contains(">7<") && !picture(question.asked_at).contains(">7<"));
}

#[test]
fn no_verdict_answers_the_next_question() {
    let mut leaks = vec![];
    for (name, timeline) in lessons_and_problems(SEEDS) {
        for pair in questions(&timeline).windows(2) {
            let [first, next] = pair else { unreachable!() };
            let [told, right] = [first, next].map(|it| plain(&it.options[it.answer]));
            // A second call may well end as the first did, but one call is not asked twice.
            let is_told = if told == right {
                timeline.call_steps(first.step).contains(&next.step)
            } else {
                plain(&first.reason).contains(&right) && singles_out(&first.reason, next, false)
            };
            if is_told {
                leaks.push(format!("{name}: {} / {}", next.prompt, first.reason));
            }
        }
    }
    assert!(leaks.is_empty(), "{leaks:#?}");
}

/// How often each way of guessing from the options alone is right.
fn guesses(questions: &[Question]) -> BTreeMap<String, usize> {
    let mut hits = BTreeMap::new();
    for Question { options, answer, .. } in questions {
        let right = &options[*answer];
        let mut rules = vec![format!("place {answer}")];
        let mut numbers: Vec<i64> = options.iter().filter_map(|it| it.parse().ok()).collect();
        numbers.sort_unstable();
        if let Some(rank) = numbers.iter().position(|number| number.to_string() == *right) {
            rules.push(format!("{rank} numbers are lower"));
            rules.push(format!("{} numbers are higher", numbers.len() - 1 - rank));
        }
        rules.into_iter().for_each(|rule| *hits.entry(rule).or_default() += 1);
    }
    hits
}

#[test]
fn the_options_do_not_tell_which_is_right() {
    for (view, _) in practice_views() {
        let all: Vec<_> = problems(view, 100).flat_map(|(_, run)| questions(&run)).collect();
        let by_chance: usize = all.iter().map(|question| 100 / question.options.len()).sum();
        for (rule, hits) in guesses(&all) {
            assert!(hits * 100 < by_chance * 3 / 2, "{view:?}: {rule}, {hits} of {}", all.len());
        }
    }
}

#[test]
fn there_is_one_sequence_wherever_a_reader_joins_it() {
    for (name, timeline) in lessons_and_problems(3).filter(|(_, run)| run.steps() < 1_000) {
        let all = questions(&timeline);
        for from in (0..timeline.steps() + 2).step_by(7) {
            let next = all.iter().find(|question| question.step >= from);
            assert_eq!(timeline.question(from, Filter::default()).as_ref(), next, "{name}");
        }
    }
}

#[test]
fn every_question_is_in_order_and_fits_a_phone() {
    let runs = corpus().into_iter().map(|(name, scenario)| (name, scenario.record()));
    for (name, timeline) in runs.filter(|(_, run)| run.steps() < 5_000) {
        for detail in [None, Some(Detail::Calls)] {
            let all: Vec<_> = timeline.questions(0, Filter { detail, view: None }).collect();
            let rises = |a: &Question, b: &Question| a.step < b.step && a.asked_at < b.asked_at;
            assert!(all.is_sorted_by(rises), "{name}");
            for question in &all {
                let length = |text: &str| plain(text).chars().count();
                let fits = length(&question.prompt) <= 200
                    && (1..=220).contains(&length(&question.reason))
                    && (2..=6).contains(&question.options.len())
                    && question.options.iter().all(|option| length(option) <= 90);
                assert!(fits && question.prompt.contains(" calls "), "{name}: {question:#?}");
            }
        }
    }
}

#[test]
fn every_lesson_and_practice_problem_runs_and_asks() {
    for (name, timeline) in lessons_and_problems(SEEDS) {
        assert!(timeline.report().error.is_none() && !questions(&timeline).is_empty(), "{name}");
    }
}

#[test]
fn only_the_first_round_of_a_loop_is_asked_about() {
    assert_eq!(questions(&parse("repeat 50 {\nclose(9)\n}").record()).len(), 1);
}

#[test]
fn the_lessons_ask_what_they_turn_on() {
    let mut text = String::new();
    for (name, timeline) in lessons_and_problems(1) {
        text += &format!("# {name}\n");
        for Question { asked_at, prompt, mut options, answer, reason, .. } in questions(&timeline) {
            options[answer].insert_str(0, "✓ ");
            let options = options.join(" | ");
            text += &format!("{asked_at}: {prompt}\n  {options}\n  {reason}\n");
        }
    }
    expect_test::expect_file!["../../../tests/snapshots/predict.txt"].assert_eq(&text);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_program_can_be_asked_about_in_any_view(
        text in prop_oneof![concurrent_program(40), port_program(40), contract_program(40)],
    ) {
        let timeline = parse(&text).record();
        for &view in View::DRAWN {
            let filter = Filter { view: Some(view), detail: None };
            let all: Vec<_> = timeline.questions(0, filter).collect();
            prop_assert!(all.is_sorted_by(|a, b| a.asked_at < b.asked_at));
        }
    }
}
