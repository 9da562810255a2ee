//! Every bound on what a user's input can make fdscope do. Past one, the error names it.

/// Bytes of source: a million calls at 128 bytes a line.
pub const SOURCE_BYTES: usize = 128 << 20;

/// Lines of source: a million calls, even if a trace splits each in two. Each line is kept, parsed.
pub const LINES: usize = 2_000_000;

/// Names, literals and operators in the expressions of a scenario, each of which is kept.
pub const TERMS: usize = 5_000_000;

/// Words and marks on one line, which is parsed with no pause: room for the longest list.
pub const LINE_TOKENS: usize = 4 * LIST_ITEMS;

/// Errors reported for one file. A file with more is hardly a scenario.
pub const ERRORS: usize = 200;

/// Failed expectations and checks kept with their message. The rest are only counted.
pub const MISMATCHES: usize = 1000;

/// Depth of an expression, a list or nested loops. Parsing and evaluating recurse this deep.
pub const NESTING: usize = 100;

/// Rounds of one `repeat`.
pub const ROUNDS: i64 = 2_000_000;

/// Calls in one run. Each keeps a small record for the timeline.
pub const CALLS: usize = 2_000_000;

/// Steps, statements and list items in one run. A timeline keeps three bytes for each step.
pub const WORK: u64 = 120_000_000;

/// The work that a failed expectation or check counts as, for the wording of its message.
pub const MISMATCH_WORK: u64 = 50;

/// Items in a list, nested ones included: room for the largest `fi_list`, twice.
pub const LIST_ITEMS: usize = 1 << 18;

/// Bytes of a string. Runs of zero bytes are not stored, and so do not count.
pub const STRING_BYTES: usize = 1 << 20;

/// Bytes stored in files, pipes and sockets over a run. Checkpoints keep old contents alive.
pub const STORED_BYTES: u64 = 128 << 20;

/// Records that a run may write to a pool of ZFS. Each takes about 300 bytes.
pub const RECORDS: u64 = 2_500_000;

/// Snapshots of the pool at one time.
pub const SNAPSHOTS: usize = 5_000;

/// The most work between two checkpoints, which is the most that a seek has to do again.
pub const CHECKPOINT_WORK: u64 = 8192;

/// Threads alive at once, and likewise processes with their zombies.
pub const THREADS: usize = 20_000;

/// Bytes that one `write` may put through a pipe. Each piece of 5120 is several steps.
pub const PIPED_BYTES: u64 = 256 << 20;

/// Slots in use in all ports together, when `port_send` asks for one more.
pub const SLOTS: u32 = 1 << 20;

/// Uses of `file_obj`, `aiocb` and `mq_open` in one run. Each makes a structure that is never freed.
pub const STRUCTURES: u32 = 1 << 19;

/// Calls and notices of a trace that can bear on descriptors. Each takes about 450 bytes.
pub const EVENTS: usize = 1_400_000;

/// A trace's descriptors are below this, which is Linux's own default bound.
pub const DESCRIPTORS: i32 = 1 << 20;

/// Descriptors that one call of a trace may show to have been open all along, and the work that
/// each counts as, which bounds their memory.
pub const INFERRED: usize = 1 << 16;
pub const INFERENCE_WORK: u64 = 200;

/// Calls that a timeline notes as having touched a `file_t`, summed over all of them.
pub const TOUCHES: usize = 1 << 24;

/// Findings kept for one trace.
pub const FINDINGS: usize = 200;
/// Of those, how many may differ only in their numbers.
pub const FINDINGS_ALIKE: usize = 3;

/// Calls of a trace that can be turned into one scenario.
pub const EXCERPT: usize = 5000;

/// Bytes of the scenario in a link, once it is unpacked.
pub const LINK_BYTES: usize = 4 << 20;

/// Bytes of a C program or of shell lines, which are compiled again at each pause in typing.
pub const PROGRAM_BYTES: usize = 4 << 20;

/// Instructions that all of a program's processes run: a few seconds' worth.
pub const INSTRUCTIONS: u64 = 1_000_000_000;

/// A program's calls, with the lines that are shown. Each keeps its arguments.
pub const PROGRAM_CALLS: usize = 300_000;

/// Bytes that a program sends to its terminal and its standard streams.
pub const OUTPUT_BYTES: usize = 16 << 20;

/// Bytes in all of a program's processes together, past which `malloc` fails.
pub const ALL_MEMORY: u64 = 512 << 20;

/// States that a search of all schedules visits. Each keeps a copy of the kernel.
pub const SEARCH_STATES: usize = 200_000;

/// Different outcomes that it keeps.
pub const OUTCOMES: usize = 20_000;

/// Scenarios in one lecture or homework.
pub const PARTS: usize = 100;

/// Stops or steps in one animated SVG. Each adds its shapes to the file.
pub const ANIMATED: usize = 200;

/// Of a question. More would not fit under the picture.
pub const CHOICES: usize = 6;

/// Narrations and questions that are stops of a story. Each keeps a copy of the kernel.
pub const BEATS: usize = 2_000;

/// Bytes of narration and directions that loops make a story read again. After so many it passes
/// over them.
pub const RETOLD_BYTES: usize = 4 << 20;

/// Of a narration or a question, the different links into the picture that are followed.
pub const MENTIONS: usize = 32;

/// Names of steps on one `stop` line. Each is compared with every step.
pub const STOP_NAMES: usize = 16;

/// Stops of a story inside calls. After so many it stops only where a call ends.
pub const INNER_STOPS: usize = 100_000;
