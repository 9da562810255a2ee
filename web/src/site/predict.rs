//! Predict's question, the verdict on its answer, and the score.

use crate::player::{Action, Given, Line, Store, use_store};
use fdscope_core::shell::{Question, plain};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
}

#[component]
pub fn Predict(Props { store }: &Props) -> Html {
    let state = use_store(store);
    let guesses = &state.run.guesses;
    let (right, asked) = (guesses.values().filter(|given| given.is_right).count(), guesses.len());
    let given = guesses.get(&state.step());
    let start_again = {
        let store = store.clone();
        move |event: MouseEvent| {
            if event.detail() < 2 {
                store.dispatch(Action::Recall(vec![]));
                store.dispatch(Action::First);
            }
        }
    };
    html! {
        <section class={classes!("predict", state.question_here().map(|_| "asking"))} aria-label="Predict" aria-live="polite">
            if let Some(question) = state.question_here() {
                <p class="prompt"><Line text={question.prompt.clone()} /></p>
                <div class="options">
                    for index in 0..question.options.len() { { option(store, question, index, given) } }
                </div>
                { given.map(|given| verdict(question, given)).unwrap_or_default() }
            }
            if state.at_end() {
                <p>
                    <span class="score">{ format!("You predicted {right} of {asked}.") }</span>
                    if asked > 0 { <button type="button" class="again" onclick={start_again}>{ "Start again" }</button> }
                </p>
            } else if state.question_here().is_none() && asked == 0 {
                <p class="waiting">{ "Step on to the first question." }</p>
            } else if state.question_here().is_none() {
                <p class="waiting">{ format!("{right} of {asked} right so far. Step on to the next question.") }</p>
            }
        </section>
    }
}

/// With a letter, since many of the answers are numbers.
fn option(store: &Store, question: &Question, index: usize, given: Option<&Given>) -> Html {
    let (store, label) = (store.clone(), &question.options[index]);
    let is_chosen = given.is_some_and(|given| given.answer == Some(plain(label)));
    let (class, sign) = match given {
        Some(_) if index == question.answer => (Some("right"), '✓'),
        _ if is_chosen => (Some("wrong"), '✗'),
        _ => (None, char::from(b'A' + index as u8)),
    };
    html! {
        <button
            type="button"
            class={classes!("button", class)}
            aria-disabled={given.map(|_| "true")}
            onclick={move |_| store.dispatch(Action::Guess(index))}
        >
            <kbd aria-hidden="true">{ sign }</kbd>
            <Line text={label.clone()} />
        </button>
    }
}

fn verdict(question: &Question, given: &Given) -> Html {
    let (class, words) = match given.answer {
        _ if given.is_right => ("right", "✓ Right: "),
        Some(_) => ("wrong", "✗ No, the answer is: "),
        None => ("passed", "The answer: "),
    };
    html! {
        <p class={classes!("verdict", class)}>
            <strong>{ words }<Line text={question.options[question.answer].clone()} />{ ". " }</strong>
            <Line text={question.reason.clone()} />
        </p>
    }
}
