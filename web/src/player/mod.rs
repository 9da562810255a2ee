//! The player. Its state is in a [`Store`], outside Yew, so that the element's methods take effect
//! at once. Props go down from [`Player`], and [`Action`]s come up.

mod controls;
mod help;
mod history;
mod inspector;
mod kernel_pane;
mod keys;
mod narration;
mod picture;
mod problems;
mod prose;
mod scenario_pane;
mod scrubber;
mod shared;
mod stage;
mod state;
mod store;
mod tabs;
mod view;

pub use keys::handle_key;
pub use problems::message;
pub use state::{Action, Options, Panes};
pub use store::Store;
pub use view::{Player, PlayerProps};
