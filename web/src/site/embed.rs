//! The Embed dialog: code for a post, which keeps its room from the start.

use super::dialog::{CopyBox, Dialog, ToolProps};
use super::host;
use super::range::{backwards, range_fields};
use super::share::{TRACE_DATA, link_to_run, page_address, too_large};
use crate::player::State;
use fdscope_core::Timeline;
use fdscope_core::shell::{
    Bounds, DScript, Embedding, Link, Look, Playlist, Slide, Subject, Theme, escape, plain,
};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

/// The widths of a drawing in a post's column on a laptop, and on a phone.
const COLUMN: i32 = 660;
const PHONE: i32 = 340;
/// From this width of window down, the height is that for a phone.
const NARROW: i32 = 600;
/// The height of a finding's card while it is folded. It follows `web/styles/findings.css`.
const CARD: i32 = 114;
/// That of the output of a script, with its gap. It follows `web/styles/dtrace.css`.
const OUTPUT: i32 = 114;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Figure,
    Player,
    PlayerWithPanes,
}

const FORMS: [(Form, &str); 3] = [
    (Form::Figure, "A figure: the drawing, its words, back and next"),
    (Form::Player, "The player, with all its controls"),
    (Form::PlayerWithPanes, "The player, with the scenario and the kernel's code"),
];

/// The markup of a widget that opens where `link` does, with `attributes` and `children` added.
pub fn element(link: &Link, attributes: &str, children: &str) -> String {
    let pairs = link.pairs().into_iter().filter(|(name, _)| *name != "embed");
    // In a page, a script is as it was written.
    let script = link.dtrace.as_deref().map(|script| ("dtrace", script.to_owned()));
    let pairs = pairs.filter(|(name, _)| *name != "dtrace").chain(script);
    let attribute = |(name, value): (&str, String)| match value.is_empty() {
        true => format!(" {name}"),
        false => format!(" {name}=\"{}\"", escape(&value)),
    };
    format!(
        "<fd-scope{}{attributes}>{children}</fd-scope>",
        pairs.map(attribute).collect::<String>()
    )
}

/// The height of a figure whose drawing has this width. It follows `web/styles/figure.css`.
fn figure_height(slides: &[Slide], state: &State, width: i32) -> i32 {
    let focus = state.lasting_focus();
    let drawing = Slide::framing(slides, Slide::canvas_for(slides, width, focus), focus);
    let letters = slides.iter().map(|slide| plain(&slide.words).len()).max().unwrap_or(0) as i32;
    let foot = match width {
        PHONE => (letters / 38 + 1).min(6) * 19 + 66,
        _ => ((letters / 56 + 1) * 22).clamp(66, 132) + 36,
    };
    drawing.height + foot
}

/// A length of CSS that needs no style sheet, and so holds before any script has come.
fn height(form: Form, state: &State, timeline: &Timeline, playlist: &Playlist) -> String {
    let (wide, narrow) = match form {
        Form::Player => (720, 700),
        Form::PlayerWithPanes => (1000, 900),
        Form::Figure => {
            let slides = timeline.sample_slides(playlist);
            let has_card = !timeline.is_narrated() && !timeline.report().diagnosis.is_empty();
            let card = if has_card { CARD } else { 0 };
            let has_script = state.script.is_some() || DScript::within(timeline.text()).is_some();
            let output = if has_script { OUTPUT } else { 0 };
            let height = |width| figure_height(&slides, state, width) + card + output;
            (height(COLUMN), height(PHONE))
        }
    };
    match wide > narrow {
        true => format!("clamp({narrow}px,(100vw - {NARROW}px) * 999,{wide}px)"),
        false => format!("clamp({wide}px,({NARROW}px - 100vw) * 999,{narrow}px)"),
    }
}

/// The attribute or the child that gives the widget its scenario.
fn source(subject: &Subject) -> (String, String) {
    let text = match subject {
        Subject::Lesson(lesson) => return (format!(" lesson=\"{}\"", lesson.name), String::new()),
        Subject::Text(text) => text.trim_end(),
        _ => "",
    };
    // Nothing can be escaped inside a script element, and a blank line ends HTML in Markdown.
    if text.contains("</") || text.contains("<!") || text.lines().any(|line| line.trim().is_empty())
    {
        return (
            format!(" src=\"data:text/plain;charset=utf-8;base64,{}\"", host::base64(text)),
            String::new(),
        );
    }
    (String::new(), format!("\n<script type=\"text/fds\">{text}</script>"))
}

struct Codes {
    widget: String,
    iframe: String,
    picture: String,
}

