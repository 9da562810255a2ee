//! The list of the reader's own scenarios.

use super::course::{href, href_of_new};
use super::drafts;
use fdscope_core::shell::Subject;
use std::collections::BTreeMap;
use yew::prelude::*;

/// One that is deleted keeps its row, so that no other slides under the pointer, and can come back.
#[component]
pub fn Own() -> Html {
    let deleted = use_state(BTreeMap::<u32, AttrValue>::new);
    let kept = drafts::numbers().into_iter().filter_map(|number| {
        let text =
            drafts::load(&Subject::Draft(number)).filter(|text| !drafts::is_starter(text))?;
        Some((number, false, text))
    });
    let mut rows: Vec<_> =
        deleted.iter().map(|(number, text)| (*number, true, text.clone())).chain(kept).collect();
    rows.sort_by_key(|(number, ..)| *number);

    let row = |(number, is_deleted, text): (u32, bool, AttrValue)| {
        let (name, deleted) = (drafts::name_of(&text), deleted.clone());
        let onclick = move |event: MouseEvent| {
            // The second click of a double click would undo the first.
            if event.detail() < 2 {
                deleted.set(toggled(&deleted, number, is_deleted));
            }
        };
        html! {
            <li>
                if is_deleted {
                    <s>{ &name }</s>
                    <button type="button" aria-label={format!("Undo the deletion of {name}")} {onclick}>{ "Undo" }</button>
                } else {
                    <a href={href(Subject::Draft(number))}>{ &name }</a>
                    <button type="button" aria-label={format!("Delete {name}")} {onclick}>{ "Delete" }</button>
                }
            </li>
        }
    };
    html! {
        <section>
            <h2>{ "Your scenarios" }</h2>
            <p>{ "Write a few calls as you would in C, and watch them run. They are kept in this browser." }</p>
            <ul>
                { for rows.into_iter().map(row) }
                <li><a href={href_of_new("")}>{ "Write a new one" }</a></li>
            </ul>
        </section>
    }
}

/// Deletes a draft or brings it back, and gives those that are then deleted.
fn toggled(
    deleted: &BTreeMap<u32, AttrValue>,
    number: u32,
    is_deleted: bool,
) -> BTreeMap<u32, AttrValue> {
    let (mut deleted, subject) = (deleted.clone(), Subject::Draft(number));
    // Another tab may have changed it, or taken its number, since the list was drawn.
    let stored = drafts::load(&subject);
    match (deleted.remove(&number), stored) {
        (Some(text), None) if is_deleted => drafts::save(&subject, &text),
        (Some(text), Some(_)) if is_deleted => _ = drafts::add(&text),
        (earlier, Some(text)) => {
            earlier.inspect(|earlier| _ = drafts::add(earlier));
            drafts::remove(&subject);
            deleted.insert(number, text);
        }
        (earlier, None) => deleted.extend(earlier.map(|text| (number, text))),
    }
    deleted
}
