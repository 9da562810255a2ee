//! The Export dialog: the picture, a range that plays, a handout, or the whole player as one file.

use super::dialog::{Dialog, ToolProps};
use super::embed::element;
use super::host;
use super::range::{backwards, range_fields};
use crate::player::{Shared, State};
use fdscope_core::Timeline;
use fdscope_core::shell::{Bounds, Embedding, Handout, Link, Look, Pick, Playlist, Theme, escape};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

const PICTURE_WIDTH: i32 = 960;
/// That of a README's column, or a feed's.
const ANIMATION_WIDTH: i32 = 800;
const PICKS: [(Pick, &str); 3] = [
    (Pick::Questions, "each question"),
    (Pick::Calls, "the end of each call"),
    (Pick::Steps, "each step"),
];

/// What is on screen, and what the dialog's fields say.
struct Exporter {
    state: Shared<State>,
    timeline: Shared<Timeline>,
    name: String,
    bounds: Bounds,
    pick: NodeRef,
    answers: NodeRef,
}

fn theme_on_screen() -> Theme {
    let query = gloo::utils::window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    if query.is_some_and(|query| query.matches()) { Theme::Dark } else { Theme::Light }
}

impl Exporter {
    fn look(&self, width: i32) -> Look {
        Look { width, focus: self.state.lasting_focus(), theme: theme_on_screen() }
    }

    fn picture(&self) -> String {
        self.state.slide().map(|slide| slide.svg(self.look(PICTURE_WIDTH))).unwrap_or_default()
    }

    fn save_svg(&self) -> Result<(), String> {
        host::download(&format!("{}.svg", self.name), "image/svg+xml", &self.picture());
        Ok(())
    }

    fn save_png(&self) -> Result<(), String> {
        host::download_png(&format!("{}.png", self.name), &self.picture());
        Ok(())
    }

    fn save_player(&self) -> Result<(), String> {
        let embedding = Embedding { theme: Some(theme_on_screen()), ..Embedding::default() };
        let link = Link { embed: Some(embedding), ..self.state.link() };
        let widget = element(&link, if self.state.is_story() { " story" } else { "" }, "");
        let title = escape(self.timeline.title().unwrap_or("Untitled"));
        host::download_player(
            &format!("{}.html", self.name),
            &title,
            &widget,
            self.timeline.text(),
            self.timeline.is_program() || self.state.script.is_some(),
        );
        Ok(())
    }

    fn range(&self) -> Result<Bounds, String> {
        backwards(&self.timeline, &self.bounds)
            .map_or(Ok(self.bounds.clone()), |problem| Err(problem.into()))
    }

    fn save_animation(&self) -> Result<(), String> {
        let playlist = Playlist { bounds: self.range()?, ..self.state.playlist() };
        let svg = (self.timeline.animation(&playlist, self.look(ANIMATION_WIDTH)))
            .map_err(|problem| format!("Choose a shorter range: {problem}."))?;
        host::download(&format!("{}-animated.svg", self.name), "image/svg+xml", &svg);
        Ok(())
    }

    fn handout(&self) -> Result<String, String> {
        let menu = self.pick.cast::<HtmlSelectElement>();
        let (pick, _) = PICKS[menu.map_or(0, |menu| menu.selected_index().max(0) as usize)];
        Ok(self.timeline.handout(&Handout {
            pick,
            steps: self.timeline.steps_within(&self.range()?),
            answers: self.answers.cast::<HtmlInputElement>().is_some_and(|input| input.checked()),
            filter: self.state.filter(),
            focus: self.state.lasting_focus(),
        }))
    }

    fn print_handout(&self) -> Result<(), String> {
        self.handout().map(|page| host::print(&page))
    }

    fn save_handout(&self) -> Result<(), String> {
        self.handout()
            .map(|page| host::download(&format!("{}-handout.html", self.name), "text/html", &page))
    }
}

#[component]
pub fn Export(props: &ToolProps) -> Html {
    let (bounds, problem) = (use_state(Bounds::default), use_state(|| None::<String>));
    let (pick, answers) = (use_node_ref(), use_node_ref());
    let (state, on_close) = (props.store.state(), props.on_close.clone());
    let Some(timeline) = state.timeline().cloned() else {
        return html! { <Dialog title="Export" {on_close}><p>{ "Nothing is running." }</p></Dialog> };
    };
    let name = props.document.file_name();
    let exporter =
        Shared::new(Exporter { state, timeline, name, bounds: (*bounds).clone(), pick, answers });
    let button = |label: &'static str, export: fn(&Exporter) -> Result<(), String>| {
        let (exporter, problem) = (exporter.clone(), problem.setter());
        html! { <button type="button" onclick={move |_| problem.set(export(&exporter).err())}>{ label }</button> }
    };
    html! {
        <Dialog title="Export" {on_close}>
            { props.staleness() }
            <h3>{ "This picture" }</h3>
            <p>{ button("Save as SVG", Exporter::save_svg) }{ button("Save as PNG", Exporter::save_png) }</p>
            <h3>{ "For a room with no network" }</h3>
            <p>
                { button("Save as one HTML file", Exporter::save_player) }
                if props.document.parts() > 1 { <span class="aside">{ "It has only this part." }</span> }
            </p>
            <h3>{ "A range" }</h3>
            <p>{ range_fields(&exporter.state, &bounds) }</p>
            <p>
                { button("Save an animated SVG", Exporter::save_animation) }
                <span class="aside">{ "It has the picture and its captions, and plays in a README or a feed." }</span>
            </p>
            <p>
                <label>
                    { "A handout, with a picture for " }
                    <select ref={&exporter.pick}>
                        for (index, (_, words)) in PICKS.iter().enumerate() {
                            <option selected={index == 0}>{ *words }</option>
                        }
                    </select>
                </label>
                <label><input ref={&exporter.answers} type="checkbox" />{ " With the answers" }</label>
            </p>
            <p>
                { button("Print the handout", Exporter::print_handout) }
                { button("Save the handout", Exporter::save_handout) }
            </p>
            if let Some(problem) = &*problem { <p class="notice" role="alert">{ problem }</p> }
        </Dialog>
    }
}
