//! The first screen: what this is, a live picture, and the course.

use super::course::{self, href, href_of_new};
use super::later::Later;
use super::own::Own;
use super::{host, progress};
use crate::player::Thumbnail;
use fdscope_core::lessons::{self, Lesson};
use fdscope_core::shell::{Subject, glossary, practice_views};
use yew::prelude::*;

pub const HEADLINE: &str = "Watch a kernel handle your file descriptors";
pub const SUMMARY: &str = "fdscope runs the real algorithms of the illumos kernel one step at a time, \
    forwards and backwards, and says why at each. You need to know only C.";

/// For each chapter: what it is about, and the lesson and stop that picture it.
const CHAPTERS: [(&str, &str, usize); 6] = [
    ("What a descriptor leads to, and who shares it.", "follow-a-pipe", 5),
    ("How the kernel finds the lowest free number.", "lowest-descriptor", 4),
    ("What your own C does, and every way that it can go.", "printed-twice", 4),
    ("Where a file's bytes are, and what a power cut leaves.", "one-byte", 5),
    ("How one thread waits for many things at once.", "first-event", 5),
    ("How a service's processes are kept track of.", "three-queues", 5),
];

#[derive(Properties, PartialEq)]
pub struct HomeProps {
    pub done: Vec<bool>,
    pub on_grade: Callback<MouseEvent>,
    /// The live picture.
    pub children: Html,
}

#[component]
pub fn Home(HomeProps { done, on_grade, children }: &HomeProps) -> Html {
    let finished = done.iter().filter(|done| **done).count();
    let latest = progress::latest_lesson();
    let from_latest = lessons::ALL
        .iter()
        .skip_while(|lesson| latest.is_some_and(|latest| latest.name != lesson.name));
    let next = from_latest.chain(lessons::ALL).find(|lesson| !progress::is_done(lesson));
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
            <Further>{ teaching_card(on_grade) }</Further>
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

#[derive(Properties, PartialEq)]
pub struct FurtherProps {
    #[prop_or_default]
    pub children: Html,
}

/// What there is besides the course.
#[component]
pub fn Further(FurtherProps { children }: &FurtherProps) -> Html {
    let seed = *use_state(|| (js_sys::Math::random() * 9000.0) as u32 + 1000);
    html! { <div class="cards">{ practice_card(seed) }<Own />{ embedding_card() }{ children.clone() }</div> }
}

fn pitch(next: &'static Lesson, has_begun: bool) -> Html {
    html! {
        <div class="pitch">
            <h1>{ HEADLINE }</h1>
            <p>{ SUMMARY }</p>
            <p class="ways">
                <a class="primary" href={href(Subject::Lesson(next))}>
                    { if has_begun { "Go on with the course" } else { "Start the course" } }
                </a>
                <a href={href_of_new("c")}>{ "Run your C" }</a>
                <button type="button" onclick={|_| host::choose_files()}>{ "Open a trace" }</button>
                <a href={href_of_new("")}>{ "Write your own" }</a>
            </p>
            <p class="aside">
                { "Drop or paste a C program, or the output of " }
                <code>{ "strace -f" }</code>
                { ", " }
                <code>{ "truss -f" }</code>
                { " or " }
                <code>{ "pfiles" }</code>
                { ". It never leaves your browser." }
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

fn teaching_card(on_grade: &Callback<MouseEvent>) -> Html {
    let sample = |name| lessons::sample(name).map(|sample| href(Subject::Sample(sample)));
    html! {
        <section>
            <h2>{ "For a class" }</h2>
            <p>{ "One link holds a whole lecture, or a homework that the model grades. No server is needed." }</p>
            <ul>
                <li>
                    <a href={sample("lecture")}>{ "A sample lecture" }</a>{ ", and " }
                    <a href={sample("homework")}>{ "its homework" }</a>
                </li>
                <li>
                    <a href={href_of_new("lecture")}>{ "Write a lecture" }</a>{ ", or " }
                    <a href={href_of_new("homework")}>{ "set a homework" }</a>
                </li>
                <li><button type="button" class="lone" onclick={on_grade}>{ "Grade answer files" }</button></li>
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
                <li><a href="post/zfs.html">{ "Another: Inside ZFS" }</a></li>
                <li><a href="post/dtrace.html">{ "A third: Following a pipe" }</a></li>
            </ul>
        </section>
    }
}
