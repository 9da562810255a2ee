//! The dialog that adds what is open to a lecture or a homework of the reader's own.

use super::course::href;
use super::dialog::{Dialog, ToolProps};
use super::document::Document;
use super::drafts;
use crate::player::State;
use fdscope_core::shell::{Lecture, Link, SEPARATOR, Subject};
use yew::prelude::*;

/// A lesson or a practice problem is only named, unless it has been given a script.
fn as_part(document: &Document, state: &State) -> String {
    let lines = match document.public_subject() {
        _ if state.script.is_some() => document.text_with_script(state).trim().into(),
        Subject::Lesson(lesson) => format!("lesson {}", lesson.name),
        Subject::Practice(view, seed) => format!("practice {} {seed}", view.name()),
        _ => document.text.trim().into(),
    };
    format!("\n{SEPARATOR}\n{lines}\n")
}

#[component]
pub fn Collect(ToolProps { document, store, on_close, .. }: &ToolProps) -> Html {
    let added_to = use_state(|| None::<u32>);
    // With no number, `start` begins a new draft.
    let button = |label: String, number: Option<u32>, start: &'static str| {
        let (part, added_to) = (as_part(document, &store.state()), added_to.setter());
        let onclick = move |_| {
            let old = number.and_then(|number| drafts::load(&Subject::Draft(number)));
            let text = old.as_deref().unwrap_or(start).trim_end().to_owned() + &part;
            let number = number.unwrap_or_else(|| drafts::add(&text));
            drafts::save(&Subject::Draft(number), &text);
            added_to.set(Some(number));
        };
        html! { <p><button type="button" {onclick}>{ label }</button></p> }
    };
    let lectures = drafts::numbers().into_iter().filter_map(|number| {
        let text =
            drafts::load(&Subject::Draft(number)).filter(|text| !drafts::is_starter(text))?;
        Lecture::read(&text).map(|_| (number, drafts::name_of(&text)))
    });
    html! {
        <Dialog title="Add to a lecture or a homework" {on_close}>
            if let Some(number) = *added_to {
                <p role="status">
                    { "It has been added. " }
                    <a href={last_part(number)}>{ "Open the whole" }</a>
                    { " to edit it and share it, or close this and add more." }
                </p>
            } else {
                for (number, name) in lectures { { button(format!("Add to the {name}"), Some(number), "lecture:") } }
                { button("Begin a new lecture".into(), None, "lecture: My lecture") }
                { button("Begin a new homework".into(), None, "homework: My homework") }
            }
        </Dialog>
    }
}

fn last_part(draft: u32) -> String {
    let subject = Subject::Draft(draft);
    match drafts::load(&subject).and_then(|text| Lecture::read(&text)) {
        Some(lecture) => Link { part: Some(lecture.parts.len()), ..Link::to(subject) }.fragment(),
        None => href(subject),
    }
}
