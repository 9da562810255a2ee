//! The scenario language: text becomes a [`Script`], and an [`Interpreter`] runs it on the kernel.
//! It knows nothing of timelines, sentences or pictures.

mod callers;
pub mod calls;
mod eval;
mod interpreter;
mod judge;
mod operators;
pub mod results;
mod script;
pub mod syntax;

pub use eval::evaluate;
pub use interpreter::Interpreter;
pub use syntax::Script;
