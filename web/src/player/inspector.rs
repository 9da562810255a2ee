//! Any object's fields, as `check` sees them.

use super::shared::Shared;
use fdscope_core::Frame;
use fdscope_core::shell::{Object, OutlineRow};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct InspectorProps {
    pub frame: Shared<Frame>,
    pub selected: Option<Object>,
}

#[component]
pub fn Inspector(InspectorProps { frame, selected }: &InspectorProps) -> Html {
    let toggled = use_state(Vec::<String>::new);
    let as_pfiles = use_state(|| false);
    let switch = as_pfiles.clone();
    let onclick = move |_| switch.set(!*switch);
    let row = |OutlineRow { path, depth, name, value, open }| {
        let indent = "\u{2003}".repeat(depth);
        let label = html! { <><span class="name">{ indent }<i />{ name }</span><span class="value">{ value }</span></> };
        let Some(open) = open else { return html! { <li><div>{ label }</div></li> } };
        let toggled = toggled.clone();
        let onclick = move |_| {
            let others = toggled.iter().filter(|other| **other != path).cloned();
            toggled.set(others.chain((!toggled.contains(&path)).then(|| path.clone())).collect());
        };
        html! { <li><button type="button" aria-expanded={open.to_string()} {onclick}>{ label }</button></li> }
    };
    html! {
        <section class="inspector">
            <div class="bar">
                <h2>{ "Inspector" }</h2>
                <button type="button" aria-pressed={as_pfiles.to_string()} title="Print the process as pfiles would" {onclick}>{ "pfiles" }</button>
            </div>
            if *as_pfiles {
                <pre tabindex="0">{ frame.pfiles(*selected) }</pre>
            } else {
                if selected.is_none() { <p class="tip">{ "Pick anything in the picture to see its fields." }</p> }
                <ul>{ for frame.outline(*selected, &toggled).into_iter().map(row) }</ul>
            }
        </section>
    }
}
