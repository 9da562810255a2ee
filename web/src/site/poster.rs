//! The top of the first screen as plain HTML. The build puts it in the page, to be seen while the
//! WebAssembly loads.

use super::drafts;
use super::home::{HEADLINE, SUMMARY};
use fdscope_core::shell::{Canvas, Focus, Subject};
use fdscope_core::{Scenario, View};

/// The room that the live picture has, on a laptop and on a phone.
const WIDE: Canvas = Canvas { width: 851, height: 302 };
const NARROW: Canvas = Canvas { width: 349, height: 306 };

pub fn poster() -> String {
    let text = drafts::original(&Subject::Home);
    let timeline = Scenario::read(&text).expect("a lesson has no errors").record();
    let frame = timeline.frame(timeline.start());
    let focus = Focus { under_the_hood: true, ..Focus::default() };
    let picture = |canvas| frame.scene(View::Tree, canvas, focus).markup();
    let (wide, narrow) = (picture(WIDE), picture(NARROW));
    format!(
        r#"<header><span class="brand">fdscope</span></header>
<div id="poster"><section class="hero">
<div class="pitch"><h1>{HEADLINE}</h1><p>{SUMMARY}</p><p class="loading">Loading the kernel…</p></div>
<div class="still"><div class="wide-only">{wide}</div><div class="narrow-only">{narrow}</div></div>
</section></div>"#
    )
}
