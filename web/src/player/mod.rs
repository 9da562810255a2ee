//! The player. Its state is in a [`Store`], outside Yew, so that the element's methods take effect
//! at once. [`Player`] draws that state, and each control sends the store an [`Action`].

mod controls;
mod extension;
mod help;
mod history;
mod inspector;
mod kernel_pane;
mod keys;
mod layout;
mod motion;
mod narration;
mod picture;
mod piece;
mod problems;
mod prose;
mod scenario_pane;
mod scrubber;
mod shared;
mod shown;
mod stage;
mod state;
mod store;
mod tabs;
mod tag;
mod view;

pub use extension::{EXTENSION, Extension};
pub use keys::handle_key;
pub use piece::Piece;
pub use problems::message;
pub use prose::markdown;
pub use shared::Shared;
pub use state::{Action, Options, Panes};
pub use store::{Loaded, Store};
pub use view::{Player, PlayerProps, Slot};
