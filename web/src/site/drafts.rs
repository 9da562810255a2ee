//! What the browser keeps: each text that was typed, how far the course has come, and the depth.

use crate::player::Depth;
use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Subject, practice};
use std::cell::RefCell;
use std::collections::BTreeMap;
use web_sys::Storage;
use yew::AttrValue;

const DRAFT: &str = "fdscope:1:draft";
const DEPTH: &str = "fdscope:depth";
const LATEST: &str = "fdscope:latest";
/// The lesson that plays on the first screen.
const DEMONSTRATION: &str = "lowest-descriptor";
const BLANK: &str = "\
title: My scenario

fd = open(\"/etc/passwd\", O_RDONLY)
dup2(fd, 9)
close(1)
dup(fd)
";

thread_local! {
    /// The drafts that the browser would not store, by key. They last until the page is closed.
    static UNSTORED: RefCell<BTreeMap<String, AttrValue>> = const { RefCell::new(BTreeMap::new()) };
}

fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok().flatten()
}

pub fn key(subject: &Subject) -> String {
    match subject {
        Subject::Home => String::new(),
        Subject::Lesson(lesson) => format!("fdscope:1:lesson:{}", lesson.name),
        Subject::Draft(0) => DRAFT.into(),
        Subject::Draft(number) => format!("{DRAFT}:{number}"),
        Subject::Practice(view, seed) => format!("fdscope:1:practice:{}:{seed}", view.name()),
        // FNV-1a.
        Subject::Text(text) => format!(
            "fdscope:1:text:{:x}",
            text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte))
                .wrapping_mul(0x100_0000_01b3))
        ),
    }
}

/// The text before any edit.
pub fn original(subject: &Subject) -> AttrValue {
    match subject {
        Subject::Home => lessons::find(DEMONSTRATION).map_or(BLANK, |lesson| lesson.source).into(),
        Subject::Lesson(lesson) => lesson.source.into(),
        Subject::Draft(_) => BLANK.into(),
        Subject::Text(text) => text.clone().into(),
        Subject::Practice(view, seed) => practice(*view, *seed).into(),
    }
}

/// The reader's own text, and whether it will outlast the page.
pub fn load(subject: &Subject) -> Option<(AttrValue, bool)> {
    let key = key(subject);
    let unstored = UNSTORED.with_borrow(|drafts| drafts.get(&key).cloned());
    unstored
        .map(|text| (text, false))
        .or_else(|| Some((storage()?.get_item(&key).ok()??.into(), true)))
}

/// False if the text will not outlast the page.
pub fn save(subject: &Subject, text: &AttrValue) -> bool {
    if *text == original(subject) && !matches!(subject, Subject::Draft(1..)) {
        remove(subject);
        return true;
    }
    let key = key(subject);
    let stored = storage().is_some_and(|storage| storage.set_item(&key, text).is_ok());
    UNSTORED.with_borrow_mut(|drafts| {
        if stored { drafts.remove(&key) } else { drafts.insert(key, text.clone()) }
    });
    stored
}

pub fn remove(subject: &Subject) {
    UNSTORED.with_borrow_mut(|drafts| drafts.remove(&key(subject)));
    storage().map(|storage| storage.remove_item(&key(subject)));
}

/// The numbers of the reader's own scenarios, oldest first.
pub fn numbers() -> Vec<u32> {
    let stored = storage().into_iter().flat_map(|storage| {
        (0..storage.length().unwrap_or(0)).filter_map(move |index| storage.key(index).ok()?)
    });
    let keys =
        stored.chain(UNSTORED.with_borrow(|drafts| drafts.keys().cloned().collect::<Vec<_>>()));
    let number = |key: String| {
        if key == DRAFT {
            Some(0)
        } else {
            key.strip_prefix(DRAFT)?.strip_prefix(':')?.parse().ok()
        }
    };
    keys.filter_map(number).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

pub fn fresh() -> Subject {
    Subject::Draft(numbers().last().map_or(1, |last| last.saturating_add(1)))
}

fn done_key(lesson: &Lesson) -> String {
    format!("fdscope:1:done:{}", lesson.name)
}

pub fn is_done(lesson: &Lesson) -> bool {
    storage()
        .is_some_and(|storage| storage.get_item(&done_key(lesson)).is_ok_and(|mark| mark.is_some()))
}

pub fn mark_done(lesson: &Lesson) {
    storage().map(|storage| storage.set_item(&done_key(lesson), "1"));
}

/// By lesson.
pub fn done() -> Vec<bool> {
    lessons::ALL.iter().map(is_done).collect()
}

pub fn latest_lesson() -> Option<&'static Lesson> {
    lessons::find(&storage()?.get_item(LATEST).ok()??)
}

pub fn set_latest_lesson(lesson: &Lesson) {
    storage().map(|storage| storage.set_item(LATEST, lesson.name));
}

/// The one that the reader last chose.
pub fn depth() -> Depth {
    let stored = storage().and_then(|storage| storage.get_item(DEPTH).ok()?);
    if stored.as_deref() == Some("hood") { Depth::UnderTheHood } else { Depth::Story }
}

pub fn set_depth(depth: Depth) {
    let name = if depth == Depth::Story { "story" } else { "hood" };
    storage().map(|storage| storage.set_item(DEPTH, name));
}
