//! What the URL's fragment asks for: `#v=1&lesson=NAME`, or `#v=1&draft` for one's own scenario.

use fdscope_core::lessons::{self, Lesson};

const BLANK: &str = "\
title: My scenario

fd = open(\"/etc/passwd\", O_RDONLY)
dup2(fd, 9)
close(1)
dup(fd)
";

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Lesson(&'static Lesson),
    Draft,
}

impl Route {
    pub const HOME: Route = Route::Lesson(&lessons::ALL[0]);

    /// Missing if the fragment names nothing that this site has.
    pub fn current() -> Option<Route> {
        let hash = gloo::utils::window().location().hash().unwrap_or_default();
        match hash.strip_prefix("#v=1&") {
            Some("draft") => Some(Route::Draft),
            Some(rest) => lessons::find(rest.strip_prefix("lesson=")?).map(Route::Lesson),
            None => hash.is_empty().then_some(Route::HOME),
        }
    }

    pub fn href(self) -> String {
        match self {
            Route::Lesson(lesson) => format!("#v=1&lesson={}", lesson.name),
            Route::Draft => "#v=1&draft".into(),
        }
    }

    /// The text before any edit.
    pub fn original(self) -> &'static str {
        match self {
            Route::Lesson(lesson) => lesson.source,
            Route::Draft => BLANK,
        }
    }
}
