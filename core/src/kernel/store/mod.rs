//! The containers that make a kernel cheap to clone. A clone shares everything, and a write copies
//! only the few small nodes above it, so a thousand checkpoints cost little more than one.

mod arena;
mod bytes;
mod line;
mod pages;
mod trie;

pub(crate) use arena::id_type;
pub use arena::{Arena, Id};
pub use bytes::Bytes;
pub use line::Line;
pub use pages::Pages;
pub use trie::Trie;
