//! The hosted page: the course, and the tools around one player.

mod act;
mod course;
mod dialog;
mod document;
mod drafts;
mod editor;
mod export;
mod finish;
mod header;
mod home;
mod host;
mod later;
mod menu;
mod page;
mod predict;
mod share;

pub use page::Site;
