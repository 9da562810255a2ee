//! A modal dialog, and a box of text to copy.

use super::document::Document;
use super::host;
use crate::player::Store;
use wasm_bindgen::closure::Closure;
use web_sys::{HtmlDialogElement, HtmlTextAreaElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: &'static str,
    pub on_close: Callback<()>,
    pub children: Html,
}

#[component]
pub fn Dialog(DialogProps { title, on_close, children }: &DialogProps) -> Html {
    let dialog = use_node_ref();
    use_effect_with(dialog.clone(), |dialog| {
        _ = dialog.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal())
    });
    html! {
        <dialog ref={dialog} aria-label={*title} onclose={on_close.reform(drop)}>
            <form method="dialog"><h2>{ *title }</h2><button>{ "Close" }</button></form>
            { children.clone() }
        </dialog>
    }
}

#[derive(Properties, PartialEq)]
pub struct CopyProps {
    pub label: &'static str,
    pub text: AttrValue,
}

#[component]
pub fn CopyBox(CopyProps { label, text }: &CopyProps) -> Html {
    // The text that was last to be copied, and whether it was.
    let tried = use_state(|| None::<(AttrValue, bool)>);
    let field = use_node_ref();
    let onclick = {
        let (tried, text, field) = (tried.setter(), text.clone(), field.clone());
        move |_| {
            let (tried, copied, field) = (tried.clone(), text.clone(), field.clone());
            let done = move |is_copied: bool| {
                if !is_copied {
                    field.cast::<HtmlTextAreaElement>().map(|field| field.focus());
                }
                tried.set(Some((copied, is_copied)));
            };
            host::copy(&text, &Closure::once_into_js(done));
        }
    };
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select();
    let outcome =
        tried.as_ref().filter(|(tried, _)| tried == text).map(|(_, is_copied)| *is_copied);
    html! {
        <div class="copy">
            <label>{ *label }<textarea ref={field} readonly=true rows="3" value={text} {onfocus} /></label>
            <button type="button" {onclick}>{ if outcome == Some(true) { "Copied" } else { "Copy" } }</button>
            if outcome == Some(false) {
                <p role="alert">{ "The browser keeps its clipboard from this page. The text is \
                    selected: copy it yourself." }</p>
            }
        </div>
    }
}

/// What the dialogs about the open text are given.
#[derive(Properties, PartialEq)]
pub struct ToolProps {
    pub document: Document,
    pub store: Store,
    #[prop_or_default]
    pub predict: bool,
    pub on_close: Callback<()>,
}

impl ToolProps {
    /// What a dialog that works on the run must say first, if that is not of the text as it stands.
    pub fn staleness(&self) -> Html {
        html! {
            if !self.document.errors.is_empty() && self.document.running != self.document.text {
                <p class="notice" role="alert">
                    { "Your text has errors. This is of the picture on screen, which is from before them." }
                </p>
            }
        }
    }
}
