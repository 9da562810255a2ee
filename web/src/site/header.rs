//! The bar at the top, with the menu of lessons.

use super::route::Route;
use fdscope_core::lessons;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub route: Route,
    pub title: AttrValue,
    pub edited: bool,
    pub editing: bool,
    pub on_edit: Callback<bool>,
}

#[component]
pub fn Header(HeaderProps { route, title, edited, editing, on_edit }: &HeaderProps) -> Html {
    let menu = use_node_ref();
    let link = |to: Route, text: &'static str| {
        let menu = menu.clone();
        let onclick = move |_| drop(menu.cast::<HtmlElement>().map(|menu| menu.hide_popover()));
        html! { <a href={to.href()} aria-current={(to == *route).then_some("page")} {onclick}>{ text }</a> }
    };
    let editing = *editing;
    html! {
        <header>
            <a class="brand" href="./" title="The illumos kernel, one step at a time">{ "fdscope" }</a>
            <button type="button" popovertarget="lessons">{ "Lessons ▾" }</button>
            <nav id="lessons" popover="auto" aria-label="Lessons" ref={&menu}>
                for part in lessons::ALL.chunk_by(|a, b| a.part == b.part) {
                    <h2>{ part[0].part }</h2>
                    <ol>for lesson in part { <li>{ link(Route::Lesson(lesson), lesson.title()) }</li> }</ol>
                }
                { link(Route::Draft, "Write your own scenario") }
            </nav>
            <h1>{ title }if *edited { <small>{ " (edited)" }</small> }</h1>
            <button type="button" class="edit" aria-pressed={editing.to_string()} onclick={on_edit.reform(move |_| !editing)}>{ "Edit" }</button>
        </header>
    }
}
