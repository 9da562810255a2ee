//! The objects that are on no stack: globals, literals, the program's arguments, and blocks from
//! `malloc`.

use std::collections::VecDeque;

use super::bytes::Bytes;
use super::pointer::{self, Object};
use super::shared::{Shared, SharedVec};
use crate::c::limits;

/// What each block costs beyond its bytes, so that empty blocks are bounded too.
const OVERHEAD: u64 = 64;

#[derive(Clone, Hash, PartialEq)]
pub struct Heap {
    blocks: SharedVec<Block>,
    /// The slots of freed blocks, the oldest first.
    freed: Shared<VecDeque<usize>>,
    pub bytes_in_use: u64,
}

#[derive(Clone, Hash, PartialEq)]
pub struct Block {
    pub bytes: Bytes,
    pub state: State,
    generation: u8,
}

/// A line is the user's, or 0 if the user's code was not running.
#[derive(Clone, Copy, Hash, PartialEq)]
pub enum State {
    Reserved,
    Static,
    ReadOnly,
    Arguments,
    Allocated { line: u32 },
    Freed { line: u32 },
}

impl Default for Heap {
    fn default() -> Self {
        let reserved = Block { bytes: Bytes::Empty, state: State::Reserved, generation: 0 };
        Self {
            blocks: SharedVec::repeat(reserved, pointer::FIRST_SLOT),
            freed: Shared::default(),
            bytes_in_use: 0,
        }
    }
}

impl Heap {
    /// A zeroed block, or `None` if there is no room.
    pub fn allocate(&mut self, size: u64, state: State) -> Option<u64> {
        let total = self.bytes_in_use.checked_add(size)?.checked_add(OVERHEAD)?;
        if total > limits::MEMORY_BYTES || self.blocks.len() == pointer::SLOTS {
            return None;
        }
        self.bytes_in_use = total;
        let mut block = Block { bytes: Bytes::zeroed(size as usize), state, generation: 0 };
        if self.freed.len() <= limits::FREED_BLOCKS {
            self.blocks.push(block);
            return Some(Object::Slot { slot: self.blocks.len() - 1, generation: 0 }.start());
        }
        let slot = self.freed.edit().pop_front()?;
        let old = self.blocks.edit(slot)?;
        block.generation = old.generation.wrapping_add(1);
        *old = block;
        Some(Object::Slot { slot, generation: old.generation }.start())
    }

    /// The slot and the size of the block from `malloc` that starts here, if there is one.
    pub fn allocated(&self, address: u64) -> Option<(usize, u64)> {
        let (Object::Slot { slot, generation }, 0) = pointer::split(address) else { return None };
        let block = self
            .block(slot, generation)
            .filter(|block| matches!(block.state, State::Allocated { .. }))?;
        Some((slot, block.bytes.size() as u64))
    }

    pub fn free(&mut self, slot: usize, line: u32) {
        let Some(block) = self.blocks.edit(slot) else { return };
        self.bytes_in_use -= block.bytes.size() as u64 + OVERHEAD;
        (block.bytes, block.state) = (Bytes::Empty, State::Freed { line });
        self.freed.edit().push_back(slot);
    }

    pub fn protect(&mut self, slot: usize) {
        if let Some(block) = self.blocks.edit(slot) {
            block.state = State::ReadOnly;
        }
    }

    #[inline(always)]
    pub fn block(&self, slot: usize, generation: u8) -> Option<&Block> {
        self.blocks.get(slot).filter(|block| block.generation == generation)
    }

    /// Whether the slot has since been given to another block.
    pub fn is_reused(&self, slot: usize, generation: u8) -> bool {
        self.blocks.get(slot).is_some_and(|block| block.generation > generation)
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self, slot: usize, generation: u8) -> Option<&mut Bytes> {
        let block = self.blocks.edit(slot)?;
        (block.generation == generation && block.state != State::ReadOnly)
            .then_some(&mut block.bytes)
    }
}
