//! Where the kernel is: its call stack, its line of pseudocode, and the step's values.

use super::tag::{Tag, heading, link, section, tag};
use fdscope_core::shell::{Explanation, Listing};

pub fn kernel_pane(explanation: &Explanation) -> Tag {
    let stack = explanation.stack.iter().map(|function| tag("li").text(function));
    let values = explanation
        .values
        .iter()
        .map(|(name, value)| tag("div").child(tag("dt").text(name)).child(tag("dd").text(value)));
    let has_values = !explanation.values.is_empty();
    section("kernel")
        .child(heading("In the kernel"))
        .child(tag("ol").class("stack").label("Call stack").children(stack))
        .maybe(explanation.listing.as_ref().map(listing))
        .maybe(has_values.then(|| heading("Values")))
        .maybe(has_values.then(|| tag("dl").class("values").children(values)))
}

fn listing(listing: &Listing) -> Tag {
    let lines = listing.lines.iter().enumerate().map(|(i, line)| {
        tag("li").attr_if(i == listing.current, "aria-current", "step").text(line)
    });
    let mut caption =
        tag("figcaption").text("A sketch of ").child(tag("code").text(listing.function));
    if let Some((file, url)) = listing.source() {
        caption = caption.text(" in ").child(link(&url).text(file));
    }
    tag("figure").class("listing").child(tag("ol").children(lines)).child(caption)
}
