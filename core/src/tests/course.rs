//! The course, as its reader meets it. A change of a lesson's story shows in its snapshot.

use super::parse;
use crate::markdown::plain;
use crate::{Timeline, lessons};
use expect_test::expect_file;
use std::fmt::Write;

/// On a phone, more letters than this would not fit under the picture. A choice counts for so many.
const MOST_LETTERS: usize = 230;
const LETTERS_OF_A_BUTTON_ROW: usize = 70;

/// Each stop on a line, with the calls between them.
pub fn transcript(timeline: &Timeline) -> String {
    let (mut text, mut next_row) = (String::new(), timeline.start_row());
    for stop in 0..timeline.stops() {
        let (step, steps) = (timeline.step_of_stop(stop), timeline.steps_at_stop(stop));
        while steps > timeline.start() && Some(next_row) <= timeline.row_at(step) {
            if let Some(row) = timeline.row(next_row, step).filter(|row| row.pid.is_some()) {
                let result = row.result.map(|result| result.text).unwrap_or_default();
                writeln!(text, "        {}", format!("{}  {result}", row.text).trim_end()).unwrap();
            }
            next_row += 1;
        }
        let Some(beat) = timeline.beat(stop) else {
            let caption = plain(&timeline.frame(step).explanation().caption);
            writeln!(text, "{}. (step {step}) {caption}", stop + 1).unwrap();
            continue;
        };
        writeln!(text, "{}. {}", stop + 1, plain(&beat.narration).replace('\n', " ")).unwrap();
        if let Some(quiz) = &beat.quiz {
            let choices: Vec<_> = quiz.choices.iter().map(|choice| plain(&choice.label)).collect();
            let (prompt, answer) = (plain(&quiz.prompt), plain(&quiz.answer.label));
            writeln!(text, "    ? {prompt} [{}] → {answer}", choices.join(" | ")).unwrap();
        }
    }
    text
}

/// The lesson, and then each of its experiments.
pub fn runs_of(source: &str) -> Vec<Timeline> {
    let lesson = parse(source).record();
    let beats = (0..lesson.stops()).filter_map(|stop| lesson.beat(stop));
    let offers = beats.flat_map(|beat| &beat.offers);
    let experiments: Vec<_> =
        offers.map(|(offer, _)| parse(&lesson.experiment(*offer).unwrap()).record()).collect();
    [lesson].into_iter().chain(experiments).collect()
}

#[test]
fn every_lesson_and_experiment_tells_the_story_of_its_snapshot() {
    for lesson in lessons::ALL {
        let mut text = String::new();
        for run in runs_of(lesson.source) {
            let (report, title) = (run.report(), run.title().unwrap());
            let problems = report.mismatches.iter().chain(&report.error).chain(&report.unknown);
            let problems: Vec<_> = problems.chain(run.misdirections()).collect();
            assert!(problems.is_empty(), "{}, {title}: {problems:#?}", lesson.name);
            writeln!(text, "# {title}\n{}", transcript(&run)).unwrap();
        }
        let path = format!("../../../tests/snapshots/stories/{}.txt", lesson.name);
        expect_file![path].assert_eq(&text);
    }
}

#[test]
fn a_lesson_has_a_question_a_guess_a_rule_and_something_to_try() {
    for lesson in lessons::ALL {
        let run = parse(lesson.source).record();
        let last = run.beat(run.stops() - 1).expect(lesson.name);
        let mut beats = (0..run.stops()).filter_map(|stop| run.beat(stop));
        assert!(lesson.title().contains('?') && run.beat(0).is_some(), "{}", lesson.name);
        assert!(beats.any(|beat| beat.quiz.is_some()), "{} asks for no guess", lesson.name);
        assert!(last.narration.starts_with("**The rule:**"), "{}", lesson.name);
        assert!(!last.offers.is_empty() || run.trace().is_some(), "{}", lesson.name);
    }
    assert_eq!(std::fs::read_dir("lessons").unwrap().count(), lessons::ALL.len());
}

#[test]
fn the_median_lesson_takes_at_most_16_presses_and_none_over_25() {
    let presses = |lesson: &lessons::Lesson| parse(lesson.source).record().stops() - 1;
    let mut presses: Vec<_> = lessons::ALL.iter().map(presses).collect();
    presses.sort();
    assert!(presses[presses.len() / 2] <= 16 && presses[presses.len() - 1] <= 25, "{presses:?}");
}

#[test]
fn every_stop_is_short_enough_for_a_phone() {
    let mut long = vec![];
    for run in lessons::ALL.iter().flat_map(|lesson| runs_of(lesson.source)) {
        for beat in (0..run.stops()).filter_map(|stop| run.beat(stop)) {
            let prompt = beat.quiz.as_ref().map(|quiz| plain(&quiz.prompt)).unwrap_or_default();
            let has_buttons = beat.quiz.is_some() || !beat.offers.is_empty();
            let words = plain(&beat.narration) + &prompt;
            let buttons = if has_buttons { LETTERS_OF_A_BUTTON_ROW } else { 0 };
            if words.chars().count() + buttons > MOST_LETTERS {
                long.push(words);
            }
        }
    }
    assert!(long.is_empty(), "{long:#?}");
}
