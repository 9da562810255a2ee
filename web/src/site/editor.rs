//! The editor, and the errors in its text.

use super::document::Document;
use super::drafts;
use super::host::{self, CodeEditor};
use crate::full::program::markers;
use crate::player::{message, use_player};
use fdscope_core::Diagnostic;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub document: Document,
    pub on_input: Callback<AttrValue>,
}

#[component]
pub fn Editor(EditorProps { document, on_input }: &EditorProps) -> Html {
    let Document { text, original, errors, .. } = document;
    let (home, editor) = (use_node_ref(), use_mut_ref(|| None::<CodeEditor>));
    use_effect_with((), {
        let (home, editor, text, on_input) =
            (home.clone(), editor.clone(), text.clone(), on_input.clone());
        move |()| {
            let changed = Closure::new(move |text: String| on_input.emit(text.into()));
            editor.replace(home.cast().map(|home| host::edit(&home, &text, &changed)));
            move || {
                editor.take().iter().for_each(CodeEditor::destroy);
                drop(changed);
            }
        }
    });
    use_effect_with(text.clone(), {
        let editor = editor.clone();
        move |text| editor.borrow().iter().for_each(|editor| editor.set(text))
    });
    let player = use_player();
    let has_picture = player.shown.is_some();
    let shown = player.shown.filter(|_| document.running == *text && document.lecture.is_none());
    use_effect_with(shown, {
        let editor = editor.clone();
        move |shown| {
            let markers = shown.as_ref().map(|shown| markers(&shown.frame)).unwrap_or_default();
            let json = serde_json::to_string(&markers).unwrap_or_default();
            editor.borrow().iter().for_each(|editor| editor.mark(&json));
        }
    });
    let error = |error: &Diagnostic| {
        let (editor, line, column) = (editor.clone(), error.line, error.column);
        let onclick = move |_| editor.borrow().iter().for_each(|editor| editor.go(line, column));
        html! {
            <li>
                <button type="button" {onclick}>{ format!("Line {line}:{column}") }</button>
                { " " }
                { message(error) }
            </li>
        }
    };
    html! {
        <section class="editor">
            <div class="bar">
                <h2>{ "Edit" }</h2>
                { restore_button(document, on_input) }
            </div>
            <div ref={home} />
            <div aria-live="polite">
                if !errors.is_empty() {
                    <ul class="problems">{ for errors.iter().map(error) }</ul>
                    if has_picture {
                        <p class="tip">
                            { "Until these are mended, the picture is not of this text." }
                        </p>
                    }
                } else if text != original && original.contains("=>") {
                    <p class="tip">
                        { "A change may make the lesson's => and check lines untrue. \
                           They are then listed, and the run goes on." }
                    </p>
                }
            </div>
        </section>
    }
}

/// The edit that the original replaces becomes a draft, so it outlasts a stray click and a reload.
fn restore_button(document: &Document, on_input: &Callback<AttrValue>) -> Html {
    let aside = drafts::aside(&document.subject);
    let label = match &aside {
        _ if document.is_edited() => "Restore the original",
        Some(_) => "Bring back my text",
        None => return Html::default(),
    };
    let (document, on_input) = (document.clone(), on_input.clone());
    let onclick = move |event: MouseEvent| match &aside {
        // The second click of a double click would undo the first.
        _ if event.detail() > 1 => {}
        Some((draft, text)) if !document.is_edited() => {
            drafts::remove(draft);
            on_input.emit(text.clone());
        }
        _ => {
            drafts::set_aside(&document.subject, &document.text);
            on_input.emit(document.original.clone());
        }
    };
    html! { <button type="button" {onclick}>{ label }</button> }
}
