//! The functions of libc or of a utility that the running thread is in, and their source.

use crate::player::use_player;
use fdscope_core::shell::library_file;
use yew::prelude::*;

/// So many lines are shown before the present one, and after it.
const BEFORE: usize = 9;
const AFTER: usize = 5;

#[component]
pub fn Library() -> Html {
    let (player, entered) = (use_player(), use_state(|| None::<usize>));
    let Some(frame) = player.shown.as_ref().map(|shown| &shown.frame) else {
        return Html::default();
    };
    let threads = frame
        .glimpse()
        .into_iter()
        .flat_map(|it| &it.user.procs)
        .flat_map(|process| &process.threads);
    let running = threads.into_iter().find(|thread| thread.id == frame.thread());
    let Some(stack) = running.map(|thread| &thread.library).filter(|stack| !stack.is_empty())
    else {
        return Html::default();
    };
    let depth = entered.map(|depth| depth.min(stack.len() - 1));
    let button = |(index, (function, ..)): (usize, &(String, &str, usize))| {
        let (entered, is_open) = (entered.setter(), depth == Some(index));
        let onclick = move |_| entered.set((!is_open).then_some(index));
        html! { <button type="button" class="switch" aria-pressed={is_open.to_string()} {onclick}>{ function }</button> }
    };
    html! {
        <section class="library">
            <div class="bar"><h2>{ "Step into" }</h2>{ for stack.iter().enumerate().map(button) }</div>
            if let Some((_, file, line)) = depth.map(|depth| &stack[depth]) {
                <figure class="listing">
                    <ol>
                        for (number, text) in lines_around(file, *line) {
                            <li aria-current={(number == *line).then_some("step")}>{ text }</li>
                        }
                    </ol>
                    <figcaption>{ format!("{file}, line {line}. This is fdscope's own C.") }</figcaption>
                </figure>
            }
        </section>
    }
}

/// Each with its number.
fn lines_around(file: &str, line: usize) -> Vec<(usize, &'static str)> {
    let text = library_file(file).unwrap_or_default();
    let numbered = (1..=line + AFTER).zip(text.lines());
    numbered.skip(line.saturating_sub(BEFORE)).collect()
}
