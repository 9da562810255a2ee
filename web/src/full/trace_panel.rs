//! Above a trace: its counts, the lines that were not understood, and a search.

use crate::player::{Action, Shared, Store};
use fdscope_core::Timeline;
use web_sys::HtmlInputElement;
use yew::prelude::*;

const MOST_FOUND: usize = 40;

pub fn panel(store: &Store) -> Html {
    let timeline = store.state().timeline().cloned().filter(|timeline| timeline.trace().is_some());
    timeline
        .map(|timeline| html! { <TracePanel {timeline} store={store.clone()} /> })
        .unwrap_or_default()
}

#[derive(Properties, PartialEq)]
struct Props {
    timeline: Shared<Timeline>,
    store: Store,
}

#[component]
fn TracePanel(Props { timeline, store }: &Props) -> Html {
    let query = use_state(String::new);
    let Some(trace) = timeline.trace() else { return Html::default() };
    let (report, summary) = (timeline.report(), &timeline.report().summary);
    let link = |line: usize, step: usize| {
        let store = store.clone();
        let onclick = move |_| store.dispatch(Action::seek(step));
        html! { <button type="button" {onclick}>{ format!("Line {line}") }</button> }
    };
    let counts = format!(
        "{} calls: {} modelled, {} with no bearing. Mismatches: {}. ",
        summary.calls, summary.modelled, summary.skipped, summary.mismatches
    );
    let found =
        (!query.trim().is_empty()).then(|| trace.search(&query, store.state().step(), MOST_FOUND));
    let typed = query.setter();
    let oninput = move |event: InputEvent| {
        typed.set(event.target_unchecked_into::<HtmlInputElement>().value())
    };
    html! {
        <section class="trace" aria-label="Trace">
            <p>
                { counts }
                if trace.is_linux() {
                    { "It follows Linux's rules, but the structures shown are those of illumos. " }
                }
                { "The trace never leaves your browser." }
            </p>
            if summary.unknown > 0 {
                <details>
                    <summary>{ format!("Lines not understood: {}", summary.unknown) }</summary>
                    <ul tabindex="0">
                        for line in &report.unknown {
                            <li>{ format!("{}: ", line.line) }<code>{ &line.message }</code></li>
                        }
                    </ul>
                </details>
            }
            <input
                type="search"
                aria-label="Search the trace"
                placeholder="Search: path, errno, fd 3, pid 7"
                {oninput}
            />
            if let Some((count, found)) = found {
                <p role="status">
                    { format!("Calls found: {count}") }
                    if count > found.len() {
                        { format!(", with the {} nearest listed", found.len()) }
                    }
                </p>
                <ul aria-label="Calls found">
                    for call in found {
                        <li>{ link(call.line, call.step) }{ " " }<code>{ call.text }</code></li>
                    }
                </ul>
            }
        </section>
    }
}
