//! A modal dialog, and a box of text to copy.

use super::host;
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
    let copied = use_state(|| None);
    let (setter, copy) = (copied.setter(), text.clone());
    let onclick = move |_| {
        host::copy(&copy);
        setter.set(Some(copy.clone()));
    };
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select();
    let is_copied = copied.as_ref() == Some(text);
    html! {
        <div class="copy">
            <label>{ *label }<textarea readonly=true rows="3" value={text} {onfocus} /></label>
            <button type="button" {onclick}>{ if is_copied { "Copied" } else { "Copy" } }</button>
        </div>
    }
}
