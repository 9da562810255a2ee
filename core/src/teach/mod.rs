//! What a learner does with a run, beside watching it. Only the site links this.

mod actions;
mod dice;
pub mod glossary;
mod handout;
#[cfg(feature = "homework")]
mod homework;
mod lecture;
mod practice;
mod question;
mod survival;

pub use handout::{Handout, Pick};
#[cfg(feature = "homework")]
pub use homework::{AnswerFile, GradeRow, Grades, Task};
pub use lecture::{Lecture, Part, SEPARATOR};
pub use practice::{practice, practice_views};
pub use question::Question;
pub use survival::Survival;
