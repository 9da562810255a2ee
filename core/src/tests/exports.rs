//! Ranges, and pictures as files.

use super::parse;
use crate::lessons;
use crate::link::{Bounds, Link, Place};
use crate::scene::Focus;
use crate::timeline::{Look, Playlist, Slide};
use crate::view::{Theme, ViewParts};

const MARKED: &str = "stop none\n> One\ndup(0)\n> Two\nmark a\n> Three\ndup(1)\n> Four\nmark b\n> Five\ndup(2)\n> Six";

fn look(theme: Theme) -> Look {
    Look { width: 800, focus: Focus::default(), theme }
}

fn story(from: Option<&str>, to: Option<&str>) -> Playlist {
    let bounds = Bounds { from: from.and_then(Place::parse), to: to.and_then(Place::parse) };
    Playlist { bounds, is_story: true, ..Playlist::default() }
}

#[test]
fn a_story_between_two_marks_is_what_is_written_between_them() {
    let timeline = parse(MARKED).record();
    let words = |playlist| -> Vec<_> {
        timeline.sample_slides(&playlist).into_iter().map(|slide| slide.words).collect()
    };
    assert_eq!(words(story(Some("a"), Some("b"))), ["Three", "Four"]);
    assert_eq!(words(story(None, Some("a"))), ["One", "Two"]);
    assert_eq!(words(story(Some("b"), Some("nowhere"))), ["Five", "Six"]);
    assert_eq!(words(story(Some("b"), Some("a"))).len(), 1);
}

#[test]
fn every_stop_of_a_lesson_fits_its_one_framing() {
    for lesson in lessons::ALL {
        let slides = parse(lesson.source).record().sample_slides(&story(None, None));
        let canvas = Slide::canvas_for(&slides, 660, Focus::default());
        let framing = Slide::framing(&slides, canvas, Focus::default());
        for slide in &slides {
            let scene = slide.scene(canvas, Focus::default()).framed(framing);
            assert_eq!(scene.height, framing.height, "{}", lesson.name);
            assert_eq!(scene.blemishes(), [""; 0], "{}", lesson.name);
            assert!(
                scene.shapes.iter().all(|shape| shape.parts.is_empty() || shape.bounds().top >= 0)
            );
        }
    }
}

#[test]
fn an_animation_has_every_caption_in_its_theme_and_keeps_text_as_text() {
    let timeline = parse(&MARKED.replace("Four", "</style><script>")).record();
    let svg = timeline.animation(&story(Some("a"), None), look(Theme::Dark)).unwrap();
    for caption in ["Three", "&lt;/style&gt;&lt;script&gt;", "Five", "Six"] {
        assert!(svg.contains(&format!(">{caption}</text>")), "{caption}");
    }
    assert!(!svg.contains("Two") && !svg.contains("<script") && svg.contains("@keyframes"));
    assert!(svg.contains("#14181f") && !svg.contains("#ffffff"));
}

#[test]
fn the_readme_opens_with_an_animation_that_the_product_makes() {
    let timeline = parse(crate::lessons::find("follow-a-pipe").unwrap().source).record();
    let svg = timeline.animation(&story(None, None), look(Theme::Light)).unwrap();
    expect_test::expect_file!["../../../docs/pipe.svg"].assert_eq(&svg);
}

#[test]
fn an_animation_has_a_limit_and_a_run_with_no_steps_has_one_too() {
    let long = parse("repeat 300 {\ndup2(0, 5)\n}")
        .record()
        .animation(&story(None, None), look(Theme::Light));
    assert!(long.unwrap_err().ends_with("the limit is 200"));
    assert!(parse("").record().animation(&story(None, None), look(Theme::Light)).is_ok());
}

#[test]
fn a_link_keeps_what_was_picked_and_how_it_is_embedded() {
    let fragment = "#v=1&lesson=one-shot&embed&figure&from=a&to=9&step=4&select=file-2&show=v_op,proc_t&theme=dark";
    let link = Link::parse(&fragment[1..]).unwrap();
    assert_eq!((link.fragment(), link.show), (fragment.into(), ViewParts::named("proc_t v_op")));
}

#[test]
fn a_picture_or_an_archive_is_no_text_and_a_trace_with_raw_bytes_is() {
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0\0\0\x01\0\x08\x06\0\0\0";
    for bytes in [&png[..], b"%PDF-1.7\n%abc", b"PK\x03\x04\x14\0", b"\x7fELF\x02\x01\x01\0"] {
        assert_eq!(crate::decode(bytes).unwrap_err().message, "this is not a text file");
    }
    assert!(crate::decode(b"write(1, \"\\0\", 1) = 1\n\0\x01close(1) = 0\n").is_ok());
}
