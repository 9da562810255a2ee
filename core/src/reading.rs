//! Reads a text a piece at a time, so that a page stays alive while it opens a long one.
//!
//! The readers are `async` only so that they can stop in the middle of a loop. They wait for
//! nothing, so there is no executor: each poll reads on to the next `pause`.

use crate::driver::Program;
use crate::run::Scenario;
use crate::scenario::syntax;
use crate::source::{Diagnostic, Source};
use crate::{import, replay};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

type Read<T> = Result<T, Vec<Diagnostic>>;

type Reader = dyn Future<Output = Read<Rc<dyn Program>>>;

/// The line that begins a lecture or a homework.
pub struct Heading<'a> {
    /// From 1.
    pub line: usize,
    pub is_homework: bool,
    pub title: &'a str,
}

impl Heading<'_> {
    /// Only blank lines and comments may come before it.
    pub fn of(text: &str) -> Option<Heading<'_>> {
        let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim);
        let (first, line) = lines.zip(1..).find(|(line, _)| !is_blank(line))?;
        let (kind, title) = first.split_once(':')?;
        let is_homework = kind == "homework";
        (is_homework || kind == "lecture").then(|| Heading {
            line,
            is_homework,
            title: title.trim(),
        })
    }
}

/// Whether a line is empty, or only a comment.
pub fn is_blank(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line.starts_with('#') || line.starts_with("//")
}

fn one_scenario(text: String) -> Read<Source> {
    let source = Source::new(text)?;
    let Some(heading) = Heading::of(&source.text) else { return Ok(source) };
    let fault = source.line_span(heading.line as u32).fault("this holds several scenarios");
    Err(vec![source.locate(*fault.hint("open it on the site, or use one of its parts"))])
}

pub struct Reading(Pin<Box<Reader>>);

impl Reading {
    /// Of a scenario or a trace.
    pub fn any(text: String) -> Reading {
        Reading(Box::pin(async {
            let source = one_scenario(text)?;
            match import::sniff(&source.text).map_err(|fault| vec![source.locate(*fault)])? {
                Some(format) => Ok(Rc::new(replay::read(source, format).await?) as _),
                None => Ok(Rc::new(syntax::parse(source).await?) as _),
            }
        }))
    }

    /// Of a scenario. A program that uses only this links no importer.
    pub fn scenario(text: String) -> Reading {
        Reading(Box::pin(async { Ok(Rc::new(syntax::parse(one_scenario(text)?).await?) as _) }))
    }

    /// Reads on, and gives the result once there is one. That ends the reading.
    pub fn advance(&mut self) -> Option<Read<Scenario>> {
        match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(read) => Some(read.map(Scenario)),
            Poll::Pending => None,
        }
    }

    pub fn finish(mut self) -> Read<Scenario> {
        loop {
            if let Some(read) = self.advance() {
                return read;
            }
        }
    }
}
