//! The choice of view.

use super::Action;
use super::context::use_player;
use fdscope_core::View;
use yew::prelude::*;

#[component]
pub fn Tabs() -> Html {
    let player = use_player();
    let Some(shown) = &player.shown else { return Html::default() };
    let position = &shown.position;
    let is_auto = position.timeline.view_setting(position.step, position.filter) == View::Auto;
    html! {
        <div class="tabs" role="group" aria-label="View">
            for &view in View::DRAWN {
                <button
                    type="button"
                    aria-label={view.titles().0}
                    aria-pressed={(view == shown.view).to_string()}
                    onclick={player.on(Action::SetView(view))}
                >
                    <span class="long">{ view.titles().0 }</span>
                    <span class="short">{ view.titles().1 }</span>
                </button>
            }
            <button
                type="button"
                class="switch"
                title="Change view as the call moves"
                aria-pressed={is_auto.to_string()}
                onclick={player.on(Action::SetView(if is_auto { shown.view } else { View::Auto }))}
            >
                { "Auto" }
            </button>
        </div>
    }
}
