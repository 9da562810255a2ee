//! A page to print: questions, calls or steps with pictures, as a worksheet or with the answers.

mod exercise;

use crate::markdown::{Inline, blocks, inlines};
use crate::scene::{Canvas, Focus, escape};
use crate::timeline::{Filter, Timeline};
use crate::view::Detail;
use std::ops::RangeInclusive;

const MOST_ITEMS: usize = 60;
/// The room for a picture that has its words beside it.
const BESIDE: Canvas = Canvas { width: 520, height: 260 };
const STYLE: &str = include_str!("style.css");
const BLANK: &str = "<div class=\"blank\"></div>";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pick {
    /// The scenario's own if it has any, or else those of Predict. With neither, its calls.
    Questions,
    Calls,
    Steps,
}

pub struct Handout {
    pub pick: Pick,
    pub steps: RangeInclusive<usize>,
    pub answers: bool,
    pub filter: Filter,
    pub focus: Focus,
}

#[doc(hidden)]
impl Timeline {
    /// An HTML document.
    pub fn handout(&self, handout: &Handout) -> String {
        let title = escape(self.title().unwrap_or("Untitled"));
        let listing = self.listing().unwrap_or_default();
        let body = self.body(handout).unwrap_or_else(|| self.why_empty(handout));
        format!(
            "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width\">\
             <title>{title}</title><style>{STYLE}</style><h1>{title}</h1>\n{listing}{body}"
        )
    }

    /// A program's text, which its questions speak of.
    fn listing(&self) -> Option<String> {
        let lines = self.scenario().code()?.language.own_lines(self.text());
        let line = |(number, text): (usize, &str)| {
            format!("{number:>3}  {}\n", escape(&text.replace('\t', "    ")))
        };
        Some(format!("<pre>{}</pre>\n", String::from_iter(lines.into_iter().map(line))))
    }

    fn body(&self, handout: &Handout) -> Option<String> {
        let by_calls = Filter { detail: Some(Detail::Calls), ..handout.filter };
        let calls = || self.stops_of(handout, by_calls);
        match handout.pick {
            Pick::Questions => self.exercises(handout).or_else(|| {
                Some(
                    paragraph("These steps have no questions, so here are their calls.")
                        + &calls()?,
                )
            }),
            Pick::Calls => calls(),
            Pick::Steps => self.stops_of(handout, handout.filter),
        }
    }

    fn why_empty(&self, handout: &Handout) -> String {
        let (first, last) = (handout.steps.start(), handout.steps.end());
        paragraph(&match self.steps() {
            0 => "There is nothing to print: the scenario makes no call.".into(),
            steps => format!(
                "There is nothing to print from step {first} to step {last}. The run has steps 0 \
                 to {}: choose a range in which a call ends.",
                steps - 1
            ),
        })
    }

    /// Each stop in the range, with its caption or with room to write one.
    fn stops_of(&self, handout: &Handout, filter: Filter) -> Option<String> {
        let in_run = handout.steps.clone().take_while(|step| *step < self.steps());
        let mut stops = in_run.filter(|step| self.is_stop(*step, filter));
        let (mut page, mut told) = (String::new(), vec![]);
        for (number, step) in (1..).zip(stops.by_ref().take(MOST_ITEMS)) {
            let (frame, narration) = (self.frame(step), self.narration_at(step));
            let call = self.row_at(step).and_then(|row| self.row(row, step));
            let call = escape(&call.map(|row| row.text).unwrap_or_default());
            let mut words = format!("<h2>{number}. Step {step}, in <code>{call}</code></h2>");
            // Narration tells what the calls before it have done, which a worksheet asks.
            if narration != told && (handout.answers || number == 1) {
                words.extend(narration.iter().map(|(_, text)| prose(text)));
                told = narration;
            }
            words += &match handout.answers {
                true => paragraph(&frame.explanation().caption),
                false => paragraph("What has just happened, and why?") + &BLANK.repeat(3),
            };
            let picture = frame.scene(self.view_at(step, filter), BESIDE, handout.focus).cropped();
            page += &format!("<section class=\"step\">{picture}<div>{words}</div></section>\n");
        }
        page.extend(stops.next().map(cut_short));
        Some(page).filter(|page| !page.is_empty())
    }
}

fn cut_short(next: usize) -> String {
    paragraph(&format!("A handout has at most {MOST_ITEMS} parts. The next would be step {next}."))
}

fn prose(markdown: &str) -> String {
    blocks(markdown).iter().map(|block| format!("<p>{}</p>", html(&block.inlines))).collect()
}

fn paragraph(markdown: &str) -> String {
    format!("<p>{}</p>", line(markdown))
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
