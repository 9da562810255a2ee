//! Every way that the program can go. The search runs in slices, so the page stays alive.

use super::amend::{Then, reschedule};
use crate::player::{Store, message, use_player};
use fdscope_core::Diagnostic;
use fdscope_core::shell::{Outcome, Outlet, Reductions, Search};
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::cell::RefCell;
use yew::prelude::*;

/// How long a slice keeps the page busy, and the pause before the first, in milliseconds.
const SLICE: f64 = 25.0;
const DELAY: u32 = 200;
/// So many slices are searched unasked, which is enough for most small programs.
const UNASKED: usize = 20;
const MOST_SHOWN: usize = 60;
const MOST_LETTERS: usize = 300;

#[component]
pub fn Outcomes() -> Html {
    let player = use_player();
    let timeline = player.state.timeline().cloned();
    // A schedule changes nothing that the search depends on.
    let question = timeline.as_ref().map(|timeline| {
        let lines = timeline
            .text()
            .lines()
            .filter(|line| !line.trim().is_empty() && !line.contains("@ schedule"));
        lines.collect::<Vec<_>>().join("\n")
    });
    let code = timeline.as_ref().and_then(|timeline| timeline.scenario().code());
    let job = use_memo(question.clone(), |_| {
        RefCell::new(code.map(|code| Job::new(Search::new(code, Reductions::ALL))))
    });
    let redraw = use_force_update();
    let progress = job.borrow().as_ref().filter(|job| job.is_running()).map(|job| job.slices);
    use_effect_with((question, progress), {
        let (job, redraw) = (job.clone(), redraw.clone());
        move |(_, progress)| {
            let work = move || {
                job.borrow_mut().iter_mut().for_each(Job::work);
                redraw.force_update();
            };
            let timer =
                progress.map(|slices| Timeout::new(if slices == 0 { DELAY } else { 0 }, work));
            move || drop(timer)
        }
    });
    let this_run = use_memo(timeline, |timeline| {
        let last = timeline.as_ref()?.frame(usize::MAX);
        let shown = last.glimpse()?.output.iter().filter(|it| it.outlet == Outlet::Output);
        Some((
            shown.flat_map(|it| it.bytes.iter().copied()).collect::<Vec<_>>(),
            timeline.as_ref()?.report().hang.is_some(),
        ))
    });

    let toggle = {
        let job = job.clone();
        move |_| {
            job.borrow_mut().iter_mut().for_each(Job::toggle);
            redraw.force_update();
        }
    };
    let job = job.borrow();
    // With one thread there is one way to go.
    let Some(job @ Job { search, is_over, .. }) = job.as_ref().filter(|job| job.search.has_choices)
    else {
        return Html::default();
    };
    let card = |outcome: &Outcome| {
        let is_this_run = this_run.as_ref().as_ref().is_some_and(|(output, hangs)| {
            *output == outcome.output && *hangs == outcome.hang.is_some()
        });
        card(&player.store, outcome, is_this_run)
    };
    let found = search.outcomes().count();
    html! {
        <section class="outcomes" aria-label="All outcomes">
            <div class="bar">
                <h2 title={Search::CAVEAT}>{ search.verdict() }</h2>
                if !is_over {
                    <span class="tip">{ format!("{} states ", search.states) }</span>
                    <button type="button" class="switch" onclick={toggle}>
                        { if job.is_running() { "Stop" } else { "Search on" } }
                    </button>
                }
            </div>
            if found > 1 || !is_over {
                <ul>{ for search.outcomes().take(MOST_SHOWN).map(card) }</ul>
            }
            if found > MOST_SHOWN { <p class="tip">{ format!("These are the first {MOST_SHOWN}.") }</p> }
            { search.fault.as_ref().map(|(fault, schedule)| mistake(&player.store, fault, schedule)).unwrap_or_default() }
            if let Some(obstacle) = &search.obstacle { <p class="tip">{ "The search has stopped: " }{ message(obstacle) }</p> }
            if search.has_threads { <p class="tip">{ Search::CAVEAT }</p> }
        </section>
    }
}

struct Job {
    search: Search,
    slices: usize,
    /// It pauses once it has had so many.
    allowed: usize,
    is_over: bool,
}

impl Job {
    fn new(search: Search) -> Job {
        Job { search, slices: 0, allowed: UNASKED, is_over: false }
    }

    fn is_running(&self) -> bool {
        !self.is_over && self.slices < self.allowed
    }

    fn toggle(&mut self) {
        self.allowed = if self.is_running() { 0 } else { usize::MAX };
    }

    fn work(&mut self) {
        let deadline = Date::now() + SLICE;
        self.slices += 1;
        while !self.is_over && Date::now() < deadline {
            self.is_over = !self.search.advance();
        }
    }
}

/// One that the usual schedule makes too is listed over the picture.
fn mistake(store: &Store, fault: &Diagnostic, schedule: &str) -> Html {
    let (store, schedule) = (store.clone(), schedule.to_owned());
    html! {
        if !schedule.is_empty() {
            <p class="tip">
                { format!("In some orders, on line {}: ", fault.line) }{ message(fault) }{ " " }
                <button type="button" class="switch" onclick={move |_| reschedule(&store, &schedule, Then::Start)}>
                    { "Watch" }
                </button>
            </p>
        }
    }
}

fn card(store: &Store, outcome: &Outcome, is_this_run: bool) -> Html {
    let (store, schedule) = (store.clone(), outcome.schedule.clone());
    let text = String::from_utf8_lossy(&outcome.output);
    let cut = if text.chars().count() > MOST_LETTERS { "…" } else { "" };
    let text = text.chars().take(MOST_LETTERS).collect::<String>() + cut;
    html! {
        <li>
            <button
                type="button"
                aria-current={is_this_run.then_some("true")}
                onclick={move |_| reschedule(&store, &schedule, Then::Start)}
            >
                <b>{ if is_this_run { "this run" } else { "watch" } }</b>
                if text.is_empty() { <i>{ "no output" }</i> } else { <samp>{ text.trim_end_matches('\n') }</samp> }
                if let Some(hang) = &outcome.hang {
                    <em title={hang.message.replace('`', "")}>
                        { if outcome.wants_input { "then waits for input" } else { "then hangs" } }
                    </em>
                }
            </button>
        </li>
    }
}
