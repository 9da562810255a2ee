//! Acting on the state on screen: a call to make there.

use super::page::Opening;
use crate::player::{Store, message, use_player};
use fdscope_core::shell::Lecture;
use fdscope_core::{Diagnostic, Scenario, View, lessons};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// What it takes to make a call at the place on screen.
#[derive(Clone, PartialEq)]
pub struct Actor {
    pub store: Store,
    pub text: AttrValue,
    /// The text with the new call in it.
    pub on_act: Callback<(AttrValue, Opening)>,
}

impl Actor {
    /// In a told story the call is an experiment, since it would make the narration untrue.
    fn call(&self, call: &str) -> Result<(), Diagnostic> {
        let state = self.store.state();
        let Some(timeline) = state.timeline() else { return Ok(()) };
        let Some(line) = timeline.line_after(state.step()) else { return Ok(()) };
        let check = |text: &str| {
            let errors = match Lecture::read(text) {
                Some(lecture) => lecture.errors(),
                None => Scenario::read(text).err().unwrap_or_default(),
            };
            errors.into_iter().next().map_or(Ok(()), Err)
        };
        // A lecture only names its lessons, so their lines are not in its text.
        let is_borrowed = lessons::ALL
            .iter()
            .any(|lesson| lesson.source == timeline.text() && lesson.source != self.text);
        if state.lesson.is_some() || is_borrowed || state.is_story() && timeline.is_narrated() {
            let text = timeline.experiment_with(call, state.stop(), state.step());
            check(&text)?;
            self.store.experiment(text, Callback::noop());
            return Ok(());
        }
        let mut lines: Vec<_> = self.text.lines().collect();
        let above = line.min(lines.len());
        lines.insert(above, call);
        let text = lines.join("\n") + "\n";
        check(&text)?;
        self.on_act.emit((text.into(), Opening::Line(above + 1)));
        Ok(())
    }
}

#[derive(Properties, PartialEq)]
pub struct OffersProps {
    pub actor: Actor,
    pub calls: Vec<String>,
}

/// The calls that an object offers.
#[component]
pub fn Offers(OffersProps { actor, calls }: &OffersProps) -> Html {
    let problem = use_state(|| None::<Diagnostic>);
    let offer = |call: &String| {
        let (actor, made, problem) = (actor.clone(), call.clone(), problem.setter());
        let onclick = move |_| problem.set(actor.call(&made).err());
        html! { <button type="button" class="button" {onclick}><code>{ call.lines().last() }</code></button> }
    };
    html! {
        <>
            { for calls.iter().map(offer) }
            if let Some(problem) = &*problem { <p role="alert">{ message(problem) }</p> }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct PoolOfferProps {
    pub actor: Actor,
}

/// In the view of ZFS, for a text that keeps no blocks: a button that adds the line which makes it.
#[component]
pub fn PoolOffer(PoolOfferProps { actor }: &PoolOfferProps) -> Html {
    let player = use_player();
    let shown = player.shown.as_ref().filter(|shown| {
        shown.view == View::Zfs
            && !shown.frame.has_pool()
            && shown.position.timeline.trace().is_none()
    });
    // A lecture or an experiment is not the text that is being edited.
    let Some(shown) = shown.filter(|shown| shown.position.timeline.text() == actor.text) else {
        return Html::default();
    };
    let (actor, timeline) = (actor.clone(), shown.position.timeline.clone());
    let onclick = move |_| actor.on_act.emit((timeline.with_pool().into(), Opening::Start));
    html! {
        <div class="offers">
            <button type="button" class="button try" {onclick}>{ "Add the line " }<code>{ "view zfs" }</code></button>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ActProps {
    pub actor: Actor,
}

fn value(input: &NodeRef) -> String {
    input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default()
}

#[component]
pub fn Act(props: &ActProps) -> Html {
    let (problem, input) = (use_state(Html::default), use_node_ref());
    let form = call_form(props.actor.clone(), input, problem.setter());
    html! {
        <section class="act">
            { form }
            <p class="tip" role="status">{ (*problem).clone() }</p>
        </section>
    }
}

fn call_form(actor: Actor, input: NodeRef, problem: UseStateSetter<Html>) -> Html {
    let typed = input.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if value(&typed).trim().is_empty() {
            return;
        }
        // A call with an error stays in the box.
        let error = actor.call(value(&typed).trim()).err();
        if error.is_none() {
            typed.cast::<HtmlInputElement>().iter().for_each(|input| input.set_value(""));
        }
        problem.set(error.as_ref().map(message).unwrap_or_default());
    };
    html! {
        <form {onsubmit}>
            <input
                ref={input}
                aria-label="A call to make now"
                placeholder="Type a call of your own"
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
            />
            <button class="button">{ "Run" }</button>
        </form>
    }
}
