//! The program's text, with a marker for each thread at its line.

use super::run_next;
use crate::player::{Action, Store, message, use_player};
use fdscope_core::Frame;
use fdscope_core::shell::{Hue, Object, UserProc, UserThread};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// A long text is shown a window at a time: the page with the running line, and one each side.
const PAGE: usize = 150;
/// On one line. The rest are counted.
const MOST_MARKERS: usize = 2;
const MOST_IN_EDITOR: usize = 8;

#[component]
pub fn Source() -> Html {
    let (player, list) = (use_player(), use_node_ref());
    use_effect_with((list.clone(), player.shown.clone()), |(list, _)| reveal(list));
    let Some(shown) = &player.shown else { return Html::default() };
    let timeline = &shown.position.timeline;
    let (Some(code), Some(glimpse)) = (timeline.scenario().code(), shown.frame.glimpse()) else {
        return Html::default();
    };

    let threads: Vec<_> = glimpse
        .user
        .procs
        .iter()
        .flat_map(|it| it.threads.iter().map(move |thread| (it, thread)))
        .collect();
    let running =
        threads.iter().find(|(_, thread)| thread.id == shown.frame.thread()).or(threads.first());
    let lines = code.language.own_lines(timeline.text());
    let main = lines.iter().find(|(_, text)| text.contains("main(")).map(|(number, _)| *number);
    let now = running.and_then(|(_, thread)| thread.line.or(main));
    let page = lines.partition_point(|(number, _)| Some(*number) < now) / PAGE;
    let line = |&(number, text): &(usize, &str)| {
        let here: Vec<_> =
            threads.iter().filter(|(_, thread)| thread.line == Some(number)).collect();
        let first = here.iter().find(|it| Some(**it) == running).or(here.first());
        let hue = first.map(|(process, _)| Hue::of_process(process.pid.0).name());
        let step = timeline.first_step_on_line(number);
        html! {
            <li class={classes!("call", hue, (now == Some(number)).then_some("now"))}>
                <span class="markers">
                    for (process, thread) in here.iter().take(MOST_MARKERS) { { marker(&player.store, process, thread) } }
                    if here.len() > MOST_MARKERS { <b>{ format!("+{}", here.len() - MOST_MARKERS) }</b> }
                </span>
                <span class="number" onclick={step.map(|step| player.on(Action::seek(step)))}>{ number }</span>
                <span class="text">{ text.replace('\t', "    ") }</span>
            </li>
        }
    };
    html! {
        <section class="source">
            <ol ref={list} tabindex="0" aria-label="The program">
                { for lines.iter().skip(page.saturating_sub(1) * PAGE).take(3 * PAGE).map(line) }
            </ol>
            if !code.notices.is_empty() {
                <ul class="notices" aria-label="Notices" tabindex="0">
                    for notice in &code.notices { <li><b>{ format!("Line {}: ", notice.line) }</b>{ message(notice) }</li> }
                </ul>
            }
        </section>
    }
}

/// Scrolls so that the running line has some lines in view before it, and more after it.
fn reveal(list: &NodeRef) {
    let Some(list) = list.cast::<Element>() else { return };
    let Ok(Some(row)) = list.query_selector(".now") else { return };
    let row: HtmlElement = row.unchecked_into();
    let (top, line) = (row.offset_top() - list.scroll_top(), row.offset_height());
    if top < line || top + 4 * line > list.client_height() {
        list.set_scroll_top(row.offset_top() - line.max(list.client_height() / 5));
    }
}

fn label_and_name(process: &UserProc, thread: &UserThread) -> (String, String) {
    match thread.name.strip_prefix("thread ") {
        Some(number) => (format!("t{number}"), thread.name.clone()),
        None => (process.pid.0.to_string(), process.name.clone()),
    }
}

/// For the editor: each line that a thread is at, with their labels and a hue. The running one's is first.
pub fn markers(frame: &Frame) -> Vec<(usize, String, &'static str)> {
    let processes = frame.glimpse().into_iter().flat_map(|glimpse| &glimpse.user.procs);
    let mut threads: Vec<_> =
        processes.flat_map(|it| it.threads.iter().map(move |thread| (it, thread))).collect();
    threads.sort_by_key(|(_, thread)| thread.id != frame.thread());
    let mut markers: Vec<(usize, String, _)> = vec![];
    for (process, thread) in threads.into_iter().take(MOST_IN_EDITOR) {
        let (Some(line), (label, _)) = (thread.line, label_and_name(process, thread)) else {
            continue;
        };
        match markers.iter_mut().find(|marker| marker.0 == line) {
            Some((_, labels, _)) => *labels += &format!(" {label}"),
            None => markers.push((line, label, Hue::of_process(process.pid.0).name())),
        }
    }
    markers
}

/// One that can be chosen to run next is a button, so that the keyboard can choose it too.
fn marker(store: &Store, process: &UserProc, thread: &UserThread) -> Html {
    let hue = Hue::of_process(process.pid.0).name();
    let (label, name) = label_and_name(process, thread);
    if !thread.is_choice {
        return html! { <b class={hue} title={name}>{ label }</b> };
    }
    let (store, id, words) = (store.clone(), thread.id, format!("Run {name} next"));
    let onclick = move |_| run_next(&store, Object::Thread(id));
    html! { <button type="button" class={hue} title={words.clone()} aria-label={words} {onclick}>{ label }</button> }
}
