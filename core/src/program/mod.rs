pub mod traps;
