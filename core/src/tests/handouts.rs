//! Pages to print.

use super::parse;
use super::predict::{lessons_and_problems, singles_out};
use crate::Timeline;
use crate::inspect::Object;
use crate::kernel::proc::Pid;
use crate::shell::{Filter, Focus, Handout, Pick};
use crate::view::Detail;

fn handout(pick: Pick, answers: bool) -> Handout {
    let (filter, focus) = Default::default();
    Handout { pick, steps: 0..=usize::MAX, answers, filter, focus }
}

fn worksheet(timeline: &Timeline) -> String {
    timeline.handout(&handout(Pick::Questions, false))
}

#[test]
fn a_handout_has_answers_only_if_asked() {
    let timeline = parse("title: <b>\n> <i>\nclose(7)").record();
    let key = timeline.handout(&handout(Pick::Questions, true));
    assert!(key.contains("☑ It fails with EBADF") && !worksheet(&timeline).contains('☑'));
    assert!(!key.contains("<b>") && key.contains("&lt;i&gt;"));
}

#[test]
fn a_handout_is_never_a_bare_title() {
    let page = |text| worksheet(&parse(text).record());
    assert!(page("ask \"Is it open?\" from 0, EBADF\nclose(7)").contains("1. Is it open?"));
    assert!(page("getpid()").contains("no questions") && page("getpid()").contains("<svg"));
    assert!(page("title: Empty").contains("makes no call"));
    for pick in [Pick::Questions, Pick::Calls, Pick::Steps] {
        let beyond = Handout { steps: 50..=60, ..handout(pick, false) };
        assert!(parse("close(7)").record().handout(&beyond).contains("The run has steps 0 to 2"));
    }
}

#[test]
fn a_handout_draws_what_is_selected() {
    let timeline = parse("view path\nopen(\"/etc/passwd\", O_RDONLY)\nstart\nclose(3)").record();
    let focus = Focus { selected: Some(Object::Slot(Pid(100), 3)), ..Focus::default() };
    let selected = Handout { focus, ..handout(Pick::Questions, false) };
    assert_ne!(timeline.handout(&selected), worksheet(&timeline));
}

#[test]
fn a_worksheet_holds_no_answer() {
    let by_calls = Filter { detail: Some(Detail::Calls), view: None };
    for (name, timeline) in lessons_and_problems(12) {
        let page = worksheet(&timeline);
        assert!(page.contains("<strong>1. ") && !page.contains('☑'), "{name}");
        if (0..timeline.stops()).any(|stop| timeline.beat(stop).is_some_and(|it| it.quiz.is_some()))
        {
            continue;
        }
        // The only picture is from before the first question.
        assert_eq!(page.matches("<svg").count(), 1, "{name}");
        let paragraphs = page.split("<p>").skip(1).filter(|text| !text.starts_with("<strong>"));
        for text in paragraphs.filter_map(|text| text.split("</p>").next()) {
            let text = text.replace("&quot;", "\"");
            let mut questions = timeline.questions(0, by_calls);
            assert!(!questions.any(|it| singles_out(&text, &it, false)), "{name}: {text}");
        }
    }
}

#[test]
fn later_narration_leaves_out_an_earlier_answer() {
    let text = "ask \"First?\" from 0, EBADF\nclose(7)\n> That was EBADF. Now slot 2.\n\
                ask \"Second?\" from 0, EINVAL\nclose(2)";
    let page = worksheet(&parse(text).record());
    assert!(page.contains("Now slot 2.") && !page.contains("That was"));
}

#[test]
fn a_picture_keeps_what_its_shapes_inherit() {
    let page = worksheet(&parse("dup(0)").record());
    let pictures = page.split("<svg").skip(1);
    let roots = Vec::from_iter(pictures.map(|picture| picture.split('>').next().unwrap()));
    assert!(!roots.is_empty() && roots.iter().all(|root| root.contains("fill=\"none\"")));
}

#[test]
fn a_program_is_listed_without_its_story() {
    let text = "int main(void) { return 1 < 2; }\n//@ > Its secret";
    let page = worksheet(&parse(text).record());
    assert!(page.contains("<pre>  1  int main(void) { return 1 &lt; 2; }\n</pre>"));
}
