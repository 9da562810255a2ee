//! The first screen: what this is, a live picture, and the course.

use super::course::{self, href};
use super::later::Later;
use super::{drafts, host};
use crate::player::Thumbnail;
use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Subject, glossary, practice_views};
use yew::prelude::*;

/// For each chapter: what it is about, and the lesson and stop that picture it.
const CHAPTERS: [(&str, &str, usize); 4] = [
    ("What a descriptor leads to, and who shares it.", "follow-a-pipe", 5),
    ("How the kernel finds the lowest free number.", "lowest-descriptor", 4),
    ("How one thread waits for many things at once.", "first-event", 5),
    ("How a service's processes are kept track of.", "three-queues", 5),
];

#[derive(Properties, PartialEq)]
pub struct HomeProps {
    pub done: Vec<bool>,
    /// The live picture.
    pub children: Html,
}

#[component]
pub fn Home(HomeProps { done, children }: &HomeProps) -> Html {
    let finished = done.iter().filter(|done| **done).count();
    let latest = drafts::latest_lesson();
    let from_latest = lessons::ALL
        .iter()
        .skip_while(|lesson| latest.is_some_and(|latest| latest.name != lesson.name));
    let next = from_latest.chain(lessons::ALL).find(|lesson| !drafts::is_done(lesson));
    html! {
        <main id="home">
            <section class="hero">
                { pitch(next.unwrap_or(&lessons::ALL[0]), finished > 0 || latest.is_some()) }
                { children.clone() }
            </section>
            <h2>
                { "The course" }
                <small>{ format!(" {finished} of {} done", done.len()) }</small>
            </h2>
            <div class="chapters">
                for (chapter, (about, lesson, stop)) in course::chapters().zip(CHAPTERS) {
                    <section class="course">
                        <a class="cover" href={href(Subject::Lesson(&chapter[0]))}>
                            <div class="mount"><Later><Thumbnail {lesson} {stop} /></Later></div>
                            <h3>{ chapter[0].part }</h3>
                            <p>{ about }</p>
                        </a>
                        { course::list(chapter, &Subject::Home, done) }
                    </section>
                }
            </div>
            <Further />
                <details class="glossary">
                    <summary>{ "Glossary" }</summary>
                    <dl>
                        for (terms, meaning) in glossary::entries() {
                            <dt>{ terms }</dt>
                            <dd>{ meaning }</dd>
                        }
                    </dl>
                </details>
        </main>
    }
}

/// What there is besides the course.
#[component]
pub fn Further() -> Html {
    let seed = *use_state(|| (js_sys::Math::random() * 9000.0) as u32 + 1000);
    html! { <div class="cards">{ practice_card(seed) }<Own />{ embedding_card() }</div> }
}

fn pitch(next: &'static Lesson, has_begun: bool) -> Html {
    html! {
        <div class="pitch">
            <h1>{ "Watch a kernel handle your file descriptors" }</h1>
            <p>
                { "fdscope runs the real algorithms of the illumos kernel one step at a time, \
                   forwards and backwards, and says why at each. You need to know only C." }
            </p>
            <p class="ways">
                <a class="primary" href={href(Subject::Lesson(next))}>
                    { if has_begun { "Go on with the course" } else { "Start the course" } }
                </a>
                <button type="button" onclick={|_| host::choose_file()}>{ "Open a trace" }</button>
                <a href={href(drafts::fresh())}>{ "Write your own" }</a>
            </p>
            <p class="aside">
                { "Drop or paste the output of " }
                <code>{ "strace -f" }</code>
                { ", " }
                <code>{ "truss -f" }</code>
                { " or " }
                <code>{ "pfiles" }</code>
                { " to watch your own program. It never leaves your browser." }
            </p>
        </div>
    }
}

fn practice_card(seed: u32) -> Html {
    html! {
        <section>
            <h2>{ "Practice" }</h2>
            <p>
                { "Endless problems, in which you say what the kernel does next. \
                   Everyone with the link gets the same one." }
            </p>
            <ul>
                for (view, name) in practice_views() {
                    <li><a href={href(Subject::Practice(view, seed))}>{ name }</a></li>
                }
            </ul>
        </section>
    }
}

fn embedding_card() -> Html {
    html! {
        <section>
            <h2>{ "In your own pages" }</h2>
            <p>
                { "Any picture here can stand between the paragraphs of a post: \
                   open the ••• menu, and choose Embed." }
            </p>
            <ul>
                <li><a href="post/">{ "A sample post: From descriptor to znode" }</a></li>
            </ul>
        </section>
    }
}

/// The reader's own scenarios. The one that was last deleted can be brought back.
#[component]
fn Own() -> Html {
    let deleted = use_state(|| None::<(u32, AttrValue)>);
    let item = |number: u32| {
        let (text, _) = drafts::load(&Subject::Draft(number))?;
        let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or("Empty");
        let name: String = first.trim_start_matches("title:").chars().take(50).collect();
        let (deleted, text) = (deleted.clone(), text.clone());
        let onclick = move |_| {
            drafts::remove(&Subject::Draft(number));
            deleted.set(Some((number, text.clone())));
        };
        Some(html! {
            <li>
                <a href={href(Subject::Draft(number))}>{ &name }</a>
                <button type="button" aria-label={format!("Delete {name}")} {onclick}>
                    { "Delete" }
                </button>
            </li>
        })
    };
    let undo = (*deleted).clone().map(|(number, text)| {
        let deleted = deleted.clone();
        move |_| {
            drafts::save(&Subject::Draft(number), &text);
            deleted.set(None);
        }
    });
    html! {
        <section>
            <h2>{ "Your scenarios" }</h2>
            <p>
                { "Write a few calls as you would in C, and watch them run. \
                   They are kept in this browser." }
            </p>
            <ul>
                { for drafts::numbers().into_iter().filter_map(item) }
                if let Some(onclick) = undo {
                    <li><button type="button" {onclick}>{ "Undo the deletion" }</button></li>
                }
                <li><a href={href(drafts::fresh())}>{ "Write a new one" }</a></li>
            </ul>
        </section>
    }
}
