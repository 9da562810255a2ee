//! Keeps what was typed, for each lesson apart, across a reload or a visit to another lesson.

use super::route::Route;
use std::cell::RefCell;
use web_sys::Storage;

thread_local! {
    /// The drafts that the browser would not store. They last until the page is closed.
    static UNSTORED: RefCell<Vec<(Route, String)>> = const { RefCell::new(vec![]) };
}

fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok().flatten()
}

fn key(route: Route) -> String {
    match route {
        Route::Lesson(lesson) => format!("fdscope:1:lesson:{}", lesson.name),
        Route::Draft => "fdscope:1:draft".into(),
    }
}

pub fn load(route: Route) -> String {
    let unstored = UNSTORED.with_borrow(|drafts| {
        drafts.iter().find(|(of, _)| *of == route).map(|(_, text)| text.clone())
    });
    unstored
        .or_else(|| storage()?.get_item(&key(route)).ok()?)
        .unwrap_or_else(|| route.original().into())
}

/// False if the text will not outlast the page.
pub fn save(route: Route, text: &str) -> bool {
    let stored = storage().is_some_and(|storage| {
        if text == route.original() {
            storage.remove_item(&key(route))
        } else {
            storage.set_item(&key(route), text)
        }
        .is_ok()
    });
    UNSTORED.with_borrow_mut(|drafts| {
        drafts.retain(|(of, _)| *of != route);
        drafts.extend((!stored).then(|| (route, text.into())));
    });
    stored
}
