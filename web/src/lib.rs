//! The player, and its two homes: the site and the `<fd-scope>` element.
//!
//! Nothing here knows the kernel or lays out a picture. The core says what to show, and this crate
//! paints it and moves it.

pub mod full;
mod player;
pub mod site;
pub mod widget;

pub use player::Features;

#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
