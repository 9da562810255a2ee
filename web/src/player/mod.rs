//! The player. Its state is in a [`Store`], outside Yew, so that the element's methods take effect
//! at once. [`Player`] hands that state to the other components as context, and each control sends
//! the store an [`Action`].

mod calls;
mod context;
mod controls;
mod figure;
mod findings;
mod fit;
mod help;
mod history;
mod inspector;
mod kernel_pane;
mod keys;
mod motion;
mod painter;
mod picture;
mod popover;
mod problems;
mod progress;
mod prose;
mod question;
mod scenario_pane;
mod scrubber;
mod shared;
mod shown;
mod stage;
mod state;
mod store;
mod tabs;
mod target;
mod thumbnail;
mod view;
mod words;

pub use context::{Context, Features, Onward, Slot, use_player};
pub use findings::FindingsProps;
pub use keys::{action_for, handle_key};
pub use motion::wants_stillness;
pub use problems::{marked, message};
pub use prose::Line;
pub use shared::Shared;
pub use state::{Action, Asker, Depth, Given, Layout, Options, Origin, Panes, State};
pub use store::{Loaded, Store};
pub use target::is_within;
pub use thumbnail::Thumbnail;
pub use view::{Player, PlayerProps, use_store};
