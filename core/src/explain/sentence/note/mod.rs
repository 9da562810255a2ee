//! Where the kernel is not as one would expect. A step has only the first note that applies.

mod contract;
mod failure;
mod port;

use super::Context;
use crate::kernel::Probe;
use crate::kernel::fd::FileProbe;

pub struct Note {
    pub heading: &'static str,
    pub text: &'static str,
}

/// Behaviour that looks unintended.
fn quirk(text: &'static str) -> Option<Note> {
    Some(Note { heading: "Quirk.", text })
}

/// The manual page, which `text` calls "it", says otherwise.
fn manual(text: &'static str) -> Option<Note> {
    Some(Note { heading: "Unlike the manual.", text })
}

impl Context<'_> {
    pub(super) fn note(&self) -> Option<Note> {
        match self.event.probe {
            Probe::Fail { errno, why } => self.failure_note(*errno, why),
            Probe::Port(probe) => self.port_note(probe),
            Probe::Contract(probe) => self.contract_note(probe),
            Probe::File(FileProbe::ExtendedStdio { accepted: false, .. }) => manual(
                "It promises the next free descriptor if the one asked for is busy. libc returns \
                 -1, and does not set `errno`.",
            ),
            _ => None,
        }
    }
}
