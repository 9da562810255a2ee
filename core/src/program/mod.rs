//! C programs and shell lines, run on the kernel.
//!
//! ```text
//!  text ─┬─ c::Compiler ─ Image ─┐           ┌─ Runner: one schedule, with its story
//!        └─ `//@` lines ─ Script ─┴─ System ─┤
//!                                            └─ Search: every schedule
//! ```
//!
//! - **A `System` is the kernel with each process's memory,** and is a plain value. `fork`, a
//!   checkpoint and a branch of the search are each a clone.
//! - **It moves in turns.** A turn is one thread's next system call, with the code around it. Which
//!   thread has the next turn is the only choice that there is, so a schedule fixes a run.
//! - **libc, `sh` and the utilities are C** (`core/libc`), and reach the kernel through `traps`.
//! - **All that a reader adds is text:** what is typed, the schedule and the story are lines that
//!   begin with `//@`. So a link, a figure or a lecture needs to hold nothing else.

mod boot;
mod calls;
mod code;
mod dispatch;
mod execution;
mod from_scenario;
mod idle;
mod kind;
mod library;
mod memory;
mod outcomes;
mod runner;
mod schedule;
mod script;
mod setup;
mod system;
#[cfg(test)]
mod tests;
pub mod traps;
mod turn;
mod until;
mod values;
mod watch;

pub use code::{Code, read};
pub use execution::{Execution, Host};
pub use from_scenario::{LikeC, looks_like_c};
pub use kind::Language;
pub use library::{library_file, library_names};
pub use outcomes::{Outcome, Reductions, Search};
pub use setup::{Setup, directive, quoted};
