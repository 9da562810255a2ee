//! What a learner does with a run, beside watching it. Only the site links this.

mod actions;
mod dice;
pub mod glossary;
mod handout;
mod practice;
mod question;

pub use handout::{Handout, Pick};
pub use practice::{practice, practice_views};
pub use question::Question;
