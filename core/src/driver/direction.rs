//! The lines with which an author directs the reader's eye. None of them takes a step, or changes
//! the kernel.

use crate::source::Span;
use crate::view::ViewParts;

#[derive(Clone, Debug, PartialEq)]
pub enum Direction {
    /// Names the first step of the next call.
    Mark(String),
    Follow(Phrase),
    Show(ViewParts),
    Hide(ViewParts),
    Stop(Stopping),
    Ask(Asking),
    Try(Offer),
}

/// An expression, which is evaluated only when a story is made of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phrase {
    /// Whose descriptors it speaks of, if not those of `main`.
    pub who: Option<Span>,
    pub span: Span,
}

/// Where a story stops between two narrations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stopping {
    pub at_ends_of_calls: bool,
    /// The names of probes or of kernel functions.
    pub steps: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Asking {
    pub prompt: String,
    pub about: About,
    pub choices: Vec<Phrase>,
    /// The answer is yes or no.
    pub is_test: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum About {
    /// The value as it is.
    Present(Phrase),
    /// The value once the calls up to the next narration have run.
    Future(Phrase),
    /// How the next call has ended by then.
    NextCall,
}

/// An experiment: other lines, to run in place of the rest of the scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    pub label: String,
    /// The mark at which it branches off, if not where it stands.
    pub from: Option<Span>,
    pub lines: Span,
}
