//! The editor, and the errors in its text.

use super::document::Document;
use super::host::{self, CodeEditor};
use crate::player::message;
use fdscope_core::Diagnostic;
use fdscope_core::shell::Subject;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub document: Document,
    pub on_input: Callback<AttrValue>,
}

#[component]
pub fn Editor(EditorProps { document, on_input }: &EditorProps) -> Html {
    let Document { text, original, errors, stored, subject, .. } = document;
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
                <h2>{ "Edit" }</h2>
                if text != original && !matches!(subject, Subject::Draft(_)) {
                    { swap("Restore the original", original.clone(), Some(text.clone())) }
                } else if let Some(mine) = &*discarded {
                    { swap("Bring back my text", mine.clone(), None) }
                }
            </div>
            <div ref={home} />
            <div aria-live="polite">
                if !errors.is_empty() {
                    <ul class="problems">{ for errors.iter().map(error) }</ul>
                    <p class="tip">
                        { "Until these are mended, the picture is not of this text." }
                    </p>
                } else if text != original && original.contains("=>") {
                    <p class="tip">
                        { "A change may make the lesson's => and check lines untrue. \
                           They are then listed, and the run goes on." }
                    </p>
                }
                if !stored {
                    <p class="tip">
                        { "The browser will not store this text. \
                           Save it before you close the page." }
                    </p>
                }
            </div>
        </section>
    }
}
