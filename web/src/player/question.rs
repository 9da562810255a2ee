//! A question of the story, and what the reader has made of it.

use super::Action;
use super::context::{Context, use_player};
use super::prose::Line;
use fdscope_core::shell::{Choice, Quiz};
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[component]
pub fn Question() -> Html {
    let (player, input) = (use_player(), use_node_ref());
    let Some((beat, quiz)) = player.state.beat().and_then(|beat| Some((beat, beat.quiz.as_ref()?)))
    else {
        return Html::default();
    };
    let reply = player.state.reply_here();
    html! {
        <section class="question" aria-label="Question">
            <p class="prompt"><Line text={quiz.prompt.clone()} mentions={beat.mentions.clone()} /></p>
            <div class="choices">
                if quiz.is_multiple {
                    <Ticks quiz={quiz.clone()} is_open={reply.is_none()} />
                } else {
                    { for quiz.choices.iter().map(|choice| choice_button(&player, quiz, choice, reply)) }
                }
                if quiz.choices.is_empty() && quiz.answer.object.is_none() && reply.is_none() {
                    { answer_form(&player, quiz, input) }
                }
                <p class={classes!("verdict", (!quiz.choices.is_empty() && !quiz.is_multiple).then_some("unseen"))} role="status">
                    { reply.map(|reply| verdict(quiz, reply)).unwrap_or_default() }
                </p>
            </div>
        </section>
    }
}

pub fn verdict(quiz: &Quiz, reply: &Choice) -> Html {
    let (class, words) = if *reply == quiz.answer {
        ("right", "✓ Right: ")
    } else {
        ("wrong", "✗ No. The answer: ")
    };
    html! { <strong {class}>{ words }<Line text={quiz.answer.label.clone()} /></strong> }
}

fn choice_button(player: &Context, quiz: &Quiz, choice: &Choice, reply: Option<&Choice>) -> Html {
    let (class, sign) = match reply {
        Some(_) if *choice == quiz.answer => (Some("right"), "✓"),
        Some(reply) if reply == choice => (Some("wrong"), "✗"),
        _ => (None, ""),
    };
    html! {
        <button
            type="button"
            class={classes!("button", class)}
            aria-pressed={(reply == Some(choice)).to_string()}
            aria-disabled={reply.map(|_| "true")}
            onclick={player.on(Action::Reply(choice.clone()))}
            onpointerenter={player.on(Action::Point(choice.object))}
            onpointerleave={player.on(Action::Point(None))}
        >
            <Line text={choice.label.clone()} />
            if !sign.is_empty() { <i aria-hidden="true">{ sign }</i> }
        </button>
    }
}

#[derive(Properties, PartialEq)]
struct TicksProps {
    quiz: Quiz,
    is_open: bool,
}

/// For a question of which several choices may be right.
#[component]
fn Ticks(TicksProps { quiz, is_open }: &TicksProps) -> Html {
    let (player, ticked) = (use_player(), use_state(|| 0_u32));
    let tick = |(index, choice): (usize, &Choice)| {
        let (checked, toggled) = (*ticked & 1 << index != 0, *ticked ^ 1 << index);
        let draft = (toggled != 0).then(|| quiz.ticked(|index| toggled & 1 << index != 0));
        let (ticked, store) = (ticked.clone(), player.store.clone());
        let onchange = move |_| {
            ticked.set(toggled);
            store.dispatch(Action::DraftReply(draft.clone()));
        };
        html! {
            <label class="button">
                <input type="checkbox" {checked} {onchange} />
                <Line text={choice.label.clone()} />
            </label>
        }
    };
    let reply = quiz.ticked(|index| *ticked & 1 << index != 0);
    html! {
        if *is_open {
            { for quiz.choices.iter().enumerate().map(tick) }
            <button type="button" class="button" onclick={player.on(Action::Reply(reply))}>{ "Check" }</button>
        }
    }
}

fn answer_form(player: &Context, quiz: &Quiz, input: NodeRef) -> Html {
    let typed = {
        let (quiz, input) = (quiz.clone(), input.clone());
        move || {
            let text = input.cast::<HtmlInputElement>()?.value();
            (!text.trim().is_empty()).then(|| quiz.typed(&text))
        }
    };
    let oninput = {
        let (store, typed) = (player.store.clone(), typed.clone());
        move |_| store.dispatch(Action::DraftReply(typed()))
    };
    let store = player.store.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        typed().into_iter().for_each(|reply| store.dispatch(Action::Reply(reply)));
    };
    html! {
        <form {onsubmit}>
            <input ref={input} aria-label="Your answer" autocapitalize="off" autocomplete="off" {oninput} />
            <button class="button">{ "Check" }</button>
        </form>
    }
}
