//! The pictures between two steps.

use super::parse;
use super::pictures::scene;
use crate::scene::{Element, Scene, Shape};
use crate::{View, lessons};

#[test]
fn the_cursor_travels_the_same_arc_in_both_directions() {
    let timeline = parse(lessons::find("lowest-descriptor").unwrap().source).record();
    let arrival = (timeline.start()..)
        .find(|step| timeline.frame(*step).explanation().caption.starts_with("Node 3 counts"))
        .unwrap();
    let (from, to) =
        (scene(&timeline, arrival - 1, View::Tree), scene(&timeline, arrival, View::Tree));
    let cursor = |scene: &Scene| scene.find("cursor").unwrap().at;
    let half_way = cursor(&to.coming_from(&from, 500));
    assert_eq!(half_way, cursor(&from.coming_from(&to, 500)));
    let off_the_straight_way = half_way - cursor(&from).toward(cursor(&to), 500);
    assert!(off_the_straight_way.x.abs() + off_the_straight_way.y.abs() > 10, "it follows its arc");
    assert_eq!(
        (cursor(&to.coming_from(&from, 0)), to.coming_from(&from, 1000)),
        (cursor(&from), to)
    );
}

#[test]
fn seeks_in_quick_succession_leave_no_pile_of_fading_shapes() {
    let timeline = parse(lessons::find("ten-thousand-descriptors").unwrap().source).record();
    let mut shown = scene(&timeline, 0, View::Tree);
    for step in (0..timeline.steps()).step_by(997).take(60) {
        shown = scene(&timeline, step, View::Tree).coming_from(&shown, 20);
        assert!(shown.shapes.len() < 250, "{} shapes", shown.shapes.len());
    }
}

#[test]
fn a_far_seek_shows_its_picture_at_once() {
    let timeline = parse(lessons::find("ten-thousand-descriptors").unwrap().source).record();
    let [first, near, far] = [0, 900, 9000].map(|step| scene(&timeline, step, View::Tree));
    assert_ne!(near.coming_from(&first, 0), near);
    assert_eq!(far.coming_from(&first, 0), far);
}

/// Each text of a shape, with its `x` and `y`.
fn texts(shape: &Shape) -> Vec<(String, i32, i32)> {
    let texts = shape.contents().into_iter().filter(|element| element.tag == "text");
    texts.map(|text| (text.text.clone(), number(&text, "x"), number(&text, "y"))).collect()
}

fn number(element: &Element, name: &str) -> i32 {
    element.attributes.iter().find(|(other, _)| *other == name).unwrap().1.parse().unwrap()
}

#[test]
fn a_card_that_changes_its_form_keeps_its_words_in_their_places_and_inside_it() {
    // With so many files, only that of the call has room for its fields.
    let text =
        "repeat 14 as i {\ncreat(\"/tmp/\" + i)\n}\nstart\nwrite(3, \"a\", 1)\nwrite(4, \"b\", 1)";
    let timeline = parse(text).record();
    let mut held_back = 0;
    for step in timeline.start() + 1..timeline.steps() {
        let [from, to] = [step - 1, step].map(|step| scene(&timeline, step, View::Path));
        let between = to.coming_from(&from, 300);
        for last in to.shapes.iter().filter(|shape| shape.key.starts_with("file")) {
            let now = between.find(&last.key).unwrap();
            let height = number(&now.contents()[0], "height");
            for (text, x, y) in texts(now) {
                assert!(y <= height, "step {step}: `{text}` spills out of {}", now.key);
                let stays = texts(last).iter().any(|at| (&at.0, at.1) == (&text, x));
                assert!(stays, "step {step}: `{text}` slides across {}", now.key);
            }
            held_back += texts(last).len() - texts(now).len();
        }
    }
    assert!(held_back > 0, "no card grew");
}

#[test]
fn a_new_card_waits_for_the_others_to_make_room() {
    let timeline = parse(lessons::find("shell-pipeline").unwrap().source).record();
    let opens = |step: &usize| timeline.frame(*step).explanation().caption.contains("openat(");
    let call = timeline.call_steps((0..).find(opens).unwrap());
    let [from, to] = [call.start - 1, call.end - 1].map(|step| scene(&timeline, step, View::Path));
    let is_new = |shape: &&Shape| from.find(&shape.key).is_none();
    let card = to.shapes.iter().filter(is_new).find(|shape| shape.key.starts_with("file")).unwrap();
    let opacity = |elapsed| to.coming_from(&from, elapsed).find(&card.key).unwrap().opacity;
    assert_eq!([400, 750, 1000].map(opacity), [0, 69, 100]);
}
