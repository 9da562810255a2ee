//! The text box, and the errors in its text.

use crate::player::message;
use fdscope_core::Diagnostic;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub text: AttrValue,
    pub original: &'static str,
    pub errors: Vec<Diagnostic>,
    pub stored: bool,
    pub on_input: Callback<AttrValue>,
}

#[component]
pub fn Editor(EditorProps { text, original, errors, stored, on_input }: &EditorProps) -> Html {
    let area = use_node_ref();
    let oninput = on_input.reform(|event: InputEvent| {
        event.target_unchecked_into::<HtmlTextAreaElement>().value().into()
    });
    let error = |error: &Diagnostic| {
        let (area, line, column) = (area.clone(), error.line, error.column);
        let onclick =
            move |_| area.cast().into_iter().for_each(|area| put_caret(&area, line, column));
        html! { <li><button type="button" {onclick}>{ format!("Line {line}:{column}") }</button>{ " " }{ message(error) }</li> }
    };
    // Going back to the original can itself be taken back, so no text is lost to a stray click.
    let discarded = use_state(|| None::<AttrValue>);
    let swap = |label: &'static str, to: AttrValue, keep: Option<AttrValue>| {
        let (on_input, discarded) = (on_input.clone(), discarded.clone());
        let onclick = move |_| {
            discarded.set(keep.clone());
            on_input.emit(to.clone());
        };
        html! { <button type="button" {onclick}>{ label }</button> }
    };
    html! {
        <section class="editor">
            <div class="bar">
                <h2><label for="source">{ "Edit the scenario" }</label></h2>
                if text != original {
                    { swap("Restore the original", (*original).into(), Some(text.clone())) }
                } else if let Some(mine) = &*discarded {
                    { swap("Bring back my text", mine.clone(), None) }
                }
            </div>
            <textarea id="source" ref={&area} value={text} {oninput} wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off"
                aria-invalid={(!errors.is_empty()).to_string()} />
            <div aria-live="polite">
                if !errors.is_empty() {
                    <ul class="problems">{ for errors.iter().map(error) }</ul>
                    <p class="tip">{ "Until these are mended, the picture is not of this text." }</p>
                } else if text != original && original.contains("=>") {
                    <p class="tip">{ "A change may make the lesson's => and check lines untrue. They are then listed, and the run goes on." }</p>
                }
                if !stored { <p class="tip">{ "The browser will not store this text. Copy it before you close the page." }</p> }
            </div>
        </section>
    }
}

fn put_caret(area: &HtmlTextAreaElement, line: usize, column: usize) {
    let text = area.value();
    let mut lines = text.split_inclusive('\n');
    let above: usize = lines.by_ref().take(line - 1).map(|line| line.encode_utf16().count()).sum();
    let before: usize =
        lines.next().unwrap_or_default().chars().take(column - 1).map(char::len_utf16).sum();
    let offset = (above + before) as u32;
    area.set_selection_range(offset, offset).and_then(|()| area.focus()).ok();
}
