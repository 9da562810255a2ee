//! The browser's two stores. What they refuse is kept in memory, until the page is closed.

use gloo::utils::window;
use std::cell::RefCell;
use std::collections::BTreeMap;
use web_sys::Storage;

/// No browser's store holds much more than this many bytes.
const CAPACITY: usize = 2_500_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Shelf {
    /// For good, and for every tab.
    Lasting,
    /// For this tab, through reloads.
    Tab,
}

/// Why a text will not outlast the page.
#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    Denied,
    Full,
    TooLarge,
}

impl Refusal {
    pub fn reason(self) -> &'static str {
        match self {
            Refusal::Denied => "This browser does not let the page store anything",
            Refusal::Full => "The browser's storage for this site is full",
            Refusal::TooLarge => "This text is too large for the browser to keep",
        }
    }
}

thread_local! {
    static REFUSED: RefCell<BTreeMap<String, (String, Refusal)>> = const { RefCell::new(BTreeMap::new()) };
}

impl Shelf {
    fn storage(self) -> Option<Storage> {
        match self {
            Shelf::Lasting => window().local_storage().ok()?,
            Shelf::Tab => window().session_storage().ok()?,
        }
    }

    pub fn get(self, key: &str) -> Option<String> {
        let refused = REFUSED.with_borrow(|refused| refused.get(key).map(|(text, _)| text.clone()));
        refused.or_else(|| self.storage()?.get_item(key).ok()?)
    }

    pub fn set(self, key: &str, text: &str) {
        let refusal = match self.storage() {
            Some(storage) if storage.set_item(key, text).is_ok() => None,
            Some(_) if text.len() > CAPACITY => Some(Refusal::TooLarge),
            Some(_) => Some(Refusal::Full),
            None => Some(Refusal::Denied),
        };
        REFUSED.with_borrow_mut(|refused| match refusal {
            Some(refusal) => refused.insert(key.into(), (text.into(), refusal)),
            None => refused.remove(key),
        });
    }

    pub fn remove(self, key: &str) {
        REFUSED.with_borrow_mut(|refused| refused.remove(key));
        self.storage().map(|storage| storage.remove_item(key));
    }

    pub fn keys(self) -> Vec<String> {
        let mut keys = refused_keys();
        if let Some(storage) = self.storage() {
            let count = storage.length().unwrap_or(0);
            keys.extend((0..count).filter_map(|index| storage.key(index).ok()?));
        }
        keys
    }
}

/// Why what was last set under `key` is only in memory.
pub fn refusal(key: &str) -> Option<Refusal> {
    REFUSED.with_borrow(|refused| refused.get(key).map(|(_, refusal)| *refusal))
}

pub fn refused_keys() -> Vec<String> {
    REFUSED.with_borrow(|refused| refused.keys().cloned().collect())
}
