//! The fragment of a link to the site: `v=1&lesson=NAME&step=12&view=path`. Links are kept for
//! years, so a key never changes its meaning, and one that is not known is passed over.

use crate::lessons::{self, Lesson};
use crate::limits;
use crate::view::{Detail, Theme, View, ViewParts};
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
    /// A lecture or a homework that comes with the site.
    Sample(&'static Lesson),
    /// One of the reader's own, which only their browser has.
    Draft(u32),
    /// A scenario in the link itself.
    Text(Rc<str>),
    Practice(View, u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub subject: Subject,
    /// In place of a subject: begins a new draft of this kind.
    pub new: Option<String>,
    /// Which scenario of a lecture it is, from 1.
    pub part: Option<usize>,
    /// The lines that the reader has added to a program's text: what they typed, and whom they chose.
    pub with: String,
    /// The reader's script in D.
    pub dtrace: Option<Rc<str>>,
    pub step: Option<Place>,
    /// Which stop of the story it is, from 1, where several have that step.
    pub stop: Option<usize>,
    pub view: Option<View>,
    pub detail: Option<Detail>,
    /// The slug of the object that the reader has picked, and the parts that they have opened.
    pub select: Option<String>,
    pub show: ViewParts,
    pub predict: bool,
    /// Only the player, for an iframe.
    pub embed: Option<Embedding>,
    /// The page that ends the course.
    pub finish: bool,
}

/// What an iframe takes from its address, where the element has attributes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Embedding {
    pub is_figure: bool,
    pub bounds: Bounds,
    pub theme: Option<Theme>,
}

/// The ends of what can be played, where an author has set them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub from: Option<Place>,
    pub to: Option<Place>,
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

const START: &str = "#v=1";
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
        let (mut is_embedded, mut embedding) = (false, Embedding::default());
        for (key, value) in pairs {
            match key {
                "lesson" => {
                    link.subject = Subject::Lesson(
                        lessons::find(value).ok_or("This link names a lesson that is not here.")?,
                    )
                }
                "sample" => {
                    let sample = lessons::sample(value);
                    link.subject =
                        Subject::Sample(sample.ok_or("This link names a sample that is not here.")?)
                }
                "new" => link.new = Some(value.into()),
                "with" => link.with = unpack(value)?,
                "dtrace" => link.dtrace = Some(unpack(value)?.into()),
                "part" => link.part = value.parse().ok(),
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
                "select" => link.select = Some(value.into()),
                "show" => link.show = ViewParts::named(value),
                "embed" => is_embedded = true,
                "figure" => embedding.is_figure = true,
                "from" => embedding.bounds.from = Place::parse(value),
                "to" => embedding.bounds.to = Place::parse(value),
                "theme" => embedding.theme = Theme::named(value),
                "finish" => link.finish = true,
                _ => {}
            }
        }
        Ok(Link { embed: is_embedded.then_some(embedding), ..link })
    }

    pub fn to(subject: Subject) -> Link {
        Link { subject, ..Link::default() }
    }

    /// With its `#`.
    pub fn fragment(&self) -> String {
        let start = match &self.subject {
            Subject::Home => START.into(),
            Subject::Lesson(lesson) => Link::start_for_lesson(lesson.name),
            Subject::Sample(sample) => format!("{START}&sample={}", sample.name),
            Subject::Draft(0) => format!("{START}&draft"),
            Subject::Draft(number) => format!("{START}&draft={number}"),
            Subject::Text(text) => Link::start_for_text(text),
            Subject::Practice(view, seed) => {
                format!("{START}&practice={}&seed={seed}", view.name())
            }
        };
        start + &self.rest()
    }

    /// The fragment up to the end of its subject. A figure makes this once, and has no lessons.
    pub fn start_for_lesson(name: &str) -> String {
        format!("{START}&lesson={name}")
    }

    pub fn start_for_text(text: &str) -> String {
        format!("{START}&text={}", pack(text))
    }

    /// The fragment after its subject.
    pub fn rest(&self) -> String {
        let pairs = self.pairs().into_iter();
        let pair = |(key, value): (&str, String)| match value.is_empty() {
            true => format!("&{key}"),
            false => format!("&{key}={value}"),
        };
        pairs.map(pair).collect()
    }

    /// Its keys after the subject, with their values. Most are also attributes of the element.
    pub fn pairs(&self) -> Vec<(&'static str, String)> {
        let flag = |is_set: bool| is_set.then(String::new);
        let place = |place: &Option<Place>| place.as_ref().map(Place::to_string);
        let embedding = self.embed.clone().unwrap_or_default();
        let pairs = [
            ("new", self.new.clone()),
            ("part", self.part.map(|part| part.to_string())),
            ("with", (!self.with.is_empty()).then(|| pack(&self.with))),
            ("dtrace", self.dtrace.as_deref().map(pack)),
            ("embed", flag(self.embed.is_some())),
            ("figure", flag(embedding.is_figure)),
            ("from", place(&embedding.bounds.from)),
            ("to", place(&embedding.bounds.to)),
            ("step", place(&self.step)),
            ("stop", self.stop.map(|stop| stop.to_string())),
            ("view", self.view.map(|view| view.name().into())),
            ("detail", self.detail.map(|detail| detail.name().into())),
            ("select", self.select.clone()),
            ("show", Some(self.show.list()).filter(|list| !list.is_empty())),
            ("theme", embedding.theme.map(|theme| theme.name().into())),
            ("predict", flag(self.predict)),
            ("finish", flag(self.finish)),
        ];
        pairs.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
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
