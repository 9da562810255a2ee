//! Above the picture: one finding at a time as a card, with steps that can be watched.

use crate::player::{Action, FindingsProps, Slot, marked, message, use_player};
use fdscope_core::shell::{Evidence, Finding, FindingKind, Waiter};
use yew::prelude::*;

fn heading(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Hang => "Hang",
        FindingKind::DoubleClose => "Double close",
        FindingKind::UseAfterClose => "Use after close",
        FindingKind::Leak => "Leak",
        FindingKind::ExecLeak => "Leak across exec",
        FindingKind::StaleEpoll => "Stale epoll entry",
        FindingKind::Spin => "Busy loop",
        FindingKind::SpentAssociation => "Spent association",
        FindingKind::WrongMode => "Wrong mode",
        FindingKind::FailedDescriptor => "Unchecked failure",
        FindingKind::StandardSlot => "File in a standard slot",
    }
}

fn sentence(text: &str) -> Html {
    let mut letters = text.chars();
    let capital: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    marked(&format!("{capital}{}.", letters.as_str()))
}

#[component]
pub fn Findings(FindingsProps { timeline, starts_open }: &FindingsProps) -> Html {
    let player = use_player();
    let step = player.state.step();
    let chosen = use_state(|| 0);
    // The card gives its room to the picture as soon as the reader moves.
    let open_at = use_state(|| starts_open.then_some(step));
    let is_open = *open_at == Some(step);
    use_effect_with(step, {
        let open_at = open_at.clone();
        move |step| open_at.set(open_at.filter(|opened| opened == step))
    });

    let report = timeline.report();
    let notices = report.notices.iter().filter(|_| timeline.trace().is_some());
    let notices =
        html! { for notice in notices { <p class="caveat" role="note">{ message(notice) }</p> } };
    let Some(finding) = report.diagnosis.get(*chosen) else { return notices };

    let story_step = |Evidence { line, text }: &Evidence| {
        let target = timeline.step_after_line(*line);
        let (store, open_at) = (player.store.clone(), open_at.setter());
        let onclick = move |_| {
            open_at.set(None);
            store.dispatch(Action::seek(target));
        };
        html! {
            <li class={classes!((target == step).then_some("here"))}>
                <button type="button" aria-current={(target == step).then_some("step")} {onclick}>
                    <i aria-hidden="true" />{ format!("Line {line}") }
                </button>
                <span>{ marked(text) }</span>
            </li>
        }
    };
    let set_open_at = open_at.setter();
    let toggle = move |_| set_open_at.set((!is_open).then_some(step));
    html! {
        <>
            <section class={classes!("finding", if is_open { "open" } else { "brief" })} aria-label="Findings">
                <div class="head">
                    <h2>{ heading(finding.kind) }</h2>
                    { pager(&chosen, report.diagnosis.len()) }
                    <button type="button" class="toggle" aria-expanded={is_open.to_string()} onclick={toggle}>
                        { if is_open { "Fold" } else { "Explain" } }
                    </button>
                </div>
                <p class="verdict">{ sentence(&finding.message) }</p>
                <ol class="evidence" aria-label="How it comes about">
                    { for finding.story.iter().map(story_step) }
                </ol>
                if is_open {
                    { cycle(&finding.waits) }
                    <div class="remedy">
                        { remedy(finding) }
                        { player.fill(Slot::Finding(*chosen)) }
                    </div>
                }
            </section>
            { notices }
        </>
    }
}

fn pager(chosen: &UseStateHandle<usize>, count: usize) -> Html {
    let turn = |label: &'static str, arrow: &'static str, by: usize| {
        let chosen = chosen.clone();
        let onclick = move |_| chosen.set((*chosen + by) % count);
        html! { <button type="button" aria-label={label} {onclick}>{ arrow }</button> }
    };
    html! {
        if count > 1 {
            <p class="pager">
                { turn("Previous finding", "‹", count - 1) }
                { format!("{} of {count}", **chosen + 1) }
                { turn("Next finding", "›", 1) }
            </p>
        }
    }
}

fn remedy(finding: &Finding) -> Html {
    html! {
        <>
            <p><b>{ "What to change: " }</b>{ marked(&finding.advice) }</p>
            if let Some(intent) = &finding.intent {
                <p class="intent">{ marked(intent) }</p>
            }
        </>
    }
}

/// Boxes from top to bottom. The style sheet draws the arrows, so that their labels can wrap.
fn cycle(waits: &[Waiter]) -> Html {
    let Some(last) = waits.last() else { return Html::default() };
    let next_ones = waits.iter().cycle().skip(1);
    html! {
        <ol class={classes!("cycle", last.needs.is_some().then_some("closed"))} aria-label="Who waits for whom">
            for (waiter, next) in waits.iter().zip(next_ones) {
                <li>
                    <p class="waiter"><b>{ marked(&waiter.who) }</b>{ ": " }{ marked(&waiter.doing) }</p>
                    if let Some(needs) = &waiter.needs {
                        <p class="needs">
                            <span class="unseen">{ format!("It waits for {}: ", next.who) }</span>
                            { marked(needs) }
                        </p>
                    }
                </li>
            }
        </ol>
    }
}
