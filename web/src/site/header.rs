//! The bar at the top.

use super::course::{self, href_of_new};
use super::document::Document;
use super::menu::Menu;
use fdscope_core::shell::Subject;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Edit,
    Predict,
    Present,
    Dtrace,
    Share,
    Embed,
    Export,
    Open,
    Save,
    /// Lists the calls in Present, or stops doing so.
    Calls,
    /// Adds what is open to a lecture or a homework.
    Collect,
    HandIn,
    Grade,
}

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub document: Document,
    pub done: Vec<bool>,
    pub editing: bool,
    pub predicting: bool,
    pub on_use: Callback<Tool>,
}

#[component]
pub fn Header(HeaderProps { document, done, editing, predicting, on_use }: &HeaderProps) -> Html {
    let subject = &document.subject;
    let button = |tool: Tool, label: &'static str, pressed: Option<bool>| {
        let pressed = pressed.map(|on| on.to_string());
        let onclick = on_use.reform(move |_| tool);
        html! { <button type="button" aria-pressed={pressed} {onclick}>{ label }</button> }
    };
    // These are in the bar on a wide screen, and in the menu on a narrow one.
    let main_tools = |class: &'static str| {
        html! {
            <span {class}>
                { button(Tool::Edit, "Edit", Some(*editing)) }
                { button(Tool::Present, "Present", None) }
                { button(Tool::Share, "Share", None) }
            </span>
        }
    };
    let edited = document.is_edited();
    let is_home = *subject == Subject::Home;
    let place = match subject {
        Subject::Lesson(lesson) => course::place_of(lesson),
        _ => "The course".into(),
    };
    let lessons = html! {
        <>
            <span class="wide">{ place }{ " ▾" }</span>
            <span class="narrow" aria-hidden="true">{ "☰" }</span>
        </>
    };
    html! {
        <header>
            <div class="side">
                <a class={classes!("brand", (!is_home).then_some("wide"))} href="#v=1">{ "fdscope" }</a>
                <Menu id="lessons" name="Lessons" face={lessons}>
                    <a class="narrow" href="#v=1">{ "fdscope: the first screen" }</a>
                    for chapter in course::chapters() {
                        <section class="course">
                            <h2>{ chapter[0].part }</h2>
                            { course::list(chapter, subject, done) }
                        </section>
                    }
                </Menu>
            </div>
            if !is_home {
                <h1>
                    { &document.title }
                    if edited {
                        <small>{ " (edited)" }</small>
                    }
                </h1>
            }
            <div class="side">
                if !is_home { { main_tools("wide") } }
                <Menu id="tools" name="More" face={html! { <span aria-hidden="true">{ "•••" }</span> }}>
                    if !is_home {
                        { main_tools("narrow") }
                        { button(Tool::Predict, "Predict", Some(*predicting)) }
                        { button(Tool::Dtrace, "Watch it with DTrace", None) }
                        { button(Tool::Embed, "Embed in a page…", None) }
                        { button(Tool::Export, "Export or print…", None) }
                        if document.lecture.is_none() {
                            { button(Tool::Collect, "Add to a lecture or a homework…", None) }
                        }
                        { button(Tool::Save, "Save the text", None) }
                    }
                    { button(Tool::Open, "Open a program, a scenario or a trace…", None) }
                    { button(Tool::Grade, "Grade answer files…", None) }
                    <a href={href_of_new("c")}>{ "Write a C program" }</a>
                    <a href={href_of_new("")}>{ "Write your own scenario" }</a>
                </Menu>
            </div>
        </header>
    }
}
