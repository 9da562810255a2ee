//! The script, with its errors and with completions for the word at the caret.

use crate::player::{Action, marked, use_player};
use fdscope_core::Diagnostic;
use fdscope_core::shell::DScript;
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const MOST_COMPLETIONS: usize = 8;
/// As in `web/styles/dtrace.css`.
const LINE_HEIGHT: i32 = 18;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub text: Rc<str>,
    pub problems: Vec<Diagnostic>,
    /// That of the clause that printed last.
    pub line: Option<usize>,
}

/// The browser counts in units of UTF-16.
fn caret(area: &HtmlTextAreaElement) -> u32 {
    area.selection_start().ok().flatten().unwrap_or(0)
}

fn before_caret(area: &HtmlTextAreaElement) -> String {
    let units: Vec<_> = area.value().encode_utf16().take(caret(area) as usize).collect();
    String::from_utf16_lossy(&units)
}

fn insert(area: &HtmlTextAreaElement, text: &str) {
    let (place, end) = (caret(area), caret(area) + text.len() as u32);
    area.set_range_text_with_start_and_end(text, place, place).ok();
    area.set_selection_range(end, end).ok();
    area.focus().ok();
}

/// Scrolls to a line, unless the reader is typing.
fn reveal(area: &HtmlTextAreaElement, line: usize) {
    if !area.matches(":focus").unwrap_or(true) {
        area.set_scroll_top((line as i32 - 1) * LINE_HEIGHT);
    }
}

fn go_to(area: &HtmlTextAreaElement, Diagnostic { line, column, .. }: &Diagnostic) {
    let text = area.value();
    let mut lines = text.split_inclusive('\n');
    let above: usize = lines.by_ref().take(line - 1).map(|line| line.encode_utf16().count()).sum();
    let left: usize =
        lines.next().unwrap_or_default().chars().take(column - 1).map(char::len_utf16).sum();
    let place = (above + left) as u32;
    area.set_selection_range(place, place + 1).ok();
    area.focus().ok();
}

#[component]
pub fn Editor(Props { text, problems, line }: &Props) -> Html {
    let (store, area) = (use_player().store, use_node_ref());
    use_effect_with((area.clone(), *line), |(area, line)| {
        area.cast().iter().for_each(|area| reveal(area, line.unwrap_or(1)));
    });
    // How much of the word has been typed, and the words that it may become.
    let completions = use_state(|| (0, vec![]));
    let changed = {
        let (area, completions) = (area.clone(), completions.setter());
        Callback::from(move |()| {
            let Some(area) = area.cast::<HtmlTextAreaElement>() else { return };
            completions.set(DScript::completions(&before_caret(&area)));
            store.dispatch(Action::Script(Some(area.value().into())));
        })
    };
    let (typed, words) = Clone::clone(&*completions);
    let complete = {
        let (area, changed) = (area.clone(), changed.clone());
        Callback::from(move |word: String| {
            area.cast().iter().for_each(|area| insert(area, &word[typed..]));
            changed.emit(());
        })
    };
    let completion = |word: String| {
        let (complete, chosen) = (complete.clone(), word.clone());
        let onclick = move |event: MouseEvent| {
            if event.detail() <= 1 {
                complete.emit(chosen.clone());
            }
        };
        html! { <button type="button" class="button" {onclick}>{ word }</button> }
    };
    let problem = |problem: &Diagnostic| {
        let (area, place) = (area.clone(), problem.clone());
        let onclick = move |_| area.cast().iter().for_each(|area| go_to(area, &place));
        let hint = problem.hint.as_ref().map_or(String::new(), |hint| format!("; {hint}"));
        html! {
            <p class="dtrace-problem">
                <button type="button" class="button" {onclick}>{ format!("Line {}", problem.line) }</button>
                { " " }{ marked(&format!("{}{hint}", problem.message)) }
            </p>
        }
    };
    let forget = {
        let completions = completions.setter();
        move || completions.set((0, vec![]))
    };
    let on_key = {
        let (forget, complete, first) = (forget.clone(), complete.clone(), words.first().cloned());
        move |event: KeyboardEvent| match (&*event.key(), &first) {
            ("Tab", Some(word)) if !event.shift_key() => {
                event.prevent_default();
                complete.emit(word.clone());
            }
            // They are for the place at which they were made. After Escape, Tab leaves the box.
            ("Home" | "End" | "PageUp" | "PageDown" | "Escape", _) => forget(),
            (key, _) if key.starts_with("Arrow") => forget(),
            _ => {}
        }
    };
    html! {
        <form class="dtrace-script">
            <textarea
                ref={area.clone()}
                aria-label="Script in D"
                spellcheck="false"
                autocapitalize="off"
                wrap="off"
                value={AttrValue::Rc(text.clone())}
                oninput={changed.reform(|_| ())}
                onpointerdown={move |_| forget()}
                onkeydown={on_key}
            />
            if !words.is_empty() {
                <div class="dtrace-completions" role="group" aria-label="Completions">
                    { for words.into_iter().take(MOST_COMPLETIONS).map(completion) }
                </div>
            }
            <div role="status">{ for problems.iter().take(2).map(problem) }</div>
        </form>
    }
}
