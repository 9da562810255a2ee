//! The calls that touched the `file_t` that the reader follows.

use super::Action;
use fdscope_core::shell::History;
use yew::prelude::*;

pub fn history(history: &History, step: usize, on: &Callback<Action>) -> Html {
    let rows = history.rows.iter().map(|row| {
        let to = row.step;
        html! {
            <li class={(to > step).then_some("ahead")}>
                <button type="button" onclick={on.reform(move |_| Action::Seek(to))}><b>{ row.pid }</b>{ " " }{ &row.call }</button>
            </li>
        }
    });
    html! {
        <section class="history">
            <h2>{ format!("Calls that touch {} ({})", history.title, history.total) }</h2>
            <ol>{ for rows }</ol>
        </section>
    }
}
