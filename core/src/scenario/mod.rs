//! The scenario language: text becomes a [`Program`], and a [`Machine`] runs it on the kernel.
//! It knows nothing of timelines, sentences or pictures.

mod callers;
pub mod calls;
mod eval;
pub mod inspect;
mod invocation;
mod judge;
mod machine;
mod operators;
pub mod record;
mod recorded;
pub mod syntax;
mod value;

pub(crate) use eval::too_many_calls;
pub use invocation::Invocation;
pub use judge::Ending;
pub use machine::{Machine, Observer, StepEvent};
pub use recorded::Recorded;
pub use syntax::Program;
pub use value::{Value, quote};
