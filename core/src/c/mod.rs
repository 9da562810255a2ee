//! A C99 compiler, and a virtual machine whose memory is checked. Neither knows of the kernel.
//!
//! ```text
//! text ─ preprocess ─ tokens ─ parse ─ tree ─ generate ─ bytecode ─ link ─ Image ─ machine ─ Process
//! ```
//!
//! The library is C as well, and goes through the same stages, a file at a time as programs need
//! it. A function that it declares and nobody defines may be a *trap*: the machine stops there and
//! hands the arguments to its driver, which is how a program makes a system call.
//!
//! Any text may come here, so nothing recurses or grows without one of the bounds in [`limits`].

mod arithmetic;
mod builtin;
mod bytecode;
mod compiler;
mod generate;
mod hash;
mod image;
mod library;
pub mod limits;
mod link;
mod machine;
mod message;
mod parse;
mod preprocess;
mod token;
mod tree;
mod types;

pub use compiler::{Compiler, Origin};
pub use image::Image;
pub use library::Library;
pub use machine::{FaultKind, Process, Stop};
pub use message::Message;

#[cfg(test)]
mod tests;
