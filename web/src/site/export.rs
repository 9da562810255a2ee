//! The Export dialog: the picture, a handout, or the whole player as one file.

use super::dialog::Dialog;
use super::host;
use super::share::{Props, element};
use fdscope_core::Timeline;
use fdscope_core::shell::{Filter, Handout, Pick, escape};
use std::ops::RangeInclusive;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

const PICTURE_WIDTH: u32 = 960;
const PICKS: [(Pick, &str); 3] = [
    (Pick::Questions, "each question of Predict"),
    (Pick::Calls, "the end of each call"),
    (Pick::Steps, "each step"),
];

/// The fields in which a handout is chosen.
#[derive(Clone, Default)]
struct HandoutForm {
    pick: NodeRef,
    from: NodeRef,
    to: NodeRef,
    answers: NodeRef,
}

impl HandoutForm {
    /// `range` gives the steps that are left blank.
    fn view(&self, range: &RangeInclusive<usize>) -> Html {
        let first = range.start().to_string();
        let last = range.end().to_string();
        html! {
            <p>
                <label>
                    { "A picture for " }
                    <select ref={&self.pick}>
                        for (index, (_, words)) in PICKS.iter().enumerate() {
                            <option selected={index == 0}>{ *words }</option>
                        }
                    </select>
                </label>
                <label>
                    { "from step " }
                    <input ref={&self.from} inputmode="numeric" placeholder={first} />
                </label>
                <label>
                    { "to step " }
                    <input ref={&self.to} inputmode="numeric" placeholder={last} />
                </label>
                <label>
                    <input ref={&self.answers} type="checkbox" />
                    { " With the answers" }
                </label>
            </p>
        }
    }

    /// The handout that the fields now ask for, as HTML.
    fn handout(
        &self,
        timeline: &Timeline,
        range: &RangeInclusive<usize>,
        filter: Filter,
    ) -> String {
        let number = |input: &NodeRef| input.cast::<HtmlInputElement>()?.value().parse().ok();
        let first = number(&self.from).unwrap_or(*range.start());
        let last = number(&self.to).unwrap_or(*range.end());
        let menu = self.pick.cast::<HtmlSelectElement>();
        let (pick, _) = PICKS[menu.map_or(0, |menu| menu.selected_index().max(0) as usize)];
        let answers = self.answers.cast::<HtmlInputElement>().is_some_and(|input| input.checked());
        timeline.handout(&Handout { pick, steps: first..=last, answers, filter })
    }
}

#[component]
pub fn Export(Props { document, store, on_close, .. }: &Props) -> Html {
    let form = use_state(HandoutForm::default);
    let state = store.state().clone();
    let Some(timeline) = state.timeline().cloned() else {
        return html! {
            <Dialog title="Export" {on_close}>
                <p>{ "Nothing is running." }</p>
            </Dialog>
        };
    };
    let (name, filter, range) = (document.file_name(), state.filter(), state.range());
    let svg =
        timeline.frame(state.step()).svg(timeline.view_at(state.step(), filter), PICTURE_WIDTH);
    let handout = {
        let form = HandoutForm::clone(&form);
        let range = range.clone();
        move || form.handout(&timeline, &range, filter)
    };
    let button = |label: &'static str, act: Box<dyn Fn(&str)>| {
        let name = name.clone();
        html! { <button type="button" onclick={move |_| act(&name)}>{ label }</button> }
    };
    let (png, printed, document) = (svg.clone(), handout.clone(), document.clone());
    let widget = element(&document.bookmark(store), "", "");
    let save_svg = move |name: &str| host::download(&format!("{name}.svg"), "image/svg+xml", &svg);
    let save_png = move |name: &str| host::download_png(&format!("{name}.png"), &png);
    let save_player = move |name: &str| {
        let title = escape(&document.title);
        host::download_player(&format!("{name}.html"), &title, &widget, &document.running)
    };
    let print_handout = move |_: &str| host::print(&printed());
    let save_handout =
        move |name: &str| host::download(&format!("{name}-handout.html"), "text/html", &handout());
    html! {
        <Dialog title="Export" {on_close}>
            <h3>{ "This picture" }</h3>
            <p>
                { button("Save as SVG", Box::new(save_svg)) }
                { button("Save as PNG", Box::new(save_png)) }
            </p>
            <h3>{ "For a room with no network" }</h3>
            <p>{ button("Save as one HTML file", Box::new(save_player)) }</p>
            <h3>{ "A handout" }</h3>
            { form.view(&range) }
            <p>
                { button("Print the handout", Box::new(print_handout)) }
                { button("Save the handout", Box::new(save_handout)) }
            </p>
        </Dialog>
    }
}
