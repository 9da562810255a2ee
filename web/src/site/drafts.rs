//! Each text that was typed, as the browser keeps it.

use super::storage::{self, Shelf};
use fdscope_core::lessons;
use fdscope_core::shell::{Subject, fingerprint, practice};
use std::collections::BTreeSet;
use std::rc::Rc;
use yew::AttrValue;

const DRAFT: &str = "fdscope:1:draft";
/// The lesson that plays on the first screen.
const DEMONSTRATION: &str = "lowest-descriptor";
/// A new number is so far past the last, at most.
const LEAP: f64 = 50_000.0;

const BLANK: &str = "\
title: My scenario

fd = open(\"/etc/passwd\", O_RDONLY)
dup2(fd, 9)
close(1)
dup(fd)
";
const BLANK_PROGRAM: &str = r#"#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
    pid_t pid = fork();
    if (pid == 0) {
        printf("child\n");
        return 0;
    }
    printf("parent\n");
    wait(NULL);
}
"#;
const BLANK_LECTURE: &str = "\
lecture: My lecture
# A line of three dashes begins each part. Page Down runs through them all.
---
lesson what-is-a-descriptor
---
title: A scenario of my own
> Descriptor 1 is about to be closed.
close(1)
dup(0)
> `dup` took [the lowest free slot](=1).
---
practice tree 7
";
const BLANK_HOMEWORK: &str = "\
homework: My homework
# Each `ask` line is a question, and so are those of a practice problem.
---
title: A question of my own
close(1)
> Descriptor 1 has been closed.
ask \"What will `dup(0)` return?\" => fd
fd = dup(0)
> `dup` took [the lowest free slot](=fd).
---
practice path 7
";

pub fn key(subject: &Subject) -> String {
    match subject {
        Subject::Home => String::new(),
        Subject::Lesson(lesson) => format!("fdscope:1:lesson:{}", lesson.name),
        Subject::Sample(sample) => format!("fdscope:1:sample:{}", sample.name),
        Subject::Draft(0) => DRAFT.into(),
        Subject::Draft(number) => format!("{DRAFT}:{number}"),
        Subject::Practice(view, seed) => format!("fdscope:1:practice:{}:{seed}", view.name()),
        Subject::Text(text) => format!("fdscope:1:text:{:x}", fingerprint(text)),
    }
}

/// What a new draft of this kind begins with.
pub fn starter(kind: &str) -> &'static str {
    match kind {
        "c" => BLANK_PROGRAM,
        "lecture" => BLANK_LECTURE,
        "homework" => BLANK_HOMEWORK,
        _ => BLANK,
    }
}

pub fn is_starter(text: &str) -> bool {
    [BLANK, BLANK_PROGRAM, BLANK_LECTURE, BLANK_HOMEWORK].contains(&text)
}

/// The text before any edit.
pub fn original(subject: &Subject) -> AttrValue {
    match subject {
        Subject::Home => lessons::find(DEMONSTRATION).map_or(BLANK, |lesson| lesson.source).into(),
        Subject::Lesson(lesson) | Subject::Sample(lesson) => lesson.source.into(),
        Subject::Draft(_) => BLANK.into(),
        Subject::Text(text) => text.clone().into(),
        Subject::Practice(view, seed) => practice(*view, *seed).into(),
    }
}

/// The reader's own text.
pub fn load(subject: &Subject) -> Option<AttrValue> {
    Shelf::Lasting.get(&key(subject)).map(AttrValue::from)
}

pub fn save(subject: &Subject, text: &str) {
    if *text == *original(subject) && !matches!(subject, Subject::Draft(1..)) {
        remove(subject);
    } else {
        Shelf::Lasting.set(&key(subject), text);
    }
}

pub fn remove(subject: &Subject) {
    Shelf::Lasting.remove(&key(subject));
}

fn script_key(subject: &Subject) -> String {
    format!("fdscope:script:{}", key(subject))
}

/// The script in D that the reader last wrote for `subject`.
pub fn script(subject: &Subject) -> Option<Rc<str>> {
    Shelf::Lasting.get(&script_key(subject)).map(Rc::from)
}

pub fn save_script(subject: &Subject, script: Option<&str>) {
    match script {
        Some(script) => Shelf::Lasting.set(&script_key(subject), script),
        None => Shelf::Lasting.remove(&script_key(subject)),
    }
}

/// The numbers of the reader's own scenarios, oldest first.
pub fn numbers() -> BTreeSet<u32> {
    let number = |key: String| match key.strip_prefix(DRAFT)? {
        "" => Some(0),
        rest => rest.strip_prefix(':')?.parse().ok(),
    };
    Shelf::Lasting.keys().into_iter().filter_map(number).collect()
}

/// Keeps `text` as a draft of its own. Its number is partly chance, so that no other tab takes it at
/// the same moment, and no other browser is likely to have a draft at the same address.
pub fn add(text: &str) -> u32 {
    let taken = numbers();
    let last = taken.last().copied().unwrap_or(0);
    let mut number = last.wrapping_add((js_sys::Math::random() * LEAP) as u32).max(1);
    while taken.contains(&number) {
        number = number.wrapping_add(1).max(1);
    }
    save(&Subject::Draft(number), text);
    number
}

fn aside_key(subject: &Subject) -> String {
    format!("fdscope:aside:{}", key(subject))
}

/// Keeps an edit of `subject` that is about to be replaced, as a draft.
pub fn set_aside(subject: &Subject, text: &str) {
    Shelf::Lasting.set(&aside_key(subject), &add(text).to_string());
}

/// The draft that was last set aside from `subject`, if it is still there.
pub fn aside(subject: &Subject) -> Option<(Subject, AttrValue)> {
    let draft = Subject::Draft(Shelf::Lasting.get(&aside_key(subject))?.parse().ok()?);
    load(&draft).map(|text| (draft, text))
}

/// Whether closing the page would lose something that the reader has typed or answered.
pub fn has_unstored() -> bool {
    let is_work = |key: &String| {
        let kinds =
            ["1:draft", "1:lesson:", "1:sample:", "1:practice:", "1:text:", "answers:", "script:"];
        kinds.iter().any(|kind| key.starts_with(&format!("fdscope:{kind}")))
            && Shelf::Lasting.get(key).is_some_and(|text| !is_starter(&text))
    };
    storage::refused_keys().iter().any(is_work)
}

/// For a list: its title, or else its first line.
pub fn name_of(text: &str) -> String {
    // Every C program begins alike.
    let is_telling = |line: &&str| {
        !line.trim().is_empty() && !line.starts_with("#include") && !line.contains("main(")
    };
    let title = text.lines().find_map(|line| Some(line.split_once("@ title:")?.1));
    let first = title.or_else(|| text.lines().find(is_telling)).unwrap_or("Empty");
    first.trim_start_matches("title:").trim().chars().take(50).collect()
}
