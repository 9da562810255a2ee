//! Kernel objects behind typed ids. An id is never used twice, so it is the object's identity:
//! it tells whether the object has been freed, and keys its shape in a picture.

use super::Trie;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub trait Id: Copy {
    /// The number of the first object.
    const FIRST: u32;
    fn new(number: u32) -> Self;
    fn number(self) -> u32;
}

macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident from $first:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $crate::kernel::store::Id for $name {
            const FIRST: u32 = $first;
            fn new(number: u32) -> Self {
                $name(number)
            }
            fn number(self) -> u32 {
                self.0
            }
        }
    };
}
pub(crate) use id_type;

#[derive(Clone, PartialEq)]
pub struct Arena<I, T> {
    items: Trie<T>,
    made: u32,
    id: PhantomData<I>,
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Arena { items: Trie::default(), made: 0, id: PhantomData }
    }
}

impl<I: Id, T: Clone> Arena<I, T> {
    fn key(id: I) -> u64 {
        id.number().wrapping_sub(I::FIRST).into()
    }

    pub fn next_id(&self) -> I {
        I::new(I::FIRST.wrapping_add(self.made))
    }

    /// For objects whose ids are given, as the pids of a trace are.
    pub fn set_next(&mut self, id: I) {
        self.made = Self::key(id) as u32;
    }

    /// Uses up an id.
    pub fn skip_id(&mut self) {
        self.made = self.made.wrapping_add(1);
    }

    pub fn alloc(&mut self, item: T) -> I {
        let id = self.next_id();
        *self.items.entry(Self::key(id)) = Some(item);
        self.made = self.made.wrapping_add(1);
        id
    }

    /// Puts back an object under the id that it had.
    pub fn insert(&mut self, id: I, item: T) {
        *self.items.entry(Self::key(id)) = Some(item);
    }

    /// One with no objects, which goes on with the next id.
    pub fn emptied(&self) -> Self {
        Arena { made: self.made, ..Arena::default() }
    }

    pub fn free(&mut self, id: I) -> T {
        self.items.remove(Self::key(id)).expect("freed once")
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(Self::key(id))
    }

    /// The living objects, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.items.iter_from(0).map(|(key, item)| (I::new(I::FIRST.wrapping_add(key as u32)), item))
    }
}

impl<I: Id, T: Clone> Index<I> for Arena<I, T> {
    type Output = T;
    fn index(&self, id: I) -> &T {
        self.get(id).expect("a held object is alive")
    }
}

impl<I: Id, T: Clone> IndexMut<I> for Arena<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        self.items.entry(Self::key(id)).as_mut().expect("a held object is alive")
    }
}
