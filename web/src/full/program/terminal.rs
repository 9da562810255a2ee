//! What the processes have written, each in its colour, and a place to type.

use super::amend::{Then, amend};
use crate::player::{Store, use_player};
use fdscope_core::shell::{Hue, Language, Outlet, Printed, quoted};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

/// Of a long output, only the end is shown.
const MOST_PIECES: usize = 300;
const MOST_BYTES: usize = 2000;

#[component]
pub fn Terminal() -> Html {
    let (player, screen, input) = (use_player(), use_node_ref(), use_node_ref());
    use_effect_with((screen.clone(), player.shown.clone()), |(screen, _)| {
        screen
            .cast::<Element>()
            .iter()
            .for_each(|screen| screen.set_scroll_top(screen.scroll_height()));
    });
    // What is typed goes to the program if its run ends with a wait for that, and otherwise to the shell.
    let is_awaited = *use_memo(player.state.timeline().cloned(), |timeline| {
        let last = timeline
            .as_ref()
            .filter(|it| it.report().hang.is_some())
            .map(|it| it.frame(usize::MAX));
        last.is_some_and(|frame| frame.glimpse().is_some_and(|glimpse| glimpse.wants_input))
    });
    let Some(shown) = &player.shown else { return Html::default() };
    let (Some(code), Some(glimpse)) =
        (shown.position.timeline.scenario().code(), shown.frame.glimpse())
    else {
        return Html::default();
    };
    let hidden = glimpse.output.len().saturating_sub(MOST_PIECES);
    let has_prompt = glimpse.output.first().is_some_and(|first| first.outlet == Outlet::Prompt);
    let first_line = match code.setup.commands.first() {
        _ if has_prompt || code.language == Language::Shell => None,
        Some(command) => Some(command.as_str()),
        None => Some("./a.out"),
    };

    let (store, typed) = (player.store.clone(), input.clone());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if let Some(input) = typed.cast::<HtmlInputElement>() {
            submit(&store, is_awaited, &input.value());
            input.set_value("");
        }
    };
    let store = player.store.clone();
    let end_input = move |_| amend(&store, |_| true, Some(("eof", "")), Then::End);
    let (label, hint) = match is_awaited {
        true => ("Input for the program", "Type a line for the program to read"),
        false => ("A shell line", "Type a line, such as ./a.out > out; cat out"),
    };
    html! {
        <section class="terminal" aria-label="Terminal">
            <pre ref={screen} tabindex="0">
                if hidden > 0 {
                    <span class="typed">{ format!("… {hidden} earlier writes\n") }</span>
                } else if let Some(command) = first_line {
                    <span class="typed">{ format!("$ {command}\n") }</span>
                }
                { for (hidden..glimpse.output.len()).map(|index| piece(&glimpse.output[index])) }
            </pre>
            <form {onsubmit}>
                <span aria-hidden="true">{ if is_awaited { ">" } else { "$" } }</span>
                <input
                    ref={input}
                    aria-label={label}
                    placeholder={hint}
                    spellcheck="false"
                    autocapitalize="off"
                    autocomplete="off"
                />
                if is_awaited {
                    <button type="button" title="End the input" onclick={end_input}>{ "Ctrl-D" }</button>
                }
            </form>
        </section>
    }
}

fn submit(store: &Store, is_awaited: bool, line: &str) {
    if is_awaited {
        amend(store, |_| true, Some(("type", &quoted(format!("{line}\n").as_bytes()))), Then::End);
    } else if !line.trim().is_empty() {
        // The first shell line replaces the bare program, and its turns are another run's.
        let has_shell = store.state().run.added.contains("@ run ");
        amend(
            store,
            |word| has_shell || word == "file" || word == "linux",
            Some(("run", line.trim())),
            Then::End,
        );
    }
}

fn piece(Printed { outlet, pid, bytes }: &Printed) -> Html {
    let cut = if bytes.len() > MOST_BYTES { "…" } else { "" };
    let text = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(MOST_BYTES)..]);
    match (outlet, pid) {
        (Outlet::Prompt, _) => {
            html! { <span class="typed prompt">{ format!("$ {text}\n") }</span> }
        }
        (_, Some(pid)) => html! {
            <span class={Hue::of_process(pid.0).name()} title={format!("Written by process {}", pid.0)}>
                { format!("{cut}{text}") }
            </span>
        },
        (_, None) => html! { <span class="typed">{ text.to_string() }</span> },
    }
}
