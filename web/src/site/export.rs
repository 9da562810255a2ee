//! The Export dialog: the picture, a handout, or the whole player as one file.

use super::dialog::Dialog;
use super::host;
use super::share::{Props, element};
use fdscope_core::shell::{Handout, Pick, escape};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

const PICTURE_WIDTH: u32 = 960;
const PICKS: [(Pick, &str); 3] = [
    (Pick::Questions, "each question of Predict"),
    (Pick::Calls, "the end of each call"),
    (Pick::Steps, "each step"),
];

#[component]
pub fn Export(Props { document, store, on_close, .. }: &Props) -> Html {
    let [pick, from, to, answers] =
        [use_node_ref(), use_node_ref(), use_node_ref(), use_node_ref()];
    let state = store.state().clone();
    let Some(timeline) = state.timeline.clone() else {
        return html! { <Dialog title="Export" {on_close}><p>{ "Nothing is running." }</p></Dialog> };
    };
    let (name, filter, range) = (document.file_name(), state.options.filter, state.range());
    let svg = timeline.frame(state.step).svg(timeline.view_at(state.step, filter), PICTURE_WIDTH);
    let handout = {
        let (inputs, range) =
            ([pick.clone(), from.clone(), to.clone(), answers.clone()], range.clone());
        move || {
            let input = |index: usize| inputs[index].cast::<HtmlInputElement>();
            let number = |index, otherwise: usize| {
                input(index).and_then(|input| input.value().parse().ok()).unwrap_or(otherwise)
            };
            let pick = PICKS[inputs[0]
                .cast::<HtmlSelectElement>()
                .map_or(0, |menu| menu.selected_index().max(0) as usize)]
            .0;
            let answers = input(3).is_some_and(|input| input.checked());
            timeline.handout(&Handout {
                pick,
                steps: number(1, *range.start())..=number(2, *range.end()),
                answers,
                filter,
            })
        }
    };
    let button = |label: &'static str, act: Box<dyn Fn(&str)>| {
        let name = name.clone();
        html! { <button type="button" onclick={move |_| act(&name)}>{ label }</button> }
    };
    let (png, printed, document) = (svg.clone(), handout.clone(), document.clone());
    let widget = element(&document.bookmark(store), "", "");
    html! {
        <Dialog title="Export" {on_close}>
            <h3>{ "This picture" }</h3>
            <p>
                { button("Save as SVG", Box::new(move |name| host::download(&format!("{name}.svg"), "image/svg+xml", &svg))) }
                { button("Save as PNG", Box::new(move |name| host::download_png(&format!("{name}.png"), &png))) }
            </p>
            <h3>{ "For a room with no network" }</h3>
            <p>{ button("Save as one HTML file", Box::new(move |name| host::download_player(&format!("{name}.html"), &escape(&document.title), &widget, &document.running))) }</p>
            <h3>{ "A handout" }</h3>
            <p>
                <label>{ "A picture for " }<select ref={pick}>for (index, (_, words)) in PICKS.iter().enumerate() { <option selected={index == 0}>{ *words }</option> }</select></label>
                <label>{ "from step " }<input ref={from} inputmode="numeric" placeholder={range.start().to_string()} /></label>
                <label>{ "to step " }<input ref={to} inputmode="numeric" placeholder={range.end().to_string()} /></label>
                <label><input ref={answers} type="checkbox" />{ " With the answers" }</label>
            </p>
            <p>
                { button("Print the handout", Box::new(move |_| host::print(&printed()))) }
                { button("Save the handout", Box::new(move |name| host::download(&format!("{name}-handout.html"), "text/html", &handout()))) }
            </p>
        </Dialog>
    }
}
