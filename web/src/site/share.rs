//! The Share and Embed dialogs.

use super::dialog::{CopyBox, Dialog};
use super::document::Document;
use super::host;
use crate::player::Store;
use fdscope_core::shell::{LINK_BYTES, Link, Subject, escape};
use yew::prelude::*;

/// Mail and chat programs cut links that are longer.
const LONG_LINK: usize = 8000;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub document: Document,
    pub store: Store,
    #[prop_or_default]
    pub predict: bool,
    pub on_close: Callback<()>,
}

/// The page's address, and its folder's.
fn addresses() -> (String, String) {
    let href = gloo::utils::window().location().href().unwrap_or_default();
    let page = href.split(['#', '?']).next().unwrap_or_default();
    (page.into(), format!("{}/", page.rsplit_once('/').unwrap_or_default().0))
}

fn too_large(document: &Document) -> Option<Html> {
    if document.running.len() <= LINK_BYTES {
        return None;
    }
    let text = format!(
        "This text is over the limit of {} MiB for a link. Save it, and send the file.",
        LINK_BYTES >> 20
    );
    Some(html! { <p>{ text }</p> })
}

#[component]
pub fn Share(Props { document, store, predict, on_close }: &Props) -> Html {
    let body = too_large(document).unwrap_or_else(|| {
        let link = Link { predict: *predict, ..document.link(store) };
        let url = addresses().0 + &link.fragment();
        html! {
            <>
                <CopyBox label="A link to this step" text={url.clone()} />
                if matches!(link.subject, Subject::Text(_)) {
                    <p>
                        { "The whole text is inside the link, so whoever has the link can read it. \
                           No server sees it." }
                    </p>
                }
                if url.len() > LONG_LINK {
                    <p>
                        { "It is long enough for some programs to cut it. \
                           Saving the text as a file is safer." }
                    </p>
                }
            </>
        }
    });
    html! { <Dialog title="Share" {on_close}>{ body }</Dialog> }
}

/// The markup of a widget that opens where `link` does, with `attributes` and `children` added.
pub fn element(link: &Link, attributes: &str, children: &str) -> String {
    let place = [
        link.step.as_ref().map(|step| format!(" step=\"{step}\"")),
        link.view.map(|view| format!(" view=\"{}\"", view.name())),
        link.detail.map(|detail| format!(" detail=\"{}\"", detail.name())),
    ];
    format!(
        "<fd-scope{attributes}{}>{children}</fd-scope>",
        place.into_iter().flatten().collect::<String>()
    )
}

fn widget_code(document: &Document, store: &Store, panes: &str) -> Option<(String, String)> {
    let (link, state) = (document.link(store), store.state());
    let (timeline, text) = (state.timeline()?, document.running.trim_end());
    let frame = timeline.frame(state.step());
    let picture = format!(
        "data:image/svg+xml;base64,{}",
        host::base64(&frame.svg(timeline.view_at(state.step(), state.filter()), 720))
    );
    let still = format!(
        "\n<img alt=\"{}\" style=\"max-width:100%\" src=\"{picture}\">\n",
        escape(&frame.step().map(|step| step.text).unwrap_or_default())
    );
    let (source, script) = match link.subject {
        Subject::Lesson(lesson) => (format!(" lesson=\"{}\"", lesson.name), String::new()),
        // Nothing can be escaped inside a script element, and a blank line ends HTML in Markdown.
        _ if text.contains("</")
            || text.contains("<!")
            || text.lines().any(|line| line.trim().is_empty()) =>
        {
            (
                format!(" src=\"data:text/plain;charset=utf-8;base64,{}\"", host::base64(text)),
                String::new(),
            )
        }
        _ => (String::new(), format!("\n<script type=\"text/fds\">{text}</script>")),
    };
    let widget = element(&link, &format!("{source} panes=\"{panes}\""), &(script + &still));
    Some((
        format!(
            "<script type=\"module\" src=\"{}fdscope.js\"></script>\n<div>{widget}</div>",
            escape(&addresses().1)
        ),
        picture,
    ))
}

#[component]
pub fn Embed(Props { document, store, on_close, .. }: &Props) -> Html {
    let with_panes = use_state(|| false);
    let toggle = with_panes.clone();
    let body = too_large(document).or_else(|| {
        let panes = if *with_panes { "scenario kernel" } else { "" };
        let (code, picture) = widget_code(document, store, panes)?;
        let url = addresses().0 + &Link { embed: true, ..document.link(store) }.fragment();
        let iframe = format!(
            "<iframe src=\"{}\" title=\"{}\" loading=\"lazy\" \
             style=\"width:100%;height:760px;border:0\"></iframe>",
            escape(&url),
            escape(&document.title)
        );
        let onchange = move |_| toggle.set(!*toggle);
        Some(html! {
            <>
                <figure>
                    <img src={picture} alt="The still picture" />
                    <figcaption>
                        { "Readers see this until the widget has loaded, and in feeds." }
                    </figcaption>
                </figure>
                <label>
                    <input type="checkbox" checked={*with_panes} {onchange} />
                    { " Show the scenario and the kernel's code too" }
                </label>
                <CopyBox label="Code to paste" text={code} />
                <CopyBox label="For a host that strips scripts" text={iframe} />
            </>
        })
    });
    html! { <Dialog title="Embed" {on_close}>{ body.unwrap_or_default() }</Dialog> }
}
