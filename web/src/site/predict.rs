//! Predict: the player stops before each question until it is answered, and the answers are scored.

use crate::player::{Action, Line, Shared, Store};
use fdscope_core::Timeline;
use fdscope_core::shell::{Filter, Question};
use gloo::events::EventListener;
use wasm_bindgen::JsCast;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PredictProps {
    pub timeline: Shared<Timeline>,
    pub filter: Filter,
    pub step: usize,
    pub at_end: bool,
    pub store: Store,
}

pub struct Predict {
    question: Option<Question>,
    /// The latest question, what was chosen, and the step at which that is shown.
    answered: Option<(Question, usize, usize)>,
    right: usize,
    asked: usize,
    _keys: EventListener,
}

/// The first question from `from` on that has not been played past.
fn find(props: &PredictProps, from: usize) -> Option<Question> {
    let after = |step| props.timeline.question(step, props.filter);
    std::iter::successors(after(from.max(props.step)), |last| after(last.step + 1))
        .find(|question| question.asked_at >= props.step)
}

/// Whether `chosen` was the answer, and why.
fn verdict(props: &PredictProps, question: &Question, chosen: usize) -> Html {
    let right = chosen == question.answer;
    // The caption under it may give the reason already.
    let needs_reason = question.asked_at == question.step
        || props.timeline.frame(props.step).explanation().caption != question.reason;
    html! {
        <p class={if right { "verdict right" } else { "verdict wrong" }}>
            <strong>
                { if right { "✓ Right: " } else { "✗ No, the answer is: " } }
                <Line text={question.options[question.answer].clone()} />
                { ". " }
            </strong>
            if needs_reason {
                <Line text={question.reason.clone()} />
            }
        </p>
    }
}

impl Component for Predict {
    /// The option that is chosen.
    type Message = usize;
    type Properties = PredictProps;

    fn create(context: &Context<Self>) -> Predict {
        let link = context.link().clone();
        let keys = EventListener::new(&gloo::utils::document(), "keydown", move |event| {
            let event: &KeyboardEvent = event.unchecked_ref();
            let typing = event.target_dyn_into::<web_sys::Element>().is_some_and(|target| {
                target.matches("input, textarea, [contenteditable]").unwrap_or(false)
            });
            if let [letter @ b'a'..=b'z'] = event.key().to_lowercase().as_bytes()
                && !(typing || event.ctrl_key() || event.alt_key() || event.meta_key())
            {
                link.send_message(letter - b'a');
            }
        });
        Predict {
            question: find(context.props(), 0),
            answered: None,
            right: 0,
            asked: 0,
            _keys: keys,
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &PredictProps) -> bool {
        let props = context.props();
        if props.timeline != old.timeline {
            (self.answered, self.right, self.asked) = (None, 0, 0);
        }
        if props.timeline != old.timeline
            || props.filter != old.filter
            || self.question.is_none() && props.step > old.step
        {
            self.question =
                find(props, self.answered.as_ref().map_or(0, |(last, ..)| last.step + 1));
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, chosen: usize) -> bool {
        let props = context.props();
        let Some(question) = self
            .question
            .take_if(|question| question.asked_at == props.step && chosen < question.options.len())
        else {
            return false;
        };
        (self.asked, self.right) =
            (self.asked + 1, self.right + usize::from(chosen == question.answer));
        self.question = find(props, question.step + 1);
        props.store.dispatch(Action::Barrier(self.question.as_ref().map(|next| next.asked_at)));
        props.store.dispatch(Action::Next);
        self.answered = Some((question, chosen, props.store.state().step()));
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let Predict { right, asked, .. } = self;
        let answered = self.answered.as_ref().filter(|(.., shown_at)| *shown_at == props.step);
        let due = self.question.as_ref().filter(|question| question.asked_at == props.step);
        // Letters, since many of the answers are numbers.
        let option = |(index, option): (usize, &String)| {
            html! {
                <button type="button" onclick={context.link().callback(move |_| index)}>
                    <kbd aria-hidden="true">{ char::from(b'A' + index as u8) }</kbd>
                    <Line text={option.clone()} />
                </button>
            }
        };
        html! {
            <section class="predict" aria-label="Predict" aria-live="polite">
                if let Some((question, chosen, _)) = answered {
                    { verdict(props, question, *chosen) }
                }
                if let Some(question) = due {
                    <p class="prompt"><Line text={question.prompt.clone()} /></p>
                    <div class="options">
                        { for question.options.iter().enumerate().map(option) }
                    </div>
                } else if props.at_end {
                    <p class="prompt score">{ format!("You predicted {right} of {asked}.") }</p>
                } else {
                    <p class="waiting">
                        { format!("{right} of {asked} right so far. Step on to the next question.") }
                    </p>
                }
            </section>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let (store, barrier) =
            (&context.props().store, self.question.as_ref().map(|question| question.asked_at));
        if store.state().barrier != barrier {
            store.dispatch(Action::Barrier(barrier));
        }
    }

    fn destroy(&mut self, context: &Context<Self>) {
        context.props().store.dispatch(Action::Barrier(None));
    }
}
