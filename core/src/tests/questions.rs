//! What a story asks of its reader, and the experiments that it offers.

use super::direction::{messages, quizzes, run, story};
use crate::link::Place;
use crate::timeline::Quiz;
use expect_test::expect;

#[test]
fn the_model_answers_each_kind_of_question() {
    let text = r#"
        stop none
        > Now.
        ask "How many?" file_t(0).f_count from 2, 3
        > Later.
        ask "How many then?" => file_t(0).f_count from 1, 2
        dup(0)
        dup(0)
        > A call.
        ask "What does it do?" from ok, EBADF, sleeps
        close(9)
        ask "And this?" from ok, EBADF
        pipe(p)
        t = thread()
        ask "And this, by the next narration?" from 1, sleeps
        t: read(p[0], buf, 1)
        write(p[1], "x", 1)
        > Yes or no.
        ask "Is it awake?" !asleep(t)
        ask "Is 9 open?" file_t(9) != NULL
    "#;
    expect![[r#"
        1. Now.
            ? How many? [2 | 3] → 3
        2. Later.
            ? How many then? [1 | 2 | 5] → 5
                dup(0)  3
                dup(0)  4
        3. A call.
            ? What does it do? [It succeeds | It fails with EBADF | It sleeps] → It fails with EBADF
                close(9)  EBADF
        4. 
            ? And this? [It succeeds | It fails with EBADF] → It succeeds
                pipe(p)  0
                t = thread()  thread #2
        5. 
            ? And this, by the next narration? [It returns 1 | It sleeps] → It returns 1
                t: read(p[0], buf, 1)  1
                write(p[1], "x", 1)  1
        6. Yes or no.
            ? Is it awake? [Yes | No] → Yes
        7. 
            ? Is 9 open? [Yes | No] → No
        8. 
    "#]]
    .assert_eq(&story(text));
}

#[test]
fn a_typed_answer_is_not_held_to_quotes_or_capitals() {
    let text = "ask \"a\" \"Roses\"\nask \"b\"\nclose(9)\nask \"c\"\ndup(0)";
    let quizzes = quizzes(&run(text));
    let cases = [
        (0, "roses", true),
        (0, " \"Roses\" ", true),
        (0, "rose", false),
        (1, "ebadf", true),
        (1, "", false),
        (2, "3", true),
        (2, "4", false),
    ];
    for (index, typed, is_right) in cases {
        let quiz = &quizzes[index];
        assert_eq!(quiz.typed(typed) == quiz.answer, is_right, "{typed:?} for {quiz:?}");
    }
}

#[test]
fn a_picked_answer_is_an_object_of_the_right_kind() {
    let run = run(r#"
        > [0](=0), [1](=1), [2](=2) and [the file](=file_t(0)).
        ask "Which?" fi_list[1]
        ask "Which of these?" fi_list[1] from fi_list[0], fi_list[1]
    "#);
    let objects = &run.beat(0).unwrap().mentions;
    let verdicts = |quiz: &Quiz| -> Vec<_> {
        objects.iter().map(|(_, object)| Some(quiz.picked(*object)? == quiz.answer)).collect()
    };
    let quizzes = quizzes(&run);
    assert_eq!(verdicts(&quizzes[0]), [Some(false), Some(true), Some(false), None]);
    assert_eq!(verdicts(&quizzes[1]), [Some(false), Some(true), None, None]);
}

pub const BRANCHING: &str = r#"title: Branches
stop none
> First.
fd = dup(0) => 3 # a copy
start
mark copied
> Second.
ask "What?"
/* before */ close(fd)
repeat 2 {
  mark round
  dup(1)
}
try "From the mark" from copied {
  dup(fd) => 4
  > Another.
}
try "From here" {
  dup(0) => 5
}
close(0)"#;

#[test]
fn an_experiment_is_the_scenario_up_to_its_branch_and_then_its_own_lines() {
    let lesson = run(BRANCHING);
    let offers = (0..lesson.stops()).filter_map(|stop| lesson.beat(stop)).flat_map(|it| &it.offers);
    let texts: Vec<_> = offers.map(|(offer, _)| lesson.experiment(*offer).unwrap()).collect();
    let told: Vec<_> = texts.iter().map(|text| format!("{text}--\n{}", story(text))).collect();
    expect![[r#"
        title: From the mark
        fd = dup(0) => 3 # a copy
        start
        stop calls
        dup(fd) => 4
        > Another.
        --
                dup(fd)
        1. (step 18) Process 100 calls dup(3), which copies a descriptor to the lowest free number.
        2. (step 32) dup(3) returns 4.
        3. Another.

        title: From here
        fd = dup(0) => 3 # a copy
        mark copied
        /* before */ close(fd)
        repeat 2 {
          mark round
          dup(1)
        }
        start
        stop calls
        dup(0) => 5
        --
                dup(0)
        1. (step 53) Process 100 calls dup(0), which copies a descriptor to the lowest free number.
        2. (step 67) dup(0) returns 5.
    "#]]
    .assert_eq(&told.join("\n"));
    assert_eq!(lesson.experiment(0), None);
}

#[test]
fn a_call_can_be_tried_at_any_stop_or_step() {
    let lesson = run(BRANCHING);
    let marked = |name: &str| lesson.step_of_place(&Place::Mark(name.into())).unwrap();
    // What `dup(2)` returns tells which calls have been kept. A loop is kept whole.
    let cases = [
        (Some(1), 0, 4),
        (None, 0, 4),
        (None, marked("copied"), 3),
        (None, marked("round"), 5),
        (None, lesson.steps() - 1, 0),
        (Some(usize::MAX), usize::MAX, 0),
    ];
    for (stop, step, fd) in cases {
        let text = lesson.experiment_with(&format!("dup(2) => {fd}"), stop, step);
        assert_eq!(messages(&text), "", "{text}");
    }
    assert_eq!(messages(&run("").experiment_with("dup(2) => 3", Some(0), 0)), "");
}
