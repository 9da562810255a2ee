//! What a script may take. `docs/dtrace.md` states them.

pub const SCRIPT_BYTES: usize = 64 << 10;
/// Of expressions and of statements.
pub const NESTING: usize = 100;
/// Of an inline, with those that it uses.
pub const INLINE_OPERATIONS: usize = 1000;
/// Variables, elements of arrays and keys of aggregations, all together.
pub const ENTRIES: usize = 200_000;
/// Of an array or an aggregation.
pub const KEYS: usize = 32;
/// Kernel objects and strings that have been given an address.
pub const ADDRESSES: usize = 200_000;
pub const OUTPUT_BYTES: usize = 16 << 20;
/// Operators that are evaluated, and rows that are sorted.
pub const WORK: u64 = 50_000_000;
/// The most that `strsize` can be set to, and the widest field of a format.
pub const STRING_BYTES: usize = 4096;
pub const SPECULATIONS: usize = 1024;
/// Records that wait in one speculation.
pub const SPECULATED: usize = 1000;
