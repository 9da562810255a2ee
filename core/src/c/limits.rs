//! Every bound on what a C program can make the compiler or the machine do.

/// Bytes of one program: fifty times a long exercise.
pub const SOURCE_BYTES: usize = 1 << 20;

/// Tokens that headers and macros may add. A macro bomb ends here, in well under a second.
pub const TOKENS: usize = 1_000_000;

/// Bytes of the tokens that headers and macros may add: `#` and `##` can double a token's length at
/// each step.
pub const TOKEN_BYTES: usize = 16 << 20;

/// Headers open at once. C99 asks for 15.
pub const INCLUDE_DEPTH: usize = 32;

/// Macro calls inside the arguments of macro calls, each of which is a recursion of the
/// preprocessor.
pub const MACRO_DEPTH: usize = 100;

/// Levels of the parser's recursion, which must fit WebAssembly's 1 MiB stack. C99 asks for 127
/// blocks, and 63 parentheses.
pub const NESTING: usize = 200;

/// Height of an expression's tree, over which the generator recurses. A chain such as `a + b + c`
/// is one level.
pub const EXPRESSION_DEPTH: u32 = 400;

/// Pointers, arrays and parameters in one type. Typedefs could otherwise double a type at each
/// line.
pub const TYPE_PARTS: u32 = 400;

/// Values that the initializers of one file set or override. `[0 ... n]` sets many with few tokens.
pub const INITIALIZED_VALUES: usize = 1_000_000;

/// Registers of one function, which instructions name in 16 bits.
pub const REGISTERS: usize = 60_000;

/// Errors reported for one program, and notices likewise.
pub const MESSAGES: usize = 20;

/// Headers added for names that a program uses without them. Each may cost another compilation.
pub const ADDED_HEADERS: usize = 16;

/// Undeclared names that are looked for in the headers, each by a search of their text.
pub const NAMES_LOOKED_UP: usize = 200;

/// Bytes of one thread's stack: the usual `ulimit -s`.
pub const STACK_BYTES: u64 = 8 << 20;

/// Bytes of one process's globals and heap together: what a browser tab can spare.
pub const MEMORY_BYTES: u64 = 256 << 20;

/// Freed blocks that are remembered, with the line that freed them, before their numbers are used
/// again.
pub const FREED_BLOCKS: usize = 1024;

/// Innermost frames that are described. A deep recursion has a hundred thousand.
pub const FRAMES_SHOWN: usize = 200;

/// Variables shown of one call, and globals likewise: more than a screen holds.
pub const VARIABLES_SHOWN: usize = 200;

/// Elements or members shown of one value, and characters of one string: about a line.
pub const ITEMS_SHOWN: usize = 8;
pub const CHARACTERS_SHOWN: usize = 40;

/// Digits after the point that `printf` can ask for. A double's exact value has at most 1074.
pub const PRECISION: usize = 2000;
