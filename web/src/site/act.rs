//! Under the scenario: a call to make on the state on screen, or a range of a trace to edit.

use super::document::Opening;
use crate::player::{Shared, message};
use fdscope_core::shell::Object;
use fdscope_core::{Frame, Scenario, Timeline};
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ActProps {
    pub timeline: Shared<Timeline>,
    pub frame: Shared<Frame>,
    pub step: usize,
    pub selected: Option<Object>,
    pub text: AttrValue,
    /// The text with the new call in it.
    pub on_act: Callback<(AttrValue, Opening)>,
    pub on_excerpt: Callback<String>,
}

fn value(input: &NodeRef) -> String {
    input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default()
}

#[component]
pub fn Act(props: &ActProps) -> Html {
    let (problem, first, second) = (use_state(Html::default), use_node_ref(), use_node_ref());
    let form = match props.timeline.line_after(props.step) {
        Some(line) => call_form(props, line, first, problem.setter()),
        None => range_form(props, [first, second], problem.setter()),
    };
    html! {
        <section class="act">
            { form }
            <p class="tip" role="status">{ (*problem).clone() }</p>
        </section>
    }
}

fn call_form(props: &ActProps, line: usize, input: NodeRef, problem: UseStateSetter<Html>) -> Html {
    let (text, on_act) = (props.text.clone(), props.on_act.clone());
    // True if the call was taken. One with an error stays in the box.
    let act = Callback::from(move |call: String| {
        let mut lines: Vec<_> = text.lines().collect();
        let above = line.min(lines.len());
        lines.insert(above, call.trim());
        let text = lines.join("\n") + "\n";
        let error = Scenario::read(&text).err().and_then(|errors| errors.into_iter().next());
        problem.set(error.as_ref().map(message).unwrap_or_default());
        error.is_none().then(|| on_act.emit((text.into(), Opening::Line(above + 1)))).is_some()
    });
    let offered = props.selected.map(|object| props.frame.actions(object)).unwrap_or_default();
    let offer = |call: String| {
        let (act, label) = (act.clone(), call.clone());
        let onclick = move |_| _ = act.emit(call.clone());
        html! { <button type="button" {onclick}><code>{ label }</code></button> }
    };
    let (typed, submit) = (input.clone(), act.clone());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if !value(&typed).trim().is_empty() && submit.emit(value(&typed)) {
            typed.cast::<HtmlInputElement>().iter().for_each(|input| input.set_value(""));
        }
    };
    html! {
        <>
            <div class="offers">{ for offered.into_iter().map(offer) }</div>
            <form {onsubmit}>
                <input
                    ref={input}
                    aria-label="A call to make now"
                    placeholder="Type a call, or pick an fd"
                    spellcheck="false"
                    autocapitalize="off"
                    autocomplete="off"
                />
                <button>{ "Run" }</button>
            </form>
        </>
    }
}

fn range_form(props: &ActProps, [from, to]: [NodeRef; 2], problem: UseStateSetter<Html>) -> Html {
    let (timeline, on_excerpt) = (props.timeline.clone(), props.on_excerpt.clone());
    let here = timeline
        .row_at(props.step)
        .and_then(|row| timeline.row(row, props.step))
        .map_or(1, |row| row.line);
    let inputs = [from.clone(), to.clone()];
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        let first = value(&inputs[0]).parse().unwrap_or(here);
        match timeline.trace().map(|trace| {
            trace.excerpt(first..=value(&inputs[1]).parse().unwrap_or(first.saturating_add(100)))
        }) {
            Some(Ok(text)) => on_excerpt.emit(text),
            failed => problem.set(failed.and_then(Result::err).unwrap_or_default().into()),
        }
    };
    html! {
        <form class="excerpt" {onsubmit}>
            <input ref={from} inputmode="numeric" aria-label="From line" placeholder="From here" />
            <input ref={to} inputmode="numeric" aria-label="To line" placeholder="100 lines on" />
            <button>{ "Make a scenario" }</button>
        </form>
    }
}
