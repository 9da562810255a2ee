//! What a picture still says when it is short of room, and that its key explains only what is there.

use super::parse;
use super::pictures::under_the_hood;
use crate::View;
use crate::scene::{Canvas, Focus, Scene};
use crate::shell::{Filter, practice};

/// The stage of a figure in a post, on a phone.
const PHONE: Canvas = Canvas { width: 340, height: 330 };
const LAPTOP: Canvas = Canvas { width: 830, height: 380 };

fn last_scene(text: &str, view: View, canvas: Canvas) -> Scene {
    parse(text).record().frame(usize::MAX).scene(view, canvas, Focus::default())
}

fn says(scene: &Scene, words: &str) -> bool {
    scene.markup().contains(&format!(">{words}<"))
}

fn has(scene: &Scene, kind: &str) -> bool {
    scene.shapes.iter().any(|shape| shape.key.starts_with(kind))
}

#[test]
fn a_question_about_an_offset_has_the_offsets_in_its_picture() {
    for seed in 0..25 {
        let timeline = parse(&practice(View::Path, seed)).record();
        for question in timeline.questions(0, Filter::default()) {
            for canvas in [PHONE, LAPTOP] {
                let frame = timeline.frame(question.asked_at);
                let scene = frame.scene(View::Path, canvas, under_the_hood());
                assert_eq!(has(&scene, "offset:"), has(&scene, "disk:"), "seed {seed}, {canvas:?}");
            }
        }
    }
}

#[test]
fn the_key_has_only_marks_that_are_drawn() {
    let scene = last_scene("dup(0)", View::Path, LAPTOP);
    assert!(says(&scene, "a pointer"));
    assert!(!says(&scene, "free, or gone") && !has(&scene, "key:an open file"));

    let scene = last_scene("f = creat(\"a\", 0)\ng = dup(f)\nclose(f)", View::Path, LAPTOP);
    assert!(says(&scene, "free, or gone") && has(&scene, "key:an open file"));
    assert!(!has(&scene.wordless(), "key:"));

    let scene = last_scene("port_create()", View::Port, LAPTOP);
    assert!(!has(&scene, "key:a thread asleep") && !has(&scene, "key:an event"));
}

#[test]
fn bytes_in_a_pipe_are_never_a_bare_number() {
    let text = "pipe(p)\nwrite(p[1], \"seven..\", 7)\nwrite(p[1], \"nine.....\", 9)";
    for width in (300..620).step_by(10) {
        let scene = last_scene(text, View::Path, Canvas { width, ..PHONE });
        assert!(has(&scene, "message:"), "at {width}");
        assert!(!says(&scene, "7") && !says(&scene, "9"), "at {width}");
    }
}

#[test]
fn a_slot_that_is_held_still_says_what_it_leads_to() {
    let text = "int main(void) { int p[2]; char c; pipe(p); read(p[0], &c, 1); }";
    let scene = last_scene(text, View::Path, Canvas { width: 374, ..PHONE });
    assert!(says(&scene, "read") && says(&scene, "write"));
    assert!(!says(&scene, "held") && !says(&scene, "w"));
}

#[test]
fn a_phone_keeps_the_pid_beside_a_name() {
    let scene = last_scene("parent = fork()", View::Path, PHONE);
    assert!(says(&scene, "parent") && says(&scene, "101"));
}

#[test]
fn a_trace_ends_on_the_process_that_has_ended() {
    let scene = last_scene("7 close(1) = 0\n7 exit_group(0) = ?", View::Path, LAPTOP);
    assert!(says(&scene, "has exited"));
}
