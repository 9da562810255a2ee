//! The calls that touched the `file_t` that the reader has picked, by itself or by a descriptor.

use super::Action;
use super::context::use_player;
use fdscope_core::shell::Hue;
use yew::prelude::*;

#[component]
pub fn HistoryPane() -> Html {
    let player = use_player();
    let (state, Some(shown)) = (&player.state, &player.shown) else { return Html::default() };
    let history =
        state.selected.and_then(|object| shown.position.timeline.history(object, &shown.frame));
    let Some(history) = history else { return Html::default() };
    // A story does not give away what is to come.
    let rows = history.rows.iter().filter(|row| !state.is_story() || row.step < state.steps_run());
    html! {
        <section class="history">
            <h2>
                { format!("Calls that touch {}", history.title) }
                if !state.is_story() { { format!(" ({})", history.total) } }
            </h2>
            <ol>
                for row in rows {
                    <li class={classes!((row.step > state.step()).then_some("ahead"))}>
                        <button type="button" onclick={player.on(Action::seek(row.step))}>
                            <b class={Hue::of_process(row.pid).name()}>{ row.pid }</b>{ " " }{ &row.call }
                        </button>
                    </li>
                }
            </ol>
        </section>
    }
}
