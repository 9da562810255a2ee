//! The objects on one thread's stack.

use std::ops::Range;

use super::pointer::{Object, TAGS};

/// What stands in place of a variable's number for an object that is no variable.
pub const THREAD_AREA: u32 = u32::MAX;
pub const EXTRA_ARGUMENTS: u32 = u32::MAX - 1;
pub const ALLOCA: u32 = u32::MAX - 2;

/// The first variables of a program, which are the user's, each have a tag to themselves. The rest
/// share a few.
pub const OWN_TAGS: u32 = TAGS - 32;

#[derive(Clone, Default, Hash, PartialEq)]
pub struct Stack {
    bytes: Vec<u8>,
    pub objects: Vec<StackObject>,
}

#[derive(Clone, Hash, PartialEq)]
pub struct StackObject {
    start: u32,
    pub size: u32,
    /// An index into the image's stack variables.
    pub variable: u32,
    tag: u16,
    pub is_written: bool,
}

impl Stack {
    pub fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// Returns the new object's index and tag.
    pub fn push(&mut self, size: u32, variable: u32) -> (usize, u16) {
        let tag =
            if variable < OWN_TAGS { variable } else { OWN_TAGS + variable % (TAGS - OWN_TAGS) }
                as u16;
        self.objects.push(StackObject {
            start: self.bytes.len() as u32,
            size,
            variable,
            tag,
            is_written: false,
        });
        self.bytes.resize(self.bytes.len() + size as usize, 0);
        (self.objects.len() - 1, tag)
    }

    /// NULL if there is no such object. `stack` is this stack's number.
    pub fn pointer_to(&self, stack: usize, index: usize) -> u64 {
        self.objects
            .get(index)
            .map_or(0, |object| Object::Stack { stack, index, tag: object.tag }.start())
    }

    /// Drops the objects from `index` on.
    pub fn release(&mut self, index: usize) {
        if let Some(first) = self.objects.get(index) {
            self.bytes.truncate(first.start as usize);
            self.objects.truncate(index);
        }
    }

    #[inline(always)]
    pub fn object(&self, index: usize, tag: u16) -> Option<&StackObject> {
        self.objects.get(index).filter(|object| object.tag == tag)
    }

    #[inline(always)]
    pub fn bytes(&self, index: usize, tag: u16) -> Option<&[u8]> {
        self.bytes.get(self.object(index, tag)?.range())
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self, index: usize, tag: u16) -> Option<&mut [u8]> {
        let object = self.objects.get_mut(index).filter(|object| object.tag == tag)?;
        object.is_written = true;
        self.bytes.get_mut(object.range())
    }
}

impl StackObject {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.size) as usize
    }
}
