//! A sparse array with copy-on-write nodes.
//!
//! Every descriptor lookup goes through it. Persistent maps from crates.io allocate for each
//! element and rebalance; small dense integer keys need neither.

use std::rc::Rc;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

#[derive(Clone, PartialEq)]
pub struct Trie<T> {
    root: Node<T>,
    /// How far a key is shifted to index the root.
    shift: u32,
}

#[derive(Clone, PartialEq)]
enum Node<T> {
    Empty,
    Leaf(Rc<[Option<T>; WIDTH]>),
    Branch(Rc<[Node<T>; WIDTH]>),
}

fn digit(key: u64, shift: u32) -> usize {
    (key >> shift) as usize % WIDTH
}

impl<T> Default for Trie<T> {
    fn default() -> Self {
        Trie { root: Node::Empty, shift: 0 }
    }
}

impl<T: Clone> Trie<T> {
    fn covers(&self, key: u64) -> bool {
        key >> self.shift < WIDTH as u64
    }

    pub fn get(&self, key: u64) -> Option<&T> {
        if !self.covers(key) {
            return None;
        }
        let (mut node, mut shift) = (&self.root, self.shift);
        loop {
            match node {
                Node::Empty => return None,
                Node::Leaf(items) => return items[digit(key, 0)].as_ref(),
                Node::Branch(children) => node = &children[digit(key, shift)],
            }
            shift -= BITS;
        }
    }

    /// The place of `key`, made private to this trie so that it can be written.
    pub fn entry(&mut self, key: u64) -> &mut Option<T> {
        while !self.covers(key) {
            if !matches!(self.root, Node::Empty) {
                let mut children = [const { Node::Empty }; WIDTH];
                std::mem::swap(&mut children[0], &mut self.root);
                self.root = Node::Branch(Rc::new(children));
            }
            self.shift += BITS;
        }
        let (mut node, mut shift) = (&mut self.root, self.shift);
        loop {
            match node {
                Node::Empty if shift == 0 => *node = Node::Leaf(Rc::new([const { None }; WIDTH])),
                Node::Empty => *node = Node::Branch(Rc::new([const { Node::Empty }; WIDTH])),
                Node::Leaf(items) => return &mut Rc::make_mut(items)[digit(key, 0)],
                Node::Branch(children) => {
                    node = &mut Rc::make_mut(children)[digit(key, shift)];
                    shift -= BITS;
                }
            }
        }
    }

    pub fn remove(&mut self, key: u64) -> Option<T> {
        self.get(key)?;
        self.root.remove(key, self.shift)
    }

    /// The first item whose key is `from` or more.
    pub fn next(&self, from: u64) -> Option<(u64, &T)> {
        self.covers(from).then(|| self.root.next(from, self.shift))?
    }

    pub fn iter_from(&self, from: u64) -> impl Iterator<Item = (u64, &T)> {
        std::iter::successors(self.next(from), |(key, _)| self.next(key.checked_add(1)?))
    }
}

impl<T: Clone> Node<T> {
    fn remove(&mut self, key: u64, shift: u32) -> Option<T> {
        let (item, emptied) = match self {
            Node::Empty => return None,
            Node::Leaf(items) => {
                let items = Rc::make_mut(items);
                (items[digit(key, 0)].take(), items.iter().all(Option::is_none))
            }
            Node::Branch(children) => {
                let children = Rc::make_mut(children);
                let item = children[digit(key, shift)].remove(key, shift - BITS);
                (item, children.iter().all(|child| matches!(child, Node::Empty)))
            }
        };
        if emptied {
            *self = Node::Empty;
        }
        item
    }

    fn next(&self, from: u64, shift: u32) -> Option<(u64, &T)> {
        let first = digit(from, shift);
        (first..WIDTH).find_map(|i| {
            let skipped = (i - first) as u64;
            let key = if i == first { from } else { ((from >> shift) + skipped) << shift };
            match self {
                Node::Empty => None,
                Node::Leaf(items) => Some((key, items[i].as_ref()?)),
                Node::Branch(children) if matches!(children[i], Node::Empty) => None,
                Node::Branch(children) => children[i].next(key, shift - BITS),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use std::collections::BTreeMap;

    proptest! {
        #![proptest_config(crate::tests::seeded(200))]
        #[test]
        fn behaves_as_a_map_and_leaves_its_clones_alone(
            edits in prop::collection::vec((prop_oneof![0..40u64, 0..5000u64, any::<u64>()], any::<bool>()), 0..80),
        ) {
            let (mut trie, mut map, mut history) = (Trie::default(), BTreeMap::new(), vec![]);
            for (i, (key, insert)) in edits.into_iter().enumerate() {
                if insert {
                    prop_assert_eq!(trie.entry(key).replace(i), map.insert(key, i));
                } else {
                    prop_assert_eq!(trie.remove(key), map.remove(&key));
                }
                history.push((trie.clone(), map.clone(), key));
            }
            for (trie, map, key) in history {
                prop_assert_eq!(trie.get(key), map.get(&key));
                prop_assert!(trie.iter_from(key / 2).eq(map.range(key / 2..).map(|(k, v)| (*k, v))));
            }
        }
    }
}
