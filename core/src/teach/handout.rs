//! A page to print: chosen steps with their pictures, as a worksheet or with the answers.

use super::Question;
use crate::markdown::{Inline, blocks, inlines};
use crate::scene::{Canvas, Focus, escape};
use crate::timeline::{Filter, Timeline};
use crate::view::Detail;
use std::ops::RangeInclusive;

const MOST_FIGURES: usize = 60;
const FIGURE: Canvas = Canvas { width: 720, height: 380 };
const STYLE: &str = "\
    body{max-width:46em;margin:2em auto;padding:0 1em;\
         font:15px/1.45 system-ui,sans-serif;color:#1b222e;background:#fff}\
    section{break-inside:avoid;margin-top:1.5em;border-top:1px solid #c3cbd7}\
    h2{font-size:13px;color:#525e70}\
    svg{max-width:100%;height:auto}\
    ul{list-style:none;padding:0}\
    li{display:inline-block;margin-right:1.5em}\
    .blank{height:3em;border-bottom:1px dotted}";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pick {
    Questions,
    Calls,
    Steps,
}

pub struct Handout {
    pub pick: Pick,
    pub steps: RangeInclusive<usize>,
    pub answers: bool,
    pub filter: Filter,
}

#[doc(hidden)]
impl Timeline {
    /// An HTML document.
    pub fn handout(&self, handout: &Handout) -> String {
        let (first, last) =
            (*handout.steps.start(), (*handout.steps.end()).min(self.steps().saturating_sub(1)));
        let filter = if handout.pick == Pick::Calls {
            Filter { detail: Some(Detail::Calls), ..handout.filter }
        } else {
            handout.filter
        };
        let mut figures: Box<dyn Iterator<Item = (usize, Option<Question>)>> = match handout.pick {
            Pick::Questions => {
                let questions = std::iter::successors(self.question(first, filter), |last| {
                    self.question(last.step + 1, filter)
                });
                Box::new(
                    questions
                        .take_while(|question| question.step <= last)
                        .map(|question| (question.asked_at, Some(question))),
                )
            }
            _ => Box::new(
                (first..=last).filter(|step| self.is_stop(*step, filter)).map(|step| (step, None)),
            ),
        };
        let title = escape(self.title().unwrap_or("Untitled"));
        let mut page = format!(
            "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\">\
             <title>{title}</title><style>{STYLE}</style><h1>{title}</h1>\n"
        );
        let mut last_narration = vec![];
        for (number, (step, question)) in (1..).zip(figures.by_ref().take(MOST_FIGURES)) {
            let (frame, narration) = (self.frame(step), self.narration_at(step));
            let call = self
                .row_at(step)
                .and_then(|row| self.row(row, step))
                .map(|row| row.text)
                .unwrap_or_default();
            page += &format!(
                "<section><h2>{number}. Step {step}, in <code>{}</code></h2>",
                escape(&call)
            );
            if narration != last_narration {
                narration
                    .iter()
                    .flat_map(|(_, text)| blocks(text))
                    .for_each(|block| page += &format!("<p>{}</p>", html(&block.inlines)));
                last_narration = narration;
            }
            page += &frame.scene(self.view_at(step, filter), FIGURE, Focus::default()).document("");
            page += &match (question, handout.answers) {
                (Some(question), answers) => ask(&question, answers),
                (None, true) => format!("<p>{}</p>", line(&frame.explanation().caption)),
                (None, false) => {
                    "<p>What has just happened, and why?</p><div class=\"blank\"></div>".into()
                }
            };
            page += "</section>\n";
        }
        if let Some((step, _)) = figures.next() {
            page += &format!(
                "<p>A handout has at most {MOST_FIGURES} pictures. The next would be step {step}.</p>"
            );
        }
        page
    }
}

fn ask(question: &Question, answers: bool) -> String {
    let option = |(index, option): (usize, &String)| {
        format!(
            "<li>{} {}</li>",
            if answers && index == question.answer { "☑" } else { "☐" },
            line(option)
        )
    };
    let reason = if answers {
        format!("<p>{}</p>", line(&question.reason))
    } else {
        "<div class=\"blank\"></div>".into()
    };
    format!(
        "<p><strong>{}</strong></p><ul>{}</ul>{reason}",
        line(&question.prompt),
        question.options.iter().enumerate().map(option).collect::<String>()
    )
}

fn line(markdown: &str) -> String {
    html(&inlines(markdown))
}

fn html(inlines: &[Inline]) -> String {
    let piece = |inline: &Inline| {
        let styles = [(inline.code, "code"), (inline.emphasis, "em"), (inline.strong, "strong")];
        styles
            .iter()
            .filter(|(wanted, _)| *wanted)
            .fold(escape(&inline.text), |text, (_, tag)| format!("<{tag}>{text}</{tag}>"))
    };
    inlines.iter().map(piece).collect()
}
