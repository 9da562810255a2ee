//! What the 64 bits of a pointer say.
//!
//! ```text
//! global or heap:  00 │ slot 22              │ generation 8 │ offset 32
//! stack:           01 │ stack 10 │ index 18  │ tag 9        │ offset 25
//! ```
//!
//! The offset is signed and is *added* to the rest, so pointers are moved, compared and subtracted
//! as plain integers, and survive casts and `memcpy`. Slot 0 is NULL's, and slot 1 holds the
//! functions.
//!
//! A slot's generation tells a block from an earlier one in the same slot. A stack object has no
//! such counter, since a loop that makes a call would then never come back to an equal state. Its
//! tag says which variable of the program it is, which catches a pointer into a call that has
//! returned, unless the same variable is in the same place again.

pub const SLOTS: usize = 1 << 22;
pub const STACKS: usize = 1 << 10;
pub const STACK_OBJECTS: usize = 1 << 18;
pub const TAGS: u32 = 1 << 9;

pub const FUNCTION_SLOT: usize = 1;
pub const FIRST_SLOT: usize = 2;
const FUNCTION_BYTES: u64 = 16;

const STACK_BIT: u64 = 1 << 62;
const OFFSET_BITS: u32 = 32;
const STACK_OFFSET_BITS: u32 = 25;

#[derive(Clone, Copy, PartialEq)]
pub enum Object {
    Slot { slot: usize, generation: u8 },
    Stack { stack: usize, index: usize, tag: u16 },
}

pub const NULL: Object = Object::Slot { slot: 0, generation: 0 };

impl Object {
    /// The pointer to its first byte.
    #[inline(always)]
    pub fn start(self) -> u64 {
        match self {
            Self::Slot { slot, generation } => {
                ((slot as u64) << 8 | u64::from(generation)) << OFFSET_BITS
            }
            Self::Stack { stack, index, tag } => {
                STACK_BIT
                    | (((stack as u64) << 18 | index as u64) << 9 | u64::from(tag))
                        << STACK_OFFSET_BITS
            }
        }
    }

    /// No offset is further from 0 than this.
    pub fn reach(self) -> i64 {
        let bits = if matches!(self, Self::Slot { .. }) { OFFSET_BITS } else { STACK_OFFSET_BITS };
        (1 << (bits - 1)) - 1
    }
}

/// The object and the offset.
#[inline(always)]
pub fn split(pointer: u64) -> (Object, i64) {
    if pointer >> 62 == 1 {
        let (number, offset) = split_at(pointer, STACK_OFFSET_BITS);
        let (stack, index) =
            ((number >> 27) as usize % STACKS, (number >> 9) as usize % STACK_OBJECTS);
        (Object::Stack { stack, index, tag: (number % u64::from(TAGS)) as u16 }, offset)
    } else {
        let (number, offset) = split_at(pointer, OFFSET_BITS);
        (Object::Slot { slot: (number >> 8) as usize, generation: number as u8 }, offset)
    }
}

#[inline(always)]
fn split_at(pointer: u64, bits: u32) -> (u64, i64) {
    let offset = (pointer << (64 - bits)) as i64 >> (64 - bits);
    (pointer.wrapping_sub(offset as u64) >> bits, offset)
}

/// Moves a pointer. However far it goes, it stays with its object, so that a wild index is still
/// that array's.
#[inline(always)]
pub fn moved(pointer: u64, bytes: i64) -> u64 {
    const NEAR: u64 = 1 << 20;
    if bytes.unsigned_abs() < NEAR {
        return pointer.wrapping_add_signed(bytes);
    }
    match split(pointer) {
        (NULL, _) => pointer.wrapping_add_signed(bytes),
        (object, offset) => object.start().wrapping_add_signed(
            offset.saturating_add(bytes).clamp(-object.reach(), object.reach()),
        ),
    }
}

pub fn to_function(number: usize) -> u64 {
    Object::Slot { slot: FUNCTION_SLOT, generation: 0 }.start() + number as u64 * FUNCTION_BYTES
}

pub fn function_number(pointer: u64) -> Option<usize> {
    let offset = pointer
        .checked_sub(to_function(0))
        .filter(|offset| offset.is_multiple_of(FUNCTION_BYTES))?;
    usize::try_from(offset / FUNCTION_BYTES).ok()
}
