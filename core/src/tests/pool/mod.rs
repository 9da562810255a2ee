//! ZFS below the znode. Its rules are scenarios in `tests/rules/zfs`.

mod language;
mod operations;
mod pictures;
mod properties;
mod reference;
mod steps;
