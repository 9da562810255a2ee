#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod c;
mod driver;
mod dtrace;
mod explain;
mod import;
mod inspect;
mod kernel;
pub mod lessons;
mod limits;
mod link;
mod markdown;
mod pause;
mod program;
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
mod words;

pub use driver::{Report, Summary};
pub use explain::{Arg, Step};
pub use run::{LiveStep, Scenario};
pub use source::{Diagnostic, Error, decode};
pub use timeline::{Frame, Timeline};
pub use view::{Detail, View};

/// What fdscope's own page and command need. It is not public API, and changes with any release.
#[doc(hidden)]
pub mod shell {
    pub use crate::driver::{Evidence, Finding, FindingKind, Waiter};
    pub use crate::driver::{Outlet, Printed};
    pub use crate::dtrace::{DScript, Traced};
    pub use crate::explain::{Explanation, Listing};
    pub use crate::inspect::user::{UserProc, UserThread};
    pub use crate::inspect::{Object, OutlineRow, Tool};
    pub use crate::limits::{LINK_BYTES, SOURCE_BYTES};
    pub use crate::link::{Bounds, Embedding, Link, Place, Subject};
    pub use crate::markdown::{Inline, blocks, inlines, plain};
    pub use crate::program::{
        Code, Execution, Host, Language, LikeC, Outcome, Reductions, Search, Setup,
    };
    pub use crate::program::{directive, library_file, library_names, quoted};
    pub use crate::run::Reading;
    pub use crate::scenario::syntax::assist::{completions, highlight};
    pub use crate::scene::escape;
    pub use crate::scene::{Canvas, Element, Focus, Framing, Hue, Rect, Scene, Shape};
    #[cfg(feature = "homework")]
    pub use crate::teach::{AnswerFile, GradeRow, Grades, Task};
    pub use crate::teach::{Handout, Pick, Question, Survival, glossary, practice, practice_views};
    pub use crate::teach::{Lecture, Part, SEPARATOR};
    pub use crate::timeline::{
        Beat, Choice, Filter, Look, Playlist, Quiz, Recording, Row, RowKind, Slide, Spot, Tone,
    };
    pub use crate::view::{Theme, ViewPart, ViewParts};
    pub use crate::words::fingerprint;
}
