//! The Share dialog.

use super::dialog::{CopyBox, Dialog, ToolProps};
use crate::player::State;
use fdscope_core::lessons;
use fdscope_core::shell::{LINK_BYTES, Link, Subject};
use yew::prelude::*;

/// Mail and chat programs cut links that are longer.
const LONG_LINK: usize = 8000;

pub const TRACE_DATA: &str = "A trace shows paths, arguments and the bytes that were read and written, \
    which may include passwords and keys.";

/// Without its query and its fragment.
pub fn page_address() -> String {
    let href = gloo::utils::window().location().href().unwrap_or_default();
    href.split(['#', '?']).next().unwrap_or_default().into()
}

/// To what is on screen, with the scenario that is running there and nothing around it.
pub fn link_to_run(state: &State) -> Option<Link> {
    let text = state.timeline()?.text();
    let subject = match lessons::ALL.iter().find(|lesson| lesson.source == text) {
        Some(lesson) => Subject::Lesson(lesson),
        None => Subject::Text(text.trim_start_matches('\n').into()),
    };
    Some(Link { subject, ..state.link() })
}

pub fn too_large(link: &Link) -> Option<Html> {
    let Subject::Text(text) = &link.subject else { return None };
    let limit = LINK_BYTES >> 20;
    let words = format!(
        "This text is over the limit of {limit} MiB for a link. Save it, and send the file."
    );
    (text.len() > LINK_BYTES).then(|| html! { <p>{ words }</p> })
}

#[component]
pub fn Share(ToolProps { document, store, predict, on_close }: &ToolProps) -> Html {
    let state = store.state();
    let whole = Link { predict: *predict, ..Link::to(document.public_subject()) };
    let here = match link_to_run(&state) {
        Some(experiment) if state.lesson.is_some() => experiment,
        // The step on screen is one of an older text.
        _ if document.running != document.text => whole.clone(),
        _ => {
            Link { subject: whole.subject.clone(), predict: *predict, ..document.bookmark(&state) }
        }
    };
    let body = too_large(&here).unwrap_or_else(|| {
        let url = page_address() + &here.fragment();
        html! {
            <>
                if let Some(lecture) = &document.lecture {
                    <CopyBox
                        label={if lecture.is_homework { "A link for your students" } else { "A link to the whole lecture" }}
                        text={page_address() + &whole.fragment()}
                    />
                }
                <CopyBox label="A link to this step" text={url.clone()} />
                if !document.errors.is_empty() {
                    <p>{ "The text has errors, and the link has it just as you typed it." }</p>
                }
                if matches!(here.subject, Subject::Text(_)) {
                    <p>{ "The whole text is inside the link, so whoever has the link can read \
                        it. No server sees it." }</p>
                }
                if state.timeline().is_some_and(|timeline| timeline.trace().is_some()) {
                    <p>{ TRACE_DATA }</p>
                }
                if url.len() > LONG_LINK {
                    <p>{ "It is long enough for some programs to cut it. Saving the text as a file is safer." }</p>
                }
            </>
        }
    });
    html! { <Dialog title="Share" {on_close}>{ body }</Dialog> }
}
