//! The end of the course: the rule of each lesson, and where to go from here.

use super::course::{chapters, href};
use super::home::Further;
use super::progress;
use crate::player::Line;
use fdscope_core::shell::Subject;
use yew::prelude::*;

#[component]
pub fn Finish() -> Html {
    let left = progress::done().iter().filter(|done| !**done).count();
    html! {
        <main id="finish" tabindex="-1">
            <h1>{ "That is the end of the course" }</h1>
            <p>
                { "Here is the rule of each lesson. " }
                if left > 0 { { format!("Lessons still to finish: {left}.") } }
            </p>
            for chapter in chapters() {
                <h2>{ chapter[0].part }</h2>
                <dl>
                    for lesson in chapter {
                        <dt>
                            <a href={href(Subject::Lesson(lesson))}>{ lesson.title() }</a>
                            if progress::is_done(lesson) { <span role="img" aria-label="done">{ " ✓" }</span> }
                        </dt>
                        <dd>{ "Rule: " }<Line text={lesson.rule()} /></dd>
                    }
                </dl>
            }
            <Further />
        </main>
    }
}
