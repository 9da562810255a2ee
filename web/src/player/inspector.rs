//! Any object's fields, as `check` sees them.

use super::Action;
use super::context::{Context, use_player};
use fdscope_core::shell::{OutlineRow, Tool};
use yew::prelude::*;

const TOOLS: [(Tool, &str); 4] = [
    (Tool::Pfiles, "pfiles"),
    (Tool::Ctstat, "ctstat"),
    (Tool::Ctwatch, "ctwatch"),
    (Tool::Zdb, "zdb"),
];

#[component]
pub fn Inspector() -> Html {
    let player = use_player();
    let (state, Some(shown)) = (&player.state, &player.shown) else { return Html::default() };
    let offered = TOOLS.into_iter().filter(|(tool, _)| shown.frame.offers(*tool));
    // The choice outlasts the run in which it was made.
    let chosen = state.folds.tool.filter(|tool| shown.frame.offers(*tool));
    html! {
        <section class="inspector">
            <div class="bar">
                <h2>{ "Inspector" }</h2>
                for (tool, name) in offered {
                    <button
                        type="button"
                        class="switch"
                        title="Print it as this command would"
                        aria-pressed={(chosen == Some(tool)).to_string()}
                        onclick={player.on(Action::ToggleTool(tool))}
                    >
                        { name }
                    </button>
                }
            </div>
            if let Some(tool) = chosen {
                <pre>{ shown.frame.printout(tool, state.selected) }</pre>
            } else {
                if state.selected.is_none() {
                    <p class="tip">{ "Pick anything in the picture to see its fields." }</p>
                }
                <ul>for row in shown.frame.outline(state.selected, &state.folds.fields) { { field(&player, row) } }</ul>
            }
        </section>
    }
}

fn field(player: &Context, OutlineRow { path, depth, name, value, open }: OutlineRow) -> Html {
    let words = html! {
        <>
            <span class="name">{ str::repeat("\u{2002}", depth) }<i aria-hidden="true" />{ name }</span>
            <span class="value">{ value }</span>
        </>
    };
    html! {
        <li>
            if let Some(open) = open {
                <button type="button" aria-expanded={open.to_string()} onclick={player.on(Action::ToggleField(path))}>
                    { words }
                </button>
            } else {
                <div>{ words }</div>
            }
        </li>
    }
}
