//! `./x fuzz` runs this. The corpus that it starts from decides which reader is explored.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fdscope_fuzz::exercise(bytes));
