//! The program's files, Linux's rules, and the way back to the bare program.

use super::amend::{Then, amend};
use crate::player::use_player;
use fdscope_core::shell::quoted;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

#[component]
pub fn Surroundings() -> Html {
    let (player, name, content) = (use_player(), use_node_ref(), use_node_ref());
    let Some(code) = player.state.timeline().and_then(|timeline| timeline.scenario().code()) else {
        return Html::default();
    };
    let is_linux = code.setup.is_linux;
    let toggle_linux = {
        let store = player.store.clone();
        move |_| {
            amend(
                &store,
                |word| word != "linux" && word != "schedule",
                (!is_linux).then_some(("linux", "")),
                Then::Start,
            )
        }
    };
    let add_file = {
        let (store, name, content) = (player.store.clone(), name.clone(), content.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            let (Some(name), Some(content)) =
                (name.cast::<HtmlInputElement>(), content.cast::<HtmlTextAreaElement>())
            else {
                return;
            };
            let line = format!("{} {}", name.value(), quoted(content.value().as_bytes()));
            amend(&store, |word| word != "schedule", Some(("file", &line)), Then::Start);
        }
    };
    let store = player.store.clone();
    let start_afresh = move |_| amend(&store, |_| false, None, Then::Start);
    html! {
        <section class="surroundings">
            <details>
                <summary>{ "Files and rules" }</summary>
                for (name, content) in &code.setup.files {
                    <p><code>{ name }</code>{ format!(" has {} bytes.", content.len()) }</p>
                }
                <form onsubmit={add_file}>
                    <input ref={name} aria-label="The file's name" placeholder="input.txt" required=true pattern="[\\w.\\-]+" />
                    <textarea ref={content} aria-label="What is in the file" rows="3" spellcheck="false" />
                    <button class="button">{ "Add the file" }</button>
                </form>
                <label>
                    <input type="checkbox" checked={is_linux} onchange={toggle_linux} />
                    { " Linux's rules: a pipe has one direction" }
                </label>
            </details>
            if !player.state.run.added.is_empty() {
                <button type="button" class="switch" onclick={start_afresh}>{ "Forget my input and choices" }</button>
            }
        </section>
    }
}
