//! The narration over the picture, where the scenario pane is not beside it.

use super::prose::prose;
use fdscope_core::Timeline;
use yew::prelude::*;

const MOST_STACKED: usize = 16;

/// Every narration is laid in one cell and all but one hidden, so the box keeps the height of the
/// longest, and the buttons under it stay where the reader's finger is.
pub fn narration(timeline: &Timeline, step: usize) -> Html {
    let current = timeline.narration_at(step);
    let others =
        timeline.narrated_steps().take(MOST_STACKED).map(|step| timeline.narration_at(step));
    let others: Vec<_> = others.filter(|other| *other != current).collect();
    if current.is_empty() && others.is_empty() {
        return Html::default();
    }
    let text =
        |texts: &[(usize, &str)]| texts.iter().map(|(_, text)| prose(text)).collect::<Html>();
    html! {
        <div class="narration">
            <div>{ text(&current) }</div>
            for other in &others { <div class="spare">{ text(other) }</div> }
        </div>
    }
}
