//! Lectures, homework and grades.

use crate::teach::{AnswerFile, Grades, Lecture, Task};
use crate::{Scenario, lessons};
use expect_test::expect;

const HOMEWORK: &str = "homework: Week 1\n---\nclose(1)\nask \"Which?\" => fd\nfd = dup(0)\n\
    ask \"And now?\" from ok, EBADF\nclose(7)\n";

fn errors(text: &str) -> String {
    let errors = Lecture::read(text).unwrap().errors();
    errors.iter().map(|error| format!("{error}\n")).collect()
}

fn handed_in(
    student: &str,
    homework: &str,
    given: impl Fn(&Task) -> Option<String>,
) -> (String, String) {
    let tasks = Lecture::read(homework).unwrap().tasks();
    ("a.json".into(), AnswerFile::new(student, homework, &tasks, given).json())
}

#[test]
fn the_samples_hold_and_ask() {
    for name in ["lecture", "homework"] {
        let lecture = Lecture::read(lessons::sample(name).unwrap().source).unwrap();
        for part in &lecture.parts {
            let timeline = part.scenario().unwrap().record();
            assert_eq!(
                (&timeline.report().mismatches[..], timeline.misdirections()),
                (&[][..], &[][..])
            );
            assert_eq!(timeline.report().error, None);
        }
        let mut parts: Vec<_> = lecture.tasks().iter().map(|task| task.part).collect();
        parts.dedup();
        assert_eq!(parts.len(), lecture.parts.len(), "{name}");
    }
}

#[test]
fn errors_have_their_lines_in_the_whole_text() {
    let text = "\u{feff}# Mine\r\nlecture: A\r\n---\r\nlesson one-shoot\r\n---\r\n\r\nopne(1)\r\n --- \r\n\
        practice trees 1\r\n---\r\nlesson one-shot\r\ndup(0)\r\n---\r\nlesson = 3\r\n---\r\n";
    expect![[r#"
        4:1: there is no lesson `one-shoot`; did you mean `one-shot`?
        7:1: there is no call `opne`; did you mean `open`?
        9:1: this should be `practice VIEW SEED`; VIEW is one of `tree`, `path`, `port`, `contract`, `zfs`, and SEED is any number
        12:1: a part that names a lesson or a problem holds nothing else; put a line `---` before it
    "#]].assert_eq(&errors(text));
    expect![[r#"
        1:1: nothing follows this; add a line `---`, and a scenario
    "#]]
    .assert_eq(&errors("homework: Empty"));
    assert!(
        errors(&format!("lecture:{}", "\n---\ndup(0)".repeat(101))).contains("limit of 100 parts")
    );
    assert!(Scenario::read(text).err().unwrap()[0].message.contains("several scenarios"));
}

#[test]
fn grades_come_from_the_model_and_a_name_stays_text() {
    let files = [
        handed_in("Zoë, \"Z\"", HOMEWORK, |task| Some(task.right.clone())),
        handed_in("=1+1", HOMEWORK, |task| (task.number == 1).then(|| "3".into())),
        handed_in("007", &HOMEWORK.replace('\n', "\r\n"), |_| Some("1".into())),
        handed_in("Other", &HOMEWORK.replace("close(1)", "close(2)"), |_| None),
        ("cut.json".into(), "{\"fdscope-answers\": 1, \"stu".into()),
        ("notes.txt".into(), "dup(0)".into()),
    ];
    let grades = Grades::of(&files);
    expect![[r#"
        student,file,score,out of,Q1.1,Q1.2
        "'007","a.json",1,2,1,0
        "'=1+1","a.json",0,2,0,
        "Zoë, ""Z""","a.json",2,2,1,1
    "#]]
    .assert_eq(&grades.csv().replace('\r', ""));
    expect![[r#"
        [
            (
                "cut.json",
                "this answer file is damaged: EOF while parsing a string at line 1 column 27",
            ),
            (
                "notes.txt",
                "this is neither an answer file nor a homework",
            ),
            (
                "a.json",
                "this answers another homework, or an edited one",
            ),
        ]
    "#]]
    .assert_debug_eq(&grades.problems);
}

#[test]
fn the_teachers_own_text_outweighs_the_majority() {
    let edited = HOMEWORK.replace("close(1)", "close(2)");
    let files = [
        handed_in("A", &edited, |_| None),
        handed_in("B", &edited, |_| None),
        handed_in("C", HOMEWORK, |_| None),
        ("week1.fds".into(), HOMEWORK.into()),
    ];
    let students: Vec<_> = Grades::of(&files).rows.into_iter().map(|row| row.student).collect();
    assert_eq!(students, ["C"]);
}
