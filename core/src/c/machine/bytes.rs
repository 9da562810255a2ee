//! The contents of a global or of a block from `malloc`.

use super::shared::{Shared, SharedVec};

const PAGE: usize = 4096;

#[derive(Clone, Hash, PartialEq)]
pub enum Bytes {
    Empty,
    Small(Shared<Vec<u8>>),
    /// Pages that have not been written are all one page of zeros.
    Paged {
        pages: SharedVec<Shared<Vec<u8>>>,
        size: usize,
    },
}

impl Bytes {
    pub fn zeroed(size: usize) -> Self {
        match size {
            0 => Self::Empty,
            1..=PAGE => Self::Small(Shared::new(vec![0; size])),
            _ => Self::Paged {
                pages: SharedVec::repeat(Shared::new(vec![0; PAGE]), size.div_ceil(PAGE)),
                size,
            },
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Small(bytes) => bytes.len(),
            Self::Paged { size, .. } => *size,
        }
    }

    /// From `offset` to the end of the object or of the page.
    #[inline(always)]
    pub fn span(&self, offset: usize) -> Option<&[u8]> {
        match self {
            Self::Empty => None,
            Self::Small(bytes) => bytes.get(offset..),
            Self::Paged { pages, size } => {
                pages.get(offset / PAGE)?.get(within_page(offset, *size))
            }
        }
    }

    #[inline(always)]
    pub fn span_mut(&mut self, offset: usize) -> Option<&mut [u8]> {
        match self {
            Self::Empty => None,
            Self::Small(bytes) => bytes.edit().get_mut(offset..),
            Self::Paged { pages, size } => {
                pages.edit(offset / PAGE)?.edit().get_mut(within_page(offset, *size))
            }
        }
    }
}

#[inline(always)]
fn within_page(offset: usize, size: usize) -> std::ops::Range<usize> {
    let start = offset % PAGE;
    start..PAGE.min(size - (offset - start))
}
