//! The bar over a lecture or a homework: its title, and its parts.

use crate::player::Shared;
use fdscope_core::shell::Lecture;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub lecture: Shared<Lecture>,
    /// From 0.
    pub part: usize,
    pub on_part: Callback<usize>,
    pub on_hand_in: Callback<MouseEvent>,
}

#[component]
pub fn LectureBar(Props { lecture, part, on_part, on_hand_in }: &Props) -> Html {
    let kind = if lecture.is_homework { "Homework" } else { "Lecture" };
    html! {
        <nav class="parts" aria-label={kind}>
            <p><b>{ kind }</b><span>{ ": " }{ &lecture.title }</span></p>
            <ol>
                for (index, it) in lecture.parts.iter().enumerate() {
                    <li>
                        <button
                            type="button"
                            aria-label={format!("Part {}: {}", index + 1, it.title().unwrap_or("Untitled"))}
                            title={it.title().map(str::to_owned)}
                            aria-current={(index == *part).then_some("step")}
                            onclick={on_part.reform(move |_| index)}
                        >
                            { index + 1 }
                        </button>
                    </li>
                }
            </ol>
            if lecture.is_homework {
                <button type="button" onclick={on_hand_in}>{ "Hand in…" }</button>
            }
        </nav>
    }
}
