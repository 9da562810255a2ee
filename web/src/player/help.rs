//! The list of keys.

use super::Action;
use super::context::use_player;
use super::keys::KEYS;
use yew::prelude::*;

#[component]
pub fn Help() -> Html {
    let player = use_player();
    html! {
        <div class="help" role="dialog" aria-label="Keys">
            <h2>{ "Keys" }</h2>
            <dl>
                for (keys, effect) in KEYS {
                    <div>
                        <dt>for key in keys { <kbd>{ *key }</kbd> }</dt>
                        <dd>{ effect }</dd>
                    </div>
                }
            </dl>
            <button type="button" class="button" onclick={player.on(Action::Help(false))}>{ "Close" }</button>
        </div>
    }
}
