//! The choice of view.

use super::Action;
use fdscope_core::View;
use yew::prelude::*;

const TABS: [(View, &str); 2] = [(View::Tree, "Descriptor tree"), (View::Path, "File and vnode")];

/// `shown` is on screen, and `setting` is what was asked for, which may be `Auto`.
pub fn tabs(shown: View, setting: View, on: &Callback<Action>) -> Html {
    let pressed = |pressed: bool| if pressed { "true" } else { "false" };
    html! {
        <div class="tabs" role="group" aria-label="View">
            for (view, text) in TABS {
                <button type="button" aria-pressed={pressed(view == shown)} onclick={on.reform(move |_| Action::SetView(view))}>{ text }</button>
            }
            <button type="button" class="auto" aria-pressed={pressed(setting == View::Auto)} title="Change view as the call moves"
                onclick={on.reform(move |_| Action::SetView(if setting == View::Auto { shown } else { View::Auto }))}>{ "Auto" }</button>
        </div>
    }
}
