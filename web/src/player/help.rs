//! The list of keys.

use super::Action;
use super::keys::KEYS;
use yew::prelude::*;

pub fn help(on: &Callback<Action>) -> Html {
    html! {
        <div class="help" role="dialog" aria-label="Keys">
            <h2>{ "Keys" }</h2>
            <dl>
                for (keys, effect) in KEYS {
                    <div>
                        <dt>for key in keys.split("  ") { <kbd>{ key }</kbd> }</dt>
                        <dd>{ effect }</dd>
                    </div>
                }
            </dl>
            <button type="button" onclick={on.reform(|_| Action::Help(false))}>{ "Close" }</button>
        </div>
    }
}
