//! Reads a text a piece at a time, so that a page stays alive while it opens a long one.
//!
//! The readers are `async` only so that they can stop in the middle of a loop. They wait for
//! nothing, so there is no executor: each poll reads on to the next `pause`.

use super::Scenario;
use crate::driver::Program;
use crate::program::{self, Language, Setup};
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
    /// Of a scenario, a trace, a C program or shell lines.
    pub fn any(text: String) -> Reading {
        Reading::with(text, None, Setup::default())
    }

    /// The same, where its `language` may be known. If it is a program, it runs with `setup`.
    pub fn with(text: String, language: Option<Language>, setup: Setup) -> Reading {
        Reading(Box::pin(async move {
            let source = one_scenario(text)?;
            if let Some(language) = language.or_else(|| Language::declared(&source.text)) {
                return Ok(Rc::new(program::read(source, language, setup).await?) as _);
            }
            let has_sign_of_c = Language::has_sign_of_c(&source.text);
            match import::sniff(&source.text) {
                Ok(Some(format)) if !has_sign_of_c => {
                    return Ok(Rc::new(replay::read(source, format).await?) as _);
                }
                Err(fault) if !has_sign_of_c => return Err(vec![source.locate(*fault)]),
                _ => {}
            }
            // What can be a scenario is one.
            let language =
                if has_sign_of_c { Some(Language::C) } else { Language::guessed(&source.text) };
            let copy = language.map(|language| (source.text.clone(), language));
            match (syntax::parse(source).await, copy) {
                (Err(_), Some((text, language))) => {
                    Ok(Rc::new(program::read(Source::new(text)?, language, setup).await?) as _)
                }
                (parsed, _) => Ok(Rc::new(parsed?) as _),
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
