//! Checked reads and writes, wherever a pointer leads.

use super::fault::Trouble;
use super::heap::{Heap, State};
use super::pointer::{self, Object};
use super::shared::Shared;
use super::stack::{self, Stack};
use crate::c::arithmetic::Scalar;
use crate::c::types::BitField;

const THREAD_AREA_BYTES: u32 = 256;

#[derive(Clone, Default, Hash, PartialEq)]
pub struct Memory {
    pub(super) heap: Heap,
    /// A stack that no thread has is empty. One that a thread has starts with the thread's area.
    pub(super) stacks: Vec<Shared<Stack>>,
}

/// An access that failed.
#[derive(Clone, Copy)]
pub struct Access {
    pub pointer: u64,
    pub length: u64,
    pub is_write: bool,
}

type Result<T> = std::result::Result<T, Access>;

impl Memory {
    pub fn add_static(&mut self, size: u64) -> Option<u64> {
        self.heap.allocate(size, State::Static)
    }

    pub fn protect(&mut self, address: u64) {
        if let (Object::Slot { slot, .. }, _) = pointer::split(address) {
            self.heap.protect(slot);
        }
    }

    /// An array of pointers to the strings, ending in NULL, as `argv` is. It is NULL if there is no
    /// room.
    pub(super) fn add_strings(&mut self, strings: &[Vec<u8>]) -> u64 {
        let mut add = |bytes: &[u8], zeros: u64| {
            let address =
                self.heap.allocate(bytes.len() as u64 + zeros, State::Arguments).unwrap_or(0);
            self.write(address, bytes).map_or(0, |()| address)
        };
        let pointers: Vec<u8> =
            strings.iter().flat_map(|string| add(string, 1).to_le_bytes()).collect();
        add(&pointers, 8)
    }

    pub(super) fn add_stack(&mut self) -> usize {
        let number = self
            .stacks
            .iter()
            .position(|stack| stack.objects.is_empty())
            .unwrap_or(self.stacks.len());
        if number == self.stacks.len() {
            self.stacks.push(Shared::default());
        }
        self.stacks[number].edit().push(THREAD_AREA_BYTES, stack::THREAD_AREA);
        number
    }

    pub(super) fn remove_stack(&mut self, number: usize) {
        self.stacks[number] = Shared::default();
        while self.stacks.last().is_some_and(|stack| stack.objects.is_empty()) {
            self.stacks.pop();
        }
    }

    pub(super) fn bytes_in_use(&self) -> u64 {
        self.heap.bytes_in_use + self.stacks.iter().map(|stack| stack.size()).sum::<u64>()
    }

    /// The bytes from a pointer on, as far as they lie together. It is empty if the pointer is bad.
    #[inline(always)]
    fn span(&self, address: u64) -> &[u8] {
        let (object, offset) = pointer::split(address);
        let find = || match object {
            Object::Slot { slot, generation } => {
                self.heap.block(slot, generation)?.bytes.span(offset as usize)
            }
            Object::Stack { stack, index, tag } => {
                self.stacks.get(stack)?.bytes(index, tag)?.get(offset as usize..)
            }
        };
        find().unwrap_or_default()
    }

    #[inline(always)]
    fn span_mut(&mut self, address: u64) -> Option<&mut [u8]> {
        match pointer::split(address) {
            (Object::Slot { slot, generation }, offset) => {
                self.heap.bytes_mut(slot, generation)?.span_mut(offset as usize)
            }
            (Object::Stack { stack, index, tag }, offset) => {
                self.stacks.get_mut(stack)?.edit().bytes_mut(index, tag)?.get_mut(offset as usize..)
            }
        }
    }

    /// `None` if the object is gone, or never was.
    pub(super) fn size_of(&self, object: Object) -> Option<u64> {
        match object {
            Object::Stack { stack, index, tag } => {
                Some(self.stacks.get(stack)?.object(index, tag)?.size.into())
            }
            Object::Slot { slot, generation } => {
                let block = self.heap.block(slot, generation)?;
                (!matches!(block.state, State::Reserved | State::Freed { .. }))
                    .then_some(block.bytes.size() as u64)
            }
        }
    }

    pub(super) fn room(&self, address: u64) -> Option<u64> {
        let (object, offset) = pointer::split(address);
        self.size_of(object)?.checked_sub(u64::try_from(offset).ok()?)
    }

    /// Touching no bytes is always allowed.
    fn check(&self, pointer: u64, length: u64, is_write: bool) -> Result<()> {
        let fits = length == 0 || self.room(pointer).is_some_and(|room| length <= room);
        if fits { Ok(()) } else { Err(Access { pointer, length, is_write }) }
    }

