//! A piece of a pane, as data that can be compared. The full module draws it only when that changes;
//! the widget has no room for the code that this takes.

use super::tag::Tag;
use super::{EXTENSION, Store};
use std::any::Any;
use yew::Html;

pub trait Draw: Any {
    fn draw(&self, store: &Store) -> Tag;
}

pub struct Piece {
    data: Box<dyn Draw>,
    equal: fn(&dyn Any, &dyn Any) -> bool,
    store: Store,
}

pub fn piece<T: Draw + PartialEq>(data: T, store: &Store) -> Html {
    let equal = |a: &dyn Any, b: &dyn Any| a.downcast_ref::<T>() == b.downcast_ref();
    (EXTENSION.get().piece)(Piece { data: Box::new(data), equal, store: store.clone() })
}

impl Piece {
    pub fn draw(&self) -> Html {
        self.data.draw(&self.store).into()
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Piece) -> bool {
        (self.equal)(&*self.data, &*other.data)
    }
}
