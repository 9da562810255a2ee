//! What the browser keeps of a reader: how far the course has come, the depth, and their answers.

use super::storage::Shelf;
use crate::player::{Depth, Given};
use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Lecture, fingerprint};

const DEPTH: &str = "fdscope:depth";
const LATEST: &str = "fdscope:latest";

fn done_key(lesson: &Lesson) -> String {
    format!("fdscope:1:done:{}", lesson.name)
}

pub fn is_done(lesson: &Lesson) -> bool {
    Shelf::Lasting.get(&done_key(lesson)).is_some()
}

pub fn mark_done(lesson: &Lesson) {
    Shelf::Lasting.set(&done_key(lesson), "1");
}

/// By lesson.
pub fn done() -> Vec<bool> {
    lessons::ALL.iter().map(is_done).collect()
}

pub fn latest_lesson() -> Option<&'static Lesson> {
    lessons::find(&Shelf::Lasting.get(LATEST)?)
}

pub fn set_latest_lesson(lesson: &Lesson) {
    Shelf::Lasting.set(LATEST, lesson.name);
}

/// The one that the reader last chose.
pub fn depth() -> Depth {
    match Shelf::Lasting.get(DEPTH).as_deref() {
        Some("hood") => Depth::UnderTheHood,
        _ => Depth::Story,
    }
}

pub fn set_depth(depth: Depth) {
    Shelf::Lasting.set(DEPTH, if depth == Depth::Story { "story" } else { "hood" });
}

/// Where the answers to one scenario's questions are kept.
#[derive(Clone, PartialEq)]
pub struct Sheet {
    shelf: Shelf,
    pub key: String,
}

impl Sheet {
    /// A game of Predict lasts as long as its tab.
    pub fn of_game(text: &str) -> Sheet {
        Sheet { shelf: Shelf::Tab, key: format!("fdscope:guesses:{:x}", fingerprint(text)) }
    }

    /// It is named by the part's own text, so a change to another part loses none of its answers.
    pub fn of_homework(homework: &Lecture, part: usize) -> Sheet {
        let text = homework.parts[part].text.as_deref().unwrap_or_default().trim();
        let name = fingerprint(&format!("{}\n{text}", homework.title));
        Sheet { shelf: Shelf::Lasting, key: format!("fdscope:answers:{name:x}") }
    }

    pub fn read(&self) -> Vec<(usize, Given)> {
        let json = self.shelf.get(&self.key).unwrap_or_default();
        let rows: Vec<(usize, Option<String>, bool)> =
            serde_json::from_str(&json).unwrap_or_default();
        rows.into_iter()
            .map(|(place, answer, is_right)| (place, Given { answer, is_right }))
            .collect()
    }

    pub fn write(&self, answers: &[(usize, Given)]) {
        let rows: Vec<_> =
            answers.iter().map(|(place, it)| (place, &it.answer, it.is_right)).collect();
        self.shelf.set(&self.key, &serde_json::to_string(&rows).unwrap_or_default());
    }
}