    pub(super) fn read(&self, address: u64, length: u64) -> Result<Vec<u8>> {
        self.check(address, length, false)?;
        let mut bytes = Vec::with_capacity(length as usize);
        while bytes.len() < length as usize {
            let span = self.span(address + bytes.len() as u64);
            bytes.extend_from_slice(&span[..span.len().min(length as usize - bytes.len())]);
        }
        Ok(bytes)
    }

    /// Gives `edit` each span of a range, with how many bytes came before it. A bad range is not
    /// written at all.
    fn edit_range(
        &mut self,
        pointer: u64,
        length: u64,
        mut edit: impl FnMut(&mut [u8], usize),
    ) -> Result<()> {
        self.check(pointer, length, true)?;
        let mut done = 0;
        while done < length as usize {
            let span = self.span_mut(pointer + done as u64).ok_or(Access {
                pointer,
                length,
                is_write: true,
            })?;
            let count = span.len().min(length as usize - done);
            edit(&mut span[..count], done);
            done += count;
        }
        Ok(())
    }

    pub fn write(&mut self, address: u64, bytes: &[u8]) -> Result<()> {
        self.edit_range(address, bytes.len() as u64, |span, done| {
            span.copy_from_slice(&bytes[done..done + span.len()])
        })
    }

    pub(super) fn fill(&mut self, address: u64, byte: u8, length: u64) -> Result<()> {
        self.edit_range(address, length, |span, _| span.fill(byte))
    }

    pub(super) fn copy(&mut self, to: u64, from: u64, length: u64) -> Result<()> {
        let bytes = self.read(from, length)?;
        self.write(to, &bytes)
    }

    #[inline(always)]
    pub(super) fn load(&self, address: u64, scalar: Scalar) -> Result<u64> {
        let span = self.span(address);
        let bits = match scalar.size() {
            1 => span.first().map(|&byte| byte.into()),
            2 => span.first_chunk().map(|&bytes| u16::from_le_bytes(bytes).into()),
            4 => span.first_chunk().map(|&bytes| u32::from_le_bytes(bytes).into()),
            _ => span.first_chunk().map(|&bytes| u64::from_le_bytes(bytes)),
        };
        match bits {
            Some(bits) => Ok(scalar.decode(bits)),
            None => Ok(scalar.decode(self.load_wide(address, scalar.size())? as u64)),
        }
    }

    /// Also what reads across the end of a page, or fails.
    #[inline(never)]
    fn load_wide(&self, address: u64, size: usize) -> Result<u128> {
        Ok(self
            .read(address, size as u64)?
            .iter()
            .rev()
            .fold(0, |value, &byte| value << 8 | u128::from(byte)))
    }

    #[inline(always)]
    pub fn store(&mut self, address: u64, scalar: Scalar, value: u64) -> Result<()> {
        let bytes = scalar.encode(value);
        // With a constant length, each copy is one instruction.
        match (self.span_mut(address), scalar.size()) {
            (Some(span), 1) if !span.is_empty() => span[0] = bytes[0],
            (Some(span), 4) if span.len() >= 4 => span[..4].copy_from_slice(&bytes[..4]),
            (Some(span), 8) if span.len() >= 8 => span[..8].copy_from_slice(&bytes),
            (_, size) => return self.write(address, &bytes[..size]),
        }
        Ok(())
    }

    pub(super) fn load_bits(&self, address: u64, bits: BitField) -> Result<u64> {
        Ok(bits.extract(self.load_wide(address, bits.bytes())?))
    }

    pub fn store_bits(&mut self, address: u64, bits: BitField, value: u64) -> Result<()> {
        let old = self
            .load_wide(address, bits.bytes())
            .map_err(|access| Access { is_write: true, ..access })?;
        self.write(address, &bits.insert(old, value).to_le_bytes()[..bits.bytes()])
    }

    /// How far on the first such byte is, among the next `limit`. It reads no further than it must.
    pub(super) fn find(&self, address: u64, byte: u8, limit: u64) -> Result<Option<u64>> {
        let mut done = 0;
        while done < limit {
            let span = self.span(address.wrapping_add(done));
            if span.is_empty() {
                return Err(Access {
                    pointer: address.wrapping_add(done),
                    length: 1,
                    is_write: false,
                });
            }
            if let Some(position) = span.iter().position(|&other| other == byte) {
                return Ok(Some(done + position as u64).filter(|&found| found < limit));
            }
            done += span.len() as u64;
        }
        Ok(None)
    }

    pub(super) fn string_length(&self, address: u64) -> std::result::Result<u64, Trouble> {
        match self.find(address, 0, u64::MAX) {
            Ok(length) => Ok(length.unwrap_or(0)),
            Err(access) if access.pointer == address => Err(access.into()),
            Err(_) => Err(Trouble::Unterminated(address)),
        }
    }
}
