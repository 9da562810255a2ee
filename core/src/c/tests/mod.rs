//! Tests of the compiler and the machine, on a library of their own. Every program here is
//! model-written.

mod gcc;
mod host;
mod language;
mod limits;
mod messages;
mod mutations;
mod process;
mod random;