fn codes(form: Form, state: &State, mut link: Link, title: &str) -> Option<Codes> {
    let (timeline, embedding) = (state.timeline()?, link.embed.clone()?);
    let playlist = Playlist { bounds: embedding.bounds.clone(), ..state.playlist() };
    let spots = timeline.spots(&playlist);
    let mut spot = state.spot();
    if !(spots[0].step..=spots[spots.len() - 1].step).contains(&spot.step) || spot == spots[0] {
        (spot, link.step, link.stop) = (spots[0], None, None);
    }
    if form == Form::Figure && !state.is_story() {
        link.detail = Some(timeline.detail_at(spot.step, playlist.filter));
    }
    let slide = timeline.slide(spot, playlist.filter, playlist.is_story);
    let look = Look {
        width: 720,
        focus: state.lasting_focus(),
        theme: embedding.theme.unwrap_or_default(),
    };
    let picture = format!("data:image/svg+xml;base64,{}", host::base64(&slide.svg(look)));
    let words = escape(&plain(&slide.words).replace('\n', " "));
    let still = format!(
        "\n<img alt=\"{words}\" style=\"width:100%;height:100%;object-fit:contain\" src=\"{picture}\">\n"
    );

    let room = format!("display:block;height:{}", height(form, state, timeline, &playlist));
    let story = if state.is_story() { " story" } else { "" };
    let kind = match form {
        Form::Figure => String::new(),
        Form::Player => format!("{story} panes=\"\""),
        Form::PlayerWithPanes => format!("{story} panes=\"scenario kernel\""),
    };
    let (attribute, script) = source(&link.subject);
    let widget = element(&link, &format!("{kind}{attribute} style=\"{room}\""), &(script + &still));
    let page = page_address();
    let folder = escape(page.rsplit_once('/').unwrap_or_default().0);
    let (url, title) = (escape(&(page.clone() + &link.fragment())), escape(title));
    Some(Codes {
        widget: format!(
            "<script type=\"module\" src=\"{folder}/fdscope.js\"></script>\n<div>{widget}</div>"
        ),
        iframe: format!(
            "<iframe src=\"{url}\" title=\"{title}\" loading=\"lazy\" style=\"{room};width:100%;border:0\"></iframe>"
        ),
        picture,
    })
}

#[component]
pub fn Embed(props: &ToolProps) -> Html {
    let (form, theme) = (use_state(|| Form::Figure), use_state(|| None::<Theme>));
    let (bounds, state) = (use_state(Bounds::default), props.store.state());
    let on_close = props.on_close.clone();
    let (Some(timeline), Some(link)) = (state.timeline(), link_to_run(&state)) else {
        return html! { <Dialog title="Embed" {on_close}><p>{ "Nothing is running." }</p></Dialog> };
    };
    if let Some(refusal) = too_large(&link) {
        return html! { <Dialog title="Embed" {on_close}>{ refusal }</Dialog> };
    }
    let holds_trace = timeline.trace().is_some() && matches!(link.subject, Subject::Text(_));
    let embedding =
        Embedding { is_figure: *form == Form::Figure, bounds: (*bounds).clone(), theme: *theme };
    let codes =
        codes(*form, &state, Link { embed: Some(embedding), ..link }, &props.document.title);
    let choose_form = |(choice, words): (Form, &'static str)| {
        let setter = form.setter();
        html! {
            <label>
                <input type="radio" name="form" checked={*form == choice} onchange={move |_| setter.set(choice)} />
                { " " }{ words }
            </label>
        }
    };
    let choose_theme = move |event: Event| {
        theme.set(Theme::named(&event.target_unchecked_into::<HtmlSelectElement>().value()))
    };
    html! {
        <Dialog title="Embed" {on_close}>
            { props.staleness() }
            if holds_trace {
                <p class="notice" role="note">
                    <b>{ "The whole trace is inside this code, whichever range you choose. " }</b>
                    { TRACE_DATA }{ " Every reader of your page can get at them." }
                </p>
            }
            <div class="forms" role="radiogroup" aria-label="What to embed">{ for FORMS.map(choose_form) }</div>
            <p>
                { range_fields(&state, &bounds) }
                <label>
                    { "Theme " }
                    <select onchange={choose_theme}>
                        <option value="auto" selected=true>{ "the reader's" }</option>
                        for theme in Theme::ALL { <option>{ theme.name() }</option> }
                    </select>
                </label>
            </p>
            if let Some(problem) = backwards(timeline, &bounds) {
                <p class="notice" role="alert">{ problem }</p>
            } else if let Some(Codes { widget, iframe, picture }) = codes {
                <figure>
                    <img src={picture} alt="The still picture" />
                    <figcaption>{ "Readers see this until the widget has loaded, and in feeds." }</figcaption>
                </figure>
                <CopyBox label="Code to paste" text={widget} />
                <p class="aside">
                    { "A page on another site can load this only if this one sends the CORS header " }
                    <code>{ "Access-Control-Allow-Origin" }</code>
                    { ", as GitHub Pages does. The iframe needs no such header." }
                </p>
                <CopyBox label="For a host that strips scripts" text={iframe} />
                <p class="aside">{ "Where iframes are stripped too, export an animated SVG." }</p>
            }
        </Dialog>
    }
}
