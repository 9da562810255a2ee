//! Above the picture of a run with a pool: things to do to it, and what a power cut would leave.

use crate::player::use_player;
use fdscope_core::shell::Survival;
use yew::prelude::*;

/// In the order of `Frame::pool_actions`: each label, its short form, and why it may not be possible.
const ACTIONS: [(&str, &str, &str); 4] = [
    ("Sync now", "Sync", "No process is awake"),
    ("Snapshot", "Snapshot", "No process is awake"),
    ("Damage a block", "Damage", "This file has no block on the disk"),
    ("Cut the power", "Power off", ""),
];

fn label(long: &'static str, short: &'static str) -> Html {
    html! { <><span class="long">{ long }</span><span class="short">{ short }</span></> }
}

#[component]
pub fn PoolBar() -> Html {
    let (player, is_open) = (use_player(), use_state(|| false));
    let asked = player.shown.clone().filter(|_| *is_open);
    let survival = use_memo(asked, |shown| shown.as_ref().and_then(|shown| shown.frame.survival()));
    let state = &player.state;
    // Under Predict it would give the answers away.
    let Some(shown) =
        player.shown.as_ref().filter(|it| it.frame.has_pool() && state.asker.is_none())
    else {
        return Html::default();
    };

    let timeline = &shown.position.timeline;
    let button = |((long, short, excuse), call): (_, Option<String>)| {
        let title = call
            .as_ref()
            .map_or(String::from(excuse), |call| format!("Try {call} after this call"));
        let (store, timeline, is_disabled) =
            (player.store.clone(), timeline.clone(), call.is_none());
        let onclick = move |event: MouseEvent| {
            let state = store.state();
            // A double click is one experiment.
            if let Some(call) = call.as_ref().filter(|_| event.detail() <= 1) {
                let text = timeline.experiment_with(call, state.stop(), state.step());
                store.experiment(text, Callback::noop());
            }
        };
        html! {
            <button type="button" class="button" aria-label={long} {title} disabled={is_disabled} {onclick}>
                { label(long, short) }
            </button>
        }
    };
    let calls = (!timeline.is_program()).then(|| shown.frame.pool_actions(state.selected));
    let toggle = is_open.setter();
    let was_open = *is_open;
    html! {
        <div class="pool-bar" role="group" aria-label="The pool">
            <button
                type="button"
                class="button"
                aria-label="What would survive?"
                aria-expanded={was_open.to_string()}
                onclick={move |_| toggle.set(!was_open)}
            >
                { label("What would survive?", "What survives?") }
            </button>
            { for ACTIONS.into_iter().zip(calls.into_iter().flatten()).map(button) }
            if let Some(survival) = &*survival { { card(survival) } }
        </div>
    }
}

fn card(Survival { basis, losses }: &Survival) -> Html {
    html! {
        <div class="survival" role="status">
            <p><b>{ "If the power failed now" }</b></p>
            <p>{ basis }</p>
            if losses.is_empty() {
                <p class="safe">{ "Every file would be as it is now." }</p>
            } else {
                <ul>for loss in losses { <li>{ loss }</li> }</ul>
            }
        </div>
    }
}
