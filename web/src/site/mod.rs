//! The hosted page: the course, and the tools around one player.

mod act;
mod collect;
mod course;
mod dialog;
mod document;
mod drafts;
mod editor;
mod embed;
mod excerpt;
mod export;
mod finish;
mod grades;
mod hand_in;
mod header;
mod home;
mod host;
mod later;
mod lecture;
mod menu;
mod own;
mod page;
mod poster;
mod predict;
mod progress;
mod range;
mod share;
mod storage;

pub use page::Site;
pub use poster::poster;
