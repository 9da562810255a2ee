//! Links, practice and actions.

use super::{parse, seeded};
use crate::inspect::Object;
use crate::shell::{Link, Subject, glossary, highlight, practice};
use crate::{View, limits};
use proptest::prelude::*;

const VIEWS: [View; 4] = [View::Tree, View::Path, View::Port, View::Contract];

#[test]
fn a_seed_keeps_its_problem() {
    let problems: String = VIEWS.into_iter().map(|view| practice(view, 7)).collect();
    assert_eq!(problems, include_str!("../../../tests/fixtures/v1/practice-7.txt"));
}

#[test]
fn a_damaged_or_swollen_link_says_so() {
    let link = |text: &str| Link::to(Subject::Text(text.into())).fragment().split_off(1);
    let whole = link("dup2(0, 9)\nclose(9)");
    assert!(
        (10..whole.len())
            .all(|end| Link::parse(&whole[..end]).is_err_and(|error| error.contains("damaged")))
    );
    assert!(
        Link::parse(&link(&"#".repeat(limits::LINK_BYTES + 1)))
            .unwrap_err()
            .contains("limit of 4 MiB")
    );
    assert!(Link::parse("v=2&lesson=x").unwrap_err().contains("later release"));
}

#[test]
fn an_action_goes_after_the_call_on_screen() {
    let timeline = parse("kid = fork()\nrepeat 2 {\ndup(0)\n}\ncheck 1\n> Then\nclose(3)").record();
    let line_after = |line| timeline.line_after(timeline.step_of_line(line).unwrap());
    assert_eq!([1, 3, 7].map(line_after), [Some(1), Some(5), Some(7)]);
    assert_eq!(
        timeline.frame(usize::MAX).actions(Object::Slot(crate::kernel::proc::Pid(101), 2))[0],
        "kid: close(2)"
    );
}

#[test]
fn a_thread_that_sleeps_is_offered_no_call() {
    let slot = Object::Slot(crate::kernel::proc::Pid(100), 4);
    let offers = |text| parse(text).record().frame(usize::MAX).actions(slot);
    assert_eq!(offers("pipe(p)\nother = thread()\nread(3, buf, 1)")[0], "other: close(4)");
    assert!(offers("pipe(p)\nread(3, buf, 1)").is_empty());
}

#[test]
fn words_are_coloured_and_explained() {
    assert_eq!(
        highlight("dup(\"😀\") => EBADF # a"),
        [
            (0, 3, "call"),
            (4, 8, "string"),
            (10, 12, "keyword"),
            (13, 18, "constant"),
            (19, 22, "comment")
        ]
    );
    let marked = glossary::mark("its vnode, not a vnodelet");
    assert_eq!(
        marked.iter().map(|(text, meaning)| (*text, meaning.is_some())).collect::<Vec<_>>(),
        [("its ", false), ("vnode", true), (", not a vnodelet", false)]
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_link_gives_back_what_went_in(text in ".*", step in any::<Option<u32>>()) {
        let step = step.map(|step| crate::shell::Place::Step(step as usize));
        let link = Link { step, view: Some(View::Port), ..Link::to(Subject::Text(text.into())) };
        prop_assert_eq!(Link::parse(&link.fragment()[1..]), Ok(link));
    }
}
