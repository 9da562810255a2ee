//! The hosted page: a choice of lessons and an editor, around one player.

mod drafts;
mod editor;
mod header;
mod page;
mod route;

pub use page::Site;
