//! The fragment of a link to the site: `v=1&lesson=NAME&step=12&view=path`. Links are kept for
//! years, so a key never changes its meaning, and one that is not known is passed over.

use crate::lessons::{self, Lesson};
use crate::limits;
use crate::view::{Detail, View};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Subject {
    #[default]
    Home,
    Lesson(&'static Lesson),
    /// One of the reader's own, which only their browser has.
    Draft(u32),
    /// A scenario in the link itself.
    Text(Rc<str>),
    Practice(View, u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub subject: Subject,
    pub step: Option<Place>,
    /// Which stop of the story it is, from 1, where several have that step.
    pub stop: Option<usize>,
    pub view: Option<View>,
    pub detail: Option<Detail>,
    pub predict: bool,
    /// Only the player, for an iframe.
    pub embed: bool,
    /// The page that ends the course.
    pub finish: bool,
}

/// A step, by its number or by a mark.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Step(usize),
    Mark(String),
}

impl Place {
    pub fn parse(text: &str) -> Option<Place> {
        let is_name = text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && text.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_name { Some(Place::Mark(text.into())) } else { text.parse().ok().map(Place::Step) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Place::Step(step) => step.fmt(f),
            Place::Mark(name) => name.fmt(f),
        }
    }
}

const DAMAGED: &str = "This link is damaged, perhaps cut short on its way.";

impl Link {
    /// Reads a fragment, without its `#`.
    pub fn parse(fragment: &str) -> Result<Link, String> {
        let mut link = Link::default();
        let pairs: Vec<_> =
            fragment.split('&').map(|pair| pair.split_once('=').unwrap_or((pair, ""))).collect();
        match pairs[0] {
            ("", "") | ("v", "1") => {}
            ("v", number) if number.parse::<u32>().is_ok() => {
                return Err("This link is from a later release of fdscope.".into());
            }
            _ => return Err(DAMAGED.into()),
        }
        let seed =
            pairs.iter().find(|(key, _)| *key == "seed").and_then(|(_, seed)| seed.parse().ok());
        for (key, value) in pairs {
            match key {
                "lesson" => {
                    link.subject = Subject::Lesson(
                        lessons::find(value).ok_or("This link names a lesson that is not here.")?,
                    )
                }
                "draft" if value.is_empty() => link.subject = Subject::Draft(0),
                "draft" => link.subject = Subject::Draft(value.parse().or(Err(DAMAGED))?),
                "text" => link.subject = Subject::Text(unpack(value)?.into()),
                "practice" => {
                    link.subject =
                        Subject::Practice(View::named(value).ok_or(DAMAGED)?, seed.ok_or(DAMAGED)?)
                }
                "step" => link.step = Some(Place::parse(value).ok_or(DAMAGED)?),
                "stop" => link.stop = value.parse().ok(),
                "view" => link.view = Some(View::named(value).ok_or(DAMAGED)?),
                "detail" => link.detail = Some(Detail::named(value).ok_or(DAMAGED)?),
                "predict" => link.predict = true,
                "embed" => link.embed = true,
                "finish" => link.finish = true,
                _ => {}
            }
        }
        Ok(link)
    }

    pub fn to(subject: Subject) -> Link {
        Link { subject, ..Link::default() }
    }

    /// With its `#`.
    pub fn fragment(&self) -> String {
        let subject = match &self.subject {
            Subject::Home => None,
            Subject::Lesson(lesson) => Some(format!("lesson={}", lesson.name)),
            Subject::Draft(0) => Some("draft".into()),
            Subject::Draft(number) => Some(format!("draft={number}")),
            Subject::Text(text) => Some(format!("text={}", pack(text))),
            Subject::Practice(view, seed) => Some(format!("practice={}&seed={seed}", view.name())),
        };
        let parts = [
            Some("#v=1".into()),
            subject,
            self.step.as_ref().map(|step| format!("step={step}")),
            self.stop.map(|stop| format!("stop={stop}")),
            self.view.map(|view| format!("view={}", view.name())),
            self.detail.map(|detail| format!("detail={}", detail.name())),
            self.predict.then(|| "predict".into()),
            self.embed.then(|| "embed".into()),
            self.finish.then(|| "finish".into()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("&")
    }
}

/// zlib, whose checksum tells a damaged link from another scenario.
fn pack(text: &str) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))
}

fn unpack(packed: &str) -> Result<String, String> {
    let packed = BASE64_URL_SAFE_NO_PAD.decode(packed).or(Err(DAMAGED))?;
    match decompress_to_vec_zlib_with_limit(&packed, limits::LINK_BYTES) {
        Ok(bytes) => String::from_utf8(bytes).or(Err(DAMAGED.into())),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(format!(
            "This link unpacks to more than the limit of {} MiB.",
            limits::LINK_BYTES >> 20
        )),
        Err(_) => Err(DAMAGED.into()),
    }
}
