//! The order of the lessons, and their list.

use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Link, Subject};
use yew::prelude::*;

pub fn href(subject: Subject) -> String {
    Link::to(subject).fragment()
}

/// Begins a new draft, of a scenario or of another kind.
pub fn href_of_new(kind: &str) -> String {
    Link { new: Some(kind.into()), ..Link::default() }.fragment()
}

pub fn chapters() -> impl Iterator<Item = &'static [Lesson]> {
    lessons::ALL.chunk_by(|a, b| a.part == b.part)
}

fn index_of(lesson: &Lesson) -> usize {
    lessons::ALL.iter().position(|other| other.name == lesson.name).unwrap_or(0)
}

/// Such as "Event ports · 3 of 12".
pub fn place_of(lesson: &Lesson) -> String {
    let chapter = chapters().find(|chapter| chapter[0].part == lesson.part).unwrap_or_default();
    let before = chapter.iter().take_while(|other| other.name != lesson.name).count();
    format!("{} · {} of {}", lesson.part, before + 1, chapter.len())
}

/// Where to go once a run has been played, and the words for going there.
pub fn after(subject: &Subject) -> Option<(Link, &'static str)> {
    match subject {
        Subject::Practice(view, seed) => {
            Some((Link::to(Subject::Practice(*view, seed.wrapping_add(1))), "Another one"))
        }
        Subject::Lesson(lesson) => Some(match lessons::ALL.get(index_of(lesson) + 1) {
            Some(next) => (Link::to(Subject::Lesson(next)), "Next lesson"),
            None => (Link { finish: true, ..Link::default() }, "Finish"),
        }),
        _ => None,
    }
}

/// The lessons of one chapter. `done` is by lesson of the whole course.
pub fn list(chapter: &'static [Lesson], current: &Subject, done: &[bool]) -> Html {
    let item = |lesson: &'static Lesson| {
        let is_current = *current == Subject::Lesson(lesson);
        html! {
            <li>
                <a href={href(Subject::Lesson(lesson))} aria-current={is_current.then_some("page")}>
                    { lesson.title() }
                    if done[index_of(lesson)] {
                        <span class="done" role="img" aria-label="done">{ " ✓" }</span>
                    }
                </a>
            </li>
        }
    };
    html! { <ol>{ for chapter.iter().map(item) }</ol> }
}
