//! ZFS below the znode. Its rules are scenarios in `tests/rules/zfs`.

mod language;
mod operations;
mod properties;
mod reference;
mod steps;
