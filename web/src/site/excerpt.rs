//! Making a scenario of a range of a trace.

use crate::player::{Action, Shared, use_player};
use fdscope_core::Timeline;
use fdscope_core::shell::FindingKind;
use std::ops::RangeInclusive;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// How far a range goes whose end is left out.
const USUAL_LINES: usize = 100;

/// `from` and `to` as they were typed. An empty `from` means `here`.
fn range(from: &str, to: &str, here: usize, last: usize) -> Result<RangeInclusive<usize>, String> {
    let number = |text: &str, otherwise: usize| match (text.trim(), text.trim().parse()) {
        ("", _) => Ok(otherwise),
        (_, Ok(line)) if line > 0 => Ok(line),
        (text, _) => Err(format!("“{text}” is not the number of a line.")),
    };
    let first = number(from, here)?;
    let end = number(to, first.saturating_add(USUAL_LINES))?;
    if first > last {
        Err(format!("The trace ends at line {last}."))
    } else if end < first {
        Err("The range ends before it begins.".into())
    } else {
        Ok(first..=end)
    }
}

fn scenario(timeline: &Timeline, lines: RangeInclusive<usize>) -> Result<String, String> {
    timeline.trace().ok_or("Only a trace can be made into a scenario.")?.excerpt(lines)
}

#[derive(Properties, PartialEq)]
pub struct RangeFormProps {
    pub timeline: Shared<Timeline>,
    pub on_excerpt: Callback<String>,
}

#[component]
pub fn RangeForm(RangeFormProps { timeline, on_excerpt }: &RangeFormProps) -> Html {
    let player = use_player();
    let (from, to, problem) =
        (use_state(String::new), use_state(String::new), use_state(String::new));
    let last = use_memo(timeline.clone(), |timeline| timeline.text().lines().count());
    let step = player.state.step();
    let here =
        timeline.row_at(step).and_then(|row| timeline.row(row, step)).map_or(1, |row| row.line);
    let chosen = range(&from, &to, here, *last);

    let is_typed = !(from.is_empty() && to.is_empty());
    use_effect_with((chosen.clone().ok().filter(|_| is_typed), timeline.clone()), {
        let (store, problem) = (player.store.clone(), problem.setter());
        move |(lines, _)| {
            problem.set(String::new());
            store.dispatch(Action::MarkLines(lines.clone()));
        }
    });
    let end = |text: &UseStateHandle<String>, [label, hint, button]: [&'static str; 3]| {
        let (typed, picked) = (text.setter(), text.setter());
        let oninput = move |event: InputEvent| {
            typed.set(event.target_unchecked_into::<HtmlInputElement>().value())
        };
        html! {
            <div>
                <button type="button" onclick={move |_| picked.set(here.to_string())}>{ button }</button>
                <input inputmode="numeric" aria-label={label} placeholder={hint} value={(**text).clone()} {oninput} />
            </div>
        }
    };
    let (timeline, on_excerpt, refuse) = (timeline.clone(), on_excerpt.clone(), problem.setter());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        match chosen.clone().and_then(|lines| scenario(&timeline, lines)) {
            Ok(text) => on_excerpt.emit(text),
            Err(reason) => refuse.set(reason),
        }
    };
    html! {
        <section class="act">
            <form class="excerpt" {onsubmit}>
                { end(&from, ["From line", "This line", "Start here"]) }
                { end(&to, ["To line", "100 lines on", "End here"]) }
                <button class="button">{ "Make a scenario" }</button>
            </form>
            <p class="tip" role="status">{ &*problem }</p>
        </section>
    }
}

#[derive(Properties, PartialEq)]
pub struct FindingOfferProps {
    pub timeline: Shared<Timeline>,
    pub finding: usize,
    pub on_excerpt: Callback<String>,
}

/// On the card of a finding: a button that takes the lines of its story.
#[component]
pub fn FindingOffer(
    FindingOfferProps { timeline, finding, on_excerpt }: &FindingOfferProps,
) -> Html {
    let problem = use_state(String::new);
    let Some(finding) = timeline.report().diagnosis.get(*finding) else { return Html::default() };
    let lines = finding.story.iter().map(|step| step.line);
    let first = lines.clone().fold(finding.line, usize::min);
    // Only the end of the trace shows all who sleep.
    let last = match finding.kind {
        FindingKind::Hang => usize::MAX,
        _ => lines.fold(finding.line, usize::max),
    };
    let (timeline, on_excerpt, refuse) = (timeline.clone(), on_excerpt.clone(), problem.setter());
    let onclick = move |_| match scenario(&timeline, first..=last) {
        Ok(text) => on_excerpt.emit(text),
        Err(reason) => refuse.set(reason),
    };
    html! {
        <>
            <button type="button" class="button" {onclick}>{ "Edit it as a scenario" }</button>
            if !problem.is_empty() { <p role="alert">{ &*problem }</p> }
        </>
    }
}

#[cfg(test)]
mod tests {
    use super::range;

    #[test]
    fn a_range_is_what_was_typed_or_else_an_error() {
        assert_eq!(range("58 ", " 60", 1, 99), Ok(58..=60));
        assert_eq!(range("", "", 7, 99), Ok(7..=107));
        for (from, to) in [("5x", ""), ("0", ""), ("-1", ""), ("5", "x"), ("9", "8"), ("100", "")] {
            assert!(range(from, to, 1, 99).is_err(), "{from} to {to}");
        }
    }
}
