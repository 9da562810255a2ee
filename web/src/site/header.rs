//! The bar at the top, and the ways from one lesson to another.

use super::document::Document;
use super::drafts;
use super::later::Later;
use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Link, Subject};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Edit,
    Predict,
    Present,
    Share,
    Embed,
    Export,
    Open,
    Save,
}

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub document: Document,
    pub done: Vec<bool>,
    pub editing: bool,
    pub predicting: bool,
    pub on_use: Callback<Tool>,
}

pub fn href(subject: Subject) -> String {
    Link::to(subject).fragment()
}

fn neighbour(subject: &Subject, by: isize) -> Option<&'static Lesson> {
    let index = lessons::ALL.iter().position(|lesson| *subject == Subject::Lesson(lesson))?;
    lessons::ALL.get(index.checked_add_signed(by)?)
}

/// The lessons by part, with those that are `done` marked.
pub fn course(current: &Subject, done: &[bool]) -> Html {
    let numbered: Vec<_> = lessons::ALL.iter().zip(done).zip(1..).collect();
    let item = |lesson: &'static Lesson, done: bool| {
        let is_current = *current == Subject::Lesson(lesson);
        html! {
            <li>
                <a href={href(Subject::Lesson(lesson))} aria-current={is_current.then_some("page")}>
                    { lesson.title() }
                    if done {
                        <span class="done" role="img" aria-label="done">{ " ✓" }</span>
                    }
                </a>
            </li>
        }
    };
    html! {
        for part in numbered.chunk_by(|a, b| a.0.0.part == b.0.0.part) {
            <section>
                <h3>{ part[0].0.0.part }</h3>
                <ol start={part[0].1.to_string()}>
                    for ((lesson, done), _) in part {
                        { item(lesson, **done) }
                    }
                </ol>
            </section>
        }
    }
}

/// Where to go once a run has been played.
pub fn pager(subject: &Subject) -> Html {
    let next = match subject {
        Subject::Practice(view, seed) => {
            Some((Subject::Practice(*view, seed.wrapping_add(1)), "Another problem →".into()))
        }
        _ => neighbour(subject, 1)
            .map(|lesson| (Subject::Lesson(lesson), format!("Next: {} →", lesson.title()))),
    };
    next.map(|(subject, text)| html! { <a class="onward" href={href(subject)}>{ text }</a> })
        .unwrap_or_default()
}

/// A choice in a menu closes the menu.
fn close_menu(event: MouseEvent) {
    let chosen =
        event.target_dyn_into::<Element>().and_then(|target| target.closest("a, button").ok()?);
    let menu = chosen.and_then(|chosen| chosen.closest("[popover]").ok()?);
    menu.map(|menu| menu.unchecked_into::<HtmlElement>().hide_popover());
}

#[component]
pub fn Header(HeaderProps { document, done, editing, predicting, on_use }: &HeaderProps) -> Html {
    let subject = &document.subject;
    let button = |tool: Tool, label: &'static str, pressed: Option<bool>| {
        let pressed = pressed.map(|on| on.to_string());
        let onclick = on_use.reform(move |_| tool);
        html! { <button type="button" aria-pressed={pressed} {onclick}>{ label }</button> }
    };
    let step = |by, label: &'static str, arrow: &'static str| {
        let Some(lesson) = neighbour(subject, by) else { return Html::default() };
        let href = href(Subject::Lesson(lesson));
        html! { <a class="step" {href} aria-label={label} title={lesson.title()}>{ arrow }</a> }
    };
    // These are in the bar on a wide screen, and in the menu on a narrow one.
    let main_tools = |class: &'static str| {
        html! {
            <span {class}>
                { button(Tool::Predict, "Predict", Some(*predicting)) }
                { button(Tool::Present, "Present", None) }
                { button(Tool::Share, "Share", None) }
            </span>
        }
    };
    let edited = document.text != document.original && !matches!(subject, Subject::Draft(_));
    html! {
        <header>
            <a class="brand" href="#v=1" title="The illumos kernel, one step at a time">
                { "fdscope" }
            </a>
            <button type="button" popovertarget="lessons">{ "Lessons ▾" }</button>
            <nav
                id="lessons"
                class="course"
                popover="auto"
                aria-label="Lessons"
                onclick={close_menu}
            >
                <Later>{ course(subject, done) }</Later>
            </nav>
            if *subject != Subject::Home {
                <div class="heading">
                    { step(-1, "Previous lesson", "‹") }
                    { step(1, "Next lesson", "›") }
                    <h1>
                        { &document.title }
                        if edited {
                            <small>{ " (edited)" }</small>
                        }
                    </h1>
                </div>
                { main_tools("wide") }
                { button(Tool::Edit, "Edit", Some(*editing)) }
            }
            <button type="button" class="more" popovertarget="tools">{ "More ▾" }</button>
            <nav id="tools" popover="auto" aria-label="More" onclick={close_menu}>
                if *subject != Subject::Home {
                    { main_tools("narrow") }
                    { button(Tool::Embed, "Embed in a page…", None) }
                    { button(Tool::Export, "Export or print…", None) }
                    { button(Tool::Save, "Save the text", None) }
                }
                { button(Tool::Open, "Open a scenario or a trace…", None) }
                <a href={href(drafts::fresh())}>{ "Write your own scenario" }</a>
            </nav>
        </header>
    }
}
