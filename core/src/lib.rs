//! A model of the illumos kernel's descriptor machinery that explains and draws each step.
//!
//! ```
//! use fdscope_core::{Scenario, View};
//!
//! let scenario = Scenario::parse("close(1)\ndup(0) => 1").unwrap();
//! let timeline = scenario.record();
//! assert_eq!(timeline.report().summary.mismatches, 0);
//!
//! let frame = timeline.frame(timeline.steps() - 1);
//! assert_eq!(frame.step().unwrap().text, "dup(0) returns 1.");
//! assert!(frame.svg(View::Tree, 800).starts_with("<svg"));
//! ```
//!
//! The core does no I/O, and has no clock and no randomness.

#![forbid(unsafe_code)]

mod explain;
mod import;
mod kernel;
pub mod lessons;
mod limits;
mod link;
mod markdown;
mod pause;
mod reading;
mod replay;
mod run;
mod scenario;
mod scene;
mod source;
mod teach;
#[cfg(test)]
mod tests;
mod timeline;
mod view;

pub use explain::{Arg, Step};
pub use run::{LiveStep, Report, Scenario, Summary};
pub use source::{Diagnostic, decode};
pub use timeline::{Frame, Timeline};
pub use view::{Detail, View};

/// What fdscope's own page and command need. It is not public API, and changes with any release.
#[doc(hidden)]
pub mod shell {
    pub use crate::explain::{Listing, Telling};
    pub use crate::limits::{LINK_BYTES, SOURCE_BYTES};
    pub use crate::link::{Link, Subject};
    pub use crate::markdown::{Block, Inline, blocks, inlines};
    pub use crate::reading::Reading;
    pub use crate::scenario::inspect::{Object, OutlineRow, Tool};
    pub use crate::scenario::syntax::assist::{completions, highlight};
    pub use crate::scene::escape;
    pub use crate::scene::{Canvas, Element, Focus, Scene, Shape};
    pub use crate::teach::{Handout, Pick, Question, glossary, practice};
    pub use crate::timeline::{
        Filter, Found, History, Recording, Row, RowKind, RowResult, Tone, TraceView,
    };
}
